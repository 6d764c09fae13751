//! The message of a page, taken back out of its two readings. The digits hold every bit but the spaces at their end.

use alloc::{string::String, vec::Vec};

use super::{
    codeword::MESSAGE_BITS,
    fit,
    payload::{self, DIGIT_BITS, Payload, TEXT_BITS},
    reading,
};
use crate::{
    Alphabet, Charset, Kind, Page, Reading,
    charset::{DIGIT_SPACE, digit_code},
};

const WORD_DIGITS: usize = MESSAGE_BITS / DIGIT_BITS;

pub(crate) struct Recovered {
    words: Vec<Option<u32>>,
    text_offset: usize,
}

impl Recovered {
    /// None unless the page has two readings of one message, as a page from the decoder has.
    pub fn of(page: &Page) -> Option<Self> {
        let other = page.other_reading.as_deref()?;
        let (text, mut words) = match page.kind {
            Kind::Alpha => (page.text.as_str(), words_of_digits(other)?),
            Kind::Numeric => (other, words_of_digits(&page.text)?),
            Kind::Binary => (other, words_of_hex(&page.text)?),
            Kind::Tone | Kind::Secure => return None,
        };
        let alphabet = Alphabet::from(page.charset);
        if page.kind == Kind::Numeric {
            // Words that hold only spaces show in the length of the text alone.
            let (length, spaces) = (text.chars().count(), Some(payload::pack(&[], DIGIT_BITS, DIGIT_SPACE)[0]));
            words.resize(words.len().max((length * TEXT_BITS).div_ceil(MESSAGE_BITS)).max(1), spaces);
            // A Chinese character takes two codes.
            let reach = |words: &[Option<u32>]| Payload { words, text_offset: 0 }.text(&alphabet).chars().count();
            while page.charset == Charset::Zh && reach(&words) < length {
                words.push(spaces);
            }
        }

        let offsets = 0..if page.function.is_some() { 1 } else { TEXT_BITS };
        let text_offset = if page.charset == Charset::Custom {
            fit::likeliest_text_offset(&words).min(offsets.end - 1)
        } else {
            // A stored page may have been read with other padding or other signs than today's.
            let gist = |text: &str| text.chars().filter(|&letter| letter.is_alphanumeric()).collect::<String>();
            let reads = |text_offset| Payload { words: &words, text_offset }.text(&alphabet);
            (offsets.clone().find(|&offset| reads(offset) == text))
                .or_else(|| offsets.clone().find(|&offset| gist(&reads(offset)) == gist(text)))?
        };
        Some(Self { words, text_offset })
    }

    fn payload(&self) -> Payload<'_> {
        Payload { words: &self.words, text_offset: self.text_offset }
    }

    pub fn text_codes(&self) -> Vec<Option<u8>> {
        self.payload().text_codes()
    }

    pub fn digit_codes(&self) -> Vec<Option<u8>> {
        self.payload().digit_codes()
    }

    pub fn read_into(&self, page: &mut Page, alphabet: &Alphabet, reading: Reading) {
        reading::read_again(page, self.payload(), alphabet, reading);
    }
}

fn words_of_digits(digits: &str) -> Option<Vec<Option<u32>>> {
    let word = |digits: &[char]| {
        if digits.contains(&char::REPLACEMENT_CHARACTER) {
            return Some(None);
        }
        let codes: Vec<u8> = digits.iter().map(|&digit| digit_code(digit)).collect::<Option<_>>()?;
        Some(Some(payload::pack(&codes, DIGIT_BITS, DIGIT_SPACE)[0]))
    };
    digits.chars().collect::<Vec<_>>().chunks(WORD_DIGITS).map(word).collect()
}

fn words_of_hex(hex: &str) -> Option<Vec<Option<u32>>> {
    let word = |digits| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok().map(Some);
    hex.as_bytes().chunks(WORD_DIGITS).map(word).collect()
}
