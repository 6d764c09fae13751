//! POCSAG and FLEX: pages to codewords to bits, and back. `no_std`, with no I/O and no clock.
//!
//! [`encode`] packs [`Message`]s into a [`Transmission`], which gives its symbols for a modulator, its [`Page`]s, and a
//! [`Description`] of every bit. A receiver turns soft bits into words with [`SoftWord`], and pushes those into a
//! [`pocsag::Decoder`] or a [`flex::Decoder`]. [`Dump`] reads words from text, and a [`Check`] names their mistakes.
//!
//! ```
//! use pagerlab_codec::{Charset, Content, EncodeOptions, Message, Mode, encode};
//!
//! let message = Message::new(8, Content::Alpha("Hello".into()));
//! let mut transmission = encode(Mode::Pocsag1200, &[message], &EncodeOptions::default())?;
//! assert_eq!(transmission.describe(Charset::Ascii).words[1].label, "Capcode 8, function 3");
//!
//! transmission.flip(2, 5);
//! let page = &transmission.pages(Charset::Ascii)[0];
//! assert_eq!((page.text.as_str(), page.corrected_bits, page.damaged), ("Hello", 1, false));
//! # Ok::<(), pagerlab_codec::EncodeError>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "typescript", feature = "lent-gbk"))]
extern crate std;

pub mod bch;
mod charset;
mod check;
pub mod description;
mod doubt;
mod dump;
pub mod flex;
mod guess;
mod identity;
mod message;
mod mode;
mod note;
mod page;
pub mod pocsag;
mod repeats;
mod soft;
mod transmission;
mod word;

#[cfg(feature = "lent-gbk")]
pub use charset::lend_gbk;
pub use charset::{Alphabet, Charset, UnknownCharset, gb2312_character, printable};
pub use check::{Check, Difference, Finding};
pub use description::{Description, WordDetail};
pub use dump::{Dump, DumpError, WordsForm};
pub use guess::Guess;
pub use message::{Content, EncodeError, EncodeOptions, Message, MessageField};
pub use mode::{Mode, Protocol, UnknownMode};
pub use note::Note;
pub use page::{Kind, Page, Reading};
pub use repeats::Repeats;
pub use soft::{ExpectedWord, SoftWord};
pub use transmission::{SymbolRun, Transmission, encode, encode_as};
pub use word::Word;
