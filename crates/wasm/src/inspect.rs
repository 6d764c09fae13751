//! What the inspector draws.

use pagerlab_codec::{
    Charset, Reading, Transmission,
    description::{Description, WordDetail},
};
use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::modes::{alphabet, reading_or_auto};

/// One bit of one word.
#[derive(Deserialize, Tsify)]
pub struct BitPlace {
    /// An index into the description's words.
    pub word: usize,
    /// 0 is the first on air.
    pub bit: u8,
}

/// The transmission at every level, from symbols to characters. The set `custom` goes by `table`, which has each code
/// as a character and then its letter.
#[wasm_bindgen]
pub fn describe(
    transmission: Ts<Transmission>,
    charset: Ts<Charset>,
    table: Option<String>,
    reading: Option<Ts<Reading>>,
) -> Result<Ts<Description>, JsError> {
    let alphabet = alphabet(charset.to_rust()?, table.as_deref());
    Ok(transmission.to_rust()?.describe_as(&alphabet, reading_or_auto(reading)?).into_ts()?)
}

/// The meaning of every field of one word; undefined where there is no such word.
#[wasm_bindgen(js_name = explainWord)]
pub fn explain_word(
    transmission: Ts<Transmission>,
    word: usize,
    charset: Ts<Charset>,
    table: Option<String>,
    reading: Option<Ts<Reading>>,
) -> Result<Option<Ts<WordDetail>>, JsError> {
    let alphabet = alphabet(charset.to_rust()?, table.as_deref());
    let detail = transmission.to_rust()?.explain_word_as(word, &alphabet, reading_or_auto(reading)?);
    Ok(detail.map(|detail| detail.into_ts()).transpose()?)
}

/// A copy of the transmission with these bits flipped, and their words corrected afresh.
#[wasm_bindgen]
pub fn flip(transmission: Ts<Transmission>, flips: Vec<Ts<BitPlace>>) -> Result<Ts<Transmission>, JsError> {
    let mut transmission = transmission.to_rust()?;
    for place in flips {
        let BitPlace { word, bit } = place.to_rust()?;
        transmission.flip(word, bit);
    }
    Ok(transmission.into_ts()?)
}
