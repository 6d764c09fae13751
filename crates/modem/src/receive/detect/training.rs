//! Trains the costly detectors: when they are first needed, when FLEX changes its mode, and on review.

use super::{
    Demodulator, EQUALISER, PerDetector, Priors, SLICER, STEP,
    equaliser::{self, Equaliser},
    matched::Matched,
    score::Score,
    slicer::Slicer,
    symbol::FOUR_LEVELS,
    tuning::Tuning,
};
use crate::receive::{buffer::SampleBuffer, timing::Clock};

/// The equaliser is reviewed when it has been trained on so many more symbols.
const REVIEW_AFTER: [usize; 2] = [3 * STEP, 10 * STEP];
const MOST_REALIGNMENTS: usize = 3;
/// Sync symbols are stepped over in pieces of this many.
const PIECE: usize = 20;
/// Symbols that were chosen to fit the audio gain up to this much evidence each from fitting its noise, in nats.
const FREE_CHOICE: f32 = 0.7;

/// Another period is looked for in steps of this share of it.
const PERIOD_STEP: f64 = 0.003;
const MOST_PERIOD_STEPS: i32 = 6;

impl Demodulator {
    /// Starts the costly detectors. False if they were running already.
    pub fn try_harder(&mut self, buffer: &SampleBuffer) -> bool {
        let is_new = !self.is_trying_hard() && self.history.len() >= STEP;
        if is_new {
            self.train(buffer);
            self.rehearse(buffer, 2 * STEP);
        }
        is_new
    }

    pub(super) fn train(&mut self, buffer: &SampleBuffer) {
        let from = self.history_start();
        self.equaliser = Some(Equaliser::fit(buffer, &from, &self.history));
        // Audio in which the slicer sees next to nothing has been filtered, and is a frequency no longer.
        if buffer.has_iq() || self.slicer.snr() > 0.15 {
            let tuning = Tuning::find(buffer, &from, &self.history, &self.slicer, self.deviation);
            self.matched = Some(Matched::fit(buffer, &from, &self.history, self.levels, tuning));
        }
    }

    /// The same at the period that the last `symbols` fit best, if that is another.
    pub fn retimed(&self, buffer: &SampleBuffer, symbols: usize) -> Option<Self> {
        let known = &self.history[self.history.len().saturating_sub(symbols)..];
        let length = known.len() as f64;
        let trial = |steps: i32| {
            let clock = self.clock.stretched(f64::from(steps) * PERIOD_STEP, -length / 2.0);
            (equaliser::evidence(buffer, &clock.moved(-length), known), clock)
        };
        let mut best = trial(0);
        for direction in [-1, 1] {
            for (evidence, clock) in (1..=MOST_PERIOD_STEPS).map(|steps| trial(direction * steps)) {
                if evidence <= best.0 {
                    break;
                }
                best = (evidence, clock);
            }
        }
        (best.1.period != self.clock.period).then(|| {
            let mut retimed = Self::new(buffer, best.1, known.to_vec(), self.deviation);
            retimed.try_harder(buffer);
            retimed
        })
    }

    fn refit(&mut self, buffer: &SampleBuffer) {
        let from = self.history_start();
        self.equaliser = Some(Equaliser::fit(buffer, &from, &self.history));
        self.matched =
            self.matched.map(|matched| Matched::fit(buffer, &from, &self.history, self.levels, matched.tuning()));
    }

    fn history_start(&self) -> Clock {
        self.clock.moved(-(self.history.len() as f64))
    }

    /// Behind a filter a symbol has no plain boundaries, and the sync pattern was too short to find the best ones.
    /// True if the clock was moved.
    fn realign(&mut self, buffer: &SampleBuffer) -> bool {
        let is_filtered = self.leader() == EQUALISER
            && self.scores[SLICER].cross_entropy > 3.0 + 3.0 * self.scores[EQUALISER].cross_entropy;
        let Some(present) = self.equaliser.as_ref().filter(|_| is_filtered && self.history.len() >= 2 * STEP) else {
            return false;
        };
        let fit = |quarters: i32| {
            let shift = f64::from(quarters) / 4.0;
            let equaliser = present.fit_alike(buffer, &self.history_start().shifted(shift), &self.history);
            // Staying put is preferred, since it keeps what the equaliser has learnt.
            let snr = equaliser.usable_snr();
            (if quarters == 0 { (1.15 * snr).max(0.8 * present.usable_snr()) } else { snr }, shift, equaliser)
        };
        if let Some((_, shift, equaliser)) =
            [-4, -2, -1, 0, 1, 2, 4, 6].map(fit).into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
            && shift != 0.0
        {
            (self.clock, self.equaliser) = (self.clock.shifted(shift), Some(equaliser));
            return true;
        }
        false
    }

