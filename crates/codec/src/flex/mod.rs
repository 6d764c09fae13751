//! FLEX: frames of 1.875 s, each with up to four phases of 88 interleaved words.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::Word;

/// The words of one frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Frame {
    /// The frame information word.
    pub info: Word,
    /// The de-interleaved words of each of the mode's phases, in the order of their bits on air: 88, or fewer if cut short.
    pub phases: Vec<Vec<Word>>,
}

/// Where in the FLEX schedule a page was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Origin {
    /// The cycle, 0 to 14.
    pub cycle: u8,
    /// The frame, 0 to 127.
    pub frame: u8,
    /// The phase, `A` to `D`.
    pub phase: char,
    /// The vector type, 0 to 7; none for a tone-only address.
    pub vector: Option<u8>,
}

/// Choices for one FLEX message.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct MessageOptions {}

/// Choices for a FLEX transmission.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct FrameOptions {}
