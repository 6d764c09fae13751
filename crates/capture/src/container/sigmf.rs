//! SigMF: headerless samples described by a JSON file, side by side or together in a tar archive.

use std::{
    io::{Seek, SeekFrom},
    time::UNIX_EPOCH,
};

use serde::Deserialize;

use super::{Header, MAX_CHUNKS};
use crate::{
    Error, Format, Hints, Layout,
    encoding::{Encoding, Number},
    packing::Packing,
    source::Cursor,
};

pub const TAR_BLOCK: usize = 512;

#[derive(Deserialize)]
struct Meta {
    global: Global,
    #[serde(default)]
    captures: Vec<Segment>,
}

#[derive(Deserialize)]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:sample_rate")]
    rate: Option<f64>,
    #[serde(rename = "core:num_channels")]
    channels: Option<u16>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "core:frequency")]
    centre_hz: Option<f64>,
    #[serde(rename = "core:datetime")]
    started: Option<serde_json::Value>,
    #[serde(rename = "core:header_bytes", default)]
    header_bytes: u64,
}

impl Segment {
    fn started_ms(&self) -> Option<u64> {
        let started = humantime::parse_rfc3339(self.started.as_ref()?.as_str()?).ok()?;
        Some(started.duration_since(UNIX_EPOCH).ok()?.as_millis() as u64)
    }
}

pub fn datatype(format: Format) -> &'static str {
    match format {
        Format::S16 => "ri16_le",
        Format::F32 => "rf32_le",
        Format::Cu8 => "cu8",
        Format::Cs8 => "ci8",
        Format::Cs16 => "ci16_le",
        Format::Cf32 => "cf32_le",
        Format::Cu16 => "cu16_le",
    }
}

/// Describes the samples at the cursor by the text of their `.sigmf-meta` file.
pub fn read(cursor: &mut Cursor, meta: &str, given_rate: Option<u32>) -> Result<Header, Error> {
    if meta.contains('\0') {
        return Err(Error::malformed("its SigMF metadata is not in UTF-8, as SigMF requires: save it so"));
    }
    let Meta { global, captures } = serde_json::from_str(meta.trim_start_matches('\u{FEFF}'))
        .map_err(|error| Error::malformed(format!("its SigMF metadata cannot be read ({error})")))?;
    let (is_iq, encoding) = parse_datatype(&global.datatype)
        .ok_or_else(|| Error::malformed(format!("{:?} is not a SigMF data type", global.datatype)))?;
    let streams = usize::from(global.channels.unwrap_or(1));
    if is_iq && streams > 1 {
        return Err(Error::Unsuitable(format!("it holds {streams} IQ streams, and only one is supported")));
    }
    let Some(rate) = global.rate.map(|rate| rate.round() as u32).or(given_rate) else {
        let known = Format::EVERY.iter().copied().find(|&format| datatype(format) == global.datatype);
        return Err(known.map_or_else(|| Error::malformed("its SigMF metadata has no sample rate"), Error::UnknownRate));
    };
    cursor.skip(captures.first().map_or(0, |first| first.header_bytes))?;
    // A recording that was retuned on the way has no one centre, and no frequency is better than a wrong one.
    let mut centres = captures.iter().filter_map(|segment| segment.centre_hz);
    let centre_hz = centres.next().filter(|&first| first > 0.0 && centres.all(|other| other == first));
    Ok(Header {
        container: "SigMF",
        packing: Packing::Plain(encoding),
        rate,
        channels: if is_iq { 2 * streams } else { streams },
        layout: Some(if is_iq { Layout::Iq } else { Layout::Audio }),
        centre_hz,
        started_ms: if let [only] = &captures[..] { only.started_ms() } else { None },
        bytes: None,
    })
}

/// Whether a type such as `ci16_le` is complex, and how its numbers are stored.
fn parse_datatype(datatype: &str) -> Option<(bool, Encoding)> {
    let (kind, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
    let (letters, bits) = kind.split_at_checked(2)?;
    let number = match letters.strip_prefix(['c', 'r'])? {
        "f" => Number::Float,
        "i" => Number::Signed,
        "u" => Number::Unsigned,
        _ => return None,
    };
    let bits = bits.parse::<usize>().ok().filter(|bits| bits % 8 == 0 && matches!(order, "le" | "be"))?;
    Some((letters.starts_with('c'), Encoding::new(number, bits / 8, order == "be")?))
}

/// Finds the first recording in a `.sigmf` archive.
pub fn read_archive(cursor: &mut Cursor, given_rate: Option<u32>) -> Result<Header, Error> {
    let (mut meta, mut data) = (None, None);
    for _ in 0..MAX_CHUNKS {
        if cursor.peek(TAR_BLOCK)?.len() < TAR_BLOCK {
            break;
        }
        let entry = cursor.header(TAR_BLOCK)?;
        let name = entry[..100].split(|&byte| byte == 0).next().unwrap_or_default();
        let Some(size) = tar_size(&entry[124..136]) else { break };
        let start = cursor.position();
        // Extended headers and macOS's "._" companions are named after the file that they describe.
        let is_file = matches!(entry[156], 0 | b'0')
            && !name.rsplit(|&byte| byte == b'/').next().is_some_and(|base| base.starts_with(b"._"));
        if is_file && name.ends_with(b".sigmf-meta") && meta.is_none() {
            if size > Hints::MAX_SIGMF_META_BYTES {
                return Err(Error::Unsuitable("its SigMF metadata is larger than 16 MB".into()));
            }
            meta = Some(String::from_utf8_lossy(&cursor.header(size as usize)?).into_owned());
        } else if is_file && name.ends_with(b".sigmf-data") {
            data = data.or(Some((start, size)));
        }
        if let (Some(meta), Some((start, size))) = (&meta, data) {
            if cursor.position() != start {
                cursor.seek(SeekFrom::Start(start))?;
            }
            let header = read(cursor, meta, given_rate)?;
            return Ok(Header { bytes: Some(size.saturating_sub(cursor.position() - start)), ..header });
        }
        cursor.skip(size.next_multiple_of(TAR_BLOCK as u64) - (cursor.position() - start))?;
    }
    Err(match (meta, data) {
        (None, None) => Error::NotARecording("a tar archive"),
        (None, _) => Error::MissingPart(".sigmf-meta"),
        _ => Error::MissingPart(".sigmf-data"),
    })
}

/// Octal digits or, from 8 GB on, a marked binary number.
fn tar_size(field: &[u8]) -> Option<u64> {
    match field {
        [0x80, 0, 0, 0, 0, rest @ ..] => Some(rest.iter().fold(0, |size, &byte| size << 8 | u64::from(byte))),
        _ => u64::from_str_radix(std::str::from_utf8(field).ok()?.trim_matches([' ', '\0']), 8).ok(),
    }
}
