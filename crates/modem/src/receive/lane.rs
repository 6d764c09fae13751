//! One stream of levels: searches it, and reads the transmissions that it finds, one at a time.

use pagerlab_codec::{Mode, Protocol, flex};
use rustfft::num_complex::Complex32;

use super::{
    Event, ReceiverOptions,
    detect::acquire,
    search::{Candidate, Search},
    tape::Tape,
    track::{BurstIds, FlexTrack, PocsagTrack, Progress, Reporter},
};

enum Track {
    Pocsag(PocsagTrack),
    Flex(FlexTrack),
}

pub struct Lane {
    tape: Tape,
    search: Search,
    track: Option<Track>,
    is_reading: bool,
    /// Where the last transmission ended, in samples.
    last_end: f64,
    has_heard: bool,
    /// Half the distance of audible tones, in Hz; none for levels, whose deviation is the mode's.
    tone_deviation_hz: Option<f64>,
    /// Lives on between frames, for fragments and groups.
    flex: flex::Decoder,
    reporter: Reporter,
}

impl Lane {
    pub fn new(
        tape: Tape,
        modes: &[Mode],
        tone_deviation_hz: Option<f64>,
        options: ReceiverOptions,
        ids: BurstIds,
    ) -> Self {
        Self {
            search: Search::new(tape.rate(), modes),
            tape,
            track: None,
            is_reading: false,
            last_end: 0.0,
            has_heard: false,
            tone_deviation_hz,
            flex: flex::Decoder::new(options.charset),
            reporter: Reporter::new(options, ids, tone_deviation_hz.is_some()),
        }
    }

    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// Whether a proven transmission is being read.
    pub fn is_reading(&self) -> bool {
        self.is_reading
    }

    pub fn has_heard(&self) -> bool {
        self.has_heard
    }

    pub fn push(&mut self, audio: &[f32], iq: &[Complex32], events: &mut Vec<Event>) {
        self.tape.push(audio, iq);
        self.run(events);
        if self.track.is_none() {
            self.expire(events);
        }
    }

    /// Reads what is left, and goes on at `seconds` with other samples.
    pub fn restart(&mut self, seconds: f64, events: &mut Vec<Event>) {
        self.tape.close();
        self.run(events);
        self.tape.restart(seconds);
        self.search.restart(0.0);
        self.last_end = 0.0;
        self.expire(events);
    }

    pub fn finish(&mut self, events: &mut Vec<Event>) {
        self.restart(self.tape.seconds(self.tape.end()), events);
        let mut pages = Vec::new();
        self.flex.finish(&mut pages);
        self.reporter.pages(pages, &[], events);
    }

    fn expire(&mut self, events: &mut Vec<Event>) {
        let mut pages = Vec::new();
        self.flex.expire(self.tape.seconds(self.tape.end()), &mut pages);
        self.reporter.pages(pages, &[], events);
    }

    fn run(&mut self, events: &mut Vec<Event>) {
        loop {
            let progress = match &mut self.track {
                Some(Track::Pocsag(track)) => track.advance(&self.tape, &mut self.reporter, events),
                Some(Track::Flex(track)) => track.advance(&self.tape, &mut self.flex, &mut self.reporter, events),
                None => {
                    let Some(candidate) = self.search.next(&self.tape) else { return };
                    self.track = self.open(&candidate);
                    continue;
                }
            };
            self.is_reading = progress == Progress::Reading;
            match progress {
                Progress::Unsure | Progress::Reading => return,
                Progress::Nothing => {}
                Progress::Ended(time) => {
                    self.search.restart(time);
                    (self.last_end, self.has_heard) = (time, true);
                }
            }
            self.track = None;
        }
    }

    fn open(&self, candidate: &Candidate) -> Option<Track> {
        let deviation_hz = self.tone_deviation_hz.unwrap_or(candidate.mode.deviation_hz().into());
        let acquisition = acquire(&self.tape, candidate, deviation_hz / self.tape.rate())?;
        match candidate.mode.protocol() {
            Protocol::Pocsag => Some(Track::Pocsag(PocsagTrack::new(acquisition, self.last_end))),
            Protocol::Flex => FlexTrack::new(acquisition).map(Track::Flex),
        }
    }
}
