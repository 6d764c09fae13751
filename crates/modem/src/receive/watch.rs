//! Looks for signs of a pager signal where none has been decoded, to tell the user what was there instead.
//!
//! A preamble is a square wave at half the symbol rate: a line in the spectrum that holds most of the power.

use std::sync::Arc;

use pagerlab_codec::Mode;
use rustfft::{Fft, FftPlanner, num_complex::Complex32};

use super::{Diagnosis, tape::Tape};

const LENGTH: usize = 2048;
/// The share of the power that the line must hold.
const LINE_SHARE: f32 = 0.45;
/// A square wave's third harmonic has a ninth of the line's power; a plain tone has none.
const HARMONIC_SHARE: f32 = 0.01;
const BAUDS: std::ops::Range<f64> = 150.0..10_000.0;

pub struct Watch {
    fft: Arc<dyn Fft<f32>>,
    samples: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
    /// The line's bin in the last look.
    line: Option<usize>,
    samples_since: usize,
    diagnosis: Diagnosis,
}

impl Watch {
    pub fn new() -> Self {
        let fft = FftPlanner::new().plan_fft_forward(LENGTH);
        let scratch = vec![Complex32::ZERO; fft.get_inplace_scratch_len()];
        let (samples, spectrum) = (vec![0.0; LENGTH], Vec::new());
        Self { fft, samples, spectrum, scratch, line: None, samples_since: 0, diagnosis: Diagnosis::Silence }
    }

    pub fn diagnosis(&self) -> Diagnosis {
        self.diagnosis
    }

    /// `block` is the audio that was just added to the tape.
    pub fn look(&mut self, tape: &Tape, block: &[f32]) {
        if self.diagnosis == Diagnosis::Silence && block.iter().any(|&sample| sample != block[0]) {
            self.diagnosis = Diagnosis::Noise;
        }
        self.samples_since += block.len();
        if self.samples_since < LENGTH {
            return;
        }
        self.samples_since = 0;
        tape.means(tape.end() - LENGTH as f64, 1.0, &mut self.samples);
        let mean = self.samples.iter().sum::<f32>() / LENGTH as f32;
        self.spectrum.clear();
        self.spectrum.extend(self.samples.iter().map(|sample| Complex32::from(sample - mean)));
        self.fft.process_with_scratch(&mut self.spectrum, &mut self.scratch);
        let powers = &mut self.samples[..LENGTH / 2];
        powers.iter_mut().zip(&self.spectrum).for_each(|(power, bin)| *power = bin.norm_sqr());

        let near = |bin: usize| powers.iter().skip(bin.saturating_sub(2)).take(5).sum::<f32>();
        let bin = (0..powers.len()).max_by(|&a, &b| powers[a].total_cmp(&powers[b])).unwrap_or(0);
        let line = (bin > 2 && near(bin) > LINE_SHARE * powers.iter().sum::<f32>()).then_some(bin);
        if line.zip(self.line).is_some_and(|(now, before)| now.abs_diff(before) <= 1) {
            let centre =
                powers.iter().enumerate().skip(bin - 2).take(5).map(|(bin, power)| bin as f32 * power).sum::<f32>()
                    / near(bin);
            let baud = 2.0 * f64::from(centre) * tape.rate() / LENGTH as f64;
            let is_square = near((3.0 * centre).round() as usize) > HARMONIC_SHARE * near(bin);
            let standard =
                Mode::ALL.map(Mode::baud).into_iter().find(|&standard| (baud / f64::from(standard) - 1.0).abs() < 0.04);
            let seen = match standard {
                Some(baud) => Diagnosis::PreambleWithoutSync { baud },
                None if is_square && BAUDS.contains(&baud) => {
                    Diagnosis::UnsupportedSpeed { baud: (baud / 10.0).round() as u32 * 10 }
                }
                None => Diagnosis::Noise,
            };
            self.diagnosis = self.diagnosis.max(seen);
        }
        self.line = line;
    }
}
