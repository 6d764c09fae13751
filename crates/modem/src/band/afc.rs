//! Automatic frequency control: keeps a channel on a carrier that drifts while it is being read.
//!
//! The channel's middle glides after the offset that the demodulator measures. The tuner can only stand on a bin, so an
//! oscillator makes up the rest, and hides the jump in phase when the tuner moves to the next one.

use rustfft::num_complex::Complex32;

use super::spectra::Grid;
use crate::receive::phasor;

/// A carrier this near the middle, in Hz, passes even the narrow filter whole, and is left alone.
const DEAD_BAND_HZ: f64 = 400.0;
/// The loop's time constant. It is over twice the 0.8 s that the detectors take to follow at the slowest speed.
const SECONDS: f64 = 2.0;

#[derive(Clone, Copy, Default)]
pub struct Afc {
    /// The bin that the tuner moves to 0 Hz.
    pub bin: i64,
    /// How far above that the channel's middle lies.
    rest_hz: f64,
    /// The phase that is taken off the next sample.
    turns: f64,
}

impl Afc {
    pub fn new(grid: Grid, offset_hz: f32) -> Self {
        Self { bin: grid.bin(offset_hz), ..Self::default() }
    }

    /// The distance of the channel's middle from that of the band.
    pub fn offset_hz(self, grid: Grid) -> f64 {
        self.bin as f64 * grid.bin_hz() + self.rest_hz
    }

    /// To be called before `block` is tuned, with the carrier's distance from the channel's middle.
    pub fn steer(&mut self, grid: Grid, block: u64, error_hz: f64) {
        let excess_hz = error_hz - error_hz.clamp(-DEAD_BAND_HZ, DEAD_BAND_HZ);
        self.rest_hz += excess_hz * grid.hop() as f64 / grid.rate / SECONDS;
        let bins = (self.rest_hz / grid.bin_hz()).round();
        self.bin += bins as i64;
        self.rest_hz -= bins * grid.bin_hz();
        // For each bin, the tuner's mixer has made three quarters of a turn a block, and an eighth into this one.
        self.turns -= bins * (0.75 * (block % 4) as f64 + 0.125);
    }

    /// Moves a block from the tuner, which has `rate` samples a second, the rest of the way.
    pub fn apply(&mut self, samples: &mut [Complex32], rate: f64) {
        if self.rest_hz == 0.0 && self.turns == 0.0 {
            return;
        }
        let (mut oscillator, step) = (phasor(-self.turns), phasor(-self.rest_hz / rate));
        for sample in samples.iter_mut() {
            *sample *= oscillator;
            oscillator *= step;
        }
        self.turns = (self.turns + self.rest_hz / rate * samples.len() as f64).fract();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::{
        tests::survey_of,
        tuner::{Span, Tuner, Width},
    };

    #[test]
    fn the_phase_does_not_jump_when_the_tuner_moves() {
        for error_hz in [-20e3, 20e3] {
            let (grid, spectra, _) = survey_of(&[(30e3, 100.0)]);
            let (mut afc, mut tuner, mut samples) = (Afc::new(grid, 30e3), Tuner::new(grid, Span::Usual), Vec::new());
            let rate = tuner.rate();
            for block in spectra.kept().skip(2) {
                afc.steer(grid, block, error_hz);
                let tuned = tuner.tune(spectra.get(block), block, afc.bin, Width::Full);
                afc.apply(tuned, rate);
                samples.extend_from_slice(tuned);
            }
            let turns: Vec<f32> = samples.windows(2).map(|pair| (pair[1] * pair[0].conj()).arg()).collect();
            assert!((afc.offset_hz(grid) - 30e3) / error_hz.signum() > 10.0 * grid.bin_hz());
            assert!(turns.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.03));
        }
    }
}
