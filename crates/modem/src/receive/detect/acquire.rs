//! From a candidate to a trained demodulator, or to nothing.

use pagerlab_codec::{Mode, Protocol};

use super::{
    Demodulator, HISTORY, MATCHED, SLICER, equaliser,
    faint::{LONG_PREAMBLE, find_sync},
    slicer::Slicer,
};
use crate::receive::{
    buffer::SampleBuffer,
    sync::preamble::Preamble,
    sync::{self, Candidate},
    timing::Clock,
};

/// Above this ratio of signal to noise, the slicer starts alone.
const STRONG: f32 = 20.0;
/// Below this one the search may have been misled by noise.
const FAINT: f32 = 2.5;
/// Filters delay the correlation's peak, so the timing is tried at these shifts, in half symbols.
const SHIFTS: std::ops::RangeInclusive<i32> = -5..=2;
/// The symbols of the preamble that take part in that.
const SHORT_LEAD: usize = 16;
/// What [`equaliser::evidence`] must reach. Noise that passes the search seldom scores 20.
const EVIDENCE_ALONE: f32 = 21.0;
const EVIDENCE_AFTER_PREAMBLE: f32 = 4.0;
/// The best detector's cross_entropy at the pattern must be less than this, in nats for 32 symbols. Guessing scores 22.
const MOST_CROSS_ENTROPY: f32 = 11.0;
const PLAIN_CROSS_ENTROPY: f32 = 4.0;

pub struct Acquisition {
    pub mode: Mode,
    /// Ready for the symbol after the pattern.
    pub demodulator: Demodulator,
    pub preamble_symbols: usize,
    /// The pattern as it was received: the log-likelihood ratio of each symbol's being high.
    pub pattern: Vec<f32>,
    /// Whether a detector other than the equaliser read it. That one has so many weights that it can learn a pattern which is not there.
    pub is_plainly_there: bool,
}

/// What may have been sent: alternating symbols, then a mode's pattern.
struct Guess {
    mode: Mode,
    known: Vec<f32>,
    /// How many of the alternating symbols lie before the short lead.
    early: usize,
}

impl Guess {
    /// Senders differ in the level that ends their preamble, so there are two guesses.
    fn both(mode: Mode, preamble_symbols: usize) -> impl Iterator<Item = Self> {
        let pattern = sync::pattern(mode);
        let lead = preamble_symbols.min(HISTORY - pattern.len());
        [1.0, -1.0].into_iter().take(if lead == 0 { 1 } else { 2 }).map(move |last: f32| {
            let dotting = (0..lead).rev().map(|before| if before % 2 == 0 { last } else { -last });
            Self {
                mode,
                known: dotting.chain(pattern.iter().copied()).collect(),
                early: lead.saturating_sub(SHORT_LEAD),
            }
        })
    }

    fn short(&self) -> &[f32] {
        &self.known[self.early..]
    }

    /// The guess with a sender's own errors in its last `length` symbols, where a few such are all that is amiss.
    fn as_sent(&self, buffer: &SampleBuffer, end: Clock, length: usize) -> Option<Self> {
        let start = end.moved(-(self.short().len() as f64));
        let sliced = Slicer::fit(buffer, &start, self.short()).0.signs(buffer, &start, self.short().len());
        let errors = sliced.iter().zip(self.short()).filter(|(sliced, known)| sliced != known).count();
        (errors <= length / 16 && Slicer::fit(buffer, &start, &sliced).0.snr() > 2.0 * STRONG)
            .then(|| Self { known: [&self.known[..self.early], &sliced].concat(), ..*self })
    }

    /// With the pattern ending at the clock's time.
    fn evidence(&self, buffer: &SampleBuffer, end: &Clock) -> f32 {
        equaliser::evidence(buffer, &end.moved(-(self.short().len() as f64)), self.short())
    }
}

