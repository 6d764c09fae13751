//! How far the doubt about a page's words counts against the page.
//!
//! A word's confidence knows nothing of what the word says. A wrong word spoils two or three characters, so in a text
//! it mostly shows as an uncommon one, while nothing gives it away in an address or among digits.

use super::{
    codeword::MESSAGE_BITS,
    fit::{Fit, is_common},
    payload::{Payload, TEXT_BITS},
};
use crate::{Charset, Word, charset::TEXT_FILL};

/// The weight of a word that holds only common characters. It sets the rate of wrong texts near the noise.
const COMMON: f32 = 1.5;
/// The same in a fade of a strong signal, where few pages are in any doubt, so that each can bear more.
const COMMON_IN_A_FADE: f32 = 0.5;
/// A wrong address sends a flawless page to the wrong pager.
const ADDRESS: f32 = 8.0;
/// The weight of a word whose content is no sign that it is right.
const UNCHECKED: f32 = 16.0;

/// The weighted chance that some word is wrong. `words` are those of the payload.
pub(super) fn doubt(address: Option<&Word>, words: &[Word], payload: Payload, charset: Charset) -> f32 {
    let is_text = words.len() >= 2 && Fit::of_text(payload, charset).oddities == 0;
    let is_strong = 2 * address.into_iter().chain(words).filter(|word| word.confidence >= 1.0).count() > words.len();
    let codes = payload.text_codes();
    let weight = |index: usize| {
        let character_at = |bit: usize| bit.saturating_sub(payload.text_offset) / TEXT_BITS;
        let (first, last) = (character_at(index * MESSAGE_BITS), character_at((index + 1) * MESSAGE_BITS - 1));
        let mut own = codes.iter().take(last + 1).skip(first).flatten();
        match is_text && own.all(|code| TEXT_FILL.contains(code) || is_common(*code, charset)) {
            true if is_strong => COMMON_IN_A_FADE,
            true => COMMON,
            false => UNCHECKED,
        }
    };
    let address_weight = if is_text { ADDRESS } else { UNCHECKED };
    let weighted =
        words.iter().enumerate().filter(|(_, word)| word.confidence < 1.0).map(|(index, word)| (word, weight(index)));
    weighted
        .chain(address.map(|word| (word, address_weight)))
        .map(|(word, weight)| (1.0 - word.confidence) * weight)
        .sum()
}
