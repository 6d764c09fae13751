//! Unpacks gzip as it is read, so that memory does not depend on what a file unpacks to.

use std::io::{self, BufRead, BufReader, Read, Seek, Take};

use flate2::bufread::GzDecoder;

const BUFFER_BYTES: usize = 1 << 16;
/// Compressed audio hardly shrinks in gzip. Its decoders keep tags and indexes in memory, so it may unpack to this many
/// times its size and this many bytes more.
const AUDIO_GROWTH: (u64, u64) = (8, 32_000_000);

/// Whether `head` starts with gzip's signature, its one method, and flags whose reserved bits are clear.
pub fn is_gzip(head: &[u8]) -> bool {
    matches!(head, [0x1F, 0x8B, 8, 0..0x20, ..])
}

/// The `Take` has no real limit: it counts the packed bytes.
type Member<R> = GzDecoder<BufReader<Take<R>>>;

/// The contents of a gzip file, which may be several members joined end to end.
pub struct Gunzip<R> {
    /// The member that is being read. It is taken out only while the next one is put in.
    member: Option<Member<R>>,
    /// How many bytes have been unpacked.
    position: u64,
    holds_compressed_audio: bool,
}

impl<R: Read + Seek> Gunzip<R> {
    /// The start of `packed` must be the start of the gzip data.
    pub fn new(packed: R) -> Self {
        Self { member: Some(first_member(packed)), position: 0, holds_compressed_audio: false }
    }

    /// The name that the file had when it was packed.
    pub fn original_name(&self) -> Option<String> {
        Some(String::from_utf8_lossy(self.member.as_ref()?.header()?.filename()?).into_owned())
    }

    /// From now on, reading fails once the contents have outgrown [`AUDIO_GROWTH`].
    pub fn expect_compressed_audio(&mut self) {
        self.holds_compressed_audio = true;
    }

    /// Moves to `position`, or to the end if that comes first, and says where that is. Going back means unpacking again
    /// from the start.
    pub fn seek(&mut self, position: u64) -> io::Result<u64> {
        if position < self.position {
            self.member().get_mut().get_mut().get_mut().rewind()?;
            self.member = self.member.take().map(|member| first_member(member.into_inner().into_inner().into_inner()));
            self.position = 0;
        }
        let ahead = position - self.position;
        io::copy(&mut BufReader::with_capacity(BUFFER_BYTES, self.take(ahead)), &mut io::sink())?;
        Ok(self.position)
    }

    fn member(&mut self) -> &mut Member<R> {
        self.member.as_mut().expect("a member is always put back")
    }

    fn check_growth(&mut self) -> io::Result<()> {
        let (factor, margin) = AUDIO_GROWTH;
        let packed_bytes = u64::MAX - self.member().get_ref().get_ref().limit();
        if self.holds_compressed_audio && self.position > factor * packed_bytes + margin {
            return Err(io::Error::other(format!(
                "it is compressed audio that unpacks to over {factor} times its size. Unpack it with gunzip first"
            )));
        }
        Ok(())
    }
}

impl<R: Read + Seek> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.check_growth()?;
            let count = self.member().read(buffer).map_err(explain)?;
            self.position += count as u64;
            // What follows a member is another one, or padding, which gunzip ignores too.
            if count > 0 || buffer.is_empty() || !self.member().get_mut().fill_buf()?.starts_with(&[0x1F]) {
                return Ok(count);
            }
            self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
        }
    }
}

fn first_member<R: Read>(packed: R) -> Member<R> {
    GzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, packed.take(u64::MAX)))
}

fn explain(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("its gzip data is cut short"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => io::Error::other("its gzip data is damaged"),
        _ => error,
    }
}
