//! Says what the audio held where no transmission was decoded.
//!
//! It looks for two kinds of line, each of which must stand in two spectra in a row:
//!
//! - In the audio's spectrum. A preamble is a square wave at half the symbol rate, and a whistle is a sine.
//! - In the spectrum of the audio's squared slope. Data changes level only between symbols, which puts a line at the
//!   symbol rate there (the filter-and-square method of Oerder and Meyr).

use std::{ops::Range, sync::Arc};

use pagerlab_codec::{Mode, pocsag::PREAMBLE_BITS};
use rustfft::{Fft, FftPlanner, num_complex::Complex32};

use super::{
    Diagnosis,
    vector::{dot, greatest, sum},
};

/// The samples in a spectrum: about 0.1 s.
const LENGTH: usize = 2048;
/// A line's power is summed over this many bins on either side.
const LINE_REACH: usize = 2;
/// The share of the power that a line must hold in the audio, and in its squared slope. Noise gives under 0.02.
const TONE_SHARE: f32 = 0.45;
const SYMBOL_RATE_SHARE: f32 = 0.05;
/// A square wave's third harmonic has a ninth of the line's power; a plain tone has none.
const HARMONIC_SHARE: f32 = 0.01;
/// Two levels have a kurtosis of 1, a sine 1.5, and noise and speech 3 or more.
const TWO_LEVEL_KURTOSIS: f32 = 1.45;
const TONE_KURTOSIS: f32 = 2.75;
/// Whatever its pitch, such a line correlates by this much with itself at this lag or at twice it. Hiss does not, and is
/// spared the transform.
const ECHO: (f32, usize) = (0.1, 16);
/// A filter can make a sine of a preamble, but none lasts this many symbols.
const LONGEST_PREAMBLE: f64 = 3.0 * PREAMBLE_BITS as f64;
/// The speeds that are named, and the share by which one may differ from a standard one: twice the worst sender's.
const BAUDS: Range<f64> = 150.0..10_000.0;
const BAUD_TOLERANCE: f64 = 0.04;

/// A line in the latest spectra.
#[derive(Clone, Copy)]
struct Line {
    /// In bins.
    place: f32,
    /// In how many spectra in a row it has stood.
    age: usize,
    has_harmonic: bool,
}

pub struct Diagnoser {
    fft: Arc<dyn Fft<f32>>,
    samples: Vec<f32>,
    tone: Option<Line>,
    symbol_rate: Option<Line>,
    /// The most promising thing seen, but for the present `tone`, which may yet turn out to be no preamble.
    best: Diagnosis,
    present: Diagnosis,
}

impl Diagnoser {
    pub fn new() -> Self {
        let (fft, silence) = (FftPlanner::new().plan_fft_forward(LENGTH), Diagnosis::Silence);
        Self { fft, samples: Vec::new(), tone: None, symbol_rate: None, best: silence, present: silence }
    }

    pub fn diagnosis(&self) -> Diagnosis {
        self.best.max(self.present)
    }

