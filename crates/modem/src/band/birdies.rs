//! Finds birdies: steady, unmodulated lines, such as the harmonics of a clock.
//!
//! A birdie is a line with no sidebands, whereas each tone of a pager is keyed and has them. Once it is known, it stays
//! known for as long as its power holds, whatever else comes on air. The finder is shown the spectrum without it, and
//! a channel [notches](super::notch) it out.

use std::f64::consts::TAU;

use pagerlab_codec::Mode;
use rustfft::num_complex::Complex32;

use super::{
    spectra::{Grid, Spectra, windowed},
    survey::WINDOW_TICKS,
};
use crate::receive::{around, greatest, smaller};

/// A line's skirts, under a Hann window, are 55 dB down beyond this many cells.
const SKIRT_CELLS: usize = 3;
/// A line stands this many times above the floor round it (9 dB), so that sidebands would show.
const LINE_RATIO: f32 = 8.0;
/// One of the two cells beside a pure line has under this share of its power. The slowest keying puts more in both.
const PURE_SHARE: f32 = 1.0 / 16.0;
/// The noise in a cell, a mean of some 50 values, stays within this factor of its own mean: three standard errors.
const NOISE_SPREAD: f32 = 1.4;
/// The fastest keying puts sidebands within this distance, in Hz, and each has more than this share of the tone's power.
const SIDEBAND_HZ: f32 = 2000.0;
const SIDEBAND_SHARE: f32 = 1.0 / 6.0;
/// FLEX's outer tones are whole multiples of its symbol rate apart, which leaves a pure line at each, and a
/// raised floor can hide the sidebands of slow POCSAG. So a line is no birdie if another has this share of its power at
/// the distance between either protocol's tones.
const PARTNER_SHARE: f32 = 0.1;
/// Data can make a pure line by chance, but hardly in two averages that share no samples.
const PROVING_LOOKS: usize = WINDOW_TICKS + 1;
/// A birdie keeps its power within these shares of what it had. A carrier that starts to key keeps half at most.
const STEADY: std::ops::Range<f32> = 0.6..2.5;
/// Its frequency is measured over this many blocks: about 50 ms, which places it well within a notch's 30 Hz.
const MEASURED_BLOCKS: usize = 8;

struct Birdie {
    cell: usize,
    power: f32,
    /// In how many looks in a row it was a pure line.
    looks: usize,
}

pub struct Birdies {
    grid: Grid,
    known: Vec<Birdie>,
}

impl Birdies {
    pub fn new(grid: Grid) -> Self {
        Self { grid, known: Vec::new() }
    }

    /// Takes the survey's powers, and gives them without the birdies. None is learnt at an offset that `is_busy`, since
    /// a transmitter may send one level for a long time.
    pub fn remove(&mut self, powers: &[f32], is_busy: impl Fn(f32) -> bool) -> Vec<f32> {
        let line_power = |cell: usize| around(powers, cell, 1).iter().sum::<f32>();
        let unproven: Vec<Birdie> = self.known.extract_if(.., |birdie| birdie.looks < PROVING_LOOKS).collect();
        self.known.retain(|birdie| STEADY.contains(&(line_power(birdie.cell) / birdie.power)));
        let mut cleaned = powers.to_vec();
        self.known.iter().for_each(|birdie| flatten(&mut cleaned, birdie.cell));

        let reach = (SIDEBAND_HZ / self.grid.cell_hz()) as usize;
        let tones_apart =
            [Mode::Pocsag512, Mode::Flex1600x2].map(|mode| self.grid.cells(2.0 * mode.deviation_hz() as f32));
        // A partner is a line too, with over twice the mean power round it.
        let has_partner = |cell: usize| {
            let mut places = tones_apart
                .into_iter()
                .flat_map(|apart| [cell.wrapping_sub(apart), cell + apart])
                .filter(|&at| at < powers.len());
            places.any(|at| {
                let (peak, near) = (greatest(around(powers, at, 1)), around(powers, at, reach));
                peak > PARTNER_SHARE * powers[cell] && peak * near.len() as f32 > 2.0 * near.iter().sum::<f32>()
            })
        };
        for cell in standing_out(powers) {
            if is_pure_line(&cleaned, cell, reach) && !has_partner(cell) && !is_busy(self.grid.offset_hz(cell as f32)) {
                let before =
                    unproven.iter().find(|birdie| birdie.cell.abs_diff(cell) <= 1).map_or(0, |birdie| birdie.looks);
                self.known.push(Birdie { cell, power: line_power(cell), looks: before + 1 });
                flatten(&mut cleaned, cell);
            }
        }
        cleaned
    }

