//! Types at the console firmware through QEMU's serial port.

use board_tests::{Image, M0, M3};
use std::sync::LazyLock;

static CONSOLES: LazyLock<[Image; 2]> =
    LazyLock::new(|| [M0, M3].map(|board| board.build("console")));

/// What both boards send between their greeting and a final `halt`.
fn session(keys: impl AsRef<[u8]>) -> String {
    let keys = [keys.as_ref(), b"halt\r"].concat();
    let [m0, m3] = CONSOLES
        .each_ref()
        .map(|console| String::from_utf8(console.type_in(&keys)).unwrap());
    assert_eq!(m0, m3);
    let text = m3.replace("\r\n", "\n");
    let replies = text
        .strip_prefix("Type help, or press Tab.\n")
        .and_then(|rest| rest.strip_suffix("> halt\n"));
    replies.unwrap_or_else(|| panic!("{text}")).into()
}

#[test]
fn the_manual_shows_a_real_session() {
    let transcript = session("set gains=[120,[-45,3]]\rset gains=[1,,2]\rled o\rget \tg\t\r");
    let manual = include_str!("../../../docs/firmware.md");
    assert!(manual.contains(&transcript), "{transcript}");
    assert!(include_str!("../../../README.md").contains(&transcript));
}

#[test]
fn commands_take_their_arguments_from_the_tree() {
    assert_eq!(
        session("led on\rset rate=-99999\rset limits=[[],[1,[2]],3]\rget rate\rget gains\r"),
        "> led on\nthe LED is on\n\
         > set rate=-99999\nrate = [-99999]\n\
         > set limits=[[],[1,[2]],3]\nlimits = [1, 2, 3]\n\
         > get rate\nrate = [-99999]\n\
         > get gains\ngains = []\n"
    );
}

#[test]
fn a_list_that_does_not_fit_changes_nothing() {
    let replies = session("set rate=5\rset rate=[1,2,3,4,5,6,7,8,9]\rget rate\r");
    assert!(
        replies.ends_with("rate holds at most 8 numbers\n> get rate\nrate = [5]\n"),
        "{replies}"
    );
}

#[test]
fn the_longest_lines_have_room_for_their_trees() {
    let most_numbers = format!("[{}1]", "1,".repeat(18));
    let deepest = format!("{}1,1,1,1,1{}", "[".repeat(15), "]".repeat(15));
    let replies = session(format!("set rate={most_numbers}\rset rate={deepest}\r"));
    let replies: Vec<_> = replies.lines().skip(1).step_by(2).collect();
    assert_eq!(
        replies,
        ["rate holds at most 8 numbers", "rate = [1, 1, 1, 1, 1]"]
    );
}

#[test]
fn any_line_ending_ends_one_line() {
    let one = "> led off\nthe LED is off\n";
    assert_eq!(
        session("led off\r\nled off\nled off\r\r"),
        one.repeat(3) + "> \n"
    );
}

#[test]
fn an_error_has_a_caret_and_what_was_expected() {
    assert_eq!(
        session("led up\r"),
        "> led up\n      ^ unexpected 'u' at byte 4, expected 'o'\n"
    );
}

#[test]
fn tab_completes_what_is_forced_and_lists_a_choice() {
    assert_eq!(session("s\tr\t7\r"), "> set rate=7\nrate = [7]\n");
    assert_eq!(
        session("led \t\tn\r"),
        "> led o\n  off  on\n> led on\nthe LED is on\n"
    );
    assert_eq!(session("\t\r"), "> \n  get  h...  led  set\n> \n");
    assert!(session("x\t\r").starts_with("> x\x07\n"));
}

#[test]
fn erasing_takes_an_error_back() {
    assert_eq!(
        session("\x7flex\x7fd on\r"),
        "> lex\x08 \x08d on\nthe LED is on\n"
    );
}

#[test]
fn the_next_line_works_after_noise() {
    assert_eq!(
        session(b"led\x00\xff\x1b[A\rled on\r"),
        "> led???[A\n     ^ unexpected '\\x00' at byte 3, expected ' '\n> led on\nthe LED is on\n"
    );
}

#[test]
fn the_next_line_works_after_one_too_long_or_too_deep() {
    let replies = session(format!("set rate=[{}1]\rget rate\r", "1,".repeat(300)));
    assert!(
        replies.ends_with("line dropped: longer than 48 bytes\n> get rate\nrate = []\n"),
        "{replies}"
    );
    let replies = session(format!("set rate={}\rget rate\r", "[".repeat(39)));
    assert!(replies.contains("^ out of capacity at byte "), "{replies}");
    assert!(replies.ends_with("> get rate\nrate = []\n"), "{replies}");
}
