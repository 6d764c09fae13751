use proptest::{prelude::*, test_runner::RngSeed};

use super::*;

fn hello() -> Worksheet {
    Worksheet::new(1_234_567, &Content::Alpha("Hello".into())).unwrap()
}

fn answers(questions: &[Question]) -> Vec<&str> {
    questions.iter().map(|question| question.answer.as_str()).collect()
}

#[test]
fn a_page_that_crosses_a_batch_is_worked_to_its_known_words() {
    let Worksheet { questions: asked, table, .. } = hello();
    assert_eq!(answers(&asked.frame), ["154320", "7"]);
    assert_eq!(answers(&asked.address), ["100101101011010000", "010010110101101000011"]);
    assert_eq!(answers(&asked.codes), ["1001000", "1100101", "1101100", "1101111"]);
    assert_eq!(answers(&asked.reversal), ["0001001", "1010011", "0011011", "1111011"]);
    assert_eq!(answers(&asked.packing), ["100010011010011001101", "1100110111111011"]);
    assert_eq!(answers(&asked.fill), ["5", "110011011111101100000"]);
    assert_eq!(answers(&asked.check), ["0100010010", "0001010010", "0011000100"]);
    assert_eq!(answers(&asked.parity), ["1", "1", "1"]);
    assert_eq!(answers(&asked.hex), ["4B5A1A25", "89A668A5", "CDFB0189"]);
    assert_eq!(answers(&asked.batch), ["14", "1", "7CD215D8"]);
    assert_eq!(answers(&asked.end), ["15", "34"]);
    assert_eq!(answers(&asked.preamble), ["10101010", "1664"]);
    assert_eq!(answers(&asked.waveform), ["HLLLLLHH", "1386"]);
    assert_eq!((table.len(), table[33].text.as_str(), table[33].code), (95, "A", 65));
}

#[test]
fn digits_have_their_own_table_function_and_fill() {
    let sheet = Worksheet::new(8, &Content::Numeric("1-2".into())).unwrap();
    assert_eq!(sheet.table.iter().map(|character| character.text.as_str()).collect::<String>(), "0123456789.U -][");
    assert_eq!((sheet.function, sheet.fill.as_str()), (0, "00110011"));
    assert!(sheet.questions.fill[1].mark("1 1000 1011 0100 00000000").says.contains("Fill with spaces"));
}

#[test]
fn a_page_that_ends_with_its_batch_takes_another() {
    let sheet = Worksheet::new(7, &Content::Alpha("Hi".into())).unwrap();
    assert_eq!(answers(&sheet.questions.end), ["16", "34"]);
    assert!(sheet.questions.end[0].mark("0").says.contains("another batch"));
}

#[test]
fn an_answer_may_be_grouped_prefixed_and_in_either_case() {
    let asked = hello().questions;
    for (question, given) in [
        (&asked.frame[0], " 154,320 "),
        (&asked.frame[0], "154\u{202F}320"),
        (&asked.frame[1], "07"),
        (&asked.address[1], "0 100101101011010000 11"),
        (&asked.codes[0], "0b100_1000"),
        (&asked.hex[0], "0x4b5a 1a25"),
        (&asked.waveform[0], "h l l l l l h h"),
    ] {
        assert_eq!(question.mark(given), Marking { right: true, says: String::new() }, "{given}");
    }
}

#[test]
fn a_wrong_answer_is_diagnosed() {
    let asked = hello().questions;
    for (question, given, says) in [
        (&asked.frame[0], "154321", "Round down"),
        (&asked.frame[0], "154320.875", "a whole number"),
        (&asked.frame[1], "", "no answer"),
        (&asked.address[0], "100101101011010000111", "whole capcode"),
        (&asked.address[1], "10010110101101000011", "flag is missing"),
        (&asked.codes[0], "1101000", "That is “h”"),
        (&asked.codes[0], "72", "in decimal"),
        (&asked.codes[0], "01001000", "8 bits, and it takes 7. The value is right"),
        (&asked.reversal[0], "0110111", "Do not swap"),
        (&asked.packing[0], "1 1001000 1100101 110110", "before they were reversed"),
        (&asked.check[0], "0100100010", "backwards"),
        (&asked.check[0], "0100010011", "Only bit 10 from the left"),
        (&asked.parity[0], "0", "hold 13 ones"),
        (&asked.hex[0], "25AD0D12", "parity bit is missing"),
        (&asked.hex[0], "4B5A1B26", "2 hex digits are wrong, the first at place 6"),
        (&asked.batch[2], "CDFB0189", "even in the middle"),
        (&asked.waveform[0], "LHHHHHLL", "upside down"),
    ] {
        let mark = question.mark(given);
        assert!(!mark.right && mark.says.contains(says), "{given}: {mark:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// A learner who joins the answers as the steps say gets the encoder's words.
    #[test]
    fn the_answers_add_up_to_the_transmission(capcode in 0..2_000_000u32, text in "[\\x00-~]{0,50}", given in "\\PC{0,9}") {
        let sheet = Worksheet::new(capcode, &Content::Alpha(text.clone())).unwrap();
        let asked = &sheet.questions;
        prop_assert!(sheet.characters.iter().map(|character| character.code).eq(text.chars().map(u32::from)));

        let mut data = [&answers(&asked.address)[1..], &answers(&asked.packing)].concat();
        if let Some(filled) = asked.fill.get(1) {
            data.pop();
            data.push(&filled.answer);
        }
        let word = |index: usize| [data[index], &asked.check[index].answer, &asked.parity[index].answer].concat();
        let idle = |question: &Question| vec![IDLE; question.answer.parse().unwrap()];
        let page = (0..data.len()).map(|index| value_of(word(index).as_bytes())).collect();
        let places = [idle(&asked.batch[0]), page, idle(&asked.end[0])].concat();
        let on_air = places.chunks(16).flat_map(|batch| [&[SYNC], batch].concat());
        prop_assert!(on_air.eq(words_of(&sheet.transmission)));

        let mark = asked.hex[0].mark(&given);
        prop_assert_eq!(mark.right, mark.says.is_empty());
    }
}
