//! One keying of a transmitter, sample by sample.
//!
//! ```text
//! | fade in | lead-in | the transmission | tail | fade out |
//! ```
//!
//! All but the transmission is alternating symbols, so no symbol that matters is weakened by a fade.

use std::f64::consts::{PI, TAU};

use pagerlab_codec::{Mode, Protocol, SymbolRun, Transmission};
use serde::{Deserialize, Serialize};

use super::{
    Oscillator, Setting, SignalKind, TransmitError, TransmitOptions, compensation::Compensation, edges::Edges,
    options::within,
};

const FADE_SECONDS: f64 = 0.005;
/// Some FLEX decoders give a frame's pages only once more symbols have followed it.
const FLEX_TAIL_SYMBOLS: usize = 64;
/// The two tones lie at 1200 and 2200 Hz.
pub(crate) const TONES_MIDDLE_HZ: f64 = 1700.0;
pub(crate) const TONES_SHIFT_HZ: f64 = 500.0;
const KEYING_HZ: f64 = 1000.0;
const KEYING_LEVEL: f32 = 0.9;
/// The first zero of the Bessel function J0: at this modulation index an FM carrier vanishes.
const CARRIER_NULL_INDEX: f64 = 2.404_825_557_7;
/// Fast IQ works out its frequency at least this often and holds it between, which keeps images over 70 dB down.
const LEAST_STEP_RATE: u32 = 200_000;
const BLOCK_STEPS: u64 = 256;

/// A signal for setting up a transmitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Calibration {
    /// Alternating outer levels at the mode's speed, for a deviation meter or an oscilloscope.
    Reversals,
    /// A sine as high as the outer levels, at which the carrier vanishes when the deviation is right.
    CarrierNull,
}

impl Calibration {
    /// The signal's fundamental frequency. The carrier null for POCSAG is at 1871 Hz.
    pub fn hz(self, mode: Mode) -> f64 {
        match self {
            Self::Reversals => f64::from(mode.baud()) / 2.0,
            Self::CarrierNull => f64::from(mode.deviation_hz()) / CARRIER_NULL_INDEX,
        }
    }
}

#[derive(Clone, Debug)]
enum Source {
    Symbols(Edges),
    Sine { hz: f64 },
}

#[derive(Clone, Debug)]
enum Output {
    Levels(Compensation),
    Tones(Oscillator),
    Iq { carrier: Oscillator, deviation_hz: f64 },
}

/// The samples of one transmission, from -1 to 1, made as they are read.
///
/// Channels are interleaved: I and Q, or the signal and the keying tone.
#[derive(Clone, Debug)]
pub struct Modulator {
    options: TransmitOptions,
    source: Source,
    output: Output,
    keying: Option<Oscillator>,
    start: f64,
    frames: u64,
    /// How many frames have been put into blocks.
    made: u64,
    block: Vec<f32>,
    /// How much of `block` has been read.
    taken: usize,
}

/// Makes the signal for a transmission.
///
/// ```
/// use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
/// use pagerlab_modem::{TransmitOptions, modulate};
///
/// let page = Message::new(1234567, Content::Alpha("Hello".into()));
/// let transmission = encode(Mode::Pocsag1200, &[page], &EncodeOptions::default())?;
/// let audio: Vec<f32> = modulate(&transmission, &TransmitOptions::default())?.collect();
/// assert_eq!(audio.len() / 4800, 13); // 1.3 s and a bit
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn modulate(transmission: &Transmission, options: &TransmitOptions) -> Result<Modulator, TransmitError> {
    Modulator::new(transmission.mode(), transmission.symbols(), options, 1.0)
}

impl Modulator {
    /// `speed` is the sender's clock over the true one.
    pub(crate) fn new(
        mode: Mode,
        mut runs: Vec<SymbolRun>,
        options: &TransmitOptions,
        speed: f64,
    ) -> Result<Self, TransmitError> {
        options.check(mode)?;
        let start = pad(&mut runs, mode, options.lead_in.into()) / speed;
        let seconds: f64 = runs.iter().map(|run| run.levels.len() as f64 / f64::from(run.baud)).sum();
        let rate = f64::from(options.rate_or_default());
        Ok(Self {
            options: *options,
            source: Source::Symbols(Edges::new(&runs, rate / speed, options.edge_us)),
            output: match options.signal {
                SignalKind::Cable | SignalKind::Mic => Output::Levels(Compensation::new(&runs, options)),
                SignalKind::Tones => Output::Tones(Oscillator::new(rate)),
                SignalKind::Iq => {
                    Output::Iq { carrier: Oscillator::new(rate), deviation_hz: mode.deviation_hz().into() }
                }
            },
            keying: options.keying_tone.then(|| Oscillator::new(rate)),
            start,
            frames: (seconds * rate / speed).round() as u64,
            made: 0,
            block: Vec::new(),
            taken: 0,
        })
    }

