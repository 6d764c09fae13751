//! The characters of a page: national variants of 7-bit ASCII, and the 4-bit numeric set.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// How 7-bit codes map to letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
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
}

/// The ASCII places that national sets give to other letters.
const NATIONAL_PLACES: &str = "$@[\\]^`{|}~";

impl Charset {
    /// Every set.
    pub const ALL: [Self; 7] = [Self::Ascii, Self::De, Self::Dk, Self::Se, Self::Fr, Self::Si, Self::Skyper];

    /// The name used on the command line and in links, such as `de`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ascii => "ascii",
            Self::De => "de",
            Self::Dk => "dk",
            Self::Se => "se",
            Self::Fr => "fr",
            Self::Si => "si",
            Self::Skyper => "skyper",
        }
    }

    /// The name for people, such as "German".
    pub const fn label(self) -> &'static str {
        match self {
            Self::Ascii => "ASCII",
            Self::De => "German",
            Self::Dk => "Danish and Norwegian",
            Self::Se => "Swedish and Finnish",
            Self::Fr => "French",
            Self::Si => "Slovenian",
            Self::Skyper => "Skyper",
        }
    }

    /// What the set has at [`NATIONAL_PLACES`].
    const fn national_letters(self) -> &'static str {
        match self {
            Self::Ascii | Self::Skyper => NATIONAL_PLACES,
            Self::De => "$@ÄÖÜ^`äöüß",
            Self::Dk => "$@ÆØÅ^`æøå~",
            Self::Se => "$@ÄÖÅ^`äöå~",
            Self::Fr => "£à°ç§^µéùè¨",
            Self::Si => "$ŽŠĐĆČžšđćč",
        }
    }

    /// The character that the low seven bits of `code` stand for.
    ///
    /// ```
    /// use pagerlab_codec::Charset;
    ///
    /// assert_eq!(Charset::De.decode(0x7B), 'ä');
    /// assert_eq!(Charset::De.encode('ä'), Some(0x7B));
    /// assert_eq!(Charset::De.encode('{'), None);
    /// ```
    pub fn decode(self, code: u8) -> char {
        let ascii = char::from(code.wrapping_sub((self == Self::Skyper).into()) & 0x7F);
        if matches!(self, Self::Ascii | Self::Skyper) {
            return ascii;
        }
        NATIONAL_PLACES.find(ascii).and_then(|place| self.national_letters().chars().nth(place)).unwrap_or(ascii)
    }

    /// The 7-bit code of `character`, if the set has it.
    pub fn encode(self, character: char) -> Option<u8> {
        match self.national_letters().chars().position(|letter| letter == character) {
            Some(place) => Some(NATIONAL_PLACES.as_bytes()[place]),
            None => (character.is_ascii() && !NATIONAL_PLACES.contains(character)).then_some(character as u8),
        }
        .map(|code| (code + u8::from(self == Self::Skyper)) & 0x7F)
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A name that is not one of [`Charset::ALL`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a character set: use {names}", names = Charset::ALL.map(Charset::name).join(", "))]
pub struct UnknownCharset(String);

impl FromStr for Charset {
    type Err = UnknownCharset;

    fn from_str(name: &str) -> Result<Self, UnknownCharset> {
        Self::ALL
            .into_iter()
            .find(|charset| charset.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| UnknownCharset(name.into()))
    }
}

pub(crate) const NUL: u8 = 0x00;
pub(crate) const ETX: u8 = 0x03;
/// What senders of either protocol end a text with: NUL, ETX and EOT. It is not shown.
pub(crate) const TEXT_FILL: [u8; 3] = [NUL, ETX, 0x04];

/// `codes` without the `fill` at their end. A lost code is not fill.
pub(crate) fn without_fill<'a>(codes: &'a [Option<u8>], fill: &[u8]) -> &'a [Option<u8>] {
    let last = codes.iter().rposition(|code| code.is_none_or(|code| !fill.contains(&code)));
    &codes[..last.map_or(0, |last| last + 1)]
}

/// The characters of `codes`, with U+FFFD for each that is lost.
pub(crate) fn spell(codes: &[Option<u8>], character: impl Fn(u8) -> char) -> String {
    codes.iter().map(|code| code.map_or(char::REPLACEMENT_CHARACTER, &character)).collect()
}

/// The numeric set, by code. The spare code A has no standard glyph.
const DIGITS: &str = "0123456789.U -][";

