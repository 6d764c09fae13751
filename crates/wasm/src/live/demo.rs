//! The demo's stand-in for an antenna and a dongle.

use pagerlab_capture::{Format, Writer};
use pagerlab_codec::{EncodeOptions, Message, Mode, encode};
use pagerlab_modem::simulate::{Band, Placement};
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// A stretch of simulated spectrum, sampled as an RTL-SDR would.
#[wasm_bindgen]
pub struct SimulatedBand(Band);

#[wasm_bindgen]
impl SimulatedBand {
    /// A band that holds only noise, of `noise_db` relative to full scale.
    #[wasm_bindgen(constructor)]
    pub fn new(rate: u32, noise_db: f32, seed: u32) -> Self {
        Self(Band::new(rate, Some(noise_db), seed.into()))
    }

    /// Keys a transmitter now, and gives the time at which it falls silent.
    pub fn send(
        &mut self,
        mode: Ts<Mode>,
        message: Ts<Message>,
        offset_hz: f64,
        level_db: f32,
    ) -> Result<f64, JsError> {
        let transmission = encode(mode.to_rust()?, &[message.to_rust()?], &EncodeOptions::default())?;
        Ok(self.0.add(&transmission, Placement { offset_hz, level_db, start: self.0.time() })?)
    }

    /// The seconds read so far.
    pub fn time(&self) -> f64 {
        self.0.time()
    }

    /// The next unsigned 8-bit I, Q pairs.
    pub fn read(&mut self, pairs: usize) -> Result<Vec<u8>, JsError> {
        let mut iq = vec![0.0; 2 * pairs];
        self.0.fill(&mut iq);
        let mut writer = Writer::raw(Vec::new(), Format::Cu8);
        writer.write(&iq)?;
        Ok(writer.finish()?)
    }
}
