//! Finds a sound that keeps within its bounds while the deviation that it gives keeps within its own.
//!
//! The cost is the squared distance by which each sample lies beyond its bounds, and the power that the path's
//! uncertainty may add. That is convex, and is brought down by conjugate gradients (Polak and Ribière). The unknowns are
//! the sound's bins, each scaled by its weight in the cost, since the path's gain spans 80 dB.
//!
//! The sound and the deviation are both real, so they travel as one complex signal and share each transform.

use crate::spectrum::{Complex32, Transform};

const ROUNDS: usize = 250;
/// Newton's method finds the best step along a direction in this many tries.
const TRIES: usize = 2;
/// How much a sound beyond its bounds costs, beside a deviation beyond its own.
const SOUND_WEIGHT: f32 = 0.5;

/// The bounds of one sample: the sound's as the real part, and the deviation's as the imaginary one.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: Complex32,
    pub most: Complex32,
}

impl Bounds {
    /// The cost's slope at `value`.
    fn pull(&self, value: Complex32) -> Complex32 {
        let beyond = |value: f32, least: f32, most: f32| (value - most).max(0.0) + (value - least).min(0.0);
        Complex32::new(
            SOUND_WEIGHT * beyond(value.re, self.least.re, self.most.re),
            beyond(value.im, self.least.im, self.most.im),
        )
    }
}

/// `gains` has the path's gain and its uncertainty at each bin from 0 Hz up that the sound may use. The length of the
/// transform is that of `bounds`, and it wraps round.
pub(super) fn sound_within(bounds: &[Bounds], gains: &[(Complex32, f32)], transform: &Transform) -> Vec<f32> {
    let length = bounds.len();
    let scales: Vec<f32> = gains
        .iter()
        .map(|(gain, doubt)| (gain.norm_sqr() + doubt * doubt + SOUND_WEIGHT / 4.0).sqrt().recip())
        .collect();
    let costs: Vec<f32> = gains.iter().zip(&scales).map(|((_, doubt), scale)| (doubt * scale).powi(2)).collect();
    // What a bin adds to the complex signal's bin of the same frequency, and its conjugate to that of the opposite one.
    let to_bins = |((gain, _), scale): (&(Complex32, f32), &f32)| {
        [gain, &gain.conj()].map(|gain| (Complex32::i() * gain + 1.0) * (scale / (2.0 * length as f32).sqrt()))
    };
    let maps: Vec<[Complex32; 2]> = gains.iter().zip(&scales).map(to_bins).collect();
    let signal_of = |unknowns: &[Complex32]| {
        let mut bins = vec![Complex32::ZERO; length];
        for (bin, (unknown, [same, opposite])) in unknowns.iter().zip(&maps).enumerate() {
            bins[bin] += same * unknown;
            bins[(length - bin) % length] += opposite * unknown.conj();
        }
        transform.inverse(bins)
    };
    let dot = |one: &[Complex32], other: &[Complex32]| {
        one.iter().zip(other).map(|(a, b)| a.re * b.re + a.im * b.im).sum::<f32>()
    };

    let zeros = vec![Complex32::ZERO; gains.len()];
    let (mut unknowns, mut direction, mut last_slope) = (zeros.clone(), zeros.clone(), zeros);
    let mut signal = vec![Complex32::ZERO; length];
    for _ in 0..ROUNDS {
        let pulls = transform.forward(signal.iter().zip(bounds).map(|(&value, bounds)| bounds.pull(value)).collect());
        let slope_at = |bin: usize| {
            maps[bin][0].conj() * pulls[bin]
                + maps[bin][1] * pulls[(length - bin) % length].conj()
                + unknowns[bin] * costs[bin]
        };
        let slope: Vec<Complex32> = (0..gains.len()).map(slope_at).collect();
        let kept = ((dot(&slope, &slope) - dot(&slope, &last_slope)) / dot(&last_slope, &last_slope)).max(0.0);
        let kept = if kept.is_finite() { kept } else { 0.0 };
        direction.iter_mut().zip(&slope).for_each(|(direction, slope)| *direction = *direction * kept - slope);
        last_slope = slope;

        let change = signal_of(&direction);
        let weighed: Vec<Complex32> = direction.iter().zip(&costs).map(|(direction, cost)| direction * cost).collect();
        let (rise, bend) = (dot(&weighed, &unknowns), dot(&weighed, &direction));
        let step = (0..TRIES).fold(0.0, |step: f32, _| {
            let (mut rise, mut bend) = (rise + step * bend, bend);
            for ((value, change), bounds) in signal.iter().zip(&change).zip(bounds) {
                let pull = bounds.pull(value + change * step);
                rise += pull.re * change.re + pull.im * change.im;
                bend += f32::from(pull.re != 0.0) * SOUND_WEIGHT * change.re * change.re
                    + f32::from(pull.im != 0.0) * change.im * change.im;
            }
            if bend > 0.0 { step - rise / bend } else { step }
        });
        unknowns.iter_mut().zip(&direction).for_each(|(unknown, direction)| *unknown += direction * step);
        signal.iter_mut().zip(&change).for_each(|(value, change)| *value += change * step);
    }
    signal.iter().map(|value| value.re).collect()
}
