//! A character table of the user's own, as people type it or a spreadsheet saves it.

use crate::sheet;

/// The codes that a file gives a letter of their own. [`Alphabet::custom`](pagerlab_codec::Alphabet::custom) takes them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeTable {
    /// Each 7-bit code with its letter, in the file's order.
    pub letters: Vec<(u8, char)>,
}

/// Why a file is no table of characters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeTableError {
    /// It has more than [`CodeTable::MAX_BYTES`].
    #[error("it is over 64 kB, which is too long for a table of 128 codes")]
    TooLong,
    /// It is a workbook or other binary file.
    #[error("it is not a text file: save the table as text or CSV")]
    NotText,
    /// No line gives a letter.
    #[error("it holds no letter: each line needs a code in hex and then its letter, such as 5B Ä")]
    Empty,
    /// A line cannot be used.
    #[error("line {line}: {reason}")]
    Line {
        /// Its number, from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
}

/// What may stand between a code and its letter, beside spaces.
const SEPARATORS: [char; 5] = [',', ';', '=', ':', '|'];

impl CodeTable {
    /// The size of the largest file.
    pub const MAX_BYTES: usize = 1 << 16;

    /// Reads a file with a code in hex and then its letter on each line. A `#` starts a remark.
    ///
    /// ```
    /// use pagerlab_codec::Alphabet;
    /// use pagerlab_toolkit::CodeTable;
    ///
    /// let table = CodeTable::read("# Greek\n61 Γ\n0x62 = U+0394\n".as_bytes())?;
    /// assert_eq!(Alphabet::custom(table.letters).encode("ΔΓ").unwrap(), [0x62, 0x61]);
    /// # Ok::<(), pagerlab_toolkit::CodeTableError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first fault, with its line. No part of a faulty table is used.
    pub fn read(bytes: &[u8]) -> Result<Self, CodeTableError> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(CodeTableError::TooLong);
        }
        // The letters may be of any script, so nothing tells one code page from another.
        let text = sheet::decode(bytes, || String::from_utf8_lossy(bytes).into()).ok_or(CodeTableError::NotText)?;
        let mut entries: Vec<(usize, (u8, char))> = Vec::new();
        for (line, text) in (1..).zip(text.lines()) {
            let text = text.trim_start_matches(is_gap).trim_end();
            let is_blank = text.chars().all(|mark| is_gap(mark) || mark == '"');
            if is_blank || text.trim_start_matches('"').starts_with('#') || entries.is_empty() && is_title(text) {
                continue;
            }
            let (code, letter) = entry(text).map_err(|reason| CodeTableError::Line { line, reason })?;
            match entries.iter().find(|(_, known)| known.0 == code) {
                None => entries.push((line, (code, letter))),
                Some((_, known)) if known.1 == letter => {}
                Some((earlier, (_, other))) => {
                    let reason = format!("code {code:02X} has the letter {other} already, from line {earlier}");
                    return Err(CodeTableError::Line { line, reason });
                }
            }
        }
        if entries.is_empty() {
            return Err(CodeTableError::Empty);
        }
        Ok(Self { letters: entries.into_iter().map(|(_, entry)| entry).collect() })
    }
}

fn is_gap(mark: char) -> bool {
    mark.is_whitespace() || SEPARATORS.contains(&mark)
}

/// The names of the columns, or Excel's note of its separator.
fn is_title(line: &str) -> bool {
    let key = sheet::title_key(line);
    let names_columns = key.starts_with("code") || key.starts_with("hex") || key == "sep";
    names_columns && !key.contains("dec") && !line.contains(|mark: char| mark.is_ascii_digit())
}

/// The first cell of `text`, without its quotation marks, and all that follows it. A cell is never empty.
fn cell(text: &str) -> (&str, &str) {
    if let Some(quoted) = text.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        return quoted;
    }
    let ends = |&(at, mark): &(usize, char)| at > 0 && is_gap(mark);
    text.split_at(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
}

