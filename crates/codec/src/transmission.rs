//! The words of one keying of a transmitter, whether composed or received.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::{Mode, Word, flex};

/// What the encoder makes and what the receiver hears.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "protocol", rename_all = "lowercase")]
pub enum Transmission {
    /// A preamble and batches.
    Pocsag {
        /// The speed.
        mode: Mode,
        /// The length of the preamble.
        preamble_bits: u32,
        /// The first word's place in its batch: 0 is the sync word, 1 to 16 follow it.
        first_slot: u8,
        /// Every word in air order, sync and idle words too.
        words: Vec<Word>,
    },
    /// Frames that follow each other without a gap.
    Flex {
        /// The speed and number of levels.
        mode: Mode,
        /// Whether the resync burst goes first.
        resync: bool,
        /// The frames in air order.
        frames: Vec<flex::Frame>,
    },
}

/// Symbols sent at one speed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SymbolRun {
    /// Symbols a second.
    pub baud: u32,
    /// Each symbol's frequency in thirds of the mode's deviation: -3, -1, 1 or 3, positive above the carrier.
    pub levels: Vec<i8>,
}

impl Transmission {
    /// Protocol and speed.
    pub fn mode(&self) -> Mode {
        match self {
            Self::Pocsag { mode, .. } | Self::Flex { mode, .. } => *mode,
        }
    }
}
