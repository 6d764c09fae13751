//! One 32-bit codeword, as it arrived and as it was corrected.

use serde::{Deserialize, Serialize};

use crate::bch;

/// A codeword of either protocol, in air order: the first bit on air is the highest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Word {
    /// The bits as sent, or as the demodulator sliced them.
    pub received: u32,
    /// The likeliest valid word; none where the word is lost.
    pub corrected: Option<u32>,
    /// The probability that `corrected` is the word that was sent; 0 for a lost word.
    pub confidence: f32,
    /// How sure the demodulator was of each bit, in air order: 0 is a guess, 255 beyond doubt.
    /// It is left out when serialised where every bit is beyond doubt.
    #[serde(default = "all_certain", skip_serializing_if = "is_all_certain")]
    #[cfg_attr(feature = "typescript", tsify(type = "number[]"))]
    pub certainty: [u8; 32],
}

fn all_certain() -> [u8; 32] {
    [u8::MAX; 32]
}

fn is_all_certain(certainty: &[u8; 32]) -> bool {
    *certainty == all_certain()
}

impl Word {
    /// The confidence at which a word is taken to be right. A page needs more: see [`Page::MOST_DOUBT`](crate::Page::MOST_DOUBT).
    pub const SURE: f32 = 0.97;

    /// A word of which nothing arrived.
    pub const LOST: Self = Self { received: 0, corrected: None, confidence: 0.0, certainty: [0; 32] };

    /// A word of sure bits, with up to two errors corrected.
    pub fn from_bits(received: u32) -> Self {
        let corrected = bch::correct(received);
        Self { received, corrected, confidence: if corrected.is_some() { 1.0 } else { 0.0 }, certainty: all_certain() }
    }

    /// Whether every bit is beyond doubt, as in a word that was composed, pasted, or received from a strong signal.
    pub fn is_certain(&self) -> bool {
        is_all_certain(&self.certainty)
    }

    /// How many bits the correction changed.
    pub fn corrected_bits(&self) -> u32 {
        self.corrected.map_or(0, |word| (word ^ self.received).count_ones())
    }
}
