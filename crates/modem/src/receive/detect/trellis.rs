//! Soft sequence detection on a reduced trellis (max-log BCJR with per-survivor processing).
//!
//! A state is the last few symbols. Whatever else a detector must remember of the past, such as echoes still to come
//! or the carrier's phase, rides along with the best path into each state. Costs are negative log-likelihoods, in nats.

use super::{Levels, Priors, STEP, WordCost};

/// A state holds three symbols of two levels, or two of four.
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

pub fn search<L: Likelihood>(likelihood: &L, start: L::Memory, levels: Levels, priors: Priors, steps: usize) -> Paths {
    if levels.len() == 2 {
        search_with::<L, 2, STATES_OF_TWO_LEVELS>(likelihood, start, levels, priors, steps)
    } else {
        search_with::<L, 4, STATES_OF_FOUR_LEVELS>(likelihood, start, levels, priors, steps)
    }
}

fn search_with<L: Likelihood, const LEVELS: usize, const STATES: usize>(
    likelihood: &L,
    start: L::Memory,
    levels: Levels,
    priors: Priors,
    steps: usize,
) -> Paths {
    let next_state = |state: usize, symbol: usize| (state * LEVELS + symbol) % STATES;
    let mut memories = [start; STATES];
    let mut forward = [IMPOSSIBLE; STATES];
    forward[0] = 0.0;
    let mut record = Vec::with_capacity(steps);
    let mut increments = Vec::with_capacity(steps);
    for step in 0..steps {
        let ruled_out = priors.costs(step, levels).unwrap_or_default();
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

/// Weighs whole words that start at step `first`, where the symbols round the word are as the search found them.
/// `weight` says how much each step's cost counts.
pub fn word_cost<L: Likelihood + 'static>(
    likelihood: L,
    start: L::Memory,
    first: usize,
    paths: &Paths,
    weight: impl Fn(usize) -> f32,
) -> WordCost {
    let level = |step: usize| usize::from(paths.costs[step][1] < paths.costs[step][0]);
    let start = (0..first).fold(start, |memory, step| likelihood.extend(&memory, step, level(step)));
    let best: Vec<(usize, f32)> = (first..paths.costs.len()).map(|step| (level(step), weight(step))).collect();
    Box::new(move |highs| {
        let walk = |(memory, total): (L::Memory, f32), (at, level): (usize, usize)| {
            let cost = best[at].1 * likelihood.cost(&memory, first + at, level);
            (likelihood.extend(&memory, first + at, level), total + cost)
        };
        let end = (0..STEP).map(|at| (at, (highs << at >> 31) as usize)).fold((start, 0.0), walk);
        // An error in the last bit may have taken the next one with it.
        let onward = |next: usize| (STEP..).zip([next].into_iter().chain(best[STEP + 1..].iter().map(|best| best.0)));
        [0, 1].map(|next| onward(next).fold(end, walk).1).into_iter().fold(IMPOSSIBLE, f32::min)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::detect::{Prior, TWO_LEVELS};

    /// Each value is its symbol plus 0.9 of the one before.
    struct Echo(Vec<f32>);

    impl Likelihood for Echo {
        type Memory = f32;

        fn cost(&self, before: &f32, step: usize, symbol: usize) -> f32 {
            (self.0[step] - TWO_LEVELS[symbol] - 0.9 * before).powi(2)
        }

        fn extend(&self, _: &f32, _: usize, symbol: usize) -> f32 {
            TWO_LEVELS[symbol]
        }
    }

    #[test]
    fn it_finds_the_symbols_under_an_echo_unless_a_prior_rules_one_out() {
        let echo = Echo(vec![1.0, -0.3, -1.9, 0.2, -0.2, -0.1]);
        let highs = |priors| {
            search(&echo, 0.0, TWO_LEVELS, priors, 6).costs.iter().map(|costs| costs[1] < costs[0]).collect::<Vec<_>>()
        };
        assert_eq!(highs(Priors::default()), [true, false, false, true, false, true]);
        assert!(!highs(Priors::new(&[Prior { is_high: Some(false), is_inner: None }]))[0]);
    }
}
