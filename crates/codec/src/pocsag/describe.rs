//! Says what every bit of a POCSAG transmission is for.

use alloc::{format, string::String, vec, vec::Vec};

use super::{
    Burst, IDLE, PREAMBLE_BITS, SYNC,
    codeword::{Address, Codeword, FRAMES, MESSAGE_BITS},
    decode::Placed,
    draft::Finished,
    payload::{DIGIT_BITS, Payload, TEXT_BITS, mirrored},
    reading,
};
use crate::{
    Alphabet, Charset, Kind, Reading,
    charset::{DIGIT_SPACE, digit, without_fill},
    description::{BitSpan, Builder, Character, FieldKind, Piece, WordBuilder, WordRole, lettered, running_text},
    printable,
};

/// The first bit of a word is its flag.
const FIRST_MESSAGE_BIT: u8 = 1;

pub(crate) fn describe(burst: Burst, alphabet: &Alphabet, reading: Reading, builder: &mut Builder) {
    let mut decoder = burst.decoder(alphabet.charset());
    let mut pages = Vec::new();
    let mut collect = |finished| pages.push(finished);
    let places: Vec<Placed> =
        (0..).zip(burst.words).map(|(index, word)| decoder.place(word, burst.time_of(index), &mut collect)).collect();
    decoder.flush(&mut collect);

    let mut pieces = vec![Vec::new(); places.len()];
    let mut next_words = vec![None; places.len()];
    for mut finished in pages {
        if reading != Reading::Auto || alphabet.charset() == Charset::Custom {
            let payload = Payload { words: &finished.data, text_offset: finished.text_offset };
            reading::read_again(&mut finished.page, payload, alphabet, reading);
        }
        let characters = characters(&finished, alphabet);
        for piece in characters.iter().flat_map(Piece::of) {
            pieces[piece.span.word as usize].push(piece);
        }
        let members = finished.members.iter().map(|member| member.index);
        let words: Vec<u32> = finished.address.into_iter().chain(members).map(|index| index as u32).collect();
        if let Some(address) = finished.address {
            next_words[address] = words.get(1).copied();
        }
        builder.page(finished.page, words, characters);
    }

    let levels = burst.levels();
    let (preamble, mut levels) = levels.split_at(burst.preamble_bits as usize);
    let baud = burst.mode.baud();
    if !preamble.is_empty() {
        builder.section(FieldKind::Preamble, "Preamble", explain_preamble(burst), baud, 1, preamble);
    }
    for (number, batch) in (1..).zip(places.chunk_by(|a, b| a.slot < b.slot || b.slot > 0 && b.frame.is_none())) {
        let placed = batch.iter().any(|place| place.slot == 0 || place.frame.is_some());
        let label = if placed { format!("Batch {number}") } else { "Words".into() };
        let air_start = builder.air_position();
        builder.section(FieldKind::Text, &label, explain_batch(batch), baud, 1, &levels[..32 * batch.len()]);
        levels = &levels[32 * batch.len()..];
        builder.group(label);

        let mut air_starts = (air_start..).step_by(32);
        for row in batch.chunk_by(|a, b| a.slot.div_ceil(2) == b.slot.div_ceil(2)) {
            builder.row(match row[0] {
                Placed { slot: 0, .. } => "Sync".into(),
                Placed { frame: Some(frame), .. } => format!("Frame {frame}"),
                _ => String::from("Frame ?"),
            });
            for (&place, air_start) in row.iter().zip(&mut air_starts) {
                let index = builder.next_word() as usize;
                builder.word(&burst.words[index], air_start, 1, |word| {
                    describe_word(word, place, &pieces[index]);
                    next_words[index].into_iter().for_each(|next| word.link(next));
                });
            }
        }
    }
}

fn explain_preamble(burst: Burst) -> String {
    format!(
        "{} alternating bits, {:.0} ms. They wake the pagers and set their clocks. At least {PREAMBLE_BITS} are due: \
         longer than a batch, so that a pager that listens only briefly cannot sleep through it.",
        burst.preamble_bits,
        1000.0 * burst.time_of(0)
    )
}

fn explain_batch(batch: &[Placed]) -> String {
    let idle = batch.iter().filter(|place| place.meaning == Some(Codeword::Idle)).count();
    format!(
        "A batch is a sync word and {FRAMES} frames of two words; each pager listens in one frame only. \
         Idle words here: {idle} of {}.",
        batch.len()
    )
}

/// The page's characters, as its reading cuts them.
fn characters(finished: &Finished, alphabet: &Alphabet) -> Vec<Character> {
    let payload = Payload { words: &finished.data, text_offset: finished.text_offset };
    let kind = finished.page.kind;
    let (codes, width, offset, fill): (_, _, _, &[u8]) = match kind {
        Kind::Numeric => (payload.digit_codes(), DIGIT_BITS, 0, &[DIGIT_SPACE]),
        Kind::Binary => (payload.digit_codes(), DIGIT_BITS, 0, &[]),
        _ => (payload.text_codes(), TEXT_BITS, payload.text_offset, &[]),
    };
    let content = without_fill(&codes, fill).len();
    let character = |(index, &code): (usize, &Option<u8>)| {
        let fill = index >= content;
        let text = match (code, kind) {
            (None, _) => char::REPLACEMENT_CHARACTER.into(),
            (Some(code), Kind::Numeric) => digit(code).into(),
            (Some(code), Kind::Binary) => format!("{:X}", mirrored(code, width)),
            (Some(_), _) => String::new(),
        };
        Character { text, code: code.map(u16::from), fill, spans: spans(finished, offset + index * width, width) }
    };
    let coded = codes.iter().enumerate().map(character).collect();
    if width == TEXT_BITS { lettered(coded, alphabet, true) } else { coded }
}

