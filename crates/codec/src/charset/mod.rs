//! The characters of a page: the sets of 7-bit codes, and the 4-bit numeric set.

mod alphabet;
mod chinese;
mod cyrillic;
mod digits;
mod gb2312;
mod hebrew;
mod names;
#[cfg(test)]
mod tests;

use alloc::{string::String, vec::Vec};
use core::{fmt, str::FromStr};

pub use alphabet::Alphabet;
pub(crate) use alphabet::Letter;
pub(crate) use digits::{DIGIT_SPACE, digit, digit_code, encode_digits, spell_digits};
pub use gb2312::gb2312_character;
#[cfg(feature = "lent-gbk")]
pub use gb2312::lend_gbk;
pub(crate) use hebrew::reverse_numbers;
pub(crate) use names::glyph;
pub use names::printable;
use serde::{Deserialize, Serialize};

/// How 7-bit codes map to letters. Nothing on air names the set: it is programmed into the pager.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Charset {
    /// Plain ASCII.
    #[default]
    Ascii,
    /// German.
    De,
    /// Danish and Norwegian.
    Dk,
    /// Swedish and Finnish.
    Se,
    /// French.
    Fr,
    /// Slovenian.
    Si,
    /// Skyper rubric text: each code raised by one.
    Skyper,
    /// British.
    Uk,
    /// Italian.
    It,
    /// Spanish.
    Es,
    /// Portuguese.
    Pt,
    /// Hebrew (SI 960), in reading order.
    He,
    /// Hebrew, with the numbers among its words sent last digit first.
    HeReversed,
    /// Cyrillic capitals beside the Latin ones, as on Motorola's Linguist pagers.
    RuLinguist,
    /// Cyrillic in both cases and no Latin letters (KOI-7).
    RuKoi7,
    /// Cyrillic capitals in the order of the alphabet, as on Philips pagers.
    RuPhilips,
    /// Chinese: two codes for each character of GB2312, and shifts to ASCII and back.
    Zh,
    /// Marks a page that was read with an [`Alphabet::custom`]. By itself it reads as ASCII.
    Custom,
}

impl Charset {
    /// The first seven of [`KNOWN`](Self::KNOWN).
    pub const ALL: [Self; 7] = [Self::Ascii, Self::De, Self::Dk, Self::Se, Self::Fr, Self::Si, Self::Skyper];

    /// Every set that can be chosen by its name.
    pub const KNOWN: &[Self] = &[
        Self::Ascii,
        Self::De,
        Self::Dk,
        Self::Se,
        Self::Fr,
        Self::Si,
        Self::Skyper,
        Self::Uk,
        Self::It,
        Self::Es,
        Self::Pt,
        Self::He,
        Self::HeReversed,
        Self::RuLinguist,
        Self::RuKoi7,
        Self::RuPhilips,
        Self::Zh,
    ];

    /// The name, the label, and where the set differs from ASCII. There an ASCII character names a code, and the
    /// letters after it take that code and the following ones.
    const fn entry(self) -> (&'static str, &'static str, &'static str) {
        const HEBREW: &str = "`אבגדהוזחטיךכלםמןנסעףפץצקרשת";
        match self {
            Self::Ascii => ("ascii", "ASCII", ""),
            Self::De => ("de", "German", "@§[ÄÖÜ{äöüß"),
            Self::Dk => ("dk", "Danish and Norwegian", "[ÆØÅ{æøå"),
            Self::Se => ("se", "Swedish and Finnish", "[ÄÖÅ{äöå"),
            Self::Fr => ("fr", "French", "#£@à[°ç§`µ{éùè¨"),
            Self::Si => ("si", "Slovenian", "@Ž[ŠĐĆČ`ž{šđćč"),
            Self::Skyper => ("skyper", "Skyper", ""),
            Self::Uk => ("uk", "British", "#£~‾"),
            Self::It => ("it", "Italian", "#£@§[°çé`ù{àòèì"),
            Self::Es => ("es", "Spanish", "#£@§[¡Ñ¿{°ñç"),
            Self::Pt => ("pt", "Portuguese", "@§[ÃÇÕ{ãçõ°"),
            Self::He => ("he", "Hebrew", HEBREW),
            Self::HeReversed => ("he-reversed", "Hebrew, numbers reversed", HEBREW),
            Self::RuLinguist => ("ru-linguist", "Cyrillic, Linguist", "aБГЃДЁЖЗИЙЛПУФЦЧШЩЪЫЬЭЮЯЋЄЇ"),
            Self::RuKoi7 => {
                ("ru-koi7", "Cyrillic, KOI-7", "$¤@юабцдефгхийклмнопярстужвьызшэщчъЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧ")
            }
            Self::RuPhilips => ("ru-philips", "Cyrillic, Philips", "`АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"),
            Self::Zh => ("zh", "Chinese", ""),
            Self::Custom => ("custom", "custom", ""),
        }
    }

