//! Decides how a recording is to be read: by its content first, then by the hints, then by its name.

use crate::{
    Error, Format, Hints, Info, Layout,
    container::{Header, aiff, raw, sigmf, wav},
    detect::{self, Compressed, Content, HEAD_BYTES},
    info::HIGHEST_AUDIO_RATE,
    name::Name,
    source::Cursor,
};

/// How many ID3 tags may stand before the content.
const MAX_TAGS: usize = 8;

pub enum Opened {
    Header(Header),
    Headerless(Format, Header),
    Compressed(Compressed),
}

pub fn read_header(cursor: &mut Cursor, hints: &Hints, name: &Name) -> Result<Opened, Error> {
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

pub fn layout(info: &Info, hints: &Hints, name: &Name) -> Result<Layout, Error> {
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
