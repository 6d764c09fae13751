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

mod interference;
mod output;
mod proof;
mod quieting;

use output::{Ending, PageAssembler, Part};
use pagerlab_codec::{
    ExpectedWord, Mode, Note, SoftWord, Word,
    pocsag::{BATCH_WORDS, IDLE, PREAMBLE_BITS, SYNC},
};
use proof::{PlacedWord, Proof, VALID};

use super::{CORRECTABLE_BITS, Framer, Progress, Reporter, as_sent, is_plain};
use crate::receive::{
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
/// A preamble is worth this evidence, in nats, and so is a sync word without a fault: odds of a thousand to one. Noise
/// gives many candidates that have neither, so those need this much more than usual.
const SIGN_EVIDENCE: f32 = 7.0;
/// The transmission is over after so many words without proof, which outlasts a deep fade.
const PATIENCE: usize = 10;
/// The same where a strong signal's next batch does not start, and for a candidate without a preamble.
const SHORT_PATIENCE: usize = 3;
/// At this quality, in dB, one bit in 250,000 is wrong, so the preamble's length and the signal's end can be trusted.
const STRONG_DB: f32 = 13.0;
/// A word's length of audio with this share of its power in the preamble's tone is preamble.
const PREAMBLE_SHARE: f32 = 0.7;
/// A detector that has lost the signal gives words of one level, so such a word is never trusted more than this.
const STEADY_CONFIDENCE: f32 = 0.9;

/// The prior probabilities of a sync word in its slot, and of an idle word in any other.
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
            in_step: 1.0,
            start: clock.at(-(STEP as f64)),
            end: clock.time,
        };
        let has_preamble = preamble_bits >= REAL_PREAMBLE_BITS;
        let signs = f32::from(has_preamble) + f32::from(word.received == SYNC);
        // The equaliser can learn a sync word from any other, but the word after a preamble is one.
        let proof = Proof::after_sync(sync, SIGN_EVIDENCE * (1.0 - signs), is_plainly_there || has_preamble);
        Self { mode, demodulator, proof, state: PocsagState::Proving { preamble_bits, earliest } }
    }

    /// Reads a word, and gives those that are now proven. None where that takes more samples.
    fn read(&mut self, buffer: &SampleBuffer, quality_db: f32) -> Option<(Vec<PlacedWord>, Option<Ending>)> {
        if !self.demodulator.is_ready(buffer, STEP) {
            return None;
        }
        let symbols_left = (buffer.end() - self.demodulator.clock.time) / self.demodulator.clock.period;
        if symbols_left < STEP as f64 - CORRECTABLE_BITS {
            let is_cut = !self.has_lost_signal() && self.demodulator.hears(buffer, symbols_left as usize);
            return Some(self.end(Vec::new(), is_cut, buffer));
        }
        let (given_slot, has_preamble) = match &self.state {
            PocsagState::Proving { preamble_bits, .. } => (0, *preamble_bits >= REAL_PREAMBLE_BITS),
            PocsagState::Reading(output) => (usize::from(output.slot()), true),
        };
        let slot = (given_slot + self.proof.len()) % BATCH_WORDS;
        // A strong signal that has shown nothing since slot 0 has ended, which the costly detectors will not change.
        let batch_is_over = self.is_proven() && quality_db > STRONG_DB && slot == self.proof.unexplained();
        let words = self.proof.push(read_word(&mut self.demodulator, buffer, slot as u8, !batch_is_over));
        let patience = if batch_is_over || !has_preamble { SHORT_PATIENCE } else { PATIENCE };
        Some(if self.proof.is_hopeless(patience) { self.end(words, false, buffer) } else { (words, None) })
    }

    /// Adds the held words that can still be used. `is_cut` says that the input stops while the transmission goes on.
    fn end(
        &mut self,
        mut words: Vec<PlacedWord>,
        is_cut: bool,
        buffer: &SampleBuffer,
    ) -> (Vec<PlacedWord>, Option<Ending>) {
        let is_present = self.is_proven() || !words.is_empty() || self.proof.unexplained() < self.proof.len();
        let (last_words, goes_on) = self.proof.finish();
        words.extend(last_words.into_iter().filter(|_| is_present));
        let is_cut = is_cut || goes_on || self.proof.follows_message && self.hears_out_of_step(buffer);
        (words, Some(if is_cut { Ending::Cut } else { Ending::Silent }))
    }

    /// Starts the output with the first proven `words`, before which it puts those that a backward reading finds.
    fn begin(
        &self,
        words: &mut Vec<PlacedWord>,
        (mut preamble_bits, earliest): (u32, f64),
        buffer: &SampleBuffer,
        reporter: &mut Reporter,
    ) -> PageAssembler {
        reporter.begin_burst();
        reporter.measure(&self.demodulator, buffer);
        let (sync, period, mut note) = (words[0], self.demodulator.clock.period, None);
        if preamble_bits < REAL_PREAMBLE_BITS {
            words.splice(..0, self.read_backwards(buffer, sync.start, earliest).into_iter().rev());
        }
        let first = words[0];
        if first.start < sync.start {
            preamble_bits = 0;
            let follows_preamble = tone_share(buffer, first.start, period, STEP) > PREAMBLE_SHARE;
            note = (first.slot == 1 && follows_preamble).then_some(Note::MissingSync);
        } else if preamble_bits + PREAMBLE_TOLERANCE_BITS < PREAMBLE_BITS && reporter.signal.quality_db > STRONG_DB {
            let was_joined = first.start - f64::from(preamble_bits + PREAMBLE_TOLERANCE_BITS) * period < buffer.start();
            note = (!(was_joined && reporter.settings.is_live)).then_some(Note::ShortPreamble { bits: preamble_bits });
        }
        let start = first.start - f64::from(preamble_bits) * period;
        let part = Part { start, preamble_bits, first_slot: first.slot, words: Vec::new() };
        PageAssembler::new(self.mode, part, note, reporter)
    }

    /// The valid words before the sync word, latest first, read by a demodulator of their own. Times are in samples.
    fn read_backwards(&self, buffer: &SampleBuffer, sync_start: f64, earliest: f64) -> Vec<PlacedWord> {
        let mut demodulator = Demodulator::new(self.demodulator.view(buffer));
        if self.demodulator.is_trying_hard() {
            demodulator.try_harder(buffer);
        }
        demodulator
            .step_back(((demodulator.clock.time - sync_start) / demodulator.clock.period).round() as usize + STEP);
        let (mut words, mut proof) = (Vec::new(), Proof::backwards());
        let limit = earliest.max(buffer.start()) - demodulator.clock.period;
        while demodulator.clock.time >= limit && !proof.is_hopeless(PATIENCE) {
            let slot = BATCH_WORDS - 1 - (words.len() + proof.len()) % BATCH_WORDS;
            words.extend(proof.push(read_word(&mut demodulator, buffer, slot as u8, true)));
            demodulator.step_back(2 * STEP);
        }
        words.extend(proof.finish().0);
        words
    }

    /// Whether the last word read was signal after all. Out of step by a part of a bit, a signal looks like noise.
    fn hears_out_of_step(&mut self, buffer: &SampleBuffer) -> bool {
        let hears_a_quarter_earlier = |_| {
            self.demodulator.step_back(STEP);
            self.demodulator.clock = self.demodulator.clock.shifted(-0.25);
            read_word(&mut self.demodulator, buffer, 1, false).is_signal()
        };
        self.proof.len() > 0 && (1..4).any(hears_a_quarter_earlier)
    }
}

