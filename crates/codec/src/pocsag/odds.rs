//! What real pages look like, as the surprise of each message: −log2 of its probability, in bits.
//!
//! Text and digits each have a first-order Markov model of usual pages, and a flat one for stretches of anything
//! else: ciphers, a wrong character set, bytes packed into digits. The Viterbi algorithm finds the cheapest way through
//! both. The figures are estimates from the frequencies of letters and the forms of pages. They were not trained on
//! real traffic.

use super::{
    codeword::MESSAGE_BITS,
    payload::{DIGIT_BITS, TEXT_BITS},
};
use crate::{
    Alphabet,
    charset::{DEL, DIGIT_SPACE, EOT, ETB, ETX, Letter, NUL, without_fill},
};

/// The surprise that a page holds any unusual stretch, and that of each start or end of one.
const UNUSUAL: f32 = 6.0;
const SWITCH: f32 = 2.8;
/// The surprise that a stretch of packed bytes goes on for another digit. They are fields of about 18 digits.
const GOES_ON: f32 = 0.08;
/// The surprise of a word that holds nothing but fill.
const EMPTY_WORD: f32 = 6.0;
/// The surprise of a message that ends in the middle of a character, beyond that of the bits themselves.
const RAGGED_END: f32 = 8.0;
/// How much less surprising that is where the message may have been cut off.
const CUT_OFF: f32 = 9.0;
/// The surprise of the length of a message that is more than a short code.
const LONG: f32 = 7.0;

/// The cheapest ways through the characters so far.
struct Paths {
    all_usual: f32,
    now_usual: f32,
    now_unusual: f32,
}

impl Paths {
    const START: Self = Self { all_usual: 0.0, now_usual: UNUSUAL, now_unusual: UNUSUAL };

    fn step(&mut self, usual: f32, unusual: f32) {
        *self = Self {
            all_usual: self.all_usual + usual,
            now_usual: self.now_usual.min(self.now_unusual + SWITCH) + usual,
            now_unusual: self.now_unusual.min(self.now_usual + SWITCH) + unusual,
        };
    }

    fn least(&self) -> f32 {
        self.all_usual.min(self.now_usual).min(self.now_unusual)
    }
}

#[derive(Clone, Copy)]
enum Class {
    Capital,
    Small,
    Digit,
    Space,
    Sign,
    /// A letter beyond ASCII.
    National,
    Start,
}

/// The surprise of each class (across) after each class (down), in tenths of a bit.
const SUCCESSION: [[u8; 6]; 7] = [
    [11, 17, 40, 30, 45, 20],
    [80, 5, 70, 25, 40, 30],
    [43, 60, 9, 22, 27, 50],
    [13, 15, 23, 40, 47, 10],
    [28, 38, 20, 13, 33, 30],
    [30, 25, 60, 26, 45, 4],
    [8, 27, 27, 70, 50, 15],
];

/// The surprise of A to Z among letters, in tenths of a bit.
const LETTERS: [u8; 26] =
    [38, 53, 48, 46, 33, 54, 53, 46, 40, 70, 58, 45, 50, 40, 40, 51, 80, 41, 41, 39, 51, 62, 57, 73, 60, 73];

fn tenths(tenths: u8) -> f32 {
    f32::from(tenths) / 10.0
}

/// A character's class, its surprise within the class, and its surprise in an unusual stretch.
fn classify(character: char, codes: usize) -> (Class, f32, f32) {
    const PRINTABLE: f32 = 6.7;
    let letter = || tenths(LETTERS[usize::from(character as u8 & 0x1F) - 1]);
    match character {
        'A'..='Z' => (Class::Capital, letter(), PRINTABLE),
        'a'..='z' => (Class::Small, letter(), PRINTABLE),
        '0'..='9' => (Class::Digit, 3.3, PRINTABLE),
        ' ' => (Class::Space, 0.0, PRINTABLE),
        '.' | ',' | '-' | ':' | '/' => (Class::Sign, 2.8, PRINTABLE),
        '!' | '#' | '\''..='+' | '=' | '?' => (Class::Sign, 5.5, PRINTABLE),
        '!'..='~' => (Class::Sign, 8.0, PRINTABLE),
        '\n' | '\r' | '\t' => (Class::Sign, 5.5, 9.0),
        ..'\u{80}' => (Class::Sign, 13.0, 11.5),
        _ if codes == 2 => (Class::National, 11.5, 2.0 * PRINTABLE),
        _ => (Class::National, 4.8, PRINTABLE),
    }
}

