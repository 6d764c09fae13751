//! What a receiver is given.

use std::ops::RangeInclusive;

use pagerlab_codec::Charset;
use serde::{Deserialize, Serialize};

/// The kind of samples. Their scale does not matter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Input {
    /// One channel of audio.
    Audio {
        /// Samples a second.
        rate: u32,
    },
    /// Complex baseband, as I, Q, I, Q...
    Iq {
        /// Pairs a second.
        rate: u32,
        /// The frequency in the middle of the band, where it is known.
        centre_hz: Option<f64>,
    },
}

impl Input {
    /// The audio sample rates that the receiver takes.
    pub const AUDIO_RATES: RangeInclusive<u32> = 8_000..=384_000;
    /// The IQ sample rates that the receiver takes.
    pub const IQ_RATES: RangeInclusive<u32> = 12_000..=20_000_000;

    /// Refuses a rate outside [`Self::AUDIO_RATES`] or [`Self::IQ_RATES`].
    pub fn check(self) -> Result<(), UnsupportedRate> {
        let (kind, rate, limits) = match self {
            Self::Audio { rate } => ("audio", rate, Self::AUDIO_RATES),
            Self::Iq { rate, .. } => ("IQ", rate, Self::IQ_RATES),
        };
        if limits.contains(&rate) { Ok(()) } else { Err(UnsupportedRate { kind, rate, limits }) }
    }
}

/// A sample rate that the receiver cannot work at.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a sample rate of {rate} Hz is not supported: {kind} must have {} to {} Hz", limits.start(), limits.end())]
pub struct UnsupportedRate {
    kind: &'static str,
    rate: u32,
    limits: RangeInclusive<u32>,
}

/// The few things that a receiver cannot find out by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct ReceiverOptions {
    /// The pagers' character set.
    pub charset: Charset,
    /// Also give an [`Event::Burst`](crate::Event::Burst) for each transmission, for display.
    pub bursts: bool,
}
