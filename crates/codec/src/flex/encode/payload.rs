//! A message's content, checked and turned into words.

use alloc::{format, string::String, vec::Vec};

use super::{Refusal, at_most};
use crate::{
    Alphabet, Content, Message, MessageField,
    charset::{DIGIT_SPACE, ETX, NUL, encode_digits},
    flex::{
        MessageOptions,
        address::{Address, Range},
        body::{self, FIRST_FRAGMENT, Writer, alpha, binary, numeric},
        field::WIDTH,
        vector::{self, Format, Vector},
    },
};

/// The most characters or bytes in a message. FLEX sets no limit; this many take about a minute.
const MAX_CHARACTERS: usize = 8000;
/// The most words in one fragment that pagers are made for.
pub(super) const MAX_FRAGMENT_WORDS: usize = 84;
const MAX_NUMERIC_WORDS: usize = vector::NUMERIC_LENGTH.max() as usize + 1;

/// What follows one address in one phase.
#[derive(Clone, Debug)]
pub(super) enum Load {
    /// A tone-only address.
    Nothing,
    /// A vector that says it all, and its second word for a long address.
    Inline(Vector, u32),
    /// Message words, and the part of their checksum that goes into the vector.
    Words(Format, Vec<u32>, u8),
}

pub(super) enum Payload {
    Whole(Load),
    /// Too long for one phase.
    Fragments(Stream),
}

/// Text or bytes, which can be split anywhere.
pub(super) struct Stream {
    format: Format,
    codes: Vec<u8>,
    number: Option<u8>,
    mail_drop: bool,
}

impl Payload {
    pub fn new(message: &Message, address: Address, alphabet: &Alphabet) -> Result<Self, Refusal> {
        let options = &message.flex;
        check_options(&message.content, options, address).map_err(|reason| (MessageField::Options, reason))?;
        let stream = |format, codes| Self::stream(format, codes, options);
        match &message.content {
            Content::Alpha(text) => text_codes(text, alphabet).and_then(|codes| stream(Format::Alpha, codes)),
            Content::Secure(text) => text_codes(text, alphabet).and_then(|codes| stream(Format::Secure, codes)),
            Content::Binary(hex) => bytes(hex).and_then(|codes| stream(Format::Binary, codes)),
            Content::Numeric(text) => digits(text, options, address).map(Self::Whole),
            Content::Tone if options.short => Ok(Self::Whole(Load::Nothing)),
            Content::Tone => {
                Ok(Self::Whole(Load::Inline(Vector::Tone { source: options.source, number: options.number }, 0)))
            }
        }
        .map_err(|reason| (MessageField::Content, reason))
    }

    fn stream(format: Format, codes: Vec<u8>, options: &MessageOptions) -> Result<Self, String> {
        if codes.len() > MAX_CHARACTERS {
            return Err(format!("A message holds at most {MAX_CHARACTERS} characters or bytes, not {}.", codes.len()));
        }
        let stream = Stream { format, codes, number: options.number, mail_drop: options.mail_drop };
        Ok(match stream.fragment(0, FIRST_FRAGMENT, MAX_FRAGMENT_WORDS) {
            (load, None) => Self::Whole(load),
            _ => Self::Fragments(stream),
        })
    }
}

impl Stream {
    /// The fragment of at most `room` words (4 or more) that starts at character `start`, and the next one's start.
    pub fn fragment(&self, start: usize, fragment: u8, room: usize) -> (Load, Option<usize>) {
        let Self { format, .. } = *self;
        let first = fragment == FIRST_FRAGMENT;
        let width = format.character_bits();
        let rest = &self.codes[start..];
        let mut bits = room * WIDTH - format.header_bits(first);
        if format == Format::Binary && bits == rest.len() * width {
            // The end of binary data is known by the fill after it, so leave some data for another fragment.
            bits -= WIDTH;
        }
        let codes = &rest[..rest.len().min(bits / width)];
        let more = codes.len() < rest.len();

        let mut writer = Writer::default();
        self.write_header(&mut writer, fragment, more);
        codes.iter().for_each(|&code| writer.push(code, width));
        match codes.last() {
            Some(last) if format == Format::Binary => {
                let opposite = !last >> 7;
                writer.push(opposite, usize::from(!more));
                writer.fill(opposite, 1);
            }
            _ => writer.fill(ETX, width),
        }
        let mut words = writer.words;
        words[0] |= format.checksum(words.iter().copied());
        (Load::Words(format, words, 0), more.then_some(start + codes.len()))
    }

