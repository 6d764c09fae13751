//! Guesses which page a faulty encoder was given, where its maker has not said. A guess only counts once encoding it
//! with some mistake gives the very words that were found.

use alloc::{string::String, vec::Vec};

use super::{
    codeword::{Codeword, MESSAGE_BITS},
    fit::is_common,
    payload::{DIGIT_BITS, TEXT_BITS, mirrored},
};
use crate::{
    Content, Message,
    charset::{DIGIT_SPACE, TEXT_FILL, spell_digits},
};

/// Fewer characters than this are too often plain by chance.
const LEAST_CHARACTERS: usize = 4;

/// The plain pages that an address word in `frame` and the words after it may have been made from, the plainest first.
pub(crate) fn perhaps_meant(frame: u8, words: &[u32]) -> Vec<Message> {
    let Some((Codeword::Address(address), body)) =
        words.split_first().map(|(&first, body)| (Codeword::read(first), body))
    else {
        return Vec::new();
    };
    let has_flags = body.iter().all(|word| word >> 31 == 1);
    // Tone pages to small capcodes are like digits with no flag, and a text's words may be like digits by chance.
    let may_be_digits = has_flags && address.function != 3;
    let digits = |mirror| digits(&codes(body, DIGIT_BITS, mirror)).filter(|_| may_be_digits);
    let text = |width, mirror| text(&codes(body, width, mirror)).map(Content::Alpha);
    let contents = [
        text(TEXT_BITS, false),
        digits(false).and_then(|digits| without_unreversed_fill(&digits)).map(Content::Numeric),
        digits(false).map(Content::Numeric),
        text(TEXT_BITS, true),
        text(8, false),
        text(8, true),
        digits(true).filter(|digits| digits.len() >= LEAST_CHARACTERS).map(Content::Numeric),
    ];
    let message =
        |content| Message { function: Some(address.function), ..Message::new(address.capcode(frame), content) };
    contents.into_iter().flatten().map(message).collect()
}

/// The words' content cut into codes of `width` bits, the first bit lowest unless `mirror` is set.
fn codes(body: &[u32], width: usize, mirror: bool) -> Vec<u8> {
    let bits: Vec<u8> =
        body.iter().flat_map(|word| (0..MESSAGE_BITS).map(move |bit| (word >> (30 - bit) & 1) as u8)).collect();
    let high_first = bits.chunks_exact(width).map(|bits| bits.iter().fold(0, |code, bit| code << 1 | bit));
    high_first.map(|code| if mirror { code } else { mirrored(code, width) }).collect()
}

fn text(codes: &[u8]) -> Option<String> {
    let length = codes.iter().rposition(|code| !TEXT_FILL.contains(code))? + 1;
    let codes = &codes[..length];
    let common = codes.iter().filter(|&&code| is_common(code)).count();
    let is_plain = codes.iter().all(|&code| code == b' ' || code.is_ascii_graphic()) && 5 * common >= 4 * length;
    (is_plain && length >= LEAST_CHARACTERS).then(|| codes.iter().copied().map(char::from).collect())
}

fn digits(codes: &[u8]) -> Option<String> {
    let length = codes.iter().rposition(|&code| code != DIGIT_SPACE)? + 1;
    let digits = spell_digits(&codes[..length].iter().copied().map(Some).collect::<Vec<_>>());
    digits.bytes().all(|sign| sign.is_ascii_digit() || sign == b'-').then_some(digits)
}

/// A space that is not reversed reads as 3. One number in a thousand truly ends in three of those.
fn without_unreversed_fill(digits: &str) -> Option<String> {
    let number = digits.trim_end_matches('3');
    (3..MESSAGE_BITS / DIGIT_BITS).contains(&(digits.len() - number.len())).then(|| number.into())
}
