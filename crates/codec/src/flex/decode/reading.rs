//! Reads one call: its words, their checksum, and how far they can be trusted.

use alloc::{string::String, vec, vec::Vec};

use super::{
    Found, Place,
    layout::{Call, Layout, Slot, Words},
    trust::{PLAUSIBLE, believed, is_beyond_doubt},
};
use crate::{
    Kind, Note, Page, Word, charset,
    doubt::{Doubt, updated},
    flex::{
        address::Range,
        air::PHASE_WORDS,
        body::{self, numeric},
        field::{self, WIDTH},
        vector::{self, Format, Pointer, Vector},
    },
};

/// What a call turns out to be.
pub(super) enum Reading {
    Page(Found),
    /// An address whose vector is lost.
    Unreadable(Found),
    Fragment(Fragment),
    Member(Member),
    /// No page, or too little evidence of one.
    Nothing,
}

/// A text or binary message, or a part of one. The doubt about its words is not yet in `found`.
pub(super) struct Fragment {
    pub found: Found,
    pub format: Format,
    pub body: Body,
    pub address_confidence: f32,
    /// It runs to the end of its phase, as all but the last fragments tend to.
    pub fills_phase: bool,
}

/// A pager that was told to join a group.
pub(super) struct Member {
    pub capcode: Option<u64>,
    pub frame: u8,
    pub slot: u8,
    /// That this is not the pager that was told, or not what it was told.
    pub doubt: Doubt,
    pub place: Place,
}

/// A call's message words.
pub(super) struct Body {
    pub words: Vec<Option<u32>>,
    pub checksum_fits: bool,
    /// The words are what was sent, so a checksum or signature that does not fit is the sender's fault.
    pub as_sent: bool,
    pub is_header_sure: bool,
    /// That the vector and all the words are right.
    pub confidence: f32,
}

impl Body {
    fn read(words: Words, layout: &Layout, call: &Call, pointer: Pointer) -> Self {
        let message = call.message_words().map(|index| words.at(index));
        let data: Vec<Option<u32>> = message.clone().map(field::data).collect();
        let confidence = call.vector_confidence * message.clone().map(|word| word.confidence).product::<f32>();
        let checksum_fits = data.iter().all(Option::is_some) && pointer.checksum_fits(data.iter().flatten().copied());

        let untouched = message.clone().chain([words.at(call.vector_at)]).all(|word| word.corrected_bits() == 0);
        // A signal that sticks at one level gives flawless words that were never sent. Other faults nearby are the
        // reception's more likely than the sender's.
        let undisturbed = || {
            words.words.iter().all(|word| word.corrected.is_some())
                && layout.makes_sense(words)
                && !data.iter().skip(1).flatten().any(|&data| field::is_idle(data))
        };
        let as_sent = is_beyond_doubt(confidence) && (untouched || layout.careless && call.careless) && undisturbed();
        let is_header_sure = message.clone().take(1).all(|header| header.confidence >= Word::SURE);
        let (words, confidence) = match checksum_fits {
            true => (data, updated(confidence, pointer.format.checksum_misses())),
            false => (message.map(believed).collect(), if as_sent { confidence } else { 0.0 }),
        };
        Self { words, checksum_fits, as_sent, is_header_sure, confidence }
    }
}

