//! A page as the decoders give it.

use alloc::{string::String, vec::Vec};

use serde::{Deserialize, Serialize};

use crate::{Alphabet, Charset, Mode, Note, Protocol, flex, pocsag::Recovered};

/// The kind of a page's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Text.
    Alpha,
    /// Digits.
    Numeric,
    /// No message.
    Tone,
    /// Bytes, shown as hex.
    Binary,
    /// A FLEX operator's control text.
    Secure,
}

impl Kind {
    /// The name used in exports, such as `alpha`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Alpha => "alpha",
            Self::Numeric => "numeric",
            Self::Tone => "tone",
            Self::Binary => "binary",
            Self::Secure => "secure",
        }
    }
}

/// Whether to read POCSAG messages as text or as digits. FLEX says which it sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reading {
    /// Whichever is likelier for each page.
    #[default]
    Auto,
    /// Always text, even what looks like data.
    Text,
    /// Always digits.
    Digits,
}

/// One received page, its fragments joined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Page {
    /// Protocol and speed.
    pub mode: Mode,
    /// None where the address was lost. For a FLEX group call, the temporary address.
    pub capcode: Option<u64>,
    /// A FLEX group call's capcodes.
    pub members: Vec<u64>,
    /// POCSAG's function, 0 to 3.
    pub function: Option<u8>,
    /// The likeliest kind of content.
    pub kind: Kind,
    /// The content without its padding; U+FFFD stands for a lost character.
    pub text: String,
    /// POCSAG does not say whether a message is text or digits: this is the less likely reading. A FLEX text has its
    /// codes here, in hex, if the text alone would not give them back. With `text`, it holds all that was sent.
    pub other_reading: Option<String>,
    /// The character set in which text was read.
    pub charset: Charset,
    /// True unless the decoder is confident that the page is whole and right. The first of its `notes` then says why.
    pub damaged: bool,
    /// How many bits of the page's words were corrected.
    pub corrected_bits: u32,
    /// Seconds from the start of the input to the page's address word.
    pub time: f64,
    /// Remarks, such as a sender's mistakes.
    pub notes: Vec<Note>,
    /// Where a FLEX page was found.
    pub flex: Option<flex::Origin>,
}

impl Page {
    /// The page with its text read in another character set.
    #[must_use]
    pub fn in_charset(self, charset: Charset) -> Self {
        self.read_as(&charset.into(), Reading::Auto)
    }

    /// The page read afresh from its codes. Nothing is lost, so it can be read in one way after another.
    ///
    /// ```
    /// use pagerlab_codec::{Charset, Content, Message, Mode, Reading, encode};
    ///
    /// let message = Message::new(8, Content::Alpha("Dc:C".into()));
    /// let page = encode(Mode::Pocsag1200, &[message], &Default::default())?.pages(Charset::Ascii).remove(0);
    /// let as_digits = page.read_as(&Charset::Ascii.into(), Reading::Digits);
    /// assert_eq!(as_digits.read_as(&Charset::Zh.into(), Reading::Text).text, "你好");
    /// # Ok::<(), pagerlab_codec::EncodeError>(())
    /// ```
    #[must_use]
    pub fn read_as(mut self, alphabet: &Alphabet, reading: Reading) -> Self {
        let was_read = match self.mode.protocol() {
            Protocol::Pocsag => Recovered::of(&self).map(|message| message.read_into(&mut self, alphabet, reading)),
            Protocol::Flex => flex::text::read_again(&mut self, alphabet, reading),
        };
        if was_read.is_none() {
            // A page that was put together elsewhere may have nothing but its text to go by.
            let text = match self.kind {
                Kind::Alpha | Kind::Secure => Some(&mut self.text),
                _ => self.other_reading.as_mut(),
            };
            if let Some(text) = text {
                let Some(codes) = self.charset.codes_of(text) else { return self };
                *text = alphabet.decode(&codes);
            }
            self.charset = alphabet.charset();
        }
        self
    }

    /// The message as 7-bit codes, whichever way it was read, and perhaps with padding. A lost code is none.
    pub fn text_codes(&self) -> Option<Vec<Option<u8>>> {
        match self.mode.protocol() {
            Protocol::Pocsag => Recovered::of(self)
                .map(|message| message.text_codes())
                .or_else(|| self.charset.codes_of(&self.text).filter(|_| self.kind == Kind::Alpha)),
            Protocol::Flex => flex::text::codes(self),
        }
    }

    /// A POCSAG message as 4-bit codes, whichever way it was read, with its padding. A lost code is none.
    pub fn digit_codes(&self) -> Option<Vec<Option<u8>>> {
        Recovered::of(self).filter(|_| self.mode.protocol() == Protocol::Pocsag).map(|message| message.digit_codes())
    }
}
