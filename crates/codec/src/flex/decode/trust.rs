//! Weighing the evidence: what a checksum adds to a word's confidence, and when a fault is the sender's.

use crate::{
    Word, bch,
    doubt::{Doubt, updated},
    flex::{
        Frame,
        field::{self, CHECKSUM},
    },
};

/// Below this a word is more likely wrong than right.
pub(super) const PLAUSIBLE: f32 = 0.5;

/// The chance that a wrong word passes the 4-bit checksum. It is a plain sum, so that is more than one in 16.
const WORD_CHECKSUM_MISSES: f32 = 1.0 / 12.0;
/// The chance that wrong words which passed their checksum pass the signature too, which adds up the same bits.
pub(super) const SIGNATURE_MISSES: f32 = 1.0 / 4.0;

/// The least certainty of a bit that noise is not expected to have turned.
const SURE_BIT: u8 = 64;

/// Whether words of this confidence are taken as what was sent, even against a check: they could bear a page alone.
pub(super) fn is_beyond_doubt(confidence: f32) -> bool {
    Doubt { noise: 1.0 - confidence, ..Doubt::NONE }.is_negligible()
}

/// A word's information, if it is more likely right than wrong.
pub(super) fn believed(word: &Word) -> Option<u32> {
    field::data(word).filter(|_| word.confidence >= PLAUSIBLE)
}

/// A word that carries the 4-bit checksum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checked {
    pub data: u32,
    pub confidence: f32,
    /// The checksum is wrong, and it seems to have been sent so.
    pub careless: bool,
}

impl Checked {
    /// None where the word is lost or idle, or where noise may be why its checksum fails.
    pub fn read(word: &Word) -> Option<Self> {
        let data = field::data(word).filter(|&data| !field::is_idle(data))?;
        if field::checksum_fits(data) {
            return Some(Self { data, confidence: updated(word.confidence, WORD_CHECKSUM_MISSES), careless: false });
        }
        let as_sent = is_beyond_doubt(word.confidence) && (word.corrected_bits() == 0 || !CHECKSUM.is_set(data));
        as_sent.then_some(Self { data, confidence: word.confidence, careless: true })
    }
}

impl Frame {
    /// How many of the frame information word and the phases' first words surely arrived, and yet fail their checksums.
    /// Most do in a frame that was read out of step, whose words are all valid.
    pub fn bad_checksums(&self) -> usize {
        let first_words = self.phases.iter().filter_map(|words| words.first());
        let is_bad = |word: &&Word| {
            is_beyond_doubt(word.confidence)
                && field::data(word).is_some_and(|data| !field::is_idle(data) && !field::checksum_fits(data))
        };
        first_words.chain([&self.info]).filter(is_bad).count()
    }
}

fn bits_are_sure(word: &Word) -> bool {
    word.certainty[..31].iter().all(|&certainty| certainty >= SURE_BIT)
}

/// The valid word within two bits of the first 31.
fn correct_without_parity(received: u32) -> Option<u32> {
    bch::correct(received).or_else(|| bch::correct(received ^ 1))
}

/// How many of the words have the wrong parity bit, if all look as from a sender that never works it out, or always
/// inverts it; or else 0.
pub(in crate::flex) fn parity_faults(words: &[Word]) -> usize {
    let mut wrong = 0;
    for word in words {
        match correct_without_parity(word.received) {
            Some(valid) if bits_are_sure(word) => wrong += ((valid ^ word.received) & 1) as usize,
            _ => return 0,
        }
    }
    let constant = words.iter().all(|word| (word.received ^ words[0].received) & 1 == 0);
    if constant || wrong == words.len() { wrong } else { 0 }
}

/// The word as it would have arrived from a sender with the right parity.
pub(in crate::flex) fn mend_parity(word: &Word) -> Word {
    match correct_without_parity(word.received) {
        Some(valid) if word.certainty != Word::LOST.certainty => Word {
            received: word.received & !1 | valid & 1,
            corrected: Some(valid),
            confidence: if bits_are_sure(word) { 1.0 } else { PLAUSIBLE },
            certainty: word.certainty,
        },
        _ => Word { corrected: None, confidence: 0.0, ..*word },
    }
}
