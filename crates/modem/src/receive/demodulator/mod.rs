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
    detect::{Detector, Levels, MARGIN, Prior, Reading, STEP, SoftSymbol, View, slicer::Slicer},
    timing::TimingLoop,
};

/// How many decided symbols are kept to train on: several for each of the equaliser's weights.
pub const HISTORY: usize = 320;
/// So many more are kept, so that there is still a history after a step back over the longest FLEX block.
const LONGEST_STEP_BACK: usize = 512;
/// Symbols are more of the same signal if their log-likelihood ratios, each counted up to the second of these, have a
/// mean above the first. Noise gives about 1.
const HEARD_RATIO: (f32, f32) = (3.0, 8.0);

struct Member {
    detector: Box<dyn Detector>,
    score: Score,
}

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

    pub fn view<'a>(&'a self, buffer: &'a SampleBuffer) -> View<'a> {
        let Self { clock, levels, deviation, .. } = *self;
        View { buffer, clock, past: &self.history, levels, deviation }.recent(HISTORY)
    }

    /// Lets `work` change the detectors, with a view of the present place.
    fn with_members<T>(&mut self, buffer: &SampleBuffer, work: impl FnOnce(&mut Vec<Member>, View) -> T) -> T {
        let Self { clock, levels, deviation, .. } = *self;
        work(&mut self.members, View { buffer, clock, past: &self.history, levels, deviation }.recent(HISTORY))
    }

    /// Whether the next `symbols` can be read yet.
    pub fn is_ready(&self, buffer: &SampleBuffer, symbols: usize) -> bool {
        buffer.reaches(self.clock.at((symbols + MARGIN + 1) as f64))
    }

    /// Whether the costly detectors have been started.
    pub fn is_trying_hard(&self) -> bool {
        self.members.len() > 1
    }

    /// Moves back by so many symbols, and forgets how they were decided. The detectors keep what they have learnt.
    pub fn step_back(&mut self, symbols: usize) {
        self.clock = self.clock.moved(-(symbols as f64));
        self.history.truncate(self.history.len().saturating_sub(symbols));
    }

    /// What each detector makes of the next `count` symbols, at most [`STEP`].
    pub fn read(&self, buffer: &SampleBuffer, priors: &[Prior], count: usize) -> Vec<Reading> {
        self.members.iter().map(|member| member.detector.read(self.view(buffer), priors, count)).collect()
    }

    /// Whether the next `count` symbols, at most [`STEP`], look like more of the same signal.
    pub fn hears(&self, buffer: &SampleBuffer, count: usize) -> bool {
        let sureness = |symbol: SoftSymbol| symbol.high.abs().min(HEARD_RATIO.1) / count as f32;
        count > 1
            && self.read(buffer, &[], count)[self.leader()].symbols.map(sureness).iter().sum::<f32>() > HEARD_RATIO.0
    }

    /// Learns from the next symbols, whose levels were `decided`, and steps over them. They are `confirmed` if
    /// error correction vouches for them.
    pub fn accept(&mut self, buffer: &SampleBuffer, decided: &[f32], confirmed: bool) {
        self.history.drain(..self.history.len().saturating_sub(HISTORY + LONGEST_STEP_BACK));
        self.history.extend_from_slice(decided);
        let (leader, count) = (self.leader(), decided.len());
        let errors: Vec<_> = self.with_members(buffer, |members, view| {
            let after = view.shifted(count as f64);
            members.iter_mut().map(|member| member.detector.learn(after, count, confirmed)).collect()
        });
        self.clock.advance(count, errors[leader]);
        self.review(buffer, count);
    }

    /// Reads the next [`STEP`] symbols, accepts them as the leader has them, and gives what each detector read.
    pub fn follow(&mut self, buffer: &SampleBuffer, priors: &[Prior]) -> Vec<[SoftSymbol; STEP]> {
        let readings: Vec<_> = self.read(buffer, priors, STEP).into_iter().map(|reading| reading.symbols).collect();
        let is_mostly_settled =
            2 * priors.iter().skip(MARGIN).take(STEP).flat_map(|prior| prior.is_high).count() > STEP;
        self.accept(buffer, &readings[self.leader()].map(SoftSymbol::level), is_mostly_settled);
        readings
    }

    /// The same with nothing known of them. Gives the leader's log-likelihood ratios of their being high.
    pub fn follow_highs(&mut self, buffer: &SampleBuffer) -> [f32; STEP] {
        let leader = self.leader();
        self.follow(buffer, &[])[leader].map(|symbol| symbol.high)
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
        demodulator.follow(&sample.buffer, &[]);
        assert_eq!(demodulator.view(&sample.buffer).recent(STEP).past, sample.next());
    }
}
