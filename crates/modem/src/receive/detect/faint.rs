//! Finds a POCSAG sync word that is too faint for the search.
//!
//! The search can still tell roughly where a long preamble ends. The tone-matched detector, trained on that preamble,
//! reads the symbols round that place, and they are sure enough to show the sync word.

use pagerlab_codec::pocsag::SYNC;

use super::{
    acquire::settle,
    matched::Matched,
    prior::Priors,
    slicer::Slicer,
    symbol::{STEP, SoftSymbol, TWO_LEVELS},
    tuning::Tuning,
};
use crate::receive::{buffer::SampleBuffer, sync::pocsag_levels, timing::Clock};

/// The symbols that the detector is trained on, and the least preamble that is worth it.
pub const LONG_PREAMBLE: usize = 192;
/// The sync word may start so many symbols before the candidate, or after it.
const REACH_BACK: usize = 4 * STEP;
const REACH_ON: usize = 22;
/// The share of the symbols' sureness that must agree with the sync word, net of what disagrees.
const AGREEMENT: f32 = 0.85;

/// The start of the sync word, given a candidate's start and the length of the preamble before that.
pub fn find_sync(buffer: &SampleBuffer, candidate: Clock, preamble_symbols: usize, deviation: f64) -> Option<Clock> {
    let back = (preamble_symbols - LONG_PREAMBLE).min(REACH_BACK);
    let dotting: Vec<f32> = (0..LONG_PREAMBLE).map(|symbol| if symbol % 2 == 0 { 1.0 } else { -1.0 }).collect();
    let timings =
        [0.0, 0.33, 0.67].map(|shift| settle(buffer, candidate.moved(-(back as f64)).shifted(shift), &dotting));
    let (from, _) = timings.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let training = from.moved(-(LONG_PREAMBLE as f64));
    let tuning = Tuning::find(buffer, &training, &dotting, &Slicer::fit(buffer, &training, &dotting).0, deviation);
    let matched = Matched::fit(buffer, &training, &dotting, TWO_LEVELS, tuning);

    let mut symbols = vec![SoftSymbol::default(); back + REACH_ON + STEP];
    for (step, symbols) in symbols.chunks_mut(STEP).enumerate() {
        matched.read(buffer, &from.moved((step * STEP) as f64), TWO_LEVELS, Priors::default(), symbols);
    }
    let highs: Vec<f32> = symbols.iter().map(|symbol| symbol.high.clamp(-5.0, 5.0)).collect();
    let agreement = |window: &[f32]| {
        let net: f32 = window.iter().zip(pocsag_levels(SYNC)).map(|(high, level)| high * level).sum();
        net.abs() / (1.0 + window.iter().map(|high| high.abs()).sum::<f32>())
    };
    let (place, best) = highs.windows(STEP).map(agreement).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    // The clock is made afresh, since going back and forth has only made it seem less sure.
    (best > AGREEMENT).then(|| candidate.shifted((from.at(place as f64) - candidate.time) / candidate.period))
}
