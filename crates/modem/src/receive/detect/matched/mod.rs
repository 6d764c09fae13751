//! The tone-matched detector, for IQ and for audio straight from a discriminator.
//!
//! Each symbol is correlated with each level's [tone](tones). A transmitter's phase is continuous, so the correlations
//! of the symbols really sent line up, and those of noise do not. A trellis search uses that as far as the signal bears
//! it out: each path carries a Tikhonov estimate of the phase, which it forgets as fast as the phase was seen to wander.
//! With a phase that holds nothing from one symbol to the next, this is plain non-coherent detection.

mod tones;
mod tuning;

use std::f64::consts::PI;

use rustfft::num_complex::Complex32;
use tones::ToneBank;
use tuning::Tuning;
use wide::f32x4;

use super::{
    Detector, MARGIN, Measurement, Prior, Reading, STEP, SoftSymbol, View,
    slicer::Slicer,
    symbol::{around, index_of, mean},
    trellis::{self, Likelihood},
};
use crate::receive::{timing::TimingError, vector::Complex4};

/// Audio in which the slicer's ratio of signal to noise is below this has been filtered, and is a frequency no longer.
const LEAST_SLICER_SNR: f32 = 0.15;
/// Noise, coherence and frequency are averaged over about this many symbols.
const MEMORY: f32 = 400.0;
/// The phase is taken to wander by at least this variance a symbol, in radians squared, which covers the clock's errors.
const LEAST_WANDER: f32 = 0.07;
/// Coherence and noise are kept above these shares of the power, so that their logarithm and inverse stay finite.
const LEAST_COHERENCE: f32 = 1e-3;
const LEAST_NOISE: f32 = 1e-4;
/// A strong tone leaks into the others, so a fade has less noise than usual; after the burst there is more. The noise is
/// therefore held between these multiples of what the unused tones show within so many symbols.
const NOISE_CEILING: (f32, usize) = (2.0, 10);
const NOISE_FLOOR: (f32, usize) = (0.7, 4);
/// A fade shows as three symbols with no strong tone. Their mean is rough, so the power is taken to be this many times that.
const FADE_MARGIN: f32 = 1.5;
/// The costs of whole words count this much, which makes the confidences true on simulated channels.
const WORD_WEIGHT: f32 = 0.9;

