use proptest::prelude::*;

use super::*;
use crate::pocsag::seeded;

fn read(charset: Charset, codes: &[u8]) -> String {
    Alphabet::from(charset).decode(&Vec::from_iter(codes.iter().copied().map(Some)))
}

fn refusal(charset: Charset, text: &str) -> String {
    Alphabet::from(charset).encode(text).unwrap_err()
}

#[test]
fn every_set_maps_its_128_codes_one_to_one() {
    assert_eq!(Charset::KNOWN[..7], Charset::ALL);
    for &charset in Charset::KNOWN {
        assert_eq!(charset.name().parse(), Ok(charset));
        for code in 0..128 {
            assert_eq!(charset.encode(charset.decode(code)), Some(code), "{charset}");
            assert_eq!(Alphabet::from(charset).letter(code), charset.decode(code), "{charset}");
        }
        assert_eq!(charset.encode('\u{141}'), None, "{charset}");
    }
}

#[test]
fn letters_take_their_places() {
    for (charset, letters, places) in [
        (Charset::De, "§ÄÖÜäöüß", "@[\\]{|}~"),
        (Charset::Dk, "ÆØÅæøå", "[\\]{|}"),
        (Charset::Se, "ÄÖÅäöå", "[\\]{|}"),
        (Charset::Fr, "£$à°ç§µéùè¨", "#$@[\\]`{|}~"),
        (Charset::Si, "ŽŠĐĆČžšđćč", "@[\\]^`{|}~"),
        (Charset::Skyper, "HAL 9", "IBM!:"),
        (Charset::He, "שלום 12 את", "ylem 12 `z"),
        (Charset::HeReversed, "12 שלום 03-555, 10:45. AB 67", "12 ylem 555-30, 54:01. AB 67"),
        (Charset::RuLinguist, "ПРИВЕТ, МОСКВА, TAXI ЯЄЇ", "kPhBET, MOCKBA, TAXI wyz"),
        (Charset::RuLinguist, "COME HOME", "COME HOME"),
        (Charset::RuKoi7, "Привет", "pRIWET"),
        (Charset::RuPhilips, "ПРИВЕТ OK Я", "ophber OK \x7F"),
        (Charset::Zh, "你好", "Dc:C"),
        (Charset::Zh, "A1你好B", "\x0FA1\x0EDc:C\x0FB\x0E"),
    ] {
        assert_eq!(Alphabet::from(charset).encode(letters).unwrap(), places.as_bytes());
        assert_eq!(read(charset, places.as_bytes()), letters);
    }
}

#[test]
fn padding_is_dropped_unless_the_set_has_a_letter_there() {
    assert_eq!(read(Charset::Ascii, b"a\x17b\x17\x7F\x03\x04\0"), "a\x17b");
    assert_eq!(read(Charset::RuPhilips, b"\x7F\x17\0"), "Я");
    assert_eq!(read(Charset::Skyper, b"\x7F\0"), "~");
    assert_eq!(Alphabet::custom([(3, '£')]).decode(&[Some(b'5'), Some(3), Some(4)]), "5£");
}

#[test]
fn a_refusal_names_the_character_its_place_and_a_way_out() {
    assert_eq!(
        refusal(Charset::Ascii, "Grüße"),
        "\"ü\" (U+00FC) is not in the ASCII character set. Replace it, or choose German (de) if the pager uses that set. \
         It is character 3 of the message."
    );
    for (charset, text, part) in [
        (Charset::De, "a\u{200B}", "U+200B"),
        (Charset::Ascii, "ß", "German (de)"),
        (Charset::De, "Grüße, é", "No set has it beside"),
        (Charset::Ascii, "你", "Chinese (zh)"),
        (Charset::Ascii, "“", "No pager character set"),
        (Charset::He, "OK ok", "Write \"O\" instead. It is character 4"),
        (Charset::RuPhilips, "ЕЩЁ", "Write \"Е\" instead. It is character 3"),
        (Charset::Zh, "你們", "U+5011) is not in the Chinese character set. No pager"),
        (Charset::Zh, "a\x0E", "\"SO\" is not"),
    ] {
        assert!(refusal(charset, text).contains(part), "{}", refusal(charset, text));
    }
    let digits = encode_digits("12\x1B").unwrap_err();
    assert!(digits.starts_with("\"ESC\"") && digits.contains("character 3"));
}

#[test]
fn printable_text_holds_no_control_code() {
    let every: String = ('\0'..'\u{200}').collect();
    assert!(!printable(&every).contains(char::is_control));
    assert_eq!(printable("\0\x10\x1F\x7F\u{9B}"), "<NUL><DLE><US><DEL><9B>");
}

#[test]
fn a_lost_word_in_chinese_spoils_only_its_own_characters() {
    let chinese = Alphabet::from(Charset::Zh);
    for text in [
        "请速回电话，会议改到明天上午",
        "王先生请回电13800138000谢谢",
        "Room 12有急事，速到B3层 call me",
        "今晚8点在3号门见",
    ] {
        let sent = chinese.encode(text).unwrap();
        let whole = chinese.letters_of(&Vec::from_iter(sent.iter().copied().map(Some)));
        // A word of 20 bits touches three or four codes.
        for gap in (0..sent.len()).flat_map(|start| [start..start + 3, start..start + 4]) {
            let heard = Vec::from_iter((0..sent.len()).map(|at| Some(sent[at]).filter(|_| !gap.contains(&at))));
            let (mut at, mut untouched) = (0, String::new());
            for letter in &whole {
                let is_hit = at < gap.end && gap.start < at + letter.codes;
                untouched.extend((!is_hit && !letter.is_shift).then(|| letter.shown()));
                at += letter.codes;
            }
            let read = chinese.decode(&heard);
            assert!(read.contains('\u{FFFD}'));
            assert_eq!(read.replace('\u{FFFD}', ""), untouched, "{read} with {gap:?} lost");
        }
    }
}

#[test]
fn half_a_chinese_character_is_marked_and_spoils_no_other() {
    assert_eq!(read(Charset::Zh, b"Dc :C\n:"), "你 好\n\u{FFFD}");
    assert_eq!(read(Charset::Zh, b"D\x0Fa\x0E:C~~"), "\u{FFFD}a好\u{FFFD}");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_code_belongs_to_one_letter(codes in prop::collection::vec(prop::option::of(0..128u8), 0..40)) {
        for charset in [Charset::Zh, Charset::RuLinguist] {
            let letters = Alphabet::from(charset).letters_of(&codes);
            prop_assert_eq!(letters.iter().map(|letter| letter.codes).sum::<usize>(), codes.len());
        }
    }

    #[test]
    fn reversed_numbers_come_back(text in "[אבA0-9 .:-]{0,20}") {
        let hebrew = Alphabet::from(Charset::HeReversed);
        prop_assert_eq!(read(Charset::HeReversed, &hebrew.encode(&text).unwrap()), text);
    }
}
