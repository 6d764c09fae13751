//! Pairs the addresses of a phase with their vectors.
//!
//! Nothing on air says where the vectors end, or which addresses are tone-only and have none. The vectors end where the
//! first message or the idle fill starts, and the addresses that are left over then are the tone-only ones.

use alloc::vec::Vec;

use super::trust::{Checked, believed, is_beyond_doubt};
use crate::{
    Word,
    flex::{
        address::{Address, Range},
        air::{BLOCK_WORDS, PHASE_WORDS},
        field::{self, CHECKSUM},
        info::{Outline, system_message_audience},
        vector::Vector,
    },
};

/// The words of a phase, as far as they have arrived.
#[derive(Clone, Copy)]
pub(in crate::flex) struct Words<'a> {
    pub words: &'a [Word],
    /// A bit for each block in which the signal stood at one level, which reads as idle words.
    pub stuck_blocks: u16,
}

impl Words<'_> {
    pub fn at(&self, index: usize) -> &Word {
        self.words.get(index).unwrap_or(&Word::LOST)
    }

    pub fn is_idle(&self, index: usize) -> bool {
        let word = self.at(index);
        field::data(word).is_some_and(field::is_idle)
            && word.confidence >= Word::SURE
            && self.stuck_blocks >> (index / BLOCK_WORDS) & 1 == 0
    }
}

/// What stands in the place of an address's vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::flex) enum Slot {
    Vector(Vector),
    /// The vector field has ended.
    ToneOnly,
    Unreadable,
}

/// An address and its vector.
#[derive(Clone, Copy, Debug)]
pub(in crate::flex) struct Call {
    /// The first address word; for a system message, the block information word that announces it.
    pub address_at: usize,
    pub vector_at: usize,
    /// The number of address words, and of vector words.
    pub width: usize,
    pub capcode: Option<u64>,
    pub slot: Slot,
    pub address_confidence: f32,
    pub vector_confidence: f32,
    /// The sender got the vector's checksum wrong.
    pub careless: bool,
}

impl Call {
    /// The indexes of its message words, in order.
    pub fn message_words(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let (in_vector, in_field) = match self.slot {
            Slot::Vector(Vector::Message(pointer)) => {
                (self.vector_at + 1..self.vector_at + self.width, pointer.field_words(self.width))
            }
            _ => (0..0, 0..0),
        };
        in_vector.chain(in_field)
    }

    /// The indexes of its address words and of the vector words that are not message words.
    pub fn head_words(&self) -> impl Iterator<Item = usize> + use<> {
        let vector_words = match self.slot {
            Slot::ToneOnly => 0,
            Slot::Vector(Vector::Message(_)) => 1,
            _ => self.width,
        };
        (self.address_at..self.address_at + self.width).chain(self.vector_at..self.vector_at + vector_words)
    }
}

#[derive(Clone, Debug)]
pub(in crate::flex) struct Layout {
    pub outline: Outline,
    pub calls: Vec<Call>,
    /// The word after the last vector.
    pub vectors_end: usize,
    /// The lowest word that a vector points at.
    pub messages_start: Option<usize>,
    /// That the outline is the right one.
    pub confidence: f32,
    /// The sender got the checksum of the first word wrong.
    pub careless: bool,
}

impl Layout {
    /// How many words [`Self::read`] looks at.
    pub fn words_needed(outline: Outline) -> usize {
        (2 * outline.vectors - outline.addresses + 2).min(PHASE_WORDS)
    }

    pub fn read(words: Words, outline: Outline) -> Self {
        let mut scan = Scan { words, outline, first_message: None, next_free: 2 * outline.vectors - outline.addresses };
        let mut calls = Vec::new();
        let mut index = outline.addresses;
        while index < outline.vectors {
            let mut call = scan.address(index);
            scan.vector(&mut call);
            index += call.width;
            calls.push(call);
        }
        calls.extend(scan.system_message());

        // Tone-only addresses come last, so a vector after one shows that it was none.
        let last_vector = calls.iter().rposition(|call| matches!(call.slot, Slot::Vector(_))).unwrap_or(0);
        for call in calls[..last_vector].iter_mut().filter(|call| call.slot == Slot::ToneOnly) {
            call.slot = Slot::Unreadable;
        }
        recover_instructions(words, &mut calls);
        let last = calls.iter().rfind(|call| call.slot != Slot::ToneOnly);
        let vectors_end = last.map_or(outline.vectors, |call| call.vector_at + call.width);
        let messages_start = scan.first_message.map(|first| first.start);
        Self { outline, calls, vectors_end, messages_start, confidence: 1.0, careless: false }
    }

    /// Whether the messages or the idle fill start right after the last vector, as a wrong outline would not have it.
    pub fn is_seamless(&self, words: Words) -> bool {
        match self.messages_start {
            Some(start) => start == self.vectors_end,
            None => self.vectors_end == PHASE_WORDS || words.is_idle(self.vectors_end),
        }
    }

    /// Whether the words bear out its tone-only addresses. A first word that puts the vectors too late makes such
    /// addresses of every word before them, and no checksum shows it.
    pub fn backs_tones(&self, words: Words) -> bool {
        self.is_seamless(words) && !(self.outline.addresses..self.outline.vectors).any(|index| words.is_idle(index))
    }

    /// Whether no word that surely arrived is out of place: each is an address or a vector where the outline has one.
    /// One first word in 16 passes its checksum by chance, and the fields that it names then seldom do this.
    pub fn makes_sense(&self, words: Words) -> bool {
        let is_sure =
            |index: usize, width: usize| (index..index + width).all(|at| is_beyond_doubt(words.at(at).confidence));
        self.calls.iter().all(|call| {
            let is_no_vector =
                call.slot == Slot::Unreadable || call.careless && !self.careless && call.message_words().count() == 0;
            !(call.capcode.is_none() && is_sure(call.address_at, call.width)
                || is_no_vector && is_sure(call.vector_at, 1))
        })
    }

