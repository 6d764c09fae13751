//! The likeliest histories of a frame's offset, kept from block to block (a beam search).
//!
//! A slip falls in one of a block's 32 rows. Within two rows of the block's edge, error correction mends the words. Further
//! in, the block is torn and has no offset at all. After a slip the new offset is open until a block's words show it.

use alloc::{vec, vec::Vec};

use super::{
    sense::Sense,
    stream::{Fit, MENDED_ROWS, Stream, Survey, TORN_ROWS, may_be_torn_from_another},
};
use crate::{
    Word,
    flex::air::{BLOCK_WORDS, BLOCKS},
};

/// The probability of a slip in a block: once in half a minute, as on a computer that is too busy.
const SLIP: f64 = 0.005;
/// The same while the sender's timing jitters, and before a first block whose Sync 2 was not where it should be.
const LIKELY_SLIP: f64 = 0.3;
/// The share of slips that go beyond the offsets that are tried.
const FAR: f64 = 0.3;
/// The probability that the next Sync 1 lies at another offset than the last block, as from another transmitter.
const SYNC_MOVES: f64 = 0.02;
/// A block's rows, in each of which a slip is as likely.
const ROWS: f64 = 32.0;
/// So many courses are kept by their words, and half as many once their sense is known.
const BEAM: usize = 24;
/// A course with less than this share of the best one's weight is dropped: no checksums could make up for it.
const HOPELESS: f64 = 1e-14;

#[derive(Clone, Copy)]
struct Course {
    /// Each block's offset in symbols; none where it is torn or astray.
    offsets: [Option<i8>; BLOCKS],
    /// The latest offset that a block showed.
    offset: isize,
    /// It slipped beyond the offsets that are tried. If its words are valid again, they are another block's.
    is_astray: bool,
    /// Its prior probability times the likelihood of its words, if it is still at `offset` and if it has slipped since.
    steady: f64,
    slipped: f64,
    /// The likelihood of what its words say.
    sense: f64,
}

impl Course {
    fn weight(&self) -> f64 {
        (self.steady + self.slipped) * self.sense
    }
}

#[derive(Clone)]
pub struct Courses {
    /// The likeliest first.
    courses: Vec<Course>,
    surveys: Vec<Survey>,
    /// False for a test generator, whose Sync 2 and checksums are its own and so no sign of a slip.
    is_standard: bool,
    reach: isize,
    block_symbols: f64,
    /// What makes the probabilities of the nearby slips add up.
    near_scale: f64,
}

impl Courses {
    pub fn new(stream: &Stream, has_sync2: bool) -> Self {
        let is_standard = stream.has_parity();
        let lacks_sync2 = is_standard && !has_sync2;
        let (reach, slipped) = (stream.reach(), if lacks_sync2 { LIKELY_SLIP } else { SLIP / ROWS });
        let start =
            Course { offsets: [None; BLOCKS], offset: 0, is_astray: false, steady: 1.0 - slipped, slipped, sense: 1.0 };
        let near_scale = (1.0 - FAR) / (-reach..=reach).map(rarity).sum::<f64>();
        let block_symbols = stream.block_symbols() as f64;
        Self { courses: vec![start], surveys: Vec::new(), is_standard, reach, block_symbols, near_scale }
    }

    /// How many blocks they have been taken through.
    pub fn blocks(&self) -> usize {
        self.surveys.len()
    }

    /// The probability that a course which has slipped is now at `offset`.
    fn chance_of(&self, course: &Course, offset: isize) -> f64 {
        if course.is_astray { self.block_symbols.recip() } else { self.near_scale * rarity(offset - course.offset) }
    }

    /// Takes every course through the next block, in each way that it can go, and keeps the likeliest.
    pub fn extend(&mut self, stream: &Stream, has_jitter: bool) {
        let survey = stream.survey(self.blocks());
        let slip = if has_jitter { LIKELY_SLIP } else { SLIP };
        let mut next = Vec::new();
        for course in &self.courses {
            self.branch(course, &survey.fits, slip, &mut next);
            if !course.is_astray {
                let astray = Course { is_astray: true, steady: 0.0, slipped: FAR * course.slipped, ..*course };
                self.branch(&astray, &survey.fits, slip, &mut next);
            }
        }
        self.surveys.push(survey);

        keep_likeliest(&mut next, BEAM);
        for course in next.iter_mut().filter(|_| self.is_standard) {
            let word = |phase: usize, index: usize| {
                let (block, word) = (index / BLOCK_WORDS, index % BLOCK_WORDS);
                let offset = (*course.offsets.get(block)?)?;
                stream.data(&self.surveys[block], offset.into(), phase, word)
            };
            course.sense = Sense::of(stream.phases, word).likelihood;
        }
        keep_likeliest(&mut next, BEAM / 2);
        self.courses = next;
    }

