//! Decides how a recording is to be read: by its content first, then by the hints, then by its name.

use crate::{
    Error, Format, Hints, Info, Layout,
    container::{Header, aiff, raw, sdriq, sigmf, wav},
    detect::{self, Compressed, Content, HEAD_BYTES},
    flipper,
    gzip::is_gzip,
    info::HIGHEST_AUDIO_RATE,
    name::Name,
    pair::is_portapack_txt,
    source::Cursor,
};

/// How many ID3 tags may stand before the content.
const MAX_TAGS: usize = 8;

pub enum Opened {
    Header(Header),
    Headerless(Format, Header),
    Compressed(Compressed),
    FlipperSub { frequency_hz: Option<f64> },
}

/// Looks inside gzip, if that is what the cursor stands at, and says what the name of the contents tells.
pub fn unwrap(mut cursor: Cursor, hints: &Hints) -> Result<(Cursor, Name), Error> {
    let name = Name::parse(&hints.name);
    if !is_gzip(cursor.peek(4)?) {
        return Ok((cursor, name));
    }
    let cursor = cursor.gunzipped();
    // A pipe has no name, and `capture.gz` none that tells anything.
    let original = cursor.original_name().filter(|_| name.extension.is_empty());
    Ok((cursor, original.map_or(name, |original| Name::parse(&original))))
}

pub fn read_header(cursor: &mut Cursor, hints: &Hints, name: &Name) -> Result<Opened, Error> {
    let given_rate = hints.rate.or(name.rate);
    for tags in 0..=MAX_TAGS {
        let is_pipe = cursor.is_pipe();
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
            (Content::Sdriq, _) => sdriq::read(cursor),
            (Content::FlipperSub, _) => return Ok(Opened::FlipperSub { frequency_hz: flipper::read_header(head)? }),
            (_, Some(meta)) => sigmf::read(cursor, meta, given_rate),
            (Content::Foreign(what), _) => Err(Error::Unsupported(what.into())),
            _ if name.extension == "sigmf-meta" => Err(Error::MissingPart(".sigmf-data")),
            _ if name.extension == "txt" && is_portapack_txt(head) => Err(Error::MissingPart(".C16 or .C8")),
            (Content::Other(_) | Content::Unknown, _) if name.extension == "sub" && hints.format.is_none() => {
                Err(flipper::wrong_start(head))
            }
            (Content::Other(what), _) if hints.format.is_none() => Err(Error::NotARecording(what)),
            _ if name.extension == "sigmf-data" && hints.format.is_none() => Err(Error::MissingPart(".sigmf-meta")),
            _ if name.extension == "sdriq" && hints.format.is_none() => sdriq::read(cursor),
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
