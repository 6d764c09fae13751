//! Unpacks gzip as it is read, so that memory does not depend on what a file unpacks to.

use std::io::{self, BufRead, BufReader, Read, Seek};

use flate2::bufread::GzDecoder;

use crate::source::Cursor;

const BUFFER_BYTES: usize = 1 << 16;
/// Compressed audio hardly shrinks in gzip. Its decoders keep tags and indexes in memory, so it may unpack to this many
/// times its size and this many bytes more.
const AUDIO_GROWTH: (u64, u64) = (8, 32_000_000);

/// Whether `head` starts with gzip's signature, its one method, and flags whose reserved bits are clear.
pub fn is_gzip(head: &[u8]) -> bool {
    matches!(head, [0x1F, 0x8B, 8, 0..0x20, ..])
}

/// The contents of a gzip file, which may be several members joined end to end.
pub struct Gunzip {
    /// The member that is being read. It is taken out only while the next one is put in.
    member: Option<GzDecoder<BufReader<Cursor>>>,
    /// How many bytes have been unpacked.
    position: u64,
    holds_compressed_audio: bool,
}

impl Gunzip {
    /// The cursor's position 0 must be the start of the gzip data.
    pub fn new(packed: Cursor) -> Self {
        let member = GzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, packed));
        Self { member: Some(member), position: 0, holds_compressed_audio: false }
    }

    /// The name that the file had when it was packed.
    pub fn original_name(&self) -> Option<String> {
        Some(String::from_utf8_lossy(self.member.as_ref()?.header()?.filename()?).into_owned())
    }

    pub fn is_pipe(&self) -> bool {
        self.packed().is_none_or(Cursor::is_pipe)
    }

    /// From now on, reading fails once the contents have outgrown [`AUDIO_GROWTH`].
    pub fn expect_compressed_audio(&mut self) {
        self.holds_compressed_audio = true;
    }

    /// Moves to `position`, or to the end if that comes first, and says where that is. Going back means unpacking again
    /// from the start.
    pub fn seek(&mut self, position: u64) -> io::Result<u64> {
        if position < self.position {
            self.member().get_mut().rewind()?;
            self.start_member();
            self.position = 0;
        }
        let ahead = position - self.position;
        io::copy(&mut BufReader::with_capacity(BUFFER_BYTES, self.take(ahead)), &mut io::sink())?;
        Ok(self.position)
    }

    fn packed(&self) -> Option<&Cursor> {
        self.member.as_ref().map(|member| member.get_ref().get_ref())
    }

    fn member(&mut self) -> &mut GzDecoder<BufReader<Cursor>> {
        self.member.as_mut().expect("a member is always put back")
    }

    fn start_member(&mut self) {
        self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
    }

    fn check_growth(&self) -> io::Result<()> {
        let (factor, margin) = AUDIO_GROWTH;
        if self.holds_compressed_audio && self.position > factor * self.packed().map_or(0, Cursor::position) + margin {
            return Err(io::Error::other(format!(
                "it is compressed audio that unpacks to over {factor} times its size. Unpack it with gunzip first"
            )));
        }
        Ok(())
    }
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.check_growth()?;
            let count = self.member().read(buffer).map_err(explain)?;
            self.position += count as u64;
            // What follows a member is another one, or padding, which gunzip ignores too.
            if count > 0 || buffer.is_empty() || !self.member().get_mut().fill_buf()?.starts_with(&[0x1F]) {
                return Ok(count);
            }
            self.start_member();
        }
    }
}

fn explain(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("its gzip data is cut short"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => io::Error::other("its gzip data is damaged"),
        _ => error,
    }
}
