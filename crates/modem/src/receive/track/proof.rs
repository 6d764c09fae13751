//! Holds POCSAG words back until those after them prove that they were really sent.
//!
//! Two things must be proven. Nothing marks a transmission's end, and noise often passes for a word: so the words'
//! evidence must add up. And the code is cyclic, so words read a bit or two early or late are mostly valid too, though
//! wrong: so after any sign of a slip, a sync or idle word must show that the framing holds. Whatever is still held at the end is dropped.

use pagerlab_codec::{
    Word,
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};

/// The evidence, in nats, that releases held words: noise reaches it once in 160,000 tries.
const PROOF: f32 = 12.0;
/// A word with this much evidence is probably sound.
pub const SOUND: f32 = 3.0;
/// Words are given up when their framing has not shown in this many.
const LONGEST_DOUBT: usize = BATCH_WORDS + 5;
/// A bit of this certainty is wrong about once in a thousand times.
const CERTAIN: u8 = 128;

#[derive(Clone, Copy)]
pub struct Heard {
    pub word: Word,
    pub evidence: f32,
    pub slot: u8,
    /// In samples.
    pub start: f64,
    pub end: f64,
}

impl Heard {
    pub fn is_message(&self) -> bool {
        self.word.corrected.is_some_and(|word| word >> 31 == 1)
    }

    fn shows_framing(&self) -> bool {
        matches!(self.word.corrected, Some(SYNC | IDLE)) && self.evidence > SOUND
    }

    /// Lost, in a sync word's place, an idle word out of step, or corrected in a bit that was certain. The parity bit is
    /// excused, since some senders get it wrong.
    pub fn may_have_slipped(&self) -> bool {
        let Some(corrected) = self.word.corrected else { return true };
        let changed = corrected ^ self.word.received;
        // The distance is as large from an inverted idle word.
        let is_shifted_idle = |shift| !(5..28).contains(&(corrected ^ IDLE.rotate_left(shift)).count_ones());
        self.slot == 0
            || [0, 1, 2, 3, 29, 30, 31].into_iter().any(is_shifted_idle)
            || (0..31).any(|bit| changed << bit >> 31 == 1 && self.word.certainty[bit] >= CERTAIN)
    }
}

#[derive(Default)]
pub struct Held {
    pub words: Vec<Heard>,
    /// The evidence of the run of latest words that has the most.
    evidence: f32,
    /// Evidence that is needed beyond the usual.
    handicap: f32,
    framing_in_doubt: bool,
}

impl Held {
    /// At the start of a transmission. A negative `head_start` asks for more evidence than usual.
    pub fn after_sync(sync: Heard, head_start: f32, is_framed: bool) -> Self {
        Self { words: vec![sync], handicap: -head_start, framing_in_doubt: !is_framed, ..Self::default() }
    }

    pub fn push(&mut self, heard: Heard) {
        self.words.push(heard);
        self.evidence = (self.evidence + heard.evidence).max(0.0);
        self.framing_in_doubt = (self.framing_in_doubt || heard.may_have_slipped()) && !heard.shows_framing();
    }

    pub fn is_proven(&self) -> bool {
        self.evidence >= PROOF + self.handicap && !self.framing_in_doubt
    }

    /// Whether `patience` words have shown nothing, or a whole batch has not shown its framing.
    pub fn is_hopeless(&self, patience: usize) -> bool {
        self.words.len() >= patience && self.evidence < SOUND || self.words.len() > LONGEST_DOUBT
    }
}
