//! Opens any recording and gives its samples.

use serde::{Deserialize, Serialize};

use crate::{
    Error, Format, Source,
    compressed::Stream,
    container::{Header, aiff, raw, sigmf, wav},
    detect::{self, Compressed, Content, HEAD_BYTES},
    name::Name,
    packed::Packed,
    source::Cursor,
};

/// The most channels that a recording may have.
pub const MAX_CHANNELS: usize = 16;
/// No sound card records faster, so two channels above this rate are IQ.
pub(crate) const HIGHEST_AUDIO_RATE: u32 = 384_000;
/// How much is read at once, to see that there are samples.
const FIRST_FRAMES: u64 = 1024;
const NEAR_FRAMES: u64 = 1 << 15;
/// How many ID3 tags may stand before the content.
const MAX_TAGS: usize = 8;

/// What is known of a recording besides its bytes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct Hints {
    /// The file's name, which may give the format, the rate and the centre frequency.
    pub name: String,
    /// The format of headerless samples. A header wins over it.
    pub format: Option<Format>,
    /// The rate of headerless samples. A header wins over it.
    pub rate: Option<u32>,
    /// The frequency in the middle of an IQ band. It wins over the file's own.
    pub centre_hz: Option<f64>,
    /// The samples are IQ: two channels are I and Q, and headerless bytes of no known format are cu8.
    pub iq: bool,
    /// The text of the `.sigmf-meta` file that describes the bytes.
    pub sigmf_meta: Option<String>,
}

impl Hints {
    /// The largest `.sigmf-meta` file that is worth reading.
    pub const MAX_SIGMF_META_BYTES: u64 = 16_000_000;
}

/// What a recording's channels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// Each is audio.
    Audio,
    /// I and Q.
    Iq,
    /// Two channels of which nothing is said. Only the signal in them can tell whether they are I and Q.
    LikelyAudio,
    /// Two channels that the name or a chunk calls IQ. Names are sometimes wrong.
    LikelyIq,
}

/// The shape of a recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Info {
    /// Container and encoding, for people: `16-bit WAV`.
    pub format: String,
    /// What the samples were taken to be, where no header says it. [`Hints`] can then put it right.
    pub headerless: Option<Format>,
    /// Frames a second, never 0. A frame is one sample of each channel.
    pub rate: u32,
    /// From 1 to [`MAX_CHANNELS`]; 2 for IQ.
    pub channels: usize,
    /// What the channels are.
    pub layout: Layout,
    /// The frequency that the receiver was tuned to, where it is known.
    pub centre_hz: Option<f64>,
    /// The length, where it is known. For compressed audio it is the file's own word, or an estimate.
    pub frames: Option<u64>,
}

