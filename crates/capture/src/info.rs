//! What is known of a recording: from the user before it is opened, and from its header after.

use serde::{Deserialize, Serialize};

use crate::{Error, Format};

const MAX_CHANNELS: usize = 16;
/// No sound card records faster, so two channels above this rate are IQ.
pub(crate) const HIGHEST_AUDIO_RATE: u32 = 384_000;

/// What is known of a recording besides its bytes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct Hints {
    /// The file's name, which may give the format, the rate and the centre frequency.
    pub name: String,
    /// The format of headerless samples. A header wins over it.
    pub format: Option<Format>,
    /// The rate of headerless samples. A header wins over it.
    pub rate: Option<u32>,
    /// The frequency in the middle of an IQ band. It wins over the file's own.
    pub centre_hz: Option<f64>,
    /// The samples are IQ: two channels are I and Q, and headerless bytes of no known format are cu8.
    pub iq: bool,
    /// The text of the `.sigmf-meta` file that describes the bytes.
    pub sigmf_meta: Option<String>,
}

impl Hints {
    /// The largest `.sigmf-meta` file that is worth reading.
    pub const MAX_SIGMF_META_BYTES: u64 = 16_000_000;
    /// The rate of headerless audio where nothing gives one: what multimon-ng reads, and so what its pipelines deliver.
    pub const USUAL_AUDIO_RATE: u32 = 22_050;
}

/// What a recording's channels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// Each is audio.
    Audio,
    /// I and Q.
    Iq,
    /// Two channels of which nothing is said. Only the signal in them can tell whether they are I and Q.
    LikelyAudio,
    /// Two channels that the name or a chunk calls IQ. Names are sometimes wrong.
    LikelyIq,
}

/// The shape of a recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Info {
    /// Container and encoding, for people: `16-bit WAV`.
    pub format: String,
    /// What the samples were taken to be, where no header says it. [`Hints`] can then put it right.
    pub headerless: Option<Format>,
    /// Frames a second, never 0. A frame is one sample of each channel.
    pub rate: u32,
    /// From 1 to 16; 2 for IQ.
    pub channels: usize,
    /// What the channels are.
    pub layout: Layout,
    /// The frequency that the receiver was tuned to, where it is known.
    pub centre_hz: Option<f64>,
    /// The length, where it is known. For compressed audio it is the file's own word, or an estimate.
    pub frames: Option<u64>,
    /// When the first sample was taken, in milliseconds of Unix time, where the file says so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub started_ms: Option<f64>,
    /// The length that the header promises, where the file ends before that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub promised_frames: Option<u64>,
}

impl Info {
    /// What the user should know of a file that was cut short.
    pub fn shortfall(&self) -> Option<String> {
        let [held, promised] = [self.frames?, self.promised_frames?].map(|frames| frames as f64 / f64::from(self.rate));
        Some(format!(
            "The file ends after {held:.1} s, though its header promises {promised:.1} s. It may not have been copied whole."
        ))
    }
}

pub(crate) fn check_shape(rate: u32, channels: usize) -> Result<(), Error> {
    match (rate, channels) {
        (0, _) => Err(Error::malformed("its sample rate is 0")),
        (_, 0) => Err(Error::malformed("it has no channels")),
        (_, 1..=MAX_CHANNELS) => Ok(()),
        _ => Err(Error::Unsuitable(format!("it has {channels} channels, and at most {MAX_CHANNELS} are supported"))),
    }
}
