//! Decides whether a message is text, digits or neither, which POCSAG itself does not say.
//!
//! The convention (digits on function 0, text on 3) stands wherever its reading is flawless. Otherwise each reading
//! is given a cost: the bits that a simple model of real pages needs to describe the message, less the bits that it
//! took on air, plus the surprise of finding that reading on that function. Random data costs 0, and the least wins.

use alloc::vec::Vec;

use super::payload::{DIGIT_BITS, Payload, TEXT_BITS, mirrored};
use crate::{
    Charset, Kind,
    charset::{DIGIT_SPACE, TEXT_FILL, without_fill},
};

/// The surprise of a sender that has its characters back to front.
const MIRRORED_COST: f32 = 11.0;
/// Fewer characters than this can look mirrored by chance.
const LEAST_MIRRORED_CHARACTERS: usize = 4;
/// Fewer words than this cannot be told from odd text.
const LEAST_BINARY_WORDS: usize = 4;
/// Text that saves this many bits is no accident.
const CONVINCING_SAVING: f32 = 12.0;

/// How a message is best read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reading {
    pub kind: Kind,
    /// Whether it only makes sense with each character's bits reversed.
    pub high_bit_first: bool,
}

/// How well one reading fits.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub cost: f32,
    /// Characters that real pages hardly hold.
    pub oddities: usize,
    characters: usize,
    /// Whether it ends in at least one whole fill character.
    pub filled: bool,
}

impl Fit {
    /// `cost_of` gives a character's cost, and whether it is an oddity.
    fn of(codes: &[Option<u8>], width: usize, fill: &[u8], cost_of: impl Fn(u8) -> (f32, bool)) -> Self {
        let content = without_fill(codes, fill);
        let fill_count = codes.len() - content.len();
        let cost = fill_count as f32 * (1.0 - width as f32);
        let mut fit = Self { cost, oddities: 0, characters: content.len(), filled: fill_count > 0 };
        for (cost, odd) in content.iter().flatten().map(|&code| cost_of(code)) {
            fit.cost += cost - width as f32;
            fit.oddities += usize::from(odd);
        }
        fit
    }

    pub fn of_text(payload: Payload, charset: Charset) -> Self {
        Self::of_text_codes(&payload.text_codes(), payload, charset)
    }

    fn of_text_codes(codes: &[Option<u8>], payload: Payload, charset: Charset) -> Self {
        let mut fit = Self::of(codes, TEXT_BITS, &TEXT_FILL, |code| match charset.decode(code) {
            ' ' => (3.3, false),
            'a' | 'e' | 'i' | 'n' | 'o' | 'r' | 's' | 't' => (5.0, false),
            '0'..='9' => (6.0, false),
            letter if letter.is_ascii() && is_common(letter) => (6.8, false),
            '\n' | '\r' | '\t' => (9.5, false),
            control if control.is_control() => (13.0, true),
            _ => (9.0, false),
        });
        match payload.spare_bits() {
            (count, true) => fit.cost -= (count as f32 - 1.0).max(0.0),
            (_, false) => (fit.cost, fit.oddities) = (fit.cost + 4.0, fit.oddities + 1),
        }
        fit
    }

    fn of_digit_codes(codes: &[Option<u8>]) -> Self {
        Self::of(codes, DIGIT_BITS, &[DIGIT_SPACE], |code| match code {
            0..=9 => (3.55, false),
            0xC | 0xD => (4.3, false),
            _ => (6.5, true),
        })
    }
}

/// Whether a character is of the kinds that make up nearly all of real pages.
pub(super) fn is_common(letter: char) -> bool {
    letter.is_alphanumeric() || " .,-:/".contains(letter)
}

/// The likeliest reading. Only a `sound` message is ever called binary or mirrored: damage looks like either.
pub(super) fn likeliest(payload: Payload, function: Option<u8>, charset: Charset, sound: bool) -> Reading {
    let plain = |kind| Reading { kind, high_bit_first: false };
    let text_codes = payload.text_codes();
    let text = Fit::of_text_codes(&text_codes, payload, charset);
    if function == Some(3) && text.oddities == 0 {
        return plain(Kind::Alpha);
    }
    let digit_codes = payload.digit_codes();
    let digits = Fit::of_digit_codes(&digit_codes);
    if function == Some(0) && digits.oddities == 0 {
        return plain(Kind::Numeric);
    }

    let (text_surprise, digits_surprise, binary_surprise) = match function {
        Some(0) => (4.0, 0.0, 20.0),
        Some(3) => (0.0, 4.0, 5.0),
        _ => (1.0, 1.0, 7.0),
    };
    let mut best = (text.cost + text_surprise, plain(Kind::Alpha));
    let mut consider = |cost: f32, reading| best = if cost < best.0 { (cost, reading) } else { best };
    consider(digits.cost + digits_surprise, plain(Kind::Numeric));

    if sound && text.oddities > 0 {
        // About a quarter of random codes are oddities, in either reading.
        let random = |fit: Fit| fit.oddities >= 2.max(fit.characters / 10);
        if payload.words.len() >= LEAST_BINARY_WORDS && random(text) && random(digits) {
            consider(binary_surprise, plain(Kind::Binary));
        }
        let credible = |fit: Fit| fit.oddities == 0 && fit.characters >= LEAST_MIRRORED_CHARACTERS;
        let mirrored_text = Fit::of_text_codes(&mirror(&text_codes, TEXT_BITS), payload, charset);
        if credible(mirrored_text) {
            let cost = mirrored_text.cost + text_surprise + MIRRORED_COST;
            consider(cost, Reading { kind: Kind::Alpha, high_bit_first: true });
        }
        // Most mirrored digits are digits too, so the fill must bear it out.
        let mirrored_digits = Fit::of_digit_codes(&mirror(&digit_codes, DIGIT_BITS));
        if credible(mirrored_digits) && mirrored_digits.filled {
            let cost = mirrored_digits.cost + digits_surprise + MIRRORED_COST;
            consider(cost, Reading { kind: Kind::Numeric, high_bit_first: true });
        }
    }
    best.1
}

fn mirror(codes: &[Option<u8>], width: usize) -> Vec<Option<u8>> {
    codes.iter().map(|code| code.map(|code| mirrored(code, width))).collect()
}

/// Whether `words` are plainly text whose beginning is missing, as when noise turns a message word into an address.
pub(super) fn is_tail_of_a_text(words: &[Option<u32>], charset: Charset) -> bool {
    let fit = |text_offset| Fit::of_text(Payload { words, text_offset }, charset);
    let from_start = fit(0);
    let convincing =
        |shifted: Fit| shifted.oddities == 0 && shifted.cost + CONVINCING_SAVING < from_start.cost.min(0.0);
    from_start.oddities > 0 && (1..TEXT_BITS).map(fit).any(convincing)
}

/// Where the first whole character of `words` most likely starts, for a message whose beginning was missed.
pub(super) fn likeliest_text_offset(words: &[Option<u32>], charset: Charset) -> usize {
    let costs =
        (0..TEXT_BITS).map(|text_offset| (Fit::of_text(Payload { words, text_offset }, charset).cost, text_offset));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, offset)| offset)
}
