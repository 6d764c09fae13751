//! The tone-matched detector, for IQ and for audio straight from a discriminator.
//!
//! Each symbol is correlated with each level's tone. A transmitter's phase is continuous, so the correlations of the
//! symbols really sent line up, and those of noise do not. A trellis search uses that as far as the signal bears it
//! out: each path carries its own estimate of the phase, which it forgets as fast as the phase was seen to wander.
//! With a phase that holds nothing from one symbol to the next, this is plain non-coherent detection.

use std::f64::consts::{PI, TAU};

use rustfft::num_complex::Complex32;

use super::{
    prior::Priors,
    symbol::{Levels, MARGIN, STEP, SoftSymbol, TWO_LEVELS, around, index_of, mean},
    trellis::{self, Likelihood, WordCosts},
    tuning::Tuning,
};
use crate::receive::{
    buffer::{SampleBuffer, phasor},
    timing::{Clock, TimingError},
};

/// Noise and coherence are averaged over about this many symbols, and frequency over a part of that.
const MEMORY: f32 = 400.0;
/// The phase is taken to wander by at least this variance a symbol, in radians squared.
const LEAST_WANDER: f32 = 0.07;
/// How far from the clock's boundaries the tones may really change, in symbols.
const FINE_TIMING_RANGE: f64 = 0.12;

#[derive(Clone, Copy, Debug)]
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
    /// Trained on `known` symbols that start at the clock's time.
    pub fn fit(buffer: &SampleBuffer, clock: &Clock, known: &[f32], levels: Levels, tuning: Tuning) -> Self {
        let mut matched = Self { tuning, noise: 0.0, power: 0.0, coherent_power: 0.0, seen: 0.0 };
        // The first pass settles the frequencies, without which the second could not measure the coherence.
        for _ in 0..2 {
            matched.seen = matched.seen.min(2.0 * STEP as f32);
            for (step, symbols) in known.chunks(STEP).enumerate() {
                matched.learn(buffer, &clock.moved((step * STEP) as f64), symbols, levels);
            }
        }
        matched
    }

    pub fn tuning(&self) -> Tuning {
        self.tuning
    }

    pub fn snr(&self) -> f32 {
        self.power / self.noise
    }

    pub fn read(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        levels: Levels,
        known: Priors,
        symbols: &mut [SoftSymbol],
    ) {
        let steps = symbols.len() + 2 * MARGIN;
        let phases = self.phases(buffer, clock, levels, steps);
        let paths = trellis::search(&phases, Complex32::ZERO, levels, known.moved(-(MARGIN as isize)), steps);
        for (symbol, costs) in symbols.iter_mut().zip(&paths.costs[MARGIN..]) {
            *symbol = SoftSymbol::from_costs(&costs[..levels.len()], 1.0);
        }
    }

    /// The negative log-likelihood of each word that the next 32 symbols may be, but for a constant.
    pub fn word_costs(&self, buffer: &SampleBuffer, clock: &Clock, known: Priors) -> Box<dyn Fn(u32) -> f32> {
        let steps = STEP + 2 * MARGIN;
        let phases = self.phases(buffer, clock, TWO_LEVELS, steps);
        let paths = trellis::search(&phases, Complex32::ZERO, TWO_LEVELS, known.moved(-(MARGIN as isize)), steps);
        let costs = WordCosts::new(phases, Complex32::ZERO, MARGIN, &paths, |_| 1.0);
        Box::new(move |highs| costs.of(highs))
    }

    /// For `steps` from [`MARGIN`] symbols before the clock's time.
    fn phases(&self, buffer: &SampleBuffer, clock: &Clock, levels: Levels, steps: usize) -> Phases {
        let tones = Tones::new(buffer, &clock.moved(-(MARGIN as f64)), steps, levels, &self.tuning);
        let loudest: Vec<usize> = (0..steps).map(|step| tones.loudest(step)).collect();
        let peaks: Vec<f32> = (0..steps).map(|step| tones.whole(step, loudest[step]).norm_sqr()).collect();
        let others: Vec<f32> = (0..steps).map(|step| tones.power_of_others(step, loudest[step])).collect();
        let usual_power = mean(&peaks) + (levels.len() - 1) as f32 * mean(&others)
            - levels.len() as f32 * self.noise.min(2.0 * mean(&others));

        let coherence = (self.coherent_power / self.power).clamp(1e-3, 1.0);
        let usual_wander = (-2.0 * coherence.ln() / coherence).max(LEAST_WANDER);
        let mut phases = Phases {
            correlations: Vec::with_capacity(steps),
            turns: tones.turns(tones.fine_timing(&loudest)),
            wander: Vec::with_capacity(steps),
        };
        for step in 0..steps {
            // A strong tone leaks into the others, so there is less noise in a fade than usual. After the burst there is more.
            let noise = self.noise.min(2.0 * mean(around(&others, step, 10))).max(0.7 * mean(around(&others, step, 4)));
            // A fade shows as a few symbols in a row in which no tone is strong. The phase swings fastest in it.
            let nearby = 1.5 * (mean(around(&peaks, step, 1)) - noise);
            let power = nearby.max(0.1 * noise).min(usual_power).max(0.0);
            let weight = 2.0 * power.sqrt() / noise;
            phases.correlations.push(std::array::from_fn(|level| tones.whole(step, level % levels.len()) * weight));
            phases.wander.push(usual_wander * (0.25 * self.power / (power + f32::MIN_POSITIVE)).clamp(1.0, 8.0));
        }
        phases
    }

    pub fn learn(
        &mut self,
        buffer: &SampleBuffer,
        clock: &Clock,
        decided: &[f32],
        levels: Levels,
    ) -> Option<TimingError> {
        let count = decided.len();
        if count < MARGIN {
            return None;
        }
        let tones = Tones::new(buffer, clock, count, levels, &self.tuning);
        let sent: Vec<usize> = decided.iter().map(|&level| index_of(level, levels)).collect();
        let own = |step: usize| tones.whole(step, sent[step]);
        let noise = (0..count).map(|step| tones.power_of_others(step, sent[step])).sum::<f32>() / count as f32;
        let power = ((0..count).map(|step| own(step).norm_sqr()).sum::<f32>() / count as f32 - noise).max(0.0);
        let turns = tones.turns(tones.fine_timing(&sent));
        let carried = |step: usize| {
            own(step) * turns[step][sent[step]].conj() * (own(step - 1) * turns[step][sent[step - 1]].conj()).conj()
        };
        let coherent_power = (1..count).map(carried).sum::<Complex32>().re / (count - 1) as f32;

        self.seen = (self.seen + count as f32).min(MEMORY);
        let share = count as f32 / self.seen;
        self.noise += share * (noise.max(1e-4 * power).max(f32::MIN_POSITIVE) - self.noise);
        self.power += share * (power - self.power);
        self.coherent_power += share * (coherent_power - self.coherent_power);
        if power < 0.5 * noise || self.power <= 0.0 {
            return None;
        }
        self.follow_frequency(&tones, &sent, clock.period, share * (power / self.power).min(1.0));

        // A window centred on a change holds more of the new tone than of the old when the clock is late.
        let (mut lean, mut changes) = (0.0, 0.0);
        for step in (1..count).filter(|&step| sent[step] != sent[step - 1]) {
            let straddling = |level: usize| tones.halves[level][2 * step - 1] + tones.halves[level][2 * step];
            lean += straddling(sent[step]).norm_sqr() - straddling(sent[step - 1]).norm_sqr();
            changes += 1.0;
        }
        let variance = noise / power * (1.0 + 2.0 * noise / power) / (4.0 * changes);
        (changes > 0.0).then(|| TimingError { symbols: lean / (2.0 * power * changes), variance })
    }

    /// A tone that is off turns between the two halves of its symbol.
    fn follow_frequency(&mut self, tones: &Tones, sent: &[usize], period: f64, share: f32) {
        let (mut both, mut outward, mut weight) = (0.0, 0.0, f32::MIN_POSITIVE);
        for (step, &level) in sent.iter().enumerate() {
            let turn = tones.halves[level][2 * step + 1] * tones.halves[level][2 * step].conj();
            both += turn.im;
            outward += turn.im * tones.levels[level];
            weight += turn.norm();
        }
        let correction = |turn: f32| f64::from(share * turn / weight) / (PI * period);
        self.tuning.centre += correction(both);
        self.tuning.deviation += correction(outward);
    }
}

