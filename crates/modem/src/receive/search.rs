//! The cheap search that runs whenever no burst is being read.
//!
//! At each speed the audio is averaged over one symbol, four times a symbol, and correlated with the sync patterns.
//! The correlation is normalised, so level, DC and polarity do not matter. A second view of the same audio, with its
//! bass taken down, undoes most of a radio's de-emphasis. What the search finds is only a candidate: the threshold is
//! low enough for noise to pass about once a second.

use pagerlab_codec::{Mode, Protocol, flex, pocsag};
use wide::f32x4;

use super::{preamble, tape::Tape};

/// The correlation at which a POCSAG sync word is worth trying, alone and after a preamble.
const POCSAG_ALONE: f32 = 0.66;
const POCSAG_AFTER_PREAMBLE: f32 = 0.4;
/// The same for FLEX's pattern, which is twice as long.
const FLEX_ALONE: f32 = 0.5;
/// A preamble is taken to be there when its tone has this share of the power over this many symbols.
const PREAMBLE_SHARE: f32 = 0.06;
const PREAMBLE_SYMBOLS: usize = 192;
/// The second view is each symbol less this much of the one before.
const BASS_CUT: f32 = 0.7;

/// FLEX's Sync 1 always comes at this speed.
pub const FLEX_SYNC_BAUD: u32 = 1600;
/// The alternating symbols at the head of Sync 1.
pub const FLEX_DOTTING: usize = 32;

/// The levels that mark a transmission: POCSAG's sync word, or FLEX's A, B and the first half of the inverted A (some
/// encoders get the second half wrong).
pub fn pattern(mode: Mode) -> Vec<f32> {
    match mode.protocol() {
        Protocol::Pocsag => pocsag_levels(pocsag::SYNC).to_vec(),
        Protocol::Flex => {
            (16..80).rev().map(|bit| if flex::air::sync1(mode) >> bit & 1 == 1 { 1.0 } else { -1.0 }).collect()
        }
    }
}

/// In POCSAG a 1 is the lower frequency.
pub fn pocsag_levels(word: u32) -> [f32; 32] {
    std::array::from_fn(|bit| if word << bit >> 31 == 1 { -1.0 } else { 1.0 })
}

/// A place where a sync pattern may start.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub mode: Mode,
    /// In samples, at the nominal speed.
    pub time: f64,
    /// The nominal length of one of the pattern's symbols, in samples.
    pub period: f64,
    correlation: f32,
}

pub struct Search {
    pocsag: Vec<Correlator<1, 32>>,
    flex: Option<Correlator<4, 64>>,
    /// In order of time.
    found: Vec<Candidate>,
}

impl Search {
    pub fn new(rate: f64, modes: &[Mode]) -> Self {
        let of = |protocol| modes.iter().copied().filter(move |mode| mode.protocol() == protocol);
        let flex_modes = of(Protocol::Flex).collect::<Vec<_>>().try_into().ok();
        Self {
            pocsag: of(Protocol::Pocsag).map(|mode| Correlator::new([mode], rate / f64::from(mode.baud()))).collect(),
            flex: flex_modes.map(|modes| Correlator::new(modes, rate / f64::from(FLEX_SYNC_BAUD))),
            found: Vec::new(),
        }
    }

    /// Forgets its candidates, and looks for patterns that start at `time` or later.
    pub fn restart(&mut self, time: f64) {
        self.found.clear();
        self.pocsag.iter_mut().for_each(|correlator| correlator.restart(time));
        self.flex.iter_mut().for_each(|correlator| correlator.restart(time));
    }

    /// The earliest candidate that has not been given yet.
    pub fn next(&mut self, tape: &Tape) -> Option<Candidate> {
        self.pocsag.iter_mut().for_each(|correlator| correlator.scan(tape, &mut self.found));
        self.flex.iter_mut().for_each(|correlator| correlator.scan(tape, &mut self.found));
        self.found.sort_by(|a, b| a.time.total_cmp(&b.time));
        (!self.found.is_empty()).then(|| self.found.remove(0))
    }
}

/// Looks for `MODES` patterns of `LENGTH` symbols at one speed.
struct Correlator<const MODES: usize, const LENGTH: usize> {
    modes: [Mode; MODES],
    /// Each symbol of each pattern, scaled so that a pattern has no mean and unit energy.
    weights: [[f32x4; MODES]; LENGTH],
    period: f64,
    /// Symbol `n` starts at `origin + n * period`.
    origin: f64,
    /// The number of the first symbol in the views.
    first: u64,
    /// For each symbol, its mean when started at each of four quarters; then the same with the bass cut.
    views: [Vec<f32x4>; 2],
    quarters: Vec<f32>,
    /// The best correlation so far, held until a pattern's length has passed without a better one.
    peak: Option<Candidate>,
}

