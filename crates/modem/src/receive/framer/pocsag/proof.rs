//! Holds POCSAG words back until the words after them prove two things.
//!
//! **That a transmitter sent them.** Nothing marks a transmission's end, and noise often passes for a word. So the
//! words' evidence is summed, never falling below 0, until it reaches a bound (Page's CUSUM test).
//!
//! **That they were read in step.** The code is cyclic, so after a bit is lost or gained, each word is still within two
//! bits of a valid one, which nobody sent. Those two bits lie at the word's edges:
//!
//! ```text
//! one bit late    bits 30 and 31 are right only by chance
//! one bit early   bits 0 and 31 are right only by chance
//! ```
//!
//! So a sync or idle word proves the step at once, and other words do by a run of flawless edges. Where timing
//! jitters, slips are too common for that, and only sync and idle words count.

use pagerlab_codec::{
    Word,
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};

use super::interference::Interference;

/// The evidence, in nats, that proves a transmitter: noise reaches it once in 160,000 tries.
const PROOF: f32 = 12.0;
/// A word with this much evidence, in nats, is probably valid: noise has it less than once in 20 words.
pub const VALID: f32 = 3.0;
/// A word with this much is nearly flawless, which gives ln 2048.
const CLEARLY_VALID: f32 = 6.0;
/// A slip passes for this many words with flawless edges once in 4^6 = 4096 times.
const FLAWLESS_RUN: usize = 6;
/// A message that goes on within this many words of an idle word was not ended by it.
const IDLE_LOOKAHEAD: usize = 2;
/// Words are given up when their step has not shown in a batch and a run.
const LONGEST_WAIT: usize = BATCH_WORDS + FLAWLESS_RUN;
/// Noise comes within this many bits of the sync word once in 300 words. Half a sync word mostly does.
const SYNC_RESEMBLANCE: u32 = 8;
/// So many of the sync word's first bits show that a batch began. Noise gives them once in 256 times.
const SYNC_START_BITS: u32 = 8;
/// A word stays valid when it is read up to this many bits out of step, as far as that is looked for.
const NEAR_SLIP: i32 = 3;
/// Random words differ in this many bits, and hold this many runs, all but once in 50,000 times.
const UNLIKE: std::ops::Range<u32> = 5..28;
/// Noise never has this many of a word's bits beyond doubt.
const MOSTLY_CLEAR: usize = 24;
/// A bit of this certainty is wrong about once in a thousand times.
const CLEAR_BIT: u8 = 128;
/// The bits that a slip of one bit spoils, and the parity bit among them, which some senders get wrong.
const EDGE_BITS: u32 = 0x8000_0003;
const PARITY_BIT: u32 = 1;

/// A word and its place.
#[derive(Clone, Copy)]
pub struct PlacedWord {
    pub word: Word,
    /// How much likelier its bits are from a transmitter than from noise, in nats.
    pub evidence: f32,
    /// Its place in the batch, where the sync word's is 0.
    pub slot: u8,
    /// Whether the timing jittered enough for the clock to slip in this word.
    pub has_jitter: bool,
    /// The probability that it was read in step.
    pub in_step: f32,
    /// In samples.
    pub start: f64,
    pub end: f64,
}

impl PlacedWord {
    /// Where a slip is suspected, nothing tells whether this word came before it or after.
    fn doubt_step(&mut self) {
        self.in_step = 0.5;
    }

    pub fn is_message(&self) -> bool {
        self.word.corrected.is_some_and(|word| word >> 31 == 1)
    }

    fn is(&self, word: u32) -> bool {
        self.word.corrected == Some(word) && self.evidence > VALID
    }

    fn shows_step(&self) -> bool {
        self.is(SYNC) || self.is(IDLE)
    }

    /// The bits that were corrected although they had arrived with this certainty.
    fn errors(&self, certainty: u8) -> u32 {
        let sure = self.word.certainty.iter().fold(0, |bits, &bit| bits << 1 | u32::from(bit >= certainty));
        self.word.corrected.map_or(u32::MAX, |corrected| (corrected ^ self.word.received) & sure)
    }