    /// Makes `seconds` of a calibration signal, at the level that pages have with the same options.
    pub fn calibration(
        kind: Calibration,
        mode: Mode,
        seconds: f32,
        options: &TransmitOptions,
    ) -> Result<Self, TransmitError> {
        within(Setting::Seconds, "a calibration signal", seconds, 0.1..=600.0, " s long")?;
        if kind == Calibration::CarrierNull && options.signal == SignalKind::Tones {
            let reason = "two audible tones need no exact deviation, so they have no carrier-null tone".into();
            return Err(TransmitError { setting: Setting::Signal, reason });
        }
        let run = reversals(mode.baud(), (seconds * mode.baud() as f32) as usize, -3);
        let mut modulator = Self::new(mode, vec![run], options, 1.0)?;
        if kind == Calibration::CarrierNull {
            modulator.source = Source::Sine { hz: kind.hz(mode) };
        }
        Ok(modulator)
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.options.rate_or_default()
    }

    /// Samples in a frame: 2 for IQ or with a keying tone, otherwise 1.
    pub fn channels(&self) -> usize {
        if self.options.signal == SignalKind::Iq || self.options.keying_tone { 2 } else { 1 }
    }

    /// The length of the whole signal.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Seconds from the first sample to the transmission's first symbol.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// Writes the next samples and says how many: fewer than `samples` holds only at the end.
    pub fn read(&mut self, samples: &mut [f32]) -> usize {
        let mut written = 0;
        while written < samples.len() && self.has_samples() {
            let count = (self.block.len() - self.taken).min(samples.len() - written);
            samples[written..][..count].copy_from_slice(&self.block[self.taken..][..count]);
            self.taken += count;
            written += count;
        }
        written
    }

    fn has_samples(&mut self) -> bool {
        if self.taken == self.block.len() {
            self.make_block();
        }
        !self.block.is_empty()
    }

    fn make_block(&mut self) {
        self.block.clear();
        self.taken = 0;
        let rate = f64::from(self.rate());
        let height = self.options.level_or_default();
        let sign = if self.options.invert { -1.0 } else { 1.0 };
        let step = if self.options.signal == SignalKind::Iq { (self.rate() / LEAST_STEP_RATE).max(1) } else { 1 };
        let end = self.frames.min(self.made + BLOCK_STEPS * u64::from(step));
        while self.made < end {
            let held = (end - self.made).min(step.into()) as usize;
            let time = self.made as f64 + held as f64 / 2.0;
            let envelope = fade(time.min(self.frames as f64 - time) / (FADE_SECONDS * rate));
            let level = sign
                * match &mut self.source {
                    Source::Symbols(edges) => edges.level(time),
                    Source::Sine { hz } => (TAU * *hz * time / rate).cos() as f32,
                };
            let gain = height * envelope;
            match &mut self.output {
                Output::Levels(compensation) => self.block.push((gain * compensation.step(level)).clamp(-1.0, 1.0)),
                Output::Tones(tone) => {
                    self.block.push(gain * tone.advance(TONES_MIDDLE_HZ + TONES_SHIFT_HZ * f64::from(level), 1).im);
                }
                Output::Iq { carrier, deviation_hz } => {
                    let hz = self.options.offset_hz + *deviation_hz * f64::from(level);
                    let mut value = carrier.advance(hz, held) * gain;
                    self.block.extend_from_slice(&[value.re, value.im]);
                    if held > 1 {
                        let rotation = carrier.rotation(hz);
                        for _ in 1..held {
                            value *= rotation;
                            self.block.extend_from_slice(&[value.re, value.im]);
                        }
                    }
                }
            }
            if let Some(tone) = &mut self.keying {
                self.block.push(KEYING_LEVEL * envelope * tone.advance(KEYING_HZ, 1).im);
            }
            self.made += held as u64;
        }
    }
}

impl Iterator for Modulator {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.has_samples().then(|| {
            self.taken += 1;
            self.block[self.taken - 1]
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = (self.frames - self.made) * self.channels() as u64 + (self.block.len() - self.taken) as u64;
        usize::try_from(left).map_or((usize::MAX, None), |left| (left, Some(left)))
    }
}

/// A raised cosine from 0 to 1.
fn fade(progress: f64) -> f32 {
    if progress >= 1.0 { 1.0 } else { (0.5 - 0.5 * (PI * progress).cos()) as f32 }
}

fn reversals(baud: u32, count: usize, first: i8) -> SymbolRun {
    SymbolRun { baud, levels: [first, -first].into_iter().cycle().take(count).collect() }
}

/// Puts alternating symbols before and after the runs, and gives the seconds that go before.
fn pad(runs: &mut Vec<SymbolRun>, mode: Mode, lead_in: f64) -> f64 {
    let baud = runs.first().map_or(mode.baud(), |run| run.baud);
    let symbols = |seconds: f64| (seconds * f64::from(baud)).ceil() as usize;
    let outer = |level: Option<&i8>| if level.is_some_and(|&level| level > 0) { 3 } else { -3 };
    let first = outer(runs.iter().flat_map(|run| &run.levels).next());
    let last = outer(runs.iter().flat_map(|run| &run.levels).next_back());
    // An even count runs on into the preamble without a break in the pattern.
    let head = symbols(FADE_SECONDS + lead_in).next_multiple_of(2);
    let tail = symbols(FADE_SECONDS) + if mode.protocol() == Protocol::Flex { FLEX_TAIL_SYMBOLS } else { 1 };
    runs.insert(0, reversals(baud, head, first));
    runs.push(reversals(baud, tail, -last));
    head as f64 / f64::from(baud)
}
