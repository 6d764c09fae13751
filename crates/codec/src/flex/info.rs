//! The words that are for every pager: the frame information word and the block information words.

use alloc::{format, string::String};
use core::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::field::{Field, checksum_fits, with_checksum};

/// The frames in a cycle.
pub(super) const FRAMES: usize = 128;
/// The cycles in an hour.
pub(super) const CYCLES: usize = 15;

/// The fields of the frame information word.
pub(super) mod frame {
    use super::Field;

    pub const CYCLE: Field = Field::bits(4, 7);
    pub const FRAME: Field = Field::bits(8, 14);
    pub const ROAMING: Field = Field::bit(15);
    pub const REPEATED: Field = Field::bit(16);
    pub const TRAFFIC: Field = Field::bits(17, 20);
}

/// The fields of the first block information word.
pub(super) mod block {
    use super::Field;

    pub const PRIORITY: Field = Field::bits(4, 7);
    pub const EXTRA: Field = Field::bits(8, 9);
    pub const VECTORS: Field = Field::bits(10, 15);
    pub const CARRY_ON: Field = Field::bits(16, 17);
    pub const COLLAPSE: Field = Field::bits(18, 20);
}

/// The types and fields of the further block information words.
pub(super) mod extra {
    use super::Field;

    pub const TYPE: Field = Field::bits(4, 6);

    pub const LOCAL_ID: u32 = 0;
    pub const COVERAGE_ZONE: Field = Field::bits(7, 11);
    pub const ID: Field = Field::bits(12, 20);

    pub const DATE: u32 = 1;
    pub const YEAR: Field = Field::bits(7, 11);
    pub const DAY: Field = Field::bits(12, 16);
    pub const MONTH: Field = Field::bits(17, 20);

    pub const TIME: u32 = 2;
    pub const HOUR: Field = Field::bits(7, 11);
    pub const MINUTE: Field = Field::bits(12, 17);
    pub const EIGHTHS: Field = Field::bits(18, 20);

    pub const SYSTEM: u32 = 5;
    pub const KIND: Field = Field::bits(7, 10);
    pub const SYSTEM_DATA: Field = Field::bits(11, 20);
    pub const ZONE_KINDS: [u32; 2] = [4, 5];
    pub const ZONE: Field = Field::bits(11, 15);
    pub const STANDARD_TIME: Field = Field::bit(16);
    pub const FINE_SECONDS: Field = Field::bits(18, 20);

    pub const COUNTRY: u32 = 7;
    pub const TRAFFIC_FLAGS: Field = Field::bits(7, 10);
    pub const COUNTRY_CODE: Field = Field::bits(11, 20);
}

/// A frame's place in the hour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FrameNumber {
    pub cycle: u8,
    pub frame: u8,
}

impl FrameNumber {
    pub fn read(data: u32) -> Option<Self> {
        let number = Self { cycle: frame::CYCLE.byte(data), frame: frame::FRAME.byte(data) };
        (checksum_fits(data) && usize::from(number.cycle) < CYCLES).then_some(number)
    }

    pub fn write(self) -> u32 {
        with_checksum(frame::CYCLE.put(self.cycle) | frame::FRAME.put(self.frame))
    }

    pub fn after(self, frames: usize) -> Self {
        let index = usize::from(self.cycle) * FRAMES + usize::from(self.frame) + frames;
        Self { cycle: (index / FRAMES % CYCLES) as u8, frame: (index % FRAMES) as u8 }
    }
}

/// Where the fields of a phase start, as its first word gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Outline {
    /// How many of the address words have priority.
    pub priority: usize,
    /// The first address word.
    pub addresses: usize,
    /// The first vector word.
    pub vectors: usize,
}

impl Outline {
    /// Does not look at the checksum.
    pub fn read(data: u32) -> Option<Self> {
        let [priority, extra, vectors] =
            [block::PRIORITY, block::EXTRA, block::VECTORS].map(|field| field.get(data) as usize);
        (vectors > extra).then_some(Self { priority, addresses: extra + 1, vectors })
    }

    pub fn write(self, carry_on: u8, collapse: u8) -> u32 {
        with_checksum(
            block::PRIORITY.put(self.priority as u32)
                | block::EXTRA.put(self.addresses as u32 - 1)
                | block::VECTORS.put(self.vectors as u32)
                | block::CARRY_ON.put(carry_on)
                | block::COLLAPSE.put(collapse),
        )
    }
}

/// Who a system message is for, if this further block information word announces one.
pub(super) fn system_message_audience(data: u32) -> Option<u8> {
    let kind = extra::KIND.byte(data);
    (checksum_fits(data) && extra::TYPE.get(data) == extra::SYSTEM && kind < 4).then_some(kind)
}

