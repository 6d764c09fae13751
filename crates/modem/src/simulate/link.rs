//! One radio channel from end to end.
//!
//! ```text
//! modulator -> fading -> offset -> noise -+-> IQ
//!                                         +-> FM receiver -> audio stages -> audio
//! ```

use pagerlab_codec::{Mode, Transmission};
use serde::{Deserialize, Serialize};

use super::{
    Stage,
    filter::{as_complex, sharp_low_pass},
    radio,
};
use crate::{Input, Modulator, SignalKind, TransmitError, TransmitOptions};

/// The IF filter of a scanner for 25 kHz channels.
const RECEIVER_BANDWIDTH_HZ: f64 = 15_000.0;
/// A discriminator needs this rate to follow noise through its filter.
const LEAST_AIR_RATE: u32 = 40_000;
const VOICE_DEVIATION_HZ: f64 = 3_000.0;
const PEAK: f32 = 0.9;

/// The usual ways of recording a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    /// An SDR's complex samples.
    Iq,
    /// A discriminator's output, with its DC.
    Flat,
    /// A discriminator tap into a sound card, which blocks DC.
    SoundCard,
    /// A scanner's earphone jack: de-emphasised and voice-filtered.
    Earphone,
    /// A phone held near a scanner's loudspeaker.
    Room,
}

impl Preset {
    /// Every preset, the kindest first.
    pub const ALL: [Self; 5] = [Self::Iq, Self::Flat, Self::SoundCard, Self::Earphone, Self::Room];

    /// What follows the discriminator; none for IQ.
    pub fn stages(self) -> Option<Vec<Stage>> {
        let voice = [Stage::DeEmphasis { microseconds: 750.0 }, Stage::VoiceFilter { low_hz: 250.0, high_hz: 3400.0 }];
        let sound_card = Stage::Coupling { corner_hz: 25.0 };
        let acoustic = [
            Stage::Loudspeaker { resonance_hz: 420.0 },
            Stage::Room { decay_seconds: 0.3, echo_db: -14.0 },
            Stage::Hiss { db: -35.0 },
        ];
        match self {
            Self::Iq => None,
            Self::Flat => Some(Vec::new()),
            Self::SoundCard => Some(vec![sound_card]),
            Self::Earphone => Some([&voice[..], &[sound_card]].concat()),
            Self::Room => Some([&voice[..], &acoustic].concat()),
        }
    }
}

/// A transmitter, the air and a receiver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct Link {
    /// The sample rate of the result.
    pub rate: u32,
    /// The energy of a bit over the noise density on air, by the first transmission's bit rate; none for no noise.
    pub ebn0_db: Option<f32>,
    /// How far the carrier lies above the receiver's frequency.
    pub offset_hz: f64,
    /// How fast the sender's clock runs, from -50 to 50 %.
    pub clock_percent: f64,
    /// The Doppler spread of Rayleigh fading; 0 for a steady signal.
    pub fading_hz: f64,
    /// Whether the sender has its levels the wrong way up.
    pub invert: bool,
    /// Whether the sender is a voice radio that carries two audible tones.
    pub tones: bool,
    /// The seconds without a carrier before, between and after the transmissions, at most an hour.
    pub pause: f64,
    /// What follows an FM receiver's discriminator; none for IQ.
    pub audio: Option<Vec<Stage>>,
    /// Picks the noise, the fades and the room.
    pub seed: u64,
}

impl Default for Link {
    fn default() -> Self {
        Self::new(Preset::Flat)
    }
}

impl Link {
    /// A link at 48 kHz with no fault but the preset's own, and pauses of a quarter second.
    pub fn new(preset: Preset) -> Self {
        Self {
            rate: 48_000,
            ebn0_db: None,
            offset_hz: 0.0,
            clock_percent: 0.0,
            fading_hz: 0.0,
            invert: false,
            tones: false,
            pause: 0.25,
            audio: preset.stages(),
            seed: 0,
        }
    }

    /// What to tell a receiver about the samples.
    pub fn input(&self) -> Input {
        match self.audio {
            Some(_) => Input::Audio { rate: self.rate },
            None => Input::Iq { rate: self.rate, centre_hz: None },
        }
    }

    /// The recording of `transmissions`, one after another, scaled to a peak of 0.9. With none, it is one pause.
    pub fn carry(&self, transmissions: &[Transmission]) -> Result<Vec<f32>, TransmitError> {
        let mode = transmissions.first().map_or(Mode::Pocsag1200, Transmission::mode);
        let signal = if self.audio.is_some() { SignalKind::Cable } else { SignalKind::Iq };
        TransmitOptions { rate: Some(self.rate), ..TransmitOptions::new(signal) }.check(mode)?;
        let oversampling = if self.audio.is_some() { LEAST_AIR_RATE.div_ceil(self.rate) } else { 1 };
        let air_rate = self.rate * oversampling;

        let mut samples = self.send(transmissions, air_rate)?;
        if self.fading_hz != 0.0 {
            radio::fade(&mut samples, air_rate, self.fading_hz, self.seed);
        }
        if self.offset_hz != 0.0 {
            radio::shift(&mut samples, air_rate, self.offset_hz);
        }
        if let Some(ebn0_db) = self.ebn0_db {
            radio::add_noise(&mut samples, air_rate, mode.bit_rate(), ebn0_db, self.seed);
        }
        if let Some(stages) = &self.audio {
            samples = decimate(radio::demodulate(&samples, air_rate, RECEIVER_BANDWIDTH_HZ), oversampling);
            for (stage, place) in stages.iter().zip(0u64..) {
                stage.apply(&mut samples, self.rate, self.seed ^ place << 48);
            }
        }
        let peak = samples.iter().fold(1e-6, |peak: f32, sample| peak.max(sample.abs()));
        samples.iter_mut().for_each(|sample| *sample *= PEAK / peak);
        Ok(samples)
    }

    fn send(&self, transmissions: &[Transmission], rate: u32) -> Result<Vec<f32>, TransmitError> {
        let signal = if self.tones { SignalKind::Tones } else { SignalKind::Iq };
        let options =
            TransmitOptions { rate: Some(rate), level: Some(1.0), invert: self.invert, ..TransmitOptions::new(signal) };
        let speed = 1.0 + if self.clock_percent.is_nan() { 0.0 } else { self.clock_percent.clamp(-50.0, 50.0) / 100.0 };
        let pause = 2 * (self.pause.clamp(0.0, 3600.0) * f64::from(rate)) as usize;
        let mut iq = vec![0.0; pause];
        for transmission in transmissions {
            let modulator = Modulator::new(transmission.mode(), transmission.symbols(), &options, speed)?;
            if self.tones {
                iq.extend(radio::frequency_modulate(&modulator.collect::<Vec<_>>(), rate, VOICE_DEVIATION_HZ));
            } else {
                iq.extend(modulator);
            }
            iq.resize(iq.len() + pause, 0.0);
        }
        Ok(iq)
    }
}

fn decimate(mut audio: Vec<f32>, factor: u32) -> Vec<f32> {
    if factor == 1 {
        return audio;
    }
    as_complex(&mut audio, |samples| sharp_low_pass(samples, 0.44 / f64::from(factor)));
    audio.into_iter().step_by(factor as usize).collect()
}