/// The surprise of 7-bit `codes` and the `spare` bits after them, given as their count and their value.
pub(super) fn of_text(codes: &[Option<u8>], spare: (usize, Option<u8>), alphabet: &Alphabet, may_be_cut: bool) -> f32 {
    let content = alphabet.without_padding(codes);
    let (mut paths, mut previous, mut at) = (Paths::START, Class::Start, 0);
    for Letter { character, codes, is_shift } in alphabet.letters_of(content) {
        let on_air = (codes * TEXT_BITS) as f32;
        match character {
            Some(_) if is_shift => paths.step(2.0, 4.0),
            Some(character) => {
                let (class, within, unusual) = classify(character, codes);
                paths.step(tenths(SUCCESSION[previous as usize][class as usize]) + within, unusual);
                previous = class;
            }
            None if content[at..at + codes].contains(&None) => paths.step(on_air, on_air),
            // The codes arrived, and stand for nothing.
            None => paths.step(on_air + 8.0, on_air + 5.0),
        }
        at += codes;
    }
    let length = [13.0, 10.0, 7.5, 6.5].get(content.len()).copied().unwrap_or(6.0);
    // One word holds an empty text, so that explains none of the bits of any further word.
    let unexplained =
        if content.is_empty() { (codes.len() * TEXT_BITS + spare.0).saturating_sub(MESSAGE_BITS) } else { 0 };
    paths.least() + length + unexplained as f32 + of_padding(&codes[content.len()..], spare, may_be_cut)
}

/// Most senders fill with zeros, some after a code that marks the end, and some repeat that code.
fn of_padding(padding: &[Option<u8>], (spare_count, spare): (usize, Option<u8>), may_be_cut: bool) -> f32 {
    let next = |previous: Option<u8>, code: u8| match (previous, code) {
        (None, NUL) => 0.4,
        (None, EOT) => 3.0,
        (None, ETX) => 4.0,
        (None, _) => 6.0,
        (Some(NUL), NUL) => 0.0,
        (Some(previous), _) if code == NUL || code == previous => 1.0,
        _ => 7.0,
    };
    let (mut surprise, mut previous) = (0.0, None);
    for &code in padding.iter().flatten() {
        surprise += next(previous.replace(code), code);
    }
    if let Some(spare) = spare {
        let ragged = spare_count as f32 + RAGGED_END;
        let begun = [NUL, ETX, EOT, ETB, DEL].into_iter().filter(|code| code & ((1 << spare_count) - 1) == spare);
        let filled = begun.map(|code| next(previous, code)).reduce(f32::min);
        surprise += filled.unwrap_or(if may_be_cut && padding.is_empty() { ragged - CUT_OFF } else { ragged });
    }
    // The code that marks the end may need a word of its own.
    let beyond_mark = (padding.len() * TEXT_BITS + spare_count).saturating_sub(TEXT_BITS);
    surprise + if beyond_mark >= MESSAGE_BITS { EMPTY_WORD } else { 0.0 }
}

/// The surprise of 4-bit `codes`.
pub(super) fn of_digits(codes: &[Option<u8>]) -> f32 {
    const HYPHEN: u8 = 0xD;
    let content = without_fill(codes, &[DIGIT_SPACE]);
    let (mut paths, mut previous) = (Paths::START, None);
    for &code in content {
        let usual = match (previous, code) {
            (_, None) => DIGIT_BITS as f32,
            // Round numbers are common, and so are fields that are filled with spaces or hyphens.
            (Some(0), Some(0)) | (Some(DIGIT_SPACE), Some(DIGIT_SPACE)) | (Some(HYPHEN), Some(HYPHEN)) => 2.0,
            (Some(0 | DIGIT_SPACE | HYPHEN), Some(0..=9)) => 3.7,
            (_, Some(0..=9)) => 3.4,
            (_, Some(DIGIT_SPACE | HYPHEN)) => 5.3,
            _ => 9.0,
        };
        paths.step(usual, DIGIT_BITS as f32 + GOES_ON);
        previous = code;
    }
    let length = match content.len() {
        0..=2 => 5.0,
        3..=11 => 3.5,
        _ => LONG,
    };
    let has_empty_word = !content.is_empty() && (codes.len() - content.len()) * DIGIT_BITS >= MESSAGE_BITS;
    paths.least() + length + if has_empty_word { EMPTY_WORD } else { 0.0 }
}

/// The surprise of `bits` of data that follow no pattern.
pub(super) fn of_data(bits: usize) -> f32 {
    LONG + bits as f32
}
