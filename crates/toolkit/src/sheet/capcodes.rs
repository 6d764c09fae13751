//! Capcodes as people type them and spreadsheets format them.

use super::quoted;

/// Marks that only ever group thousands.
const THOUSANDS: [char; 6] = ['.', '\'', '’', '\u{A0}', '\u{2009}', '\u{202F}'];
/// Marks that group thousands or separate capcodes.
const EITHER: [char; 2] = [',', ' '];

/// Reads one capcode, or several separated by `+`, `;`, commas or spaces. The error says what is wrong.
///
/// ```
/// use pagerlab_toolkit::parse_capcodes;
///
/// assert_eq!(parse_capcodes("1,234,567"), Ok(vec![1234567]));
/// assert_eq!(parse_capcodes("1420001, 1420002"), Ok(vec![1420001, 1420002]));
/// assert!(parse_capcodes("100,200").is_err()); // one capcode or two?
/// ```
pub fn parse_capcodes(text: &str) -> Result<Vec<u64>, String> {
    let mut capcodes = Vec::new();
    for part in text.split(['+', ';', '|', '\t', '\n']).flat_map(|part| part.split(", ")).map(str::trim) {
        // A spreadsheet keeps leading zeros as '0012 or ="0012".
        let part = without_zero_decimals(part.trim_start_matches(['\'', '=']).trim_matches('"'));
        match (thousands(part, &THOUSANDS), thousands(part, &EITHER)) {
            (None, Some(groups)) if groups[0].len() == 3 => {
                let (one, several) = (groups.concat(), groups.join("+"));
                return Err(format!("{} could be one capcode or several: write {one} or {several}", quoted(part)));
            }
            (Some(groups), _) | (_, Some(groups)) => capcodes.push(number(&groups.concat(), text)?),
            (None, None) => {
                for digits in part.split(|mark: char| mark == ',' || mark.is_whitespace()).filter(|it| !it.is_empty()) {
                    capcodes.push(number(digits, text)?);
                }
            }
        }
    }
    if capcodes.is_empty() { Err("the capcode is missing".into()) } else { Ok(capcodes) }
}

/// `12.0` and `12,00` as `12`. Three zeros are thousands.
pub(crate) fn without_zero_decimals(number: &str) -> &str {
    [".0", ".00", ",0", ",00"].into_iter().find_map(|zeros| number.strip_suffix(zeros)).unwrap_or(number)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The groups of a number such as `1.234.567`.
fn thousands<'a>(number: &'a str, marks: &[char]) -> Option<Vec<&'a str>> {
    let groups: Vec<&str> = number.split(marks).collect();
    let (first, rest) = groups.split_first()?;
    let grouped = !rest.is_empty() && first.len() <= 3 && rest.iter().all(|group| group.len() == 3);
    (grouped && groups.iter().copied().all(is_digits)).then_some(groups)
}

fn number(digits: &str, whole: &str) -> Result<u64, String> {
    if is_digits(digits) {
        return digits.parse().map_err(|_| format!("{} is far too large for a capcode", quoted(digits)));
    }
    let rounded = whole.to_ascii_lowercase().contains("e+");
    let advice =
        if rounded { "the spreadsheet has rounded it, so format the column as text" } else { "use only digits" };
    Err(format!("{} is not a capcode: {advice}", quoted(if rounded { whole.trim() } else { digits })))
}
