//! Sends random pages over one simulated channel, and counts what a decoder makes of them.

use std::{
    error::Error,
    io::Write,
    process::{Command, Stdio},
};

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, Protocol, encode};
use pagerlab_modem::{
    Event, Receiver, ReceiverOptions,
    simulate::{Link, Preset},
};

pub const PAGES: usize = 100;
const PAGES_PER_BURST: usize = 4;
const CHARACTERS: usize = 40;
/// The only rate that multimon-ng reads.
const RATE: u32 = 22_050;
const IQ_RATE: u32 = 48_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Decoder {
    PagerLab,
    Multimon,
}

impl Decoder {
    pub fn name(self) -> &'static str {
        match self {
            Self::PagerLab => "PagerLab",
            Self::Multimon => "multimon-ng",
        }
    }
}

pub fn name(preset: Preset) -> &'static str {
    match preset {
        Preset::Iq => "IQ",
        Preset::Flat => "Discriminator",
        Preset::SoundCard => "Sound card",
        Preset::Earphone => "Earphone",
        Preset::Room => "Room",
    }
}

pub struct Score {
    pub exact: usize,
    /// Shown as good, but never sent.
    pub wrong: usize,
}

pub struct Trial {
    mode: Mode,
    link: Link,
    sent: Vec<(u64, String)>,
    samples: Vec<f32>,
}

impl Trial {
    pub fn new(mode: Mode, preset: Preset, ebn0_db: f32) -> Result<Self, Box<dyn Error>> {
        let seed = u64::from(mode.bit_rate()) << 32 | u64::from(ebn0_db.to_bits());
        let mut random = fastrand::Rng::with_seed(seed);
        let mut page =
            || (random.u64(8..1_900_000), (0..CHARACTERS).map(|_| random.alphanumeric()).collect::<String>());
        let sent: Vec<_> = (0..PAGES).map(|_| page()).collect();
        let burst = |pages: &[(u64, String)]| {
            let messages: Vec<_> =
                pages.iter().map(|(capcode, text)| Message::new(*capcode, Content::Alpha(text.clone()))).collect();
            encode(mode, &messages, &EncodeOptions::default())
        };
        let bursts = sent.chunks(PAGES_PER_BURST).map(burst).collect::<Result<Vec<_>, _>>()?;
        let rate = if preset == Preset::Iq { IQ_RATE } else { RATE };
        let link =
            Link { rate, ebn0_db: Some(ebn0_db), offset_hz: 300.0, clock_percent: 0.005, seed, ..Link::new(preset) };
        Ok(Self { mode, samples: link.carry(&bursts)?, link, sent })
    }

    /// The samples as 16-bit numbers, low byte first.
    pub fn bytes(&self) -> Vec<u8> {
        self.samples.iter().flat_map(|sample| ((sample * 32_767.0) as i16).to_le_bytes()).collect()
    }

    pub fn score(&self, decoder: Decoder) -> Result<Score, Box<dyn Error>> {
        let got = match decoder {
            Decoder::PagerLab => self.ours()?,
            Decoder::Multimon => self.multimon()?,
        };
        let exact = self.sent.iter().filter(|page| got.contains(page)).count();
        Ok(Score { exact, wrong: got.len() - exact })
    }

    fn ours(&self) -> Result<Vec<(u64, String)>, Box<dyn Error>> {
        let mut receiver = Receiver::new(self.link.input(), ReceiverOptions::default())?;
        let events = [receiver.push(&self.samples), receiver.finish()].into_iter().flatten();
        let good = |event| match event {
            Event::Page(heard) if !heard.page.damaged => Some((heard.page.capcode?, heard.page.text)),
            _ => None,
        };
        Ok(events.filter_map(good).collect())
    }

    /// multimon-ng is told the protocol and speed, and gets the polarity that it expects.
    fn multimon(&self) -> Result<Vec<(u64, String)>, Box<dyn Error>> {
        let demodulator = match self.mode.protocol() {
            Protocol::Pocsag => format!("POCSAG{}", self.mode.baud()),
            Protocol::Flex => "FLEX_NEXT".into(),
        };
        let mut program = Command::new("multimon-ng")
            .args(["-q", "-t", "raw", "-f", "alpha", "-a", &demodulator, "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| format!("multimon-ng cannot be started: {error}"))?;
        let bytes = self.bytes();
        let mut input = program.stdin.take().ok_or("multimon-ng has no input")?;
        // A garbled FLEX frame can crash it. The pages that it then misses count as lost.
        std::thread::spawn(move || input.write_all(&bytes));
        let output = program.wait_with_output()?.stdout;

        Ok(String::from_utf8_lossy(&output).lines().filter_map(parse_multimon).collect())
    }
}

fn parse_multimon(line: &str) -> Option<(u64, String)> {
    let (capcode, text) = match line.split_once("Address:") {
        Some((_, rest)) => (rest.split_whitespace().next()?, rest.split_once("Alpha:").map_or("", |(_, text)| text)),
        None => (line.split('|').nth(3)?, line.rsplit('|').next()?),
    };
    Some((capcode.parse().ok()?, text.replace("<NUL>", "").trim().into()))
}
