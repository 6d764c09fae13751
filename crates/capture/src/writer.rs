//! Writes samples as WAV, as SigMF or with no header.

use std::{
    io::{self, Write},
    time::{Duration, UNIX_EPOCH},
};

use serde_json::json;

use crate::{
    Format,
    container::{
        auxi,
        sigmf::{TAR_BLOCK, datatype},
    },
};

/// The last millisecond of the year 9999.
const LATEST_MS: u64 = 253_402_300_799_999;

/// What a file says of the samples in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metadata {
    /// How they are stored.
    pub format: Format,
    /// Frames a second.
    pub rate: u32,
    /// The frequency in the middle of an IQ band.
    pub centre_hz: Option<f64>,
    /// When the first was taken, in milliseconds of Unix time. Only SigMF keeps it.
    pub started_ms: Option<u64>,
}

impl Metadata {
    /// The text of the `.sigmf-meta` file that goes beside a `.sigmf-data` file of [`Writer::raw`] samples.
    pub fn to_sigmf(&self) -> String {
        let mut segment = json!({ "core:sample_start": 0 });
        if let Some(centre_hz) = self.centre_hz {
            segment["core:frequency"] = centre_hz.into();
        }
        if let Some(started_ms) = self.started_ms.filter(|&ms| ms <= LATEST_MS) {
            let time = humantime::format_rfc3339_millis(UNIX_EPOCH + Duration::from_millis(started_ms));
            segment["core:datetime"] = time.to_string().into();
        }
        let global = json!({
            "core:datatype": datatype(self.format),
            "core:sample_rate": self.rate,
            "core:recorder": "PagerLab",
            "core:version": "1.0.0",
        });
        format!("{:#}\n", json!({ "global": global, "captures": [segment], "annotations": [] }))
    }
}

/// Writes a recording in one pass, so it can write to a pipe. See the [crate's example](crate).
pub struct Writer<W> {
    out: W,
    format: Format,
    buffer: Vec<u8>,
    /// How many bytes of samples the header promised and are still to come.
    owed: Option<u64>,
    /// How many zeros end the file.
    padding: usize,
}

impl<W: Write> Writer<W> {
    /// Samples with no header.
    pub fn raw(out: W, format: Format) -> Self {
        Self { out, format, buffer: Vec::new(), owed: None, padding: 0 }
    }

    /// 16-bit audio of `frames` frames. With none, or over 4 GB, the header says that the length is unknown.
    pub fn wav(out: W, rate: u32, channels: u16, frames: Option<u64>) -> io::Result<Self> {
        Self::raw(out, Format::S16).riff(rate, channels, frames, &[])
    }

