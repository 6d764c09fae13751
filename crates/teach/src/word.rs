//! One word's check bits: how they are worked out, and what they can repair.

use pagerlab_codec::{Mode, SoftWord, Transmission, Word, bch};
use serde::Serialize;

use super::{WORD_BITS, value_of};

pub(super) const CHECK_BITS: usize = bch::GENERATOR.ilog2() as usize;
/// All but the check bits and the parity.
pub(super) const DATA_BITS: usize = WORD_BITS - CHECK_BITS - 1;

/// The long division that gives a word's check bits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Division {
    /// The data bits, and a zero for each check bit.
    pub dividend: String,
    /// One step for each 1 that has to be cleared from the data bits.
    pub steps: Vec<DivisionStep>,
    /// What is left at the end: the check bits.
    pub remainder: String,
}

/// The generator, taken away once.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct DivisionStep {
    /// The place, from the left, of the first 1, under which the generator is put.
    pub place: usize,
    /// What is left, as long as the dividend.
    pub rest: String,
}

/// Divides the data bits of `word` by the generator.
pub fn long_division(word: u32) -> Division {
    const WIDTH: usize = DATA_BITS + CHECK_BITS;
    let mut rest = word >> (CHECK_BITS + 1) << CHECK_BITS;
    let dividend = format!("{rest:0WIDTH$b}");
    let mut steps = Vec::new();
    while rest >> CHECK_BITS != 0 {
        let first_one = rest.ilog2() as usize;
        rest ^= bch::GENERATOR << (first_one - CHECK_BITS);
        steps.push(DivisionStep { place: WIDTH - 1 - first_one, rest: format!("{rest:0WIDTH$b}") });
    }
    Division { dividend, steps, remainder: format!("{rest:0CHECK_BITS$b}") }
}

/// A lone POCSAG word with the data bits and the parity of `bits`, and the check bits that belong to that data.
pub fn handmade_word(bits: &str) -> Transmission {
    let bits = value_of(bits.as_bytes());
    let word = bch::encode(bits >> (CHECK_BITS + 1)) & !1 | bits & 1;
    Transmission::Pocsag { mode: Mode::Pocsag1200, preamble_bits: 0, first_slot: 0, words: vec![Word::from_bits(word)] }
}

/// One damaged word, given to two decoders.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SoftTrial {
    /// How clearly each bit arrived, up to 1: positive for a 1, negative for a 0.
    pub levels: Vec<f32>,
    /// What a decoder makes of the bits alone.
    pub hard: Word,
    /// What a decoder makes of the levels.
    pub soft: Word,
}

/// Turns up to six bits of `word` over, and leaves them `strength` times as clear as a good bit.
pub fn soft_trial(word: u32, errors: usize, strength: f32) -> SoftTrial {
    const WRONG_BITS: [usize; 6] = [13, 4, 27, 9, 22, 17];
    /// The log-likelihood ratio of a bit at level 1.
    const CLEAR: f32 = 10.0;
    let levels: [f32; WORD_BITS] = std::array::from_fn(|bit| {
        let sign = if word << bit >> 31 == 1 { 1.0 } else { -1.0 };
        let ripple = 1.0 - (bit * 7 % 5) as f32 / 20.0;
        sign * ripple * if WRONG_BITS.iter().take(errors).any(|&wrong| wrong == bit) { -strength } else { 1.0 }
    });
    let soft = SoftWord::decode(&levels.map(|level| level * CLEAR), None).word;
    SoftTrial { levels: levels.into(), hard: Word::from_bits(soft.received), soft }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_division_ends_in_the_check_bits_of_known_words() {
        for word in [0, 0x0000_3B49, 0x7CD2_15D8, 0x89A6_68A5, u32::MAX] {
            assert_eq!(long_division(word).remainder, format!("{word:032b}")[21..31]);
        }
        let division = long_division(0x0000_3B49);
        assert_eq!(division.dividend, "0000000000000000001110000000000");
        assert_eq!(division.steps, [DivisionStep { place: 18, rest: "0000000000000000000000110100100".into() }]);
    }

    #[test]
    fn soft_decisions_repair_three_faint_errors_but_not_three_clear_ones() {
        let word = 0x4B5A_1A25;
        let faint = soft_trial(word, 3, 0.1);
        assert_eq!((faint.hard.corrected, faint.soft.corrected), (None, Some(word)));
        assert!(soft_trial(word, 3, 1.0).soft.confidence < Word::SURE);
    }

    #[test]
    fn a_handmade_word_gets_its_check_bits_but_keeps_its_parity() {
        let Transmission::Pocsag { words, .. } = handmade_word("11111111111110") else { panic!() };
        assert_eq!((words[0].received, words[0].corrected), (0x0000_3B48, Some(0x0000_3B49)));
    }
}
