//! A frame as it goes on air: its timing, sync patterns, interleaving and levels.
//!
//! ```text
//! | Sync 1 | information | Sync 2 | block 0 | ... | block 10 |
//!   70 ms      20 ms       25 ms    160 ms          160 ms
//!   1600 baud, 2 levels  | the frame's own mode
//! ```
//!
//! A block sends the first bit of each of its 8 words, then the second, and so on. Where there are several phases,
//! each of these bits is followed by the same bit of the next phase. In four-level modes two bits make a symbol: the
//! first is its sign, and the second is 1 on the inner levels.
//!
//! The functions here take a POCSAG mode as 1600/2.

use alloc::vec::Vec;

use super::Frame;
use crate::{Mode, SymbolRun};

/// The length of a frame, and the spacing of the grid that frames start on.
pub const FRAME_SECONDS: f64 = 1.875;
/// The speed of Sync 1, the frame information word and the resync burst, which always have two levels.
pub const SYNC_BAUD: u32 = 1600;
/// The length of Sync 1.
pub(super) const SYNC1_BITS: usize = 112;
/// The blocks in a frame.
pub const BLOCKS: usize = 11;
/// The words that each phase has in a block.
pub const BLOCK_WORDS: usize = 8;
/// The words that each phase has in a frame.
pub(crate) const PHASE_WORDS: usize = BLOCKS * BLOCK_WORDS;

pub(super) const MODES: [Mode; 4] = [Mode::Flex1600x2, Mode::Flex3200x2, Mode::Flex3200x4, Mode::Flex6400x4];
/// From the start of a frame to its first block.
pub(crate) const HEAD_SECONDS: f64 = 0.115;
pub(super) const BLOCK_SECONDS: f64 = 0.16;
/// One round of the resync burst: the end of a Sync 1, with a code that names no mode.
pub(super) const RESYNC: u128 = around(0xCB20_5939) & ((1 << RESYNC_BITS) - 1);
pub(super) const RESYNC_BITS: usize = 96;
pub(super) const RESYNC_ROUNDS: usize = 35;

/// The letters of the mode's phases, in the order of their bits on air.
pub const fn phases(mode: Mode) -> &'static [char] {
    match mode {
        Mode::Flex3200x2 | Mode::Flex3200x4 => &['A', 'C'],
        Mode::Flex6400x4 => &['A', 'B', 'C', 'D'],
        _ => &['A'],
    }
}

/// Which of the mode's phases serves the pagers of phase `letter`, where 0 is A.
pub(super) const fn phase_index(mode: Mode, letter: usize) -> usize {
    letter * phases(mode).len() / 4
}

/// The 32 bits of Sync 1 that name the mode.
pub(super) const fn mode_code(mode: Mode) -> u32 {
    match mode {
        Mode::Flex3200x2 => 0x84E7_5939,
        Mode::Flex3200x4 => 0x4F97_5939,
        Mode::Flex6400x4 => 0x215F_5939,
        _ => 0x78F3_5939,
    }
}

const fn around(code: u32) -> u128 {
    0xAAAA_AAAA << 80 | (code as u128) << 48 | 0x5555 << 32 | !code as u128
}

/// The 112 bits of Sync 1, the first on air highest. A 1 is the upper frequency.
pub const fn sync1(mode: Mode) -> u128 {
    around(mode_code(mode))
}

/// The levels of Sync 2, in thirds of the deviation.
pub fn sync2(mode: Mode) -> Vec<i8> {
    const MARK: u128 = 0xED84;
    let count = sync2_bits(mode) / 2 - 16;
    let (comma, inverse) = match mode.bits_per_symbol() {
        2 => (0x8888_8888_8888_8888, 0x2222_2222_2222_2222),
        _ => (0xAAAA_AAAA, 0x5555_5555),
    };
    let parts = [(comma, count), (MARK, 16), (inverse, count), (!MARK, 16)];
    levels(parts.into_iter().flat_map(|(pattern, count)| high_first(pattern, count)), mode.bits_per_symbol())
}

pub(super) const fn sync2_bits(mode: Mode) -> usize {
    40 * phases(mode).len()
}

/// The distance on air between two bits of a word.
pub(crate) const fn stride(mode: Mode) -> usize {
    BLOCK_WORDS * phases(mode).len()
}

/// The place of a word's first bit, counted from the start of block 0.
pub(crate) const fn first_bit(mode: Mode, phase: usize, word: usize) -> usize {
    word / BLOCK_WORDS * 32 * stride(mode) + word % BLOCK_WORDS * phases(mode).len() + phase
}

pub(super) fn high_first(pattern: u128, count: usize) -> impl Iterator<Item = bool> + Clone {
    (0..count).rev().map(move |bit| pattern >> bit & 1 == 1)
}

pub(super) fn levels(bits: impl IntoIterator<Item = bool>, bits_per_symbol: u32) -> Vec<i8> {
    let mut bits = bits.into_iter();
    let next = || {
        let upper = bits.next()?;
        let size = if bits_per_symbol == 2 && bits.next()? { 1 } else { 3 };
        Some(if upper { size } else { -size })
    };
    core::iter::from_fn(next).collect()
}

pub(super) fn resync_levels() -> Vec<i8> {
    levels(high_first(RESYNC, RESYNC_BITS), 1).repeat(RESYNC_ROUNDS)
}

impl Frame {
    /// How many blocks have at least one word.
    pub(super) fn blocks(&self) -> usize {
        self.phases.iter().map(Vec::len).max().unwrap_or(0).min(PHASE_WORDS).div_ceil(BLOCK_WORDS)
    }

    /// One block's symbols, from the bits as received. A missing word is sent as zeros.
    pub(super) fn block_levels(&self, mode: Mode, block: usize) -> Vec<i8> {
        let count = phases(mode).len();
        let bits = (0..32 * stride(mode)).map(|place| {
            let (bit, word, phase) = (place / stride(mode), place / count % BLOCK_WORDS, place % count);
            let word = self.phases.get(phase).and_then(|words| words.get(block * BLOCK_WORDS + word));
            word.is_some_and(|word| word.received << bit >> 31 == 1)
        });
        levels(bits, mode.bits_per_symbol())
    }
}

/// A transmission's symbols, with neighbouring runs of one speed joined.
pub(crate) fn symbols(mode: Mode, resync: bool, frames: &[Frame]) -> Vec<SymbolRun> {
    let mut runs: Vec<SymbolRun> = Vec::new();
    let mut append = |baud: u32, levels: Vec<i8>| match runs.last_mut() {
        Some(run) if run.baud == baud => run.levels.extend(levels),
        _ => runs.push(SymbolRun { baud, levels }),
    };
    if resync {
        append(SYNC_BAUD, resync_levels());
    }
    for frame in frames {
        let head = high_first(sync1(mode), SYNC1_BITS).chain(high_first(frame.info.received.into(), 32));
        append(SYNC_BAUD, levels(head, 1));
        append(mode.baud(), sync2(mode));
        for block in 0..frame.blocks() {
            append(mode.baud(), frame.block_levels(mode, block));
        }
    }
    runs
}

/// Seconds from the start of a transmission to one of its frames.
pub(super) fn frame_start(resync: bool, frame: usize) -> f64 {
    let resync_bits = if resync { RESYNC_BITS * RESYNC_ROUNDS } else { 0 };
    resync_bits as f64 / f64::from(SYNC_BAUD) + frame as f64 * FRAME_SECONDS
}
