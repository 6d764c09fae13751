//! The course of a gain that swings within a few words, as behind a radio's or a recorder's gain control.
//! It is found by local linear regression, with a triangular window.

use std::sync::LazyLock;

use crate::receive::vector::{SPAN, sum, weighted_sums};

/// The gain at a symbol is read off a line that is fitted to those within this many symbols of it.
const REACH: usize = 14;
/// No gain is taken to be further than this factor from the one expected.
pub const RANGE: f32 = 4.0;
/// Where the measures say little, the gain is 1 and steady. These priors are worth so many measures.
const LEVEL_PRIOR: f32 = 0.2;
const SLOPE_PRIOR: f32 = 10.0;

/// For each step, the audio as whitened, and what the model expects of it from the symbols.
pub struct Comparison<const N: usize> {
    pub whitened: Vec<[f32; N]>,
    pub expected: Vec<[f32; N]>,
}

pub struct GainCourse {
    /// At each symbol, as a factor on the gain that the model expects.
    pub gains: Vec<f32>,
    /// The negative log-likelihood of the audio with those gains, in nats, but for a constant.
    pub cost: f32,
    /// The share of the squared error that they take away, counted as for two samples a symbol.
    pub variation: f32,
}

impl<const N: usize> Comparison<N> {
    pub fn errors(&self) -> Vec<f32> {
        let pairs = self.whitened.as_flattened().iter().zip(self.expected.as_flattened());
        pairs.map(|(got, expected)| got - expected).collect()
    }

    /// The course from `lead` symbols before the first step.
    pub fn gain(&self, lead: usize) -> GainCourse {
        let steps = || self.whitened.iter().zip(&self.expected);
        let dot = |a: &[f32; N], b: &[f32; N]| (0..N).map(|at| a[at] * b[at]).sum::<f32>();
        let (weighted, weights): (Vec<_>, Vec<_>) =
            steps().map(|(got, expected)| (dot(got, expected), dot(expected, expected))).unzip();
        let gains = course(&weighted, &weights, lead);
        let (mut steady, mut followed) = (f32::MIN_POSITIVE, 0.0);
        for ((got, expected), gain) in steps().zip(&gains[lead..]) {
            let misfit = |gain: f32| (0..N).map(|at| (got[at] - gain * expected[at]).powi(2)).sum::<f32>();
            (steady, followed) = (steady + misfit(1.0), followed + misfit(*gain));
        }
        GainCourse { gains, cost: followed / 2.0, variation: (1.0 - followed / steady) * N as f32 / 2.0 }
    }
}

/// The gain at each symbol, from `lead` symbols before the first measure to the last. Each symbol's measure of the gain
/// comes `weighted` by one of the `weights`.
fn course(weighted: &[f32], weights: &[f32], lead: usize) -> Vec<f32> {
    let (count, usual_weight) = (weights.len(), sum(weights) / weights.len() as f32 + f32::EPSILON);
    let [weighted, weights] = [weighted, weights].map(|values| [&[0.0; REACH], values, &[0.0; REACH + SPAN]].concat());
    let mut gains = Vec::with_capacity(lead + count + SPAN);
    for first in (0..count).step_by(SPAN) {
        let moments =
            |values: &[f32], power: usize| weighted_sums(KERNELS[power].into_iter().zip(values[first..].windows(SPAN)));
        let ([weight, moment, spread], [sum, lean]) =
            ([0, 1, 2].map(|power| moments(&weights, power)), [0, 1].map(|power| moments(&weighted, power)));
        let line = |at: usize| {
            let [weight, sum] = [weight[at], sum[at]].map(|sum| sum + LEVEL_PRIOR * usual_weight);
            let (moment, spread) = (moment[at], spread[at] + SLOPE_PRIOR * usual_weight);
            let slope = (weight * lean[at] - moment * sum) / (weight * spread - moment * moment);
            ((sum - slope * moment) / weight, slope)
        };
        gains.resize(lead + first, line(0).0);
        gains.extend(std::array::from_fn::<_, SPAN, _>(|at| line(at).0));
    }
    let bounded = |gain: f32| if gain.is_finite() { gain.clamp(RANGE.recip(), RANGE) } else { 1.0 };
    gains.into_iter().take(lead + count).map(bounded).collect()
}

/// The window, times the distance to the powers 0, 1 and 2.
static KERNELS: LazyLock<[[f32; 2 * REACH + 1]; 3]> = LazyLock::new(|| {
    let distances = std::array::from_fn(|place| place as f32 - REACH as f32);
    [0, 1, 2].map(|power| distances.map(|distance| (1.0 - distance.abs() / (REACH + 1) as f32) * distance.powi(power)))
});

/// Divides each symbol's samples by its gain.
pub fn level<const N: usize>(samples: &mut [f32], gains: &[f32]) {
    for (symbol, gain) in samples.chunks_exact_mut(N).zip(gains) {
        symbol.iter_mut().for_each(|sample| *sample /= gain);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_a_ramp_and_goes_back_to_1_where_the_measures_say_nothing() {
        // After 40 symbols, faint and wrong measures are all that there is.
        let weights: Vec<f32> = (0..80).map(|at| if at < 40 { 1.0 } else { 0.001 }).collect();
        let measure = |at: usize| if at < 40 { 0.8 + 0.01 * at as f32 } else { 3.0 };
        let weighted: Vec<f32> = (0..80).map(|at| weights[at] * measure(at)).collect();
        let gains = course(&weighted, &weights, 0);
        assert!((5..35).all(|at| (gains[at] - measure(at)).abs() < 0.03), "{gains:?}");
        assert!(gains[40..].iter().all(|gain| (gain - 1.0).abs() < 0.3), "{gains:?}");
    }
}
