//! Pages to words.

use alloc::{format, string::String, vec::Vec};
use core::iter;

use serde::{Deserialize, Serialize};

use super::{
    IDLE, MAX_CAPCODE, MAX_CHARACTERS, PREAMBLE_BITS, SYNC,
    codeword::{Address, Codeword, FRAMES},
    pack::{self, PLACES, Parcel},
    payload::{self, DIGIT_BITS, TEXT_BITS, mirrored},
};
use crate::{
    Alphabet, Charset, Content, EncodeError, Message, MessageField, Mode, Protocol, Transmission, Word, charset,
    message::Refusal,
};

/// A fault that home-made encoders often have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mistake {
    /// Each character goes in high bit first.
    HighBitFirst,
    /// Message words have odd parity.
    WrongParity,
    /// Numeric pages are filled with zeros.
    ZeroPadding,
    /// Only the first batch has a sync word.
    MissingSync,
    /// The preamble is only two words long.
    ShortPreamble,
}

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
    encode(mode, messages, &charset.into(), Some(mistake))
}

pub(crate) fn encode(
    mode: Mode,
    messages: &[Message],
    alphabet: &Alphabet,
    mistake: Option<Mistake>,
) -> Result<Transmission, EncodeError> {
    if mode.protocol() != Protocol::Pocsag {
        let reason = format!("{mode} is not a POCSAG mode.");
        return Err(EncodeError { message: None, field: MessageField::Options, reason });
    }
    let mut parcels = Vec::new();
    for (index, message) in messages.iter().enumerate() {
        let refused = |(field, reason)| EncodeError { message: Some(index), field, reason };
        parcels.extend(parcels_of(message, alphabet, mistake).map_err(refused)?);
    }

    let order = pack::best_order(&parcels);
    let mut places = Vec::new();
    for parcel in order.iter().map(|&page| &parcels[page]) {
        places.resize(parcel.start(places.len()), IDLE);
        places.extend(&parcel.words);
    }
    places.resize(pack::batches(&parcels, &order) * PLACES, IDLE);

    let batches = places.chunks(PLACES).enumerate().flat_map(|(batch, words)| {
        let sync = (batch == 0 || mistake != Some(Mistake::MissingSync)).then_some(SYNC);
        sync.into_iter().chain(words.iter().copied())
    });
    let preamble_bits = if mistake == Some(Mistake::ShortPreamble) { 64 } else { PREAMBLE_BITS };
    Ok(Transmission::Pocsag { mode, preamble_bits, first_slot: 0, words: batches.map(Word::from_bits).collect() })
}

/// A page for each of the message's capcodes.
fn parcels_of(message: &Message, alphabet: &Alphabet, mistake: Option<Mistake>) -> Result<Vec<Parcel>, Refusal> {
    let function = message.function.unwrap_or(if matches!(message.content, Content::Alpha(_)) { 3 } else { 0 });
    if function > 3 {
        return Err((MessageField::Function, format!("There is no function {function}: use 0, 1, 2 or 3.")));
    }
    if message.capcodes.is_empty() {
        return Err((MessageField::Capcode, format!("Give a capcode, from 0 to {MAX_CAPCODE}.")));
    }
    let addresses: Result<Vec<_>, _> =
        message.capcodes.iter().map(|&capcode| address_word(capcode, function)).collect();
    let addresses = addresses.map_err(|reason| (MessageField::Capcode, reason))?;
    let body = message_words(&message.content, alphabet, mistake).map_err(|reason| (MessageField::Content, reason))?;
    let parcel = |(&capcode, address)| Parcel {
        capcode: capcode as u32,
        words: iter::once(address).chain(body.iter().copied()).collect(),
    };
    Ok(message.capcodes.iter().zip(addresses).map(parcel).collect())
}

fn address_word(capcode: u64, function: u8) -> Result<u32, String> {
    if capcode > MAX_CAPCODE {
        return Err(format!("Capcode {capcode} is too large: POCSAG's run from 0 to {MAX_CAPCODE}."));
    }
    let word = Codeword::Address(Address { high_bits: capcode as u32 / FRAMES, function }).bits();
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

fn message_words(content: &Content, alphabet: &Alphabet, mistake: Option<Mistake>) -> Result<Vec<u32>, String> {
    let (mut codes, width, mut fill) = match content {
        Content::Tone => return Ok(Vec::new()),
        Content::Alpha(text) => (alphabet.encode(text)?, TEXT_BITS, 0),
        Content::Numeric(text) => (charset::encode_digits(text)?, DIGIT_BITS, charset::DIGIT_SPACE),
        Content::Binary(_) | Content::Secure(_) => {
            return Err("Only FLEX has binary and secure pages. In POCSAG, send text, digits or a tone.".into());
        }
    };
    if codes.len() > MAX_CHARACTERS {
        return Err(format!("The message has {} characters, and the limit is {MAX_CHARACTERS}.", codes.len()));
    }
    match mistake {
        Some(Mistake::ZeroPadding) => fill = 0,
        Some(Mistake::HighBitFirst) => {
            codes.iter_mut().chain([&mut fill]).for_each(|code| *code = mirrored(*code, width));
        }
        _ => {}
    }
    let parity_error = u32::from(mistake == Some(Mistake::WrongParity));
    Ok(payload::pack(&codes, width, fill)
        .into_iter()
        .map(|data| Codeword::Message(data).bits() ^ parity_error)
        .collect())
}