pub fn train(view: View) -> Option<Box<dyn Detector>> {
    let slicer = Slicer::fit(view).0;
    (view.buffer.has_iq() || slicer.snr() > LEAST_SLICER_SNR).then(|| Box::new(Matched::fit(view, &slicer)) as _)
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Matched {
    tuning: Tuning,
    /// The power of a tone that is not being sent.
    noise: f32,
    /// The power of the one that is, without the noise.
    power: f32,
    /// The part of that power which is in phase with the symbol before.
    coherent_power: f32,
    /// How many symbols the averages stand for.
    seen: f32,
}

impl Matched {
    /// Trained on the past symbols, to which the `slicer` was fitted.
    pub fn fit(view: View, slicer: &Slicer) -> Self {
        let mut matched = Self { tuning: Tuning::find(view, slicer), ..Self::default() };
        matched.retrain(view);
        matched
    }

    /// For `steps` from [`MARGIN`] symbols before the clock's time.
    fn phases(&self, view: View, steps: usize) -> Phases {
        let levels = view.levels.len();
        let tones = ToneBank::new(view.buffer, &view.clock.moved(-(MARGIN as f64)), steps, view.levels, &self.tuning);
        let loudest: Vec<usize> = (0..steps).map(|step| tones.loudest(step)).collect();
        let peaks: Vec<f32> = (0..steps).map(|step| tones.whole(step, loudest[step]).norm_sqr()).collect();
        let others: Vec<f32> = (0..steps).map(|step| tones.power_of_others(step, loudest[step])).collect();
        let usual_noise = self.noise.min(NOISE_CEILING.0 * mean(&others));
        let usual_power = mean(&peaks) + (levels - 1) as f32 * mean(&others) - levels as f32 * usual_noise;

        let coherence = (self.coherent_power / self.power).clamp(LEAST_COHERENCE, 1.0);
        let wander = (-2.0 * coherence.ln() / coherence).max(LEAST_WANDER);
        let at_step = |step: usize| {
            let [ceiling, floor] =
                [NOISE_CEILING, NOISE_FLOOR].map(|(times, reach)| times * mean(around(&others, step, reach)));
            let noise = self.noise.min(ceiling).max(floor);
            let nearby = FADE_MARGIN * (mean(around(&peaks, step, 1)) - noise);
            let power = nearby.min(usual_power).max(0.0);
            tones.wholes[step].scaled(f32x4::splat(2.0 * power.sqrt() / noise))
        };
        let correlations = (0..steps).map(at_step).collect();
        Phases { correlations, turns: tones.turns(tones.fine_timing(&loudest)), wander }
    }

    /// A tone that is off turns between the two halves of its symbol.
    fn follow_frequency(&mut self, tones: &ToneBank, sent: &[usize], period: f64, share: f32) {
        let (mut both, mut outward, mut weight) = (0.0, 0.0, f32::MIN_POSITIVE);
        for (step, &level) in sent.iter().enumerate() {
            let turn = tones.halves[2 * step + 1].lane(level) * tones.halves[2 * step].lane(level).conj();
            both += turn.im;
            outward += turn.im * tones.levels[level];
            weight += turn.norm_sqr().sqrt();
        }
        let correction = |turn: f32| f64::from(share * turn / weight) / (PI * period);
        self.tuning.centre += correction(both);
        self.tuning.deviation += correction(outward);
    }
}

impl Detector for Matched {
    fn read(&self, view: View, priors: &[Prior], count: usize) -> Reading {
        let (phases, levels) = (self.phases(view, count + 2 * MARGIN), view.levels);
        let paths = trellis::search(&phases, levels, priors, count + 2 * MARGIN);
        let mut symbols = [SoftSymbol::default(); STEP];
        for (symbol, costs) in symbols[..count].iter_mut().zip(&paths.costs[MARGIN..]) {
            *symbol = SoftSymbol::from_costs(&costs[..levels.len()], 1.0);
        }
        let word_cost = move || trellis::word_cost(phases, MARGIN, &paths, |_| WORD_WEIGHT);
        Reading { symbols, word_cost: Some(Box::new(word_cost)) }
    }

    fn learn(&mut self, view: View, count: usize, _confirmed: bool) -> Option<TimingError> {
        if count < MARGIN {
            return None;
        }
        let view = view.recent(count);
        let tones = ToneBank::new(view.buffer, &view.past_start(), count, view.levels, &self.tuning);
        let sent: Vec<usize> = view.past.iter().map(|&level| index_of(level, view.levels)).collect();
        let own = |step: usize| tones.whole(step, sent[step]);
        let noise = (0..count).map(|step| tones.power_of_others(step, sent[step])).sum::<f32>() / count as f32;
        let power = ((0..count).map(|step| own(step).norm_sqr()).sum::<f32>() / count as f32 - noise).max(0.0);
        let turns = tones.turns(tones.fine_timing(&sent));
        let at_boundary = |symbol: usize, boundary: usize| own(symbol) * turns[boundary].lane(sent[symbol]).conj();
        let carried = |step: usize| at_boundary(step, step) * at_boundary(step - 1, step).conj();
        let coherent_power = (1..count).map(carried).sum::<Complex32>().re / (count - 1) as f32;

        self.seen = (self.seen + count as f32).min(MEMORY);
        let share = count as f32 / self.seen;
        self.noise += share * (noise.max(LEAST_NOISE * power).max(f32::MIN_POSITIVE) - self.noise);
        self.power += share * (power - self.power);
        self.coherent_power += share * (coherent_power - self.coherent_power);
        if power <= 0.0 {
            return None;
        }
        self.follow_frequency(&tones, &sent, view.clock.period, share * (power / self.power).min(1.0));

        // A window centred on a change holds more of the new tone than of the old when the clock is late.
        let (mut lean, mut changes) = (0.0, 0.0);
        for step in (1..count).filter(|&step| sent[step] != sent[step - 1]) {
            let straddling = tones.halves[2 * step - 1].plus(tones.halves[2 * step]).norm_sqr().to_array();
            lean += straddling[sent[step]] - straddling[sent[step - 1]];
            changes += 1.0;
        }
        let variance = noise / power * (1.0 + 2.0 * noise / power) / (4.0 * changes);
        (changes > 0.0).then(|| TimingError { symbols: lean / (2.0 * power * changes), variance })
    }

    fn retrain(&mut self, view: View) {
        *self = Self { tuning: self.tuning, ..Self::default() };
        for first in (0..view.past.len()).step_by(STEP) {
            let end = view.past.len().min(first + STEP);
            self.learn(view.earlier(end), end - first, true);
        }
    }

    fn measure(&self, view: View) -> Measurement {
        let offset = view.buffer.has_iq().then_some(self.tuning.centre);
        Measurement { snr: self.power / self.noise, is_inverted: self.tuning.deviation < 0.0, offset }
    }
}

/// Each path remembers the carrier's phase at its end as a vector, whose length says how sure of it the path is.
struct Phases {
    /// Scaled so that the real part, in the right phase, is a log-likelihood.
    correlations: Vec<Complex4>,
    turns: Vec<Complex4>,
    /// The variance that each step adds to the phase.
    wander: f32,
}

impl Phases {
    fn joined(&self, phases: [Complex32; 4], step: usize, symbol: usize) -> Complex4 {
        let [turn, correlation] = [&self.turns, &self.correlations].map(|of| Complex4::splat(of[step].lane(symbol)));
        Complex4::new(phases).times(turn).plus(correlation)
    }
}

impl Likelihood for Phases {
    type Memory = Complex32;

    #[inline(always)]
    fn costs<const LEVELS: usize>(&self, phases: [Complex32; 4], step: usize) -> [f32x4; LEVELS] {
        let before = log_bessel(Complex4::new(phases));
        std::array::from_fn(|symbol| before - log_bessel(self.joined(phases, step, symbol)))
    }

    #[inline(always)]
    fn extend(&self, phases: [Complex32; 4], step: usize, symbol: usize) -> [Complex32; 4] {
        let (joined, back) = (self.joined(phases, step, symbol), self.turns[step + 1].lane(symbol).conj());
        let next = joined.times(Complex4::splat(back)).scaled(1.0 / (1.0 + joined.norm_sqr().sqrt() * self.wander));
        std::array::from_fn(|lane| next.lane(lane))
    }
}

/// Close to ln I0(|x|), but for a constant.
fn log_bessel(x: Complex4) -> f32x4 {
    (x.norm_sqr() + 4.0).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{DEVIATION, Sample, discriminate};

    #[test]
    fn it_reads_through_the_clicks_that_defeat_the_slicer() {
        let sample = Sample::new(|audio| discriminate(audio, 7.5));
        let slicer = Slicer::fit(sample.view()).0;
        let matched = Matched::fit(sample.view(), &slicer);
        assert!((matched.tuning.deviation / DEVIATION - 1.0).abs() < 0.05, "{matched:?}");
        assert!(sample.errors(&matched) == 0 && sample.errors(&slicer) > 0, "{}", sample.errors(&slicer));
    }

    #[test]
    fn it_is_not_started_where_the_slicer_sees_no_levels() {
        let sample = Sample::new(|audio| audio.reverse());
        assert!(train(sample.view()).is_none());
    }
}
