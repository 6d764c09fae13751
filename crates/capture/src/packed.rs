//! Samples that lie in blocks of one size: a frame of plain samples, or a block of ADPCM.

use std::io::{Read, Seek, SeekFrom};

use symphonia::{
    core::{
        audio::Channels,
        codecs::audio::{
            AudioCodecParameters, AudioDecoder, AudioDecoderOptions,
            well_known::{CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS},
        },
        packet::Packet,
        units::{Duration, Timestamp},
    },
    default::codecs::AdpcmDecoder,
};

use crate::{
    Error,
    compressed::guarded,
    container::Header,
    encoding::Encoding,
    packing::{Adpcm, Packing},
    source::Cursor,
};

/// About how many samples one read gives: few enough to stay in the processor's cache.
const READ_SAMPLES: usize = 1 << 15;

enum Unpacker {
    Plain(Encoding),
    Adpcm(Box<AdpcmDecoder>),
}

pub struct Packed {
    cursor: Cursor,
    unpacker: Unpacker,
    channels: usize,
    block_bytes: usize,
    block_frames: usize,
    start: u64,
    /// The size of the samples, where it is known.
    bytes: Option<u64>,
    buffer: Vec<u8>,
    /// How much of `buffer` holds the start of a block that has not all arrived.
    held: usize,
}

impl Packed {
    /// The header's channel count must have been checked.
    pub fn new(cursor: Cursor, header: &Header) -> Result<Self, Error> {
        let channels = header.channels;
        let (unpacker, block_bytes, block_frames) = match header.packing {
            Packing::Plain(encoding) => (Unpacker::Plain(encoding), encoding.bytes() * channels, 1),
            Packing::Adpcm { kind, block_bytes } => {
                let (decoder, block_frames) = adpcm_decoder(kind, block_bytes, header)?;
                (Unpacker::Adpcm(Box::new(decoder)), block_bytes, block_frames)
            }
        };
        let blocks = (READ_SAMPLES / (block_frames * channels)).max(1);
        Ok(Self {
            start: cursor.position(),
            bytes: [header.bytes, cursor.remaining()].into_iter().flatten().min(),
            buffer: vec![0; blocks * block_bytes],
            held: 0,
            cursor,
            unpacker,
            channels,
            block_bytes,
            block_frames,
        })
    }

    pub fn frames(&self) -> Option<u64> {
        self.bytes.map(|bytes| self.frames_in(bytes))
    }

    pub fn frames_in(&self, bytes: u64) -> u64 {
        (bytes / self.block_bytes as u64).saturating_mul(self.block_frames as u64)
    }

    /// Appends what one read of the source gives, so that a pipe is never waited on for more. It asks for no more blocks
    /// than `frames` need. False at the end.
    pub fn read(&mut self, frames: u64, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let left = self.bytes.map_or(u64::MAX, |bytes| bytes.saturating_sub(self.cursor.position() - self.start));
        let wanted = frames.div_ceil(self.block_frames as u64).max(1).saturating_mul(self.block_bytes as u64);
        let count = (&mut self.cursor).take(left.min(wanted - self.held as u64)).read(&mut self.buffer[self.held..])?;
        if count == 0 {
            self.unpack_cut_block(samples);
            return Ok(!samples.is_empty());
        }
        let filled = self.held + count;
        self.held = filled % self.block_bytes;
        self.unpack(filled - self.held, samples);
        self.buffer.copy_within(filled - self.held..filled, 0);
        Ok(true)
    }

    /// Moves to the block that holds `frame`, and gives that block's first frame.
    pub fn seek(&mut self, frame: u64) -> Result<u64, Error> {
        let block = frame.min(self.frames().unwrap_or(u64::MAX)) / self.block_frames as u64;
        let place = block.saturating_mul(self.block_bytes as u64).saturating_add(self.start);
        let reached = self.cursor.seek(SeekFrom::Start(place))?;
        self.held = 0;
        Ok(reached.saturating_sub(self.start) / self.block_bytes as u64 * self.block_frames as u64)
    }

    fn unpack(&mut self, bytes: usize, samples: &mut Vec<f32>) {
        let decoder = match &mut self.unpacker {
            Unpacker::Plain(encoding) => return encoding.decode(&self.buffer[..bytes], samples),
            Unpacker::Adpcm(decoder) => decoder,
        };
        for block in self.buffer[..bytes].chunks_exact(self.block_bytes) {
            let packet = Packet::new(0, Timestamp::ZERO, Duration::new(self.block_frames as u64), block);
            let start = samples.len();
            samples.resize(start + self.block_frames * self.channels, 0.0);
            // A spoilt block stays silent, and the blocks after it keep their time.
            let _ =
                guarded(|| decoder.decode(&packet).map(|audio| audio.copy_to_slice_interleaved(&mut samples[start..])));
        }
    }

    /// The part of its last block that a file cut short still has.
    fn unpack_cut_block(&mut self, samples: &mut Vec<f32>) {
        let held = std::mem::take(&mut self.held);
        let frames = held * self.block_frames / self.block_bytes;
        if frames > 0 {
            self.buffer[held..].fill(0);
            self.unpack(self.block_bytes, samples);
            samples.truncate(frames * self.channels);
        }
    }
}

/// A decoder, and the frames in a block.
fn adpcm_decoder(kind: Adpcm, block_bytes: usize, header: &Header) -> Result<(AdpcmDecoder, usize), Error> {
    let (codec, preamble_bytes, preamble_frames, group_bytes) = match kind {
        Adpcm::Ima if header.channels == 2 => (CODEC_ID_ADPCM_IMA_WAV, 4, 1, 4),
        Adpcm::Ima => (CODEC_ID_ADPCM_IMA_WAV, 4, 1, 1),
        Adpcm::Microsoft => (CODEC_ID_ADPCM_MS, 7, 2, 1),
    };
    let body_bytes = (block_bytes / header.channels)
        .checked_sub(preamble_bytes)
        .filter(|bytes| bytes % group_bytes == 0)
        .ok_or_else(|| Error::malformed(format!("ADPCM blocks cannot be {block_bytes} bytes long")))?;
    let frames = preamble_frames + 2 * body_bytes;
    let mut parameters = AudioCodecParameters::new();
    parameters
        .for_codec(codec)
        .with_sample_rate(header.rate)
        .with_channels(Channels::Discrete(header.channels as u16))
        .with_frames_per_block(frames as u64)
        .with_max_frames_per_packet(frames as u64);
    Ok((guarded(|| AdpcmDecoder::try_new(&parameters, &AudioDecoderOptions::default()))?, frames))
}
