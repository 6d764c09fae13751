//! The ways in which a list of numbers can stand for a string of bits.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use super::{
    DumpError,
    tokens::{Number, Tokens},
};
use crate::{bch, flex, pocsag};

pub(super) const WORD_BITS: usize = 32;

/// One way of reading the numbers.
pub(super) struct Reading<'a> {
    pub bits: Vec<bool>,
    /// The numbers that it takes for something else, such as line numbers.
    pub skipped: Vec<&'a str>,
    pub remark: Option<&'static str>,
    /// Whether zeros were put before a number to make it up to its width.
    padded: bool,
}

impl Reading<'_> {
    /// Whether the text is whole words as it stands, so that it is worth explaining even if none is valid.
    pub fn is_plain(&self) -> bool {
        self.bits.len().is_multiple_of(WORD_BITS) && self.skipped.is_empty() && !self.padded
    }
}

/// Every likely reading, the plainest first.
pub(super) fn readings<'a>(tokens: &Tokens<'a>) -> impl Iterator<Item = Reading<'a>> {
    let numbers = &tokens.numbers[..];
    let radix = radix(numbers);
    let word = WORD_BITS / radix.ilog2() as usize;
    let usual = usual_width(numbers);
    let is_word = |number: &Number| {
        let value = u32::from_str_radix(&number.digits, radix).unwrap_or(0);
        let valid = [value, value.reverse_bits()].iter().any(|&word| word != 0 && bch::correct(word) == Some(word));
        let width = number.digits.len();
        // The code is cyclic, so a word that has lost its last bit can be valid too. Its leading zero gives it away.
        let cut_short = numbers.len() == 1 && width < word && number.radix.is_none() && number.digits.starts_with('0');
        width <= word && !cut_short && (width >= word - word / 8 || valid || number.radix.is_some() && usual > word / 2)
    };
    let mut ways = alloc::vec![
        // Words, some printed without their leading zeros.
        read(numbers, radix, |number| is_word(number).then_some(word)),
        // One stream, in groups of any size.
        read(numbers, radix, |number| Some(number.digits.len())),
        // Groups of one size, among other numbers.
        read(numbers, radix, |number| Some(usual).filter(|&width| width == number.digits.len())),
        // Bytes, some printed without their leading zeros.
        read(numbers, radix, |number| Some(word / 4).filter(|&width| width >= number.digits.len())),
    ];
    ways.extend(decimal(numbers));
    ways.extend(bare_flex_words(numbers));
    let reordered: Vec<_> = ways.iter().flat_map(|way| ORDERS.iter().filter_map(|order| order.undo(way))).collect();
    ways.into_iter().chain(reordered)
}

/// Refuses a list of words in which one has nearly a word's digits. Padded or skipped, it would be "corrected" into
/// a word that nobody wrote, or move all later ones to another frame.
///
/// A short one that is valid with zeros before it was most likely printed without them. That gets a remark.
pub(super) fn check_widths(tokens: &Tokens) -> Result<Option<String>, DumpError> {
    let radix = radix(&tokens.numbers);
    let due = WORD_BITS / radix.ilog2() as usize;
    let is_valid = |number: &Number| {
        let fits = |value: u32| [value, value.reverse_bits()].iter().any(|&word| bch::correct(word) == Some(word));
        number.digits.len() <= due && u32::from_str_radix(&number.digits, radix).is_ok_and(fits)
    };
    let is_list_of_words = tokens.numbers.iter().any(|number| number.digits.len() == due && is_valid(number));
    if !is_list_of_words || decimal(&tokens.numbers).or(bare_flex_words(&tokens.numbers)).is_some() {
        return Ok(None);
    }
    let mut near = tokens.numbers.iter().filter(|number| (1..=due / 8).contains(&number.digits.len().abs_diff(due)));
    if let Some(number) = near.clone().find(|number| !is_valid(number)) {
        return Err(DumpError::Miscounted { token: number.token.into(), digits: number.digits.len(), due });
    }
    let remark =
        |short: &Number| format!("{} is short, and was read as {:0>due$}.", short.token, short.digits.to_uppercase());
    Ok(near.next().map(remark))
}

pub(super) fn no_words(tokens: &Tokens) -> DumpError {
    let digits = tokens.numbers.iter().map(|number| number.digits.len()).sum();
    DumpError::NoWords { digits, base: if radix(&tokens.numbers) == 2 { "binary" } else { "hex" } }
}

/// Binary if nearly every digit is in a number made of 0 and 1, and there are more than one hex word has.
fn radix(numbers: &[Number]) -> u32 {
    let binary = |number: &&Number| number.radix != Some(16) && number.digits.bytes().all(|digit| digit <= b'1');
    let count = |number: &Number| number.digits.len();
    let (bits, all): (usize, usize) = (numbers.iter().filter(binary).map(count).sum(), numbers.iter().map(count).sum());
    if bits > WORD_BITS / 4 && 5 * bits >= 4 * all { 2 } else { 16 }
}

