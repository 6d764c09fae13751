//! Pictures of a recording. They need no decoder, so another Worker can make them.

use pagerlab_capture::{Hints, Reader};
use pagerlab_toolkit::{Passband, Stretch};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::{FileBytes, open};

/// A recording, open for pictures.
#[wasm_bindgen]
pub struct Viewer(Reader);

#[wasm_bindgen]
impl Viewer {
    /// Reads the header.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &FileBytes, hints: Ts<Hints>) -> Result<Self, JsError> {
        Ok(Self(open(bytes, &hints.to_rust()?)?))
    }

    /// For each channel in turn, each column's lowest and highest sample; NaN past the end of the recording.
    pub fn waveform(&mut self, stretch: Ts<Stretch>) -> Result<Vec<f32>, JsError> {
        Ok(stretch.to_rust()?.waveform(&mut self.0)?)
    }

    /// Rows of levels, the highest frequency first: 0 is the noise floor or below, and 255 the strongest signal.
    pub fn spectrogram(&mut self, stretch: Ts<Stretch>, band: Ts<Passband>) -> Result<Vec<u8>, JsError> {
        Ok(stretch.to_rust()?.spectrogram(&mut self.0, band.to_rust()?)?)
    }
}
