//! A page as the decoders give it.

use alloc::{string::String, vec::Vec};

use serde::{Deserialize, Serialize};

use crate::{Charset, Mode, Note, flex};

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
    /// POCSAG does not say whether a message is text or digits: this is the less likely reading.
    pub other_reading: Option<String>,
    /// The character set in which text was read.
    pub charset: Charset,
    /// True unless the decoder is confident that the page is whole and right.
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
    pub fn in_charset(mut self, charset: Charset) -> Self {
        let old = core::mem::replace(&mut self.charset, charset);
        let text = match self.kind {
            Kind::Alpha | Kind::Secure => Some(&mut self.text),
            _ => self.other_reading.as_mut(),
        };
        if let Some(text) = text {
            *text = text.chars().map(|letter| old.encode(letter).map_or(letter, |code| charset.decode(code))).collect();
        }
        self
    }
}
