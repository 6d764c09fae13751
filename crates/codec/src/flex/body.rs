//! Message words. In every format they are one stream of bits, 21 to a word: a header, then characters, low bit first.

use alloc::vec::Vec;

use super::{
    field::{Field, WIDTH},
    vector::{self, Format, Pointer},
};

/// The number of a first fragment. The later ones count 0, 1, 2, 0...
pub(super) const FIRST_FRAGMENT: u8 = 3;

/// The fields in the first word of each fragment.
pub(super) struct Header {
    pub check: Field,
    pub more: Field,
    pub fragment: Field,
    pub number: Field,
}

/// The other header fields of alphanumeric messages.
pub(super) mod alpha {
    use super::Field;

    pub const NUMBERED: Field = Field::bit(19);
    pub const MAIL_DROP: Field = Field::bit(20);
    /// In the second word of the first fragment.
    pub const SIGNATURE: Field = Field::bits(0, 6);
}

/// The fields in the second word of a binary message's first fragment.
pub(super) mod binary {
    use super::Field;

    pub const NUMBERED: Field = Field::bit(0);
    pub const MAIL_DROP: Field = Field::bit(1);
    pub const RIGHT_TO_LEFT: Field = Field::bit(2);
    pub const HEADING: Field = Field::bit(3);
    /// 0 stands for 16.
    pub const CHARACTER_BITS: Field = Field::bits(4, 7);
    pub const SIGNATURE: Field = Field::bits(13, 20);
}

/// The header fields of numeric messages. Only numbered ones have more than the checksum.
pub(super) mod numeric {
    use super::Field;

    /// The high two bits of the checksum, whose low four are in the vector.
    pub const CHECK: Field = Field::bits(0, 1);
    pub const NUMBER: Field = Field::bits(2, 7);
    pub const NUMBERED: Field = Field::bit(8);
    pub const SPECIAL_FORMAT: Field = Field::bit(9);
}

impl Format {
    /// None for the numeric formats, which are never split.
    pub(super) fn header(self) -> Option<Header> {
        let after = |check: Field| Header {
            check,
            more: Field::bit(check.length),
            fragment: Field::bits(check.length + 1, check.length + 2),
            number: Field::bits(check.length + 3, check.length + 8),
        };
        match self {
            Self::Alpha | Self::Secure => Some(after(Field::bits(0, 9))),
            Self::Binary => Some(after(Field::bits(0, 11))),
            _ => None,
        }
    }

    /// The signature's place in the second word of a first fragment.
    pub(super) fn signature_field(self) -> Option<Field> {
        match self {
            Self::Alpha => Some(alpha::SIGNATURE),
            Self::Binary => Some(binary::SIGNATURE),
            _ => None,
        }
    }

    /// The bits before the first character.
    pub(super) fn header_bits(self, first_fragment: bool) -> usize {
        match self {
            Self::Numeric | Self::SpecialNumeric => 2,
            Self::NumberedNumeric => 10,
            Self::Alpha if first_fragment => WIDTH + 7,
            Self::Binary if first_fragment => 2 * WIDTH,
            _ => WIDTH,
        }
    }

    /// For binary messages, a byte.
    pub(super) fn character_bits(self) -> usize {
        match self {
            Self::Alpha | Self::Secure => 7,
            Self::Binary => 8,
            _ => 4,
        }
    }

    /// The chance that wrong words pass the checksum. It is a plain sum, so that is higher than its length suggests.
    pub(super) fn checksum_misses(self) -> f32 {
        if self.is_numeric() { 1.0 / 24.0 } else { 1.0 / 64.0 }
    }

    /// The checksum that is due for a fragment's words, whatever their own checksum field holds.
    pub(super) fn checksum(self, words: impl IntoIterator<Item = u32>) -> u32 {
        let header = self.header();
        let field = header.as_ref().map_or(numeric::CHECK, |header| header.check);
        let bytes = |(index, word)| {
            let word: u32 = if index == 0 { field.cleared(word) } else { word };
            (word & 0xFF) + (word >> 8 & 0xFF) + (word >> 16)
        };
        let sum: u32 = words.into_iter().enumerate().map(bytes).sum();
        match header {
            Some(_) => !sum & field.max(),
            None => !(sum % 64 + sum % 256 / 64) % 64,
        }
    }
}

impl Pointer {
    /// Whether the checksum that was sent for the message words that it points at is the one that is due.
    pub(super) fn checksum_fits(self, words: impl Iterator<Item = u32> + Clone) -> bool {
        let first = words.clone().next().unwrap_or(0);
        let sent = match self.format.header() {
            Some(header) => header.check.get(first),
            None => numeric::CHECK.get(first) << vector::NUMERIC_CHECK.length | u32::from(self.check),
        };
        self.format.checksum(words) == sent
    }
}

/// The signature that is due for a whole message's characters, as many bits long as `field`.
pub(super) fn signature(field: Field, codes: impl IntoIterator<Item = u8>) -> u32 {
    !codes.into_iter().map(u32::from).sum::<u32>() & field.max()
}

pub(super) fn next_fragment(fragment: u8) -> u8 {
    if fragment >= 2 { 0 } else { fragment + 1 }
}

/// Up to eight bits of the stream; none if any is in a lost or missing word.
pub(super) fn read(words: &[Option<u32>], start: usize, length: usize) -> Option<u8> {
    let (index, shift) = (start / WIDTH, start % WIDTH);
    let mut bits = (*words.get(index)?)? >> shift;
    if shift + length > WIDTH {
        bits |= (*words.get(index + 1)?)? << (WIDTH - shift);
    }
    Some((bits & ((1 << length) - 1)) as u8)
}

/// Appends to a stream of words.
#[derive(Default)]
pub(super) struct Writer {
    pub words: Vec<u32>,
    bits: usize,
}

impl Writer {
    pub fn push(&mut self, value: impl Into<u32>, length: usize) {
        let value = value.into();
        for bit in 0..length {
            if self.spare_bits() == 0 {
                self.words.push(0);
            }
            self.words[self.bits / WIDTH] |= (value >> bit & 1) << (self.bits % WIDTH);
            self.bits += 1;
        }
    }

    /// Repeats `value` as often as it fits into the last word.
    pub fn fill(&mut self, value: u8, length: usize) {
        while self.spare_bits() >= length {
            self.push(value, length);
        }
    }

    fn spare_bits(&self) -> usize {
        self.words.len() * WIDTH - self.bits
    }
}
