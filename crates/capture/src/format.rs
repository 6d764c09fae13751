//! The kinds of headerless samples.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::encoding::Encoding;

/// How headerless samples are stored. All are little-endian; IQ comes as I, Q, I, Q...
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// Mono audio, signed 16 bits, as `rtl_fm` writes it.
    S16,
    /// Mono audio, 32-bit floats.
    F32,
    /// IQ, unsigned 8 bits, as `rtl_sdr` writes it.
    Cu8,
    /// IQ, signed 8 bits, as a HackRF reads and writes it.
    Cs8,
    /// IQ, signed 16 bits.
    Cs16,
    /// IQ, 32-bit floats, as Gqrx and GNU Radio write it.
    Cf32,
    /// IQ, unsigned 16 bits, as Universal Radio Hacker can write it.
    Cu16,
}

impl Format {
    /// The six common formats, audio first. [`Self::EVERY`] has the others too.
    pub const ALL: [Self; 6] = [Self::S16, Self::F32, Self::Cu8, Self::Cs8, Self::Cs16, Self::Cf32];
    /// Every format, audio first.
    pub const EVERY: &[Self] = &[Self::S16, Self::F32, Self::Cu8, Self::Cs8, Self::Cu16, Self::Cs16, Self::Cf32];

    /// The name on the command line, which is also the usual file extension.
    pub const fn name(self) -> &'static str {
        match self {
            Self::S16 => "s16",
            Self::F32 => "f32",
            Self::Cu8 => "cu8",
            Self::Cs8 => "cs8",
            Self::Cs16 => "cs16",
            Self::Cf32 => "cf32",
            Self::Cu16 => "cu16",
        }
    }

    /// Whether the samples are IQ pairs, not audio.
    pub const fn is_iq(self) -> bool {
        !matches!(self, Self::S16 | Self::F32)
    }

    /// Appends the whole samples in `bytes`, with full scale at ±1. It serves samples that come from no file.
    pub fn decode(self, bytes: &[u8], samples: &mut Vec<f32>) {
        self.encoding().decode(bytes, samples);
    }

    /// The IQ format whose pairs are made of this format's numbers.
    pub(crate) const fn paired(self) -> Self {
        match self {
            Self::S16 => Self::Cs16,
            Self::F32 => Self::Cf32,
            iq => iq,
        }
    }

    pub(crate) const fn encoding(self) -> Encoding {
        match self {
            Self::S16 | Self::Cs16 => Encoding::S16,
            Self::F32 | Self::Cf32 => Encoding::F32,
            Self::Cu8 => Encoding::U8,
            Self::Cs8 => Encoding::S8,
            Self::Cu16 => Encoding::U16,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A name that is not one of [`Format::EVERY`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a sample format: use {names}", names = Format::EVERY.iter().map(|format| format.name()).collect::<Vec<_>>().join(", "))]
pub struct UnknownFormat(String);

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        Self::EVERY
            .iter()
            .copied()
            .find(|format| format.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| UnknownFormat(name.into()))
    }
}
