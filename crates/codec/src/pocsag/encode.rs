//! Pages to words.

use alloc::{format, string::String, vec::Vec};
use core::iter;

use super::{
    IDLE, MAX_CAPCODE, MAX_CHARACTERS, Mistake, PREAMBLE_BITS, SYNC,
    codeword::{Address, Codeword, FRAMES},
    pack::{self, PLACES, Parcel},
    payload::{self, DIGIT_BITS, TEXT_BITS, mirrored},
};
use crate::{
    Alphabet, Charset, Content, EncodeError, Message, MessageField, Mode, Protocol, Transmission, Word, bch, charset,
    message::Refusal,
};

/// Encodes as a faulty sender would, to show the mistake or to try a decoder on it.
///
/// # Errors
///
/// Those of [`encode`](crate::encode), and a `mode` that is not POCSAG's.
pub fn encode_wrongly(
    mode: Mode,
    messages: &[Message],
    charset: Charset,
    mistake: Mistake,
) -> Result<Transmission, EncodeError> {
    encode(mode, messages, &charset.into(), &[mistake])
}

/// Like [`encode_as`](crate::encode_as), with the last word of each text filled with EOT in place of NUL. Pagers show
/// neither, but NULs are a long run of equal bits, which a path without bass cannot carry.
///
/// # Errors
///
/// Those of [`encode_wrongly`].
pub fn encode_with_short_runs(
    mode: Mode,
    messages: &[Message],
    alphabet: &Alphabet,
) -> Result<Transmission, EncodeError> {
    const EOT: u8 = 4;
    encode_filled(mode, messages, alphabet, &[], EOT)
}

pub(crate) fn encode(
    mode: Mode,
    messages: &[Message],
    alphabet: &Alphabet,
    mistakes: &[Mistake],
) -> Result<Transmission, EncodeError> {
    encode_filled(mode, messages, alphabet, mistakes, 0)
}

pub(crate) fn encode_filled(
    mode: Mode,
    messages: &[Message],
    alphabet: &Alphabet,
    mistakes: &[Mistake],
    text_fill: u8,
) -> Result<Transmission, EncodeError> {
    if mode.protocol() != Protocol::Pocsag {
        let reason = format!("{mode} is not a POCSAG mode.");
        return Err(EncodeError { message: None, field: MessageField::Options, reason });
    }
    let mut parcels = Vec::new();
    for (index, message) in messages.iter().enumerate() {
        let refused = |(field, reason)| EncodeError { message: Some(index), field, reason };
        parcels.extend(parcels_of(message, alphabet, mistakes, text_fill).map_err(refused)?);
    }

    let order = pack::best_order(&parcels);
    let mut places = Vec::new();
    for parcel in order.iter().map(|&page| &parcels[page]) {
        places.resize(parcel.start(places.len()), IDLE);
        places.extend(&parcel.words);
    }
    places.resize(pack::batches(&parcels, &order) * PLACES, IDLE);

    let between_syncs = PLACES - usize::from(mistakes.contains(&Mistake::ShortBatch));
    places.resize(places.len().next_multiple_of(between_syncs), IDLE);
    let batches = places.chunks(between_syncs).enumerate().flat_map(|(batch, words)| {
        let sync = (batch == 0 || !mistakes.contains(&Mistake::MissingSync)).then_some(SYNC);
        sync.into_iter().chain(words.iter().copied())
    });
    let preamble_bits = if mistakes.contains(&Mistake::ShortPreamble) { 64 } else { PREAMBLE_BITS };
    Ok(Transmission::Pocsag { mode, preamble_bits, first_slot: 0, words: batches.map(Word::from_bits).collect() })
}

