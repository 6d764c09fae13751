//! A bank of correlators, one for each level's tone. Frequencies are in turns a sample.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

use super::tuning::Tuning;
use crate::receive::{
    buffer::{SampleBuffer, phasor},
    detect::Levels,
    timing::TimingLoop,
};

/// With four levels, the tones' true changes are looked for so many steps of this size, in symbols, from the clock's.
const FINE_TIMING_STEPS: i32 = 12;
const FINE_TIMING_STEP: f64 = 0.01;

/// The correlation of each half symbol with each level's tone. All the tones have phase 0 at one moment.
pub struct ToneBank {
    pub halves: Vec<Vec<Complex32>>,
    pub levels: Levels,
    /// The first symbol's start, in samples after that moment.
    start: f64,
    period: f64,
    deviation: f64,
}

impl ToneBank {
    pub fn new(buffer: &SampleBuffer, clock: &TimingLoop, symbols: usize, levels: Levels, tuning: &Tuning) -> Self {
        // A sample of the carrier stands for the half sample on either side of it.
        let first = (clock.time + 0.5).floor();
        let start = clock.time - first;
        let carrier = buffer.carrier(first as i64, (clock.period * symbols as f64) as usize + 3, tuning.scale);
        let correlate = |&level: &f32| {
            let turn = phasor(-(tuning.centre + f64::from(level) * tuning.deviation));
            let (mut tone, mut next) = (Complex32::from(clock.period.recip() as f32), 0);
            let mut left_over = -carrier[0] * tone * (start + 0.5) as f32;
            let half = |half: usize| {
                let end = start + 0.5 + (half + 1) as f64 * clock.period / 2.0;
                let mut sum = left_over;
                while next < end as usize {
                    sum += carrier[next] * tone;
                    (tone, next) = (tone * turn, next + 1);
                }
                left_over = -carrier[next] * tone * (end - next as f64) as f32;
                sum - left_over
            };
            (0..2 * symbols).map(half).collect()
        };
        Self {
            halves: levels.iter().map(correlate).collect(),
            levels,
            start,
            period: clock.period,
            deviation: tuning.deviation,
        }
    }

    pub fn whole(&self, symbol: usize, level: usize) -> Complex32 {
        self.halves[level][2 * symbol] + self.halves[level][2 * symbol + 1]
    }

    pub fn loudest(&self, symbol: usize) -> usize {
        let power = |level: &usize| self.whole(symbol, *level).norm_sqr();
        (0..self.levels.len()).max_by(|a, b| power(a).total_cmp(&power(b))).unwrap_or(0)
    }

    pub fn power_of_others(&self, symbol: usize, level: usize) -> f32 {
        let others = (0..self.levels.len()).filter(|&other| other != level);
        others.map(|other| self.whole(symbol, other).norm_sqr()).sum::<f32>() / (self.levels.len() - 1) as f32
    }

    /// For each boundary, shifted by `shift` symbols, and each level: what turns the carrier's phase at that boundary
    /// into the phase of that level's correlation.
    pub fn turns(&self, shift: f64) -> Vec<[Complex32; 4]> {
        let at = |time: f64| -> [Complex32; 4] {
            std::array::from_fn(|level| {
                phasor(-f64::from(self.levels[level % self.levels.len()]) * self.deviation * time)
            })
        };
        let (first, step) = (at(self.start + shift * self.period), at(self.period));
        let next = |turns: &[Complex32; 4]| Some(std::array::from_fn(|level| turns[level] * step[level]));
        std::iter::successors(Some(first), next).take(self.halves[0].len() / 2 + 1).collect()
    }

    /// The shift of the boundaries, in symbols, at which the phase is most nearly continuous. The tones part by whole
    /// turns in a symbol, so this must be known far better than the clock knows it.
    pub fn fine_timing(&self, sent: &[usize]) -> f64 {
        let turns = self.turns(0.0);
        let mut by_jump = [Complex32::ZERO; 4];
        for step in 1..sent.len() {
            let at_boundary = |symbol: usize| self.whole(symbol, sent[symbol]) * turns[step][sent[symbol]].conj();
            let (higher, lower) = if sent[step] > sent[step - 1] { (step, step - 1) } else { (step - 1, step) };
            by_jump[sent[step].abs_diff(sent[step - 1])] += at_boundary(higher) * at_boundary(lower).conj();
        }
        let turns_per_symbol = f64::from(self.levels[1] - self.levels[0]) * self.deviation * self.period;
        if self.levels.len() == 2 {
            return -f64::from(by_jump[1].arg()) / TAU / turns_per_symbol;
        }
        let agreement = |shift: &f64| {
            (1..4).map(|jump| (by_jump[jump] * phasor(jump as f64 * turns_per_symbol * shift)).re).sum::<f32>()
        };
        let shifts = (-FINE_TIMING_STEPS..=FINE_TIMING_STEPS).map(|step| f64::from(step) * FINE_TIMING_STEP);
        shifts.map(|shift| (shift, agreement(&shift))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0)
    }
}