    /// IQ as two channels of WAV, with the centre frequency where SDR programs look for it. WAV cannot hold cs8
    /// or cu16.
    pub fn iq_wav(out: W, metadata: &Metadata, frames: Option<u64>) -> io::Result<Self> {
        if let format @ (Format::Cs8 | Format::Cu16) = metadata.format {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, format!("WAV cannot hold {format} samples")));
        }
        let centre_hz = metadata.centre_hz.and_then(|hertz| u32::try_from(hertz.round() as i64).ok());
        let chunk = centre_hz.map(|centre_hz| auxi::chunk(centre_hz, metadata.rate)).unwrap_or_default();
        Self::raw(out, metadata.format).riff(metadata.rate, 2, frames, &chunk)
    }

    /// A `.sigmf` archive that holds the recording `name`, of `frames` frames.
    pub fn sigmf(mut out: W, name: &str, metadata: &Metadata, frames: u64) -> io::Result<Self> {
        let format = metadata.format;
        let bytes = frames.saturating_mul((format.encoding().bytes() << usize::from(format.is_iq())) as u64);
        let mut meta = metadata.to_sigmf().into_bytes();
        out.write_all(&tar_header(name, "sigmf-meta", meta.len() as u64))?;
        meta.resize(meta.len().next_multiple_of(TAR_BLOCK), 0);
        out.write_all(&meta)?;
        out.write_all(&tar_header(name, "sigmf-data", bytes))?;
        let padding = bytes.wrapping_neg() as usize % TAR_BLOCK + 2 * TAR_BLOCK;
        Ok(Self { owed: Some(bytes), padding, ..Self::raw(out, format) })
    }

    fn riff(mut self, rate: u32, channels: u16, frames: Option<u64>, extra_chunk: &[u8]) -> io::Result<Self> {
        let sample_bytes = self.format.encoding().bytes() as u16;
        let frame_bytes = channels.saturating_mul(sample_bytes);
        self.owed = frames.map(|frames| frames.saturating_mul(frame_bytes.into()));
        let data_bytes = self.owed.unwrap_or(u64::MAX);
        let codec: u16 = if matches!(self.format, Format::F32 | Format::Cf32) { 3 } else { 1 };
        let size = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
        let header: [&[u8]; 13] = [
            b"RIFF",
            &size(data_bytes.saturating_add(36 + extra_chunk.len() as u64)),
            b"WAVEfmt ",
            &size(16),
            &codec.to_le_bytes(),
            &channels.to_le_bytes(),
            &rate.to_le_bytes(),
            &size(u64::from(rate) * u64::from(frame_bytes)),
            &frame_bytes.to_le_bytes(),
            &(8 * sample_bytes).to_le_bytes(),
            extra_chunk,
            b"data",
            &size(data_bytes),
        ];
        self.out.write_all(&header.concat())?;
        Ok(self)
    }

    /// Writes samples with their channels interleaved. Integer formats clip at ±1.
    pub fn write(&mut self, samples: &[f32]) -> io::Result<()> {
        let mut bytes = std::mem::take(&mut self.buffer);
        bytes.clear();
        let samples = samples.iter();
        match self.format {
            Format::Cu8 => bytes.extend(samples.map(|sample| (sample * 128.0 + 128.0) as u8)),
            Format::Cs8 => bytes.extend(samples.map(|sample| (sample * 128.0).round() as i8 as u8)),
            Format::Cu16 => {
                bytes.extend(samples.flat_map(|sample| ((sample * 32768.0 + 32768.5) as u16).to_le_bytes()))
            }
            Format::S16 | Format::Cs16 => {
                bytes.extend(samples.flat_map(|sample| ((sample * 32768.0).round() as i16).to_le_bytes()));
            }
            Format::F32 | Format::Cf32 => bytes.extend(samples.flat_map(|sample| sample.to_le_bytes())),
        }
        let written = self.write_bytes(&bytes);
        self.buffer = bytes;
        written
    }

    /// Writes samples that are in the file's format already.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some(owed) = &mut self.owed {
            *owed = owed.checked_sub(bytes.len() as u64).ok_or_else(wrong_length)?;
        }
        self.out.write_all(bytes)
    }

    /// Ends the file, and gives the output back. It fails if the header promised more frames than were written.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(&vec![0; self.padding])?;
        self.out.flush()?;
        if self.owed.is_some_and(|owed| owed > 0) { Err(wrong_length()) } else { Ok(self.out) }
    }
}

fn wrong_length() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "the samples are not as many as the file's header says")
}

/// The ustar header of `name/name.extension`.
fn tar_header(name: &str, extension: &str, size: u64) -> [u8; TAR_BLOCK] {
    let plain = |letter: char| if letter.is_ascii_alphanumeric() || letter == '-' { letter } else { '_' };
    let name: String = name.chars().map(plain).take(80).collect();
    let name = if name.is_empty() { "recording" } else { &name };
    let mut header = [0; TAR_BLOCK];
    let mut put = |at: usize, bytes: &[u8]| header[at..at + bytes.len()].copy_from_slice(bytes);
    put(0, format!("{name}.{extension}").as_bytes());
    put(100, b"0000644\x000000000\x000000000");
    if size < 1 << 33 {
        put(124, format!("{size:011o}").as_bytes());
    } else {
        put(124, &[0x80]);
        put(128, &size.to_be_bytes());
    }
    put(136, b"00000000000\0        0");
    put(257, b"ustar\x0000");
    put(345, name.as_bytes());
    let sum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
    header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    header
}
