//! Reads one FLEX frame block by block. The search finds each frame by its own Sync 1, so a missed one costs its frame.
//!
//! ```text
//!            the first block is proven
//!   Opening --------------------------> Blocks
//!      |  no proof                         |  11 blocks, 4 of noise, or the input ends
//!      v                                   v
//!   rejected                             ended
//! ```

mod block;
mod opening;

use block::Block;
use opening::Opening;
use pagerlab_codec::{
    Mode, Transmission, Word,
    flex::{
        Aligner, Frame,
        air::{BLOCK_WORDS, BLOCKS},
    },
};

use super::{Framer, Progress, Reporter, as_shown, grid::FrameGrid};
use crate::receive::{
    acquire::Acquisition,
    buffer::SampleBuffer,
    demodulator::Demodulator,
    detect::STEP,
    sync::pattern::{self, FLEX_DOTTING, FLEX_PATTERN},
};

/// From the end of the search's pattern to the end of the first block, in symbols of Sync 1: the rest of Sync 1, the
/// information word, Sync 2, the block, and room for a slow sender.
const OPENING_SYMBOLS: usize = 16 + 32 + 40 + 32 * BLOCK_WORDS + 8;
/// The first and the last so many symbols of the pattern name the mode.
const MODE_SYMBOLS: usize = 16;
/// They must agree with it by this share of their certainty.
const MODE_AGREEMENT: f32 = 0.7;
/// With so few of the pattern's 64 symbols wrong, the frame needs no other proof: noise does that once in 2e12 tries.
const FEW_ERRORS: usize = 5;
/// Otherwise its information word and first block must give this much evidence, in nats: noise does once in 5e8 tries.
const PROOF: f32 = 20.0;
/// A later block is no noise with this much: noise has it once in a thousand times.
const SIGNAL_EVIDENCE: f32 = 7.0;
/// The frame is over after so many blocks of noise, which outlasts a deep fade.
const PATIENCE: usize = 4;

enum FlexState {
    /// The first block is still to come. Its words must give this much evidence, in nats.
    Opening {
        needed: f32,
    },
    Blocks(Box<Blocks>),
}

struct Blocks {
    mode: Mode,
    /// Of Sync 1, in seconds.
    start: f64,
    aligner: Aligner,
    /// The blocks that the aligner has given, and how many it has been given.
    frame: Frame,
    count: usize,
    /// The end of the last block that was no noise, in samples, and how many have followed it.
    end: f64,
    noise_blocks: usize,
}

impl Blocks {
    fn is_over(&self) -> bool {
        self.count == BLOCKS || self.noise_blocks == PATIENCE
    }

    /// Hands the block that the `demodulator` has just read to the aligner.
    fn give(&mut self, block: &Block, demodulator: &Demodulator, buffer: &SampleBuffer, reporter: &mut Reporter) {
        let is_signal = block::evidence(block, self.mode) > SIGNAL_EVIDENCE;
        if is_signal {
            self.end = demodulator.clock.time;
            reporter.frame_grid = Some(FrameGrid { start: self.start, ratio: demodulator.clock.ratio() });
        }
        // Idle fill is one tone, which any detector fits better than it would fit data.
        if self.count == 0 || is_signal && !block::is_idle(block) {
            reporter.measure(demodulator, buffer);
        }
        self.noise_blocks = if is_signal { 0 } else { self.noise_blocks + 1 };
        self.count += 1;
        let words: Vec<_> = block.iter().map(|softs| softs.map(|soft| soft.word)).collect();
        let aligned = self.aligner.push(&words, demodulator.clock.may_slip());
        self.decode(aligned, reporter);
    }

    /// How many symbols after the frame would help to settle its step. A frame that broke off has no Sync 1 in reach.
    fn wanted_symbols(&self) -> usize {
        if self.count == BLOCKS { self.aligner.wanted_symbols() } else { 0 }
    }

    /// Gives the blocks that are still held, after a look for the next Sync 1 if they need it, and reports the burst.
    fn finish(&mut self, demodulator: &mut Demodulator, buffer: &SampleBuffer, reporter: &mut Reporter) {
        let end = buffer.seconds(demodulator.clock.time);
        let after: Vec<f32> =
            (0..self.wanted_symbols()).step_by(STEP).flat_map(|_| demodulator.follow_highs(buffer)).collect();
        let aligned = self.aligner.finish(&after);
        self.decode(aligned, reporter);
        reporter.flex(|decoder, pages| decoder.end_frame(pages));
        let mut frame = self.frame.clone();
        for (index, word) in frame.phases.iter_mut().flat_map(|words| words.iter_mut().enumerate()) {
            *word = as_shown(word, self.aligner.in_step()[index / BLOCK_WORDS]);
        }
        let transmission = Transmission::Flex { mode: self.mode, resync: false, frames: vec![frame] };
        reporter.end_burst(self.start, end, transmission);
    }

    fn decode(&mut self, blocks: Vec<Vec<[Word; BLOCK_WORDS]>>, reporter: &mut Reporter) {
        reporter.flex(|decoder, pages| {
            decoder.weigh_step(self.aligner.in_step());
            for (phase, words) in blocks.iter().flat_map(|phases| phases.iter().enumerate()) {
                decoder.push_block(phase, words, pages);
                self.frame.phases[phase].extend(words);
            }
        });
    }
}

pub struct FlexFramer {
    mode: Mode,
    demodulator: Demodulator,
    /// Of Sync 1, in samples.
    start: f64,
    state: FlexState,
}

