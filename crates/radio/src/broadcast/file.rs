//! The types of file that a signal can be saved as.

use std::io::Write;

use pagerlab_capture::{Format, Metadata, Writer};
use serde::{Deserialize, Serialize};

use super::{Broadcast, SendError};

/// A PortaPack stops as soon as it has read the end of its file, while the last samples are still in its buffers.
const PORTAPACK_TAIL_SECONDS: f64 = 0.05;

/// What surrounds the samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Container {
    /// A WAV file: 16-bit audio, or I and Q as two channels.
    #[default]
    Wav,
    /// Nothing.
    Raw,
    /// A SigMF archive.
    Sigmf,
    /// A Flipper Zero's `.sub` file, which holds durations in place of samples, and sets the mode's own deviation.
    Flipper,
    /// The same with the Flipper's stock preset, for firmware that refuses another. It has half the deviation.
    #[serde(rename = "flipper-stock")]
    FlipperStock,
    /// Nothing, as in a PortaPack's `.C16` and `.C8` files. [`Metadata::to_portapack`] gives the `.TXT` that goes beside.
    Portapack,
}

impl Container {
    pub(super) fn is_flipper(self) -> bool {
        matches!(self, Self::Flipper | Self::FlipperStock)
    }
}

/// How a signal is saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct FileType {
    /// What surrounds the samples.
    pub container: Container,
    /// How they are stored; unless set, as s16 or cs16.
    pub format: Option<Format>,
    /// The frequency to tune an SDR to, for the file's metadata. A file for a Flipper Zero or a PortaPack needs it.
    pub centre_hz: Option<f64>,
}

impl FileType {
    /// The sample rate that this type of file wants in place of the modulator's default.
    ///
    /// Eight bits keep their rounding noise out of the next channel only when it is spread over a wide band. A HackRF
    /// needs this rate in any case. A PortaPack's files customarily have 500 kS/s, which its memory card keeps up with.
    pub fn usual_rate(&self) -> Option<u32> {
        if self.container == Container::Portapack { Some(500_000) } else { self.has_eight_bits().then_some(2_000_000) }
    }

    fn has_eight_bits(&self) -> bool {
        matches!(self.format, Some(Format::Cs8 | Format::Cu8))
    }
}

/// Noise of one step of 8 bits. Plain rounding would put faint copies of the signal all over the band.
#[derive(Debug)]
pub(crate) struct Dither(fastrand::Rng);

impl Dither {
    pub(crate) fn new() -> Self {
        Self(fastrand::Rng::with_seed(0))
    }

    pub(crate) fn add_to(&mut self, samples: &mut [f32]) {
        samples.iter_mut().for_each(|sample| *sample += (self.0.f32() - 0.5) / 128.0);
    }
}

impl Broadcast {
    /// What a file of this type would say of the signal, or why it cannot hold it.
    pub fn metadata(&self, file: &FileType) -> Result<Metadata, SendError> {
        let format = file.format.unwrap_or(if self.iq { Format::Cs16 } else { Format::S16 });
        if let Some(problem) = self.device_problem(file) {
            return Err(SendError::FileType(problem.into()));
        }
        let problem = match (self.iq, file.container, format) {
            (true, _, Format::S16 | Format::F32) => format!("{format} is audio: save IQ as cs8, cs16, cf32 or cu8"),
            (false, ..) if format.is_iq() => format!("{format} is IQ: choose the signal iq, or save audio as WAV"),
            (true, Container::Wav, Format::Cs8 | Format::Cu16) => {
                format!("WAV cannot hold {format}: use cs16, or a file with no header")
            }
            (true, Container::Portapack, Format::Cu8 | Format::Cu16 | Format::Cf32) => {
                format!("a PortaPack plays cs16 and cs8, not {format}")
            }
            (false, Container::Wav, Format::F32) => {
                "audio WAV is written as s16: f32 needs a file with no header".into()
            }
            (false, Container::Raw | Container::Sigmf, _) if self.channels() > 1 => {
                "a keying tone needs a second channel: save it as WAV".into()
            }
            _ => return Ok(Metadata { format, rate: self.rate(), centre_hz: file.centre_hz, started_ms: None }),
        };
        Err(SendError::FileType(problem))
    }

    /// Writes the whole signal in one pass, and gives `out` back. `name` names the recording inside a SigMF archive.
    pub fn save<W: Write>(mut self, file: &FileType, name: &str, out: W) -> Result<W, SendError> {
        if file.container == Container::Portapack {
            self.tail_frames = (PORTAPACK_TAIL_SECONDS * f64::from(self.rate())) as u64;
        }
        let (metadata, frames) = (self.metadata(file)?, self.frames());
        let mut writer = match file.container {
            Container::Wav if self.iq => Writer::iq_wav(out, &metadata, Some(frames))?,
            Container::Wav => Writer::wav(out, self.rate(), self.channels() as u16, Some(frames))?,
            Container::Flipper | Container::FlipperStock => return self.save_for_flipper(file, out),
            Container::Raw | Container::Portapack => Writer::raw(out, metadata.format),
            Container::Sigmf => Writer::sigmf(out, name, &metadata, frames)?,
        };
        let mut samples = vec![0.0; 1 << 16];
        let mut dither = file.has_eight_bits().then(Dither::new);
        while let count @ 1.. = self.read(&mut samples) {
            if let Some(dither) = &mut dither {
                dither.add_to(&mut samples[..count]);
            }
            writer.write(&samples[..count])?;
        }
        Ok(writer.finish()?)
    }
}
