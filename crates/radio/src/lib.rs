//! Getting pages on air: what each kind of transmitter can send, on which frequencies, and in what form. It does no I/O
//! of its own.
//!
//! | The transmitter | Start at |
//! |---|---|
//! | Plays a file: an SDR, a Flipper Zero, a PortaPack, or a sound card before a radio | [`Broadcast`] |
//! | Is driven as it sends: an MMDVM, a HackRF, or a radio keyed by a serial line | [`Radio::plan`], then [`mmdvm`] or [`hackrf`] |
//! | Is a voice radio, whose microphone input passes no bass | [`path`] |
//! | May not send what it is given | [`listen`] |

mod broadcast;
mod channel;
pub mod hackrf;
pub mod listen;
pub mod mmdvm;
pub mod path;
mod spectrum;
#[cfg(test)]
mod tests;

pub use broadcast::{Broadcast, Container, Cue, FileType, Programme, SendError, Sound, TestSignal, parse_announcement};
pub use channel::{Allocation, Channel};
use pagerlab_modem::{SignalKind, TransmitOptions};
use serde::{Deserialize, Serialize};

use crate::broadcast::search;

/// No keying may be planned to last longer. Many radios' own time-out is three minutes.
pub const LONGEST_KEYING_SECONDS: f64 = 120.0;

/// A kind of transmitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Radio {
    /// An MMDVM hotspot or modem, which is given POCSAG batches.
    Mmdvm,
    /// A HackRF, which is given IQ.
    Hackrf,
    /// A radio that is keyed by a serial line, and given audio.
    Ptt,
}

/// Why something cannot be sent, in plain words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unsendable(String);

impl From<SendError> for Unsendable {
    fn from(error: SendError) -> Self {
        Self(error.to_string())
    }
}

/// What goes out between keying a transmitter and releasing it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Keying {
    /// Pages, a calibration signal or one sound, and never a search.
    pub programme: Programme,
    /// How it is shaped.
    pub options: TransmitOptions,
    /// What a step of a search says; otherwise empty.
    pub label: String,
    /// Seconds from the start of the signal to the transmission's first symbol.
    pub start: f64,
    /// The length of the signal.
    pub seconds: f64,
}

impl Radio {
    /// The keyings that send `programme`. A search keeps the steps that this radio can send.
    pub fn plan(self, programme: Programme, options: &TransmitOptions) -> Result<Vec<Keying>, Unsendable> {
        if let Programme::Sounds { sounds } = programme {
            if self != Self::Ptt {
                return Err(Unsendable("only a radio with an audio input can send a sound".into()));
            }
            let keying = |sound: Sound| {
                let label = sound.label.clone();
                self.keying(Programme::Sounds { sounds: vec![sound] }, *options, label)
            };
            return sounds.into_iter().map(keying).collect();
        }
        let Programme::Search { protocol, capcode, numeric } = programme else {
            return Ok(vec![self.keying(programme, *options, String::new())?]);
        };
        let steps = search::steps(protocol, capcode, numeric, options.signal).map_err(SendError::from)?;
        let possible = |step: &search::Step| self != Self::Mmdvm || step.transmission.mode() == mmdvm::MODE;
        let keyings = steps.into_iter().filter(possible).map(|search::Step { transmission, invert, label }| {
            self.keying(Programme::Pages { transmission }, TransmitOptions { invert, ..*options }, label)
        });
        let keyings = keyings.collect::<Result<Vec<_>, _>>()?;
        if keyings.is_empty() { Err(mmdvm::wrong_mode()) } else { Ok(keyings) }
    }

    fn keying(self, programme: Programme, options: TransmitOptions, label: String) -> Result<Keying, Unsendable> {
        let options = match self {
            Self::Hackrf => hackrf::options(&options),
            _ if options.signal == SignalKind::Iq => return Err(Unsendable("only an SDR can send IQ".into())),
            _ => options,
        };
        let broadcast = Broadcast::new(programme.clone(), &options)?;
        let (start, seconds) = match self {
            Self::Mmdvm => mmdvm::timing(&programme, &options)?,
            _ => (broadcast.cues()[0].start, broadcast.cues()[0].end),
        };
        if seconds > LONGEST_KEYING_SECONDS {
            return Err(Unsendable(format!(
                "this would keep the transmitter on for {} s, and the limit is {LONGEST_KEYING_SECONDS} s: send fewer \
                 pages at once",
                seconds.ceil()
            )));
        }
        Ok(Keying { programme, options, label, start, seconds })
    }
}
