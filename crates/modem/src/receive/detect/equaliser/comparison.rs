//! Sets the audio beside what the model expects of it.

use super::gain::{self, Measure};

/// For each step, the audio as whitened, and what the model expects of it from the symbols.
pub struct Comparison<const N: usize> {
    pub whitened: Vec<[f32; N]>,
    pub expected: Vec<[f32; N]>,
}

impl<const N: usize> Comparison<N> {
    pub fn errors(&self) -> Vec<f32> {
        let pairs = self.whitened.as_flattened().iter().zip(self.expected.as_flattened());
        pairs.map(|(got, expected)| got - expected).collect()
    }

    /// The course of the gain, and the share of the error that it explains, counted as for two samples a symbol.
    pub fn gain(&self, lead: usize) -> (Vec<f32>, f32) {
        let steps = || self.whitened.iter().zip(&self.expected);
        let measures: Vec<_> = steps()
            .map(|(got, expected)| Measure { weighted: dot(got, expected), weight: dot(expected, expected) })
            .collect();
        let gains = gain::course(&measures, lead);
        let (mut steady, mut followed) = (f32::MIN_POSITIVE, 0.0);
        for ((got, expected), gain) in steps().zip(&gains[lead..]) {
            for (got, expected) in got.iter().zip(expected) {
                steady += (got - expected).powi(2);
                followed += (got - gain * expected).powi(2);
            }
        }
        (gains, (1.0 - followed / steady) * N as f32 / 2.0)
    }
}

pub fn squared_distance(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}

pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
