//! Bytes to text: Unicode where the file is, and otherwise the code page that chardetng takes it for.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use unicode_normalization::{UnicodeNormalization, is_nfc};
use yore::code_pages::CP850;

/// How many bytes the code page is judged by, from the first that is not ASCII.
const JUDGED_BYTES: usize = 1 << 18;

/// The text, with accents joined to their letters and every line ending as `\n`; none for a workbook or other binary
/// file. `not_unicode` reads what is in a code page.
pub(crate) fn decode(bytes: &[u8], not_unicode: impl FnOnce() -> String) -> Option<String> {
    let text = match (bytes, Encoding::for_bom(bytes)) {
        ([b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..], _) => return None,
        ([0xFF, 0xFE, 0, 0, ..], _) => utf32(bytes, u32::from_le_bytes),
        ([0, 0, 0xFE, 0xFF, ..], _) => utf32(bytes, u32::from_be_bytes),
        (_, Some((marked, _))) => marked.decode(bytes).0.into(),
        ([_, 0, ..], _) => UTF_16LE.decode(bytes).0.into(),
        ([0, _, ..], _) => UTF_16BE.decode(bytes).0.into(),
        _ => str::from_utf8(bytes).map_or_else(|_| not_unicode(), String::from),
    };
    // DOS ends a file with 1A, and joined files have a byte-order mark at each seam.
    let text = text.trim_end_matches(['\0', '\x1A']).replace('\u{FEFF}', "");
    if text.contains('\0') {
        return None;
    }
    let text = if is_nfc(&text) { text } else { text.nfc().collect() };
    Some(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// encoding_rs has no UTF-32.
fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&code| char::from_u32(unit(code)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The likeliest code page.
pub(crate) fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let judged = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + JUDGED_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..judged], judged == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// The text in `code_page`, with a remark that names it. chardetng does not know DOS 850, so that is taken where
/// `is_dos` prefers its reading, which it is given second.
pub(crate) fn read_code_page(
    bytes: &[u8],
    code_page: &'static Encoding,
    is_dos: impl FnOnce(&str, &str) -> bool,
    remarks: &mut Vec<String>,
) -> String {
    let (usual, dos) = (code_page.decode(bytes).0, CP850.decode(bytes));
    let (name, text) = match is_dos(&usual, &dos) {
        true => ("DOS code page 850".into(), dos),
        false => (code_page.name().replace("windows", "Windows"), usual),
    };
    remarks.push(format!("The file does not state its encoding and was read as {name}. Check its accented letters."));
    text.into()
}
