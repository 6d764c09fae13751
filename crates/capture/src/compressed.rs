//! FLAC, MP3, Vorbis, AAC and ALAC, through the symphonia library.
//!
//! Its own probe is not used: that searches for a signature anywhere in the first megabyte, and finds one in noise.

use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
};

use symphonia::{
    core::{
        codecs::audio::{AudioDecoder, AudioDecoderOptions, well_known::CODEC_ID_OPUS},
        errors::Error as Failure,
        formats::{FormatOptions, FormatReader, SeekMode, SeekTo, Track},
        io::MediaSourceStream,
        packet::Packet,
        units::Timestamp,
    },
    default::formats::{AdtsReader, FlacReader, IsoMp4Reader, MpaReader, OggReader},
};

use crate::{Error, detect::Compressed, encoding::tame, info::check_shape, source::Cursor};

/// After this many packets in a row that give nothing, the rest is not worth reading.
const MAX_BAD_PACKETS: usize = 2000;
/// No codec here has longer packets, so a longer silence in place of a spoilt one would be the file's invention.
const MAX_PACKET_FRAMES: u64 = 1 << 16;
/// A seek starts this early, since a lossy decoder needs a few packets to settle.
const RUN_UP_FRAMES: u64 = 8192;

pub struct Stream {
    demuxer: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: Track,
    /// The times, in the track's ticks, of the first packet that gave samples and of the latest.
    first_tick: f64,
    latest_tick: f64,
    /// Both are 0 until a packet has been decoded: containers often misstate them.
    pub rate: u32,
    pub channels: usize,
}

impl Stream {
    /// Opens the stream and decodes its first samples into `samples`.
    pub fn open(cursor: Cursor, container: Compressed, samples: &mut Vec<f32>) -> Result<Self, Error> {
        let is_pipe = cursor.is_pipe();
        let bytes = MediaSourceStream::new(Box::new(cursor), Default::default());
        let options = FormatOptions::default();
        let demuxer = guarded(|| -> Result<Box<dyn FormatReader>, Failure> {
            Ok(match container {
                Compressed::Flac => Box::new(FlacReader::try_new(bytes, options)?),
                Compressed::Ogg => Box::new(OggReader::try_new(bytes, options)?),
                Compressed::Mp4 => Box::new(IsoMp4Reader::try_new(bytes, options)?),
                Compressed::Mp3 => Box::new(MpaReader::try_new(bytes, options)?),
                Compressed::Adts => Box::new(AdtsReader::try_new(bytes, options)?),
            })
        });
        let opened = demuxer.and_then(|demuxer| {
            let (track, decoder) = audio_track(demuxer.as_ref())?;
            let mut stream = Self { demuxer, decoder, track, first_tick: 0.0, latest_tick: 0.0, rate: 0, channels: 0 };
            if stream.read(samples)? {
                Ok(Self { first_tick: stream.latest_tick, ..stream })
            } else {
                Err(Error::Empty)
            }
        });
        match opened {
            Err(_) if is_pipe && container == Compressed::Mp4 => {
                Err(Error::Unsuitable("an M4A file with its index at the end cannot be read from a pipe".into()))
            }
            opened => opened,
        }
    }

    pub fn codec(&self) -> String {
        match self.decoder.codec_info().short_name {
            "vorbis" => "Ogg Vorbis".into(),
            name => name.to_uppercase(),
        }
    }

    pub fn frames(&self) -> Option<u64> {
        let ticks = self.track.duration.map(|duration| duration.get()).or(self.track.num_frames)?;
        Some((ticks as f64 * self.frames_per_tick()) as u64).filter(|&frames| frames > 0)
    }

    /// Gives the next packet's samples. False at the end, and where the file is cut short.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let mut fault = None;
        for _ in 0..MAX_BAD_PACKETS {
            let packet = match shielded(|| self.demuxer.next_packet()) {
                Ok(Some(packet)) if packet.track_id == self.track.id => packet,
                Ok(Some(_)) => continue,
                Ok(None) => return self.end(fault),
                Err(Failure::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof => return self.end(fault),
                // Ogg files joined end to end.
                Err(Failure::ResetRequired) => {
                    (self.track, self.decoder) = audio_track(self.demuxer.as_ref())?;
                    continue;
                }
                Err(failure) => return Err(explain(failure)),
            };
            match self.decode(&packet, samples) {
                Err(error @ Error::Unsuitable(_)) => return Err(error),
                Err(error) => {
                    // Silence in its place keeps the time of what follows.
                    let frames = (packet.dur.get() as f64 * self.frames_per_tick()) as u64;
                    samples.clear();
                    samples.resize(frames.min(MAX_PACKET_FRAMES) as usize * self.channels, 0.0);
                    fault = Some(error);
                }
                Ok(()) => {}
            }
            if !samples.is_empty() {
                self.latest_tick = packet.pts.get() as f64;
                return Ok(true);
            }
        }
        Err(fault.unwrap_or_else(|| Error::malformed("its packets hold no audio")))
    }

