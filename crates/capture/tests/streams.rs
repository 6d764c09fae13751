//! Gzipped recordings, and pipes that pause.

#[allow(dead_code, reason = "each file of tests needs a part of it")]
mod support;

use std::{
    io::{self, Cursor, Write},
    time::Duration,
};

use flate2::{Compression, GzBuilder};
use pagerlab_capture::{Format, Hints, Metadata, Reader, Source, Writer};
use support::*;

fn gzip(bytes: &[u8], name: &str) -> Vec<u8> {
    let mut packer = GzBuilder::new().filename(name).write(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn piped(bytes: Vec<u8>) -> Result<Reader, pagerlab_capture::Error> {
    Reader::open(Source::pipe(Cursor::new(bytes)), &Hints::default())
}

#[test]
fn every_kind_of_file_reads_the_same_gzipped() {
    let sound = sweep(60_000);
    let metadata = Metadata { format: Format::S16, rate: RATE, centre_hz: None, started_ms: None };
    let mut sigmf = Writer::sigmf(Vec::new(), "a", &metadata, 60_000).unwrap();
    sigmf.write(&sound).unwrap();
    let sub = format!("Filetype: Flipper SubGhz RAW File\n{}", "RAW_Data: 833 -1667\n".repeat(500));
    for (name, bytes) in [
        ("a.wav", wav(&sound)),
        ("a_439.9M_250k.cu8", wav(&sound)[44..].to_vec()),
        ("a.flac", convert(&sound, "sox in.wav out.flac")),
        ("a.m4a", convert(&sound, "ffmpeg -i in.wav -c:a alac out.m4a")),
        ("a.sigmf", sigmf.finish().unwrap()),
        ("a.sub", sub.into_bytes()),
    ] {
        let (info, samples) = read(&bytes, &named(name)).unwrap();
        let (packed, hints) = (gzip(&bytes, "other.bin"), named(&format!("{name}.gz")));
        let (packed_info, packed_samples) = read(&packed, &hints).unwrap();
        assert_eq!((packed_info.rate, packed_info.centre_hz), (info.rate, info.centre_hz), "{name}");
        assert!(packed_samples == samples, "{name}");

        let mut reader = open(&packed, &hints).unwrap();
        for frame in [50_000, 7] {
            reader.seek(frame as u64).unwrap();
            assert_eq!(reader.read_up_to(1).unwrap().unwrap()[0], samples[frame * info.channels], "{name}");
        }
        reader.seek(1 << 40).unwrap();
        assert_eq!(reader.read().unwrap(), None, "{name}");
        // An M4A's index is at its end. A pipe has only the name inside the gzip data.
        if name != "a.m4a" {
            assert!(piped(gzip(&bytes, name)).and_then(drain).unwrap().1 == samples, "{name}");
        }
    }
}

#[test]
fn joined_members_and_padding_are_read_and_damage_is_named() {
    let file = wav(&sweep(50_000));
    let whole = read(&file, &named("a.wav")).unwrap().1;
    let joined = [gzip(&file[..30], ""), gzip(&file[30..], ""), vec![0; 512]].concat();
    assert!(read(&joined, &named("a.gz")).unwrap().1 == whole);

    let packed = gzip(&file, "");
    for (bytes, cause) in [
        (&packed[..packed.len() / 2], "its gzip data is cut short"),
        (&patched(&packed, packed.len() - 8, b"oops"), "its gzip data is damaged"),
        (&gzip(&packed, ""), "a gzip archive inside another"),
    ] {
        let message = read(bytes, &named("a.wav.gz")).err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(open(&packed[..packed.len() / 2], &named("a.gz")).unwrap().read().unwrap().unwrap()[..9], whole[..9]);
}

#[test]
fn compressed_audio_cannot_fill_memory_with_tags_that_pack_small() {
    let padding = [&[1, 0x10, 0, 0][..], &[0; 1 << 20]].concat();
    let start = convert(&sweep(100), "sox in.wav out.flac")[..42].to_vec();
    let bomb = [gzip(&start, ""), gzip(&padding, "").repeat(4000)].concat();
    for outcome in [open(&bomb, &named("a.flac.gz")), piped(bomb.clone())] {
        let message = outcome.err().unwrap().to_string();
        assert!(message.contains("Unpack it with gunzip first"), "{message}");
    }
}

#[test]
fn a_pause_in_a_pipe_is_told_once_after_all_that_came_before_it() {
    let (pipe, mut writer) = io::pipe().unwrap();
    writer.write_all(&[1; 10_001]).unwrap();
    let reader = Reader::open(Source::pipe(pipe), &Hints::default()).unwrap();
    let mut reader = reader.telling_pauses(Duration::from_millis(20)).unwrap();
    // A busy computer may make the reader see a pause too soon, which is harmless.
    while reader.position() < 5000 {
        reader.read().unwrap().unwrap();
    }
    assert_eq!((reader.read().unwrap().map(<[f32]>::len), reader.is_paused()), (Some(0), true));

    let late = std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(100));
        writer.write_all(&[1]).unwrap();
    });
    assert_eq!((reader.read().unwrap().map(<[f32]>::len), reader.is_paused()), (Some(1), false));
    late.join().unwrap();
    assert!(drain(reader).unwrap().1.is_empty());
}
