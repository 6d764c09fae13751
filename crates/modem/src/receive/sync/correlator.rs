//! Correlates one speed's sync patterns with the audio, at four timings a symbol: one in each SIMD lane.

use std::array::from_fn;

use pagerlab_codec::{Mode, Protocol};
use wide::f32x4;

use super::{pattern, preamble};
use crate::receive::buffer::SampleBuffer;

/// The correlation at which a POCSAG sync word is worth trying, alone and after a preamble.
const POCSAG_ALONE: f32 = 0.68;
const POCSAG_AFTER_PREAMBLE: f32 = 0.36;
/// The same for FLEX's pattern, which is twice as long. IQ is searched only while there is a carrier, so it can afford more.
const FLEX_IN_AUDIO: f32 = 0.5;
const FLEX_IN_IQ: f32 = 0.42;
/// A preamble is taken to be there when its tone has this share of the power over this many symbols.
const PREAMBLE_SHARE: f32 = 0.04;
const PREAMBLE_SYMBOLS: usize = 256;
/// The running measure of that tone keeps this much of itself from one symbol to the next.
const TONE_MEMORY: f32 = 1.0 - 1.0 / 128.0;
/// The second view is each symbol less this much of the one before.
const BASS_CUT: f32 = 0.7;
/// A correlator starts so many symbols early, since its first windows lack the symbol before them.
const RUN_UP: f64 = 3.0;
/// What rounding leaves of a steady level, and of a loud stretch that has passed, as shares of their energy.
const LEVEL_RESIDUE: f32 = 1e-8;
const ENERGY_RESIDUE: f32 = 1e-5;
/// A preamble has ended where the next so many symbols keep under half its tone's share, plus what noise gives.
const AFTER_PREAMBLE: usize = 64;

/// A place where a sync pattern may start.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub mode: Mode,
    /// In samples, at the nominal speed.
    pub time: f64,
    /// The nominal length of one of the pattern's symbols, in samples.
    pub period: f64,
}

#[derive(Clone, Copy)]
struct Maximum {
    candidate: Candidate,
    correlation: f32,
    /// Whether the running measure suggests a preamble before it.
    follows_tone: bool,
}

/// Looks for `MODES` patterns of `LENGTH` symbols.
pub struct Correlator<const MODES: usize, const LENGTH: usize> {
    modes: [Mode; MODES],
    /// The places of each pattern's high symbols.
    highs: [Vec<usize>; MODES],
    period: f64,
    /// Symbol `n` starts at `origin + n * period`.
    origin: f64,
    /// The number of the first of `symbols`.
    first: u64,
    /// Each symbol's level, less `reference`, which follows the signal so that a large DC costs no precision.
    symbols: Vec<f32x4>,
    reference: f32,
    quarters: Vec<f32>,
    /// For each window, the sums of the symbols under each pattern's high ones.
    sums: Vec<[f32x4; MODES]>,
    /// The alternating part of the symbols before the window.
    tone: f32x4,
    /// The best correlation so far, held until a pattern's length has passed without a better one.
    peak: Option<Maximum>,
}

/// The sum and the sum of squares of a sliding window.
#[derive(Clone, Copy, Default)]
struct Moments(f32x4, f32x4);

impl Moments {
    fn add(self, value: f32x4) -> Self {
        Self(self.0 + value, self.1 + value * value)
    }

    fn remove(self, value: f32x4) -> Self {
        Self(self.0 - value, self.1 - value * value)
    }

    /// About the mean, and never less than `floor`.
    fn energy(self, length: usize, floor: f32x4) -> f32x4 {
        (self.1 - self.0 * self.0 * (1.0 / length as f32)).fast_max(floor)
    }
}