fn entry(line: &str) -> Result<(u8, char), String> {
    let (code, rest) = cell(line);
    let code = match hex(code.trim(), &["0x", "0X", ""]) {
        Some(number @ ..0x80) => number as u8,
        Some(_) => return Err(format!("{} is not a 7-bit code: give it in hex, from 00 to 7F", sheet::quoted(code))),
        None => {
            let code = sheet::quoted(code);
            return Err(format!(
                "{code} is not a code: start the line with one in hex, such as 5B, or with # for a remark"
            ));
        }
    };
    let rest = rest.trim_start();
    let (written, rest) = cell(rest.strip_prefix(SEPARATORS).unwrap_or(rest).trim_start());
    let mut characters = written.chars();
    let letter = match (characters.next(), characters.next()) {
        (None, _) => return Err(format!("code {code:02X} has no letter after it")),
        (Some(letter), None) => Some(letter),
        _ => hex(written, &["U+", "u+", "0x", "0X"]).and_then(char::from_u32),
    };
    // A spreadsheet may have more columns, such as the letters' names.
    let has_columns = rest.starts_with([',', ';', '\t']) && letter.is_some_and(|letter| !letter.is_ascii_digit());
    let rest = rest.trim_matches(|mark: char| is_gap(mark) || mark == '"');
    match letter {
        _ if written.contains('\u{FFFD}') => {
            Err("its letter is in an unknown code page: save the file as UTF-8".into())
        }
        // Excel writes this for a letter that its code page lacks.
        Some('?') if written == "?" && code != b'?' => {
            Err("its letter may have been lost in saving: save the file as UTF-8, or write U+003F for \"?\"".into())
        }
        Some(letter) if letter != char::from(code) && is_invisible(letter) => {
            Err(format!("U+{:04X} is a control code, not a letter", u32::from(letter)))
        }
        Some(letter) if has_columns || rest.is_empty() || rest.starts_with('#') => Ok((code, letter)),
        Some(_) => Err(format!("{} follows the letter: start a remark with #", sheet::quoted(rest))),
        None => Err(format!("{} is not one letter: give the letter, or its number as U+00C4", sheet::quoted(written))),
    }
}

fn hex(text: &str, prefixes: &[&str]) -> Option<u32> {
    let digits = prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))?;
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Whether it would steer a terminal or the order of the text, or pass for a lost character. Some pagers do break
/// the line at other codes than LF.
fn is_invisible(letter: char) -> bool {
    let is_format = matches!(letter, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}');
    letter != '\n' && letter.is_control() || is_format || letter == char::REPLACEMENT_CHARACTER
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_read_however_it_was_saved() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        for file in [
            "5B Ä\n3 \";\"\n".into(),
            "# Mine\r\n\r\n0x5b = Ä  # A with dots\r\n03 = ;".into(),
            "\u{FEFF}sep=;\nCode;Letter;\n5B;A\u{308};\n;;\n\"03\";\";\"\n5B;Ä".into(),
            ",code,letter,name\n,5B,Ä,A with dots\n,03,;,Semicolon".into(),
            "0x5B\t0x00C4\t# LATIN CAPITAL\n0x03\tU+003B".into(),
            utf16("\u{FEFF}5B\tÄ\r\n03\t\";\"\r\n"),
        ] {
            let read = CodeTable::read(&file).map(|table| table.letters);
            assert_eq!(read, Ok(vec![(0x5B, 'Ä'), (3, ';')]), "{}", String::from_utf8_lossy(&file));
        }
    }

    #[test]
    fn a_faulty_table_is_refused_with_its_line() {
        for (file, fault) in [
            (&b"41 B\n\n91 C"[..], "line 3: \"91\" is not a 7-bit code"),
            (b"zz B", "line 1: \"zz\" is not a code"),
            (b"41 B\n42", "line 2: code 42 has no letter"),
            (b"41,", "line 1: code 41 has no letter"),
            (b"41 BC", "line 1: \"BC\" is not one letter"),
            (b"3,3,B", "line 1: \"B\" follows the letter"),
            (b"41 B C", "line 1: \"C\" follows the letter"),
            (b"41 B\n41 C", "line 2: code 41 has the letter B already, from line 1"),
            (b"41 B\n5B \xC4", "line 2: its letter is in an unknown code page"),
            (b"5B,?", "line 1: its letter may have been lost"),
            (b"41 U+001B", "line 1: U+001B is a control code"),
            (b"41 U+202E", "line 1: U+202E is a control code"),
            (b"41 U+D800", "line 1: \"U+D800\" is not one letter"),
            (b"Code (decimal),Letter\n65,B", "line 1"),
            (b"# Nothing", "it holds no letter"),
            (b"PK\x03\x04", "it is not a text file"),
            (&[b'#'; CodeTable::MAX_BYTES + 1], "it is over 64 kB"),
        ] {
            let error = CodeTable::read(file).unwrap_err().to_string();
            assert!(error.starts_with(fault), "{error}");
        }
    }
}
