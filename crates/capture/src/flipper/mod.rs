//! A Flipper Zero's `.sub` files: lines of `Name: value`, and then how long its receiver's output stayed at each level.
//!
//! ```text
//! Filetype: Flipper SubGhz RAW File
//! Frequency: 433920000
//! Preset: FuriHalSubGhzPreset2FSKDev238Async
//! RAW_Data: 833 -834 1667 -4167
//! ```
//!
//! Durations are in microseconds. A positive one is spent at the higher frequency.

mod durations;
mod levels;
mod write;

pub use levels::Levels;
pub use write::{FlipperPreset, write_flipper_sub};

use crate::{Error, ascii};

const HOW_TO_RECORD: &str = "On the Flipper, open Sub-GHz, Read RAW, set Modulation to FM238 or FM476 under Config, \
                             and record while a page is sent";
/// The CC1101 radio's register whose bits 4 to 6 choose the modulation, and their value for on-off keying.
const MODULATION_REGISTER: u8 = 0x12;
const ON_OFF_KEYING: u8 = 3;

pub fn is_sub(head: &[u8]) -> bool {
    let text = ascii::lower_case(head);
    ascii::fields(&text, ':').any(|(_, name, value)| name == "filetype" && value.starts_with("flipper subghz"))
}

/// Why a file that is named `.sub` was not recognised.
pub fn wrong_start(head: &[u8]) -> Error {
    let start: String = ascii::lower_case(head).trim_start().chars().take(24).collect();
    Error::malformed(format!("it starts with {start:?}, and a Flipper's capture with \"Filetype: Flipper SubGhz\""))
}

/// Refuses a file that cannot hold a pager signal, and gives the frequency of one that can.
pub fn read_header(head: &[u8]) -> Result<Option<f64>, Error> {
    let text = ascii::lower_case(head);
    let field = |wanted: &str| ascii::fields(&text, ':').find(|(_, name, _)| *name == wanted).map(|(.., value)| value);
    let refuse = |what: &str| Err(Error::Unsuitable(format!("it is {what}. {HOW_TO_RECORD}")));
    match field("filetype").unwrap_or_default() {
        kind if kind.contains("raw") => {}
        kind if kind.contains("key") => return refuse("a Flipper key file, which holds a decoded code and no signal"),
        _ => return refuse("one of a Flipper's own files, but not a RAW capture"),
    }
    if field("preset").is_some_and(|name| name.contains("ook")) || field("custom_preset_data").is_some_and(sets_ook) {
        return refuse("a Flipper capture made in AM (OOK), which cannot hold a pager's FM signal");
    }
    Ok(field("frequency").and_then(|hertz| hertz.parse::<u32>().ok()).map(f64::from))
}

/// A custom preset is pairs of register and value in hex, up to a pair of zeros.
fn sets_ook(preset: &str) -> bool {
    let bytes: Vec<u8> = preset.split_whitespace().map_while(|hex| u8::from_str_radix(hex, 16).ok()).collect();
    let mut pairs = bytes.as_chunks().0.iter().take_while(|&&pair| pair != [0, 0]);
    pairs.any(|&[register, value]| register == MODULATION_REGISTER && value >> 4 & 7 == ON_OFF_KEYING)
}
