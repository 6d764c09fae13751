//! Other senders' habits and mistakes.

use alloc::vec;

use super::*;
use crate::{
    Kind, Note,
    flex::{
        body::{alpha, binary},
        field::{CHECKSUM, ONES},
        vector::{Format, Pointer, Vector},
    },
};

const HEADER: usize = 3;

/// Makes the checksum of a lone message fit again.
fn reseal(words: &mut [Word], format: Format, length: usize) {
    let check = format.header().unwrap().check;
    let due = format.checksum(words[HEADER..][..length].iter().map(|word| field::unpack(word.received)));
    rewrite(&mut words[HEADER], |data| check.cleared(data) | due);
}

fn verdict(frames: &[Frame]) -> (String, bool, Vec<Note>) {
    let [page] = &pages(frames)[..] else { panic!("{:?}", pages(frames)) };
    (page.text.clone(), page.damaged, page.notes.clone())
}

#[test]
fn a_wrong_checksum_is_the_senders_on_clean_words_and_damage_after_corrections() {
    type Fault = fn(&mut [Word]);
    let cases: [(Message, &str, Fault); 3] = [
        (text(8, "Hello"), "Hello", |words| rewrite(&mut words[HEADER], |data| data ^ 1)),
        (digits(8, "12345"), "12345", |words| rewrite(&mut words[HEADER], |data| data ^ 1)),
        (text(8, "Hello"), "Hello", |words| {
            rewrite(&mut words[HEADER + 1], |data| data | alpha::SIGNATURE.max());
            reseal(words, Format::Alpha, 3);
        }),
    ];
    for (message, text, fault) in cases {
        let mut frames = frames(&[message]);
        assert_eq!(verdict(&frames), (text.into(), false, vec![]));
        fault(&mut frames[0].phases[0]);
        assert_eq!(verdict(&frames), (text.into(), false, vec![Note::WrongChecksum]));

        let mut unsure = frames.clone();
        unsure[0].phases[0][HEADER + 1].confidence = 0.9;
        assert_eq!(verdict(&unsure), (text.into(), true, vec![Note::TooWeak]));
        flip(&mut frames[0].phases[0][HEADER + 1], &[9]);
        assert_eq!(verdict(&frames), (text.into(), true, vec![Note::TooWeak]));
    }
}

#[test]
fn wrong_checksums_in_block_information_and_vectors_are_noted() {
    for index in [0, 2] {
        let mut frames = frames(&[text(8, "Hello")]);
        rewrite(&mut frames[0].phases[0][index], |data| data ^ 1);
        assert_eq!(verdict(&frames), ("Hello".into(), false, vec![Note::WrongChecksum]));
    }
}

/// A frame as a well-known test generator makes it: no checksums, no signature, no parity, and its own idle words.
fn careless_frame(messages: &[Message], used: usize) -> Vec<Frame> {
    let mut frames = frames(messages);
    let Frame { info, phases } = &mut frames[0];
    for (index, target) in phases[0].iter_mut().enumerate() {
        rewrite(target, |data| match index {
            _ if index >= used => [0x15_5555, 0x0A_AAAA][index % 2],
            0 | 2 => CHECKSUM.cleared(data),
            3 => data & !0x3FF,
            4 => alpha::SIGNATURE.cleared(data),
            _ => data,
        });
    }
    phases[0].iter_mut().chain([info]).for_each(|word| *word = Word::from_bits(word.received & !1));
    frames
}

#[test]
fn a_sender_with_no_checks_at_all_is_read_through_two_errors_in_every_word() {
    let mut frames = careless_frame(&[text(345_678, "No checks here")], 9);
    let Frame { info, phases } = &mut frames[0];
    phases[0].iter_mut().chain([info]).for_each(|word| flip(word, &[6, 17]));
    assert!(frames[0].phases[0][..9].iter().any(|word| word.corrected.is_none()));
    assert_eq!(verdict(&frames), ("No checks here".into(), false, vec![Note::WrongParity, Note::WrongChecksum]));
    assert_eq!(pages(&frames)[0].flex.as_ref().map(|origin| origin.frame), Some(100));
}

#[test]
fn that_senders_idle_words_are_no_pages() {
    assert_eq!(pages(&careless_frame(&[], 0)), []);
    assert_eq!(pages(&careless_frame(&[], 1)), []);
}

