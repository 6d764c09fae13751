use alloc::{string::ToString, vec};

use proptest::prelude::*;

use super::*;
use crate::{Page, pocsag::seeded};

const HELLO: [u32; 5] = [0x7CD2_15D8, 0x0000_3B49, 0x89A6_68A5, 0xCDFB_0189, 0x7A89_C197];
const FLEX_HELLO: &str = "19400807 90335687 910101D0 9B401821 36D9646A 91FBF66C AF00C1A1";
const FLEX_ON_AIR: &str = "AAAAAAAA 78F35939 5555 870CA6C6 4C5002BD AED845127B \
                           D2C8C40C201E2C6222444C90540C4E066C44000C4C449C0CB61A0A92FC0A0076";

fn written(form: impl Fn(usize, u32) -> String) -> String {
    HELLO.iter().enumerate().map(|(index, &word)| form(index, word)).collect()
}

fn bytes(form: impl Fn(u8) -> String) -> String {
    HELLO.iter().flat_map(|word| word.to_be_bytes()).map(form).collect()
}

#[track_caller]
fn read(text: &str) -> (Dump, Vec<Page>) {
    let dump: Dump = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
    let pages = dump.transmissions.iter().flat_map(|found| found.pages(Charset::Ascii)).collect();
    (dump, pages)
}

#[track_caller]
fn assert_hello(text: &str) -> Dump {
    let (dump, pages) = read(text);
    let gist: Vec<_> = pages.iter().map(|page| (page.capcode, page.text.as_str(), page.damaged)).collect();
    assert_eq!(gist, [(Some(8), "Hello", false)], "{text}");
    dump
}

#[test]
fn words_are_read_however_they_are_written() {
    for text in [
        written(|_, word| format!("{word:08X} ")),
        written(|_, word| format!("{word:08x}")),
        written(|_, word| format!("{word:#010x}")),
        written(|_, word| format!("\x1B[1;32m{word:08X}\x1B[0m\n")),
        written(|_, word| format!("{word:X}\r\n")),
        written(|_, word| format!("{word:#x},")),
        written(|_, word| format!("0X{word:08X}UL, ")),
        written(|_, word| format!("{word:08X}h\r")),
        written(|_, word| format!("\"{word:08X}\";")),
        written(|_, word| format!("{:04x}_{:04x}\u{A0}", word >> 16, word & 0xFFFF)),
        written(|index, word| format!("{index}\t{word:08X}\n")),
        written(|index, word| format!("Frame {index}: {word:08X} // 2 of {index} added\n")),
        written(|index, word| format!("words[{index}] = {word:#010x}; /* face\n 1 */\n")),
        written(|index, word| format!("12:00:0{index}.250 -> word {index}: {word:X}\n")),
        written(|_, word| format!("{word} ")),
        written(|_, word| format!("{word:032b}\n")),
        written(|_, word| format!("{word:b}\n")),
        written(|_, word| format!("{word:#034b}, ")),
        written(|index, word| {
            format!("{index}: {} {:020b} {:010b} {}\n", word >> 31, word >> 11 & 0xFFFFF, word >> 1 & 0x3FF, word & 1)
        }),
        written(|_, word| format!("{:08X} ", word.swap_bytes())),
        written(|_, word| format!("{:08X} ", word.reverse_bits())),
        bytes(|byte| format!("{byte:02X} ")),
        bytes(|byte| format!("{byte:X} ")),
        bytes(|byte| format!("{byte:02x}:")),
        bytes(|byte| format!("{byte:#x}, ")),
        bytes(|byte| format!("\\x{byte:02x}")),
        bytes(|byte| format!("{byte:08b} ")),
        bytes(|byte| format!("{:02X} ", byte.reverse_bits())),
        bytes(|byte| format!("{byte:08b}").replace('0', "0,").replace('1', "1,")),
        format!("\u{FEFF}My dump of 2024, a bad one\n\n{}", written(|_, word| format!("{word:08X}\n"))),
        format!("const uint32_t batch[17] = {{\n{}}};", written(|_, word| format!("  {word:#010X},\n"))),
    ] {
        assert_eq!(assert_hello(&text).notes, [], "{text}");
    }
}

