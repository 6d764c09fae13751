//! Words to pages.
//!
//! ```text
//! phase -> outline -> layout -> reading -> fragments -> groups
//! words    fields     calls     checksums  whole pages  members
//! ```

pub(super) mod content;
mod fragments;
mod groups;
pub(super) mod layout;
mod outline;
pub(super) mod phase;
mod reading;
pub(super) mod trust;

use alloc::{string::String, vec::Vec};

use fragments::Fragments;
use groups::Groups;
use layout::{Call, Slot};
use phase::Phase;
use reading::Reading;
use trust::{Checked, is_beyond_doubt};

use super::{
    Frame, Origin,
    air::{self, BLOCK_SECONDS, BLOCK_WORDS, BLOCKS, FRAME_SECONDS, HEAD_SECONDS},
    field,
    info::{FRAMES, FrameNumber},
};
use crate::{Charset, Kind, Mode, Note, Page, Word, doubt::Doubt};

/// Where a call is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// Counted from the first frame that the decoder was given.
    pub frame: usize,
    pub phase: usize,
    pub address_at: usize,
}

/// A page and the calls that it was made of, its first fragment's first.
pub(super) struct Found {
    pub page: Page,
    pub places: Vec<Place>,
    doubt: Doubt,
}

impl Found {
    fn note(&mut self, note: Note) {
        if !self.page.notes.contains(&note) {
            self.page.notes.push(note);
        }
    }

    /// Judges the page again, with more doubt.
    fn add_doubt(&mut self, doubt: Doubt) {
        self.doubt = self.doubt.and(doubt);
        self.doubt.judge(&mut self.page);
        // Words that are out of step are flawless too, and fail checksums through no fault of the sender.
        self.page.notes.retain(|&note| note != Note::WrongChecksum || self.doubt.step <= Page::MOST_DOUBT);
    }

    /// Judges the page by the `confidence` in its address and words.
    fn weigh_words(&mut self, confidence: f32, has_lost_word: bool) {
        let lost_word = f32::from(has_lost_word || self.page.capcode.is_none());
        self.add_doubt(Doubt { lost_word, noise: 1.0 - confidence, ..Doubt::NONE });
    }

    fn saying(mut self, kind: Kind, text: String, confidence: f32) -> Self {
        self.weigh_words(confidence, text.contains(char::REPLACEMENT_CHARACTER));
        (self.page.kind, self.page.text) = (kind, text);
        self
    }
}

/// The frame that is being received.
#[derive(Clone, Copy)]
struct Current {
    mode: Mode,
    info: Word,
    time: f64,
    number: Option<FrameNumber>,
    stuck_blocks: u16,
    /// The probability that each block stands in its place.
    in_step: [f32; BLOCKS],
}

impl Current {
    /// The probability that these words of a phase stand in their places, and so does its first, which places the others.
    /// One slip puts many blocks out of step, so their doubts do not add up.
    fn in_step_at(&self, words: impl Iterator<Item = usize>) -> f32 {
        words.chain([0]).filter_map(|index| self.in_step.get(index / BLOCK_WORDS).copied()).fold(1.0, f32::min)
    }
}

/// Turns the frames of one channel into pages. It keeps unfinished messages and groups from frame to frame, in bounded
/// memory.
///
/// Give it whole frames with [`push_frame`](Self::push_frame), or their parts as they arrive. Each method appends the
/// pages that it completes. Times are in seconds, from any origin.
pub struct Decoder {
    charset: Charset,
    current: Option<Current>,
    frames_ended: usize,
    /// The last frame whose number was known, and its time.
    grid: Option<(FrameNumber, f64)>,
    phases: [Phase; 4],
    fragments: Fragments,
    groups: Groups,
    /// Pages that may still lack their members.
    joined: Vec<Found>,
    ready: Vec<Found>,
}

impl Decoder {
    /// A decoder for pagers with the given character set.
    pub fn new(charset: Charset) -> Self {
        Self {
            charset,
            current: None,
            frames_ended: 0,
            grid: None,
            phases: Default::default(),
            fragments: Fragments::default(),
            groups: Groups::default(),
            joined: Vec::new(),
            ready: Vec::new(),
        }
    }

    /// Starts a frame whose Sync 1 started at `time`, and ends the one before. `info` may be a lost word.
    pub fn begin_frame(&mut self, mode: Mode, info: &Word, time: f64, pages: &mut Vec<Page>) {
        self.begin(mode, info, time);
        self.deliver(pages);
    }

