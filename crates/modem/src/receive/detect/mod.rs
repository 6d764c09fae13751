//! Samples to soft symbols.
//!
//! Three detectors share one clock. The slicer always runs. The equaliser and the tone-matched detector join it when
//! it is not enough, trained on the symbols decided so far. Whichever has lately predicted the corrected words best
//! leads: its bits are decoded, and it steers the clock.

mod acquire;
mod equaliser;
mod gauges;
mod hunt;
mod known;
mod matched;
mod record;
mod slicer;
mod symbol;
mod training;
mod trellis;
mod tuning;
mod words;

pub use acquire::{Acquisition, acquire};
use equaliser::Equaliser;
pub use known::{Known, Settled};
use matched::Matched;
use record::Record;
use slicer::Slicer;
pub use symbol::STEP;
use symbol::{Levels, MARGIN, SoftSymbol, TWO_LEVELS};

use super::{clock::Clock, tape::Tape};

/// How many decided symbols are kept to train on.
const HISTORY: usize = 320;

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
    records: PerDetector<Record>,
    /// Symbols since the costly detectors were trained.
    since_training: usize,
}

impl Demodulator {
    fn new(tape: &Tape, clock: Clock, history: Vec<f32>, deviation: f64) -> Self {
        let slicer = Slicer::fit(tape, &clock.moved(-(history.len() as f64)), &history).0;
        let records = [Record::NONE; 3];
        Self {
            clock,
            levels: TWO_LEVELS,
            deviation,
            history,
            slicer,
            equaliser: None,
            matched: None,
            records,
            since_training: 0,
        }
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether the next `symbols` can be read yet.
    pub fn is_ready(&self, tape: &Tape, symbols: usize) -> bool {
        tape.reaches(self.clock.at((symbols + MARGIN + 1) as f64))
    }

    /// The same, but expecting the sender's clock to be a crystal; none if it has been seen to be off.
    pub fn steadied(&self) -> Option<Self> {
        Some(Self { clock: self.clock.steadied()?, ..self.clone() })
    }

    pub fn is_trying_hard(&self) -> bool {
        self.equaliser.is_some()
    }

    /// Goes back to an `earlier` state, but keeps what has been learnt since of which detector to believe.
    pub fn return_to(&mut self, earlier: &Self) {
        *self = Self { records: self.records, matched: self.matched.and(earlier.matched), ..earlier.clone() };
    }

    /// Goes back by `symbols`, to where the symbols before are not known.
    pub fn rewind(&mut self, symbols: usize) {
        self.clock = self.clock.moved(-(symbols as f64));
        self.history.clear();
    }

    /// What each detector makes of the next `count` symbols, at most [`STEP`].
    pub fn read(&self, tape: &Tape, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        self.read_at(tape, &self.clock, &self.history, Known::default(), count)
    }

    fn read_at(
        &self,
        tape: &Tape,
        clock: &Clock,
        past: &[f32],
        known: Known,
        count: usize,
    ) -> PerDetector<[SoftSymbol; STEP]> {
        let mut readings = [[SoftSymbol::default(); STEP]; 3];
        self.slicer.read(tape, clock, self.levels, known, &mut readings[SLICER][..count]);
        if let Some(equaliser) = &self.equaliser {
            equaliser.read(tape, clock, past, self.levels, known, &mut readings[EQUALISER][..count]);
        }
        if let Some(matched) = &self.matched {
            matched.read(tape, clock, self.levels, known, &mut readings[MATCHED][..count]);
        }
        readings
    }

    /// Whether the next `count` symbols, at most [`STEP`], look like more of the same signal.
    pub fn hears(&self, tape: &Tape, count: usize) -> bool {
        let sureness =
            || self.read(tape, count)[self.leader()].iter().map(|symbol| symbol.high.abs().min(8.0)).sum::<f32>();
        count >= 2 && sureness() > 3.0 * count as f32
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
        if self.is_trying_hard() {
            self.review(tape, decided.len());
        }
    }

    /// Reads the next `count` symbols and accepts them as the leader has them.
    pub fn follow(&mut self, tape: &Tape, known: Known, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        let readings = self.read_at(tape, &self.clock, &self.history, known, count);
        self.accept(tape, &readings[self.leader()].map(SoftSymbol::level)[..count], known.vouches_for(count));
        readings
    }

    fn running(&self) -> impl Iterator<Item = usize> + use<> {
        let running = [true, self.equaliser.is_some(), self.matched.is_some()];
        (0..running.len()).filter(move |&detector| running[detector])
    }

    fn leader(&self) -> usize {
        self.running().min_by(|&a, &b| self.records[a].surprise.total_cmp(&self.records[b].surprise)).unwrap_or(SLICER)
    }
}
