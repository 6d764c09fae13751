//! Says what every bit of a FLEX transmission is for, as the decoder understood it.

mod call;
mod characters;
mod info;
mod message;
mod sections;

use alloc::{format, string::String, vec, vec::Vec};

use super::{
    Decoder, Frame,
    address::Range,
    air::{self, BLOCK_WORDS, PHASE_WORDS},
    decode::{
        Found, Place,
        layout::{Call, Words},
        phase::Phase,
        trust::mend_parity,
    },
    field::{self, CHECKSUM, Field},
    info::FrameNumber,
};
use crate::{
    Alphabet, Mode, Reading, Word,
    description::{Builder, Character, FieldKind, Piece, WordBuilder, WordRole},
};

/// What a word is to its phase.
#[derive(Clone, Copy)]
enum Role<'a> {
    Outline,
    Announcement,
    Address(&'a Call),
    Vector(&'a Call),
    /// The second vector word of a long address, where it is not a message word.
    VectorTail(&'a Call),
    /// With its place in the message.
    Message(&'a Call, usize),
    Spare,
}

/// One phase of one frame.
struct View {
    phase: Phase,
    /// The description's index of its word 0.
    first_word: u32,
}

impl View {
    fn words(&self) -> Words<'_> {
        self.phase.words()
    }

    fn data(&self, index: usize) -> Option<u32> {
        field::data(self.words().at(index))
    }

    fn calls(&self) -> &[Call] {
        self.phase.layout.as_ref().map_or(&[], |layout| &layout.calls)
    }

    /// The description's index of a word, if it arrived.
    fn global(&self, index: usize) -> Option<u32> {
        (index < self.words().words.len()).then(|| self.first_word + index as u32)
    }

    fn roles(&self) -> [Role<'_>; PHASE_WORDS] {
        let mut roles = [Role::Spare; PHASE_WORDS];
        let mut assign = |index: usize, role| {
            if let Some(free @ Role::Spare) = roles.get_mut(index) {
                *free = role;
            }
        };
        assign(0, Role::Outline);
        let addresses = self.phase.layout.as_ref().map_or(1, |layout| layout.outline.addresses);
        (1..addresses).for_each(|index| assign(index, Role::Announcement));
        for call in self.calls() {
            for index in call.head_words() {
                match index.cmp(&call.vector_at) {
                    core::cmp::Ordering::Less => assign(index, Role::Address(call)),
                    core::cmp::Ordering::Equal => assign(index, Role::Vector(call)),
                    core::cmp::Ordering::Greater => assign(index, Role::VectorTail(call)),
                }
            }
        }
        for call in self.calls() {
            call.message_words().enumerate().for_each(|(place, index)| assign(index, Role::Message(call, place)));
        }
        roles
    }
}

pub(crate) fn describe(
    mode: Mode,
    resync: bool,
    frames: &[Frame],
    alphabet: &Alphabet,
    reading: Reading,
    builder: &mut Builder,
) {
    let mut decoder = Decoder::new(alphabet.charset());
    let mut next_word = 0;
    let mut view = |(index, phase): (usize, &Phase)| {
        // The frame information word comes before the first phase.
        let first_word = next_word + u32::from(index == 0);
        next_word = first_word + phase.words().words.len() as u32;
        View { phase: phase.clone(), first_word }
    };
    let mut views: Vec<Vec<View>> = Vec::new();
    for (index, frame) in frames.iter().enumerate() {
        let phases = decoder.read_frame(mode, frame, air::frame_start(resync, index));
        views.push(phases.iter().enumerate().map(&mut view).collect());
    }
    for mut found in decoder.drain() {
        super::text::read_again(&mut found.page, alphabet, reading);
        add_page(found, &views, alphabet, builder);
    }

    if resync {
        sections::resync(builder);
    }
    for (frame, views) in frames.iter().zip(&views) {
        let (info_start, blocks_start) = sections::frame(mode, frame, builder);
        let mended = if views[0].phase.wrong_parity { mend_parity(&frame.info) } else { frame.info };
        let name = match field::data(&mended).and_then(FrameNumber::read) {
            Some(number) => format!("Frame {}", number.frame),
            None => String::from("Frame ?"),
        };
        builder.group(&name);
        builder.row("Info");
        builder.word(&Word { received: frame.info.received, ..mended }, info_start, 1, |word| {
            field::data(&mended).into_iter().for_each(|data| info::frame(word, data));
        });
        for (phase, (view, received)) in views.iter().zip(&frame.phases).enumerate() {
            builder.group(format!("{name}, phase {}", air::phases(mode)[phase]));
            let air_start = |index| blocks_start + air::first_bit(mode, phase, index) as u32;
            add_phase(view, received, mode, alphabet, air_start, builder);
        }
    }
}

fn add_page(Found { page, places, .. }: Found, views: &[Vec<View>], alphabet: &Alphabet, builder: &mut Builder) {
    let is_group = page.capcode.is_some_and(|capcode| matches!(Range::of_capcode(capcode), Range::Temporary(_)));
    let mut words = Vec::new();
    let mut characters: Vec<Character> = Vec::new();
    for &Place { frame, phase, address_at } in &places {
        let view = &views[frame][phase];
        let Some(call) = view.calls().iter().find(|call| call.address_at == address_at) else { continue };
        words.extend(call.head_words().chain(call.message_words()).filter_map(|index| view.global(index)));
        // The other phases of a group call carry copies.
        if !is_group || phase == places[0].phase {
            characters.extend(characters::of(view, call, alphabet));
        }
    }
    builder.page(page, words, characters);
}

fn add_phase(
    view: &View,
    received: &[Word],
    mode: Mode,
    alphabet: &Alphabet,
    air_start: impl Fn(usize) -> u32,
    builder: &mut Builder,
) {
    let roles = view.roles();
    let mut pieces: Vec<Vec<Piece>> = vec![Vec::new(); PHASE_WORDS];
    for call in view.calls() {
        for piece in characters::of(view, call, alphabet).iter().flat_map(Piece::of) {
            let index = (piece.span.word - view.first_word) as usize;
            // Several vectors may point at the same words, which are then shown as the first reads them.
            if let Role::Vector(owner) | Role::VectorTail(owner) | Role::Message(owner, _) = roles[index]
                && owner.vector_at == call.vector_at
            {
                pieces[index].push(piece);
            }
        }
    }
    for (index, (understood, received)) in view.words().words.iter().zip(received).enumerate() {
        if index % BLOCK_WORDS == 0 {
            builder.row(format!("Block {}", index / BLOCK_WORDS));
        }
        let shown = Word { received: received.received, ..*understood };
        builder.word(&shown, air_start(index), air::stride(mode) as u32, |word| {
            let Some(data) = view.data(index) else { return };
            match roles[index] {
                Role::Outline if field::is_idle(data) => spare(word, data, index),
                Role::Outline => info::outline(word, data, view),
                Role::Announcement => info::announcement(word, data),
                Role::Address(call) => call::address(word, data, view, call, index, mode),
                Role::Vector(call) => call::vector(word, data, view, call, &pieces[index]),
                Role::VectorTail(call) => call::vector_tail(word, call, &pieces[index]),
                Role::Message(call, place) => message::word(word, data, view, call, place, &pieces[index]),
                Role::Spare => spare(word, data, index),
            }
        });
    }
}

fn spare(word: &mut WordBuilder, data: u32, index: usize) {
    if field::is_idle(data) {
        word.name(WordRole::Idle, "Idle", "Idle word", || {
            format!("No page needs word {index}. Pagers that found no address of theirs are already asleep.")
        });
        word.field(FieldKind::Fill, "Idle pattern", 0, field::WIDTH as u8, || {
            let explanation = "Idle words are all ones and all zeros in turn, which interleaving makes into 1010… on \
                               air. A phase on the second bit of four-level symbols sends only zeros, which keeps to \
                               the outer levels.";
            (if data == 0 { "zeros" } else { "ones" }, explanation)
        });
    } else {
        word.name(WordRole::Unknown, "Unclaimed", "Unclaimed word", || {
            format!(
                "Word {index} is valid, but no readable vector points at it. It may be a sender's own kind of fill, or \
                 belong to a page whose vector or block information was lost."
            )
        });
    }
}

/// Adds a field whose value is its number.
fn number(word: &mut WordBuilder, kind: FieldKind, label: &'static str, field: Field, data: u32, explanation: &str) {
    word.field(kind, label, field.start, field.length, || (field.get(data), explanation));
}

/// Adds a control field whose value is one of `names`, and the last for any higher number.
fn choice(word: &mut WordBuilder, label: &'static str, field: Field, data: u32, names: &[&str], explanation: &str) {
    let name = names[(field.get(data) as usize).min(names.len() - 1)];
    word.field(FieldKind::Control, label, field.start, field.length, || match field.length {
        1 => (String::from(name), explanation),
        _ => (format!("{} ({name})", field.get(data)), explanation),
    });
}

fn flag(word: &mut WordBuilder, label: &'static str, field: Field, data: u32, explanation: &str) {
    choice(word, label, field, data, &["no", "yes"], explanation);
}

/// Adds a checksum or signature. `due` is none where lost words keep it from being worked out.
fn check(word: &mut WordBuilder, label: &'static str, field: Field, data: u32, due: Option<u32>, method: &str) {
    word.field(FieldKind::Checksum, label, field.start, field.length, || {
        let sent = field.get(data);
        match due {
            Some(due) if due == sent => (format!("{sent} (fits)"), String::from(method)),
            Some(due) => (format!("{sent} (wrong)"), format!("{method} That gives {due}.")),
            None => (format!("{sent}"), format!("{method} Not all of them are here to check it.")),
        }
    });
}

/// Adds the four bits that open every information word and vector.
fn word_checksum(word: &mut WordBuilder, data: u32) {
    let groups = [1, 2, 3, 4, 5].map(|group| data >> (4 * group) & 15);
    word.field(FieldKind::Checksum, "Checksum", CHECKSUM.start, CHECKSUM.length, || {
        let (sent, due) = (CHECKSUM.get(data), CHECKSUM.get(field::with_checksum(data)));
        let explanation = format!(
            "It catches a word that was wrongly corrected. The other data bits, four at a time, add up to {} = {}, and \
             {due} more makes 15 modulo 16.",
            groups.map(|group| format!("{group}")).join(" + "),
            groups.iter().sum::<u32>()
        );
        (format!("{sent} ({})", if sent == due { "fits" } else { "wrong" }), explanation)
    });
}
