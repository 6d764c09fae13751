use proptest::{collection, prelude::*};

use super::*;
use crate::{
    Note,
    pocsag::{IDLE, Mistake, encode_wrongly},
};

fn send_wrongly(messages: &[Message], mistake: Mistake) -> Vec<u32> {
    bits_of(&encode_wrongly(MODE, messages, Charset::Ascii, mistake).unwrap())
}

fn notes(words: &[u32]) -> Vec<Note> {
    receive(words).into_iter().flat_map(|page| page.notes).collect()
}

#[test]
fn each_mistake_is_named_and_the_same_page_sent_rightly_gets_no_remark() {
    for (message, mistake, note) in [
        (text(8, "Hello"), Mistake::HighBitFirst, Note::HighBitFirst),
        (text(8, "TEST 123"), Mistake::HighBitFirst, Note::HighBitFirst),
        (on_function(0, text(8, &prose(60))), Mistake::HighBitFirst, Note::HighBitFirst),
        (digits(8, "555-0157"), Mistake::HighBitFirst, Note::HighBitFirst),
        (text(8, "Hello"), Mistake::WrongParity, Note::WrongParity),
        (digits(8, "5550123"), Mistake::ZeroPadding, Note::ZeroPadding),
        (text(15, &prose(60)), Mistake::MissingSync, Note::MissingSync),
    ] {
        let messages = [message];
        assert_eq!(notes(&send_wrongly(&messages, mistake)), [note], "{messages:?}");
        assert_eq!(notes(&send(&messages)), []);
    }
}

#[test]
fn wrong_parity_and_a_missing_sync_word_do_not_harm_the_pages() {
    let messages = [text(15, &prose(60)), text(22, &prose(30)), text(21, "Third")];
    let gist =
        |words: &[u32]| Vec::from_iter(receive(words).into_iter().map(|page| (page.capcode, page.text, page.damaged)));
    for mistake in [Mistake::WrongParity, Mistake::MissingSync] {
        assert_eq!(gist(&send_wrongly(&messages, mistake)), gist(&send(&messages)));
    }
}

#[test]
fn an_idle_word_for_the_sync_word_does_not_cut_the_message() {
    for place in [16, 17] {
        let mut words = send(&[text(13, &prose(40))]);
        words.remove(17);
        words.insert(place, IDLE);
        let page = only(receive(&words));
        assert_eq!((page.text, page.damaged, &page.notes[..]), (prose(40), false, &[Note::MissingSync][..]));
    }
}

#[test]
fn a_last_idle_word_with_no_sync_word_before_it_ends_the_page_without_remark() {
    let words = [&send(&[text(15, "Hi")])[..17], &[IDLE]].concat();
    assert_eq!(receive(&words), [round_trip(text(15, "Hi"))]);
}

#[test]
fn a_parity_bit_that_is_never_set_is_named() {
    let words = send(&[text(8, &prose(40))]).into_iter().map(|word| if word >> 31 == 1 { word & !1 } else { word });
    assert_eq!(notes(&words.collect::<Vec<_>>()), [Note::WrongParity]);
}

#[test]
fn unsure_parity_bits_are_the_channels_fault() {
    let mut words = hard(&send_wrongly(&[text(8, "Hello")], Mistake::WrongParity));
    words.iter_mut().for_each(|word| word.certainty[31] = 20);
    assert_eq!(only(heard(words).pages(Charset::Ascii)).notes, []);
}

#[test]
fn numbers_that_merely_end_in_zeros_get_no_remark() {
    for number in ["10000", "5551000", "0123456700", "1234500000"] {
        assert_eq!(notes(&send(&[digits(8, number)])), [], "{number}");
    }
}

#[test]
fn zeros_are_taken_as_meant_from_a_sender_that_has_filled_with_spaces() {
    let messages = [digits(8, "5550123"), digits(8, "0800123000")];
    assert_eq!(notes(&send(&messages)), []);
    assert_eq!(notes(&send_wrongly(&messages, Mistake::ZeroPadding)), [Note::ZeroPadding; 2]);
}

#[test]
fn zeros_on_the_function_for_text_get_no_remark() {
    assert_eq!(notes(&send(&[on_function(3, digits(8, "0800123000"))])), []);
}

#[test]
fn zeros_that_fill_cannot_be_told_from_zeros_that_are_meant() {
    assert_eq!(send(&[digits(8, "0800123000")]), send_wrongly(&[digits(8, "0800123")], Mistake::ZeroPadding));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn channel_noise_is_never_blamed_on_the_sender(errors in collection::vec((0..51usize, 0..32u32), 0..80)) {
        let mut words = send(&[text(13, &prose(40)), digits(22, "555-0123"), text(31, "Hello")]);
        for (word, bit) in errors {
            let word = word % words.len();
            words[word] ^= 1 << bit;
        }
        prop_assert!(notes(&words).iter().all(|&note| note.is_damage() || matches!(note, Note::CloseReading | Note::PerhapsData)), "{:?}", notes(&words));
    }
}
