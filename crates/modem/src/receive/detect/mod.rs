//! Samples to soft symbols.
//!
//! Three detectors share one clock. The slicer always runs. The equaliser and the tone-matched detector join it when
//! it is not enough, trained on the symbols decided so far. Whichever has lately predicted the corrected words best
//! leads: its bits are decoded, and it steers the clock.

mod acquire;
mod equaliser;
mod faint;
mod matched;
mod metering;
mod prior;
mod score;
mod slicer;
mod symbol;
mod training;
mod trellis;
mod tuning;
mod words;

pub use acquire::{Acquisition, acquire};
use equaliser::Equaliser;
use matched::Matched;
pub use prior::{Prior, Priors};
use score::Score;
use slicer::Slicer;
pub use symbol::STEP;
use symbol::{Levels, MARGIN, SoftSymbol, TWO_LEVELS};

use super::{buffer::SampleBuffer, timing::Clock};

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
    scores: PerDetector<Score>,
    /// Symbols since the costly detectors were trained.
    since_training: usize,
}

impl Demodulator {
    fn new(buffer: &SampleBuffer, clock: Clock, history: Vec<f32>, deviation: f64) -> Self {
        let slicer = Slicer::fit(buffer, &clock.moved(-(history.len() as f64)), &history).0;
        let scores = [Score::NONE; 3];
        Self {
            clock,
            levels: TWO_LEVELS,
            deviation,
            history,
            slicer,
            equaliser: None,
            matched: None,
            scores,
            since_training: 0,
        }
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether the next `symbols` can be read yet.
    pub fn is_ready(&self, buffer: &SampleBuffer, symbols: usize) -> bool {
        buffer.reaches(self.clock.at((symbols + MARGIN + 1) as f64))
    }

    /// The same with another clock.
    pub fn with_clock(&self, clock: Clock) -> Self {
        Self { clock, ..self.clone() }
    }

    pub fn is_trying_hard(&self) -> bool {
        self.equaliser.is_some()
    }

    /// Goes back to an `earlier` state, but keeps what has been learnt since of which detector to believe.
    pub fn return_to(&mut self, earlier: &Self) {
        *self = Self { scores: self.scores, matched: self.matched.and(earlier.matched), ..earlier.clone() };
    }

    /// Goes back by `symbols`, to where the symbols before are not known.
    pub fn rewind(&mut self, symbols: usize) {
        self.clock = self.clock.moved(-(symbols as f64));
        self.history.clear();
    }

    /// What each detector makes of the next `count` symbols, at most [`STEP`].
    pub fn read(&self, buffer: &SampleBuffer, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        self.read_at(buffer, &self.clock, &self.history, Priors::default(), count)
    }

    fn read_at(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        past: &[f32],
        known: Priors,
        count: usize,
    ) -> PerDetector<[SoftSymbol; STEP]> {
        let mut readings = [[SoftSymbol::default(); STEP]; 3];
        self.slicer.read(buffer, clock, self.levels, known, &mut readings[SLICER][..count]);
        if let Some(equaliser) = &self.equaliser {
            equaliser.read(buffer, clock, past, self.levels, known, &mut readings[EQUALISER][..count]);
        }
        if let Some(matched) = &self.matched {
            matched.read(buffer, clock, self.levels, known, &mut readings[MATCHED][..count]);
        }
        readings
    }

    /// Whether the next `count` symbols, at most [`STEP`], look like more of the same signal.
    pub fn hears(&self, buffer: &SampleBuffer, count: usize) -> bool {
        let sureness =
            || self.read(buffer, count)[self.leader()].iter().map(|symbol| symbol.high.abs().min(8.0)).sum::<f32>();
        count >= 2 && sureness() > 3.0 * count as f32
    }

    /// Learns from the next symbols and steps over them. `confirmed` says that error correction vouches for them.
    pub fn accept(&mut self, buffer: &SampleBuffer, decided: &[f32], confirmed: bool) {
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.extend_from_slice(decided);
        let (clock, history) = (&self.clock, &self.history);
        let timing_error = [
            self.slicer.learn(buffer, clock, decided, confirmed),
            self.equaliser
                .as_mut()
                .and_then(|equaliser| equaliser.learn(buffer, clock, history, decided.len(), confirmed)),
            self.matched.as_mut().and_then(|matched| matched.learn(buffer, clock, decided, self.levels)),
        ];
        self.clock.advance(decided.len(), timing_error[self.leader()]);
        if self.is_trying_hard() {
            self.review(buffer, decided.len());
        }
    }

    /// Reads the next `count` symbols and accepts them as the leader has them.
    pub fn follow(&mut self, buffer: &SampleBuffer, known: Priors, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        let readings = self.read_at(buffer, &self.clock, &self.history, known, count);
        self.accept(buffer, &readings[self.leader()].map(SoftSymbol::level)[..count], known.vouches_for(count));
        readings
    }

    fn running(&self) -> impl Iterator<Item = usize> + use<> {
        let running = [true, self.equaliser.is_some(), self.matched.is_some()];
        (0..running.len()).filter(move |&detector| running[detector])
    }

    fn leader(&self) -> usize {
        self.running()
            .min_by(|&a, &b| self.scores[a].cross_entropy.total_cmp(&self.scores[b].cross_entropy))
            .unwrap_or(SLICER)
    }
}
