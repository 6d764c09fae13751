//! Collects the words of one phase, and says which calls can be read.

use alloc::vec::Vec;

use super::{
    layout::{Call, Layout, Words},
    outline,
    trust::{mend_parity, parity_faults},
};
use crate::{
    Word,
    flex::air::{BLOCK_WORDS, PHASE_WORDS},
};

/// Ignoring the parity bit would turn words with three errors into wrong ones, so it takes two blocks of evidence.
const PARITY_EVIDENCE_WORDS: usize = 2 * BLOCK_WORDS;
const PARITY_EVIDENCE_FAULTS: usize = 3;

#[derive(Clone, Debug, Default)]
pub(in crate::flex) struct Phase {
    words: Vec<Word>,
    stuck_blocks: u16,
    pub layout: Option<Layout>,
    /// The calls whose message words are still to come.
    waiting: Vec<Call>,
    /// The sender's parity bits are wrong, and are left out of account.
    pub wrong_parity: bool,
}

impl Phase {
    pub fn clear(&mut self) {
        self.words.clear();
        self.waiting.clear();
        (self.stuck_blocks, self.layout, self.wrong_parity) = (0, None, false);
    }

    pub fn words(&self) -> Words<'_> {
        Words { words: &self.words, stuck_blocks: self.stuck_blocks }
    }

    /// Gives the calls whose last word is in this block.
    pub fn push(&mut self, block: &[Word], stuck_blocks: u16) -> Vec<Call> {
        let block = &block[..block.len().min(PHASE_WORDS - self.words.len())];
        match self.wrong_parity {
            true => self.words.extend(block.iter().map(mend_parity)),
            false => self.words.extend_from_slice(block),
        }
        self.stuck_blocks = stuck_blocks;
        if self.layout.is_none() && self.words.len() <= PARITY_EVIDENCE_WORDS {
            let faults = parity_faults(&self.words);
            if faults > 0 && self.words.len() < PARITY_EVIDENCE_WORDS {
                return Vec::new();
            }
            if faults >= PARITY_EVIDENCE_FAULTS {
                self.wrong_parity = true;
                self.words.iter_mut().for_each(|word| *word = mend_parity(word));
            }
        }
        if self.layout.is_none() {
            self.adopt(outline::stated(self.words()));
        }
        let arrived = self.words.len();
        self.waiting.extract_if(.., |call| call.message_words().last().is_none_or(|last| last < arrived)).collect()
    }

    /// Gives the calls that are left, whose missing words are lost.
    pub fn end(&mut self) -> Vec<Call> {
        if self.layout.is_none() {
            self.adopt(outline::last_resort(self.words()));
        }
        core::mem::take(&mut self.waiting)
    }

    /// Whether a call to this capcode may still come out of it.
    pub fn may_give(&self, capcode: Option<u64>) -> bool {
        self.is_unread() || self.waiting.iter().any(|call| call.capcode == capcode)
    }

    /// Whether it has no layout, though it is not known to be all fill.
    pub fn is_unread(&self) -> bool {
        self.layout.is_none() && !self.words().is_idle(0)
    }

    fn adopt(&mut self, layout: Option<Layout>) {
        self.waiting.extend(layout.iter().flat_map(|layout| &layout.calls));
        self.layout = layout;
    }
}
