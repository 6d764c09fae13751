//! What only the npm package needs. The page makes its samples in pieces, as it plays or saves them.

use pagerlab_codec::Transmission;
use pagerlab_modem::TransmitOptions;
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// The most samples that `modulate` gives: 256 MB of them.
const MOST_SAMPLES: u64 = 1 << 26;

/// The samples that carry a transmission; I and Q, or two channels, are interleaved.
#[wasm_bindgen]
pub fn modulate(transmission: Ts<Transmission>, options: Ts<TransmitOptions>) -> Result<Vec<f32>, JsError> {
    let modulator = pagerlab_modem::modulate(&transmission.to_rust()?, &options.to_rust()?)?;
    let samples = modulator.frames() * modulator.channels() as u64;
    if samples > MOST_SAMPLES {
        return Err(JsError::new(&format!("{samples} samples are too many: the limit is {MOST_SAMPLES}")));
    }
    Ok(modulator.collect())
}
