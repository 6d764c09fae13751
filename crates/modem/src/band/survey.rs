//! The power spectrum of the band, averaged for finding carriers and for display.
//!
//! It is kept in cells of two bins, lowest frequency first. A tone of amplitude 1 has a power of 1 in all.

use rustfft::num_complex::Complex32;
use wide::f32x4;

use super::spectra::{Grid, windowed};

/// How often the band is looked over: twice in the time of a FLEX sync, and as often as a waterfall needs a row.
const TICK_SECONDS: f64 = 0.04;
/// The average is over this many ticks: enough for the weakest carrier that can be decoded to stand well out.
pub const WINDOW_TICKS: usize = 4;
/// A display that is not read starts afresh after this many ticks: 2 s.
const MOST_DISPLAY_TICKS: usize = 50;
/// The noise bandwidth of a Hann window, in bins.
const HANN_BINS: f32 = 1.5;
/// What a display shows for no power at all.
const LEAST_POWER: f32 = 1e-20;

pub struct Survey {
    grid: Grid,
    pub tick_blocks: u64,
    /// The sums of the last ticks, as a ring.
    ticks: [Vec<f32>; WINDOW_TICKS],
    blocks: u64,
    mean: Vec<f32>,
    display: Vec<f32>,
    display_ticks: usize,
}

impl Survey {
    pub fn new(grid: Grid) -> Self {
        let cells = || vec![0.0; grid.bins / 2];
        let (ticks, tick_blocks) = (std::array::from_fn(|_| cells()), grid.blocks_in(TICK_SECONDS));
        Self { grid, tick_blocks, ticks, blocks: 0, mean: cells(), display: cells(), display_ticks: 0 }
    }

    /// Adds a block, and says whether it completes a tick.
    pub fn add(&mut self, spectrum: &[Complex32]) -> bool {
        let sums = &mut self.ticks[(self.blocks / self.tick_blocks) as usize % WINDOW_TICKS];
        if self.blocks.is_multiple_of(self.tick_blocks) {
            sums.fill(0.0);
        }
        // The cells at the two edges lack a neighbouring bin, and copy the next cell.
        let scale = 1.0 / (HANN_BINS * (self.grid.bins as f32).powi(2) * self.tick_blocks as f32);
        let inner_cells = 1..sums.len() - 1;
        add_cell_powers(&mut sums[inner_cells], &spectrum[1..], scale);
        self.blocks += 1;
        if !self.blocks.is_multiple_of(self.tick_blocks) {
            return false;
        }
        let last = sums.len() - 1;
        (sums[0], sums[last]) = (sums[1], sums[last - 1]);

        if self.display_ticks.is_multiple_of(MOST_DISPLAY_TICKS) {
            self.display.fill(0.0);
            self.display_ticks = 0;
        }
        add_to(&mut self.display, sums, 1.0);
        self.display_ticks += 1;
        let weight = 1.0 / self.averaged_ticks() as f32;
        self.mean.fill(0.0);
        self.ticks.iter().for_each(|tick| add_to(&mut self.mean, tick, weight));
        true
    }

    /// Fewer than [`WINDOW_TICKS`] only at the start.
    pub fn averaged_ticks(&self) -> usize {
        (self.blocks / self.tick_blocks).min(WINDOW_TICKS as u64) as usize
    }

    pub fn mean(&self) -> &[f32] {
        &self.mean
    }

    /// Shares the power since the last call out over `row`, in dB. False if no tick has ended since.
    pub fn take_row(&mut self, row: &mut [f32]) -> bool {
        let ticks = std::mem::take(&mut self.display_ticks);
        if ticks == 0 {
            return false;
        }
        // In these units a cell is as wide as the row is long, and the other way round.
        let (cell_width, width) = (row.len() as u64, self.display.len() as u64);
        for (index, level) in (0..).zip(row) {
            let (from, to) = (index * width, (index + 1) * width);
            let share = |cell: u64| (to.min((cell + 1) * cell_width) - from.max(cell * cell_width)) as f32;
            let cells = from / cell_width..to.div_ceil(cell_width);
            let power: f32 = cells.map(|cell| self.display[cell as usize] * (share(cell) / cell_width as f32)).sum();
            *level = 10.0 * (power / ticks as f32).max(LEAST_POWER).log10();
        }
        true
    }
}

/// Adds to each sum the power of two [`windowed`] bins, times `scale`. `bins` start one before the first sum's.
fn add_cell_powers(sums: &mut [f32], bins: &[Complex32], scale: f32) {
    let squares = |four_bins: &[Complex32]| {
        let two =
            |at: usize| f32x4::from([four_bins[at].re, four_bins[at].im, four_bins[at + 1].re, four_bins[at + 1].im]);
        let parts = two(1) - (two(0) + two(2)) * 0.5;
        parts * parts
    };
    let (fours, rest) = sums.as_chunks_mut::<4>();
    for (four, bins) in fours.iter_mut().zip(bins.windows(10).step_by(8)) {
        let [a, b, c, d] =
            f32x4::transpose([squares(bins), squares(&bins[2..]), squares(&bins[4..]), squares(&bins[6..])]);
        *four = (f32x4::from(*four) + ((a + b) + (c + d)) * scale).to_array();
    }
    for (sum, bins) in rest.iter_mut().zip(bins[8 * fours.len()..].windows(4).step_by(2)) {
        *sum += (windowed(bins).norm_sqr() + windowed(&bins[1..]).norm_sqr()) * scale;
    }
}

fn add_to(sums: &mut [f32], powers: &[f32], weight: f32) {
    sums.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power * weight);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_has_its_power_in_its_cell() {
        let (grid, _, survey) = crate::band::tests::survey_of(&[(-41e3, 0.5)]);
        let near = (0..).zip(survey.mean()).filter(|&(cell, _)| (grid.offset_hz(cell as f32) + 41e3).abs() < 400.0);
        assert!((near.map(|(_, power)| power).sum::<f32>() - 0.25).abs() < 0.005);
        assert_eq!(survey.averaged_ticks(), WINDOW_TICKS);
    }
}
