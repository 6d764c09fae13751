//! Whole texts to codes and back, in a known set or by a table of the user's own.

use alloc::{format, string::String, vec::Vec};

use super::{Charset, DEL, EOT, ETB, ETX, NUL, chinese, cyrillic, gb2312, hebrew, names::refusal};

/// What senders end a text with. It is not shown, unless the set has a letter there.
const PADDING: [u8; 5] = [NUL, ETX, EOT, ETB, DEL];

/// A [`Charset`] or a custom table, ready to read and write whole texts.
///
/// ```
/// use pagerlab_codec::{Alphabet, Charset};
///
/// assert_eq!(Alphabet::from(Charset::Zh).encode("你好")?, [0x44, 0x63, 0x3A, 0x43]);
/// let greek = Alphabet::custom([(0x61, 'Γ'), (0x62, 'Δ')]);
/// assert_eq!(greek.decode(&[Some(0x62), None, Some(0x41), Some(0)]), "Δ\u{FFFD}A");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    charset: Charset,
    /// By code.
    letters: [char; 128],
}

/// What one or two neighbouring codes stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Letter {
    /// None where it is lost.
    pub character: Option<char>,
    pub codes: usize,
    /// A shift only tells how to read the codes after it, and is not shown.
    pub is_shift: bool,
}

impl Letter {
    pub(super) fn single(character: Option<char>) -> Self {
        Self { character, codes: 1, is_shift: false }
    }

    /// Whether it is a control code that real texts hardly hold.
    pub fn is_odd(self) -> bool {
        !self.is_shift && self.shown().is_control() && !matches!(self.shown(), '\t'..='\r')
    }

    pub fn shown(self) -> char {
        self.character.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

impl Default for Alphabet {
    fn default() -> Self {
        Charset::default().into()
    }
}

impl From<Charset> for Alphabet {
    fn from(charset: Charset) -> Self {
        let shifted_ascii = if charset == Charset::Skyper { charset } else { Charset::Ascii };
        let mut letters = core::array::from_fn(|code| shifted_ascii.decode(code as u8));
        charset.own_letters().for_each(|(code, letter)| letters[usize::from(code)] = letter);
        Self { charset, letters }
    }
}

impl Alphabet {
    /// ASCII, but for these codes, of which the low seven bits count. A letter that has several is sent as the lowest.
    pub fn custom(letters: impl IntoIterator<Item = (u8, char)>) -> Self {
        let mut alphabet = Self::from(Charset::Custom);
        letters.into_iter().for_each(|(code, letter)| alphabet.letters[usize::from(code & 0x7F)] = letter);
        alphabet
    }

    /// The set that it was made from, or [`Charset::Custom`].
    pub fn charset(&self) -> Charset {
        self.charset
    }

    /// The character that the low seven bits of `code` stand for by themselves.
    pub fn letter(&self, code: u8) -> char {
        self.letters[usize::from(code & 0x7F)]
    }

    /// The text of 7-bit `codes` without its padding. A code that is none was lost, and its character is U+FFFD.
    pub fn decode(&self, codes: &[Option<u8>]) -> String {
        let letters = self.letters_of(self.without_padding(codes));
        let mut text: Vec<char> = letters.into_iter().filter(|letter| !letter.is_shift).map(Letter::shown).collect();
        if self.charset == Charset::HeReversed {
            hebrew::reverse_numbers(&mut text, |&letter| letter);
        }
        text.into_iter().collect()
    }

    /// The 7-bit codes of `text`.
    ///
    /// # Errors
    ///
    /// Names the first character that the set lacks, with its place and what to do.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let mut text: Vec<char> = text.chars().collect();
        if let Some(index) = text.iter().position(|&character| !self.has(character)) {
            let (label, advice) = (self.charset.label(), self.advice(text[index], &text));
            return Err(refusal(text[index], index, &format!("is not in the {label} character set. {advice}")));
        }
        match self.charset {
            Charset::Zh => return Ok(chinese::codes(&text)),
            Charset::HeReversed => hebrew::reverse_numbers(&mut text, |&letter| letter),
            _ => {}
        }
        Ok(text.into_iter().filter_map(|character| self.code(character)).collect())
    }

    /// Whether `character` can be sent.
    pub fn has(&self, character: char) -> bool {
        match self.charset {
            Charset::Zh if character.is_ascii() => !chinese::is_shift(character as u8),
            Charset::Zh => gb2312::codes(character).is_some(),
            _ => self.code(character).is_some(),
        }
    }

    fn code(&self, character: char) -> Option<u8> {
        let character = if self.charset == Charset::RuLinguist { cyrillic::latin_twin(character) } else { character };
        self.letters.iter().position(|&letter| letter == character).map(|code| code as u8)
    }

    fn advice(&self, lacking: char, text: &[char]) -> String {
        let stand_in = cyrillic::stand_in(lacking).or(lacking.to_uppercase().next());
        if let Some(stand_in) = stand_in.filter(|&stand_in| lacking != 'ß' && self.has(stand_in)) {
            return format!("Write \"{stand_in}\" instead.");
        }
        // GB2312 has signs and accented letters too, but they are no reason to choose Chinese.
        let fits = |other: &&Charset| match other {
            Charset::Zh => lacking >= chinese::FIRST_CHARACTER && gb2312::codes(lacking).is_some(),
            _ => other.encode(lacking).is_some(),
        };
        // A set that lacks another of the text's letters would only send the user back again.
        let has_all =
            |other: &&Charset| text.iter().all(|&letter| !self.has(letter) || Self::from(**other).has(letter));
        match Charset::KNOWN.iter().filter(fits).find(has_all) {
            Some(other) => format!("Replace it, or choose {} ({other}) if the pager uses that set.", other.label()),
            None if Charset::KNOWN.iter().any(|other| fits(&other)) => {
                "No set has it beside the text's other letters: replace it.".into()
            }
            None => "No pager character set has it: replace it.".into(),
        }
    }

    /// `codes` without the padding at their end. A lost code is not padding.
    pub(crate) fn without_padding<'a>(&self, codes: &'a [Option<u8>]) -> &'a [Option<u8>] {
        let is_padding = |code| PADDING.contains(&code) && self.letter(code).is_control();
        &codes[..codes.iter().rposition(|code| !code.is_some_and(is_padding)).map_or(0, |last| last + 1)]
    }

    /// What `codes` stand for, in the order sent. Every code belongs to exactly one letter.
    pub(crate) fn letters_of(&self, codes: &[Option<u8>]) -> Vec<Letter> {
        if self.charset == Charset::Zh {
            return chinese::letters(codes);
        }
        let mut letters: Vec<_> = codes.iter().map(|code| Letter::single(code.map(|code| self.letter(code)))).collect();
        if self.charset == Charset::RuLinguist {
            cyrillic::restore_twins(&mut letters);
        }
        letters
    }
}
