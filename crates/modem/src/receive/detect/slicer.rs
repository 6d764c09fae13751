//! Integrate and dump: the cheap detector, which is all that a strong, undistorted signal needs.
//!
//! ```text
//! mean over a symbol = middle + gain * level + noise
//! ```

use super::{
    prior::Priors,
    symbol::{Levels, STEP, SoftSymbol, mean},
};
use crate::receive::{
    buffer::SampleBuffer,
    timing::{Clock, TimingError},
};

/// The share of each step's error by which the estimates move.
const AGILITY: f32 = 0.25;
/// Noise is taken to be at least this share of the signal's power.
const LEAST_NOISE: f32 = 1e-4;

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
    /// The least-squares fit to `known` symbols that start at the clock's time, and how late the clock is on them.
    pub fn fit(buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> (Self, Option<TimingError>) {
        let mut halves = vec![0.0; 2 * known.len()];
        buffer.means(clock.time, clock.period / 2.0, &mut halves);
        let (mean_half, mean_level) = (mean(&halves), mean(known));
        let (mut covariance, mut variance) = (0.0, 1e-3);
        for (pair, level) in halves.chunks_exact(2).zip(known) {
            covariance += (mean(pair) - mean_half) * (level - mean_level);
            variance += (level - mean_level).powi(2);
        }
        let gain = covariance / variance;
        let mut slicer = Self { middle: mean_half - gain * mean_level, gain, noise: 0.0 };
        slicer.normalise(&mut halves);
        slicer.noise = mean_square_error(&halves, known);
        (slicer, slicer.timing_error(&halves, known))
    }

    /// The ratio of signal power to noise power.
    pub fn snr(&self) -> f32 {
        self.noise.recip()
    }

    /// The nearer of the two outer levels, for each of `count` symbols.
    pub fn signs(&self, buffer: &SampleBuffer, clock: &Clock, count: usize) -> Vec<f32> {
        let mut values = vec![0.0; count];
        buffer.means(clock.time, clock.period, &mut values);
        self.normalise(&mut values);
        values.into_iter().map(f32::signum).collect()
    }

    pub fn read(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        levels: Levels,
        known: Priors,
        symbols: &mut [SoftSymbol],
    ) {
        let values = &mut [0.0; STEP][..symbols.len()];
        buffer.means(clock.time, clock.period, values);
        self.normalise(values);
        let distances = |value: f32| std::array::from_fn::<_, 4, _>(|at| (value - levels[at % levels.len()]).powi(2));
        let nearest = |&value: &f32| distances(value).into_iter().fold(f32::MAX, f32::min);
        // A step that fits far worse than usual is a fade, a wandering level or the end of the burst: its errors are
        // no mere noise, so they count for more.
        let misfit = values.iter().map(nearest).sum::<f32>() / values.len() as f32;
        let noise = self.noise.max(misfit + 3.0 * (misfit - 2.0 * self.noise).max(0.0));
        for (step, (symbol, &value)) in symbols.iter_mut().zip(values.iter()).enumerate() {
            let mut costs = distances(value);
            if let Some(ruled_out) = known.costs(step, levels) {
                costs.iter_mut().zip(ruled_out).for_each(|(cost, more)| *cost += more);
            }
            *symbol = SoftSymbol::from_costs(&costs[..levels.len()], 0.5 / noise).hedged();
        }
    }

    pub fn learn(
        &mut self,
        buffer: &SampleBuffer,
        clock: &Clock,
        decided: &[f32],
        confirmed: bool,
    ) -> Option<TimingError> {
        let halves = &mut [0.0; 2 * STEP][..2 * decided.len()];
        buffer.means(clock.time, clock.period / 2.0, halves);
        self.normalise(halves);
        let noise = mean_square_error(halves, decided);
        if !confirmed && noise > (3.0 * self.noise).max(0.15) {
            return None;
        }
        let (mut offset, mut excess) = (0.0, 0.0);
        for (pair, level) in halves.chunks_exact(2).zip(decided) {
            let error = (mean(pair) - level).clamp(-2.0, 2.0);
            offset += error;
            excess += error * level;
        }
        let agility = AGILITY / STEP as f32;
        self.middle += agility * offset * self.gain;
        self.gain *= 1.0 + agility * excess;
        self.noise += agility * decided.len() as f32 * (noise - self.noise);
        Self { noise: noise.max(self.noise), ..*self }.timing_error(halves, decided)
    }

    fn normalise(&self, values: &mut [f32]) {
        let scale = if self.gain.is_normal() { self.gain.recip() } else { 0.0 };
        values.iter_mut().for_each(|value| *value = (*value - self.middle) * scale);
    }

    /// A window centred on a change of level leans towards the new level when the clock is late.
    fn timing_error(&self, halves: &[f32], levels: &[f32]) -> Option<TimingError> {
        let (mut lean, mut changes) = (0.0, 0.0);
        for (pair, levels) in halves[1..].chunks_exact(2).zip(levels.windows(2)) {
            let change = levels[1] - levels[0];
            // No timing error moves the mean beyond the two levels, so whatever does is a click.
            let reach = change.abs() / 2.0 + self.noise.sqrt();
            lean += (mean(pair) - mean(levels)).clamp(-reach, reach) * change;
            changes += change * change;
        }
        (changes > 0.0).then(|| TimingError { symbols: lean / changes, variance: self.noise / changes })
    }
}

fn mean_square_error(halves: &[f32], levels: &[f32]) -> f32 {
    let sum: f32 = halves.chunks_exact(2).zip(levels).map(|(pair, level)| (mean(pair) - level).powi(2)).sum();
    (sum / levels.len() as f32).clamp(LEAST_NOISE, 1e4)
}
