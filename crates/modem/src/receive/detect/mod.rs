//! Detectors turn the audio of a few symbols into soft symbols. Each has its own model of the signal.
//!
//! The [slicer] always runs. The [`COSTLY`] ones start at once on a weak signal, or else when it leaves a word in doubt.
//! To add a detector, implement [`Detector`] in a file of its own, declare the module here, and add it to that list.

pub mod equaliser;
pub mod matched;
pub mod slicer;
mod symbol;
mod trellis;

pub use symbol::{FOUR_LEVELS, Levels, MARGIN, Prior, STEP, SoftSymbol, TWO_LEVELS, around, mean};

use super::{
    buffer::SampleBuffer,
    timing::{TimingError, TimingLoop},
};

/// Trains a detector on the view's past symbols, or gives none where it cannot suit the signal.
type Trainer = fn(View) -> Option<Box<dyn Detector>>;

pub const COSTLY: &[Trainer] = &[equaliser::train, matched::train];

/// A place in the signal: the boundary before the next symbol.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub buffer: &'a SampleBuffer,
    pub clock: TimingLoop,
    /// The levels of the symbols up to the clock's time, the latest last; none where they are not known.
    pub past: &'a [f32],
    pub levels: Levels,
    /// The nominal deviation, in turns a sample.
    pub deviation: f64,
}

impl View<'_> {
    /// The clock at the first of the past symbols.
    pub fn past_start(&self) -> TimingLoop {
        self.clock.moved(-(self.past.len() as f64))
    }

    /// The same with only the last `count` past symbols.
    pub fn recent(self, count: usize) -> Self {
        Self { past: &self.past[self.past.len().saturating_sub(count)..], ..self }
    }

    /// The place after the first `count` past symbols.
    pub fn earlier(self, count: usize) -> Self {
        Self { past: &self.past[..count], ..self.shifted(count as f64 - self.past.len() as f64) }
    }

    /// The same with the clock's boundaries later by so many symbols.
    pub fn shifted(self, symbols: f64) -> Self {
        Self { clock: self.clock.shifted(symbols), ..self }
    }
}

/// The negative log-likelihood of 32 two-level symbols, but for a constant. A 1 is the high level, and the first symbol
/// is the highest bit.
pub type WordCost = Box<dyn Fn(u32) -> f32>;

#[derive(Default)]
pub struct Reading {
    pub symbols: [SoftSymbol; STEP],
    /// Where the symbols go wrong together, this prepares to weigh whole words.
    pub word_cost: Option<Box<dyn FnOnce() -> WordCost>>,
}

pub struct Measurement {
    /// The ratio of signal power to noise power where symbols are decided.
    pub snr: f32,
    pub is_inverted: bool,
    /// The carrier's distance from 0 Hz, in turns a sample, if the detector can tell it. The last one that can is believed.
    pub offset: Option<f64>,
}

pub trait Detector: Send + Sync {
    /// Reads the next `count` symbols, at most [`STEP`]. It may look [`MARGIN`] symbols further.
    /// Any `priors` start that many symbols before the first.
    fn read(&self, view: View, priors: &[Prior], count: usize) -> Reading;

    /// Adapts to the last `count` past symbols, and says how late the clock was on them. They are `confirmed` if error
    /// correction vouches for them; others may hold errors, or be noise.
    fn learn(&mut self, view: View, count: usize, confirmed: bool) -> Option<TimingError>;

    /// Starts afresh from the past symbols, after a change of speed or levels.
    fn retrain(&mut self, view: View);

    /// Moves its model to symbol boundaries that suit it better, and gives their delay in symbols.
    fn realign(&mut self, _view: View) -> Option<f64> {
        None
    }

    /// Whether it has so many weights that it can learn a sync pattern which is not there. If not, its reading
    /// of a pattern counts as proof.
    fn can_overfit(&self) -> bool {
        false
    }

    fn measure(&self, view: View) -> Measurement;
}
