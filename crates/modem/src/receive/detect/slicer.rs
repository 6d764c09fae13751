//! Integrate and dump: the cheap detector, which is all that a strong, undistorted signal needs.
//!
//! ```text
//! mean over a symbol = middle + gain * level + noise
//! ```
//!
//! Its timing error detector is Gardner's, directed by decisions: a window centred on a change of level leans towards
//! the new level when the clock is late.

use super::{Detector, Measurement, Prior, Reading, STEP, SoftSymbol, View, mean};
use crate::receive::{
    timing::TimingError,
    vector::{larger, smaller},
};

/// The share of each step's error by which the estimates move. They follow a wandering level within four words.
const AGILITY: f32 = 0.25;
/// The noise is kept within 40 dB of the signal, either way, so that sums of its inverse stay finite.
const LEAST_NOISE: f32 = 1e-4;
/// Noise alone gives 32 symbols this many times their usual misfit once in 1500 times.
const USUAL_MISFIT: f32 = 2.0;
/// More comes of a fade, a wandering level or the burst's end, and counts this many times over.
const EXCESS_WEIGHT: f32 = 3.0;
/// Unconfirmed symbols teach nothing if they have this many times the usual noise, and more than this share of the gain
/// squared, which would turn one symbol in 200.
const NOISE_JUMP: (f32, f32) = (3.0, 0.15);

#[derive(Clone, Copy, Debug)]
pub struct Slicer {
    /// The carrier's level in the audio.
    pub middle: f32,
    /// The outer levels' distance from it; negative where the audio is inverted.
    pub gain: f32,
    /// As a share of the gain squared.
    noise: f32,
}

impl Slicer {
    /// The least-squares fit to the past symbols, and how late the clock is on them.
    pub fn fit(view: View) -> (Self, Option<TimingError>) {
        let mut halves = halves(view);
        let (mean_half, mean_level) = (mean(&halves), mean(view.past));
        let (mut covariance, mut variance) = (0.0, f32::EPSILON);
        for (pair, level) in halves.chunks_exact(2).zip(view.past) {
            covariance += (mean(pair) - mean_half) * (level - mean_level);
            variance += (level - mean_level).powi(2);
        }
        let gain = covariance / variance;
        let mut slicer = Self { middle: mean_half - gain * mean_level, gain, noise: 0.0 };
        slicer.normalise(&mut halves);
        slicer.noise = mean_square_error(&halves, view.past);
        (slicer, slicer.timing_error(&halves, view.past))
    }

    /// The ratio of signal power to noise power.
    pub fn snr(&self) -> f32 {
        self.noise.recip()
    }

    /// The nearer of the two outer levels, for each past symbol.
    pub fn signs(&self, view: View) -> Vec<f32> {
        halves(view).chunks_exact(2).map(|pair| ((mean(pair) - self.middle) * self.gain).signum()).collect()
    }

    fn normalise(&self, values: &mut [f32]) {
        let scale = if self.gain.is_normal() { self.gain.recip() } else { 0.0 };
        values.iter_mut().for_each(|value| *value = (*value - self.middle) * scale);
    }

    fn timing_error(&self, halves: &[f32], levels: &[f32]) -> Option<TimingError> {
        let (mut lean, mut changes, sigma) = (0.0, 0.0, self.noise.sqrt());
        for (pair, levels) in halves[1..].chunks_exact(2).zip(levels.windows(2)) {
            let change = levels[1] - levels[0];
            // No timing error moves the mean beyond the two levels, so whatever does is a click.
            let reach = change.abs() / 2.0 + sigma;
            lean += smaller(larger(mean(pair) - mean(levels), -reach), reach) * change;
            changes += change * change;
        }
        (changes > 0.0).then(|| TimingError { symbols: lean / changes, variance: self.noise / changes })
    }
}

impl Detector for Slicer {
    fn read(&self, view: View, _priors: &[Prior], count: usize) -> Reading {
        let (values, levels) = (&mut [0.0; STEP][..count], view.levels);
        view.buffer.means(view.clock.time, view.clock.period, values);
        self.normalise(values);
        let four_levels: [f32; 4] = std::array::from_fn(|at| levels[at % levels.len()]);
        let distances = |value: f32| four_levels.map(|level| (value - level).powi(2));
        let misfit = values.iter().map(|&value| distances(value).into_iter().fold(f32::MAX, smaller)).sum::<f32>()
            / count as f32;
        let noise = self.noise.max(misfit + EXCESS_WEIGHT * (misfit - USUAL_MISFIT * self.noise).max(0.0));
        let mut reading = Reading::default();
        for (symbol, &value) in reading.symbols.iter_mut().zip(values.iter()) {
            *symbol = SoftSymbol::from_costs(&distances(value)[..levels.len()], 0.5 / noise);
        }
        SoftSymbol::hedge(&mut reading.symbols);
        reading
    }

    fn learn(&mut self, view: View, count: usize, confirmed: bool) -> Option<TimingError> {
        let (decided, mut halves) = (view.recent(count).past, halves(view.recent(count)));
        self.normalise(&mut halves);
        let noise = mean_square_error(&halves, decided);
        if !confirmed && noise > (NOISE_JUMP.0 * self.noise).max(NOISE_JUMP.1) {
            return None;
        }
        let (mut offset, mut excess) = (0.0, 0.0);
        for (pair, level) in halves.chunks_exact(2).zip(decided) {
            // A click counts no more than a wrong symbol.
            let error = (mean(pair) - level).clamp(-2.0, 2.0);
            offset += error;
            excess += error * level;
        }
        let agility = AGILITY / STEP as f32;
        self.middle += agility * offset * self.gain;
        self.gain *= 1.0 + agility * excess;
        self.noise += agility * count as f32 * (noise - self.noise);
        Self { noise: noise.max(self.noise), ..*self }.timing_error(&halves, decided)
    }

    fn retrain(&mut self, view: View) {
        *self = Self::fit(view).0;
    }

    fn measure(&self, view: View) -> Measurement {
        // Audio has no scale but its own levels.
        let scale =
            if view.buffer.has_iq() { 1.0 } else { view.deviation / f64::from(self.gain.abs().max(f32::MIN_POSITIVE)) };
        Measurement { snr: self.snr(), is_inverted: self.gain < 0.0, offset: Some(f64::from(self.middle) * scale) }
    }
}

/// The audio's mean over each half of each past symbol.
fn halves(view: View) -> Vec<f32> {
    let mut halves = vec![0.0; 2 * view.past.len()];
    view.buffer.means(view.clock.at(-(view.past.len() as f64)), view.clock.period / 2.0, &mut halves);
    halves
}

fn mean_square_error(halves: &[f32], levels: &[f32]) -> f32 {
    let sum: f32 = halves.chunks_exact(2).zip(levels).map(|(pair, level)| (mean(pair) - level).powi(2)).sum();
    (sum / levels.len() as f32).clamp(LEAST_NOISE, LEAST_NOISE.recip())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::Sample;

    #[test]
    fn it_finds_the_levels_of_inverted_audio_and_how_late_the_clock_is() {
        let sample = Sample::new(|audio| audio.iter_mut().for_each(|level| *level = 0.3 - 0.5 * *level));
        let slicer = Slicer::fit(sample.view()).0;
        assert!((slicer.middle - 0.3).abs() < 1e-3 && (slicer.gain + 0.5).abs() < 1e-3, "{slicer:?}");
        assert_eq!(sample.errors(&slicer), 0);
        let late = Slicer::fit(sample.view().shifted(0.1)).1.unwrap().symbols;
        assert!((late - 0.1).abs() < 0.02, "{late}");
    }
}
