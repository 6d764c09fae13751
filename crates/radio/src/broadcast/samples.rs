//! The samples of one keying: made as they are read, or worked out beforehand.

use std::f64::consts::TAU;

use pagerlab_modem::{Modulator, TransmitOptions};

use pagerlab_modem::resample::Resampler;

use crate::path;

/// The keying tone is the modulator's.
const KEYING_HZ: f64 = 1000.0;
const KEYING_LEVEL: f32 = 0.9;

#[derive(Clone, Debug)]
pub(super) struct Samples {
    pub rate: u32,
    pub channels: usize,
    pub frames: u64,
    /// Seconds from the first sample to the transmission's first symbol.
    pub start: f64,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Made(Box<Modulator>),
    Held(std::vec::IntoIter<f32>),
    /// `taken` counts the samples that have been read, of all channels.
    Sound {
        samples: Vec<f32>,
        resampler: Resampler,
        taken: u64,
    },
}

impl From<Modulator> for Samples {
    fn from(made: Modulator) -> Self {
        let (rate, channels, frames, start) = (made.rate(), made.channels(), made.frames(), made.start());
        Self { rate, channels, frames, start, source: Source::Made(made.into()) }
    }
}

impl Samples {
    pub fn held(samples: Vec<f32>, rate: u32, channels: usize, start: f64) -> Self {
        let frames = (samples.len() / channels) as u64;
        Self { rate, channels, frames, start, source: Source::Held(samples.into_iter()) }
    }

    /// A sound at the rate and with the polarity and keying tone of `options`. Their lead-in is silence here.
    pub fn sound(sound: Vec<f32>, start: f64, options: &TransmitOptions) -> Self {
        let (rate, sign) = (options.rate_or_default(), if options.invert { -1.0 } else { 1.0 });
        let lead_in = std::iter::repeat_n(0.0, (options.lead_in * path::RATE as f32) as usize);
        let samples: Vec<f32> = lead_in.chain(sound.into_iter().map(|sample| sign * sample)).collect();
        let frames = samples.len() as u64 * u64::from(rate) / u64::from(path::RATE);
        let source = Source::Sound { samples, resampler: Resampler::new(path::RATE.into(), rate.into()), taken: 0 };
        Self {
            rate,
            channels: 1 + usize::from(options.keying_tone),
            frames,
            start: start + f64::from(options.lead_in),
            source,
        }
    }

    pub fn is_held(&self) -> bool {
        matches!(self.source, Source::Held(_))
    }

    /// Writes as many of the next samples as there are.
    pub fn read(&mut self, samples: &mut [f32]) {
        match &mut self.source {
            Source::Made(modulator) => _ = modulator.read(samples),
            Source::Held(held) => samples.iter_mut().zip(held).for_each(|(sample, held)| *sample = held),
            Source::Sound { samples: sound, resampler, taken } => {
                let channels = self.channels as u64;
                for (sample, at) in samples.iter_mut().zip(*taken..self.frames * channels) {
                    let seconds = (at / channels) as f64 / f64::from(self.rate);
                    *sample = match at % channels {
                        0 => resampler.at(sound, seconds * f64::from(path::RATE)).clamp(-1.0, 1.0),
                        _ => KEYING_LEVEL * (TAU * KEYING_HZ * seconds).sin() as f32,
                    };
                    *taken = at + 1;
                }
            }
        }
    }
}
