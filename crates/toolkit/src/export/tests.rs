use pagerlab_codec::{Kind, Mode, Note};
use serde_json::{Value, json};

use super::*;

fn entry(kind: Kind, text: &str) -> Entry {
    let page = Page {
        mode: Mode::Pocsag1200,
        capcode: Some(273_040),
        members: Vec::new(),
        function: Some(3),
        kind,
        text: text.into(),
        other_reading: None,
        charset: Default::default(),
        damaged: false,
        corrected_bits: 2,
        time: 62.340_04,
        notes: Vec::new(),
        flex: None,
    };
    let signal = Signal { quality_db: 21.26, offset_hz: -300.4, ..Signal::default() };
    Reception { page, signal, burst: 0 }.into()
}

fn flex_entry(kind: Kind, text: &str) -> Entry {
    let mut entry = entry(kind, text);
    let flex = serde_json::from_value(json!({ "cycle": 3, "frame": 10, "phase": "C", "priority": false })).unwrap();
    entry.page = Page { mode: Mode::Flex3200x4, capcode: Some(1001), function: None, flex, ..entry.page };
    Entry { received_ms: Some(1_767_268_800_900.0), ..entry }
}

fn csv_cell(entry: &Entry, column: &str) -> String {
    let file = Export::Csv.header() + &Export::Csv.line(entry);
    let mut reader = csv::Reader::from_reader(file.as_bytes());
    let place = reader.headers().unwrap().iter().position(|name| name == column).unwrap();
    reader.records().next().unwrap().unwrap()[place].into()
}

#[test]
fn json_has_the_promised_keys() {
    let mut entry = flex_entry(Kind::Alpha, "Fire \"now\"\n");
    entry.page.members = vec![111, 4_000_000_000];
    entry.page.notes = vec![Note::LostFragment];
    entry.signal.frequency_hz = Some(169_650_000.2);
    let row: Value = serde_json::from_str(&Export::JsonLines.line(&entry)).unwrap();
    let expected = json!({
        "time": 62.34, "protocol": "flex", "bit_rate": 3200, "mode": "flex3200/4", "capcode": 1001,
        "members": [111, 4_000_000_000_u64], "function": null, "kind": "alpha", "text": "Fire \"now\"\n",
        "other_reading": null, "damaged": false, "corrected_bits": 2, "notes": [Note::LostFragment.to_string()],
        "frequency_hz": 169_650_000, "offset_hz": -300, "quality_db": 21.3, "inverted": false, "tones": false,
        "cycle": 3, "frame": 10, "phase": "C", "file": null, "received": "2026-01-01T12:00:00.900Z", "name": null,
        "meaning": null,
    });
    assert_eq!(row, expected);
}

#[test]
fn no_form_lets_a_control_code_through() {
    let nasty: String = ('\0'..='\u{A0}').collect();
    for mut entry in [entry(Kind::Alpha, &nasty), flex_entry(Kind::Alpha, &nasty)] {
        (entry.file, entry.name) = (Some(nasty.clone()), Some(nasty.clone()));
        entry.page.other_reading = Some(nasty.clone());
        for export in [Export::JsonLines, Export::Csv, Export::Multimon, Export::Text] {
            assert!(!export.line(&entry).trim_end().contains(char::is_control), "{export:?}");
        }
        assert_eq!(serde_json::from_str::<Value>(&Export::JsonLines.line(&entry)).unwrap()["text"], nasty);
    }
}

