//! What a page's content adds to the confidence in its words. POCSAG has no checksum, so that is all there is.

use libm::powf;

use super::{
    IDLE,
    codeword::MESSAGE_BITS,
    fit::is_common,
    payload::{Payload, TEXT_BITS},
};
use crate::{Word, charset::TEXT_FILL, doubt::updated};

/// The chance that a wrong word holds only common characters. It differs in some four bits of its content, which leaves
/// each of its three characters common two times in three.
const PLAIN_IF_WRONG: f32 = 0.3;

/// How many times as often the idle word is sent as the tone of any one capcode and function: 2^20 of those share a
/// twentieth as many slots.
const IDLE_OVER_A_TONE: f32 = 2e7;
/// The odds that a bit is turned within a burst of interference, such as speech, however clear it seems.
const TURNED_IN_A_BURST: f32 = 0.15;

/// The probability that the message `words` are all right. A wrong word mostly shows in a text as an uncommon character,
/// while nothing gives it away among digits or data.
pub(super) fn of_message(words: &[Word], payload: Payload) -> f32 {
    if words.iter().all(|word| word.confidence >= 1.0) {
        return 1.0;
    }
    let codes = payload.text_codes();
    let is_plain = |index: usize| {
        let character_at = |bit: usize| bit.saturating_sub(payload.text_offset) / TEXT_BITS;
        let (first, last) = (character_at(index * MESSAGE_BITS), character_at((index + 1) * MESSAGE_BITS - 1));
        codes.iter().take(last + 1).skip(first).flatten().all(|code| TEXT_FILL.contains(code) || is_common(*code))
    };
    let plain_words = (0..words.len()).filter(|&index| is_plain(index)).count();
    let ratio = |index: usize| {
        // The message's other words show how often a right one is plain.
        let plain_if_right = ((plain_words - usize::from(is_plain(index))) as f32 + 0.5) / words.len() as f32;
        if is_plain(index) { PLAIN_IF_WRONG / plain_if_right } else { (1.0 - PLAIN_IF_WRONG) / (1.0 - plain_if_right) }
    };
    words.iter().enumerate().map(|(index, word)| updated(word.confidence, ratio(index))).product()
}

/// The probability that an address word with no message after it is a call, and not an idle word.
///
/// A word's own confidence takes its errors to be independent. A word that needed correcting may have met a burst, which
/// turns many bits at once, and then each further bit between it and the idle word counts for little.
pub(super) fn of_tone(word: &Word) -> f32 {
    if word.corrected_bits() == 0 || word.is_certain() {
        return word.confidence;
    }
    let further_bits = (word.received ^ IDLE).count_ones() as f32 - word.corrected_bits() as f32;
    word.confidence / (1.0 + IDLE_OVER_A_TONE * powf(TURNED_IN_A_BURST, further_bits))
}