/// `page` holds what the frame says of it, and `step` the doubt that the call's words stand in their places.
pub(super) fn read(words: Words, layout: &Layout, call: &Call, mut page: Page, place: Place, step: Doubt) -> Reading {
    page.capcode = call.capcode;
    page.corrected_bits =
        call.head_words().chain(call.message_words()).map(|index| words.at(index).corrected_bits()).sum();
    if layout.careless || call.careless {
        page.notes.push(Note::WrongChecksum);
    }
    if let Some(origin) = &mut page.flex {
        let outline = layout.outline;
        origin.priority = (outline.addresses..outline.addresses + outline.priority).contains(&call.address_at);
        origin.vector = if let Slot::Vector(vector) = call.slot { Some(vector.kind()) } else { None };
    }
    let address_confidence = layout.confidence * call.address_confidence;
    // A message has a checksum of its own. Any other call has only the frame round it to show that it was sent.
    let makes_sense = layout.makes_sense(words);
    let confidence = if makes_sense { address_confidence * call.vector_confidence } else { 0.0 };
    let is_real = layout.confidence * call.address_confidence.max(call.vector_confidence) >= Word::SURE;
    let range = call.capcode.map(Range::of_capcode);
    let mut found = Found { page, places: vec![place], doubt: step };

    let vector = match call.slot {
        Slot::Vector(vector) => vector,
        Slot::ToneOnly if range == Some(Range::Short) && layout.backs_tones(words) => {
            // With no message to mark the end of the vectors, only the first word says that these are addresses.
            let confidence = confidence * if layout.messages_start.is_some() { 1.0 } else { words.at(0).confidence };
            return if confidence * (1.0 - step.total()) >= Word::SURE {
                Reading::Page(found.saying(Kind::Tone, String::new(), confidence))
            } else {
                Reading::Nothing
            };
        }
        Slot::Unreadable
            if is_real
                && (makes_sense || layout.messages_start.is_some())
                && !matches!(range, None | Some(Range::Network | Range::Reserved)) =>
        {
            return Reading::Unreadable(found.saying(Kind::Alpha, char::REPLACEMENT_CHARACTER.into(), 0.0));
        }
        _ => return Reading::Nothing,
    };
    match vector {
        Vector::Message(pointer) => {
            let body = Body::read(words, layout, call, pointer);
            if !is_real && layout.confidence * body.confidence < Word::SURE {
                return Reading::Nothing;
            }
            if !body.checksum_fits && body.as_sent {
                found.note(Note::WrongChecksum);
            }
            if pointer.format.is_numeric() {
                return Reading::Page(numeric_page(found, pointer.format, &body, address_confidence));
            }
            let fills_phase = pointer.field_words(call.width).end == PHASE_WORDS;
            Reading::Fragment(Fragment { found, format: pointer.format, body, address_confidence, fills_phase })
        }
        Vector::Assign { frame, slot } if layout.confidence * call.vector_confidence >= PLAUSIBLE => {
            let doubt = step.and(Doubt { member: 1.0 - confidence, ..Doubt::NONE });
            Reading::Member(Member { capcode: call.capcode, frame, slot, doubt, place })
        }
        Vector::Digits(digits) if is_real && range != Some(Range::Network) => {
            let mut text = digit_text(&[Some(digits)], 0, vector::short::DIGITS.length.into());
            let mut confidence = confidence;
            if call.width == 2 {
                let second = words.at(call.vector_at + 1);
                text += &digit_text(&[believed(second)], 0, vector::short::MORE_DIGITS.length.into());
                confidence *= second.confidence;
            }
            Reading::Page(found.saying(Kind::Numeric, text.trim_end().into(), confidence))
        }
        // Nothing checks a lone address, and a tone has nothing else to show.
        Vector::Tone { source, number } if address_confidence >= PLAUSIBLE && is_real => {
            if let Some(origin) = &mut found.page.flex {
                (origin.source, origin.number) = (Some(source), number);
            }
            Reading::Page(found.saying(Kind::Tone, String::new(), confidence))
        }
        _ => Reading::Nothing,
    }
}

fn numeric_page(mut found: Found, format: Format, body: &Body, address_confidence: f32) -> Found {
    if let (Format::NumberedNumeric, Some(origin)) = (format, &mut found.page.flex) {
        origin.number = body.words[0].map(|first| numeric::NUMBER.byte(first));
    }
    let text = digit_text(&body.words, format.header_bits(true), body.words.len() * WIDTH);
    found.saying(Kind::Numeric, text.trim_end().into(), address_confidence * body.confidence)
}

/// The whole characters between two bits of the stream.
fn digit_text(words: &[Option<u32>], start: usize, end: usize) -> String {
    let digit = |place| body::read(words, start + 4 * place, 4).map_or(char::REPLACEMENT_CHARACTER, charset::digit);
    (0..(end - start) / 4).map(digit).collect()
}
