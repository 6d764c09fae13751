//! What the lessons ask of the codec and the modulator.

use pagerlab_codec::{
    Charset, Content, EncodeError, EncodeOptions, Message, MessageField, Mode, Transmission, encode,
    pocsag::{Mistake, encode_wrongly},
};
use pagerlab_modem::{SignalKind, TransmitOptions, modulate};
use pagerlab_teach::{Division, ExerciseSheet, Facts, Marking, PageFacts, Question, SoftTrial, SyncGuess, Worksheet};
use pagerlab_toolkit::parse_capcodes;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A page that a reader has typed into a lesson.
#[derive(Deserialize, Tsify)]
pub struct Specimen {
    /// Protocol and speed.
    pub mode: Mode,
    /// One capcode, or a list.
    pub capcodes: String,
    /// What it says.
    pub content: Content,
    /// POCSAG's function.
    #[tsify(optional)]
    pub function: Option<u8>,
    /// A fault to build in.
    #[tsify(optional)]
    pub mistake: Option<Mistake>,
    /// Whether each capcode gets a page of its own, where FLEX would make a group call.
    #[tsify(optional)]
    pub one_by_one: Option<bool>,
}

/// A specimen's words, or why it has none.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Encoded {
    /// The words.
    Sent(Transmission),
    /// The refusal.
    Refused(EncodeError),
}

impl Specimen {
    fn encode(self) -> Result<Transmission, EncodeError> {
        let refusal = |reason| EncodeError { message: Some(0), field: MessageField::Capcode, reason };
        let capcodes = parse_capcodes(&self.capcodes).map_err(refusal)?;
        let message = Message { function: self.function, ..Message::new(0, self.content) };
        let per_message = if self.one_by_one == Some(true) { 1 } else { capcodes.len().max(1) };
        let to = |capcodes: &[u64]| Message { capcodes: capcodes.into(), ..message.clone() };
        let messages: Vec<_> = capcodes.chunks(per_message).map(to).collect();
        match self.mistake {
            Some(mistake) => encode_wrongly(self.mode, &messages, Charset::Ascii, mistake),
            None => encode(self.mode, &messages, &EncodeOptions::default()),
        }
    }
}

/// Encodes a lesson's page.
#[wasm_bindgen(js_name = encodeSpecimen)]
pub fn encode_specimen(specimen: Ts<Specimen>) -> Result<Ts<Encoded>, JsError> {
    Ok(specimen.to_rust()?.encode().map_or_else(Encoded::Refused, Encoded::Sent).into_ts()?)
}

/// The figures that the lessons quote.
#[wasm_bindgen(js_name = lessonFacts)]
pub fn lesson_facts() -> Result<Ts<Facts>, JsError> {
    Ok(Facts::gather().into_ts()?)
}

/// The further figures that it takes to put a page together.
#[wasm_bindgen(js_name = pageFacts)]
pub fn page_facts() -> Result<Ts<PageFacts>, JsError> {
    Ok(PageFacts::gather().into_ts()?)
}

/// What a receiver gets that takes air position `start` for the start of a batch.
#[wasm_bindgen(js_name = guessSync)]
pub fn guess_sync(sent: Ts<Transmission>, start: usize, inverted: bool) -> Result<Ts<SyncGuess>, JsError> {
    let guess = pagerlab_teach::guess_sync(&sent.to_rust()?, start, inverted);
    Ok(guess.ok_or_else(|| JsError::new("no whole word follows"))?.into_ts()?)
}

/// A lone word with the data and parity of `bits`, and the check bits that belong to that data.
#[wasm_bindgen(js_name = handmadeWord)]
pub fn handmade_word(bits: &str) -> Result<Ts<Transmission>, JsError> {
    Ok(pagerlab_teach::handmade_word(bits).into_ts()?)
}

/// The division that gives a word's check bits.
#[wasm_bindgen(js_name = longDivision)]
pub fn long_division(word: u32) -> Result<Ts<Division>, JsError> {
    Ok(pagerlab_teach::long_division(word).into_ts()?)
}

/// What a hard and a soft decoder make of `word` with some bits wrong.
#[wasm_bindgen(js_name = softTrial)]
pub fn soft_trial(word: u32, errors: usize, strength: f32) -> Result<Ts<SoftTrial>, JsError> {
    Ok(pagerlab_teach::soft_trial(word, errors, strength).into_ts()?)
}

/// A page of text or digits with all its working. It throws, with the reason, if the page cannot be sent.
#[wasm_bindgen]
pub fn worksheet(capcode: u32, content: Ts<Content>) -> Result<Ts<Worksheet>, JsError> {
    Ok(Worksheet::new(capcode, &content.to_rust()?)?.into_ts()?)
}

/// Whether `given` answers one of a worksheet's questions, and if not, why.
#[wasm_bindgen(js_name = markAnswer)]
pub fn mark_answer(question: Ts<Question>, given: &str) -> Result<Ts<Marking>, JsError> {
    Ok(question.to_rust()?.mark(given).into_ts()?)
}

/// The audio that drives a transmitter, at full scale, from the first symbol on.
#[wasm_bindgen(js_name = lessonAudio, unchecked_return_type = "Float32Array<ArrayBuffer>")]
pub fn lesson_audio(sent: Ts<Transmission>, tones: bool, invert: bool, rate: u32) -> Result<Vec<f32>, JsError> {
    let signal = if tones { SignalKind::Tones } else { SignalKind::Cable };
    let options = TransmitOptions { rate: Some(rate), level: Some(1.0), invert, ..TransmitOptions::new(signal) };
    let modulator = modulate(&sent.to_rust()?, &options)?;
    let lead = (modulator.start() * f64::from(rate)).round() as usize;
    Ok(modulator.skip(lead).collect())
}

/// One student's exercises.
#[wasm_bindgen(js_name = exerciseSheet)]
pub fn exercise_sheet(seed: u32, student: u32) -> Result<Ts<ExerciseSheet>, JsError> {
    Ok(ExerciseSheet::new(seed, student).into_ts()?)
}
