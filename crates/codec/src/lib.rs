//! POCSAG and FLEX: pages to codewords to bits, and back. No I/O, no clock.

#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "typescript"))]
extern crate std;

pub mod bch;
mod charset;
pub mod description;
mod dump;
pub mod flex;
mod message;
mod mode;
mod note;
mod page;
pub mod pocsag;
mod soft;
mod transmission;
mod word;

pub use charset::{Charset, UnknownCharset, printable};
pub use description::{Description, WordDetail};
pub use dump::{Dump, DumpError};
pub use message::{Content, EncodeError, EncodeOptions, Message, MessageField};
pub use mode::{Mode, Protocol, UnknownMode};
pub use note::Note;
pub use page::{Kind, Page};
pub use soft::{ExpectedWord, SoftWord};
pub use transmission::{SymbolRun, Transmission, encode};
pub use word::Word;
