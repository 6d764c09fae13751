//! What the spectra of one window show.
//!
//! - A preamble is a lone line at half the symbol rate, with odd harmonics.
//! - Data changes level only between symbols, which puts a line at the symbol rate into its squared slope, and none
//!   there in its own spectrum. A voice or an instrument has its pitch in both.

use std::ops::Range;

use rustfft::{Fft, num_complex::Complex32};

use crate::receive::vector::{dot, greatest, sum};

/// A line has so many times the power of its group of bins, and half as many times that of either side of it.
const LINE_RISE: f32 = 14.0;
/// The groups have so many bins, in the audio and in its squared slope.
const GROUPS: (usize, usize) = (32, 128);
/// The sides are so many bins away.
const SIDE: Range<usize> = 3..16;
/// The speeds that are looked for. A voice's pitch is lower.
const BAUDS: Range<f64> = 450.0..10_000.0;
/// Hum lies below these frequencies, and nothing of a voice above.
const VOICE_HZ: Range<f64> = 180.0..3400.0;
/// Clear reversals have this share of the power in their line and its harmonics.
const REVERSALS_SHARE: f32 = 0.6;
/// Data has no line with this share of its power, and next to none at the symbol rate.
const DATA_SHARES: (f32, f32) = (0.3, 0.02);
/// The symbol rate has at least this share of the squared slope's power.
const BEAT_SHARE: f32 = 0.008;
/// A line is alone if no other has this share of its power.
const LONE_SHARE: f32 = 0.01;

#[derive(Clone, Copy)]
pub struct Sign {
    pub baud: f64,
    /// False for reversals.
    pub is_data: bool,
}

#[derive(Clone, Copy)]
struct Line {
    hz: f64,
    power: f32,
}

pub struct Window {
    bin_hz: f64,
    /// The transform of the audio, plus i times that of its squared slope.
    bins: Vec<Complex32>,
    /// The audio's power in each bin, and in all.
    powers: Vec<f32>,
    total: f32,
    /// A line in its squared slope needs this power.
    least_beat: f32,
    /// The lines in the audio and in its squared slope, the lowest first.
    tones: Vec<Line>,
    beats: Vec<Line>,
}