#[test]
fn formulas_stay_text_in_a_spreadsheet() {
    for (text, cell) in [
        ("=1+1", "'=1+1"),
        ("+31 6", "'+31 6"),
        ("-2", "'-2"),
        ("  @SUM(A1)", "'  @SUM(A1)"),
        ("\t=1", "<HT>=1"),
        ("a\n=1", "a<LF>=1"),
        ("a;=1;b", "a;'=1;b"),
        ("a,=\"b\"", "a,=\"b\""),
        ("Grüße; 1-2", "Grüße; 1-2"),
    ] {
        let mut entry = entry(Kind::Alpha, text);
        (entry.file, entry.name) = (Some(text.into()), Some(text.into()));
        for column in ["text", "file", "name"] {
            assert_eq!(csv_cell(&entry, column), cell);
        }
        assert_eq!(csv_cell(&entry, "offset_hz"), "-300");
    }
}

#[test]
fn multimon_lines_have_its_layout() {
    let mut group = flex_entry(Kind::Alpha, "Group");
    group.page.members = vec![111, 222];
    let mut lost = entry(Kind::Alpha, "te\u{FFFD}t");
    lost.page.damaged = true;
    let nameless = Entry { page: Page { capcode: None, function: None, ..lost.page.clone() }, ..lost.clone() };
    assert_eq!(Export::Multimon.line(&nameless), "");
    for (entry, line) in [
        (entry(Kind::Alpha, "a\x03b"), "POCSAG1200: Address:  273040  Function: 3  Alpha:   a<ETX>b"),
        (entry(Kind::Numeric, "0123"), "POCSAG1200: Address:  273040  Function: 3  Numeric: 0123"),
        (entry(Kind::Tone, ""), "POCSAG1200: Address:  273040  Function: 3 "),
        (lost, "POCSAG1200: Address:  273040  Function: 3  Alpha:   te\u{FFFD}t<DAMAGED>"),
        (group, "FLEX|2026-01-01 12:00:00|1600/4/K/C|03.010|000001001 000000111 000000222|ALN|Group"),
        (flex_entry(Kind::Numeric, "123"), "FLEX: 2026-01-01 12:00:00 1600/4/C 03.010 [000001001] NUM 123"),
        (flex_entry(Kind::Tone, ""), "FLEX: 2026-01-01 12:00:00 1600/4/C 03.010 [000001001] TON "),
        (flex_entry(Kind::Alpha, ""), "FLEX|2026-01-01 12:00:00|1600/4/K/C|03.010|000001001|ALN| "),
        (flex_entry(Kind::Numeric, ""), "FLEX: 2026-01-01 12:00:00 1600/4/C 03.010 [000001001] NUM  "),
    ] {
        assert_eq!(Export::Multimon.line(&entry), format!("{line}\n"));
    }
}

#[test]
fn a_meaning_comes_last_and_a_close_call_shows_both_readings() {
    let mut news = entry(Kind::Alpha, "$#B<>2");
    news.page.capcode = Some(4520);
    let json = r#","meaning":{"network":"dapnet","text":"News in rubric 5, slot 3: A;=1"}}"#;
    assert!(Export::JsonLines.line(&news).trim_end().ends_with(json));
    assert_eq!(csv_cell(&news, "meaning"), "dapnet: News in rubric 5, slot 3: A;'=1");
    assert!(Export::Text.line(&news).ends_with("$#B<>2  [DAPNET: News in rubric 5, slot 3: A;=1]\n"));

    let mut close = entry(Kind::Numeric, "8 430");
    (close.page.other_reading, close.page.notes) = (Some("Hi".into()), vec![Note::CloseReading]);
    assert!(Export::Text.line(&close).ends_with("8 430  [Text or digits?]  [or: Hi]\n"));
}

#[test]
fn the_plain_line_shows_damage_and_notes() {
    let mut entry = entry(Kind::Alpha, "Hel\u{FFFD}o");
    entry.page = Page { damaged: true, notes: vec![Note::WrongParity], ..entry.page };
    entry.signal.frequency_hz = Some(439_987_500.0);
    let line = "0:01:02.3  pocsag1200  439.9875 MHz   273040/3  alpha    DAMAGED  Hel\u{FFFD}o  [Wrong parity]\n";
    assert_eq!(Export::Text.line(&entry), line);
}
