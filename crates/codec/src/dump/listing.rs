//! Writes a transmission's words as text that [`Dump`](super::Dump) reads back.
//!
//! POCSAG's words and all bits on air need no labels. FLEX's words do, since they do not show where a phase ends. So in
//! every form its mode comes first, and the words "information" and "phase" stand before each frame and each phase.

use alloc::{format, string::String, vec, vec::Vec};

use serde::{Deserialize, Serialize};

use super::framing::Framing;
use crate::{
    Charset, Mode, Protocol, Transmission, Word,
    description::hex,
    flex::{Frame, air},
    pocsag::BATCH_WORDS,
};

const WORDS_A_LINE: usize = 4;
const BITS_A_LINE: usize = 64;

/// A way to write words down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum WordsForm {
    /// Eight hex digits a word, as its protocol writes them.
    Hex,
    /// The same as an array in C.
    C,
    /// All that goes on air, the preamble too.
    Bits,
    /// The mode, and the words in hex.
    Json,
}

impl Transmission {
    /// The words as they were sent or received, before any correction.
    ///
    /// ```
    /// use pagerlab_codec::{Content, Message, Mode, WordsForm, encode};
    ///
    /// let sent = encode(Mode::Pocsag1200, &[Message::new(8, Content::Alpha("Hello".into()))], &Default::default())?;
    /// assert!(sent.write_words(WordsForm::Hex).starts_with("7CD215D8\n00003B49 89A668A5 CDFB0189 7A89C197\n"));
    /// # Ok::<(), pagerlab_codec::EncodeError>(())
    /// ```
    pub fn write_words(&self, form: WordsForm) -> String {
        match form {
            WordsForm::Hex => self.lines("", |hex| hex),
            WordsForm::C => {
                let lines = self.lines("    ", |hex| format!("0x{hex},"));
                format!("const uint32_t words[{}] = {{\n{lines}}};\n", self.words().count())
            }
            WordsForm::Bits => {
                let bits = self.describe(Charset::Ascii).bits;
                let lines = bits.as_bytes().chunks(BITS_A_LINE).flat_map(|line| line.iter().chain(b"\n"));
                lines.map(|&bit| char::from(bit)).collect()
            }
            WordsForm::Json => self.json() + "\n",
        }
    }

    fn lines(&self, indent: &str, written: fn(String) -> String) -> String {
        let row = |row: &[Word]| joined(row, " ", |word| written(hex(word.received, self.mode().protocol())));
        let rows = |words: &[Word]| {
            words.chunks(WORDS_A_LINE).fold(String::new(), |text, words| text + indent + &row(words) + "\n")
        };
        match self {
            Self::Pocsag { first_slot, words, .. } => {
                let before_sync = (BATCH_WORDS - usize::from(*first_slot) % BATCH_WORDS) % BATCH_WORDS;
                let (early, batches) = words.split_at(before_sync.min(words.len()));
                batches
                    .chunks(BATCH_WORDS)
                    .fold(rows(early), |text, batch| text + &rows(&batch[..1]) + &rows(&batch[1..]))
            }
            Self::Flex { mode, frames, .. } => joined(frames, "", |frame| {
                let phases = air::phases(*mode).iter().zip(&frame.phases);
                let phases =
                    joined(phases, "", |(letter, words)| format!("{indent}// phase {letter}\n{}", rows(words)));
                format!("{indent}// {}: frame information\n{}{phases}", mode.name(), rows(&[frame.info]))
            }),
        }
    }

    /// Every string is a name or hex digits, so nothing needs escaping.
    fn json(&self) -> String {
        let name = self.mode().name();
        let quoted =
            |words: &[Word]| joined(words, ",", |word| format!("\"{}\"", hex(word.received, self.mode().protocol())));
        match self {
            Self::Pocsag { preamble_bits, words, .. } => {
                format!(r#"{{"mode":"{name}","preamble_bits":{preamble_bits},"words":[{}]}}"#, quoted(words))
            }
            Self::Flex { mode, frames, .. } => {
                let frames = joined(frames, ",", |frame| {
                    let phases = air::phases(*mode).iter().zip(&frame.phases);
                    let phases = joined(phases, ",", |(letter, words)| {
                        format!(r#"{{"phase":"{letter}","words":[{}]}}"#, quoted(words))
                    });
                    format!(r#"{{"information":{},"phases":[{phases}]}}"#, quoted(&[frame.info]))
                });
                format!(r#"{{"mode":"{name}","frames":[{frames}]}}"#)
            }
        }
    }
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, written: impl FnMut(T) -> String) -> String {
    items.into_iter().map(written).collect::<Vec<_>>().join(separator)
}

/// The text without the fields that go before POCSAG's words in JSON.
pub(super) fn without_head(text: &str) -> &str {
    text.split_once("\"words\":")
        .filter(|(head, _)| head.contains("\"preamble_bits\""))
        .map_or(text, |(_, words)| words)
}

/// FLEX's words under their labels. Any other text is left to the general reader, as is one with a mistyped word.
pub(super) fn labelled_flex(text: &str) -> Option<Framing> {
    let mut tokens = text.split(|sign: char| !sign.is_ascii_alphanumeric() && sign != '/');
    let mode = tokens.find_map(|token| {
        Mode::ALL.into_iter().find(|mode| mode.protocol() == Protocol::Flex && mode.name() == token)
    })?;
    let mut frames: Vec<Frame> = Vec::new();
    for token in tokens {
        let digits = token.trim_start_matches("0x");
        match token {
            "information" => frames.push(Frame { info: Word::LOST, phases: Vec::new() }),
            "phase" => frames.last_mut()?.phases.push(Vec::new()),
            // Other labels are shorter than a word, or hold a slash.
            _ if digits.len() < 7 || digits.contains('/') => {}
            _ => {
                let bits = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 8)?;
                let (word, Frame { info, phases }) = (Word::from_bits(bits.reverse_bits()), frames.last_mut()?);
                match phases.last_mut() {
                    Some(words) => words.push(word),
                    None => *info = word,
                }
            }
        }
    }
    let fits = |frame: &Frame| {
        frame.phases.len() == air::phases(mode).len()
            && frame.phases.iter().all(|words| words.len() <= air::PHASE_WORDS)
    };
    (!frames.is_empty() && frames.iter().all(fits)).then(|| Framing {
        transmissions: vec![Transmission::Flex { mode, resync: false, frames }],
        speed_is_known: true,
        ..Framing::default()
    })
}