#[test]
fn parity_bits_that_noise_turned_are_not_blamed_on_the_sender() {
    let mut frames = frames(&[text(8, "Hello")]);
    for word in &mut frames[0].phases[0] {
        flip(word, &[31]);
    }
    assert_eq!(verdict(&frames).2, [Note::WrongParity]);
    frames[0].phases[0].iter_mut().for_each(|word| word.certainty = [20; 32]);
    assert_eq!(verdict(&frames), ("Hello".into(), false, vec![]));
}

#[test]
fn a_signature_may_count_the_fill_and_the_fill_may_be_nul() {
    let mut counted = frames(&[text(8, "Hello!")]);
    let words = &mut counted[0].phases[0];
    rewrite(&mut words[HEADER + 1], |data| data - 2 * 3);
    reseal(words, Format::Alpha, 4);
    assert_eq!(verdict(&counted), ("Hello!".into(), false, vec![]));

    let mut nul = frames(&[text(8, "Hello!")]);
    let words = &mut nul[0].phases[0];
    rewrite(&mut words[HEADER + 3], |data| data & 0x7F);
    reseal(words, Format::Alpha, 4);
    assert_eq!(verdict(&nul), ("Hello!".into(), false, vec![]));
}

#[test]
fn idle_fill_may_start_with_either_word() {
    let tone_only = with(Message::new(9, Content::Tone), MessageOptions { short: true, ..Default::default() });
    let mut frames = frames(&[tone_only]);
    frames[0].phases[0][2..].iter_mut().for_each(|word| rewrite(word, |data| data ^ ONES));
    assert_eq!(rows(&pages(&frames)), [(Some(9), "", false)]);
}

#[test]
fn several_vectors_may_share_one_message() {
    let mut frames = frames(&[text(8, "Both"), text(9, "Gone")]);
    frames[0].phases[0][4] = frames[0].phases[0][3];
    assert_eq!(rows(&pages(&frames)), [(Some(8), "Both", false), (Some(9), "Both", false)]);
}

#[test]
fn binary_characters_may_have_any_size() {
    // Five characters of 3 bits end inside the second byte. The fill is ones, since the last bit is 0.
    let mut frames = frames(&[Message::new(8, Content::Binary("FF3F".into()))]);
    let words = &mut frames[0].phases[0];
    rewrite(&mut words[HEADER + 1], |data| binary::CHARACTER_BITS.cleared(data) | binary::CHARACTER_BITS.put(3u8));
    rewrite(&mut words[HEADER + 2], |_| 0x1F_BFFF);
    reseal(words, Format::Binary, 3);
    assert_eq!(verdict(&frames), ("FF3F".into(), false, vec![]));
}

#[test]
fn a_system_message_has_a_vector_but_no_address() {
    let mut frames = frames(&[text(8, "To all")]);
    let words = &mut frames[0].phases[0];
    words[0] = word(field::with_checksum(1 << 8 | 2 << 10));
    words[1] = word(field::with_checksum(5 << 4));
    assert_eq!(
        Vector::read(field::unpack(words[2].received)),
        Vector::Message(Pointer { format: Format::Alpha, start: 3, length: 4, check: 0 })
    );
    assert_eq!(rows(&pages(&frames)), [(Some(2_029_584), "To all", false)]);
}

#[test]
fn other_instructions_and_network_information_are_no_pages() {
    for (capcode, vector) in [(8, 1 << 4 | 1 << 7), (8, 2 << 4 | 3 << 7), (2_025_472, 2 << 4 | 5 << 9)] {
        let mut frames = frames(&[Message::new(capcode, Content::Tone)]);
        frames[0].phases[0][2] = word(field::with_checksum(vector));
        assert_eq!(pages(&frames), []);
    }
}

#[test]
fn enciphered_text_is_said_to_be_intact_and_shown_as_hex() {
    let page = pages(&frames(&[text(8, "k\x11Z\x07~\x1B9\x15")])).remove(0);
    assert_eq!((page.kind, &page.text[..], page.damaged), (Kind::Binary, "6B115A077E1B3915", false));
    assert_eq!((&page.notes[..], page.other_reading.is_some()), (&[Note::IntactButUnreadable][..], true));
    assert_eq!(pages(&frames(&[text(8, "a\tb\r\nc\r\n")]))[0].kind, Kind::Alpha);
}
