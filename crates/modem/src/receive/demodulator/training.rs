//! Starts, trains and retires the costly detectors, and steps over the symbols that a protocol lays down.

use super::{Demodulator, Member, score::Score};
use crate::receive::{
    buffer::SampleBuffer,
    detect::{COSTLY, FOUR_LEVELS, STEP, SoftSymbol, View, equaliser},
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
        let mut highs: Vec<Vec<f32>> = self.with_members(buffer, |members, view| {
            let (end, first) = (view.past.len(), view.past.len().saturating_sub(symbols));
            let rehearse = |member: &mut Member| {
                let read = |at: usize| member.detector.read(view.earlier(at), &[], STEP.min(end - at)).symbols;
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

    /// Steps over symbols that the protocol lays down as `standard`, and learns from them as such unless the signal
    /// plainly holds others: some encoders get them wrong. Gives the share of their signs that were read as laid down.
    pub fn expect(&mut self, buffer: &SampleBuffer, standard: &[f32]) -> f32 {
        let mut agreement = 0;
        for due in standard.chunks(PIECE) {
            let heard = self.read(buffer, &[], due.len())[self.leader()].symbols.map(SoftSymbol::level);
            let (heard, view) = (&heard[..due.len()], self.view(buffer).recent(STEP).shifted(due.len() as f64));
            let evidence = |levels: &[f32]| equaliser::evidence(View { past: &[view.past, levels].concat(), ..view });
            let is_other = heard != due && evidence(heard) >= evidence(due) + FREE_CHOICE * due.len() as f32;
            agreement += heard.iter().zip(due).filter(|(heard, due)| *heard * *due > 0.0).count();
            self.accept(buffer, if is_other { heard } else { due }, true);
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
        let has_changed = double_speed || four_levels;
        if has_changed {
            self.retrain(buffer);
        }
        let agreement = self.expect(buffer, standard);
        if has_changed && self.is_trying_hard() {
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