    fn branch(&self, course: &Course, fits: &[Fit], slip: f64, next: &mut Vec<Course>) {
        let (total, in_a_row) = (course.steady + course.slipped, slip / ROWS);
        let own = &fits[(course.offset + self.reach) as usize];
        let middle_rows = ROWS - 2.0 * TORN_ROWS as f64;
        let mut torn =
            in_a_row * (course.steady * sum(&own.torn_end[MENDED_ROWS..]) + total * middle_rows * own.cut_anywhere);
        if course.is_astray {
            torn += course.slipped * own.cut_anywhere;
        }
        for (offset, fit) in (-self.reach..).zip(fits) {
            let chance = self.chance_of(course, offset);
            let before = chance * course.slipped + if offset == course.offset { course.steady } else { 0.0 };
            let slips_here = chance * total * in_a_row;
            next.push(Course {
                offset,
                steady: slips_here * sum(&fit.torn_start[MENDED_ROWS..]),
                slipped: 0.0,
                ..*course
            });
            let mut offsets = course.offsets;
            offsets[self.blocks()] = (!course.is_astray).then_some(offset as i8);
            next.push(Course {
                offsets,
                offset,
                steady: before * (1.0 - slip) * fit.whole + slips_here * sum(&fit.torn_start[..MENDED_ROWS]),
                slipped: before * in_a_row * (fit.whole + sum(&fit.torn_end[..MENDED_ROWS])),
                ..*course
            });
        }
        next.push(Course { steady: 0.0, slipped: torn, ..*course });
    }

    /// Weighs in where the next Sync 1 lies among the symbols `after` the frame. Even odds are given that there is none.
    pub fn meet_sync(&mut self, stream: &Stream, after: &[f32]) {
        if after.is_empty() {
            return;
        }
        let at_offset: Vec<f64> = (-self.reach..=self.reach).map(|at| stream.sync_likelihood(after, at)).collect();
        let mut courses = self.courses.clone();
        for course in &mut courses {
            let offsets = (-self.reach..).zip(&at_offset);
            let moved: f64 = offsets.map(|(offset, likelihood)| self.chance_of(course, offset) * likelihood).sum();
            course.steady *= 1.0 + at_offset[(course.offset + self.reach) as usize] + SYNC_MOVES * moved;
            course.slipped *= 1.0 + moved;
        }
        keep_likeliest(&mut courses, BEAM);
        self.courses = courses;
    }

    /// The probability that a block lies at `offset`.
    pub fn share_at(&self, block: usize, offset: i8) -> f32 {
        let agreeing = self.courses.iter().filter(|course| course.offsets[block] == Some(offset));
        let total: f64 = self.courses.iter().map(Course::weight).sum();
        (agreeing.map(Course::weight).sum::<f64>() / total.max(f64::MIN_POSITIVE)) as f32
    }

    /// A block that is surely torn gets the offset before it.
    pub fn likeliest_offset(&self, block: usize) -> i8 {
        let offsets = self.courses.iter().filter_map(|course| course.offsets[block]);
        let before = || self.courses.first()?.offsets[..block].iter().rev().find_map(|&offset| offset);
        offsets
            .max_by(|&a, &b| self.share_at(block, a).total_cmp(&self.share_at(block, b)))
            .or_else(before)
            .unwrap_or(0)
    }

    /// Each phase's words of a block, read at `offset`.
    pub fn words(&self, stream: &Stream, block: usize, offset: i8) -> Vec<[Word; BLOCK_WORDS]> {
        let (mut phases, in_step) = (stream.words(block, offset.into()), self.share_at(block, offset));
        let garbled = self.surveys[block].fits[(isize::from(offset) + self.reach) as usize].garbled;
        // Neighbouring words share many bits, so a deep tear can look like a shallow one in all words but one.
        let is_kept_in = |other: usize| other >= self.blocks() || self.share_at(other, offset) > 0.5;
        let slips = [(true, !block.checked_sub(1).map_or(offset == 0, is_kept_in)), (false, !is_kept_in(block + 1))];
        let is_ambiguous =
            |word: &Word| slips.iter().any(|&(at_start, slips)| slips && may_be_torn_from_another(word, at_start));
        // A quarter of all random words lie within two bits of a valid one, so there a correction is mere chance.
        for (words, garbled) in phases.iter_mut().zip(garbled) {
            for word in words.iter_mut().filter(|word| word.corrected_bits() > 0) {
                word.confidence *= if is_ambiguous(word) { 0.0 } else { 1.0 - garbled };
                if word.confidence * in_step <= 0.5 {
                    *word = Word { corrected: None, confidence: 0.0, ..*word };
                }
            }
        }
        phases
    }
}

/// How the probability of a slip falls with its size in symbols: each doubling of the size is about as likely.
fn rarity(size: isize) -> f64 {
    1.0 / (1 + size.abs()) as f64
}

fn sum(likelihoods: &[f64]) -> f64 {
    likelihoods.iter().sum()
}

/// Sorts the courses, drops all but `count` and the rivals, and scales their weights so that the best one's is 1.
///
/// Idle fill fits many offsets, so one history's offspring can fill the beam. That must not make the history certain. So
/// for each block the best course that puts it elsewhere stays, and so does the best that gives it no place.
fn keep_likeliest(courses: &mut Vec<Course>, count: usize) {
    let best = courses.iter().map(Course::weight).fold(f64::MIN_POSITIVE, f64::max);
    courses.retain(|course| course.weight() > HOPELESS * best);
    courses.sort_unstable_by(|a, b| b.weight().total_cmp(&a.weight()));
    let leader = courses.first().map_or([None; BLOCKS], |course| course.offsets);
    let (mut rank, mut has_rival) = (0, [[false; 2]; BLOCKS]);
    courses.retain(|course| {
        rank += 1;
        let mut is_kept = rank <= count;
        for block in (0..BLOCKS).filter(|&block| course.offsets[block] != leader[block]) {
            let has_rival = &mut has_rival[block][usize::from(course.offsets[block].is_none())];
            is_kept |= !core::mem::replace(has_rival, true);
        }
        is_kept
    });
    for course in courses {
        (course.steady, course.slipped) = (course.steady / best, course.slipped / best);
    }
}