#[test]
fn the_output_of_xxd_and_hexdump_is_read() {
    let xxd = "00000000: 7cd2 15d8 0000 3b49 89a6 68a5 cdfb 0189  |.....;I..h.....\n\
               00000010: 7a89 c197                                z...";
    let canonical = "00000000  aa aa aa aa aa aa aa aa  aa aa aa aa aa aa aa aa  |................|\n*\n\
                     00000040  aa aa aa aa aa aa aa aa  7c d2 15 d8 00 00 3b 49  |........|.....;I|\n\
                     00000050  89 a6 68 a5 cd fb 01 89  7a 89 c1 97              |..h.....z...|\n0000005c";
    let plain = "0000000 d27c d815 0000 493b a689 a568 fbcd 8901\n0000010 897a 97c1\n0000014";
    for text in [xxd, canonical, plain] {
        assert_eq!(assert_hello(text).notes, []);
    }
}

#[test]
fn a_lone_address_word_says_why_it_cannot_tell_the_capcode() {
    for text in
        ["00003B49", "0x3b49", "3B49", "00000000000000000011101101001001", "0 000000000000000001 11 0110100100 1"]
    {
        let (dump, pages) = read(text);
        assert_eq!((dump.lone_word, pages, dump.notes, dump.remarks), (Some(0), vec![], vec![], vec![]), "{text}");
        let explanation = dump.transmissions[0].explain_word(0, Charset::Ascii).unwrap().explanation;
        assert!(explanation.starts_with("This is function 3 for capcodes 8 to 15."), "{explanation}");
    }
}

#[test]
fn any_eight_hex_digits_are_one_word() {
    for text in ["00000000", "FFFFFFFF", "10101010", "0b101010", "AAAAAAAA", "12345678", "7CD215D8", "DEADBEEF"] {
        assert_eq!(read(text).0.lone_word, Some(0), "{text}");
    }
}

#[test]
fn an_inverted_dump_and_a_short_preamble_are_named() {
    let preamble = |bits: usize| "10".repeat(bits / 2);
    let upright = written(|_, word| format!("{word:032b}"));
    let inverted = written(|_, word| format!("{:032b}", !word));
    assert_eq!(assert_hello(&format!("{}{upright}", preamble(576))).notes, []);
    assert_eq!(assert_hello(&format!("0{}{upright}", preamble(100))).notes, [Note::ShortPreamble { bits: 101 }]);
    assert_eq!(assert_hello(&format!("{}{inverted}", "01".repeat(288))).notes, [Note::InvertedPolarity]);
}

#[test]
fn a_missing_sync_word_is_a_mistake_after_a_preamble_but_not_in_a_fragment() {
    let fragment = "00003B49 89A668A5 CDFB0189 7A89C197";
    for (preamble, notes) in [(0, vec![]), (18, vec![Note::MissingSync])] {
        let (dump, pages) = read(&format!("{}{fragment}", "AAAAAAAA ".repeat(preamble)));
        assert_eq!((dump.notes, pages[0].capcode, pages[0].text.as_str()), (notes, None, "Hello"));
    }
}

#[test]
fn words_before_the_first_sync_word_are_placed_by_it() {
    let (_, pages) = read("4B5A1A25 89A668A5 7CD215D8 CDFB0189 7A89C197");
    assert_eq!((pages[0].capcode, pages[0].text.as_str()), (Some(1_234_567), "Hello"));
}

#[test]
fn a_second_preamble_starts_a_second_transmission() {
    let one = "AA".repeat(72) + &written(|_, word| format!("{word:08X}")) + &"7A89C197".repeat(12);
    let (dump, pages) = read(&one.repeat(2));
    assert_eq!((dump.transmissions.len(), pages.len(), dump.notes, dump.remarks), (2, 2, vec![], vec![]));
}

#[test]
fn flex_is_read_as_words_and_as_bits_on_air() {
    let inverted: String =
        FLEX_ON_AIR.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| format!("{:04b}", 15 - digit)).collect();
    for (text, notes) in [
        (FLEX_HELLO.to_string(), vec![]),
        (format!("BD400A32 {FLEX_HELLO}"), vec![]),
        (FLEX_ON_AIR.to_string(), vec![]),
        (inverted, vec![Note::InvertedPolarity]),
    ] {
        let (dump, pages) = read(&text);
        assert_eq!((pages[0].capcode, pages[0].text.as_str(), dump.notes), (Some(1_234_567), "Hello!", notes));
    }
}