impl Window {
    /// It takes one sample more than the `taper` has. Silence gives none.
    pub fn of(samples: &[f32], taper: &[f32], fft: &dyn Fft<f32>, rate: f64) -> Option<Self> {
        let length = taper.len();
        let slopes = samples.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).collect();
        let [own, slopes] = [samples[..length].to_vec(), slopes].map(|mut values: Vec<f32>| {
            let mean = sum(&values) / length as f32;
            values.iter_mut().for_each(|value| *value -= mean);
            let scale = dot(&values, &values).sqrt().recip();
            values.iter_mut().zip(taper).for_each(|(value, taper)| *value *= scale * taper);
            scale.is_normal().then_some(values)
        });
        // Both are real, so one transform gives the two spectra.
        let mut bins: Vec<Complex32> = own?.into_iter().zip(slopes?).map(|(re, im)| Complex32::new(re, im)).collect();
        fft.process(&mut bins);
        let mirrored = || bins[..1].iter().chain(bins.iter().rev()).map(Complex32::conj);
        let [powers, slopes]: [Vec<f32>; 2] = [1.0, -1.0].map(|sign| {
            bins[..length / 2].iter().zip(mirrored()).map(|(bin, other)| (bin + other * sign).norm_sqr()).collect()
        });
        let bin_hz = rate / length as f64;
        let (tones, beats) = (lines(&powers, GROUPS.0, bin_hz), lines(&slopes, GROUPS.1, bin_hz));
        Some(Self { bin_hz, bins, total: sum(&powers), powers, least_beat: BEAT_SHARE * sum(&slopes), tones, beats })
    }

    pub fn sign(&self) -> Option<Sign> {
        let is_reversals =
            |hz: f64| (0..7).map(|odd| self.share(hz * f64::from(2 * odd + 1))).sum::<f32>() > REVERSALS_SHARE;
        let lowest = self.tones.iter().find(|line| VOICE_HZ.contains(&line.hz) && self.share(line.hz) > LONE_SHARE);
        if let Some(line) = lowest.filter(|line| is_reversals(line.hz) && self.is_lone(**line)) {
            return Some(Sign { baud: 2.0 * line.hz, is_data: false });
        }
        // Sharp edges give many harmonics of about the same strength.
        let least = self.beats.iter().map(|line| line.power / 3.0).fold(self.least_beat, f32::max);
        let baud = self.beats.iter().find(|line| line.power > least)?.hz;
        let is_faint_or_own =
            |tone: &Line| self.share(tone.hz) < DATA_SHARES.0 || (2.0 * tone.hz - baud).abs() < 3.0 * self.bin_hz;
        let is_keyed =
            BAUDS.contains(&baud) && self.share(baud) < DATA_SHARES.1 && self.tones.iter().all(is_faint_or_own);
        is_keyed.then(|| Sign { baud, is_data: self.share(baud / 2.0) < DATA_SHARES.0 && !is_reversals(baud / 2.0) })
    }

    /// The audio's spectrum at `hz`, over the size of that on its stronger side; 0 where other lines stand beside it.
    pub fn lone_line(&self, hz: f64) -> Complex32 {
        let bin = (hz / self.bin_hz).round() as usize;
        let value = (self.bins[bin] + self.bins[self.bins.len() - bin].conj()) / beside(&self.powers, bin).sqrt();
        if self.is_lone(Line { hz, power: self.powers[bin] }) { value } else { Complex32::ZERO }
    }

    fn is_lone(&self, line: Line) -> bool {
        let is_own = |other: &Line| (other.hz / line.hz % 2.0 - 1.0).abs() < 0.1;
        self.tones
            .iter()
            .all(|other| !VOICE_HZ.contains(&other.hz) || is_own(other) || other.power < LONE_SHARE * line.power)
    }

    /// The share of the audio's power in a line.
    fn share(&self, hz: f64) -> f32 {
        self.powers.iter().skip(((hz / self.bin_hz).round() as usize).saturating_sub(2)).take(5).sum::<f32>()
            / self.total
    }
}

/// The mean power on the stronger side of a bin. Where a filter's edge falls steeply, that is the upper part of the slope.
fn beside(powers: &[f32], bin: usize) -> f32 {
    let sides = [
        bin.saturating_sub(SIDE.end)..(bin + 1).saturating_sub(SIDE.start),
        bin + SIDE.start..powers.len().min(bin + SIDE.end),
    ];
    let means = sides.into_iter().filter_map(|side| powers.get(side)).map(|side| sum(side) / side.len().max(1) as f32);
    means.fold(f32::MIN_POSITIVE, f32::max)
}

fn lines(powers: &[f32], group: usize, bin_hz: f64) -> Vec<Line> {
    let (mut found, mut sorted) = (Vec::new(), Vec::new());
    for (index, bins) in powers.chunks(group).enumerate() {
        // Most groups hold only noise, and their mean is soon seen to be too near their peak.
        if greatest(bins) * (group as f32) < LINE_RISE / 3.0 * sum(bins) {
            continue;
        }
        bins.clone_into(&mut sorted);
        let mean = *sorted.select_nth_unstable_by(bins.len() / 2, f32::total_cmp).1 / std::f32::consts::LN_2;
        for bin in (index * group).max(SIDE.start)..((index + 1) * group).min(powers.len() - 1) {
            let [below, power, above] = [powers[bin - 1], powers[bin], powers[bin + 1]];
            if power > LINE_RISE * mean
                && power > below
                && power >= above
                && power > LINE_RISE / 2.0 * beside(powers, bin)
            {
                let shift = (above - below) / (below + power + above);
                found.push(Line { hz: (bin as f64 + f64::from(shift)) * bin_hz, power });
            }
        }
    }
    found
}
