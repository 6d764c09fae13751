//! The course of a gain that swings within a few words, as behind a radio's or a recorder's gain control.
//! It is found by local linear regression, with a triangular window.

use rustfft::num_complex::Complex32;

/// The gain at a symbol is read off a line that is fitted to those within this many symbols of it.
const REACH: isize = 14;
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

/// One symbol's measure of the gain, times its weight, and that weight.
#[derive(Clone, Copy)]
pub struct Measure {
    pub weighted: f32,
    pub weight: f32,
}

/// The gain at each symbol, from `lead` symbols before the first measure to the last.
pub fn course(measures: &[Measure], lead: usize) -> Vec<f32> {
    let usual_weight =
        measures.iter().map(|measure| measure.weight).sum::<f32>() / measures.len() as f32 + f32::EPSILON;
    let at = |place: isize| {
        let middle = place.clamp(0, measures.len() as isize - 1);
        let (mut weight, mut moment, mut spread) = (LEVEL_PRIOR * usual_weight, 0.0, SLOPE_PRIOR * usual_weight);
        let (mut sum, mut lean) = (weight, 0.0);
        for index in (middle - REACH).max(0)..(middle + REACH + 1).min(measures.len() as isize) {
            let (measure, distance) = (measures[index as usize], (index - middle) as f32);
            let share = 1.0 - distance.abs() / (REACH + 1) as f32;
            weight += share * measure.weight;
            moment += share * measure.weight * distance;
            spread += share * measure.weight * distance * distance;
            sum += share * measure.weighted;
            lean += share * measure.weighted * distance;
        }
        let slope = (weight * lean - moment * sum) / (weight * spread - moment * moment);
        let gain = (sum - slope * moment) / weight + slope * (place - middle) as f32 / 2.0;
        if gain.is_finite() { gain.clamp(RANGE.recip(), RANGE) } else { 1.0 }
    };
    (-(lead as isize)..measures.len() as isize).map(at).collect()
}

/// The course of the gain over `known` symbols, relative to its mean, if they start with a preamble whose tone plainly
/// swings. `samples` start `lead` symbols before them.
pub fn course_of_preamble(samples: &[f32], per_symbol: usize, known: &[f32], lead: usize) -> Option<Vec<f32>> {
    let alternating = known.windows(2).take_while(|pair| pair[0] == -pair[1]).count();
    let tone = |(symbol, level): (&[f32], &f32)| {
        let phasors = (0..per_symbol).map(|at| Complex32::cis(std::f32::consts::PI * at as f32 / per_symbol as f32));
        phasors.zip(symbol).map(|(phasor, sample)| phasor * sample * level).sum::<Complex32>()
    };
    let tones: Vec<Complex32> =
        samples[lead * per_symbol..].chunks_exact(per_symbol).zip(&known[..alternating]).map(tone).collect();
    let mean = tones.iter().sum::<Complex32>() / tones.len() as f32;
    // Noise moves the tone's phase as much as its size, and a gain only its size.
    let pieces = tones.chunks_exact(PIECE).map(|piece| piece.iter().sum::<Complex32>() / (mean * PIECE as f32) - 1.0);
    let (size, phase) = pieces.fold((0.0, 0.0), |sums, piece| (sums.0 + piece.re.powi(2), sums.1 + piece.im.powi(2)));
    let count = tones.len() / PIECE;
    (count >= LEAST_PIECES && size > PLAIN_SWING.0 * phase + PLAIN_SWING.1 * count as f32).then(|| {
        let measures: Vec<_> = tones.iter().map(|tone| Measure { weighted: (tone / mean).re, weight: 1.0 }).collect();
        let mut gains = course(&measures, lead);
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
