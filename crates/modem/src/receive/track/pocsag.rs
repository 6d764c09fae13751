//! Reads a POCSAG transmission word by word.

use pagerlab_codec::{
    ExpectedWord, Mode, Note, SoftWord, Transmission, Word,
    pocsag::{BATCH_WORDS, Decoder, IDLE, PREAMBLE_BITS, SYNC},
};

use super::{
    Progress, Reporter,
    proof::{Heard, Held, SOUND},
};
use crate::receive::{
    Event,
    detect::{Acquisition, Demodulator, STEP},
    preamble::tone_share,
    search::pocsag_levels,
    tape::Tape,
};

/// The evidence that the first words need beyond the usual, since noise gives many candidates.
const FIRST_HANDICAP: f32 = 8.0;
/// The transmission is over after so many words without proof.
const PATIENCE: usize = 10;
/// The same where a strong signal's next batch does not start, and for a candidate that has shown no sound word.
const SHORT_PATIENCE: usize = 3;
/// A transmission is reported in parts of about this many words, and of no more than eight times as many.
const PART_WORDS: usize = 16 * BATCH_WORDS;
/// Above this quality, in dB, a measurement of the preamble or of the signal's end can be trusted.
const STRONG_DB: f32 = 13.0;

/// A detector that has lost the signal gives words of one level, so such a word is never trusted more than this.
const STEADY_CONFIDENCE: f32 = 0.9;

const EXPECTED_SYNC: ExpectedWord = ExpectedWord { word: SYNC, probability: 0.95 };
const EXPECTED_IDLE: ExpectedWord = ExpectedWord { word: IDLE, probability: 0.2 };

pub struct PocsagTrack {
    mode: Mode,
    demodulator: Demodulator,
    preamble_bits: u32,
    /// Nothing before this time, in samples, belongs to the transmission.
    earliest: f64,
    held: Held,
    /// None until the transmission is proven.
    output: Option<Output>,
}

impl PocsagTrack {
    pub fn new(acquisition: Acquisition, earliest: f64) -> Self {
        let Acquisition { mode, demodulator, preamble_symbols, pattern, is_plainly_there } = acquisition;
        let heard = SoftWord::decode(&std::array::from_fn(|bit| -pattern[bit]), Some(EXPECTED_SYNC));
        let word = Word { corrected: Some(SYNC), confidence: 1.0, ..heard.word };
        let clock = demodulator.clock();
        let sync = Heard { word, evidence: 0.0, slot: 0, start: clock.at(-(STEP as f64)), end: clock.time };
        // A long preamble and a sync word without a fault are most of the proof.
        let head_start = match (preamble_symbols >= 64, word.received == SYNC) {
            (true, true) => 6.0,
            (true, false) | (false, true) => 0.0,
            (false, false) => -FIRST_HANDICAP,
        };
        let held = Held::after_sync(sync, head_start, is_plainly_there);
        Self { mode, demodulator, preamble_bits: preamble_symbols as u32, earliest, held, output: None }
    }

    pub fn advance(&mut self, tape: &Tape, reporter: &mut Reporter, events: &mut Vec<Event>) -> Progress {
        while self.demodulator.is_ready(tape, STEP) {
            let symbols_left = (tape.end() - self.demodulator.clock().time) / self.demodulator.clock().period;
            if symbols_left < STEP as f64 - 2.0 {
                let is_cut = self.held.words.iter().all(|heard| heard.evidence > SOUND)
                    && self.demodulator.hears(tape, symbols_left as usize);
                return self.end(is_cut, tape, reporter, events);
            }
            let is_strong = self.output.is_some() && reporter.signal().quality_db > STRONG_DB;
            let slot = self.next_slot();
            // A strong signal that lacks its sync word has ended, which the costly detectors will not change.
            let batch_is_over = is_strong && usize::from(slot) == self.held.words.len();
            self.held.push(read_word(&mut self.demodulator, tape, slot, !batch_is_over));

            if self.held.is_proven() {
                self.release(tape, reporter, events);
                continue;
            }
            let is_doubtful = self.output.is_none() && self.preamble_bits < 64;
            if self.held.is_hopeless(if batch_is_over || is_doubtful { SHORT_PATIENCE } else { PATIENCE }) {
                return self.end(false, tape, reporter, events);
            }
        }
        if self.output.is_some() { Progress::Reading } else { Progress::Unsure }
    }

