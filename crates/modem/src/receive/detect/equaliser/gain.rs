//! The course of a gain that swings within a few words, as behind a radio's or a recorder's gain control.
//! It is found by local linear regression, with a triangular window.

use std::{f32::consts::PI, sync::LazyLock};

use rustfft::num_complex::Complex32;

use crate::receive::vector::{SPAN, sum, weighted_sums};

/// The gain at a symbol is read off a line that is fitted to those within this many symbols of it.
const REACH: usize = 14;
/// No gain is taken to be further than this factor from the one expected.
const RANGE: f32 = 4.0;
/// Where the measures say little, the gain is 1 and steady. These priors are worth so many measures.
const LEVEL_PRIOR: f32 = 0.2;
const SLOPE_PRIOR: f32 = 10.0;
/// A preamble's tone is measured in pieces of this many symbols, and it takes so many pieces.
const PIECE: usize = 16;
const LEAST_PIECES: usize = 6;
/// It plainly swings if its size varies this many times as much as its phase, and by this much more (0.5 dB).
const PLAIN_SWING: (f32, f32) = (4.0, 0.004);

/// The gain at each symbol, from `lead` symbols before the first measure to the last. Each symbol's measure of the gain
/// comes `weighted` by one of the `weights`.
pub fn course(weighted: &[f32], weights: &[f32], lead: usize) -> Vec<f32> {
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
        // Before the first measure, the line is followed at half its slope.
        gains.extend((gains.len()..lead).map(|place| line(0).0 - line(0).1 * (lead - place) as f32 / 2.0));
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

/// The course of the gain over `known` symbols, relative to its mean, if they start with a preamble whose tone plainly
/// swings. `samples` start `lead` symbols before them.
pub fn course_of_preamble(samples: &[f32], per_symbol: usize, known: &[f32], lead: usize) -> Option<Vec<f32>> {
    let alternating = known.windows(2).take_while(|pair| pair[0] == -pair[1]).count();
    let phasors: Vec<_> = (0..per_symbol).map(|at| Complex32::cis(PI * at as f32 / per_symbol as f32)).collect();
    let tone = |(symbol, level): (&[f32], &f32)| {
        phasors.iter().zip(symbol).map(|(phasor, sample)| phasor * sample * level).sum::<Complex32>()
    };
    let tones: Vec<Complex32> =
        samples[lead * per_symbol..].chunks_exact(per_symbol).zip(&known[..alternating]).map(tone).collect();
    let mean = tones.iter().sum::<Complex32>() / tones.len() as f32;
    // Noise moves the tone's phase as much as its size, and a gain only its size.
    let pieces = tones.chunks_exact(PIECE).map(|piece| piece.iter().sum::<Complex32>() / (mean * PIECE as f32) - 1.0);
    let (size, phase) = pieces.fold((0.0, 0.0), |sums, piece| (sums.0 + piece.re.powi(2), sums.1 + piece.im.powi(2)));
    let count = tones.len() / PIECE;
    (count >= LEAST_PIECES && size > PLAIN_SWING.0 * phase + PLAIN_SWING.1 * count as f32).then(|| {
        let measures: Vec<_> = tones.iter().map(|tone| (tone / mean).re).collect();
        let mut gains = course(&measures, &vec![1.0; measures.len()], lead);
        gains.resize(lead + known.len(), gains[gains.len() - 1]);
        gains
    })
}

/// Divides each symbol's samples by its gain.
pub fn level<const N: usize>(samples: &mut [f32], gains: &[f32]) {
    for (symbol, gain) in samples.chunks_exact_mut(N).zip(gains) {
        symbol.iter_mut().for_each(|sample| *sample /= gain);
    }
}