    /// Whether it may be made of the halves of two words, which a gap of any length leaves.
    fn may_be_spliced(&self) -> bool {
        self.errors(CLEAR_BIT) & !PARITY_BIT != 0
    }

    fn unclear_bits(&self) -> usize {
        self.word.certainty.iter().filter(|&&certainty| certainty < CLEAR_BIT / 2).count()
    }

    /// Whether two of its certain bits were corrected although others were unclear. A quarter of all garbled words
    /// come out so, and hardly any that noise alone has touched.
    fn is_garbled(&self) -> bool {
        (self.errors(CLEAR_BIT) & !PARITY_BIT).count_ones() >= 2 && self.unclear_bits() > 0
    }

    /// Whether the clock may have slipped in it or just before, and so may slip back before any word shows it. On its
    /// way it passes the edges of the symbols, where bits are unclear, and out of step it leaves errors.
    fn may_hide_slip(&self) -> bool {
        self.has_jitter && (self.unclear_bits() > 0 || self.errors(0) != 0)
    }

    /// Whether it is spliced, stands where a sync word should, or is an idle word out of step in either polarity.
    fn hints_at_slip(&self) -> bool {
        let resembles_idle = |word: u32| {
            (-NEAR_SLIP..=NEAR_SLIP)
                .any(|shift| !UNLIKE.contains(&(word ^ IDLE.rotate_left(shift as u32)).count_ones()))
        };
        self.may_be_spliced()
            || !self.shows_step() && (self.slot == 0 || self.word.corrected.is_some_and(resembles_idle))
    }

    /// Whether it starts as the sync word does whose place it has, however it goes on.
    fn starts_batch(&self) -> bool {
        self.slot == 0 && (self.word.received ^ SYNC).leading_zeros() >= SYNC_START_BITS
    }

    /// Whether it is no noise, silence or preamble, whatever it decodes to.
    pub fn is_signal(&self) -> bool {
        let changes = ((self.word.received ^ self.word.received >> 1) << 1).count_ones();
        let clear_bits = self.word.certainty.iter().filter(|&&certainty| certainty == u8::MAX).count();
        self.evidence > CLEARLY_VALID
            || (self.word.received ^ SYNC).count_ones() <= SYNC_RESEMBLANCE
            || UNLIKE.contains(&(changes + 1)) && clear_bits >= MOSTLY_CLEAR
    }
}

#[derive(Default)]
pub struct Proof {
    /// In the order in which they were read.
    held: Vec<PlacedWord>,
    /// How many of them are known to come from a transmitter, and how many to be in step.
    present: usize,
    in_step: usize,
    /// The CUSUM of the words after the `present` ones, and what it must reach beyond the usual, in nats.
    evidence: f32,
    handicap: f32,
    /// Whether the last word given, sync words aside, was a message word.
    pub follows_message: bool,
    /// Whether a word since the last sync or idle word may hide a slip.
    may_be_astray: bool,
    /// Whether the words come latest first, so that a message comes before its address.
    is_backwards: bool,
    interference: Interference,
}

impl Proof {
    /// Starts with a sync word. Unless it `shows_step`, another sync or idle word must.
    pub fn after_sync(sync: PlacedWord, handicap: f32, shows_step: bool) -> Self {
        Self { held: vec![sync], in_step: shows_step.into(), handicap, ..Self::default() }
    }

