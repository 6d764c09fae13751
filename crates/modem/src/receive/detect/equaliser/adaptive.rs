//! Fits the model to the audio, and keeps it fitted.

use super::{
    comparison::{Comparison, dot, squared_distance},
    gain::{self, level},
    model::{Model, Observations, Size},
    overdrive::Overdrive,
};
use crate::receive::{
    buffer::SampleBuffer,
    detect::symbol::mean,
    timing::{Clock, TimingError},
};

pub const TAPS: usize = 24;
const FULL: Size = Size { taps: TAPS, lead: 8 };
/// Few enough weights to be fitted to a sync word alone.
const SKETCH: Size = Size { taps: 5, lead: 2 };
/// The fit forgets with this time constant, in symbols.
const MEMORY: f64 = 1500.0;
/// The variance of the gain's relative change in one step. A radio's gain control can move it by decibels.
const GAIN_WANDER: f32 = 0.002;
/// The share of each change of gain that is expected to go on.
const GAIN_MOMENTUM: f32 = 0.5;
/// The gain is followed from symbol to symbol where that takes away this share of the error. Of mere noise it takes
/// about a third as much.
const VARYING_GAIN: f32 = 0.2;
/// How far the clock is tried early and late, in samples of the model.
const NUDGE: f64 = 0.2;
/// The model moves with the clock, so that no measurement of timing is better than this variance, in symbols squared.
const BEST_TIMING: f32 = 0.0015;

