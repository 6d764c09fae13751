//! Whole jobs for POCSAG and FLEX, as PagerLab's page and command line do them.
//!
//! | Job | Start at |
//! |---|---|
//! | A recording to pages | [`Decoding`] |
//! | A recording to a waveform or a spectrogram | [`Stretch`] |
//! | Pages to JSON, CSV or lines of text | [`Export`] |
//! | Pages to the lines that multimon-ng's options ask for | [`StandIn`] |
//! | A page to what its network means by it | [`Meaning`] |
//! | A file to a character table | [`CodeTable`] |
//! | A spreadsheet to messages | [`PageList`] |
//! | A list of capcodes to names and alerts | [`names`] |
//! | Messages to an audio or IQ file | [`Broadcast`] |
//!
//! [`radio`] and [`lessons`] are the crates `pagerlab-radio` and `pagerlab-teach`, so that one dependency gives all.
//!
//! ```
//! use std::io::Cursor;
//!
//! use pagerlab_capture::{Hints, Reader, Source};
//! use pagerlab_codec::{Mode, encode};
//! use pagerlab_modem::Event;
//! use pagerlab_toolkit::{Broadcast, Decoding, Export, FileType, PageList, Programme};
//!
//! let list = PageList::read(b"8,Hello", Mode::Pocsag1200, &Default::default())?;
//! let transmission = encode(Mode::Pocsag1200, &list.messages, &Default::default())?;
//! let broadcast = Broadcast::new(Programme::Pages { transmission }, &Default::default())?;
//! let wav = broadcast.save(&FileType::default(), "hello", Vec::new())?;
//!
//! let reader = Reader::open(Source::seekable(Cursor::new(wav))?, &Hints::default())?;
//! let mut lines = String::new();
//! for events in Decoding::new(reader, Default::default())? {
//!     for event in events? {
//!         if let Event::Page(reception) = event {
//!             lines += &Export::Multimon.line(&reception.into());
//!         }
//!     }
//! }
//! assert_eq!(lines, "POCSAG1200: Address:       8  Function: 3  Alpha:   Hello\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod code_table;
mod decode;
mod excerpt;
mod export;
mod meaning;
pub mod names;
mod picture;
mod queue;
mod sheet;

pub use code_table::{CodeTable, CodeTableError};
pub use decode::{Account, Decoding};
pub use excerpt::{Cut, Excerpt};
pub use export::{Entry, Export, StandIn, StandInReading};
pub use meaning::{DapnetPage, Meaning, Network};
pub use pagerlab_radio::{
    self as radio, Broadcast, Container, Cue, FileType, Programme, SendError, parse_announcement,
};
pub use pagerlab_teach as lessons;
pub use picture::{Passband, Stretch};
pub use queue::{BadRow, ListError, PageList};
pub use sheet::parse_capcodes;

/// Runs the manual's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/libraries.md")]
struct Manual;
