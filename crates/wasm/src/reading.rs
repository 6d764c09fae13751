//! Received pages read in other ways, what they mean, and their exports.

use pagerlab_codec::{Charset, Page, Reading};
use pagerlab_toolkit::{Entry, Export, Meaning};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::modes::{alphabet, reading_or_auto};

/// The page read afresh from its codes. The set `custom` goes by `table`.
#[wasm_bindgen(js_name = readPage)]
pub fn read_page(
    page: Ts<Page>,
    charset: Ts<Charset>,
    table: Option<String>,
    reading: Option<Ts<Reading>>,
) -> Result<Ts<Page>, JsError> {
    let alphabet = alphabet(charset.to_rust()?, table.as_deref());
    Ok(page.to_rust()?.read_as(&alphabet, reading_or_auto(reading)?).into_ts()?)
}

/// A meaning in words.
#[derive(Serialize, Tsify)]
pub struct MeaningText {
    /// The network's name for people.
    pub network: &'static str,
    /// What it means by the page.
    pub text: String,
}

/// What a known network means by the page, if anything.
#[wasm_bindgen(js_name = meaningOf)]
pub fn meaning_of(page: Ts<Page>, frequency_hz: Option<f64>) -> Result<Option<Ts<MeaningText>>, JsError> {
    let meaning = Meaning::of(&page.to_rust()?, frequency_hz);
    let in_words = |meaning: Meaning| MeaningText { network: meaning.network.label(), text: meaning.text }.into_ts();
    Ok(meaning.map(in_words).transpose()?)
}

/// Each is a Latin and a Cyrillic capital that a search should take as equal.
#[wasm_bindgen(js_name = twinLetters)]
pub fn twin_letters() -> Vec<String> {
    Charset::TWINS.iter().map(|&(latin, cyrillic)| String::from_iter([latin, cyrillic])).collect()
}

/// One line for each entry, after the form's header if `header` is set.
#[wasm_bindgen(js_name = exportPages)]
pub fn export_pages(form: Ts<Export>, entries: Vec<Ts<Entry>>, header: bool) -> Result<String, JsError> {
    let form = form.to_rust()?;
    let start = if header { form.header() } else { String::new() };
    entries.iter().try_fold(start, |file, entry| Ok(file + &form.line(&entry.to_rust()?)))
}
