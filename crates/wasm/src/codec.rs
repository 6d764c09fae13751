//! Pages to words, and back.

use pagerlab_codec::{Charset, EncodeOptions, Message, Mode, Page, Transmission};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// Packs the messages into one transmission. It throws, with the reason, if one cannot be sent as it stands.
#[wasm_bindgen]
pub fn encode(
    mode: Ts<Mode>,
    messages: Vec<Ts<Message>>,
    options: Option<Ts<EncodeOptions>>,
) -> Result<Ts<Transmission>, JsError> {
    let messages = messages.iter().map(Ts::to_rust).collect::<Result<Vec<_>, _>>()?;
    let options = options.as_ref().map(Ts::to_rust).transpose()?.unwrap_or_default();
    Ok(pagerlab_codec::encode(mode.to_rust()?, &messages, &options)?.into_ts()?)
}

/// The pages that a transmission's words carry.
#[wasm_bindgen(js_name = pagesOf)]
pub fn pages_of(transmission: Ts<Transmission>, charset: Ts<Charset>) -> Result<Vec<Ts<Page>>, JsError> {
    transmission.to_rust()?.pages(charset.to_rust()?).iter().map(|page| Ok(page.into_ts()?)).collect()
}
