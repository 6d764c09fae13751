//! `pagerlab encode` as a user runs it.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

use pagerlab_capture::{Hints, Info, Layout, Reader, Source};

fn encode(folder: &Path, options: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pagerlab"));
    command.current_dir(folder).arg("encode").args(options.split_whitespace()).output().unwrap()
}

fn info(path: &Path) -> Info {
    let source = Source::seekable(fs::File::open(path).unwrap()).unwrap();
    Reader::open(source, &Hints::default()).unwrap().info().clone()
}

#[test]
fn the_name_picks_the_type_of_file() {
    let folder = tempfile::tempdir().unwrap();
    let write = |options: &str, name: &str| {
        let output = encode(folder.path(), &format!("--capcode 8 --tone {options} -o {name}"));
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        folder.path().join(name)
    };
    let audio = info(&write("", "a.WAV"));
    assert!(audio.rate == 48_000 && audio.layout == Layout::Audio);
    for (options, name) in [("--signal iq", "b.wav"), ("", "b.sigmf")] {
        let iq = info(&write(&format!("{options} --rate 96k --centre 439.9875M"), name));
        assert_eq!((iq.rate, iq.centre_hz), (96_000, Some(439_987_500.0)), "{name}");
    }
    assert!(fs::read_to_string(write("--format cf32", "c.sigmf-meta")).unwrap().contains("cf32_le"));

    let size = |path: &Path| fs::metadata(path).unwrap().len() as f64;
    let seconds = audio.frames.unwrap() as f64 / 48e3;
    for (path, bytes_a_second) in [
        (write("", "d.raw"), 2.0 * 22_050.0),
        (write("", "d.cs8"), 2.0 * 2e6),
        (folder.path().join("c.sigmf-data"), 8.0 * 240e3),
    ] {
        assert!((size(&path) / bytes_a_second - seconds).abs() < 1e-4, "{path:?}");
    }
}

#[test]
fn a_refusal_names_its_cause_and_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("x.wav"), "precious").unwrap();
    fs::write(folder.path().join("list.csv"), "8;Fine\n\nnine;\x1B[2J\n").unwrap();
    for (options, cause) in [
        ("--capcode 2097152 --tone", "2097151"),
        ("--capcode 2007664 --function 0 --tone", "idle"),
        ("--capcode -1 --tone", "not a capcode"),
        ("--capcode 8 --alpha Grüße", "ü"),
        ("--capcode 8 --numeric 12x", "x"),
        ("--capcode 8 --function 4 --tone", "function"),
        ("--capcode 8 --tone --priority", "FLEX"),
        ("--capcode 8 --tone --mode flex1600/2 --announce date=tomorrow", "2026-03-01"),
        ("--capcode 8 --tone --mode pocsag2400 --signal tones", "512 or 1200"),
        ("--capcode 8 --search --mode flex1600/2 --resync", "only to pages"),
        ("--capcode 8 --tone --rate 100", "8000"),
        ("--capcode 8 --tone --offset 10k", "--signal iq"),
        ("--capcode 8 --tone --signal iq --format cs8", "cannot hold cs8"),
        ("--capcode 8 --tone --alpha both", "cannot be used with"),
        ("--alpha nobody", "--capcode"),
        ("--list list.csv", "line 3: \"nine\" is not a capcode"),
        ("--list missing.csv", "missing.csv"),
    ] {
        let output = encode(folder.path(), &format!("{options} -o x.wav"));
        let said = String::from_utf8_lossy(&output.stderr).replace(',', "");
        assert!(!output.status.success() && said.contains(cause) && !said.contains('\x1B'), "{options}: {said}");
        assert_eq!(fs::read(folder.path().join("x.wav")).unwrap(), b"precious");
    }
    assert!(String::from_utf8_lossy(&encode(folder.path(), "--capcode 8 --tone -o x.mp3").stderr).contains(".wav"));
}
