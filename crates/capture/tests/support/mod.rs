//! One short sound, and the ways in which sox and ffmpeg save it.

use std::{io::Cursor, path::Path, process::Command};

use pagerlab_capture::{Error, Hints, Info, Reader, Source, Writer};

pub const RATE: u32 = 22_050;

/// A rising tone, so that no two stretches are alike.
pub fn sweep(frames: usize) -> Vec<f32> {
    (0..frames).map(|frame| 0.5 * (frame as f64 * (0.05 + 0.1 * frame as f64 / frames as f64)).sin() as f32).collect()
}

pub fn wav(samples: &[f32]) -> Vec<u8> {
    let mut writer = Writer::wav(Vec::new(), RATE, 1, Some(samples.len() as u64)).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap()
}

/// What a command such as `sox in.wav -b 8 out.wav` makes of `samples`. Its last word is the file that it writes.
pub fn convert(samples: &[f32], command: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.wav"), wav(samples)).unwrap();
    run(folder.path(), command);
    std::fs::read(folder.path().join(command.rsplit(' ').next().unwrap())).unwrap()
}

pub fn run(folder: &Path, command: &str) {
    let mut words = command.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).current_dir(folder).output().expect(command);
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
}

pub fn named(name: &str) -> Hints {
    Hints { name: name.into(), ..Hints::default() }
}

pub fn open(bytes: &[u8], hints: &Hints) -> Result<Reader, Error> {
    Reader::open(Source::seekable(Cursor::new(bytes.to_vec()))?, hints)
}

pub fn drain(mut reader: Reader) -> Result<(Info, Vec<f32>), Error> {
    let mut samples = Vec::new();
    while let Some(block) = reader.read()? {
        samples.extend_from_slice(block);
    }
    Ok((reader.info().clone(), samples))
}

pub fn read(bytes: &[u8], hints: &Hints) -> Result<(Info, Vec<f32>), Error> {
    drain(open(bytes, hints)?)
}

/// Replaces the bytes at `at`.
pub fn patched(bytes: &[u8], at: usize, new: &[u8]) -> Vec<u8> {
    [&bytes[..at], new, &bytes[at + new.len()..]].concat()
}
