//! Finds which of a recording's channels hold the signal.
//!
//! Two channels may be one signal twice, a signal beside something else, two scanners, or I and Q. No statistic tells
//! these apart when the signal is weak, but decoding does. So each way of reading them is a lane with a receiver of its
//! own. A lane starts at the first block in which it could hear something that the running lanes cannot, which makes
//! a mono signal stored as stereo cost one receiver. Once pages show whether the file is IQ, the other kind stops.

use std::collections::VecDeque;

use pagerlab_capture::{Info, Layout};
use pagerlab_modem::{Diagnosis, Event, Input, Receiver, ReceiverOptions, UnsupportedRate};

use super::{ledger::Ledger, merge::Merger};

/// Lanes start only between blocks of this many frames, so the result does not depend on how the samples arrive.
const BLOCK_FRAMES: usize = 2048;
/// A lane that starts goes back this far, for the start of a page that was a copy until now: 10 s of 48 kHz stereo.
const HISTORY_SAMPLES: usize = 1 << 20;
/// A channel is a copy of another, at any gain and in either phase, if that explains this share of its power.
const COPY_SHARE: f64 = 0.99;
/// I and Q are never further apart in power than this factor.
const IQ_IMBALANCE: f64 = 20.0;
/// This many whole pages from one kind of lane, and none from the other, settle what the file is.
const PROOF_PAGES: u32 = 3;

enum State {
    Waiting,
    Running { receiver: Box<Receiver>, start: f64 },
    Stopped,
}

struct Lane {
    input: Input,
    /// None where the lane takes the samples as they are.
    channel: Option<usize>,
    state: State,
}

impl Lane {
    fn is_iq(&self) -> bool {
        matches!(self.input, Input::Iq { .. })
    }

    fn is_running(&self) -> bool {
        matches!(self.state, State::Running { .. })
    }
}

pub struct Lanes {
    lanes: Vec<Lane>,
    options: ReceiverOptions,
    channels: usize,
    rate: f64,
    /// The frame at the start of `block`.
    position: u64,
    block: Vec<f32>,
    /// The blocks before it.
    history: VecDeque<Vec<f32>>,
    one_channel: Vec<f32>,
    merger: Merger,
    pub ledger: Option<Ledger>,
    audio_pages: u32,
    iq_pages: u32,
    said_to_be_iq: bool,
}

impl Lanes {
    pub fn new(
        info: &Info,
        position: u64,
        options: ReceiverOptions,
        is_accounting: bool,
    ) -> Result<Self, UnsupportedRate> {
        let (audio, iq) = (Input::Audio { rate: info.rate }, Input::Iq { rate: info.rate, centre_hz: info.centre_hz });
        let mut inputs: Vec<_> = match (info.layout, info.channels) {
            (Layout::Iq, _) => vec![(iq, None)],
            (_, 1) => vec![(audio, None)],
            (_, channels) => (0..channels).map(|channel| (audio, Some(channel))).collect(),
        };
        inputs[0].0.check()?;
        if matches!(info.layout, Layout::LikelyAudio | Layout::LikelyIq) && iq.check().is_ok() {
            inputs.push((iq, None));
        }
        let mut lanes = Self {
            lanes: inputs.into_iter().map(|(input, channel)| Lane { input, channel, state: State::Waiting }).collect(),
            options,
            channels: info.channels,
            rate: info.rate.into(),
            position,
            block: Vec::new(),
            history: VecDeque::new(),
            one_channel: Vec::new(),
            merger: Merger::default(),
            ledger: is_accounting.then(Ledger::default),
            audio_pages: 0,
            iq_pages: 0,
            said_to_be_iq: matches!(info.layout, Layout::Iq | Layout::LikelyIq),
        };
        if lanes.lanes.len() == 1 {
            lanes.start(0, position);
        }
        Ok(lanes)
    }

    pub fn push(&mut self, mut samples: &[f32]) -> Vec<Event> {
        let mut events = Vec::new();
        if self.lanes.len() == 1 {
            self.run(0, |receiver| receiver.push(samples), &mut events);
            return events;
        }
        while !samples.is_empty() {
            let room = BLOCK_FRAMES * self.channels - self.block.len();
            let (now, later) = samples.split_at(room.min(samples.len()));
            self.block.extend_from_slice(now);
            if now.len() == room {
                self.run_block(&mut events);
            }
            samples = later;
        }
        events
    }

    /// Runs every lane on the samples so far, and then makes the `last_call` on its receiver.
    pub fn flush(&mut self, last_call: fn(&mut Receiver) -> Vec<Event>) -> Vec<Event> {
        let mut events = Vec::new();
        self.run_block(&mut events);
        for index in 0..self.lanes.len() {
            self.run(index, last_call, &mut events);
        }
        self.release(f64::INFINITY, &mut events);
        events
    }

    pub fn is_iq(&self) -> bool {
        if self.iq_pages == self.audio_pages { self.said_to_be_iq } else { self.iq_pages > self.audio_pages }
    }

    pub fn diagnosis(&self) -> Diagnosis {
        let seen = self.lanes.iter().filter_map(|lane| match &lane.state {
            State::Running { receiver, .. } => Some(receiver.diagnosis()),
            _ => None,
        });
        seen.max().unwrap_or(Diagnosis::Silence)
    }

