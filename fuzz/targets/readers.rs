//! The readers of audio and IQ files. The first byte picks the file's name and how it is opened.

#![no_main]

use std::io::Cursor;

use libfuzzer_sys::fuzz_target;
use pagerlab_capture::{Hints, Reader, Source};

const NAMES: [&str; 7] = ["a", "a.wav", "a.raw", "a.mp3", "g001_433.92M_250k.cu8", "a.cf32", "a.sigmf-data"];
/// A few bytes of compressed silence can stand for hours.
const MOST_SAMPLES: usize = 200_000;

fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let text = || String::from_utf8_lossy(file).into_owned();
    let name = NAMES.get(usize::from(choice & 7)).map_or_else(text, |name| name.to_string());
    let sigmf_meta = name.ends_with(".sigmf-data").then(text);
    let hints = Hints { name, sigmf_meta, iq: choice & 8 != 0, ..Hints::default() };
    let file = Cursor::new(file.to_vec());
    let source = if choice & 16 != 0 { Source::pipe(file) } else { Source::seekable(file).unwrap() };

    let Ok(mut reader) = Reader::open(source, &hints) else { return };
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
});
