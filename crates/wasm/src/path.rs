//! A voice radio's path, and what a transmitter really sent.

use pagerlab_capture::Hints;
use pagerlab_codec::{Mode, Transmission};
use pagerlab_radio::{
    Programme,
    listen::{Measurement, measure},
    path::{self, AudioPath, Shaped},
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::recording::{FileBytes, open};

/// The samples a second of a shaped page and its deviation.
#[wasm_bindgen(js_name = soundRate)]
pub fn sound_rate() -> u32 {
    path::RATE
}

/// The sound that measures a path.
#[wasm_bindgen(js_name = probeProgramme)]
pub fn probe_programme() -> Result<Ts<Programme>, JsError> {
    Ok(Programme::Sounds { sounds: vec![path::probe()] }.into_ts()?)
}

/// The path if the recording holds the probe, and otherwise the report on its first page. It throws, with the cause, if
/// there is neither. `channel_hz` is the frequency that the radio should be on.
#[wasm_bindgen(js_name = measureRecording)]
pub fn measure_recording(
    bytes: &FileBytes,
    hints: Ts<Hints>,
    channel_hz: Option<f64>,
) -> Result<Ts<Measurement>, JsError> {
    let reader = open(bytes, &hints.to_rust()?)?;
    let offset_hz = channel_hz.zip(reader.info().centre_hz).map(|(channel, centre)| channel - centre);
    Ok(measure(reader, offset_hz)?.into_ts()?)
}

/// The path that this JSON holds, if it holds a whole one.
#[wasm_bindgen(js_name = readPath)]
pub fn read_path(json: &str) -> Result<Option<Ts<AudioPath>>, JsError> {
    let path = serde_json::from_str(json).ok().filter(AudioPath::is_valid);
    Ok(path.map(|path| path.into_ts()).transpose()?)
}

/// For each point of the response, its frequency and then its headroom in dB.
#[wasm_bindgen(js_name = pathHeadroom)]
pub fn path_headroom(path: Ts<AudioPath>) -> Result<Vec<f32>, JsError> {
    Ok(path.to_rust()?.headroom_db().into_iter().flat_map(<[f32; 2]>::from).collect())
}

/// The paths to try where none can be measured.
#[wasm_bindgen(js_name = typicalPaths)]
pub fn typical_paths() -> Result<Vec<Ts<AudioPath>>, JsError> {
    AudioPath::typical().iter().map(|path| Ok(path.into_ts()?)).collect()
}

/// A page through each of them, both ways up.
#[wasm_bindgen(js_name = typicalSequence)]
pub fn typical_sequence(mode: Ts<Mode>, capcode: f64, numeric: bool) -> Result<Ts<Programme>, JsError> {
    Ok(path::typical_sequence(mode.to_rust()?, capcode as u64, numeric)?.into_ts()?)
}

/// The sound that gives a transmission through a path. It throws, with the reason, if there is none.
#[wasm_bindgen(js_name = shapeForPath)]
pub fn shape_for_path(transmission: Ts<Transmission>, path: Ts<AudioPath>) -> Result<Ts<Shaped>, JsError> {
    Ok(path.to_rust()?.shape(transmission.to_rust()?)?.into_ts()?)
}
