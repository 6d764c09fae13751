//! Reads and writes audio and IQ recordings, streaming, in memory that does not grow with their length.
//!
//! A [`Reader`] goes by content first, then by what the user said ([`Hints`]), then by the file's name. It reads WAV
//! (PCM, float, µ-law, A-law, ADPCM, RF64, unfinished or cut short), AIFF, FLAC, MP3, Ogg Vorbis, AAC, M4A, SigMF,
//! SDRangel's `.sdriq`, a Flipper Zero's `.sub` and headerless samples, and any of them gzipped. [`OtherHalf`] finds the
//! file that describes the samples of SigMF or of a PortaPack. A [`Writer`] writes WAV, SigMF and headerless samples,
//! and [`write_flipper_sub`] a `.sub`.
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

mod ascii;
mod compressed;
mod container;
mod detect;
mod encoding;
mod error;
mod flipper;
mod format;
mod frequency;
mod gzip;
mod info;
mod name;
mod open;
mod packed;
mod packing;
mod pair;
mod reader;
mod relay;
mod source;
mod writer;

pub use error::Error;
pub use flipper::{FlipperPreset, write_flipper_sub};
pub use format::{Format, UnknownFormat};
pub use frequency::parse_frequency;
pub use info::{Hints, Info, Layout};
pub use name::parse_hertz;
pub use pair::OtherHalf;
pub use reader::Reader;
pub use source::Source;
pub use writer::{Metadata, Writer};
