//! The 4-bit set of numeric pages.

use alloc::{string::String, vec::Vec};

use super::names::refusal;

/// The set, by code. The spare code A has no standard glyph.
const DIGITS: &str = "0123456789.U -][";

/// The numeric space, which also fills the last word.
pub(crate) const DIGIT_SPACE: u8 = 0xC;

/// The character that the low four bits of `code` stand for.
pub(crate) fn digit(code: u8) -> char {
    DIGITS.as_bytes()[usize::from(code & 0xF)].into()
}

pub(crate) fn digit_code(character: char) -> Option<u8> {
    DIGITS.find(character).map(|code| code as u8)
}

/// The characters of `codes`, with U+FFFD for each that is lost.
pub(crate) fn spell_digits(codes: &[Option<u8>]) -> String {
    codes.iter().map(|code| code.map_or(char::REPLACEMENT_CHARACTER, digit)).collect()
}

/// The codes of `text`, or why it cannot be sent.
pub(crate) fn encode_digits(text: &str) -> Result<Vec<u8>, String> {
    const FAULT: &str = "cannot be in a numeric page. Use 0 to 9, space and . U - [ ], or send text.";
    let code = |(index, character)| digit_code(character).ok_or_else(|| refusal(character, index, FAULT));
    text.chars().enumerate().map(code).collect()
}
