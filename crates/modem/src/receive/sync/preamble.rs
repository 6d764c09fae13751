//! Measures the alternating symbols before a sync word.
//!
//! They are one tone at half the symbol rate, which no filter can turn into anything else. Its frequency gives the
//! sender's clock, and the stretch over which it stays coherent gives the preamble's length.

use std::f32::consts::{PI, SQRT_2};

use rustfft::num_complex::Complex32;
use wide::f32x4;

use crate::receive::{
    buffer::{SampleBuffer, phasor},
    detect::STEP,
    timing::TimingError,
    vector::Complex4,
};

/// The tone is measured in pieces of this many symbols, in which the worst clock turns it by under a fifth of a turn.
const PIECE: usize = 8;
/// Clock errors are tried up to this share either way.
const CLOCK_RANGE: f64 = 0.045;
/// A first look over so many symbols narrows that range.
const ROUGH_SYMBOLS: usize = 128;
/// A tone with this share of the power may be a preamble that is too faint for the first look.
const FAINT_SHARE: f32 = 0.03;
/// The log-likelihood ratio at which a clock is believed to be off.
const CLOCK_EVIDENCE: f32 = 9.0;
/// The least coherent power that counts as a preamble: about that of two clean pieces.
const LEAST_POWER: f32 = 1.6;
/// At least this share of the power lies outside the tone: a square wave's third harmonic has a ninth.
const LEAST_NOISE: f32 = 0.1;
/// The phase at the preamble's ends is known to this many symbols. No sender's period is in more doubt than this share.
const END_ERROR: f64 = 0.15;
const WIDEST_ERROR: f64 = 0.005;
/// What rounding leaves of a steady level, as a share of its power.
const LEVEL_RESIDUE: f32 = 1e-10;

#[derive(Clone, Copy, Debug)]
pub struct Preamble {
    /// How many symbols alternate; 0 where none do.
    pub symbols: usize,
    /// Samples a symbol.
    pub period: f64,
    /// The standard error of `period`, as a share of it.
    pub period_error: f64,
}

impl Preamble {
    /// Looks back from `end` over at most `longest` symbols of about `nominal` samples.
    pub fn before(buffer: &SampleBuffer, end: f64, nominal: f64, longest: usize) -> Self {
        let rough = Self::within(buffer, end, nominal, longest.min(ROUGH_SYMBOLS), 0.0, CLOCK_RANGE);
        let may_be_longer =
            || rough.symbols > ROUGH_SYMBOLS / 2 || tone_share(buffer, end, nominal, 2 * ROUGH_SYMBOLS) > FAINT_SHARE;
        if longest > ROUGH_SYMBOLS && may_be_longer() {
            return Self::within(
                buffer,
                end,
                nominal,
                longest,
                nominal / rough.period - 1.0,
                1.0 / ROUGH_SYMBOLS as f64,
            );
        }
        rough
    }

    /// Tries clocks that are fast by `middle`, give or take `range`.
    fn within(buffer: &SampleBuffer, end: f64, nominal: f64, longest: usize, middle: f64, range: f64) -> Self {
        let pieces = tone_pieces(buffer, end, nominal, longest);
        let step = 0.5 / longest as f64;
        let steps = (range / step) as i32;
        // The most coherent power of any stretch that ends at `end`, and its length in pieces, for four clocks at once.
        let coherent = |fasts: [f64; 4]| {
            let turn = Complex4::new(fasts.map(|fast| phasor(fast * PIECE as f64 / 2.0)));
            let (mut rotation, mut sum) = (Complex4::splat(Complex32::ONE), Complex4::default());
            let (mut most, mut best_length) = (f32x4::splat(LEAST_POWER), f32x4::ZERO);
            for (length, &piece) in (1..).map(|length| f32x4::splat(length as f32)).zip(&pieces) {
                (sum, rotation) = (sum.plus(rotation.times(Complex4::splat(piece))), rotation.times(turn));
                let power = sum.norm_sqr() / length;
                (best_length, most) = (power.simd_gt(most).select(length, best_length), power.fast_max(most));
            }
            [0, 1, 2, 3].map(|lane| ((most.as_array()[lane], best_length.as_array()[lane] as usize), fasts[lane]))
        };
        let four_from = |first: i32| [0, 1, 2, 3].map(|lane| middle + f64::from(steps.min(first + lane)) * step);
        let trials = (-steps..=steps).step_by(4).map(four_from).flat_map(coherent);
        let on_time = coherent([0.0; 4])[0];
        let ((power, length), fast) =
            trials.fold(on_time, |best, trial| if trial.0.0 > best.0.0 { trial } else { best });
        let noise = (1.0 - power / length.max(1) as f32).max(LEAST_NOISE) / PIECE as f32;
        let is_off = (power - on_time.0.0) / noise > CLOCK_EVIDENCE;
        let (best_length, best_fast) = if is_off { (length, fast) } else { (on_time.0.1, 0.0) };
        let symbols = (best_length * PIECE) as f64 * (1.0 + best_fast);
        let period_error = (END_ERROR / symbols).min(WIDEST_ERROR);
        Self { symbols: symbols.round() as usize, period: nominal / (1.0 + best_fast), period_error }
    }
}

