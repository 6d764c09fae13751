//! Soft sequence detection on a reduced trellis (max-log BCJR with per-survivor processing).
//!
//! A state is the last few symbols. Whatever else a detector must remember of the past, such as echoes still to come
//! or the carrier's phase, rides along with the best path into each state.

use super::{prior::Priors, symbol::Levels};

const STATES_OF_TWO_LEVELS: usize = 8;
const STATES_OF_FOUR_LEVELS: usize = 16;
const IMPOSSIBLE: f32 = 1e30;

/// A detector's account of how likely the signal is, given the symbols so far.
pub trait Likelihood {
    /// What one path remembers.
    type Memory: Copy;

    /// The negative log-likelihood that the path goes on with level number `symbol` at `step`.
    fn cost(&self, memory: &Self::Memory, step: usize, symbol: usize) -> f32;

    /// What the path remembers after that.
    fn extend(&self, memory: &Self::Memory, step: usize, symbol: usize) -> Self::Memory;
}

pub struct Paths {
    /// For each step, the cost of the best whole path through each level.
    pub costs: Vec<[f32; 4]>,
    /// How much each step added to the best path's cost.
    pub increments: Vec<f32>,
}

pub fn search<L: Likelihood>(likelihood: &L, start: L::Memory, levels: Levels, known: Priors, steps: usize) -> Paths {
    if levels.len() == 2 {
        search_with::<L, 2, STATES_OF_TWO_LEVELS>(likelihood, start, levels, known, steps)
    } else {
        search_with::<L, 4, STATES_OF_FOUR_LEVELS>(likelihood, start, levels, known, steps)
    }
}

fn search_with<L: Likelihood, const LEVELS: usize, const STATES: usize>(
    likelihood: &L,
    start: L::Memory,
    levels: Levels,
    known: Priors,
    steps: usize,
) -> Paths {
    let next_state = |state: usize, symbol: usize| (state * LEVELS + symbol) % STATES;
    let mut memories = [start; STATES];
    let mut forward = [IMPOSSIBLE; STATES];
    forward[0] = 0.0;
    let mut record = Vec::with_capacity(steps);
    let mut increments = Vec::with_capacity(steps);
    for step in 0..steps {
        let ruled_out = known.costs(step, levels).unwrap_or_default();
        let branches: [[f32; LEVELS]; STATES] = std::array::from_fn(|state| {
            std::array::from_fn(|symbol| likelihood.cost(&memories[state], step, symbol) + ruled_out[symbol])
        });
        let mut best = [(IMPOSSIBLE, 0); STATES];
        for state in 0..STATES {
            for symbol in 0..LEVELS {
                let (total, best) = (forward[state] + branches[state][symbol], &mut best[next_state(state, symbol)]);
                if total < best.0 {
                    *best = (total, state);
                }
            }
        }
        record.push((forward, branches));
        let least = best.iter().fold(IMPOSSIBLE, |least, best| least.min(best.0));
        increments.push(least);
        forward = best.map(|best| best.0 - least);
        memories = std::array::from_fn(|state| likelihood.extend(&memories[best[state].1], step, state % LEVELS));
    }

    let mut costs = vec![[IMPOSSIBLE; 4]; steps];
    let mut backward = [0.0; STATES];
    for ((forward, branches), costs) in record.iter().zip(&mut costs).rev() {
        backward = std::array::from_fn(|state| {
            (0..LEVELS).fold(IMPOSSIBLE, |least, symbol| {
                let onward = branches[state][symbol] + backward[next_state(state, symbol)];
                costs[symbol] = costs[symbol].min(forward[state] + onward);
                least.min(onward)
            })
        });
    }
    Paths { costs, increments }
}

/// The cost of whole words of two levels, where the symbols round the word are as a search found them.
pub struct WordCosts<L: Likelihood> {
    likelihood: L,
    /// The word's first step, and what the path remembers there.
    first: usize,
    start: L::Memory,
    /// The levels from that step on that the search found best, and how much each step's cost counts.
    best: Vec<(usize, f32)>,
}

impl<L: Likelihood> WordCosts<L> {
    pub fn new(likelihood: L, start: L::Memory, first: usize, paths: &Paths, weight: impl Fn(usize) -> f32) -> Self {
        let level = |step: usize| usize::from(paths.costs[step][1] < paths.costs[step][0]);
        let start = (0..first).fold(start, |memory, step| likelihood.extend(&memory, step, level(step)));
        let best = (first..paths.costs.len()).map(|step| (level(step), weight(step))).collect();
        Self { likelihood, first, start, best }
    }

    /// A 1 in `highs` is the high level, and the first symbol is the highest bit.
    pub fn of(&self, highs: u32) -> f32 {
        let walk = |(memory, total): (L::Memory, f32), (at, level): (usize, usize)| {
            let step = self.first + at;
            (
                self.likelihood.extend(&memory, step, level),
                total + self.best[at].1 * self.likelihood.cost(&memory, step, level),
            )
        };
        let end = (0..32).map(|at| (at, (highs << at >> 31) as usize)).fold((self.start, 0.0), walk);
        // An error in the last bit may have taken the next one with it.
        let onward =
            |next: usize| (32..self.best.len()).map(move |at| (at, if at == 32 { next } else { self.best[at].0 }));
        [0, 1].map(|next| onward(next).fold(end, walk).1).into_iter().fold(IMPOSSIBLE, f32::min)
    }
}
