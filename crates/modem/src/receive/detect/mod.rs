//! Samples to soft symbols.
//!
//! Three detectors share one clock. The slicer always runs. The equaliser and the tone-matched detector join it when
//! it is not enough, trained on the symbols decided so far. Whichever has lately predicted the corrected words best
//! leads: its bits are decoded, and it steers the clock.

mod acquire;
mod equaliser;

mod hunt;
mod known;
mod matched;

mod record;
mod slicer;
mod symbol;
mod trellis;
mod tuning;

pub use acquire::{Acquisition, acquire};
use equaliser::Equaliser;
pub use known::{Known, Settled};
use matched::Matched;
use pagerlab_codec::{ExpectedWord, SoftWord};
use record::Record;
use slicer::Slicer;
pub use symbol::STEP;
use symbol::{FOUR_LEVELS, Levels, MARGIN, SoftSymbol, TWO_LEVELS};
use tuning::Tuning;

use super::{Eye, Signal, clock::Clock, tape::Tape};

/// How many decided symbols are kept to train on.
const HISTORY: usize = 320;

/// A detector as surprised as this is little better than guessing.
const HOPELESS: f32 = 15.0;
/// The equaliser's timing is reconsidered when it has been trained on so many more symbols.
const REALIGN_AFTER: [usize; 2] = [3 * STEP, 10 * STEP];
const MOST_REALIGNMENTS: usize = 3;
/// Sync symbols are stepped over in pieces of this many.
const PIECE: usize = 20;
/// Symbols that were chosen to fit the audio gain up to this much evidence each from fitting its noise, in nats.
const FREE_CHOICE: f32 = 0.7;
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

    /// Starts the costly detectors. False if they were running already.
    pub fn try_harder(&mut self, tape: &Tape) -> bool {
        let is_new = !self.is_trying_hard() && self.history.len() >= STEP;
        if is_new {
            self.train(tape);
            self.rehearse(tape, 2 * STEP);
        }
        is_new
    }

    fn train(&mut self, tape: &Tape) {
        let from = self.history_start();
        self.equaliser = Some(Equaliser::fit(tape, &from, &self.history));
        // Audio in which the slicer sees next to nothing has been filtered, and is a frequency no longer.
        if tape.has_iq() || self.slicer.snr() > 0.15 {
            let tuning = Tuning::find(tape, &from, &self.history, &self.slicer, self.deviation);
            self.matched = Some(Matched::fit(tape, &from, &self.history, self.levels, tuning));
        }
    }

    fn history_start(&self) -> Clock {
        self.clock.moved(-(self.history.len() as f64))
    }

    /// Behind a filter a symbol has no plain boundaries, and the sync pattern was too short to find the best ones.
    /// True if the clock was moved.
    fn realign(&mut self, tape: &Tape) -> bool {
        let is_filtered =
            self.leader() == EQUALISER && self.records[SLICER].surprise > 3.0 + 3.0 * self.records[EQUALISER].surprise;
        let Some(present) = self.equaliser.as_ref().filter(|_| is_filtered && self.history.len() >= 2 * STEP) else {
            return false;
        };
        let fit = |quarters: i32| {
            let shift = f64::from(quarters) / 4.0;
            let equaliser = present.fit_alike(tape, &self.history_start().shifted(shift), &self.history);
            // Staying put is preferred, since it keeps what the equaliser has learnt.
            (equaliser.usable_snr() * if quarters == 0 { 1.15 } else { 1.0 }, shift, equaliser)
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
    fn rehearse(&mut self, tape: &Tape, symbols: usize) -> Vec<f32> {
        let first = self.history.len() - symbols.min(self.history.len());
        let mut highs: PerDetector<Vec<f32>> = Default::default();
        for (step, known) in self.history[first..].chunks(STEP).enumerate() {
            let at = first + step * STEP;
            let clock = self.clock.moved(at as f64 - self.history.len() as f64);
            for (highs, reading) in
                highs.iter_mut().zip(self.read_at(tape, &clock, &self.history[..at], Known::default(), known.len()))
            {
                highs.extend(reading[..known.len()].iter().map(|symbol| symbol.high));
            }
        }
        for detector in self.running() {
            let claims: Vec<f32> =
                highs[detector].iter().zip(&self.history[first..]).map(|(high, level)| high * level.signum()).collect();
            self.records[detector] = Record::of(&claims);
        }
        std::mem::take(&mut highs[self.leader()])
    }

    /// Steps over symbols that the protocol lays down as `standard`, and learns from them as such unless the signal
    /// plainly holds others: some encoders get them wrong.
    pub fn expect(&mut self, tape: &Tape, standard: &[f32]) {
        let sent = self.as_sent(tape, standard);
        sent.chunks(PIECE).for_each(|piece| self.accept(tape, piece, true));
    }

    fn as_sent(&self, tape: &Tape, standard: &[f32]) -> Vec<f32> {
        let (mut scout, mut heard) = (self.clone(), Vec::with_capacity(standard.len()));
        for piece in standard.chunks(PIECE) {
            scout.follow(tape, Known::default(), piece.len());
            heard.extend_from_slice(&scout.history[scout.history.len() - piece.len()..]);
        }
        let lead = &self.history[self.history.len().saturating_sub(STEP)..];
        let evidence =
            |symbols| equaliser::evidence(tape, &self.clock.moved(-(lead.len() as f64)), &[lead, symbols].concat());
        let is_other = heard != standard && evidence(&heard) > evidence(standard) + FREE_CHOICE * standard.len() as f32;
        if is_other { heard } else { standard.to_vec() }
    }

    /// Changes to FLEX's data mode, and steps over `standard` as [`expect`](Self::expect) does. At double speed those
    /// symbols are the first to show how the channel treats the higher frequencies, so the detectors train on them too.
    pub fn change_mode(&mut self, tape: &Tape, double_speed: bool, four_levels: bool, standard: &[f32]) {
        if four_levels {
            self.levels = FOUR_LEVELS;
        }
        if double_speed {
            self.clock = self.clock.doubled();
            self.history = self.history.iter().flat_map(|&level| [level; 2]).collect();
            self.slicer = Slicer::fit(tape, &self.history_start(), &self.history).0;
        }
        if !self.is_trying_hard() || !(double_speed || four_levels) {
            return self.expect(tape, standard);
        }
        self.refit(tape);
        self.history.extend(self.as_sent(tape, standard));
        self.clock = self.clock.moved(standard.len() as f64);
        self.refit(tape);
        (0..MOST_REALIGNMENTS).all(|_| self.realign(tape));
        self.since_training = 0;
    }

    fn refit(&mut self, tape: &Tape) {
        let from = self.history_start();
        self.equaliser = Some(Equaliser::fit(tape, &from, &self.history));
        self.matched =
            self.matched.map(|matched| Matched::fit(tape, &from, &self.history, self.levels, matched.tuning()));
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
            let before = self.since_training;
            self.since_training = before.saturating_add(decided.len());
            if REALIGN_AFTER.iter().any(|&due| before < due && due <= self.since_training) {
                let (from, present) = (self.history_start(), self.equaliser.take());
                self.equaliser =
                    present.map(|present| present.reconsidered(tape, &from, &self.history).unwrap_or(present));
                self.realign(tape);
            }
        }
    }

    /// Reads the next `count` symbols and accepts them as the leader has them.
    pub fn follow(&mut self, tape: &Tape, known: Known, count: usize) -> PerDetector<[SoftSymbol; STEP]> {
        let readings = self.read_at(tape, &self.clock, &self.history, known, count);
        self.accept(tape, &readings[self.leader()].map(SoftSymbol::level)[..count], known.vouches_for(count));
        readings
    }

    /// Decodes one word from the bits that `bits_of` gives for a detector, and keeps the detectors' records.
    pub fn decode(&mut self, bits_of: impl Fn(usize) -> [f32; 32], expected: Option<ExpectedWord>) -> SoftWord {
        let (leader, records) = (self.leader(), self.records);
        let bits_of = |detector: usize| bits_of(detector).map(|bit| bit * records[detector].trust);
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
        if let Some(word) = best.word.corrected.filter(|_| best.evidence > 0.0 && !best.word.is_certain()) {
            for detector in self.running() {
                self.records[detector].add(&bits_of(detector), word);
            }
            // In filtered audio there are no tones to match.
            if self.records[MATCHED].surprise > HOPELESS && self.records[EQUALISER].surprise < 1.0 {
                self.matched = None;
            }
        }
        best
    }

    fn running(&self) -> impl Iterator<Item = usize> + use<> {
        let running = [true, self.equaliser.is_some(), self.matched.is_some()];
        (0..running.len()).filter(move |&detector| running[detector])
    }

    fn leader(&self) -> usize {
        self.running().min_by(|&a, &b| self.records[a].surprise.total_cmp(&self.records[b].surprise)).unwrap_or(SLICER)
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
