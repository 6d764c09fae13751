//! Turns decoded pages and words into events, with what was measured of their signal.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use pagerlab_codec::{Note, Page, Transmission, flex};

use super::grid::FrameGrid;
use crate::receive::{
    Burst, Event, Eye, ReceiverOptions, Reception, Signal, buffer::SampleBuffer, demodulator::Demodulator,
};

/// A clock is remarked on when it is off by more than this, in per cent, and by so many standard errors.
const CLOCK_TOLERANCE: f32 = 0.3;
const CLOCK_SIGNIFICANCE: f32 = 5.0;

/// Numbers the bursts of all the channels that share it.
#[derive(Clone, Default)]
pub struct BurstIds(Arc<AtomicU32>);

/// What outlives a framer: the numbering of bursts, the last measurements, and the state of a FLEX network.
pub struct Reporter {
    pub options: ReceiverOptions,
    /// Keeps unfinished fragments and groups from frame to frame.
    flex: flex::Decoder,
    pub frame_grid: Option<FrameGrid>,
    ids: BurstIds,
    tones: bool,
    /// Of the burst being read, or else of the last one.
    id: Option<u32>,
    pub signal: Signal,
    pub jitter: f64,
    clock_note: Option<Note>,
    eye: Option<Eye>,
    /// Those that the pipeline has yet to take.
    pub events: Vec<Event>,
}

impl Reporter {
    pub fn new(options: ReceiverOptions, ids: BurstIds, tones: bool) -> Self {
        let flex = flex::Decoder::new(options.charset);
        let (frame_grid, id, signal, jitter, clock_note, eye, events) = Default::default();
        Self { options, flex, frame_grid, ids, tones, id, signal, jitter, clock_note, eye, events }
    }

    pub fn begin_burst(&mut self) {
        self.id = Some(self.ids.0.fetch_add(1, Ordering::Relaxed));
        self.eye = None;
    }

    pub fn has_reported(&self) -> bool {
        self.id.is_some()
    }

    /// To be called just after valid words, so that the noise behind a burst is not measured.
    pub fn measure(&mut self, demodulator: &Demodulator, buffer: &SampleBuffer) {
        self.signal = Signal { tones: self.tones, ..demodulator.signal(buffer) };
        self.jitter = demodulator.clock.jitter;
        let (percent, error) = demodulator.clock.percent_fast();
        self.clock_note =
            (percent.abs() > CLOCK_TOLERANCE.max(CLOCK_SIGNIFICANCE * error)).then_some(Note::ClockOff { percent });
        if self.options.bursts && self.eye.is_none() {
            self.eye = Some(demodulator.eye(buffer));
        }
    }

    pub fn pages(&mut self, pages: Vec<Page>, note: Option<Note>) {
        for mut page in pages {
            let notes = self.signal.inverted.then_some(Note::InvertedPolarity).into_iter().chain(self.clock_note);
            for note in notes.chain(note) {
                if !page.notes.contains(&note) {
                    page.notes.push(note);
                }
            }
            self.events.push(Event::Page(Reception { page, signal: self.signal, burst: self.id.unwrap_or(0) }));
        }
    }

    /// Lets `feed` work the FLEX decoder, and reports the pages that come of it.
    pub fn flex(&mut self, feed: impl FnOnce(&mut flex::Decoder, &mut Vec<Page>)) {
        let mut pages = Vec::new();
        feed(&mut self.flex, &mut pages);
        self.pages(pages, None);
    }

    /// `start` and `end` are in seconds.
    pub fn end_burst(&mut self, start: f64, end: f64, transmission: Transmission) {
        if self.options.bursts {
            let (id, signal, eye) = (self.id.unwrap_or(0), self.signal, self.eye.take().unwrap_or_default());
            self.events.push(Event::Burst(Burst { id, start, end, signal, transmission, eye }));
        }
    }
}
