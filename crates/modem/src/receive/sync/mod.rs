//! The sync search, which runs whenever no burst is being read.
//!
//! At each speed the audio is averaged over one symbol, four times a symbol, and correlated with the sync patterns.
//! The correlation is normalised, so level, DC and polarity do not matter. A second view of the same audio, with its
//! bass taken down, undoes most of a radio's de-emphasis. What the search finds is only a candidate: the threshold is
//! low enough for noise to pass about once a second.

mod correlator;
pub mod pattern;
pub mod preamble;

pub use correlator::Candidate;
use correlator::Correlator;
use pagerlab_codec::{Mode, Protocol, flex};

use super::buffer::SampleBuffer;

pub struct SyncSearch {
    pocsag: Vec<Correlator<1, 32>>,
    flex: Option<Correlator<4, 64>>,
    /// In order of time.
    found: Vec<Candidate>,
    /// The end of the last transmission, in samples. No pattern before it is given.
    pub skipped_to: f64,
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

    /// The earliest candidate that has not been given yet.
    pub fn next(&mut self, buffer: &SampleBuffer) -> Option<Candidate> {
        self.pocsag.iter_mut().for_each(|correlator| correlator.scan(buffer, &mut self.found));
        self.flex.iter_mut().for_each(|correlator| correlator.scan(buffer, &mut self.found));
        self.found.sort_by(|a, b| a.time.total_cmp(&b.time));
        (!self.found.is_empty()).then(|| self.found.remove(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{RATE, closed_buffer, discriminate, hello, square_wave};

    #[test]
    fn each_pattern_peaks_at_its_sample_and_is_given_once() {
        for (mode, start) in [(Mode::Pocsag2400, 576.0 * 8.0), (Mode::Flex3200x4, 32.0 * 12.0)] {
            let inverted: Vec<f32> = square_wave(&hello(mode)).iter().map(|level| 5.0 - 0.1 * level).collect();
            let (buffer, mut search) = (closed_buffer(&inverted), SyncSearch::new(RATE, &Mode::ALL));
            let next_of_mode =
                |search: &mut SyncSearch| std::iter::from_fn(|| search.next(&buffer)).find(|found| found.mode == mode);
            assert_eq!(next_of_mode(&mut search).map(|found| found.time), Some(start));
            search.skip_to(0.0);
            assert!(next_of_mode(&mut search).is_none_or(|found| found.time > start));
        }
    }

    #[test]
    fn noise_on_a_preamble_gives_no_candidate() {
        let mut audio = square_wave(&hello(Mode::Pocsag1200))[..576 * 16].repeat(20);
        discriminate(&mut audio, 9.0);
        let (buffer, mut search) = (closed_buffer(&audio), SyncSearch::new(RATE, &[Mode::Pocsag1200]));
        let found: Vec<_> = std::iter::from_fn(|| search.next(&buffer)).collect();
        assert!(found.iter().all(|found| found.time > buffer.end() - 64.0 * 16.0), "{found:?}");
    }
}
