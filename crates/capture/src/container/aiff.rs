//! AIFF, and AIFF-C with uncompressed or G.711 samples.

use super::{Fields, Header, MAX_CHUNKS};
use crate::{
    Error,
    encoding::{Encoding, Number},
    packing::Packing,
    source::Cursor,
};

/// Channels, frames, bits, rate and, in AIFF-C, the codec.
const COMMON_BYTES: u64 = 22;

pub fn read(cursor: &mut Cursor) -> Result<Header, Error> {
    let names_codec = cursor.header(12)?.ends_with(b"AIFC");
    let mut common = None;
    for _ in 0..MAX_CHUNKS {
        let chunk = cursor.header(8)?;
        let size = Fields { bytes: &chunk, big_endian: true }.number(4, 4)?;
        if chunk.starts_with(b"SSND") {
            let common: Vec<u8> = common.ok_or_else(|| Error::malformed("no format chunk comes before its samples"))?;
            let offset = Fields { bytes: &cursor.header(8)?, big_endian: true }.number(0, 4)?;
            cursor.skip(offset)?;
            let fields = Fields { bytes: &common, big_endian: true };
            let codec = common.get(18..22).filter(|_| names_codec).unwrap_or(b"NONE");
            // An 80-bit float: sign and exponent, then a mantissa with its leading 1.
            let rate = fields.number(10, 8)? as f64 * 2_f64.powi(fields.number(8, 2)? as i32 - 16383 - 63);
            return Ok(Header {
                container: "AIFF",
                packing: Packing::Plain(encoding(codec, fields.number(6, 2)? as usize)?),
                rate: rate.round() as u32,
                channels: fields.number(0, 2)? as usize,
                layout: None,
                centre_hz: None,
                started_ms: None,
                // A writer that could not go back leaves the size at nothing.
                bytes: size.checked_sub(8 + offset).filter(|&bytes| bytes > 0),
            });
        }
        let body = cursor.header(size.min(COMMON_BYTES) as usize)?;
        cursor.skip(size + size % 2 - body.len() as u64)?;
        if chunk.starts_with(b"COMM") {
            common = Some(body);
        }
    }
    Err(Error::malformed("it has no sound chunk"))
}

fn encoding(codec: &[u8], bits: usize) -> Result<Encoding, Error> {
    match codec.to_ascii_lowercase().as_slice() {
        b"none" | b"twos" | b"in24" | b"in32" => Encoding::new(Number::Signed, bits.div_ceil(8), true),
        b"sowt" => Encoding::new(Number::Signed, bits.div_ceil(8), false),
        b"raw " => Some(Encoding::U8),
        b"fl32" => Encoding::new(Number::Float, 4, true),
        b"fl64" => Encoding::new(Number::Float, 8, true),
        b"ulaw" => Encoding::new(Number::MuLaw, 1, true),
        b"alaw" => Encoding::new(Number::ALaw, 1, true),
        _ => return Err(Error::Unsupported(format!("the AIFF codec \"{}\"", codec.escape_ascii()))),
    }
    .ok_or_else(|| Error::malformed(format!("its header gives {bits} bits a sample")))
}