/// The numeric space, which also fills the last word.
pub(crate) const DIGIT_SPACE: u8 = 0xC;

/// The character that the low four bits of `code` stand for in a numeric page.
pub(crate) fn digit(code: u8) -> char {
    DIGITS.as_bytes()[usize::from(code & 0xF)].into()
}

/// The 7-bit codes of `text`, or why it cannot be sent.
pub(crate) fn encode_text(text: &str, charset: Charset) -> Result<Vec<u8>, String> {
    let refusal = |character| {
        let advice = match Charset::ALL.into_iter().find(|other| other.encode(character).is_some()) {
            Some(other) => format!("Replace it, or choose {} ({other}) if the pager uses that set.", other.label()),
            None => "No pager character set has it: replace it.".into(),
        };
        format!("{} is not in the {} character set. {advice}", quoted(character), charset.label())
    };
    text.chars().map(|character| charset.encode(character).ok_or_else(|| refusal(character))).collect()
}

/// The 4-bit codes of `text`, or why it cannot be sent.
pub(crate) fn encode_digits(text: &str) -> Result<Vec<u8>, String> {
    let refusal = |character| {
        format!("{} cannot be in a numeric page. Use 0 to 9, space and . U - [ ], or send text.", quoted(character))
    };
    text.chars()
        .map(|character| DIGITS.find(character).map(|code| code as u8).ok_or_else(|| refusal(character)))
        .collect()
}

/// Names a character so that invisible ones and look-alikes can be found.
fn quoted(character: char) -> String {
    if character.is_ascii() {
        format!("\"{}\"", glyph(character))
    } else {
        format!("\"{}\" (U+{:04X})", character.escape_debug(), u32::from(character))
    }
}

fn control_name(character: char) -> Option<&'static str> {
    const NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
                         DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US";
    match character {
        '\0'..' ' => NAMES.split(' ').nth(character as usize),
        '\x7F' => Some("DEL"),
        _ => None,
    }
}

/// The character itself, or the name of a control code.
pub(crate) fn glyph(character: char) -> String {
    control_name(character).map_or_else(|| character.into(), String::from)
}

/// `text` with its control codes spelled out, so that it is safe to show in a terminal.
///
/// ```
/// assert_eq!(pagerlab_codec::printable("red\x1B[31m\n"), "red<ESC>[31m<LF>");
/// ```
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match control_name(character) {
            Some(name) => shown.extend(["<", name, ">"]),
            None if character.is_control() => shown.push_str(&format!("<{:02X}>", u32::from(character))),
            None => shown.push(character),
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_maps_its_128_codes_one_to_one() {
        for charset in Charset::ALL {
            assert_eq!(charset.name().parse(), Ok(charset));
            for code in 0..128 {
                assert_eq!(charset.encode(charset.decode(code)), Some(code), "{charset}");
            }
        }
    }

    #[test]
    fn national_letters_take_their_ascii_places() {
        for (charset, letters, places) in [
            (Charset::De, "ÄÖÜäöüß", "[\\]{|}~"),
            (Charset::Dk, "ÆØÅæøå", "[\\]{|}"),
            (Charset::Se, "ÄÖÅäöå", "[\\]{|}"),
            (Charset::Fr, "£à°ç§µéùè¨", "$@[\\]`{|}~"),
            (Charset::Si, "ŽŠĐĆČžšđćč", "@[\\]^`{|}~"),
            (Charset::Skyper, "HAL 9", "IBM!:"),
        ] {
            assert_eq!(encode_text(letters, charset).unwrap(), places.as_bytes());
        }
    }

    #[test]
    fn a_refusal_names_the_character_and_a_set_that_has_it() {
        assert_eq!(
            encode_text("Grüße", Charset::Ascii).unwrap_err(),
            "\"ü\" (U+00FC) is not in the ASCII character set. Replace it, or choose German (de) if the pager uses that set."
        );
        assert!(encode_text("a\u{200B}", Charset::De).unwrap_err().contains("U+200B"));
        assert!(encode_digits("12\x1B").unwrap_err().starts_with("\"ESC\""));
    }

    #[test]
    fn printable_text_holds_no_control_code() {
        let every: String = ('\0'..'\u{200}').collect();
        assert!(!printable(&every).contains(char::is_control));
        assert_eq!(printable("\0\x10\x1F\x7F\u{9B}"), "<NUL><DLE><US><DEL><9B>");
    }
}
