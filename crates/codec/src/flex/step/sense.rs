//! How much sense a frame's words make in the places where a course puts them.
//!
//! The likelihood is a ratio to that of real words in wrong places. Those pass many checks as well, since a vector's
//! neighbours are vectors. What speaks for a course is a check that ties two places together, such as the checksum of
//! the words that a vector points at. A lost word, or one that is still to come, counts neither way.

use crate::flex::{
    address::{Address, Range},
    air::PHASE_WORDS,
    field,
    info::Outline,
    vector::{Pointer, Vector},
};

/// The probability that a careful sender's word fails a check, because noise made another valid word of it.
const MISHEARD: f64 = 0.002;
/// The odds that a frame is from a careless sender, who is as likely as not to ignore each kind of check.
const CARELESS: f64 = 0.001;
/// The chance that the first word of a phase passes its checksum where it is another word.
const FIRST_WORD_BY_CHANCE: f64 = 1.0 / 16.0;
/// The chance that the first message, or the idle fill, starts in its place where the words are out of theirs.
const SEAM_BY_CHANCE: f64 = 0.25;
/// The probability that a phase has addresses with no vectors, which few networks send.
const TONE_ONLY: f64 = 0.1;

pub struct Sense {
    pub likelihood: f64,
    /// Whether anything was amiss.
    pub has_fault: bool,
}

/// The checks of one kind, which a sender gets all right or cares nothing for.
struct Checks {
    if_careful: f64,
    has_fault: bool,
}

impl Checks {
    const NONE: Self = Self { if_careful: 1.0, has_fault: false };

    fn add(&mut self, has_passed: bool, by_chance: f64) {
        self.if_careful *= if has_passed { by_chance.recip() } else { MISHEARD };
        self.has_fault |= !has_passed;
    }

    /// The vectors end before the addresses do, which is allowed, but is also what a slip leaves.
    fn add_tone_only(&mut self) {
        self.if_careful *= TONE_ONLY;
        self.has_fault = true;
    }
}

/// The checks of a frame. `word` gives the information in a word by its phase and index.
struct Audit<F> {
    word: F,
    phase: usize,
    /// The checksums of the first word and the vectors, and the forms of the addresses.
    heads: Checks,
    messages: Checks,
    /// Whether each field starts where the one before it ends.
    seams: Checks,
}

impl Sense {
    /// `word` gives the information in a phase's word.
    pub fn of(phases: usize, word: impl Fn(usize, usize) -> Option<u32>) -> Self {
        let mut audit = Audit { word, phase: 0, heads: Checks::NONE, messages: Checks::NONE, seams: Checks::NONE };
        for phase in 0..phases {
            audit.phase = phase;
            audit.check_phase();
        }
        let kinds = [audit.heads, audit.messages, audit.seams];
        let careful: f64 = kinds.iter().map(|checks| checks.if_careful).product();
        let careless: f64 = kinds.iter().map(|checks| (checks.if_careful + 1.0) / 2.0).product();
        Self { likelihood: careful + CARELESS * careless, has_fault: kinds.iter().any(|checks| checks.has_fault) }
    }
}

impl<F: Fn(usize, usize) -> Option<u32>> Audit<F> {
    fn word(&self, index: usize) -> Option<u32> {
        (self.word)(self.phase, index)
    }

    fn check_phase(&mut self) {
        let Some(first) = self.word(0).filter(|&first| !field::is_idle(first)) else { return };
        // If a sender gets even this checksum wrong, its other faults say nothing more.
        let outline = Outline::read(first).filter(|_| field::checksum_fits(first));
        self.heads.add(outline.is_some(), FIRST_WORD_BY_CHANCE);
        let Some(Outline { addresses, vectors, .. }) = outline else { return };

        // Where the next message or the fill should start; none after a vector that is not known.
        let mut next_free = Some(2 * vectors - addresses);
        let (mut index, mut first_message) = (addresses, None);
        while index < vectors {
            let vector_at = vectors + index - addresses;
            let width = self.address_width(index, index == addresses, vectors);
            index += width.unwrap_or(1);
            let Some((width, vector)) = width.zip(self.word(vector_at)) else {
                next_free = None;
                continue;
            };
            if first_message.is_some_and(|start| vector_at >= start) {
                break;
            }
            if first_message.is_none() && field::is_idle(vector) {
                self.seams.add_tone_only();
                next_free = Some(vector_at + 1);
                break;
            }
            self.heads.add(field::checksum_fits(vector), 1.0);
            if let Vector::Message(pointer) = Vector::read(vector) {
                let place = pointer.field_words(width);
                self.check_message(pointer, (vector_at + 1..vector_at + width).chain(place.clone()));
                if !place.is_empty() {
                    match (next_free, first_message) {
                        (Some(due), None) if (vector_at + width..due).contains(&place.start) => {
                            self.seams.add_tone_only()
                        }
                        (Some(due), None) => self.seams.add(place.start == due, SEAM_BY_CHANCE),
                        (Some(due), Some(_)) => self.seams.add(place.start == due, 1.0),
                        (None, _) => {}
                    }
                    first_message = first_message.or(Some(place.start));
                    next_free = Some(place.end);
                }
            }
        }
        if let Some(fill) = next_free.filter(|&index| index < PHASE_WORDS).and_then(|index| self.word(index)) {
            self.seams.add(field::is_idle(fill), SEAM_BY_CHANCE);
        }
    }

    /// How many words the address at `index` has, if that is known. The addresses stop before `end`.
    fn address_width(&mut self, index: usize, is_first: bool, end: usize) -> Option<usize> {
        let first = self.word(index)?;
        if (Address { first, second: None }).capcode().is_some() {
            return Some(1);
        }
        let has_room = index + 1 < end && matches!(Range::of(first), Range::Long(_));
        let is_long = has_room && Address { first, second: Some(self.word(index + 1)?) }.capcode().is_some();
        // A lone half may be the second half of an address whose first is lost.
        if !is_long && !is_first {
            self.word(index - 1)?;
        }
        self.heads.add(is_long, 1.0);
        Some(1 + usize::from(is_long))
    }

    fn check_message(&mut self, pointer: Pointer, places: impl Iterator<Item = usize> + Clone) {
        let words = places.map(|index| self.word(index));
        if words.clone().all(|word| word.is_some()) {
            // A message seldom has an idle word, and a gap often ends in fill. That outweighs a checksum that fits.
            let has_fill = words.clone().flatten().any(field::is_idle);
            let by_chance = if has_fill { 1.0 } else { pointer.format.checksum_misses().into() };
            self.messages.add(pointer.checksum_fits(words.flatten()), by_chance);
        }
    }
}
