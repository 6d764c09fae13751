//! Words as text: writing them, reading them, and checking the encoder that made them.

use pagerlab_codec::{Alphabet, Check, Dump, Message, Note, Transmission, WordsForm};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A transmission's words in one of the forms that `readDump` reads.
#[wasm_bindgen(js_name = writeWords)]
pub fn write_words(transmission: Ts<Transmission>, form: Ts<WordsForm>) -> Result<String, JsError> {
    Ok(transmission.to_rust()?.write_words(form.to_rust()?))
}

/// Finds the words in pasted text. It throws, with the cause, if there are none.
#[wasm_bindgen(js_name = readDump)]
pub fn read_dump(text: &str) -> Result<Ts<Dump>, JsError> {
    Ok(text.parse::<Dump>()?.into_ts()?)
}

/// The verdict on pasted words. It throws, with the cause, if there are none or `meant` cannot be sent.
#[wasm_bindgen(js_name = checkDump)]
pub fn check_dump(text: &str, meant: Option<Ts<Message>>) -> Result<Ts<Check>, JsError> {
    let meant = meant.as_ref().map(Ts::to_rust).transpose()?;
    Ok(text.parse::<Dump>()?.check(meant.as_ref(), &Alphabet::default())?.into_ts()?)
}

/// The verdict on the transmissions of a recording, whose pages have these `notes`.
#[wasm_bindgen(js_name = checkReceived)]
pub fn check_received(
    heard: Vec<Ts<Transmission>>,
    notes: Vec<Ts<Note>>,
    meant: Option<Ts<Message>>,
) -> Result<Ts<Check>, JsError> {
    let heard: Vec<_> = heard.iter().map(Ts::to_rust).collect::<Result<_, _>>()?;
    let notes: Vec<_> = notes.iter().map(Ts::to_rust).collect::<Result<_, _>>()?;
    let meant = meant.as_ref().map(Ts::to_rust).transpose()?;
    Ok(Check::of_received(&heard, &notes, meant.as_ref(), &Alphabet::default())?.into_ts()?)
}
