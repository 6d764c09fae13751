//! How loud the input is, and how much of it hits the converter's limits.

use serde::Serialize;
use tsify::Tsify;

/// Audio that was clipped and then resampled no longer touches full scale exactly.
const AUDIO_LIMIT: f32 = 0.99;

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
        self.clipped += samples.iter().filter(|sample| sample.abs() >= AUDIO_LIMIT).count() as u64;
        self.values += samples.len() as u64;
    }

    pub fn count_bytes(&mut self, bytes: &[u8]) {
        // A byte and its complement lie equally far from the middle.
        let outward = |byte: &u8| *byte.max(&!byte);
        let Some(farthest) = bytes.iter().map(outward).reduce(u8::max) else { return };
        self.peak = self.peak.max((f32::from(farthest) - 127.5) / 127.5);
        if farthest == u8::MAX {
            self.clipped += bytes.iter().filter(|byte| outward(byte) == u8::MAX).count() as u64;
        }
        self.values += bytes.len() as u64;
    }

    pub fn take(&mut self) -> InputLevel {
        let Self { peak, clipped, values } = std::mem::take(self);
        InputLevel { peak, clipped: clipped as f32 / values.max(1) as f32 }
    }
}
