//! The headers of uncompressed recordings. Each parser leaves the cursor at the first sample.
//!
//! These are ours, not a library's, since real files have wrong sizes, come down pipes and carry SDR metadata.

pub mod aiff;
pub mod auxi;
pub mod raw;
pub mod sdriq;
pub mod sigmf;
pub mod wav;

use crate::{Error, Layout, packing::Packing};

/// How many chunks may come before the samples. A run of zeros would otherwise be walked eight bytes at a time.
const MAX_CHUNKS: usize = 1000;

/// What a header says.
pub struct Header {
    pub container: &'static str,
    pub packing: Packing,
    pub rate: u32,
    pub channels: usize,
    /// None where the header does not say.
    pub layout: Option<Layout>,
    pub centre_hz: Option<f64>,
    /// When the first sample was taken, in milliseconds of Unix time.
    pub started_ms: Option<u64>,
    /// The size of the samples; none where they run to the end.
    pub bytes: Option<u64>,
}

/// The numbers in a piece of a header.
struct Fields<'a> {
    bytes: &'a [u8],
    big_endian: bool,
}

impl Fields<'_> {
    fn number(&self, at: usize, size: usize) -> Result<u64, Error> {
        let field = self.bytes.get(at..at + size).ok_or_else(|| Error::malformed("its format chunk is too short"))?;
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Ok(if self.big_endian { field.iter().fold(0, append) } else { field.iter().rev().fold(0, append) })
    }
}
