//! Vectors: what kind of page an address gets, and where its words are.

use core::ops::Range;

use super::field::{Field, with_checksum};

pub(super) const TYPE: Field = Field::bits(4, 6);
pub(super) const START: Field = Field::bits(7, 13);
pub(super) const LENGTH: Field = Field::bits(14, 20);
/// One less than the number of words.
pub(super) const NUMERIC_LENGTH: Field = Field::bits(14, 16);
pub(super) const NUMERIC_CHECK: Field = Field::bits(17, 20);

/// The fields of a short message.
pub(super) mod short {
    use super::Field;

    pub const TYPE: u32 = 2;
    pub const FORM: Field = Field::bits(7, 8);
    pub const DIGITS: Field = Field::bits(9, 20);
    pub const SOURCE: Field = Field::bits(9, 11);
    pub const NUMBER: Field = Field::bits(12, 17);
    pub const NUMBERED: Field = Field::bit(18);
    /// The five more digits in the second vector word of a long address.
    pub const MORE_DIGITS: Field = Field::bits(0, 19);
}

/// The fields of a short instruction.
pub(super) mod instruction {
    use super::Field;

    pub const TYPE: u32 = 1;
    pub const FORM: Field = Field::bits(7, 9);
    pub const DATA: Field = Field::bits(10, 20);
    pub const FRAME: Field = Field::bits(10, 16);
    pub const SLOT: Field = Field::bits(17, 20);
}

/// The vector types that point at message words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Secure = 0,
    Numeric = 3,
    SpecialNumeric = 4,
    Alpha = 5,
    Binary = 6,
    NumberedNumeric = 7,
}

impl Format {
    const ALL: [Self; 6] =
        [Self::Secure, Self::Numeric, Self::SpecialNumeric, Self::Alpha, Self::Binary, Self::NumberedNumeric];

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Numeric | Self::SpecialNumeric | Self::NumberedNumeric)
    }
}

/// The place of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pointer {
    pub format: Format,
    pub start: usize,
    /// The number of words. With a long address, the first of them is the second vector word.
    pub length: usize,
    /// The low four bits of a numeric message's checksum.
    pub check: u8,
}

impl Pointer {
    /// The words in the message field, for an address of `width` words.
    pub fn field_words(self, width: usize) -> Range<usize> {
        self.start..self.start + (self.length + 1).saturating_sub(width)
    }
}

/// The first word of a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vector {
    Message(Pointer),
    /// Three digits, the first lowest.
    Digits(u32),
    Tone {
        source: u8,
        number: Option<u8>,
    },
    /// In the next frame numbered `frame`, the pager is to answer to the temporary address `slot` too.
    Assign {
        frame: u8,
        slot: u8,
    },
    /// An instruction or a spare form that makes no page, as its whole information.
    Other(u32),
}

impl Vector {
    /// Does not look at the checksum.
    pub fn read(data: u32) -> Self {
        let kind = TYPE.get(data);
        if let Some(format) = Format::ALL.into_iter().find(|&format| format as u32 == kind) {
            let (length, check) = match format.is_numeric() {
                true => (NUMERIC_LENGTH.get(data) + 1, NUMERIC_CHECK.byte(data)),
                false => (LENGTH.get(data), 0),
            };
            return Self::Message(Pointer { format, start: START.get(data) as usize, length: length as usize, check });
        }
        let source = short::SOURCE.byte(data);
        match (kind, short::FORM.get(data)) {
            (short::TYPE, 0) => Self::Digits(short::DIGITS.get(data)),
            (short::TYPE, 1) => Self::Tone { source, number: None },
            (short::TYPE, 2) => Self::Tone { source, number: Some(short::NUMBER.byte(data)) },
            (instruction::TYPE, _) if !instruction::FORM.is_set(data) => {
                Self::Assign { frame: instruction::FRAME.byte(data), slot: instruction::SLOT.byte(data) }
            }
            _ => Self::Other(data),
        }
    }

    pub fn write(self) -> u32 {
        let fields = match self {
            Self::Message(Pointer { format, start, length, check }) if format.is_numeric() => {
                START.put(start as u32) | NUMERIC_LENGTH.put(length as u32 - 1) | NUMERIC_CHECK.put(check)
            }
            Self::Message(Pointer { start, length, .. }) => START.put(start as u32) | LENGTH.put(length as u32),
            Self::Digits(digits) => short::DIGITS.put(digits),
            Self::Tone { source, number: None } => short::FORM.put(1u8) | short::SOURCE.put(source),
            Self::Tone { source, number: Some(number) } => {
                short::FORM.put(2u8) | short::SOURCE.put(source) | short::NUMBER.put(number) | short::NUMBERED.put(true)
            }
            Self::Assign { frame, slot } => instruction::FRAME.put(frame) | instruction::SLOT.put(slot),
            Self::Other(data) => data,
        };
        with_checksum(TYPE.put(self.kind()) | fields)
    }

    /// The vector type, 0 to 7.
    pub fn kind(self) -> u8 {
        match self {
            Self::Message(pointer) => pointer.format as u8,
            Self::Digits(_) | Self::Tone { .. } => short::TYPE as u8,
            Self::Assign { .. } => instruction::TYPE as u8,
            Self::Other(data) => TYPE.byte(data),
        }
    }
}
