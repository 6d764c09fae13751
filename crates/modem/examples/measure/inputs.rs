//! The recordings that speed is measured on: audio as people have it, and a band with and without other users.

use std::{error::Error, f32::consts::TAU, fs, path::Path};

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
use pagerlab_modem::simulate::{Band, Link, Placement, Preset};

use crate::trial::{self, Trial};

/// Each file's name, its channel and its Eb/N0 in dB.
const TRAFFIC: [(&str, Preset, f32); 4] = [
    ("strong", Preset::Flat, 25.0),
    ("weak", Preset::Flat, 10.0),
    ("earphone", Preset::Earphone, 20.0),
    ("room", Preset::Room, 25.0),
];
/// Audio is repeated, so that starting a program is a small part of the time.
const REPEATS: usize = 4;
const SQUELCH_SECONDS: f64 = 130.0;

const BAND_RATE: u32 = 2_400_000;
const BAND_SECONDS: usize = 10;
const NOISE_DB: f32 = -28.0;
const PAGERS: [Mode; 3] = [Mode::Pocsag1200, Mode::Flex1600x2, Mode::Pocsag2400];
const PAGERS_EBN0_DB: f32 = 18.0;
const OTHERS: usize = 60;
/// The other carriers change their frequency this often a second.
const TICK_RATE: u32 = 48_000;

pub fn write(folder: &Path) -> Result<(), Box<dyn Error>> {
    let squelch = Link { rate: trial::RATE, ebn0_db: Some(0.0), pause: SQUELCH_SECONDS, ..Link::new(Preset::Flat) };
    fs::write(folder.join("squelch.raw"), trial::pcm(&squelch.carry(&[])?).repeat(REPEATS))?;
    for (name, preset, ebn0_db) in TRAFFIC {
        let mut bytes = Vec::new();
        for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
            bytes.extend(Trial::new(mode, preset, ebn0_db)?.bytes().repeat(REPEATS));
        }
        fs::write(folder.join(format!("{name}.raw")), bytes)?;
    }
    fs::write(folder.join("empty_439.5M_2400k.cu8"), band(0)?)?;
    Ok(fs::write(folder.join("crowded_439.5M_2400k.cu8"), band(OTHERS)?)?)
}

/// The level in the band at which a carrier has this Eb/N0.
fn level_db(ebn0_db: f32, bit_rate: u32) -> f32 {
    NOISE_DB + ebn0_db - 10.0 * (BAND_RATE as f32 / bit_rate as f32).log10()
}

/// Unsigned 8-bit IQ with one paging burst of four pages in each of three modes, and `others` carriers that never pause.
fn band(others: usize) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut channels: Vec<f32> = (-40..=40_i8).map(|channel| 25e3 * f32::from(channel) + 3e3).collect();
    random.shuffle(&mut channels);

    let mut band = Band::new(BAND_RATE, Some(NOISE_DB), 1);
    for (mode, &offset_hz) in PAGERS.into_iter().zip(&channels) {
        let page =
            |number: u64| Message::new(1000 + number, Content::Alpha(format!("Page {number} among others, in {mode}")));
        let transmission = encode(mode, &[0, 1, 2, 3].map(page), &EncodeOptions::default())?;
        let level_db = level_db(PAGERS_EBN0_DB, mode.bit_rate());
        band.add(&transmission, Placement { offset_hz: offset_hz.into(), level_db, start: 1.0 })?;
    }
    let kinds = [Kind::Digital, Kind::Voice, Kind::Birdie].into_iter().cycle();
    let places = kinds.zip(&channels[PAGERS.len()..]).take(others);
    let mut users: Vec<User> = places.map(|(kind, &offset_hz)| User::new(kind, offset_hz, random.fork())).collect();

    let circle: Vec<[f32; 2]> = (0..4096_u16).map(|step| (TAU * f32::from(step) / 4096.0).sin_cos().into()).collect();
    let mut bytes = Vec::new();
    let mut iq = [0.0; 2 * (BAND_RATE / TICK_RATE) as usize];
    for tick in 0..BAND_SECONDS * TICK_RATE as usize {
        band.fill(&mut iq);
        users.iter_mut().for_each(|user| user.add_to(&mut iq, tick, &circle));
        bytes.extend(iq.map(|value| (128.0 * value + 128.0) as u8));
    }
    Ok(bytes)
}

#[derive(Clone, Copy)]
enum Kind {
    /// Four-level FSK at 4800 baud, as DMR has.
    Digital,
    /// Narrow FM, with noise in the band of speech.
    Voice,
    /// A bare carrier.
    Birdie,
}

/// A carrier that is no pager's, 7 to 27 dB stronger than a pager at 1200 bit/s.
struct User {
    kind: Kind,
    offset_hz: f32,
    amplitude: f32,
    random: fastrand::Rng,
    symbol_hz: f32,
    /// Two one-pole low-pass filters in a row, and the one whose output is taken off to cut the bass.
    filters: [f32; 3],
    /// In 2^-32 of a turn.
    phase: u32,
}

impl User {
    fn new(kind: Kind, offset_hz: f32, mut random: fastrand::Rng) -> Self {
        let amplitude = 10f32.powf(level_db(25.0 + 20.0 * random.f32(), 1200) / 20.0);
        Self { kind, offset_hz, amplitude, symbol_hz: 0.0, filters: [0.0; 3], phase: random.u32(..), random }
    }

    fn deviation_hz(&mut self, tick: usize) -> f32 {
        // As shares of the way that a filter moves in a tick: corners at about 3900 and 300 Hz.
        const TREBLE: f32 = 0.4;
        const BASS: f32 = 0.04;
        let (input_hz, bass) = match self.kind {
            Kind::Birdie => return 0.0,
            Kind::Voice => (12_000.0 * (self.random.f32() - 0.5), BASS),
            Kind::Digital => {
                if tick.is_multiple_of(TICK_RATE as usize / 4800) {
                    self.symbol_hz = [-1944.0, -648.0, 648.0, 1944.0][self.random.usize(..4)];
                }
                (self.symbol_hz, 0.0)
            }
        };
        let [first, second, low] = &mut self.filters;
        *first += TREBLE * (input_hz - *first);
        *second += TREBLE * (*first - *second);
        *low += bass * (*second - *low);
        *second - *low
    }

    /// `circle` holds the sine and cosine of 4096 angles.
    fn add_to(&mut self, iq: &mut [f32], tick: usize, circle: &[[f32; 2]]) {
        let turns = f64::from(self.offset_hz + self.deviation_hz(tick)) / f64::from(BAND_RATE);
        let step = (turns * 2f64.powi(32)) as i32;
        for [i, q] in iq.as_chunks_mut().0 {
            self.phase = self.phase.wrapping_add_signed(step);
            let [sine, cosine] = circle[self.phase as usize >> 20];
            *i += self.amplitude * cosine;
            *q += self.amplitude * sine;
        }
    }
}
