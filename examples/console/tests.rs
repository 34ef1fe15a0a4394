use super::{Console, console};

/// What the console says to `keys`, after their echo.
fn reply(keys: &str) -> String {
    let transcript = super::job::transcript::<Console>(keys);
    let lines = transcript.lines().skip(1).filter(|it| !it.starts_with('>'));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn every_command_has_help() {
    assert_eq!(console::Rule::ALL.len(), 1 + 30);
    assert_eq!(reply("help\n").lines().count(), 30);
    assert_eq!(reply("help led t\n").lines().count(), 3);
    assert_eq!(reply("help sto\r\n"), "stop: stops the motor");
}

#[test]
fn arguments_are_typed_and_blanks_are_free() {
    for (keys, expected) in [
        ("  sum   -40 2 \r", "-38"),
        (
            "step\nstep -3\nstart\n",
            "stopped at 1\nstopped at -2\nrunning at -2",
        ),
        (
            "poke 3 0x1F\npeek 3\n",
            "register 3 is 0x1f\nregister 3 is 0x1f",
        ),
        (
            "set address 10.0.0.7\nreset\nget address\n",
            "10.0.0.7\ndone\n192.168.0.2",
        ),
        ("set name \"a  b\"\n", "a  b"),
        ("pin toggle 31\n", "pin 31 is 1"),
    ] {
        assert_eq!(reply(keys), expected);
    }
}

#[test]
fn mistakes_are_shown_in_words() {
    let expected = "\
line 1, column 5: unexpected `up`, expected `blink`, `level`, `off`, `on` or `toggle`
led up
    ^~";
    assert_eq!(reply("led up\n"), expected);
    assert!(reply("led level 101\n").starts_with("line 1, column 11: 100 is the most"));
    assert!(reply("set gain 40000\n").contains("invalid signed"));
    assert!(reply("ledon\n").contains("unexpected `ledon`"));
}

#[test]
fn tab_completes_a_word_or_lists_the_choices() {
    assert_eq!(reply("le\tle\t40\n"), "led at 40%");
    assert_eq!(reply("sta\t"), "  start  stats  status");
    assert_eq!(reply("pin read \t"), "  <pin>");
    assert_eq!(reply("led\t\t"), "  blink  level  off  on  toggle");
}

#[test]
fn noise_and_long_lines_run_nothing() {
    assert_eq!(reply("stop\x1b\x7f\n"), "stopped at 0");
    assert!(reply("st\x1b[Aop\n").contains(r"unexpected `\x1b`"));
    let long = format!("start{}x\nstatus\n", " ".repeat(100));
    assert_eq!(reply(&long), "the line is too long\nstopped at 0");
}

#[test]
fn the_sample_gets_through() {
    let transcript = super::job::transcript::<Console>(include_bytes!("../samples/console.txt"));
    assert!(
        transcript.ends_with("> stats\n17 commands\n> \n"),
        "{transcript}"
    );
}