    pub fn backwards() -> Self {
        Self { is_backwards: true, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.held.len()
    }

    /// How many of the latest words have yet to be shown to come from a transmitter.
    pub fn unexplained(&self) -> usize {
        self.held.len() - self.present
    }

    pub fn has_lost_signal(&self) -> bool {
        self.unexplained() > 0 && self.evidence < VALID
    }

    /// Whether `patience` words have shown no transmitter, or more than [`LONGEST_WAIT`] are held.
    pub fn is_hopeless(&self, patience: usize) -> bool {
        self.unexplained() >= patience && self.has_lost_signal() || self.held.len() > LONGEST_WAIT
    }

    /// Takes the next word, and gives the words that are now proven.
    pub fn push(&mut self, mut word: PlacedWord) -> Vec<PlacedWord> {
        // A second word in a row that is not valid may lie after the transmission, so its timing is not the sender's.
        word.has_jitter &= word.evidence > VALID || self.held.last().is_none_or(|last| last.evidence > VALID);
        self.may_be_astray = (self.may_be_astray || word.may_hide_slip()) && !word.shows_step();
        if word.is_garbled() && !word.shows_step() {
            word.doubt_step();
        }
        self.interference.weigh(&mut word);
        self.held.push(word);
        if self.may_be_astray {
            self.doubt_from(self.held.len(), |_| true);
        }
        self.evidence = (self.evidence + word.evidence).max(0.0);
        if self.evidence >= PROOF + self.handicap {
            (self.present, self.evidence, self.handicap) = (self.held.len(), 0.0, 0.0);
        }
        self.weigh_step(&word);
        let proven = self.present.min(self.in_step);
        self.give(proven, self.held.len().saturating_sub(IDLE_LOOKAHEAD))
    }

    /// Gives the words that can still be used, and whether the signal went on after them, out of step or garbled.
    pub fn finish(&mut self) -> (Vec<PlacedWord>, bool) {
        let shown = self.held[..self.present].iter().rposition(PlacedWord::shows_step).map_or(0, |last| last + 1);
        // With no sync word to come, only a last batch of the right length shows that no words are missing.
        if shown > self.in_step && !self.is_backwards && usize::from(self.held[shown - 1].slot) != BATCH_WORDS - 1 {
            self.doubt_from(shown, PlacedWord::may_be_spliced);
        }
        let is_usable = |(index, word): &(usize, &PlacedWord)| {
            (*index < self.present || word.evidence > VALID) && !word.hints_at_slip()
        };
        let usable = shown + self.held.iter().enumerate().skip(shown).take_while(is_usable).count();
        // A lone address would be a page by itself, so it must have arrived without a doubt.
        let may_end = |&index: &usize| {
            let word = &self.held[index];
            let has_message = self.is_backwards && index > 0 && self.held[index - 1].is_message();
            word.is_message() || has_message || word.word.is_certain() && word.errors(0) == 0
        };
        let kept = (shown..usable).rfind(may_end).map_or(shown, |last| last + 1);
        let next_signal = self.held[usable..].iter().position(PlacedWord::is_signal);
        let goes_on = next_signal.is_some() || self.held.get(kept).is_some_and(PlacedWord::starts_batch);
        // A slip garbles one word at most. A signal that comes later is another transmission, or this one after a gap.
        let has_jitter = self.held.iter().any(|held| held.has_jitter);
        if has_jitter || next_signal.is_some_and(|words_between| words_between <= 1) {
            self.held[shown.max(self.in_step).min(kept)..kept].iter_mut().for_each(|held| held.doubt_step());
        }
        (self.give(kept, kept), goes_on)
    }

    fn weigh_step(&mut self, latest: &PlacedWord) {
        let open = &self.held[self.in_step..];
        // Whole words may be missing at a splice, which would put the addresses after it in the wrong frames. Only a
        // sync word in its turn rules that out.
        if latest.is(SYNC) || latest.is(IDLE) && !open.iter().any(PlacedWord::may_be_spliced) {
            if latest.slot != 0 {
                self.doubt_from(self.held.len(), PlacedWord::may_be_spliced);
            }
            self.in_step = self.held.len();
        } else if open.len() >= FLAWLESS_RUN
            && open.iter().all(|held| !held.has_jitter && !held.hints_at_slip() && held.errors(0) & EDGE_BITS == 0)
        {
            self.in_step += 1;
        }
    }

    /// Doubts the words before `end` whose step is still open, from the first that `is_suspect`.
    fn doubt_from(&mut self, end: usize, is_suspect: fn(&PlacedWord) -> bool) {
        let after = self.held[self.in_step..end].iter_mut().skip_while(|held| !is_suspect(held));
        after.filter(|held| !held.shows_step()).for_each(|held| held.doubt_step());
    }

    /// Gives up to `count` words. An idle word that would end a message waits unless it is among the `ripe` first.
    fn give(&mut self, count: usize, ripe: usize) -> Vec<PlacedWord> {
        let mut given = 0;
        while given < count {
            let (word, later) = self.held[given..].split_first_mut().expect("no more are given than are held");
            if self.follows_message && !self.is_backwards && word.word.corrected == Some(IDLE) {
                match later.iter().take(IDLE_LOOKAHEAD).find(|later| !later.shows_step()) {
                    Some(next) if next.is_message() && next.evidence > CLEARLY_VALID => word.doubt_step(),
                    None if given >= ripe => break,
                    _ => {}
                }
            }
            if word.word.corrected != Some(SYNC) {
                self.follows_message = word.is_message();
            }
            given += 1;
        }
        (self.present, self.in_step) = (self.present.saturating_sub(given), self.in_step.saturating_sub(given));
        self.held.drain(..given).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MESSAGE: u32 = 0x89A6_68A5;

    /// How many words are given as each of these is pushed, after a sync word.
    fn given(words: &[u32]) -> Vec<usize> {
        let placed = |(slot, bits): (u8, u32)| {
            let evidence = if bits == IDLE { 20.0 } else { 7.0 };
            PlacedWord {
                word: Word::from_bits(bits),
                evidence,
                slot,
                has_jitter: false,
                in_step: 1.0,
                start: 0.0,
                end: 0.0,
            }
        };
        let mut proof = Proof::after_sync(placed((0, SYNC)), 0.0, true);
        (1..).zip(words.iter().copied()).map(|word| proof.push(placed(word)).len()).collect()
    }

    #[test]
    fn a_word_is_given_after_a_run_of_flawless_edges_or_with_an_idle_word() {
        assert_eq!(given(&[MESSAGE; 8]), [0, 1, 0, 0, 0, 1, 1, 1]);
        assert_eq!(given(&[MESSAGE, MESSAGE, IDLE, IDLE, IDLE]), [0, 1, 2, 0, 3]);
    }

    #[test]
    fn words_out_of_step_are_never_given() {
        let mut words = [MESSAGE; 9];
        words[4] ^= 0b10;
        assert_eq!(given(&words).iter().sum::<usize>(), 1);
    }

    /// A message word whose bits at these places arrived wrong and certain, and whose tenth bit was unclear.
    fn with_errors(errors: u32) -> PlacedWord {
        let mut word = Word::from_bits(MESSAGE ^ errors);
        word.certainty[9] = 0;
        PlacedWord { word, evidence: 7.0, slot: 1, has_jitter: false, in_step: 1.0, start: 0.0, end: 0.0 }
    }

    #[test]
    fn a_word_with_two_certain_errors_beside_an_unclear_bit_is_doubted() {
        for (errors, is_sure) in [(0x100, true), (0x1100, false)] {
            let mut proof = Proof::default();
            proof.push(with_errors(errors));
            assert_eq!(proof.held[0].in_step == 1.0, is_sure);
        }
    }

    #[test]
    fn an_idle_word_out_of_step_hints_at_a_slip() {
        let placed = |bits: u32| PlacedWord {
            word: Word::from_bits(pagerlab_codec::bch::correct(bits).unwrap()),
            ..with_errors(0)
        };
        assert!(placed(IDLE.rotate_left(1)).hints_at_slip() && !placed(MESSAGE).hints_at_slip());
    }
}
