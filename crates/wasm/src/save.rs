//! Signals as files.

use std::io::{self, Write};

use js_sys::{Array, Uint8Array};
use pagerlab_capture::Writer;
use pagerlab_codec::Transmission;
use pagerlab_modem::TransmitOptions;
use pagerlab_radio::{Broadcast, FileType, Programme, TestSignal};
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::{AudioBuffer, Blob};

use crate::send::broadcast;

/// A gigabyte as cf32.
const MAX_SAVED_SAMPLES: u64 = 250_000_000;

/// Keeps what is written outside the module's memory, which could never shrink again.
pub(crate) struct Parts(pub(crate) Vec<Uint8Array>);

impl Write for Parts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.push(bytes.into());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The signal as a file, in parts for a `Blob`.
#[wasm_bindgen(js_name = saveSignal, unchecked_return_type = "Uint8Array<ArrayBuffer>[]")]
pub fn save_signal(
    programme: Ts<Programme>,
    options: Ts<TransmitOptions>,
    file: Ts<FileType>,
    name: &str,
) -> Result<Vec<Uint8Array>, JsError> {
    Ok(broadcast(&programme, &options, MAX_SAVED_SAMPLES)?.save(&file.to_rust()?, name, Parts(Vec::new()))?.0)
}

/// What a receiver would record of the transmission over a simulated channel, as a file in parts for a `Blob`.
#[wasm_bindgen(js_name = saveTestSignal, unchecked_return_type = "Uint8Array<ArrayBuffer>[]")]
pub fn save_test_signal(
    transmission: Ts<Transmission>,
    options: Ts<TransmitOptions>,
    test: Ts<TestSignal>,
    file: Ts<FileType>,
    name: &str,
) -> Result<Vec<Uint8Array>, JsError> {
    let broadcast = Broadcast::test_signal(transmission.to_rust()?, &options.to_rust()?, &test.to_rust()?)?;
    Ok(broadcast.save(&file.to_rust()?, name, Parts(Vec::new()))?.0)
}

/// The text of the `.TXT` file that a PortaPack wants beside the saved signal.
#[wasm_bindgen(js_name = portapackTxt)]
pub fn portapack_txt(
    programme: Ts<Programme>,
    options: Ts<TransmitOptions>,
    file: Ts<FileType>,
) -> Result<Option<String>, JsError> {
    Ok(broadcast(&programme, &options, MAX_SAVED_SAMPLES)?.metadata(&file.to_rust()?)?.to_portapack())
}

/// Why the device that a file is for may not send it.
#[wasm_bindgen(js_name = fileWarning)]
pub fn file_warning(options: Ts<TransmitOptions>, file: Ts<FileType>) -> Result<Option<String>, JsError> {
    Ok(file.to_rust()?.warning(&options.to_rust()?))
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
