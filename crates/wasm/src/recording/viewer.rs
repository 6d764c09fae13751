//! Pictures and excerpts of a recording. They need no decoder, so another Worker can make them.

use pagerlab_capture::{Hints, Reader};
use pagerlab_codec::{Charset, Mode};
use pagerlab_modem::Event;
use pagerlab_toolkit::{Cut, Excerpt, Passband, Stretch};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::{FileBytes, open};
use crate::{live::SignalFile, save::Parts};

/// What an FM receiver would give: audio as it is, and of a carrier its frequency in Hz.
#[wasm_bindgen(getter_with_clone)]
pub struct Demodulated {
    /// The channels are interleaved.
    pub samples: Vec<f32>,
    /// Frames a second.
    pub rate: u32,
    /// How many there are.
    pub channels: usize,
}

/// A recording, open for pictures.
#[wasm_bindgen]
pub struct Viewer(Reader);

#[wasm_bindgen]
impl Viewer {
    /// Reads the header. A `true_rate` overrules its rate.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &FileBytes, hints: Ts<Hints>, true_rate: Option<u32>) -> Result<Self, JsError> {
        Ok(Self(open(bytes, &hints.to_rust()?)?.at_rate(true_rate)?))
    }

    /// For each channel in turn, each column's lowest and highest sample; NaN past the end of the recording.
    pub fn waveform(&mut self, stretch: Ts<Stretch>) -> Result<Vec<f32>, JsError> {
        Ok(stretch.to_rust()?.waveform(&mut self.0)?)
    }

    /// Rows of levels, the highest frequency first: 0 is the noise floor or below, and 255 the strongest signal.
    pub fn spectrogram(&mut self, stretch: Ts<Stretch>, band: Ts<Passband>) -> Result<Vec<u8>, JsError> {
        Ok(stretch.to_rust()?.spectrogram(&mut self.0, band.to_rust()?)?)
    }

    /// A stretch, to be drawn or heard.
    pub fn demodulated(&mut self, cut: Ts<Cut>) -> Result<Demodulated, JsError> {
        let Excerpt { samples, rate, channels, .. } = Excerpt::read(&mut self.0, cut.to_rust()?)?.demodulated();
        Ok(Demodulated { samples, rate, channels })
    }

    /// A stretch as a file, in parts for a `Blob`.
    pub fn save(&mut self, cut: Ts<Cut>, form: Ts<SignalFile>, name: &str) -> Result<Vec<js_sys::Uint8Array>, JsError> {
        let sigmf_name = matches!(form.to_rust()?, SignalFile::Sigmf).then_some(name);
        Ok(Excerpt::read(&mut self.0, cut.to_rust()?)?.save(Parts(Vec::new()), sigmf_name)?.0)
    }

    /// What can be made out in a stretch with no sync word.
    #[wasm_bindgen(js_name = readAnyway)]
    pub fn read_anyway(
        &mut self,
        cut: Ts<Cut>,
        mode: Ts<Mode>,
        charset: Ts<Charset>,
    ) -> Result<Vec<Ts<Event>>, JsError> {
        let events = Excerpt::read(&mut self.0, cut.to_rust()?)?.read_anyway(mode.to_rust()?, charset.to_rust()?)?;
        events.iter().map(|event| Ok(event.into_ts()?)).collect()
    }
}
