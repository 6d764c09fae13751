//! Soft sequence detection on a reduced trellis (max-log BCJR with per-survivor processing).
//!
//! A state is the last few symbols. Whatever else a detector must remember of the past, such as echoes still to come
//! or the carrier's phase, rides along with the best path into each state. Costs are negative log-likelihoods, in nats.

use std::array::from_fn;

use wide::f32x4;

use super::{Levels, Prior, STEP, WordCost};
use crate::receive::smaller;

const IMPOSSIBLE: f32 = 1e30;

/// A detector's account of how likely the signal is, given the symbols so far. It works on four paths at a time.
pub trait Likelihood {
    /// What one path remembers. The default is the start.
    type Memory: Copy + Default;

    /// For each level, the negative log-likelihood that the paths go on with it at `step`.
    fn costs<const LEVELS: usize>(&self, paths: [Self::Memory; 4], step: usize) -> [f32x4; LEVELS];

    /// What the paths remember after going on with level number `symbol`.
    fn extend(&self, paths: [Self::Memory; 4], step: usize, symbol: usize) -> [Self::Memory; 4];
}

pub struct Paths {
    /// For each step, the cost of the best whole path through each level.
    pub costs: Vec<[f32; 4]>,
    /// How much each step added to the best path's cost.
    pub increments: Vec<f32>,
}

pub fn search(likelihood: &impl Likelihood, levels: Levels, priors: &[Prior], steps: usize) -> Paths {
    (if levels.len() == 2 { search_with::<_, 2> } else { search_with::<_, 4> })(likelihood, levels, priors, steps)
}

/// A state holds three symbols of two levels, or two of four. So the states make `LEVELS` groups of four: the oldest
/// symbol picks the group, and the others the lane. From any group, lane `l` goes on to state `l * LEVELS + symbol`.
fn search_with<L: Likelihood, const LEVELS: usize>(
    likelihood: &L,
    levels: Levels,
    priors: &[Prior],
    steps: usize,
) -> Paths {
    let mut memories = [[L::Memory::default(); 4]; LEVELS];
    let mut forward = [f32x4::splat(IMPOSSIBLE); LEVELS];
    forward[0].as_mut_array()[0] = 0.0;
    let (mut record, mut increments) = (Vec::with_capacity(steps), Vec::with_capacity(steps));
    for step in 0..steps {
        let mut branches = memories.map(|group| likelihood.costs::<LEVELS>(group, step));
        if let Some(prior) = priors.get(step) {
            branches = branches.map(|costs| from_fn(|symbol| costs[symbol] + prior.cost(levels[symbol])));
        }
        record.push((forward, branches));
        let (mut totals, mut survivors) = ([f32x4::splat(IMPOSSIBLE); LEVELS], memories);
        for symbol in 0..LEVELS {
            let mut best_group = f32x4::ZERO;
            for group in 0..LEVELS {
                let total = forward[group] + branches[group][symbol];
                best_group = total.simd_lt(totals[symbol]).select(f32x4::splat(group as f32), best_group);
                totals[symbol] = totals[symbol].fast_min(total);
            }
            let groups = best_group.fast_trunc_int().to_array();
            survivors[symbol] =
                likelihood.extend(from_fn(|lane| memories[groups[lane] as usize % LEVELS][lane]), step, symbol);
        }
        let increment = least(totals);
        increments.push(increment);
        (forward, memories) =
            (by_state(totals.map(|totals| (totals - increment).to_array())).map(f32x4::from), by_state(survivors));
    }

    let (mut costs, mut backward) = (vec![[IMPOSSIBLE; 4]; steps], [[0.0; 4]; LEVELS]);
    for ((forward, branches), costs) in record.iter().zip(&mut costs).rev() {
        let after: [f32x4; LEVELS] =
            from_fn(|symbol| from_fn(|lane| backward.as_flattened()[lane * LEVELS + symbol]).into());
        let onward: [[f32x4; LEVELS]; LEVELS] = branches.map(|costs| from_fn(|symbol| costs[symbol] + after[symbol]));
        (0..LEVELS).for_each(|symbol| {
            costs[symbol] = least::<LEVELS>(from_fn(|group| forward[group] + onward[group][symbol]))
        });
        backward = onward.map(|costs| costs.into_iter().fold(f32x4::splat(IMPOSSIBLE), f32x4::fast_min).to_array());
    }
    Paths { costs, increments }
}

/// Puts what is listed by newest symbol and lane in the order of the states.
fn by_state<T: Copy, const LEVELS: usize>(by_symbol: [[T; 4]; LEVELS]) -> [[T; 4]; LEVELS] {
    from_fn(|group| from_fn(|lane| by_symbol[lane % LEVELS][(4 * group + lane) / LEVELS]))
}

/// Always a number, whatever the costs are.
fn least<const GROUPS: usize>(costs: [f32x4; GROUPS]) -> f32 {
    let lanes = costs.into_iter().fold(costs[0], f32x4::fast_min).to_array();
    lanes.into_iter().fold(IMPOSSIBLE, |least, cost| smaller(cost, least))
}

/// Weighs whole words that start at step `first`, where the symbols round the word are as the search found them.
/// `weight` says how much each step's cost counts.
pub fn word_cost<L: Likelihood + 'static>(
    likelihood: L,
    first: usize,
    paths: &Paths,
    weight: impl Fn(usize) -> f32,
) -> WordCost {
    let level = |step: usize| usize::from(paths.costs[step][1] < paths.costs[step][0]);
    let start = (0..first).fold(Default::default(), |memory, step| likelihood.extend(memory, step, level(step)));
    let best: Vec<(usize, f32)> = (first..paths.costs.len()).map(|step| (level(step), weight(step))).collect();
    Box::new(move |highs| {
        let walk = |(memory, total): ([L::Memory; 4], f32), (at, level): (usize, usize)| {
            let cost = best[at].1 * likelihood.costs::<2>([memory[0]; 4], first + at)[level].to_array()[0];
            (likelihood.extend(memory, first + at, level), total + cost)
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
    use crate::receive::detect::TWO_LEVELS;

    /// Each value is its symbol plus 0.9 of the one before.
    struct Echo(Vec<f32>);

    impl Likelihood for Echo {
        type Memory = f32;

        fn costs<const LEVELS: usize>(&self, before: [f32; 4], step: usize) -> [f32x4; LEVELS] {
            from_fn(|symbol| before.map(|before| (self.0[step] - TWO_LEVELS[symbol] - 0.9 * before).powi(2)).into())
        }

        fn extend(&self, _: [f32; 4], _: usize, symbol: usize) -> [f32; 4] {
            [TWO_LEVELS[symbol]; 4]
        }
    }

    #[test]
    fn it_finds_the_symbols_under_an_echo_unless_a_prior_rules_one_out() {
        let echo = Echo(vec![1.0, -0.3, -1.9, 0.2, -0.2, -0.1]);
        let highs = |priors: &[Prior]| {
            search(&echo, TWO_LEVELS, priors, 6).costs.iter().map(|costs| costs[1] < costs[0]).collect::<Vec<_>>()
        };
        assert_eq!(highs(&[]), [true, false, false, true, false, true]);
        assert!(!highs(&[Prior { is_high: Some(false), is_inner: None }])[0]);
    }
}
