//! What firmware logs through `defmt` reads on the host as `Display` would have written it.

use defmt_decoder::Table;

#[test]
fn decoded_logs_match_display() {
    let image = board_tests::M3.build("defmt_log");
    let table = Table::parse(&std::fs::read(&image.path).unwrap())
        .unwrap()
        .unwrap();
    let mut decoder = table.new_stream_decoder();
    decoder.received(&image.type_in(&[]));
    let mut messages = Vec::new();
    while let Ok(frame) = decoder.decode() {
        messages.push(frame.display_message().to_string());
    }

    assert!(
        messages
            .iter()
            .any(|message| message.starts_with("unexpected ']' at byte 3, expected "))
    );
    assert_eq!(messages.len(), 2 * (256 + 9));
    for [through_defmt, through_display] in messages.as_chunks().0 {
        assert_eq!(through_defmt, through_display);
    }
}
