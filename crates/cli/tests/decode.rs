//! `pagerlab decode`, run as a user runs it.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    path::Path,
    process::{Command, Output, Stdio},
};

use pagerlab_capture::{Format, Metadata, Writer};
use pagerlab_codec::{Content, Message, Mode, Transmission, encode};
use pagerlab_modem::simulate::{Band, Link, Placement, Preset};
use serde_json::Value;
use tempfile::TempDir;

const TEXT: &str = "Meet at gate [4]";

fn transmission(mode: Mode) -> Transmission {
    encode(mode, &[Message::new(1_234_567, Content::Alpha(TEXT.into()))], &Default::default()).unwrap()
}

fn written(mut writer: Writer<Vec<u8>>, samples: &[f32]) -> Vec<u8> {
    writer.write(samples).unwrap();
    writer.finish().unwrap()
}

/// One page between stretches of open-squelch noise, at 22050 Hz.
fn audio(mode: Mode) -> Vec<f32> {
    let link = Link { rate: 22_050, ebn0_db: Some(28.0), pause: 0.5, ..Link::new(Preset::Flat) };
    link.carry(&[transmission(mode)]).unwrap()
}

fn wav(samples: &[f32]) -> Vec<u8> {
    written(Writer::wav(Vec::new(), 22_050, 1, Some(samples.len() as u64)).unwrap(), samples)
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

fn decode(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pagerlab"));
    command.arg("decode").args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(folder: &Path, arguments: &str) -> (Option<i32>, String, String) {
    let Output { status, stdout, stderr } = decode(arguments).current_dir(folder).output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

/// The one page that the arguments give, with no complaint.
fn only_page(folder: &Path, arguments: &str) -> Value {
    let (status, out, errors) = run(folder, &format!("--json {arguments}"));
    assert_eq!((status, out.lines().count(), errors.as_str()), (Some(0), 1, ""), "{arguments}: {out}");
    let page: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((&page["capcode"], &page["damaged"]), (&1_234_567.into(), &false.into()), "{arguments}");
    page
}

#[test]
fn audio_gives_its_page_however_it_was_saved() {
    let folder = folder(&[("in.wav", &wav(&audio(Mode::Pocsag1200)))]);
    for (command, arguments) in [
        ("sox -v 0.7 in.wav -r 8000 -e a-law phone.wav", "phone.wav"),
        ("sox -v 0.7 in.wav -r 192000 -b 24 studio.wav remix 1i 1", "studio.wav"),
        ("sox -v 0.7 in.wav -t flac flac.wav remix 0 1", "flac.wav"),
        ("sox in.wav -t s16 rtl_fm.raw", "rtl_fm.raw"),
        ("sox -v 0.7 in.wav -r 48000 -t f32 dump", "--format f32 --rate 48k dump"),
        ("ffmpeg -i in.wav -b:a 128k a.mp3", "a.mp3"),
        ("ffmpeg -i in.wav -b:a 96k a.m4a", "a.m4a"),
    ] {
        let (program, rest) = command.split_once(' ').unwrap();
        assert!(Command::new(program).args(rest.split(' ')).current_dir(&folder).output().unwrap().status.success());
        assert_eq!(only_page(folder.path(), arguments)["text"], TEXT, "{command}");
    }
    assert_eq!(only_page(folder.path(), "--charset de in.wav")["text"], "Meet at gate Ä4Ü");
}

#[test]
fn iq_gives_its_page_at_its_frequency() {
    let mut band = Band::new(240_000, Some(-30.0), 1);
    let end = band.add(&transmission(Mode::Pocsag2400), Placement { offset_hz: 50e3, level_db: -15.0, start: 0.2 });
    let mut iq = vec![0.0; 2 * ((end.unwrap() + 0.2) * 240e3) as usize];
    band.fill(&mut iq);
    let metadata = Metadata { format: Format::Cs16, rate: 240_000, centre_hz: Some(439.9e6), started_ms: None };
    let raw = |format| written(Writer::raw(Vec::new(), format), &iq);
    let folder = folder(&[
        ("g001_439.9M_240k.cu8", &raw(Format::Cu8)),
        ("gqrx_20260101_120000_439900000_240000_fc.raw", &raw(Format::Cf32)),
        ("capture.bin", &raw(Format::Cu8)),
        ("a.sigmf-data", &raw(Format::Cs16)),
        ("a.sigmf-meta", metadata.to_sigmf().as_bytes()),
        ("a.wav", &written(Writer::wav(Vec::new(), 240_000, 2, None).unwrap(), &iq)),
    ]);
    for arguments in [
        "g001_439.9M_240k.cu8",
        "gqrx_20260101_120000_439900000_240000_fc.raw",
        "--iq --rate 240k --centre 439.9M capture.bin",
        "a.sigmf-meta",
        "a.sigmf-data a.sigmf-meta",
        "--centre 439900000 a.wav",
    ] {
        let frequency = only_page(folder.path(), arguments)["frequency_hz"].as_f64().unwrap();
        assert!((frequency - 439.95e6).abs() < 500.0, "{arguments}: {frequency}");
    }
}

#[test]
fn bad_files_are_named_and_the_rest_of_the_batch_is_decoded() {
    let good = wav(&audio(Mode::Pocsag1200));
    let slow = [&good[..24], &100_u32.to_le_bytes(), &good[28..]].concat();
    let files: [(&str, &[u8]); 5] = [
        ("empty.wav", b""),
        ("\x1B[2J.txt", b"some notes\n"),
        ("slow.wav", &slow),
        ("a.cu8", &good[44..]),
        ("ok", &good),
    ];
    let (status, out, errors) = run(folder(&files).path(), "--json empty.wav \x1B[2J.txt slow.wav a.cu8 . gone ok");
    assert_eq!(status, Some(1));
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["file"], "ok");
    let causes = [
        "empty.wav: it is empty",
        "<ESC>[2J.txt: it is text, not a recording. If it holds words in hex or binary, use pagerlab explain",
        "slow.wav: a sample rate of 100 Hz is not supported",
        "Give it with --rate",
        ".: it is a folder",
        "gone: it cannot be read",
    ];
    assert_eq!(errors.lines().count(), causes.len(), "{errors}");
    errors.lines().zip(causes).for_each(|(line, cause)| assert!(line.contains(cause), "{line}"));
}

#[test]
fn a_recording_without_pages_is_no_failure_and_says_what_was_seen() {
    let (status, out, errors) = run(folder(&[("quiet.wav", &wav(&[0.0; 44_100]))]).path(), "--json quiet.wav");
    assert_eq!((status, out.as_str()), (Some(0), ""));
    assert!(errors.contains("no pages in 2.0 s of 16-bit WAV audio at 22050 Hz. The recording is silent"), "{errors}");
}

#[test]
fn a_pipe_gives_each_page_while_it_is_open_and_ends_quietly_when_nobody_reads() {
    let file = wav(&audio(Mode::Pocsag1200));
    for header in [&file[..44], &[]] {
        let mut child = decode("--multimon -").stdin(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        input.write_all(header).unwrap();
        for _ in 0..2 {
            input.write_all(&file[44..]).unwrap();
            let mut line = String::new();
            output.read_line(&mut line).unwrap();
            assert_eq!(line, format!("POCSAG1200: Address: 1234567  Function: 3  Alpha:   {TEXT}\n"));
        }
        drop(output);
        assert!((0..100).any(|_| input.write_all(&file[44..]).is_err()), "it went on reading");
        let Output { status, stderr, .. } = child.wait_with_output().unwrap();
        assert_eq!((status.code(), stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn multimon_lines_are_those_of_multimon_ng() {
    for (mode, demodulator) in [(Mode::Pocsag512, "POCSAG512"), (Mode::Flex1600x2, "FLEX")] {
        let folder = folder(&[("a.raw", &wav(&audio(mode))[44..])]);
        let mut multimon = Command::new("multimon-ng");
        let theirs = multimon.args(["-q", "-t", "raw", "-a", demodulator, "a.raw"]).current_dir(&folder).output();
        let theirs = String::from_utf8_lossy(&theirs.unwrap().stdout).replace("<NUL>", "").replace("<EOT>", "");
        let ours = run(folder.path(), "--multimon a.raw").1;
        // The two clocks may have been read in different seconds.
        let without_clock = |line: &str| match line.strip_prefix("FLEX|") {
            Some(rest) => rest[..19].replace(|letter: char| letter.is_ascii_digit(), "0") + &rest[19..],
            None => line.into(),
        };
        let their_line = theirs.lines().find(|line| line.contains(TEXT)).expect(&theirs);
        assert_eq!(without_clock(ours.trim_end()), without_clock(their_line));
    }
}
