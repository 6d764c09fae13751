//! Acquisition: from a candidate to a trained demodulator, or to nothing.
//!
//! The preamble gives the sender's clock. It and the sync pattern are known symbols, on which the [`timing`] is
//! refined and the detectors are trained. The best of them must then read the pattern back.

mod faint;
mod timing;

use faint::LONG_PREAMBLE;
use pagerlab_codec::{Mode, Protocol, pocsag::PREAMBLE_BITS};

use super::{
    buffer::SampleBuffer,
    demodulator::{Demodulator, HISTORY},
    detect::{TWO_LEVELS, View, equaliser, slicer::Slicer},
    sync::{
        Candidate, pattern,
        preamble::{Preamble, timing_changes},
    },
    timing::TimingLoop,
};

/// Above this ratio of signal to noise the slicer starts alone: it then gets one bit in 250,000 wrong.
const STRONG: f32 = 20.0;
/// Below this one the search may have been misled by noise.
const FAINT: f32 = 2.5;
/// Timing is first found on the pattern and so many symbols of the preamble, over which a clock error does not count.
const SHORT_LEAD: usize = 16;
/// A strong sender may get one symbol in this many of its pattern wrong.
const SYMBOLS_PER_FAULT: usize = 16;
/// What [`equaliser::evidence`] must reach, in nats. Noise that passes the search seldom scores 20.
/// A long preamble is evidence in itself, so after one, odds of 50 to 1 will do.
const EVIDENCE_ALONE: f32 = 21.0;
const EVIDENCE_AFTER_PREAMBLE: f32 = 4.0;
/// The slicer's timing is finer, so it stands unless a filtered pulse has this many times its evidence, and so much more.
const FILTERED_LEAD: (f32, f32) = (1.15, 6.0);
/// The cross-entropy with which the pattern must be read back, and with which it is plainly there, in nats for 32
/// symbols. Guessing scores 22.
const MOST_CROSS_ENTROPY: f32 = 11.0;
const PLAIN_CROSS_ENTROPY: f32 = 4.0;

pub struct Acquisition {
    pub mode: Mode,
    /// Ready for the symbol after the pattern.
    pub demodulator: Demodulator,
    pub preamble_symbols: usize,
    /// The pattern as it was received: the log-likelihood ratio of each symbol's being high.
    pub pattern: Vec<f32>,
    /// Whether it was read by a detector that cannot learn a pattern which is not there.
    pub is_plainly_there: bool,
}

/// What may have been sent, and when: alternating symbols, then a mode's pattern.
struct Hypothesis {
    mode: Mode,
    symbols: Vec<f32>,
    /// At the end of the pattern.
    clock: TimingLoop,
    /// By the measure that chose the clock.
    merit: f32,
}

impl Hypothesis {
    /// The best of the `modes`' patterns after a preamble of `lead` symbols, each timed by `time`. Senders differ in the
    /// level that ends their preamble, so both are tried.
    fn best(
        modes: impl IntoIterator<Item = Mode>,
        lead: usize,
        view: View,
        time: impl Fn(View) -> (TimingLoop, f32),
    ) -> Option<Self> {
        let hypothesis = |mode: Mode, last: f32| {
            let pattern = pattern::of(mode);
            let dotting =
                (0..lead.min(HISTORY - pattern.len())).rev().map(|back| if back % 2 == 0 { last } else { -last });
            let symbols: Vec<f32> = dotting.chain(pattern).collect();
            let (clock, merit) = time(View { past: &symbols, ..view });
            Self { mode, symbols, clock, merit }
        };
        let lasts = &[1.0, -1.0][..if lead == 0 { 1 } else { 2 }];
        let all = modes.into_iter().flat_map(|mode| lasts.iter().map(move |&last| hypothesis(mode, last)));
        all.max_by(|a, b| a.merit.total_cmp(&b.merit))
    }

    fn view<'a>(&'a self, view: View<'a>) -> View<'a> {
        View { clock: self.clock, past: &self.symbols, ..view }
    }

    /// Takes on a strong sender's own errors in the last `count` symbols, where a few such are all that is amiss.
    fn adopt_faults(&mut self, view: View, count: usize) {
        let known = self.view(view).recent(count);
        let sliced = Slicer::fit(known).0.signs(known);
        let faults = sliced.iter().zip(known.past).filter(|(sliced, known)| sliced != known).count();
        let as_sliced = View { past: &sliced, ..known };
        if faults <= (count - SHORT_LEAD) / SYMBOLS_PER_FAULT && Slicer::fit(as_sliced).0.snr() > 2.0 * STRONG {
            (self.clock, self.merit) = timing::by_slicer(as_sliced);
            self.symbols.splice(self.symbols.len() - sliced.len().., sliced);
        }
    }
}

