//! The words of one keying of a transmitter, whether composed or received.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{
    Alphabet, Charset, Description, EncodeError, EncodeOptions, Message, Mode, Page, Protocol, Reading, Word,
    WordDetail,
    description::Builder,
    flex,
    pocsag::{self, Burst},
};

/// Packs `messages` into one transmission, in the least air time.
///
/// ```
/// use pagerlab_codec::{Charset, Content, EncodeOptions, Message, Mode, encode};
///
/// let message = Message::new(1_234_567, Content::Alpha("Hello".into()));
/// let transmission = encode(Mode::Pocsag1200, &[message], &EncodeOptions::default())?;
/// assert_eq!(transmission.pages(Charset::Ascii)[0].text, "Hello");
/// # Ok::<(), pagerlab_codec::EncodeError>(())
/// ```
///
/// # Errors
///
/// The first message that the protocol cannot carry as it stands. Nothing is changed to make it fit.
pub fn encode(mode: Mode, messages: &[Message], options: &EncodeOptions) -> Result<Transmission, EncodeError> {
    encode_as(mode, messages, options, &options.charset.into())
}

/// Like [`encode`], with `alphabet` in the place of the options' character set. This is how to send by a custom table.
///
/// # Errors
///
/// Those of [`encode`].
pub fn encode_as(
    mode: Mode,
    messages: &[Message],
    options: &EncodeOptions,
    alphabet: &Alphabet,
) -> Result<Transmission, EncodeError> {
    match mode.protocol() {
        Protocol::Pocsag => pocsag::encode(mode, messages, alphabet, &[]),
        Protocol::Flex => flex::encode(mode, messages, options, alphabet),
    }
}

/// What the encoder makes and what the receiver hears.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "protocol", rename_all = "lowercase")]
pub enum Transmission {
    /// A preamble and batches.
    Pocsag {
        /// The speed.
        mode: Mode,
        /// The length of the preamble.
        preamble_bits: u32,
        /// The first word's place in its batch: 0 is the sync word, 1 to 16 follow it.
        first_slot: u8,
        /// Every word in air order, sync and idle words too.
        words: Vec<Word>,
    },
    /// Frames that follow each other without a gap.
    Flex {
        /// The speed and number of levels.
        mode: Mode,
        /// Whether the resync burst goes first.
        resync: bool,
        /// The frames in air order.
        frames: Vec<flex::Frame>,
    },
}

/// Symbols sent at one speed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SymbolRun {
    /// Symbols a second.
    pub baud: u32,
    /// Each symbol's frequency in thirds of the mode's deviation: -3, -1, 1 or 3, positive above the carrier.
    pub levels: Vec<i8>,
}

impl Transmission {
    /// Protocol and speed.
    pub fn mode(&self) -> Mode {
        match self {
            Self::Pocsag { mode, .. } | Self::Flex { mode, .. } => *mode,
        }
    }

    /// What goes on air: the words' bits as received, with everything round them.
    pub fn symbols(&self) -> Vec<SymbolRun> {
        match self.parts() {
            Parts::Pocsag(burst) => vec![SymbolRun { baud: burst.mode.baud(), levels: burst.levels() }],
            Parts::Flex { mode, resync, frames } => flex::air::symbols(mode, resync, frames),
        }
    }

    /// The pages that the words carry, with times counted from the start of the transmission.
    pub fn pages(&self, charset: Charset) -> Vec<Page> {
        match self.parts() {
            Parts::Pocsag(burst) => burst.pages(charset),
            Parts::Flex { mode, resync, frames } => flex::pages(mode, resync, frames, charset),
        }
    }

    /// The transmission at every level, from symbols to characters.
    pub fn describe(&self, charset: Charset) -> Description {
        self.describe_as(&charset.into(), Reading::Auto)
    }

    /// Like [`describe`](Self::describe), with the pages read as by [`Page::read_as`].
    pub fn describe_as(&self, alphabet: &Alphabet, reading: Reading) -> Description {
        self.walk(alphabet, reading, 0..0).0
    }

    /// The meaning of every field of one word, numbered as in [`Description::words`].
    pub fn explain_word(&self, word: usize, charset: Charset) -> Option<WordDetail> {
        self.explain_word_as(word, &charset.into(), Reading::Auto)
    }

    /// Like [`explain_word`](Self::explain_word), with the pages read as by [`Page::read_as`].
    pub fn explain_word_as(&self, word: usize, alphabet: &Alphabet, reading: Reading) -> Option<WordDetail> {
        self.walk(alphabet, reading, word..word.saturating_add(1)).1.pop()
    }

    /// Like [`explain_word_as`](Self::explain_word_as) for every word in turn, in about the time that one takes.
    pub fn explain_words_as(&self, alphabet: &Alphabet, reading: Reading) -> Vec<WordDetail> {
        self.walk(alphabet, reading, 0..usize::MAX).1
    }

    /// Flips one bit as received, and corrects its word afresh from the bits alone. `word` is numbered as in
    /// [`Description::words`], and `bit` 0 is the first on air. A place that does not exist is ignored.
    pub fn flip(&mut self, word: usize, bit: u8) {
        let word = match self {
            Self::Pocsag { words, .. } => words.get_mut(word),
            Self::Flex { frames, .. } => frames
                .iter_mut()
                .flat_map(|frame| core::iter::once(&mut frame.info).chain(frame.phases.iter_mut().flatten()))
                .nth(word),
        };
        if let Some(word) = word.filter(|_| bit < 32) {
            *word = Word { certainty: word.certainty, ..Word::from_bits(word.received ^ 1 << (31 - bit)) };
        }
    }

    /// Every word, in the order of [`Description::words`].
    pub(crate) fn words(&self) -> impl Iterator<Item = &Word> {
        let (words, frames): (&[Word], &[flex::Frame]) = match self {
            Self::Pocsag { words, .. } => (words, &[]),
            Self::Flex { frames, .. } => (&[], frames),
        };
        words
            .iter()
            .chain(frames.iter().flat_map(|frame| core::iter::once(&frame.info).chain(frame.phases.iter().flatten())))
    }

    fn walk(
        &self,
        alphabet: &Alphabet,
        reading: Reading,
        explained_words: Range<usize>,
    ) -> (Description, Vec<WordDetail>) {
        let mut builder = Builder::new(self.mode(), explained_words);
        match self.parts() {
            Parts::Pocsag(burst) => pocsag::describe(burst, alphabet, reading, &mut builder),
            Parts::Flex { mode, resync, frames } => {
                flex::describe(mode, resync, frames, alphabet, reading, &mut builder)
            }
        }
        builder.finish()
    }

    fn parts(&self) -> Parts<'_> {
        match *self {
            Self::Pocsag { mode, preamble_bits, first_slot, ref words } => {
                let preamble_bits = preamble_bits.min(pocsag::LONGEST_PREAMBLE_BITS);
                Parts::Pocsag(Burst { mode, preamble_bits, first_slot, words })
            }
            Self::Flex { mode, resync, ref frames } => Parts::Flex { mode, resync, frames },
        }
    }
}

enum Parts<'a> {
    Pocsag(Burst<'a>),
    Flex { mode: Mode, resync: bool, frames: &'a [flex::Frame] },
}
