//! Reads a FLEX frame from the end of the search's pattern to the end of its first block, and finds its clock.
//!
//! Sync 1 is too short to show a small clock error, and clicks can feign one. Valid words do not show it either: a
//! block that is read one symbol out of step holds valid words, each in its neighbour's place. So a reading is judged by
//! whether the frame makes sense: whether Sync 2 stands where it should, and the information words pass their
//! checksums. A crystal's clock is tried first. If that leaves doubt, a second demodulator tries the one
//! that fits Sync 1 best.

use pagerlab_codec::{Mode, SoftWord, flex};

use super::block::{self, Block};
use crate::receive::{
    buffer::SampleBuffer,
    demodulator::Demodulator,
    detect::{STEP, View, equaliser},
    framer::{as_sent, grid::FrameGrid},
    sync::pattern::{FLEX_DOTTING, FLEX_PATTERN, pocsag_levels, sync1_levels},
};

/// Sync 2 is in step where this share of its symbols have the right sign. No shift of it reaches 0.7.
const SYNC2_AGREEMENT: f32 = 0.8;
/// A sender's own clock is looked for in so many steps of this share of its period either way: 1.8 % in all.
/// Half a step moves the ends of Sync 1 by under a tenth of a symbol.
const CLOCK_STEPS: i32 = 6;
const CLOCK_STEP: f64 = 0.003;

/// One reading of a frame up to the end of its first block.
pub struct Opening {
    pub info: SoftWord,
    pub block: Block,
    /// How much likelier those words are from a transmitter than from noise, in nats.
    pub evidence: f32,
    pub has_sync2: bool,
    /// How many information words are surely received, and yet fail their checksums.
    bad_checksums: usize,
}

impl Opening {
    /// The best reading of the frame that starts at `start`, in seconds. The `demodulator` is left as that
    /// reading has it. None where the input ends too soon.
    pub fn best(
        demodulator: &mut Demodulator,
        buffer: &SampleBuffer,
        mode: Mode,
        grid: Option<FrameGrid>,
        start: f64,
    ) -> Option<Self> {
        let View { clock, past, levels, deviation, .. } = demodulator.view(buffer);
        let past = past.to_vec();
        // The search timed the middle of its pattern.
        let at_ratio = |ratio: f64| clock.at_ratio(ratio, -(FLEX_PATTERN as f64) / 2.0);
        demodulator.clock = at_ratio(grid.and_then(|grid| grid.ratio_at(start)).unwrap_or(1.0)).locked();
        let first = Self::read(demodulator, buffer, mode)?;
        if first.has_sync2 && first.bad_checksums == 0 && block::is_all_settled(&first.block) {
            return Some(first);
        }
        let trial = |steps: i32| {
            let clock = at_ratio(clock.ratio() + f64::from(steps) * CLOCK_STEP);
            let view = View { buffer, clock, past: &past, levels, deviation };
            (equaliser::evidence(view), view)
        };
        let mut rival = Demodulator::new((-CLOCK_STEPS..=CLOCK_STEPS).map(trial).max_by(|a, b| a.0.total_cmp(&b.0))?.1);
        rival.try_harder(buffer);
        let second = Self::read(&mut rival, buffer, mode).filter(|second| second.merit() > first.merit());
        second.inspect(|_| *demodulator = rival).or(Some(first))
    }

    /// Signs of sense come first, and evidence only decides between equals.
    fn merit(&self) -> (isize, f32) {
        (isize::from(self.has_sync2) - self.bad_checksums as isize, self.evidence)
    }

    fn read(demodulator: &mut Demodulator, buffer: &SampleBuffer, mode: Mode) -> Option<Self> {
        demodulator.expect(buffer, &sync1_levels(mode)[FLEX_DOTTING + FLEX_PATTERN..]);
        let readings = demodulator.read(buffer, &[], STEP);
        let info = demodulator.decode(|detector| readings[detector].symbols.map(|symbol| symbol.high), None);
        // FLEX's levels are POCSAG's the other way up.
        demodulator.accept(buffer, &pocsag_levels(!as_sent(&info.word)), info.word.corrected.is_some());
        let sync2: Vec<f32> = flex::air::sync2(mode).into_iter().map(|thirds| f32::from(thirds) / 3.0).collect();
        let agreement = demodulator.change_mode(buffer, mode, &sync2);
        let block = block::read(demodulator, buffer, mode)?;
        let first_words =
            flex::Frame { info: info.word, phases: block.iter().map(|words| vec![words[0].word]).collect() };
        Some(Self {
            evidence: block::word_evidence(&info) + block::evidence(&block, mode),
            has_sync2: agreement >= SYNC2_AGREEMENT,
            bad_checksums: first_words.bad_checksums(),
            info,
            block,
        })
    }
}
