//! The choices for a transmitted signal, and their limits.

use std::{fmt::Display, ops::RangeInclusive};

use pagerlab_codec::Mode;
use serde::{Deserialize, Serialize};

use crate::Input;

/// The signal that suits one way of connecting a radio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum SignalKind {
    /// Two or four levels, for a radio's flat data input. This is what real pagers receive.
    #[default]
    Cable,
    /// Two audible tones, 1200 Hz for a 1 and 2200 Hz for a 0. It survives a loudspeaker, but pagers do not decode it.
    Tones,
    /// The levels, shaped in advance against a microphone input's bass cut and pre-emphasis. Experimental.
    Mic,
    /// Complex baseband, for an SDR transmitter.
    Iq,
}

/// How symbols become samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct TransmitOptions {
    /// The kind of signal.
    pub signal: SignalKind,
    /// Samples a second; see [`Self::rate_or_default`].
    pub rate: Option<u32>,
    /// The outer levels as a part of full scale; see [`Self::level_or_default`]. Compensation uses the headroom above it.
    pub level: Option<f32>,
    /// Sends the levels the other way up, for a radio that inverts.
    pub invert: bool,
    /// The time that an edge takes from 10 to 90 %, in microseconds. The default keeps every mode out of the next channel.
    pub edge_us: f32,
    /// The corner of the sound card's coupling capacitor, to be compensated for; 0 for none. For `cable` and `mic`.
    pub coupling_hz: f32,
    /// The corner of the microphone input's first-order bass cut; 0 for none. For `mic`.
    pub bass_cut_hz: f32,
    /// The time constant of the microphone input's pre-emphasis, in microseconds; 0 for none. For `mic`.
    pub pre_emphasis_us: f32,
    /// The carrier's distance from the middle of the band. For `iq`.
    pub offset_hz: f64,
    /// Seconds of alternating symbols before the transmission, while the transmitter keys up.
    pub lead_in: f32,
    /// Adds a second channel with a steady tone, which keys a VOX interface. Not for `iq`.
    pub keying_tone: bool,
}

impl Default for TransmitOptions {
    fn default() -> Self {
        Self {
            signal: SignalKind::Cable,
            rate: None,
            level: None,
            invert: false,
            edge_us: 135.0,
            coupling_hz: 0.0,
            bass_cut_hz: 300.0,
            pre_emphasis_us: 750.0,
            offset_hz: 0.0,
            lead_in: 0.0,
            keying_tone: false,
        }
    }
}

/// The choice that a [`TransmitError`] is about, named as in [`TransmitOptions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields of the same names are documented")]
pub enum Setting {
    Signal,
    Rate,
    Level,
    EdgeUs,
    CouplingHz,
    BassCutHz,
    PreEmphasisUs,
    OffsetHz,
    LeadIn,
    KeyingTone,
    /// The length of a calibration signal.
    Seconds,
}

/// Why a signal cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[error("{reason}")]
pub struct TransmitError {
    /// The choice to change.
    pub setting: Setting,
    /// What is wrong and what would be accepted, in plain words.
    pub reason: String,
}

/// Half the width of the widest paging signal.
const HALF_WIDTH_HZ: u32 = 8_000;
/// With slower edges a lone symbol falls well short of its level.
const LONGEST_EDGE_SYMBOLS: f32 = 0.8;

impl TransmitOptions {
    /// The defaults for one kind of signal.
    pub fn new(signal: SignalKind) -> Self {
        Self { signal, ..Self::default() }
    }

    /// The sample rate: unless set, 48 kHz for audio and 240 kHz for IQ.
    pub fn rate_or_default(&self) -> u32 {
        self.rate.unwrap_or(if self.signal == SignalKind::Iq { 240_000 } else { 48_000 })
    }

    /// The level: unless set, one that leaves the compensation in use enough headroom.
    pub fn level_or_default(&self) -> f32 {
        self.level.unwrap_or(match self.signal {
            SignalKind::Cable if self.coupling_hz > 0.0 => 0.125,
            SignalKind::Cable | SignalKind::Tones => 0.5,
            SignalKind::Mic => 0.02,
            SignalKind::Iq => 0.9,
        })
    }

    /// Refuses a choice that is out of range or does not suit `mode`.
    pub fn check(&self, mode: Mode) -> Result<(), TransmitError> {
        let refuse = |setting, reason: &str| Err(TransmitError { setting, reason: reason.into() });
        if self.signal == SignalKind::Tones && !matches!(mode, Mode::Pocsag512 | Mode::Pocsag1200) {
            return refuse(Setting::Signal, "two audible tones can carry only POCSAG at 512 or 1200 bit/s");
        }
        let rate = self.rate_or_default();
        if self.signal == SignalKind::Iq {
            within(Setting::Rate, "the IQ sample rate", rate, 2 * HALF_WIDTH_HZ..=*Input::IQ_RATES.end(), " Hz")?;
            let reach = f64::from(rate / 2 - HALF_WIDTH_HZ);
            within(Setting::OffsetHz, "at this sample rate the offset", self.offset_hz, 0.0 - reach..=reach, " Hz")?;
            if self.keying_tone {
                return refuse(Setting::KeyingTone, "an IQ file has no spare channel for a keying tone");
            }
        } else {
            within(Setting::Rate, "the audio sample rate", rate, Input::AUDIO_RATES, " Hz")?;
        }
        within(Setting::Level, "the level", self.level_or_default(), 0.001..=1.0, " of full scale")?;
        let longest_edge = (LONGEST_EDGE_SYMBOLS * 1e6 / mode.baud() as f32).round();
        within(Setting::EdgeUs, "at this speed an edge", self.edge_us, 10.0..=longest_edge, " µs")?;
        within(Setting::CouplingHz, "the coupling corner", self.coupling_hz, 0.0..=500.0, " Hz")?;
        within(Setting::BassCutHz, "the bass cut", self.bass_cut_hz, 0.0..=1000.0, " Hz")?;
        within(Setting::PreEmphasisUs, "the pre-emphasis", self.pre_emphasis_us, 0.0..=2000.0, " µs")?;
        within(Setting::LeadIn, "the lead-in", self.lead_in, 0.0..=10.0, " s")
    }
}

pub(super) fn within<T: PartialOrd + Display>(
    setting: Setting,
    name: &str,
    value: T,
    limits: RangeInclusive<T>,
    unit: &str,
) -> Result<(), TransmitError> {
    if limits.contains(&value) {
        return Ok(());
    }
    let reason = format!("{name} must be {} to {}{unit}, not {value}", limits.start(), limits.end());
    Err(TransmitError { setting, reason })
}