    fn next_slot(&self) -> u8 {
        let released = self.output.as_ref().map_or(0, |output| output.decoder.slot());
        ((usize::from(released) + self.held.words.len()) % BATCH_WORDS) as u8
    }

    fn release(&mut self, tape: &Tape, reporter: &mut Reporter, events: &mut Vec<Event>) {
        let mut words = std::mem::take(&mut self.held).words;
        if self.output.is_none() {
            reporter.begin_burst();
            reporter.measure(&self.demodulator, tape);
            let earlier = if self.preamble_bits < 64 { self.read_backwards(tape, words.len()) } else { Vec::new() };
            let first_slot = (BATCH_WORDS - earlier.len() % BATCH_WORDS) % BATCH_WORDS;
            let mut notes = Vec::new();
            if let Some(first) = earlier.last() {
                let period = self.demodulator.clock().period;
                self.preamble_bits = 0;
                if first_slot == 1 && tone_share(tape, first.start, period, STEP) > 0.7 {
                    notes.push(Note::MissingSync);
                }
            } else if self.preamble_bits + 48 < PREAMBLE_BITS && reporter.signal().quality_db > STRONG_DB {
                notes.push(Note::ShortPreamble { bits: self.preamble_bits });
            }
            words.splice(..0, earlier.into_iter().rev());
            let start = words[0].start - f64::from(self.preamble_bits) * self.demodulator.clock().period;
            let part =
                Part { start, preamble_bits: self.preamble_bits, first_slot: first_slot as u8, words: Vec::new() };
            let decoder = Decoder::new(self.mode, reporter.options.charset).starting_at(first_slot as u8);
            self.output = Some(Output { mode: self.mode, decoder, notes, part, end: start, has_faltered: false });
        }
        reporter.measure(&self.demodulator, tape);
        if let Some(output) = &mut self.output {
            words.iter().for_each(|heard| output.push(heard, tape, reporter, events));
        }
    }

    /// The sound words before the sync word, latest first: the receiver came in late, or missed the sync word before.
    fn read_backwards(&self, tape: &Tape, words_since: usize) -> Vec<Heard> {
        let mut demodulator = self.demodulator.clone();
        demodulator.rewind((words_since + 1) * STEP);
        let (mut proven, mut held) = (Vec::new(), Held::default());
        let earliest = self.earliest.max(tape.start()) - demodulator.clock().period;
        while demodulator.clock().time >= earliest && !held.is_hopeless(PATIENCE) {
            let slot = BATCH_WORDS - 1 - (proven.len() + held.words.len()) % BATCH_WORDS;
            held.push(read_word(&mut demodulator, tape, slot as u8, true));
            if held.is_proven() {
                proven.append(&mut std::mem::take(&mut held).words);
            }
            demodulator.rewind(2 * STEP);
        }
        // An address is vouched for by the message that follows it.
        let follows_on = proven.last().is_some_and(Heard::is_message);
        proven.extend(held.words.first().filter(|heard| follows_on && heard.evidence > SOUND));
        proven
    }

    /// `is_cut` says that the input stops while the transmission goes on.
    fn end(&mut self, is_cut: bool, tape: &Tape, reporter: &mut Reporter, events: &mut Vec<Event>) -> Progress {
        let Some(mut output) = self.output.take() else { return Progress::Nothing };
        let held = std::mem::take(&mut self.held).words;
        let sound = held.iter().take_while(|heard| heard.evidence > SOUND && !heard.may_have_slipped()).count();
        // A lone address would be a page by itself, so it must have arrived without a doubt.
        let is_beyond_doubt = |heard: &Heard| heard.word.is_certain() && heard.word.corrected_bits() == 0;
        let kept = held[..sound]
            .iter()
            .rposition(|heard| heard.is_message() || is_beyond_doubt(heard))
            .map_or(0, |last| last + 1);
        held[..kept].iter().for_each(|heard| output.push(heard, tape, reporter, events));

        // Few senders stop without an idle word, so a signal that has faded before has more likely faded again.
        let breaks_off = is_cut
            || output.has_faltered
            || held.get(kept).is_some_and(|heard| output.decoder.slot() != 0 || is_signal(&heard.word));
        let mut pages = Vec::new();
        if breaks_off {
            // In a sync word's place, one lost word would leave no gap in the message.
            for _ in 0..if output.decoder.slot() == 0 { 2 } else { 1 } {
                output.decoder.push(&Word::LOST, tape.seconds(output.end), &mut pages);
            }
        }
        output.decoder.finish(&mut pages);
        reporter.pages(pages, &output.notes, events);
        output.end_part(tape, reporter, events);
        Progress::Ended(output.end)
    }
}

