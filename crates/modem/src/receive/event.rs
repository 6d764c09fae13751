//! What a receiver reports.

use std::fmt;

use pagerlab_codec::{Page, Transmission};
use serde::{Deserialize, Serialize};

/// Something that the receiver heard.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "event", rename_all = "lowercase")]
pub enum Event {
    /// A page, given as soon as its end is known.
    Page(Reception),
    /// The words of a transmission, given after its pages.
    Burst(Burst),
}

/// A page and how it arrived.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Reception {
    /// The page.
    pub page: Page,
    /// The signal that carried it.
    pub signal: Signal,
    /// The [`Burst::id`] of the transmission in which the page ended.
    pub burst: u32,
}

/// Measurements of a received signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Signal {
    /// The ratio of signal to noise where symbols are decided, in dB. Pages start to be lost below about 7.
    pub quality_db: f32,
    /// The carrier's distance from the middle of the IQ band; in audio, its DC level read at nominal deviation.
    pub offset_hz: f32,
    /// The carrier's frequency, where the IQ band's centre is known.
    pub frequency_hz: Option<f64>,
    /// Whether the levels arrived the other way up.
    pub inverted: bool,
    /// Whether the bits came as two audible tones, not as levels.
    pub tones: bool,
}

/// One FLEX frame, or one POCSAG transmission (a very long one comes in parts).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Burst {
    /// Unique within one receiver.
    pub id: u32,
    /// Seconds from the start of the input to the first symbol of `transmission`.
    pub start: f64,
    /// Seconds from the start of the input to the end of the last word.
    pub end: f64,
    /// The signal that carried it.
    pub signal: Signal,
    /// The words, as received and as corrected.
    pub transmission: Transmission,
    /// A sample of the waveform, for an eye diagram.
    pub eye: Eye,
}

/// Stretches of the filtered waveform, two symbols long, each centred on a symbol.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Eye {
    /// The length of each trace.
    pub points: u32,
    /// The traces, one after another. The outer levels lie at -64 and 64.
    pub traces: Vec<i8>,
}

/// The most promising thing that a receiver saw, for when it gave no page. Later variants are more promising.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "saw", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Diagnosis {
    /// No samples, or samples that never change.
    Silence,
    /// Sound or noise, with nothing of a pager signal in it.
    Noise,
    /// A steady tone, such as a whistle or a test signal.
    Tone {
        /// Its pitch.
        hz: u32,
    },
    /// A preamble or data at a speed that neither protocol has.
    UnsupportedSpeed {
        /// Its symbols a second.
        baud: u32,
    },
    /// Clear data at a speed of one of the protocols, with no sync word in it.
    DataWithoutSync {
        /// Its symbols a second.
        baud: u32,
    },
    /// A preamble that no sync word followed.
    PreambleWithoutSync {
        /// Its symbols a second.
        baud: u32,
    },
    /// Valid transmissions that held no page.
    IdleOnly,
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Silence => "The recording is silent. Check that the right input was recorded and that it was not muted.".into(),
            Self::Noise => "There is only noise or other sound, with no pager signal. Check the frequency, use narrow FM, and record for longer: a channel can be quiet for minutes.".into(),
            Self::Tone { hz } => format!("There is a steady tone of about {hz} Hz, and no pager signal. Check the frequency, and use narrow FM: in SSB or CW a carrier sounds like this."),
            Self::UnsupportedSpeed { baud } => format!("There is a signal at about {baud} baud, a speed that neither POCSAG nor FLEX has. Check that the sample rate is the one that the recording was made at."),
            Self::DataWithoutSync { baud } => format!("There is data at {baud} baud, but no sync word in it. The recording may start too late, or the signal is of another kind."),
            Self::PreambleWithoutSync { baud } => format!("There is a preamble at {baud} baud, but no sync word after it. The recording may end too early or be too distorted, or the sender leaves the sync word out."),
            Self::IdleOnly => "A pager transmitter was heard, but it sent no page. Record for longer.".into(),
        })
    }
}
