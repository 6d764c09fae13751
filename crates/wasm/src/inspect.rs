//! What the inspector draws.

use pagerlab_codec::{
    Charset, Transmission,
    description::{Description, WordDetail},
};
use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// One bit of one word.
#[derive(Deserialize, Tsify)]
pub struct BitPlace {
    /// An index into the description's words.
    pub word: usize,
    /// 0 is the first on air.
    pub bit: u8,
}

/// The transmission at every level, from symbols to characters.
#[wasm_bindgen]
pub fn describe(transmission: Ts<Transmission>, charset: Ts<Charset>) -> Result<Ts<Description>, JsError> {
    Ok(transmission.to_rust()?.describe(charset.to_rust()?).into_ts()?)
}

/// The meaning of every field of one word; undefined where there is no such word.
#[wasm_bindgen(js_name = explainWord)]
pub fn explain_word(
    transmission: Ts<Transmission>,
    word: usize,
    charset: Ts<Charset>,
) -> Result<Option<Ts<WordDetail>>, JsError> {
    let detail = transmission.to_rust()?.explain_word(word, charset.to_rust()?);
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
