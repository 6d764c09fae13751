//! The 21 information bits of a word. FLEX sends the low bit first, so bit 0 here is the highest bit of a [`Word`].

use crate::{Word, bch};

/// The information bits in a word.
pub(super) const WIDTH: usize = 21;
/// Every information bit set. This and 0 are the idle words.
pub(super) const ONES: u32 = (1 << WIDTH) - 1;
/// The checksum of information words and vectors.
pub(super) const CHECKSUM: Field = Field::bits(0, 3);

/// A number in neighbouring information bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub start: u8,
    pub length: u8,
}

impl Field {
    pub const fn bits(first: u8, last: u8) -> Self {
        Self { start: first, length: last - first + 1 }
    }

    pub const fn bit(bit: u8) -> Self {
        Self::bits(bit, bit)
    }

    pub const fn max(self) -> u32 {
        (1 << self.length) - 1
    }

    pub const fn get(self, data: u32) -> u32 {
        data >> self.start & self.max()
    }

    /// For fields of up to eight bits.
    pub const fn byte(self, data: u32) -> u8 {
        self.get(data) as u8
    }

    pub const fn is_set(self, data: u32) -> bool {
        self.get(data) != 0
    }

    /// The low bits of `value`, moved into place.
    pub fn put(self, value: impl Into<u32>) -> u32 {
        (value.into() & self.max()) << self.start
    }

    pub const fn cleared(self, data: u32) -> u32 {
        data & !(self.max() << self.start)
    }
}

/// The information in 32 bits in air order.
pub(crate) const fn unpack(bits: u32) -> u32 {
    bits.reverse_bits() & ONES
}

/// The valid 32 bits, in air order, that carry `data`.
pub(crate) const fn pack(data: u32) -> u32 {
    bch::encode(data.reverse_bits() >> (32 - WIDTH))
}

/// A word's information, unless it is lost.
pub(super) fn data(word: &Word) -> Option<u32> {
    word.corrected.map(unpack)
}

pub(super) const fn is_idle(data: u32) -> bool {
    data == 0 || data == ONES
}

/// `data` with the checksum that makes its groups of four bits add up to 15, modulo 16.
pub(super) fn with_checksum(data: u32) -> u32 {
    let rest = CHECKSUM.cleared(data);
    let sum: u32 = (1..6).map(|group| rest >> (4 * group) & 15).sum();
    rest | CHECKSUM.put(!sum)
}

pub(crate) fn checksum_fits(data: u32) -> bool {
    with_checksum(data) == data
}
