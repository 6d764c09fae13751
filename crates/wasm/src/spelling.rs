//! Text that is to be sent in another character set: a user's code table, and DAPNET's forms.

use pagerlab_codec::{Charset, Message};
use pagerlab_toolkit::{CodeTable, DapnetPage};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::modes::alphabet;

/// The table in a file, with each code as a character and then its letter. It throws, with the line, if it is faulty.
#[wasm_bindgen(js_name = readCodeTable)]
pub fn read_code_table(bytes: &[u8]) -> Result<String, JsError> {
    Ok(CodeTable::read(bytes)?.letters.into_iter().flat_map(|(code, letter)| [code.into(), letter]).collect())
}

/// The size of the largest file that `readCodeTable` takes.
#[wasm_bindgen(js_name = codeTableLimit)]
pub fn code_table_limit() -> usize {
    CodeTable::MAX_BYTES
}

/// The pages of one of DAPNET's forms, spelt in the given set. It throws, with the reason, if they cannot be.
#[wasm_bindgen(js_name = dapnetPages)]
pub fn dapnet_pages(form: Ts<DapnetPage>, charset: Ts<Charset>, table: &str) -> Result<Vec<Ts<Message>>, JsError> {
    let messages = form.to_rust()?.messages(&alphabet(charset.to_rust()?, Some(table)));
    messages.map_err(|reason| JsError::new(&reason))?.iter().map(|message| Ok(message.into_ts()?)).collect()
}

/// The text that has the same codes in another character set, if there is one.
#[wasm_bindgen]
pub fn respelt(
    text: &str,
    from: Ts<Charset>,
    from_table: &str,
    to: Ts<Charset>,
    to_table: &str,
) -> Result<Option<String>, JsError> {
    let (from, to) = (alphabet(from.to_rust()?, Some(from_table)), alphabet(to.to_rust()?, Some(to_table)));
    let spell = |codes: Vec<u8>| {
        let spelt: String = codes.iter().map(|&code| to.letter(code)).collect();
        (to.encode(&spelt) == Ok(codes)).then_some(spelt)
    };
    Ok(from.encode(text).ok().and_then(spell))
}
