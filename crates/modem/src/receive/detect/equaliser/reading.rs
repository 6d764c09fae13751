//! Searches the whitened audio for the symbols whose pulses explain it.

use std::array::from_fn;

use wide::f32x4;

use super::{
    adaptive::{Equaliser, FULL, TAPS},
    gain::level,
};
use crate::receive::detect::{
    Levels, MARGIN, Priors, Reading, STEP, SoftSymbol, View,
    symbol::{around, mean},
    trellis::{self, Likelihood, Paths},
};

/// The model expects each sample to add a half to the best path's cost. This much over so many symbols on either side
/// is a burst of noise, in which little is sure.
const BURST_COST: f32 = 0.715;
const BURST_REACH: usize = 5;
/// The costs of whole words count this much, which makes the confidences true on simulated channels. The model takes
/// clicks for Gaussian noise, and so is too bold.
const WORD_WEIGHT: f32 = 0.65;
/// A path's echoes are looked up by so many bits of its symbols at a time.
const TABLE_BITS: usize = 6;

pub fn read<const N: usize>(equaliser: &Equaliser<N>, view: View, priors: Priors, count: usize) -> Reading {
    // Without the symbols before, the search takes a run-up as long as the pulse.
    let run_up = if view.past.is_empty() { TAPS } else { 0 };
    let (steps, past, levels) = (run_up + count + MARGIN, view.recent(TAPS).past, view.levels);
    let search = |samples: &[f32]| {
        let interference = Interference::new(equaliser, samples, past, steps, levels);
        (trellis::search(&interference, levels, priors.moved(-(run_up as isize)), steps), interference)
    };
    let mut samples = equaliser.samples(view.buffer, &view.clock.moved(-(run_up as f64)), steps);
    if equaliser.gain_varies() {
        // The gain is measured on the symbols as a first search finds them.
        let likeliest = |costs: &[f32; 4]| SoftSymbol::from_costs(&costs[..levels.len()], 1.0).level();
        let guessed: Vec<f32> = past.iter().copied().chain(search(&samples).0.costs.iter().map(likeliest)).collect();
        let (gains, _) = equaliser.compare(&samples, &guessed, steps).gain(FULL.lead);
        level::<N>(&mut samples, &gains);
    }
    let (paths, interference) = search(&samples);
    let weight = |paths: &Paths, step: usize| {
        (BURST_COST * N as f32 / mean(around(&paths.increments, step, BURST_REACH))).min(1.0)
    };
    let mut symbols = [SoftSymbol::default(); STEP];
    for (step, symbol) in (run_up..).zip(&mut symbols[..count]) {
        *symbol = SoftSymbol::from_costs(&paths.costs[step][..levels.len()], weight(&paths, step + 1));
    }
    SoftSymbol::hedge(&mut symbols);
    let word_cost = move || trellis::word_cost(interference, run_up, &paths, |step| WORD_WEIGHT * weight(&paths, step));
    Reading { symbols, word_cost: Some(Box::new(word_cost)) }
}

/// Intersymbol interference. Each path remembers its symbols' numbers as bits, the latest lowest. A level grows evenly
/// with its number, so each bit adds an echo of its own to the errors, and tables hold the sums of those.
struct Interference<const N: usize> {
    /// The errors of a path that keeps to the lowest level.
    errors: Vec<[f32; N]>,
    /// What one level more adds to the symbol's own step, and the tables for the steps after.
    own: [f32; N],
    echoes: Vec<[[f32; N]; 1 << TABLE_BITS]>,
    symbol_bits: usize,
}

impl<const N: usize> Interference<N> {
    fn new(equaliser: &Equaliser<N>, samples: &[f32], past: &[f32], steps: usize, levels: Levels) -> Self {
        let errors = equaliser.compare(samples, &[past, &vec![levels[0]; steps]].concat(), steps).errors();
        let symbol_bits = levels.len() / 2;
        let echo = |bit: usize| {
            let tap = equaliser.model.pulse.get(bit / symbol_bits).unwrap_or(&[0.0; N]);
            tap.map(|weight| weight * (levels[1 << (bit % symbol_bits)] - levels[0]))
        };
        let mut echoes = vec![[[0.0; N]; 1 << TABLE_BITS]; symbol_bits * TAPS / TABLE_BITS];
        for bit in 0..symbol_bits * TAPS {
            let (without, with) = echoes[bit / TABLE_BITS].split_at_mut(1 << (bit % TABLE_BITS));
            let echo = echo(symbol_bits + bit);
            with.iter_mut().zip(without).for_each(|(with, without)| *with = from_fn(|at| without[at] + echo[at]));
        }
        Self { errors: errors.as_chunks().0.to_vec(), own: echo(0), echoes, symbol_bits }
    }
}

impl<const N: usize> Likelihood for Interference<N> {
    type Memory = u64;

    #[inline(always)]
    fn costs<const LEVELS: usize>(&self, paths: [u64; 4], step: usize) -> [f32x4; LEVELS] {
        let mut errors = [self.errors[step]; 4];
        for (index, table) in self.echoes[..LEVELS / 2 * TAPS / TABLE_BITS].iter().enumerate() {
            let echoes = paths.map(|bits| table[(bits >> (index * TABLE_BITS)) as usize % table.len()]);
            errors = from_fn(|path| from_fn(|at| errors[path][at] + echoes[path][at]));
        }
        from_fn(|symbol| {
            let error = |at: usize| f32x4::from(errors.map(|path| path[at])) + symbol as f32 * self.own[at];
            (0..N).map(error).fold(f32x4::ZERO, |sum, error| sum + error * error) * 0.5
        })
    }

    fn extend(&self, paths: [u64; 4], _step: usize, symbol: usize) -> [u64; 4] {
        paths.map(|bits| bits << self.symbol_bits | symbol as u64)
    }
}
