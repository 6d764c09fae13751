//! Radio frequencies as people type them.

use std::ops::RangeInclusive;

use crate::name::{decimal, parse_hertz};

/// Where pagers are. It spans less than a factor of 1,000, so at most one reading of a number lies inside it.
const USUAL_HZ: RangeInclusive<f64> = 25e6..=3e9;
/// Outside that, a bare number this small is meant in megahertz.
const BARE_MEGAHERTZ: f64 = 1e4;

/// Reads a radio frequency, in hertz. The unit may be left out, and a point or a comma may be the decimal mark or stand
/// between thousands.
///
/// ```
/// use pagerlab_capture::parse_frequency;
///
/// for text in ["433.92", "433,920", "433,92 MHz", "433920k", "433.920.000", "433,920,000 Hz", "4.3392e8"] {
///     assert_eq!(parse_frequency(text), Some(433_920_000.0), "{text}");
/// }
/// assert_eq!([parse_frequency("7,1"), parse_frequency("7100000")], [Some(7_100_000.0); 2]);
/// assert_eq!(parse_frequency("DAPNET"), None);
/// ```
pub fn parse_frequency(text: &str) -> Option<f64> {
    let text = text.to_ascii_lowercase().replace(|sign: char| sign.is_whitespace() || "'’_".contains(sign), "");
    let bare = text.strip_suffix("hz").unwrap_or(&text);
    let prefixed = [('k', 1e3), ('m', 1e6), ('g', 1e9)]
        .into_iter()
        .find_map(|(prefix, unit)| Some((bare.strip_suffix(prefix)?, unit)));
    let (digits, unit) = prefixed.map_or((bare, (bare != text).then_some(1.0)), |(digits, unit)| (digits, Some(unit)));
    let numbers = readings(digits);
    let Some(&first) = numbers.first() else { return parse_hertz(&text) };
    let units = unit.map_or(vec![1e6, 1e3, 1.0], |unit| vec![unit]);
    let usual =
        numbers.iter().flat_map(|number| units.iter().map(move |unit| number * unit)).find(|hz| USUAL_HZ.contains(hz));
    let hz = usual.unwrap_or(first * unit.unwrap_or(if first < BARE_MEGAHERTZ { 1e6 } else { 1.0 }));
    (hz.is_finite() && hz > 0.0).then(|| (hz * 1e3).round() / 1e3)
}

/// The numbers that `digits` may mean: with its last mark as the decimal one, and with all marks between thousands.
fn readings(digits: &str) -> Vec<f64> {
    let groups: Vec<&str> = digits.split(['.', ',']).collect();
    if !groups.iter().all(|group| group.bytes().all(|digit| digit.is_ascii_digit())) {
        return Vec::new();
    }
    let is_whole = |groups: &[&str]| {
        groups.len() == 1 || (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3)
    };
    let (whole, fraction) = groups.split_at(groups.len() - 1);
    let with_fraction = (!whole.is_empty() && is_whole(whole)).then(|| format!("{}.{}", whole.concat(), fraction[0]));
    let without = is_whole(&groups).then(|| groups.concat());
    // Several marks are seldom those of a fraction.
    let likeliest_first = if groups.len() > 2 { [without, with_fraction] } else { [with_fraction, without] };
    likeliest_first.into_iter().flatten().filter_map(|number| decimal(&number)).collect()
}