enum Samples {
    Packed(Packed),
    Compressed(Box<Stream>),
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
    pub fn open(Source(mut cursor): Source, hints: &Hints) -> Result<Self, Error> {
        let name = Name::parse(&hints.name);
        let mut block = Vec::new();
        let (samples, mut info) = match read_header(&mut cursor, hints, &name)? {
            Opened::Header(header) => open_packed(cursor, &header)?,
            Opened::Headerless(format, header) => {
                let (samples, info) = open_packed(cursor, &header)?;
                (samples, Info { format: format!("headerless {format}"), headerless: Some(format), ..info })
            }
            Opened::Compressed(container) => open_compressed(cursor, container, &mut block)?,
        };
        info.layout = layout(&info, hints, &name)?;
        info.centre_hz = hints.centre_hz.or(info.centre_hz).or(name.centre_hz);
        let mut reader = Self { info, samples, block, used: 0, position: 0, past_end: false };
        if reader.fill(FIRST_FRAMES)? { Ok(reader) } else { Err(Error::Empty) }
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
            };
            (self.position, self.past_end) = (reached.unwrap_or(frame), reached.is_none());
        }
        while self.position < frame && self.read_up_to(frame - self.position)?.is_some() {}
        Ok(())
    }

    /// Sees to it that `block` has samples left, of which `frames` are wanted. False at the end.
    fn fill(&mut self, frames: u64) -> Result<bool, Error> {
        while self.used == self.block.len() {
            self.block.clear();
            self.used = 0;
            let more = match &mut self.samples {
                Samples::Packed(packed) => packed.read(frames, &mut self.block),
                Samples::Compressed(_) if self.past_end => Ok(false),
                Samples::Compressed(stream) => stream.read(&mut self.block),
            };
            if !more.inspect_err(|_| self.block.clear())? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

enum Opened {
    Header(Header),
    Headerless(Format, Header),
    Compressed(Compressed),
}

fn open_packed(cursor: Cursor, header: &Header) -> Result<(Samples, Info), Error> {
    let &Header { container, packing, rate, channels, layout, centre_hz, .. } = header;
    check_shape(rate, channels)?;
    let packed = Packed::new(cursor, header)?;
    let (format, layout) = (format!("{packing} {container}"), layout.unwrap_or(Layout::LikelyAudio));
    let info = Info { format, headerless: None, rate, channels, layout, centre_hz, frames: packed.frames() };
    Ok((Samples::Packed(packed), info))
}

fn open_compressed(mut cursor: Cursor, container: Compressed, block: &mut Vec<f32>) -> Result<(Samples, Info), Error> {
    cursor.start_here();
    let stream = Stream::open(cursor, container, block)?;
    let (format, rate, channels, frames) = (stream.codec(), stream.rate, stream.channels, stream.frames());
    let info = Info { format, headerless: None, rate, channels, layout: Layout::LikelyAudio, centre_hz: None, frames };
    Ok((Samples::Compressed(Box::new(stream)), info))
}

fn read_header(cursor: &mut Cursor, hints: &Hints, name: &Name) -> Result<Opened, Error> {
    let given_rate = hints.rate.or(name.rate);
    for tags in 0..=MAX_TAGS {
        let is_pipe = cursor.remaining().is_none();
        let head = cursor.peek(HEAD_BYTES)?;
        if head.is_empty() {
            return Err(Error::Empty);
        }
        let header = match (detect::detect(head), &hints.sigmf_meta) {
            (Content::Tag(bytes), _) => {
                cursor.skip(bytes)?;
                continue;
            }
            (Content::Compressed(container), _) => return Ok(Opened::Compressed(container)),
            (Content::Wav, _) => {
                return Ok(wav::read(cursor)?.map_or(Opened::Compressed(Compressed::Mp3), Opened::Header));
            }
            (Content::Aiff, _) => aiff::read(cursor),
            (Content::Tar, _) => sigmf::read_archive(cursor, given_rate),
            (_, Some(meta)) => sigmf::read(cursor, meta, given_rate),
            (Content::Foreign(what), _) => Err(Error::Unsupported(what.into())),
            _ if name.extension == "sigmf-meta" => Err(Error::MissingPart(".sigmf-data")),
            (Content::Other(what), _) if hints.format.is_none() => Err(Error::NotARecording(what)),
            _ if name.extension == "sigmf-data" && hints.format.is_none() => Err(Error::MissingPart(".sigmf-meta")),
            // A piece cut from a stream starts inside a frame, and a tag may be followed by padding.
            _ if tags > 0 || matches!(name.extension.as_str(), "mp3" | "aac") => {
                let found = (0..head.len()).find_map(|at| Some((at, detect::frames(&head[at..])?)));
                let (at, container) = found.ok_or(Error::UnknownFormat)?;
                cursor.skip(at as u64)?;
                return Ok(Opened::Compressed(container));
            }
            _ => return raw::describe(hints, name, is_pipe).map(|(format, header)| Opened::Headerless(format, header)),
        };
        return header.map(Opened::Header);
    }
    Err(Error::malformed("it holds nothing but tags"))
}

fn layout(info: &Info, hints: &Hints, name: &Name) -> Result<Layout, Error> {
    Ok(match (info.layout, info.channels) {
        (_, 2) if hints.iq => Layout::Iq,
        (_, count) if hints.iq => return Err(Error::Unsuitable(format!("IQ needs two channels, but it has {count}"))),
        (certain @ (Layout::Audio | Layout::Iq), _) => certain,
        (_, 2) if info.rate > HIGHEST_AUDIO_RATE => Layout::Iq,
        (_, 2) if name.says_iq => Layout::LikelyIq,
        (likely, 2) => likely,
        _ => Layout::Audio,
    })
}

pub(crate) fn check_shape(rate: u32, channels: usize) -> Result<(), Error> {
    match (rate, channels) {
        (0, _) => Err(Error::malformed("its sample rate is 0")),
        (_, 0) => Err(Error::malformed("it has no channels")),
        (_, 1..=MAX_CHANNELS) => Ok(()),
        _ => Err(Error::Unsuitable(format!("it has {channels} channels, and at most {MAX_CHANNELS} are supported"))),
    }
}
