//! Starts, trains and retires the costly detectors, and steps over the symbols that a protocol lays down.

use super::{Demodulator, Member, score::Score};
use crate::receive::{
    buffer::SampleBuffer,
    detect::{COSTLY, FOUR_LEVELS, Priors, STEP, View, equaliser},
};

/// The detectors are reviewed when they have learnt from so many more symbols: once data has shown, and once it has
/// replaced the preamble in the history.
const REVIEW_AFTER: [usize; 2] = [3 * STEP, super::HISTORY];
/// A leader with less cross-entropy than this, in nats a word, gets one bit in 3000 wrong at most, and needs no review.
const FAULTLESS: f32 = 0.02;
/// The boundaries are moved at most so many times in a row.
const MOST_REALIGNMENTS: usize = 3;
/// Sync symbols are stepped over in pieces of this many, so that the clock is corrected on the way.
const PIECE: usize = 20;
/// Symbols that were chosen to fit the audio gain up to ln 2 of evidence each from fitting its noise.
const FREE_CHOICE: f32 = std::f32::consts::LN_2;
/// Another period is looked for in up to so many steps of this share of it: 1.8 % in all.
const PERIOD_STEP: f64 = 0.003;
const MOST_PERIOD_STEPS: i32 = 6;

impl Demodulator {
    /// Starts the costly detectors, and scores all on the last two words. False if they were running already.
    pub fn try_harder(&mut self, buffer: &SampleBuffer) -> bool {
        let is_new = !self.is_trying_hard() && self.history.len() >= STEP;
        if is_new {
            self.start_costly(buffer);
            self.rehearse(buffer, 2 * STEP);
        }
        is_new
    }

    pub fn start_costly(&mut self, buffer: &SampleBuffer) {
        self.with_members(buffer, |members, view| {
            members
                .extend(COSTLY.iter().filter_map(|train| Some(Member { detector: train(view)?, score: Score::NONE })));
        });
    }

    /// Stops the costly detectors that another has left far behind. Readings from before this no longer match.
    pub fn retire_laggards(&mut self) {
        let (leader, mut index) = (self.leader(), 0..);
        let best = self.members[leader].score;
        let is_settled = leader > 0 && self.since_training >= REVIEW_AFTER[0];
        self.members.retain(|member| index.next() == Some(0) || !is_settled || !best.is_far_ahead_of(member.score));
    }

    /// Reads the last `symbols` again as if they were unknown, which gives each detector a score to start with.
    /// Gives the leader's log-likelihood ratios of their being high.
    pub fn rehearse(&mut self, buffer: &SampleBuffer, symbols: usize) -> Vec<f32> {
        let (end, first) = (self.history.len(), self.history.len().saturating_sub(symbols));
        let mut highs: Vec<Vec<f32>> = self.with_members(buffer, |members, view| {
            let rehearse = |member: &mut Member| {
                let read =
                    |at: usize| member.detector.read(view.earlier(at), Priors::default(), STEP.min(end - at)).symbols;
                let highs: Vec<f32> =
                    (first..end).step_by(STEP).flat_map(read).take(end - first).map(|symbol| symbol.high).collect();
                member.score = Score::of(&highs, &view.past[first..]);
                highs
            };
            members.iter_mut().map(rehearse).collect()
        });
        highs.swap_remove(self.leader())
    }

    /// The best cross-entropy of any detector, and of those that cannot overfit, in nats for 32 symbols.
    pub fn best_scores(&self) -> (f32, f32) {
        let plain = self.members.iter().filter(|member| !member.detector.can_overfit());
        let best_plain = plain.map(|member| member.score.cross_entropy).fold(f32::INFINITY, f32::min);
        (self.members[self.leader()].score.cross_entropy, best_plain)
    }

