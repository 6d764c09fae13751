//! `pagerlab decode` between other programs: what it adds to a page, what it leaves out, and pipes that stay open.

mod support;

use std::fs;

use pagerlab_capture::{Format, Metadata};
use pagerlab_codec::{Content, Mode};
use serde_json::Value;
use support::*;

fn pages(options: &str, input: &[u8]) -> Vec<Value> {
    let (status, out, errors) = run(&format!("decode --json {options}"), input);
    assert_eq!(status, Some(0), "{errors}");
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_list_names_the_pages_and_its_bad_rows_are_told() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("names.csv");
    fs::write(&list, "capcode;name\n1234567;Station 4\nnone;Nobody\n8;Desk\n").unwrap();
    let input = raw(&[hello(Mode::Pocsag1200), sent(Mode::Pocsag1200, &[9], Content::Tone)]);
    let named = pages(&format!("--names {} -", list.display()), &input);
    assert_eq!([&named[0]["name"], &named[1]["name"]], [&"Station 4".into(), &Value::Null]);
    let errors = run(&format!("decode --names {} -", list.display()), &input).2;
    assert!(errors.to_lowercase().contains("names.csv: line 3"), "{errors}");

    let (status, out, errors) = run("decode --csv --names gone.csv -", &input);
    assert!(status == Some(1) && out.is_empty() && errors.contains("gone.csv: "), "{errors}");
}

#[test]
fn a_timestamp_is_the_clock_unless_the_recording_says_when_it_was_made() {
    let input = raw(&[hello(Mode::Pocsag1200)]);
    assert_eq!(pages("-", &input)[0]["received"], Value::Null);
    let received: jiff::Timestamp = pages("--timestamp -", &input)[0]["received"].as_str().unwrap().parse().unwrap();
    assert!(received.duration_until(jiff::Timestamp::now()).abs().as_mins() < 10);

    let folder = tempfile::tempdir().unwrap();
    let metadata = Metadata { format: Format::S16, rate: 22_050, centre_hz: None, started_ms: Some(1_700_000_000_000) };
    fs::write(folder.path().join("a.sigmf-meta"), metadata.to_sigmf()).unwrap();
    fs::write(folder.path().join("a.sigmf-data"), [vec![0; 10 * 44_100], input].concat()).unwrap();
    let page = pages(&format!("--timestamp {}", folder.path().join("a.sigmf-data").display()), &[]).remove(0);
    assert!(page["received"].as_str().unwrap().starts_with("2023-11-14T22:13:30."), "{page}");
}

#[cfg(unix)]
#[test]
fn standard_input_is_read_once_and_by_its_path_is_a_file_like_any_other() {
    let heard = pages("/dev/stdin - --format s16", &raw(&[hello(Mode::Pocsag1200)]));
    assert_eq!(heard.iter().map(|page| &page["file"]).collect::<Vec<_>>(), ["/dev/stdin"]);
}

#[test]
fn damaged_pages_can_be_left_out() {
    let input = raw(&[spoilt(), hello(Mode::Pocsag1200)]);
    let damaged = |options| pages(options, &input).iter().map(|page| page["damaged"] == true).collect::<Vec<_>>();
    assert_eq!((damaged("-"), damaged("--skip-damaged -")), (vec![true, false], vec![false]));
}

#[test]
fn a_pipe_at_the_wrong_rate_says_so_once_while_it_is_open() {
    for command in ["decode -", "multimon-ng -q -t raw -"] {
        let mut pipe = OpenPipe::new(command);
        pipe.write(&audio(&vec![hello(Mode::Pocsag1200); 3], 48_000, 0.5));
        let said = pipe.next_remark();
        assert!(said.contains("Check that the sample rate"), "{command}: {said}");
        assert_eq!(pipe.close(), (vec![], vec![]), "{command}");
    }
}

#[test]
fn a_page_comes_when_a_squelched_pipe_pauses_and_the_next_one_too() {
    let mut cut_short = sent(Mode::Pocsag1200, &[8], Content::Alpha("Held till now".into()));
    let pagerlab_codec::Transmission::Pocsag { words, .. } = &mut cut_short else { panic!() };
    // The sync word, the address and five message words that end in fill, but no idle word after them.
    words.truncate(7);
    for command in ["decode -", "multimon-ng -q -t raw -"] {
        let mut pipe = OpenPipe::new(command);
        for _ in 0..2 {
            pipe.write(&audio(std::slice::from_ref(&cut_short), 22_050, 0.08));
            let line = pipe.next_line();
            assert!(line.contains("   Held till now") && !line.contains("DAMAGED"), "{command}: {line}");
        }
        assert_eq!(pipe.close(), (vec![], vec![]), "{command}");
    }
}

#[test]
#[cfg(unix)]
fn what_reads_a_recording_twice_refuses_a_pipe_by_any_name_and_takes_nothing_else_for_one() {
    for (command, refusal) in [("decode --mode pocsag1200 --from 0 --to 1", "not a pipe"), ("measure", "as a file")] {
        for (input, reason) in
            [("-", refusal), ("/dev/stdin", refusal), ("absent.wav", "No such file"), (".", "folder")]
        {
            let mut child = std::process::Command::new(support::PAGERLAB);
            let ended = child.args(command.split(' ')).arg(input).stdin(std::process::Stdio::piped()).output().unwrap();
            let said = String::from_utf8(ended.stderr).unwrap();
            assert!(!ended.status.success() && said.contains(reason), "{command} {input}: {said}");
        }
    }
}
