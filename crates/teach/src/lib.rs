//! The experiments, worksheets and marking of PagerLab's lessons: what they need beyond encoding and describing.
//!
//! Bits are given as strings of `0` and `1` in air order, as in a [`Description`](pagerlab_codec::Description).

mod curve;
mod exercises;
mod facts;
mod word;
mod worksheet;

pub use curve::{Curve, CurvePoint, Series};
pub use exercises::{Excerpt, ExerciseSheet};
pub use facts::{Facts, FlexFacts, PageFacts};
use pagerlab_codec::{Charset, Transmission, Word, pocsag};
use serde::Serialize;
pub use word::{Division, DivisionStep, SoftTrial, handmade_word, long_division, soft_trial};
pub use worksheet::{
    BatchPlace, CodedCharacter, Marking, Notation, PlaceRole, Question, Questions, Slip, WorkedWord, Worksheet,
};

const WORD_BITS: usize = u32::BITS as usize;

/// What a POCSAG receiver gets if it takes some place in the bits for the start of a batch.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SyncGuess {
    /// The bits that it takes for the sync word.
    pub heard: String,
    /// How many of them agree with the sync word.
    pub agreeing: u32,
    /// The first page's text, if they all agree.
    pub text: Option<String>,
}

/// Reads `sent` from bit `start` on, perhaps upside down. None if no whole word follows.
pub fn guess_sync(sent: &Transmission, start: usize, inverted: bool) -> Option<SyncGuess> {
    let bits = sent.describe(Charset::Ascii).bits;
    let read = |word: &[u8]| Word::from_bits(value_of(word) ^ if inverted { u32::MAX } else { 0 });
    let words: Vec<Word> = bits.as_bytes().get(start..)?.chunks_exact(WORD_BITS).map(read).collect();
    let heard = words.first()?.received;
    let batches = Transmission::Pocsag { mode: sent.mode(), preamble_bits: 0, first_slot: 0, words };
    let page = batches.pages(Charset::Ascii).into_iter().next().filter(|_| heard == pocsag::SYNC);
    Some(SyncGuess {
        heard: format!("{heard:032b}"),
        agreeing: (heard ^ pocsag::SYNC).count_zeros(),
        text: page.map(|page| page.text),
    })
}

/// The last 32 of `bits` as a number, the first highest.
fn value_of(bits: &[u8]) -> u32 {
    bits.iter().fold(0, |value, &bit| value << 1 | u32::from(bit == b'1'))
}

#[cfg(test)]
mod tests {
    use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};

    use super::*;

    #[test]
    fn only_the_right_place_and_polarity_give_the_page() {
        let message = Message::new(8, Content::Alpha("Hello".into()));
        let sent = encode(Mode::Pocsag512, &[message], &EncodeOptions::default()).unwrap();
        let guess = |start, inverted| guess_sync(&sent, start, inverted).map(|guess| (guess.agreeing, guess.text));
        assert_eq!(guess(576, false), Some((32, Some("Hello".into()))));
        assert_eq!(guess(576, true), Some((0, None)));
        assert_eq!(guess(575, false), Some((16, None)));
        assert_eq!(guess(576 + 513, false), None);
    }
}
