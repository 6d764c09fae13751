//! The modes and the character sets, so that the page needs no table of its own.

use pagerlab_codec::{Alphabet, Charset, Mode, Protocol, Reading};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A mode and its figures.
#[derive(Serialize, Tsify)]
pub struct ModeInfo {
    /// The mode's name in links and on the command line.
    pub mode: Mode,
    /// Its protocol.
    pub protocol: Protocol,
    /// Its name for people, such as `FLEX 3200/4`.
    pub label: String,
    /// Bits a second.
    pub bit_rate: u32,
    /// Symbols a second.
    pub baud: u32,
    /// 2 or 4.
    pub levels: u32,
    /// The distance of the outer levels from the carrier.
    pub deviation_hz: u32,
}

impl From<Mode> for ModeInfo {
    fn from(mode: Mode) -> Self {
        let (bit_rate, levels) = (mode.bit_rate(), 1 << mode.bits_per_symbol());
        let label = match mode.protocol() {
            Protocol::Pocsag => format!("POCSAG {bit_rate}"),
            Protocol::Flex => format!("FLEX {bit_rate}/{levels}"),
        };
        let (protocol, baud, deviation_hz) = (mode.protocol(), mode.baud(), mode.deviation_hz());
        Self { mode, protocol, label, bit_rate, baud, levels, deviation_hz }
    }
}

/// Every mode, POCSAG first, slowest first.
#[wasm_bindgen]
pub fn modes() -> Result<Vec<Ts<ModeInfo>>, JsError> {
    Mode::ALL.into_iter().map(|mode| Ok(ModeInfo::from(mode).into_ts()?)).collect()
}

/// A character set and its name for people.
#[derive(Serialize, Tsify)]
pub struct CharsetInfo {
    /// The set's name in links and on the command line.
    pub charset: Charset,
    /// Its name for people, which says if it rests on one source.
    pub label: String,
}

/// Every character set, ASCII first.
#[wasm_bindgen]
pub fn charsets() -> Result<Vec<Ts<CharsetInfo>>, JsError> {
    let info = |&charset: &Charset| {
        let label = format!("{}{}", charset.label(), if charset.has_one_source() { " (one source only)" } else { "" });
        Ok(CharsetInfo { charset, label }.into_ts()?)
    };
    Charset::KNOWN.iter().map(info).collect()
}

/// A custom table crosses to JavaScript as a text that has each code, as a character, and then its letter.
pub(crate) fn alphabet(charset: Charset, table: Option<&str>) -> Alphabet {
    let mut table = table.unwrap_or_default().chars();
    let letters = std::iter::from_fn(|| Some((table.next()? as u8, table.next()?)));
    if charset == Charset::Custom { Alphabet::custom(letters) } else { charset.into() }
}

pub(crate) fn reading_or_auto(reading: Option<Ts<Reading>>) -> Result<Reading, JsError> {
    Ok(reading.as_ref().map(Ts::to_rust).transpose()?.unwrap_or_default())
}
