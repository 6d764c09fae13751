//! Frames from a string of bits, as other encoders write them and as people paste them.

use alloc::{vec, vec::Vec};

use super::{Frame, air};
use crate::{Mode, Transmission, Word};

/// Sync 1 is known by the mode's code, the fixed bits after it and the first half of the inverted code. Its first
/// bits may be cut off, and a well-known encoder gets its last ones wrong.
const MARK_BITS: usize = 64;
const BITS_AFTER_MARK: usize = 16;
/// The marks of two modes differ in at least 12 bits.
const MAX_MARK_ERRORS: u32 = 5;

/// Finds the frames in bits that are in air order, with a four-level symbol as two bits. They may start anywhere, be
/// the other way up, and end early. Frames of one mode that follow each other without a gap make one transmission.
pub(crate) fn read_bits(bits: &[bool]) -> Vec<Transmission> {
    let mut transmissions = Vec::new();
    let mut rest = bits;
    while let Some(sync) = find_sync(rest) {
        let Some((frame, length)) = rest.get(sync.end..).and_then(|bits| read_frame(bits, &sync)) else { break };
        match transmissions.last_mut() {
            Some(Transmission::Flex { mode, frames, .. }) if *mode == sync.mode && sync.end <= air::SYNC1_BITS => {
                frames.push(frame);
            }
            _ => transmissions.push(Transmission::Flex { mode: sync.mode, resync: sync.resync, frames: vec![frame] }),
        }
        rest = &rest[sync.end + length..];
    }
    transmissions
}

struct Sync {
    mode: Mode,
    inverted: bool,
    /// Whether a resync burst came before it.
    resync: bool,
    end: usize,
}

fn find_sync(bits: &[bool]) -> Option<Sync> {
    let mut window = 0u64;
    let mut resync = false;
    for (index, &bit) in bits.iter().enumerate() {
        window = window << 1 | u64::from(bit);
        if index + 1 < MARK_BITS {
            continue;
        }
        for (inverted, seen) in [(false, window), (true, !window)] {
            let is = |sync: u128| (seen ^ (sync >> BITS_AFTER_MARK) as u64).count_ones() <= MAX_MARK_ERRORS;
            resync |= is(air::RESYNC);
            if let Some(mode) = air::MODES.into_iter().find(|&mode| is(air::sync1(mode))) {
                return Some(Sync { mode, inverted, resync, end: index + 1 + BITS_AFTER_MARK });
            }
        }
    }
    None
}

/// Reads the frame that follows a Sync 1, up to its last whole block, and gives the number of bits read.
fn read_frame(bits: &[bool], sync: &Sync) -> Option<(Frame, usize)> {
    let Sync { mode, inverted, .. } = *sync;
    let word = |bits: &[bool], stride: usize, flip: bool| {
        let word = bits.iter().step_by(stride).take(32).fold(0, |word, &bit| word << 1 | u32::from(bit != flip));
        Word::from_bits(word)
    };
    let info = word(bits.get(..32)?, 1, inverted);
    let head = bits.len().min(32 + air::sync2_bits(mode));
    let block_bits = 32 * air::stride(mode);
    let blocks = ((bits.len() - head) / block_bits).min(air::BLOCKS);
    let phase = |phase: usize| {
        // Turning a four-level signal over leaves the second bit of each symbol as it is.
        let flip = inverted && phase.is_multiple_of(mode.bits_per_symbol() as usize);
        let starts = (0..blocks * air::BLOCK_WORDS).map(|index| head + air::first_bit(mode, phase, index));
        starts.map(|start| word(&bits[start..], air::stride(mode), flip)).collect()
    };
    Some((Frame { info, phases: (0..air::phases(mode).len()).map(phase).collect() }, head + blocks * block_bits))
}
