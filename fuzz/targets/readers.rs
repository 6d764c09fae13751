//! The readers of audio and IQ files. The first byte picks the file's name and how it is opened.

#![no_main]

use std::io::Cursor;

use libfuzzer_sys::fuzz_target;
use pagerlab_capture::{Hints, OtherHalf, Reader, Source};

const NAMES: [&str; 7] = ["", "a.sdriq", "a.raw", "a.mp3", "g001_433.92M_250k.complex32u.gz", "a.C16", "a.sigmf-data"];
/// A few bytes of compressed silence can stand for hours.
const MOST_SAMPLES: usize = 200_000;

fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let text = || String::from_utf8_lossy(file).into_owned();
    let name = NAMES.get(usize::from(choice & 7)).map_or_else(text, |name| name.to_string());
    let source = || {
        let file = Cursor::new(file.to_vec());
        if choice & 16 != 0 { Source::pipe(file) } else { Source::seekable(file).unwrap() }
    };
    let mut hints = Hints { name, iq: choice & 8 != 0, ..Hints::default() };
    // Where a recording is two files, the same bytes serve as both.
    if let Some(OtherHalf::Description(_)) = OtherHalf::of(&hints.name) {
        let Ok(described) = hints.described_by(source()) else { return };
        hints = described;
    }

    let Ok(mut reader) = Reader::open(source(), &hints) else { return };
    let channels = reader.info().channels;
    if choice & 32 != 0 && reader.seek(u64::from(choice >> 6) * 700).is_err() {
        return;
    }
    let mut count = 0;
    while let Ok(Some(samples)) = reader.read() {
        assert_eq!(samples.len() % channels, 0);
        count += samples.len().max(1);
        if count > MOST_SAMPLES {
            break;
        }
    }
    // Going back makes gzip and a Flipper's durations start again.
    if choice & 32 != 0 && reader.seek(1).is_ok() {
        let _ = reader.read();
    }
});
