//! Cuts the input into overlapping blocks, and keeps their spectra for a while.
//!
//! Block `n` covers the samples from `n * hop - overlap` up to `(n + 1) * hop`, where the overlap is a quarter of its
//! length. Spectra are stored lowest frequency first.

use std::{ops::Range, sync::Arc};

use rustfft::{Fft, FftPlanner, num_complex::Complex32};
use wide::f32x4;

use super::blanker;
use crate::receive::{fill, finite_or_zero};

/// Bins are between two thirds of this and this far apart. The channel filters' edges take about 20 of them.
const WIDEST_BIN_HZ: f64 = 150.0;
/// A carrier is found within about 0.25 s of its start, and its channel is then played from before that.
const HISTORY_SECONDS: f64 = 0.6;
/// 48 MB, which shortens the history above 7.5 MS/s.
const MOST_HISTORY_BINS: usize = 6_000_000;
/// How slowly the estimate of the DC offset follows it, which takes out only 0.3 Hz on either side.
const DC_SECONDS: f64 = 0.5;

/// The sizes that follow from the sample rate.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub rate: f64,
    /// The length of a block, a multiple of 8.
    pub bins: usize,
}

impl Grid {
    pub fn new(rate: u32) -> Self {
        let least = (f64::from(rate) / WIDEST_BIN_HZ).ceil() as usize;
        let power_of_two = least.next_power_of_two();
        let bins = if power_of_two / 4 * 3 >= least { power_of_two / 4 * 3 } else { power_of_two };
        Self { rate: rate.into(), bins }
    }

    pub fn hop(self) -> usize {
        self.bins / 4 * 3
    }

    pub fn bin_hz(self) -> f64 {
        self.rate / self.bins as f64
    }

    /// The survey's cells are two bins wide.
    pub fn cell_hz(self) -> f32 {
        2.0 * self.bin_hz() as f32
    }

    /// How many cells make this width.
    pub fn cells(self, hz: f32) -> usize {
        (hz / self.cell_hz()).round() as usize
    }

    /// The distance of a cell from the middle of the band. A cell's middle lies half a bin above its first bin.
    pub fn offset_hz(self, cell: f32) -> f32 {
        (cell + 0.25 - self.bins as f32 / 4.0) * self.cell_hz()
    }

    /// The bin nearest to a frequency, counted from the middle of the band.
    pub fn bin(self, offset_hz: f32) -> i64 {
        (f64::from(offset_hz) / self.bin_hz()).round() as i64
    }

    pub fn blocks_in(self, seconds: f64) -> u64 {
        (seconds * self.rate / self.hop() as f64).round() as u64
    }

    /// Seconds from the start of the input to the first sample that a tuner gives for a block.
    pub fn seconds(self, block: u64) -> f64 {
        (block as f64 * self.hop() as f64 - (self.bins / 8) as f64) / self.rate
    }

    /// The block for which a tuner gives the sample at this time.
    pub fn block_at(self, seconds: f64) -> u64 {
        ((seconds * self.rate + (self.bins / 8) as f64) / self.hop() as f64) as u64
    }
}

pub struct Spectra {
    grid: Grid,
    fft: Arc<dyn Fft<f32>>,
    /// The block being gathered, I and Q in turn.
    input: Vec<f32>,
    scratch: Vec<Complex32>,
    /// A ring, which grows to `depth`.
    history: Vec<Vec<Complex32>>,
    depth: u64,
    count: u64,
    dc: Complex32,
    /// Whether any two samples have differed.
    pub has_varied: bool,
}

impl Spectra {
    pub fn new(grid: Grid) -> Self {
        let fft = FftPlanner::new().plan_fft_forward(grid.bins);
        Self {
            grid,
            input: vec![0.0; 2 * (grid.bins - grid.hop())],
            scratch: vec![Complex32::ZERO; fft.get_inplace_scratch_len()],
            fft,
            history: Vec::new(),
            depth: grid.blocks_in(HISTORY_SECONDS).min((MOST_HISTORY_BINS / grid.bins) as u64),
            count: 0,
            dc: Complex32::ZERO,
            has_varied: false,
        }
    }

