//! Samples to words: the timing loop and the detectors, worked together.
//!
//! All the running detectors read the same symbols by one clock. Each has a [score] of how well it has lately foretold
//! the corrected words. The best one leads: its bits go to the [word decoder](words), and its timing error steers the
//! clock. All of them then learn from the symbols as decided.

mod metering;
mod score;
mod training;
mod words;

use score::Score;

use super::{
    buffer::SampleBuffer,
    detect::{Detector, Levels, MARGIN, Priors, Reading, STEP, SoftSymbol, View, slicer::Slicer},
    timing::TimingLoop,
};

/// How many decided symbols are kept to train on: several for each of the equaliser's weights.
pub const HISTORY: usize = 320;
/// Symbols are more of the same signal if their log-likelihood ratios, each counted up to the second of these, have a
/// mean above the first. Noise gives about 1.
const HEARD_RATIO: (f32, f32) = (3.0, 8.0);

#[derive(Clone)]
struct Member {
    detector: Box<dyn Detector>,
    score: Score,
}

/// A copy is a checkpoint: a framer that is in doubt reads the same samples again from one.
#[derive(Clone)]
pub struct Demodulator {
    pub clock: TimingLoop,
    levels: Levels,
    /// The nominal deviation, in turns a sample.
    deviation: f64,
    /// The levels of the symbols before the clock's time.
    history: Vec<f32>,
    /// The slicer, and then any costly detectors.
    members: Vec<Member>,
    /// Symbols since the costly detectors were trained.
    since_training: usize,
}

impl Demodulator {
    /// Starts with the slicer alone, trained on the view's past symbols.
    pub fn new(view: View) -> Self {
        let View { clock, levels, deviation, past, .. } = view;
        let members = vec![Member { detector: Box::new(Slicer::fit(view).0), score: Score::NONE }];
        Self { clock, levels, deviation, history: past.to_vec(), members, since_training: 0 }
    }

    fn view<'a>(&'a self, buffer: &'a SampleBuffer) -> View<'a> {
        View { buffer, clock: self.clock, past: &self.history, levels: self.levels, deviation: self.deviation }
    }

    /// Lets `work` change the detectors, with a view of the present place.
    fn with_members<T>(&mut self, buffer: &SampleBuffer, work: impl FnOnce(&mut Vec<Member>, View) -> T) -> T {
        let Self { clock, levels, deviation, .. } = *self;
        work(&mut self.members, View { buffer, clock, past: &self.history, levels, deviation })
    }

    /// Whether the next `symbols` can be read yet.
    pub fn is_ready(&self, buffer: &SampleBuffer, symbols: usize) -> bool {
        buffer.reaches(self.clock.at((symbols + MARGIN + 1) as f64))
    }

    /// Whether the costly detectors have been started.
    fn is_trying_hard(&self) -> bool {
        self.members.len() > 1
    }

    /// Goes back to a `checkpoint` with the same detectors, but keeps their scores.
    pub fn return_to(&mut self, checkpoint: &Self) {
        let later = std::mem::replace(self, checkpoint.clone());
        self.members.iter_mut().zip(later.members).for_each(|(member, later)| member.score = later.score);
    }

    /// Moves by `symbols`, to a place before which the symbols are not known.
    pub fn jump(&mut self, symbols: f64) {
        self.clock = self.clock.moved(symbols);
        self.history.clear();
    }

    /// What each detector makes of the next `count` symbols, at most [`STEP`].
    pub fn read(&self, buffer: &SampleBuffer, priors: Priors, count: usize) -> Vec<Reading> {
        self.members.iter().map(|member| member.detector.read(self.view(buffer), priors, count)).collect()
    }

    /// Whether the next `count` symbols, at most [`STEP`], look like more of the same signal.
    pub fn hears(&self, buffer: &SampleBuffer, count: usize) -> bool {
        let symbols = || self.read(buffer, Priors::default(), count)[self.leader()].symbols;
        count >= 2
            && symbols().iter().map(|symbol| symbol.high.abs().min(HEARD_RATIO.1)).sum::<f32>()
                > HEARD_RATIO.0 * count as f32
    }

    /// Learns from the next symbols and steps over them. `confirmed` says that error correction vouches for them.
    pub fn accept(&mut self, buffer: &SampleBuffer, decided: &[f32], confirmed: bool) {
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.extend_from_slice(decided);
        let (leader, count) = (self.leader(), decided.len());
        let leaders_error = self.with_members(buffer, |members, view| {
            let after = view.shifted(count as f64);
            let errors = members.iter_mut().map(|member| member.detector.learn(after, count, confirmed));
            errors.enumerate().fold(None, |kept, (index, error)| if index == leader { error } else { kept })
        });
        self.clock.advance(count, leaders_error);
        self.review(buffer, count);
    }

    /// Reads the next `count` symbols, accepts them as the leader has them, and gives what each detector read.
    pub fn follow(&mut self, buffer: &SampleBuffer, priors: Priors, count: usize) -> Vec<[SoftSymbol; STEP]> {
        let readings: Vec<_> = self.read(buffer, priors, count).into_iter().map(|reading| reading.symbols).collect();
        self.accept(buffer, &readings[self.leader()].map(SoftSymbol::level)[..count], priors.vouch_for(count));
        readings
    }

    fn leader(&self) -> usize {
        let cross_entropy = |index: &usize| self.members[*index].score.cross_entropy;
        (0..self.members.len()).min_by(|a, b| cross_entropy(a).total_cmp(&cross_entropy(b))).unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        receive::fixture::{RATE, Sample},
        simulate::Stage,
    };

    #[test]
    fn the_detector_that_suits_the_signal_leads() {
        let sample = Sample::new(|audio| Stage::Coupling { corner_hz: 400.0 }.apply(audio, RATE as u32, 1));
        let mut demodulator = Demodulator::new(sample.view());
        assert!(demodulator.try_harder(&sample.buffer) && !demodulator.try_harder(&sample.buffer));
        assert!(demodulator.members[demodulator.leader()].detector.can_overfit());
        demodulator.follow(&sample.buffer, Priors::default(), STEP);
        assert_eq!(demodulator.view(&sample.buffer).recent(STEP).past, sample.next());
    }
}
