//! What crosses into JavaScript, as a browser sees it.

#![cfg(target_arch = "wasm32")]

use js_sys::Reflect;
use wasm_bindgen::JsValue;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap()
}

#[wasm_bindgen_test]
fn modes_arrive_as_plain_objects() {
    let modes = pagerlab_wasm::modes::modes().unwrap();
    assert_eq!(modes.len(), 7);
    let fastest = modes[6].js_value();
    assert_eq!(property(&fastest, "mode"), "flex6400/4");
    assert_eq!(property(&fastest, "label"), "FLEX 6400/4");
    assert_eq!(property(&fastest, "baud"), 3200);
}
