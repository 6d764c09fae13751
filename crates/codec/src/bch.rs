//! The code that protects every POCSAG and FLEX word: BCH(31,21) and an even parity bit.
//!
//! Words are in air order, the first bit highest:
//!
//! ```text
//!  31            11 10       1   0
//! | 21 data bits   | 10 check | parity |
//! ```
//!
//! Valid words differ in at least six places, so two errors can be corrected and three detected.
//!
//! ```
//! use pagerlab_codec::bch;
//!
//! let word = bch::encode(0b111);
//! assert_eq!(word, 0x0000_3B49);
//! assert_eq!(bch::correct(word ^ 0x0100_0010), Some(word));
//! assert_eq!(bch::correct(word ^ 0x0100_0011), None);
//! ```

/// x^10 + x^9 + x^8 + x^6 + x^5 + x^3 + 1.
pub const GENERATOR: u32 = 0x769;

/// The valid word that carries the low 21 bits of `data`.
pub const fn encode(data: u32) -> u32 {
    let shifted = data << 11;
    let word = shifted | syndrome(shifted) << 1;
    word | word.count_ones() & 1
}

/// The remainder of the word's first 31 bits divided by the generator: 0 where the check bits fit.
pub const fn syndrome(word: u32) -> u32 {
    let mut rest = word >> 1;
    let mut bit = 30;
    while bit >= 10 {
        rest ^= (rest >> bit & 1) * (GENERATOR << (bit - 10));
        bit -= 1;
    }
    rest
}

/// The valid word within two bits of `word`, if there is one.
pub fn correct(word: u32) -> Option<u32> {
    lightest_error(coset(word)).map(|error| word ^ error)
}

/// Syndrome and parity in 11 bits. Linear: the coset of `a ^ b` is `coset(a) ^ coset(b)`.
pub(crate) const fn coset(word: u32) -> usize {
    (syndrome(word) << 1 | word.count_ones() & 1) as usize
}

/// The one error pattern of at most two bits that leads into `coset`.
pub(crate) fn lightest_error(coset: usize) -> Option<u32> {
    let error = ERRORS[coset];
    (error != 0 || coset == 0).then_some(error)
}

static ERRORS: [u32; 2048] = {
    let mut table = [0; 2048];
    let mut pair = 0;
    while pair < 32 * 32 {
        let error = 1 << (pair / 32) | 1 << (pair % 32);
        table[coset(error)] = error;
        pair += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    const WORDS: [u32; 5] = [0, u32::MAX, 0x7CD2_15D8, 0x7A89_C197, 0x4B5A_1A25];

    #[test]
    fn known_words_are_rebuilt_from_their_data() {
        for word in WORDS {
            assert_eq!(encode(word >> 11), word);
        }
    }

    #[test]
    fn every_one_and_two_bit_error_is_corrected_and_every_three_bit_error_detected() {
        for word in WORDS {
            for a in 0..32 {
                assert_eq!(correct(word ^ 1 << a), Some(word));
                for b in 0..a {
                    assert_eq!(correct(word ^ 1 << a ^ 1 << b), Some(word));
                    for c in 0..b {
                        assert_eq!(correct(word ^ 1 << a ^ 1 << b ^ 1 << c), None);
                    }
                }
            }
        }
    }
}
