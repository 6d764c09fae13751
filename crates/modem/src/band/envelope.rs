//! Tells a transmitter from the products of an overloaded receiver, by its envelope.
//!
//! A receiver that clips mixes its strong carriers into hundreds of false ones, many with two tones. But each hops in
//! and out of its channel with the data of its parents, while a transmitter's envelope is constant. The kurtosis
//! `E|x|⁴ / (E|x|²)²` is 2 for noise, and `2 - ρ²` where the share `ρ` of the power has a constant envelope. It is taken
//! within blocks of about 6 ms, so fading does not count.

use super::{
    finder::Peak,
    spectra::{Grid, Spectra},
    tuner::{Span, Tuner, Width},
};

/// The `ρ²` of a carrier 9 dB above the noise. The steadiest product, of three two-level carriers, is in its channel
/// three quarters of the time, and shows two thirds.
const CONSTANT: f64 = 0.8;
/// Noise passes for a noisy carrier in about one trial of a thousand.
const STANDARD_ERRORS: f64 = 3.0;
/// A trial lasts as long as the carrier's level calls for, from a word at the slowest speed to the survey's average.
const SECONDS: (f64, f64) = (0.06, 0.16);
/// A channel with this many times the power that the finder saw is ruled by something else, such as a birdie.
const MOST_POWER: f64 = 2.0;

/// What is known of a carrier's envelope.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Envelope {
    Untried,
    /// Noise or a birdie has so much of the channel's power that it does not show.
    Hidden,
    Varying,
    /// A part of it is constant, as with a weak pager, but also with some products.
    Noisy,
    Constant,
}

pub struct EnvelopeMeter {
    grid: Grid,
    /// One for each span.
    tuners: [Tuner; 2],
}

impl EnvelopeMeter {
    pub fn new(grid: Grid) -> Self {
        Self { grid, tuners: [Span::Usual, Span::Wide].map(|span| Tuner::new(grid, span)) }
    }

    /// What the latest spectra show of a carrier. None, at no cost, if it is too faint to show anything.
    pub fn measure(&mut self, peak: &Peak, spectra: &Spectra) -> Option<Envelope> {
        let width = if peak.fits(Width::Narrow) { Width::Narrow } else { Width::Full };
        let (tuner, samples_a_second) = (&mut self.tuners[peak.span() as usize], 2.0 * peak.span().cutoff_hz(width));
        // In noise, the kurtosis of `n` independent samples has the mean `2n / (n + 1)` and the variance `4 / n`.
        let chance = |seconds: f64| STANDARD_ERRORS * 2.0 / (samples_a_second * seconds).sqrt();
        let of_noise = 2.0 - 2.0 / (samples_a_second * self.grid.hop() as f64 / self.grid.rate + 1.0);

        let promised = f64::from(1.0 - peak.noise / peak.power).max(0.0).powi(2);
        if promised < chance(SECONDS.1) {
            return None;
        }
        // The floor may be higher than it seems, so the trial is long enough to show a quarter of what is promised.
        let seconds = (4.0 * chance(1.0) / promised).powi(2).clamp(SECONDS.0, SECONDS.1);
        let (mut fourths, mut squares, mut energy, mut count) = (0.0, 0.0, 0.0, 0.0);
        for block in spectra.kept().rev().take(self.grid.blocks_in(seconds) as usize) {
            let samples = tuner.tune(spectra.get(block), block, self.grid.bin(peak.offset_hz), width);
            let powers = samples.iter().map(|sample| f64::from(sample.norm_sqr()));
            let (sum, sum_of_squares) = powers.fold((0.0, 0.0), |sums, power| (sums.0 + power, sums.1 + power * power));
            fourths += sum_of_squares * samples.len() as f64;
            squares += sum * sum;
            (energy, count) = (energy + sum, count + samples.len() as f64);
            if of_noise - fourths / squares + chance(count / tuner.rate()) < chance(seconds) {
                break;
            }
        }
        if energy / count > MOST_POWER * f64::from(peak.power) {
            // The channel's notch may yet bring out a pager, if that has more power than the noise.
            let is_worth_a_try = peak.is_keyed && peak.power > 2.0 * peak.noise;
            return Some(if is_worth_a_try { Envelope::Noisy } else { Envelope::Hidden });
        }
        Some(match of_noise - fourths / squares {
            shown if shown > CONSTANT => Envelope::Constant,
            shown if peak.is_keyed && shown > chance(seconds) => Envelope::Noisy,
            _ if peak.is_keyed || promised > CONSTANT => Envelope::Varying,
            _ => Envelope::Hidden,
        })
    }
}
