//! Address words and vectors.

use alloc::{format, string::String};

use super::{View, check, choice, flag, message, number, word_checksum};
use crate::{
    Mode,
    description::{FieldKind, Piece, WordBuilder, WordRole, running_text},
    flex::{
        address::{Address, Range, STEP, home},
        decode::layout::{Call, Slot},
        field::WIDTH,
        vector::{self, Pointer, Vector, instruction, short},
    },
};

const TYPES: [&str; 8] = [
    "secure",
    "short instruction",
    "short message",
    "numeric",
    "special numeric",
    "alphanumeric",
    "binary",
    "numbered numeric",
];

pub(super) fn address(word: &mut WordBuilder, data: u32, view: &View, call: &Call, index: usize, mode: Mode) {
    let range = Range::of(data);
    let label = match (call.capcode, range) {
        (_, Range::Temporary(slot)) => format!("Temporary address {slot}"),
        (Some(capcode), _) if call.width == 2 => {
            format!("Capcode {capcode}, word {} of 2", index - call.address_at + 1)
        }
        (Some(capcode), _) => format!("Capcode {capcode}"),
        (None, _) => "Part of an address".into(),
    };
    let title = if call.width == 2 { "Long address word" } else { "Address word" };
    word.name(WordRole::Address, label, title, || explain_call(view, call, range, mode));
    if call.slot != Slot::ToneOnly {
        view.global(call.vector_at).into_iter().for_each(|vector| word.link(vector));
    }
    word.field(FieldKind::Address, "Address", 0, WIDTH as u8, || {
        let explanation = match (call.capcode, range) {
            (Some(capcode), Range::Long(part)) => format!(
                "The value lies in range {part} of the four that are kept for halves of long addresses. The first word \
                 counts in ones and the second in steps of {STEP}; together they give {capcode}."
            ),
            (Some(capcode), _) => format!("The capcode plus {STEP}, low bit first: {data} - {STEP} = {capcode}."),
            (None, _) => "This value is not an address on its own, and has no readable other half.".into(),
        };
        (data, explanation)
    });
}

fn explain_call(view: &View, call: &Call, range: Range, mode: Mode) -> String {
    let who = match (call.capcode, range) {
        (_, Range::Temporary(slot)) => format!(
            "It calls every pager that was told, in an earlier frame, to answer to temporary address {slot} in this one."
        ),
        (None, _) => "Whom it calls cannot be told.".into(),
        (Some(capcode), Range::InformationService) => {
            format!("It calls the subscribers of information service {capcode}.")
        }
        (Some(capcode), Range::Network) => format!("{capcode} names the network to roaming pagers."),
        (Some(capcode), Range::Operator) => format!("{capcode} is kept for the operator's own messages to all pagers."),
        (Some(capcode), _) => {
            let (frame, phase) = home(capcode, mode);
            format!("It calls capcode {capcode}, whose home is frame {frame}, phase {phase}.")
        }
    };
    let outline = view.phase.layout.as_ref().map(|layout| layout.outline);
    let has_priority = outline.is_some_and(|outline| call.address_at < outline.addresses + outline.priority);
    let priority = if has_priority { " It has priority." } else { "" };
    match call.slot {
        Slot::ToneOnly => format!(
            "{who} The vectors end before its turn, so it is a tone-only address: being called is the whole page."
        ),
        _ => format!(
            "{who}{priority} Its vector is word {}, as far into the vectors as it is into the addresses.",
            call.vector_at
        ),
    }
}

