//! Samples to soft symbols.
//!
//! Three detectors share one clock. The slicer always runs. The equaliser and the tone-matched detector join it when
//! it is not enough, trained on the symbols decided so far. Whichever has lately predicted the corrected words best
//! leads: its bits are decoded, and it steers the clock.

mod acquire;
mod equaliser;
mod matched;
mod model;
mod slicer;
mod symbol;
mod trellis;
mod tuning;

pub use acquire::{Acquisition, acquire};
use equaliser::Equaliser;
use matched::Matched;
use pagerlab_codec::{ExpectedWord, SoftWord};
use slicer::Slicer;
pub use symbol::STEP;
use symbol::{FOUR_LEVELS, Levels, MARGIN, SoftSymbol, TWO_LEVELS};
use tuning::Tuning;

use super::{Eye, Signal, clock::Clock, tape::Tape};

/// How many decided symbols are kept to train on.
const HISTORY: usize = 320;
/// The share of a detector's record that each word replaces.
const RECORD_AGILITY: f32 = 0.12;
const EYE_TRACES: usize = 64;
const EYE_POINTS_PER_SYMBOL: usize = 12;

const SLICER: usize = 0;
const EQUALISER: usize = 1;
const MATCHED: usize = 2;

/// One thing for each detector.
pub type PerDetector<T> = [T; 3];

#[derive(Clone)]
pub struct Demodulator {
    clock: Clock,
    levels: Levels,
    /// The nominal deviation, in turns a sample.
    deviation: f64,
    /// The levels of the symbols before the clock's time.
    history: Vec<f32>,
    slicer: Slicer,
    equaliser: Option<Equaliser>,
    matched: Option<Matched>,
    /// Each detector's recent surprise at the corrected bits, in nats a word; infinite for one that is not running.
    losses: PerDetector<f32>,
}