#[test]
fn a_lone_flex_word_is_read_in_each_place_that_it_fits() {
    for (text, title, meaning) in [
        ("90335687", "Address", "explained as an address"),
        ("910101D0", "Block information", "Vector: alphanumeric, 4 words"),
        ("BD400A32", "Block information", "Cycle 3, frame 10"),
        ("91FBF66C", "Address", "llo"),
    ] {
        let (dump, _) = read(text);
        let detail = dump.transmissions[0].explain_word(dump.lone_word.unwrap() as usize, Charset::Ascii).unwrap();
        assert!(detail.title.to_lowercase().contains(&title.to_lowercase()), "{detail:?}");
        assert!(dump.remarks.concat().contains(meaning) && dump.notes.is_empty(), "{dump:?}");
    }
}

#[test]
fn only_flex_sync_1_tells_the_speed() {
    let on_air = "AAAAAAAA 78F35939 5555 870CA6C6 4C5002BD AED845127B".to_string() + &"55".repeat(32);
    for (text, is_known) in [(&*on_air, true), ("19400807 90335687 198000A5", false), ("7CD215D8 00003B49", false)] {
        assert_eq!(read(text).0.speed_is_known, is_known, "{text}");
    }
}

#[test]
fn a_typo_names_its_line_unless_that_is_the_first() {
    let error = |text: &str| text.parse::<Dump>().unwrap_err().to_string();
    assert!(error("4B5A1A2Z").starts_with("\"4B5A1A2Z\" is not a word"));
    assert!(error("7CD215D8\n4B5A1A2Z").starts_with("Line 2: "));
}

#[test]
fn what_is_left_out_is_said() {
    let dump =
        assert_hello(&format!("hello {} 7A8", written(|_, word| format!("{word:08X} ")) + &"7A89C197 ".repeat(12)));
    assert_eq!(dump.remarks, ["Not taken for words: hello, 7A8."]);
}

#[test]
fn text_without_words_is_refused_with_the_cause() {
    let error = |text: &str| text.parse::<Dump>().unwrap_err();
    assert_eq!(error(" \n"), DumpError::NoDigits);
    assert!(matches!(error("0 sync\n0 0 1 a word\n2 0 3"), DumpError::NoWords { .. }));
    assert_eq!(error("7CD215D"), DumpError::NoWords { digits: 7, base: "hex" });
    assert_eq!(error("0111110011010010000101011101100"), DumpError::NoWords { digits: 31, base: "binary" });
    assert_eq!(error("7CD215D8\n7A89Cl97"), DumpError::Typo { line: 2, token: "7A89Cl97".into(), character: 'l' });
    assert_eq!(error("POCSAG1200: Address: 273040 Function: 3 Alpha: a bad face"), DumpError::NoDigits);
    assert_eq!(error(&"0".repeat(Dump::MAX_BYTES + 1)), DumpError::TooLong);
    assert_eq!(error(&"00000000  aa aa aa aa\n*\nffffffff  aa aa aa aa\n".repeat(9)), DumpError::TooLong);
}

#[test]
fn wrong_check_bits_are_shown_beside_the_right_ones() {
    let remarks = |text: &str| read(text).0.remarks.concat();
    let pocsag = remarks("7CD215D8 00003B49 89A66800 CDFB0000 7A89C197");
    assert!(
        pocsag.contains("2 words are beyond correction") && pocsag.ends_with("89A66800 should be 89A668A5."),
        "{pocsag}"
    );
    let flex = remarks(&FLEX_HELLO.replace("91FBF66C", "61FBF66C"));
    assert!(flex.contains("One word is beyond correction") && flex.ends_with("61FBF66C should be 91FBF66C."), "{flex}");
    assert!(!remarks(FLEX_HELLO).contains("beyond correction"));
}

#[test]
fn a_word_with_a_digit_too_few_or_too_many_is_refused() {
    let short_bits = format!("{:032b} {}", HELLO[0], &format!("{:032b}", 0x4B5A_1A25)[..31]);
    for (text, digits) in [
        ("7cd215d8 4b5a1a2 899709c9", 7),
        ("0x7cd215d8, 0x4b5a1a2, 0x899709c9", 7),
        ("7cd215d8 4b5a1aa25 899709c9", 9),
        ("7cd215d8 4b5a1a25 899709c", 7),
        (&short_bits, 31),
    ] {
        let error = text.parse::<Dump>().unwrap_err();
        assert!(matches!(error, DumpError::Miscounted { digits: found, .. } if found == digits), "{text}: {error}");
    }
    let word = crate::bch::encode(0x1_2345);
    let (dump, _) = read(&format!("7CD215D8 {word:X} 7A89C197"));
    assert!(dump.remarks.concat().contains(&format!("{word:X} is short, and was read as 0{word:X}.")), "{dump:?}");
}

