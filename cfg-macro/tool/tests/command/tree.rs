use crate::{feed, run};
use serde_json::{Value, json};

/// A tree in the textbook's form: `S(A B)`.
fn bracketed(node: &Value) -> String {
    let rule = node["rule"].as_str().unwrap();
    let children = node["children"].as_array().unwrap();
    match children.iter().map(bracketed).collect::<Vec<_>>()[..] {
        [] => rule.to_owned(),
        ref children => format!("{rule}({})", children.join(" ")),
    }
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn the_outline_is_the_one_that_firmware_prints() {
    cfg_runtime::cfg_grammar! {
        #[abnf("tests/grammars/list.abnf", keep = ["item", "number"])]
        grammar list;
    }
    let mut parser = list::Parser::<256>::new();
    let tree = parser.parse("[1,[23,[]]]").unwrap();
    let run = run("tree list.abnf --keep item,number [1,[23,[]]]");
    assert_eq!(run.output(), tree.to_string());
}

#[test]
fn hidden_rules_show_on_request() {
    let shown = |options| {
        let run = run(&format!(
            "tree samples.rs --grammar nested (ab) --format json{options}"
        ));
        bracketed(&parsed(&run.output()))
    };
    assert_eq!(shown(""), "group(group(word))");
    assert_eq!(shown(" --keep letter"), "group(group(letter letter))");
    assert_eq!(shown(" --keep-all"), "group(group(word(letter letter)))");
    run("tree list.abnf --keep itm []").assert_reports(2, &["did you mean `item`?"]);
}

#[test]
fn baaba_has_its_two_trees() {
    let all = run("tree textbook.rs --grammar baaba baaba --all --format json").output();
    let trees: Vec<String> = all.lines().map(|line| bracketed(&parsed(line))).collect();
    assert_eq!(trees, ["S(A(B A) B(C(A B) C))", "S(B C(A B(C(A B) C)))"]);

    let one = run("tree textbook.rs --grammar baaba baaba --format json");
    one.assert_reports(0, &["ambiguous", "--all"]);
    assert_eq!(
        one.out.lines().collect::<Vec<_>>(),
        [all.lines().next().unwrap()]
    );
}

#[test]
fn the_list_says_when_it_stops_short() {
    let listed = |limit| {
        run(&format!(
            "tree samples.rs --grammar sum 1+1+1+1 --all --limit {limit}"
        ))
    };
    assert_eq!(listed(5).output().split("\n\n").count(), 5);
    let short = listed(4);
    short.assert_reports(0, &["more trees"]);
    assert_eq!(short.out.split("\n\n").count(), 4);
}

#[test]
fn every_format_escapes_the_input() {
    let text = "\"\\\n\x1b&é\u{202e}";
    let written = |format: &str, input: &[u8]| {
        let arguments = format!("tree samples.rs --grammar anything --file - --format {format}");
        feed(&arguments, input).output()
    };
    let outline = r#"anything 0..10 "\"\\\n\x1b&é\xe2\x80\xae""#;
    assert_eq!(written("outline", text.as_bytes()).trim_end(), outline);
    let label = r#"[label="anything 0..10 \"\\\"\\\\\\n\\x1b&amp;é\\xe2\\x80\\xae\""];"#;
    assert!(written("dot", text.as_bytes()).contains(label));
    let json = written("json", text.as_bytes());
    assert!(!json.contains(['\x1b', '\u{202e}']));
    assert_eq!(parsed(&json)["text"], text);
    let binary =
        json!({"rule": "anything", "start": 0, "end": 2, "bytes": [97, 255], "children": []});
    assert_eq!(parsed(&written("json", b"a\xff")), binary);
}

#[test]
fn graphviz_joins_each_node_to_its_parent() {
    let dot = run("tree list.abnf --keep number [[1],2] --format dot").output();
    let edges: Vec<&str> = dot.lines().filter(|line| line.contains("->")).collect();
    assert_eq!(edges, ["  n0 -> n1;", "  n1 -> n2;", "  n0 -> n3;"]);
}

#[test]
fn a_deep_input_gets_the_slots_that_it_needs() {
    let deep = "[".repeat(50_000) + &"]".repeat(50_000);
    let json = feed("tree list.abnf --file - --format json", deep).output();
    assert_eq!(json.matches("\"list\"").count(), 50_000);
}

#[test]
fn a_rejected_input_has_no_tree() {
    let run = run("tree list.abnf [1,]");
    run.assert_reports(1, &["<input>:1:4"]);
    assert_eq!(run.out, "");
}
