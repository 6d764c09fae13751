//! The seven protocol and speed combinations.

use alloc::string::String;
use core::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// A paging protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    /// POCSAG, ITU-R M.584.
    Pocsag,
    /// Motorola's FLEX.
    Flex,
}

/// A protocol at one speed. FLEX modes are named by bit rate and number of levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Mode {
    #[serde(rename = "pocsag512")]
    Pocsag512,
    #[serde(rename = "pocsag1200")]
    Pocsag1200,
    #[serde(rename = "pocsag2400")]
    Pocsag2400,
    #[serde(rename = "flex1600/2")]
    Flex1600x2,
    #[serde(rename = "flex3200/2")]
    Flex3200x2,
    #[serde(rename = "flex3200/4")]
    Flex3200x4,
    #[serde(rename = "flex6400/4")]
    Flex6400x4,
}

impl Mode {
    /// Every mode, POCSAG first, slowest first.
    pub const ALL: [Self; 7] = [
        Self::Pocsag512,
        Self::Pocsag1200,
        Self::Pocsag2400,
        Self::Flex1600x2,
        Self::Flex3200x2,
        Self::Flex3200x4,
        Self::Flex6400x4,
    ];

    /// The name used on the command line and in links, such as `flex3200/4`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pocsag512 => "pocsag512",
            Self::Pocsag1200 => "pocsag1200",
            Self::Pocsag2400 => "pocsag2400",
            Self::Flex1600x2 => "flex1600/2",
            Self::Flex3200x2 => "flex3200/2",
            Self::Flex3200x4 => "flex3200/4",
            Self::Flex6400x4 => "flex6400/4",
        }
    }

    /// The protocol that the mode belongs to.
    pub const fn protocol(self) -> Protocol {
        match self {
            Self::Pocsag512 | Self::Pocsag1200 | Self::Pocsag2400 => Protocol::Pocsag,
            _ => Protocol::Flex,
        }
    }

    /// Symbols a second in the data part of a transmission.
    pub const fn baud(self) -> u32 {
        match self {
            Self::Pocsag512 => 512,
            Self::Pocsag1200 => 1200,
            Self::Pocsag2400 => 2400,
            Self::Flex1600x2 | Self::Flex3200x4 => 1600,
            Self::Flex3200x2 | Self::Flex6400x4 => 3200,
        }
    }

    /// 1 for two levels, 2 for four.
    pub const fn bits_per_symbol(self) -> u32 {
        match self {
            Self::Flex3200x4 | Self::Flex6400x4 => 2,
            _ => 1,
        }
    }

    /// Bits a second in the data part of a transmission.
    pub const fn bit_rate(self) -> u32 {
        self.baud() * self.bits_per_symbol()
    }

    /// The distance of the outer levels from the carrier, in Hz.
    pub const fn deviation_hz(self) -> u32 {
        match self.protocol() {
            Protocol::Pocsag => 4500,
            Protocol::Flex => 4800,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A name that is not one of [`Mode::ALL`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a mode: use {names}", names = Mode::ALL.map(Mode::name).join(", "))]
pub struct UnknownMode(String);

impl FromStr for Mode {
    type Err = UnknownMode;

    fn from_str(name: &str) -> Result<Self, UnknownMode> {
        Self::ALL
            .into_iter()
            .find(|mode| mode.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| UnknownMode(name.into()))
    }
}
