//! The detector for audio that has been through filters, loudspeakers and rooms.
//!
//! It keeps fitting a [`Model`] to the decided symbols, whitens the audio by it, and searches a trellis for the symbols
//! whose pulses explain the rest. It assumes nothing of the filters but that they are linear and change slowly.

use super::{
    known::Known,
    model::{Model, Observations, Size},
    symbol::{Levels, MARGIN, SoftSymbol, around, mean},
    trellis::{self, Likelihood},
};
use crate::receive::{
    clock::{Clock, Lateness},
    tape::Tape,
};

const TAPS: usize = 24;
const FULL: Size = Size { taps: TAPS, order: 16 };
/// Few enough weights to be fitted to a sync word alone.
const SKETCH: Size = Size { taps: 5, order: 4 };
/// The fit forgets with this time constant, in symbols.
const MEMORY: f64 = 1500.0;
/// The variance of the gain's relative change in one step. A radio's gain control can move it by decibels.
const GAIN_WANDER: f32 = 0.002;
/// The share of each change of gain that is expected to go on.
const GAIN_MOMENTUM: f32 = 0.5;

#[derive(Clone)]
pub struct Equaliser {
    /// Bring the audio to about no mean and unit power.
    middle: f32,
    scale: f32,
    /// The relative change of gain that is expected in the next step.
    gain_trend: f32,
    size: Size,
    observations: Observations,
    model: Model,
}

impl Equaliser {
    /// Trained on `known` symbols that start at the clock's time.
    pub fn fit(tape: &Tape, clock: &Clock, known: &[f32]) -> Self {
        let mut equaliser = Self::observe(tape, clock, known, FULL);
        equaliser.refit();
        equaliser.refit();
        equaliser
    }

    /// How much better a small model explains the audio with the `known` symbols than without: a log-likelihood ratio.
    pub fn evidence(tape: &Tape, clock: &Clock, known: &[f32]) -> f32 {
        let sketch = Self::observe(tape, clock, known, SKETCH);
        let without = sketch.observations.fit(sketch.model.error, 0.0);
        known.len() as f32 * (without.error / sketch.model.error).ln()
    }

    fn observe(tape: &Tape, clock: &Clock, known: &[f32], size: Size) -> Self {
        let observations = Observations::new(size);
        let mut equaliser =
            Self { middle: 0.0, scale: 1.0, gain_trend: 0.0, size, observations, model: Model::default() };
        let mut halves = equaliser.halves(tape, clock, known.len());
        let own = &halves[size.order + 2..];
        equaliser.middle = mean(own);
        let power = own.iter().map(|half| (half - equaliser.middle).powi(2)).sum::<f32>() / own.len() as f32;
        equaliser.scale = (power + f32::MIN_POSITIVE).sqrt().recip();
        halves.iter_mut().for_each(|half| *half = equaliser.normalise(*half));
        // The first rows would lack the symbols before them.
        for step in 2..known.len() {
            equaliser.observations.add(&known[..=step], &halves[..size.order + 2 * (step + 1)]);
        }
        equaliser.model = equaliser.observations.fit(0.1, 6.0);
        equaliser
    }

    fn refit(&mut self) {
        self.model = self.observations.fit(self.model.error, self.model.snr().max(1.0));
    }

    pub fn snr(&self) -> f32 {
        self.model.snr()
    }

    /// The part of that ratio which lies early enough in the pulse for the trellis to use it.
    pub fn usable_snr(&self) -> f32 {
        let early = self.model.pulse[..3].as_flattened();
        dot(early, early)
    }

    pub fn is_inverted(&self) -> bool {
        // The weights give the error, so they hold the pulse negated.
        self.model.pulse[1].iter().sum::<f32>() > 0.0
    }

    /// `past` holds the symbols before the clock's time, or none where they are not known.
    pub fn read(
        &self,
        tape: &Tape,
        clock: &Clock,
        past: &[f32],
        levels: Levels,
        known: Known,
        symbols: &mut [SoftSymbol],
    ) {
        let run_up = if past.is_empty() { TAPS } else { 0 };
        let steps = run_up + symbols.len() + MARGIN;
        let whitened = self.whiten(&self.halves(tape, &clock.moved(-(run_up as f64)), steps));
        let mut pulse = [0.0; 2 * TAPS];
        pulse.copy_from_slice(self.model.pulse.as_flattened());
        let echoes = Echoes { whitened, pulse, levels };
        let start = past[past.len().saturating_sub(TAPS)..]
            .iter()
            .fold([0.0; 2 * TAPS], |due, &level| echoes.after(&due, level));
        let paths = trellis::search(&echoes, start, levels, known.moved(-(run_up as isize)), steps);
        for (step, symbol) in (run_up..).zip(symbols) {
            // The model expects an increment of 1. Much more is a burst of noise, in which little is sure.
            let noise = (0.7 * mean(around(&paths.increments, step + 1, 5))).max(1.0);
            *symbol = SoftSymbol::from_costs(&paths.costs[step][..levels.len()], noise.recip()).hedged();
        }
    }

