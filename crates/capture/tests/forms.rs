//! Sound files as other programs write them give the samples that went in.

mod support;

use std::io::{self, Read};

use pagerlab_capture::{Format, Hints, Layout, Metadata, Reader, Source, Writer};
use support::*;

/// A pipe that gives a few bytes at a time.
struct Trickle(io::Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(7).read(buffer)
    }
}

fn read_pipe(bytes: &[u8]) -> Vec<f32> {
    let pipe = Source::pipe(Trickle(io::Cursor::new(bytes.to_vec())));
    drain(Reader::open(pipe, &Hints::default()).unwrap()).unwrap().1
}

/// The error's RMS in the last channel, at the best of the delays that a lossy codec may add.
fn error(original: &[f32], read: &[f32], channels: usize, max_delay: usize) -> f32 {
    let read: Vec<f32> = read.iter().skip(channels - 1).step_by(channels).copied().collect();
    assert!(read.len() >= original.len(), "{} of {} frames", read.len(), original.len());
    let rms = |delay: usize, step: usize| {
        let errors = original.iter().zip(&read[delay..]).step_by(step).map(|(a, b)| (a - b).powi(2));
        (errors.sum::<f32>() * step as f32 / original.len() as f32).sqrt()
    };
    let delays = 0..=max_delay.min(read.len() - original.len());
    rms(delays.min_by(|&a, &b| rms(a, 101).total_cmp(&rms(b, 101))).unwrap(), 1)
}

#[test]
fn every_form_is_read_by_its_content_from_a_file_and_from_a_pipe() {
    let original = sweep(20_000);
    for (command, format, tolerance) in [
        ("sox -D in.wav -b 8 out.wav", "8-bit WAV", 1e-2),
        ("sox in.wav -b 24 -c 2 out.wav", "24-bit WAV", 2e-5),
        ("sox in.wav -b 32 -c 6 out.wav", "32-bit WAV", 2e-5),
        ("sox in.wav -B out.wav", "16-bit WAV", 2e-5),
        ("sox in.wav -e float -b 32 out.wav", "32-bit float WAV", 2e-5),
        ("sox in.wav -e float -b 64 out.wav", "64-bit float WAV", 2e-5),
        ("sox -D in.wav -e mu-law out.wav", "µ-law WAV", 1e-2),
        ("sox -D in.wav -e a-law out.wav", "A-law WAV", 1e-2),
        ("sox -D in.wav -e ima-adpcm out.wav", "ADPCM WAV", 1e-2),
        ("sox -D in.wav -e ima-adpcm -c 2 out.wav", "ADPCM WAV", 1e-2),
        ("sox -D in.wav -e ms-adpcm out.wav", "ADPCM WAV", 1e-2),
        ("sox -D in.wav -e ms-adpcm -c 2 out.wav", "ADPCM WAV", 1e-2),
        ("sox in.wav out.aiff", "16-bit AIFF", 2e-5),
        ("sox in.wav -e float -b 32 out.aifc", "32-bit float AIFF", 2e-5),
        ("sox in.wav -c 2 out.flac", "FLAC", 2e-5),
        ("ffmpeg -i in.wav -c:a pcm_s64le out.wav", "64-bit WAV", 2e-5),
        ("ffmpeg -i in.wav -rf64 always out.wav", "16-bit WAV", 2e-5),
        ("ffmpeg -i in.wav -c:a pcm_s16le out.aiff", "16-bit AIFF", 2e-5),
        ("ffmpeg -i in.wav -c:a flac out.oga", "FLAC", 2e-5),
        ("ffmpeg -i in.wav -c:a alac -movflags faststart out.m4a", "ALAC", 2e-5),
        ("ffmpeg -i in.wav -movflags faststart out.m4a", "AAC", 3e-2),
        ("ffmpeg -i in.wav out.aac", "AAC", 3e-2),
        ("ffmpeg -i in.wav -c:a libvorbis out.ogg", "Ogg Vorbis", 3e-2),
        ("ffmpeg -i in.wav out.mp3", "MP3", 3e-2),
        ("ffmpeg -i in.wav -id3v2_version 0 -write_xing 0 out.mp3", "MP3", 3e-2),
        ("ffmpeg -i in.wav -c:a libmp3lame out.wav", "MP3", 3e-2),
    ] {
        let bytes = convert(&original, command);
        let (info, samples) = read(&bytes, &named("misnamed.cu8")).expect(command);
        assert_eq!((info.format.as_str(), info.rate), (format, RATE), "{command}");
        let error = error(&original, &samples, info.channels, if tolerance > 2e-2 { 2400 } else { 0 });
        assert!(error < tolerance, "{command}: {error}");
        assert!(info.frames.is_some_and(|frames| frames.abs_diff(20_000) < 3000), "{command}: {:?}", info.frames);
        assert!(read_pipe(&bytes) == samples, "{command} from a pipe");
    }
}

