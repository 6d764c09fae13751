//! Symbol levels, and what a detector believes of one symbol.

use wide::f32x4;

/// The most symbols that are read or learnt from at a time: one word.
pub const STEP: usize = 32;
/// How many symbols beyond a step the detectors look at, so that the trellis's paths have merged at its end.
pub const MARGIN: usize = 8;

/// The levels that a symbol can have, as shares of the deviation, lowest first.
pub type Levels = &'static [f32];
pub const TWO_LEVELS: Levels = &[-1.0, 1.0];
pub const FOUR_LEVELS: Levels = &[-1.0, -1.0 / 3.0, 1.0 / 3.0, 1.0];

/// The log-likelihood ratio, in nats, beyond which a hedged one grows only as its square root.
const HEDGE: f32 = 12.0;
/// The cost of a level that is ruled out, in nats: far above any misfit, and small enough to keep sums of costs precise.
const RULED_OUT: f32 = 1e4;

/// Two log-likelihood ratios, which are also FLEX's two bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct SoftSymbol {
    /// Positive for a level above the carrier.
    pub high: f32,
    /// Positive for one of the inner two of four levels.
    pub inner: f32,
}

impl SoftSymbol {
    /// From each level's negative log-likelihood, times `weight`.
    pub fn from_costs(costs: &[f32], weight: f32) -> Self {
        match *costs {
            [lowest, low, high, highest] => Self {
                high: weight * (lowest.min(low) - high.min(highest)),
                inner: weight * (lowest.min(highest) - low.min(high)),
            },
            [low, high] => Self { high: weight * (low - high), inner: f32::NEG_INFINITY },
            _ => Self::default(),
        }
    }

    /// For a detector that takes noise to be Gaussian. Clicks make far more of its surer bits wrong than that allows.
    pub fn hedge(symbols: &mut [Self; STEP]) {
        for [a, b] in symbols.as_chunks_mut().0 {
            let ratios = f32x4::from([a.high, a.inner, b.high, b.inner]);
            let hedged = ratios / (ratios.abs() * (1.0 / HEDGE) + 1.0).sqrt();
            [a.high, a.inner, b.high, b.inner] = ratios.is_finite().select(hedged, ratios).to_array();
        }
    }

    /// The likeliest level.
    pub fn level(self) -> f32 {
        (if self.inner > 0.0 { FOUR_LEVELS[2] } else { 1.0 }) * (if self.high > 0.0 { 1.0 } else { -1.0 })
    }
}

/// What error correction has settled of a symbol's two bits. A detector that is told it reads the other symbols better,
/// since neighbours share their echoes and their carrier phase.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prior {
    pub is_high: Option<bool>,
    pub is_inner: Option<bool>,
}

impl Prior {
    /// What to add to the cost of `level`.
    pub fn cost(self, level: f32) -> f32 {
        if self.is_high == Some(level < 0.0) || self.is_inner == Some(level.abs() == 1.0) { RULED_OUT } else { 0.0 }
    }
}

/// The place of `level` in `levels`.
pub fn index_of(level: f32, levels: Levels) -> usize {
    ((level + 1.0) / 2.0 * (levels.len() - 1) as f32).round() as usize
}

/// The values within `reach` places of the one at `index`.
pub fn around(values: &[f32], index: usize, reach: usize) -> &[f32] {
    &values[index.saturating_sub(reach)..values.len().min(index + reach + 1)]
}

pub fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}
