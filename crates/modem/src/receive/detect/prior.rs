//! Symbols of which error correction has settled one bit or both. A detector that is told them reads the others better,
//! since a symbol's neighbours share its echoes and its carrier phase.

use super::symbol::Levels;

/// The cost of a level that is ruled out: far above any misfit, and small enough to keep sums of costs precise.
const RULED_OUT: f32 = 1e4;

/// What is settled of one symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prior {
    pub is_high: Option<bool>,
    pub is_inner: Option<bool>,
}

/// A stretch of symbols, seen from one place in it. Outside it nothing is settled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Priors<'a> {
    symbols: &'a [Prior],
    place: isize,
}

impl<'a> Priors<'a> {
    pub fn new(symbols: &'a [Prior]) -> Self {
        Self { symbols, place: 0 }
    }

    /// The same stretch, seen from that many symbols on, or back.
    pub fn moved(self, symbols: isize) -> Self {
        Self { place: self.place + symbols, ..self }
    }

    /// What to add to the cost of each level, `step` symbols on; none where nothing is settled.
    pub fn costs(&self, step: usize, levels: Levels) -> Option<[f32; 4]> {
        let Prior { is_high, is_inner } = *self.symbols.get(step.checked_add_signed(self.place)?)?;
        Some(std::array::from_fn(|index| {
            let level = levels[index % levels.len()];
            if is_high == Some(level < 0.0) || is_inner == Some(level.abs() == 1.0) { RULED_OUT } else { 0.0 }
        }))
    }

    /// Whether three quarters of the next `count` symbols have their sign settled.
    pub fn vouch_for(&self, count: usize) -> bool {
        let symbols = self.symbols.iter().skip(self.place.max(0) as usize).take(count);
        4 * symbols.filter(|symbol| symbol.is_high.is_some()).count() >= 3 * count
    }
}
