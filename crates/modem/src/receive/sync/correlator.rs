//! Correlates one speed's sync patterns with the audio, at four timings a symbol: one in each SIMD lane.

use std::array::from_fn;

use pagerlab_codec::{Mode, Protocol};
use wide::f32x4;

use super::{pattern, preamble};
use crate::receive::buffer::SampleBuffer;

/// The correlation at which a POCSAG sync word is worth trying, alone and after a preamble.
const POCSAG_ALONE: f32 = 0.68;
const POCSAG_AFTER_PREAMBLE: f32 = 0.36;
/// The same for FLEX's pattern, which is twice as long.
const FLEX_ALONE: f32 = 0.5;
/// A preamble is taken to be there when its tone has this share of the power over this many symbols.
const PREAMBLE_SHARE: f32 = 0.04;
const PREAMBLE_SYMBOLS: usize = 256;
/// The running measure of that tone keeps this much of itself from symbol to symbol, and so averages as many.
const TONE_MEMORY: f32 = 1.0 - 2.0 / PREAMBLE_SYMBOLS as f32;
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
    /// The number of the symbol that it starts in.
    place: u64,
    correlation: f32,
    /// Whether the running measure suggests a preamble before it.
    follows_tone: bool,
}

/// Looks for `MODES` patterns of `LENGTH` symbols.
pub struct Correlator<const MODES: usize, const LENGTH: usize> {
    modes: [Mode; MODES],
    /// The places of the high symbols that all the patterns share, and of each one's others.
    shared_highs: Vec<usize>,
    highs: [Vec<usize>; MODES],
    period: f64,
    /// The correlation that a pattern needs without a preamble.
    alone: f32,
    /// Symbol `n` starts at `origin + n * period`.
    origin: f64,
    /// The number of the first of `symbols`.
    first: u64,
    /// Each symbol's level, less `reference`, which follows the signal so that a large DC costs no precision.
    symbols: Vec<f32x4>,
    reference: f32,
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
        let highs = modes.map(pattern::of).map(|levels| (0..LENGTH).filter(|&at| levels[at] > 0.0).collect::<Vec<_>>());
        let is_shared = |at: &usize| highs.iter().all(|highs| highs.contains(at));
        let mut correlator = Self {
            modes,
            shared_highs: (0..LENGTH).filter(is_shared).collect(),
            highs: highs.each_ref().map(|highs| highs.iter().copied().filter(|at| !is_shared(at)).collect()),
            period,
            alone: if modes[0].protocol() == Protocol::Pocsag { POCSAG_ALONE } else { FLEX_ALONE },
            origin: 0.0,
            first: 0,
            symbols: Vec::new(),
            reference: 0.0,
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
        if buffer.closed {
            self.give_peak(buffer, found);
        }
        self.symbols.drain(..places);
        self.first += places as u64;
    }

    fn start_of(&self, index: usize) -> f64 {
        self.origin + (self.first + index as u64) as f64 * self.period
    }

    fn read_symbols(&mut self, buffer: &SampleBuffer) {
        // A symbol is summed over the nearest whole number of samples, round its middle.
        let (known, length) = (self.symbols.len(), (self.period + 0.5) as usize);
        let from = self.start_of(known) + (self.period - length as f64) / 2.0;
        self.symbols.resize(known + ((buffer.end() - from - 1.0) / self.period - 0.75) as usize, f32x4::ZERO);
        let missing = (((buffer.start() - from) / self.period + 1.0) as usize).min(self.symbols.len() - known);
        let from = from + missing as f64 * self.period;
        buffer.rough_sums(
            from,
            self.period / 4.0,
            length,
            wide::bytemuck::cast_slice_mut(&mut self.symbols[known + missing..]),
        );
        let (old, new) = self.symbols.split_at_mut(known);
        let reference = new.last().map_or(self.reference, |last| last.to_array()[0]);
        old.iter_mut().for_each(|symbol| *symbol += f32x4::splat(self.reference - reference));
        new.iter_mut().for_each(|symbol| *symbol -= f32x4::splat(reference));
        self.reference = reference;
    }

