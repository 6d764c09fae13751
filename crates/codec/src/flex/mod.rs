//! FLEX: frames of 1.875 s, each with up to four phases of 88 interleaved words.
//!
//! ```text
//! frame   | Sync 1 | frame information | Sync 2 | block 0 | ... | block 10 |
//! phase   | block information | addresses | vectors | message words | idle fill |
//! ```
//!
//! An address calls a pager. The vector in the same place of the next field says what kind of page it gets, and
//! where its words are.
//!
//! ```
//! use pagerlab_codec::{Charset, Content, EncodeOptions, Message, Mode, Transmission, encode, flex};
//!
//! let call = Message { capcodes: vec![1001, 123_456_789], ..Message::new(0, Content::Alpha("To all".into())) };
//! let sent = encode(Mode::Flex1600x2, &[call], &EncodeOptions::default())?;
//! let Transmission::Flex { mode, frames, .. } = sent else { unreachable!() };
//!
//! let mut decoder = flex::Decoder::new(Charset::Ascii);
//! let mut pages = Vec::new();
//! for (index, frame) in frames.iter().enumerate() {
//!     decoder.push_frame(mode, frame, index as f64 * flex::air::FRAME_SECONDS, &mut pages);
//! }
//! decoder.finish(&mut pages);
//! assert_eq!((pages[0].text.as_str(), &pages[0].members[..]), ("To all", &[1001, 123_456_789][..]));
//! # Ok::<(), pagerlab_codec::EncodeError>(())
//! ```

mod address;
pub mod air;
mod bits;
mod body;
mod decode;
mod describe;
mod encode;
mod field;
mod info;
mod options;
mod step;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod vector;

use alloc::vec::Vec;

pub use address::home;
pub(crate) use bits::read_bits;
pub use decode::Decoder;
pub(crate) use decode::pages;
pub(crate) use describe::describe;
pub(crate) use encode::encode;
pub(crate) use field::{checksum_fits, pack, unpack};
pub use info::Announcement;
pub use options::{FrameOptions, MessageOptions};
use serde::{Deserialize, Serialize};
pub use step::Aligner;

use crate::Word;

/// The words of one frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Frame {
    /// The frame information word.
    pub info: Word,
    /// The de-interleaved words of each of the mode's phases, in the order of their bits on air: 88, or fewer if cut short.
    pub phases: Vec<Vec<Word>>,
}

/// Where in the FLEX schedule a page was found, and how it was sent.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Origin {
    /// The cycle, 0 to 14.
    pub cycle: u8,
    /// The frame, 0 to 127.
    pub frame: u8,
    /// The phase, `A` to `D`.
    pub phase: char,
    /// The vector type, 0 to 7; none for a tone-only address, or where the vector was lost.
    pub vector: Option<u8>,
    /// Whether the address was among the priority addresses.
    pub priority: bool,
    /// The message number, 0 to 63, of a numbered page.
    pub number: Option<u8>,
    /// A tone page's source, 0 to 7.
    pub source: Option<u8>,
}
