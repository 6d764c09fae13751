//! A linear model of filtered audio, fitted by regularised least squares.
//!
//! The audio is sampled `N` times a symbol. Each sample is predicted from the samples before it and from the symbols:
//!
//! ```text
//! sample = constant + earlier samples * autoregression + symbols * pulse + white error
//! ```
//!
//! A radio's filters shape its noise just as they shape its signal, so the autoregression that whitens the one also
//! restores the other, and the pulse keeps only what cannot be restored. Unlike an equaliser trained directly, the fit
//! is not misled by repetitive symbols such as a preamble or idle fill.

use crate::receive::vector::{SPAN, dot, weighted_sums};

/// A white floor under each column, as a share of its power, keeps the fit from resting on what is barely there. It is
/// also a hundred times what rounding to single precision leaves.
const FLOOR: f32 = 2e-5;
/// The ridge on the constant, and the least pivot and variance, which keep silence from dividing by zero.
const CONSTANT_RIDGE: f32 = 1e-3;
const TINY: f32 = 1e-12;
/// The prior variances of the pulse's first two taps, relative to its energy: most of it is in the symbol's own.
const FIRST_TAP_VARIANCES: [f32; 2] = [0.02, 4.0];
/// Those of the later taps, and of the autoregression: the start, the decay in each symbol, and a floor for echoes.
const TAIL_PRIOR: [f32; 3] = [0.1, 0.7, 0.002];
const WHITENING_PRIOR: [f32; 3] = [0.5, 0.36, 0.01];
/// A pulse's first swing is the first to reach this share of its peak.
const FIRST_SWING: f32 = 0.4;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Symbols in the pulse: the one after the samples' own, their own, and earlier ones.
    pub taps: usize,
    /// Earlier symbols whose samples take part.
    pub lead: usize,
}

/// The sums of products of all rows so far. A row holds the constant, the symbols and the samples, earliest first.
pub struct Observations<const N: usize> {
    pub size: Size,
    /// The upper triangle, by rows that are padded to whole spans.
    products: Vec<f32>,
}

/// For each of a symbol's samples, the weights that turn a row into its prediction error, scaled to unit variance.
pub struct Model<const N: usize> {
    pub constant: [f32; N],
    pub pulse: Vec<[f32; N]>,
    pub whitening: Vec<[f32; N]>,
    /// The variance of the errors before scaling.
    pub error: f32,
}

impl<const N: usize> Default for Model<N> {
    fn default() -> Self {
        Self { constant: [0.0; N], pulse: Vec::new(), whitening: Vec::new(), error: 0.0 }
    }
}

impl<const N: usize> Model<N> {
    /// The ratio of the pulse's energy to that of the errors, for one symbol.
    pub fn snr(&self) -> f32 {
        dot(self.pulse.as_flattened(), self.pulse.as_flattened())
    }

    /// Filters make a pulse ring, but leave its first swing as it was. The weights hold the pulse negated.
    pub fn is_inverted(&self) -> bool {
        let peak = self.pulse.iter().flatten().fold(0.0, |peak: f32, weight| peak.max(weight.abs()));
        self.pulse.iter().flatten().find(|weight| weight.abs() > FIRST_SWING * peak).is_some_and(|&first| first > 0.0)
    }
}

impl<const N: usize> Observations<N> {
    pub fn new(size: Size) -> Self {
        let (columns, width) = Self::shape(size);
        Self { size, products: vec![0.0; columns * width] }
    }

    /// The columns of a row, without and with its padding.
    fn shape(size: Size) -> (usize, usize) {
        let columns = 1 + size.taps + N * (size.lead + 1);
        (columns, columns.next_multiple_of(SPAN))
    }

    /// How many rows the sums are worth.
    pub fn rows(&self) -> f32 {
        self.products[0]
    }

    /// Lets all rows so far count for `share` as much, and adds one of this `weight` for each of the last `count` symbols.
    /// `symbols` ends with the symbol after the one whose samples end `samples`. Symbols before its start count as 0.
    ///
    /// Each row is the one before, moved on by a symbol. So only the newest columns' products are summed over the rows.
    /// Those of older columns are the same sums, with one row more at the start and one less at the end.
    pub fn add(&mut self, share: f32, weight: f32, symbols: &[f32], samples: &[f32], count: usize) {
        let (taps, (columns, width)) = (self.size.taps, Self::shape(self.size));
        let mut rows = vec![0.0; count * width];
        for (back, row) in rows.chunks_exact_mut(width).rev().enumerate() {
            let (symbols, samples) = (&symbols[..symbols.len() - back], &samples[..samples.len() - N * back]);
            let known = symbols.len().min(taps);
            row[0] = 1.0;
            row[1 + taps - known..=taps].copy_from_slice(&symbols[symbols.len() - known..]);
            row[1 + taps..columns].copy_from_slice(&samples[samples.len() + 1 + taps - columns..]);
        }
        let (Some(first), Some(last)) = (rows.chunks(width).next(), rows.chunks(width).last()) else { return };
        let (newest, older) =
            ([0, taps].into_iter().chain(columns - N..columns), [(1..taps, 1), (1 + taps..columns - N, N)]);
        let mut sums = vec![0.0; columns * width];
        for column in newest.clone() {
            for (span, sums) in sums[column * width..][..width].as_chunks_mut().0.iter_mut().enumerate() {
                *sums = weighted_sums(rows.chunks_exact(width).map(|row| (row[column], &row[span * SPAN..])));
            }
        }
        for (column, newer) in
            older.iter().flat_map(|(range, shift)| range.clone().map(move |at| (at, at + shift))).rev()
        {
            newest.clone().for_each(|other| sums[column * width + other] = sums[other * width + column]);
            let (own, newer_sums) = sums[column * width..].split_at_mut((newer - column) * width);
            let (gained, lost) = (first[column], last[newer]);
            for (range, shift) in &older {
                let from = range.start.max(column).min(range.end);
                let terms = newer_sums[from + shift..].iter().zip(&first[from..]).zip(&last[from + shift..]);
                for (own, ((sum, first), last)) in own[from..range.end].iter_mut().zip(terms) {
                    *own = sum + gained * first - lost * last;
                }
            }
        }
        self.products.iter_mut().zip(sums).for_each(|(product, sum)| *product = *product * share + sum * weight);
    }

