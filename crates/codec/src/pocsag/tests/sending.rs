use alloc::vec;

use proptest::{collection, prelude::*};

use super::*;
use crate::{
    EncodeError, Kind, MessageField,
    pocsag::{BATCH_WORDS, IDLE, MAX_CAPCODE, MAX_CHARACTERS, SYNC},
};

fn refusal(message: Message) -> EncodeError {
    encode(MODE, &[text(8, "fine"), message], &EncodeOptions::default()).unwrap_err()
}

#[test]
fn capcode_8_with_function_3_is_00003b49_in_frame_0() {
    assert_eq!(send(&[on_function(3, Message::new(8, Content::Tone))])[..3], [SYNC, 0x0000_3B49, IDLE]);
}

#[test]
fn hello_to_1234567_runs_over_the_sync_word() {
    let expected = [&[SYNC][..], &[IDLE; 14], &[0x4B5A_1A25, 0x89A6_68A5, SYNC, 0xCDFB_0189], &[IDLE; 15]].concat();
    assert_eq!(send(&[text(1_234_567, "Hello")]), expected);
}

#[test]
fn the_preamble_starts_with_1_and_a_1_is_the_lower_frequency() {
    let runs = encode(Mode::Pocsag512, &[text(8, "x")], &EncodeOptions::default()).unwrap().symbols();
    assert_eq!((runs.len(), runs[0].baud, runs[0].levels.len()), (1, 512, 576 + 544));
    assert_eq!(runs[0].levels[..576], [-3, 3].repeat(288));
    assert_eq!(runs[0].levels[576..584], [3, -3, -3, -3, -3, -3, 3, 3]);
}

#[test]
fn digits_go_low_bit_first_and_are_filled_with_spaces() {
    assert_eq!(send(&[digits(8, "1")])[2] >> 11, 0b1_1000_0011_0011_0011_0011);
}

#[test]
fn the_frame_is_the_capcode_modulo_8() {
    for capcode in 16..32 {
        let words = send(&[Message::new(capcode, Content::Tone)]);
        assert_eq!(words[1..].iter().position(|&word| word != IDLE), Some(2 * (capcode as usize % 8)));
    }
}

#[test]
fn a_message_that_fills_its_batch_is_still_followed_by_an_idle_word() {
    assert_eq!(send(&[text(15, "Hi")])[BATCH_WORDS..][..2], [SYNC, IDLE]);
}

#[test]
fn capcodes_past_the_limit_and_those_that_spell_idle_or_sync_are_refused() {
    let cases = [(MAX_CAPCODE + 1, 3, "too large"), (1 << 32 | 8, 3, "too large")].into_iter();
    let idle = (2_007_664..=2_007_671).map(|capcode| (capcode, 0, "idle word"));
    let sync = (2_045_056..=2_045_063).map(|capcode| (capcode, 2, "sync word"));
    for (capcode, function, reason) in cases.chain(idle).chain(sync) {
        let error = refusal(on_function(function, text(capcode, "x")));
        assert_eq!((error.message, error.field), (Some(1), MessageField::Capcode));
        assert!(error.reason.contains(reason), "{error}");
    }
    for capcode in [0, 2_007_664, 2_045_056, MAX_CAPCODE] {
        assert_eq!(round_trip(text(capcode, "x")).capcode, Some(capcode));
    }
}

#[test]
fn content_that_pocsag_cannot_carry_is_refused() {
    for (message, field, reason) in [
        (text(8, "Grüße"), MessageField::Content, "\"ü\""),
        (digits(8, "12a"), MessageField::Content, "\"a\""),
        (text(8, &prose(MAX_CHARACTERS + 1)), MessageField::Content, "limit"),
        (Message::new(8, Content::Binary("00".into())), MessageField::Content, "FLEX"),
        (on_function(4, text(8, "x")), MessageField::Function, "function 4"),
        (Message { capcodes: vec![], ..text(8, "x") }, MessageField::Capcode, "Give a capcode"),
    ] {
        let error = refusal(message);
        assert_eq!(error.field, field);
        assert!(error.reason.contains(reason), "{error}");
    }
}

#[test]
fn empty_text_is_not_turned_into_a_tone_page() {
    assert_eq!(round_trip(text(8, "")).kind, Kind::Alpha);
    assert_eq!(round_trip(digits(8, "")).kind, Kind::Numeric);
}

#[test]
fn pages_are_reordered_only_to_save_air_time() {
    let capcodes = |bits: &[u32]| receive(bits).iter().map(|page| page.capcode.unwrap()).collect::<Vec<_>>();
    let words = send(&[Message { capcodes: vec![14, 11, 8], ..text(0, "Hello") }]);
    assert_eq!((words.len(), capcodes(&words)), (BATCH_WORDS, vec![8, 11, 14]));
    assert_eq!(capcodes(&send(&[text(15, "Hello"), text(10, "Hello")])), [15, 10]);
}

fn any_message() -> impl Strategy<Value = Message> {
    let content = prop_oneof![
        "[ -~]{0,90}".prop_map(Content::Alpha),
        "([0-9 -]{0,30}[0-9])?".prop_map(Content::Numeric),
        Just(Content::Tone)
    ];
    (8..2_000_000u64, content).prop_map(|(capcode, content)| Message::new(capcode, content))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_page_of_a_queue_comes_back_without_remark(mut messages in collection::vec(any_message(), 1..7)) {
        let mut pages = receive(&send(&messages));
        prop_assert!(pages.iter().all(|page| !page.damaged && page.corrected_bits == 0));
        // A few random characters can be a likelier number than text, and are then the other reading.
        let is_short = |page: &Page| page.other_reading.iter().chain([&page.text]).any(|text| text.len() <= 5);
        for page in pages.iter_mut().filter(|page| page.function == Some(3) && is_short(page)) {
            *page = page.clone().read_as(&Charset::Ascii.into(), crate::Reading::Text);
        }
        prop_assert!(pages.iter().all(|page| page.notes.is_empty() || page.text.is_empty() || page.text.ends_with("000")));
        pages.sort_by_key(|page| page.capcode);
        messages.sort_by_key(|message| message.capcodes[0]);
        let resent = pages.into_iter().map(|page| Message::new(page.capcode.unwrap(), match page.kind {
            Kind::Alpha => Content::Alpha(page.text),
            Kind::Numeric => Content::Numeric(page.text),
            _ => Content::Tone,
        }));
        prop_assert_eq!(resent.collect::<Vec<_>>(), messages);
    }
}