    fn write_header(&self, writer: &mut Writer, fragment: u8, more: bool) {
        let Some(header) = self.format.header() else { return };
        let word = header.more.put(more) | header.fragment.put(fragment) | header.number.put(self.number.unwrap_or(0));
        let numbered = self.number.is_some();
        let signature = self.format.signature_field().filter(|_| fragment == FIRST_FRAGMENT);
        match signature.map(|field| field.put(body::signature(field, self.codes.iter().copied()))) {
            None => writer.push(word, WIDTH),
            Some(signature) if self.format == Format::Alpha => {
                writer.push(word | alpha::NUMBERED.put(numbered) | alpha::MAIL_DROP.put(self.mail_drop), WIDTH);
                writer.push(signature, alpha::SIGNATURE.length.into());
            }
            Some(signature) => {
                writer.push(word, WIDTH);
                let flags = binary::NUMBERED.put(numbered) | binary::MAIL_DROP.put(self.mail_drop);
                writer.push(flags | binary::CHARACTER_BITS.put(8u8) | signature, WIDTH);
            }
        }
    }
}

/// `address` is the one that the message itself goes to: for a group, a temporary one.
fn check_options(content: &Content, options: &MessageOptions, address: Address) -> Result<(), String> {
    at_most("message number", options.number.unwrap_or(0).into(), 63)?;
    at_most("source", options.source.into(), 7)?;
    let (tone, digits) = (*content == Content::Tone, matches!(content, Content::Numeric(_)));
    let range = Range::of(address.first);
    let short = options.short;
    let faults = [
        (
            options.mail_drop && !matches!(content, Content::Alpha(_) | Content::Binary(_)),
            "Only alphanumeric and binary pages can be mail drops.",
        ),
        (options.special_format && !digits, "Only numeric pages have a special format."),
        (options.source != 0 && !tone, "Only tone pages have a source."),
        (short && !tone && !digits, "Only numeric and tone pages have a short form."),
        (
            short && (options.number.is_some() || options.special_format || options.source != 0),
            "The short form has no room for a number, a special format or a source.",
        ),
        (short && tone && options.priority, "A tone-only address comes last in its frame, so it cannot have priority."),
        (short && tone && range != Range::Short, "A tone-only address must be a single short capcode."),
        (short && range == Range::Network, "A short message to a network address is not a page."),
    ];
    faults.into_iter().find(|&(applies, _)| applies).map_or(Ok(()), |(_, reason)| Err(reason.into()))
}

fn text_codes(text: &str, alphabet: &Alphabet) -> Result<Vec<u8>, String> {
    let codes = alphabet.encode(text)?;
    match codes.iter().any(|&code| code == NUL || code == ETX) {
        true => Err("FLEX text cannot hold the codes NUL and ETX, which fill its last word.".into()),
        false => Ok(codes),
    }
}

fn bytes(hex: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for group in hex.split(|mark: char| mark.is_whitespace() || ",:".contains(mark)) {
        let group = group.strip_prefix("0x").or_else(|| group.strip_prefix("0X")).unwrap_or(group);
        let digit = |digit: char| digit.to_digit(16).ok_or_else(|| format!("{digit:?} is not a hex digit."));
        let digits = group.chars().map(digit).collect::<Result<Vec<_>, _>>()?;
        let (pairs, []) = digits.as_chunks() else {
            return Err("Write each byte as two hex digits, such as 0A.".into());
        };
        bytes.extend(pairs.iter().map(|[high, low]| (high << 4 | low) as u8));
    }
    if bytes.is_empty() { Err("A binary page needs at least one byte, such as 0A.".into()) } else { Ok(bytes) }
}

fn digits(text: &str, options: &MessageOptions, address: Address) -> Result<Load, String> {
    let codes = encode_digits(text)?;
    let format = match (options.number, options.special_format) {
        (Some(_), _) => Format::NumberedNumeric,
        (None, true) => Format::SpecialNumeric,
        (None, false) => Format::Numeric,
    };
    let (form, limit) = match (options.short, address.second) {
        (true, None) => ("The short form", 3),
        (true, Some(_)) => ("The short form", 8),
        (false, _) => ("A numeric page", (MAX_NUMERIC_WORDS * WIDTH - format.header_bits(true)) / 4),
    };
    if codes.len() > limit {
        return Err(format!("{form} holds at most {limit} characters, not {}.", codes.len()));
    }
    if options.short {
        let all = (0..8).rev().fold(0, |all, place| all << 4 | u32::from(*codes.get(place).unwrap_or(&DIGIT_SPACE)));
        return Ok(Load::Inline(
            Vector::Digits(all & vector::short::DIGITS.max()),
            all >> vector::short::DIGITS.length,
        ));
    }

    let mut writer = Writer::default();
    let numbering = |number: u8| {
        numeric::NUMBER.put(number) | numeric::NUMBERED.put(true) | numeric::SPECIAL_FORMAT.put(options.special_format)
    };
    writer.push(options.number.map_or(0, numbering), format.header_bits(true));
    codes.iter().for_each(|&code| writer.push(code, 4));
    writer.fill(DIGIT_SPACE, 4);
    let mut words = writer.words;
    let check = format.checksum(words.iter().copied());
    words[0] |= numeric::CHECK.put(check >> vector::NUMERIC_CHECK.length);
    Ok(Load::Words(format, words, (check & vector::NUMERIC_CHECK.max()) as u8))
}
