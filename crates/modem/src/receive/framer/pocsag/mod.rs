//! Reads a POCSAG transmission word by word.
//!
//! ```text
//!            the first words are proven
//!   Proving ---------------------------> Reading
//!      |  no proof                          |  no more proof, or the input ends
//!      v                                    v
//!   rejected                              ended
//! ```
//!
//! A missed sync word ends nothing by itself: the words after it are held until their step is [proven](proof). If it is
//! not, the framer ends, and the search finds the next sync word. A framer that starts at a sync word with no preamble
//! before it reads backwards too, as far as the last framer's end.

mod output;
mod proof;

use output::{PageAssembler, Part};
use pagerlab_codec::{
    ExpectedWord, Mode, Note, SoftWord, Word,
    pocsag::{BATCH_WORDS, IDLE, PREAMBLE_BITS, SYNC},
};
use proof::{PlacedWord, Proof, VALID};

use super::{Framer, Progress, Reporter, is_plain};
use crate::receive::{
    Event,
    acquire::Acquisition,
    buffer::SampleBuffer,
    demodulator::Demodulator,
    detect::STEP,
    sync::{pattern::pocsag_levels, preamble::tone_share},
};

/// So many alternating bits before a sync word are a preamble, and no accident of data or noise.
const REAL_PREAMBLE_BITS: u32 = 64;
/// A preamble's length is measured to within this many bits.
const PREAMBLE_TOLERANCE_BITS: u32 = 48;
/// The evidence, in nats, that a preamble is worth, and so is a sync word without a fault. Noise gives many candidates
/// that have neither, so those need this much more than usual.
const SIGN_EVIDENCE: f32 = 7.0;
/// The transmission is over after so many words without proof, which outlasts a deep fade.
const PATIENCE: usize = 10;
/// The same where a strong signal's next batch does not start, and for a candidate without a preamble.
const SHORT_PATIENCE: usize = 3;
/// Above this quality, in dB, a measurement of the preamble or of the signal's end can be trusted.
const STRONG_DB: f32 = 13.0;
/// A word's length of audio with this share of its power in the preamble's tone is preamble.
const PREAMBLE_SHARE: f32 = 0.7;
/// A word that lacks no more than so many bits at the end of the input can be corrected.
const CORRECTABLE_BITS: f64 = 2.0;
/// A detector that has lost the signal gives words of one level, so such a word is never trusted more than this.
const STEADY_CONFIDENCE: f32 = 0.9;

const EXPECTED_SYNC: ExpectedWord = ExpectedWord { word: SYNC, probability: 0.95 };
const EXPECTED_IDLE: ExpectedWord = ExpectedWord { word: IDLE, probability: 0.2 };

enum PocsagState {
    /// The sync word may have been noise. Nothing before the time `earliest`, in samples, belongs to the transmission.
    Proving {
        preamble_bits: u32,
        earliest: f64,
    },
    Reading(Box<PageAssembler>),
}

pub struct PocsagFramer {
    mode: Mode,
    demodulator: Demodulator,
    proof: Proof,
    state: PocsagState,
}

impl PocsagFramer {
    pub fn new(acquisition: Acquisition, earliest: f64) -> Self {
        let Acquisition { mode, demodulator, preamble_symbols, pattern, is_plainly_there } = acquisition;
        let heard = SoftWord::decode(&std::array::from_fn(|bit| -pattern[bit]), Some(EXPECTED_SYNC));
        let word = Word { corrected: Some(SYNC), confidence: 1.0, ..heard.word };
        let (clock, preamble_bits) = (demodulator.clock, preamble_symbols as u32);
        let sync = PlacedWord {
            word,
            evidence: 0.0,
            slot: 0,
            has_jitter: false,
            start: clock.at(-(STEP as f64)),
            end: clock.time,
        };
        let signs = f32::from(preamble_bits >= REAL_PREAMBLE_BITS) + f32::from(word.received == SYNC);
        let proof = Proof::after_sync(sync, SIGN_EVIDENCE * (1.0 - signs), is_plainly_there);
        Self { mode, demodulator, proof, state: PocsagState::Proving { preamble_bits, earliest } }
    }

