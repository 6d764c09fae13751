//! Decoding a recording, and looking into it.

mod bursts;
mod bytes;
pub mod examples;
pub mod viewer;

use pagerlab_capture::{Error, Hints, Info, Reader, Source};
use pagerlab_codec::{Charset, Mode};
use pagerlab_modem::{Burst, Event, Fault, ReceiverOptions, Reception};
use pagerlab_toolkit::{Account, Decoding};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

pub use self::{bursts::Mark, bytes::FileBytes};
use self::{
    bursts::{Bursts, hear_again},
    bytes::Slices,
};

#[wasm_bindgen(typescript_custom_section)]
const FAULT: &str = r#"
/** The `name` of an Error that says why a recording cannot be read. */
export type RecordingFault = "UnknownRate" | "UnknownFormat" | "MissingPart" | "Unsupported" | "Malformed" | "Unreadable";
"#;

/// The most that the readers take for one block of samples.
const BLOCK_BYTES: u64 = 1 << 18;

fn thrown(error: Error) -> JsValue {
    let thrown = js_sys::Error::new(&error.to_string());
    thrown.set_name(match error {
        Error::UnknownRate(_) => "UnknownRate",
        Error::UnknownFormat => "UnknownFormat",
        Error::MissingPart(_) => "MissingPart",
        Error::Unsupported(_) => "Unsupported",
        Error::Malformed(_) => "Malformed",
        _ => "Unreadable",
    });
    thrown.into()
}

fn crossing<T: Tsify + Serialize>(value: T) -> Result<Ts<T>, JsValue> {
    Ok(value.into_ts().map_err(JsError::from)?)
}

pub(crate) fn open(bytes: &FileBytes, hints: &Hints) -> Result<Reader, Error> {
    Reader::open(Source::seekable(Slices::new(bytes)?)?, hints)
}

/// The hints, with what a `.sigmf-meta` file or a PortaPack's `.TXT` says of the samples in the file that they name.
#[wasm_bindgen(js_name = describedBy)]
pub fn described_by(hints: Ts<Hints>, description: &FileBytes) -> Result<Ts<Hints>, JsValue> {
    let hints = hints.to_rust().map_err(JsError::from)?;
    let describe = || hints.described_by(Source::seekable(Slices::new(description)?)?);
    crossing(describe().map_err(thrown)?)
}

/// Every page in a recording. For progress, or for a long recording, use `Recording`.
#[wasm_bindgen]
pub fn decode(
    bytes: &FileBytes,
    hints: Option<Ts<Hints>>,
    charset: Option<Ts<Charset>>,
) -> Result<Vec<Ts<Reception>>, JsValue> {
    let hints = hints.map(|hints| hints.to_rust()).transpose().map_err(JsError::from)?.unwrap_or_default();
    let charset = charset.map(|charset| charset.to_rust()).transpose().map_err(JsError::from)?.unwrap_or_default();
    let options = ReceiverOptions { charset, bursts: false };
    let mut pages = Vec::new();
    for events in open(bytes, &hints).and_then(|reader| Decoding::new(reader, options)).map_err(thrown)? {
        for event in events.map_err(thrown)? {
            if let Event::Page(reception) = event {
                pages.push(crossing(reception)?);
            }
        }
    }
    Ok(pages)
}

/// A transmission that gave no page.
#[derive(Serialize, Tsify)]
pub struct Failure {
    /// Seconds from the start of the recording.
    pub start: f64,
    /// The same to its end.
    pub end: f64,
    /// In IQ, its distance from the middle of the band.
    pub offset_hz: f32,
    /// Its mode, or the first that has its speed.
    pub mode: Option<Mode>,
    /// The id of its `Mark`, if any words were read.
    pub burst: Option<u32>,
    /// The kind of cause.
    pub fault: Fault,
    /// The cause: a few words, a colon, and more.
    pub reason: String,
    /// A usual sample rate at which it would have a right speed.
    pub likely_rate: Option<u32>,
}

impl Failure {
    fn of(account: &Account, rate: u32) -> Option<Self> {
        let (&Account { start, end, mode, burst, .. }, fault) = (account, account.fault?);
        let (offset_hz, likely_rate) = (account.offset_hz.unwrap_or(0.0), account.likely_rate(rate));
        Some(Self { start, end, offset_hz, mode, burst, fault, reason: fault.to_string(), likely_rate })
    }
}

/// What a stretch of decoding gave.
#[derive(Default, Serialize, Tsify)]
pub struct Step {
    /// The new pages.
    pub pages: Vec<Reception>,
    /// The new transmissions.
    pub marks: Vec<Mark>,
    /// How far into the recording decoding has come.
    pub seconds: f64,
    /// Whether the recording is IQ, as far as is known by now.
    pub iq: bool,
    /// Whether this was the last step.
    pub done: bool,
    /// At the end of a recording that gave no page: what was seen, and what to try.
    pub diagnosis: Option<String>,
    /// Why the rest of the recording cannot be read.
    pub failure: Option<String>,
    /// The transmissions that are now known to have failed.
    pub failed: Vec<Failure>,
    /// At the end of a file that was cut short: what the user should know.
    pub shortfall: Option<String>,
}

