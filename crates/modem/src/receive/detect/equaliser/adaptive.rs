//! Fits the model to the audio, keeps it fitted, and measures the timing error by the model's own error.

use super::{
    gain::{Comparison, RANGE, level},
    model::{Model, Observations, Size},
    overdrive::Overdrive,
};
use crate::receive::{
    buffer::SampleBuffer,
    detect::{View, mean},
    timing::{TimingError, TimingLoop},
    vector::{SPAN, dot, squared_distance, weighted_sums},
};

/// The pulse's length in symbols, and the earlier symbols whose samples whiten the noise.
pub const TAPS: usize = 24;
pub const FULL: Size = Size { taps: TAPS, lead: 8 };
/// Few enough weights to be fitted to a sync word alone.
const SKETCH: Size = Size { taps: 5, lead: 2 };
/// The first fit expects this share of the audio's power to be error, and this ratio of signal to noise.
const FIRST_GUESS: (f32, f32) = (0.1, 6.0);
/// A swinging gain is taken out and the model fitted again up to this many times.
const LEVELLINGS: usize = 2;
/// The fit forgets with this time constant, in symbols.
const MEMORY: f32 = 1500.0;
/// The model is fitted again once this share of its rows is new. Fewer hardly move it.
const FRESH_SHARE: f32 = 0.15;
/// A gain that does not swing still drifts. This is the variance of its relative change in one step.
const GAIN_WANDER: f32 = 0.002;
/// The gain is followed from symbol to symbol where that takes away this share of the error. Of mere noise it takes
/// about half as much. Each step replaces a share of that measure.
const VARYING_GAIN: f32 = 0.15;
const VARIATION_AGILITY: f32 = 0.25;
/// Unconfirmed symbols teach with this weight, since a model that has learnt their errors repeats them.
const UNCONFIRMED_WEIGHT: f32 = 0.3;
/// How far the clock is tried early and late, in samples of the model.
const NUDGE: f64 = 0.2;
/// The signal's share of the whitened audio's squared slope. The rest is noise, which says nothing of timing.
const SLOPE_SHARE: f32 = 0.7;
/// The trellis's states reach this far into the pulse, in symbols.
const EARLY_TAPS: usize = 3;

/// How much better a small model explains the audio with the past symbols than without: a log-likelihood ratio.
pub fn evidence(view: View) -> f32 {
    let (mut sketch, samples) = Equaliser::<2>::untrained(view, SKETCH, None);
    sketch.observe(&samples, view.past);
    let without = sketch.observations.fit(sketch.model.error, 0.0);
    view.past.len() as f32 * (without.error / sketch.model.error).ln()
}

/// Works on `N` samples a symbol.
pub struct Equaliser<const N: usize> {
    pub overdrive: Option<Overdrive>,
    /// These bring the audio to about no mean and unit power.
    middle: f32,
    scale: f32,
    /// The share of the error that following the gain from symbol to symbol has lately taken away.
    gain_variation: f32,
    observations: Observations<N>,
    /// The rows among those that the model has not been fitted to.
    fresh_rows: usize,
    /// Symbols since it was trained.
    pub learnt: usize,
    pub model: Model<N>,
}

impl<const N: usize> Equaliser<N> {
    /// Trained on the past symbols.
    pub fn fit(view: View, overdrive: Option<Overdrive>) -> Self {
        let ((mut equaliser, mut samples), known) = (Self::untrained(view, FULL, overdrive), view.past);
        for levellings in 0.. {
            equaliser.observe(&samples, known);
            equaliser.refit();
            // Each fit sets the next one's priors.
            equaliser.refit();
            let course = equaliser.compare(&samples, known, known.len()).gain(FULL.lead);
            equaliser.gain_variation = equaliser.gain_variation.max(course.variation);
            if levellings == LEVELLINGS || !equaliser.gain_varies() {
                break;
            }
            equaliser.adopt_gain(&mut samples, &course.gains);
        }
        equaliser
    }

