//! A dongle's whole band at its busiest, for tests and benchmarks.

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};

use super::{Band, Placement};
use crate::Input;

/// Each carrier's mode, distance from the middle and level in dB. They lie on and off the 12.5 kHz grid, one on the DC
/// spike, and one 25 kHz from a neighbour that is 30 dB stronger.
const CARRIERS: [(Mode, f64, f32); 8] = [
    (Mode::Pocsag512, -1_037_500.0, -44.0),
    (Mode::Flex3200x2, -612_500.0, -30.0),
    (Mode::Pocsag2400, -218_300.0, -36.0),
    (Mode::Pocsag1200, 0.0, -34.0),
    (Mode::Flex1600x2, 300_000.0, -10.0),
    (Mode::Pocsag1200, 325_000.0, -40.0),
    (Mode::Flex3200x4, 701_700.0, -26.0),
    (Mode::Flex6400x4, 1_100_000.0, -22.0),
];
const NOISE_DB: f32 = -32.0;
const DC: [f32; 2] = [0.04, -0.03];
const PAGES_A_BURST: u64 = 2;
const PAUSE_SECONDS: f64 = 0.15;
/// A burst is scheduled this long before it is due, which is longer than the steps in which the stream is made.
const LEAD_SECONDS: f64 = 0.01;

/// A page that a [`BusyBand`] has put on air.
#[derive(Clone, Debug, PartialEq)]
pub struct SentPage {
    /// Its mode.
    pub mode: Mode,
    /// Its carrier's distance from the middle of the band.
    pub offset_hz: f64,
    /// Its capcode, which no other page has.
    pub capcode: u64,
    /// Its text.
    pub text: String,
    /// When its burst ends, in seconds from the start of the stream.
    pub end: f64,
}

/// An endless 2.4 MS/s stream with eight carriers of all seven modes, each on air nearly all the time, over noise and a
/// DC offset. It stays within -1 to 1.
///
/// ```
/// let mut band = pagerlab_modem::simulate::BusyBand::new(1);
/// let mut iq = vec![0.0; 48_000];
/// let mut sent = Vec::new();
/// for _ in 0..20 {
///     sent.extend(band.fill(&mut iq));
/// }
/// assert_eq!(sent.len(), 16);
/// ```
#[derive(Clone, Debug)]
pub struct BusyBand {
    band: Band,
    /// When each carrier's next burst starts.
    starts: [f64; CARRIERS.len()],
    pages: u64,
}

impl BusyBand {
    /// The sample rate.
    pub const RATE: u32 = 2_400_000;
    /// What to tell a receiver.
    pub const INPUT: Input = Input::Iq { rate: Self::RATE, centre_hz: None };

    /// The seed picks the noise.
    pub fn new(seed: u64) -> Self {
        let starts = std::array::from_fn(|index| 0.02 * (index + 1) as f64);
        Self { band: Band::new(Self::RATE, Some(NOISE_DB), seed), starts, pages: 0 }
    }

    /// Writes the next samples, an even number of them, interleaved. Gives the pages of the bursts that begin there.
    pub fn fill(&mut self, iq: &mut [f32]) -> Vec<SentPage> {
        let mut sent = Vec::new();
        for step in iq.chunks_mut(1 << 15) {
            for carrier in 0..CARRIERS.len() {
                if self.starts[carrier] < self.band.time() + LEAD_SECONDS {
                    sent.extend(self.send(carrier));
                }
            }
            self.band.fill(step);
            step.iter_mut().zip(DC.iter().cycle()).for_each(|(sample, dc)| *sample += dc);
        }
        sent
    }

    fn send(&mut self, carrier: usize) -> Vec<SentPage> {
        let (mode, offset_hz, level_db) = CARRIERS[carrier];
        let numbers = self.pages..self.pages + PAGES_A_BURST;
        self.pages = numbers.end;
        let page = |number: u64| (1000 + number % 1_000_000, format!("Page {number} of a simulated band, in {mode}"));
        let pages: Vec<(u64, String)> = numbers.map(page).collect();
        let messages: Vec<_> = pages.iter().map(|(to, text)| Message::new(*to, Content::Alpha(text.clone()))).collect();
        let transmission = encode(mode, &messages, &EncodeOptions::default()).expect("the pages are plain ones");
        let place = Placement { offset_hz, level_db, start: self.starts[carrier] };
        let end = self.band.add(&transmission, place).expect("the carriers lie inside the band");
        self.starts[carrier] = end + PAUSE_SECONDS;
        pages.into_iter().map(|(capcode, text)| SentPage { mode, offset_hz, capcode, text, end }).collect()
    }
}