    /// The exact offsets of the birdies within `reach_hz` of a frequency, from how far each turns between blocks.
    pub fn near(&self, offset_hz: f32, reach_hz: f32, spectra: &Spectra) -> Vec<f64> {
        let is_near = |birdie: &&Birdie| {
            birdie.looks >= PROVING_LOOKS && (self.grid.offset_hz(birdie.cell as f32) - offset_hz).abs() < reach_hz
        };
        let measure = |birdie: &Birdie| {
            let turn_at = |bin: usize| {
                let blocks = spectra.kept().rev().take(MEASURED_BLOCKS);
                let values: Vec<_> = blocks.map(|block| windowed(&spectra.get(block)[bin - 1..])).collect();
                (values.windows(2).map(|pair| pair[0] * pair[1].conj()).sum::<Complex32>(), bin as f64)
            };
            let bins = (2 * birdie.cell - 1..=2 * birdie.cell + 2).map(turn_at);
            let (turn, bin) = bins.max_by(|a, b| a.0.norm_sqr().total_cmp(&b.0.norm_sqr())).unwrap_or_default();
            let turns_per_bin = self.grid.hop() as f64 / self.grid.bins as f64;
            let excess = f64::from(turn.arg()) / TAU - bin * turns_per_bin;
            (bin + (excess - excess.round()) / turns_per_bin - self.grid.bins as f64 / 2.0) * self.grid.bin_hz()
        };
        self.known.iter().filter(is_near).map(measure).collect()
    }
}

/// The cells that stand far above the floor beyond one of their skirts.
fn standing_out(powers: &[f32]) -> Vec<usize> {
    let reach = SKIRT_CELLS + 1;
    let floors = powers.iter().zip(&powers[2 * reach..]).map(|(&below, &above)| smaller(below, above));
    let cells = floors.zip(&powers[reach..]).enumerate();
    cells.filter(|&(_, (floor, &power))| power > LINE_RATIO * floor).map(|(index, _)| index + reach).collect()
}

/// Whether the cell holds a line with no sidebands within `reach` cells.
fn is_pure_line(powers: &[f32], cell: usize, reach: usize) -> bool {
    let power = powers[cell];
    if power < greatest(around(powers, cell, 1)) {
        return false;
    }
    let mut sides =
        [&powers[cell.saturating_sub(reach)..cell - 1], &powers[cell + 2..powers.len().min(cell + reach + 1)]].concat();
    sides.sort_by(f32::total_cmp);
    let (floor, strongest) = (sides[sides.len() / 3], sides[sides.len() - 1]);
    let is_below = |other: f32, share: f32| other < NOISE_SPREAD * floor + share * power;
    power > LINE_RATIO * floor
        && is_below(powers[cell - 1].min(powers[cell + 1]), PURE_SHARE)
        && is_below(strongest, SIDEBAND_SHARE)
}

/// Lowers a line and its skirts to the level beside them.
fn flatten(powers: &mut [f32], cell: usize) {
    let level = (powers[cell - SKIRT_CELLS - 1] * powers[cell + SKIRT_CELLS + 1]).sqrt();
    powers[cell - SKIRT_CELLS..=cell + SKIRT_CELLS].iter_mut().for_each(|power| *power = power.min(level));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::tests::survey_of;

    #[test]
    fn a_pure_line_is_removed_measured_and_forgotten_but_a_keyed_tone_is_not() {
        let keyed = |hz: f64, baud: f64| [(hz, 1.0), (hz - baud / 2.0, 0.64), (hz + baud / 2.0, 0.64)];
        let (grid, spectra, survey) =
            survey_of(&[keyed(20e3, 512.0), keyed(40e3, 3200.0), [(-30_123.4, 0.5); 3]].concat());
        let mut birdies = Birdies::new(grid);
        let left: f32 = birdies.remove(survey.mean(), |_| false).iter().sum();
        assert!((left - 3.64).abs() < 0.1, "{left}");
        assert_eq!(birdies.near(0.0, 50e3, &spectra), []);
        (1..PROVING_LOOKS).for_each(|_| _ = birdies.remove(survey.mean(), |_| false));
        let found = birdies.near(0.0, 50e3, &spectra);
        assert!(matches!(found[..], [hz] if (hz + 30_123.4).abs() < 0.5), "{found:?}");
        birdies.remove(survey_of(&[]).2.mean(), |_| false);
        assert_eq!(birdies.near(0.0, 50e3, &spectra), []);
    }
}
