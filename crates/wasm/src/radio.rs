//! What the page's transmitters are given.

use pagerlab_modem::TransmitOptions;
use pagerlab_radio::{
    Channel, Keying, Programme, Radio,
    hackrf::{HackrfTuning, Samples},
    mmdvm::{Firmware, ModemReply, ModemRequest, ModemScript, Replies},
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The keyings that send a programme. It throws, with the reason, if the radio cannot send it.
#[wasm_bindgen(js_name = planKeyings)]
pub fn plan_keyings(
    radio: Ts<Radio>,
    programme: Ts<Programme>,
    options: Ts<TransmitOptions>,
) -> Result<Vec<Ts<Keying>>, JsError> {
    let keyings = radio.to_rust()?.plan(programme.to_rust()?, &options.to_rust()?)?;
    keyings.iter().map(|keying| Ok(keying.into_ts()?)).collect()
}

/// Whose a frequency is. It throws, with the reason, if nobody may page on it.
#[wasm_bindgen(js_name = channelAt)]
pub fn channel_at(hz: f64) -> Result<Ts<Channel>, JsError> {
    Ok(Channel::new(hz)?.into_ts()?)
}

/// The frame of a request to an MMDVM.
#[wasm_bindgen(js_name = modemRequest)]
pub fn modem_request(request: Ts<ModemRequest>) -> Result<Vec<u8>, JsError> {
    Ok(request.to_rust()?.frame())
}

/// The frames of one keying of an MMDVM.
#[wasm_bindgen(js_name = modemScript)]
pub fn modem_script(firmware: Ts<Firmware>, keying: Ts<Keying>, hz: f64) -> Result<Ts<ModemScript>, JsError> {
    Ok(ModemScript::new(&firmware.to_rust()?, &keying.to_rust()?, &Channel::new(hz)?)?.into_ts()?)
}

/// Finds an MMDVM's replies in the bytes from its port.
#[wasm_bindgen]
#[derive(Default)]
pub struct ModemReplies(Replies);

#[wasm_bindgen]
impl ModemReplies {
    /// For a port that has just been opened.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The replies that these bytes complete.
    pub fn push(&mut self, bytes: &[u8]) -> Result<Vec<Ts<ModemReply>>, JsError> {
        self.0.push(bytes).iter().map(|reply| Ok(reply.into_ts()?)).collect()
    }
}

/// What to set a HackRF to. It throws, with the reason, if the correction is out of range.
#[wasm_bindgen(js_name = hackrfTuning)]
pub fn hackrf_tuning(hz: f64, ppm: f64) -> Result<Ts<HackrfTuning>, JsError> {
    Ok(HackrfTuning::new(&Channel::new(hz)?, ppm)?.into_ts()?)
}

/// One keying as a HackRF takes it.
#[wasm_bindgen]
pub struct HackrfSamples(Samples);

#[wasm_bindgen]
impl HackrfSamples {
    /// No sample is made yet.
    #[wasm_bindgen(constructor)]
    pub fn new(keying: Ts<Keying>, tuning: Ts<HackrfTuning>) -> Result<Self, JsError> {
        Ok(Self(Samples::new(keying.to_rust()?, &tuning.to_rust()?)?))
    }

    /// The next `most` bytes: fewer only at the end.
    pub fn read(&mut self, most: usize) -> Result<Vec<u8>, JsError> {
        Ok(self.0.read(most)?)
    }
}
