//! Reads one FLEX block, again and again while that settles more of its words.
//!
//! Interleaving puts each bit between bits of other words. So the words that error correction has settled tell the
//! detectors the neighbours of every bit that is still in doubt, and give them true symbols to learn from (turbo
//! equalisation). Only the clock goes back for another reading: the detectors keep what they have learnt.

use pagerlab_codec::{
    Mode, SoftWord,
    flex::air::{self, BLOCK_WORDS},
};

use crate::receive::{
    buffer::SampleBuffer,
    demodulator::Demodulator,
    detect::{MARGIN, Prior, STEP},
    framer::{CORRECTABLE_BITS, as_sent, is_plain},
};

/// A word of this confidence is taken as known: one in a thousand is not.
const SETTLED: f32 = 0.999;
/// The detectors weigh each bit by its best path alone, and lean on settled words, which makes them this much too bold.
const CAUTION: f32 = 0.78;
/// One word in 20 may be lost to interference in a real frame, so none counts more against it than this, in nats.
const LEAST_EVIDENCE: f32 = -3.0;
/// Readings with the same detectors, of which more settle next to nothing. One by the slicer alone may come before them.
const MOST_READINGS: usize = 4;

/// Each phase's words.
pub type Block = Vec<[SoftWord; BLOCK_WORDS]>;

/// The length of a block.
pub fn symbols(mode: Mode) -> usize {
    32 * BLOCK_WORDS * (mode.baud() / air::SYNC_BAUD) as usize
}

/// Reads the block that starts at the demodulator's time, and steps over it. None where the input ends too soon.
pub fn read(demodulator: &mut Demodulator, buffer: &SampleBuffer, mode: Mode) -> Option<Block> {
    if demodulator.clock.at(symbols(mode) as f64 * (1.0 - CORRECTABLE_BITS / 32.0)) > buffer.end() {
        return None;
    }
    demodulator.retire_laggards();
    let mut block = read_once(demodulator, buffer, mode, None);
    if !block.iter().flatten().all(|soft| is_plain(&soft.word)) && !demodulator.is_trying_hard() {
        demodulator.step_back(symbols(mode));
        demodulator.try_harder(buffer);
        block = read_once(demodulator, buffer, mode, None);
    }
    let mut settled_before = 0;
    for _ in 1..MOST_READINGS {
        let settled = block.iter().flatten().filter(|soft| is_settled(soft)).count();
        if settled == settled_before || is_all_settled(&block) {
            break;
        }
        settled_before = settled;
        demodulator.step_back(symbols(mode));
        block = read_once(demodulator, buffer, mode, Some(&block));
    }
    Some(block)
}

/// How much likelier its bits are from a transmitter of this mode than from noise, in nats. No one word counts much
/// against it. Any signal of two levels reads as zeros in the phases that tell inner levels from outer, so those count for nothing.
pub fn evidence(block: &Block, mode: Mode) -> f32 {
    let of_phase = |(phase, words): (usize, &[SoftWord; BLOCK_WORDS])| {
        let is_second_bit = phase % mode.bits_per_symbol() as usize == 1;
        let telling = words.iter().filter(|soft| !is_second_bit || soft.word.corrected != Some(0));
        telling.map(word_evidence).sum::<f32>()
    };
    block.iter().enumerate().map(of_phase).sum()
}

pub fn word_evidence(soft: &SoftWord) -> f32 {
    soft.evidence.max(LEAST_EVIDENCE)
}

pub fn is_idle(block: &Block) -> bool {
    block.iter().flatten().all(|soft| matches!(soft.word.corrected, None | Some(0 | u32::MAX)))
}

pub fn is_all_settled(block: &Block) -> bool {
    block.iter().flatten().all(is_settled)
}

fn is_settled(soft: &SoftWord) -> bool {
    soft.word.confidence >= SETTLED
}

/// The settled words of an `earlier` reading are kept.
fn read_once(demodulator: &mut Demodulator, buffer: &SampleBuffer, mode: Mode, earlier: Option<&Block>) -> Block {
    let (phases, bits_per_symbol) = (air::phases(mode).len(), mode.bits_per_symbol() as usize);
    // The phases take turns bit by bit, and within a phase the words do.
    let settled_at = |block: &Block, on_air: usize| {
        let soft = &block[on_air % phases][on_air / phases % BLOCK_WORDS];
        is_settled(soft).then(|| as_sent(&soft.word) << (on_air / phases / BLOCK_WORDS) >> 31 == 1)
    };
    let prior = |block: &Block, place: usize| Prior {
        is_high: settled_at(block, place * bits_per_symbol),
        is_inner: settled_at(block, place * bits_per_symbol + bits_per_symbol - 1).filter(|_| bits_per_symbol == 2),
    };
    let priors = earlier.into_iter().flat_map(|block| (0..symbols(mode)).map(move |place| prior(block, place)));
    let settled: Vec<Prior> = [Prior::default(); MARGIN].into_iter().chain(priors).collect();
    let follow = |place: usize| demodulator.follow(buffer, settled.get(place..).unwrap_or_default());
    let steps: Vec<_> = (0..symbols(mode)).step_by(STEP).map(follow).collect();

    let mut decode = |phase: usize, word: usize| {
        let bit_of = |detector: usize, bit: usize| {
            let on_air = (bit * BLOCK_WORDS + word) * phases + phase;
            let place = on_air >> (bits_per_symbol - 1);
            let symbol = steps[place / STEP][detector][place % STEP];
            CAUTION * if on_air & (bits_per_symbol - 1) == 0 { symbol.high } else { symbol.inner }
        };
        let kept = earlier.map(|block| block[phase][word]).filter(is_settled);
        kept.unwrap_or_else(|| demodulator.decode(|detector| std::array::from_fn(|bit| bit_of(detector, bit)), None))
    };
    (0..phases).map(|phase| std::array::from_fn(|word| decode(phase, word))).collect()
}