pub(super) fn vector(word: &mut WordBuilder, data: u32, view: &View, call: &Call, pieces: &[Piece]) {
    let whose = call.capcode.map_or_else(|| "an address that was lost".into(), |capcode| format!("capcode {capcode}"));
    let Slot::Vector(vector) = call.slot else {
        word.name(WordRole::Vector, "Bad vector", "Unreadable vector", || {
            format!(
                "The vector of {whose} is due here, but this word fails its checksum or points outside the messages."
            )
        });
        return word_checksum(word, data);
    };
    let type_name = TYPES[usize::from(vector.kind())];
    let label = match vector {
        Vector::Message(Pointer { length, .. }) => {
            format!("Vector: {type_name}, {length} word{}", if length == 1 { "" } else { "s" })
        }
        Vector::Digits(_) => format!("Vector: digits “{}”", running_text(pieces)),
        Vector::Tone { source, .. } => format!("Vector: tone, source {source}"),
        Vector::Assign { frame, slot } => format!("Join temporary address {slot} in frame {frame}"),
        Vector::Other(_) => format!("Vector: {type_name}"),
    };
    word.name(WordRole::Vector, label, "Vector", || match vector {
        Vector::Message(_) => format!("It tells {whose} that its page is {type_name}, and which words hold it."),
        Vector::Digits(_) => format!("It holds the whole page to {whose}, which needs no message words."),
        Vector::Tone { .. } => format!("It tells {whose} to beep. There is no message."),
        Vector::Assign { frame, slot } => format!(
            "It tells {whose} to wake in the next frame {frame}, and to answer to capcode {} there. Every member of a \
             group gets the same instruction, and the message is then sent just once.",
            Address::temporary(slot).capcode().unwrap_or_default()
        ),
        Vector::Other(_) => format!("It is meant for the pager with {whose} itself, and makes no page."),
    });
    call.message_words().filter_map(|index| view.global(index)).for_each(|message| word.link(message));

    word_checksum(word, data);
    choice(word, "Type", vector::TYPE, data, &TYPES, "The kind of page, which decides how the other bits are read.");
    match vector {
        Vector::Message(pointer) => pointer_fields(word, data, view, call, pointer),
        _ if u32::from(vector.kind()) == instruction::TYPE => instruction_fields(word, data),
        _ => short_message_fields(word, data, pieces),
    }
}

fn pointer_fields(word: &mut WordBuilder, data: u32, view: &View, call: &Call, pointer: Pointer) {
    let explanation = match call.width {
        1 => "The word at which the message starts.",
        _ => "The word at which the message goes on. A long address has two vector words, and the second starts it.",
    };
    number(word, FieldKind::Pointer, "Start", vector::START, data, explanation);
    if !pointer.format.is_numeric() {
        let explanation = "The number of message words, the header included.";
        return number(word, FieldKind::Pointer, "Length", vector::LENGTH, data, explanation);
    }
    let explanation = "The number of message words, less one.";
    number(word, FieldKind::Pointer, "Length", vector::NUMERIC_LENGTH, data, explanation);
    let due = message::checksum(view, call, pointer.format).map(|due| due & vector::NUMERIC_CHECK.max());
    let method = "The low four bits of a 6-bit checksum, made by adding up the bytes of the message words.";
    check(word, "Message checksum", vector::NUMERIC_CHECK, data, due, method);
}

fn instruction_fields(word: &mut WordBuilder, data: u32) {
    let mut names = ["reserved"; 8];
    names[..3].copy_from_slice(&["temporary address", "system event", "numbered temporary address"]);
    names[7] = "test";
    choice(word, "Instruction", instruction::FORM, data, &names, "What the pager is to do.");
    if instruction::FORM.is_set(data) {
        return number(
            word,
            FieldKind::Control,
            "Data",
            instruction::DATA,
            data,
            "Its meaning depends on the instruction.",
        );
    }
    let explanation = "The frame in which the group's message will be sent.";
    number(word, FieldKind::Pointer, "Frame", instruction::FRAME, data, explanation);
    let explanation = "Which of the 16 temporary addresses the message will go to. It is lent for that one message.";
    number(word, FieldKind::Address, "Temporary address", instruction::SLOT, data, explanation);
}

fn short_message_fields(word: &mut WordBuilder, data: u32, pieces: &[Piece]) {
    choice(word, "Form", short::FORM, data, &["digits", "tone", "numbered tone", "spare"], "What the vector holds.");
    match Vector::read(data) {
        Vector::Tone { number: page_number, .. } => {
            let explanation = "Which of 8 callers the tone is from. The pager may sound or show each differently.";
            number(word, FieldKind::Control, "Source", short::SOURCE, data, explanation);
            if page_number.is_some() {
                number(word, FieldKind::Control, "Number", short::NUMBER, data, message::NUMBER);
                flag(word, "In sequence", short::NUMBERED, data, message::IN_SEQUENCE);
            }
        }
        _ => word.pieces(pieces),
    }
}

pub(super) fn vector_tail(word: &mut WordBuilder, call: &Call, pieces: &[Piece]) {
    word.name(WordRole::Vector, "Vector, word 2 of 2", "Second vector word", || {
        let content = match call.slot {
            Slot::Vector(Vector::Digits(_)) => "This one holds five more digits.",
            Slot::Vector(_) => "This kind of vector has no use for the second.",
            _ => "Without the first, the second cannot be read.",
        };
        format!("A long address has two vector words, which keeps addresses and vectors in step. {content}")
    });
    word.pieces(pieces);
}