impl<const MODES: usize, const LENGTH: usize> Correlator<MODES, LENGTH> {
    pub fn new(modes: [Mode; MODES], period: f64) -> Self {
        let mut correlator = Self {
            modes,
            highs: modes.map(|mode| (0..).zip(pattern::of(mode)).filter(|at| at.1 > 0.0).map(|at| at.0).collect()),
            period,
            origin: 0.0,
            first: 0,
            symbols: Vec::new(),
            reference: 0.0,
            quarters: Vec::new(),
            sums: Vec::new(),
            tone: f32x4::ZERO,
            peak: None,
        };
        correlator.restart(0.0);
        correlator
    }

    pub fn restart(&mut self, time: f64) {
        (self.origin, self.first, self.peak) = (time - RUN_UP * self.period, 0, None);
        (self.tone, self.reference) = (f32x4::ZERO, 0.0);
        self.symbols.clear();
    }

    /// Moves on to the patterns that start at `time` or later, unless it is past that already.
    pub fn skip_to(&mut self, time: f64) {
        self.peak.take_if(|peak| peak.candidate.time < time);
        if time - RUN_UP * self.period > self.start_of(0) {
            self.restart(time);
        }
    }

    /// Adds what it finds up to the end of the buffer.
    pub fn scan(&mut self, buffer: &SampleBuffer, found: &mut Vec<Candidate>) {
        self.read_symbols(buffer);
        let places = self.symbols.len().saturating_sub(LENGTH);
        if places > 0 {
            self.correlate(places, buffer, found);
        }
        if buffer.is_closed() {
            self.give_peak(buffer, found);
        }
        self.symbols.drain(..places);
        self.first += places as u64;
    }

    fn start_of(&self, index: usize) -> f64 {
        self.origin + (self.first + index as u64) as f64 * self.period
    }

    fn read_symbols(&mut self, buffer: &SampleBuffer) {
        let from = self.start_of(self.symbols.len());
        let count = ((buffer.end() - from) / self.period - 0.75) as usize;
        self.quarters.resize(4 * count + 3, 0.0);
        buffer.means(from, self.period / 4.0, &mut self.quarters);
        for quarters in self.quarters.windows(7).step_by(4) {
            let four = |at: usize| f32x4::from([quarters[at], quarters[at + 1], quarters[at + 2], quarters[at + 3]]);
            self.symbols.push(four(0) + four(1) + four(2) + four(3) - self.reference);
        }
        let drift = self.symbols.last().map_or(0.0, |last| last.to_array()[0]);
        self.symbols.iter_mut().for_each(|symbol| *symbol -= f32x4::splat(drift));
        self.reference += drift;
    }

