//! The last lesson's experiment: a transmission through a simulated channel into the receiver.

use pagerlab_codec::Transmission;
use pagerlab_modem::{Event, Eye, Receiver, ReceiverOptions, Reception, simulate::Link};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// What the receiver made of some audio.
#[derive(Default, Serialize, Tsify)]
pub struct Hearing {
    /// The pages.
    pub receptions: Vec<Reception>,
    /// The eye of the first transmission; none if it found none.
    pub eye: Option<Eye>,
}

/// The recording of `sent` at the far end of `link`.
#[wasm_bindgen(js_name = carryOverLink, unchecked_return_type = "Float32Array<ArrayBuffer>")]
pub fn carry_over_link(sent: Ts<Transmission>, link: Ts<Link>) -> Result<Vec<f32>, JsError> {
    Ok(link.to_rust()?.carry(&[sent.to_rust()?])?)
}

/// Decodes such a recording. The receiver is told nothing of the link but its sample rate.
#[wasm_bindgen(js_name = hearLink)]
pub fn hear_link(samples: &[f32], link: Ts<Link>) -> Result<Ts<Hearing>, JsError> {
    let options = ReceiverOptions { bursts: true, ..ReceiverOptions::default() };
    let mut receiver = Receiver::new(link.to_rust()?.input(), options)?;
    let mut hearing = Hearing::default();
    for event in receiver.push(samples).into_iter().chain(receiver.finish()) {
        match event {
            Event::Page(reception) => hearing.receptions.push(reception),
            Event::Burst(burst) => hearing.eye = hearing.eye.or(Some(burst.eye)),
        }
    }
    Ok(hearing.into_ts()?)
}
