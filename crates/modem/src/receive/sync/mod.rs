//! The cheap search that runs whenever no burst is being read.
//!
//! At each speed the audio is averaged over one symbol, four times a symbol, and correlated with the sync patterns.
//! The correlation is normalised, so level, DC and polarity do not matter. A second view of the same audio, with its
//! bass taken down, undoes most of a radio's de-emphasis. What the search finds is only a candidate: the threshold is
//! low enough for noise to pass about once a second.

mod correlator;
pub mod preamble;

use correlator::Correlator;
use pagerlab_codec::{Mode, Protocol, flex, pocsag};

use super::buffer::SampleBuffer;

/// The alternating symbols at the head of Sync 1.
pub const FLEX_DOTTING: usize = 32;
/// The symbols after those that the search looks for.
pub const FLEX_PATTERN: usize = 64;

/// The levels that mark a transmission: POCSAG's sync word, or FLEX's A, B and the first half of the inverted A (some
/// encoders get the second half wrong).
pub fn pattern(mode: Mode) -> Vec<f32> {
    match mode.protocol() {
        Protocol::Pocsag => pocsag_levels(pocsag::SYNC).to_vec(),
        Protocol::Flex => sync1_levels(mode)[FLEX_DOTTING..][..FLEX_PATTERN].to_vec(),
    }
}

/// In FLEX a 1 is the upper frequency.
pub fn sync1_levels(mode: Mode) -> [f32; 112] {
    std::array::from_fn(|bit| if flex::air::sync1(mode) >> (111 - bit) & 1 == 1 { 1.0 } else { -1.0 })
}

/// In POCSAG a 1 is the lower frequency.
pub fn pocsag_levels(word: u32) -> [f32; 32] {
    std::array::from_fn(|bit| if word << bit >> 31 == 1 { -1.0 } else { 1.0 })
}

/// A place where a sync pattern may start.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub mode: Mode,
    /// In samples, at the nominal speed.
    pub time: f64,
    /// The nominal length of one of the pattern's symbols, in samples.
    pub period: f64,
}

pub struct SyncSearch {
    pocsag: Vec<Correlator<1, 32>>,
    flex: Option<Correlator<4, 64>>,
    /// In order of time.
    found: Vec<Candidate>,
    /// The end of the last transmission, in samples. No pattern before it is given.
    skipped_to: f64,
}

impl SyncSearch {
    pub fn new(rate: f64, modes: &[Mode]) -> Self {
        let of = |protocol| modes.iter().copied().filter(move |mode| mode.protocol() == protocol);
        let flex_modes = of(Protocol::Flex).collect::<Vec<_>>().try_into().ok();
        Self {
            pocsag: of(Protocol::Pocsag).map(|mode| Correlator::new([mode], rate / f64::from(mode.baud()))).collect(),
            flex: flex_modes.map(|modes| Correlator::new(modes, rate / f64::from(flex::air::SYNC_BAUD))),
            found: Vec::new(),
            skipped_to: 0.0,
        }
    }

    /// Starts afresh, for a buffer that has.
    pub fn restart(&mut self) {
        (self.found, self.skipped_to) = (Vec::new(), 0.0);
        self.pocsag.iter_mut().for_each(|correlator| correlator.restart(0.0));
        self.flex.iter_mut().for_each(|correlator| correlator.restart(0.0));
    }

    /// Passes over the patterns that start before `time`. It never moves back, so no sample is searched twice.
    pub fn skip_to(&mut self, time: f64) {
        self.skipped_to = self.skipped_to.max(time);
        self.found.retain(|candidate| candidate.time >= time);
        self.pocsag.iter_mut().for_each(|correlator| correlator.skip_to(time));
        self.flex.iter_mut().for_each(|correlator| correlator.skip_to(time));
    }

    pub fn skipped_to(&self) -> f64 {
        self.skipped_to
    }

    /// The earliest candidate that has not been given yet.
    pub fn next(&mut self, buffer: &SampleBuffer) -> Option<Candidate> {
        self.pocsag.iter_mut().for_each(|correlator| correlator.scan(buffer, &mut self.found));
        self.flex.iter_mut().for_each(|correlator| correlator.scan(buffer, &mut self.found));
        self.found.sort_by(|a, b| a.time.total_cmp(&b.time));
        (!self.found.is_empty()).then(|| self.found.remove(0))
    }
}
