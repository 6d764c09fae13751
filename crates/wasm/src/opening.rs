//! What the Decode view needs on the page's own thread.

use pagerlab_capture::OtherHalf;
use wasm_bindgen::prelude::*;

/// A rate or a frequency as people write it, such as `2.4M` or `439,9875 MHz`, in hertz.
#[wasm_bindgen(js_name = parseHertz)]
pub fn parse_hertz(text: &str) -> Option<f64> {
    pagerlab_capture::parse_hertz(text)
}

/// A radio frequency as people type it, such as `439.9875`, `433,920` or `169650k`, in hertz.
#[wasm_bindgen(js_name = parseFrequency)]
pub fn parse_frequency(text: &str) -> Option<f64> {
    pagerlab_capture::parse_frequency(text)
}

/// The names of the files that would describe the samples in a file of this name, such as a PortaPack's `.TXT`.
#[wasm_bindgen(js_name = descriptionsOf)]
pub fn descriptions_of(name: &str) -> Vec<String> {
    match OtherHalf::of(name) {
        Some(OtherHalf::Description(names)) => names,
        _ => Vec::new(),
    }
}
