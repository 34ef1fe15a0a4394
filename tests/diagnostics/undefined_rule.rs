cfg_runtime::cfg_grammar! {
    #[spans]
    grammar list {
        list -> nubmer ("," number)* end;
        pub number -> ['0'..='9']+;
    }
}

fn main() {
    let _ = list::check("1");
    let _ = (list::Recognizer::new(), list::Rule::Number, list::CAPACITY);
    let _ = (list::Parser::<8>::new(), list::SpanTable::new());
}
