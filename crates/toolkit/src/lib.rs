//! Whole jobs that the page and the command line share.

mod decode;
mod export;
pub mod lessons;
mod picture;
mod queue;
mod send;

pub use decode::Decoding;
pub use export::{Entry, Export};
pub use picture::{Passband, Stretch};
pub use queue::{BadRow, ListError, PageList, parse_capcodes};
pub use send::{Broadcast, Container, Cue, FileType, Programme, SendError, parse_announcement};
