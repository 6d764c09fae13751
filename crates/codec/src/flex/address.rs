//! Capcodes and address words. The value of a word says whether it is a whole address or half of a long one.

use alloc::{format, string::String, vec, vec::Vec};
use core::ops::RangeInclusive;

use super::{air, field::ONES};
use crate::Mode;

/// A one-word address is its capcode plus this. It is also the size of each range of long halves.
pub(super) const STEP: u32 = 0x8000;
/// How many temporary addresses there are.
pub(super) const SLOTS: u8 = 16;
const TEMPORARY: u32 = 0x1F_7800;
const OPERATOR: u32 = 0x1F_7810;

const SHORT: RangeInclusive<u64> = 1..=1_933_312;
const SPECIAL: RangeInclusive<u64> = 1_998_849..=2_031_614;
const SET_1_2: RangeInclusive<u64> = 2_101_249..=1_075_843_072;
const SETS_1_3_AND_1_4: RangeInclusive<u64> = 1_075_843_073..=3_223_326_720;
const SET_2_3: RangeInclusive<u64> = 3_223_326_721..=4_297_068_542;

/// What an address word's value is set aside for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    Idle,
    Short,
    /// Half of a long address, from range 1 to 4.
    Long(u8),
    InformationService,
    Network,
    Temporary(u8),
    Operator,
    Reserved,
}

impl Range {
    pub fn of(word: u32) -> Self {
        match word {
            0 | ONES.. => Self::Idle,
            0x00_0001..=0x00_8000 => Self::Long(1),
            0x00_8001..=0x1E_0000 => Self::Short,
            0x1E_0001..=0x1E_8000 => Self::Long(3),
            0x1E_8001..=0x1F_0000 => Self::Long(4),
            0x1F_2800..=0x1F_67FF => Self::InformationService,
            0x1F_6800..=0x1F_77FF => Self::Network,
            TEMPORARY..OPERATOR => Self::Temporary((word - TEMPORARY) as u8),
            OPERATOR..=0x1F_781F => Self::Operator,
            0x1F_7FFF..ONES => Self::Long(2),
            _ => Self::Reserved,
        }
    }

    /// The range of a capcode's first word.
    pub fn of_capcode(capcode: u64) -> Self {
        Address::of(capcode).map_or(Self::Idle, |address| Self::of(address.first))
    }
}

/// One or two address words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address {
    pub first: u32,
    pub second: Option<u32>,
}

impl Address {
    pub fn of(capcode: u64) -> Option<Self> {
        if SHORT.contains(&capcode) || SPECIAL.contains(&capcode) {
            return Some(Self { first: capcode as u32 + STEP, second: None });
        }
        let split =
            |base: u64| (((capcode - base) % u64::from(STEP)) as u32, ((capcode - base) / u64::from(STEP)) as u32);
        let (first, second) = if SET_1_2.contains(&capcode) {
            let (low, high) = split(2_068_481);
            (low + 1, ONES - high)
        } else if SETS_1_3_AND_1_4.contains(&capcode) {
            let (low, high) = split(2_068_481);
            (low + 1, 1_933_312 + high)
        } else if SET_2_3.contains(&capcode) {
            let (low, high) = split(2_068_479);
            (low + 2_064_383, 1_867_776 + high)
        } else {
            return None;
        };
        Some(Self { first, second: Some(second) })
    }

    /// None for words that are no address, or halves that do not go together.
    pub fn capcode(self) -> Option<u64> {
        let first = u64::from(self.first);
        let Some(second) = self.second else {
            return (!matches!(Range::of(self.first), Range::Idle | Range::Long(_))).then(|| first - u64::from(STEP));
        };
        let (high, base) = match (Range::of(self.first), Range::of(second)) {
            (Range::Long(1), Range::Long(2)) => (ONES - second, 2_068_480),
            (Range::Long(1), Range::Long(3 | 4)) => (second - 1_933_312, 2_068_480),
            (Range::Long(2), Range::Long(3)) => (second - 1_867_776, 4096),
            _ => return None,
        };
        Some(u64::from(STEP) * u64::from(high) + first + base)
    }

    pub fn temporary(slot: u8) -> Self {
        Self { first: TEMPORARY + u32::from(slot), second: None }
    }

    /// The operator's address for one of the four audiences of a system message.
    pub fn operator(audience: u8) -> Self {
        Self { first: OPERATOR + u32::from(audience), second: None }
    }

    /// The number of its words, and of its vector's.
    pub fn width(self) -> usize {
        1 + usize::from(self.second.is_some())
    }

    pub fn words(self) -> Vec<u32> {
        let mut words = vec![self.first];
        words.extend(self.second);
        words
    }
}

/// Why `capcode` has no address.
pub(super) fn refusal(capcode: u64) -> String {
    format!(
        "FLEX has no capcode {capcode}: use {} to {} (short) or {} to {} (long).",
        SHORT.start(),
        SHORT.end(),
        SET_1_2.start(),
        SET_2_3.end()
    )
}

/// The frame (0 to 127) in which a pager always wakes, and the phase of `mode` that it listens to.
///
/// ```
/// use pagerlab_codec::{Mode, flex};
///
/// assert_eq!(flex::home(1_234_567, Mode::Flex6400x4), (104, 'B'));
/// assert_eq!(flex::home(1_234_567, Mode::Flex3200x2), (104, 'A'));
/// ```
pub fn home(capcode: u64, mode: Mode) -> (u8, char) {
    ((capcode / 16 % 128) as u8, air::phases(mode)[air::phase_index(mode, (capcode / 4 % 4) as usize)])
}
