//! Decides whether a message is text, digits or neither, which POCSAG itself does not say.
//!
//! Each reading has a surprise in bits: that of finding it on the page's function, plus that of the message itself by
//! [`odds`]. The least wins. It gets a note if it wins narrowly, shows nothing, or explains the bits no better than
//! chance does.

use alloc::{string::String, vec::Vec};

use super::{
    odds,
    payload::{DIGIT_BITS, Payload, TEXT_BITS, mirrored},
};
use crate::{
    Alphabet, Kind, Note, Page, Reading,
    charset::{DIGIT_SPACE, without_fill},
};

/// A reading that loses by fewer bits than this has at least one chance in seventeen.
const CLOSE: f32 = 4.0;
/// The surprise of a sender that has its characters back to front.
const MIRRORED: f32 = 11.0;
/// Fewer characters than this can look mirrored by chance.
const LEAST_MIRRORED_CHARACTERS: usize = 4;
/// Fewer words than this cannot be told from odd text.
const LEAST_BINARY_WORDS: usize = 4;

/// What is known of a message beside its bits.
#[derive(Clone, Copy)]
pub(super) struct Circumstances {
    pub function: Option<u8>,
    /// Only a sound message gets a remark or is called binary: damage looks like anything.
    pub sound: bool,
    /// Whether its end may be missing.
    pub may_be_cut: bool,
}

/// How a message is best read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Verdict {
    pub kind: Kind,
    pub note: Option<Note>,
}

impl Verdict {
    /// The notes that a verdict can have.
    const NOTES: [Note; 4] = [Note::HighBitFirst, Note::IntactButUnreadable, Note::CloseReading, Note::PerhapsData];

    /// The page's text and its other reading. Between them they hold every bit of the message.
    pub fn texts(self, payload: Payload, alphabet: &Alphabet) -> (String, Option<String>) {
        match self.kind {
            Kind::Tone => (String::new(), None),
            Kind::Numeric => (payload.digits(), Some(payload.text(alphabet))),
            Kind::Binary => (payload.hex(), Some(payload.text(alphabet))),
            Kind::Alpha | Kind::Secure => (payload.text(alphabet), Some(payload.digits_of_every_word())),
        }
    }
}

/// Reads the message of a page that was judged already in another way. Whether it is damaged stays as judged.
pub(super) fn read_again(page: &mut Page, payload: Payload, alphabet: &Alphabet, reading: Reading) {
    let known = Circumstances { function: page.function, sound: !page.damaged, may_be_cut: page.damaged };
    let verdict = match reading {
        _ if payload.words.is_empty() => Verdict { kind: Kind::Tone, note: None },
        Reading::Auto => likeliest(payload, alphabet, known),
        Reading::Text => Verdict { kind: Kind::Alpha, note: None },
        Reading::Digits => Verdict { kind: Kind::Numeric, note: None },
    };
    page.notes.retain(|&note| note != Note::ZeroPadding || verdict.kind == Kind::Numeric);
    if verdict.note.is_none_or(|note| !page.notes.contains(&note)) {
        page.notes.retain(|note| !Verdict::NOTES.contains(note));
        page.notes.extend(verdict.note);
    }
    (page.kind, page.charset) = (verdict.kind, alphabet.charset());
    (page.text, page.other_reading) = verdict.texts(payload, alphabet);
}

pub(super) fn likeliest(payload: Payload, alphabet: &Alphabet, known: Circumstances) -> Verdict {
    if payload.words.is_empty() {
        return Verdict { kind: Kind::Tone, note: None };
    }
    // By convention function 0 has digits and 3 has text, but networks use every function for either.
    let (text_prior, digits_prior, binary_prior) = match known.function {
        Some(0) => (6.0, 0.0, 8.0),
        Some(3) => (0.0, 4.0, 6.0),
        Some(_) => (1.7, 0.6, 3.0),
        None => (0.4, 2.0, 4.0),
    };
    let of_text = |codes: &[Option<u8>]| text_prior + odds::of_text(codes, payload.spare(), alphabet, known.may_be_cut);
    let of_digits = |codes: &[Option<u8>]| digits_prior + odds::of_digits(codes);
    let (text_codes, digit_codes) = (payload.text_codes(), payload.digit_codes());
    let (text, digits) = (of_text(&text_codes), of_digits(&digit_codes));

    let kind = if text < digits { Kind::Alpha } else { Kind::Numeric };
    if !known.sound {
        return Verdict { kind, note: None };
    }
    let (as_text, as_digits) = (Oddities::of_text(&text_codes, alphabet), Oddities::of_digits(&digit_codes));
    let (data, may_be_data) = (odds::of_data(payload.bits()), payload.words.len() >= LEAST_BINARY_WORDS);
    let shown = if kind == Kind::Alpha { &as_text } else { &as_digits };
    let note = if may_be_data && kind == Kind::Numeric && shown.looks_random() && digits - digits_prior > data {
        Some(Note::PerhapsData)
    } else {
        (shown.is_blank || (-CLOSE..CLOSE).contains(&(text - digits))).then_some(Note::CloseReading)
    };
    let mut best = (text.min(digits), Verdict { kind, note });
    let mut consider = |surprise: f32, kind, note| {
        if surprise < best.0 {
            best = (surprise, Verdict { kind, note: Some(note) });
        }
    };
    if may_be_data && as_text.looks_random() && as_digits.looks_random() {
        consider(binary_prior + data, Kind::Binary, Note::IntactButUnreadable);
    }
    if as_text.odd > 0 {
        let codes = mirror(&text_codes, TEXT_BITS);
        if Oddities::of_text(&codes, alphabet).is_flawless() {
            consider(of_text(&codes) + MIRRORED, Kind::Alpha, Note::HighBitFirst);
        }
    }
    if as_digits.odd > 0 {
        // Most mirrored digits are digits too, so the fill must bear it out.
        let codes = mirror(&digit_codes, DIGIT_BITS);
        if Oddities::of_digits(&codes).is_flawless() && codes.last() == Some(&Some(DIGIT_SPACE)) {
            consider(of_digits(&codes) + MIRRORED, Kind::Numeric, Note::HighBitFirst);
        }
    }
    best.1
}

/// How many of a reading's characters are of kinds that real pages hardly hold.
struct Oddities {
    odd: usize,
    characters: usize,
    /// Whether it has nothing to print.
    is_blank: bool,
}

impl Oddities {
    fn of_text(codes: &[Option<u8>], alphabet: &Alphabet) -> Self {
        let letters = alphabet.letters_of(alphabet.without_padding(codes));
        let is_blank = letters.iter().all(|letter| letter.shown().is_control() || letter.shown().is_whitespace());
        Self { odd: letters.iter().filter(|letter| letter.is_odd()).count(), characters: letters.len(), is_blank }
    }

    fn of_digits(codes: &[Option<u8>]) -> Self {
        let content = without_fill(codes, &[DIGIT_SPACE]);
        let odd = content.iter().filter(|code| matches!(code, Some(0xA | 0xB | 0xE | 0xF))).count();
        Self { odd, characters: content.len(), is_blank: content.is_empty() }
    }

    /// About a quarter of random codes are odd, in either reading.
    fn looks_random(&self) -> bool {
        self.odd >= 2.max(self.characters / 10)
    }

    fn is_flawless(&self) -> bool {
        self.odd == 0 && self.characters >= LEAST_MIRRORED_CHARACTERS
    }
}

fn mirror(codes: &[Option<u8>], width: usize) -> Vec<Option<u8>> {
    codes.iter().map(|code| code.map(|code| mirrored(code, width))).collect()
}
