//! Joins the fragments of text and binary messages into pages.

use alloc::vec::Vec;

use super::{Found, content::Content, reading::Fragment, trust::SIGNATURE_MISSES};
use crate::{
    Note, Page,
    doubt::{Doubt, either, updated},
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
/// The probability that two fragments with frames between them are of different messages. Those frames may have been
/// missed, with the end of one message and the start of the next, and many networks give every message the number 0.
const SPLICE: f32 = 0.2;
/// The chance that parts of two messages pass the first one's signature, which has seven bits or more.
const SPLICE_PASSES: f32 = 1.0 / 128.0;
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
    /// When the latest fragment was heard, and the number of its frame.
    heard_at: f64,
    heard_in: Option<u8>,
    /// Each fragment repeats the address, so the surest of them counts.
    address_confidence: f32,
    confidence: f32,
    has_lost_word: bool,
    /// Every word arrived as it was sent.
    as_sent: bool,
    /// The probability that a fragment of another message was joined on, before the signature is looked at.
    splice: f32,
}

impl Pending {
    fn new(part: &Fragment, label: Label) -> Self {
        let mut found = Found { page: part.found.page.clone(), places: Vec::new(), doubt: Doubt::NONE };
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
            heard_in: None,
            found,
            format: part.format,
            number: label.number,
            content: Content::new(part.format),
            due: FIRST_FRAGMENT,
            phase: 0,
            address_confidence: 0.0,
            confidence: 1.0,
            has_lost_word: false,
            as_sent: true,
            splice: 0.0,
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

        let Found { page, places, doubt } = part.found;
        self.has_lost_word |= part.body.words.contains(&None);
        self.as_sent &= part.body.as_sent;
        if !self.found.places.is_empty() && (page.capcode.is_none() || !self.is_next_frame(&page)) {
            self.splice = either(self.splice, SPLICE);
        }
        (self.phase, self.heard_at, self.heard_in) = (places[0].phase, page.time, frame_of(&page));
        self.found.doubt = self.found.doubt.and(doubt);
        self.found.places.extend(places);
        self.found.page.capcode = self.found.page.capcode.or(page.capcode);
        self.found.page.corrected_bits += page.corrected_bits;
        page.notes.into_iter().for_each(|note| self.found.note(note));
    }

    /// Whether a fragment comes in the same frame as the last or in the next, by the clock and by the frames' numbers.
    fn is_next_frame(&self, page: &Page) -> bool {
        // An address lies in the first 8 blocks of its frame, so the times cannot tell every gap by themselves.
        let frames = self.heard_in.zip(frame_of(page)).map(|(last, this)| this.wrapping_sub(last) % FRAMES as u8);
        let seconds = page.time - self.heard_at;
        frames.map_or(seconds < 1.3 * FRAME_SECONDS, |frames| frames <= 1 && seconds < 2.0 * FRAME_SECONDS)
    }

    fn lose_fragment(&mut self) {
        self.content.append_gap();
        self.found.doubt.fragment = 1.0;
    }

    fn complete(mut self) -> Found {
        let (confidence, splice) = match self.content.signature_fits() {
            Some(true) => (updated(self.confidence, SIGNATURE_MISSES), 1.0 - updated(1.0 - self.splice, SPLICE_PASSES)),
            None => (self.confidence, self.splice),
            // Each fragment passed its own checksum, so the fault lies between them.
            Some(false) if self.splice > 0.0 && self.confidence > 0.0 => (self.confidence, 1.0),
            Some(false) if self.as_sent => {
                self.found.note(Note::WrongChecksum);
                (self.confidence, 0.0)
            }
            Some(false) => (0.0, 0.0),
        };
        self.found.doubt.fragment = either(self.found.doubt.fragment, splice);
        self.found.weigh_words(confidence * self.address_confidence, self.has_lost_word);
        self.content.show(&mut self.found.page);
        self.found
    }

    fn abandon(mut self) -> Found {
        self.lose_fragment();
        self.complete()
    }
}

fn frame_of(page: &Page) -> Option<u8> {
    page.flex.as_ref().map(|origin| origin.frame)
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
