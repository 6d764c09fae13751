//! The doctor's findings: what a sender got wrong, and other remarks on a page.

use serde::{Deserialize, Serialize};

/// A remark on a received page.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "finding", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Note {
    /// The levels arrived the other way up.
    InvertedPolarity,
    /// POCSAG's preamble was shorter than 576 bits, or the recording starts inside it.
    ShortPreamble {
        /// How many bits of it were heard.
        bits: u32,
    },
    /// The sender's bit rate is off.
    ClockOff {
        /// Positive when it runs fast.
        percent: f32,
    },
    /// A POCSAG batch did not start with the sync word.
    MissingSync,
    /// The parity bit of the message words is wrong.
    WrongParity,
    /// Characters were sent high bit first.
    HighBitFirst,
    /// A numeric page is filled with zeros, not spaces.
    ZeroPadding,
    /// A FLEX checksum or signature is wrong in words that arrived clean.
    WrongChecksum,
    /// The words are sound but hold no readable text, so the content is shown as hex.
    IntactButUnreadable,
    /// A fragment of a FLEX message never arrived.
    LostFragment,
}
