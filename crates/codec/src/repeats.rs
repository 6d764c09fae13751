//! Mends a damaged page with an earlier damaged copy of it.
//!
//! Two calls can differ just where either is unreadable, and nothing in the signal rules that out. So a mended page
//! stays damaged, and says where its text came from.

use alloc::{collections::VecDeque, string::String, vec::Vec};
use core::{array, ops::Range};

use crate::{
    Note, Page, Protocol, SoftWord, Word,
    pocsag::{Decoder, IDLE, SYNC},
    soft::ratio_of_certainty,
};

/// A repeat comes so many seconds after its original. Anything sooner is the same signal, heard twice.
const REPEAT_SECONDS: Range<f64> = 0.1..120.0;
const REMEMBERED: usize = 16;
/// Where two copies are both fairly sure of a bit, they must agree in this share of cases. Other texts reach 0.7.
const LEAST_AGREEMENT: f32 = 0.85;
const LOST: char = char::REPLACEMENT_CHARACTER;

/// The latest damaged pages of one channel.
#[derive(Clone, Debug, Default)]
pub struct Repeats {
    earlier: VecDeque<(Page, Vec<Word>)>,
}

impl Repeats {
    /// Gives a damaged page the text of it and an earlier copy together, unless that has more gaps than its own.
    ///
    /// For POCSAG, `words` are those from its address on, without sync words. Those after its end do no harm.
    pub fn mend(&mut self, page: &mut Page, words: impl FnOnce() -> Vec<Word>) {
        if !page.damaged || page.capcode.is_none() {
            return;
        }
        let (heard, words) = (page.clone(), words());
        let is_copy = |earlier: &Page| {
            (earlier.mode, earlier.capcode, earlier.function) == (heard.mode, heard.capcode, heard.function)
                && earlier.members == heard.members
                && REPEAT_SECONDS.contains(&(heard.time - earlier.time))
        };
        let mut copies = self.earlier.iter().rev().filter(|(earlier, _)| is_copy(earlier));
        let both = copies.find_map(|(earlier, earlier_words)| match heard.mode.protocol() {
            Protocol::Pocsag => read_again(&heard, &joined(earlier_words, &words)?),
            Protocol::Flex => with_gaps_filled(&heard, earlier),
        });
        let gaps = |page: &Page| page.text.matches(LOST).count();
        if let Some(both) = both.filter(|both| both.text != heard.text && gaps(both) <= gaps(&heard)) {
            (page.kind, page.text, page.other_reading) = (both.kind, both.text, both.other_reading);
            page.notes.retain(|note| !matches!(note, Note::WordLost | Note::TooWeak));
            page.notes.insert(0, Note::Mended);
        }
        self.earlier.drain(..self.earlier.len().saturating_sub(REMEMBERED - 1));
        self.earlier.push_back((heard, words));
    }
}

/// The words of two copies as one, up to the end of the message. None if they are two messages.
fn joined(one: &[Word], other: &[Word]) -> Option<Vec<Word>> {
    let sure = |word: Word| word.corrected.filter(|_| word.confidence >= Word::SURE);
    let (mut words, mut agreeing, mut compared) = (Vec::new(), 0.0, 0.0);
    for index in 0..one.len().max(other.len()) {
        let pair = [one, other].map(|words| words.get(index).copied().unwrap_or(Word::LOST));
        // Any word but a message word ends a message, and the two copies may be followed by different ones.
        let [first, second] =
            pair.map(|word| sure(word).map(|bits| if index > 0 && bits >> 31 == 0 { IDLE } else { bits }));
        if first.zip(second).is_some_and(|(first, second)| first != second) {
            return None;
        }
        if first.or(second) == Some(IDLE) {
            words.push(Word::from_bits(IDLE));
            break;
        }
        let [a, b] = pair.map(ratios);
        if index > 0 && pair.iter().all(|word| word.corrected.is_some()) {
            for product in a.iter().zip(&b).map(|(a, b)| a * b) {
                (agreeing, compared) = (agreeing + product.max(0.0), compared + product.abs());
            }
        }
        // A fade leaves loud noise, whose bits can seem sure. It must not outvote a word that is.
        let best = pair.into_iter().find(|&word| sure(word).is_some());
        words.push(best.unwrap_or_else(|| SoftWord::decode(&array::from_fn(|bit| a[bit] + b[bit]), None).word));
    }
    (compared > 0.0 && agreeing >= LEAST_AGREEMENT * compared).then_some(words)
}

