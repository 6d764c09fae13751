//! Finds carriers whose deviation is too wide for the finder's symmetry.
//!
//! Symmetry cannot be trusted that far out, since the inner tones of two neighbouring carriers are symmetric too. So
//! the spectrum is reduced to its tones, and each is paired with the next of like power. Pairs at a usual distance are
//! taken first, and those that are left are the wide carriers.

use std::ops::Range;

use super::spectra::Grid;
use crate::receive::{around, greatest};

/// A tone's power is summed over this distance on either side, and is the greatest within twice that, in Hz.
const TONE_REACH_HZ: f32 = 1300.0;
/// A tone has this many times the power of the noise there. The noise itself varies by 5 %.
const TONE_RATIO: f32 = 1.5;
/// Uneven data makes one tone of a pair up to this many times as strong as the other.
const MOST_IMBALANCE: f32 = 6.0;
/// The deviations of the wide carriers, in Hz: from beyond FLEX's 4800 to a little over twice that.
pub const DEVIATIONS_HZ: Range<f32> = 5500.0..10_500.0;

#[derive(Clone, Copy, Debug)]
pub struct TonePair {
    /// Midway between the tones, in cells.
    pub centre: f32,
    pub deviation_hz: f32,
    /// The geometric mean of the tones' powers.
    pub strength: f32,
}

/// `powers` and `noise` have a number for each cell, and the noise is an amplitude.
pub fn find(powers: &[f32], noise: &[f32], grid: Grid) -> Vec<TonePair> {
    let reach = grid.cells(TONE_REACH_HZ);
    let mut tones: Vec<(f32, f32)> = Vec::new();
    for (cell, (&power, noise)) in powers.iter().zip(noise).enumerate() {
        let floor = noise * noise;
        if power > TONE_RATIO * floor && power == greatest(around(powers, cell, 2 * reach)) {
            let excess = || {
                (cell.saturating_sub(reach)..)
                    .zip(around(powers, cell, reach))
                    .map(|(at, power)| (at as f32, power - floor))
            };
            let sum: f32 = excess().map(|(_, power)| power).sum();
            if sum > (TONE_RATIO - 1.0) * floor * (2 * reach + 1) as f32 {
                tones.push((excess().map(|(at, power)| at * power).sum::<f32>() / sum, sum));
            }
        }
    }
    // Sidebands are no tones.
    let deviation_hz = |low: (f32, f32), high: (f32, f32)| (high.0 - low.0).abs() * grid.cell_hz() / 2.0;
    let all = tones.clone();
    tones.retain(|&tone| {
        !all.iter().any(|&other| other.1 > MOST_IMBALANCE * tone.1 && deviation_hz(tone, other) < DEVIATIONS_HZ.start)
    });

    let gaps: Vec<f32> = tones.windows(2).map(|pair| deviation_hz(pair[0], pair[1])).collect();
    let is_wide = |&first: &usize| {
        let (low, high) = (tones[first].1, tones[first + 1].1);
        let is_narrowest = around(&gaps, first, 1).iter().all(|&gap| gap >= gaps[first]);
        DEVIATIONS_HZ.contains(&gaps[first]) && is_narrowest && low.max(high) < MOST_IMBALANCE * low.min(high)
    };
    let pair = |first: usize| {
        let (low, high) = (tones[first], tones[first + 1]);
        TonePair { centre: (low.0 + high.0) / 2.0, deviation_hz: gaps[first], strength: low.1.sqrt() * high.1.sqrt() }
    };
    (0..gaps.len()).filter(is_wide).map(pair).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::tests::survey_of;

    #[test]
    fn a_wide_carrier_is_told_from_the_inner_tones_of_two_usual_ones_and_from_unlike_tones() {
        let (grid, _, survey) = survey_of(
            &[[-42e3, -33e3, -17e3, -8e3, 20e3, 39e3, 70e3].map(|hz| (hz, 1.0)).as_slice(), &[(85e3, 0.3)]].concat(),
        );
        let pairs = find(survey.mean(), &vec![0.01; survey.mean().len()], grid);
        let [pair] = pairs[..] else { panic!("{pairs:?}") };
        assert!(
            (grid.offset_hz(pair.centre) - 29.5e3).abs() < 50.0 && (pair.deviation_hz - 9500.0).abs() < 50.0,
            "{pair:?}"
        );
    }
}
