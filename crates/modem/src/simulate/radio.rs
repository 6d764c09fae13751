//! The radio side of a link. IQ is interleaved, and a carrier has amplitude 1.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

use super::{
    filter::sharp_low_pass,
    noise::{Noise, Purpose},
};
use crate::transmit::Oscillator;

/// A plain FM transmitter: audio of 1 puts the carrier `deviation_hz` up.
pub fn frequency_modulate(audio: &[f32], rate: u32, deviation_hz: f64) -> Vec<f32> {
    let mut carrier = Oscillator::new(rate.into());
    let values = audio.iter().map(|&sample| carrier.advance(deviation_hz * f64::from(sample), 1));
    values.flat_map(|value| [value.re, value.im]).collect()
}

/// Moves the signal up by `hz`.
pub fn shift(iq: &mut [f32], rate: u32, hz: f64) {
    let mut oscillator = Oscillator::new(rate.into());
    multiply(iq, |_| oscillator.advance(hz, 1));
}

/// Rayleigh fading of mean power 1, by Clarke's model: many equal paths, each with the Doppler shift of its direction.
///
/// `doppler_hz` is speed over wavelength: about 2 Hz on foot and 20 Hz in town traffic, at 440 MHz.
pub fn fade(iq: &mut [f32], rate: u32, doppler_hz: f64, seed: u64) {
    const PATHS: usize = 31;
    let mut noise = Noise::new(seed, Purpose::Fading);
    let paths: [(f64, f64); PATHS] = std::array::from_fn(|path| {
        let direction = TAU * (path as f64 + noise.uniform()) / PATHS as f64;
        (doppler_hz * direction.cos() / f64::from(rate), noise.uniform())
    });
    let gain_at = |sample: usize| {
        let values = paths.iter().map(|(speed, phase)| (TAU * (phase + speed * sample as f64).fract()) as f32);
        values.map(Complex32::cis).sum::<Complex32>() / (PATHS as f32).sqrt()
    };
    // The gain changes slowly, so it is worked out 100 times a cycle and interpolated.
    let span = ((f64::from(rate) / (100.0 * doppler_hz.abs())) as usize).clamp(1, 1 << 16);
    let (mut from, mut to) = (Complex32::ZERO, gain_at(0));
    multiply(iq, |sample| {
        if sample % span == 0 {
            (from, to) = (to, gain_at(sample + span));
        }
        from + (to - from) * ((sample % span) as f32 / span as f32)
    });
}

/// Adds white noise, so that a carrier with `bit_rate` has `ebn0_db` of energy a bit over noise density.
pub fn add_noise(iq: &mut [f32], rate: u32, bit_rate: u32, ebn0_db: f32, seed: u64) {
    let power = rate as f32 / bit_rate as f32 / 10f32.powf(ebn0_db / 10.0);
    Noise::new(seed, Purpose::Thermal).add_to(iq, power);
}

/// A plain FM receiver: a channel filter `bandwidth_hz` wide, then a discriminator. Gives the frequency in Hz.
pub fn demodulate(iq: &[f32], rate: u32, bandwidth_hz: f64) -> Vec<f32> {
    // Below this, what is left is the filter's rounding error, which the discriminator would make as loud as a signal.
    const SILENCE: f32 = 1e-9;
    let mut samples: Vec<Complex32> = iq.as_chunks().0.iter().map(|&[i, q]| Complex32::new(i, q)).collect();
    sharp_low_pass(&mut samples, (bandwidth_hz / 2.0 / f64::from(rate)).min(0.5));
    let scale = (f64::from(rate) / TAU) as f32;
    let mut last = Complex32::ZERO;
    let turns = samples.into_iter().map(|sample| sample * std::mem::replace(&mut last, sample).conj());
    turns.map(|turn| if turn.l1_norm() < SILENCE { 0.0 } else { scale * turn.arg() }).collect()
}

fn multiply(iq: &mut [f32], mut gain: impl FnMut(usize) -> Complex32) {
    for (sample, pair) in iq.as_chunks_mut().0.iter_mut().enumerate() {
        let [i, q] = *pair;
        let value = Complex32::new(i, q) * gain(sample);
        *pair = [value.re, value.im];
    }
}
