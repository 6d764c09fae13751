//! Reads and writes audio and IQ recordings, streaming, in memory that does not grow with their length.
//!
//! A [`Reader`] goes by content first, then by what the user said ([`Hints`]), then by the file's name. It reads WAV
//! (PCM, float, µ-law, A-law, ADPCM, RF64, unfinished or cut short), AIFF, FLAC, MP3, Ogg Vorbis, AAC, M4A, SigMF and
//! headerless samples. A [`Writer`] writes WAV, SigMF and headerless samples.
//!
//! ```
//! use std::io::Cursor;
//!
//! use pagerlab_capture::{Hints, Reader, Source, Writer};
//!
//! let mut writer = Writer::wav(Vec::new(), 48_000, 1, Some(3))?;
//! writer.write(&[0.0, 0.5, -0.5])?;
//! let file = writer.finish()?;
//!
//! let mut reader = Reader::open(Source::seekable(Cursor::new(file))?, &Hints::default())?;
//! assert_eq!(reader.info().rate, 48_000);
//! assert_eq!(reader.read()?, Some(&[0.0, 0.5, -0.5][..]));
//! assert_eq!(reader.read()?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compressed;
mod container;
mod detect;
mod encoding;
mod error;
mod format;
mod info;
mod name;
mod open;
mod packed;
mod reader;
mod source;
mod writer;

pub use error::Error;
pub use format::{Format, UnknownFormat};
pub use info::{Hints, Info, Layout};
pub use name::parse_hertz;
pub use reader::Reader;
pub use source::Source;
pub use writer::{Metadata, Writer};
