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

/// The confidence of a valid word that may have been read out of step. Its content is shown, in a damaged page.
const OUT_OF_STEP_CONFIDENCE: f32 = 0.6; // At 1.0, an_idle_word_inside_a_message_does_not_end_it fails.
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

fn doubt_step(word: &mut Word) {
    word.confidence = word.confidence.min(OUT_OF_STEP_CONFIDENCE);
}