impl Demodulator {
    fn new(tape: &Tape, clock: Clock, history: Vec<f32>, deviation: f64) -> Self {
        let slicer = Slicer::fit(tape, &clock.moved(-(history.len() as f64)), &history).0;
        let losses = [0.0, f32::INFINITY, f32::INFINITY];
        Self { clock, levels: TWO_LEVELS, deviation, history, slicer, equaliser: None, matched: None, losses }
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether the next `symbols` can be read yet.
    pub fn is_ready(&self, tape: &Tape, symbols: usize) -> bool {
        tape.reaches(self.clock.at((symbols + MARGIN + 1) as f64))
    }

    pub fn is_trying_hard(&self) -> bool {
        self.equaliser.is_some()
    }

    /// Starts the costly detectors. False if they were running already.
    pub fn try_harder(&mut self, tape: &Tape) -> bool {
        let is_new = !self.is_trying_hard() && self.history.len() >= STEP;
        if is_new {
            self.train(tape, None);
            self.rehearse(tape, 2 * STEP);
        }
        is_new
    }

    fn train(&mut self, tape: &Tape, tuning: Option<Tuning>) {
        let from = self.clock.moved(-(self.history.len() as f64));
        self.equaliser = Some(Equaliser::fit(tape, &from, &self.history));
        // Audio in which the slicer sees next to nothing has been filtered, and is a frequency no longer.
        if tape.has_iq() || self.slicer.snr() > 0.2 {
            let tuning =
                tuning.unwrap_or_else(|| Tuning::find(tape, &from, &self.history, &self.slicer, self.deviation));
            self.matched = Some(Matched::fit(tape, &from, &self.history, self.levels, tuning));
        }
    }

    /// Reads the last `symbols` again as if they were unknown, which gives each detector a record to start with.
    /// Returns the leader's log-likelihood ratios of their being high.
    fn rehearse(&mut self, tape: &Tape, symbols: usize) -> Vec<f32> {
        let first = self.history.len() - symbols.min(self.history.len());
        let mut highs: PerDetector<Vec<f32>> = Default::default();
        for (step, known) in self.history[first..].chunks(STEP).enumerate() {
            let at = first + step * STEP;
            let clock = self.clock.moved(at as f64 - self.history.len() as f64);
            for (highs, reading) in highs.iter_mut().zip(self.read_at(tape, &clock, &self.history[..at], known.len())) {
                highs.extend(reading[..known.len()].iter().map(|symbol| symbol.high));
            }
        }
        for detector in self.running() {
            let known = self.history[first..].iter().map(|&level| level > 0.0);
            self.losses[detector] = surprise(&highs[detector], known) * STEP as f32 / highs[detector].len() as f32;
        }
        std::mem::take(&mut highs[self.leader()])
    }

    /// Changes to FLEX's data mode.
    pub fn change_mode(&mut self, tape: &Tape, double_speed: bool, four_levels: bool) {
        if four_levels {
            self.levels = FOUR_LEVELS;
        }
        if double_speed {
            self.clock = self.clock.doubled();
            self.history = self.history.iter().flat_map(|&level| [level; 2]).collect();
            self.slicer = Slicer::fit(tape, &self.clock.moved(-(self.history.len() as f64)), &self.history).0;
        }
        if self.is_trying_hard() && (double_speed || four_levels) {
            self.train(tape, self.matched.map(|matched| matched.tuning()));
        }
    }

    /// Goes back by `symbols`, to where the symbols before are not known.
    pub fn rewind(&mut self, symbols: usize) {
        self.clock = self.clock.moved(-(symbols as f64));
        self.history.clear();
    }

    /// What each detector makes of the next `count` symbols, at most [`STEP`].
    pub fn read(&self, tape: &Tape, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        self.read_at(tape, &self.clock, &self.history, count)
    }

    fn read_at(&self, tape: &Tape, clock: &Clock, past: &[f32], count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        let mut readings = [[SoftSymbol::default(); STEP]; 3];
        self.slicer.read(tape, clock, self.levels, &mut readings[SLICER][..count]);
        if let Some(equaliser) = &self.equaliser {
            equaliser.read(tape, clock, past, self.levels, &mut readings[EQUALISER][..count]);
        }
        if let Some(matched) = &self.matched {
            matched.read(tape, clock, self.levels, &mut readings[MATCHED][..count]);
        }
        readings
    }

    /// Learns from the next symbols and steps over them. `confirmed` says that error correction vouches for them.
    pub fn accept(&mut self, tape: &Tape, decided: &[f32], confirmed: bool) {
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.extend_from_slice(decided);
        let (clock, history) = (&self.clock, &self.history);
        let lateness = [
            self.slicer.learn(tape, clock, decided, confirmed),
            self.equaliser
                .as_mut()
                .and_then(|equaliser| equaliser.learn(tape, clock, history, decided.len(), confirmed)),
            self.matched.as_mut().and_then(|matched| matched.learn(tape, clock, decided, self.levels)),
        ];
        self.clock.advance(decided.len(), lateness[self.leader()]);
    }

    /// Reads the next `count` symbols and accepts them as the leader has them.
    pub fn follow(&mut self, tape: &Tape, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        let readings = self.read(tape, count);
        self.accept(tape, &readings[self.leader()].map(SoftSymbol::level)[..count], false);
        readings
    }

    /// Decodes one word from the bits that `bits_of` gives for a detector, and keeps the detectors' records.
    pub fn decode(&mut self, bits_of: impl Fn(usize) -> [f32; 32], expected: Option<ExpectedWord>) -> SoftWord {
        let leader = self.leader();
        let mut best = SoftWord::decode(&bits_of(leader), expected);
        if !self.is_trying_hard() {
            return best;
        }
        if best.evidence < 2.0 {
            // Asking again gives noise more chances, which the others must make up for.
            for other in self.running().filter(|&other| other != leader) {
                let second_opinion = SoftWord::decode(&bits_of(other), expected);
                if second_opinion.evidence > best.evidence.max(2.0) + 3.0 {
                    best = second_opinion;
                }
            }
        }
        if let Some(word) = best.word.corrected.filter(|_| best.evidence > 0.0) {
            for detector in self.running() {
                let loss = surprise(&bits_of(detector), (0..32).map(|bit| word << bit >> 31 == 1));
                self.losses[detector] += RECORD_AGILITY * (loss - self.losses[detector]);
            }
        }
        best
    }

    fn running(&self) -> impl Iterator<Item = usize> + use<> {
        let running = [true, self.equaliser.is_some(), self.matched.is_some()];
        (0..running.len()).filter(move |&detector| running[detector])
    }

    fn leader(&self) -> usize {
        self.running().min_by(|&a, &b| self.losses[a].total_cmp(&self.losses[b])).unwrap_or(SLICER)
    }

    /// The signal as the leader sees it.
    pub fn signal(&self, tape: &Tape) -> Signal {
        let (snr, inverted) = match (self.leader(), &self.equaliser, &self.matched) {
            (EQUALISER, Some(equaliser), _) => (equaliser.snr(), equaliser.is_inverted()),
            (MATCHED, _, Some(matched)) => (matched.snr(), matched.tuning().deviation < 0.0),
            _ => (self.slicer.snr(), self.slicer.gain < 0.0),
        };
        let offset = match &self.matched {
            Some(matched) if tape.has_iq() => matched.tuning().centre,
            _ if tape.has_iq() => self.slicer.middle.into(),
            _ => f64::from(self.slicer.middle / self.slicer.gain.abs().max(f32::MIN_POSITIVE)) * self.deviation,
        };
        let quality_db = (10.0 * snr.max(0.01).log10()).min(40.0);
        Signal { quality_db, offset_hz: (offset * tape.rate()) as f32, inverted, ..Signal::default() }
    }

    /// The waveform of the last symbols, smoothed over half a symbol.
    pub fn eye(&self, tape: &Tape) -> Eye {
        let (points, smoothing) = (2 * EYE_POINTS_PER_SYMBOL + 1, EYE_POINTS_PER_SYMBOL / 2);
        let mut samples = vec![0.0; EYE_TRACES * EYE_POINTS_PER_SYMBOL + points + smoothing];
        let width = self.clock.period / EYE_POINTS_PER_SYMBOL as f64;
        tape.means(self.clock.at(-(EYE_TRACES as f64) - 1.75), width, &mut samples);
        let scale = 64.0 / self.slicer.gain.abs();
        let smooth: Vec<i8> = samples
            .windows(smoothing)
            .map(|window| ((symbol::mean(window) - self.slicer.middle) * scale) as i8)
            .collect();
        let traces =
            smooth.windows(points).step_by(EYE_POINTS_PER_SYMBOL).take(EYE_TRACES).flatten().copied().collect();
        Eye { points: points as u32, traces }
    }
}

/// The cross-entropy of log-likelihood ratios with the bits as they turned out, in nats.
fn surprise(ratios: &[f32], bits: impl Iterator<Item = bool>) -> f32 {
    let of_bit = |(ratio, bit): (&f32, bool)| {
        let against = if bit { -ratio } else { *ratio };
        if against < -12.0 { 0.0 } else { against.min(12.0).exp().ln_1p() }
    };
    ratios.iter().zip(bits).map(of_bit).sum()
}
