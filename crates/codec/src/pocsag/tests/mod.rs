//! The codec from pages to words and back, and what the tests of its parts share.

mod describing;
mod doctor;
mod mix;
mod reading;
mod receiving;
mod sending;

use alloc::{string::String, vec::Vec};

use proptest::test_runner::{Config, RngSeed};

use crate::{Charset, Content, EncodeOptions, Message, Mode, Page, Transmission, Word, encode};

const MODE: Mode = Mode::Pocsag1200;
/// Three bits that no hard decoder can repair.
const THREE_ERRORS: u32 = 0x0111_0000;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(584), failure_persistence: None, ..Config::default() }
}

fn text(capcode: u64, text: &str) -> Message {
    Message::new(capcode, Content::Alpha(text.into()))
}

fn digits(capcode: u64, digits: &str) -> Message {
    Message::new(capcode, Content::Numeric(digits.into()))
}

fn on_function(function: u8, message: Message) -> Message {
    Message { function: Some(function), ..message }
}

fn bits_of(transmission: &Transmission) -> Vec<u32> {
    let Transmission::Pocsag { words, .. } = transmission else { panic!("not POCSAG") };
    words.iter().map(|word| word.received).collect()
}

fn send(messages: &[Message]) -> Vec<u32> {
    bits_of(&encode(MODE, messages, &EncodeOptions::default()).unwrap())
}

fn hard(bits: &[u32]) -> Vec<Word> {
    bits.iter().copied().map(Word::from_bits).collect()
}

fn heard(words: Vec<Word>) -> Transmission {
    Transmission::Pocsag { mode: MODE, preamble_bits: super::PREAMBLE_BITS, first_slot: 0, words }
}

fn receive(bits: &[u32]) -> Vec<Page> {
    heard(hard(bits)).pages(Charset::Ascii)
}

#[track_caller]
fn only(mut pages: Vec<Page>) -> Page {
    assert_eq!(pages.len(), 1, "{pages:#?}");
    pages.remove(0)
}

#[track_caller]
fn round_trip(message: Message) -> Page {
    only(receive(&send(&[message])))
}

fn prose(length: usize) -> String {
    "The quick brown fox jumps over the lazy dog. ".chars().cycle().take(length).collect()
}
