use pagerlab_codec::{Charset, Content};
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::parse_capcodes;

fn read_as(bytes: &[u8], charset: Charset) -> Result<PageList, ListError> {
    PageList::read(bytes, Mode::Pocsag1200, &EncodeOptions { charset, ..EncodeOptions::default() })
}

fn read(text: &str) -> PageList {
    read_as(text.as_bytes(), Charset::Ascii).unwrap()
}

fn alpha(capcode: u64, text: &str) -> Message {
    Message::new(capcode, Content::Alpha(text.into()))
}

#[test]
fn every_usual_form_gives_the_same_pages() {
    for text in [
        "1234567,\"Hello, world\"\n8,Bye",
        "1234567, Hello, world\n8, Bye\n",
        "1234567, \"Hello, world\"\n8, \"Bye\"\n",
        "1234567;Hello, world;;\r\n;;;\r\n8;Bye;;\r\n",
        "1234567\tHello, world\r8\tBye\r",
        "1234567|Hello, world\n\n\n0000008|Bye\n\x1A",
        "1234567 Hello, world\n8 Bye",
        "1234567:Hello, world\n8: Bye",
        "\u{FEFF}Capcode,Text\n\"1,234,567\",\"Hello, world\"\n8.0,Bye",
        "sep=;\nRIC;Nachricht\n1.234.567;Hello, world\n8,00;Bye",
        "2026 duty list;;\n\nMessage;Name;Cap code\nHello, world;Ward A;'1234567\nBye;Ward B;=\"0008\"",
        "Nummer;Inhalt\n1234567;Hello, world\n8;Bye",
        ",,\n,capcode,note\n,1234567,\"Hello, world\"\n,8,Bye",
    ] {
        let list = read(text);
        assert_eq!(list.messages, [alpha(1234567, "Hello, world"), alpha(8, "Bye")], "{text:?}");
        assert_eq!(list.bad_rows, [], "{text:?}");
    }
}

#[test]
fn without_a_text_column_only_tones_are_sent() {
    let list = read("capcode,kind\n8,tone\n9,alpha");
    assert_eq!(list.messages, [Message::new(8, Content::Tone)]);
    assert_eq!(list.bad_rows[0].to_string(), "line 3: a page of kind \"alpha\" needs a column with the title \"text\"");
}

#[test]
fn every_usual_encoding_gives_the_same_letters() {
    let text = "8;Grüße";
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        marked.as_bytes().to_vec(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        "8;Gru\u{308}ße".into(),
        b"8;Gr\xFC\xDFe".to_vec(),
        b"8;Gr\x81\xE1e".to_vec(),
    ] {
        assert_eq!(read_as(&bytes, Charset::De).unwrap().messages, [alpha(8, "Grüße")], "{bytes:x?}");
    }
    let list = read_as(b"8;no\xE8", Charset::Si).unwrap();
    assert_eq!(list.messages, [alpha(8, "noč")]);
    assert!(list.remarks[0].contains("Windows-1250"));
}

#[test]
fn even_a_word_or_two_is_read_in_the_code_page_of_its_character_set() {
    use yore::code_pages::{CP866, CP1251, CP1255};
    for text in ["Да", "ПОЖАР", "Позвони домой", "Выезд 5"] {
        let row = format!("8;{text}");
        for bytes in [CP1251.encode(&row).unwrap(), CP866.encode(&row).unwrap()] {
            assert_eq!(read_as(&bytes, Charset::RuKoi7).unwrap().messages, [alpha(8, text)], "{bytes:x?}");
        }
    }
    assert_eq!(read_as(&CP1255.encode("8;שלום").unwrap(), Charset::He).unwrap().messages, [alpha(8, "שלום")]);
    assert_eq!(read_as(b"8;\xC4\xE3", Charset::Zh).unwrap().messages, [alpha(8, "你")]);
}

#[test]
fn titled_columns_give_function_kind_and_groups() {
    let list = read("kind,function,capcode,text\nnumeric,B,8,555-0100\n,2,16,\n,,24+32,\"Two\nlines\"");
    let expected = [
        Message { function: Some(1), ..Message::new(8, Content::Numeric("555-0100".into())) },
        Message { function: Some(2), ..Message::new(16, Content::Tone) },
        Message { capcodes: vec![24, 32], ..alpha(0, "Two\nlines") },
    ];
    assert_eq!(list.messages, expected);
}

