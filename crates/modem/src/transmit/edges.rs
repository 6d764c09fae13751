//! Symbols to a band-limited waveform, at any sample rate.
//!
//! The waveform is a sum of steps, each smoothed by a Gaussian and placed at its exact time, between samples if need be.
//! So the bit rate does not depend on the sample rate, and no level overshoots.
//!
//! ```text
//!  +1 ----.        .--------.
//!          \      /          \
//!  -1       '----'            '----
//! ```

use std::sync::LazyLock;

use pagerlab_codec::SymbolRun;

/// A Gaussian step rises from 10 to 90 % in this many standard deviations.
const RISE_IN_SIGMAS: f64 = 2.563;
/// An edge sharper than this, in samples, would alias.
const LEAST_SIGMA: f64 = 0.6;
/// A step is complete to 3 parts in a million at this many standard deviations from its middle.
const REACH: f64 = 4.5;
const TABLE_STEPS: usize = 1024;

/// The Gaussian's integral from -REACH to REACH, and one more entry to interpolate towards.
static STEP: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let mut sums = vec![0.0];
    for index in 0..TABLE_STEPS {
        let x = REACH * ((2 * index + 1) as f64 / TABLE_STEPS as f64 - 1.0);
        sums.push(sums[index] + (-x * x / 2.0).exp());
    }
    sums.iter().map(|sum| (sum / sums[TABLE_STEPS]) as f32).chain([1.0]).collect()
});

#[derive(Clone, Debug)]
struct Edge {
    /// In samples.
    time: f64,
    from: i8,
    to: i8,
}

/// The levels of some symbols, from -1 to 1, to be read at rising times.
#[derive(Clone, Debug)]
pub(super) struct Edges {
    edges: Vec<Edge>,
    /// How many edges are over.
    passed: usize,
    settled: i8,
    /// Half the length of an edge, in samples.
    reach: f64,
}

impl Edges {
    /// `edge_us` is the rise time from 10 to 90 %.
    pub(super) fn new(runs: &[SymbolRun], rate: f64, edge_us: f32) -> Self {
        let first = runs.iter().flat_map(|run| &run.levels).next().copied().unwrap_or(0);
        let (mut edges, mut start, mut from) = (Vec::new(), 0.0, first);
        for run in runs {
            let length = rate / f64::from(run.baud);
            for (index, &to) in run.levels.iter().enumerate() {
                if to != from {
                    edges.push(Edge { time: start + index as f64 * length, from, to });
                    from = to;
                }
            }
            start += run.levels.len() as f64 * length;
        }
        let sigma = f64::from(edge_us) * 1e-6 * rate / RISE_IN_SIGMAS;
        Self { edges, passed: 0, settled: first, reach: REACH * sigma.max(LEAST_SIGMA) }
    }

    /// The level at `time`, in samples.
    pub(super) fn level(&mut self, time: f64) -> f32 {
        while let Some(edge) = self.edges.get(self.passed).filter(|edge| edge.time + self.reach <= time) {
            self.settled = edge.to;
            self.passed += 1;
        }
        let mut thirds = f32::from(self.settled);
        for edge in &self.edges[self.passed..] {
            let progress = time - edge.time + self.reach;
            if progress <= 0.0 {
                break;
            }
            let place = (progress / self.reach) as f32 * (TABLE_STEPS / 2) as f32;
            let index = place as usize;
            let risen = STEP[index] + (place - index as f32) * (STEP[index + 1] - STEP[index]);
            thirds += (f32::from(edge.to) - f32::from(edge.from)) * risen;
        }
        thirds / 3.0
    }
}