    /// Also gives its samples of the past symbols.
    fn untrained(view: View, size: Size, overdrive: Option<Overdrive>) -> (Self, Vec<f32>) {
        let mut samples = raw_samples::<N>(view.buffer, &view.past_start(), view.past.len(), size, overdrive);
        let own = &samples[N * (size.lead + 1)..];
        let middle = mean(own);
        let power = own.iter().map(|sample| (sample - middle).powi(2)).sum::<f32>() / own.len() as f32;
        let scale = (power + f32::MIN_POSITIVE).sqrt().recip();
        samples.iter_mut().for_each(|sample| *sample = (*sample - middle) * scale);
        let observations = Observations::new(size);
        let (model, gain_variation, fresh_rows, learnt) = Default::default();
        let equaliser = Self { overdrive, middle, scale, gain_variation, observations, fresh_rows, learnt, model };
        (equaliser, samples)
    }

    fn observe(&mut self, samples: &[f32], known: &[f32]) {
        self.observations = Observations::new(self.observations.size);
        // The first rows would lack the symbols before them.
        self.observations.add(1.0, 1.0, known, samples, known.len().saturating_sub(2));
        self.model = self.observations.fit(FIRST_GUESS.0, FIRST_GUESS.1);
    }

    fn refit(&mut self) {
        self.model = self.observations.fit(self.model.error, self.model.snr().max(1.0));
        self.fresh_rows = 0;
    }

    /// The part of the ratio of signal to noise that lies early enough in the pulse for the trellis to use it.
    pub fn early_snr(&self) -> f32 {
        let early = self.model.pulse[..EARLY_TAPS].as_flattened();
        dot(early, early)
    }

    pub fn gain_varies(&self) -> bool {
        self.gain_variation > VARYING_GAIN
    }

    /// Adds the last `count` past symbols to the fit.
    pub fn adapt(&mut self, view: View, count: usize, confirmed: bool) -> Option<TimingError> {
        let (clock, history) = (view.recent(count).past_start(), view.past);
        let [mut samples, mut early, mut late] =
            [0.0, -NUDGE, NUDGE].map(|shift| self.samples(view.buffer, &clock.shifted(shift / N as f64), count));
        let mut comparison = self.compare(&samples, history, count);
        let course = comparison.gain(FULL.lead);
        if self.gain_varies() {
            [&mut early, &mut late].into_iter().for_each(|samples| level::<N>(samples, &course.gains));
            self.adopt_gain(&mut samples, &course.gains);
            comparison.whitened = self.whiten(&samples);
        } else {
            let expected = comparison.expected.as_flattened();
            let excess = dot(&comparison.errors(), expected) / (dot(expected, expected) + GAIN_WANDER.recip());
            self.scale /= (1.0 + excess).clamp(RANGE.recip(), RANGE);
        }
        self.gain_variation += VARIATION_AGILITY * (course.variation - self.gain_variation);

        let timing_error = timing_error(&comparison, &self.whiten(&early), &self.whiten(&late));
        // Where the symbols before these are unknown, their echoes would spoil the fit.
        let rows = count.min((history.len() + 1).saturating_sub(TAPS));
        let weight = if confirmed { 1.0 } else { UNCONFIRMED_WEIGHT };
        self.observations.add((-(count as f32) / MEMORY).exp(), weight, history, &samples, rows);
        self.fresh_rows += rows;
        if self.fresh_rows as f32 >= FRESH_SHARE * self.observations.rows() {
            self.refit();
        }
        timing_error
    }

    /// `symbols` ends with those of the `steps` that the samples hold.
    pub fn compare(&self, samples: &[f32], symbols: &[f32], steps: usize) -> Comparison<N> {
        // Symbols before the first count as 0.
        let reach = steps + self.model.pulse.len() - 1;
        let mut negated = vec![0.0; reach];
        negated.iter_mut().rev().zip(symbols.iter().rev()).for_each(|(negated, level)| *negated = -level);
        let reversed: Vec<_> = self.model.pulse.iter().rev().copied().collect();
        Comparison { whitened: self.whiten(samples), expected: filter::<N, 1>(&negated, &reversed, [0.0; N]) }
    }

    /// Takes the `gains` out of the samples, and the last of them out of all samples to come.
    fn adopt_gain(&mut self, samples: &mut [f32], gains: &[f32]) {
        level::<N>(samples, gains);
        self.scale /= gains.last().unwrap_or(&1.0);
    }