/// Each bit's log-likelihood ratio for a 1.
fn ratios(word: Word) -> [f32; 32] {
    array::from_fn(|bit| {
        ratio_of_certainty(word.certainty[bit]) * if word.received << bit >> 31 == 1 { 1.0 } else { -1.0 }
    })
}

fn read_again(page: &Page, words: &[Word]) -> Option<Page> {
    let mut decoder = Decoder::new(page.mode, page.charset).starting_at(1 + 2 * (page.capcode? % 8) as u8);
    let mut pages = Vec::new();
    // Where no word ends the message, lost ones say that it may go on.
    for word in words.iter().chain(&[Word::LOST]) {
        if decoder.slot() == 0 {
            decoder.push(&Word::from_bits(SYNC), 0.0, &mut pages);
        }
        decoder.push(word, 0.0, &mut pages);
    }
    decoder.finish(&mut pages);
    pages.into_iter().next().filter(|read| read.capcode == page.capcode)
}

/// FLEX gives a message's length, so two copies line up character by character. Most must be known in both.
fn with_gaps_filled(page: &Page, earlier: &Page) -> Option<Page> {
    let pairs = || page.text.chars().zip(earlier.text.chars());
    let known = || pairs().filter(|&(own, other)| own != LOST && other != LOST);
    let length = page.text.chars().count();
    let is_alike = (page.kind, length) == (earlier.kind, earlier.text.chars().count())
        && page.other_reading.is_none()
        && 2 * known().count() >= length
        && known().all(|(own, other)| own == other);
    let text: String = pairs().map(|(own, other)| if own == LOST { other } else { own }).collect();
    is_alike.then(|| Page { text, ..page.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Charset, Content, Message, Mode, Transmission, encode};

    const TEXT: &str = "Engine 7 to 12 Alder Lane, smoke from the roof";

    /// The later of two pages, each with one word lost.
    fn later(mode: Mode, copies: [(&str, usize); 2], seconds: f64) -> Page {
        let mut repeats = Repeats::default();
        let [_, later] = [0, 1].map(|copy| {
            let (text, lost) = copies[copy];
            let mut sent =
                encode(mode, &[Message::new(800, Content::Alpha(text.into()))], &Default::default()).unwrap();
            let words = match &mut sent {
                Transmission::Pocsag { words, .. } => words,
                Transmission::Flex { frames, .. } => {
                    frames[0].phases.iter_mut().max_by_key(|phase| phase[1].received).unwrap()
                }
            };
            words[lost] = Word::LOST;
            let own: Vec<Word> = words[1..].iter().copied().filter(|word| word.received != SYNC).collect();
            let mut page = Page { time: seconds * copy as f64, ..sent.pages(Charset::Ascii).remove(0) };
            repeats.mend(&mut page, || own);
            page
        });
        later
    }

    #[test]
    fn different_gaps_give_the_whole_text_which_stays_damaged() {
        for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
            let page = later(mode, [(TEXT, 6), (TEXT, 10)], 5.0);
            assert_eq!((page.text.as_str(), page.damaged, page.notes[0]), (TEXT, true, Note::Mended));
        }
    }

    #[test]
    fn another_message_and_an_old_one_mend_nothing() {
        let other = TEXT.replace("roof", "shed");
        for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
            for page in [later(mode, [(&other, 6), (TEXT, 10)], 5.0), later(mode, [(TEXT, 6), (TEXT, 10)], 500.0)] {
                assert!(page.text.contains(LOST) && !page.notes.contains(&Note::Mended), "{page:?}");
            }
        }
    }
}
