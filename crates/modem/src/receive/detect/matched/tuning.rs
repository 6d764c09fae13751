//! Finds the two outer tones of a signal, and for audio the scale that turns it back into a carrier.
//!
//! Near the noise, a discriminator's output is full of clicks, each a slip of one whole turn of phase. Summed into a
//! phase at the right scale they vanish, and the tones stand as clear as they did before the discriminator. The scale
//! is not known, since clicks also pull the levels towards the middle, so every plausible one is tried.

use rustfft::{Fft, FftPlanner, num_complex::Complex32};

use crate::receive::detect::{View, mean, slicer::Slicer};

/// A symbol's spectrum has at least this many bins for each of its samples, so that a parabola finds a tone's peak.
const ZERO_PADDING: f64 = 2.5;
/// The scales are tried down from this share of the one that the slicer's levels give.
const LARGEST_SHARE: f64 = 1.2;
/// They are tried no further down than this share.
const SMALLEST_SHARE: f64 = 0.1;
/// Clicks that shrink the levels also make noise, so the slicer's ratio of signal to noise bounds how far they can have
/// shrunk. That ratio is taken to be up to this many times too good.
const SNR_MARGIN: f64 = 3.0;
/// The best scale is refined with steps of these powers of the first step.
const FINE_STEPS: [f64; 3] = [1.0, 1.0 / 2.0, 1.0 / 6.0];
/// The ratio between the scales that are tried first.
const COARSE_STEP: f64 = 1.07;
/// So many symbols are enough to choose among those.
const COARSE_SYMBOLS: usize = 128;
/// The deviation is looked for between these shares of the nominal one.
/// In audio the scale is searched for, which leaves little to find here.
const DEVIATIONS_IN_AUDIO: (f64, f64) = (0.6, 1.3);
const DEVIATIONS_IN_IQ: (f64, f64) = (0.4, 2.4);

/// The contrast changes little near the right scale, so a scale that gives the nominal deviation is favoured: one that
/// misses it by a tenth needs 6 % more contrast.
const NOMINAL_PULL: f64 = 6.0;

/// Frequencies are in turns a sample.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The frequency of one unit of audio. Not used with IQ.
    pub scale: f64,
    pub centre: f64,
    /// The frequency of level 1, less the centre: negative where the signal is inverted.
    pub deviation: f64,
    /// The mean lead of the tone sent over the other, in standard deviations of that lead. Clicks widen the spread.
    contrast: f32,
}

impl Tuning {
    /// From the past symbols, and the slicer that was fitted to them.
    pub fn find(view: View, slicer: &Slicer) -> Self {
        let fft = FftPlanner::new().plan_fft_forward(((ZERO_PADDING * view.clock.period) as usize).next_power_of_two());
        let signed = view.deviation.copysign(slicer.gain.into());
        let merit = |at: &Self| f64::from(at.contrast) / (1.0 + NOMINAL_PULL * (at.deviation / signed - 1.0).powi(2));
        let best = |scales: &mut dyn Iterator<Item = f64>, view: View| {
            let tunings = scales.map(|scale| Self::at_scale(view, scale, signed, &*fft));
            tunings.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_default()
        };
        if view.buffer.has_iq() {
            return Self::at_scale(view, 1.0, signed, &*fft);
        }
        let without_clicks = view.deviation / f64::from(slicer.gain.abs());
        // Levels that keep a share `s` of their `turns` in a symbol have a ratio of s² turns / (1 - s) at best.
        let ratio = f64::from(slicer.snr()) / (SNR_MARGIN * view.deviation * view.clock.period);
        let smallest = (2.0 / (1.0 + (1.0 + 4.0 / ratio).sqrt())).max(SMALLEST_SHARE);
        let shares = (0..).map(|step| LARGEST_SHARE / COARSE_STEP.powi(step)).take_while(|&share| share > smallest);
        let coarse = best(&mut shares.map(|share| share * without_clicks), view.recent(COARSE_SYMBOLS));
        let refine = |tuning: Self, power: f64| {
            let rival =
                best(&mut [-power, power].into_iter().map(|power| tuning.scale * COARSE_STEP.powf(power)), view);
            if merit(&rival) > merit(&tuning) { rival } else { tuning }
        };
        FINE_STEPS.into_iter().fold(Self::at_scale(view, coarse.scale, signed, &*fft), refine)
    }

