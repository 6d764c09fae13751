//! Searches the whitened audio for the symbols whose pulses explain it.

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

pub fn read<const N: usize>(equaliser: &Equaliser<N>, view: View, priors: Priors, count: usize) -> Reading {
    // Without the symbols before, the search takes a run-up as long as the pulse.
    let run_up = if view.past.is_empty() { TAPS } else { 0 };
    let (steps, past, levels) = (run_up + count + MARGIN, view.recent(TAPS).past, view.levels);
    let search = |samples: &[f32]| {
        let pulse = std::array::from_fn(|tap| equaliser.model.pulse[tap]);
        let interference = Interference { whitened: equaliser.whiten(samples), pulse, levels };
        let start = past.iter().fold([[0.0; N]; TAPS], |due, &level| interference.after(&due, level));
        let paths = trellis::search(&interference, start, levels, priors.moved(-(run_up as isize)), steps);
        (interference, start, paths)
    };
    let mut samples = equaliser.samples(view.buffer, &view.clock.moved(-(run_up as f64)), steps);
    if equaliser.gain_varies() {
        // The gain is measured on the symbols as a first search finds them.
        let likeliest = |costs: &[f32; 4]| SoftSymbol::from_costs(&costs[..levels.len()], 1.0).level();
        let guessed: Vec<f32> = past.iter().copied().chain(search(&samples).2.costs.iter().map(likeliest)).collect();
        let (gains, _) = equaliser.compare(&samples, &guessed, steps).gain(FULL.lead);
        level::<N>(&mut samples, &gains);
    }
    let (interference, start, paths) = search(&samples);
    let weight = |paths: &Paths, step: usize| {
        (BURST_COST * N as f32 / mean(around(&paths.increments, step, BURST_REACH))).min(1.0)
    };
    let mut symbols = [SoftSymbol::default(); STEP];
    for (step, symbol) in (run_up..).zip(&mut symbols[..count]) {
        *symbol = SoftSymbol::from_costs(&paths.costs[step][..levels.len()], weight(&paths, step + 1)).hedged();
    }
    let word_cost =
        move || trellis::word_cost(interference, start, run_up, &paths, |step| WORD_WEIGHT * weight(&paths, step));
    Reading { symbols, word_cost: Some(Box::new(word_cost)) }
}

/// Intersymbol interference: each path remembers what its symbols will still add to the errors of the steps to come.
struct Interference<const N: usize> {
    whitened: Vec<[f32; N]>,
    pulse: [[f32; N]; TAPS],
    levels: Levels,
}

impl<const N: usize> Interference<N> {
    fn after(&self, due: &[[f32; N]; TAPS], level: f32) -> [[f32; N]; TAPS] {
        let mut next = [[0.0; N]; TAPS];
        let later = due[1..].as_flattened().iter().zip(self.pulse[1..].as_flattened());
        next.as_flattened_mut().iter_mut().zip(later).for_each(|(next, (due, tap))| *next = due + level * tap);
        next
    }
}

impl<const N: usize> Likelihood for Interference<N> {
    type Memory = [[f32; N]; TAPS];

    fn cost(&self, due: &Self::Memory, step: usize, symbol: usize) -> f32 {
        let error = |at: usize| self.whitened[step][at] + due[0][at] + self.levels[symbol] * self.pulse[0][at];
        (0..N).map(|at| error(at).powi(2)).sum::<f32>() / 2.0
    }

    fn extend(&self, due: &Self::Memory, _step: usize, symbol: usize) -> Self::Memory {
        self.after(due, self.levels[symbol])
    }
}