/// A page for each of the message's capcodes.
fn parcels_of(
    message: &Message,
    alphabet: &Alphabet,
    mistakes: &[Mistake],
    text_fill: u8,
) -> Result<Vec<Parcel>, Refusal> {
    let function = message.function.unwrap_or(if matches!(message.content, Content::Alpha(_)) { 3 } else { 0 });
    if function > 3 {
        return Err((MessageField::Function, format!("There is no function {function}: use 0, 1, 2 or 3.")));
    }
    if message.capcodes.is_empty() {
        return Err((MessageField::Capcode, format!("Give a capcode, from 0 to {MAX_CAPCODE}.")));
    }
    let addresses: Result<Vec<_>, _> =
        message.capcodes.iter().map(|&capcode| address_word(capcode, function, mistakes)).collect();
    let addresses = addresses.map_err(|reason| (MessageField::Capcode, reason))?;
    let body = message_words(&message.content, alphabet, mistakes, text_fill)
        .map_err(|reason| (MessageField::Content, reason))?;
    let parcel = |(&capcode, address)| Parcel {
        capcode: capcode as u32 & if mistakes.contains(&Mistake::FirstFrame) { !(FRAMES - 1) } else { u32::MAX },
        words: iter::once(address).chain(body.iter().copied()).map(|word| protected(word, mistakes)).collect(),
    };
    Ok(message.capcodes.iter().zip(addresses).map(parcel).collect())
}

/// The valid `word`, with the check bits and the parity that a sender with these mistakes would give it.
fn protected(word: u32, mistakes: &[Mistake]) -> u32 {
    let word = if mistakes.contains(&Mistake::NoCheckBits) { word >> 11 << 11 } else { word };
    if mistakes.contains(&Mistake::NoParity) {
        word & !1
    } else {
        word ^ u32::from(mistakes.contains(&Mistake::OddParity))
    }
}

fn address_word(capcode: u64, function: u8, mistakes: &[Mistake]) -> Result<u32, String> {
    if capcode > MAX_CAPCODE {
        return Err(format!("Capcode {capcode} is too large: POCSAG's run from 0 to {MAX_CAPCODE}."));
    }
    let high_bits = match mistakes.contains(&Mistake::UndividedCapcode) {
        true => (capcode % ((MAX_CAPCODE + 1) / u64::from(FRAMES))) as u32,
        false => capcode as u32 / FRAMES,
    };
    let word = Codeword::Address(Address { high_bits, function }).bits();
    let spelled = match word {
        IDLE => "idle",
        SYNC => "sync",
        _ => return Ok(word),
    };
    Err(format!(
        "Capcode {capcode} with function {function} spells the {spelled} word, so no pager would answer. \
         Use another capcode or function."
    ))
}

fn message_words(
    content: &Content,
    alphabet: &Alphabet,
    mistakes: &[Mistake],
    text_fill: u8,
) -> Result<Vec<u32>, String> {
    let (mut codes, width, mut fill) = match content {
        Content::Tone => return Ok(Vec::new()),
        Content::Alpha(text) if mistakes.contains(&Mistake::EightBits) => (alphabet.encode(text)?, 8, 0),
        Content::Alpha(text) => (alphabet.encode(text)?, TEXT_BITS, text_fill),
        Content::Numeric(text) => (charset::encode_digits(text)?, DIGIT_BITS, charset::DIGIT_SPACE),
        Content::Binary(_) | Content::Secure(_) => {
            return Err("Only FLEX has binary and secure pages. In POCSAG, send text, digits or a tone.".into());
        }
    };
    if codes.len() > MAX_CHARACTERS {
        return Err(format!("The message has {} characters, and the limit is {MAX_CHARACTERS}.", codes.len()));
    }
    if mistakes.contains(&Mistake::ZeroPadding) {
        fill = 0;
    }
    if mistakes.contains(&Mistake::HighBitFirst) {
        codes.iter_mut().chain([&mut fill]).for_each(|code| *code = mirrored(*code, width));
    }
    if mistakes.contains(&Mistake::UnreversedFill) {
        fill = mirrored(fill, width);
    }
    let parity_error = u32::from(mistakes.contains(&Mistake::WrongParity));
    let word = |data| {
        if mistakes.contains(&Mistake::MissingFlag) { bch::encode(data) } else { Codeword::Message(data).bits() }
    };
    Ok(payload::pack(&codes, width, fill).into_iter().map(|data| word(data) ^ parity_error).collect())
}