    /// Takes the next `block` of audio, which has `rate` samples a second.
    pub fn look(&mut self, block: &[f32], rate: f64) {
        if self.best == Diagnosis::Silence && block.iter().any(|&sample| sample != block[0]) {
            self.best = Diagnosis::Noise;
        }
        self.samples.extend_from_slice(block);
        if self.samples.len() < LENGTH {
            return;
        }
        let mut samples = self.samples.split_off(self.samples.len() - LENGTH);
        self.samples.clear();
        let kurtosis = standardise(&mut samples);
        let hz = |line: Line| f64::from(line.place) * rate / LENGTH as f64;

        let repeats = |lag: usize| dot(&samples[lag..], &samples[..LENGTH - lag]).abs() > ECHO.0 * LENGTH as f32;
        let may_be_tone = kurtosis < TONE_KURTOSIS && (repeats(ECHO.1) || repeats(2 * ECHO.1));
        self.tone = may_be_tone.then(|| self.line(&samples, TONE_SHARE, self.tone)).flatten();
        match self.tone.filter(|tone| tone.age > 1) {
            Some(tone) => self.present = name_tone(hz(tone), tone, (tone.age * LENGTH) as f64 / rate),
            None => (self.best, self.present) = (self.diagnosis(), Diagnosis::Silence),
        }
        self.symbol_rate = (kurtosis < TWO_LEVEL_KURTOSIS && self.tone.is_none())
            .then(|| {
                let mut slopes: Vec<f32> = samples.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).collect();
                standardise(&mut slopes);
                self.line(&slopes, SYMBOL_RATE_SHARE, self.symbol_rate)
            })
            .flatten();
        if let Some(baud) = self.symbol_rate.filter(|line| line.age > 1).map(hz) {
            let seen = standard(baud).map(|baud| Diagnosis::DataWithoutSync { baud }).or(unsupported(baud));
            self.best = self.best.max(seen.unwrap_or(Diagnosis::Noise));
        }
    }

    /// The lowest line with this share of the power and half that of the strongest, which may be its harmonic.
    fn line(&self, samples: &[f32], share: f32, before: Option<Line>) -> Option<Line> {
        let mut spectrum: Vec<Complex32> = samples.iter().map(Complex32::from).collect();
        spectrum.resize(LENGTH, Complex32::ZERO);
        self.fft.process(&mut spectrum);
        let powers: Vec<f32> = spectrum[..LENGTH / 2].iter().map(Complex32::norm_sqr).collect();
        let near = |bin: usize| powers.iter().enumerate().skip(bin.saturating_sub(LINE_REACH)).take(2 * LINE_REACH + 1);
        let power = |bin: usize| near(bin).map(|(_, power)| power).sum::<f32>();
        let peak = greatest(&powers);
        let strongest = powers.iter().position(|&power| power == peak)?;
        let least = (share * sum(&powers)).max(power(strongest) / 2.0);
        let is_line = |&bin: &usize| power(bin) > least && near(bin).all(|(_, &other)| other <= powers[bin]);
        let bin = (LINE_REACH + 1..=strongest)
            .filter(|&bin| powers[bin] * (2 * LINE_REACH + 1) as f32 > least)
            .find(is_line)?;
        let place = near(bin).map(|(bin, power)| bin as f32 * power).sum::<f32>() / power(bin);
        let age =
            1 + before.filter(|before| (before.place - place).abs() < LINE_REACH as f32).map_or(0, |before| before.age);
        Some(Line { place, age, has_harmonic: power((3.0 * place).round() as usize) > HARMONIC_SHARE * power(bin) })
    }
}

/// Brings the samples to no mean and unit power, and gives their kurtosis.
fn standardise(samples: &mut [f32]) -> f32 {
    let (count, mean) = (samples.len() as f32, sum(samples) / samples.len() as f32);
    samples.iter_mut().for_each(|sample| *sample -= mean);
    let scale = (dot(samples, samples) / count).sqrt().recip();
    samples.iter_mut().for_each(|sample| *sample *= scale);
    let squares: Vec<f32> = samples.iter().map(|sample| sample * sample).collect();
    dot(&squares, &squares) / count
}

fn name_tone(hz: f64, line: Line, seconds: f64) -> Diagnosis {
    let tone = Diagnosis::Tone { hz: hz.round() as u32 };
    match standard(2.0 * hz) {
        Some(baud) if line.has_harmonic || seconds * 2.0 * hz < LONGEST_PREAMBLE => {
            Diagnosis::PreambleWithoutSync { baud }
        }
        None if line.has_harmonic => unsupported(2.0 * hz).unwrap_or(tone),
        _ => tone,
    }
}

fn standard(baud: f64) -> Option<u32> {
    Mode::ALL.map(Mode::baud).into_iter().find(|&standard| (baud / f64::from(standard) - 1.0).abs() < BAUD_TOLERANCE)
}

fn unsupported(baud: f64) -> Option<Diagnosis> {
    (BAUDS.contains(&baud) && standard(baud).is_none())
        .then(|| Diagnosis::UnsupportedSpeed { baud: (baud / 10.0).round() as u32 * 10 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::RATE;

    #[test]
    fn a_sine_at_a_preambles_pitch_is_a_tone_once_it_outlasts_any_preamble() {
        let (mut diagnoser, mut seen) = (Diagnoser::new(), Vec::new());
        let block: Vec<f32> = (0..512).map(|index| (index as f32 * std::f32::consts::TAU / 32.0).sin()).collect();
        for _ in 0..80 {
            diagnoser.look(&block, RATE);
            seen.push(diagnoser.diagnosis());
        }
        seen.dedup();
        assert_eq!(
            seen,
            [Diagnosis::Noise, Diagnosis::PreambleWithoutSync { baud: 1200 }, Diagnosis::Tone { hz: 600 }]
        );
    }
}
