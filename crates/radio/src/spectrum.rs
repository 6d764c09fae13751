//! Fourier transforms of one length, in both directions.

use std::sync::Arc;

use pagerlab_modem::forward_fft;
use rustfft::Fft;
pub(crate) use rustfft::num_complex::Complex32;

pub(crate) struct Transform(Arc<dyn Fft<f32>>);

impl Transform {
    pub fn new(length: usize) -> Self {
        Self(forward_fft(length))
    }

    pub fn forward(&self, mut values: Vec<Complex32>) -> Vec<Complex32> {
        values.resize(self.0.len(), Complex32::ZERO);
        self.0.process(&mut values);
        values
    }

    pub fn of_real(&self, samples: &[f32]) -> Vec<Complex32> {
        self.forward(samples.iter().map(Complex32::from).collect())
    }

    /// The sum of the bins' waves. Missing bins are 0, and nothing is divided by the length.
    pub fn inverse(&self, bins: Vec<Complex32>) -> Vec<Complex32> {
        let mut values = self.forward(bins);
        values[1..].reverse();
        values
    }

    /// The real signal that has these bins from 0 Hz up.
    pub fn to_real(&self, bins: &[Complex32]) -> Vec<f32> {
        let (level, scale) = (bins.first().map_or(0.0, |bin| bin.re), 1.0 / self.0.len() as f32);
        self.inverse(bins.to_vec()).iter().map(|value| (2.0 * value.re - level) * scale).collect()
    }
}
