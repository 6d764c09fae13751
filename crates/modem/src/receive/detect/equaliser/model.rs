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

/// A white floor under the audio, as a share of its power, keeps the fit from resting on what is barely there.
const FLOOR: f64 = 2e-5;
/// The ridge on the constant, and the least pivot and variance, which keep silence from dividing by zero.
const CONSTANT_RIDGE: f64 = 1e-3;
const TINY: f64 = 1e-12;
/// The prior variances of the pulse's first two taps, relative to its energy: most of it is in the symbol's own.
const FIRST_TAP_VARIANCES: [f64; 2] = [0.02, 4.0];
/// Those of the later taps, and of the autoregression: the start, the decay in each symbol, and a floor for echoes.
const TAIL_PRIOR: [f64; 3] = [0.1, 0.7, 0.002];
const WHITENING_PRIOR: [f64; 3] = [0.5, 0.36, 0.01];
/// A pulse's first swing is the first to reach this share of its peak.
const FIRST_SWING: f32 = 0.4;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Symbols in the pulse: the one after the samples' own, their own, and earlier ones.
    pub taps: usize,
    /// Earlier symbols whose samples take part.
    pub lead: usize,
}

/// The sums of products of all rows so far.
#[derive(Clone)]
pub struct Observations<const N: usize> {
    pub size: Size,
    /// The lower triangle, by rows.
    products: Vec<f64>,
    /// The constant, the symbols (latest first), the earlier samples and the symbol's own samples (earliest first).
    row: Vec<f64>,
}

/// For each of a symbol's samples, the weights that turn a row into its prediction error, scaled to unit variance.
#[derive(Clone, Debug)]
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
        self.pulse.iter().flatten().map(|weight| weight * weight).sum()
    }

    /// Filters make a pulse ring, but leave its first swing as it was. The weights hold the pulse negated.
    pub fn is_inverted(&self) -> bool {
        let peak = self.pulse.iter().flatten().fold(0.0, |peak: f32, weight| peak.max(weight.abs()));
        self.pulse.iter().flatten().find(|weight| weight.abs() > FIRST_SWING * peak).is_some_and(|&first| first > 0.0)
    }
}

impl<const N: usize> Observations<N> {
    pub fn new(size: Size) -> Self {
        let columns = 1 + size.taps + N * (size.lead + 1);
        Self { size, products: vec![0.0; columns * columns], row: vec![1.0; columns] }
    }

    /// `symbols` ends with the symbol after the one whose samples end `samples`. Symbols before its start count as 0.
    pub fn add(&mut self, symbols: &[f32], samples: &[f32]) {
        let (own_symbols, own_samples) = self.row[1..].split_at_mut(self.size.taps);
        own_symbols.fill(0.0);
        own_symbols.iter_mut().zip(symbols.iter().rev()).for_each(|(own, &symbol)| *own = symbol.into());
        own_samples
            .iter_mut()
            .zip(&samples[samples.len() - N * (self.size.lead + 1)..])
            .for_each(|(own, &sample)| *own = sample.into());
        for (index, products) in self.products.chunks_exact_mut(self.row.len()).enumerate() {
            let value = self.row[index];
            products.iter_mut().zip(&self.row[..=index]).for_each(|(product, other)| *product += value * other);
        }
    }

    /// Lets everything seen so far count for `share` as much.
    pub fn fade(&mut self, share: f64) {
        self.products.iter_mut().for_each(|product| *product *= share);
    }

    /// Fits the model, given guesses at its `error` and `snr`, which set how far the weights may stray from a plain pulse.
    /// With no `snr` the symbols explain nothing.
    pub fn fit(&self, error: f32, snr: f32) -> Model<N> {
        let (taps, order, columns) = (self.size.taps, N * self.size.lead, self.row.len());
        let rows = self.products[0];
        let mut factor = self.products.clone();
        let power = factor[columns * columns - 1] / rows;
        for column in 0..columns {
            factor[column * (columns + 1)] += match column {
                0 => CONSTANT_RIDGE,
                _ if column <= taps => 2.0 / (f64::from(snr) * pulse_variance(column - 1) + TINY),
                _ if column <= taps + order => {
                    FLOOR * power * rows
                        + f64::from(error) / decaying(WHITENING_PRIOR, (taps + order - column) as f64 / N as f64)
                }
                _ => FLOOR * power * rows,
            };
        }
        cholesky(&mut factor, columns);
        // A fit explains some of the noise too, so its error is smaller than it will be on new samples.
        let free_rows = (rows - (columns as f64 / 2.0).min(rows / 3.0)).sqrt();
        let inverse: [_; N] = std::array::from_fn(|at| inverse_row(&factor, columns, columns - N + at));
        let weights = |column: usize| inverse.each_ref().map(|row| (row[column] * free_rows) as f32);
        Model {
            constant: weights(0),
            pulse: (1..=taps).map(weights).collect(),
            whitening: (taps + 1..columns).map(weights).collect(),
            error: (0..N).map(|at| weights(columns - N + at)[at]).product::<f32>().powf(-2.0 / N as f32),
        }
    }
}

fn pulse_variance(tap: usize) -> f64 {
    FIRST_TAP_VARIANCES.get(tap).copied().unwrap_or_else(|| decaying(TAIL_PRIOR, tap as f64 - 2.0))
}

/// `lag` is in symbols.
fn decaying([start, decay, floor]: [f64; 3], lag: f64) -> f64 {
    start * decay.powf(lag) + floor
}

/// Replaces the lower triangle of a positive definite matrix by the L of its L * transpose(L).
fn cholesky(matrix: &mut [f64], size: usize) {
    for row in 0..size {
        let (above, rest) = matrix.split_at_mut(row * size);
        for (column, earlier) in above.chunks_exact(size).enumerate() {
            let known: f64 = rest[..column].iter().zip(earlier).map(|(a, b)| a * b).sum();
            rest[column] = (rest[column] - known) / earlier[column];
        }
        let known: f64 = rest[..row].iter().map(|a| a * a).sum();
        rest[row] = (rest[row] - known).max(TINY).sqrt();
    }
}

/// One row of the inverse of a lower triangular matrix.
fn inverse_row(matrix: &[f64], size: usize, target: usize) -> Vec<f64> {
    let mut weights = vec![0.0; size];
    weights[target] = 1.0;
    for row in (0..=target).rev() {
        weights[row] /= matrix[row * (size + 1)];
        let weight = weights[row];
        weights[..row].iter_mut().zip(&matrix[row * size..]).for_each(|(earlier, entry)| *earlier -= weight * entry);
    }
    weights
}
