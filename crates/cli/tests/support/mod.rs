//! Signals as `rtl_fm` delivers them, and ways to feed them to the command.

#![allow(dead_code, reason = "each file of tests needs a part of it")]

use std::{
    io::{BufRead, BufReader, Read, Seek, Write},
    path::Path,
    process::{Child, Command, Output, Stdio},
    sync::mpsc::{Receiver, channel},
    time::Duration,
};

use pagerlab_capture::{Format, Writer};
use pagerlab_codec::{Content, Message, Mode, Transmission, encode};
use pagerlab_modem::{TransmitOptions, modulate};

pub const PAGERLAB: &str = env!("CARGO_BIN_EXE_pagerlab");
/// A line that takes this long will never come.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn sent(mode: Mode, capcodes: &[u64], content: Content) -> Transmission {
    encode(mode, &[Message { capcodes: capcodes.into(), ..Message::new(0, content) }], &Default::default()).unwrap()
}

pub fn hello(mode: Mode) -> Transmission {
    sent(mode, &[1_234_567], Content::Alpha("Hello {".into()))
}

/// A page to capcode 8 with a message word that is past repair.
pub fn spoilt() -> Transmission {
    let mut transmission = sent(Mode::Pocsag1200, &[8], Content::Alpha("Smoke in the cellar".into()));
    [3, 9, 17].into_iter().for_each(|bit| transmission.flip(4, bit));
    transmission
}

/// The transmissions as s16, each followed by `pause` seconds of silence.
pub fn audio(transmissions: &[Transmission], rate: u32, pause: f64) -> Vec<u8> {
    let mut writer = Writer::raw(Vec::new(), Format::S16);
    for transmission in transmissions {
        let options = TransmitOptions { rate: Some(rate), ..TransmitOptions::default() };
        writer.write(&modulate(transmission, &options).unwrap().collect::<Vec<_>>()).unwrap();
        writer.write(&vec![0.0; (pause * f64::from(rate)) as usize]).unwrap();
    }
    writer.finish().unwrap()
}

pub fn raw(transmissions: &[Transmission]) -> Vec<u8> {
    audio(transmissions, 22_050, 0.5)
}

/// The exit status, standard output and standard error, in a time zone nine hours ahead of UTC.
pub fn run_as(program: &Path, arguments: &str, input: &[u8]) -> (Option<i32>, String, String) {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let Output { status, stdout, stderr } =
        Command::new(program).args(arguments.split(' ')).env("TZ", "JST-9").stdin(file).output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

pub fn run(arguments: &str, input: &[u8]) -> (Option<i32>, String, String) {
    run_as(Path::new(PAGERLAB), arguments, input)
}

/// The command, while its standard input stays open.
pub struct OpenPipe {
    child: Child,
    lines: Receiver<String>,
    remarks: Receiver<String>,
}

impl OpenPipe {
    pub fn new(arguments: &str) -> Self {
        let mut command = Command::new(PAGERLAB);
        command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        Self { lines: lines_of(child.stdout.take().unwrap()), remarks: lines_of(child.stderr.take().unwrap()), child }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn next_line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).expect("a line on standard output")
    }

    pub fn next_remark(&self) -> String {
        self.remarks.recv_timeout(PATIENCE).expect("a line on standard error")
    }

    /// Ends the input, and gives the lines and the remarks that had not been taken.
    pub fn close(mut self) -> (Vec<String>, Vec<String>) {
        assert!(self.child.wait().unwrap().success());
        (self.lines.iter().collect(), self.remarks.iter().collect())
    }
}

fn lines_of(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = channel();
    std::thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    lines
}