    /// `history` ends with the `count` symbols from the clock's time.
    pub fn learn(
        &mut self,
        tape: &Tape,
        clock: &Clock,
        history: &[f32],
        count: usize,
        confirmed: bool,
    ) -> Option<Lateness> {
        let halves = self.halves(tape, clock, count);
        let symbols_to = |step: usize| &history[..history.len() - count + step + 1];
        let pulses = (0..count).flat_map(|step| {
            let taps = symbols_to(step).iter().rev().zip(&self.model.pulse);
            taps.fold([0.0; 2], |sum, (level, tap)| [sum[0] - level * tap[0], sum[1] - level * tap[1]])
        });
        let (expected, whitened): (Vec<f32>, _) = (pulses.collect(), self.whiten(&halves));
        let errors: Vec<f32> =
            whitened.as_flattened().iter().zip(&expected).map(|(got, expected)| got - expected).collect();
        let excess = dot(&errors, &expected) / (dot(&expected, &expected) + GAIN_WANDER.recip());
        let noise = (dot(&errors, &errors) - excess * dot(&errors, &expected)) / errors.len() as f32;
        if !confirmed && (noise > 3.0 + 0.1 * self.snr() || excess < -0.5) {
            return None;
        }

        self.observations.fade((-(count as f64) / MEMORY).exp());
        // Where the symbols before these are unknown, their echoes would spoil the fit.
        for step in (0..count).filter(|&step| symbols_to(step).len() >= TAPS) {
            self.observations.add(symbols_to(step), &halves[..self.size.order + 2 * (step + 1)]);
        }
        self.refit();
        self.gain_trend = GAIN_MOMENTUM * self.gain_trend + excess.clamp(-0.3, 0.3);
        self.scale *= (-self.gain_trend).exp();

        // A late clock adds the signal's slope to the errors.
        let slopes: Vec<f32> = expected.windows(3).map(|three| three[2] - three[0]).collect();
        let steepness = dot(&slopes, &slopes);
        (steepness > 0.0).then(|| Lateness {
            symbols: dot(&errors[1..], &slopes) / steepness,
            variance: 2.0 * noise.max(1.0) / steepness,
        })
    }

    fn normalise(&self, half: f32) -> f32 {
        (half - self.middle) * self.scale
    }

    /// The samples for `steps` from the clock's time. Step `n` decides symbol `n` and sees the samples of symbol `n - 1`.
    fn halves(&self, tape: &Tape, clock: &Clock, steps: usize) -> Vec<f32> {
        let mut halves = vec![0.0; self.size.order + 2 * steps];
        tape.means(clock.at(-1.0 - self.size.order as f64 / 2.0), clock.period / 2.0, &mut halves);
        halves.iter_mut().for_each(|half| *half = self.normalise(*half));
        halves
    }

    fn whiten(&self, halves: &[f32]) -> Vec<[f32; 2]> {
        let whiten = |window: &[f32]| {
            let terms = window.iter().zip(&self.model.whitening);
            terms
                .fold(self.model.constant, |sum, (half, weight)| [sum[0] + half * weight[0], sum[1] + half * weight[1]])
        };
        halves.windows(self.size.order + 2).step_by(2).map(whiten).collect()
    }
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Each path remembers what its symbols will still add to the errors of the steps to come.
struct Echoes {
    whitened: Vec<[f32; 2]>,
    pulse: [f32; 2 * TAPS],
    levels: Levels,
}

impl Echoes {
    fn after(&self, due: &[f32; 2 * TAPS], level: f32) -> [f32; 2 * TAPS] {
        let mut next = [0.0; 2 * TAPS];
        for ((next, due), tap) in next.iter_mut().zip(&due[2..]).zip(&self.pulse[2..]) {
            *next = due + level * tap;
        }
        next
    }
}

impl Likelihood for Echoes {
    type Memory = [f32; 2 * TAPS];

    fn cost(&self, due: &Self::Memory, step: usize, symbol: usize) -> f32 {
        let error = |half: usize| self.whitened[step][half] + due[half] + self.levels[symbol] * self.pulse[half];
        (error(0).powi(2) + error(1).powi(2)) / 2.0
    }

    fn extend(&self, due: &Self::Memory, _step: usize, symbol: usize) -> Self::Memory {
        self.after(due, self.levels[symbol])
    }
}
