//! Finds where each block of a frame really lies in the received bits.
//!
//! When samples are lost or repeated, or the clock slips, every later block lies some symbols off its place. Read where it
//! should be, it still holds valid words, each in a neighbour's place, so its pages go to the wrong pagers:
//!
//! ```text
//! sent               | 0 1 2 3 4 5 6 7 | 0 1 2 3 4 5 6 7 | ...     the word that each symbol belongs to
//! one symbol lost    | 1 2 3 4 5 6 7 0 | 1 2 3 4 5 6 7 0 | ...     only word 0, a bit late, can show an error
//! ```
//!
//! So the offset is a hidden state, which all phases share. A [course](courses) is one history of it through the frame.
//! Each course is weighed by its [words](stream), by the [sense] that they make, and by where the next Sync 1 lies. A
//! block is given at its likeliest offset, and the share of all courses that agree is the probability that it is in step.

mod courses;
mod sense;
mod stream;

use alloc::vec::Vec;

use courses::Courses;
use sense::Sense;
use stream::Stream;

use super::{
    air::{BLOCK_WORDS, SYNC_BAUD},
    field,
};
use crate::{Mode, Page, Word};

/// A block waits for more evidence unless its doubt, or its chance of being in step, is below this. That leaves nearly
/// all the doubt that a page can bear to its other causes.
const SETTLED: f32 = Page::MOST_DOUBT / 10.0;

/// Takes one frame's blocks as a demodulator cut them, and gives them in step.
///
/// A block is given once the next one has come, or later while its step is in doubt.
///
/// ```
/// use pagerlab_codec::{Content, Message, Mode, Transmission, encode, flex::Aligner};
///
/// let sent = encode(Mode::Flex1600x2, &[Message::new(8, Content::Tone)], &Default::default())?;
/// let Transmission::Flex { mode, frames, .. } = sent else { unreachable!() };
/// let blocks = frames[0].phases[0].as_chunks().0;
///
/// let mut aligner = Aligner::new(mode, true);
/// assert!(aligner.push(&blocks[..1], false).is_empty());
/// assert_eq!(aligner.push(&blocks[1..2], false), [&blocks[..1]]);
/// assert_eq!(aligner.in_step(), [1.0]);
/// # Ok::<(), pagerlab_codec::EncodeError>(())
/// ```
pub struct Aligner {
    stream: Stream,
    has_sync2: bool,
    /// The courses through the blocks that later bits can tell no more of, once they are needed.
    courses: Option<Courses>,
    /// Whether the timing jittered, for each block.
    jitters: Vec<bool>,
    /// Whether anything at all has been amiss. Until then no other course can come near the one without a slip.
    is_suspect: bool,
    /// For each block that was given, its offset in symbols and the probability that this is right.
    offsets: Vec<i8>,
    in_step: Vec<f32>,
}

impl Aligner {
    /// For a frame of a FLEX mode, whose Sync 2 was or was not found where it should be.
    pub fn new(mode: Mode, has_sync2: bool) -> Self {
        let stream = Stream::new(mode);
        Self {
            stream,
            has_sync2,
            courses: None,
            jitters: Vec::new(),
            is_suspect: !has_sync2,
            offsets: Vec::new(),
            in_step: Vec::new(),
        }
    }

    /// Takes each phase's words of the next block, and gives the blocks whose step is now settled. `has_jitter` says that
    /// the sender's timing is so unsteady that the clock may well slip.
    pub fn push(&mut self, phases: &[[Word; BLOCK_WORDS]], has_jitter: bool) -> Vec<Vec<[Word; BLOCK_WORDS]>> {
        self.stream.push(phases);
        self.jitters.resize(self.stream.blocks(), has_jitter);
        let is_flawless = |word: &Word| word.corrected == Some(word.received);
        let as_cut = |phase: usize, index: usize| self.stream.as_cut(phase, index).and_then(field::data);
        self.is_suspect = self.is_suspect
            || has_jitter
            || !phases.iter().flatten().all(is_flawless)
            || Sense::of(self.stream.phases, as_cut).has_fault;
        self.give(self.stream.blocks() - 1, None)
    }

    /// For each block that was given, the probability that its words stand in their right places, by all that has come
    /// since. This is for [`Decoder::weigh_step`](super::Decoder::weigh_step), before it takes the latest blocks.
    pub fn in_step(&self) -> &[f32] {
        &self.in_step
    }

    /// How many symbols after the last block [`finish`](Self::finish) can use: none unless a block is still in doubt.
    pub fn wanted_symbols(&self) -> usize {
        let repeats = (self.stream.mode.baud() / SYNC_BAUD) as usize;
        if self.offsets.len() + 1 < self.stream.blocks() { stream::SYNC_REACH * repeats } else { 0 }
    }

    /// Gives the blocks that are left. `after` has the log-likelihood ratio of being high for each symbol after a
    /// whole frame, where the next Sync 1 may be. It can be empty.
    pub fn finish(&mut self, after: &[f32]) -> Vec<Vec<[Word; BLOCK_WORDS]>> {
        self.give(self.stream.blocks(), Some(after))
    }

    /// Gives blocks before the one numbered `end`: all of them once it is known what came `after` the frame.
    fn give(&mut self, end: usize, after: Option<&[f32]>) -> Vec<Vec<[Word; BLOCK_WORDS]>> {
        let given = self.offsets.len();
        let Some(courses) = (self.is_suspect && given < end).then(|| self.weigh(after)) else {
            self.offsets.resize(end, 0);
            self.in_step.resize(end, 1.0);
            return (given..end).map(|block| self.stream.words(block, 0)).collect();
        };
        let mut blocks = Vec::new();
        for block in given..end {
            let offset = courses.likeliest_offset(block);
            let phases = courses.words(&self.stream, block, offset);
            // No page has a part in idle fill, which looks the same at many offsets.
            let mut heard = phases.iter().flatten().filter_map(field::data);
            let is_fill = heard.clone().count() > BLOCK_WORDS * phases.len() / 2 && heard.all(field::is_idle);
            if after.is_none() && !is_fill && (SETTLED..1.0 - SETTLED).contains(&courses.share_at(block, offset)) {
                break;
            }
            blocks.push(phases);
            self.offsets.push(offset);
        }
        self.in_step =
            self.offsets.iter().enumerate().map(|(block, &offset)| courses.share_at(block, offset)).collect();
        blocks
    }

    /// The courses through all that has come. The latest block is weighed again with the next, into which it may reach.
    fn weigh(&mut self, after: Option<&[f32]>) -> Courses {
        let latest = self.stream.blocks() - 1;
        let earlier = self.courses.get_or_insert_with(|| Courses::new(&self.stream, self.has_sync2));
        for block in earlier.blocks()..latest {
            earlier.extend(&self.stream, self.jitters[block]);
        }
        let mut courses = earlier.clone();
        courses.extend(&self.stream, self.jitters[latest]);
        courses.meet_sync(&self.stream, after.unwrap_or_default());
        courses
    }
}
