//! Turns decoded pages and words into events, with what was measured of their signal.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use pagerlab_codec::{Note, Page, Repeats, Transmission, Word, flex};

use super::grid::FrameGrid;
use crate::receive::{
    Burst, Event, Eye, ReceiverOptions, Reception, Signal, buffer::SampleBuffer, demodulator::Demodulator,
};

/// A clock is remarked on when it is off by more than this, in per cent, and by so many standard errors.
const CLOCK_TOLERANCE: f32 = 0.3;
const CLOCK_SIGNIFICANCE: f32 = 5.0;

/// What all the channels of one receiver share: its options, and the count of their bursts.
#[derive(Clone, Default)]
pub struct Settings {
    pub options: ReceiverOptions,
    /// Whether each channel keeps a lookout for transmissions that it cannot read.
    pub suspects: bool,
    /// Whether the samples begin at a moment of the listener's choosing, and so perhaps inside a preamble.
    pub is_live: bool,
    bursts: Arc<AtomicU32>,
}

impl Settings {
    pub fn new(options: ReceiverOptions) -> Self {
        Self { options, ..Self::default() }
    }
}

/// What outlives a framer: the numbering of bursts, the last measurements, and the state of a FLEX network.
pub struct Reporter {
    pub settings: Settings,
    /// Keeps unfinished fragments and groups from frame to frame.
    flex: flex::Decoder,
    repeats: Repeats,
    pub frame_grid: Option<FrameGrid>,
    /// Whether it reports audible tones, not levels.
    pub tones: bool,
    /// Of the burst being read, or else of the last one.
    pub id: Option<u32>,
    pub signal: Signal,
    pub jitter: f64,
    clock_note: Option<Note>,
    eye: Option<Eye>,
    /// Those that the pipeline has yet to take.
    pub events: Vec<Event>,
}

impl Reporter {
    pub fn new(settings: Settings, tones: bool) -> Self {
        let flex = flex::Decoder::new(settings.options.charset);
        let (repeats, frame_grid, id, signal, jitter, clock_note, eye, events) = Default::default();
        Self { settings, flex, repeats, frame_grid, tones, id, signal, jitter, clock_note, eye, events }
    }

    pub fn begin_burst(&mut self) {
        self.id = Some(self.settings.bursts.fetch_add(1, Ordering::Relaxed));
        self.eye = None;
    }

    /// To be called just after valid words, so that the noise behind a burst is not measured.
    pub fn measure(&mut self, demodulator: &Demodulator, buffer: &SampleBuffer) {
        self.signal = Signal { tones: self.tones, ..demodulator.signal(buffer) };
        self.jitter = demodulator.clock.jitter;
        let (percent, error) = demodulator.clock.percent_fast();
        self.clock_note =
            (percent.abs() > CLOCK_TOLERANCE.max(CLOCK_SIGNIFICANCE * error)).then_some(Note::ClockOff { percent });
        if self.settings.options.bursts && self.eye.is_none() {
            self.eye = Some(demodulator.eye(buffer));
        }
    }

    /// `words_from` gives POCSAG's words from a time on, as [`Repeats::mend`] takes them.
    pub fn pages(&mut self, pages: Vec<Page>, note: Option<Note>, words_from: impl Fn(f64) -> Vec<Word>) {
        for mut page in pages {
            let time = page.time;
            self.repeats.mend(&mut page, || words_from(time));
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
        self.pages(pages, None, |_| Vec::new());
    }

    /// `start` and `end` are in seconds.
    pub fn end_burst(&mut self, start: f64, end: f64, transmission: Transmission) {
        if self.settings.options.bursts {
            let (id, signal, eye) = (self.id.unwrap_or(0), self.signal, self.eye.take().unwrap_or_default());
            self.events.push(Event::Burst(Burst { id, start, end, signal, transmission, eye }));
        }
    }
}
