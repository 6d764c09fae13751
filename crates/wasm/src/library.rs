//! Whole jobs in one call, for users of the npm package. The page does the same in steps, to show progress.

use std::io::Cursor;

use pagerlab_capture::{Hints, Reader, Source};
use pagerlab_codec::{Charset, Transmission};
use pagerlab_modem::{Event, ReceiverOptions, Reception, TransmitOptions};
use pagerlab_toolkit::Decoding;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The most samples that `modulate` gives: 256 MB of them.
const MOST_SAMPLES: u64 = 1 << 26;

/// Every page in a recording, audio or IQ. It throws, with the reason, if the bytes cannot be read as one.
#[wasm_bindgen(js_name = decodeRecording)]
pub fn decode_recording(
    bytes: Vec<u8>,
    hints: Option<Ts<Hints>>,
    charset: Option<Ts<Charset>>,
) -> Result<Vec<Ts<Reception>>, JsError> {
    let hints = hints.as_ref().map(Ts::to_rust).transpose()?.unwrap_or_default();
    let charset = charset.as_ref().map(Ts::to_rust).transpose()?.unwrap_or_default();
    let reader = Reader::open(Source::seekable(Cursor::new(bytes))?, &hints)?;
    let mut receptions = Vec::new();
    for events in Decoding::new(reader, ReceiverOptions { charset, ..ReceiverOptions::default() })? {
        for event in events? {
            if let Event::Page(reception) = event {
                receptions.push(reception.into_ts()?);
            }
        }
    }
    Ok(receptions)
}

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
