//! Files for and from a Flipper Zero and a PortaPack, and what `pagerlab` makes for shells.

use std::{fs, path::Path, process::Command};

use serde_json::Value;

fn run(folder: &Path, arguments: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pagerlab"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_portapacks_pair_is_written_and_is_read_by_either_name_gzipped_or_not() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| run(folder.path(), arguments);
    let (status, _, warning) = run("encode --capcode 8 --alpha Hi --centre 169.65M -o A.C16");
    assert!(status == Some(0) && warning.contains("169.65 MHz is outside the amateur bands"), "{warning}");
    let txt = fs::read_to_string(folder.path().join("A.TXT")).unwrap();
    assert_eq!(txt, "center_frequency=169650000\r\nsample_rate=500000\r\n");
    let assert_decodes = |arguments| {
        let page: Value = serde_json::from_str(&run(arguments).1).expect(arguments);
        assert_eq!(page["text"], "Hi");
        assert!((page["frequency_hz"].as_f64().unwrap() - 169.65e6).abs() < 200.0, "{page}");
    };
    ["decode --json A.C16", "decode --json A.TXT", "decode --json A.C16 A.TXT"].into_iter().for_each(assert_decodes);
    assert!(Command::new("gzip").args(["-1", "A.C16", "A.TXT"]).current_dir(&folder).status().unwrap().success());
    assert_decodes("decode --json A.C16.gz A.TXT.gz");

    fs::remove_file(folder.path().join("A.TXT.gz")).unwrap();
    let (status, _, errors) = run("decode A.C16.gz");
    assert!(status == Some(1) && errors.contains("The .TXT file in which a PortaPack notes it is missing"), "{errors}");
}

#[test]
fn a_flippers_file_needs_a_frequency_and_warns_of_one_out_of_reach() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| run(folder.path(), arguments);
    let (status, _, errors) = run("encode --capcode 8 --alpha Hi -o a.sub");
    assert!(status == Some(1) && errors.contains("--centre 433.92M"), "{errors}");
    assert!(!folder.path().join("a.sub").exists());

    let (status, _, errors) = run("encode --capcode 8 --alpha Hi --centre 169.65M --stock-preset -o a.sub");
    assert!(status == Some(0) && errors.contains("warning: A Flipper Zero cannot reach 169.65 MHz"), "{errors}");
    assert!(fs::read_to_string(folder.path().join("a.sub")).unwrap().contains("2FSKDev238Async"));
    assert!(run("decode a.sub").1.ends_with("8/3  alpha    Hi\n"));
}

#[test]
fn completions_and_manual_pages_know_the_options() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("complete"), run(folder.path(), "completions bash").1).unwrap();
    let script = ". ./complete; COMP_WORDS=(pagerlab decode --ski); COMP_CWORD=2; _pagerlab pagerlab --ski decode; echo $COMPREPLY";
    let completed = Command::new("bash").args(["-c", script]).current_dir(&folder).output().unwrap().stdout;
    assert_eq!(String::from_utf8(completed).unwrap(), "--skip-damaged\n");

    assert!(run(folder.path(), "man").1.contains(".TH pagerlab 1"));
    run(folder.path(), "man man1");
    assert!(fs::read_to_string(folder.path().join("man1/pagerlab-decode.1")).unwrap().contains(r"\-\-skip\-damaged"));
}
