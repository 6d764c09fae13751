//! Shapes the levels in advance, so that they are square again after a capacitor or a microphone input.
//!
//! A first-order high-pass s/(s+w) is undone by 1 + w/s: add the signal's integral. That integral grows with every
//! surplus 1 or 0, and the output has only so much headroom. So it leaks, (s+w)/(s+leak), which moves the corner down
//! to `leak`. All the symbols are known beforehand, so the smallest leak that fits is found by bisection. The level,
//! and so the deviation, stays the same for every page.
//!
//! Pre-emphasis, 1 + sT, is undone by a first-order low-pass.

use std::f64::consts::TAU;

use pagerlab_codec::SymbolRun;

use super::{SignalKind, TransmitOptions};

/// Slow enough not to matter within a batch, yet it lets the integral return to zero.
const LEAST_LEAK_HZ: f64 = 0.05;
/// The search runs at one step a symbol, which misjudges the peak a little.
const MARGIN: f64 = 0.97;

/// (s+w)/(s+leak).
#[derive(Clone, Debug)]
struct Shelf {
    keep: f64,
    gain: f64,
    lift: f64,
}

impl Shelf {
    fn new(corner_hz: f64, leak_hz: f64, rate: f64) -> Self {
        let leak_hz = leak_hz.min(corner_hz);
        let keep = (-TAU * leak_hz / rate).exp();
        Self { keep, gain: (corner_hz / leak_hz - 1.0) * (1.0 - keep), lift: 0.0 }
    }

    fn step(&mut self, input: f64) -> f64 {
        let before = self.lift;
        self.lift = self.keep * before + self.gain * input;
        input + (before + self.lift) / 2.0
    }
}

/// The filters for one transmission.
#[derive(Clone, Debug)]
pub(super) struct Compensation {
    shelves: Vec<Shelf>,
    /// The de-emphasis keeps this much of its last output; 0 for none.
    smoothing: f64,
    last: f64,
}

impl Compensation {
    pub(super) fn new(runs: &[SymbolRun], options: &TransmitOptions) -> Self {
        let rate = f64::from(options.rate_or_default());
        let (bass_cut_hz, pre_emphasis_us) = match options.signal {
            SignalKind::Mic => (options.bass_cut_hz, options.pre_emphasis_us),
            _ => (0.0, 0.0),
        };
        let corners: Vec<f64> =
            [options.coupling_hz, bass_cut_hz].into_iter().map(f64::from).filter(|&hz| hz > LEAST_LEAK_HZ).collect();
        let leak_hz = least_leak(runs, &corners, MARGIN / f64::from(options.level_or_default()));
        Self {
            shelves: corners.iter().map(|&corner| Shelf::new(corner, leak_hz, rate)).collect(),
            smoothing: (-1e6 / (f64::from(pre_emphasis_us.abs()) * rate)).exp(),
            last: 0.0,
        }
    }

    pub(super) fn step(&mut self, level: f32) -> f32 {
        let lifted = self.shelves.iter_mut().fold(f64::from(level), |value, shelf| shelf.step(value));
        self.last = lifted + self.smoothing * (self.last - lifted);
        self.last as f32
    }
}

fn least_leak(runs: &[SymbolRun], corners: &[f64], headroom: f64) -> f64 {
    // At the highest corner every shelf is flat, which always fits.
    let Some(mut fits) = corners.iter().copied().reduce(f64::max) else { return LEAST_LEAK_HZ };
    let mut too_little = LEAST_LEAK_HZ;
    while fits / too_little > 1.02 {
        let leak_hz = (fits * too_little).sqrt();
        if peak(runs, corners, leak_hz) <= headroom { fits = leak_hz } else { too_little = leak_hz }
    }
    fits
}

fn peak(runs: &[SymbolRun], corners: &[f64], leak_hz: f64) -> f64 {
    let mut lifts = vec![0.0; corners.len()];
    let mut peak: f64 = 0.0;
    for run in runs {
        let mut shelves: Vec<Shelf> = (corners.iter().zip(&lifts))
            .map(|(&corner, &lift)| Shelf { lift, ..Shelf::new(corner, leak_hz, f64::from(run.baud)) })
            .collect();
        for &level in &run.levels {
            shelves.iter_mut().fold(f64::from(level) / 3.0, |value, shelf| shelf.step(value));
            peak = peak.max(1.0 + shelves.iter().map(|shelf| shelf.lift).sum::<f64>().abs());
        }
        lifts = shelves.iter().map(|shelf| shelf.lift).collect();
    }
    peak
}
