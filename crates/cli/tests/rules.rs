//! `pagerlab decode --names`: actions, `--only` and `--on-alert`.

#![cfg(unix)]

mod support;

use std::{fs, os::unix::fs::PermissionsExt, path::PathBuf};

use pagerlab_codec::{Content, Mode, Transmission};
use serde_json::Value;
use support::*;
use tempfile::TempDir;

/// A list of names, and a script for `--on-alert` that runs in the list's folder.
struct Station(TempDir);

impl Station {
    fn new(rows: &str, script: &str) -> Self {
        let station = Self(tempfile::tempdir().unwrap());
        fs::write(station.path("names"), format!("capcode,name,action\n{rows}")).unwrap();
        fs::write(station.path("script"), format!("#!/bin/sh\ncd \"$(dirname \"$0\")\"\n{script}\n")).unwrap();
        fs::set_permissions(station.path("script"), fs::Permissions::from_mode(0o755)).unwrap();
        station
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn decode(&self, options: &str) -> String {
        format!("decode --names {} {options} -", self.path("names").display())
    }

    fn alerting(&self) -> String {
        self.decode(&format!("--json --on-alert {}", self.path("script").display()))
    }
}

fn text(capcode: u64, text: &str) -> Transmission {
    sent(Mode::Pocsag1200, &[capcode], Content::Alpha(text.into()))
}

fn values(lines: &str, key: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()[key].clone()).collect()
}

#[test]
fn each_page_gets_its_action_last_and_can_be_chosen_by_it() {
    let station = Station::new("8,Mine,alert\n9,Clock,hide\n", "");
    let input = raw(&[text(8, "Fire"), text(9, "Noon"), text(10, "Other")]);
    let out = |options| run(&station.decode(options), &input).1;
    assert_eq!(values(&out("--json"), "action"), ["alert", "hide", "show"]);
    assert!(out("--json").ends_with(",\"action\":\"show\"}\n"));
    assert_eq!(values(&out("--json --only shown"), "capcode"), [8, 10]);
    assert!(out("--only alerts").ends_with("Fire  [alert]\n"));
    let table = out("--csv");
    assert_eq!(
        table.lines().filter_map(|row| row.rsplit(',').next()).collect::<Vec<_>>(),
        ["action", "alert", "hide", "show"]
    );
    assert_eq!(["decode --only alerts -", "decode --on-alert true -"].map(|bare| run(bare, &[]).0), [Some(2); 2]);
}

#[test]
fn the_command_gets_each_page_once_on_its_input() {
    let station = Station::new("8,Mine,alert\n", "cat >>log; echo chatter");
    let odd = "$(touch made); `id` ' \" &";
    let (_, out, errors) = run(&station.alerting(), &raw(&[text(8, odd), text(9, "Other"), text(8, odd)]));
    assert_eq!(values(&out, "capcode"), [8, 9, 8]);
    assert_eq!(errors, "chatter\n");
    assert_eq!(values(&fs::read_to_string(station.path("log")).unwrap(), "text"), [odd]);
    assert!(!station.path("made").exists());
}

#[test]
fn the_same_page_calls_again_after_two_minutes() {
    let station = Station::new("8,Mine,alert\n", "cat >>log");
    run(&station.alerting(), &audio(&vec![text(8, "Fire"); 3], 22_050, 70.0));
    let mut times = values(&fs::read_to_string(station.path("log")).unwrap(), "time");
    times.sort_by_key(|time| time.as_f64().unwrap() as u64);
    assert_eq!(times.iter().map(|time| time.as_f64().unwrap() as u64 / 70).collect::<Vec<_>>(), [0, 2]);
}

#[test]
fn a_slow_or_failing_command_holds_up_neither_pages_nor_alerts() {
    let script = "grep -q Slow || exit 3\nwhile [ -e names ]; do sleep 0.05; done";
    let station = Station::new("8,Mine,alert\n", script);
    let mut pipe = OpenPipe::new(&station.alerting());
    for words in ["Slow", "Failing"] {
        pipe.write(&raw(&[text(8, words)]));
        assert!(pipe.next_line().contains(words));
    }
    assert!(pipe.next_remark().contains("the command failed (exit status: 3)"));
    pipe.write(&raw(&[text(9, "Later")]));
    assert!(pipe.next_line().contains("Later"));
    fs::remove_file(station.path("names")).unwrap();
    assert_eq!(pipe.close(), (vec![], vec![]));
}

#[test]
fn what_would_keep_an_alert_from_sounding_is_told_in_a_few_lines() {
    let told = |rows: &str| run(&Station::new(rows, "").decode("--only alerts"), &raw(&[text(1, "Hello")])).2;
    assert!(told("0200???,,alert\n200777,,hide\n").contains("the entry for 200777 overrules the alert on 0200???"));
    assert!(told("8,Desk\n").contains("no entry alerts"));
    let errors = told(&format!("8,Desk,alert\n{}", "none,x\n".repeat(5000)));
    assert!(errors.lines().count() == 11 && errors.contains("in all, 5000 rows"), "{errors}");
}
