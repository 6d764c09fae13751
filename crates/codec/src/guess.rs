//! Finds words in a stream of bits that has no sync word to go by.
//!
//! One word of noise in 2048 is valid, so the right boundary shows as a run of valid words. The code is cyclic, and the
//! inverse of a valid word is valid too. Boundaries close by and the other polarity thus do nearly as well, and the
//! words that a protocol fixes decide between them.

use alloc::{vec, vec::Vec};
use core::{array, ops::Range};

use crate::{
    Charset, Mode, Note, Page, Protocol, SoftWord, Transmission, Word,
    flex::{self, Frame, air},
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};

/// The natural logarithm of the odds against noise that a run of words must reach: three clean words.
const LEAST_EVIDENCE: f32 = 20.0;
/// So many transmissions are found at most.
const MOST_GUESSES: usize = 64;
const REVERSALS: [u32; 2] = [0xAAAA_AAAA, 0x5555_5555];

/// A transmission whose boundaries were guessed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    /// Its words.
    pub transmission: Transmission,
    /// Which of the bits they are. For FLEX that is from the first block on.
    pub bits: Range<usize>,
    /// How long before the first of those the transmission starts, in seconds.
    pub lead: f64,
    /// Whether the levels were the other way up.
    pub inverted: bool,
    /// The natural logarithm of the odds that it is no noise.
    pub evidence: f32,
}

impl Guess {
    /// Every transmission in `bits`, the earliest first. Each bit is the natural logarithm of the odds for the upper
    /// frequency, or for the second bit of a four-level symbol, for an inner level. A FLEX frame needs its first block.
    pub fn all(mode: Mode, bits: &[f32]) -> Vec<Self> {
        let mut found = match mode.protocol() {
            Protocol::Pocsag => pocsag_runs(mode, bits),
            Protocol::Flex => flex_frames(mode, bits),
        };
        found.sort_unstable_by_key(|guess| guess.bits.start);
        found
    }

    /// Its pages, each of them damaged, with times counted from the start of the transmission.
    pub fn pages(&self, charset: Charset) -> Vec<Page> {
        let mut pages = self.transmission.pages(charset);
        for page in &mut pages {
            page.damaged = true;
            page.notes.insert(0, Note::Guessed);
        }
        pages
    }
}

/// What a word of hard bits says against noise. Words that any boundary gives say nothing.
fn evidence_of(bits: u32) -> f32 {
    let word = Word::from_bits(bits);
    match (word.corrected, word.corrected_bits()) {
        _ if REVERSALS.contains(&bits) || bits == 0 || bits == u32::MAX => -0.1,
        (Some(valid), _) if [IDLE, SYNC, !IDLE, !SYNC].contains(&valid) => 12.0,
        (Some(_), 0) => 7.0,
        (Some(_), 1) => 3.0,
        (Some(_), _) => -0.5,
        (None, _) => -2.0,
    }
}

fn sliced(bits: impl IntoIterator<Item = f32>) -> u32 {
    bits.into_iter().fold(0, |word, bit| word << 1 | u32::from(bit > 0.0))
}

/// Takes the best run of words at any boundary, and then does the same on either side of it.
fn pocsag_runs(mode: Mode, bits: &[f32]) -> Vec<Guess> {
    let evidence: Vec<f32> = bits.windows(32).map(|word| evidence_of(sliced(word.iter().copied()))).collect();
    let (mut found, mut unread) = (Vec::new(), vec![(0, evidence.len())]);
    while let Some((from, to)) = unread.pop().filter(|_| found.len() < MOST_GUESSES) {
        let (mut most, mut best) = (LEAST_EVIDENCE, None);
        // For each of the 32 boundaries, the run that ends here: its evidence, and where it starts.
        let mut runs = [(0.0, 0); 32];
        for (at, word) in evidence.iter().enumerate().take(to).skip(from) {
            let run = &mut runs[at % 32];
            *run = if run.0 > 0.0 { (run.0 + word, run.1) } else { (*word, at) };
            if run.0 > most {
                (most, best) = (run.0, Some(run.1..at + 32));
            }
        }
        if let Some(run) = best {
            unread.extend([(from, run.start.saturating_sub(31)), (run.end, to)]);
            found.push(pocsag_guess(mode, bits, run, most));
        }
    }
    found
}