impl<const MODES: usize, const LENGTH: usize> Correlator<MODES, LENGTH> {
    fn new(modes: [Mode; MODES], period: f64) -> Self {
        let patterns = modes.map(|mode| {
            let levels = pattern(mode);
            let mean = levels.iter().sum::<f32>() / LENGTH as f32;
            let norm = (LENGTH as f32 * (1.0 - mean * mean)).sqrt();
            levels.iter().map(|level| (level - mean) / norm).collect::<Vec<_>>()
        });
        let weights = std::array::from_fn(|symbol| patterns.each_ref().map(|levels| f32x4::splat(levels[symbol])));
        let views = [Vec::new(), Vec::new()];
        let mut correlator =
            Self { modes, weights, period, origin: 0.0, first: 0, views, quarters: Vec::new(), peak: None };
        correlator.restart(0.0);
        correlator
    }

    fn restart(&mut self, time: f64) {
        (self.origin, self.first, self.peak) = (time - 2.0 * self.period, 0, None);
        self.views.iter_mut().for_each(Vec::clear);
    }

    fn start_of(&self, index: usize) -> f64 {
        self.origin + (self.first + index as u64) as f64 * self.period
    }

    fn scan(&mut self, tape: &Tape, found: &mut Vec<Candidate>) {
        self.extend_views(tape);
        let places = (self.views[0].len() + 1).saturating_sub(LENGTH);
        for place in 0..places {
            let time = self.start_of(place);
            if self.peak.is_some_and(|peak| time > peak.time + LENGTH as f64 * self.period) {
                found.extend(self.peak.take().filter(|peak| is_worth_trying(peak, tape)));
            }
            for view in 0..self.views.len() {
                self.correlate(view, place, time);
            }
        }
        if tape.is_closed() {
            found.extend(self.peak.take().filter(|peak| is_worth_trying(peak, tape)));
        }
        self.views.iter_mut().for_each(|view| drop(view.drain(..places)));
        self.first += places as u64;
    }

    fn extend_views(&mut self, tape: &Tape) {
        let from = self.start_of(self.views[0].len());
        let symbols = ((tape.end() - from) / self.period - 0.75) as usize;
        self.quarters.resize(4 * symbols + 3, 0.0);
        tape.means(from, self.period / 4.0, &mut self.quarters);
        let [plain, bass_cut] = &mut self.views;
        for quarters in self.quarters.windows(7).step_by(4) {
            let four = |at: usize| f32x4::from([quarters[at], quarters[at + 1], quarters[at + 2], quarters[at + 3]]);
            let symbol = four(0) + four(1) + four(2) + four(3);
            bass_cut.push(symbol - *plain.last().unwrap_or(&symbol) * BASS_CUT);
            plain.push(symbol);
        }
    }

    fn correlate(&mut self, view: usize, place: usize, time: f64) {
        let window = &self.views[view][place..place + LENGTH];
        let (mut sum, mut squares, mut products) = (f32x4::ZERO, f32x4::ZERO, [f32x4::ZERO; MODES]);
        for (&symbol, weights) in window.iter().zip(&self.weights) {
            // Measured from the window's first symbol, so that a large DC costs no precision.
            let symbol = symbol - window[0];
            sum += symbol;
            squares += symbol * symbol;
            for (product, &weight) in products.iter_mut().zip(weights) {
                *product += symbol * weight;
            }
        }
        let energy = squares - sum * sum * (1.0 / LENGTH as f32) + window[0] * window[0] * 1e-8 + f32::MIN_POSITIVE;
        for (mode, product) in self.modes.into_iter().zip(products) {
            let to_beat = self.peak.map_or(POCSAG_AFTER_PREAMBLE, |peak| peak.correlation);
            if (product * product).simd_gt(energy * (to_beat * to_beat)).any() {
                let correlations = (product.abs() / energy.sqrt()).to_array();
                let quarter = (0..4).max_by(|&a, &b| correlations[a].total_cmp(&correlations[b])).unwrap_or(0);
                let time = time + quarter as f64 * self.period / 4.0;
                self.peak = Some(Candidate { mode, time, period: self.period, correlation: correlations[quarter] });
            }
        }
    }
}

fn is_worth_trying(peak: &Candidate, tape: &Tape) -> bool {
    match peak.mode.protocol() {
        Protocol::Flex => peak.correlation > FLEX_ALONE,
        Protocol::Pocsag => {
            let share = |end: f64, symbols| preamble::tone_share(tape, end, peak.period, symbols);
            peak.correlation > POCSAG_ALONE || {
                let before = share(peak.time, PREAMBLE_SYMBOLS);
                // Noise on the preamble itself makes peaks too, but there the tone goes on.
                before > PREAMBLE_SHARE && share(peak.time + 64.0 * peak.period, 64) < 0.5 * before + 0.03
            }
        }
    }
}
