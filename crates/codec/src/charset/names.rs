//! Characters named so that people can see them and terminals do not obey them.

use alloc::{format, string::String};

/// Refuses the character at `index` of a message, counted from 0. `fault` is the rest of a sentence about it.
pub(super) fn refusal(character: char, index: usize, fault: &str) -> String {
    format!("{} {fault} It is character {} of the message.", quoted(character), index + 1)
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
