//! How loud the input is, and how much of it hits the converter's limits.

use serde::Serialize;
use tsify::Tsify;

/// Only the outermost steps of 8 bits lie beyond this. Clipped audio that was resampled stays near it.
const LIMIT: f32 = 0.99;

/// The level of a stretch of input.
#[derive(Serialize, Tsify)]
pub struct InputLevel {
    /// The largest value, where 1 is full scale.
    pub peak: f32,
    /// The share of values that lay at a limit.
    pub clipped: f32,
}

#[derive(Default)]
pub(super) struct Meter {
    peak: f32,
    clipped: u64,
    values: u64,
}

impl Meter {
    pub fn count(&mut self, samples: &[f32]) {
        self.peak = samples.iter().fold(self.peak, |peak, sample| peak.max(sample.abs()));
        self.clipped += samples.iter().filter(|sample| sample.abs() >= LIMIT).count() as u64;
        self.values += samples.len() as u64;
    }

    pub fn take(&mut self) -> InputLevel {
        let Self { peak, clipped, values } = std::mem::take(self);
        InputLevel { peak, clipped: clipped as f32 / values.max(1) as f32 }
    }
}