impl Framer for PocsagFramer {
    fn advance(&mut self, buffer: &SampleBuffer, reporter: &mut Reporter) -> Progress {
        while let Some((mut words, ending)) = self.read(buffer, reporter.signal.quality_db) {
            if let (&PocsagState::Proving { preamble_bits, earliest }, [_, ..]) = (&self.state, &words[..]) {
                self.state =
                    PocsagState::Reading(self.begin(&mut words, (preamble_bits, earliest), buffer, reporter).into());
            }
            match &mut self.state {
                PocsagState::Proving { .. } if ending.is_some() => return Progress::Rejected,
                PocsagState::Proving { .. } => {}
                PocsagState::Reading(output) => {
                    if self.proof.unexplained() == 0 && ending.is_none() {
                        reporter.measure(&self.demodulator, buffer);
                    }
                    output.push(&words, buffer, reporter);
                    if let Some(ending) = ending {
                        return Progress::Ended(output.finish(ending, buffer, reporter));
                    }
                }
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
    if may_try_harder && !is_plain(&soft.word) && demodulator.try_harder(buffer) {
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
    demodulator.accept(buffer, &pocsag_levels(as_sent(&word)), evidence > VALID);
    let clock = demodulator.clock;
    PlacedWord { word, evidence, slot, has_jitter: clock.may_slip(), in_step: 1.0, start, end: clock.time }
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

    #[test]
    fn one_flawless_word_is_proof_only_after_a_preamble() {
        let buffer = closed_buffer(&square_wave(&hello(Mode::Pocsag1200))[..PERIOD * (576 + 2 * 32)]);
        for (preamble_symbols, is_proof) in [(576, true), (0, false)] {
            let framer = PocsagFramer::new(Acquisition { preamble_symbols, ..first_acquisition(&buffer) }, 0.0);
            assert_eq!(run(framer, &buffer).0 != Progress::Rejected, is_proof, "{preamble_symbols}");
        }
    }

    #[test]
    fn a_faint_word_of_one_level_is_no_evidence_and_never_sure() {
        let mut audio = square_wave(&hello(Mode::Pocsag1200));
        audio[PERIOD * (576 + 32)..].fill(0.7);
        let buffer = closed_buffer(&audio);
        let placed = read_word(&mut first_acquisition(&buffer).demodulator, &buffer, 1, false);
        assert!(
            placed.word.corrected == Some(0) && placed.word.confidence < Word::SURE && placed.evidence <= 0.0,
            "{:?}",
            placed.word
        );
    }
}
