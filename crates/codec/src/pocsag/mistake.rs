//! The mistakes of home-made encoders. The encoder can make each of them, which is how they are recognised.

use alloc::string::ToString;

use serde::{Deserialize, Serialize};

use crate::{Finding, Note};

/// A fault that home-made encoders often have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mistake {
    /// Each character goes in high bit first.
    HighBitFirst,
    /// Message words have odd parity.
    WrongParity,
    /// Numeric pages are filled with zeros.
    ZeroPadding,
    /// Only the first batch has a sync word.
    MissingSync,
    /// The preamble is only two words long.
    ShortPreamble,
    /// Message words have the flag of an address word.
    MissingFlag,
    /// Each character takes eight bits.
    EightBits,
    /// The spaces that fill a numeric page go in high bit first.
    UnreversedFill,
    /// A sync word comes after every 15 words.
    ShortBatch,
    /// Every address stands in frame 0.
    FirstFrame,
    /// The address field holds the capcode's low bits, not its high ones.
    UndividedCapcode,
    /// The check bits and the parity bit are left at 0.
    NoCheckBits,
    /// The parity bit is left at 0.
    NoParity,
    /// Address and message words have odd parity.
    OddParity,
}

impl Mistake {
    /// Those that show in the words.
    pub(crate) const OF_WORDS: [Self; 13] = [
        Self::HighBitFirst,
        Self::WrongParity,
        Self::ZeroPadding,
        Self::MissingSync,
        Self::MissingFlag,
        Self::EightBits,
        Self::UnreversedFill,
        Self::ShortBatch,
        Self::FirstFrame,
        Self::UndividedCapcode,
        Self::OddParity,
        Self::NoParity,
        Self::NoCheckBits,
    ];

    pub(crate) fn finding(self) -> Finding {
        let (title, text, lesson) = match self {
            Self::HighBitFirst => return Note::HighBitFirst.into(),
            Self::WrongParity | Self::OddParity | Self::NoParity => return Note::WrongParity.into(),
            Self::MissingSync => return Note::MissingSync.into(),
            Self::ShortPreamble => return Note::ShortPreamble { bits: 64 }.into(),
            Self::ZeroPadding => (
                "Filled with zeros",
                "The last word is filled with zeros, which a pager shows as digits. Fill it with the space, code C.",
                "text",
            ),
            Self::MissingFlag => (
                "Missing message flag",
                "The message words start with the flag 0, so each one calls another pager. A message word's flag is 1.",
                "codeword",
            ),
            Self::EightBits => (
                "Eight bits a character",
                "Each character takes eight bits here, and must take seven. Leave out its highest bit.",
                "text",
            ),
            Self::UnreversedFill => (
                "Fill not reversed",
                "The spaces that fill the last word went in as 1100, which a pager shows as the digit 3. Like any \
                 digit, a space goes in low bit first: 0011.",
                "text",
            ),
            Self::ShortBatch => (
                "Sync word too early",
                "A sync word comes after every 15 words. A batch has 16 words, and the sync word is not one of them.",
                "capcode",
            ),
            Self::FirstFrame => (
                "Wrong frame",
                "The address stands in frame 0, and so calls a neighbour. Its frame is the remainder of the capcode \
                 divided by 8, and two idle words go before it for each earlier frame.",
                "capcode",
            ),
            Self::UndividedCapcode => (
                "Capcode not divided",
                "The address field holds the capcode's low bits. It must hold the capcode divided by 8.",
                "capcode",
            ),
            Self::NoCheckBits => (
                "No check bits",
                "The last 11 bits of each word are left at 0. They must hold its BCH check bits and its parity.",
                "bch",
            ),
        };
        Finding { title, text: text.to_string(), lesson }
    }
}
