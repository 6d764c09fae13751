//! Searches the whitened audio for the symbols whose pulses explain it.

use std::array::from_fn;

use wide::f32x4;

use super::{
    adaptive::{Equaliser, FULL, TAPS},
    gain::level,
};
use crate::receive::detect::{
    Levels, MARGIN, Prior, Reading, STEP, SoftSymbol, TWO_LEVELS, View,
    symbol::{around, mean},
    trellis::{self, Likelihood, Paths},
};

/// Two levels are read through so many clicks that the error is nearly Gaussian. Four need a stronger signal, whose clicks
/// come singly, so their error is hyperbolic: Gaussian with this variance where it is small, and exponential in its tails.
const CORE_VARIANCE: f32 = 0.33;
/// Around this cost, in nats, the hyperbolic cost turns from growing with the error's square to growing with its size.
const KNEE: f32 = 1.5;
/// With two levels, each sample should add half a nat to the best path's cost. A mean above this one, within the reach
/// below, in symbols, is a burst of noise, and the symbols in it are trusted less in proportion.
const BURST_COST: f32 = 0.715;
const BURST_REACH: usize = 5;
/// The costs of whole words count this much, which makes the confidences true on simulated channels. The model takes
/// clicks for Gaussian noise, and so is too bold.
const WORD_WEIGHT: f32 = 0.65;
/// The gain that the signs alone give must be this much likelier, in nats. Where FLEX's two multiplexed streams carry the
/// same text, the signal really keeps to one inner and one outer level, which the outer two explain just as well.
const SIGNS_MARGIN: f32 = 5.0;
/// A path's echoes are looked up by so many bits of its symbols at a time.
const TABLE_BITS: usize = 6;

pub fn read<const N: usize>(equaliser: &Equaliser<N>, view: View, priors: &[Prior], count: usize) -> Reading {
    let (steps, past, levels) = (count + MARGIN, view.recent(TAPS).past, view.levels);
    let search = |samples: &[f32], levels: Levels| {
        let interference = Interference::new(equaliser, samples, past, steps, levels);
        (trellis::search(&interference, levels, priors.get(MARGIN..).unwrap_or_default(), steps), interference)
    };
    let mut samples = equaliser.samples(view.buffer, &view.clock, steps);
    // The samples divided by the swinging gain, which is measured on the symbols that a search finds in the `guide`.
    let levelled = |guide: &[f32], levels: Levels| {
        let likeliest = |costs: &[f32; 4]| SoftSymbol::from_costs(&costs[..levels.len()], 1.0).level();
        let guessed = [past, &search(guide, levels).0.costs.iter().map(likeliest).collect::<Vec<_>>()].concat();
        let (course, mut samples) = (equaliser.compare(&samples, &guessed, steps).gain(FULL.lead), samples.clone());
        level::<N>(&mut samples, &course.gains);
        (samples, course.cost)
    };
    if equaliser.gain_varies() {
        // Behind a capacitor, a fall in the gain of the outer levels looks like an inner level, and a search of all
        // four locks on to that. A search of the signs alone cannot, so the gain that it gives is tried as a rival.
        let own = levelled(&samples, levels);
        let by_signs = (levels != TWO_LEVELS).then(|| levelled(&levelled(&samples, TWO_LEVELS).0, levels));
        samples = by_signs.filter(|rival| rival.1 + SIGNS_MARGIN < own.1).unwrap_or(own).0;
    }
    let (paths, interference) = search(&samples, levels);
    let weight = |paths: &Paths, step: usize| {
        (BURST_COST * N as f32 / mean(around(&paths.increments, step, BURST_REACH))).min(1.0)
    };
    let mut symbols = [SoftSymbol::default(); STEP];
    for (step, symbol) in symbols[..count].iter_mut().enumerate() {
        // The samples lag the symbols by one, so a symbol's own samples are the next step's.
        *symbol = SoftSymbol::from_costs(&paths.costs[step][..levels.len()], weight(&paths, step + 1));
    }
    if levels == TWO_LEVELS {
        SoftSymbol::hedge(&mut symbols);
    }
    let word_cost = move || trellis::word_cost(interference, 0, &paths, |step| WORD_WEIGHT * weight(&paths, step));
    Reading { symbols, word_cost: Some(Box::new(word_cost)) }
}

/// Intersymbol interference. Each path remembers its symbols' numbers as bits, the latest lowest. A level grows evenly
/// with its number, so each bit adds an echo of its own to the errors, and tables hold the sums of those.
struct Interference<const N: usize> {
    /// The errors of a path that keeps to the lowest level.
    errors: Vec<[f32; N]>,
    /// What each level of the latest symbol adds to them.
    own: [f32; N],
    /// What the earlier symbols add, with one table for every [`TABLE_BITS`] of a path's bits.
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
            let squares = (0..N).map(error).fold(f32x4::ZERO, |sum, error| sum + error * error);
            if LEVELS == 2 { squares * 0.5 } else { (squares * (KNEE / CORE_VARIANCE) + KNEE * KNEE).sqrt() - KNEE }
        })
    }

    fn extend(&self, paths: [u64; 4], _step: usize, symbol: usize) -> [u64; 4] {
        paths.map(|bits| bits << self.symbol_bits | symbol as u64)
    }
}
