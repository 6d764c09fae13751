//! Tells what a file is from its first bytes.

use crate::{container::sdriq::is_sdriq, flipper::is_sub};

/// How many bytes [`detect`] wants: enough for three MP3 frame headers.
pub const HEAD_BYTES: usize = 4096;

/// A container that the symphonia library takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compressed {
    Flac,
    Ogg,
    Mp4,
    Mp3,
    Adts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Wav,
    Aiff,
    Tar,
    Sdriq,
    FlipperSub,
    Compressed(Compressed),
    /// An ID3 tag of this many bytes, which the real content follows.
    Tag(u64),
    /// A recording in a format that is not read here.
    Foreign(&'static str),
    /// No recording.
    Other(&'static str),
    /// No signature: perhaps headerless samples.
    Unknown,
}

/// Offset, signature and meaning. Each is at least four bytes long, so that noise does not spell it by chance.
const SIGNATURES: &[(usize, &[u8], Content)] = &[
    (8, b"WAVE", Content::Wav),
    (8, b"AIFF", Content::Aiff),
    (8, b"AIFC", Content::Aiff),
    (0, b"fLaC", Content::Compressed(Compressed::Flac)),
    (28, b"OpusHead", Content::Foreign("Opus audio")),
    (0, b"OggS", Content::Compressed(Compressed::Ogg)),
    (4, b"ftyp", Content::Compressed(Compressed::Mp4)),
    (257, b"ustar", Content::Tar),
    (0, b"\x1A\x45\xDF\xA3", Content::Foreign("WebM or Matroska")),
    (0, b"#!AMR", Content::Foreign("AMR audio")),
    (0, b"caff", Content::Foreign("Core Audio Format")),
    (0, b".snd", Content::Foreign("Sun audio")),
    (0, b"riff\x2E\x91", Content::Foreign("Wave64")),
    (0, b"wvpk", Content::Foreign("WavPack")),
    (0, b"\x30\x26\xB2\x75", Content::Foreign("Windows Media")),
    (8, b"AVI ", Content::Foreign("AVI video")),
    (0, b"\x89PNG", Content::Other("a picture")),
    (0, b"GIF8", Content::Other("a picture")),
    (6, b"JFIF", Content::Other("a picture")),
    (6, b"Exif", Content::Other("a picture")),
    (8, b"WEBP", Content::Other("a picture")),
    (0, b"%PDF", Content::Other("a PDF document")),
    (0, b"\x7FELF", Content::Other("a program")),
    (0, b"PK\x03\x04", Content::Other("a ZIP archive")),
    (0, b"7z\xBC\xAF", Content::Other("a 7-Zip archive")),
    (0, b"Rar!", Content::Other("a RAR archive")),
    (0, b"\xFD7zXZ", Content::Other("an xz archive")),
    (0, b"\x28\xB5\x2F\xFD", Content::Other("a zstd archive")),
    (4, b"1AY&SY", Content::Other("a bzip2 archive")),
    // The first layer of gzip has been unpacked by now.
    (0, b"\x1F\x8B\x08\x00", Content::Other("a gzip archive inside another")),
    (0, b"\x1F\x8B\x08\x08", Content::Other("a gzip archive inside another")),
    // Last, since these only catch files that end before they say what they hold.
    (0, b"RIFF", Content::Wav),
    (0, b"RF64", Content::Wav),
];

pub fn detect(head: &[u8]) -> Content {
    if let [b'I', b'D', b'3', 2..=4, 0, flags, a, b, c, d, ..] = *head
        && (a | b | c | d) < 0x80
    {
        let size = [a, b, c, d].iter().fold(0, |size, &byte| size << 7 | u64::from(byte));
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        return Content::Tag(10 + size + footer);
    }
    if is_sdriq(head) {
        return Content::Sdriq;
    }
    if is_sub(head) {
        return Content::FlipperSub;
    }
    if is_text(head) {
        return Content::Other("text");
    }
    let signed = SIGNATURES.iter().find(|(at, mark, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
    signed.map(|&(.., content)| content).or_else(|| frames(head).map(Content::Compressed)).unwrap_or(Content::Unknown)
}

/// The kind of frames that start at the first byte. One header is 12 bits of sync, which headerless samples often
/// spell, so three must follow each other at the distances that they state.
pub fn frames(head: &[u8]) -> Option<Compressed> {
    let chained = |length: fn(&[u8]) -> Option<usize>| (0..3).try_fold(0, |at, _| Some(at + length(head.get(at..)?)?));
    chained(mp3_frame_length).map(|_| Compressed::Mp3).or(chained(adts_frame_length).map(|_| Compressed::Adts))
}

fn mp3_frame_length(header: &[u8]) -> Option<usize> {
    const MPEG1_KILOBITS: [usize; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
    const MPEG2_KILOBITS: [usize; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
    let [0xFF, version, rates, ..] = *header else { return None };
    let (kilobits, frame_samples, divisor) = match version & 0xFE {
        0xFA => (MPEG1_KILOBITS, 1152, 1),
        0xF2 => (MPEG2_KILOBITS, 576, 2),
        0xE2 => (MPEG2_KILOBITS, 576, 4),
        _ => return None,
    };
    let bit_rate = 1000 * kilobits.get(usize::from(rates >> 4).checked_sub(1)?)?;
    let sample_rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / divisor;
    Some(frame_samples / 8 * bit_rate / sample_rate + usize::from(rates >> 1 & 1))
}

fn adts_frame_length(header: &[u8]) -> Option<usize> {
    let [0xFF, 0xF0 | 0xF1 | 0xF8 | 0xF9, profile, high, middle, low, ..] = *header else { return None };
    let length = usize::from(high & 3) << 11 | usize::from(middle) << 3 | usize::from(low >> 5);
    (profile >> 2 & 15 < 13 && length > 7).then_some(length)
}

/// Whether it reads as lines or words of UTF-8. A steady level may be printable too, but has no such variety.
fn is_text(head: &[u8]) -> bool {
    let text = match std::str::from_utf8(head) {
        Ok(text) => text,
        Err(cut) if cut.error_len().is_none() => std::str::from_utf8(&head[..cut.valid_up_to()]).unwrap_or_default(),
        Err(_) => return false,
    };
    text.chars().all(|letter| !letter.is_control() || letter.is_ascii_whitespace())
        && text.contains([' ', '\n'])
        && text.chars().collect::<std::collections::BTreeSet<_>>().len() > 4
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_steady_level_is_taken_for_a_header() {
        for level in i16::MIN..=i16::MAX {
            let head = [level.to_le_bytes(); 24];
            assert_eq!(detect(head.as_flattened()), Content::Unknown, "{level}");
        }
    }

    #[test]
    fn one_mp3_header_is_not_enough() {
        let mut head = vec![0; HEAD_BYTES];
        head[..3].copy_from_slice(b"\xFF\xFB\x90");
        assert_eq!(detect(&head), Content::Unknown);
        head.copy_within(..3, 417);
        head.copy_within(..3, 834);
        assert_eq!(detect(&head), Content::Compressed(Compressed::Mp3));
    }
}
