//! Why a recording cannot be read.

use std::io;

use crate::Format;

/// Why a recording cannot be read. Each message names the cause, and reads on after a file's name and a colon.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no bytes, or a header with no samples after it.
    #[error("it is empty: there are no samples in it")]
    Empty,
    /// It is some other kind of file.
    #[error("it is {0}, not a recording")]
    NotARecording(&'static str),
    /// Neither content nor name tells what it is. [`Hints::format`](crate::Hints::format) makes it readable.
    #[error("it is not a recording in any known format")]
    UnknownFormat,
    /// Headerless IQ whose rate nothing tells. [`Hints::rate`](crate::Hints::rate) makes it readable.
    #[error("it holds {0} samples, but neither the file nor its name gives their rate")]
    UnknownRate(Format),
    /// Half of a recording that is two files: see [`OtherHalf`](crate::OtherHalf). It names the missing half's ending.
    #[error("a {kind} recording is two files, and the {0} file is missing", kind = if .0.contains("sigmf") { "SigMF" } else { "PortaPack" })]
    MissingPart(&'static str),
    /// The file breaks the rules of its own format.
    #[error("it is malformed: {0}")]
    Malformed(String),
    /// The file may be sound, but its format or codec is not one that is read here.
    #[error("{0} is not supported")]
    Unsupported(String),
    /// The file may be sound, but it is past a limit or is not what the hints say.
    #[error("{0}")]
    Unsuitable(String),
    /// The bytes could not be fetched.
    #[error("it cannot be read: {0}")]
    Io(#[from] io::Error),
}

impl Error {
    pub(crate) fn malformed(reason: impl Into<String>) -> Self {
        Self::Malformed(reason.into())
    }
}
