//! Reads a signal between its samples, by a Blackman-windowed sinc.

use std::{
    f64::consts::PI,
    ops::{Add, Mul},
};

/// The sinc's zero crossings on each side. It is flat to a third of the lower rate.
const CROSSINGS: usize = 9;
/// Its table has so many points between two crossings.
const POINTS: usize = 256;

/// A low-pass filter that can be read at any time.
#[derive(Clone, Debug)]
pub struct Resampler {
    table: Vec<f32>,
    /// The lower rate over the input's.
    narrowing: f64,
}

impl Resampler {
    /// It passes what the lower of the two rates can hold.
    pub fn new(from_rate: f64, to_rate: f64) -> Self {
        let narrowing = (to_rate / from_rate).min(1.0);
        let tap = |point: usize| {
            let angle = PI * point as f64 / POINTS as f64;
            let window = 0.42 + 0.5 * (angle / CROSSINGS as f64).cos() + 0.08 * (2.0 * angle / CROSSINGS as f64).cos();
            (narrowing * window * if point == 0 { 1.0 } else { angle.sin() / angle }) as f32
        };
        Self { table: (0..=CROSSINGS * POINTS + 1).map(tap).collect(), narrowing }
    }

    /// How many samples of the input on either side count in a value.
    pub(crate) fn reach(&self) -> f64 {
        CROSSINGS as f64 / self.narrowing
    }

    /// The value at `position`, in samples of the input. Beyond its ends the input is 0.
    pub fn at<T: Copy + Default + Add<Output = T> + Mul<f32, Output = T>>(&self, input: &[T], position: f64) -> T {
        let reach = self.reach();
        let near =
            (position - reach).ceil().max(0.0) as usize..((position + reach).ceil().max(0.0) as usize).min(input.len());
        near.fold(T::default(), |sum, index| {
            let point = (index as f64 - position).abs() * self.narrowing * POINTS as f64;
            let (before, after) = (self.table[point as usize], self.table[point as usize + 1]);
            sum + input[index] * (before + (after - before) * (point - point as usize as f64) as f32)
        })
    }
}

/// All of `input` at another rate.
pub fn resampled<T>(input: &[T], from_rate: f64, to_rate: f64) -> Vec<T>
where
    T: Copy + Default + Add<Output = T> + Mul<f32, Output = T>,
{
    let (resampler, step) = (Resampler::new(from_rate, to_rate), from_rate / to_rate);
    (0..(input.len() as f64 / step) as usize).map(|index| resampler.at(input, index as f64 * step)).collect()
}
