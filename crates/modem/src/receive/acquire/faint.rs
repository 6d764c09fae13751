//! Finds a POCSAG sync word that is too faint for the search.
//!
//! The search can still tell roughly where a long preamble ends. The tone-matched detector, trained on that preamble,
//! reads the symbols round that place, and they are sure enough to show the sync word.

use pagerlab_codec::pocsag::SYNC;

use super::timing;
use crate::receive::{
    detect::{Detector, STEP, View, matched::Matched, slicer::Slicer},
    sync::pattern::pocsag_levels,
    timing::TimingLoop,
};

/// The symbols that the detector is trained on, and the least preamble that is worth it.
pub const LONG_PREAMBLE: usize = 192;
/// The sync word may start so many symbols before the candidate, or after it, as far as the search has read ahead.
const REACH_BACK: usize = 4 * STEP;
const REACH_ON: usize = 22;
/// The share of the symbols' certainty that must agree with the sync word, net of what disagrees.
const AGREEMENT: f32 = 0.85;
/// No symbol counts for more nats than this, odds of 150 to 1: behind filters, the detector is far too sure.
const SUREST_SYMBOL: f32 = 5.0;

/// The start of the sync word, given a view from a candidate's start and the length of the preamble before that.
pub fn find_sync(candidate: View, preamble_symbols: usize) -> Option<TimingLoop> {
    let back = (preamble_symbols - LONG_PREAMBLE).min(REACH_BACK);
    let dotting: Vec<f32> = (0..LONG_PREAMBLE).map(|symbol| if symbol % 2 == 0 { 1.0 } else { -1.0 }).collect();
    let preamble = View { past: &dotting, ..candidate.shifted(-(back as f64)) };
    let timings = (0..3).map(|thirds| timing::by_slicer(preamble.shifted(f64::from(thirds) / 3.0)));
    let from = View { clock: timings.max_by(|a, b| a.1.total_cmp(&b.1))?.0, ..preamble };
    let (matched, count) = (Matched::fit(from, &Slicer::fit(from).0), back + REACH_ON + STEP);

    let read = |at: usize| matched.read(from.shifted(at as f64), &[], STEP.min(count - at)).symbols;
    let symbols = (0..count).step_by(STEP).flat_map(read).take(count);
    let highs: Vec<f32> = symbols.map(|symbol| symbol.high.clamp(-SUREST_SYMBOL, SUREST_SYMBOL)).collect();
    let agreement = |window: &[f32]| {
        let net: f32 = window.iter().zip(pocsag_levels(SYNC)).map(|(high, level)| high * level).sum();
        net.abs() / (1.0 + window.iter().map(|high| high.abs()).sum::<f32>())
    };
    let (place, best) = highs.windows(STEP).map(agreement).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (best > AGREEMENT).then(|| from.clock.shifted(place as f64))
}