#[test]
fn an_unfinished_batch_or_message_gets_a_remark() {
    let remarks = |text: &str| read(text).0.remarks.concat();
    let idle = |count| "7A89C197 ".repeat(count);
    assert!(remarks("7CD215D8 00003B49 89A668A5").contains("unfinished: it has 2 of the 16 words"));
    assert!(remarks("7CD215D8 00003B49 89A668A5").contains("cannot tell that the page has ended"));
    assert!(remarks(&format!("7CD215D8 00003B49 {}", idle(14))).ends_with("Fill it with the idle word, 7A89C197."));
    assert!(remarks(&format!("7CD215D8 {}4B5A1A25 89A668A5", idle(14))).starts_with("No idle word ends"));
    assert_eq!(remarks(&format!("7CD215D8 00003B49 {}", idle(15))), "");
}

#[test]
fn zeros_in_place_of_idle_words_call_nobody() {
    let zeros = |count| "00000000 ".repeat(count);
    let (dump, pages) = read(&format!("7CD215D8 {}4B5A1A25 89A668A5 CDFB0189 {}", zeros(6), zeros(7)));
    let gist: Vec<_> = pages.iter().map(|page| (page.capcode, page.text.as_str())).collect();
    assert_eq!(gist, [(Some(1_234_563), "Hello")]);
    assert!(dump.remarks.concat().starts_with("13 words are all zeros where the idle word"), "{dump:?}");

    // Capcode 0 can be called all the same: with a message, or with a tone among true idle words.
    for text in ["7CD215D8 00000000 89A668A5 CDFB0189 7A89C197", "7CD215D8 00000000 7A89C197"] {
        assert!(!read(text).0.remarks.concat().contains("all zeros"), "{text}");
    }
}

#[test]
fn a_word_that_needed_correction_is_not_passed_in_silence() {
    let remarks = read("7CD215D8 00003B4F 7A89C197").0.remarks.concat();
    assert!(
        remarks.contains("One word is not valid as written") && remarks.ends_with("should be 00003B49."),
        "{remarks}"
    );
}

#[test]
fn every_form_of_every_mode_is_read_back() {
    let long = crate::Message::new(1_234_567, crate::Content::Alpha("Over more than one frame. ".repeat(12)));
    for mode in crate::Mode::ALL {
        let sent = crate::encode(mode, core::slice::from_ref(&long), &Default::default()).unwrap();
        for form in [WordsForm::Hex, WordsForm::C, WordsForm::Bits, WordsForm::Json] {
            let (dump, _) = read(&sent.write_words(form));
            assert!(dump.transmissions[0].words().eq(sent.words()), "{mode} {form:?}");
            assert_eq!((dump.transmissions.len(), dump.notes, dump.remarks), (1, vec![], vec![]), "{mode} {form:?}");
        }
    }
}

#[test]
fn signed_decimal_and_flex_words_without_check_bits_are_read() {
    assert_hello(&written(|_, word| format!("{}, ", word as i32)));
    let bare =
        FLEX_HELLO.split(' ').map(|word| format!("{:#08x} ", u32::from_str_radix(word, 16).unwrap() & 0x1F_FFFF));
    let (_, pages) = read(&bare.collect::<String>());
    assert_eq!((pages[0].capcode, pages[0].text.as_str()), (Some(1_234_567), "Hello!"));
}

#[test]
fn no_mistyped_digit_makes_a_call_of_the_idle_word() {
    for typo in (0..8).flat_map(|digit| (1..16).map(move |change| change << (4 * digit))) {
        let dump = assert_hello(&format!("7CD215D8 00003B49 89A668A5 CDFB0189 {:08X}", HELLO[4] ^ typo));
        assert!(dump.remarks[0].ends_with("is nearly the idle word, and should be 7A89C197."), "{dump:?}");
    }
}

#[test]
fn one_wrong_parity_bit_is_named() {
    assert!(read("7CD215D8 00003B48 7A89C197").0.remarks.concat().contains("right but for the parity bit"));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_text_is_refused_or_can_be_described(text in "(7CD215D8|AAAAAAAA|0x|00000000[: ]|[0-9A-F]{8}|[01]{1,40}|/\\*|\\*/|\n|\\PC){0,30}") {
        if let Ok(dump) = text.parse::<Dump>() {
            prop_assert!(!dump.transmissions[0].describe(Charset::Ascii).words.is_empty());
        }
    }
}
