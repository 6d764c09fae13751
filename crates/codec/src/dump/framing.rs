//! Finds where the words begin in a string of bits, and whose words they are.

use alloc::{format, string::String, vec::Vec};

use super::{numbers::WORD_BITS, slips};
use crate::{
    Mode, Note, Transmission, Word, flex,
    pocsag::{BATCH_WORDS, IDLE, PREAMBLE_BITS, SYNC},
};

const ASSUMED_MODE: Mode = Mode::Pocsag1200;
/// Fewer alternating bits than this are chance, not a preamble.
const LEAST_PREAMBLE_BITS: usize = 16;
const ALTERNATING: [u32; 2] = [0xAAAA_AAAA, 0x5555_5555];
pub(super) const VALID_WORD_SCORE: i32 = 4;
/// What a sync pattern adds to the score, since it also tells where the words stand.
const SYNC_SCORE: i32 = 3;

/// One way of cutting the bits into words.
#[derive(Default)]
pub(super) struct Framing {
    pub transmissions: Vec<Transmission>,
    pub lone_word: Option<u32>,
    pub speed_is_known: bool,
    pub notes: Vec<Note>,
    /// Remarks on what is wrong with the words, and on how they were read.
    pub slips: Vec<String>,
    pub remarks: Vec<String>,
    /// Above 0 where the words are better than random bits would give.
    pub score: i32,
}

/// The 32 bits that start at each place.
pub(super) fn windows(bits: &[bool]) -> impl Iterator<Item = u32> {
    let shift = |window: &mut u32, &bit: &bool| {
        *window = *window << 1 | u32::from(bit);
        Some(*window)
    };
    bits.iter().scan(0, shift).skip(WORD_BITS - 1)
}

pub(super) fn words(bits: &[bool]) -> impl Iterator<Item = u32> {
    windows(bits).step_by(WORD_BITS)
}

pub(super) fn score<'a>(words: impl IntoIterator<Item = &'a Word>) -> i32 {
    let points = |word: &Word| match (word.corrected, word.corrected_bits()) {
        (Some(0 | u32::MAX), 0) => 0,
        (None | Some(0 | u32::MAX), _) => -1,
        (_, 0) => VALID_WORD_SCORE,
        (_, 1) => 3,
        _ => 1,
    };
    words.into_iter().map(points).sum()
}

/// How many bits alternate at the start of `bits`, if they are enough for a preamble.
fn preamble_length<'a>(bits: impl Iterator<Item = &'a bool> + Clone) -> usize {
    let length = 1 + bits.clone().zip(bits.skip(1)).take_while(|(a, b)| a != b).count();
    if length >= LEAST_PREAMBLE_BITS { length } else { 0 }
}

impl Framing {
    pub fn flex_frames(bits: &[bool]) -> Option<Self> {
        let transmissions = flex::read_bits(bits);
        let mode = transmissions.first()?.mode();
        let mut framing = Self::default();
        for transmission in &transmissions {
            framing.score += SYNC_SCORE + score(transmission.words()).max(0);
        }
        let middle = (flex::air::sync1(mode) >> 32) as u32;
        if windows(bits).any(|window| !window == middle) && !windows(bits).any(|window| window == middle) {
            framing.notes.push(Note::InvertedPolarity);
        }
        Some(Self { transmissions, speed_is_known: true, ..framing })
    }

