//! Message words and their headers.

use alloc::{format, string::String, vec::Vec};

use super::{View, check, choice, flag, number};
use crate::{
    description::{FieldKind, Piece, WordBuilder, WordRole, running_text},
    flex::{
        body::{FIRST_FRAGMENT, Header, alpha, binary, numeric},
        decode::{
            content::Content,
            layout::{Call, Slot},
        },
        field::Field,
        vector::{self, Format, Vector},
    },
};

pub(super) const NUMBER: &str = "The message's number, 0 to 63. All fragments of a message have the same.";
pub(super) const IN_SEQUENCE: &str = "Whether the numbers count up, so that the pager can report a missed page.";
const MAIL_DROP: &str = "Whether the page replaces the last such page, in a slot of its own.";

pub(super) fn words(view: &View, call: &Call) -> Vec<Option<u32>> {
    call.message_words().map(|index| view.data(index)).collect()
}

/// The checksum that is due, unless a word is lost.
pub(super) fn checksum(view: &View, call: &Call, format: Format) -> Option<u32> {
    words(view, call).into_iter().collect::<Option<Vec<_>>>().map(|words| format.checksum(words))
}

pub(super) fn word(word: &mut WordBuilder, data: u32, view: &View, call: &Call, place: usize, pieces: &[Piece]) {
    let Slot::Vector(Vector::Message(pointer)) = call.slot else { return };
    let format = pointer.format;
    let (first, last) = starts_and_ends(format, view.data(call.message_words().next().unwrap_or(0)));
    let text = running_text(pieces);
    let (label, title) = match (pieces.is_empty(), text.is_empty()) {
        (true, _) => (String::from("Message header"), "Message header"),
        (_, true) => (String::from("Message"), "Message word"),
        _ => (format!("Message “{text}”"), "Message word"),
    };
    word.name(WordRole::Message, label, title, || {
        let part = match (first, last) {
            (true, true) => "the message",
            (true, false) => "the first fragment of the message",
            (false, false) => "a middle fragment of the message",
            (false, true) => "the last fragment of the message",
        };
        let coding = match format {
            Format::Alpha | Format::Secure => "After the header, each word holds three 7-bit characters.",
            Format::Binary => "After the header, the data runs on from word to word.",
            _ => "The 4-bit characters run on from word to word.",
        };
        format!("Word {} of {} in {part} that word {} points at. {coding}", place + 1, pointer.length, call.vector_at)
    });

    let due = || checksum(view, call, format);
    match (format.header(), place) {
        (Some(header), 0) => fragment_header(word, data, format, &header, first, due()),
        (None, 0) => numeric_header(word, data, format, due()),
        (_, 1) if first => {
            if format == Format::Binary {
                binary_header(word, data);
            }
            if let Some(field) = format.signature_field() {
                signature(word, data, field, last.then(|| words(view, call)), format);
            }
        }
        _ => {}
    }
    word.pieces(pieces);
}

fn fragment_header(word: &mut WordBuilder, data: u32, format: Format, header: &Header, first: bool, due: Option<u32>) {
    let method =
        "Each word of this fragment is cut into 8, 8 and 5 bits, these are all added up, and the sum is inverted.";
    check(word, "Checksum", header.check, data, due, method);
    flag(
        word,
        "More",
        header.more,
        data,
        "Whether the message goes on in another frame. The pager stays awake for it.",
    );
    let explanation =
        "3 starts a message. The fragments after it count 0, 1, 2, 0 and so on, so that a lost one shows.";
    choice(word, "Fragment", header.fragment, data, &["later", "later", "later", "first"], explanation);
    number(word, FieldKind::Control, "Number", header.number, data, NUMBER);
    if format == Format::Alpha && first {
        flag(word, "In sequence", alpha::NUMBERED, data, IN_SEQUENCE);
        flag(word, "Mail drop", alpha::MAIL_DROP, data, MAIL_DROP);
    }
}

fn numeric_header(word: &mut WordBuilder, data: u32, format: Format, due: Option<u32>) {
    let method = "The high two bits of a 6-bit checksum of the message words. The low four are in the vector.";
    check(word, "Checksum", numeric::CHECK, data, due.map(|due| due >> vector::NUMERIC_CHECK.length), method);
    if format == Format::NumberedNumeric {
        number(word, FieldKind::Control, "Number", numeric::NUMBER, data, NUMBER);
        flag(word, "In sequence", numeric::NUMBERED, data, IN_SEQUENCE);
        let explanation = "Whether the pager shows the digits in its stored format, say with brackets and dashes.";
        flag(word, "Special format", numeric::SPECIAL_FORMAT, data, explanation);
    }
}

fn binary_header(word: &mut WordBuilder, data: u32) {
    flag(word, "In sequence", binary::NUMBERED, data, IN_SEQUENCE);
    flag(word, "Mail drop", binary::MAIL_DROP, data, MAIL_DROP);
    flag(word, "Right to left", binary::RIGHT_TO_LEFT, data, "Whether the characters are shown from right to left.");
    flag(
        word,
        "Heading",
        binary::HEADING,
        data,
        "Whether this is the heading of another message with the same number.",
    );
    let explanation = "The size of a character. 1 stands for raw data, and 0 for 16.";
    number(word, FieldKind::Control, "Character bits", binary::CHARACTER_BITS, data, explanation);
}

/// `whole` is the message's words, if it has only one fragment.
fn signature(word: &mut WordBuilder, data: u32, field: Field, whole: Option<Vec<Option<u32>>>, format: Format) {
    let due = whole.and_then(|words| {
        let mut content = Content::new(format);
        content.append(&words, true, true);
        content.due_signature()
    });
    let method = "The inverted sum of the characters of all the fragments, which shows that they were rightly joined.";
    check(word, "Signature", field, data, due, method);
}

/// Whether a fragment with this header is its message's first, and its last.
pub(super) fn starts_and_ends(format: Format, header: Option<u32>) -> (bool, bool) {
    match format.header().zip(header) {
        Some((fields, header)) => (fields.fragment.byte(header) == FIRST_FRAGMENT, !fields.more.is_set(header)),
        None => (true, true),
    }
}
