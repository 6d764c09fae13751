//! Starts, trains and retires the costly detectors, and steps over the symbols that a protocol lays down.

use pagerlab_codec::{Mode, flex::air::SYNC_BAUD};

use super::{Demodulator, Member, score::Score};
use crate::receive::{
    buffer::SampleBuffer,
    detect::{COSTLY, FOUR_LEVELS, STEP, SoftSymbol, View, equaliser},
};

/// The costly detectors' scores can be compared once they have learnt from so many symbols of data.
const PROBATION: usize = 3 * STEP;
/// A leader with less cross-entropy than this, in nats a word, gets one bit in 3000 wrong at most, and needs no review.
const FAULTLESS: f32 = 0.02;
/// The boundaries are moved at most so many times in a row.
const MOST_REALIGNMENTS: usize = 3;
/// Sync symbols are stepped over in pieces of this many, so that the clock is corrected on the way.
const PIECE: usize = 20;
/// Symbols that were chosen to fit the audio gain up to ln 2 of evidence each from fitting its noise.
const FREE_CHOICE: f32 = std::f32::consts::LN_2;

impl Demodulator {
    pub fn start_costly(&mut self, buffer: &SampleBuffer) {
        let trained: Vec<_> = COSTLY.iter().filter_map(|train| train(self.view(buffer))).collect();
        self.members.extend(trained.into_iter().map(|detector| Member { detector, score: Score::NONE }));
        self.since_training = 0;
    }

    /// Starts the costly detectors, and scores all on the last two words. False if they were running already.
    pub fn try_harder(&mut self, buffer: &SampleBuffer) -> bool {
        let is_new = !self.is_trying_hard() && self.history.len() >= STEP;
        if is_new {
            self.start_costly(buffer);
            self.rehearse(buffer, 2 * STEP);
        }
        is_new
    }

    /// Stops the costly detectors that another has left far behind. Readings from before this no longer match.
    pub fn retire_laggards(&mut self) {
        let (leader, mut index) = (self.leader(), 0..);
        let best = self.members[leader].score;
        let is_settled = leader > 0 && self.since_training >= PROBATION;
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
    pub fn change_mode(&mut self, buffer: &SampleBuffer, mode: Mode, standard: &[f32]) -> f32 {
        let (double_speed, four_levels) = (mode.baud() > SYNC_BAUD, mode.bits_per_symbol() == 2);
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
            (0..MOST_REALIGNMENTS).try_for_each(|_| self.realign(buffer));
            self.since_training = 0;
        }
        agreement
    }

    fn retrain(&mut self, buffer: &SampleBuffer) {
        self.with_members(buffer, |members, view| members.iter_mut().for_each(|member| member.detector.retrain(view)));
    }

    /// Counts `symbols` that were learnt from, and reviews the boundaries when that is due.
    pub(super) fn review(&mut self, buffer: &SampleBuffer, symbols: usize) {
        self.since_training = self.since_training.saturating_add(symbols);
        let is_due = equaliser::is_review_due(self.since_training, symbols);
        if is_due && self.members[self.leader()].score.cross_entropy > FAULTLESS {
            self.realign(buffer);
        }
    }

    /// Lets a leader that is far ahead of the slicer choose the symbols' boundaries. None if they stay.
    fn realign(&mut self, buffer: &SampleBuffer) -> Option<()> {
        let leader = Some(self.leader()).filter(|&at| self.members[at].score.is_far_ahead_of(self.members[0].score))?;
        let delay = self.with_members(buffer, |members, view| members[leader].detector.realign(view))?;
        self.clock = self.clock.shifted(delay);
        Some(())
    }
}