/// The share of the power in the `symbols` before `end` that lies in the tone: near 1 for a clean preamble, and about
/// `1 / symbols` for noise.
pub fn tone_share(buffer: &SampleBuffer, end: f64, period: f64, symbols: usize) -> f32 {
    let pieces = tone_pieces(buffer, end, period, symbols);
    (pieces.iter().sum::<Complex32>() / pieces.len() as f32).norm_sqr()
}

/// How the tone's timing changes from word to word over the `symbols` before `end`, each as the error of one word.
pub fn timing_changes(buffer: &SampleBuffer, end: f64, period: f64, symbols: usize) -> Vec<TimingError> {
    let mean = |pieces: &[Complex32]| pieces.iter().sum::<Complex32>() / pieces.len() as f32;
    let words: Vec<_> = tone_pieces(buffer, end, period, symbols).chunks_exact(STEP / PIECE).map(mean).collect();
    let turns: Vec<_> = words.windows(2).map(|pair| pair[0] * pair[1].conj()).collect();
    // A clock that is off turns every word alike. Half a turn of the tone is one symbol.
    let steady = mean(&turns).conj();
    let change = |turn: &Complex32| TimingError {
        symbols: (turn * steady).arg() / (PI * SQRT_2),
        // This is twice what white noise would give, since clicks have longer tails.
        variance: (turn.norm().recip() - 1.0).max(0.0) / (STEP as f32 * PI * PI),
    };
    turns.iter().map(change).collect()
}

/// The tone in each piece, latest first, relative to that piece's whole power so that loud noise counts for no more.
fn tone_pieces(buffer: &SampleBuffer, end: f64, period: f64, symbols: usize) -> Vec<Complex32> {
    let mut halves = vec![0.0; 2 * symbols];
    buffer.means(end - symbols as f64 * period, period / 2.0, &mut halves);
    let tone = |piece: &[f32]| {
        let mean = piece.iter().sum::<f32>() / piece.len() as f32;
        let power = piece.iter().map(|half| (half - mean).powi(2)).sum::<f32>() / piece.len() as f32;
        let sum: Complex32 = piece.chunks_exact(4).map(|h| Complex32::new(h[0] - h[2], h[3] - h[1])).sum();
        if power > LEVEL_RESIDUE * mean * mean + f32::MIN_POSITIVE {
            sum / (PIECE as f32 * (2.0 * power).sqrt())
        } else {
            Complex32::ZERO
        }
    };
    halves.rchunks_exact(2 * PIECE).map(tone).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn length_and_clock_are_measured() {
        let period = 20.0 / 1.02;
        let mut buffer = SampleBuffer::new(24_000.0, false);
        buffer.push(&[0.3; 9000], &[]);
        let level = |sample: u32| if (f64::from(sample) / period) as u32 & 1 == 0 { 1.3 } else { -0.7 };
        buffer.push(&(0..(200.0 * period) as u32).map(level).collect::<Vec<_>>(), &[]);
        let preamble = Preamble::before(&buffer, buffer.end(), 20.0, 640);
        assert!(preamble.symbols.abs_diff(200) <= 8, "{preamble:?}");
        assert!((preamble.period / period - 1.0).abs() < 0.001, "{preamble:?}");
        assert_eq!(Preamble::before(&buffer, 8000.0, 20.0, 640).symbols, 0);
    }
}
