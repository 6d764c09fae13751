//! Cuts one carrier out of a band of IQ, by plain filters and with no regard to what it carries.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

use crate::resample::Resampler;

/// Wide IQ is first averaged down to about this rate, at which that dulls nothing in the channel.
const MIDDLE_RATE: u32 = 96_000;

/// Moves a carrier to 0 Hz, and gives it at a lower rate.
///
/// The average is a quadratic B-spline, which leaves less than -50 dB of the rest of the band in the channel.
pub struct Narrower {
    oscillator: Complex32,
    turn: Complex32,
    /// The weights of each sample of a block in three outputs in a row.
    weights: Vec<[f32; 3]>,
    place: usize,
    sums: [Complex32; 3],
    middle: Vec<Complex32>,
    resampler: Resampler,
    /// Of the next output in `middle`, and from one to the next.
    position: f64,
    step: f64,
}

impl Narrower {
    /// The rate that [`Self::channel`] gives.
    pub const CHANNEL_RATE: u32 = 24_000;

    /// For one paging channel, through a filter 20 kHz wide.
    pub fn channel(rate: u32, carrier_hz: f64) -> Self {
        Self::new(rate, carrier_hz, Self::CHANNEL_RATE, 20_000.0)
    }

    /// The output is flat over two thirds of `width_hz`, and 6 dB down at its edges.
    pub fn new(rate: u32, carrier_hz: f64, to_rate: u32, width_hz: f64) -> Self {
        let factor = (rate / MIDDLE_RATE).max(1);
        let weight = |place: u32| {
            let share = (place as f32 + 0.5) / factor as f32;
            let spline = [(1.0 - share).powi(2) / 2.0, 0.5 + share - share * share, share * share / 2.0];
            if factor == 1 { [0.0, 1.0, 0.0] } else { spline.map(|weight| weight / factor as f32) }
        };
        let middle_rate = f64::from(rate) / f64::from(factor);
        Self {
            oscillator: Complex32::ONE,
            turn: Complex32::cis((-TAU * carrier_hz / f64::from(rate)) as f32),
            weights: (0..factor).map(weight).collect(),
            place: 0,
            sums: Default::default(),
            middle: Vec::new(),
            resampler: Resampler::new(middle_rate, width_hz),
            // The average lags by one of its outputs.
            position: 1.0,
            step: middle_rate / f64::from(to_rate),
        }
    }

    /// Takes I, Q, I, Q... and appends the same to `out`. The last half millisecond is held back.
    pub fn push(&mut self, samples: &[f32], out: &mut Vec<f32>) {
        for &[i, q] in samples.as_chunks().0 {
            let sample = Complex32::new(i, q) * self.oscillator;
            self.sums.iter_mut().zip(self.weights[self.place]).for_each(|(sum, weight)| *sum += sample * weight);
            (self.oscillator, self.place) = (self.oscillator * self.turn, self.place + 1);
            if self.place == self.weights.len() {
                self.middle.push(self.sums[0]);
                (self.sums, self.place) = ([self.sums[1], self.sums[2], Complex32::ZERO], 0);
                self.oscillator *= 1.5 - self.oscillator.norm_sqr() / 2.0;
            }
        }
        let reach = self.resampler.reach();
        while self.position + reach < self.middle.len() as f64 {
            let value = self.resampler.at(&self.middle, self.position);
            out.extend([value.re, value.im]);
            self.position += self.step;
        }
        let used = ((self.position - reach) as usize).min(self.middle.len());
        self.middle.drain(..used);
        self.position -= used as f64;
    }

    /// The frequency between each two samples of I, Q, I, Q..., in Hz.
    pub fn frequencies(iq: &[f32], rate: u32) -> Vec<f32> {
        let turn = |pair: &[[f32; 2]]| Complex32::new(pair[1][0], pair[1][1]) * Complex32::new(pair[0][0], -pair[0][1]);
        iq.as_chunks().0.windows(2).map(|pair| turn(pair).arg() * (f64::from(rate) / TAU) as f32).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_carrier_keeps_its_frequency_and_others_are_gone() {
        let through = |hz: f64| {
            let tone = (0..48_000)
                .map(|at| TAU * hz * f64::from(at) / 960e3)
                .flat_map(|angle| [angle.cos() as f32, angle.sin() as f32]);
            let (mut narrower, mut out) = (Narrower::channel(960_000, 200e3), Vec::new());
            tone.collect::<Vec<_>>().chunks(998).for_each(|chunk| narrower.push(chunk, &mut out));
            out.split_off(200)
        };
        assert!(Narrower::frequencies(&through(204.5e3), 24_000).iter().all(|hz| (hz - 4500.0).abs() < 5.0));
        for other_hz in [225e3, 290e3, 302e3, -200e3] {
            assert!(through(other_hz).iter().all(|sample| sample.abs() < 0.003), "{other_hz}");
        }
    }
}
