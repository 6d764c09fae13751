//! What the table of pages needs at once: the words for a note, and which pages say the same.

use pagerlab_codec::{Note, Page};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A note in words.
#[derive(Serialize, Tsify)]
pub struct NoteText {
    /// The finding in a few words.
    pub title: &'static str,
    /// The finding in full.
    pub text: String,
    /// The lesson that explains it.
    pub lesson: &'static str,
    /// Whether it says why the page is damaged.
    pub is_damage: bool,
}

/// Puts a note into words.
#[wasm_bindgen(js_name = noteText)]
pub fn note_text(note: Ts<Note>) -> Result<Ts<NoteText>, JsError> {
    let note = note.to_rust()?;
    let (title, lesson, is_damage) = (note.title(), note.lesson(), note.is_damage());
    Ok(NoteText { title, text: note.to_string(), lesson, is_damage }.into_ts()?)
}

/// A key that two pages share if they say the same to the same pagers. Its form may change, so do not store it.
#[wasm_bindgen(js_name = pageIdentity)]
pub fn page_identity(page: Ts<Page>) -> Result<String, JsError> {
    Ok(page.to_rust()?.identity())
}

/// Whether `later` tells nothing that `first` did not, and so need not call the user again.
#[wasm_bindgen(js_name = repeatsAlert)]
pub fn repeats_alert(later: Ts<Page>, first: Ts<Page>) -> Result<bool, JsError> {
    Ok(pagerlab_toolkit::names::is_repeat(&later.to_rust()?, &first.to_rust()?))
}

/// The text with each control code spelt out, as in `<NUL>`.
#[wasm_bindgen]
pub fn printable(text: &str) -> String {
    pagerlab_codec::printable(text).to_string()
}
