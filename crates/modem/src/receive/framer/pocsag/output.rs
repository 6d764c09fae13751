//! Turns proven POCSAG words into pages, and into bursts for display.

use std::collections::VecDeque;

use pagerlab_codec::{
    Mode, Note, Page, Transmission, Word,
    pocsag::{BATCH_WORDS, Decoder},
};

use super::{
    proof::{PlacedWord, VALID},
    quieting::is_keyed_after,
};
use crate::receive::{
    buffer::SampleBuffer,
    framer::{Reporter, as_shown},
};

/// A long transmission is reported in parts, which end between pages after this many words, or else after the most.
const PART_WORDS: usize = 16 * BATCH_WORDS;
const MOST_PART_WORDS: usize = 8 * PART_WORDS;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// Only noise or silence followed the last word.
    Silent,
    /// The signal went on, but garbled, out of step, or beyond the end of the input.
    Cut,
}

/// The words that will be reported as one burst.
pub struct Part {
    /// In samples.
    pub start: f64,
    pub preamble_bits: u32,
    pub first_slot: u8,
    pub words: Vec<Word>,
}

pub struct PageAssembler {
    mode: Mode,
    decoder: Decoder,
    note: Option<Note>,
    part: Part,
    /// Of the last word, in samples.
    end: f64,
    /// How many words were lost or weak.
    weak_words: usize,
    /// The latest words but for sync words, each with its time in seconds.
    recent: VecDeque<(f64, Word)>,
}

impl PageAssembler {
    /// Every page gets the `note`.
    pub fn new(mode: Mode, part: Part, note: Option<Note>, reporter: &Reporter) -> Self {
        let decoder = Decoder::new(mode, reporter.settings.options.charset).starting_at(part.first_slot);
        Self { mode, decoder, note, end: part.start, part, weak_words: 0, recent: VecDeque::new() }
    }

    /// The slot of the next word.
    pub fn slot(&self) -> u8 {
        self.decoder.slot()
    }

    pub fn push(&mut self, words: &[PlacedWord], buffer: &SampleBuffer, reporter: &mut Reporter) {
        for placed in words {
            let (slot, mut pages) = (self.decoder.slot(), Vec::new());
            self.decoder.weigh_step(placed.in_step);
            self.decoder.push(&placed.word, buffer.seconds(placed.start), &mut pages);
            if slot != 0 {
                self.recent.drain(..self.recent.len().saturating_sub(PART_WORDS));
                self.recent.push_back((buffer.seconds(placed.start), as_shown(&placed.word, placed.in_step)));
            }
            self.report(pages, reporter);
            let is_between_pages = slot != 0 && placed.word.corrected.is_some() && !placed.is_message();
            if self.part.words.len() >= if is_between_pages { PART_WORDS } else { MOST_PART_WORDS } {
                self.end_part(buffer, reporter);
                reporter.begin_burst();
                self.part = Part { start: placed.start, preamble_bits: 0, first_slot: slot, words: Vec::new() };
            }
            self.part.words.push(as_shown(&placed.word, placed.in_step));
            self.end = placed.end;
            self.weak_words += usize::from(placed.slot != 0 && placed.evidence <= VALID && !placed.word.is_certain());
        }
    }

    /// Gives the page that no word ended, and the end of the last word in samples.
    ///
    /// That page is whole only if its last word fills a batch, and a steady signal falls silent there.
    /// Otherwise lost words mark its end, and the codec judges by the message's fill.
    pub fn finish(&mut self, ending: Ending, buffer: &SampleBuffer, reporter: &mut Reporter) -> f64 {
        let mut pages = Vec::new();
        if ending == Ending::Cut || self.slot() != 0 || self.weak_words > 0 || is_keyed_after(buffer, self.end) {
            // In a sync word's place, one lost word would leave no gap in the message.
            for _ in 0..if self.slot() == 0 { 2 } else { 1 } {
                self.decoder.push(&Word::LOST, buffer.seconds(self.end), &mut pages);
            }
        }
        self.decoder.finish(&mut pages);
        self.report(pages, reporter);
        self.end_part(buffer, reporter);
        self.end
    }

    fn report(&self, pages: Vec<Page>, reporter: &mut Reporter) {
        let words_from = |time: f64| self.recent.iter().skip_while(|word| word.0 != time).map(|word| word.1).collect();
        reporter.pages(pages, self.note, words_from);
    }

    fn end_part(&mut self, buffer: &SampleBuffer, reporter: &mut Reporter) {
        let Part { start, preamble_bits, first_slot, .. } = self.part;
        let words = std::mem::take(&mut self.part.words);
        let transmission = Transmission::Pocsag { mode: self.mode, preamble_bits, first_slot, words };
        reporter.end_burst(buffer.seconds(start), buffer.seconds(self.end), transmission);
    }
}
