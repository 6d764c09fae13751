//! The four kinds of word.
//!
//! ```text
//!  address  | 0 | capcode div 8 (18 bits) | function (2) | BCH (10) | parity |
//!  message  | 1 | message bits (20)                      | BCH (10) | parity |
//! ```

use super::{IDLE, SYNC};
use crate::bch;

/// The frames of a batch.
pub(super) const FRAMES: u32 = 8;
/// The bits of content in a message word.
pub(super) const MESSAGE_BITS: usize = 20;

/// What a valid word means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codeword {
    Sync,
    Idle,
    Address(Address),
    /// Twenty bits of content, the first on air highest.
    Message(u32),
}

/// What an address word says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address {
    /// The capcode without its low three bits.
    pub high_bits: u32,
    pub function: u8,
}

impl Address {
    /// The pager that this word calls when it stands in `frame`.
    pub fn capcode(self, frame: u8) -> u64 {
        u64::from(self.high_bits * FRAMES + u32::from(frame))
    }
}

impl Codeword {
    pub fn read(word: u32) -> Self {
        let data = word >> 11 & 0xF_FFFF;
        match word {
            SYNC => Self::Sync,
            IDLE => Self::Idle,
            _ if word >> 31 == 1 => Self::Message(data),
            _ => Self::Address(Address { high_bits: data >> 2, function: (data & 3) as u8 }),
        }
    }

    pub fn bits(self) -> u32 {
        match self {
            Self::Sync => SYNC,
            Self::Idle => IDLE,
            Self::Address(Address { high_bits, function }) => bch::encode(high_bits << 2 | u32::from(function)),
            Self::Message(data) => bch::encode(1 << MESSAGE_BITS | data),
        }
    }
}
