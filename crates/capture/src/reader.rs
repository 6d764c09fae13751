//! Gives a recording's samples, in order or from any place.

use std::time::Duration;

use crate::{
    Error, Hints, Info, Layout, Source,
    compressed::Stream,
    container::Header,
    detect::Compressed,
    flipper::Levels,
    info::check_shape,
    open::{Opened, layout, read_header, unwrap},
    packed::Packed,
    relay::Relay,
    source::Cursor,
};

/// How much is read at once, to see that there are samples.
const FIRST_FRAMES: u64 = 1024;
const NEAR_FRAMES: u64 = 1 << 15;
/// Programs that do not know a size when they write its header give one of about 2 or 4 GB.
const UNKNOWN_SIZES: std::ops::RangeInclusive<u64> = 0x7F00_0000..=0xFFFF_FFFF;

enum Samples {
    Packed(Packed),
    Compressed(Box<Stream>),
    Flipper(Box<Levels>),
    Relayed(Relay),
}

/// A recording, open for reading. See the [crate's example](crate).
pub struct Reader {
    info: Info,
    samples: Samples,
    block: Vec<f32>,
    /// How many samples at the start of `block` have been given out or skipped.
    used: usize,
    /// The frame that the next read starts with.
    position: u64,
    /// Whether the last seek went past the end of a compressed stream.
    past_end: bool,
}

impl Reader {
    /// Finds out what the bytes are, and reads their header.
    pub fn open(Source(cursor): Source, hints: &Hints) -> Result<Self, Error> {
        let (mut cursor, name) = unwrap(cursor, hints)?;
        let mut block = Vec::new();
        let (samples, mut info) = match read_header(&mut cursor, hints, &name)? {
            Opened::Header(header) => open_packed(cursor, &header)?,
            Opened::Headerless(format, header) => {
                let (samples, info) = open_packed(cursor, &header)?;
                (samples, Info { format: format!("headerless {format}"), headerless: Some(format), ..info })
            }
            Opened::Compressed(container) => open_compressed(cursor, container, &mut block)?,
            Opened::FlipperSub { frequency_hz } => open_flipper(cursor, frequency_hz)?,
        };
        info.layout = layout(&info, hints, &name)?;
        info.centre_hz = hints.centre_hz.or(info.centre_hz).or(name.centre_hz);
        let mut reader = Self { info, samples, block, used: 0, position: 0, past_end: false };
        if reader.fill(FIRST_FRAMES)? { Ok(reader) } else { Err(Error::Empty) }
    }

    /// Makes the reader tell when a pipe has delivered nothing for as long as `patience`, as a squelched receiver does
    /// between transmissions. One [`read`](Self::read) then gives no samples, and [`is_paused`](Self::is_paused) holds;
    /// the next waits for as long as it takes.
    ///
    /// The reader can no longer seek. It reads on a thread of its own, and fails where there can be none.
    pub fn telling_pauses(mut self, patience: Duration) -> Result<Self, Error> {
        let (info, position) = (self.info.clone(), self.position);
        let samples = Samples::Relayed(Relay::start(move || Ok(self.read()?.map(Vec::from)), patience)?);
        Ok(Self { info, samples, block: Vec::new(), used: 0, position, past_end: false })
    }

    /// Takes the samples to have this `rate`, whatever the header says. With `None`, the header's stands.
    pub fn at_rate(mut self, rate: impl Into<Option<u32>>) -> Result<Self, Error> {
        let rate = rate.into().unwrap_or(self.info.rate);
        check_shape(rate, self.info.channels)?;
        self.info.rate = rate;
        Ok(self)
    }

    /// Whether the last read gave nothing because of a pause. See [`Self::telling_pauses`].
    pub fn is_paused(&self) -> bool {
        matches!(&self.samples, Samples::Relayed(relay) if relay.is_paused())
    }

    /// The recording's shape.
    pub fn info(&self) -> &Info {
        &self.info
    }

    /// The frame that the next read starts with.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The next whole frames, their channels interleaved, with full scale at ±1; none at the end. All are finite.
    ///
    /// From a pipe it gives what has arrived, and waits only if that is nothing.
    pub fn read(&mut self) -> Result<Option<&[f32]>, Error> {
        self.read_up_to(u64::MAX)
    }

    /// Like [`Self::read`], but gives at most `frames` frames.
    pub fn read_up_to(&mut self, frames: u64) -> Result<Option<&[f32]>, Error> {
        if !self.fill(frames)? {
            return Ok(None);
        }
        let start = self.used;
        let frames = frames.min(((self.block.len() - start) / self.info.channels) as u64);
        self.used += frames as usize * self.info.channels;
        self.position = self.position.saturating_add(frames);
        Ok(Some(&self.block[start..self.used]))
    }

