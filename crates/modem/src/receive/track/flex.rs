//! Reads one FLEX frame block by block. The search finds each frame by its own Sync 1.

use pagerlab_codec::{
    Mode, Page, SoftWord, Transmission, Word,
    flex::{
        Decoder, Frame,
        air::{self, BLOCK_WORDS, BLOCKS, SYNC_BAUD},
    },
};

use super::{
    Progress, Reporter,
    block::{self, Block},
};
use crate::receive::{
    Event,
    detect::{Acquisition, Demodulator, Known, STEP, Settled},
    search::{self, FLEX_DOTTING},
    tape::Tape,
};

/// The symbols of Sync 1 after the search's pattern.
const SYNC1_TAIL: usize = 16;
/// From the end of that pattern to the end of the first block, in symbols of Sync 1, with room for a slow sender.
const OPENING: usize = SYNC1_TAIL + 32 + 40 + 32 * BLOCK_WORDS + 8;
/// With so few of the pattern's 64 symbols wrong, the frame needs no other proof.
const FEW_ERRORS: usize = 5;
/// Otherwise its information word and first block must give this much evidence, in nats.
const PROOF: f32 = 20.0;
/// By how much a later reading must beat an earlier one, in nats, since most senders have a crystal.
const CRYSTAL_ODDS: f32 = 4.0;
/// The frame is over after so many blocks of noise.
const PATIENCE: usize = 4;

pub struct FlexTrack {
    mode: Mode,
    demodulator: Demodulator,
    /// Of Sync 1, in samples.
    start: f64,
    /// The end of the last sound block, or of the pattern.
    end: f64,
    sync_is_proof: bool,
    /// Its words so far; none until it is proven.
    frame: Option<Frame>,
    noise_blocks: usize,
    /// The whole pages that the frame has given.
    given: Vec<Page>,
}

/// One reading of a frame up to the end of its first block.
struct Opening {
    demodulator: Demodulator,
    info: SoftWord,
    block: Block,
    /// Of both, in nats.
    evidence: f32,
    /// Whether Sync 2 stood where it should. The code is cyclic, so the words of a block that is read out of step are valid too.
    is_in_step: bool,
}

impl Opening {
    /// None where the input ends before the first block does.
    fn read(mut demodulator: Demodulator, tape: &Tape, mode: Mode) -> Option<Self> {
        let tail = |bit| if air::sync1(mode) >> bit & 1 == 1 { 1.0 } else { -1.0 };
        demodulator.expect(tape, &(0..SYNC1_TAIL).rev().map(tail).collect::<Vec<_>>());
        let readings = demodulator.read(tape, STEP);
        let info = demodulator.decode(|detector| readings[detector].map(|symbol| symbol.high), None);
        let settled: [Settled; STEP] =
            std::array::from_fn(|bit| Settled { is_high: block::settled_bit(&info, bit), is_inner: None });
        demodulator.follow(tape, Known::new(&settled), STEP);
        let sync2: Vec<f32> = air::sync2(mode).into_iter().map(|thirds| f32::from(thirds) / 3.0).collect();
        let is_in_step = demodulator.change_mode(tape, mode.baud() > SYNC_BAUD, mode.bits_per_symbol() == 2, &sync2);
        let block = block::read(&mut demodulator, tape, mode)?;
        Some(Self {
            evidence: info.evidence.max(-3.0) + block::evidence(&block, mode),
            is_in_step,
            demodulator,
            info,
            block,
        })
    }

    /// Sync 1 is too short to be sure of a small clock error, and a clock that is free to find one wanders off in noise.
    /// So the sender is taken to have a crystal, and other clocks are tried only while words are left in doubt.
    fn best(demodulator: &Demodulator, tape: &Tape, mode: Mode) -> Option<Self> {
        let clocks: [&dyn Fn() -> Option<Demodulator>; 3] =
            [&|| demodulator.steadied(), &|| Some(demodulator.clone()), &|| {
                demodulator.retimed(tape, FLEX_DOTTING + search::pattern(mode).len())
            }];
        let merit = |opening: &Self| opening.evidence + if opening.is_in_step { PROOF } else { 0.0 };
        let mut best: Option<Self> = None;
        for opening in clocks.into_iter().filter_map(|clock| Self::read(clock()?, tape, mode)) {
            if opening.is_in_step && block::is_all_settled(&opening.block) {
                return Some(opening);
            }
            best = best.filter(|best| merit(best) + CRYSTAL_ODDS >= merit(&opening)).or(Some(opening));
        }
        best
    }
}

