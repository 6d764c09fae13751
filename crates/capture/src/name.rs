//! What a file's name says of its samples.
//!
//! | Program | Name |
//! |---|---|
//! | rtl_433 | `g001_439.9875M_250k.cu8` |
//! | Gqrx | `gqrx_20260101_120000_439987500_240000_fc.raw` |
//! | SDR# | `SDRSharp_20260101_120000Z_439987500Hz_IQ.wav` |
//! | SDR++ | `baseband_439987500Hz_12-00-00_01-01-2026.wav` |
//! | HDSDR | `HDSDR_20260101_120000Z_439987kHz_RF.wav` |
//! | Universal Radio Hacker | `RTL-SDR-20260101_120000-439_988MHz-2_048MSps-1MHz.complex16s` |

use crate::Format;

/// No pager channel lies below this and no supported rate above it, so a number's size tells which it is.
const HIGHEST_RATE: f64 = 20e6;
/// Smaller numbers in a name are bit rates or tones.
const LOWEST_RATE: f64 = 8e3;

#[derive(Debug, Default, PartialEq)]
pub struct Name {
    /// In lower case.
    pub extension: String,
    pub format: Option<Format>,
    pub rate: Option<u32>,
    pub centre_hz: Option<f64>,
    /// Whether a word of it says IQ.
    pub says_iq: bool,
}

impl Name {
    pub fn parse(path: &str) -> Self {
        let name = without_gz(path.rsplit(['/', '\\']).next().unwrap_or(path)).to_lowercase();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let words: Vec<&str> = stem.split(['_', '-', ' ', '(', ')', '@']).collect();
        let mut found = Self {
            extension: extension.into(),
            format: format_of(extension),
            says_iq: words.iter().any(|word| matches!(*word, "iq" | "rf" | "baseband")),
            ..Self::default()
        };
        if found.format.is_none() && matches!(extension, "raw" | "bin" | "iq" | "dat") {
            found.format = words.iter().flat_map(|word| word.split('.')).find_map(|word| word.parse().ok());
        }
        if let Some([centre, rate, _]) = words.windows(3).find(|three| three[2] == "fc")
            && let (Ok(centre), Ok(rate)) = (centre.parse::<u64>(), rate.parse())
        {
            found.format = found.format.or(Some(Format::Cf32));
            return Self { rate: Some(rate), centre_hz: Some(centre as f64), ..found };
        }
        if let Some((centre_hz, rate)) = urh_tuning(stem) {
            return Self { rate: Some(rate.round() as u32), centre_hz: Some(centre_hz), ..found };
        }
        for word in words.iter().filter(|word| word.ends_with(char::is_alphabetic)) {
            match parse_hertz(word) {
                Some(hertz) if hertz > HIGHEST_RATE && !word.ends_with('s') => {
                    found.centre_hz = found.centre_hz.or(Some(hertz));
                }
                Some(hertz) if hertz >= LOWEST_RATE && (found.rate.is_none() || word.ends_with('s')) => {
                    found.rate = Some(hertz.round() as u32);
                }
                _ => {}
            }
        }
        found
    }
}

pub fn without_gz(name: &str) -> &str {
    name.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case("gz")).map_or(name, |(rest, _)| rest)
}

/// The frequency and the rate in a name of Universal Radio Hacker's, which writes `_` for the decimal point.
fn urh_tuning(stem: &str) -> Option<(f64, f64)> {
    let quantity = |field: &str, unit: &str| {
        let whole_digits = field.chars().take_while(char::is_ascii_digit).count();
        parse_hertz(&field.strip_suffix(unit).filter(|_| whole_digits <= 3)?.replace('_', "."))
    };
    let fields: Vec<&str> = stem.split(['-', ' ']).collect();
    let mut tunings = fields.windows(2).filter_map(|two| quantity(two[0], "hz").zip(quantity(two[1], "sps")));
    tunings.find(|&(centre_hz, _)| centre_hz > HIGHEST_RATE)
}

fn format_of(extension: &str) -> Option<Format> {
    match extension {
        "sw" | "s16le" => Some(Format::S16),
        "f32le" => Some(Format::F32),
        "complex16u" => Some(Format::Cu8),
        "c8" | "sc8" | "ci8" | "complex16s" => Some(Format::Cs8),
        "c16" | "sc16" | "ci16" | "complex32s" => Some(Format::Cs16),
        "complex32u" => Some(Format::Cu16),
        "cfile" | "fc32" | "complex" => Some(Format::Cf32),
        _ => extension.parse().ok(),
    }
}

