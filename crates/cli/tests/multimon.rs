//! `pagerlab multimon-ng`, run as other programs run it. The lines are those that multimon-ng 1.5.0 prints.

mod support;

use pagerlab_codec::{Content, Mode};
use support::*;

fn lines(options: &str, input: &[u8]) -> Vec<String> {
    let (status, out, errors) = run(&format!("multimon-ng -q {options} -t raw -"), input);
    assert_eq!((status, errors.as_str()), (Some(0), ""), "{options}");
    out.lines().map(String::from).collect()
}

/// The line with each of its clocks' digits as 0.
fn without_clocks(line: &str) -> String {
    let mut line = line.to_owned();
    for at in line.match_indices(':').map(|(at, _)| at).collect::<Vec<_>>() {
        if line.as_bytes().get(at + 3) == Some(&b':') {
            let clock = line[at - 13..at + 6].replace(|letter: char| letter.is_ascii_digit(), "0");
            line.replace_range(at - 13..at + 6, &clock);
        }
    }
    line
}

#[test]
fn pocsag_comes_in_the_reading_and_the_set_that_are_asked_for() {
    let mode = Mode::Pocsag1200;
    let input = raw(&[hello(mode), sent(mode, &[8], Content::Numeric("0123".into())), sent(mode, &[9], Content::Tone)]);
    let starts = ["1234567  Function: 3 ", "      8  Function: 0 ", "      9  Function: 0 "];
    for (options, contents) in [
        ("-b1", &[" Alpha:   Hello {<NUL>", " Numeric: 0123 ", ""][..]),
        ("-f auto -e", &[" Alpha:   Hello {<NUL>", " Numeric: 0123 "]),
        ("-ef alpha -CDE", &[" Alpha:   Hello ä<NUL>", " Alpha:   <DLE>d"]),
        ("-f alpha -f numeric", &[" Numeric: 8 23U9-[60-]100", " Numeric: 0123 ", ""]),
        ("-efskyper", &[" Skyper:  Gdkkn<US>z<DEL>", " Skyper:  <SI>c"]),
    ] {
        let due = starts.iter().zip(contents).map(|(start, content)| format!("POCSAG1200: Address: {start}{content}"));
        assert_eq!(lines(options, &input), due.collect::<Vec<_>>(), "{options}");
    }
    assert_eq!(
        lines("--json", &input),
        [
            r#"{"demod_name":"POCSAG1200","address":1234567,"function":3,"alpha":"Hello {<NUL>"}"#,
            r#"{"demod_name":"POCSAG1200","address":8,"function":0,"numeric":"0123 "}"#,
            r#"{"demod_name":"POCSAG1200","address":9,"function":0}"#,
        ]
    );
}

