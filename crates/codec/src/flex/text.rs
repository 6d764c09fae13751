//! A FLEX text in a character set, and its codes taken back out of the page.

use alloc::{format, string::String, vec::Vec};

use crate::{Alphabet, Kind, Note, Page, Reading};

/// Two hex digits for each code, and U+FFFD for each that is lost.
pub(super) fn hex(codes: impl Iterator<Item = Option<u8>>) -> String {
    codes.map(|code| code.map_or_else(|| char::REPLACEMENT_CHARACTER.into(), |code| format!("{code:02X}"))).collect()
}

fn codes_of_hex(hex: &str) -> Option<Vec<Option<u8>>> {
    let (mut digits, mut codes) = (hex.chars(), Vec::new());
    while let Some(high) = digits.next() {
        codes.push(match high {
            char::REPLACEMENT_CHARACTER => None,
            _ => Some((high.to_digit(8)? << 4 | digits.next()?.to_digit(16)?) as u8),
        });
    }
    Some(codes)
}

/// Fills in the text of a page of kind alpha or secure whose `damaged` is settled. Where the text alone would not give
/// its codes back, they become the other reading.
pub(crate) fn show(page: &mut Page, codes: &[Option<u8>], alphabet: &Alphabet, reading: Reading) {
    let content = alphabet.without_padding(codes);
    page.charset = alphabet.charset();
    page.text = alphabet.decode(codes);
    let in_hex = || hex(codes.iter().copied());
    page.other_reading = (page.charset.codes_of(&page.text).as_deref() != Some(codes)).then(in_hex);

    // A quarter of all codes are control codes. Text has next to none; ciphers and data have their share.
    let controls = alphabet.letters_of(content).iter().filter(|letter| letter.is_odd()).count();
    let is_data = controls >= 3 && controls * 8 >= content.len();
    if page.kind == Kind::Alpha && !page.damaged && is_data && reading != Reading::Text {
        page.other_reading = Some(core::mem::replace(&mut page.text, in_hex()));
        page.kind = Kind::Binary;
        page.notes.push(Note::IntactButUnreadable);
    }
}

/// The 7-bit codes of a page that was sent as text.
pub(crate) fn codes(page: &Page) -> Option<Vec<Option<u8>>> {
    match (page.kind, &page.other_reading) {
        (Kind::Alpha | Kind::Secure, Some(hex)) => codes_of_hex(hex),
        (Kind::Alpha | Kind::Secure, None) => page.charset.codes_of(&page.text),
        (Kind::Binary, Some(_)) => codes_of_hex(&page.text),
        _ => None,
    }
}

/// Reads a page that was sent as text in another way.
pub(crate) fn read_again(page: &mut Page, alphabet: &Alphabet, reading: Reading) -> Option<()> {
    let codes = codes(page)?;
    if page.kind == Kind::Binary {
        page.kind = Kind::Alpha;
        page.notes.retain(|&note| note != Note::IntactButUnreadable);
    }
    show(page, &codes, alphabet, reading);
    Some(())
}
