//! The character sets against the tables of the GNU C library, whose iconv has them under their standards' names.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::{
    io::Write,
    process::{Command, Stdio},
};

use pagerlab_codec::{Alphabet, Charset};

/// What iconv cannot convert is left out. The input must be small enough for a pipe to hold the output.
fn iconv(name: &str, bytes: &[u8]) -> String {
    let mut command = Command::new("iconv");
    command.args(["-c", "-f", name, "-t", "UTF-8"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(bytes).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

/// The places at which the texts differ, each as our character and then theirs.
fn differences(ours: &str, theirs: &str) -> String {
    assert_eq!(ours.chars().count(), theirs.chars().count(), "{theirs}");
    ours.chars().zip(theirs.chars()).filter(|(a, b)| a != b).flat_map(|(a, b)| [a, b]).collect()
}

#[test]
fn the_national_sets_agree() {
    let codes: Vec<u8> = (0x20..0x7F).collect();
    for (charset, name, known_differences) in [
        (Charset::De, "DIN_66003", ""),
        (Charset::Dk, "DS_2089", ""),
        (Charset::Se, "SEN_850200_B", "$¤~‾"),
        (Charset::Fr, "NF_Z_62-010", ""),
        (Charset::Si, "JUS_I.B1.002", ""),
        (Charset::Uk, "BS_4730", ""),
        (Charset::It, "IT", ""),
        (Charset::Es, "ES", ""),
        (Charset::Pt, "PT", ""),
        (Charset::RuKoi7, "KOI-7", ""),
    ] {
        let ours: String = codes.iter().map(|&code| charset.decode(code)).collect();
        assert_eq!(differences(&ours, &iconv(name, &codes)), known_differences, "{charset}");
    }
}

#[test]
fn every_chinese_character_agrees_both_ways() {
    let chinese = Alphabet::from(Charset::Zh);
    let codes: Vec<u8> = (0x30..=0x77).flat_map(|row| (0x21..0x7F).flat_map(move |cell| [row, cell])).collect();
    let theirs = iconv("GB2312", &Vec::from_iter(codes.iter().map(|code| code | 0x80)));
    let ours = chinese.decode(&Vec::from_iter(codes.into_iter().map(Some))).replace('\u{FFFD}', "");
    assert_eq!((differences(&ours, &theirs).as_str(), ours.chars().count()), ("", 6763));
    let sent = chinese.encode(&theirs).unwrap();
    assert_eq!(iconv("GB2312", &Vec::from_iter(sent.iter().map(|code| code | 0x80))), theirs);
}
