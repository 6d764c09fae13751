//! The 88 words of one phase: what fits into them, and how they are written.

use alloc::{vec, vec::Vec};

use super::payload::Load;
use crate::flex::{
    address::Address,
    air::PHASE_WORDS,
    field::ONES,
    info::{Outline, block},
    vector::{Pointer, Vector},
};

/// An address and what it gets.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub address: Address,
    pub priority: bool,
    pub load: Load,
}

impl Entry {
    fn words(&self) -> usize {
        let width = self.address.width();
        match &self.load {
            Load::Nothing => width,
            Load::Inline(..) => 2 * width,
            Load::Words(_, words, _) => width + 1 + words.len(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Phase {
    announcements: Vec<u32>,
    pub entries: Vec<Entry>,
    entry_words: usize,
    address_words: usize,
    priority_words: usize,
}

impl Phase {
    pub fn announcing(announcements: &[u32]) -> Self {
        Self { announcements: announcements.to_vec(), ..Self::default() }
    }

    fn outline(&self) -> Outline {
        let addresses = 1 + self.announcements.len();
        Outline { priority: self.priority_words, addresses, vectors: addresses + self.address_words }
    }

    /// How many more words there is room for, if there is a place for this address at all.
    pub fn room(&self, address: Address, priority: bool) -> usize {
        let outline = self.outline();
        let has_place = outline.vectors + address.width() <= block::VECTORS.max() as usize
            && (!priority || outline.priority + address.width() <= block::PRIORITY.max() as usize);
        if has_place { PHASE_WORDS - outline.addresses - self.entry_words } else { 0 }
    }

    pub fn fits(&self, entry: &Entry) -> bool {
        entry.words() <= self.room(entry.address, entry.priority)
    }

    pub fn add(&mut self, entry: Entry) {
        self.entry_words += entry.words();
        self.address_words += entry.address.width();
        self.priority_words += if entry.priority { entry.address.width() } else { 0 };
        self.entries.push(entry);
    }

    /// The information of all the words. The idle fill is ones and zeros in turn, which sends 1010..., or all zeros on
    /// the `second_bit` of a four-level symbol, which keeps to the outer levels.
    pub fn write(&self, collapse: u8, second_bit: bool) -> Vec<u32> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by_key(|entry| (!entry.priority, matches!(entry.load, Load::Nothing)));
        let mut words = vec![self.outline().write(0, collapse)];
        words.extend(&self.announcements);
        words.extend(entries.iter().flat_map(|entry| entry.address.words()));

        let with_vector = entries.iter().filter(|entry| !matches!(entry.load, Load::Nothing));
        let message_field = words.len() + with_vector.map(|entry| entry.address.width()).sum::<usize>();
        let mut messages: Vec<u32> = Vec::new();
        for entry in entries {
            let width = entry.address.width();
            match entry.load {
                Load::Nothing => {}
                Load::Inline(vector, second) => words.extend(&[vector.write(), second][..width]),
                Load::Words(format, ref body, check) => {
                    let pointer = Pointer { format, start: message_field + messages.len(), length: body.len(), check };
                    let (in_vector, rest) = body.split_at(width - 1);
                    words.push(Vector::Message(pointer).write());
                    words.extend(in_vector);
                    messages.extend(rest);
                }
            }
        }
        words.extend(messages);
        words.extend((words.len()..PHASE_WORDS).map(|index| if second_bit || index % 2 == 1 { 0 } else { ONES }));
        words
    }
}
