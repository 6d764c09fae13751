//! Reads one call: its words, their checksum, and how far they can be trusted.

use alloc::{string::String, vec, vec::Vec};

use super::{
    Found, Place,
    layout::{Call, Layout, Slot, Words},
    trust::{CERTAIN, MESSAGE_CHECKSUM_MISSES, NUMERIC_CHECKSUM_MISSES, PLAUSIBLE, believed, unchecked, vouched},
};
use crate::{
    Kind, Note, Page, Word, charset,
    flex::{
        address::Range,
        air::{BLOCK_WORDS, PHASE_WORDS, SYNC_BAUD},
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

impl Reading {
    /// Keeps any page that comes of it from being whole.
    pub fn doubt(&mut self) {
        match self {
            Self::Page(found) | Self::Unreadable(found) => found.page.damaged = true,
            Self::Fragment(part) => part.body.confidence = 0.0,
            Self::Member(member) => member.is_sure = false,
            Self::Nothing => {}
        }
    }
}

/// A text or binary message, or a part of one.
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
    pub is_sure: bool,
    pub place: Place,
}

/// A call's message words.
pub(super) struct Body {
    pub words: Vec<Option<u32>>,
    pub checksum_fits: bool,
    /// The words are what was sent, so a checksum or signature that does not fit is the sender's fault.
    pub as_sent: bool,
    /// Something besides the signature shows that the words were read in step: their checksum, the sender's other
    /// mistakes, or their lying in the block that the phase's first word vouches for.
    pub is_in_step: bool,
    pub is_header_sure: bool,
    /// That the vector and all the words are right.
    pub confidence: f32,
}

impl Body {
    fn read(words: Words, layout: &Layout, call: &Call, pointer: Pointer) -> Self {
        let message = call.message_words().map(|index| words.at(index));
        let data: Vec<Option<u32>> = message.clone().map(field::data).collect();
        let confidence = call.vector_confidence * message.clone().map(|word| word.confidence).product::<f32>();
        let (sent, misses) = match (pointer.format.header(), data[0].unwrap_or(0)) {
            (Some(header), first) => (header.check.get(first), MESSAGE_CHECKSUM_MISSES),
            (None, first) => {
                let high = numeric::CHECK.get(first) << vector::NUMERIC_CHECK.length;
                (high | u32::from(pointer.check), NUMERIC_CHECKSUM_MISSES)
            }
        };
        let checksum_fits =
            data.iter().all(Option::is_some) && pointer.format.checksum(data.iter().flatten().copied()) == sent;

        let untouched = message.clone().chain([words.at(call.vector_at)]).all(|word| word.corrected_bits() == 0);
        // A signal that sticks at one level, or slips by a bit, gives flawless words that were never sent.
        let undisturbed = || {
            words.words.iter().all(|word| word.corrected.is_some())
                && !data.iter().skip(1).flatten().any(|&data| field::is_idle(data))
        };
        let as_sent = confidence >= CERTAIN && (untouched || layout.careless && call.careless) && undisturbed();
        let is_in_step = checksum_fits || layout.careless || call.message_words().all(|index| index < BLOCK_WORDS);
        let is_header_sure = message.clone().take(1).all(|header| header.confidence >= Word::SURE);
        let (words, confidence) = match checksum_fits {
            true => (data, vouched(confidence, misses)),
            false => (message.map(believed).collect(), if as_sent { confidence } else { 0.0 }),
        };
        Self { words, checksum_fits, as_sent, is_in_step, is_header_sure, confidence }
    }
}

/// `page` holds what the frame says of it.
pub(super) fn read(words: Words, layout: &Layout, call: &Call, mut page: Page, place: Place) -> Reading {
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
    let address_confidence = layout.confidence * unchecked(call.address_confidence);
    // A message has a checksum of its own. Any other call has only the frame round it to show that it was sent.
    let makes_sense = layout.makes_sense(words);
    let is_backed = makes_sense && words.are_in_step(call.vector_at + call.width - 1);
    let confidence = if is_backed { address_confidence * call.vector_confidence } else { 0.0 };
    let is_real = layout.confidence * call.address_confidence.max(call.vector_confidence) >= Word::SURE;
    let range = call.capcode.map(Range::of_capcode);
    let mut found = Found { page, places: vec![place] };

    let vector = match call.slot {
        Slot::Vector(vector) => vector,
        Slot::ToneOnly if range == Some(Range::Short) && layout.backs_tones(words) => {
            // With no message to mark the end of the vectors, only the first word says that these are addresses.
            let outline = if layout.messages_start.is_some() { 1.0 } else { unchecked(words.at(0).confidence) };
            let confidence = confidence * outline;
            return if confidence >= Word::SURE {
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
                // The digits' checksum has six bits, which one wrong message in 64 passes.
                let is_in_step = body.is_in_step && words.are_in_step(call.message_words().last().unwrap_or(0));
                return Reading::Page(numeric_page(
                    found,
                    pointer.format,
                    &body,
                    if is_in_step { address_confidence } else { 0.0 },
                ));
            }
            // Where phases take turns symbol by symbol, a slip swaps them, and a sound message may be another's.
            let may_be_swapped =
                found.page.mode.baud() > SYNC_BAUD && words.show_slip(call.message_words().next().unwrap_or(0));
            let address_confidence = if may_be_swapped { 0.0 } else { address_confidence };
            let fills_phase = pointer.field_words(call.width).end == PHASE_WORDS;
            Reading::Fragment(Fragment { found, format: pointer.format, body, address_confidence, fills_phase })
        }
        Vector::Assign { frame, slot } if layout.confidence * call.vector_confidence >= PLAUSIBLE => {
            Reading::Member(Member { capcode: call.capcode, frame, slot, is_sure: confidence >= Word::SURE, place })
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
