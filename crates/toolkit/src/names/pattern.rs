//! Capcodes with wildcards. Lists pad capcodes to seven or nine digits, so leading zeros never decide a match.

use std::collections::BTreeSet;

use pagerlab_codec::Protocol;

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

/// The width to which PagerMon pads a capcode before it tries a pattern with `%`.
fn pagermons_width(protocol: Protocol) -> usize {
    if protocol == Protocol::Flex { LONG } else { SHORT }
}

/// How many digits the pattern leaves open: the fewer, the more specific it is.
pub(super) fn open_digits(pattern: &str, protocol: Protocol) -> usize {
    let fixed = pattern.bytes().filter(u8::is_ascii_digit).count();
    if fixed == 0 {
        MOST_DIGITS + 1
    } else if pattern.contains('*') {
        SHORT.saturating_sub(fixed).max(1)
    } else if pattern.contains('%') {
        pagermons_width(protocol).saturating_sub(fixed).max(1)
    } else {
        pattern.len() - fixed
    }
}

/// A capcode or a pattern, as it is tried on the pages of one protocol.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub(super) marks: &'a str,
    pub(super) protocol: Protocol,
    /// Whether `%` sees a FLEX capcode in seven digits too. An alert that was written that way must still sound.
    pub(super) either_width: bool,
}

/// All ways of matching are followed at once: bit n says that the digits so far can bring the pattern to its mark n.
type Reached = u32;

impl Pattern<'_> {
    /// A page whose address was lost matches only the empty pattern.
    pub(super) fn matches(self, capcode: Option<u64>) -> bool {
        let Some(capcode) = capcode.filter(|_| !self.marks.is_empty()) else { return self.marks.is_empty() };
        let digits = capcode.to_string();
        self.is_complete(digits.bytes().fold(self.start(digits.len()), |reached, digit| self.step(reached, digit)))
    }

    /// Whether some capcode matches both.
    pub(super) fn overlaps(self, other: Self) -> bool {
        let share_one_of = |length: usize| {
            let mut pairs = BTreeSet::from([(self.start(length), other.start(length))]);
            for place in 0..length {
                let digits = if place == 0 && length > 1 { b'1'..=b'9' } else { b'0'..=b'9' };
                let steps =
                    |&(ours, theirs)| digits.clone().map(move |next| (self.step(ours, next), other.step(theirs, next)));
                pairs = pairs.iter().flat_map(steps).filter(|&(ours, theirs)| ours != 0 && theirs != 0).collect();
            }
            pairs.iter().any(|&(ours, theirs)| self.is_complete(ours) && other.is_complete(theirs))
        };
        self.marks.is_empty() || other.marks.is_empty() || (1..=MOST_DIGITS).any(share_one_of)
    }

    /// Where the zeros that may pad a capcode of `length` digits bring the pattern.
    fn start(self, length: usize) -> Reached {
        let own = pagermons_width(self.protocol);
        let widths = match (self.marks.contains('*'), self.marks.contains('%')) {
            (true, _) => [0, SHORT, LONG],
            (_, true) => [own, own, if self.either_width { SHORT } else { own }],
            _ => [self.marks.len(); 3],
        };
        let padded = |width: usize| (length..width).fold(self.past_runs(1), |reached, _| self.step(reached, b'0'));
        widths.into_iter().fold(0, |reached, width| reached | padded(width))
    }

    fn step(self, reached: Reached, digit: u8) -> Reached {
        let next = self.places().filter(|(place, _)| reached >> place & 1 == 1).map(|(place, mark)| match mark {
            b'*' | b'%' => 1 << place,
            _ => Reached::from(mark == b'?' || mark == digit) << (place + 1),
        });
        self.past_runs(next.fold(0, |all, one| all | one))
    }

    /// `*` and `%` may stand for no digit at all.
    fn past_runs(self, reached: Reached) -> Reached {
        let runs = self.places().filter(|(_, mark)| matches!(mark, b'*' | b'%'));
        runs.fold(reached, |reached, (place, _)| reached | (reached >> place & 1) << (place + 1))
    }

    /// A pattern that was never checked may be longer than there are bits. It then matches nothing.
    fn places(self) -> impl Iterator<Item = (u32, u8)> {
        (0..Reached::BITS - 1).zip(self.marks.bytes())
    }

    fn is_complete(self, reached: Reached) -> bool {
        reached.checked_shr(self.marks.len() as u32).is_some_and(|last| last & 1 == 1)
    }
}