impl FlexFramer {
    /// None where the pattern is not this mode's: the resync burst and ReFLEX share half of it.
    pub fn new(acquisition: Acquisition) -> Option<Self> {
        let Acquisition { mode, demodulator, pattern, is_plainly_there, .. } = acquisition;
        let margins: Vec<f32> = pattern.iter().zip(pattern::of(mode)).map(|(high, level)| high * level).collect();
        let own = || margins[..MODE_SYMBOLS].iter().chain(&margins[FLEX_PATTERN - MODE_SYMBOLS..]);
        let is_this_mode = own().sum::<f32>() > MODE_AGREEMENT * own().map(|margin| margin.abs()).sum::<f32>();
        let is_proof = is_plainly_there && margins.iter().filter(|&&margin| margin <= 0.0).count() <= FEW_ERRORS;
        let state = FlexState::Opening { needed: if is_proof { f32::NEG_INFINITY } else { PROOF } };
        let start = demodulator.clock.at(-((FLEX_DOTTING + FLEX_PATTERN) as f64));
        is_this_mode.then_some(Self { mode, demodulator, start, state })
    }
}

impl Framer for FlexFramer {
    fn advance(&mut self, buffer: &SampleBuffer, reporter: &mut Reporter) -> Progress {
        let (mode, start, demodulator) = (self.mode, buffer.seconds(self.start), &mut self.demodulator);
        loop {
            match &mut self.state {
                FlexState::Opening { .. } if !demodulator.is_ready(buffer, OPENING_SYMBOLS) => {
                    return Progress::Waiting;
                }
                FlexState::Opening { needed } => {
                    let (end, opening) =
                        (demodulator.clock.time, Opening::best(demodulator, buffer, mode, reporter.frame_grid, start));
                    let Some(opening) = opening.filter(|opening| opening.evidence >= *needed) else {
                        return Progress::Rejected;
                    };
                    let frame = Frame { info: opening.info.word, phases: vec![Vec::new(); opening.block.len()] };
                    reporter.begin_burst();
                    reporter.flex(|decoder, pages| decoder.begin_frame(mode, &frame.info, start, pages));
                    let aligner = Aligner::new(mode, opening.has_sync2);
                    let mut blocks = Blocks { mode, start, aligner, frame, count: 0, end, noise_blocks: 0 };
                    blocks.give(&opening.block, demodulator, buffer, reporter);
                    self.state = FlexState::Blocks(blocks.into());
                }
                FlexState::Blocks(blocks) => {
                    let wanted = if blocks.is_over() { blocks.wanted_symbols() } else { block::symbols(mode) };
                    // The clock may move by a symbol or two while they are read.
                    if wanted > 0 && !demodulator.is_ready(buffer, wanted + 2) {
                        return Progress::Waiting;
                    }
                    let Some(block) = (!blocks.is_over()).then(|| block::read(demodulator, buffer, mode)).flatten()
                    else {
                        blocks.finish(demodulator, buffer, reporter);
                        return Progress::Ended(blocks.end);
                    };
                    blocks.give(&block, demodulator, buffer, reporter);
                }
            }
        }
    }

    fn is_proven(&self) -> bool {
        !matches!(self.state, FlexState::Opening { needed } if needed > 0.0)
    }

    fn has_lost_signal(&self) -> bool {
        matches!(&self.state, FlexState::Blocks(blocks) if blocks.noise_blocks > 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{closed_buffer, first_acquisition, hello, run, square_wave};

    #[test]
    fn it_reads_a_frame_to_its_end_or_gives_up_in_noise() {
        let audio = square_wave(&hello(Mode::Flex6400x4));
        let mut random = fastrand::Rng::with_seed(1);
        let noise: Vec<f32> = (0..20_000).map(|_| 8.0 * (random.f32() - 0.5)).collect();
        // The second ends with the frame's second block.
        for length in [audio.len(), 12 * (184 + 2 * 256)] {
            let buffer = closed_buffer(&[&audio[..length], &noise].concat());
            let (progress, pages) = run(FlexFramer::new(first_acquisition(&buffer)).unwrap(), &buffer);
            assert!(matches!(progress, Progress::Ended(end) if (end - length as f64).abs() < 2.0), "{progress:?}");
            assert_eq!(pages, [("Hello".into(), false)]);
        }
    }

    #[test]
    fn a_frame_outlasts_two_silent_blocks() {
        let mut audio = square_wave(&hello(Mode::Flex1600x2));
        audio[12 * (184 + 256)..][..12 * 512].fill(0.0);
        let buffer = closed_buffer(&audio);
        let (progress, _) = run(FlexFramer::new(first_acquisition(&buffer)).unwrap(), &buffer);
        assert!(matches!(progress, Progress::Ended(end) if end > audio.len() as f64 - 12.0), "{progress:?}");
    }

    #[test]
    fn a_pattern_that_has_only_the_middle_of_a_modes_opens_no_frame() {
        let mut acquisition = first_acquisition(&closed_buffer(&square_wave(&hello(Mode::Flex1600x2))));
        acquisition.pattern[..8].iter_mut().for_each(|high| *high = -*high);
        assert!(FlexFramer::new(acquisition).is_none());
    }

    #[test]
    fn a_frame_that_starts_out_of_step_is_read_at_its_offset() {
        let audio = square_wave(&hello(Mode::Flex1600x2));
        // A symbol is lost at the start of Sync 2.
        let buffer = closed_buffer(&[&audio[..12 * 144], &audio[12 * 145..]].concat());
        assert_eq!(run(FlexFramer::new(first_acquisition(&buffer)).unwrap(), &buffer).1, [("Hello".into(), false)]);
    }
}
