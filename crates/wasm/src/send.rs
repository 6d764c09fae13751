//! A programme to an `AudioBuffer`.

use pagerlab_codec::Mode;
use pagerlab_modem::{Calibration, Setting, TransmitOptions};
use pagerlab_radio::{Broadcast, Cue, FileType, Programme, SendError};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::{AudioBuffer, AudioBufferOptions};

/// A tab holds all that it plays or saves in memory. This is 17 minutes of mono audio at 48 kHz.
const MAX_PLAYED_SAMPLES: u64 = 50_000_000;
const CHUNK_FRAMES: usize = 1 << 14;

/// What a programme would be like, before any sample is made.
#[derive(Default, Serialize, Tsify)]
pub struct SignalPlan {
    /// What is sent when; nothing if it is refused.
    pub cues: Vec<Cue>,
    /// Why it cannot be sent.
    pub refusal: Option<String>,
    /// The setting at fault, if it is one.
    pub setting: Option<Setting>,
}

pub(crate) fn broadcast(
    programme: &Ts<Programme>,
    options: &Ts<TransmitOptions>,
    most: u64,
) -> Result<Broadcast, JsError> {
    let broadcast = Broadcast::new(programme.to_rust()?, &options.to_rust()?)?;
    let channels = broadcast.channels() as u64;
    if broadcast.frames() * channels > most {
        let [has, holds] = [broadcast.frames(), most / channels].map(|frames| frames / u64::from(broadcast.rate()));
        return Err(JsError::new(&format!(
            "the signal lasts {has} s, and at this sample rate the page can hold {holds} s: send less at once, or \
             use the command line"
        )));
    }
    Ok(broadcast)
}

/// The options with the sample rate and level that they and the type of file imply.
#[wasm_bindgen(js_name = completeOptions)]
pub fn complete_options(options: Ts<TransmitOptions>, file: Ts<FileType>) -> Result<Ts<TransmitOptions>, JsError> {
    let mut options = options.to_rust()?;
    options.rate = options.rate.or(file.to_rust()?.usual_rate());
    let (rate, level) = (Some(options.rate_or_default()), Some(options.level_or_default()));
    Ok(TransmitOptions { rate, level, ..options }.into_ts()?)
}

/// The fundamental frequency of a calibration signal.
#[wasm_bindgen(js_name = calibrationHz)]
pub fn calibration_hz(kind: Ts<Calibration>, mode: Ts<Mode>) -> Result<f64, JsError> {
    Ok(kind.to_rust()?.hz(mode.to_rust()?))
}

/// Checks and times a programme.
#[wasm_bindgen(js_name = planSignal)]
pub fn plan_signal(programme: Ts<Programme>, options: Ts<TransmitOptions>) -> Result<Ts<SignalPlan>, JsError> {
    let plan = match Broadcast::new(programme.to_rust()?, &options.to_rust()?) {
        Ok(broadcast) => SignalPlan { cues: broadcast.cues().into(), ..SignalPlan::default() },
        Err(error) => SignalPlan {
            refusal: Some(error.to_string()),
            setting: if let SendError::Signal(error) = error { Some(error.setting) } else { None },
            ..SignalPlan::default()
        },
    };
    Ok(plan.into_ts()?)
}

/// The signal, ready to play. Give the `AudioContext`'s sample rate, so that nothing is resampled.
#[wasm_bindgen(js_name = renderSignal)]
pub fn render_signal(programme: Ts<Programme>, options: Ts<TransmitOptions>) -> Result<AudioBuffer, JsValue> {
    let mut broadcast = broadcast(&programme, &options, MAX_PLAYED_SAMPLES)?;
    let channels = broadcast.channels();
    let shape = AudioBufferOptions::new(broadcast.frames() as u32, broadcast.rate() as f32);
    shape.set_number_of_channels(channels as u32);
    let buffer = AudioBuffer::new(&shape)?;
    let (mut interleaved, mut single, mut start) = (vec![0.0; CHUNK_FRAMES * channels], Vec::new(), 0);
    while let count @ 1.. = broadcast.read(&mut interleaved) {
        for channel in 0..channels {
            single.clear();
            single.extend(interleaved[channel..count].iter().step_by(channels));
            buffer.copy_to_channel_with_start_in_channel(&single, channel as i32, start)?;
        }
        start += (count / channels) as u32;
    }
    Ok(buffer)
}
