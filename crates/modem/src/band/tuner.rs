//! Takes one narrow channel out of a block's spectrum, by overlap-save fast convolution.
//!
//! The bins round the carrier are weighted by the filter's response and go through a short inverse transform, which
//! mixes, filters and decimates at once. The filter is as long as the blocks' overlap, so the eighth at each end of the
//! result is spoilt, and the rest joins on to the block before.

use std::{f64::consts::PI, sync::Arc};

use rustfft::{Fft, FftPlanner, num_complex::Complex32};

use super::spectra::Grid;

/// A channel has at least this many samples a second for each hertz of its widest cutoff, which leaves room for the
/// filter's edges.
const OVERSAMPLING: f64 = 2.75;
/// Multiples of 8 that transform quickly.
const LENGTHS: [usize; 9] = [160, 192, 200, 216, 240, 256, 288, 320, 360];

/// Whether a channel is for the usual deviations, or for up to twice those. It sets the sample rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    Usual,
    Wide,
}

/// A channel filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    /// Passes a carrier whole, even if it is somewhat off centre.
    Full,
    /// Lets in less noise, and stops the nearer tone of a neighbour 12.5 kHz away.
    Narrow,
}

impl Span {
    pub fn cutoff_hz(self, width: Width) -> f64 {
        match (self, width) {
            (Self::Usual, Width::Full) => 8000.0,
            (Self::Usual, Width::Narrow) => 6200.0,
            (Self::Wide, Width::Full) => 13_000.0,
            (Self::Wide, Width::Narrow) => 9000.0,
        }
    }
}

pub struct Tuner {
    grid: Grid,
    pub span: Span,
    fft: Arc<dyn Fft<f32>>,
    /// For each width, lowest frequency first.
    responses: [Vec<f32>; 2],
    samples: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Tuner {
    pub fn new(grid: Grid, span: Span) -> Self {
        let is_enough = |&length: &usize| length as f64 * grid.bin_hz() >= OVERSAMPLING * span.cutoff_hz(Width::Full);
        let length = LENGTHS.into_iter().find(is_enough).unwrap_or(LENGTHS[LENGTHS.len() - 1]);
        let fft = FftPlanner::new().plan_fft_inverse(length);
        Self {
            grid,
            span,
            responses: [Width::Full, Width::Narrow].map(|width| response(grid, length, span.cutoff_hz(width))),
            samples: vec![Complex32::ZERO; length],
            scratch: vec![Complex32::ZERO; fft.get_inplace_scratch_len()],
            fft,
        }
    }

    /// The sample rate of the channel.
    pub fn rate(&self) -> f64 {
        self.samples.len() as f64 * self.grid.bin_hz()
    }

    /// The samples of block number `block`, with bin `centre` moved to 0 Hz.
    pub fn tune(&mut self, spectrum: &[Complex32], block: u64, centre: i64, width: Width) -> &mut [Complex32] {
        let (length, bins) = (self.samples.len(), spectrum.len() as i64);
        // The mixer has made `centre` times three quarters of a turn with each block before this one.
        let turn = Complex32::I.powi(((block % 4) as i64 * centre).rem_euclid(4) as i32);
        let (upper, lower) = self.samples.split_at_mut(length / 2);
        let first = centre + bins / 2 - length as i64 / 2;
        let mut gains = &self.responses[width as usize][..];
        // What lies beyond one edge of the band has folded over to the other.
        let mut bin = first.rem_euclid(bins) as usize;
        for mut half in [lower, upper] {
            while !half.is_empty() {
                let run;
                (run, half) = half.split_at_mut(half.len().min(spectrum.len() - bin));
                for ((sample, value), gain) in run.iter_mut().zip(&spectrum[bin..]).zip(gains) {
                    *sample = value * (turn * gain);
                }
                (gains, bin) = (&gains[run.len()..], (bin + run.len()) % spectrum.len());
            }
        }
        self.fft.process_with_scratch(&mut self.samples, &mut self.scratch);
        &mut self.samples[length / 8..length - length / 8]
    }
}

/// The gain of a Blackman-windowed sinc at each bin, which also undoes the gain of the transforms.
fn response(grid: Grid, length: usize, cutoff_hz: f64) -> Vec<f32> {
    let reach = length / 8;
    let cutoff = cutoff_hz / (length as f64 * grid.bin_hz());
    let tap = |index: usize| {
        let (time, angle) = (index as f64, PI * index as f64 / (reach + 1) as f64);
        (2.0 * PI * cutoff * time).sin() / (PI * time) * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos())
    };
    let taps: Vec<f64> = (1..=reach).map(tap).collect();
    let gain = |index: usize| {
        let bin = index as f64 - (length / 2) as f64;
        let sides = (1..).zip(&taps).map(|(time, tap)| tap * (2.0 * PI * bin * f64::from(time) / length as f64).cos());
        // A band narrower than the channel must not be taken twice.
        let is_in_band = 2.0 * bin.abs() < grid.bins as f64;
        if is_in_band { ((2.0 * cutoff + 2.0 * sides.sum::<f64>()) / grid.bins as f64) as f32 } else { 0.0 }
    };
    (0..length).map(gain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::spectra::Spectra;

    /// The largest error, in dB below a tone at `tone_hz`, of a channel near `centre_hz` that should pass `gain` of it.
    fn error_db(rate: u32, centre_hz: f32, tone_hz: f64, gain: f32, width: Width) -> f32 {
        let grid = Grid::new(rate);
        let (mut spectra, mut tuner) = (Spectra::new(grid), Tuner::new(grid, Span::Usual));
        let tone = |hz: f64, seconds: f64| Complex32::cis(((hz * seconds).fract() * 2.0 * PI) as f32);
        let input = (0..8 * grid.hop()).map(|index| tone(tone_hz, index as f64 / grid.rate));
        let input: Vec<f32> = input.flat_map(|sample| [sample.re, sample.im]).collect();
        let mut rest = &input[..];
        while spectra.take(&mut rest) {}

        let (centre, out_rate) = (grid.bin(centre_hz), tuner.rate());
        let mut ratios = Vec::new();
        for block in 2..8 {
            let due = |index: usize| {
                tone(tone_hz - centre as f64 * grid.bin_hz(), grid.seconds(block) + index as f64 / out_rate)
            };
            let samples = tuner.tune(spectra.get(block), block, centre, width);
            ratios.extend(samples.iter().enumerate().map(|(index, sample)| sample / due(index)));
        }
        // The mixer starts at a multiple of a quarter turn.
        let start = Complex32::I.powi(-centre.rem_euclid(4) as i32);
        20.0 * ratios.iter().map(|ratio| (ratio - start * gain).norm()).fold(0.0, f32::max).log10()
    }

    #[test]
    fn a_tone_comes_out_whole_and_on_time_at_any_rate() {
        for (rate, centre_hz) in [(88_200, 20_100.0), (250_000, -77_700.0), (2_400_000, 1_000_300.0), (96_000, 45e3)] {
            let error = error_db(rate, centre_hz, f64::from(centre_hz) + 4800.0, 1.0, Width::Full);
            assert!(error < -60.0, "{rate}: {error}");
        }
    }

    #[test]
    fn the_nearer_tones_of_neighbours_are_stopped() {
        for (tone_hz, width, most_db) in [(20_200.0, Width::Full, -85.0), (7_900.0, Width::Narrow, -60.0)] {
            let leak = error_db(2_400_000, 300e3, 300e3 + tone_hz, 0.0, width);
            assert!(leak < most_db, "{width:?}: {leak}");
        }
    }
}
