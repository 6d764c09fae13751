//! Reception as it happens: a receiver that also keeps what the Live view shows and saves.

mod demo;
mod history;
mod meter;
mod waterfall;

use std::collections::VecDeque;

use js_sys::Uint8Array;
use pagerlab_capture::Format;
use pagerlab_codec::{Charset, Protocol};
use pagerlab_modem::{Burst, Carrier, Diagnosis, Event, Input, Receiver, ReceiverOptions, Reception};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvasRenderingContext2d;

pub use self::{demo::SimulatedBand, history::SignalFile, meter::InputLevel};
use self::{history::History, meter::Meter, waterfall::Waterfall};
use crate::recording::viewer::Demodulated;

/// How many of the latest transmissions with pages in them stay open to inspection.
const KEPT_BURSTS: usize = 300;
/// Values converted and received at a time: few enough to stay in the cache.
const CHUNK: usize = 16_384;
/// How many of them the level is judged by.
const METERED: usize = 512;

/// Receives one unbroken run of samples after another.
#[wasm_bindgen]
#[derive(Default)]
pub struct Monitor {
    receiver: Option<Receiver>,
    history: Option<History>,
    meter: Meter,
    waterfall: Waterfall,
    bursts: VecDeque<Burst>,
    /// Bursts that have given pages and are still on the air.
    awaited: Vec<u32>,
    /// Each receiver counts its bursts afresh, so this is added to keep the ids apart.
    first_burst: u32,
    next_burst: u32,
}

#[wasm_bindgen]
impl Monitor {
    /// A monitor with no run started.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a run. The one before should have been finished.
    pub fn start(&mut self, input: Ts<Input>, charset: Ts<Charset>) -> Result<(), JsError> {
        let input = input.to_rust()?;
        self.receiver = Some(Receiver::live(input, ReceiverOptions { charset: charset.to_rust()?, bursts: true })?);
        if self.history.as_ref().is_none_or(|history| history.input() != input) {
            self.waterfall.clear();
        }
        self.history = Some(History::new(input, self.history.take()));
        self.first_burst = self.next_burst;
        Ok(())
    }

    /// Receives unsigned 8-bit I, Q pairs.
    #[wasm_bindgen(js_name = pushIq)]
    pub fn push_iq(&mut self, bytes: &[u8]) -> Result<Vec<Ts<Reception>>, JsError> {
        let (receiver, history) = self.receiver.as_mut().zip(self.history.as_mut()).ok_or_else(no_run)?;
        history.keep(bytes);
        let (mut samples, mut events) = (Vec::new(), Vec::new());
        for chunk in bytes.chunks(CHUNK) {
            samples.clear();
            Format::Cu8.decode(chunk, &mut samples);
            self.meter.count(&samples[..samples.len().min(METERED)]);
            events.extend(receiver.push(&samples));
        }
        self.sort(events)
    }

    /// Receives one channel of audio.
    #[wasm_bindgen(js_name = pushAudio)]
    pub fn push_audio(&mut self, samples: &[f32]) -> Result<Vec<Ts<Reception>>, JsError> {
        let (receiver, history) = self.receiver.as_mut().zip(self.history.as_mut()).ok_or_else(no_run)?;
        history.keep_audio(samples)?;
        self.meter.count(samples);
        let events = receiver.push(samples);
        self.sort(events)
    }

    /// Gives the pages that wait for more samples, when none have come for a while. The run can go on afterwards.
    pub fn pause(&mut self) -> Result<Vec<Ts<Reception>>, JsError> {
        let events = self.receiver.as_mut().map(Receiver::pause).unwrap_or_default();
        self.sort(events)
    }

    /// What the run has held so far, as long as it has given no page.
    pub fn diagnosis(&self) -> Result<Option<Ts<Diagnosis>>, JsError> {
        let pageless = self.receiver.as_ref().filter(|_| self.next_burst == self.first_burst);
        Ok(pageless.map(|receiver| receiver.diagnosis().into_ts()).transpose()?)
    }

    /// Ends the run, and gives the pages that were still open. Its signal can still be saved.
    pub fn finish(&mut self) -> Result<Vec<Ts<Reception>>, JsError> {
        let mut events = self.receiver.take().map(|mut receiver| receiver.finish()).unwrap_or_default();
        for event in &mut events {
            // A recording may be trimmed to its last word, but a run breaks off anywhere, and POCSAG gives no length.
            if let Event::Page(Reception { page, .. }) = event
                && page.mode.protocol() == Protocol::Pocsag
            {
                page.mark_cut_off();
            }
        }
        let pages = self.sort(events);
        self.awaited.clear();
        pages
    }

    /// The transmission that a recent [`Reception`] names, once it has ended.
    pub fn burst(&self, id: u32) -> Result<Option<Ts<Burst>>, JsError> {
        Ok(self.bursts.iter().find(|burst| burst.id == id).map(Burst::into_ts).transpose()?)
    }