/// What a further block information word tells every pager.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Announcement {
    /// The local date.
    Date {
        /// From 1994. It is sent modulo 32, so 2026 looks like 1994.
        year: u16,
        /// 1 to 12.
        month: u8,
        /// 1 to 31.
        day: u8,
    },
    /// The local time.
    Time {
        /// 0 to 23.
        hour: u8,
        /// 0 to 59.
        minute: u8,
        /// 0 to 59. It is sent in steps of 7.5 s.
        second: u8,
    },
    /// The time zone.
    Zone {
        /// Ahead of UTC.
        offset_minutes: i16,
        /// Whether summer time is in force.
        summer: bool,
    },
    /// The first half of the system's identity, by which roaming pagers know it.
    LocalId {
        /// 0 to 511.
        id: u16,
        /// 0 to 31.
        coverage_zone: u8,
    },
    /// The second half of the system's identity.
    Country {
        /// The mobile country code of ITU-T E.212.
        code: u16,
        /// Four flags that tell groups of roaming pagers to stay or leave, 0 to 15.
        traffic_flags: u8,
    },
}

/// The year that is sent as 0.
pub(super) const FIRST_YEAR: u16 = 1994;

/// The minutes ahead of UTC that a zone code stands for.
pub(super) fn zone_minutes(code: u8) -> Option<i16> {
    match code {
        0..=12 => Some(60 * i16::from(code)),
        13..=15 => Some([210, 270, 330][usize::from(code - 13)]),
        17..=20 => Some([345, 390, 570, -210][usize::from(code - 17)]),
        21..=31 => Some(60 * (i16::from(code) - 32)),
        _ => None,
    }
}

impl Announcement {
    /// The word's information, or the reason why there is none.
    pub(super) fn write(self) -> Result<u32, String> {
        use extra::*;

        let put = |field: Field, name: &str, value: u16, limits: RangeInclusive<u16>| match limits.contains(&value) {
            true => Ok(field.put(value)),
            false => Err(format!("The {name} must be {} to {}, not {value}.", limits.start(), limits.end())),
        };
        let data = match self {
            Self::Date { year, month, day } => {
                put(YEAR, "year", year, FIRST_YEAR..=9999)?;
                TYPE.put(DATE)
                    | YEAR.put(year - FIRST_YEAR)
                    | put(MONTH, "month", month.into(), 1..=12)?
                    | put(DAY, "day", day.into(), 1..=31)?
            }
            Self::Time { hour, minute, second } => {
                put(EIGHTHS, "second", second.into(), 0..=59)?;
                TYPE.put(TIME)
                    | put(HOUR, "hour", hour.into(), 0..=23)?
                    | put(MINUTE, "minute", minute.into(), 0..=59)?
                    | EIGHTHS.put(second * 2 / 15)
            }
            Self::Zone { offset_minutes, summer } => {
                let code = (0..32).find(|&code| zone_minutes(code) == Some(offset_minutes)).ok_or_else(|| {
                    format!(
                        "FLEX has no time zone {offset_minutes} minutes from UTC: it has the whole hours from -11 to \
                         +12, and -3:30, +3:30, +4:30, +5:30, +5:45, +6:30 and +9:30."
                    )
                })?;
                TYPE.put(SYSTEM) | KIND.put(ZONE_KINDS[0]) | ZONE.put(code) | STANDARD_TIME.put(!summer)
            }
            Self::LocalId { id, coverage_zone } => {
                TYPE.put(LOCAL_ID)
                    | put(ID, "local id", id, 0..=511)?
                    | put(COVERAGE_ZONE, "coverage zone", coverage_zone.into(), 0..=31)?
            }
            Self::Country { code, traffic_flags } => {
                TYPE.put(COUNTRY)
                    | put(COUNTRY_CODE, "country code", code, 0..=1023)?
                    | put(TRAFFIC_FLAGS, "traffic flags", traffic_flags.into(), 0..=15)?
            }
        };
        Ok(with_checksum(data))
    }

    /// Gives the earliest year and the earliest whole second that would be sent like this.
    pub(super) fn read(data: u32) -> Option<Self> {
        use extra::*;

        Some(match TYPE.get(data) {
            DATE => {
                Self::Date { year: FIRST_YEAR + YEAR.get(data) as u16, month: MONTH.byte(data), day: DAY.byte(data) }
            }
            TIME => Self::Time {
                hour: HOUR.byte(data),
                minute: MINUTE.byte(data),
                second: (EIGHTHS.byte(data) * 15).div_ceil(2),
            },
            SYSTEM if ZONE_KINDS.contains(&KIND.get(data)) => {
                Self::Zone { offset_minutes: zone_minutes(ZONE.byte(data))?, summer: !STANDARD_TIME.is_set(data) }
            }
            LOCAL_ID => Self::LocalId { id: ID.get(data) as u16, coverage_zone: COVERAGE_ZONE.byte(data) },
            COUNTRY => Self::Country { code: COUNTRY_CODE.get(data) as u16, traffic_flags: TRAFFIC_FLAGS.byte(data) },
            _ => return None,
        })
    }
}