    fn next_slot(&self) -> u8 {
        let given = if let PocsagState::Reading(output) = &self.state { output.slot() } else { 0 };
        ((usize::from(given) + self.proof.len()) % BATCH_WORDS) as u8
    }

    /// Passes proven words on. The first of them start the output.
    fn give(
        &mut self,
        mut words: Vec<PlacedWord>,
        buffer: &SampleBuffer,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) {
        if let (&PocsagState::Proving { mut preamble_bits, earliest }, Some(&sync)) = (&self.state, words.first()) {
            reporter.begin_burst();
            reporter.measure(&self.demodulator, buffer);
            let (period, mut note) = (self.demodulator.clock.period, None);
            if preamble_bits < REAL_PREAMBLE_BITS {
                let earlier = self.read_backwards(buffer, words.len() + self.proof.len(), earliest);
                words.splice(..0, earlier.into_iter().rev());
            }
            let first = words[0];
            if first.start < sync.start {
                preamble_bits = 0;
                let follows_preamble = tone_share(buffer, first.start, period, STEP) > PREAMBLE_SHARE;
                note = (first.slot == 1 && follows_preamble).then_some(Note::MissingSync);
            } else if preamble_bits + PREAMBLE_TOLERANCE_BITS < PREAMBLE_BITS && reporter.signal.quality_db > STRONG_DB
            {
                note = Some(Note::ShortPreamble { bits: preamble_bits });
            }
            let start = first.start - f64::from(preamble_bits) * period;
            let part = Part { start, preamble_bits, first_slot: first.slot, words: Vec::new() };
            self.state =
                PocsagState::Reading(PageAssembler::new(self.mode, part, note.into_iter().collect(), reporter).into());
        }
        if let PocsagState::Reading(output) = &mut self.state {
            if self.proof.unexplained() == 0 {
                reporter.measure(&self.demodulator, buffer);
            }
            output.push(&words, buffer, reporter, events);
        }
    }

    /// The valid words before the sync word, latest first. `words_since` have been read, the sync word included.
    fn read_backwards(&self, buffer: &SampleBuffer, words_since: usize, earliest: f64) -> Vec<PlacedWord> {
        let mut demodulator = self.demodulator.clone();
        demodulator.jump(-(((words_since + 1) * STEP) as f64));
        let (mut words, mut proof) = (Vec::new(), Proof::backwards());
        let limit = earliest.max(buffer.start()) - demodulator.clock.period;
        while demodulator.clock.time >= limit && !proof.is_hopeless(PATIENCE) {
            let slot = BATCH_WORDS - 1 - (words.len() + proof.len()) % BATCH_WORDS;
            words.extend(proof.push(read_word(&mut demodulator, buffer, slot as u8, true)));
            demodulator.jump(-2.0 * STEP as f64);
        }
        // Where this meets the last framer's words, a slip lies between the two.
        let meets_last_framer = earliest > buffer.start() && demodulator.clock.time < limit;
        words.extend(proof.finish(meets_last_framer).0);
        words
    }

    /// Whether the last word read was signal after all. Out of step by a part of a bit, a signal looks like noise.
    fn hears_out_of_step(&self, buffer: &SampleBuffer) -> bool {
        self.proof.len() > 0
            && [0.25, 0.5, 0.75].into_iter().any(|shift| {
                let mut demodulator = self.demodulator.clone();
                demodulator.jump(-(STEP as f64) - shift);
                read_word(&mut demodulator, buffer, 1, false).is_signal()
            })
    }

    /// `is_cut` says that the input stops while the transmission goes on.
    fn end(
        &mut self,
        is_cut: bool,
        buffer: &SampleBuffer,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) -> Progress {
        let is_present = self.proof.unexplained() < self.proof.len();
        let (words, goes_on) = self.proof.finish(false);
        if self.is_proven() || is_present {
            self.give(words, buffer, reporter, events);
        }
        let goes_on = goes_on || self.proof.follows_message && self.hears_out_of_step(buffer);
        match &mut self.state {
            PocsagState::Proving { .. } => Progress::Rejected,
            PocsagState::Reading(output) => Progress::Ended(output.finish(is_cut || goes_on, buffer, reporter, events)),
        }
    }
}