#[test]
fn seeking_lands_on_the_frame_that_was_asked_for() {
    let original = sweep(80_000);
    for command in [
        "sox in.wav -c 2 out.wav",
        "sox in.wav -e ima-adpcm out.wav",
        "sox in.wav out.flac",
        "ffmpeg -i in.wav -c:a alac out.m4a",
        "ffmpeg -i in.wav out.m4a",
        "ffmpeg -i in.wav out.mp3",
        "ffmpeg -i in.wav -c:a libvorbis out.ogg",
    ] {
        let bytes = convert(&original, command);
        let (info, all) = read(&bytes, &Hints::default()).unwrap();
        let mut reader = open(&bytes, &Hints::default()).unwrap();
        for frame in [60_001, 60_500, 100, 1_000_000, 33_333] {
            reader.seek(frame as u64).unwrap();
            let sample = reader.read_up_to(1).unwrap().map(|frame| frame[0]);
            let expected = all.get(frame * info.channels).copied();
            let agrees = sample.zip(expected).map_or(sample == expected, |(a, b)| (a - b).abs() < 0.01);
            assert!(agrees, "{command} at {frame}: {sample:?}, not {expected:?}");
        }
    }
}

#[test]
fn wrong_sizes_lose_no_samples_and_add_none() {
    let bytes = wav(&sweep(5000));
    let whole = read(&bytes, &Hints::default()).unwrap().1;
    let tail = b"LIST\x04\0\0\0INFO";
    for (case, bytes, frames) in [
        ("size 0", patched(&bytes, 40, &[0; 4]), 5000),
        ("sizes unknown", patched(&patched(&bytes, 4, &[255; 4]), 40, &[255; 4]), 5000),
        ("an earlier size", patched(&bytes, 40, &2000_u32.to_le_bytes()), 5000),
        ("cut inside a sample", bytes[..bytes.len() - 1001].to_vec(), 4499),
        ("a chunk after the samples", [&bytes[..], tail].concat(), 5000),
        ("an odd chunk", [&bytes[..12], b"JUNK\x03\0\0\0abc\0", &bytes[12..]].concat(), 5000),
        ("an odd chunk with no padding", [&bytes[..12], b"JUNK\x03\0\0\0abc", &bytes[12..]].concat(), 5000),
        ("a tag in front", [b"ID3\x03\0\0\0\0\0\x02ab", &bytes[..]].concat(), 5000),
    ] {
        assert!(read(&bytes, &Hints::default()).expect(case).1 == whole[..frames], "{case}");
    }
}

#[test]
fn compressed_files_that_are_cut_or_joined_give_what_they_have() {
    let original = sweep(100_000);
    let frames = |bytes: &[u8], name| read(bytes, &named(name)).expect(name).1.len();
    let [flac, mp3, ogg] =
        ["sox in.wav out.flac", "ffmpeg -i in.wav out.mp3", "ffmpeg -i in.wav -c:a libvorbis out.ogg"]
            .map(|command| convert(&original, command));
    assert!((40_000..60_000).contains(&frames(&flac[..flac.len() / 2], "first-half.flac")));
    assert!((40_000..60_000).contains(&frames(&mp3[..mp3.len() / 2], "first-half.mp3")));
    assert!((40_000..60_000).contains(&frames(&mp3[mp3.len() / 2..], "second-half.mp3")));
    assert!((200_000..206_000).contains(&frames(&mp3.repeat(2), "joined.mp3")));
    let other = convert(&original, "ffmpeg -i in.wav -c:a libvorbis out.ogg");
    assert!((200_000..206_000).contains(&frames(&[ogg, other].concat(), "joined.ogg")));
}