impl FlexTrack {
    /// None where the pattern is not this mode's: the resync burst and ReFLEX share half of it.
    pub fn new(acquisition: Acquisition) -> Option<Self> {
        let Acquisition { mode, demodulator, pattern, is_plainly_there, .. } = acquisition;
        let agreement: Vec<f32> =
            pattern.iter().zip(search::pattern(mode)).map(|(high, level)| high.clamp(-6.0, 6.0) * level).collect();
        let own = || agreement[..16].iter().chain(&agreement[48..]);
        let is_this_mode = own().sum::<f32>() > 0.7 * own().map(|agreement| agreement.abs()).sum::<f32>();
        let sync_is_proof =
            is_plainly_there && agreement.iter().filter(|&&agreement| agreement <= 0.0).count() <= FEW_ERRORS;
        let (start, end) = (demodulator.clock().at(-((FLEX_DOTTING + pattern.len()) as f64)), demodulator.clock().time);
        is_this_mode.then_some(Self {
            mode,
            demodulator,
            start,
            end,
            sync_is_proof,
            frame: None,
            noise_blocks: 0,
            given: Vec::new(),
        })
    }

    pub fn advance(
        &mut self,
        tape: &Tape,
        decoder: &mut Decoder,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) -> Progress {
        let mut pages = Vec::new();
        let mut first_block = None;
        if self.frame.is_none() {
            if !self.demodulator.is_ready(tape, OPENING) {
                return if self.sync_is_proof { Progress::Reading } else { Progress::Unsure };
            }
            let opening = Opening::best(&self.demodulator, tape, self.mode);
            let Some(opening) = opening.filter(|opening| self.sync_is_proof || opening.evidence >= PROOF) else {
                return Progress::Nothing;
            };
            self.frame = Some(Frame { info: opening.info.word, phases: vec![Vec::new(); opening.block.len()] });
            (self.demodulator, first_block) = (opening.demodulator, Some(opening.block));
            reporter.begin_burst();
            reporter.measure(&self.demodulator, tape);
            decoder.begin_frame(self.mode, &opening.info.word, tape.seconds(self.start), &mut pages);
        }
        // The clock may move while a block is read.
        while first_block.is_some() || self.demodulator.is_ready(tape, block::symbols(self.mode) + 2) {
            let block = first_block.take().or_else(|| block::read(&mut self.demodulator, tape, self.mode));
            let (Some(block), Some(frame)) = (block, &mut self.frame) else {
                return self.end(tape, decoder, reporter, events);
            };
            let is_sound = block::evidence(&block, self.mode) > 0.0;
            if is_sound {
                self.end = self.demodulator.clock().time;
            }
            // Idle fill is one tone, which any detector fits better than it would fit data.
            if is_sound && !block::is_idle(&block) {
                reporter.measure(&self.demodulator, tape);
            }
            let is_clear = block.iter().flatten().all(|soft| soft.word.is_certain());
            self.noise_blocks = if is_sound || is_clear { 0 } else { self.noise_blocks + 1 };
            for (phase, softs) in block.iter().enumerate() {
                let words: [Word; BLOCK_WORDS] = softs.map(|soft| soft.word);
                decoder.push_block(phase, &words, &mut pages);
                frame.phases[phase].extend(words);
            }
            let is_complete = frame.phases[0].len() == BLOCKS * BLOCK_WORDS;
            self.give(std::mem::take(&mut pages), reporter, events);
            if is_complete || self.noise_blocks == PATIENCE {
                return self.end(tape, decoder, reporter, events);
            }
        }
        Progress::Reading
    }

    /// Gives a page once, however many phases it stands in. Behind a capacitor, a phase that is a copy of its neighbour
    /// and one that is idle differ in nothing but the gain, so a copy may not have been sent at all.
    fn give(&mut self, mut pages: Vec<Page>, reporter: &Reporter, events: &mut Vec<Event>) {
        let phase = |page: &Page| page.flex.as_ref().map(|origin| origin.phase);
        pages.retain(|page| {
            let is_original = |given: &Page| {
                (given.capcode, &given.text, given.time) == (page.capcode, &page.text, page.time)
                    && phase(given) != phase(page)
            };
            let is_copy = self.given.iter().any(is_original);
            self.given.extend((!page.damaged).then(|| page.clone()));
            !is_copy
        });
        reporter.pages(pages, &[], events);
    }

    fn end(
        &mut self,
        tape: &Tape,
        decoder: &mut Decoder,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) -> Progress {
        let mut pages = Vec::new();
        decoder.end_frame(&mut pages);
        self.give(pages, reporter, events);
        let frames = self.frame.take().into_iter().collect();
        let transmission = Transmission::Flex { mode: self.mode, resync: false, frames };
        reporter.end_burst(tape.seconds(self.start), tape.seconds(self.demodulator.clock().time), transmission, events);
        Progress::Ended(self.end)
    }
}
