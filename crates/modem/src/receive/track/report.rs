//! Turns decoded pages and words into events, with what was measured of their signal.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use pagerlab_codec::{Note, Page, Transmission};

use crate::receive::{Burst, Event, Eye, ReceiverOptions, Reception, Signal, detect::Demodulator, tape::Tape};

/// A clock is remarked on when it is off by more than this, in per cent. Sound cards stay well within it.
const CLOCK_TOLERANCE: f32 = 0.3;

/// Numbers the bursts of all the channels that share it.
#[derive(Clone, Default)]
pub struct BurstIds(Arc<AtomicU32>);

pub struct Reporter {
    pub options: ReceiverOptions,
    ids: BurstIds,
    tones: bool,
    /// Of the burst being read, or else of the last one.
    id: u32,
    signal: Signal,
    clock_note: Option<Note>,
    eye: Option<Eye>,
}

impl Reporter {
    pub fn new(options: ReceiverOptions, ids: BurstIds, tones: bool) -> Self {
        Self { options, ids, tones, id: 0, signal: Signal::default(), clock_note: None, eye: None }
    }

    pub fn begin_burst(&mut self) {
        self.id = self.ids.0.fetch_add(1, Ordering::Relaxed);
        self.eye = None;
    }

    /// To be called just after sound words, so that the noise behind a burst is not measured.
    pub fn measure(&mut self, demodulator: &Demodulator, tape: &Tape) {
        self.signal = Signal { tones: self.tones, ..demodulator.signal(tape) };
        let (percent, error) = demodulator.clock().percent_fast();
        self.clock_note = (percent.abs() > CLOCK_TOLERANCE.max(5.0 * error)).then_some(Note::ClockOff { percent });
        if self.options.bursts && self.eye.is_none() {
            self.eye = Some(demodulator.eye(tape));
        }
    }

    pub fn signal(&self) -> Signal {
        self.signal
    }

    pub fn pages(&self, pages: Vec<Page>, more_notes: &[Note], events: &mut Vec<Event>) {
        for mut page in pages {
            let notes = self.signal.inverted.then_some(Note::InvertedPolarity).into_iter().chain(self.clock_note);
            for note in notes.chain(more_notes.iter().copied()) {
                if !page.notes.contains(&note) {
                    page.notes.push(note);
                }
            }
            events.push(Event::Page(Reception { page, signal: self.signal, burst: self.id }));
        }
    }

    /// `start` and `end` are in seconds.
    pub fn end_burst(&mut self, start: f64, end: f64, transmission: Transmission, events: &mut Vec<Event>) {
        if self.options.bursts {
            let eye = self.eye.take().unwrap_or_default();
            events.push(Event::Burst(Burst { id: self.id, start, end, signal: self.signal, transmission, eye }));
        }
    }
}
