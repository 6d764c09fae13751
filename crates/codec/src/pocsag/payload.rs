//! A message as one stream of bits, cut into characters without regard to the words' edges.
//!
//! Words are sent high bit first, but each character goes into the stream low bit first.

use alloc::{format, string::String, vec::Vec};

use super::codeword::MESSAGE_BITS;
use crate::{
    Alphabet,
    charset::{DEL, DIGIT_SPACE, TEXT_FILL, spell_digits, without_fill},
};

pub(super) const TEXT_BITS: usize = 7;
pub(super) const DIGIT_BITS: usize = 4;

/// The code with its `width` bits in the opposite order.
pub(super) fn mirrored(code: u8, width: usize) -> u8 {
    code.reverse_bits() >> (8 - width)
}

/// The contents of the message words that carry `codes`. There is always one, so that an empty text is no tone page.
pub(super) fn pack(codes: &[u8], width: usize, fill: u8) -> Vec<u32> {
    let bit = |at: usize| u32::from(codes.get(at / width).unwrap_or(&fill) >> (at % width) & 1);
    let words = (codes.len() * width).div_ceil(MESSAGE_BITS).max(1);
    (0..words).map(|word| (0..MESSAGE_BITS).fold(0, |data, at| data << 1 | bit(word * MESSAGE_BITS + at))).collect()
}

/// The contents of a page's message words; none for a lost word.
#[derive(Clone, Copy)]
pub(super) struct Payload<'a> {
    pub words: &'a [Option<u32>],
    /// The bits before the first whole 7-bit character: 0 unless the start of the message was missed.
    pub text_offset: usize,
}

impl Payload<'_> {
    pub fn bits(self) -> usize {
        self.words.len() * MESSAGE_BITS
    }

    /// Up to eight bits from `start` on, the first lowest; none if any is lost.
    fn code(self, start: usize, width: usize) -> Option<u8> {
        let (first, last) = (self.words[start / MESSAGE_BITS]?, self.words[(start + width - 1) / MESSAGE_BITS]?);
        let pair = u64::from(first) << MESSAGE_BITS | u64::from(last);
        Some(mirrored((pair >> (2 * MESSAGE_BITS - start % MESSAGE_BITS - width)) as u8, width))
    }

    fn codes(self, offset: usize, width: usize) -> Vec<Option<u8>> {
        (0..self.bits().saturating_sub(offset) / width).map(|index| self.code(offset + index * width, width)).collect()
    }

    pub fn text_codes(self) -> Vec<Option<u8>> {
        self.codes(self.text_offset, TEXT_BITS)
    }

    pub fn digit_codes(self) -> Vec<Option<u8>> {
        self.codes(0, DIGIT_BITS)
    }

    /// How many bits follow the last whole 7-bit character, and their value if there are any and they are not lost.
    pub fn spare(self) -> (usize, Option<u8>) {
        let count = self.bits().saturating_sub(self.text_offset) % TEXT_BITS;
        (count, (count > 0).then(|| self.code(self.bits() - count, count)).flatten())
    }

    /// How many spare bits there are, and whether they could be the start of a fill character.
    pub fn spare_bits(self) -> (usize, bool) {
        let (count, spare) = self.spare();
        (count, spare.is_none_or(|spare| TEXT_FILL.iter().any(|fill| fill & ((1 << count) - 1) == spare)))
    }

    /// Whether the text runs into a word of ones with no code to mark its end. That reads as padding of DEL, but a
    /// sender needs no whole word of it, and a carrier that has lost its data looks the same.
    pub fn runs_into_bare_carrier(self, alphabet: &Alphabet) -> bool {
        self.words.last() == Some(&Some((1 << MESSAGE_BITS) - 1)) && {
            let codes = self.text_codes();
            codes.get(alphabet.without_padding(&codes).len()) == Some(&Some(DEL))
        }
    }

    pub fn text(self, alphabet: &Alphabet) -> String {
        alphabet.decode(&self.text_codes())
    }

    pub fn digits(self) -> String {
        spell_digits(without_fill(&self.digit_codes(), &[DIGIT_SPACE]))
    }

    /// The digits, with as many of the spaces at their end as it takes to show how many words there are.
    pub fn digits_of_every_word(self) -> String {
        let codes = self.digit_codes();
        let into_last_word = (codes.len() + 1).saturating_sub(MESSAGE_BITS / DIGIT_BITS).min(codes.len());
        spell_digits(&codes[..without_fill(&codes, &[DIGIT_SPACE]).len().max(into_last_word)])
    }

    /// Five hex digits for each word, as they stand in it.
    pub fn hex(self) -> String {
        self.words.iter().flatten().map(|data| format!("{data:05X}")).collect()
    }
}