    /// The numbers of the blocks whose spectra are there.
    pub fn kept(&self) -> Range<u64> {
        self.count.saturating_sub(self.depth)..self.count
    }

    pub fn get(&self, block: u64) -> &[Complex32] {
        &self.history[(block % self.depth) as usize]
    }

    /// Takes samples off the front of `samples` until a block is whole, and says whether one is.
    pub fn take(&mut self, samples: &mut &[f32]) -> bool {
        let is_whole = fill(&mut self.input, 2 * self.grid.bins, samples, finite_or_zero);
        if is_whole {
            self.transform();
        }
        is_whole
    }

    /// The silence that would bring the last sample out of a tuner.
    pub fn padding(&self) -> Vec<f32> {
        let missing = 2 * self.grid.bins - self.input.len() + 2 * self.grid.hop();
        let level = if self.count == 0 { self.fresh_mean() } else { self.dc };
        (self.input.len()..).take(missing).map(|index| if index % 2 == 0 { level.re } else { level.im }).collect()
    }

    fn fresh_mean(&self) -> Complex32 {
        let fresh = self.input[self.grid.bins / 2..].as_chunks().0;
        let sum = fresh.iter().fold([0.0; 2], |[i, q], &[re, im]| [i + f64::from(re), q + f64::from(im)]);
        let [re, im] = sum.map(|sum| (sum / fresh.len().max(1) as f64) as f32);
        Complex32::new(re, im)
    }

    fn transform(&mut self) {
        let (bins, overlap) = (self.grid.bins, self.grid.bins - self.grid.hop());
        if self.count == 0 {
            self.dc = self.fresh_mean();
            self.input.as_chunks_mut().0[..overlap].fill([self.dc.re, self.dc.im]);
        }
        let pairs = self.input.as_chunks::<2>().0;
        self.has_varied = self.has_varied || pairs.iter().any(|pair| *pair != pairs[0]);
        blanker::blank(self.input.as_chunks_mut().0, self.dc);

        if self.count < self.depth {
            self.history.push(vec![Complex32::ZERO; bins]);
        }
        let spectrum = &mut self.history[(self.count % self.depth) as usize];
        // Turning every other sample over moves the lowest frequency to the first bin.
        let (dc, signs) =
            (f32x4::from([self.dc.re, self.dc.im, self.dc.re, self.dc.im]), f32x4::from([1.0, 1.0, -1.0, -1.0]));
        for (out, &two) in spectrum.as_chunks_mut().0.iter_mut().zip(self.input.as_chunks::<4>().0) {
            let [i0, q0, i1, q1] = ((f32x4::from(two) - dc) * signs).to_array();
            *out = [Complex32::new(i0, q0), Complex32::new(i1, q1)];
        }
        self.fft.process_with_scratch(spectrum, &mut self.scratch);
        self.count += 1;
        let blocks = self.grid.blocks_in(DC_SECONDS).min(self.count);
        self.dc += windowed(&spectrum[bins / 2 - 1..]) / (bins as f32 * blocks as f32);
        self.input.drain(..2 * self.grid.hop());
    }
}

/// What the second of three bins would be, had its block been weighted by a Hann window. A tone keeps its height.
pub fn windowed(bins: &[Complex32]) -> Complex32 {
    bins[1] - (bins[0] + bins[2]) * 0.5
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_stands_in_its_bin_and_the_dc_offset_is_gone() {
        let (grid, spectra, _) =
            crate::band::tests::survey_of(&[(0.0, 1.0), (100.0 * Grid::new(240_000).bin_hz(), 1.0)]);
        let height = |bin: usize| spectra.get(spectra.kept().end - 1)[grid.bins / 2 + bin].norm() / grid.bins as f32;
        assert!(height(0) < 0.02 && (height(100) - 1.0).abs() < 0.02, "{} and {}", height(0), height(100));
    }
}
