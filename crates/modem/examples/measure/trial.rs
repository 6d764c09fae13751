//! Sends random pages over one simulated channel, and counts what a decoder makes of them.

use std::error::Error;

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
use pagerlab_modem::{
    Event, Receiver, ReceiverOptions,
    simulate::{Link, Preset},
};

use crate::peer::Peer;

pub const PAGES: usize = 100;
const PAGES_PER_BURST: usize = 4;
const CHARACTERS: usize = 40;
/// The only rate that multimon-ng reads.
pub const RATE: u32 = 22_050;
const IQ_RATE: u32 = 48_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Decoder<'a> {
    PagerLab,
    Multimon(&'a Peer),
}

impl<'a> Decoder<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::PagerLab => "PagerLab",
            Self::Multimon(peer) => &peer.name,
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

    pub fn bytes(&self) -> Vec<u8> {
        pcm(&self.samples)
    }

    pub fn score(&self, decoder: Decoder) -> Result<Score, Box<dyn Error>> {
        let got = match decoder {
            Decoder::PagerLab => self.ours()?,
            Decoder::Multimon(peer) => peer.pages(self.mode, self.bytes())?,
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
}

/// Samples as 16-bit numbers, low byte first.
pub fn pcm(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| ((sample * 32_767.0) as i16).to_le_bytes()).collect()
}