    /// A fresh one at the period that the last `symbols` fit best, if that is another.
    pub fn retimed(&self, buffer: &SampleBuffer, symbols: usize) -> Option<Self> {
        let view = self.view(buffer).recent(symbols);
        let trial = |steps: i32| {
            let clock = self.clock.stretched(f64::from(steps) * PERIOD_STEP, -(view.past.len() as f64) / 2.0);
            (equaliser::evidence(View { clock, ..view }), clock)
        };
        let trials = (-MOST_PERIOD_STEPS..=MOST_PERIOD_STEPS).map(trial);
        let (_, clock) = trials.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.1.period != self.clock.period)?;
        let mut retimed = Self::new(View { clock, ..view });
        retimed.try_harder(buffer);
        Some(retimed)
    }

    /// Steps over symbols that the protocol lays down as `standard`, and learns from them as such unless the signal
    /// plainly holds others: some encoders get them wrong. Gives the share of their signs that were read as laid down.
    pub fn expect(&mut self, buffer: &SampleBuffer, standard: &[f32]) -> f32 {
        let checkpoint = self.clone();
        standard.chunks(PIECE).for_each(|piece| _ = self.follow(buffer, Priors::default(), piece.len()));
        let heard = self.view(buffer).recent(standard.len()).past;
        let agreement = heard.iter().zip(standard).filter(|(heard, due)| *heard * *due > 0.0).count();
        let evidence = |symbols: &[f32]| {
            let view = checkpoint.view(buffer).recent(STEP).shifted(standard.len() as f64);
            equaliser::evidence(View { past: &[view.past, symbols].concat(), ..view })
        };
        if heard != standard && evidence(heard) < evidence(standard) + FREE_CHOICE * standard.len() as f32 {
            *self = checkpoint;
            standard.chunks(PIECE).for_each(|piece| self.accept(buffer, piece, true));
        }
        agreement as f32 / standard.len() as f32
    }

    /// Changes to FLEX's data mode, and steps over `standard` as [`expect`](Self::expect) does. Those symbols are the
    /// first to show the inner levels and the higher frequencies, so the costly detectors are trained on them too.
    pub fn change_mode(
        &mut self,
        buffer: &SampleBuffer,
        double_speed: bool,
        four_levels: bool,
        standard: &[f32],
    ) -> f32 {
        if four_levels {
            self.levels = FOUR_LEVELS;
        }
        if double_speed {
            self.clock = self.clock.doubled();
            self.history = self.history.iter().flat_map(|&level| [level; 2]).collect();
        }
        if !double_speed && !four_levels {
            return self.expect(buffer, standard);
        }
        self.retrain(buffer);
        let agreement = self.expect(buffer, standard);
        if self.is_trying_hard() {
            self.retrain(buffer);
            (0..MOST_REALIGNMENTS).all(|_| self.realign(buffer));
            self.since_training = 0;
        }
        agreement
    }

    fn retrain(&mut self, buffer: &SampleBuffer) {
        self.with_members(buffer, |members, view| members.iter_mut().for_each(|member| member.detector.retrain(view)));
    }

    /// Lets a leader that is far ahead of the slicer choose the symbols' boundaries. True if it moved them.
    fn realign(&mut self, buffer: &SampleBuffer) -> bool {
        let leader = self.leader();
        let may_choose =
            self.members[leader].score.is_far_ahead_of(self.members[0].score) && self.history.len() >= 2 * STEP;
        let delay =
            may_choose.then(|| self.with_members(buffer, |members, view| members[leader].detector.realign(view)));
        delay.flatten().map(|delay| self.clock = self.clock.shifted(delay)).is_some()
    }

    /// Counts `symbols` that were learnt from, and reviews the costly detectors when that is due.
    pub(super) fn review(&mut self, buffer: &SampleBuffer, symbols: usize) {
        let before = self.since_training;
        self.since_training = before.saturating_add(if self.is_trying_hard() { symbols } else { 0 });
        let is_due = REVIEW_AFTER.iter().any(|&due| before < due && due <= self.since_training);
        if is_due && self.members[self.leader()].score.cross_entropy > FAULTLESS {
            self.with_members(buffer, |members, view| {
                members.iter_mut().for_each(|member| member.detector.review(view))
            });
            self.realign(buffer);
        }
    }
}