#[test]
fn iq_comes_back_from_every_writer_with_its_rate_and_centre() {
    let original = sweep(1000);
    let written = |mut writer: Writer<Vec<u8>>| writer.write(&original).and_then(|()| writer.finish()).unwrap();
    for format in [Format::Cu8, Format::Cs8, Format::Cs16, Format::Cf32] {
        let metadata = Metadata { format, rate: 1_024_000, centre_hz: Some(439_987_500.0), started_ms: Some(0) };
        let raw = written(Writer::raw(Vec::new(), format));
        let mut files = vec![
            (raw.clone(), named(&format!("g001_439.9875M_1024k.{format}"))),
            (raw.clone(), Hints { sigmf_meta: Some(metadata.to_sigmf()), ..named("a.sigmf-data") }),
            (raw, Hints { format: Some(format), rate: Some(1_024_000), centre_hz: metadata.centre_hz, ..named("a") }),
            (written(Writer::sigmf(Vec::new(), "a", &metadata, 500).unwrap()), named("a.sigmf")),
        ];
        files.extend(Writer::iq_wav(Vec::new(), &metadata, Some(500)).map(|writer| (written(writer), named("a.wav"))));
        assert_eq!(files.len(), if format == Format::Cs8 { 4 } else { 5 });
        for (bytes, hints) in files {
            let (info, samples) = read(&bytes, &hints).unwrap();
            let shape = (info.layout, info.rate, info.centre_hz, info.frames, samples.len());
            assert_eq!(shape, (Layout::Iq, 1_024_000, metadata.centre_hz, Some(500), 1000), "{format} {}", hints.name);
            assert!(error(&original, &samples, 1, 0) < 0.004, "{format} {}", hints.name);
        }
    }
}

#[test]
fn tar_reads_our_sigmf_archives_and_we_read_its_own() {
    let metadata = Metadata { format: Format::Cs16, rate: 96_000, centre_hz: None, started_ms: None };
    let mut writer = Writer::sigmf(Vec::new(), "night shift", &metadata, 300).unwrap();
    writer.write(&sweep(600)).unwrap();
    let ours = writer.finish().unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("ours.sigmf"), &ours).unwrap();
    run(folder.path(), "tar -xf ours.sigmf");
    run(folder.path(), "tar --format=pax -cf its.sigmf night_shift/night_shift.sigmf-data night_shift");
    let its = std::fs::read(folder.path().join("its.sigmf")).unwrap();
    assert_eq!(read(&its, &Hints::default()).unwrap(), read(&ours, &Hints::default()).unwrap());
}

#[test]
fn only_headers_and_users_make_two_channels_iq_for_certain() {
    let stereo = convert(&sweep(100), "sox in.wav -c 2 out.wav");
    let layout = |hints: Hints| open(&stereo, &hints).unwrap().info().layout;
    assert_eq!(layout(named("SDRSharp_20260101_120000Z_439987500Hz_AF.wav")), Layout::LikelyAudio);
    assert_eq!(layout(named("SDRSharp_20260101_120000Z_439987500Hz_IQ.wav")), Layout::LikelyIq);
    assert_eq!(layout(Hints { iq: true, ..Hints::default() }), Layout::Iq);
}

#[test]
fn a_writer_refuses_to_break_its_header() {
    let mut writer = Writer::wav(Vec::new(), RATE, 2, Some(2)).unwrap();
    writer.write(&[0.0; 2]).unwrap();
    assert!(writer.write(&[0.0; 4]).is_err());
    assert!(writer.finish().is_err());
}