    /// Moves to `frame`, or to the end if there is none such. A pipe cannot.
    pub fn seek(&mut self, frame: u64) -> Result<(), Error> {
        let in_block = ((self.block.len() - self.used) / self.info.channels) as u64;
        // In compressed audio, decoding on for a little is cheaper than a search.
        let near = in_block + if matches!(self.samples, Samples::Compressed(_)) { NEAR_FRAMES } else { 0 };
        if frame.checked_sub(self.position).is_none_or(|ahead| ahead > near) {
            self.block.clear();
            self.used = 0;
            let reached = match &mut self.samples {
                Samples::Packed(packed) => Some(packed.seek(frame)?),
                Samples::Compressed(stream) => stream.seek(frame, &mut self.block)?,
                Samples::Flipper(levels) => Some(levels.seek(frame)?),
                Samples::Relayed(_) => return Err(Error::Io(std::io::ErrorKind::NotSeekable.into())),
            };
            (self.position, self.past_end) = (reached.unwrap_or(frame), reached.is_none());
        }
        while self.position < frame && self.read_up_to(frame - self.position)?.is_some() {}
        Ok(())
    }

    /// Like [`Self::seek`], but in a pipe it reads on to a `frame` that lies ahead.
    pub fn go_to(&mut self, frame: u64) -> Result<(), Error> {
        if self.info.frames.is_some() || frame < self.position {
            return self.seek(frame);
        }
        while self.position < frame && self.read_up_to(frame - self.position)?.is_some() {}
        Ok(())
    }

    /// Sees to it that `block` has samples left, of which `frames` are wanted, unless there is a pause. False at
    /// the end.
    fn fill(&mut self, frames: u64) -> Result<bool, Error> {
        while self.used == self.block.len() {
            self.block.clear();
            self.used = 0;
            let more = match &mut self.samples {
                Samples::Packed(packed) => packed.read(frames, &mut self.block),
                Samples::Compressed(_) if self.past_end => Ok(false),
                Samples::Compressed(stream) => stream.read(&mut self.block),
                Samples::Flipper(levels) => levels.read(&mut self.block),
                Samples::Relayed(relay) => relay.read(&mut self.block),
            };
            if !more.inspect_err(|_| self.block.clear())? {
                return Ok(false);
            }
            if self.is_paused() {
                break;
            }
        }
        Ok(true)
    }
}

fn open_packed(cursor: Cursor, header: &Header) -> Result<(Samples, Info), Error> {
    let &Header { container, packing, rate, channels, layout, centre_hz, started_ms, .. } = header;
    check_shape(rate, channels)?;
    let packed = Packed::new(cursor, header)?;
    let (format, layout) = (format!("{packing} {container}"), layout.unwrap_or(Layout::LikelyAudio));
    let (frames, started_ms) = (packed.frames(), started_ms.map(|ms| ms as f64));
    let promised = header.bytes.filter(|bytes| !UNKNOWN_SIZES.contains(bytes)).map(|bytes| packed.frames_in(bytes));
    let promised_frames = promised.filter(|&promised| frames.is_some_and(|frames| frames < promised));
    let info =
        Info { format, headerless: None, rate, channels, layout, centre_hz, frames, started_ms, promised_frames };
    Ok((Samples::Packed(packed), info))
}

fn open_compressed(mut cursor: Cursor, container: Compressed, block: &mut Vec<f32>) -> Result<(Samples, Info), Error> {
    cursor.start_here();
    cursor.expect_compressed_audio()?;
    let stream = Stream::open(cursor, container, block)?;
    let (format, rate, channels, frames) = (stream.codec(), stream.rate, stream.channels, stream.frames());
    let layout = Layout::LikelyAudio;
    let info = Info {
        format,
        headerless: None,
        rate,
        channels,
        layout,
        centre_hz: None,
        frames,
        started_ms: None,
        promised_frames: None,
    };
    Ok((Samples::Compressed(Box::new(stream)), info))
}

fn open_flipper(cursor: Cursor, frequency_hz: Option<f64>) -> Result<(Samples, Info), Error> {
    let levels = Levels::open(cursor)?;
    let info = Info {
        format: "Flipper RAW".into(),
        headerless: None,
        rate: Levels::RATE,
        channels: 1,
        layout: Layout::Audio,
        centre_hz: frequency_hz,
        frames: levels.frames(),
        started_ms: None,
        promised_frames: None,
    };
    Ok((Samples::Flipper(Box::new(levels)), info))
}
