//! The sync patterns, as levels: 1 is the upper frequency, and -1 the lower.

use pagerlab_codec::{Mode, Protocol, flex, pocsag};

/// The alternating symbols at the head of Sync 1.
pub const FLEX_DOTTING: usize = 32;
/// The symbols after those that the search looks for.
pub const FLEX_PATTERN: usize = 64;

/// The levels that mark a transmission: POCSAG's sync word, or FLEX's A, B and the first half of the inverted A (some
/// encoders get the second half wrong).
pub fn of(mode: Mode) -> Vec<f32> {
    match mode.protocol() {
        Protocol::Pocsag => pocsag_levels(pocsag::SYNC).to_vec(),
        Protocol::Flex => sync1_levels(mode)[FLEX_DOTTING..][..FLEX_PATTERN].to_vec(),
    }
}

/// In FLEX a 1 is the upper frequency.
pub fn sync1_levels(mode: Mode) -> [f32; 112] {
    let bits = flex::air::sync1(mode);
    std::array::from_fn(|bit| if bits >> (111 - bit) & 1 == 1 { 1.0 } else { -1.0 })
}

/// In POCSAG a 1 is the lower frequency.
pub fn pocsag_levels(word: u32) -> [f32; 32] {
    std::array::from_fn(|bit| if word << bit >> 31 == 1 { -1.0 } else { 1.0 })
}
