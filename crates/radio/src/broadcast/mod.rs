//! Pages to a signal, and the signal to a file.

mod announcement;
mod device;
mod file;
mod samples;
pub(crate) mod search;
mod test_signal;
#[cfg(test)]
mod tests;

use std::io;

pub use announcement::parse_announcement;
pub(crate) use file::Dither;
pub use file::{Container, FileType};
use pagerlab_codec::{EncodeError, Mode, Protocol, Transmission};
use pagerlab_modem::{Calibration, Modulator, Setting, SignalKind, TransmitError, TransmitOptions, modulate};
use samples::Samples;
use serde::{Deserialize, Serialize};
pub use test_signal::TestSignal;

/// What to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "send", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Programme {
    /// Pages, as [`encode`](pagerlab_codec::encode) packs them.
    Pages {
        /// Their words.
        transmission: Transmission,
    },
    /// A signal for setting the deviation.
    Calibration {
        /// Which one.
        kind: Calibration,
        /// The mode whose speed and deviation it has.
        mode: Mode,
        /// Its length.
        seconds: f32,
    },
    /// For a pager that stays silent: a page at every speed, polarity and function, each naming its own settings.
    Search {
        /// The pager's protocol.
        protocol: Protocol,
        /// Its capcode.
        capcode: u64,
        /// Whether it shows only digits.
        numeric: bool,
    },
    /// Sounds for a voice radio, one keying each: a [probe](crate::path::probe), or pages that are shaped for its path.
    Sounds {
        /// At least one.
        sounds: Vec<Sound>,
    },
}

/// A sound that was worked out beforehand. It is played as it is, whatever the level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Sound {
    /// From -1 to 1, at [`path::RATE`](crate::path::RATE).
    pub samples: Vec<f32>,
    /// The words that it carries, if any.
    pub transmission: Option<Transmission>,
    /// Seconds from its first sample to their first symbol.
    pub start: f64,
    /// What it is, where it is one of several.
    pub label: String,
}

/// One keying of the transmitter within a [`Broadcast`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Cue {
    /// Seconds from the start of the broadcast to the first symbol after the lead-in.
    pub start: f64,
    /// Seconds from the start of the broadcast to the last sample.
    pub end: f64,
    /// The words; none for a calibration signal.
    pub transmission: Option<Transmission>,
    /// What a step of a search says; otherwise empty.
    pub label: String,
}

/// Why a signal could not be made or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SendError {
    /// A page cannot be sent.
    #[error(transparent)]
    Page(#[from] EncodeError),
    /// A setting is impossible.
    #[error(transparent)]
    Signal(#[from] TransmitError),
    /// The type of file cannot hold the signal.
    #[error("{0}")]
    FileType(String),
    /// The file could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The signal for a [`Programme`]: its transmissions with silence between them, made as they are read.
///
/// ```
/// use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
/// use pagerlab_modem::TransmitOptions;
/// use pagerlab_radio::{Broadcast, FileType, Programme};
///
/// let page = Message::new(1234567, Content::Alpha("Hello".into()));
/// let transmission = encode(Mode::Pocsag1200, &[page], &EncodeOptions::default())?;
/// let broadcast = Broadcast::new(Programme::Pages { transmission }, &TransmitOptions::default())?;
/// let wav = broadcast.save(&FileType::default(), "hello", Vec::new())?;
/// assert!(wav.starts_with(b"RIFF"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Broadcast {
    cues: Vec<Cue>,
    /// One for each cue. Never empty.
    parts: Vec<Part>,
    iq: bool,
    offset_hz: f64,
    /// Frames of silence after the last part.
    tail_frames: u64,
    /// How many samples have been read.
    position: u64,
}

/// The signal of one keying.
#[derive(Clone, Debug)]
struct Part {
    /// The frame of the broadcast at which it starts.
    first: u64,
    samples: Samples,
    inverted: bool,
}

impl Broadcast {
    /// The silence between the steps of a search, in seconds: time for a pager to beep, and to be read.
    const PAUSE: u64 = 2;

    /// Plans the signal. This is quick: no sample is made yet.
    pub fn new(programme: Programme, options: &TransmitOptions) -> Result<Self, SendError> {
        let mut broadcast = Self::empty(options);
        match programme {
            Programme::Pages { transmission } => {
                broadcast.add(
                    modulate(&transmission, options)?.into(),
                    options.invert,
                    Some(transmission),
                    String::new(),
                );
            }
            Programme::Calibration { kind, mode, seconds } => {
                broadcast.add(
                    Modulator::calibration(kind, mode, seconds, options)?.into(),
                    options.invert,
                    None,
                    String::new(),
                );
            }
            Programme::Search { protocol, capcode, numeric } => {
                for step in search::steps(protocol, capcode, numeric, options.signal)? {
                    let modulator = modulate(&step.transmission, &TransmitOptions { invert: step.invert, ..*options })?;
                    broadcast.add(modulator.into(), step.invert, Some(step.transmission), step.label);
                }
            }
            Programme::Sounds { sounds } => {
                options.check(Mode::Pocsag1200)?;
                if sounds.is_empty() || options.signal == SignalKind::Iq {
                    let reason = "a probe or a shaped page is a sound: choose the signal mic".into();
                    return Err(TransmitError { setting: Setting::Signal, reason }.into());
                }
                for Sound { samples, transmission, start, label } in sounds {
                    broadcast.add(Samples::sound(samples, start, options), options.invert, transmission, label);
                }
            }
        }
        Ok(broadcast)
    }

    fn empty(options: &TransmitOptions) -> Self {
        let iq = options.signal == SignalKind::Iq;
        Self { cues: Vec::new(), parts: Vec::new(), iq, offset_hz: options.offset_hz, tail_frames: 0, position: 0 }
    }

    fn add(&mut self, samples: Samples, inverted: bool, transmission: Option<Transmission>, label: String) {
        let first = if self.parts.is_empty() { 0 } else { self.frames() + Self::PAUSE * u64::from(samples.rate) };
        let [begin, end] = [first, first + samples.frames].map(|frame| frame as f64 / f64::from(samples.rate));
        self.cues.push(Cue { start: begin + samples.start, end, transmission, label });
        self.parts.push(Part { first, samples, inverted });
    }

    /// What is sent when.
    pub fn cues(&self) -> &[Cue] {
        &self.cues
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.parts[0].samples.rate
    }

    /// Samples in a frame.
    pub fn channels(&self) -> usize {
        self.parts[0].samples.channels
    }

    /// The length of the whole signal.
    pub fn frames(&self) -> u64 {
        self.parts.last().map_or(0, |part| part.first + part.samples.frames) + self.tail_frames
    }

    /// Writes the next samples, interleaved, and says how many: fewer than `samples` holds only at the end.
    pub fn read(&mut self, samples: &mut [f32]) -> usize {
        let channels = self.channels() as u64;
        let count = (self.frames() * channels - self.position).min(samples.len() as u64) as usize;
        let samples = &mut samples[..count];
        samples.fill(0.0);
        for Part { first, samples: part, .. } in &mut self.parts {
            let wait = (*first * channels).saturating_sub(self.position).min(count as u64);
            part.read(&mut samples[wait as usize..]);
        }
        self.position += count as u64;
        count
    }
}