impl Framer for PocsagFramer {
    fn advance(&mut self, buffer: &SampleBuffer, reporter: &mut Reporter, events: &mut Vec<Event>) -> Progress {
        while self.demodulator.is_ready(buffer, STEP) {
            let symbols_left = (buffer.end() - self.demodulator.clock.time) / self.demodulator.clock.period;
            if symbols_left < STEP as f64 - CORRECTABLE_BITS {
                let is_cut = !self.has_lost_signal() && self.demodulator.hears(buffer, symbols_left as usize);
                return self.end(is_cut, buffer, reporter, events);
            }
            let slot = self.next_slot();
            // A strong signal that has shown nothing since slot 0 has ended, which the costly detectors will not change.
            let is_strong = self.is_proven() && reporter.signal.quality_db > STRONG_DB;
            let batch_is_over = is_strong && usize::from(slot) == self.proof.unexplained();
            let words = self.proof.push(read_word(&mut self.demodulator, buffer, slot, !batch_is_over));
            self.give(words, buffer, reporter, events);

            let lacks_preamble =
                matches!(self.state, PocsagState::Proving { preamble_bits, .. } if preamble_bits < REAL_PREAMBLE_BITS);
            if self.proof.is_hopeless(if batch_is_over || lacks_preamble { SHORT_PATIENCE } else { PATIENCE }) {
                return self.end(false, buffer, reporter, events);
            }
        }
        Progress::Waiting
    }

    fn is_proven(&self) -> bool {
        matches!(self.state, PocsagState::Reading(_))
    }

    fn has_lost_signal(&self) -> bool {
        self.proof.has_lost_signal()
    }
}

/// Reads the next word and learns from it.
fn read_word(demodulator: &mut Demodulator, buffer: &SampleBuffer, slot: u8, may_try_harder: bool) -> PlacedWord {
    let expected = Some(if slot == 0 { EXPECTED_SYNC } else { EXPECTED_IDLE });
    let mut soft = demodulator.decode_next(buffer, expected);
    let is_in_doubt = !is_plain(&soft.word) || is_steady(soft.word.received);
    if may_try_harder && is_in_doubt && demodulator.try_harder(buffer) {
        soft = demodulator.decode_next(buffer, expected);
    }
    let SoftWord { mut word, mut evidence } = soft;
    let bits = word.corrected.unwrap_or(word.received);
    if is_steady(bits) {
        evidence = evidence.min(0.0);
        if !word.is_certain() {
            word.confidence = word.confidence.min(STEADY_CONFIDENCE);
        }
    }
    let start = demodulator.clock.time;
    demodulator.accept(buffer, &pocsag_levels(if word.is_certain() { word.received } else { bits }), evidence > VALID);
    let clock = demodulator.clock;
    PlacedWord { word, evidence, slot, has_jitter: clock.may_slip(), start, end: clock.time }
}

/// Silence, a bare carrier and a level that has wandered off all read as these valid words.
fn is_steady(word: u32) -> bool {
    word == 0 || word == u32::MAX
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{PERIOD, closed_buffer, first_acquisition, hello, run, square_wave};

    #[test]
    fn it_ends_with_its_last_word_and_rejects_a_sync_word_alone() {
        let audio = square_wave(&hello(Mode::Pocsag1200));
        let framed = |audio: &[f32]| {
            let buffer = closed_buffer(&[audio, &[0.0; 8000]].concat());
            run(PocsagFramer::new(first_acquisition(&buffer), 0.0), &buffer)
        };
        let (progress, pages) = framed(&audio);
        assert!(matches!(progress, Progress::Ended(end) if (end - audio.len() as f64).abs() < 1.0), "{progress:?}");
        assert_eq!(pages, [("Hello".into(), false)]);
        assert_eq!(framed(&audio[..PERIOD * (576 + 32)]), (Progress::Rejected, vec![]));
    }
}
