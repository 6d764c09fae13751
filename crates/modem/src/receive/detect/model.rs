//! A linear model of filtered audio, fitted by regularised least squares.
//!
//! The audio is sampled twice a symbol. Each sample is predicted from the samples before it and from the symbols:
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

#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Symbols in the pulse: the one after the samples' own, their own, and earlier ones.
    pub taps: usize,
    /// Earlier samples.
    pub order: usize,
}

impl Size {
    /// A row is the constant, the symbols (latest first), the earlier samples and the symbol's two samples (earliest first).
    fn columns(self) -> usize {
        1 + self.taps + self.order + 2
    }
}

/// The sums of products of all rows so far.
#[derive(Clone)]
pub struct Observations {
    size: Size,
    /// The lower triangle, by rows.
    products: Vec<f64>,
    row: Vec<f64>,
}

/// For each of a symbol's two samples, the weights that turn a row into its prediction error, scaled to unit variance.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub constant: [f32; 2],
    pub pulse: Vec<[f32; 2]>,
    pub whitening: Vec<[f32; 2]>,
    /// The variance of the errors before scaling.
    pub error: f32,
}

impl Model {
    /// The ratio of the pulse's energy to that of the errors, for one symbol.
    pub fn snr(&self) -> f32 {
        self.pulse.iter().flatten().map(|weight| weight * weight).sum()
    }
}

impl Observations {
    pub fn new(size: Size) -> Self {
        Self { size, products: vec![0.0; size.columns().pow(2)], row: vec![1.0; size.columns()] }
    }

    /// `symbols` ends with the symbol after the one whose samples end `halves`. Symbols before its start count as 0.
    pub fn add(&mut self, symbols: &[f32], halves: &[f32]) {
        let (own_symbols, own_halves) = self.row[1..].split_at_mut(self.size.taps);
        own_symbols.fill(0.0);
        own_symbols.iter_mut().zip(symbols.iter().rev()).for_each(|(own, &symbol)| *own = symbol.into());
        own_halves
            .iter_mut()
            .zip(&halves[halves.len() - self.size.order - 2..])
            .for_each(|(own, &half)| *own = half.into());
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
    pub fn fit(&self, error: f32, snr: f32) -> Model {
        let (Size { taps, order }, columns) = (self.size, self.size.columns());
        let rows = self.products[0];
        let mut factor = self.products.clone();
        let power = factor[columns * columns - 1] / rows;
        for column in 0..columns {
            factor[column * (columns + 1)] += match column {
                0 => 1e-3,
                _ if column <= taps => 2.0 / (f64::from(snr) * pulse_variance(column - 1) + 1e-12),
                _ if column <= taps + order => {
                    FLOOR * power * rows + f64::from(error) / whitening_variance(taps + order - column)
                }
                _ => FLOOR * power * rows,
            };
        }
        cholesky(&mut factor, columns);
        // A fit explains some of the noise too, so its error is smaller than it will be on new samples.
        let free_rows = (rows - (columns as f64 / 2.0).min(rows / 3.0)).sqrt();
        let [first, second] = [columns - 2, columns - 1].map(|target| inverse_row(&factor, columns, target));
        let weights = |column: usize| [first[column], second[column]].map(|weight| (weight * free_rows) as f32);
        Model {
            constant: weights(0),
            pulse: (1..=taps).map(weights).collect(),
            whitening: (taps + 1..columns).map(weights).collect(),
            error: 1.0 / (weights(columns - 2)[0] * weights(columns - 1)[1]),
        }
    }
}

/// What is expected of a tap before any is seen, relative to the pulse's energy: most of it is in the symbol's own.
fn pulse_variance(tap: usize) -> f64 {
    match tap {
        0 => 0.02,
        1 => 4.0,
        _ => 0.1 * 0.7f64.powi(tap as i32 - 2) + 0.002,
    }
}

fn whitening_variance(lag: usize) -> f64 {
    0.5 * 0.6f64.powi(lag as i32) + 0.01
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
        rest[row] = (rest[row] - known).max(1e-12).sqrt();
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
