//! Searches the whitened audio for the symbols whose pulses explain it.

use super::{
    adaptive::{Adaptive, TAPS},
    comparison::dot,
    gain::{self, Measure, level},
};
use crate::receive::{
    buffer::SampleBuffer,
    detect::{
        prior::Priors,
        symbol::{Levels, MARGIN, STEP, SoftSymbol, TWO_LEVELS, around, mean},
        trellis::{self, Likelihood, Paths, WordCosts},
    },
    timing::Clock,
};

/// A finished search, whose first `run_up` steps lie before the symbols that were asked for.
struct Reading<const N: usize> {
    interference: Interference<N>,
    start: [[f32; N]; TAPS],
    paths: Paths,
    run_up: usize,
}

impl<const N: usize> Adaptive<N> {
    pub fn read(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        past: &[f32],
        levels: Levels,
        known: Priors,
        symbols: &mut [SoftSymbol],
    ) {
        let Reading { paths, run_up, .. } = self.reading(buffer, clock, past, levels, known, symbols.len());
        for (step, symbol) in (run_up..).zip(symbols) {
            *symbol =
                SoftSymbol::from_costs(&paths.costs[step][..levels.len()], Self::weight(&paths, step + 1)).hedged();
        }
    }

    pub fn word_costs(&self, buffer: &SampleBuffer, clock: &Clock, past: &[f32]) -> Box<dyn Fn(u32) -> f32> {
        let Reading { interference, start, paths, run_up } =
            self.reading(buffer, clock, past, TWO_LEVELS, Priors::default(), STEP);
        let costs = WordCosts::new(interference, start, run_up, &paths, |step| Self::weight(&paths, step));
        Box::new(move |highs| costs.of(highs))
    }

    /// The model expects an increment of a half for each sample. Much more is a burst of noise, in which little is sure.
    fn weight(paths: &Paths, step: usize) -> f32 {
        (1.4 / N as f32 * mean(around(&paths.increments, step, 5))).max(1.0).recip()
    }

    fn reading(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        past: &[f32],
        levels: Levels,
        known: Priors,
        count: usize,
    ) -> Reading<N> {
        let run_up = if past.is_empty() { TAPS } else { 0 };
        let steps = run_up + count + MARGIN;
        let past = &past[past.len().saturating_sub(TAPS)..];
        let search = |samples: &[f32]| {
            let pulse = std::array::from_fn(|tap| self.model.pulse[tap]);
            let interference = Interference { whitened: self.whiten(samples), pulse, levels };
            let start = past.iter().fold([[0.0; N]; TAPS], |due, &level| interference.after(&due, level));
            let paths = trellis::search(&interference, start, levels, known.moved(-(run_up as isize)), steps);
            Reading { interference, start, paths, run_up }
        };
        let mut samples = self.samples(buffer, &clock.moved(-(run_up as f64)), steps);
        if self.gain_varies() {
            // The symbols are not known yet, but two levels have the same power whichever they are.
            if levels.len() == 2 {
                let measure =
                    |got: &[f32; N]| Measure { weighted: dot(got, got) / (self.snr() + N as f32), weight: 1.0 };
                let powers =
                    gain::course(&self.whiten(&samples).iter().map(measure).collect::<Vec<_>>(), self.size.lead);
                level::<N>(&mut samples, &powers.into_iter().map(f32::sqrt).collect::<Vec<_>>());
            }
            let likeliest = |costs: &[f32; 4]| SoftSymbol::from_costs(&costs[..levels.len()], 1.0).level();
            let guessed: Vec<f32> =
                past.iter().copied().chain(search(&samples).paths.costs.iter().map(likeliest)).collect();
            let (gains, _) = self.compare(&samples, &guessed, steps).gain(self.size.lead);
            level::<N>(&mut samples, &gains);
        }
        search(&samples)
    }
}

/// Each path remembers what its symbols will still add to the errors of the steps to come.
struct Interference<const N: usize> {
    whitened: Vec<[f32; N]>,
    pulse: [[f32; N]; TAPS],
    levels: Levels,
}

impl<const N: usize> Interference<N> {
    fn after(&self, due: &[[f32; N]; TAPS], level: f32) -> [[f32; N]; TAPS] {
        let mut next = [[0.0; N]; TAPS];
        let later = due[1..].as_flattened().iter().zip(self.pulse[1..].as_flattened());
        next.as_flattened_mut().iter_mut().zip(later).for_each(|(next, (due, tap))| *next = due + level * tap);
        next
    }
}

impl<const N: usize> Likelihood for Interference<N> {
    type Memory = [[f32; N]; TAPS];

    fn cost(&self, due: &Self::Memory, step: usize, symbol: usize) -> f32 {
        let error = |at: usize| self.whitened[step][at] + due[0][at] + self.levels[symbol] * self.pulse[0][at];
        (0..N).map(|at| error(at).powi(2)).sum::<f32>() / 2.0
    }

    fn extend(&self, due: &Self::Memory, _step: usize, symbol: usize) -> Self::Memory {
        self.after(due, self.levels[symbol])
    }
}
