//! A bank of correlators, one for each level's tone. Frequencies are in turns a sample.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;
use wide::f32x4;

use super::tuning::Tuning;
use crate::receive::{
    buffer::{SampleBuffer, phasor},
    detect::Levels,
    timing::TimingLoop,
    vector::Complex4,
};

/// With four levels, the tones' true changes are looked for so many steps of this size, in symbols, from the clock's.
/// One step turns the outer tones apart by 0.06 of a turn at most.
const FINE_TIMING_STEPS: i32 = 12;
const FINE_TIMING_STEP: f64 = 0.01;

/// The correlation of each half symbol and each symbol with the levels' tones, one in each lane. All the tones have phase 0 at one moment.
pub struct ToneBank {
    pub halves: Vec<Complex4>,
    pub wholes: Vec<Complex4>,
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
        let carrier = buffer.carrier(first as i64, (clock.period * symbols as f64) as usize + 4, tuning.scale);
        let turn = tones(levels, tuning.centre, tuning.deviation, 1.0);
        let size = Complex4::splat(Complex32::from(clock.period.recip() as f32));
        // Even and odd samples have an oscillator each, so that neither waits for its own last turn.
        let (mut tone, mut next, two_turns, mut sum) = (size, size.times(turn), turn.times(turn), Complex4::default());
        let mix = |&sample: &Complex32| {
            let before = sum;
            (sum, tone, next) = (sum.plus(tone.times(Complex4::splat(sample))), next, tone.times(two_turns));
            before
        };
        let sums: Vec<Complex4> = carrier.iter().map(mix).collect();
        let sum_to = |half: i32| {
            let end = start + 0.5 + f64::from(half) * clock.period / 2.0;
            let (whole, share) = (end as i32, f32x4::splat((end - f64::from(end as i32)) as f32));
            sums[whole as usize].scaled(1.0 - share).plus(sums[whole as usize + 1].scaled(share))
        };
        let edges: Vec<Complex4> = (0..2 * symbols as i32 + 1).map(sum_to).collect();
        let halves: Vec<_> = edges.windows(2).map(|ends| ends[1].plus(ends[0].scaled(-f32x4::ONE))).collect();
        let wholes = halves.chunks_exact(2).map(|pair| pair[0].plus(pair[1])).collect();
        Self { halves, wholes, levels, start, period: clock.period, deviation: tuning.deviation }
    }

    pub fn whole(&self, symbol: usize, level: usize) -> Complex32 {
        self.wholes[symbol].lane(level)
    }

    pub fn loudest(&self, symbol: usize) -> usize {
        let powers = self.wholes[symbol].norm_sqr().to_array();
        (1..self.levels.len()).fold(0, |loudest, level| if powers[level] > powers[loudest] { level } else { loudest })
    }

    pub fn power_of_others(&self, symbol: usize, level: usize) -> f32 {
        let mut powers = self.wholes[symbol].norm_sqr().to_array();
        powers[level] = 0.0;
        powers[..self.levels.len()].iter().sum::<f32>() / (self.levels.len() - 1) as f32
    }

    /// For each boundary, shifted by `shift` symbols, and each level: what turns the carrier's phase at that boundary
    /// into the phase of that level's correlation.
    pub fn turns(&self, shift: f64) -> Vec<Complex4> {
        let [mut turns, step] =
            [self.start + shift * self.period, self.period].map(|time| tones(self.levels, 0.0, self.deviation, time));
        (0..self.wholes.len() + 1)
            .map(|_| {
                let next = turns.times(step);
                std::mem::replace(&mut turns, next)
            })
            .collect()
    }

    /// The shift of the boundaries, in symbols, at which the phase is most nearly continuous. The tones part by whole
    /// turns in a symbol, so this must be known far better than the clock knows it.
    pub fn fine_timing(&self, sent: &[usize]) -> f64 {
        let turns = self.turns(0.0);
        let mut by_jump = [Complex32::ZERO; 4];
        for step in 1..sent.len() {
            let at_boundary = |symbol: usize| self.whole(symbol, sent[symbol]) * turns[step].lane(sent[symbol]).conj();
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

/// What takes each level's tone back to the phase that it had `time` samples before.
fn tones(levels: Levels, centre: f64, deviation: f64, time: f64) -> Complex4 {
    let tone = |level: &f32| phasor(-(centre + f64::from(*level) * deviation) * time);
    Complex4::new(std::array::from_fn(|lane| levels.get(lane).map(tone).unwrap_or_default()))
}
