//! What the Decode view needs on the page's own thread.

use pagerlab_codec::{Charset, Page};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A rate or a frequency as people write it, such as `2.4M` or `439,9875 MHz`, in hertz.
#[wasm_bindgen(js_name = parseHertz)]
pub fn parse_hertz(text: &str) -> Option<f64> {
    pagerlab_capture::parse_hertz(text)
}

/// The page with its text read in another character set.
#[wasm_bindgen(js_name = inCharset)]
pub fn in_charset(page: Ts<Page>, charset: Ts<Charset>) -> Result<Ts<Page>, JsError> {
    Ok(page.to_rust()?.in_charset(charset.to_rust()?).into_ts()?)
}
