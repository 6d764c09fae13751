//! Tests of the codec as a whole. Words are written here as the standard writes them, the first bit on air lowest.

mod damage;
mod description;
mod examples;
mod refusals;
mod round_trips;
mod senders;
mod traffic;

use alloc::{string::String, vec::Vec};

use proptest::{prelude::ProptestConfig, test_runner::RngSeed};

use super::{Frame, FrameOptions, MessageOptions, field};
use crate::{Charset, Content, EncodeOptions, Message, Mode, Page, Transmission, Word, encode};

const MODE: Mode = Mode::Flex1600x2;

fn text(capcode: u64, text: &str) -> Message {
    Message::new(capcode, Content::Alpha(text.into()))
}

fn digits(capcode: u64, digits: &str) -> Message {
    Message::new(capcode, Content::Numeric(digits.into()))
}

fn group(capcodes: &[u64], message: &str) -> Message {
    Message { capcodes: capcodes.to_vec(), ..text(0, message) }
}

fn with(message: Message, flex: MessageOptions) -> Message {
    Message { flex, ..message }
}

fn frames_with(mode: Mode, messages: &[Message], flex: FrameOptions) -> Vec<Frame> {
    match encode(mode, messages, &EncodeOptions { flex, ..EncodeOptions::default() }).unwrap() {
        Transmission::Flex { frames, .. } => frames,
        other => panic!("{other:?}"),
    }
}

fn frames(messages: &[Message]) -> Vec<Frame> {
    frames_with(MODE, messages, FrameOptions::default())
}

fn pages(frames: &[Frame]) -> Vec<Page> {
    super::pages(MODE, false, frames, Charset::Ascii)
}

/// The capcode and text of each page, and whether it is damaged.
fn rows(pages: &[Page]) -> Vec<(Option<u64>, &str, bool)> {
    pages.iter().map(|page| (page.capcode, page.text.as_str(), page.damaged)).collect()
}

fn word(data: u32) -> Word {
    Word::from_bits(field::pack(data))
}

/// Turns bits of a word over, counted as the standard does, and corrects it afresh.
fn flip(word: &mut Word, bits: &[u32]) {
    *word = Word::from_bits(bits.iter().fold(word.received, |received, bit| received ^ 1 << (31 - bit)));
}

/// Three errors, which are always detected and never corrected.
fn lose(word: &mut Word) {
    flip(word, &[2, 11, 25]);
}

/// Changes a word's information as its sender would, so that the word stays valid.
fn rewrite(target: &mut Word, change: impl FnOnce(u32) -> u32) {
    *target = word(change(field::unpack(target.received)));
}

/// Text in which no stretch repeats.
fn counting(length: usize) -> String {
    (0..).flat_map(|number: u32| alloc::format!("{number},").into_bytes()).take(length).map(char::from).collect()
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1600), failure_persistence: None, ..ProptestConfig::default() }
}
