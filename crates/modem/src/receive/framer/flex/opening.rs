//! Reads a FLEX frame from the end of the search's pattern to the end of its first block, and finds its clock.
//!
//! Sync 1 is too short to show a small clock error, and clicks can feign one. Valid words do not show it either: a
//! block that is read one symbol out of step holds valid words, each in its neighbour's place. So the likely clocks are
//! tried in turn, and a reading is judged by whether the frame makes sense: whether Sync 2 stands where it should, and
//! the information words pass their checksums.

use pagerlab_codec::{
    Mode, SoftWord,
    flex::{
        Frame,
        air::{self, FRAME_SECONDS, SYNC_BAUD},
    },
};

use super::block::{self, Block};
use crate::receive::{
    buffer::SampleBuffer,
    demodulator::Demodulator,
    detect::{Prior, Priors, STEP},
    sync::pattern::{FLEX_DOTTING, FLEX_PATTERN, sync1_levels},
};

/// Sync 2 is in step where this share of its symbols have the right sign. No shift of it reaches 0.7.
const SYNC2_AGREEMENT: f32 = 0.8;
/// What each sign of sense adds to a reading's evidence, in nats: more than noise can tell two readings apart by.
const SENSE_EVIDENCE: f32 = 20.0;
/// By how much a reading must beat one with a likelier clock, in nats.
const LIKELIER_CLOCK_ODDS: f32 = 4.0;
/// A frame is on a network's grid if it starts within this share of the time since the last frame, which allows for
/// the error of that frame's clock.
const GRID_TOLERANCE: f64 = 5e-4;

/// A network's timing, as its last frame showed it.
#[derive(Clone, Copy, Debug)]
pub struct FrameGrid {
    /// When that frame started, in seconds.
    pub start: f64,
    /// Its symbols' length over the nominal one.
    pub ratio: f64,
}

impl FrameGrid {
    /// The ratio of the clocks that the time between the frames gives, if a frame at `start` is on this grid.
    fn ratio_at(self, start: f64) -> Option<f64> {
        let frames = (start - self.start) / FRAME_SECONDS;
        Some(frames / (frames / self.ratio).round()).filter(|ratio| (ratio - self.ratio).abs() < GRID_TOLERANCE)
    }
}

/// One reading of a frame up to the end of its first block.
pub struct Opening {
    pub demodulator: Demodulator,
    pub info: SoftWord,
    pub block: Block,
    /// How much likelier those words are from a transmitter than from noise, in nats.
    pub evidence: f32,
    has_sync2: bool,
    /// How many information words are surely received, and yet fail their checksums.
    bad_checksums: usize,
}

impl Opening {
    /// The best reading of the frame that starts at `start`, in seconds. None where the input ends too soon.
    pub fn best(
        demodulator: &Demodulator,
        buffer: &SampleBuffer,
        mode: Mode,
        grid: Option<FrameGrid>,
        start: f64,
    ) -> Option<Self> {
        // The search timed the middle of its pattern.
        let locked = |ratio| {
            let mut locked = demodulator.clone();
            locked.clock = demodulator.clock.locked(ratio, -(FLEX_PATTERN as f64) / 2.0);
            locked
        };
        let clocks: [&dyn Fn() -> Option<Demodulator>; 4] =
            [&|| grid?.ratio_at(start).map(locked), &|| Some(locked(1.0)), &|| Some(demodulator.clone()), &|| {
                demodulator.retimed(buffer, FLEX_DOTTING + FLEX_PATTERN)
            }];
        let mut best: Option<Self> = None;
        for opening in clocks.into_iter().filter_map(|clock| Self::read(clock()?, buffer, mode)) {
            if opening.has_sync2 && opening.bad_checksums == 0 && block::is_all_settled(&opening.block) {
                return Some(opening);
            }
            best = best.filter(|best| best.merit() + LIKELIER_CLOCK_ODDS >= opening.merit()).or(Some(opening));
        }
        best
    }

    /// Some senders get Sync 2 wrong and some their checksums, but a frame with neither is not in step.
    pub fn is_in_step(&self) -> bool {
        self.has_sync2 || self.bad_checksums == 0
    }

    fn merit(&self) -> f32 {
        self.evidence + SENSE_EVIDENCE * (f32::from(self.has_sync2) - self.bad_checksums as f32)
    }

    fn read(mut demodulator: Demodulator, buffer: &SampleBuffer, mode: Mode) -> Option<Self> {
        demodulator.expect(buffer, &sync1_levels(mode)[FLEX_DOTTING + FLEX_PATTERN..]);
        let readings = demodulator.read(buffer, Priors::default(), STEP);
        let info = demodulator.decode(|detector| readings[detector].symbols.map(|symbol| symbol.high), None);
        let priors: [Prior; STEP] =
            std::array::from_fn(|bit| Prior { is_high: block::settled_bit(&info, bit), is_inner: None });
        demodulator.follow(buffer, Priors::new(&priors), STEP);
        let sync2: Vec<f32> = air::sync2(mode).into_iter().map(|thirds| f32::from(thirds) / 3.0).collect();
        let agreement = demodulator.change_mode(buffer, mode.baud() > SYNC_BAUD, mode.bits_per_symbol() == 2, &sync2);
        let block = block::read(&mut demodulator, buffer, mode)?;
        let first_words = Frame { info: info.word, phases: block.iter().map(|words| vec![words[0].word]).collect() };
        Some(Self {
            evidence: block::word_evidence(&info) + block::evidence(&block, mode),
            has_sync2: agreement >= SYNC2_AGREEMENT,
            bad_checksums: first_words.bad_checksums(),
            demodulator,
            info,
            block,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_on_the_grid_takes_its_clock_from_the_time_between_frames() {
        let grid = FrameGrid { start: 10.0, ratio: 1.01 };
        assert!((grid.ratio_at(10.0 + 3.0 * FRAME_SECONDS * 1.0102).unwrap() - 1.0102).abs() < 1e-9);
        assert_eq!([grid.ratio_at(10.0 + 3.0 * FRAME_SECONDS), grid.ratio_at(10.0)], [None, None]);
    }
}
