//! Holds POCSAG words back until those after them prove that they were really sent.
//!
//! Two things must be proven. Nothing marks a transmission's end, and noise often passes for a word: so the words'
//! evidence must add up. And the code is cyclic, so words read a bit or two early or late are mostly valid too, though
//! wrong: so after any sign of a slip, the framing must be seen to hold. Whatever is still held at the end is dropped.

use pagerlab_codec::{
    Word,
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};

/// The evidence, in nats, that releases held words: noise reaches it once in 160,000 tries.
const PROOF: f32 = 12.0;
/// A word with this much evidence is probably sound.
pub const SOUND: f32 = 3.0;
/// So many words in a row with this much evidence show the framing, as a sync or idle word does. Of words read out
/// of step, at most one in four has as much.
const FRAMING_RUN: usize = 5;
const FRAMING_EVIDENCE: f32 = 4.5;
/// A bit of this certainty is wrong about once in a thousand times.
const CERTAIN: u8 = 128;

#[derive(Clone, Copy)]
pub struct Heard {
    pub word: Word,
    pub evidence: f32,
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

    /// Lost, or corrected in a bit that was certain. The parity bit is excused, since some senders get it wrong.
    fn may_have_slipped(&self) -> bool {
        let Some(corrected) = self.word.corrected else { return true };
        let changed = corrected ^ self.word.received;
        (0..31).any(|bit| changed << bit >> 31 == 1 && self.word.certainty[bit] >= CERTAIN)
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
    sound_run: usize,
}

impl Held {
    /// At the start of a transmission. A negative `head_start` asks for more evidence than usual.
    pub fn after_sync(sync: Heard, head_start: f32, is_framed: bool) -> Self {
        Self { words: vec![sync], handicap: -head_start, framing_in_doubt: !is_framed, ..Self::default() }
    }

    pub fn push(&mut self, heard: Heard) {
        self.words.push(heard);
        self.evidence = (self.evidence + heard.evidence).max(0.0);
        let may_have_slipped = heard.may_have_slipped();
        self.sound_run = if heard.evidence > FRAMING_EVIDENCE && !may_have_slipped { self.sound_run + 1 } else { 0 };
        self.framing_in_doubt &= self.sound_run < FRAMING_RUN;
        self.framing_in_doubt = (self.framing_in_doubt || may_have_slipped) && !heard.shows_framing();
    }

    pub fn is_proven(&self) -> bool {
        self.evidence >= PROOF + self.handicap && !self.framing_in_doubt
    }

    /// Whether `patience` words have shown nothing, or a whole batch has not shown its framing.
    pub fn is_hopeless(&self, patience: usize) -> bool {
        self.words.len() >= patience && self.evidence < SOUND || self.words.len() > BATCH_WORDS + FRAMING_RUN
    }
}