    pub fn samples(&self, buffer: &SampleBuffer, clock: &TimingLoop, steps: usize) -> Vec<f32> {
        let samples = raw_samples::<N>(buffer, clock, steps, FULL, self.overdrive);
        samples.into_iter().map(|sample| (sample - self.middle) * self.scale).collect()
    }

    pub fn whiten(&self, samples: &[f32]) -> Vec<[f32; N]> {
        filter::<N, N>(samples, &self.model.whitening, self.model.constant)
    }
}

/// An early-late detector: one Gauss-Newton step on the squared errors of a clock that is nudged either way.
fn timing_error<const N: usize>(on_time: &Comparison<N>, early: &[[f32; N]], late: &[[f32; N]]) -> Option<TimingError> {
    let nudge = NUDGE as f32 / N as f32;
    let misfit = |whitened: &[[f32; N]]| squared_distance(whitened.as_flattened(), on_time.expected.as_flattened());
    let curvature = SLOPE_SHARE * squared_distance(early.as_flattened(), late.as_flattened()) / (2.0 * nudge).powi(2);
    let noise = (misfit(&on_time.whitened) / (N * early.len()) as f32).max(1.0);
    let symbols = (misfit(late) - misfit(early)) / (4.0 * nudge * curvature);
    curvature.is_normal().then_some(TimingError { symbols, variance: noise / (SLOPE_SHARE * curvature) })
}

/// `N` filters at once: the weighted sums of a window that moves on by `STRIDE` values at a time, plus `constant`.
fn filter<const N: usize, const STRIDE: usize>(
    values: &[f32],
    weights: &[[f32; N]],
    constant: [f32; N],
) -> Vec<[f32; N]> {
    // Dealt into `STRIDE` rows, the values under one weight lie side by side.
    let width = values.len() / STRIDE + SPAN;
    let mut dealt = vec![0.0; STRIDE * width];
    for (place, hand) in values.as_chunks::<STRIDE>().0.iter().enumerate() {
        (0..STRIDE).for_each(|row| dealt[row * width + place] = hand[row]);
    }
    let rows: Vec<&[f32]> = (0..weights.len()).map(|tap| &dealt[tap % STRIDE * width + tap / STRIDE..]).collect();
    let mut sums = vec![constant; (values.len() + STRIDE - weights.len()) / STRIDE];
    for (span, sums) in sums.chunks_mut(SPAN).enumerate() {
        for at in 0..N {
            let terms = weights.iter().zip(&rows).map(|(weight, row)| (weight[at], &row[span * SPAN..]));
            sums.iter_mut().zip(weighted_sums(terms)).for_each(|(sums, sum)| sums[at] += sum);
        }
    }
    sums
}

/// The samples for `steps` from the clock's time. Step `n` decides symbol `n` and sees the samples of symbol `n - 1`.
fn raw_samples<const N: usize>(
    buffer: &SampleBuffer,
    clock: &TimingLoop,
    steps: usize,
    size: Size,
    overdrive: Option<Overdrive>,
) -> Vec<f32> {
    let mut samples = vec![0.0; N * (size.lead + steps)];
    let (from, width) = (clock.at(-1.0 - size.lead as f64), clock.period / N as f64);
    match overdrive {
        Some(overdrive) => overdrive.means(buffer, from, width, &mut samples),
        None => buffer.means(from, width, &mut samples),
    }
    samples
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        receive::fixture::{PERIOD, RATE, Sample},
        simulate::Stage,
    };

    #[test]
    fn a_small_rise_in_gain_is_taken_out() {
        let sample = Sample::new(|audio| {
            Stage::Hiss { db: -10.0 }.apply(audio, RATE as u32, 1);
            audio[256 * PERIOD..].iter_mut().for_each(|sample| *sample *= 1.1);
        });
        let mut equaliser = Equaliser::<2>::fit(sample.view().earlier(256), None);
        let before = equaliser.scale;
        equaliser.adapt(sample.view(), 32, true);
        assert!((1.03..1.15).contains(&(before / equaliser.scale)), "{before} and {}", equaliser.scale);
    }
}