/// Reads the next word and learns from it.
fn read_word(demodulator: &mut Demodulator, tape: &Tape, slot: u8, may_try_harder: bool) -> Heard {
    let expected = match slot {
        0 => EXPECTED_SYNC,
        _ => EXPECTED_IDLE,
    };
    let read = |demodulator: &mut Demodulator| demodulator.decode_next(tape, Some(expected));
    let mut soft = read(demodulator);
    if may_try_harder && (!super::is_plain(&soft.word) || is_steady(soft.word.received)) && demodulator.try_harder(tape)
    {
        soft = read(demodulator);
    }
    let SoftWord { mut word, mut evidence } = soft;
    let bits = word.corrected.unwrap_or(word.received);
    if is_steady(bits) {
        evidence = evidence.min(0.0);
        if !word.is_certain() {
            word.confidence = word.confidence.min(STEADY_CONFIDENCE);
        }
    }
    let start = demodulator.clock().time;
    demodulator.accept(tape, &pocsag_levels(if word.is_certain() { word.received } else { bits }), evidence > SOUND);
    Heard { word, evidence, slot, start, end: demodulator.clock().time }
}

/// Silence, a bare carrier and a level that has wandered off all read as these valid words.
fn is_steady(word: u32) -> bool {
    word == 0 || word == u32::MAX
}

/// Whether a word that could not be used still shows that the transmission went on: it is clear, and no preamble.
fn is_signal(word: &Word) -> bool {
    let changes = ((word.received ^ word.received >> 1) << 1).count_ones();
    (4..28).contains(&changes) && word.certainty.iter().filter(|&&certainty| certainty == u8::MAX).count() >= 24
}

/// The words that will be reported as one burst.
struct Part {
    start: f64,
    preamble_bits: u32,
    first_slot: u8,
    words: Vec<Word>,
}

/// Where proven words go.
struct Output {
    mode: Mode,
    decoder: Decoder,
    notes: Vec<Note>,
    part: Part,
    /// Of the last word, in samples.
    end: f64,
    /// Whether some word was not sound.
    has_faltered: bool,
}

impl Output {
    fn push(&mut self, heard: &Heard, tape: &Tape, reporter: &mut Reporter, events: &mut Vec<Event>) {
        let (slot, mut pages) = (self.decoder.slot(), Vec::new());
        self.decoder.push(&heard.word, tape.seconds(heard.start), &mut pages);
        reporter.pages(pages, &self.notes, events);
        let is_between_pages = slot != 0 && heard.word.corrected.is_some() && !heard.is_message();
        if self.part.words.len() >= if is_between_pages { PART_WORDS } else { 8 * PART_WORDS } {
            self.end_part(tape, reporter, events);
            reporter.begin_burst();
            self.part = Part { start: heard.start, preamble_bits: 0, first_slot: slot, words: Vec::new() };
        }
        self.part.words.push(heard.word);
        self.end = heard.end;
        self.has_faltered |= heard.slot != 0 && heard.evidence <= SOUND && !heard.word.is_certain();
    }

    fn end_part(&mut self, tape: &Tape, reporter: &mut Reporter, events: &mut Vec<Event>) {
        let Part { start, preamble_bits, first_slot, .. } = self.part;
        let words = std::mem::take(&mut self.part.words);
        let transmission = Transmission::Pocsag { mode: self.mode, preamble_bits, first_slot, words };
        reporter.end_burst(tape.seconds(start), tape.seconds(self.end), transmission, events);
    }
}
