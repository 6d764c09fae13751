//! rustfft's transforms, for the crates above this one.

use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

/// The forward transform of `length` points.
///
/// rustfft is generic, so each crate that plans a transform compiles all of its algorithms again. That takes longer
/// than the rest of such a crate.
pub fn forward_fft(length: usize) -> Arc<dyn Fft<f32>> {
    FftPlanner::new().plan_fft_forward(length)
}