#[test]
fn bad_rows_are_named_by_line_and_the_rest_is_kept() {
    let list =
        read("12x4,Typo\n\n8,\"Two\nlines\"\n9999999,Large\n16,€\n24,3,Hi\n1.2E+06,Hi\n32,Ok\n40,\"Open\n48,Lost\n");
    assert_eq!(list.messages, [alpha(8, "Two\nlines"), alpha(32, "Ok")]);
    let expected = [(1, "12x4"), (5, "2097151"), (6, "€"), (7, "no title"), (8, "rounded"), (10, "not closed")];
    assert_eq!(list.bad_rows.len(), expected.len());
    for (row, (line, word)) in list.bad_rows.iter().zip(expected) {
        assert!(row.line == line && row.reason.replace(',', "").contains(word), "{row}");
    }
    assert_eq!(list.bad_rows[1].text, "9999999,Large");
}

#[test]
fn a_spoilt_first_row_is_not_taken_for_a_title() {
    for capcode in ["#REF!", "N/A", "ca. 1234", "１２３４", ""] {
        assert_eq!(read(&format!("{capcode},Hello\n8,Bye")).bad_rows[0].line, 1, "{capcode}");
    }
}

#[test]
fn whatever_is_passed_over_is_remarked_on() {
    let remarks = read("Night shift\ncapcode,name,text\n8,Ward A,Hi").remarks;
    assert_eq!(remarks, ["Line 1 was taken as a title: \"Night shift\".", "These columns were not used: \"name\"."]);
}

#[test]
fn what_is_no_list_is_refused() {
    let error = |bytes: &[u8]| read_as(bytes, Charset::Ascii).unwrap_err();
    assert!(error(b"Name,Unit,Text\nWard B,8,Hello\n").to_string().contains("give it the title \"capcode\""));
    let named = PageList::read(b"Name,Pager,Text\nWard B,8,Hello\n", Mode::Pocsag1200, &Default::default());
    assert_eq!(named.unwrap().messages[0].capcodes, [8]);
    assert_eq!(error(b""), ListError::Empty);
    assert_eq!(error(b"capcode,text\n,\n"), ListError::Empty);
    assert_eq!(error(b"PK\x03\x04\x14"), ListError::NotText);
    assert_eq!(error(b"RIFF\x24\x08\0\0WAVE"), ListError::NotText);
    assert_eq!(error(&b"8,Hi\n".repeat(PageList::MAX_ROWS + 1)), ListError::TooLong);
    assert!(error(b"ric,name,note\n8,a,b").to_string().contains("which of \"name\", \"note\" is the text"));
    assert!(error(b"ric,text,message\n8,a,b").to_string().contains("rename one"));
}

#[test]
fn capcodes_are_read_as_typed_or_refused() {
    for (text, capcodes) in
        [("12 345", &[12345][..]), ("123.456", &[123456]), ("8 9,10;11+12, 13,", &[8, 9, 10, 11, 12, 13])]
    {
        assert_eq!(parse_capcodes(text).as_deref(), Ok(capcodes));
    }
    for text in ["", "-8", "8.5", "0x10", "100 200", "99999999999999999999999"] {
        assert!(parse_capcodes(text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

    #[test]
    fn every_line_of_any_text_is_accounted_for(lines in prop::collection::vec("[0-9]{0,3}[,; \t]?[a-c0-3é,; ]{0,6}", 1..6)) {
        if let Ok(list) = read_as(lines.join("\n").as_bytes(), Charset::Ascii) {
            let filled = lines.iter().filter(|line| line.contains(char::is_alphanumeric)).count();
            prop_assert!(list.messages.len() + list.bad_rows.len() + list.remarks.len() >= filled);
        }
    }

    #[test]
    fn any_bytes_give_only_sendable_pages(start in "(sep=.\n|ric,text\n|8,\")?", bytes in any::<Vec<u8>>()) {
        let list = read_as(&[start.as_bytes(), &bytes].concat(), Charset::De).unwrap_or_default();
        let options = EncodeOptions { charset: Charset::De, ..EncodeOptions::default() };
        prop_assert!(list.messages.is_empty() || pagerlab_codec::encode(Mode::Pocsag1200, &list.messages, &options).is_ok());
    }
}
