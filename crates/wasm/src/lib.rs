//! The bindings for JavaScript. They convert values and touch the browser's objects; they hold no protocol logic.
//!
//! Structured values cross as [`tsify::Ts`], which gives them their generated TypeScript type.

use wasm_bindgen::prelude::*;
use web_sys::TextDecoder;

#[cfg(feature = "receiver")]
pub mod codec;
#[cfg(feature = "encoder")]
pub mod compose;
#[cfg(feature = "receiver")]
pub mod curve;
#[cfg(feature = "encoder")]
pub mod inspect;
#[cfg(feature = "receiver")]
pub mod lesson_channel;
#[cfg(feature = "receiver")]
pub mod lessons;
#[cfg(feature = "receiver")]
pub mod library;
#[cfg(feature = "receiver")]
pub mod live;
#[cfg(feature = "reader")]
pub mod matcher;
pub mod modes;
#[cfg(feature = "receiver")]
pub mod names;
#[cfg(feature = "encoder")]
pub mod opening;
#[cfg(feature = "encoder")]
pub mod pages;
#[cfg(feature = "receiver")]
pub mod path;
#[cfg(feature = "receiver")]
pub mod radio;
#[cfg(feature = "reader")]
pub mod reading;
#[cfg(feature = "receiver")]
pub mod recording;
#[cfg(feature = "receiver")]
pub mod save;
#[cfg(feature = "encoder")]
pub mod send;
#[cfg(feature = "receiver")]
pub mod spelling;
#[cfg(feature = "receiver")]
pub mod words;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
    pagerlab_codec::lend_gbk(decode_gbk);
}

/// JavaScript engines have the table of GBK, so the first view need not carry it. A few are built without.
fn decode_gbk(bytes: [u8; 2]) -> Option<char> {
    thread_local!(static DECODER: Option<TextDecoder> = TextDecoder::new_with_label("gbk").ok());
    DECODER.with(|decoder| decoder.as_ref()?.decode_with_u8_array(&bytes).ok()?.chars().next())
}
