//! Tests of the codec as a whole. Words are written here as the standard writes them, the first bit on air lowest.

mod examples;

use alloc::{string::String, vec::Vec};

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

/// The bits on air, with a four-level symbol as two.
fn air_bits(transmission: &Transmission) -> Vec<bool> {
    let bits: String = transmission.describe(Charset::Ascii).bits;
    bits.chars().map(|bit| bit == '1').collect()
}
