//! `pagerlab explain`, run as a user runs it.

use std::process::{Command, Output};

const HELLO: &str = "7CD215D8 00003B49 89A668A5 CDFB0189 7A89C197 7A89C197";

fn run(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_pagerlab")).arg("explain").args(args).output().unwrap()
}

fn explain(args: &[&str]) -> String {
    let output = run(args);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_lone_word_is_explained_field_by_field() {
    let output = explain(&["00003B49"]);
    assert!(output.contains("This is function 3 for capcodes 8 to 15."), "{output}");
    assert!(output.contains("bits 22-31  0110100100"), "{output}");
}

#[test]
fn a_dump_gives_its_words_and_its_page() {
    let expected = "POCSAG\n\nBatch 1\n  Sync      7CD215D8  Sync\n  Frame 0   00003B49  Capcode 8, function 3\n  \
                    Frame 0   89A668A5  Message “Hel”\n  Frame 1   CDFB0189  Message “lo”\n  \
                    Frame 1   7A89C197  Idle, 13 words\n\nPage to 8, function 3, alpha: Hello\n\n\
                    Verdict: No mistake found. Make sure that the capcode and the message are those that you meant.\n";
    let batch: Vec<_> = HELLO.split(' ').chain(["7A89C197"; 11]).collect();
    assert_eq!(explain(&batch), expected);
    assert!(explain(&[HELLO]).contains("The last batch is unfinished"));
}

#[test]
fn the_doctor_names_a_mistake() {
    assert!(explain(&["7CD215D8 00003B49 89A668A4 CDFB0188 7A89C197"]).contains("Finding: The sender's parity bit"));
}

#[test]
fn a_file_may_be_utf_8_or_utf_16_or_bits_packed_or_not() {
    let utf16 = format!("\u{FEFF}{HELLO}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let packed: Vec<u8> =
        HELLO.split(' ').flat_map(|word| u32::from_str_radix(word, 16).unwrap().to_be_bytes()).collect();
    let unpacked = packed.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("dump");
    for bytes in [Vec::from(HELLO), utf16, packed, unpacked] {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(explain(&[path.to_str().unwrap()]), explain(&[HELLO]));
    }
}

#[test]
fn control_codes_in_a_page_do_not_reach_the_terminal() {
    let escape = pagerlab_codec::bch::encode(0x1D_9B40);
    let output = explain(&["--fields", &format!("7CD215D8 00003B49 {escape:08X} 7A89C197")]);
    assert!(output.contains("ESC") && !output.contains('\x1B'), "{output}");
}

#[test]
fn bad_input_fails_with_its_cause() {
    for (input, cause) in [("no-such-dump.txt", "no-such-dump.txt: "), ("7CD21", "5 hex digits"), ("7CD2I5D8", "'I'")] {
        let output = run(&[input]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && output.stdout.is_empty() && message.contains(cause), "{message}");
    }
}

#[test]
fn a_recording_is_sent_on_to_decode_and_two_files_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [wav, raw] = ["a1.wav", "b2.raw"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    for path in [&wav, &raw] {
        let arguments = ["encode", "--capcode", "8", "--tone", "--rate", "48000", "-o", path];
        assert!(Command::new(env!("CARGO_BIN_EXE_pagerlab")).args(arguments).status().unwrap().success());
    }
    let samples = run(&[&raw]);
    assert!(String::from_utf8_lossy(&[samples.stdout, samples.stderr].concat()).contains("If they are samples"));
    for (output, cause) in [
        (run(&[&wav]), "it is a recording (16-bit WAV), not words: pagerlab decode"),
        (run(&[&wav, &raw]), "one file at a time"),
    ] {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(cause), "{message}");
    }
}

#[test]
fn the_words_of_encode_are_compared_with_the_page_that_was_meant() {
    for form in ["hex", "c", "bits", "json"] {
        let page = ["--capcode", "8", "--alpha", "Hello"];
        let words = Command::new(env!("CARGO_BIN_EXE_pagerlab")).args(["encode", "--words", form]).args(page).output();
        let words = String::from_utf8(words.unwrap().stdout).unwrap();
        assert!(
            explain(&[&[words.as_str()], &page[..]].concat()).ends_with("This is the page that you meant.\n"),
            "{form}"
        );
        let other = explain(&[&words, "--capcode", "10", "--alpha", "Hello"]);
        assert!(other.contains("It belongs in frame 2.") && other.contains("not the page that you meant"), "{other}");
    }
}
