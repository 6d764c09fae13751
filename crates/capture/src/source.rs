//! Where a recording's bytes come from: a file, which can seek, or a pipe, which cannot, or gzip data in either.

use std::io::{self, Read, Seek, SeekFrom};

use symphonia::core::io::MediaSource;

use crate::{Error, gzip::Gunzip};

trait ReadSeek: Read + Seek + Send + Sync {}
impl<T: Read + Seek + Send + Sync> ReadSeek for T {}

enum Bytes {
    File {
        file: Box<dyn ReadSeek>,
        length: u64,
    },
    Pipe(Box<dyn Read + Send + Sync>),
    /// Its length is known only if it has been measured.
    Gzip {
        contents: Box<Gunzip<Cursor>>,
        is_pipe: bool,
        length: Option<u64>,
    },
}

/// The bytes of a recording. They need no buffering.
pub struct Source(pub(crate) Cursor);

impl Source {
    /// A file, or anything else that can seek. It is read from its start.
    pub fn seekable(mut file: impl Read + Seek + Send + Sync + 'static) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        file.rewind()?;
        Ok(Self::new(Bytes::File { file: Box::new(file), length }))
    }

    /// A pipe, read as it comes. With no header and no hint, it is taken as s16 audio at 22050 Hz.
    pub fn pipe(pipe: impl Read + Send + Sync + 'static) -> Self {
        Self::new(Bytes::Pipe(Box::new(pipe)))
    }

    fn new(bytes: Bytes) -> Self {
        Self(Cursor { bytes, ahead: Vec::new(), position: 0, origin: 0 })
    }
}

/// A place in a source, with a look ahead.
pub struct Cursor {
    bytes: Bytes,
    /// Taken from `bytes`, but not yet given out.
    ahead: Vec<u8>,
    position: u64,
    /// Where position 0 lies in the file.
    origin: u64,
}

impl Cursor {
    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn is_pipe(&self) -> bool {
        match &self.bytes {
            Bytes::File { .. } => false,
            Bytes::Pipe(_) => true,
            Bytes::Gzip { is_pipe, .. } => *is_pipe,
        }
    }

    /// A cursor on the contents of the gzip data that starts here.
    pub fn gunzipped(mut self) -> Self {
        self.start_here();
        let is_pipe = self.is_pipe();
        Source::new(Bytes::Gzip { contents: Box::new(Gunzip::new(self)), length: None, is_pipe }).0
    }

    /// The name that gzipped contents had when they were packed.
    pub fn original_name(&self) -> Option<String> {
        if let Bytes::Gzip { contents, .. } = &self.bytes { contents.original_name() } else { None }
    }

    /// Prepares for a decoder of compressed audio, which seeks only where it knows the length.
    pub fn expect_compressed_audio(&mut self) -> io::Result<()> {
        let Bytes::Gzip { contents, length, is_pipe } = &mut self.bytes else { return Ok(()) };
        contents.expect_compressed_audio();
        if !*is_pipe {
            *length = Some(contents.seek(u64::MAX)?);
            self.seek(SeekFrom::Start(self.position))?;
        }
        Ok(())
    }

    /// How many bytes are left; none for a pipe, and for gzip data that has not been measured.
    pub fn remaining(&self) -> Option<u64> {
        self.byte_len().map(|length| length.saturating_sub(self.position))
    }

    /// Forgets everything before the present place, which becomes position 0.
    pub fn start_here(&mut self) {
        self.origin += std::mem::take(&mut self.position);
    }

    /// The next `count` bytes, or all that are left, without moving on.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len()) as u64;
        self.bytes.reader().take(missing).read_to_end(&mut self.ahead)?;
        Ok(&self.ahead[..count.min(self.ahead.len())])
    }

    /// The next `count` bytes of a header.
    pub fn header(&mut self, count: usize) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.take(count as u64).read_to_end(&mut bytes)?;
        if bytes.len() < count { Err(Error::malformed("it ends inside its header")) } else { Ok(bytes) }
    }

    /// Moves on by `count` bytes, or to the end.
    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        match self.remaining() {
            Some(remaining) => self.seek(SeekFrom::Start(self.position + count.min(remaining))),
            None => io::copy(&mut self.take(count), &mut io::sink()),
        }
        .map(drop)
    }
}

impl Bytes {
    fn reader(&mut self) -> &mut dyn Read {
        match self {
            Self::File { file, .. } => file,
            Self::Pipe(pipe) => pipe,
            Self::Gzip { contents, .. } => contents,
        }
    }
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.ahead.is_empty() {
            loop {
                match self.bytes.reader().read(buffer) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    result => break result?,
                }
            }
        } else {
            let count = self.ahead.as_slice().read(buffer)?;
            self.ahead.drain(..count);
            count
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.byte_len().and_then(|end| end.checked_add_signed(step)),
        };
        let place = position.ok_or(io::ErrorKind::UnexpectedEof)?.saturating_add(self.origin);
        let reached = match &mut self.bytes {
            Bytes::File { file, length } => file.seek(SeekFrom::Start(place.min(*length)))?,
            Bytes::Gzip { contents, is_pipe: false, .. } => contents.seek(place)?,
            _ => return Err(io::Error::new(io::ErrorKind::NotSeekable, "a pipe can only be read in order")),
        };
        let position = reached.saturating_sub(self.origin);
        self.ahead.clear();
        self.position = position;
        Ok(position)
    }
}

impl MediaSource for Cursor {
    fn is_seekable(&self) -> bool {
        self.byte_len().is_some()
    }

    fn byte_len(&self) -> Option<u64> {
        match self.bytes {
            Bytes::File { length, .. } => Some(length.saturating_sub(self.origin)),
            Bytes::Pipe(_) => None,
            Bytes::Gzip { length, .. } => length.map(|length| length.saturating_sub(self.origin)),
        }
    }
}
