//! Faults of the stream itself: what a busy computer, a spark or an editor does to a recording.

use std::f64::consts::{PI, TAU};

use crate::Input;

/// One fault. Times are in seconds, and whatever lies outside the recording is left out.
///
/// ```
/// use pagerlab_modem::{Input, simulate::Damage};
///
/// let mut audio = vec![0.5; 8000];
/// Damage::Drop { at: 0.5, seconds: 0.01 }.apply(&mut audio, Input::Audio { rate: 8000 });
/// assert_eq!(audio.len(), 7920);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Damage {
    /// Samples are lost, as when a buffer overflows.
    Drop {
        /// Where they start.
        at: f64,
        /// How long they last.
        seconds: f64,
    },
    /// Samples come twice, as when a buffer runs dry.
    Repeat {
        /// Where they start.
        at: f64,
        /// How long they last.
        seconds: f64,
    },
    /// A click of 0.1 ms.
    Click {
        /// Where it starts.
        at: f64,
        /// What it adds to each sample, where full scale is 1.
        height: f32,
    },
    /// A burst of interference: a buzz that swells and dies away, like a syllable. In IQ it is a carrier.
    Interference {
        /// Where it starts.
        at: f64,
        /// How long it lasts.
        seconds: f64,
        /// Its pitch, or in IQ its distance from the middle.
        hz: f64,
        /// Its peak, where full scale is 1.
        height: f32,
    },
    /// The recording stops.
    Cut {
        /// Where.
        at: f64,
    },
    /// The recording stops, and goes on from a later place, with silence in between.
    Splice {
        /// Where it stops.
        at: f64,
        /// How long the silence lasts, at most a minute.
        silence: f64,
        /// How much is left out.
        skipped: f64,
    },
}

impl Damage {
    /// Does it to samples of the given kind.
    pub fn apply(self, samples: &mut Vec<f32>, input: Input) {
        const CLICK_SECONDS: f64 = 1e-4;
        const LONGEST_SILENCE: f64 = 60.0;
        let (rate, channels) = match input {
            Input::Audio { rate } => (rate, 1),
            Input::Iq { rate, .. } => (rate, 2),
        };
        let count = |seconds: f64| ((seconds * f64::from(rate)).round() as usize).saturating_mul(channels);
        let length = samples.len();
        let stretch =
            |at: f64, seconds: f64| count(at).min(length)..count(at).saturating_add(count(seconds)).min(length);
        match self {
            Self::Drop { at, seconds } => _ = samples.drain(stretch(at, seconds)),
            Self::Repeat { at, seconds } => {
                let (place, copy) = (count(at).min(length), samples[stretch(at, seconds)].to_vec());
                samples.splice(place..place, copy);
            }
            Self::Click { at, height } => {
                samples[stretch(at, CLICK_SECONDS)].iter_mut().for_each(|sample| *sample += height)
            }
            Self::Interference { at, seconds, hz, height } => {
                for (index, sample) in samples[stretch(at, seconds)].chunks_mut(channels).enumerate() {
                    let time = index as f64 / f64::from(rate);
                    let (size, turns) = (f64::from(height) * (PI * time / seconds).sin(), (hz * time).fract());
                    let carrier = [(TAU * turns).cos(), (TAU * turns).sin()];
                    let wave = if channels == 2 { carrier } else { [2.0 * turns - 1.0, 0.0] };
                    sample.iter_mut().zip(wave).for_each(|(part, wave)| *part += (size * wave) as f32);
                }
            }
            Self::Cut { at } => samples.truncate(count(at)),
            Self::Splice { at, silence, skipped } => {
                samples.splice(stretch(at, skipped), vec![0.0; count(silence.min(LONGEST_SILENCE))]);
            }
        }
    }
}
