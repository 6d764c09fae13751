//! Samples with no header, described by the user or by the file's name.

use super::Header;
use crate::{Error, Format, Hints, Layout, info::HIGHEST_AUDIO_RATE, name::Name, packing::Packing};

pub fn describe(hints: &Hints, name: &Name, is_pipe: bool) -> Result<(Format, Header), Error> {
    let format = match hints.format.or(name.format) {
        Some(format) if hints.iq => format.paired(),
        Some(format) => format,
        None if hints.iq => Format::Cu8,
        None if is_pipe || matches!(name.extension.as_str(), "raw" | "pcm") => Format::S16,
        None => return Err(Error::UnknownFormat),
    };
    let rate = if format.is_iq() {
        hints.rate.or(name.rate).ok_or(Error::UnknownRate(format))?
    } else {
        hints.rate.or(name.rate.filter(|&rate| rate <= HIGHEST_AUDIO_RATE)).unwrap_or(Hints::USUAL_AUDIO_RATE)
    };
    let header = Header {
        container: "headerless",
        packing: Packing::Plain(format.encoding()),
        rate,
        channels: if format.is_iq() { 2 } else { 1 },
        layout: Some(if format.is_iq() { Layout::Iq } else { Layout::Audio }),
        centre_hz: None,
        started_ms: None,
        bytes: None,
    };
    Ok((format, header))
}
