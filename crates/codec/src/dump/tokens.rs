//! Finds the numbers in a text, among comments, labels, offsets and punctuation.

use alloc::{string::String, vec::Vec};

use super::{Dump, DumpError};

/// The length of a word in hex.
const WORD_DIGITS: usize = 8;

/// A run of digits.
pub(super) struct Number<'a> {
    /// As it was written.
    pub token: &'a str,
    pub digits: String,
    /// The base, where a prefix or suffix gives it.
    pub radix: Option<u32>,
    /// Whether a minus sign stands before it.
    pub is_negative: bool,
}

#[derive(Default)]
pub(super) struct Tokens<'a> {
    pub numbers: Vec<Number<'a>>,
    /// Words of prose or code that stand among the numbers.
    pub others: Vec<&'a str>,
}

impl<'a> Tokens<'a> {
    pub fn split(text: &'a str) -> Result<Self, DumpError> {
        let mut tokens = Self::default();
        let lines: Vec<&str> = text.split(if text.contains('\n') { '\n' } else { '\r' }).collect();
        let hex_dump = is_hex_dump(&lines);
        let mut in_comment = false;
        let (mut previous, mut room) = ("", Dump::MAX_BYTES);
        for (number, &line) in (1..).zip(&lines) {
            if hex_dump {
                // `hexdump` writes a star for lines that repeat the one before, up to the next offset.
                let star = line.trim() == "*";
                let repeats = if star { repeated_lines(&lines, number - 1) } else { 1 };
                previous = if star { previous } else { dumped_bytes(line) };
                room = room.checked_sub(repeats * previous.len().max(1)).ok_or(DumpError::TooLong)?;
                (0..repeats).try_for_each(|_| tokens.add(previous, number))?;
            } else {
                for code in outside_comments(line, &mut in_comment) {
                    tokens.add(code, number)?;
                }
            }
        }
        // "A bad face" is prose, although all its letters are hex digits.
        let is_prose =
            |number: &Number| number.token.len() < WORD_DIGITS && number.token.chars().all(char::is_alphabetic);
        if tokens.numbers.iter().all(is_prose) { Err(DumpError::NoDigits) } else { Ok(tokens) }
    }

    fn add(&mut self, text: &'a str, line: usize) -> Result<(), DumpError> {
        for phrase in outside_colour_codes(text).flat_map(|text| text.split_inclusive([',', ';', '\t'])) {
            let tokens = without_label(phrase).split(|c: char| !c.is_alphanumeric() && c != '_');
            for token in tokens.flat_map(split_before_prefixes) {
                match Number::read(token) {
                    Some(number) => {
                        let before = &phrase[..token.as_ptr().addr() - phrase.as_ptr().addr()];
                        self.numbers.push(Number { is_negative: before.ends_with('-'), ..number });
                    }
                    None => match typo(token) {
                        Some(character) => return Err(DumpError::Typo { line, token: token.into(), character }),
                        None => self.others.push(token),
                    },
                }
            }
        }
        Ok(())
    }
}

impl<'a> Number<'a> {
    fn read(token: &'a str) -> Option<Self> {
        let lower = token.to_ascii_lowercase();
        let typed = ["u32", "ull", "ul", "u", "l"].iter().find_map(|suffix| lower.strip_suffix(suffix));
        let literal = typed.unwrap_or(&lower);
        let forms = [
            (literal.strip_prefix("0x").or(lower.strip_prefix('x')).or(lower.strip_suffix('h')), Some(16)),
            // Eight characters that start with 0b are a hex word.
            (literal.strip_prefix("0b").filter(|digits| digits.len() > 6), Some(2)),
            (Some(&lower), None),
        ];
        forms.into_iter().find_map(|(digits, radix)| {
            let digits = digits?.replace('_', "");
            let valid = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix.unwrap_or(16)));
            valid.then_some(Self { token, digits, radix, is_negative: false })
        })
    }
}