    /// Takes the next block of the phase with this index in [`air::phases`]. Within a block, phases come in order.
    pub fn push_block(&mut self, phase: usize, words: &[Word; BLOCK_WORDS], pages: &mut Vec<Page>) {
        self.push(phase, words);
        self.deliver(pages);
    }

    /// Gives the probability that each block of the frame, from the first on, stands in its right place, as an
    /// [`Aligner`](super::Aligner) finds it. Otherwise they are taken to. The doubt counts against every page that the
    /// block has a part in and that is still to come, even if a later frame completes it.
    pub fn weigh_step(&mut self, in_step: &[f32]) {
        let blocks = self.current.iter_mut().flat_map(|current| &mut current.in_step);
        blocks.zip(in_step).for_each(|(block, in_step)| *block = block.min(in_step.max(0.0)));
    }

    /// Says that the receiver's clock may have slipped, which leaves valid words in their neighbours' places. Every page
    /// that the rest of this frame has a part in is damaged, even if a later frame completes it.
    pub fn doubt_step(&mut self) {
        self.current.iter_mut().for_each(|current| current.in_step = [0.0; BLOCKS]);
    }

    /// Ends the frame. The words of blocks that were not given are lost.
    pub fn end_frame(&mut self, pages: &mut Vec<Page>) {
        self.end();
        self.deliver(pages);
    }

    /// Takes a whole frame whose Sync 1 started at `time`.
    pub fn push_frame(&mut self, mode: Mode, frame: &Frame, time: f64, pages: &mut Vec<Page>) {
        self.read_frame(mode, frame, time);
        self.deliver(pages);
    }

    /// Gives up on the messages whose next fragment should have come by `time`. Each becomes a damaged page.
    pub fn expire(&mut self, time: f64, pages: &mut Vec<Page>) {
        self.give_up(time);
        self.deliver(pages);
    }

    /// Ends the input: gives every unfinished message as a damaged page.
    pub fn finish(&mut self, pages: &mut Vec<Page>) {
        pages.extend(self.drain().into_iter().map(|found| found.page));
    }

    /// Reads a frame, and gives its phases as they were understood.
    pub(super) fn read_frame(&mut self, mode: Mode, frame: &Frame, time: f64) -> &[Phase] {
        self.begin(mode, &frame.info, time);
        for block in 0..frame.blocks() {
            for (phase, words) in frame.phases.iter().enumerate() {
                self.push(phase, words.chunks(BLOCK_WORDS).nth(block).unwrap_or_default());
            }
        }
        self.end();
        &self.phases[..air::phases(mode).len()]
    }

    /// Ends the input, and gives the pages that were not yet delivered.
    pub(super) fn drain(&mut self) -> Vec<Found> {
        self.end();
        self.give_up(f64::INFINITY);
        core::mem::take(&mut self.ready)
    }

    fn deliver(&mut self, pages: &mut Vec<Page>) {
        pages.extend(self.ready.drain(..).map(|found| found.page));
    }

    fn begin(&mut self, mode: Mode, info: &Word, time: f64) {
        self.end();
        self.give_up(time);
        self.phases.iter_mut().for_each(Phase::clear);
        self.current = Some(Current {
            mode,
            info: *info,
            time,
            number: self.number(info, time),
            stuck_blocks: 0,
            in_step: [1.0; BLOCKS],
        });
    }

    /// A frame's number, from its information word or else from the time since the last frame.
    fn number(&self, info: &Word, time: f64) -> Option<FrameNumber> {
        const MAX_DRIFT_FRAMES: f64 = 0.05;
        let counted = self.grid.and_then(|(number, then)| {
            let frames = (time - then) / FRAME_SECONDS;
            let whole = libm::round(frames);
            let on_grid = (1.0..=FRAMES as f64).contains(&whole) && (frames - whole).abs() < MAX_DRIFT_FRAMES;
            on_grid.then(|| number.after(whole as usize))
        });
        let word = Checked::read(info);
        let stated = word.and_then(|word| FrameNumber::read(field::with_checksum(word.data)));
        match word {
            Some(word) if is_beyond_doubt(word.confidence) && !word.careless => stated.or(counted),
            _ => counted.or(stated),
        }
    }