fn pocsag_guess(mode: Mode, bits: &[f32], mut run: Range<usize>, evidence: f32) -> Guess {
    let hard = |at: usize| sliced(bits[at..at + 32].iter().map(|bit| -bit));
    let likeness = |word: u32| match Word::from_bits(word).corrected {
        Some(IDLE | SYNC) => 20,
        // Most other words are message words, which start with a 1.
        _ => word >> 31,
    };
    let [upright, upside_down] =
        [0, u32::MAX].map(|mask| run.clone().step_by(32).map(|at| likeness(hard(at) ^ mask)).sum::<u32>());
    let inverted = upside_down > upright;
    let word_at = |at: usize| {
        SoftWord::decode(&array::from_fn(|bit| if inverted { bits[at + bit] } else { -bits[at + bit] }), None).word
    };

    let sync = run.clone().step_by(32).position(|at| word_at(at).corrected == Some(SYNC));
    let follows_preamble =
        |at: usize| at >= 32 && REVERSALS.iter().any(|word| (word ^ hard(at - 32)).count_ones() <= 2);
    // Whatever stands between a preamble and the valid words has the sync word's place.
    let is_clean = |at: usize| word_at(at).corrected == Some(word_at(at).received);
    let wrong_sync =
        [run.start, run.start.saturating_sub(32)].into_iter().find(|&at| follows_preamble(at) && !is_clean(at));
    let has_wrong_sync = sync.is_none() && wrong_sync.is_some();
    if let Some(at) = wrong_sync.filter(|_| has_wrong_sync) {
        run.start = at;
    } else if sync.is_none() {
        // The decoder would take a doubtful first word for the sync word, and work out capcodes from that.
        let is_sound = |word: Word| word.confidence >= Word::SURE && word.corrected_bits() <= 1;
        run.start = run.clone().step_by(32).find(|&at| is_sound(word_at(at))).unwrap_or(run.start);
    }
    let mut words: Vec<Word> = run.clone().step_by(32).map(word_at).collect();
    if has_wrong_sync {
        words.iter_mut().step_by(BATCH_WORDS).for_each(|word| *word = Word { received: word.received, ..Word::LOST });
    }
    let first_slot = sync.map_or(0, |index| (BATCH_WORDS - index % BATCH_WORDS) % BATCH_WORDS) as u8;
    let transmission = Transmission::Pocsag { mode, preamble_bits: 0, first_slot, words };
    Guess { transmission, bits: run, lead: 0.0, inverted, evidence }
}

/// A frame may start wherever a word with a right checksum would head a block of valid words.
fn flex_frames(mode: Mode, bits: &[f32]) -> Vec<Guess> {
    let (phases, stride, symbol) = (air::phases(mode).len(), air::stride(mode), mode.bits_per_symbol() as usize);
    let mut candidates = Vec::new();
    for (start, inverted) in (0..bits.len()).step_by(symbol).flat_map(|start| [(start, false), (start, true)]) {
        let blocks = ((bits.len() - start) / (32 * stride)).min(air::BLOCKS);
        let soft = |phase: usize, word: usize| -> [f32; 32] {
            array::from_fn(|bit| {
                let place = air::first_bit(mode, phase, word) + bit * stride;
                if inverted && place.is_multiple_of(symbol) { -bits[start + place] } else { bits[start + place] }
            })
        };
        let heads = |phase: usize| {
            let word = Word::from_bits(sliced(soft(phase, 0)));
            word.corrected_bits() <= 1 && word.corrected.map(flex::unpack).is_some_and(flex::checksum_fits)
        };
        if blocks == 0 || !(0..phases).all(heads) {
            continue;
        }
        let places = || (0..phases).flat_map(|phase| (0..blocks * air::BLOCK_WORDS).map(move |word| (phase, word)));
        let evidence: f32 = places().map(|(phase, word)| evidence_of(sliced(soft(phase, word))).max(-0.5)).sum();
        if evidence < LEAST_EVIDENCE {
            continue;
        }
        let phase = |phase| {
            (0..blocks * air::BLOCK_WORDS).map(|word| SoftWord::decode(&soft(phase, word), None).word).collect()
        };
        let frames = vec![Frame { info: Word::LOST, phases: (0..phases).map(phase).collect() }];
        let transmission = Transmission::Flex { mode, resync: false, frames };
        // Only from the right start do the vectors lead to messages that pass their checks.
        let is_sound = |page: &&Page| page.capcode.is_some() && page.notes.is_empty() && !page.text.is_empty();
        let sound = transmission.pages(Charset::Ascii).iter().filter(is_sound).count();
        let bits = start..start + blocks * 32 * stride;
        candidates.push((sound, Guess { transmission, bits, lead: air::HEAD_SECONDS, inverted, evidence }));
    }
    candidates.sort_unstable_by(|a, b| b.0.cmp(&a.0).then(b.1.evidence.total_cmp(&a.1.evidence)));
    let mut found: Vec<Guess> = Vec::new();
    for (_, guess) in candidates {
        if found.iter().all(|other| other.bits.end <= guess.bits.start || guess.bits.end <= other.bits.start) {
            found.push(guess);
        }
    }
    found.truncate(MOST_GUESSES);
    found
}