/// The correlation of each half symbol with each level's tone. All the tones have phase 0 at one moment.
struct Tones {
    halves: Vec<Vec<Complex32>>,
    levels: Levels,
    /// The first symbol's start, in samples after that moment.
    start: f64,
    period: f64,
    deviation: f64,
}

impl Tones {
    fn new(buffer: &SampleBuffer, clock: &Clock, symbols: usize, levels: Levels, tuning: &Tuning) -> Self {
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

    fn whole(&self, symbol: usize, level: usize) -> Complex32 {
        self.halves[level][2 * symbol] + self.halves[level][2 * symbol + 1]
    }

    fn loudest(&self, symbol: usize) -> usize {
        let power = |level: &usize| self.whole(symbol, *level).norm_sqr();
        (0..self.levels.len()).max_by(|a, b| power(a).total_cmp(&power(b))).unwrap_or(0)
    }

    fn power_of_others(&self, symbol: usize, level: usize) -> f32 {
        let others = (0..self.levels.len()).filter(|&other| other != level);
        others.map(|other| self.whole(symbol, other).norm_sqr()).sum::<f32>() / (self.levels.len() - 1) as f32
    }

    /// For each boundary, shifted by `shift` symbols, and each level: what turns the carrier's phase at that boundary
    /// into the phase of that level's correlation.
    fn turns(&self, shift: f64) -> Vec<[Complex32; 4]> {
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
    fn fine_timing(&self, sent: &[usize]) -> f64 {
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
        let shifts = (-12..=12).map(|step| f64::from(step) / 12.0 * FINE_TIMING_RANGE);
        shifts.map(|shift| (shift, agreement(&shift))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0)
    }
}

/// Each path remembers the carrier's phase at its end as a vector, whose length says how sure of it the path is.
struct Phases {
    /// Scaled so that the real part, in the right phase, is a log-likelihood.
    correlations: Vec<[Complex32; 4]>,
    turns: Vec<[Complex32; 4]>,
    /// The variance that each step adds to the phase.
    wander: Vec<f32>,
}

impl Phases {
    fn joined(&self, phase: Complex32, step: usize, symbol: usize) -> Complex32 {
        phase * self.turns[step][symbol] + self.correlations[step][symbol]
    }
}

impl Likelihood for Phases {
    type Memory = Complex32;

    fn cost(&self, phase: &Complex32, step: usize, symbol: usize) -> f32 {
        log_bessel(*phase) - log_bessel(self.joined(*phase, step, symbol))
    }

    fn extend(&self, phase: &Complex32, step: usize, symbol: usize) -> Complex32 {
        let joined = self.joined(*phase, step, symbol);
        joined * self.turns[step + 1][symbol].conj() / (1.0 + self.wander[step] * joined.norm_sqr().sqrt())
    }
}

/// Close to ln I0(|x|), but for a constant.
fn log_bessel(x: Complex32) -> f32 {
    (x.norm_sqr() + 4.0).sqrt()
}