    fn push(&mut self, phase: usize, words: &[Word]) {
        let Some(mut current) = self.current.filter(|current| phase < air::phases(current.mode).len()) else { return };
        let block = self.phases[phase].words().words.len() / BLOCK_WORDS;
        if phase == 0 && [0, u32::MAX].iter().any(|&idle| words.iter().all(|word| word.corrected == Some(idle))) {
            current.stuck_blocks |= 1 << block;
        }
        let calls = self.phases[phase].push(words, current.stuck_blocks);
        if phase == 0 && self.phases[0].wrong_parity {
            current.number = self.number(&trust::mend_parity(&current.info), current.time);
        }
        self.current = Some(current);
        calls.iter().for_each(|call| self.read(&current, phase, call));
        self.settle();
    }

    fn end(&mut self) {
        let Some(current) = self.current.take() else { return };
        for phase in 0..air::phases(current.mode).len() {
            self.phases[phase].end().iter().for_each(|call| self.read(&current, phase, call));
            if self.phases[phase].is_unread() {
                self.groups.add_unread(1.0);
            }
        }
        self.grid = current.number.map(|number| (number, current.time)).or(self.grid);
        self.groups.end_frame(current.time);
        self.frames_ended += 1;
        self.settle();
    }

    fn give_up(&mut self, time: f64) {
        self.fragments.expire(time, &mut self.joined);
        self.settle();
        self.groups.expire(time);
    }

    fn read(&mut self, current: &Current, phase: usize, call: &Call) {
        let reader = &self.phases[phase];
        let Some(layout) = &reader.layout else { return };
        let origin = |FrameNumber { cycle, frame }| Origin {
            cycle,
            frame,
            phase: air::phases(current.mode)[phase],
            ..Origin::default()
        };
        let page = Page {
            mode: current.mode,
            capcode: None,
            members: Vec::new(),
            function: None,
            kind: Kind::Tone,
            text: String::new(),
            other_reading: None,
            charset: self.charset,
            damaged: true,
            corrected_bits: 0,
            time: current.time + HEAD_SECONDS + (call.address_at / BLOCK_WORDS) as f64 * BLOCK_SECONDS,
            notes: reader.wrong_parity.then_some(Note::WrongParity).into_iter().collect(),
            flex: current.number.map(origin),
        };
        let place = Place { frame: self.frames_ended, phase, address_at: call.address_at };
        // A tone-only address is known by the fill in its vector's place. Fill fits anywhere, so once a block since the
        // address has been amiss, the vector counts as lost.
        let may_have_vector = call.slot == Slot::ToneOnly
            && is_beyond_doubt(current.in_step_at(call.head_words()))
            && !is_beyond_doubt(current.in_step_at(call.address_at..=call.vector_at));
        let call =
            &if may_have_vector { Call { slot: Slot::Unreadable, vector_confidence: 0.0, ..*call } } else { *call };
        let in_step = current.in_step_at(call.head_words().chain([call.vector_at]).chain(call.message_words()));
        let step = Doubt { step: 1.0 - in_step, ..Doubt::NONE };
        let reading = reading::read(reader.words(), layout, call, page, place, step);
        if !matches!(reading, Reading::Member(_)) {
            self.groups.add_unread(1.0 - call.vector_confidence * in_step);
        }
        match reading {
            // This was most likely the next fragment, whose loss will show in its own page.
            Reading::Unreadable(found) if self.fragments.awaits(found.page.capcode) => {}
            Reading::Page(found) | Reading::Unreadable(found) => self.joined.push(found),
            Reading::Fragment(part) => self.fragments.push(part, &mut self.joined),
            Reading::Member(member) => self.groups.add(member, current.number.map(|now| now.frame), current.time),
            Reading::Nothing => {}
        }
    }

    fn settle(&mut self) {
        for found in self.joined.drain(..) {
            self.groups.sort(found, &mut self.ready);
        }
        // A copy in another phase shows that the group has members there, even if they were not heard.
        let phases = &self.phases[..self.current.map_or(0, |current| air::phases(current.mode).len())];
        let is_arriving =
            |capcode| self.fragments.awaits(capcode) || phases.iter().any(|phase| phase.may_give(capcode));
        self.groups.release(is_arriving, &mut self.ready);
    }
}

/// The pages in frames that follow each other without a gap, timed from the start of the transmission.
pub(crate) fn pages(mode: Mode, resync: bool, frames: &[Frame], charset: Charset) -> Vec<Page> {
    let (mut decoder, mut pages) = (Decoder::new(charset), Vec::new());
    for (index, frame) in frames.iter().enumerate() {
        decoder.push_frame(mode, frame, air::frame_start(resync, index), &mut pages);
    }
    decoder.finish(&mut pages);
    pages
}