/// `deviation` is the nominal one, in turns a sample. A pattern with no long preamble may carry on the last
/// transmission, and so starts with its [jitter](TimingLoop::jitter).
pub fn acquire(buffer: &SampleBuffer, candidate: &Candidate, deviation: f64, last_jitter: f64) -> Option<Acquisition> {
    let (mode, is_pocsag) = (candidate.mode, candidate.mode.protocol() == Protocol::Pocsag);
    let longest_preamble = if is_pocsag { 2 * PREAMBLE_BITS as usize } else { 4 * pattern::FLEX_DOTTING };
    let preamble = Preamble::before(buffer, candidate.time, candidate.period, longest_preamble);
    let (length, mut lead) = (pattern::of(mode).len(), preamble.symbols);
    let short = length + SHORT_LEAD;
    // Where the sender's clock is off, it is the middle of the pattern that the search lined up.
    let middle = candidate.time + candidate.period * length as f64 / 2.0;
    let clock =
        TimingLoop::new(middle, preamble.period, candidate.period, preamble.period_error).moved(length as f64 / 2.0);
    let view = View { buffer, clock, past: &[], levels: TWO_LEVELS, deviation };

    let mut best = Hypothesis::best([mode], lead, view, |view| timing::by_slicer(view.recent(short)))?;
    if best.merit < STRONG {
        best.adopt_faults(view, short);
    }
    let (snr, has_preamble) = (best.merit, is_pocsag && lead >= LONG_PREAMBLE);
    if let Some(start) =
        (has_preamble && snr < FAINT).then(|| faint::find_sync(view.shifted(-(length as f64)), lead)).flatten()
    {
        lead = lead.saturating_add_signed(((start.time - candidate.time) / start.period) as isize);
        best = Hypothesis::best([mode], lead, View { clock: start.moved(length as f64), ..view }, timing::by_slicer)?;
    } else if snr < STRONG {
        let filtered =
            |mode| Hypothesis::best([mode], lead, best.view(view), |view| timing::through_filter(view.recent(short)));
        let own = filtered(mode)
            .filter(|own| own.merit >= if has_preamble { EVIDENCE_AFTER_PREAMBLE } else { EVIDENCE_ALONE })?;
        // Through a filter, one FLEX mode's pattern can look like another's.
        let rivals =
            Mode::ALL.into_iter().filter(|other| !is_pocsag && *other != mode && other.protocol() == Protocol::Flex);
        let filtered = rivals.filter_map(filtered).chain([own]).max_by(|a, b| a.merit.total_cmp(&b.merit))?;
        if filtered.merit > FILTERED_LEAD.0 * equaliser::evidence(best.view(view).recent(short)) + FILTERED_LEAD.1 {
            best = filtered;
        } else {
            best.clock = timing::by_slicer(best.view(view)).0;
        }
    }

    if has_preamble {
        let changes = timing_changes(buffer, best.clock.at(-(length as f64)), best.clock.period, lead);
        changes.into_iter().for_each(|change| best.clock.add_jitter(change, 0.0));
    } else {
        best.clock.jitter = last_jitter;
    }
    let mut demodulator = Demodulator::new(best.view(view));
    if snr < STRONG {
        demodulator.start_costly(buffer);
    }
    let pattern = demodulator.rehearse(buffer, length);
    let (any, plain) = demodulator.best_scores();
    let is_plainly_there = plain < PLAIN_CROSS_ENTROPY;
    let acquisition = Acquisition { mode: best.mode, demodulator, preamble_symbols: lead, pattern, is_plainly_there };
    (any < MOST_CROSS_ENTROPY).then_some(acquisition)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{
        DEVIATION, PERIOD, RATE, closed_buffer, discriminate, first_acquisition, hello, square_wave,
    };

    #[test]
    fn a_candidate_is_timed_even_if_faint_and_a_word_late_and_noise_is_refused() {
        let sync_start = (576 * PERIOD) as f64;
        for (ebn0_db, late, is_found) in [(30.0, 0.2, true), (7.0, 21.0, true), (-20.0, 0.0, false)] {
            let mut audio = square_wave(&hello(Mode::Pocsag1200));
            discriminate(&mut audio, ebn0_db);
            let candidate =
                Candidate { mode: Mode::Pocsag1200, time: sync_start + late * PERIOD as f64, period: PERIOD as f64 };
            let error = acquire(&closed_buffer(&audio), &candidate, DEVIATION, 0.0)
                .map(|found| found.demodulator.clock.at(-32.0) - sync_start);
            assert_eq!(error.map(|error| error.abs() < 2.0), is_found.then_some(true), "{ebn0_db} dB: {error:?}");
        }
    }

    #[test]
    fn a_preamble_with_half_a_sync_word_is_refused() {
        let mut audio = square_wave(&hello(Mode::Pocsag1200));
        audio.copy_within(..PERIOD * 16, PERIOD * (576 + 16));
        let candidate = Candidate { mode: Mode::Pocsag1200, time: (576 * PERIOD) as f64, period: PERIOD as f64 };
        assert!(acquire(&closed_buffer(&audio), &candidate, DEVIATION, 0.0).is_none());
    }

    #[test]
    fn a_pattern_that_only_the_equaliser_reads_is_not_plainly_there() {
        for (corner_hz, is_plainly_there) in [(10.0, true), (900.0, false)] {
            let mut audio = square_wave(&hello(Mode::Pocsag1200));
            (0..2).for_each(|_| crate::simulate::Stage::Coupling { corner_hz }.apply(&mut audio, RATE as u32, 1));
            assert_eq!(first_acquisition(&closed_buffer(&audio)).is_plainly_there, is_plainly_there);
        }
    }
}
