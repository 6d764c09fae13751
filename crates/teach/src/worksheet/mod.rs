//! One POCSAG page worked by hand: every value on the way from capcode and text to the waveform.
//!
//! The values are read back from what the encoder made of the page, so the worksheet cannot disagree with it.

mod marking;
mod questions;
#[cfg(test)]
mod tests;

pub use marking::{Marking, Notation, Question, Slip};
use pagerlab_codec::{
    Charset, Content, EncodeError, EncodeOptions, Message, MessageField, Mode, Transmission, encode,
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};
pub use questions::Questions;
use serde::Serialize;

use super::{
    Division, long_division, value_of,
    word::{CHECK_BITS, DATA_BITS},
};

const MODE: Mode = Mode::Pocsag1200;
/// The data bits of a message word after its flag.
const CONTENT_BITS: usize = DATA_BITS - 1;
const FUNCTION_BITS: usize = 2;
/// The places of a batch after its sync word.
const PLACES: usize = BATCH_WORDS - 1;

/// A page with all its working.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Worksheet {
    /// The pager's number.
    pub capcode: u32,
    /// The part of the capcode that is sent.
    pub address: u32,
    /// The part that is not.
    pub frame: u32,
    /// The usual function for this kind of page.
    pub function: u32,
    /// The message's characters.
    pub characters: Vec<CodedCharacter>,
    /// Every printable character of this kind of page, by code.
    pub table: Vec<CodedCharacter>,
    /// The bits that complete the last message word.
    pub fill: String,
    /// The address word, then the message words.
    pub words: Vec<WorkedWord>,
    /// Every word on air, batch by batch.
    pub batches: Vec<Vec<BatchPlace>>,
    /// The finished page.
    pub transmission: Transmission,
    /// What a learner is asked at each step.
    pub questions: Questions,
}

/// A character and its bits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CodedCharacter {
    /// The character, or the name of a control code.
    pub text: String,
    /// Its code.
    pub code: u32,
    /// Its code in binary, high bit first.
    pub bits: String,
    /// The same bits in the order sent.
    pub sent: String,
}

/// An address or message word, part by part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct WorkedWord {
    /// Such as "Message word 2".
    pub name: String,
    /// All its bits.
    pub bits: String,
    /// The division that gives its check bits.
    pub division: Division,
    /// The number of ones before the parity bit.
    pub ones: u32,
    /// The word in hex.
    pub hex: String,
}

/// One word's place in a batch.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BatchPlace {
    /// What stands there.
    pub role: PlaceRole,
    /// The word in hex.
    pub hex: String,
}

/// Why a word stands where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PlaceRole {
    /// It starts the batch.
    Sync,
    /// An idle word before the pager's frame.
    Waiting,
    /// The address word.
    Address,
    /// A message word.
    Message,
    /// An idle word after the page.
    Closing,
}

impl Worksheet {
    /// Works a page of ASCII text or of digits, with its usual function.
    ///
    /// # Errors
    ///
    /// Those of [`encode`], and content of any other kind.
    pub fn new(capcode: u32, content: &Content) -> Result<Self, EncodeError> {
        let (text, alphabet): (_, fn(String) -> Content) = match content {
            Content::Alpha(text) => (text, Content::Alpha),
            Content::Numeric(text) => (text, Content::Numeric),
            _ => {
                let reason = "A worksheet needs a page of text or of digits.".into();
                return Err(EncodeError { message: Some(0), field: MessageField::Content, reason });
            }
        };
        let transmission = send(capcode, content.clone())?;
        let words: Vec<_> = page_words(&transmission).enumerate().map(WorkedWord::new).collect();

        // As many characters as a word has content bits take one word for each bit of a character.
        let width = content_bits(&send(0, alphabet("0".repeat(CONTENT_BITS)))?).len() / CONTENT_BITS;
        let coded = |character: char| {
            let sent = send(0, alphabet(character.into())).ok()?;
            Some(CodedCharacter::new(character, &content_bits(&sent)[..width]))
        };
        let characters: Vec<_> = text.chars().filter_map(coded).collect();
        let mut table: Vec<_> = (' '..='~').filter_map(coded).collect();
        table.sort_by_key(|character| character.code);

        let (address, function) = words[0].data()[1..].split_at(CONTENT_BITS - FUNCTION_BITS);
        let address = value_of(address.as_bytes());
        let mut sheet = Self {
            capcode,
            address,
            frame: capcode - address * (PLACES / 2) as u32,
            function: value_of(function.as_bytes()),
            fill: content_bits(&transmission)[characters.len() * width..].into(),
            characters,
            table,
            batches: lay_out(&words_of(&transmission)),
            words,
            transmission,
            questions: Questions::default(),
        };
        sheet.questions = Questions::about(&sheet);
        Ok(sheet)
    }

    fn count(&self, role: PlaceRole) -> usize {
        self.batches.iter().flatten().filter(|place| place.role == role).count()
    }

    fn air_bits(&self) -> String {
        self.transmission.describe(Charset::Ascii).bits
    }
}

impl CodedCharacter {
    fn new(character: char, sent: &str) -> Self {
        let bits = reversed(sent);
        let text = pagerlab_codec::printable(&character.to_string());
        Self { text, code: value_of(bits.as_bytes()), bits, sent: sent.into() }
    }
}

impl WorkedWord {
    fn new((number, word): (usize, u32)) -> Self {
        Self {
            name: if number == 0 { "Address word".into() } else { format!("Message word {number}") },
            bits: format!("{word:032b}"),
            division: long_division(word),
            ones: (word >> 1).count_ones(),
            hex: format!("{word:08X}"),
        }
    }

    fn data(&self) -> &str {
        &self.bits[..DATA_BITS]
    }

    fn parity(&self) -> &str {
        &self.bits[DATA_BITS + CHECK_BITS..]
    }
}

fn send(capcode: u32, content: Content) -> Result<Transmission, EncodeError> {
    encode(MODE, &[Message::new(capcode.into(), content)], &EncodeOptions::default())
}

fn words_of(sent: &Transmission) -> Vec<u32> {
    match sent {
        Transmission::Pocsag { words, .. } => words.iter().map(|word| word.received).collect(),
        _ => Vec::new(),
    }
}

/// The address word and the message words.
fn page_words(sent: &Transmission) -> impl Iterator<Item = u32> {
    words_of(sent).into_iter().filter(|word| ![SYNC, IDLE].contains(word))
}

/// The content of all message words, joined.
fn content_bits(sent: &Transmission) -> String {
    page_words(sent).skip(1).fold(String::new(), |bits, word| bits + &format!("{word:032b}")[1..DATA_BITS])
}

fn lay_out(on_air: &[u32]) -> Vec<Vec<BatchPlace>> {
    let mut called = false;
    let mut place = |&word: &u32| {
        let role = match word {
            SYNC => PlaceRole::Sync,
            IDLE if called => PlaceRole::Closing,
            IDLE => PlaceRole::Waiting,
            _ if called => PlaceRole::Message,
            _ => PlaceRole::Address,
        };
        called |= role == PlaceRole::Address;
        BatchPlace { role, hex: format!("{word:08X}") }
    };
    on_air.chunks(BATCH_WORDS).map(|batch| batch.iter().map(&mut place).collect()).collect()
}

fn reversed(bits: &str) -> String {
    bits.chars().rev().collect()
}
