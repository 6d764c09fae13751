//! Bytes to text: Unicode where the file is, otherwise the code page that suits its letters best.

use std::borrow::Cow;

use yore::code_pages::{CP850, CP1250, CP1252};

/// An encoding of one byte a letter: its name, and its decoder.
pub(crate) type CodePage = (&'static str, fn(&[u8]) -> Cow<'_, str>);

/// The commonest first.
pub(crate) const LATIN_PAGES: [CodePage; 3] = [
    ("Windows-1252", |bytes| CP1252.decode(bytes)),
    ("Windows-1250", |bytes| CP1250.decode(bytes)),
    ("DOS code page 850", |bytes| CP850.decode(bytes)),
];

/// The text, with every line ending as `\n`; none for a workbook or other binary file. What is not Unicode is read in
/// the one of `pages` that gives the fewest `faults`.
pub(crate) fn decode(
    bytes: &[u8],
    pages: &[CodePage],
    faults: impl Fn(&str) -> usize,
    remarks: &mut Vec<String>,
) -> Option<String> {
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => return None,
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8_lossy(bytes).into(),
        _ => str::from_utf8(bytes).map_or_else(
            |_| flawed_utf8(bytes, remarks).unwrap_or_else(|| legacy(bytes, pages, faults, remarks)),
            String::from,
        ),
    };
    // DOS ends a file with 1A, and joined files have a byte-order mark at each seam.
    let text = text.trim_end_matches(['\0', '\x1A']).replace('\u{FEFF}', "");
    if text.contains('\0') {
        return None;
    }
    Some(composed(&text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// Some programs write a letter and its accent apart. This joins those that a pager can show.
fn composed(text: &str) -> String {
    const ACCENTS: [(char, &str, &str); 8] = [
        ('\u{300}', "aeiou", "àèìòù"),
        ('\u{301}', "eCc", "éĆć"),
        ('\u{308}', "AOUaouЕеІ", "ÄÖÜäöüЁёЇ"),
        ('\u{303}', "ANOano", "ÃÑÕãñõ"),
        ('\u{306}', "Ии", "Йй"),
        ('\u{30A}', "Aa", "Åå"),
        ('\u{30C}', "CSZcsz", "ČŠŽčšž"),
        ('\u{327}', "Cc", "Çç"),
    ];
    let mut joined = String::with_capacity(text.len());
    for next in text.chars() {
        if next.is_ascii() {
            joined.push(next);
            continue;
        }
        let letters = ACCENTS.iter().filter(|accent| accent.0 == next);
        let mut pairs = letters.flat_map(|(_, plain, accented)| plain.chars().zip(accented.chars()));
        let accented = pairs.find(|&(plain, _)| joined.ends_with(plain)).map(|(_, accented)| accented);
        if accented.is_some() {
            joined.pop();
        }
        joined.push(accented.unwrap_or(next));
    }
    joined
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&code| char::from_u32(unit(code)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8 with a few stray bytes. Text in a code page seldom forms as many valid sequences as invalid ones.
fn flawed_utf8(bytes: &[u8], remarks: &mut Vec<String>) -> Option<String> {
    let text = String::from_utf8_lossy(bytes);
    let stray = text.matches(char::REPLACEMENT_CHARACTER).count();
    if text.chars().filter(|letter| !letter.is_ascii()).count() < 2 * stray {
        return None;
    }
    let line = 1 + text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER))?;
    remarks.push(format!("The file is UTF-8 but for some stray bytes, first in line {line}. Each reads as \u{FFFD}."));
    Some(text.into())
}

/// The reading with the fewest `faults`, and of those the first.
fn legacy(bytes: &[u8], pages: &[CodePage], faults: impl Fn(&str) -> usize, remarks: &mut Vec<String>) -> String {
    let readings = pages.iter().map(|(name, decode)| (*name, decode(bytes)));
    let (name, text) = readings.min_by_key(|(_, text)| faults(text)).unwrap_or_default();
    remarks.push(format!("The file does not state its encoding and was read as {name}. Check its accented letters."));
    text.into()
}