    /// A pattern has two levels, so its product with a window follows from the sum under its high symbols.
    fn sum_highs(&mut self, places: usize) {
        // Eight windows at a time fill the registers.
        let length = self.symbols.len();
        self.symbols.resize(length + 8, f32x4::ZERO);
        self.sums.resize((places + 1).next_multiple_of(8), [f32x4::ZERO; MODES]);
        for (block, sums) in self.sums.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let symbols = &self.symbols[8 * block..][..LENGTH + 7];
            for (mode, highs) in self.highs.iter().enumerate() {
                let add = |sums: [f32x4; 8], high: &usize| from_fn(|at| sums[at] + symbols[high % LENGTH + at]);
                sums.iter_mut().zip(highs.iter().fold([f32x4::ZERO; 8], add)).for_each(|(sums, sum)| sums[mode] = sum);
            }
        }
        self.symbols.truncate(length);
    }

    /// Tries the windows that start at symbols 1 to `places`.
    fn correlate(&mut self, places: usize, buffer: &SampleBuffer, found: &mut Vec<Candidate>) {
        self.sum_highs(places);
        let symbols = std::mem::take(&mut self.symbols);
        let bass_cut = |at: usize| symbols[at] - symbols[at - 1] * BASS_CUT;
        let start = |moments: (Moments, Moments), at| (moments.0.add(symbols[at]), moments.1.add(bass_cut(at)));
        let (mut plain, mut cut) = (1..LENGTH).fold(Default::default(), start);
        let mut floor = f32x4::splat(LEVEL_RESIDUE * self.reference * self.reference + f32::MIN_POSITIVE);
        let (alone, is_pocsag) = (self.least_correlation(buffer), self.modes[0].protocol() == Protocol::Pocsag);
        // These give the products with patterns of no mean and unit energy.
        let shares = self.highs.each_ref().map(|highs| highs.len() as f32 / LENGTH as f32);
        let scales = shares.map(|share| (LENGTH as f32 * share * (1.0 - share)).sqrt().recip());
        let mut time = self.start_of(0);
        for place in 1..places + 1 {
            time += self.period;
            if self.peak.is_some_and(|peak| time > peak.candidate.time + LENGTH as f64 * self.period) {
                self.give_peak(buffer, found);
            }
            (plain, cut) = start((plain, cut), place + LENGTH - 1);
            floor = floor.fast_max(plain.1 * ENERGY_RESIDUE);
            let (totals, energies) = ([plain.0, cut.0], [plain.energy(LENGTH, floor), cut.energy(LENGTH, floor)]);
            (plain, cut) = (plain.remove(symbols[place]), cut.remove(bass_cut(place)));

            self.tone = (symbols[place] - symbols[place - 1]) * 0.5 - self.tone * TONE_MEMORY;
            let tone = self.tone * (1.0 - TONE_MEMORY);
            let follows_tone =
                is_pocsag && (tone * tone).simd_gt(energies[0] * (0.5 * PREAMBLE_SHARE / LENGTH as f32)).any();
            let least = if follows_tone { POCSAG_AFTER_PREAMBLE } else { alone };
            let mut to_beat = self.peak.map_or(least, |peak| peak.correlation.max(least));
            for index in 0..MODES {
                // Correlation is linear, so the second view's follows from the first's.
                let sum = self.sums[place][index];
                for (view, sum) in [sum, sum - self.sums[place - 1][index] * BASS_CUT].into_iter().enumerate() {
                    let (product, energy) = ((sum - totals[view] * shares[index]) * scales[index], energies[view]);
                    if (product * product).simd_gt(energy * (to_beat * to_beat)).any() {
                        let correlations = (product.abs() / energy.sqrt()).to_array();
                        let quarter = (0..4).max_by(|&a, &b| correlations[a].total_cmp(&correlations[b])).unwrap_or(0);
                        let time = self.start_of(place) + quarter as f64 * self.period / 4.0;
                        let candidate = Candidate { mode: self.modes[index], time, period: self.period };
                        to_beat = correlations[quarter];
                        self.peak = Some(Maximum { candidate, correlation: to_beat, follows_tone });
                    }
                }
            }
        }
        self.symbols = symbols;
    }

    /// What a pattern needs without a preamble.
    fn least_correlation(&self, buffer: &SampleBuffer) -> f32 {
        match self.modes[0].protocol() {
            Protocol::Pocsag => POCSAG_ALONE,
            Protocol::Flex if buffer.has_iq() => FLEX_IN_IQ,
            Protocol::Flex => FLEX_IN_AUDIO,
        }
    }

    fn give_peak(&mut self, buffer: &SampleBuffer, found: &mut Vec<Candidate>) {
        let Some(Maximum { candidate, correlation, follows_tone }) = self.peak.take() else { return };
        let share = |end: f64, symbols| preamble::tone_share(buffer, end, self.period, symbols);
        let ends_preamble = || {
            let before = share(candidate.time, PREAMBLE_SYMBOLS);
            // Noise on the preamble itself makes peaks too, but there the tone goes on.
            let after = || share(candidate.time + AFTER_PREAMBLE as f64 * self.period, AFTER_PREAMBLE);
            before > PREAMBLE_SHARE && after() < before / 2.0 + 2.0 / AFTER_PREAMBLE as f32
        };
        if correlation >= self.least_correlation(buffer) || follows_tone && ends_preamble() {
            found.push(candidate);
        }
    }
}
