//! Words and bits as people paste them: from source code, a serial monitor, a hex dump or a logic analyser.
//!
//! Such text can be read in several ways. Each is tried, and the one that yields the most valid words is taken.

mod flex_words;
mod framing;
mod listing;
mod numbers;
mod slips;
#[cfg(test)]
mod tests;
mod tokens;

use alloc::{format, string::String, vec::Vec};
use core::str::FromStr;

pub use listing::WordsForm;
use serde::Serialize;

use self::{
    framing::{Framing, VALID_WORD_SCORE},
    numbers::Reading,
    tokens::Tokens,
};
use crate::{Charset, Note, Transmission};

/// The words found in a piece of text.
///
/// ```
/// use pagerlab_codec::{Charset, Dump};
///
/// let dump: Dump = "{ 0x7CD215D8, 0x3B49, 0x89a668a5, 0xcdfb0189, 0x7A89C197 }".parse()?;
/// let page = &dump.transmissions[0].pages(Charset::Ascii)[0];
/// assert_eq!((page.capcode, page.text.as_str()), (Some(8), "Hello"));
/// # Ok::<(), pagerlab_codec::DumpError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Dump {
    /// At least one transmission.
    pub transmissions: Vec<Transmission>,
    /// Only FLEX's Sync 1 tells a speed. Without it POCSAG is given as 1200 bit/s, and FLEX as 1600.
    pub speed_is_known: bool,
    /// Where the text is one word and no more, its number in the first transmission.
    pub lone_word: Option<u32>,
    /// The sender's mistakes, each named once.
    pub notes: Vec<Note>,
    /// What was assumed or left out in reading the text.
    pub remarks: Vec<String>,
    /// How many of the remarks are on slips in the words themselves.
    #[serde(skip)]
    pub(crate) slips: usize,
}

/// Why a text holds no words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DumpError {
    /// It has more than [`Dump::MAX_BYTES`].
    #[error("The text is too long: the limit is {} kB. Use a part of it.", Dump::MAX_BYTES / 1000)]
    TooLong,
    /// It has no numbers.
    #[error("There are no hex or binary digits here. A word is 8 hex digits, such as 7CD215D8, or 32 bits.")]
    NoDigits,
    /// Something that was surely meant as a word has a wrong character.
    #[error("{}{token:?} is not a word, because {character:?} is not a hex digit.", place(*line))]
    Typo {
        /// The line, from 1.
        line: usize,
        /// What stands there.
        token: String,
        /// The first wrong character.
        character: char,
    },
    /// The digits do not add up to whole words, and hold no valid word that would show where they begin.
    #[error("These {digits} {base} digits hold no POCSAG or FLEX word. A word is 8 hex digits or 32 bits.")]
    NoWords {
        /// How many digits there are.
        digits: usize,
        /// "hex" or "binary".
        base: &'static str,
    },
    /// Among whole words stands one with a digit too few or too many.
    #[error(
        "{token:?} has {digits} digits, and a word has {due}. Check it for a digit that was dropped or doubled. \
         If it only lacks zeros at its start, write them."
    )]
    Miscounted {
        /// What stands there.
        token: String,
        /// How many digits it has.
        digits: usize,
        /// How many a word has in its base.
        due: usize,
    },
}

/// The first line goes unnamed, since it is often the only one.
fn place(line: usize) -> String {
    if line > 1 { format!("Line {line}: ") } else { String::new() }
}

impl Dump {
    /// The length of the longest text that is read.
    pub const MAX_BYTES: usize = 200_000;
}

impl FromStr for Dump {
    type Err = DumpError;

    fn from_str(text: &str) -> Result<Self, DumpError> {
        if text.len() > Self::MAX_BYTES {
            return Err(DumpError::TooLong);
        }
        if let Some(framing) = listing::labelled_flex(text) {
            return Ok(Self::of(framing));
        }
        let tokens = Tokens::split(listing::without_head(text))?;
        let padded = numbers::check_widths(&tokens)?;
        let framed = numbers::readings(&tokens).filter_map(|reading| Some((best_framing(&reading.bits)?, reading)));
        let best = framed.reduce(|best, next| if next.0.score > best.0.score { next } else { best });
        let is_credible = |(framing, reading): &(Framing, Reading)| {
            // Stray numbers in a text can add up to a word by chance. A true one comes in five fields at most.
            let used = tokens.numbers.len() - reading.skipped.len();
            if used > 1 && (!tokens.others.is_empty() || !reading.skipped.is_empty()) {
                framing.score >= VALID_WORD_SCORE && (framing.lone_word.is_none() || used <= 5)
            } else {
                framing.score > 0 || reading.is_plain()
            }
        };
        let (framing, reading) = best.filter(is_credible).ok_or_else(|| numbers::no_words(&tokens))?;

        let mut dump = Self::of(framing);
        dump.remarks.extend(padded);
        dump.remarks.extend(reading.remark.map(String::from));
        dump.remarks.extend(left_out(&[&tokens.others[..], &reading.skipped].concat()));
        Ok(dump)
    }
}

impl Dump {
    fn of(framing: Framing) -> Self {
        let Framing { transmissions, speed_is_known, lone_word, mut notes, mut slips, remarks, .. } = framing;
        slips.extend(slips::wrong_check_bits(&transmissions).filter(|_| lone_word.is_none()));
        let pages = transmissions.iter().filter(|_| lone_word.is_none()).flat_map(|found| found.pages(Charset::Ascii));
        // Each page says why it is damaged. Of those reasons, only a missing fragment concerns the dump as a whole.
        for note in pages.flat_map(|page| page.notes).filter(|&note| !note.is_damage() || note == Note::LostFragment) {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        Self { transmissions, speed_is_known, lone_word, notes, slips: slips.len(), remarks: [remarks, slips].concat() }
    }
}

fn left_out(tokens: &[&str]) -> Option<String> {
    const SHOWN: usize = 5;
    let shown: Vec<String> = tokens.iter().take(SHOWN).map(|token| token.chars().take(20).collect()).collect();
    let more = if tokens.len() > SHOWN { format!(" and {} more", tokens.len() - SHOWN) } else { String::new() };
    (!tokens.is_empty()).then(|| format!("Not taken for words: {}{more}.", shown.join(", ")))
}

/// None if there are too few bits for a word.
fn best_framing(bits: &[bool]) -> Option<Framing> {
    Framing::flex_frames(bits).or_else(|| Framing::pocsag_batches(bits)).or_else(|| {
        let (pocsag, flex) = (Framing::pocsag_words(bits)?, flex_words::frame(bits)?);
        Some(if flex.score > pocsag.score.max(2) { flex } else { pocsag })
    })
}