    fn run_block(&mut self, events: &mut Vec<Event>) {
        let (block, mut history) = (std::mem::take(&mut self.block), std::mem::take(&mut self.history));
        for index in 0..self.lanes.len() {
            if matches!(self.lanes[index].state, State::Waiting) && self.has_news(&self.lanes[index], &block) {
                self.start(index, self.position - (history.iter().map(Vec::len).sum::<usize>() / self.channels) as u64);
                history.iter().for_each(|earlier| self.feed(index, earlier, events));
            }
            self.feed(index, &block, events);
        }
        self.position += (block.len() / self.channels) as u64;
        self.release(self.position as f64 / self.rate, events);

        if history.len() * BLOCK_FRAMES * self.channels >= HISTORY_SAMPLES {
            self.block = history.pop_front().unwrap_or_default();
            self.block.clear();
        }
        history.push_back(block);
        self.history = history;

        if self.audio_pages.min(self.iq_pages) == 0 && self.audio_pages.max(self.iq_pages) >= PROOF_PAGES {
            let is_iq = self.is_iq();
            self.lanes.iter_mut().filter(|lane| lane.is_iq() != is_iq).for_each(|lane| lane.state = State::Stopped);
        }
    }

    fn feed(&mut self, index: usize, block: &[f32], events: &mut Vec<Event>) {
        let mut one_channel = std::mem::take(&mut self.one_channel);
        let samples = match self.lanes[index].channel {
            Some(channel) if self.lanes[index].is_running() => {
                one_channel.clear();
                one_channel.extend(block.chunks_exact(self.channels).map(|frame| frame[channel]));
                &one_channel
            }
            _ => block,
        };
        self.run(index, |receiver| receiver.push(samples), events);
        self.one_channel = one_channel;
    }

    /// Lets waiting damaged pages through, unless they come from reading IQ as audio or audio as IQ.
    fn release(&mut self, now: f64, events: &mut Vec<Event>) {
        let whole = |is_iq: bool| if is_iq { self.iq_pages } else { self.audio_pages };
        let plausible = |lane: &Lane| whole(lane.is_iq()) > 0 || whole(!lane.is_iq()) == 0;
        self.merger.release(now, |index| plausible(&self.lanes[index]), events);
    }

    /// Whether a waiting lane could hear something in `block` that the running lanes cannot.
    fn has_news(&self, lane: &Lane, block: &[f32]) -> bool {
        let pair = |first, second| Pair::measure(block, self.channels, first, second);
        let Some(channel) = lane.channel else {
            let pair = pair(0, 1);
            return !pair.is_copy() && pair.first.max(pair.second) < IQ_IMBALANCE * pair.first.min(pair.second);
        };
        let mut running = self.lanes.iter().filter(|lane| lane.is_running()).filter_map(|lane| lane.channel);
        block.chunks_exact(self.channels).any(|frame| frame[channel] != block[channel])
            && !running.any(|other| pair(other, channel).is_copy())
    }

    fn start(&mut self, index: usize, frame: u64) {
        let (lane, start) = (&mut self.lanes[index], frame as f64 / self.rate);
        let new = if self.ledger.is_some() { Receiver::suspecting } else { Receiver::new };
        let receiver = new(lane.input, self.options).expect("the rate was checked");
        lane.state = State::Running { receiver: Box::new(receiver), start };
    }

    /// Calls one lane's receiver, and passes its events on with times and ids that hold for the whole recording.
    fn run(&mut self, index: usize, call: impl FnOnce(&mut Receiver) -> Vec<Event>, events: &mut Vec<Event>) {
        let (count, is_iq) = (self.lanes.len() as u32, self.lanes[index].is_iq());
        let pages = if is_iq { &mut self.iq_pages } else { &mut self.audio_pages };
        let State::Running { receiver, start } = &mut self.lanes[index].state else { return };
        let unique = |id: u32| id.wrapping_mul(count).wrapping_add(index as u32);
        for event in call(receiver) {
            match event {
                Event::Burst(mut burst) => {
                    (burst.id, burst.start, burst.end) = (unique(burst.id), burst.start + *start, burst.end + *start);
                    events.push(Event::Burst(burst));
                }
                Event::Page(mut reception) => {
                    (reception.burst, reception.page.time) = (unique(reception.burst), reception.page.time + *start);
                    *pages = pages.saturating_add((!reception.page.damaged).into());
                    if count == 1 {
                        events.push(Event::Page(reception));
                    } else {
                        self.merger.offer(index, reception, self.position as f64 / self.rate, events);
                    }
                }
            }
        }
        if let Some(ledger) = &mut self.ledger {
            receiver.take_suspects().into_iter().for_each(|suspect| ledger.suspect(suspect, *start, is_iq));
        }
    }
}

/// Two channels' powers and their covariance, each about its mean.
struct Pair {
    first: f64,
    second: f64,
    shared: f64,
}

impl Pair {
    fn measure(block: &[f32], channels: usize, first: usize, second: usize) -> Self {
        let (mut a, mut b, mut aa, mut bb, mut ab) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for frame in block.chunks_exact(channels) {
            // Taken from the first frame, so that a steady level gives exactly 0.
            let (x, y) = (f64::from(frame[first] - block[first]), f64::from(frame[second] - block[second]));
            (a, b, aa, bb, ab) = (a + x, b + y, aa + x * x, bb + y * y, ab + x * y);
        }
        let frames = (block.len() / channels).max(1) as f64;
        Self { first: aa - a * a / frames, second: bb - b * b / frames, shared: ab - a * b / frames }
    }

    fn is_copy(&self) -> bool {
        self.shared * self.shared > COPY_SHARE * self.first * self.second
    }
}
