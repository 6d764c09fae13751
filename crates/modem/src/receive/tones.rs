//! Receives POCSAG sent as two audible tones.
//!
//! The tones are frequency-shift keying of a carrier midway between them. Moved down to 0 Hz, they are narrow IQ like
//! any other, and go through the same search and detectors.

use std::f64::consts::PI;

use rustfft::num_complex::Complex32;
use wide::f32x4;

use super::{
    Event, Settings,
    buffer::{SampleBuffer, phasor},
    discriminator::Discriminator,
    pipeline::Pipeline,
    vector::Complex4,
};
use crate::transmit::TONES_MIDDLE_HZ;

/// The filter passes both tones and their first sidebands, and its length makes its edges about as wide again.
const HALF_WIDTH_HZ: f64 = 1150.0;
const FILTER_SECONDS: f64 = 0.0024;
/// Pairs a second after the filter: over four for each symbol at 1200 baud.
const LEAST_RATE: f64 = 5400.0;

pub struct ToneReceiver {
    pub pipeline: Pipeline,
    /// The first half of a band-pass filter round the centre. The second half is its conjugate, mirrored.
    taps: Vec<Complex4>,
    /// Samples in for each one out.
    stride: usize,
    /// Turns of the centre frequency in one to four samples out.
    turns: Complex4,
    oscillator: Complex32,
    pending: Vec<f32>,
    discriminator: Discriminator,
}

impl ToneReceiver {
    pub fn new(rate: f64, settings: Settings) -> Self {
        let stride = (rate / LEAST_RATE) as usize;
        let length = ((rate * FILTER_SECONDS) as usize).next_multiple_of(8);
        let tap = |index: usize| {
            let from_middle = index as f64 - (length - 1) as f64 / 2.0;
            let window = (PI * from_middle / length as f64).cos().powi(2);
            let low_pass = (2.0 * PI * HALF_WIDTH_HZ / rate * from_middle).sin() / (PI * from_middle);
            phasor(-TONES_MIDDLE_HZ / rate * from_middle) * (window * low_pass) as f32
        };
        let taps = (0..length / 2).step_by(4).map(|first| Complex4::new(std::array::from_fn(|lane| tap(first + lane))));
        let turn = |samples: usize| phasor(-TONES_MIDDLE_HZ / rate * (samples * stride) as f64);
        Self {
            pipeline: Pipeline::new(SampleBuffer::new(rate / stride as f64, true), true, settings),
            taps: taps.collect(),
            stride,
            turns: Complex4::new([1, 2, 3, 4].map(turn)),
            oscillator: Complex32::ONE,
            pending: Vec::new(),
            discriminator: Discriminator::default(),
        }
    }

    pub fn push(&mut self, audio: &[f32], events: &mut Vec<Event>) {
        self.pending.extend_from_slice(audio);
        let length = 8 * self.taps.len();
        let count = (self.pending.len() + self.stride).saturating_sub(length) / self.stride;
        let mut iq = Vec::with_capacity(count + 4);
        // Four samples come out at a time, one in each lane.
        for first in (0..count).step_by(4) {
            let window =
                |lane: usize| self.pending[(first + lane).min(count - 1) * self.stride..][..length].as_chunks().0;
            let (windows, mut re, mut im) =
                ([window(0), window(1), window(2), window(3)], [f32x4::ZERO; 4], [f32x4::ZERO; 4]);
            for (at, taps) in self.taps.iter().enumerate() {
                for (lane, fours) in windows.into_iter().enumerate() {
                    let [a, b, c, d] = fours[length / 4 - 1 - at];
                    let (early, late) = (f32x4::from(fours[at]), f32x4::from([d, c, b, a]));
                    (re[lane], im[lane]) = (re[lane] + (early + late) * taps.0, im[lane] + (early - late) * taps.1);
                }
            }
            let add = |[a, b, c, d]: [f32x4; 4]| a + b + c + d;
            let four = Complex4(add(f32x4::transpose(re)), add(f32x4::transpose(im))).times(self.turns);
            let four = four.times(Complex4::splat(self.oscillator));
            iq.extend([four.lane(0), four.lane(1), four.lane(2), four.lane(3)]);
            self.oscillator *= self.turns.lane((count - first).min(4) - 1);
        }
        iq.truncate(count);
        self.oscillator /= self.oscillator.norm();
        self.pending.drain(..count * self.stride);
        self.pipeline.push(&self.discriminator.run(&iq), &iq, events);
    }

    /// Reads what is left, and goes on at `seconds` with other samples.
    pub fn restart(&mut self, seconds: f64, events: &mut Vec<Event>) {
        // Silence pushes the last samples through the filter.
        if !self.pending.is_empty() {
            self.push(&vec![0.0; 4 * self.taps.len()], events);
        }
        self.pending.clear();
        self.pipeline.restart(seconds + FILTER_SECONDS / 2.0, events);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transmit::TONES_SHIFT_HZ;

    #[test]
    fn each_tone_comes_out_at_its_distance_from_the_middle() {
        for shift_hz in [-TONES_SHIFT_HZ, TONES_SHIFT_HZ] {
            let mut tones = ToneReceiver::new(22_050.0, Default::default());
            let audio: Vec<f32> =
                (0..512).map(|index| phasor((TONES_MIDDLE_HZ + shift_hz) * f64::from(index) / 22_050.0).re).collect();
            tones.push(&audio, &mut Vec::new());
            let (buffer, mut turns) = (&tones.pipeline.buffer, [0.0]);
            buffer.means(50.0, 1.0, &mut turns);
            let hz = f64::from(turns[0]) * buffer.rate();
            assert!((hz - shift_hz).abs() < 10.0, "{hz}");
        }
    }
}