    pub fn pocsag_batches(bits: &[bool]) -> Option<Self> {
        let mut framing = Self::default();
        let mut rest = bits;
        while let Some((start, inverted)) = find_sync(rest) {
            let flip = if inverted { u32::MAX } else { 0 };
            let preamble = preamble_length(rest[..start].iter().rev());
            // A dump that starts inside a batch has whole words before its first sync word.
            let before = &rest[start % WORD_BITS..start];
            let before: Vec<_> = words(before).map(|word| Word::from_bits(word ^ flip)).collect();
            let mut found = if preamble == 0 && score(&before) > 0 { before } else { Vec::new() };
            let (early, used_from) = (found.len(), start - preamble - found.len() * WORD_BITS);
            framing.remark_on_unused(used_from, "before the sync word");

            let batches = words(&rest[start..]).take_while(|word| !ALTERNATING.contains(word));
            found.extend(batches.map(|word| Word::from_bits(word ^ flip)));
            rest = &rest[start + (found.len() - early) * WORD_BITS..];
            framing.score += SYNC_SCORE;
            framing.add_pocsag(preamble, ((BATCH_WORDS - early % BATCH_WORDS) % BATCH_WORDS) as u8, found, inverted);
        }
        framing.remark_on_unused(rest.len(), "at the end");
        (!framing.transmissions.is_empty()).then_some(framing)
    }

    /// Words with no sync word among them, from the first bit or from the end of a preamble.
    pub fn pocsag_words(bits: &[bool]) -> Option<Self> {
        let alternating = preamble_length(bits.iter());
        let cut = |start: usize| words(&bits[start..]).map(Word::from_bits).collect::<Vec<_>>();
        // The first word may carry the alternation on for a few bits.
        let starts = (alternating.saturating_sub(8)..=alternating).filter(|start| start + WORD_BITS <= bits.len());
        let preamble = starts.max_by_key(|&start| score(&cut(start))).filter(|&start| start >= WORD_BITS).unwrap_or(0);
        let mut found = Some(cut(preamble)).filter(|found| !found.is_empty())?;

        // A valid word stays valid when it is inverted, so only the idle word tells the polarity.
        let count = |wanted| found.iter().filter(|word| word.corrected == Some(wanted)).count();
        let inverted = count(!IDLE) > count(IDLE);
        if inverted {
            found.iter_mut().for_each(|word| *word = Word::from_bits(!word.received));
        }
        let mut framing = Self::default();
        if preamble > 0 {
            framing.notes.push(Note::MissingSync);
        } else if found.len() > 1 {
            let remark = "There is no sync word to count frames from, so each address could be any of eight capcodes.";
            framing.remarks.push(remark.into());
        }
        framing.remark_on_unused((bits.len() - preamble) % WORD_BITS, "at the end");
        framing.add_pocsag(preamble, 0, found, inverted);
        Some(framing)
    }

    fn add_pocsag(&mut self, preamble: usize, first_slot: u8, mut words: Vec<Word>, inverted: bool) {
        let preamble_bits = preamble as u32;
        let short = (1..PREAMBLE_BITS).contains(&preamble_bits).then_some(Note::ShortPreamble { bits: preamble_bits });
        for note in inverted.then_some(Note::InvertedPolarity).into_iter().chain(short) {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        self.score += score(&words);
        let replaced = [slips::replace_mistyped(&mut words), slips::replace_zero_fill(&mut words)];
        for slip in replaced.into_iter().flatten().chain(slips::unfinished_batch(&words)) {
            if !self.slips.contains(&slip) {
                self.slips.push(slip);
            }
        }
        self.lone_word = (self.transmissions.is_empty() && preamble == 0 && words.len() == 1).then_some(0);
        self.transmissions.push(Transmission::Pocsag { mode: ASSUMED_MODE, preamble_bits, first_slot, words });
    }

    fn remark_on_unused(&mut self, bits: usize, place: &str) {
        if bits > 0 {
            self.remarks.push(format!("Left out: {bits} bit{} {place}.", if bits == 1 { "" } else { "s" }));
        }
    }
}

/// Where the first sync word starts, and whether it is inverted.
fn find_sync(bits: &[bool]) -> Option<(usize, bool)> {
    windows(bits).enumerate().find_map(|(start, window)| match (window ^ SYNC).count_ones() {
        0..=2 => Some((start, false)),
        30.. => Some((start, true)),
        _ => None,
    })
}
