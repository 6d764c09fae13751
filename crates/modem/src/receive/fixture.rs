//! Signals with known answers, for the stages' own tests.

use pagerlab_codec::{Content, Message, Mode, Transmission, encode};

use super::{
    Event,
    acquire::{Acquisition, acquire},
    buffer::SampleBuffer,
    detect::{Detector, STEP, TWO_LEVELS, View},
    framer::{Framer, Progress, Reporter},
    sync::SyncSearch,
    timing::TimingLoop,
};

pub const RATE: f64 = 19_200.0;
/// Samples a symbol at 1200 baud.
pub const PERIOD: usize = 16;
/// In turns a sample.
pub const DEVIATION: f64 = 4500.0 / RATE;
/// How many of a [`Sample`]'s symbols lie in its view's past.
const PAST: usize = 288;

/// Random symbols at 1200 baud.
pub struct Sample {
    pub buffer: SampleBuffer,
    pub symbols: Vec<f32>,
}

impl Sample {
    /// The audio has levels of ±1 before it goes through the `channel`.
    pub fn new(channel: impl FnOnce(&mut Vec<f32>)) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let symbols: Vec<f32> = (0..PAST + 2 * STEP).map(|_| if random.bool() { 1.0 } else { -1.0 }).collect();
        let mut audio = symbols.iter().flat_map(|&level| [level; PERIOD]).collect();
        channel(&mut audio);
        Self { buffer: closed_buffer(&audio), symbols }
    }

    pub fn view(&self) -> View<'_> {
        let clock = TimingLoop::new((PAST * PERIOD) as f64, PERIOD as f64, PERIOD as f64, 0.0);
        View { buffer: &self.buffer, clock, past: &self.symbols[..PAST], levels: TWO_LEVELS, deviation: DEVIATION }
    }

    /// The levels of the next 32 symbols.
    pub fn next(&self) -> &[f32] {
        &self.symbols[PAST..][..STEP]
    }

    /// How many of those the detector reads wrongly.
    pub fn errors(&self, detector: &dyn Detector) -> usize {
        let reading = detector.read(self.view(), &[], STEP);
        reading.symbols.iter().zip(self.next()).filter(|(read, sent)| read.level() != **sent).count()
    }
}

pub fn closed_buffer(audio: &[f32]) -> SampleBuffer {
    let mut buffer = SampleBuffer::new(RATE, false);
    buffer.push(audio, &[]);
    buffer.closed = true;
    buffer
}

/// Turns audio of levels ±1 into what a discriminator gives at this Eb/N0, clicks and all.
pub fn discriminate(audio: &mut Vec<f32>, ebn0_db: f32) {
    use crate::simulate::radio;
    let mut iq = radio::frequency_modulate(audio, RATE as u32, DEVIATION * RATE);
    radio::add_noise(&mut iq, RATE as u32, 1200, ebn0_db, 1);
    *audio = radio::demodulate(&iq, RATE as u32, 13_000.0);
}

/// "Hello" to capcode 8.
pub fn hello(mode: Mode) -> Transmission {
    encode(mode, &[Message::new(8, Content::Alpha("Hello".into()))], &Default::default()).unwrap()
}

pub fn square_wave(transmission: &Transmission) -> Vec<f32> {
    let runs = transmission.symbols().into_iter();
    runs.flat_map(|run| {
        run.levels.into_iter().flat_map(move |level| vec![f32::from(level) / 3.0; RATE as usize / run.baud as usize])
    })
    .collect()
}

/// The first transmission in the buffer.
pub fn first_acquisition(buffer: &SampleBuffer) -> Acquisition {
    let mut search = SyncSearch::new(RATE, &Mode::ALL);
    std::iter::from_fn(|| search.next(buffer))
        .find_map(|candidate| acquire(buffer, &candidate, DEVIATION, 0.0))
        .unwrap()
}

/// How the framer ends, and the text of each page with whether it is damaged.
pub fn run(mut framer: impl Framer, buffer: &SampleBuffer) -> (Progress, Vec<(String, bool)>) {
    let mut reporter = Reporter::new(Default::default(), false);
    let progress = framer.advance(buffer, &mut reporter);
    let page = |event| if let Event::Page(heard) = event { Some((heard.page.text, heard.page.damaged)) } else { None };
    (progress, reporter.events.into_iter().filter_map(page).collect())
}