    /// Reads the last `symbols` again as if they were unknown, which gives each detector a record to start with.
    /// Returns the leader's log-likelihood ratios of their being high.
    pub(super) fn rehearse(&mut self, buffer: &SampleBuffer, symbols: usize) -> Vec<f32> {
        let first = self.history.len() - symbols.min(self.history.len());
        let mut highs: PerDetector<Vec<f32>> = Default::default();
        for (step, known) in self.history[first..].chunks(STEP).enumerate() {
            let at = first + step * STEP;
            let clock = self.clock.moved(at as f64 - self.history.len() as f64);
            for (highs, reading) in
                highs.iter_mut().zip(self.read_at(buffer, &clock, &self.history[..at], Priors::default(), known.len()))
            {
                highs.extend(reading[..known.len()].iter().map(|symbol| symbol.high));
            }
        }
        for detector in self.running() {
            let claims: Vec<f32> =
                highs[detector].iter().zip(&self.history[first..]).map(|(high, level)| high * level.signum()).collect();
            self.scores[detector] = Score::of(&claims);
        }
        std::mem::take(&mut highs[self.leader()])
    }

    /// Steps over symbols that the protocol lays down as `standard`, and learns from them as such unless the signal
    /// plainly holds others: some encoders get them wrong. Gives the share of their signs that were read as laid down.
    pub fn expect(&mut self, buffer: &SampleBuffer, standard: &[f32]) -> f32 {
        let (sent, agreement) = self.as_sent(buffer, standard);
        sent.chunks(PIECE).for_each(|piece| self.accept(buffer, piece, true));
        agreement
    }

    fn as_sent(&self, buffer: &SampleBuffer, standard: &[f32]) -> (Vec<f32>, f32) {
        let (mut scout, mut heard) = (self.clone(), Vec::with_capacity(standard.len()));
        for piece in standard.chunks(PIECE) {
            scout.follow(buffer, Priors::default(), piece.len());
            heard.extend_from_slice(&scout.history[scout.history.len() - piece.len()..]);
        }
        let lead = &self.history[self.history.len().saturating_sub(STEP)..];
        let evidence =
            |symbols| equaliser::evidence(buffer, &self.clock.moved(-(lead.len() as f64)), &[lead, symbols].concat());
        let is_other = heard != standard && evidence(&heard) > evidence(standard) + FREE_CHOICE * standard.len() as f32;
        let alike = heard.iter().zip(standard).filter(|(heard, standard)| *heard * *standard > 0.0).count();
        (if is_other { heard } else { standard.to_vec() }, alike as f32 / standard.len() as f32)
    }

    /// Changes to FLEX's data mode, and steps over `standard` as [`expect`](Self::expect) does. At double speed those
    /// symbols are the first to show how the channel treats the higher frequencies, so the detectors train on them too.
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
            self.slicer = Slicer::fit(buffer, &self.history_start(), &self.history).0;
        }
        if !self.is_trying_hard() || !(double_speed || four_levels) {
            return self.expect(buffer, standard);
        }
        self.refit(buffer);
        let (sent, agreement) = self.as_sent(buffer, standard);
        self.history.extend_from_slice(&sent);
        self.clock = self.clock.moved(standard.len() as f64);
        self.refit(buffer);
        (0..MOST_REALIGNMENTS).all(|_| self.realign(buffer));
        self.since_training = 0;
        agreement
    }

    /// Counts `symbols` that were learnt from, and takes a fresh look at overdrive and timing when that is due.
    pub(super) fn review(&mut self, buffer: &SampleBuffer, symbols: usize) {
        let before = self.since_training;
        self.since_training = before.saturating_add(symbols);
        if REVIEW_AFTER.iter().any(|&due| before < due && due <= self.since_training) {
            let (from, present) = (self.history_start(), self.equaliser.take());
            self.equaliser =
                present.map(|present| present.reconsidered(buffer, &from, &self.history).unwrap_or(present));
            self.realign(buffer);
        }
    }
}
