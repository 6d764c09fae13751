//! The `auxi` chunk, in which SDR programs note the tuning of a WAV file.
//!
//! Most write the binary form that SpectraVue defined. SDR Console writes XML, usually in UTF-16.

use super::Fields;
use crate::ascii;

/// How much of the chunk is searched. SDR Console's is a few kilobytes long.
pub const USEFUL_BYTES: u64 = 1 << 16;
/// The size of the binary form. SDRangel reads this much whatever the chunk's own size says.
const BINARY_BYTES: usize = 164;
/// In the binary form, the centre frequency and the rate follow a start and a stop time.
const CENTRE_AT: usize = 32;

#[derive(Default)]
pub struct Tuning {
    pub centre_hz: Option<f64>,
    /// Only the XML gives it. The binary form's times do not say which zone they are in.
    pub started_ms: Option<u64>,
}

pub fn read(body: &[u8]) -> Tuning {
    let text = ascii::lower_case(body);
    let attribute = |name: &str| {
        let value = text.split_once(&format!("{name}=\""))?.1.split_once('"')?.0;
        value.parse::<f64>().ok().filter(|number| number.is_finite() && *number > 0.0)
    };
    if text.starts_with('<') {
        let started_ms = attribute("utcseconds").map(|seconds| (1000.0 * seconds) as u64);
        return Tuning { centre_hz: attribute("radiocenterfreq"), started_ms };
    }
    let centre_hz = Fields { bytes: body, big_endian: false }.number(CENTRE_AT, 4).ok().filter(|&hertz| hertz > 0);
    Tuning { centre_hz: centre_hz.map(|hertz| hertz as f64), started_ms: None }
}

/// The whole chunk in its binary form.
pub fn chunk(centre_hz: u32, rate: u32) -> Vec<u8> {
    let mut body = [0; BINARY_BYTES];
    body[CENTRE_AT..][..8].copy_from_slice([centre_hz, rate].map(u32::to_le_bytes).as_flattened());
    [b"auxi", &(BINARY_BYTES as u32).to_le_bytes(), &body[..]].concat()
}
