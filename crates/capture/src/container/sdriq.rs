//! SDRangel's `.sdriq`: IQ behind a header of 32 bytes, which has no signature but its checksum.
//!
//! | Offset | 0 | 4 | 12 | 20 | 24 | 28 |
//! |---|---|---|---|---|---|---|
//! | Field | rate | centre in Hz | Unix start time | bits a sample | zero | CRC-32 of the rest |

use super::{Fields, Header};
use crate::{Error, Layout, encoding::Encoding, packing::Packing, source::Cursor};

const HEADER_BYTES: usize = 32;
const CHECKSUM_AT: usize = 28;
/// The start time is in milliseconds since version 6.16.2, and was in seconds before. As milliseconds this is in 1973,
/// and as seconds in the year 5138.
const EARLIEST_MS: u64 = 100_000_000_000;

pub fn is_sdriq(head: &[u8]) -> bool {
    head.get(..HEADER_BYTES).is_some_and(|header| {
        let mut crc = flate2::Crc::new();
        crc.update(&header[..CHECKSUM_AT]);
        crc.sum().to_le_bytes() == header[CHECKSUM_AT..]
    })
}

pub fn read(cursor: &mut Cursor) -> Result<Header, Error> {
    let bytes = cursor.header(HEADER_BYTES)?;
    if !is_sdriq(&bytes) {
        return Err(Error::malformed(
            "the checksum of its SDRangel header is wrong, so it is damaged, or older than SDRangel 4.2.1",
        ));
    }
    let fields = Fields { bytes: &bytes, big_endian: false };
    let encoding = match fields.number(20, 4)? {
        16 => Encoding::S16,
        24 => Encoding::S24_IN_32,
        bits => return Err(Error::malformed(format!("its header gives {bits} bits a sample"))),
    };
    let (centre_hz, started) = (fields.number(4, 8)?, fields.number(12, 8)?);
    Ok(Header {
        container: "SDRangel",
        packing: Packing::Plain(encoding),
        rate: fields.number(0, 4)? as u32,
        channels: 2,
        layout: Some(Layout::Iq),
        centre_hz: (centre_hz > 0).then_some(centre_hz as f64),
        started_ms: (started > 0).then(|| if started < EARLIEST_MS { 1000 * started } else { started }),
        bytes: None,
    })
}
