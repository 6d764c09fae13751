//! The filters that the models are built from. Frequencies are in cycles a sample.

use std::f64::consts::{PI, TAU};

use rustfft::{FftPlanner, num_complex::Complex32};

/// A first- or second-order section: an analogue prototype under the bilinear transform, its corner kept in place.
pub(super) struct Section {
    forward: [f64; 3],
    back: [f64; 2],
}

fn warp(corner: f64) -> f64 {
    (PI * corner.clamp(1e-9, 0.49)).tan()
}

impl Section {
    /// (low + high s) / (1 + s), with s = j at the corner.
    pub(super) fn first_order(corner: f64, low: f64, high: f64) -> Self {
        let k = warp(corner);
        Self {
            forward: [low * k + high, low * k - high, 0.0].map(|b| b / (k + 1.0)),
            back: [(k - 1.0) / (k + 1.0), 0.0],
        }
    }

    /// (low + high s²) / (1 + s/q + s²).
    fn second_order(corner: f64, q: f64, low: f64, high: f64) -> Self {
        let k = warp(corner);
        let scale = k * k + k / q + 1.0;
        let outer = low * k * k + high;
        Self {
            forward: [outer, 2.0 * (low * k * k - high), outer].map(|b| b / scale),
            back: [2.0 * (k * k - 1.0), k * k - k / q + 1.0].map(|a| a / scale),
        }
    }

    pub(super) fn low_pass(corner: f64, q: f64) -> Self {
        Self::second_order(corner, q, 1.0, 0.0)
    }

    pub(super) fn high_pass(corner: f64, q: f64) -> Self {
        Self::second_order(corner, q, 0.0, 1.0)
    }

    pub(super) fn run(&self, audio: &mut [f32]) {
        // Keeps the state out of the slow subnormal numbers while the input is silent.
        const FLOOR: f64 = 1e-30;
        let (mut first, mut second) = (0.0, 0.0);
        for sample in audio {
            let input = f64::from(*sample);
            let output = self.forward[0] * input + first + FLOOR;
            first = self.forward[1] * input - self.back[0] * output + second;
            second = self.forward[2] * input - self.back[1] * output;
            *sample = output as f32;
        }
    }
}

/// Filters in place, with no delay, by a Blackman-windowed sinc that is 6 dB down at `corner`.
pub(super) fn sharp_low_pass(samples: &mut [Complex32], corner: f64) {
    let half = (8.0 / corner.max(1e-4)).ceil() as usize;
    let taps: Vec<f32> = (0..=2 * half)
        .map(|index| {
            let time = index as f64 - half as f64;
            let sinc = if index == half { 2.0 * corner } else { (TAU * corner * time).sin() / (PI * time) };
            let angle = PI * time / half as f64;
            (sinc * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos())) as f32
        })
        .collect();
    convolve(samples, &taps, half);
}

/// Convolves in place by overlap-add, `advance` samples early.
pub(super) fn convolve(samples: &mut [Complex32], taps: &[f32], advance: usize) {
    let size = (4 * taps.len()).next_power_of_two().max(1024);
    let stride = size - taps.len();
    let mut planner = FftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
    let mut response: Vec<Complex32> = taps.iter().map(|&tap| (tap / size as f32).into()).collect();
    response.resize(size, Complex32::ZERO);
    forward.process(&mut response);

    let mut scratch = vec![Complex32::ZERO; forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len())];
    let mut output = vec![Complex32::ZERO; samples.len() + size];
    let mut block = Vec::with_capacity(size);
    for (index, chunk) in samples.chunks(stride).enumerate() {
        block.clear();
        block.extend_from_slice(chunk);
        block.resize(size, Complex32::ZERO);
        forward.process_with_scratch(&mut block, &mut scratch);
        block.iter_mut().zip(&response).for_each(|(bin, gain)| *bin *= gain);
        inverse.process_with_scratch(&mut block, &mut scratch);
        output[index * stride..].iter_mut().zip(&block).for_each(|(sum, value)| *sum += value);
    }
    samples.copy_from_slice(&output[advance..][..samples.len()]);
}

/// Runs a filter for complex samples over real ones.
pub(super) fn as_complex(audio: &mut [f32], filter: impl FnOnce(&mut [Complex32])) {
    let mut samples: Vec<Complex32> = audio.iter().map(Complex32::from).collect();
    filter(&mut samples);
    audio.iter_mut().zip(samples).for_each(|(sample, filtered)| *sample = filtered.re);
}