    /// Its signal from its start on, for as long as that is kept.
    pub fn trace(&self, id: u32) -> Option<Demodulated> {
        self.history.as_ref()?.trace(self.bursts.iter().find(|burst| burst.id == id && id >= self.first_burst)?)
    }

    /// Whether that transmission has yet to end.
    #[wasm_bindgen(js_name = isOnAir)]
    pub fn is_on_air(&self, id: u32) -> bool {
        self.awaited.contains(&id)
    }

    /// The carriers in the band.
    pub fn carriers(&self) -> Result<Vec<Ts<Carrier>>, JsError> {
        self.receiver.iter().flat_map(Receiver::carriers).map(|carrier| Ok(carrier.into_ts()?)).collect()
    }

    /// The input's level since the last call.
    pub fn level(&mut self) -> Result<Ts<InputLevel>, JsError> {
        Ok(self.meter.take().into_ts()?)
    }

    /// Chooses the frequency, as an offset in the band, that `takeAudio` gives; none for silence.
    pub fn listen(&mut self, offset_hz: Option<f32>) {
        self.receiver.iter_mut().for_each(|receiver| receiver.listen(offset_hz));
    }

    /// The sound at that frequency since the last call.
    #[wasm_bindgen(js_name = takeAudio)]
    pub fn take_audio(&mut self) -> Vec<f32> {
        self.receiver.as_mut().map(Receiver::take_audio).unwrap_or_default()
    }

    /// That sound's samples a second.
    #[wasm_bindgen(js_name = audioRate)]
    pub fn audio_rate(&self) -> f64 {
        self.receiver.as_ref().map_or(0.0, Receiver::audio_rate)
    }

    /// Adds the spectrum since the last call to the waterfall.
    #[wasm_bindgen(js_name = advanceWaterfall)]
    pub fn advance_waterfall(&mut self) {
        if let Some(receiver) = &mut self.receiver {
            self.waterfall.advance(|row| receiver.spectrum(row));
        }
    }

    /// Paints the waterfall's new rows, one a pixel with the newest on top, or with `afresh` all of them.
    #[wasm_bindgen(js_name = paintWaterfall)]
    pub fn paint_waterfall(
        &mut self,
        context: &OffscreenCanvasRenderingContext2d,
        afresh: bool,
    ) -> Result<(), JsValue> {
        self.waterfall.paint(context, afresh)
    }

    /// The newest row in `points` points, from 0 below the noise to 255 for the strongest signals.
    pub fn spectrum(&self, points: usize) -> Vec<u8> {
        self.waterfall.newest(points)
    }

    /// How much signal there is to save.
    #[wasm_bindgen(js_name = keptSeconds)]
    pub fn kept_seconds(&self) -> f64 {
        self.history.as_ref().map_or(0.0, History::seconds)
    }

    /// Forgets the signal and the transmissions so far. Reception goes on.
    pub fn forget(&mut self) {
        self.history.iter_mut().for_each(History::forget);
        self.bursts.clear();
        self.awaited.clear();
    }

    /// The latest signal as a file, in parts for a `Blob`. Its last sample arrived at `ended_ms` of Unix time.
    pub fn save(&self, form: Ts<SignalFile>, name: &str, ended_ms: f64) -> Result<Vec<Uint8Array>, JsError> {
        Ok(self.history.as_ref().ok_or_else(no_run)?.write(form.to_rust()?, name, ended_ms)?)
    }
}

impl Monitor {
    /// Keeps the bursts and hands the pages on.
    fn sort(&mut self, events: Vec<Event>) -> Result<Vec<Ts<Reception>>, JsError> {
        let mut pages = Vec::new();
        for event in events {
            match event {
                Event::Page(mut reception) => {
                    reception.burst += self.first_burst;
                    self.next_burst = self.next_burst.max(reception.burst + 1);
                    if !self.is_on_air(reception.burst) && self.bursts.iter().all(|kept| kept.id != reception.burst) {
                        self.awaited.push(reception.burst);
                    }
                    pages.push(reception.into_ts()?);
                }
                Event::Burst(mut burst) => {
                    burst.id += self.first_burst;
                    if let Some(index) = self.awaited.iter().position(|&id| id == burst.id) {
                        self.awaited.remove(index);
                        self.bursts.truncate(KEPT_BURSTS - 1);
                        self.bursts.push_front(burst);
                    }
                }
            }
        }
        // A page that timed out may name a burst that ended long ago and will never come.
        self.awaited.drain(..self.awaited.len().saturating_sub(KEPT_BURSTS));
        Ok(pages)
    }
}

fn no_run() -> JsError {
    JsError::new("no run of samples has been started")
}
