//! WAV, with its big-endian (RIFX) and 64-bit (RF64, BW64) forms.

use std::io::{Seek, SeekFrom};

use super::{Fields, Header, MAX_CHUNKS, auxi};
use crate::{
    Error, Layout,
    encoding::{Encoding, Number},
    packing::{Adpcm, Packing},
    source::Cursor,
};

/// The format chunk has nothing of use beyond this.
const USEFUL_BYTES: u64 = 64;

const PCM: u64 = 1;
const MS_ADPCM: u64 = 2;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const IMA_ADPCM: u64 = 0x11;
const GSM: u64 = 0x31;
const MP3: u64 = 0x55;
const EXTENSIBLE: u64 = 0xFFFE;

/// None where the samples are MP3 frames, which need no header.
pub fn read(cursor: &mut Cursor) -> Result<Option<Header>, Error> {
    let start = cursor.header(12)?;
    if !start.ends_with(b"WAVE") {
        return Err(Error::NotARecording("a RIFF file without audio"));
    }
    let big_endian = start.starts_with(b"RIFX");
    let (mut format, mut tuning) = (None, auxi::Tuning::default());
    for _ in 0..MAX_CHUNKS {
        if cursor.peek(1)?.is_empty() && format.is_some() {
            break;
        }
        let chunk = cursor.header(8)?;
        let size = Fields { bytes: &chunk, big_endian }.number(4, 4)?;
        if chunk.starts_with(b"data") {
            let format: Vec<u8> = format.ok_or_else(|| Error::malformed("no format chunk comes before its samples"))?;
            let fields = Fields { bytes: &format, big_endian };
            let channels = fields.number(2, 2)? as usize;
            let Some(packing) = packing(&fields, channels)? else { return Ok(None) };
            return Ok(Some(Header {
                container: "WAV",
                packing,
                rate: fields.number(4, 4)? as u32,
                channels,
                layout: tuning.centre_hz.and(Some(Layout::LikelyIq)),
                centre_hz: tuning.centre_hz,
                started_ms: tuning.started_ms,
                bytes: believed_size(cursor, size, big_endian)?,
            }));
        }
        let useful = if chunk.starts_with(b"auxi") { auxi::USEFUL_BYTES } else { USEFUL_BYTES };
        let body = cursor.header(size.min(useful) as usize)?;
        cursor.skip(size - body.len() as u64)?;
        // Chunks of odd size should be padded, but not every writer does it.
        if size % 2 == 1 && !cursor.peek(4)?.iter().all(is_name_byte) {
            cursor.skip(1)?;
        }
        match &chunk[..4] {
            b"fmt " => format = Some(body),
            b"auxi" => tuning = auxi::read(&body),
            _ => {}
        }
    }
    Err(Error::malformed("it has no data chunk"))
}

fn packing(format: &Fields, channels: usize) -> Result<Option<Packing>, Error> {
    let tag = match format.number(0, 2)? {
        EXTENSIBLE => format.number(24, 2)?,
        tag => tag,
    };
    let (block_bytes, bits) = (format.number(12, 2)? as usize, format.number(14, 2)? as usize);
    let number = match tag {
        PCM if bits <= 8 => Number::Unsigned,
        PCM => Number::Signed,
        FLOAT => Number::Float,
        A_LAW => Number::ALaw,
        MU_LAW => Number::MuLaw,
        MS_ADPCM | IMA_ADPCM if bits != 4 => return Err(Error::Unsupported(format!("{bits}-bit ADPCM"))),
        MS_ADPCM => return Ok(Some(Packing::Adpcm { kind: Adpcm::Microsoft, block_bytes })),
        IMA_ADPCM => return Ok(Some(Packing::Adpcm { kind: Adpcm::Ima, block_bytes })),
        MP3 => return Ok(None),
        GSM => return Err(Error::Unsupported("GSM audio in WAV".into())),
        _ => return Err(Error::Unsupported(format!("the WAV codec {tag:#06x}"))),
    };
    // ALSA keeps 24 bits in the low three bytes of four, which only the block size tells.
    let bytes = if bits == 24 && block_bytes == 4 * channels { 4 } else { bits.div_ceil(8) };
    let encoding = Encoding::new(number, bytes, format.big_endian)
        .ok_or_else(|| Error::malformed(format!("its header gives {bits} bits a sample")))?;
    Ok(Some(Packing::Plain(encoding)))
}

/// The stated size, if another chunk follows it or the file ends sooner. Recorders that crashed, wrote to a pipe or passed 4 GB state 0, the
/// largest number or an earlier size, and then the samples run to the end. So do RF64's, whose size is stated elsewhere.
fn believed_size(cursor: &mut Cursor, stated: u64, big_endian: bool) -> Result<Option<u64>, Error> {
    let Some(remaining) = cursor.remaining() else { return Ok(None) };
    let Some(after) = remaining.checked_sub(stated) else { return Ok(Some(stated)) };
    let start = cursor.position();
    cursor.skip(stated + stated % 2)?;
    let next = cursor.peek(8)?;
    let chunk_follows = next.len() == 8
        && next[..4].iter().all(is_name_byte)
        && Fields { bytes: next, big_endian }.number(4, 4)? < after;
    cursor.seek(SeekFrom::Start(start))?;
    Ok((chunk_follows || after <= 1).then_some(stated))
}

fn is_name_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b" _".contains(byte)
}