/// A recording that is decoded in steps, and whose transmissions can be opened during and after that.
#[wasm_bindgen]
pub struct Recording {
    bytes: FileBytes,
    hints: Hints,
    info: Info,
    /// The decoder and its place in the file, until it has ended.
    decoding: Option<(Decoding, Slices)>,
    bursts: Bursts,
}

#[wasm_bindgen]
impl Recording {
    /// Reads the header. What it throws has a `RecordingFault` as its name. A `true_rate` overrules the header's.
    #[wasm_bindgen(constructor)]
    pub fn new(
        bytes: FileBytes,
        hints: Ts<Hints>,
        charset: Ts<Charset>,
        true_rate: Option<u32>,
    ) -> Result<Self, JsValue> {
        let hints = hints.to_rust().map_err(JsError::from)?;
        let options = ReceiverOptions { charset: charset.to_rust().map_err(JsError::from)?, bursts: true };
        let start = || {
            let slices = Slices::new(&bytes)?;
            let reader = Reader::open(Source::seekable(slices.clone())?, &hints)?.at_rate(true_rate)?;
            Ok((Decoding::accounting(reader, options)?, slices))
        };
        let decoding = start().map_err(thrown)?;
        let info = decoding.0.info().clone();
        Ok(Self { bytes, hints, info, decoding: Some(decoding), bursts: Bursts::default() })
    }

    /// The recording's shape.
    pub fn info(&self) -> Result<Ts<Info>, JsValue> {
        crossing(self.info.clone())
    }

    /// The byte of the file at which the next step starts.
    pub fn position(&self) -> f64 {
        self.decoding.as_ref().map_or(0, |(_, slices)| slices.position()) as f64
    }

    /// Decodes on for about `milliseconds` of the computer's time.
    ///
    /// `ahead` may lend it the bytes of a `Blob` from `position()` on, in a buffer that the caller uses again. The step
    /// then ends before they run out, and the browser needs far less memory.
    pub fn step(&mut self, milliseconds: f64, ahead: Option<js_sys::Uint8Array>) -> Result<Ts<Step>, JsValue> {
        let deadline = js_sys::Date::now() + milliseconds;
        let lent = ahead.zip(self.decoding.as_ref()).map(|(ahead, (_, slices))| {
            slices.lend(ahead);
            slices.clone()
        });
        let step = self.advance(|decoding, events| {
            for more in decoding {
                events.extend(more?);
                if js_sys::Date::now() >= deadline || lent.as_ref().is_some_and(|lent| !lent.has_ahead(BLOCK_BYTES)) {
                    return Ok(false);
                }
            }
            Ok(true)
        });
        if let Some(lent) = lent {
            lent.lend(js_sys::Uint8Array::new_with_length(0));
        }
        step
    }

    /// Ends decoding where it has come to.
    pub fn stop(&mut self) -> Result<Ts<Step>, JsValue> {
        self.advance(|decoding, events| {
            events.extend(decoding.finish());
            Ok(true)
        })
    }

    /// The words and the eye diagram of a marked transmission.
    pub fn burst(&self, mark: Ts<Mark>) -> Result<Option<Ts<Burst>>, JsValue> {
        let mark = mark.to_rust().map_err(JsError::from)?;
        let burst = match self.bursts.get(mark) {
            Some(kept) => Some(kept.clone()),
            None => open(&self.bytes, &self.hints)
                .and_then(|reader| hear_again(reader.at_rate(self.info.rate)?, mark))
                .map_err(thrown)?,
        };
        burst.map(crossing).transpose()
    }

    /// `work` gathers events, and says whether decoding has ended.
    fn advance(
        &mut self,
        work: impl FnOnce(&mut Decoding, &mut Vec<Event>) -> Result<bool, Error>,
    ) -> Result<Ts<Step>, JsValue> {
        let (decoding, _) = self.decoding.as_mut().ok_or_else(|| JsError::new("decoding has ended"))?;
        let mut events = Vec::new();
        let outcome = work(decoding, &mut events);
        let done = !matches!(outcome, Ok(false));
        let mut step = Step { seconds: decoding.seconds(), iq: decoding.is_iq(), done, ..Step::default() };
        for event in events {
            match event {
                Event::Page(reception) => step.pages.push(reception),
                Event::Burst(burst) => step.marks.push(self.bursts.keep(burst)),
            }
        }
        step.failed =
            decoding.take_accounts().iter().filter_map(|account| Failure::of(account, self.info.rate)).collect();
        if done {
            step.shortfall = self.info.shortfall();
            step.diagnosis = decoding.diagnosis().map(|seen| seen.to_string());
            step.failure = outcome.err().map(|error| error.to_string());
            self.decoding = None;
        }
        crossing(step)
    }
}
