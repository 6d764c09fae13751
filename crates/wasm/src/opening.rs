//! What the Decode view needs on the page's own thread.

use js_sys::Array;
use pagerlab_capture::Writer;
use pagerlab_codec::{Charset, Page};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::{AudioBuffer, Blob};

use crate::send::Parts;

/// A rate or a frequency as people write it, such as `2.4M` or `439,9875 MHz`, in hertz.
#[wasm_bindgen(js_name = parseHertz)]
pub fn parse_hertz(text: &str) -> Option<f64> {
    pagerlab_capture::parse_hertz(text)
}

/// The page with its text read in another character set.
#[wasm_bindgen(js_name = inCharset)]
pub fn in_charset(page: Ts<Page>, charset: Ts<Charset>) -> Result<Ts<Page>, JsError> {
    Ok(page.to_rust()?.in_charset(charset.to_rust()?).into_ts()?)
}

/// What the browser's own decoder made of a file, as a WAV file. It passes through in pieces, never whole.
#[wasm_bindgen(js_name = audioToWav)]
pub fn audio_to_wav(audio: &AudioBuffer) -> Result<Blob, JsValue> {
    const PIECE_FRAMES: u32 = 1 << 16;
    let (channels, frames) = (audio.number_of_channels() as usize, audio.length());
    let pieces = Parts(Vec::new());
    let mut writer =
        Writer::wav(pieces, audio.sample_rate() as u32, channels as u16, Some(frames.into())).map_err(JsError::from)?;
    for start in (0..frames).step_by(PIECE_FRAMES as usize) {
        let mut plane = vec![0.0; PIECE_FRAMES.min(frames - start) as usize];
        let mut interleaved = vec![0.0; plane.len() * channels];
        for channel in 0..channels {
            audio.copy_from_channel_with_start_in_channel(&mut plane, channel as i32, start)?;
            interleaved[channel..].iter_mut().step_by(channels).zip(&plane).for_each(|(to, from)| *to = *from);
        }
        writer.write(&interleaved).map_err(JsError::from)?;
    }
    Blob::new_with_u8_array_sequence(&Array::from_iter(writer.finish().map_err(JsError::from)?.0))
}