    /// The name used on the command line and in links, such as `de`.
    pub const fn name(self) -> &'static str {
        self.entry().0
    }

    /// The name for people, such as "German".
    pub const fn label(self) -> &'static str {
        self.entry().1
    }

    /// Whether all that is known of the set comes from one other program's source code.
    pub const fn has_one_source(self) -> bool {
        matches!(self, Self::HeReversed | Self::Zh)
    }

    /// Pairs of a Latin and a Cyrillic capital that look alike. [`RuLinguist`](Self::RuLinguist) sends both as one
    /// code, so a search should take them as equal.
    pub const TWINS: &[(char, char)] = &cyrillic::TWINS;

    /// The codes at which the set has a letter of its own, with that letter.
    fn own_letters(self) -> impl Iterator<Item = (u8, char)> {
        let mut next_code = 0;
        self.entry().2.chars().filter_map(move |letter| {
            next_code = if letter.is_ascii() { letter as u8 } else { next_code + 1 };
            (!letter.is_ascii()).then(|| (next_code - 1, letter))
        })
    }

    /// The character that the low seven bits of `code` stand for by themselves. [`Alphabet`] reads whole texts, which
    /// Chinese needs.
    ///
    /// ```
    /// use pagerlab_codec::Charset;
    ///
    /// assert_eq!(Charset::De.decode(0x7B), 'ä');
    /// assert_eq!(Charset::De.encode('ä'), Some(0x7B));
    /// assert_eq!(Charset::De.encode('{'), None);
    /// ```
    pub fn decode(self, code: u8) -> char {
        let code = code.wrapping_sub((self == Self::Skyper).into()) & 0x7F;
        self.own_letters().find(|&(place, _)| place == code).map_or(code.into(), |(_, letter)| letter)
    }

    /// The 7-bit code of `character`, if the set has one for it.
    pub fn encode(self, character: char) -> Option<u8> {
        let character = if self == Self::RuLinguist { cyrillic::latin_twin(character) } else { character };
        let own = self.own_letters().find(|&(_, letter)| letter == character).map(|(code, _)| code);
        let code = own.unwrap_or((character as u8).wrapping_add((self == Self::Skyper).into()) & 0x7F);
        (self.decode(code) == character).then_some(code)
    }

    /// The codes of a received text, if it has one character for each. A stored text may hold an ASCII sign at whose
    /// code the set now has a letter.
    pub(crate) fn codes_of(self, text: &str) -> Option<Vec<Option<u8>>> {
        let code = |character: char| match character {
            char::REPLACEMENT_CHARACTER => Some(None),
            _ => self.encode(character).or(character.is_ascii().then_some(character as u8)).map(Some),
        };
        text.chars().map(code).collect()
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A name that is not one of [`Charset::KNOWN`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a character set: use {names}", names = known_names())]
pub struct UnknownCharset(String);

fn known_names() -> String {
    Charset::KNOWN.iter().map(|charset| charset.name()).collect::<Vec<_>>().join(", ")
}

impl FromStr for Charset {
    type Err = UnknownCharset;

    fn from_str(name: &str) -> Result<Self, UnknownCharset> {
        let known = Self::KNOWN.iter().find(|charset| charset.name().eq_ignore_ascii_case(name.trim()));
        known.copied().ok_or_else(|| UnknownCharset(name.into()))
    }
}

pub(crate) const NUL: u8 = 0x00;
pub(crate) const ETX: u8 = 0x03;
pub(crate) const EOT: u8 = 0x04;
pub(crate) const ETB: u8 = 0x17;
pub(crate) const DEL: u8 = 0x7F;
/// What most senders of either protocol end a text with, and no set but a custom one has a letter for.
pub(crate) const TEXT_FILL: [u8; 3] = [NUL, ETX, EOT];

/// `codes` without the `fill` at their end. A lost code is not fill.
pub(crate) fn without_fill<'a>(codes: &'a [Option<u8>], fill: &[u8]) -> &'a [Option<u8>] {
    let last = codes.iter().rposition(|code| code.is_none_or(|code| !fill.contains(&code)));
    &codes[..last.map_or(0, |last| last + 1)]
}
