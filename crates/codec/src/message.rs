//! What a sender asks for, and why it may be refused.

use alloc::{string::String, vec::Vec};

use serde::{Deserialize, Serialize};

use crate::{Charset, flex};

/// A page to be sent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Message {
    /// The recipients. Several make a group call in FLEX, and a page each in POCSAG.
    pub capcodes: Vec<u64>,
    /// POCSAG's function, 0 to 3. By default 0 for digits and tones, 3 for text.
    #[serde(default)]
    pub function: Option<u8>,
    /// What the page says.
    pub content: Content,
    /// Choices that only FLEX has.
    #[serde(default)]
    pub flex: flex::MessageOptions,
}

impl Message {
    /// A page to one pager, with every choice at its default.
    pub fn new(capcode: u64, content: Content) -> Self {
        Self { capcodes: alloc::vec![capcode], function: None, content, flex: flex::MessageOptions::default() }
    }
}

/// What a page says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", content = "text", rename_all = "lowercase")]
pub enum Content {
    /// Text in 7-bit characters.
    Alpha(String),
    /// Digits and a few signs, in 4-bit characters.
    Numeric(String),
    /// No message: the pager only beeps.
    Tone,
    /// Bytes written as hex digits (FLEX only).
    Binary(String),
    /// An operator's control text (FLEX only). It is not encrypted.
    Secure(String),
}

/// Choices that hold for a whole transmission.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct EncodeOptions {
    /// The pagers' character set.
    pub charset: Charset,
    /// Choices that only FLEX has.
    pub flex: flex::FrameOptions,
}

/// The input that an [`EncodeError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum MessageField {
    /// [`Message::capcodes`].
    Capcode,
    /// [`Message::function`].
    Function,
    /// [`Message::content`].
    Content,
    /// [`Message::flex`] or the [`EncodeOptions`].
    Options,
}

/// The input at fault, and the reason: an [`EncodeError`] that does not yet know its message.
pub(crate) type Refusal = (MessageField, String);

/// Why a message cannot be sent as it stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[error("{reason}")]
pub struct EncodeError {
    /// Which message of the list, from 0; none where the fault is the whole transmission's.
    pub message: Option<usize>,
    /// Which of its inputs.
    pub field: MessageField,
    /// What is wrong and what would be accepted, in plain words.
    pub reason: String,
}
