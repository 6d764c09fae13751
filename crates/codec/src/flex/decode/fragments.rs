//! Joins the fragments of text and binary messages into pages.

use alloc::vec::Vec;

use super::{
    Found,
    content::Content,
    reading::Fragment,
    trust::{SIGNATURE_MISSES, vouched},
};
use crate::{
    Note, Word,
    flex::{
        address::Range,
        air::FRAME_SECONDS,
        body::{FIRST_FRAGMENT, alpha, binary, next_fragment},
        info::FRAMES,
        vector::Format,
    },
};

/// Fragments are at most a cycle apart.
const PATIENCE_SECONDS: f64 = (FRAMES + 2) as f64 * FRAME_SECONDS;
/// The fragment numbers repeat after three, so a longer pause can hide lost fragments.
const SAFE_PAUSE_SECONDS: f64 = 3.5 * FRAME_SECONDS;
const MAX_PENDING: usize = 64;
/// Twice the longest message that the encoder makes. Whatever is longer is given in parts, each damaged.
const MAX_BITS: usize = 16_000 * 8;

/// What a fragment's header says.
#[derive(Clone, Copy)]
struct Label {
    more: bool,
    /// None where the header is lost, like the number.
    fragment: Option<u8>,
    number: Option<u8>,
}

impl Label {
    fn of(part: &Fragment) -> Self {
        match part.format.header().zip(part.body.words[0]) {
            Some((header, word)) => Self {
                more: header.more.is_set(word),
                fragment: Some(header.fragment.byte(word)),
                number: Some(header.number.byte(word)),
            },
            None => Self { more: part.fills_phase, fragment: None, number: None },
        }
    }
}

/// A message whose last fragment is still to come.
struct Pending {
    found: Found,
    format: Format,
    number: Option<u8>,
    content: Content,
    due: u8,
    phase: usize,
    heard_at: f64,
    /// Each fragment repeats the address, so the surest of them counts.
    address_confidence: f32,
    confidence: f32,
    /// A wrong signature can only be the sender's fault.
    as_sent: bool,
    /// A fragment whose address was lost was joined on, so that only the signature can show that it belongs.
    guessed: bool,
}

impl Pending {
    fn new(part: &Fragment, label: Label) -> Self {
        let mut found = Found { page: part.found.page.clone(), places: Vec::new() };
        let words = &part.body.words;
        let numbered = match part.format {
            _ if label.fragment != Some(FIRST_FRAGMENT) => false,
            Format::Alpha => words[0].is_some_and(|word| alpha::NUMBERED.is_set(word)),
            Format::Binary => words.get(1).copied().flatten().is_some_and(|word| binary::NUMBERED.is_set(word)),
            _ => label.number != Some(0),
        };
        if let Some(origin) = &mut found.page.flex {
            origin.number = label.number.filter(|_| numbered);
        }
        found.page.corrected_bits = 0;
        Self {
            heard_at: found.page.time,
            found,
            format: part.format,
            number: label.number,
            content: Content::new(part.format),
            due: FIRST_FRAGMENT,
            phase: 0,
            address_confidence: 0.0,
            confidence: 1.0,
            as_sent: true,
            guessed: false,
        }
    }

    /// How well a fragment matches this message, if at all: higher is better.
    fn kinship(&self, part: &Fragment, label: Label) -> Option<u8> {
        let same_phase = self.phase == part.found.places[0].phase;
        let same_number = self.number.zip(label.number).is_none_or(|(ours, theirs)| ours == theirs);
        let is_due = label.fragment == Some(self.due);
        match self.found.page.capcode.zip(part.found.page.capcode) {
            _ if self.format != part.format || !same_number => None,
            Some((ours, theirs)) if ours != theirs => None,
            Some(_) if same_phase => Some(2),
            // A pager may be moved to another phase, but each phase has its own temporary addresses.
            Some((capcode, _)) => (!matches!(Range::of_capcode(capcode), Range::Temporary(_))).then_some(1),
            None => (same_phase && is_due).then_some(0),
        }
    }

    fn append(&mut self, part: Fragment, label: Label) {
        let fragment = label.fragment.unwrap_or(self.due);
        if fragment != self.due {
            self.lose_fragment();
        }
        self.content.append(&part.body.words, fragment == FIRST_FRAGMENT, !label.more);
        self.due = next_fragment(fragment);
        self.number = self.number.or(label.number);
        self.confidence *= part.body.confidence;
        self.address_confidence = self.address_confidence.max(part.address_confidence);

        let Found { page, places } = part.found;
        self.as_sent &= part.body.as_sent && part.body.is_in_step && page.time - self.heard_at < SAFE_PAUSE_SECONDS;
        self.guessed |= page.capcode.is_none();
        (self.phase, self.heard_at) = (places[0].phase, page.time);
        self.found.places.extend(places);
        self.found.page.capcode = self.found.page.capcode.or(page.capcode);
        self.found.page.corrected_bits += page.corrected_bits;
        page.notes.into_iter().for_each(|note| self.found.note(note));
    }

    fn lose_fragment(&mut self) {
        self.content.append_gap();
        self.confidence = 0.0;
        self.found.note(Note::LostFragment);
    }

    fn complete(mut self) -> Found {
        let confidence = match self.content.signature_fits() {
            Some(true) => vouched(self.confidence, SIGNATURE_MISSES),
            _ if self.guessed || self.confidence == 0.0 => 0.0,
            None => self.confidence,
            Some(false) if self.as_sent => {
                self.found.note(Note::WrongChecksum);
                self.confidence
            }
            Some(false) => 0.0,
        };
        self.found.page.damaged = confidence * self.address_confidence < Word::SURE;
        self.content.show(&mut self.found.page);
        self.found
    }

    fn abandon(mut self) -> Found {
        self.lose_fragment();
        self.complete()
    }
}

#[derive(Default)]
pub(super) struct Fragments {
    /// The one that was heard longest ago first.
    pending: Vec<Pending>,
}

impl Fragments {
    pub fn awaits(&self, capcode: Option<u64>) -> bool {
        self.pending.iter().any(|pending| pending.found.page.capcode == capcode)
    }

    pub fn push(&mut self, part: Fragment, done: &mut Vec<Found>) {
        let label = Label::of(&part);
        let kinship = |(index, pending): (usize, &Pending)| Some((pending.kinship(&part, label)?, index));
        let best = self.pending.iter().enumerate().filter_map(kinship).max();
        let mut earlier = best.map(|(_, index)| self.pending.remove(index));
        if label.fragment == Some(FIRST_FRAGMENT) {
            done.extend(earlier.take().map(Pending::abandon));
        }
        let mut message = earlier.unwrap_or_else(|| Pending::new(&part, label));
        // A header that failed its checksum is no reason to wait minutes for more.
        let more = label.more && (part.body.confidence > 0.0 || part.fills_phase || part.body.is_header_sure);
        message.append(part, label);
        if !more {
            done.push(message.complete());
        } else if message.content.bits() > MAX_BITS {
            done.push(message.abandon());
        } else {
            self.pending.push(message);
            if self.pending.len() > MAX_PENDING {
                done.push(self.pending.remove(0).abandon());
            }
        }
    }

    /// Gives up on the messages whose next fragment is overdue at `time`.
    pub fn expire(&mut self, time: f64, done: &mut Vec<Found>) {
        let overdue = self.pending.extract_if(.., |pending| time - pending.heard_at > PATIENCE_SECONDS);
        done.extend(overdue.map(Pending::abandon));
    }
}