    /// Moves to a packet before `frame`, decodes it, and gives its first frame; none past the end.
    pub fn seek(&mut self, frame: u64, samples: &mut Vec<f32>) -> Result<Option<u64>, Error> {
        let tick = self.first_tick + frame.saturating_sub(RUN_UP_FRAMES) as f64 / self.frames_per_tick();
        let ts = Timestamp::new(tick.max(0.0) as i64);
        match shielded(|| self.demuxer.seek(SeekMode::Accurate, SeekTo::Timestamp { ts, track_id: self.track.id })) {
            Ok(_) => {
                self.decoder.reset();
                let more = self.read(samples)?;
                Ok(more.then(|| ((self.latest_tick - self.first_tick) * self.frames_per_tick()).round() as u64))
            }
            Err(Failure::SeekError(_)) => Ok(None),
            Err(Failure::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
            Err(failure) => Err(explain(failure)),
        }
    }

    /// A stream that ends before any of it could be decoded has failed.
    fn end(&self, fault: Option<Error>) -> Result<bool, Error> {
        fault.filter(|_| self.rate == 0).map_or(Ok(false), Err)
    }

    fn decode(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Result<(), Error> {
        let shape = guarded(|| {
            let audio = self.decoder.decode(packet)?;
            audio.copy_to_vec_interleaved(samples);
            Ok((audio.spec().rate(), audio.spec().channels().count()))
        })?;
        if self.rate == 0 {
            check_shape(shape.0, shape.1)?;
            (self.rate, self.channels) = shape;
        } else if shape != (self.rate, self.channels) {
            return Err(Error::Unsuitable("its sample rate or channel count changes part of the way through".into()));
        }
        samples.iter_mut().for_each(|sample| *sample = tame(*sample));
        Ok(())
    }

    fn frames_per_tick(&self) -> f64 {
        let seconds = self.track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get()));
        seconds.map_or(1.0, |seconds| seconds * f64::from(self.rate))
    }
}

/// The first audio track and a decoder for it. Decoders allocate by the stated shape, so that is checked first.
fn audio_track(demuxer: &dyn FormatReader) -> Result<(Track, Box<dyn AudioDecoder>), Error> {
    let (track, parameters) = demuxer
        .tracks()
        .iter()
        .find_map(|track| Some((track, track.codec_params.as_ref()?.audio()?)))
        .ok_or_else(|| Error::Unsupported("a file with no audio track of a known kind".into()))?;
    check_shape(parameters.sample_rate.unwrap_or(1), parameters.channels.as_ref().map_or(1, |all| all.count()))?;
    if parameters.codec == CODEC_ID_OPUS {
        return Err(Error::Unsupported("Opus audio".into()));
    }
    let codecs = symphonia::default::get_codecs();
    // Gapless playback drops whatever lies past the stated length, such as the second of two joined MP3 files.
    let options = AudioDecoderOptions::default().gapless(false);
    Ok((track.clone(), guarded(|| codecs.make_audio_decoder(parameters, &options))?))
}

/// Calls into the library, and gives its failures as ours.
pub fn guarded<T>(call: impl FnOnce() -> Result<T, Failure>) -> Result<T, Error> {
    shielded(call).map_err(explain)
}

/// The last defence against a panic in the library. WebAssembly cannot unwind, so there the host must catch the trap.
fn shielded<T>(call: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or(Err(Failure::DecodeError("its contents contradict each other")))
}

fn explain(failure: Failure) -> Error {
    match failure {
        Failure::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::malformed("it ends inside its header")
        }
        Failure::IoError(error) => Error::Io(error),
        Failure::Unsupported(what) if what.contains("missing moov") => {
            Error::malformed("its index is missing, as when a recording is cut short or was never finished")
        }
        Failure::Unsupported(what) => Error::Unsupported(format!("this kind of audio ({what})")),
        Failure::DecodeError(what) | Failure::LimitError(what) => Error::malformed(what),
        other => Error::malformed(other.to_string()),
    }
}