/// How much better a small model explains the audio with the `known` symbols than without: a log-likelihood ratio.
pub fn evidence(buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> f32 {
    let (mut sketch, samples) = Adaptive::<2>::untrained(buffer, clock, known.len(), SKETCH, None);
    sketch.observe(&samples, known);
    let without = sketch.observations.fit(sketch.model.error, 0.0);
    known.len() as f32 * (without.error / sketch.model.error).ln()
}

/// Works on `N` samples a symbol.
#[derive(Clone)]
pub struct Adaptive<const N: usize> {
    overdrive: Option<Overdrive>,
    /// Bring the audio to about no mean and unit power.
    middle: f32,
    scale: f32,
    /// The relative change of gain that is expected in the next step.
    gain_trend: f32,
    /// The share of the error that following the gain from symbol to symbol has lately taken away.
    gain_variation: f32,
    /// How much of the whitened audio's steepness is the signal's.
    bend_share: f32,
    pub(super) size: Size,
    observations: Observations<N>,
    pub(super) model: Model<N>,
}

impl<const N: usize> Adaptive<N> {
    /// Trained on `known` symbols that start at the clock's time.
    pub fn fit(buffer: &SampleBuffer, clock: &Clock, known: &[f32], overdrive: Option<Overdrive>) -> Self {
        let (mut equaliser, mut samples) = Self::untrained(buffer, clock, known.len(), FULL, overdrive);
        // The model would take a swinging tone for a resonance, so that is levelled before it is fitted.
        if let Some(gains) = gain::course_of_preamble(&samples, N, known, FULL.lead) {
            equaliser.adopt_gain(&mut samples, &gains);
            equaliser.gain_variation = 1.0;
        }
        for round in 0..3 {
            equaliser.observe(&samples, known);
            equaliser.refit();
            equaliser.refit();
            let (gains, gain_variation) = equaliser.compare(&samples, known, known.len()).gain(FULL.lead);
            equaliser.gain_variation = equaliser.gain_variation.max(gain_variation);
            if round == 2 || !equaliser.gain_varies() {
                break;
            }
            equaliser.adopt_gain(&mut samples, &gains);
        }
        equaliser
    }

    /// Also gives its samples for `steps`.
    fn untrained(
        buffer: &SampleBuffer,
        clock: &Clock,
        steps: usize,
        size: Size,
        overdrive: Option<Overdrive>,
    ) -> (Self, Vec<f32>) {
        let (observations, model) = (Observations::new(size), Model::default());
        let mut equaliser = Self {
            overdrive,
            middle: 0.0,
            scale: 1.0,
            gain_trend: 0.0,
            gain_variation: 0.0,
            bend_share: 0.7,
            size,
            observations,
            model,
        };
        let mut samples = equaliser.samples(buffer, clock, steps);
        let own = &samples[N * (size.lead + 1)..];
        equaliser.middle = mean(own);
        let power = own.iter().map(|sample| (sample - equaliser.middle).powi(2)).sum::<f32>() / own.len() as f32;
        equaliser.scale = (power + f32::MIN_POSITIVE).sqrt().recip();
        samples.iter_mut().for_each(|sample| *sample = equaliser.normalise(*sample));
        (equaliser, samples)
    }

    fn observe(&mut self, samples: &[f32], known: &[f32]) {
        self.observations = Observations::new(self.size);
        // The first rows would lack the symbols before them.
        for step in 2..known.len() {
            self.observations.add(&known[..=step], &samples[..N * (self.size.lead + step + 1)]);
        }
        self.model = self.observations.fit(0.1, 6.0);
    }

    fn refit(&mut self) {
        self.model = self.observations.fit(self.model.error, self.model.snr().max(1.0));
    }

    pub fn overdrive(&self) -> Option<Overdrive> {
        self.overdrive
    }

    pub fn snr(&self) -> f32 {
        self.model.snr()
    }

    pub fn usable_snr(&self) -> f32 {
        let early = self.model.pulse[..3].as_flattened();
        dot(early, early)
    }

    pub fn is_inverted(&self) -> bool {
        // Filters make a pulse ring, but leave its first swing as it was. The weights hold the pulse negated.
        let pulse = self.model.pulse.as_flattened();
        let peak = pulse.iter().fold(0.0, |peak: f32, weight| peak.max(weight.abs()));
        pulse.iter().find(|weight| weight.abs() > 0.4 * peak).is_some_and(|&first| first > 0.0)
    }

    pub(super) fn gain_varies(&self) -> bool {
        self.gain_variation > VARYING_GAIN
    }

    pub fn learn(
        &mut self,
        buffer: &SampleBuffer,
        clock: &Clock,
        history: &[f32],
        count: usize,
        confirmed: bool,
    ) -> Option<TimingError> {
        let mut samples = self.samples(buffer, clock, count);
        let mut comparison = self.compare(&samples, history, count);
        let (gains, gain_variation) = comparison.gain(self.size.lead);
        let (gain_varied, scale) = (self.gain_varies(), self.scale);
        let mut nudged = [-NUDGE, NUDGE].map(|shift| self.samples(buffer, &clock.shifted(shift / N as f64), count));
        if gain_varied {
            nudged.iter_mut().for_each(|samples| level::<N>(samples, &gains));
            self.adopt_gain(&mut samples, &gains);
            comparison.whitened = self.whiten(&samples);
        }
        let (errors, expected) = (comparison.errors(), comparison.expected.as_flattened());
        let excess = dot(&errors, expected) / (dot(expected, expected) + GAIN_WANDER.recip());
        let noise = (dot(&errors, &errors) - excess * dot(&errors, expected)) / errors.len() as f32;
        let is_misfit = !confirmed && (noise > 3.0 + 0.1 * self.snr() || excess < -0.5);
        if !is_misfit || gain_variation > 2.0 * VARYING_GAIN {
            self.gain_variation += 0.25 * (gain_variation - self.gain_variation);
        }
        if is_misfit {
            self.scale = scale;
            return None;
        }

        let timing_error = self.timing_error(&comparison, nudged.map(|samples| self.whiten(&samples)), noise);
        self.observations.fade((-(count as f64) / MEMORY).exp());
        let symbols_to = |step: usize| &history[..history.len() - count + step + 1];
        // Where the symbols before these are unknown, their echoes would spoil the fit.
        for step in (0..count).filter(|&step| symbols_to(step).len() >= TAPS) {
            self.observations.add(symbols_to(step), &samples[..N * (self.size.lead + step + 1)]);
        }
        self.refit();
        self.gain_trend = if gain_varied { 0.0 } else { GAIN_MOMENTUM * self.gain_trend + excess.clamp(-0.3, 0.3) };
        self.scale *= (-self.gain_trend).exp();
        timing_error
    }

    /// Where the squared error is least, by the parabola through it and those of an early and a late clock.
    fn timing_error(
        &mut self,
        on_time: &Comparison<N>,
        [early, late]: [Vec<[f32; N]>; 2],
        noise: f32,
    ) -> Option<TimingError> {
        let nudge = NUDGE as f32 / N as f32;
        let misfit = |whitened: &[[f32; N]]| squared_distance(whitened.as_flattened(), on_time.expected.as_flattened());
        let (before, middle, after) = (misfit(&early), misfit(&on_time.whitened), misfit(&late));
        let steepness = squared_distance(early.as_flattened(), late.as_flattened()) / (2.0 * nudge).powi(2);
        if !steepness.is_normal() {
            return None;
        }
        // Noise is steep too, but does not bend the parabola. One step's bend is too rough, so its share is averaged.
        let share = (before + after - 2.0 * middle) / (2.0 * nudge * nudge * steepness);
        self.bend_share += 0.2 * (share.clamp(-0.5, 1.5) - self.bend_share);
        let bend = steepness * self.bend_share.max(0.15);
        Some(TimingError {
            symbols: (after - before) / (4.0 * nudge * bend),
            variance: BEST_TIMING + noise.max(1.0) * steepness / (bend * bend),
        })
    }

    /// `symbols` ends with those of the `steps` that the samples hold.
    pub(super) fn compare(&self, samples: &[f32], symbols: &[f32], steps: usize) -> Comparison<N> {
        let expect = |last: usize| {
            let taps = symbols[..=last].iter().rev().zip(&self.model.pulse);
            taps.fold([0.0; N], |sum, (level, tap)| std::array::from_fn(|at| sum[at] - level * tap[at]))
        };
        Comparison {
            whitened: self.whiten(samples),
            expected: (symbols.len() - steps..symbols.len()).map(expect).collect(),
        }
    }

    /// Takes the `gains` out of the samples, and the last of them out of all samples to come.
    fn adopt_gain(&mut self, samples: &mut [f32], gains: &[f32]) {
        level::<N>(samples, gains);
        self.scale /= gains.last().unwrap_or(&1.0);
    }

    fn normalise(&self, sample: f32) -> f32 {
        (sample - self.middle) * self.scale
    }

    /// The samples for `steps` from the clock's time. Step `n` decides symbol `n` and sees the samples of symbol `n - 1`.
    pub(super) fn samples(&self, buffer: &SampleBuffer, clock: &Clock, steps: usize) -> Vec<f32> {
        let mut samples = vec![0.0; N * (self.size.lead + steps)];
        let (from, width) = (clock.at(-1.0 - self.size.lead as f64), clock.period / N as f64);
        match self.overdrive {
            Some(overdrive) => overdrive.means(buffer, from, width, &mut samples),
            None => buffer.means(from, width, &mut samples),
        }
        samples.iter_mut().for_each(|sample| *sample = self.normalise(*sample));
        samples
    }

    pub(super) fn whiten(&self, samples: &[f32]) -> Vec<[f32; N]> {
        let whiten = |window: &[f32]| {
            let terms = window.iter().zip(&self.model.whitening);
            terms.fold(self.model.constant, |sum, (sample, weight)| {
                std::array::from_fn(|at| sum[at] + sample * weight[at])
            })
        };
        samples.windows(N * (self.size.lead + 1)).step_by(N).map(whiten).collect()
    }
}