    /// Fits the model, given guesses at its `error` and `snr`, which set how far the weights may stray from a plain pulse.
    /// With no `snr` the symbols explain nothing.
    pub fn fit(&self, error: f32, snr: f32) -> Model<N> {
        let (Size { taps, lead }, (columns, width)) = (self.size, Self::shape(self.size));
        let (mut factor, mut ridges) = (self.products.clone(), vec![CONSTANT_RIDGE; columns]);
        let pulse =
            FIRST_TAP_VARIANCES.into_iter().chain(decaying(TAIL_PRIOR, 1)).map(|prior| 2.0 / (snr * prior + TINY));
        let whitening =
            [0.0; N].into_iter().chain(decaying(WHITENING_PRIOR, N).take(N * lead).map(|prior| error / prior));
        ridges[1..].iter_mut().rev().zip(whitening.chain(pulse)).for_each(|(ridge, value)| *ridge = value);
        factor.iter_mut().step_by(width + 1).zip(ridges).for_each(|(power, ridge)| *power += FLOOR * *power + ridge);
        cholesky(&mut factor, width);
        // A fit explains some of the noise too, so its error is smaller than it will be on new samples.
        let free_rows = (self.rows() - (columns as f32 / 2.0).min(self.rows() / 3.0)).sqrt();
        let weights = last_columns_of_inverse::<N>(&factor, width, free_rows);
        Model {
            constant: weights[0],
            pulse: weights[1..=taps].iter().rev().copied().collect(),
            whitening: weights[1 + taps..].to_vec(),
            error: (0..N).map(|at| weights[columns - N + at][at]).product::<f32>().powf(-2.0 / N as f32),
        }
    }
}

/// A prior's values at each lag, of which there are `per_symbol` in a symbol.
fn decaying([start, decay, floor]: [f32; 3], per_symbol: usize) -> impl Iterator<Item = f32> {
    let ratio = decay.powf(1.0 / per_symbol as f32);
    std::iter::successors(Some(start), move |value| Some(value * ratio)).map(move |value| value + floor)
}

/// Replaces the upper triangle of a positive definite matrix by the U of its transpose(U) * U.
fn cholesky(matrix: &mut [f32], width: usize) {
    for index in 0..matrix.len() / width {
        let (above, row) = matrix.split_at_mut(index * width);
        for (span, entries) in row[..width].as_chunks_mut::<SPAN>().0.iter_mut().enumerate().skip(index / SPAN) {
            let known = weighted_sums(above.chunks_exact(width).map(|row| (row[index], &row[span * SPAN..])));
            *entries = std::array::from_fn(|at| entries[at] - known[at]);
        }
        row[..index].fill(0.0);
        row[index] = row[index].max(TINY);
        let scale = row[index].sqrt().recip();
        row[index / SPAN * SPAN..width].iter_mut().for_each(|entry| *entry *= scale);
    }
}

/// Of an upper triangular matrix, by back substitution, and times `scale`.
fn last_columns_of_inverse<const N: usize>(matrix: &[f32], width: usize, scale: f32) -> Vec<[f32; N]> {
    let size = matrix.len() / width;
    let mut rows = vec![[0.0; N]; size];
    (0..N).for_each(|at| rows[size - N + at][at] = scale);
    for index in (0..size).rev() {
        let (solved, per_pivot) = (rows[index], matrix[index * (width + 1)].recip());
        rows[index] = solved.map(|value| value * per_pivot);
        let solved = rows[index];
        for (row, entries) in rows[..index].iter_mut().zip(matrix.chunks_exact(width)) {
            *row = std::array::from_fn(|at| row[at] - entries[index] * solved[at]);
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_products_of_a_batch_are_those_of_its_rows() {
        let (size, mut random) = (Size { taps: 7, lead: 3 }, fastrand::Rng::with_seed(1));
        let [symbols, samples] = [12, 60].map(|count| (0..count).map(|_| random.f32() - 0.5).collect::<Vec<_>>());
        let (mut observations, (columns, width)) = (Observations::<4>::new(size), Observations::<4>::shape(size));
        observations.add(1.0, 1.0, &symbols, &samples, 9);
        let padded = [&[0.0; 7], &symbols[..]].concat();
        let row = |back: usize| [&[1.0], &padded[12 - back..][..7], &samples[44 - 4 * back..][..16]].concat();
        for (a, b) in (0..columns).flat_map(|a| (a..columns).map(move |b| (a, b))) {
            let due: f32 = (0..9).map(|back| row(back)[a] * row(back)[b]).sum();
            assert!((observations.products[a * width + b] - due).abs() < 1e-5, "{a}, {b}");
        }
    }
}
