//! Sets the audio beside what the model expects of it.

use super::gain;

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
        let dot = |a: &[f32; N], b: &[f32; N]| (0..N).map(|at| a[at] * b[at]).sum::<f32>();
        let (weighted, weights): (Vec<_>, Vec<_>) =
            steps().map(|(got, expected)| (dot(got, expected), dot(expected, expected))).unzip();
        let gains = gain::course(&weighted, &weights, lead);
        let (mut steady, mut followed) = (f32::MIN_POSITIVE, 0.0);
        for ((got, expected), gain) in steps().zip(&gains[lead..]) {
            let misfit = |gain: f32| (0..N).map(|at| (got[at] - gain * expected[at]).powi(2)).sum::<f32>();
            (steady, followed) = (steady + misfit(1.0), followed + misfit(*gain));
        }
        (gains, (1.0 - followed / steady) * N as f32 / 2.0)
    }
}