/// Where `width` bits of the message, from `start` on, lie in its words.
fn spans(finished: &Finished, start: usize, width: usize) -> Vec<BitSpan> {
    let span = |member: usize| {
        let word_start = member * MESSAGE_BITS;
        let (from, to) = (start.max(word_start), (start + width).min(word_start + MESSAGE_BITS));
        let word = finished.members[member].index as u32;
        BitSpan { word, start: FIRST_MESSAGE_BIT + (from - word_start) as u8, length: (to - from) as u8 }
    };
    (start / MESSAGE_BITS..=(start + width - 1) / MESSAGE_BITS).map(span).collect()
}

fn describe_word(word: &mut WordBuilder, place: Placed, pieces: &[Piece]) {
    match place.meaning {
        Some(Codeword::Sync) => {
            word.name(WordRole::Sync, "Sync", "Sync word", || {
                format!("Every batch starts with {SYNC:08X}. Finding it tells a pager where words and frames begin.")
            });
            word.field(FieldKind::Sync, "Sync pattern", 0, 21, || {
                ("fixed", "A reserved pattern. It is shaped like an address word, so no pager may have that address.")
            });
        }
        Some(Codeword::Idle) => {
            word.name(WordRole::Idle, "Idle", "Idle word", || match place.slot {
                0 => format!("This is the idle word, but the sync word {SYNC:08X} is due here."),
                _ => format!("{IDLE:08X} fills a place that no page needs. It also ends the message before it."),
            });
            word.field(FieldKind::Fill, "Idle pattern", 0, 21, || {
                ("fixed", "A reserved pattern. It is shaped like an address word, so no pager may have that address.")
            });
        }
        Some(_) if place.slot == 0 => word.name(WordRole::Unknown, "Not sync", "Damaged sync word", || {
            format!("The sync word {SYNC:08X} is due here. This is not it, and is too doubtful to be read as data.")
        }),
        Some(Codeword::Address(address)) => describe_address(word, address, place.frame),
        Some(Codeword::Message(data)) => describe_message(word, data, pieces),
        None => {}
    }
}

fn describe_address(word: &mut WordBuilder, address: Address, frame: Option<u8>) {
    let Address { high_bits, function } = address;
    let (lowest, highest) = (address.capcode(0), address.capcode(FRAMES as u8 - 1));
    let label = match frame {
        Some(frame) => format!("Capcode {}, function {function}", address.capcode(frame)),
        None => format!("Capcodes {lowest} to {highest}, function {function}"),
    };
    word.name(WordRole::Address, label, "Address word", || match frame {
        Some(frame) => format!(
            "It calls capcode {} with function {function}. The word alone fits capcodes {lowest} to {highest}; \
             standing in frame {frame} picks one of them.",
            address.capcode(frame)
        ),
        None => format!(
            "This is function {function} for capcodes {lowest} to {highest}. The word cannot tell which: a capcode's \
             last three bits are never sent. They choose the frame in which the word stands, counted from the sync word."
        ),
    });
    word.field(FieldKind::Control, "Flag", 0, 1, || ("address", "0 marks an address word, and 1 a message word."));
    word.field(FieldKind::Address, "Address", 1, 18, || {
        let sum = match frame {
            Some(frame) => format!("{high_bits} × {FRAMES} + frame {frame} = {}", address.capcode(frame)),
            None => format!("{high_bits} × {FRAMES} + the frame (0 to {}) = {lowest} to {highest}", FRAMES - 1),
        };
        (high_bits, format!("The capcode without its last three bits, high bit first: {sum}."))
    });
    word.field(FieldKind::Function, "Function", 19, 2, || {
        let letter = char::from(b'A' + function);
        let explanation = "Which of the pager's four alerts to give. By convention 0 (A) comes with digits and 3 (D) \
                           with text, but networks use every function for either.";
        (format!("{function} ({letter})"), explanation)
    });
}

fn describe_message(word: &mut WordBuilder, data: u32, pieces: &[Piece]) {
    let text = running_text(pieces);
    let label = if text.is_empty() { "Message".into() } else { format!("Message “{text}”") };
    word.name(WordRole::Message, label, "Message word", || match pieces {
        [] => read_alone(data),
        _ => format!(
            "It carries {MESSAGE_BITS} bits of the page to the address before it. The bits of all its message words \
             join into one stream, which is cut into characters."
        ),
    });
    word.field(FieldKind::Control, "Flag", 0, 1, || ("message", "1 marks a message word, and 0 an address word."));
    if pieces.is_empty() {
        word.field(FieldKind::Text, "Message bits", FIRST_MESSAGE_BIT, MESSAGE_BITS as u8, || {
            (format!("{data:05X}"), "Five 4-bit digits, or nearly three 7-bit characters, each low bit first.")
        });
    }
    word.pieces(pieces);
}

fn read_alone(data: u32) -> String {
    let payload = Payload { words: &[Some(data)], text_offset: 0 };
    format!(
        "Without its address word there is no telling where in a page it belongs. As digits it reads “{}”. \
         As the first word of a text it begins “{}”.",
        payload.digits(),
        printable(&payload.text(&Charset::Ascii.into()))
    )
}