/// Reads a rate or a frequency as people write it. A bare number is in hertz.
///
/// ```
/// use pagerlab_capture::parse_hertz;
///
/// assert_eq!(parse_hertz("2.4M"), Some(2_400_000.0));
/// assert_eq!(parse_hertz("439,9875 MHz"), Some(439_987_500.0));
/// assert_eq!(parse_hertz("250 kS/s"), Some(250_000.0));
/// assert_eq!(parse_hertz("1,024,000"), Some(1_024_000.0));
/// assert_eq!(parse_hertz("2e6"), Some(2_000_000.0));
/// assert_eq!(parse_hertz("fast"), None);
/// ```
pub fn parse_hertz(text: &str) -> Option<f64> {
    let text = text.to_ascii_lowercase().replace(|letter: char| letter.is_whitespace() || letter == '_', "");
    let text = ["hz", "sps", "s/s"].iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(&text);
    let prefixed = [('k', 1e3), ('m', 1e6), ('g', 1e9)]
        .into_iter()
        .find_map(|(prefix, scale)| Some((text.strip_suffix(prefix)?, scale)));
    // Nobody gives fractions of a hertz, so with no prefix a comma can only group thousands.
    let (number, scale) = match prefixed {
        Some((number, scale)) => (number.replace(',', "."), scale),
        None if text.split(',').skip(1).all(|group| group.len() == 3) => (text.replace(',', ""), 1.0),
        None => return None,
    };
    let millihertz = decimal(&number)? * scale * 1e3;
    (millihertz.is_finite() && millihertz > 0.0).then_some(millihertz.round() / 1e3)
}

/// A positive number such as `2.4` or `2e6`. The standard parser is exact to the last bit, for which its tables would add
/// 13 kB to the page's first view.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    let (number, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let digits: u128 = [whole, fraction].concat().parse().ok()?;
    let exponent = i32::from(exponent.parse::<i8>().ok()?) - fraction.len().min(99) as i32;
    Some(if exponent < 0 { digits as f64 / 10f64.powi(-exponent) } else { digits as f64 * 10f64.powi(exponent) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_format_rate_and_centre() {
        use Format::*;
        for (name, format, rate, centre_hz) in [
            ("g001_439.9875M_250k.cu8", Some(Cu8), Some(250_000), Some(439_987_500.0)),
            ("C:\\at_1M\\g002_868M_1024k.CS16", Some(Cs16), Some(1_024_000), Some(868e6)),
            ("gqrx_20260101_120000_439987500_240000_fc.raw", Some(Cf32), Some(240_000), Some(439_987_500.0)),
            ("gqrx_20260101_120000_169650000_1800000_fc (1).raw", Some(Cf32), Some(1_800_000), Some(169.65e6)),
            ("SDRSharp_20260101_120000Z_439987500Hz_IQ.wav", None, None, Some(439_987_500.0)),
            ("HDSDR_20260101_120000Z_169650kHz_RF.wav", None, None, Some(169.65e6)),
            ("hackrf-169.65MHz-2MSps-cs8.bin", Some(Cs8), Some(2_000_000), Some(169.65e6)),
            (
                "RTL-SDR-20260101_120000-439_988MHz-2_048MSps-1MHz.complex16s",
                Some(Cs8),
                Some(2_048_000),
                Some(439.988e6),
            ),
            ("HackRF-20260101_120000-169_65MHz-250KSps-1_75MHz.complex32u", Some(Cu16), Some(250_000), Some(169.65e6)),
            ("USRP-929MHz-1MSps (2).complex.GZ", Some(Cf32), Some(1_000_000), Some(929e6)),
            ("take-2_433MHz-2MSps.cs8", Some(Cs8), Some(2_000_000), Some(433e6)),
            ("band_2.4M.cfile", Some(Cf32), Some(2_400_000), None),
            ("pocsag_1200_1k.raw", None, None, None),
            ("20260101.cu8", Some(Cu8), None, None),
        ] {
            let found = Name::parse(name);
            assert_eq!((found.format, found.rate, found.centre_hz), (format, rate, centre_hz), "{name}");
        }
    }
}
