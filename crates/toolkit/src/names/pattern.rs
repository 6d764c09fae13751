//! Capcodes with wildcards. Lists pad capcodes to seven or nine digits, so leading zeros never decide a match.

use crate::sheet::{parse_capcodes, quoted};

/// The digits of the largest FLEX capcode.
const MOST_DIGITS: usize = 10;
/// The widths to which other programs pad a capcode.
const SHORT: usize = 7;
const LONG: usize = 9;
const WILDCARDS: [char; 3] = ['?', '*', '%'];

/// The capcodes or the one pattern in a cell. A plain capcode loses its padding, and SQL's `_` becomes `?`.
pub(super) fn parse(cell: &str) -> Result<Vec<String>, String> {
    // Nearly every cell of a long list is plain digits.
    if (1..=MOST_DIGITS).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit()) {
        let padding = cell[..cell.len() - 1].bytes().take_while(|&digit| digit == b'0').count();
        return Ok(vec![cell[padding..].into()]);
    }
    let bare = cell.trim().trim_start_matches(['\'', '=']).trim_matches('"');
    // Some lists write the open digits as x.
    let is_one_digit = |mark: char| mark == '_' || matches!(mark, 'x' | 'X') && !bare.starts_with("0x");
    let pattern = bare.replace(is_one_digit, "?");
    let is_pattern = pattern.contains(WILDCARDS)
        && pattern.chars().all(|mark| mark.is_ascii_digit() || WILDCARDS.contains(&mark))
        && (pattern == bare || pattern.contains(|mark: char| mark.is_ascii_digit()) || bare.starts_with('_'));
    let patterns =
        if is_pattern { vec![pattern] } else { parse_capcodes(cell)?.iter().map(ToString::to_string).collect() };
    if patterns.iter().any(|pattern| pattern.len() > MOST_DIGITS + usize::from(is_pattern)) {
        return Err(format!("{} is too long for a capcode, which has up to {MOST_DIGITS} digits", quoted(bare)));
    }
    Ok(patterns)
}

/// One capcode or pattern as [`parse`] gives it, or nothing.
pub(super) fn canonical(text: &str) -> Result<String, String> {
    if text.trim().is_empty() {
        return Ok(String::new());
    }
    let [only] = parse(text)?.try_into().map_err(|_| format!("{} is several capcodes: give one", quoted(text)))?;
    Ok(only)
}

/// The digits before the first wildcard, as a number. Every capcode that matches begins with them, unless they are 0.
pub(super) fn stem(pattern: &str) -> u64 {
    pattern.split(WILDCARDS).next().and_then(|digits| digits.parse().ok()).unwrap_or(0)
}

/// How many digits the pattern leaves open: the fewer, the more specific it is.
pub(super) fn open_digits(pattern: &str) -> usize {
    let fixed = pattern.bytes().filter(u8::is_ascii_digit).count();
    if fixed == 0 {
        MOST_DIGITS + 1
    } else if pattern.contains(['*', '%']) {
        SHORT.saturating_sub(fixed).max(1)
    } else {
        pattern.len() - fixed
    }
}

/// A page whose address was lost matches only the empty pattern.
pub(super) fn matches(pattern: &str, capcode: Option<u64>) -> bool {
    let Some(capcode) = capcode.filter(|_| !pattern.is_empty()) else { return pattern.is_empty() };
    let widths: &[usize] = match (pattern.contains('*'), pattern.contains('%')) {
        (true, _) => &[0, SHORT, LONG],
        (_, true) => &[SHORT],
        _ => &[pattern.len()],
    };
    widths.iter().any(|&width| fits(pattern.as_bytes(), format!("{capcode:0width$}").as_bytes()))
}

/// Follows all ways of matching at once: bit n of `reached` says that the pattern so far can cover n digits.
fn fits(pattern: &[u8], digits: &[u8]) -> bool {
    let reached = pattern.iter().fold(1_u32, |reached, &mark| match mark {
        b'*' | b'%' => reached | reached.wrapping_neg(),
        _ => (0..digits.len())
            .filter(|&place| reached >> place & 1 == 1 && (mark == b'?' || mark == digits[place]))
            .fold(0, |next, place| next | 2 << place),
    });
    reached >> digits.len() & 1 == 1
}
