//! Measures what strong carriers spill beside them, so that a weak carrier there can be told from that.
//!
//! A skirt comes of the steps between tones, and as many go up as down, so it is the same on both sides of its
//! carrier. Where one side shows more than the other, the excess is someone else's. Both sides may be in use, so
//! there is a second bound: for a deviation `Δ`, instant steps give an amplitude in proportion to `1 / |d² - Δ²|` at the
//! distance `d`, and rounded ones fall faster.

use std::f32::consts::PI;

use super::spectra::Grid;
use crate::receive::{greatest, larger, smaller};

/// A carrier's centre is known to within this distance, in Hz, and so is where a line of its skirt has its twin.
const CENTRE_ERROR_HZ: f32 = 450.0;
/// A preamble can put it off by half the lines' spacing. That is allowed for as far as the skirt's slope permits: up to
/// this share of the distance, over which the skirt changes by about 1 dB.
const SLACK: f32 = 0.06;
/// The lines of a preamble lie up to this far apart, in Hz, so the highest over this width stands for the skirt.
const LINE_SPACING_HZ: f32 = 3200.0;
/// The two sides of a skirt differ by chance, by less than this factor in amplitude.
const MARGIN: f32 = 1.5;
/// A skirt is followed until its amplitude is this share of the noise's, where it adds a tenth to the power.
const NEGLIGIBLE: f32 = 0.3;
/// Uneven data makes a carrier's sides unequal up to this far beyond its tones, in Hz.
const TONE_HZ: f32 = 900.0;

pub struct Skirts<'a> {
    grid: Grid,
    powers: &'a [f32],
    noise: &'a [f32],
    /// For each cell, the amplitude that the carriers so far may account for.
    pub cover: Vec<f32>,
}

impl<'a> Skirts<'a> {
    /// `powers` are the survey's own, since a preamble's skirt is made of lines that may be taken for birdies. `noise`
    /// has an amplitude for each cell.
    pub fn new(grid: Grid, powers: &'a [f32], noise: &'a [f32]) -> Self {
        Self { grid, powers, noise, cover: vec![0.0; powers.len()] }
    }

    /// Adds the carrier in the cell `centre`.
    pub fn add(&mut self, centre: usize, deviation_hz: f32) {
        let (cells, cell_hz) = (self.powers.len(), self.grid.cell_hz());
        let window = self.grid.cells(LINE_SPACING_HZ);
        // What spills over one edge of the band comes back at the other.
        let wrap = |cell: usize| if cell < cells { cell } else { cell - cells };
        let sides = |distance: usize| [wrap(centre + cells - distance), wrap(centre + distance)];
        let highest_near = |cell: usize, error: usize| {
            let first = wrap(cell + cells - error);
            (first..=first + 2 * error).map(|cell| self.powers[wrap(cell)]).fold(0.0, larger)
        };
        // This stands for the square of a distance. Between samples, a skirt meets its own alias and falls more slowly.
        let square = |hz: f32| (PI * hz / self.grid.rate as f32).sin().powi(2);
        let of_deviation = square(deviation_hz);
        // The amplitudes with the fall of instant steps taken out: the latest, and the lowest stretch of them so far.
        let (mut heights, mut height) = (vec![f32::INFINITY; window], f32::INFINITY);
        for distance in 0..=cells / 2 {
            let (hz, sides) = (distance as f32 * cell_hz, sides(distance));
            let error = self.grid.cells((SLACK * hz).clamp(CENTRE_ERROR_HZ, LINE_SPACING_HZ / 2.0));
            let twin = smaller(highest_near(sides[0], error), highest_near(sides[1], error)).sqrt();
            let (fall, noise) =
                ((square(hz) - of_deviation).abs(), smaller(self.noise[sides[0]], self.noise[sides[1]]));
            heights[distance % window] = twin * fall;
            height = smaller(height, greatest(&heights));
            let is_own = hz < deviation_hz + TONE_HZ;
            if !is_own && height < NEGLIGIBLE * noise * fall {
                return;
            }
            let skirt = smaller(height / fall, larger(twin * twin - noise * noise, 0.0).sqrt());
            for cell in sides {
                self.cover[cell] =
                    larger(self.cover[cell], if is_own { self.powers[cell].sqrt() } else { MARGIN * skirt });
            }
        }
    }
}
