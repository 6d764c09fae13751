//! Framers follow one transmission from its sync pattern to its end, and hand its words to the codec's decoders.

mod flex;
mod grid;
mod pocsag;
mod report;

pub use flex::FlexFramer;
use pagerlab_codec::Word;
pub use pocsag::PocsagFramer;
pub use report::{Reporter, Settings};

use super::buffer::SampleBuffer;

/// A word with this confidence and no error leaves a page of a hundred such words whole.
const PLAIN_CONFIDENCE: f32 = 0.9999;
/// A word that lacks no more than so many bits at the end of the input can be corrected: its code's distance is 6.
const CORRECTABLE_BITS: f64 = 2.0;

pub trait Framer: Send + Sync {
    /// Reads as far as the buffer reaches. On a closed buffer it never waits.
    fn advance(&mut self, buffer: &SampleBuffer, reporter: &mut Reporter) -> Progress;

    /// Whether the candidate has turned out to be a transmission.
    fn is_proven(&self) -> bool;

    /// Whether the latest words were noise.
    fn has_lost_signal(&self) -> bool;
}

/// Where a framer stands after reading all that it can.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// It needs more samples.
    Waiting,
    /// The candidate was no transmission.
    Rejected,
    /// The transmission's last valid word ended at this time, in samples.
    Ended(f64),
}

/// Whether a word arrived so well that a better detector could add nothing.
fn is_plain(word: &Word) -> bool {
    word.confidence > PLAIN_CONFIDENCE && word.corrected_bits() == 0 || word.corrected.is_some() && word.is_certain()
}

/// A word's bits as they were on air. A bit that arrived beyond doubt was sent so, even if the code says otherwise.
fn as_sent(word: &Word) -> u32 {
    let certain = word.certainty.iter().fold(0, |mask, &certainty| mask << 1 | u32::from(certainty == u8::MAX));
    word.corrected.map_or(word.received, |corrected| corrected & !certain | word.received & certain)
}

/// A word as a burst shows it, where its confidence must stand for its step too.
fn as_shown(word: &Word, in_step: f32) -> Word {
    Word { confidence: word.confidence * in_step, ..*word }
}

#[cfg(test)]
mod tests {
    use pagerlab_codec::pocsag::IDLE;

    use super::*;

    #[test]
    fn a_correction_stands_for_an_unsure_bit_but_not_for_a_certain_one() {
        let mut word = Word::from_bits(IDLE ^ 0b11);
        word.certainty[31] = 9;
        assert_eq!(as_sent(&word), IDLE ^ 0b10);
    }
}