    fn at_scale(view: View, scale: f64, deviation: f64, fft: &dyn Fft<f32>) -> Self {
        let (bins, buffer, clock, known) = (fft.len(), view.buffer, view.past_start(), view.past);
        let first = clock.time.ceil() as i64;
        let carrier = buffer.carrier(first, (clock.period * known.len() as f64) as usize + 2, scale);
        let outer = |level: f32| known.iter().filter(|&&known| known == level).count().max(1) as f32;
        let (high_weight, low_weight) = (1.0 / outer(1.0), -1.0 / outer(-1.0));

        // The mean spectrum of the high symbols less that of the low ones.
        let mut difference = vec![0.0; bins];
        let outer_symbols = || known.iter().enumerate().filter(|(_, level)| level.abs() == 1.0);
        let mut spectra = vec![Complex32::ZERO; bins * outer_symbols().count().max(1)];
        let edge = |symbol: usize| (clock.at(symbol as f64) + 1.0 - first as f64) as usize;
        for ((symbol, _), spectrum) in outer_symbols().zip(spectra.chunks_exact_mut(bins)) {
            let samples = &carrier[edge(symbol)..edge(symbol + 1)];
            spectrum[..samples.len()].copy_from_slice(samples);
        }
        fft.process(&mut spectra);
        for ((_, &level), spectrum) in outer_symbols().zip(spectra.chunks_exact(bins)) {
            let weight = if level > 0.0 { high_weight } else { low_weight };
            difference.iter_mut().zip(spectrum).for_each(|(sum, bin)| *sum += weight * bin.norm_sqr());
        }

        let at = |bin: i64| difference[bin as usize & (bins - 1)];
        let gap = |share: f64| (2.0 * share * deviation.abs() * bins as f64).round() as i64;
        let (least_share, most_share) = if buffer.has_iq() { DEVIATIONS_IN_IQ } else { DEVIATIONS_IN_AUDIO };
        // Beyond this, two tones are each other's aliases.
        let widest = gap(most_share).min(bins as i64 - gap(1.0)).max(gap(DEVIATIONS_IN_AUDIO.1));
        let (mut most, mut tones) = (f32::MIN, (0, 0));
        for low in 0..bins as i64 {
            for high in (gap(least_share)..=widest).map(|gap| low + gap * deviation.signum() as i64) {
                if at(high) - at(low) > most {
                    (most, tones) = (at(high) - at(low), (low, high));
                }
            }
        }
        let lead = |(spectrum, (_, level)): (&[Complex32], (usize, &f32))| {
            let size = |bin: i64| spectrum[bin as usize & (bins - 1)].norm_sqr().sqrt();
            (size(tones.1) - size(tones.0)) * level
        };
        let leads: Vec<f32> = spectra.chunks_exact(bins).zip(outer_symbols()).map(lead).collect();
        let usual = mean(&leads);
        let contrast =
            usual / (leads.iter().map(|lead| (lead - usual).powi(2)).sum::<f32>() / leads.len() as f32).sqrt();

        let peak = |bin: i64| {
            let shift = (at(bin - 1) - at(bin + 1)) / (2.0 * (at(bin - 1) - 2.0 * at(bin) + at(bin + 1)));
            (bin as f64 + if shift.abs() < 1.0 { f64::from(shift) } else { 0.0 }) / bins as f64
        };
        let (low, high) = (peak(tones.0), peak(tones.1));
        let centre = (low + high) / 2.0;
        Self { scale, centre: centre - centre.round(), deviation: (high - low) / 2.0, contrast }
    }
}
