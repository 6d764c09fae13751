//! One description of a transmission, the same for both protocols and for what was composed or received.
//!
//! A viewer can draw it with no knowledge of either protocol. Three ways of counting tie the levels together:
//!
//! - a *word* is an index into [`Description::words`];
//! - a *bit* of a word counts from 0, the first on air, to 31;
//! - an *air position* is an index into [`Description::bits`].
//!
//! The description is kept small, so that it can be rebuilt at every keystroke. The prose for one word is a
//! [`WordDetail`], built on demand.

mod builder;
mod letters;
mod piece;

use alloc::{borrow::Cow, string::String, vec::Vec};

pub(crate) use builder::{Builder, WordBuilder, hex};
pub(crate) use letters::lettered;
pub(crate) use piece::{Piece, running_text};
use serde::Serialize;

use crate::{Mode, Page};

/// A transmission at every level, from symbols to characters.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Description {
    /// Protocol and speed.
    pub mode: Mode,
    /// The time on air.
    pub seconds: f64,
    /// Every bit as received, in air order, as the characters `0` and `1`.
    pub bits: String,
    /// Every symbol's frequency in thirds of the deviation: -3, -1, 1 or 3.
    pub levels: Vec<i8>,
    /// The parts of the transmission in air order, without gaps.
    pub sections: Vec<Section>,
    /// The words as a table would show them. Each word is in one row of one group.
    pub groups: Vec<Group>,
    /// Every word, de-interleaved.
    pub words: Vec<WordSummary>,
    /// The ways in which words are divided into fields. Each covers all 32 bits, in air order.
    pub layouts: Vec<Vec<Field>>,
    /// For each bit of a word, the power of two that it has when the word is written in hex.
    pub bit_weights: [u8; 32],
    /// The pages that the words carry.
    pub pages: Vec<PageDescription>,
}

/// A stretch of air time with one purpose and one speed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Section {
    /// [`FieldKind::Preamble`], [`FieldKind::Sync`], [`FieldKind::Control`], or [`FieldKind::Text`] for data words.
    pub kind: FieldKind,
    /// Its name, such as "Batch 2" or "Sync 1".
    pub label: String,
    /// What it is for.
    pub explanation: String,
    /// The air position of its first bit.
    pub start: u32,
    /// Its length in bits.
    pub length: u32,
    /// The index in [`Description::levels`] of its first symbol.
    pub first_symbol: u32,
    /// 1 for two levels, 2 for four.
    pub bits_per_symbol: u32,
    /// Symbols a second.
    pub baud: u32,
    /// Seconds from the start of the transmission.
    pub time: f64,
}

/// A POCSAG batch, or one phase of a FLEX frame.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Group {
    /// Its name, such as "Batch 1".
    pub label: String,
    /// Its parts, in order.
    pub rows: Vec<GroupRow>,
}

/// Words that belong together: a POCSAG frame, or a FLEX block.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct GroupRow {
    /// Its name, such as "Frame 7".
    pub label: String,
    /// Its first word.
    pub first: u32,
    /// How many words it has.
    pub count: u32,
}

/// What a word is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WordRole {
    /// POCSAG's sync word.
    Sync,
    /// It fills an unused place.
    Idle,
    /// FLEX's frame and block information.
    Info,
    /// It calls a pager.
    Address,
    /// It tells a FLEX pager where its message is.
    Vector,
    /// It carries content.
    Message,
    /// It is too damaged to tell.
    Unknown,
}

/// What error correction made of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum WordStatus {
    /// It arrived valid.
    Clean,
    /// Some bits were put right.
    Corrected,
    /// There is a likeliest valid word, but another may have been sent.
    Doubtful,
    /// It is beyond repair.
    Lost,
}

/// What is needed to draw one word.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WordSummary {
    /// What it is for.
    pub role: WordRole,
    /// A few words on what it holds, such as "Capcode 8, function 3". It may hold received text.
    pub label: String,
    /// The received word in hex, as its protocol writes it.
    pub hex: String,
    /// The bits as received, the first on air highest.
    pub received: u32,
    /// The bits as corrected, in the same order; none where the word is lost.
    pub corrected: Option<u32>,
    /// What error correction made of it.
    pub status: WordStatus,
    /// How sure the demodulator was of each bit, from 0 to 255; none where every bit is beyond doubt.
    pub certainty: Option<Vec<u8>>,
    /// Its fields: an index into [`Description::layouts`].
    pub layout: u32,
    /// The air position of its first bit.
    pub air_start: u32,
    /// Bit `n` is at air position `air_start + n * air_stride`. More than 1 where words are interleaved.
    pub air_stride: u32,
    /// The words that it points at: an address's vector, a vector's message.
    pub links: Vec<u32>,
    /// The page that it is part of: an index into [`Description::pages`].
    pub page: Option<u32>,
}

/// The kinds of field. A viewer gives each one colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FieldKind {
    /// Alternating bits that set the receiver's clock.
    Preamble,
    /// A fixed pattern that marks a place.
    Sync,
    /// Idle words, padding and unused bits.
    Fill,
    /// Flags, types, counters and times.
    Control,
    /// A capcode or a part of one.
    Address,
    /// POCSAG's function bits.
    Function,
    /// The place or length of other words.
    Pointer,
    /// Characters or data.
    Text,
    /// A FLEX checksum or signature.
    Checksum,
    /// The BCH check bits.
    Check,
    /// The parity bit.
    Parity,
    /// Bits whose meaning cannot be told.
    Unknown,
}

/// A run of bits in a word with one meaning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Field {
    /// Its kind.
    pub kind: FieldKind,
    /// Its name.
    #[cfg_attr(feature = "typescript", tsify(type = "string"))]
    pub label: Cow<'static, str>,
    /// Its first bit.
    pub start: u8,
    /// Its length in bits.
    pub length: u8,
}

/// A page and the bits that carry it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PageDescription {
    /// The page as a decoder gives it.
    pub page: Page,
    /// Its words, the address first.
    pub words: Vec<u32>,
    /// Its characters in order, padding included.
    pub characters: Vec<Character>,
}

/// One character of a page.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Character {
    /// What to show: the character, the name of a control code such as `NUL`, hex digits, or U+FFFD if it is lost.
    pub text: String,
    /// Its code; none if it is lost. A Chinese character has two: the first in the low seven bits, the second above.
    pub code: Option<u16>,
    /// Whether it only fills the last word.
    pub fill: bool,
    /// Where its bits are, in the order sent. There are two spans where it is split over words.
    pub spans: Vec<BitSpan>,
}

/// Neighbouring bits of one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct BitSpan {
    /// The word.
    pub word: u32,
    /// The first bit.
    pub start: u8,
    /// How many bits.
    pub length: u8,
}

/// One word, explained. Every number in the prose comes from its bits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WordDetail {
    /// What kind of word it is, such as "Address word".
    pub title: String,
    /// What it says.
    pub explanation: String,
    /// The remainder of the BCH division, as ten binary digits: all 0 where the check bits fit.
    pub syndrome: String,
    /// What error correction found and did.
    pub verdict: String,
    /// The corrected word in hex, as its protocol writes it; none where the word is lost.
    pub corrected_hex: Option<String>,
    /// Its fields, one for each of its layout's.
    pub fields: Vec<FieldDetail>,
}

/// One field of one word, explained.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FieldDetail {
    /// Its name and place.
    pub field: Field,
    /// Its bits in air order, corrected where the word could be.
    pub bits: String,
    /// What they stand for, in short.
    pub value: String,
    /// What the field is for, and how this value comes about.
    pub explanation: String,
}
