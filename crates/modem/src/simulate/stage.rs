//! What happens to audio in radios, cables, rooms and recorders.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use serde::{Deserialize, Serialize};

use super::{
    filter::{Section, as_complex, convolve},
    noise::{Noise, Purpose},
};
use crate::transmit::Oscillator;

/// One step of an audio path. Levels in dB are relative to the RMS of the audio that reaches the step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "stage", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// An inverting amplifier.
    Invert,
    /// A coupling capacitor: a first-order high-pass.
    Coupling {
        /// Where it is 3 dB down.
        corner_hz: f32,
    },
    /// A transmitter's treble lift of 6 dB an octave.
    PreEmphasis {
        /// The time constant.
        microseconds: f32,
    },
    /// A receiver's treble cut of 6 dB an octave.
    DeEmphasis {
        /// The time constant.
        microseconds: f32,
    },
    /// Butterworth filters: a second-order high-pass and a fourth-order low-pass.
    VoiceFilter {
        /// The lower corner; 0 for none.
        low_hz: f32,
        /// The upper corner.
        high_hz: f32,
    },
    /// A small loudspeaker: a peak at its resonance, little below it, and little above 6 kHz.
    Loudspeaker {
        /// The resonance.
        resonance_hz: f32,
    },
    /// Echoes that start after 2 ms, grow denser and die away.
    Room {
        /// The time in which they fall by 60 dB, at most 3 s.
        decay_seconds: f32,
        /// The energy of all echoes over that of the direct sound.
        echo_db: f32,
    },
    /// Mains hum with its second and third harmonics.
    Hum {
        /// The mains frequency.
        hz: f32,
        /// The level of the fundamental.
        db: f32,
    },
    /// White noise.
    Hiss {
        /// Its level.
        db: f32,
    },
    /// A recorder's gain control, which ducks in 5 ms and lets the gain creep back.
    GainControl {
        /// The time constant of the recovery.
        release_seconds: f32,
    },
    /// A gain that swings up and down.
    Pumping {
        /// Swings a second.
        hz: f32,
        /// From the lowest gain to the highest.
        depth_db: f32,
    },
    /// An amplifier driven into soft clipping.
    Overdrive {
        /// The audio's level over the clipping level.
        db: f32,
    },
}

impl Stage {
    /// Passes `audio` through the stage, in place.
    pub fn apply(self, audio: &mut [f32], rate: u32, seed: u64) {
        let rate = f64::from(rate);
        let cycles = |hz: f32| f64::from(hz) / rate;
        let emphasis = |microseconds: f32| 1e6 / (TAU * f64::from(microseconds) * rate);
        let mut noise = Noise::new(seed, Purpose::Audio);
        let mut oscillator = Oscillator::new(rate);
        match self {
            Self::Invert => audio.iter_mut().for_each(|sample| *sample = -*sample),
            Self::Coupling { corner_hz } => Section::first_order(cycles(corner_hz), 0.0, 1.0).run(audio),
            Self::PreEmphasis { microseconds } => {
                // 1 + sT, whose rise has to end somewhere: at a quarter of the sample rate.
                Section::first_order(0.25, 1.0, 2.0 / (TAU * emphasis(microseconds))).run(audio);
            }
            Self::DeEmphasis { microseconds } => Section::first_order(emphasis(microseconds), 1.0, 0.0).run(audio),
            Self::VoiceFilter { low_hz, high_hz } => {
                if low_hz > 0.0 {
                    Section::high_pass(cycles(low_hz), FRAC_1_SQRT_2).run(audio);
                }
                for q in [0.5412, 1.3066] {
                    Section::low_pass(cycles(high_hz), q).run(audio);
                }
            }
            Self::Loudspeaker { resonance_hz } => {
                Section::high_pass(cycles(resonance_hz), 1.4).run(audio);
                Section::low_pass(cycles(6000.0), 1.0).run(audio);
            }
            Self::Room { decay_seconds, echo_db } => {
                let response = room_response(rate, decay_seconds.into(), amplitude(echo_db), &mut noise);
                as_complex(audio, |samples| convolve(samples, &response, 0));
            }
            Self::Hum { hz, db } => {
                let peak = rms(audio) * amplitude(db) * std::f32::consts::SQRT_2;
                for sample in audio {
                    let mains = oscillator.advance(hz.into(), 1);
                    *sample += peak * (mains * (1.0 + mains * (0.4 + mains * 0.25))).im;
                }
            }
            Self::Hiss { db } => {
                let sigma = rms(audio) * amplitude(db);
                audio.iter_mut().for_each(|sample| *sample += sigma * noise.gaussian().re);
            }
            Self::GainControl { release_seconds } => control_gain(audio, rate as f32, release_seconds),
            Self::Pumping { hz, depth_db } => {
                for sample in audio {
                    *sample *= amplitude(depth_db / 2.0 * oscillator.advance(hz.into(), 1).im);
                }
            }
            Self::Overdrive { db } => {
                let ceiling = (rms(audio) / amplitude(db)).max(f32::MIN_POSITIVE);
                audio.iter_mut().for_each(|sample| *sample = ceiling * (*sample / ceiling).tanh());
            }
        }
    }
}

pub(super) fn amplitude(db: f32) -> f32 {
    10f32.powf(db / 20.0)
}

fn rms(audio: &[f32]) -> f32 {
    (audio.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / audio.len().max(1) as f64).sqrt() as f32
}

/// The direct sound, then echoes at random times. They arrive ever more densely, as in a room of 50 m³, while their
/// energy falls exponentially.
fn room_response(rate: f64, decay_seconds: f64, echo_level: f32, noise: &mut Noise) -> Vec<f32> {
    const FIRST_ECHO_SECONDS: f64 = 0.002;
    /// Echoes a second are this times t²: 4 pi c³ / volume.
    const DENSITY: f64 = 1e7;
    /// Nearby surfaces, such as the desk, give echoes before the walls do.
    const LEAST_DENSITY: f64 = 400.0;
    let decay_seconds = decay_seconds.clamp(0.01, 3.0);
    let mut response: Vec<f32> = (0..=(decay_seconds * rate) as usize)
        .map(|index| {
            let time = index as f64 / rate;
            let chance = ((DENSITY * time * time).max(LEAST_DENSITY) / rate).min(1.0);
            let heard = time >= FIRST_ECHO_SECONDS && noise.uniform() < chance;
            if heard { noise.gaussian().re * (1e-3f64.powf(time / decay_seconds) / chance.sqrt()) as f32 } else { 0.0 }
        })
        .collect();
    let scale = echo_level / response.iter().map(|tap| tap * tap).sum::<f32>().sqrt().max(1e-9);
    response.iter_mut().for_each(|tap| *tap *= scale);
    response[0] = 1.0;
    response
}

fn control_gain(audio: &mut [f32], rate: f32, release_seconds: f32) {
    const ATTACK_SECONDS: f32 = 0.005;
    const MOST_GAIN: f32 = 20.0;
    let target = rms(audio).max(1e-20);
    let [attack, release] = [ATTACK_SECONDS, release_seconds].map(|seconds| (1.0 / (seconds * rate)).clamp(0.0, 1.0));
    let mut envelope = target;
    for sample in audio {
        let speed = if sample.abs() > envelope { attack } else { release };
        envelope = (envelope + speed * (sample.abs() - envelope)).max(target / MOST_GAIN);
        *sample *= target / envelope;
    }
}
