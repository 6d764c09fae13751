//! Cuts the words of a call into characters.

use alloc::{format, string::String, vec, vec::Vec};
use core::ops::Range;

use super::{View, message};
use crate::{
    Alphabet,
    charset::{DIGIT_SPACE, digit},
    description::{BitSpan, Character, lettered},
    flex::{
        body,
        decode::{
            content::{binary_width, extent},
            layout::{Call, Slot},
        },
        field::{Field, WIDTH},
        vector::{Format, Vector, short},
    },
};

pub(super) fn of(view: &View, call: &Call, alphabet: &Alphabet) -> Vec<Character> {
    match call.slot {
        Slot::Vector(Vector::Message(pointer)) => in_message(view, call, pointer.format, alphabet),
        Slot::Vector(Vector::Digits(_)) => in_vector(view, call),
        _ => Vec::new(),
    }
}

fn in_message(view: &View, call: &Call, format: Format, alphabet: &Alphabet) -> Vec<Character> {
    let indexes: Vec<usize> = call.message_words().collect();
    let words = message::words(view, call);
    let (first, last) = message::starts_and_ends(format, words[0]);
    let content = extent(format, &words, first, last, if first { binary_width(&words) } else { 8 });
    let (width, all) = (format.character_bits(), words.len() * WIDTH);
    // Binary data is shown in bytes whatever its characters' size, and its fill has no size at all.
    let fill_end = if format == Format::Binary { all } else { all - all.saturating_sub(content.end) % width };
    let cut = |bits: Range<usize>| bits.clone().step_by(width).map(move |start| start..bits.end.min(start + width));

    let character = |bits: Range<usize>| {
        let fill = bits.start >= content.end;
        let code = body::read(&words, bits.start, bits.len());
        let text = code.map_or(char::REPLACEMENT_CHARACTER.into(), |code| match format {
            Format::Binary => format!("{code:02X}"),
            Format::Alpha | Format::Secure => String::new(),
            _ => digit(code).into(),
        });
        let span = |place: usize| {
            let (from, to) = (bits.start.max(place * WIDTH), bits.end.min((place + 1) * WIDTH));
            Some(BitSpan { word: view.global(indexes[place])?, start: (from % WIDTH) as u8, length: (to - from) as u8 })
        };
        let spans = (bits.start / WIDTH..=(bits.end - 1) / WIDTH).filter_map(span).collect();
        Character { text, code: code.map(u16::from), fill, spans }
    };
    let coded = cut(content.clone()).chain(cut(content.end..fill_end)).map(character).collect();
    if matches!(format, Format::Alpha | Format::Secure) { lettered(coded, alphabet, first) } else { coded }
}

fn in_vector(view: &View, call: &Call) -> Vec<Character> {
    let mut characters = vec![];
    for (index, digits) in (call.vector_at..).zip(&[short::DIGITS, short::MORE_DIGITS][..call.width]) {
        for start in (digits.start..digits.start + digits.length).step_by(4) {
            let code = view.data(index).map(|data| Field { start, length: 4 }.byte(data));
            characters.push(Character {
                text: code.map_or(char::REPLACEMENT_CHARACTER, digit).into(),
                code: code.map(u16::from),
                fill: false,
                spans: view.global(index).map(|word| BitSpan { word, start, length: 4 }).into_iter().collect(),
            });
        }
    }
    let spaces = characters.iter_mut().rev().take_while(|character| character.code == Some(DIGIT_SPACE.into()));
    spaces.for_each(|space| space.fill = true);
    characters
}