/// The length of number that holds the most digits in all.
fn usual_width(numbers: &[Number]) -> usize {
    let mut digits_by_width = BTreeMap::new();
    for width in numbers.iter().map(|number| number.digits.len()) {
        *digits_by_width.entry(width).or_insert(0) += width;
    }
    digits_by_width.into_iter().max_by_key(|&(_, digits)| digits).map_or(0, |(width, _)| width)
}

/// `width_of` gives the digits that a number stands for, leading zeros included, or none to skip it.
fn read<'a>(numbers: &[Number<'a>], radix: u32, width_of: impl Fn(&Number) -> Option<usize>) -> Reading<'a> {
    let mut reading = Reading { bits: Vec::new(), skipped: Vec::new(), remark: None, padded: false };
    for number in numbers {
        let digits: Option<Vec<u32>> = number.digits.chars().map(|digit| digit.to_digit(radix)).collect();
        let Some((digits, width)) = digits.zip(width_of(number)) else {
            reading.skipped.push(number.token);
            continue;
        };
        reading.padded |= width > digits.len() && number.radix.is_none();
        let digits = core::iter::repeat_n(0, width - digits.len()).chain(digits);
        reading.bits.extend(digits.flat_map(|digit| high_first(digit, radix.ilog2())));
    }
    reading
}

fn high_first(value: u32, bits: u32) -> impl Iterator<Item = bool> {
    (0..bits).rev().map(move |bit| value >> bit & 1 == 1)
}

/// Words printed in decimal, signed or not, which the sync or idle word gives away.
fn decimal<'a>(numbers: &[Number<'a>]) -> Option<Reading<'a>> {
    let word = |number: &Number| {
        let size: u32 = number.digits.parse().ok()?;
        Some(if number.is_negative { size.wrapping_neg() } else { size })
    };
    let words: Vec<u32> = numbers.iter().map(word).collect::<Option<_>>()?;
    (words.contains(&pocsag::SYNC) || words.contains(&pocsag::IDLE)).then(|| Reading {
        bits: words.iter().flat_map(|&word| high_first(word, 32)).collect(),
        skipped: Vec::new(),
        remark: Some("The numbers were read as decimal."),
        padded: false,
    })
}

/// FLEX's words as decoders print them, with only their 21 bits of information. The first one's checksum gives them away.
fn bare_flex_words<'a>(numbers: &[Number<'a>]) -> Option<Reading<'a>> {
    let information = |number: &Number| u32::from_str_radix(&number.digits, 16).ok().filter(|word| word >> 21 == 0);
    let words: Vec<u32> = numbers.iter().map(information).collect::<Option<_>>()?;
    // Bytes, and the address words of small POCSAG capcodes, have no more bits either.
    let is_other = |&word: &u32| word <= 0xFFFF || bch::correct(word) == Some(word);
    (words.len() > 2 && flex::checksum_fits(words[0]) && !words.iter().all(is_other)).then(|| Reading {
        bits: words.iter().flat_map(|&word| high_first(flex::pack(word).reverse_bits(), 32)).collect(),
        skipped: Vec::new(),
        remark: Some("Each number has only a word's 21 bits of information, so its check bits were worked out here."),
        padded: false,
    })
}

/// An order of bits other than that on air: the bit due at place `n` stands at `n ^ mask`.
struct Order {
    mask: usize,
    remark: &'static str,
}

const ORDERS: [Order; 4] = [
    Order {
        mask: 24,
        remark: "The four bytes of each word are in reverse order, as in a little-endian memory. On air the highest goes first.",
    },
    Order { mask: 8, remark: "The bytes are swapped in pairs, as hexdump and od print them." },
    Order { mask: 7, remark: "The bits of each byte are in reverse order. On air the highest goes first." },
    Order { mask: 31, remark: "The bits of each word are in reverse order. In POCSAG the highest goes first." },
];

impl Order {
    /// Bits in the wrong order can be valid words by chance, so only the sync word is taken as proof of an order.
    fn undo<'a>(&self, reading: &Reading<'a>) -> Option<Reading<'a>> {
        let bits: Vec<bool> = (0..).map_while(|place: usize| reading.bits.get(place ^ self.mask).copied()).collect();
        let proven = super::framing::windows(&bits).any(|window| window == pocsag::SYNC || !window == pocsag::SYNC);
        let proven = proven || !flex::read_bits(&bits).is_empty();
        proven.then(|| Reading { bits, skipped: reading.skipped.clone(), remark: Some(self.remark), ..*reading })
    }
}