/// `deviation` is the nominal one, in turns a sample.
pub fn acquire(buffer: &SampleBuffer, candidate: &Candidate, deviation: f64) -> Option<Acquisition> {
    let protocol = candidate.mode.protocol();
    let longest_preamble = if protocol == Protocol::Pocsag { 1152 } else { 4 * sync::FLEX_DOTTING };
    let length = sync::pattern(candidate.mode).len();
    let preamble = Preamble::before(buffer, candidate.time, candidate.period, longest_preamble);
    // Where the sender's clock is off, it is the middle of the pattern that the search lined up.
    let middle = candidate.time + candidate.period * length as f64 / 2.0;
    let rough_end =
        Clock::new(middle, preamble.period, candidate.period, preamble.period_error).moved(length as f64 / 2.0);

    let mut preamble_symbols = preamble.symbols;
    let sliced =
        Guess::both(candidate.mode, preamble_symbols).map(|guess| (settle(buffer, rough_end, guess.short()), guess));
    let ((mut end, mut snr), mut guess) = sliced.max_by(|a, b| a.0.1.total_cmp(&b.0.1))?;
    if let Some(sent) = (snr < STRONG).then(|| guess.as_sent(buffer, end, length)).flatten() {
        guess = sent;
        (end, snr) = settle(buffer, end, guess.short());
    }
    let has_preamble = protocol == Protocol::Pocsag && preamble_symbols >= LONG_PREAMBLE;
    let hunted = (has_preamble && snr < FAINT)
        .then(|| find_sync(buffer, rough_end.moved(-(length as f64)), preamble_symbols, deviation));
    if let Some(start) = hunted.flatten() {
        preamble_symbols =
            preamble_symbols.saturating_add_signed(((start.time - candidate.time) / start.period) as isize);
        let guesses = Guess::both(candidate.mode, preamble_symbols)
            .map(|guess| (settle(buffer, start.moved(length as f64), &guess.known), guess));
        ((end, _), guess) = guesses.max_by(|a, b| a.0.1.total_cmp(&b.0.1))?;
    } else if snr < STRONG {
        let needed = if has_preamble { EVIDENCE_AFTER_PREAMBLE } else { EVIDENCE_ALONE };
        let (evidence, shifted_end, rival) =
            best_through_filter(buffer, end, candidate.mode, preamble_symbols, needed)?;
        // The slicer's timing is finer, so it stands unless the filtered pulse clearly lies elsewhere.
        if evidence > 1.15 * guess.evidence(buffer, &end) + 6.0 {
            (guess, end) = (rival, shifted_end);
        } else {
            end = settle(buffer, end, &guess.known).0;
        }
    }

    let mut demodulator = Demodulator::new(buffer, end, guess.known, deviation);
    if snr < STRONG {
        demodulator.train(buffer);
    }
    let pattern = demodulator.rehearse(buffer, length);
    let is_there = demodulator.scores[demodulator.leader()].cross_entropy < MOST_CROSS_ENTROPY;
    let is_plainly_there =
        [SLICER, MATCHED].iter().any(|&detector| demodulator.scores[detector].cross_entropy < PLAIN_CROSS_ENTROPY);
    is_there.then_some(Acquisition { is_plainly_there, mode: guess.mode, demodulator, preamble_symbols, pattern })
}

/// The guess and timing that a filtered pulse explains best, if their evidence reaches `needed`.
fn best_through_filter(
    buffer: &SampleBuffer,
    end: Clock,
    mode: Mode,
    preamble_symbols: usize,
    needed: f32,
) -> Option<(f32, Clock, Guess)> {
    let best_of = |mode| Guess::both(mode, preamble_symbols).map(|guess| best_shift(buffer, end, guess));
    let by_evidence = |a: &(f32, Clock, Guess), b: &(f32, Clock, Guess)| a.0.total_cmp(&b.0);
    let own = best_of(mode).max_by(by_evidence).filter(|own| own.0 >= needed)?;
    // Through a filter, one FLEX mode's pattern can look like another's.
    let is_rival = |other: &Mode| *other != mode && [mode, *other].map(Mode::protocol) == [Protocol::Flex; 2];
    Mode::ALL.into_iter().filter(is_rival).flat_map(best_of).chain([own]).max_by(by_evidence)
}

/// The timing, to a quarter of a symbol, at which a filtered pulse explains the guess best, and the evidence for it.
fn best_shift(buffer: &SampleBuffer, end: Clock, guess: Guess) -> (f32, Clock, Guess) {
    let better = |best: (f32, Clock), clock: Clock| match guess.evidence(buffer, &clock) {
        evidence if evidence > best.0 => (evidence, clock),
        _ => best,
    };
    let coarse = SHIFTS.map(|halves| end.shifted(f64::from(halves) / 2.0)).fold((f32::MIN, end), better);
    let (evidence, clock) = [-0.25, 0.25].map(|shift| coarse.1.shifted(shift)).into_iter().fold(coarse, better);
    (evidence, clock, guess)
}

/// Moves the end of the `known` symbols to where the slicer fits them best, and gives its ratio of signal to noise.
pub(super) fn settle(buffer: &SampleBuffer, mut end: Clock, known: &[f32]) -> (Clock, f32) {
    let fit = |end: Clock| Slicer::fit(buffer, &end.moved(-(known.len() as f64)), known);
    for _ in 0..2 {
        if let (_, Some(late)) = fit(end) {
            let trust = 0.02 / (0.02 + late.variance);
            end = end.shifted(-f64::from(trust * late.symbols.clamp(-0.25, 0.25)));
        }
    }
    (end, fit(end).0.snr())
}