    /// Half of each pattern is high, so its product with a window is the sum under that half, less half the window's.
    fn sum_highs(&mut self, places: usize) {
        // Eight windows at a time fill the registers.
        let length = self.symbols.len();
        self.symbols.resize(length + 8, f32x4::ZERO);
        self.sums.resize((places + 1).next_multiple_of(8), [f32x4::ZERO; MODES]);
        for (block, sums) in self.sums.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let symbols = &self.symbols[8 * block..][..LENGTH + 7];
            let add = |sums: [f32x4; 8], high: &usize| from_fn(|at| sums[at] + symbols[high % LENGTH + at]);
            let shared = self.shared_highs.iter().fold([f32x4::ZERO; 8], add);
            for (mode, highs) in self.highs.iter().enumerate() {
                sums.iter_mut().zip(highs.iter().fold(shared, add)).for_each(|(sums, sum)| sums[mode] = sum);
            }
        }
        self.symbols.truncate(length);
    }

    /// Tries the windows that start at symbols 1 to `places`.
    fn correlate(&mut self, places: usize, buffer: &SampleBuffer, found: &mut Vec<Candidate>) {
        self.sum_highs(places);
        let (symbols, sums) = (std::mem::take(&mut self.symbols), std::mem::take(&mut self.sums));
        let bass_cut = |pair: &[f32x4]| pair[1] - pair[0] * BASS_CUT;
        let enter =
            |moments: (Moments, Moments), pair: &[f32x4]| (moments.0.add(pair[1]), moments.1.add(bass_cut(pair)));
        let (mut plain, mut cut) = symbols[..LENGTH].windows(2).fold(Default::default(), enter);
        let mut floor = f32x4::splat(LEVEL_RESIDUE * self.reference * self.reference + f32::MIN_POSITIVE);
        let (alone, mut tone) = (self.alone, self.tone);
        let is_pocsag = self.modes[0].protocol() == Protocol::Pocsag;
        for (place, (window, sums)) in (self.first + 1..).zip(symbols.windows(LENGTH + 1).zip(sums.windows(2))) {
            if self.peak.is_some_and(|peak| place > peak.place + LENGTH as u64) {
                self.give_peak(buffer, found);
            }
            (plain, cut) = enter((plain, cut), &window[LENGTH - 1..]);
            floor = floor.fast_max(plain.1 * ENERGY_RESIDUE);
            let energies = [plain.energy(LENGTH, floor), cut.energy(LENGTH, floor)];
            // The square of each pattern's product in each view. Correlation is linear, so the second follows from the first.
            let squares = |mode: usize| {
                let products = [sums[1][mode] - plain.0 * 0.5, sums[1][mode] - sums[0][mode] * BASS_CUT - cut.0 * 0.5];
                [products[0] * products[0], products[1] * products[1]]
            };
            tone = (window[1] - window[0]) * 0.5 - tone * TONE_MEMORY;
            let tone_share = PREAMBLE_SHARE / LENGTH as f32 / (1.0 - TONE_MEMORY).powi(2);
            let follows_tone = is_pocsag && (tone * tone).simd_gt(energies[0] * tone_share).any();
            let least = if follows_tone { POCSAG_AFTER_PREAMBLE } else { alone };
            let best = (1..MODES).map(squares).fold(squares(0), |a, b| [a[0].fast_max(b[0]), a[1].fast_max(b[1])]);
            let bar = least * least * LENGTH as f32 / 4.0;
            if (best[0].simd_gt(energies[0] * bar) | best[1].simd_gt(energies[1] * bar)).any() {
                for (mode, [plain, cut]) in self.modes.into_iter().zip((0..MODES).map(squares)) {
                    let correlations =
                        ((plain / energies[0]).fast_max(cut / energies[1]) * (4.0 / LENGTH as f32)).sqrt();
                    for (quarter, correlation) in (0..).zip(correlations.to_array()) {
                        if correlation > self.peak.map_or(least, |peak| peak.correlation.max(least)) {
                            let time = self.origin + (place as f64 + f64::from(quarter) / 4.0) * self.period;
                            let candidate = Candidate { mode, time, period: self.period };
                            self.peak = Some(Maximum { candidate, place, correlation, follows_tone });
                        }
                    }
                }
            }
            (plain, cut) = (plain.remove(window[1]), cut.remove(bass_cut(window)));
        }
        (self.symbols, self.sums, self.tone) = (symbols, sums, tone);
    }

    fn give_peak(&mut self, buffer: &SampleBuffer, found: &mut Vec<Candidate>) {
        let Some(Maximum { candidate, correlation, follows_tone, .. }) = self.peak.take() else { return };
        let share = |end: f64, symbols| preamble::tone_share(buffer, end, self.period, symbols);
        // Noise on the preamble itself makes peaks too, but there the tone goes on.
        let after = || share(candidate.time + AFTER_PREAMBLE as f64 * self.period, AFTER_PREAMBLE);
        let has_ended = |before: f32| before > PREAMBLE_SHARE && after() < before / 2.0 + 2.0 / AFTER_PREAMBLE as f32;
        if correlation >= self.alone || follows_tone && has_ended(share(candidate.time, PREAMBLE_SYMBOLS)) {
            found.push(candidate);
        }
    }
}
