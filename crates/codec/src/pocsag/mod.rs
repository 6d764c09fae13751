//! POCSAG: a preamble, then batches of a sync word and eight frames of two words.
//!
//! ```text
//! | preamble | sync | frame 0 | frame 1 | ... | frame 7 | sync | frame 0 | ...
//!     slot:     0     1   2     3   4          15   16     0     1   2
//! ```
//!
//! A page is an address word, in the frame that its capcode's low three bits name, and the message words that
//! follow it. [`encode`](crate::encode) makes the words, and a [`Decoder`] reads them.

mod codeword;
mod decode;
mod describe;
mod draft;
mod encode;
mod fit;
mod mistake;
mod odds;
mod pack;
mod payload;
mod reading;
mod recover;
#[cfg(test)]
mod tests;
mod trust;
mod undo;

use alloc::vec::Vec;

pub use decode::Decoder;
pub(crate) use describe::describe;
pub(crate) use encode::{encode, encode_filled};
pub use encode::{encode_with_short_runs, encode_wrongly};
pub use mistake::Mistake;
pub(crate) use recover::Recovered;
#[cfg(test)]
pub(crate) use tests::seeded;
pub(crate) use undo::perhaps_meant;

use crate::{Charset, Mode, Page, Word};

/// The word that starts every batch.
pub const SYNC: u32 = 0x7CD2_15D8;
/// The word that fills unused places.
pub const IDLE: u32 = 0x7A89_C197;
/// The least length of the preamble, which alternates and starts with 1.
pub const PREAMBLE_BITS: u32 = 576;
/// The words of a batch, its sync word included.
pub const BATCH_WORDS: usize = 17;
/// The largest capcode: 21 bits.
pub const MAX_CAPCODE: u64 = (1 << 21) - 1;
/// The most characters that a page may have. The standard sets no limit, and few pagers show more than 240.
pub const MAX_CHARACTERS: usize = 4000;

/// Minutes of preamble at any speed. A transmission from a file or a link cannot ask for more memory than this.
pub(crate) const LONGEST_PREAMBLE_BITS: u32 = 1 << 19;

/// The parts of a POCSAG [`Transmission`](crate::Transmission).
#[derive(Clone, Copy)]
pub(crate) struct Burst<'a> {
    pub mode: Mode,
    pub preamble_bits: u32,
    pub first_slot: u8,
    pub words: &'a [Word],
}

impl Burst<'_> {
    /// Every bit as a level. A 1 is the lower frequency, and the preamble ends in 0.
    pub fn levels(self) -> Vec<i8> {
        let preamble = (0..self.preamble_bits).rev().map(|bits_left| bits_left % 2);
        let words = self.words.iter().flat_map(|word| (0..32).rev().map(|bit| word.received >> bit & 1));
        preamble.chain(words).map(|bit| if bit == 1 { -3 } else { 3 }).collect()
    }

    pub fn pages(self, charset: Charset) -> Vec<Page> {
        let mut decoder = self.decoder(charset);
        let mut pages = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            decoder.push(word, self.time_of(index), &mut pages);
        }
        decoder.finish(&mut pages);
        pages
    }

    fn decoder(self, charset: Charset) -> Decoder {
        Decoder::new(self.mode, charset).starting_at(self.first_slot)
    }

    fn time_of(self, word: usize) -> f64 {
        (f64::from(self.preamble_bits) + 32.0 * word as f64) / f64::from(self.mode.baud())
    }
}
