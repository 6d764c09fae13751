//! A sine of changing frequency and unbroken phase.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

#[derive(Clone, Debug)]
pub(crate) struct Oscillator {
    rate: f64,
    /// In turns, from -1 to 1.
    phase: f64,
}

impl Oscillator {
    pub(crate) fn new(rate: f64) -> Self {
        Self { rate, phase: 0.0 }
    }

    /// The present value; then runs on at `hz` for `samples`.
    pub(crate) fn advance(&mut self, hz: f64, samples: usize) -> Complex32 {
        let value = Complex32::cis((TAU * self.phase) as f32);
        self.phase += hz * samples as f64 / self.rate;
        self.phase -= f64::from(self.phase as i32);
        value
    }

    /// What turns a value at `hz` into the next sample's.
    pub(crate) fn rotation(&self, hz: f64) -> Complex32 {
        Complex32::cis((TAU * hz / self.rate) as f32)
    }
}
