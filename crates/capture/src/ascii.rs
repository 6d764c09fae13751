//! Text of which only the ASCII matters, however an editor has saved it.
//!
//! UTF-16 and UTF-32 write an ASCII character as its own byte beside zeros, in either order. So dropping the zeros reads
//! them all, a byte at a time and with no need to know which it is.

/// What a byte stands for. Some only serve the encoding: a zero, a part of a byte-order mark, or the mark with which DOS
/// ends a file. Text copied from a web page has no-break spaces, which are A0, or C2 A0 in UTF-8.
pub fn plain(byte: u8) -> Option<u8> {
    match byte {
        0 | 0x1A | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF | 0xC2 => None,
        0xA0 => Some(b' '),
        _ => Some(byte),
    }
}

/// The text in lower case, with every line ending as `\n`.
pub fn lower_case(bytes: &[u8]) -> String {
    let kept: Vec<u8> = bytes.iter().filter_map(|byte| plain(byte.to_ascii_lowercase())).collect();
    String::from_utf8_lossy(&kept).replace("\r\n", "\n").replace('\r', "\n")
}

/// The name and value on each line of the form `name SEPARATOR value`, with the number of the line.
pub fn fields(text: &str, separator: char) -> impl Iterator<Item = (usize, &str, &str)> {
    text.lines().zip(1..).filter_map(move |(line, number)| {
        let (name, value) = line.split_once(separator)?;
        Some((number, name.trim(), value.trim()))
    })
}
