//! multimon-ng, the decoder that PagerLab is compared with.

use std::{
    error::Error,
    io::Write,
    process::{Command, Stdio},
};

use pagerlab_codec::{Mode, Protocol};

/// One release of multimon-ng.
#[derive(PartialEq)]
pub struct Peer {
    program: String,
    /// With its version, as in `multimon-ng 1.5.0`.
    pub name: String,
}

impl Peer {
    pub fn new(program: &str) -> Result<Self, Box<dyn Error>> {
        let help = Command::new(program).arg("-h").output();
        let help = help.map_err(|error| format!("{program} cannot be started: {error}"))?;
        let help = String::from_utf8_lossy(&[help.stderr, help.stdout].concat()).into_owned();
        let name = help.lines().find(|line| line.starts_with("multimon-ng "));
        let name = name.ok_or_else(|| format!("{program} does not say that it is multimon-ng"))?;
        Ok(Self { program: program.into(), name: name.trim().into() })
    }

    /// The capcodes and texts in 16-bit audio. It is told the protocol and speed, and gets the polarity that it expects.
    pub fn pages(&self, mode: Mode, audio: Vec<u8>) -> Result<Vec<(u64, String)>, Box<dyn Error>> {
        let demodulator = match mode.protocol() {
            Protocol::Pocsag => format!("POCSAG{}", mode.baud()),
            Protocol::Flex => "FLEX_NEXT".into(),
        };
        let mut program = Command::new(&self.program)
            .args(["-q", "-t", "raw", "-f", "alpha", "-a", &demodulator, "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut input = program.stdin.take().ok_or("multimon-ng has no input")?;
        // A garbled FLEX frame can crash it. The pages that it then misses count as lost.
        std::thread::spawn(move || input.write_all(&audio));
        let output = program.wait_with_output()?.stdout;
        Ok(String::from_utf8_lossy(&output).lines().filter_map(page).collect())
    }
}

fn page(line: &str) -> Option<(u64, String)> {
    let (capcode, text) = match line.split_once("Address:") {
        Some((_, rest)) => (rest.split_whitespace().next()?, rest.split_once("Alpha:").map_or("", |(_, text)| text)),
        None => (line.split('|').nth(3)?, line.rsplit('|').next()?),
    };
    Some((capcode.parse().ok()?, text.replace("<NUL>", "").trim().into()))
}