    pub fn is_all_readable(&self) -> bool {
        self.calls.iter().all(|call| call.capcode.is_some() && call.slot != Slot::Unreadable)
    }
}

#[derive(Clone, Copy)]
struct FirstMessage {
    start: usize,
    vector_at: usize,
    confidence: f32,
}

struct Scan<'a> {
    words: Words<'a>,
    outline: Outline,
    first_message: Option<FirstMessage>,
    /// Where a sender that leaves no gaps puts the next message.
    next_free: usize,
}

impl Scan<'_> {
    fn address(&self, index: usize) -> Call {
        let word =
            |offset: usize| believed(self.words.at(index + offset)).filter(|_| index + offset < self.outline.vectors);
        let range = |offset: usize| word(offset).map(Range::of);
        let long = match (word(0), range(0)) {
            (Some(first), Some(Range::Long(1 | 2))) => {
                index + 1 < self.outline.vectors
                    && word(1).is_none_or(|second| Address { first, second: Some(second) }.capcode().is_some())
            }
            // Without the first word, the next tells: ranges 3 and 4 only ever end an address, and 2 starts one
            // only before 3.
            (None, _) | (_, Some(Range::Idle | Range::Long(_))) => match range(1) {
                Some(Range::Long(2)) => range(2) != Some(Range::Long(3)),
                second => matches!(second, Some(Range::Long(3 | 4))),
            },
            _ => false,
        };
        let capcode = word(0).and_then(|first| Address { first, second: word(1).filter(|_| long) }.capcode());
        let width = 1 + usize::from(long);
        let confidence = (index..index + width).map(|index| self.words.at(index).confidence).product();
        Call {
            address_at: index,
            vector_at: self.outline.vectors + index - self.outline.addresses,
            width,
            capcode,
            slot: Slot::Unreadable,
            address_confidence: if capcode.is_some() { confidence } else { 0.0 },
            vector_confidence: 0.0,
            careless: false,
        }
    }

    /// A system message has no address, and its vector follows the others.
    fn system_message(&mut self) -> Option<Call> {
        let announced = |index| Some((index, system_message_audience(believed(self.words.at(index))?)?));
        let (address_at, audience) = (1..self.outline.addresses).find_map(announced)?;
        let mut call = Call {
            address_at,
            vector_at: 2 * self.outline.vectors - self.outline.addresses,
            width: 1,
            capcode: Address::operator(audience).capcode(),
            slot: Slot::Unreadable,
            address_confidence: self.words.at(address_at).confidence,
            vector_confidence: 0.0,
            careless: false,
        };
        self.vector(&mut call);
        matches!(call.slot, Slot::Vector(Vector::Message(_))).then_some(call)
    }

    fn vector(&mut self, call: &mut Call) {
        if let Some(confidence) = self.has_ended(call.vector_at) {
            (call.slot, call.vector_confidence) = (Slot::ToneOnly, confidence);
            return;
        }
        let Some(word) = Checked::read(self.words.at(call.vector_at)) else { return };
        let vector = Vector::read(word.data);
        match vector {
            Vector::Message(pointer) => {
                let field = pointer.field_words(call.width);
                let in_bounds = field.start >= call.vector_at + call.width && field.end <= PHASE_WORDS;
                if pointer.length == 0 || !(in_bounds || field.is_empty()) {
                    return;
                }
                // Any word reads as some vector. Without its checksum, only the place that it names speaks for it.
                if word.careless && field.start != self.next_free {
                    return;
                }
                if !field.is_empty() && word.confidence >= Word::SURE {
                    self.next_free = field.end;
                    if self.first_message.is_none_or(|first| field.start < first.start) {
                        let confidence = word.confidence;
                        self.first_message =
                            Some(FirstMessage { start: field.start, vector_at: call.vector_at, confidence });
                    }
                }
            }
            _ if word.careless && CHECKSUM.is_set(word.data) => return,
            _ => {}
        }
        (call.slot, call.vector_confidence, call.careless) = (Slot::Vector(vector), word.confidence, word.careless);
    }

    /// The confidence that the vector field ends before `index`, if it seems to.
    fn has_ended(&self, index: usize) -> Option<f32> {
        match self.first_message {
            None if index >= PHASE_WORDS => Some(1.0),
            None => self.words.is_idle(index).then(|| self.words.at(index).confidence),
            Some(first) if index < first.start => None,
            Some(first) => {
                // A wrongly corrected vector could point into the vector field, and turn pages into tones.
                let is_vector = field::data(self.words.at(first.start)).is_some_and(field::checksum_fits);
                let as_sent = is_beyond_doubt(first.confidence) && self.words.at(first.vector_at).corrected_bits() == 0;
                Some(if as_sent || !is_vector { first.confidence } else { 0.0 })
            }
        }
    }
}

/// The members of a group all get the same vector, so one that is lost can be known by its likeness to another.
fn recover_instructions(words: Words, calls: &mut [Call]) {
    const MAX_ERRORS: u32 = 3;
    for index in 0..calls.len() {
        let lost = words.at(calls[index].vector_at);
        if calls[index].slot != Slot::Unreadable || lost.corrected.is_some() {
            continue;
        }
        let like = calls.iter().find(|other| match other.slot {
            Slot::Vector(vector @ Vector::Assign { .. }) => {
                (field::pack(vector.write()) ^ lost.received).count_ones() <= MAX_ERRORS
            }
            _ => false,
        });
        if let Some(&Call { slot, vector_confidence, .. }) = like {
            (calls[index].slot, calls[index].vector_confidence) = (slot, vector_confidence);
        }
    }
}
