//! Tables as spreadsheets save them or people type them: what lists of pages and lists of names have in common.

mod capcodes;
mod rows;
mod text;

pub use self::capcodes::parse_capcodes;
pub(crate) use self::{
    capcodes::without_zero_decimals,
    rows::{Row, split, trimmed},
    text::{decode, guess_code_page, read_code_page},
};

/// A column's title in lower case and with only its letters.
pub(crate) fn title_key(title: &str) -> String {
    title.chars().filter(|letter| letter.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

/// POCSAG's function, as a digit or a letter; none for an empty cell.
pub(crate) fn function(cell: &str) -> Result<Option<u8>, String> {
    match without_zero_decimals(cell).to_ascii_uppercase().as_bytes() {
        [] => Ok(None),
        [digit @ b'0'..=b'3'] => Ok(Some(digit - b'0')),
        [letter @ b'A'..=b'D'] => Ok(Some(letter - b'A')),
        _ => Err(format!("{} is not a function: use 0 to 3, or A to D", quoted(cell))),
    }
}

/// The start of `text` in quotation marks, safe for a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let start: String = text.chars().take(LONGEST).collect();
    format!("\"{}{}\"", pagerlab_codec::printable(&start), if start.len() < text.len() { "…" } else { "" })
}
