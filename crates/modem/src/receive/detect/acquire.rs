//! From a candidate to a trained demodulator, or to nothing.

use pagerlab_codec::Protocol;

use super::{Demodulator, HISTORY, equaliser::Equaliser, slicer::Slicer};
use crate::receive::{
    clock::Clock,
    preamble::Preamble,
    search::{self, Candidate},
    tape::Tape,
};

/// Above this ratio of signal to noise, the slicer starts alone.
const STRONG: f32 = 20.0;
/// The timing is tried in quarters of a symbol, so many either way, since filters shift the correlation's peak.
const SHIFTS: i32 = 6;
/// The symbols of the preamble that take part in that.
const SHORT_LEAD: usize = 16;
/// What [`Equaliser::evidence`] must reach, for each symbol of the pattern, without a preamble and with a long one.
const EVIDENCE_ALONE: f32 = 0.5;
const EVIDENCE_AFTER_PREAMBLE: f32 = 0.2;
/// The best detector's surprise at the pattern must be less than this, in nats for 32 symbols. Guessing scores 22.
const MOST_SURPRISE: f32 = 11.0;

pub struct Acquisition {
    /// Ready for the symbol after the pattern.
    pub demodulator: Demodulator,
    pub preamble_symbols: usize,
    /// The pattern as it was received: the log-likelihood ratio of each symbol's being high.
    pub pattern: Vec<f32>,
}

/// `deviation` is the nominal one, in turns a sample.
pub fn acquire(tape: &Tape, candidate: &Candidate, deviation: f64) -> Option<Acquisition> {
    let pattern = search::pattern(candidate.mode);
    let longest_preamble = match candidate.mode.protocol() {
        Protocol::Pocsag => 1152,
        Protocol::Flex => 4 * search::FLEX_DOTTING,
    };
    let preamble = Preamble::before(tape, candidate.time, candidate.period, longest_preamble);
    // Where the sender's clock is off, it is the middle of the pattern that the search lined up.
    let start = candidate.time + (candidate.period - preamble.period) * pattern.len() as f64 / 2.0;
    let at_pattern = Clock::new(start, preamble.period, candidate.period, preamble.period_error);
    let lead = preamble.symbols.min(HISTORY - pattern.len());

    // Senders differ in the level that ends their preamble.
    let guesses = [1.0, -1.0].map(|last: f32| {
        let dotting = (0..lead).rev().map(|before| if before % 2 == 0 { last } else { -last });
        dotting.chain(pattern.iter().copied()).collect::<Vec<f32>>()
    });
    let guesses = &guesses[..if lead == 0 { 1 } else { 2 }];
    let short = lead.saturating_sub(SHORT_LEAD);
    let rough = at_pattern.moved(short as f64 - lead as f64);

    let sliced = guesses.iter().map(|known| (known, settle(tape, rough, &known[short..])));
    let (mut known, (mut clock, slicer)) = sliced.max_by(|a, b| a.1.1.snr().total_cmp(&b.1.1.snr()))?;
    let strong = slicer.snr() > STRONG;
    if !strong {
        let shifted = |quarters: i32| {
            let mut shifted = clock;
            shifted.time = clock.at(f64::from(quarters) / 4.0);
            shifted
        };
        let trials = guesses.iter().flat_map(|known| (-SHIFTS..=SHIFTS).map(move |quarters| (known, quarters)));
        let (best_known, quarters, evidence) = trials
            .map(|(known, quarters)| (known, quarters, Equaliser::evidence(tape, &shifted(quarters), &known[short..])))
            .max_by(|a, b| a.2.total_cmp(&b.2))?;
        let needed = if preamble.symbols >= 128 { EVIDENCE_AFTER_PREAMBLE } else { EVIDENCE_ALONE };
        if evidence.is_nan() || evidence < needed * pattern.len() as f32 {
            return None;
        }
        // The slicer's timing is finer, so it stands unless the filtered pulse clearly lies elsewhere.
        let unshifted = Equaliser::evidence(tape, &clock, &known[short..]);
        if evidence > 1.15 * unshifted + 4.0 {
            (known, clock) = (best_known, shifted(quarters));
        } else {
            clock = settle(tape, clock.moved(-(short as f64)), known).0.moved(short as f64);
        }
    }

    let mut at_end = at_pattern.moved(pattern.len() as f64 / 2.0);
    at_end.time = clock.at((known.len() - short) as f64);
    let mut demodulator = Demodulator::new(tape, at_end, known.clone(), deviation);
    if !strong {
        demodulator.try_harder(tape);
    }
    let pattern = demodulator.rehearse(tape, pattern.len());
    let is_there = demodulator.losses[demodulator.leader()] < MOST_SURPRISE;
    is_there.then_some(Acquisition { demodulator, preamble_symbols: preamble.symbols, pattern })
}

/// Moves the clock to where the slicer fits the `known` symbols best.
fn settle(tape: &Tape, mut clock: Clock, known: &[f32]) -> (Clock, Slicer) {
    for _ in 0..2 {
        if let (_, Some(late)) = Slicer::fit(tape, &clock, known) {
            let trust = 0.02 / (0.02 + late.variance);
            clock.time = clock.at(-f64::from(trust * late.symbols.clamp(-0.25, 0.25)));
        }
    }
    (clock, Slicer::fit(tape, &clock, known).0)
}