#[test]
fn flex_comes_as_lines_and_as_json() {
    let mode = Mode::Flex1600x2;
    let input = raw(&[sent(mode, &[111, 222], Content::Alpha("Group {".into()))]);
    let digits = raw(&[sent(mode, &[345_678], Content::Numeric("0123".into()))]);
    let only = |options, input| without_clocks(&lines(options, input).concat());
    let group = "1600/2/K/A|00.007|002029568 000000111 000000222|ALN|Group {";
    assert_eq!(only("-C DE", &input), format!("FLEX|0000-00-00 00:00:00|{group}"));
    assert_eq!(only("--flex-no-ts", &input), format!("FLEX|{group}"));
    assert_eq!(only("-a flex", &digits), "FLEX: 0000-00-00 00:00:00 1600/2/A 00.100 [000345678] NUM 0123");
    assert_eq!(only("--flex", &digits), "FLEX|1600/2/A|00.100|[000345678]|NUM 0123");
    assert_eq!(
        only("--json --timestamp", &digits),
        r#"{"timestamp":"0000-00-00 00:00:00","sync_baud":1600,"sync_level":2,"phase_number":"A","cycle_number":0,"#
            .to_owned()
            + r#""frame_number":100,"capcode":345678,"demod_name":"flex_numeric","message":"0123","#
            + r#""timestamp":"0000-00-00 00:00:00"}"#
    );
    assert!(only("--json", &input).ends_with(r#""message":"Group {","members":[111,222]}"#));
}

#[test]
fn flex_next_has_lines_of_its_own() {
    let mode = Mode::Flex1600x2;
    let group = raw(&[sent(mode, &[111, 222], Content::Alpha("Group".into()))]);
    let due = "FLEX_NEXT|1600/2|00.007.A|0002029568|SG|5|ALN|3.0.K|0000000111|0000000222|Group";
    assert_eq!(lines("-a FLEX_NEXT", &group), [due]);
    assert_eq!(["-a FLEX -a FLEX_NEXT", "-a FLEX -a FLEX_NEXT --json"].map(|both| lines(both, &group).len()), [2, 1]);
    let long = lines("-a FLEX_NEXT", &raw(&[sent(mode, &[2_101_249], Content::Numeric("0123".into()))])).concat();
    assert!(long.ends_with("|0002101249|LS|3|NUM|0123"), "{long}");
}

#[test]
fn short_help_starts_with_the_version_on_standard_error() {
    let (status, out, errors) = run("multimon-ng -h", &[]);
    assert_eq!((status, out.as_str(), errors.lines().next()), (Some(0), "", Some("multimon-ng 1.5.0")));
    assert!(errors.contains("--json") && run("multimon-ng --help", &[]).1.contains("--json"), "{errors}");
}

#[test]
fn a_label_and_a_stamp_go_before_the_line() {
    let input = raw(&[hello(Mode::Flex1600x2)]);
    let hour = |line: &str, at: usize| line[at..at + 2].parse::<u32>().unwrap();
    let local = lines("--label north --timestamp", &input).concat();
    assert!(without_clocks(&local).starts_with("north: 0000-00-00 00:00:00: FLEX|0000-00-00 00:00:00|"), "{local}");
    assert_eq!(hour(&local, 18), (hour(&local, 44) + 9) % 24, "{local}");
    let utc = lines("--timestamp --iso8601", &input).concat();
    assert_eq!((&without_clocks(&utc)[..20], &utc[26..32]), ("0000-00-00T00:00:00.", ": FLEX"));
    assert_eq!(hour(&utc, 11), hour(&utc, 44), "{utc}");
}

#[test]
fn decoders_are_chosen_in_the_order_of_the_options() {
    let input = raw(&[Mode::Pocsag512, Mode::Pocsag2400, Mode::Flex1600x2].map(hello));
    for (options, due) in [
        ("-v0", "POCSAG512 POCSAG2400 FLEX"),
        ("-a flex -apocsag512", "POCSAG512 FLEX"),
        ("-s FLEX -a POCSAG512", "POCSAG512 POCSAG2400"),
        ("-a FLEX -c -a POCSAG512 -ca POCSAG2400", "POCSAG2400"),
        ("-a FLEX -a POCSAG512 -s FLEX -qimrn -Ajxy -o 1 -d2 -g 3 -P auto -P 2 -u", "POCSAG512"),
    ] {
        let heard = lines(options, &input);
        let names: Vec<_> = heard.iter().filter_map(|line| line.split([':', '|']).next()).collect();
        assert_eq!(names.join(" "), due, "{options}");
    }
}

#[test]
fn a_lacking_decoder_is_named_in_words_that_boswatch_puts_up_with() {
    let input = raw(&[hello(Mode::Pocsag1200)]);
    let (status, out, errors) =
        run("multimon-ng -a FMSFSK -a POCSAG1200 -a ZVEI1 -a FMSFSK -f alpha -t raw /dev/stdin -", &input);
    assert_eq!((status, out.lines().count()), (Some(0), 2));
    assert!(out.starts_with("Enabled demodulators: POCSAG1200\nPOCSAG1200: Address: 1234567"), "{out}");
    assert_eq!((errors.matches("FMSFSK").count(), errors.matches("ZVEI1").count()), (1, 1), "{errors}");
    assert!(!errors.contains("error") && !errors.contains("invalid"), "{errors}");

    for (options, status, cause) in [
        ("-a DTMF -", 1, "error: PagerLab lacks DTMF"),
        ("-c -", 1, "error: no decoder is on"),
        ("-a FLEX", 1, "error: PagerLab opens no sound card"),
        ("-a POCSAG600 -", 2, "'POCSAG600' for '-a <DECODER>': multimon-ng has no such decoder"),
        ("-Z -", 2, "unexpected argument '-Z'"),
        ("-b 3 -", 2, "3 is not in 0..=2"),
    ] {
        let (code, out, errors) = run(&format!("multimon-ng {options}"), &input);
        assert_eq!((code, out.as_str()), (Some(status), ""), "{options}");
        assert!(errors.contains(cause), "{errors}");
    }
}

#[test]
fn a_damaged_page_comes_only_when_it_is_asked_for() {
    let input = raw(&[spoilt()]);
    assert_eq!(lines("-f alpha", &input), [""; 0]);
    let shown = lines("-p", &input).concat();
    assert!(shown.starts_with("POCSAG1200: Address:       8") && shown.ends_with("<DAMAGED>"), "{shown}");
}

#[cfg(unix)]
#[test]
fn a_link_named_multimon_ng_is_the_command() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("multimon-ng");
    std::os::unix::fs::symlink(PAGERLAB, &link).unwrap();
    let (_, out, _) = run_as(&link, "- -q -v0 -C US -c -a POCSAG512", &raw(&[hello(Mode::Pocsag512)]));
    assert_eq!(out, "POCSAG512: Address: 1234567  Function: 3  Alpha:   Hello {<NUL>\n");
}
