//! Reads one FLEX frame block by block. The search finds each frame by its own Sync 1.

use pagerlab_codec::{
    Mode, SoftWord, Transmission, Word,
    flex::{
        Decoder, Frame,
        air::{self, BLOCK_WORDS, BLOCKS},
    },
};

use super::{
    Progress, Reporter,
    block::{self, settled_bit},
};
use crate::receive::{
    Event,
    detect::{Acquisition, Demodulator, Known, STEP, Settled, is_pristine},
    search::{self, FLEX_DOTTING, FLEX_SYNC_BAUD},
    tape::Tape,
};

/// The symbols of Sync 1 after the search's pattern.
const SYNC1_TAIL: usize = 16;

/// With so few of the pattern's 64 symbols wrong, the frame needs no other proof.
const FEW_ERRORS: usize = 5;
/// Otherwise its information word and first block must give this much evidence, in nats.
const PROOF: f32 = 20.0;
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
    info: Option<SoftWord>,
    /// The words so far; empty until the frame is proven.
    phases: Vec<Vec<Word>>,
    noise_blocks: usize,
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
        is_this_mode.then(|| Self {
            mode,
            demodulator,
            start,
            end,
            sync_is_proof,
            info: None,
            phases: Vec::new(),
            noise_blocks: 0,
        })
    }

    pub fn advance(
        &mut self,
        tape: &Tape,
        decoder: &mut Decoder,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) -> Progress {
        let info = match self.info {
            Some(info) => info,
            None if self.demodulator.is_ready(tape, SYNC1_TAIL + 3 * STEP) => self.read_head(tape),
            None => return self.waiting(),
        };
        let symbols = (BLOCK_WORDS * STEP) * (self.mode.baud() / FLEX_SYNC_BAUD) as usize;
        // The clock may move while a block is read.
        while self.demodulator.is_ready(tape, symbols + 2) {
            // A block that lacks no more than the last two bits of each word can still be read.
            if self.demodulator.clock().at(symbols as f64 * 15.0 / 16.0) > tape.end() {
                return self.end(info.word, tape, decoder, reporter, events);
            }
            let block = block::read(&mut self.demodulator, tape, self.mode);
            let evidence: f32 = block.iter().flatten().map(|soft| soft.evidence.max(-3.0)).sum();
            let is_clear = block.iter().flatten().all(|soft| is_pristine(&soft.word));
            let mut pages = Vec::new();
            if self.phases.is_empty() {
                if !self.sync_is_proof && info.evidence.max(-3.0) + evidence < PROOF {
                    return Progress::Nothing;
                }
                self.phases = vec![Vec::with_capacity(BLOCKS * BLOCK_WORDS); block.len()];
                reporter.begin_burst();
                reporter.measure(&self.demodulator, tape);
                decoder.begin_frame(self.mode, &info.word, tape.seconds(self.start), &mut pages);
            }
            if evidence > 0.0 {
                self.end = self.demodulator.clock().time;
                reporter.measure(&self.demodulator, tape);
            }
            self.noise_blocks = if evidence > 0.0 || is_clear { 0 } else { self.noise_blocks + 1 };
            for (phase, softs) in block.iter().enumerate() {
                let words = softs.map(|soft| soft.word);
                decoder.push_block(phase, &words, &mut pages);
                self.phases[phase].extend(words);
            }

            reporter.pages(pages, &[], events);
            if self.phases[0].len() == BLOCKS * BLOCK_WORDS || self.noise_blocks == PATIENCE {
                return self.end(info.word, tape, decoder, reporter, events);
            }
        }
        self.waiting()
    }

    fn waiting(&self) -> Progress {
        if self.phases.is_empty() && !self.sync_is_proof { Progress::Unsure } else { Progress::Reading }
    }

    /// Reads up to the first block.
    fn read_head(&mut self, tape: &Tape) -> SoftWord {
        let tail = |bit| if air::sync1(self.mode) >> bit & 1 == 1 { 1.0 } else { -1.0 };
        self.demodulator.expect(tape, &(0..SYNC1_TAIL).rev().map(tail).collect::<Vec<_>>());
        let readings = self.demodulator.read(tape, STEP);
        let info = self.demodulator.decode(|detector| readings[detector].map(|symbol| symbol.high), None);
        let settled: [Settled; STEP] =
            std::array::from_fn(|bit| Settled { is_high: settled_bit(&info, bit), is_inner: None });
        self.demodulator.follow(tape, Known::new(&settled), STEP);
        let sync2: Vec<f32> = air::sync2(self.mode).into_iter().map(|thirds| f32::from(thirds) / 3.0).collect();
        self.demodulator.change_mode(tape, self.mode.baud() > FLEX_SYNC_BAUD, self.mode.bits_per_symbol() == 2, &sync2);
        *self.info.insert(info)
    }

    fn end(
        &mut self,
        info: Word,
        tape: &Tape,
        decoder: &mut Decoder,
        reporter: &mut Reporter,
        events: &mut Vec<Event>,
    ) -> Progress {
        if self.phases.is_empty() {
            return Progress::Nothing;
        }
        let mut pages = Vec::new();
        decoder.end_frame(&mut pages);

        reporter.pages(pages, &[], events);
        let frames = vec![Frame { info, phases: std::mem::take(&mut self.phases) }];
        let transmission = Transmission::Flex { mode: self.mode, resync: false, frames };
        reporter.end_burst(tape.seconds(self.start), tape.seconds(self.demodulator.clock().time), transmission, events);
        Progress::Ended(self.end)
    }
}