/// The wrong character in what is all but a hex word. Skipping such a word would move every later one to another frame.
fn typo(token: &str) -> Option<char> {
    let digits = token.strip_prefix("0x").or(token.strip_prefix("0X")).unwrap_or(token);
    let wrong: Vec<char> = digits.chars().filter(|digit| !digit.is_ascii_hexdigit()).collect();
    let meant = digits.chars().count() == WORD_DIGITS && digits.contains(|digit: char| digit.is_ascii_digit());
    wrong.first().copied().filter(|_| meant && (wrong.len() <= 2 || digits.len() < token.len()))
}

/// A terminal's log may keep its colours, each of them `ESC [ ... m`.
fn outside_colour_codes(text: &str) -> impl Iterator<Item = &str> {
    let mut parts = text.split("\x1B[");
    parts.next().into_iter().chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest)))
}

/// Parts numbers that were printed with nothing between them: `0x7C0xD2`.
fn split_before_prefixes(mut token: &str) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let next = token.strip_prefix("0x").and_then(|digits| digits.find("0x")).map_or(token.len(), |at| at + 2);
        let (first, rest) = token.split_at(next);
        token = rest;
        Some(first).filter(|first| !first.is_empty())
    })
}

/// The parts of a line that are not comments. `in_comment` carries a `/*` on to the next line.
fn outside_comments<'a>(mut line: &'a str, in_comment: &mut bool) -> Vec<&'a str> {
    let mut parts = Vec::new();
    loop {
        let (part, rest) = match line.split_once(if *in_comment { "*/" } else { "/*" }) {
            Some((part, rest)) => (part, Some(rest)),
            None => (line, None),
        };
        if !*in_comment {
            let end = ["//", "# "].iter().filter_map(|mark| part.find(mark)).min();
            parts.push(&part[..end.unwrap_or(part.len())]);
            if end.is_some() {
                return parts;
            }
        }
        let Some(rest) = rest else { return parts };
        (line, *in_comment) = (rest, !*in_comment);
    }
}

/// Drops labels, as in `words[16] = ` or a serial monitor's `12:00:01.250 -> Frame 3: `, but never a word.
fn without_label(phrase: &str) -> &str {
    let mut digits = 0;
    let first_word = phrase.find(|character: char| {
        digits = if character.is_ascii_hexdigit() { digits + 1 } else { 0 };
        digits == WORD_DIGITS
    });
    let head = &phrase[..first_word.unwrap_or(phrase.len())];
    let end = ["=", "->", ": ", ":\t"].iter().filter_map(|mark| Some(head.rfind(mark)? + mark.len())).max();
    &phrase[end.unwrap_or(0)..]
}

fn offset(line: &str) -> Option<usize> {
    let first = line.trim_start_matches('\u{FEFF}').split_whitespace().next()?.trim_end_matches(':');
    usize::from_str_radix(first, 16).ok().filter(|_| first.len() >= 4)
}

/// Whether the text is the output of `xxd`, `hexdump` or `od`: an offset of 0, then groups shorter than a word.
fn is_hex_dump(lines: &[&str]) -> bool {
    let mut lines = lines.iter().filter(|line| offset(line).is_some());
    let Some(first) = lines.next().filter(|first| offset(first) == Some(0)) else { return false };
    let mut groups = first.split_whitespace();
    let (offset, group) = (groups.next().unwrap_or_default(), groups.next().unwrap_or_default());
    offset.ends_with(':') || (offset.len() >= 6 && matches!(group.len(), 2 | 4) && first.contains(|c| c > '1'))
}

/// A hex dump's line without the offset before its bytes and the characters after them.
fn dumped_bytes(line: &str) -> &str {
    let Some((start, rest)) = line.trim().split_once(' ').filter(|_| offset(line).is_some()) else { return "" };
    let end = if start.ends_with(':') { rest.trim_start().split("  ").next() } else { rest.split(['|', '>']).next() };
    end.unwrap_or_default()
}

fn repeated_lines(lines: &[&str], star: usize) -> usize {
    const LINE_BYTES: usize = 16;
    let offset_at = |index: usize| lines.get(index).and_then(|line| offset(line));
    let gap = offset_at(star + 1).zip(offset_at(star.wrapping_sub(1))).map_or(0, |(to, from)| to.saturating_sub(from));
    (gap.min(Dump::MAX_BYTES) / LINE_BYTES).saturating_sub(1)
}
