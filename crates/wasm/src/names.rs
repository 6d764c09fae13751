//! Lists of capcodes: reading and writing them.

use pagerlab_toolkit::names::{NameList, Rule};
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// The rules in a file of any kind that PagerLab knows: a `NameList` as JSON. A long list crosses into JavaScript, and
/// from one thread to another, several times as fast as one string as it does as objects.
#[wasm_bindgen(js_name = readNames)]
pub fn read_names(bytes: &[u8]) -> Result<String, JsError> {
    Ok(serde_json::to_string(&NameList::read(bytes)?)?)
}

/// The rules as CSV.
#[wasm_bindgen(js_name = writeNames)]
pub fn write_names(rules: Vec<Ts<Rule>>) -> Result<String, JsError> {
    Ok(NameList::write(&rules.iter().map(Ts::to_rust).collect::<Result<Vec<_>, _>>()?))
}

/// The size of the largest file that `readNames` takes.
#[wasm_bindgen(js_name = mostNameBytes)]
pub fn most_name_bytes() -> usize {
    NameList::MAX_BYTES
}
