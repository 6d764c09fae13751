//! One stream of levels, from samples to pages: it finds the transmissions in it, and reads them one at a time.
//!
//! ```text
//!              a candidate is acquired
//!   Searching ------------------------> Framing
//!       ^------------------------------'
//!        the framer ends, or rejects it
//! ```
//!
//! Every turn of the loop uses up a candidate or ends a framer. The search gives each candidate once and never moves
//! back. A framer reads again only a bounded stretch, and gives up after a fixed number of words without proof.
//! Candidates of one speed lie at least a sync pattern apart, so the work for a second of input is bounded too.

use pagerlab_codec::{Mode, Protocol};
use rustfft::num_complex::Complex32;

use super::{
    Event,
    acquire::acquire,
    buffer::SampleBuffer,
    framer::{FlexFramer, Framer, PocsagFramer, Progress, Reporter, Settings},
    sync::{Candidate, SyncSearch},
};
use crate::transmit::TONES_SHIFT_HZ;

enum PipelineState {
    Searching,
    Framing(Box<dyn Framer>),
}

pub struct Pipeline {
    pub buffer: SampleBuffer,
    search: SyncSearch,
    state: PipelineState,
    reporter: Reporter,
}

impl Pipeline {
    /// The buffer holds levels, or else audible `tones` that were moved down to 0 Hz, which only the slow modes have.
    pub fn new(buffer: SampleBuffer, tones: bool, settings: Settings) -> Self {
        let search =
            SyncSearch::new(buffer.rate(), if tones { &[Mode::Pocsag512, Mode::Pocsag1200] } else { &Mode::ALL });
        Self { buffer, search, state: PipelineState::Searching, reporter: Reporter::new(settings, tones) }
    }

    /// The time that the samples have reached, from the start of the input.
    pub fn seconds(&self) -> f64 {
        self.buffer.seconds(self.buffer.end())
    }

    /// Whether a proven transmission is being read.
    pub fn is_reading(&self) -> bool {
        matches!(&self.state, PipelineState::Framing(framer) if framer.is_proven())
    }

    /// The carrier's offset, as it was last measured.
    pub fn offset_hz(&self) -> f32 {
        self.reporter.signal.offset_hz
    }

    /// Whether any transmission has been proven.
    pub fn has_heard(&self) -> bool {
        self.reporter.id.is_some()
    }

    pub fn push(&mut self, audio: &[f32], iq: &[Complex32], events: &mut Vec<Event>) {
        self.buffer.push(audio, iq);
        self.run(events);
    }

    /// The input has stalled. A transmission that seems over is ended; one that is still on air waits for more.
    pub fn pause(&mut self, events: &mut Vec<Event>) {
        let PipelineState::Framing(framer) = &self.state else { return };
        if framer.has_lost_signal() || self.buffer.ends_in_silence() {
            self.buffer.closed = true;
            self.step();
            events.append(&mut self.reporter.events);
            self.buffer.closed = false;
        }
    }

    /// Reads what is left, and goes on at `seconds` with other samples.
    pub fn restart(&mut self, seconds: f64, events: &mut Vec<Event>) {
        self.buffer.closed = true;
        self.run(events);
        self.buffer.restart(seconds);
        self.search.restart();
        self.run(events);
    }

    /// Reads what is left, and gives the FLEX messages that still lack fragments.
    pub fn finish(&mut self, events: &mut Vec<Event>) {
        self.restart(self.seconds(), events);
        self.reporter.flex(|decoder, pages| decoder.finish(pages));
        events.append(&mut self.reporter.events);
    }

    fn run(&mut self, events: &mut Vec<Event>) {
        while self.step() {}
        if let PipelineState::Searching = self.state {
            let now = self.seconds();
            self.reporter.flex(|decoder, pages| decoder.expire(now, pages));
        }
        events.append(&mut self.reporter.events);
    }

    /// Makes one transition. False where it takes more samples.
    fn step(&mut self) -> bool {
        self.state = match &mut self.state {
            PipelineState::Searching => match self.search.next(&self.buffer) {
                None => return false,
                Some(candidate) => self.open(&candidate).map_or(PipelineState::Searching, PipelineState::Framing),
            },
            PipelineState::Framing(framer) => match framer.advance(&self.buffer, &mut self.reporter) {
                Progress::Waiting => return false,
                Progress::Rejected => PipelineState::Searching,
                Progress::Ended(time) => {
                    self.search.skip_to(time);
                    PipelineState::Searching
                }
            },
        };
        true
    }

    fn open(&self, candidate: &Candidate) -> Option<Box<dyn Framer>> {
        let deviation_hz = if self.reporter.tones { TONES_SHIFT_HZ } else { candidate.mode.deviation_hz().into() };
        let acquisition = acquire(&self.buffer, candidate, deviation_hz / self.buffer.rate(), self.reporter.jitter)?;
        // Acquisition can move a faint pattern back, onto samples that have given their pages already.
        if acquisition.demodulator.clock.time <= self.search.skipped_to {
            return None;
        }
        Some(match candidate.mode.protocol() {
            Protocol::Pocsag => Box::new(PocsagFramer::new(acquisition, self.search.skipped_to)),
            Protocol::Flex => Box::new(FlexFramer::new(acquisition)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{PERIOD, RATE, hello, square_wave};

    #[test]
    fn a_missed_sync_word_costs_no_page_and_the_search_goes_on_after_the_end() {
        let mut audio = square_wave(&hello(Mode::Pocsag1200));
        audio = [&audio[..], &audio[PERIOD * 576..], &audio[PERIOD * 576..], &[0.0; 4000]].concat();
        audio[PERIOD * (576 + 17 * 32)..][..PERIOD * 32].fill(0.0);
        let mut pipeline = Pipeline::new(SampleBuffer::new(RATE, false), false, Default::default());
        let mut events = Vec::new();
        audio.chunks(512).for_each(|block| pipeline.push(block, &[], &mut events));
        assert!(
            events.len() == 3 && events.iter().all(|event| matches!(event, Event::Page(heard) if !heard.page.damaged)),
            "{events:?}"
        );
        assert!(!pipeline.is_reading() && (pipeline.search.skipped_to - (audio.len() - 4000) as f64).abs() < 1.0);
    }
}
