//! The inner loops that several stages share, four numbers at a time.
//!
//! A compiler may not reorder a sum of floats, so a plain loop waits for each addition. These keep several sums going.

use rustfft::num_complex::Complex32;
use wide::{f32x4, f64x2};

/// How many sums [`weighted_sums`] makes at once: as many as the registers hold.
pub const SPAN: usize = 16;

/// The sum of `term` over the pairs of two slices of one length.
fn sum_of(a: &[f32], b: &[f32], term: impl Fn(f32, f32) -> f32) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let add = |sums: [f32; 8], (a, b): (&[f32; 8], &[f32; 8])| std::array::from_fn(|at| sums[at] + term(a[at], b[at]));
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b));
    a.iter().zip(b).fold([0.0; 8], add).into_iter().chain(rest).sum()
}

pub fn sum(values: &[f32]) -> f32 {
    sum_of(values, values, |value, _| value)
}

pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    sum_of(a, b, |a, b| a * b)
}

pub fn squared_distance(a: &[f32], b: &[f32]) -> f32 {
    sum_of(a, b, |a, b| (a - b) * (a - b))
}

/// Writes the running sums of `values` from `start` on, and gives the last. Only one addition in four waits for the total.
pub fn running_sums(start: f64, values: &[f32], sums: &mut [f64]) -> f64 {
    let ((fours, rest), (places, last_places)) = (values.as_chunks::<4>(), sums.as_chunks_mut::<4>());
    let mut total = f64x2::splat(start);
    for (place, four) in places.iter_mut().zip(fours) {
        let [a, b, c, d] = four.map(f64::from);
        let pairs = f64x2::from([a, c]) + f64x2::from([b, d]);
        let [first, second] = pairs.to_array();
        let late = f64x2::from([c, second]) + first;
        *place = wide::bytemuck::cast([total + f64x2::from([a, first]), total + late]);
        total += late.to_array()[1];
    }
    last_places.iter_mut().zip(rest).fold(total.to_array()[0], |total, (place, &value)| {
        *place = total + f64::from(value);
        *place
    })
}

/// Unlike `f32::max` and `f32::min`, this and [`smaller`] are one vector instruction each.
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

pub fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// No less than 0.
pub fn greatest(values: &[f32]) -> f32 {
    values.iter().copied().fold(0.0, larger)
}

/// Adds up the first [`SPAN`] numbers of the rows, each row times its weight.
pub fn weighted_sums<'a>(rows: impl Iterator<Item = (f32, &'a [f32])>) -> [f32; SPAN] {
    let mut sums = [f32x4::ZERO; SPAN / 4];
    for (weight, row) in rows {
        sums.iter_mut().zip(row[..SPAN].as_chunks::<4>().0).for_each(|(sum, &four)| *sum += f32x4::from(four) * weight);
    }
    wide::bytemuck::cast(sums)
}

/// Four complex numbers: their real parts, and their imaginary ones.
#[derive(Clone, Copy, Default)]
pub struct Complex4(pub f32x4, pub f32x4);

impl Complex4 {
    pub fn new(four: [Complex32; 4]) -> Self {
        Self(four.map(|one| one.re).into(), four.map(|one| one.im).into())
    }

    pub fn splat(one: Complex32) -> Self {
        Self(f32x4::splat(one.re), f32x4::splat(one.im))
    }

    pub fn lane(&self, lane: usize) -> Complex32 {
        Complex32::new(self.0.as_array()[lane], self.1.as_array()[lane])
    }

    pub fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    pub fn times(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }

    pub fn scaled(self, factor: f32x4) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    pub fn norm_sqr(self) -> f32x4 {
        self.0 * self.0 + self.1 * self.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_count_every_number_once_at_any_length() {
        for length in 0..20 {
            let values: Vec<f32> = (1..=length).map(|value| value as f32).collect();
            assert_eq!(sum(&values), (length * (length + 1) / 2) as f32);
            let mut sums = vec![0.0; length];
            assert_eq!(running_sums(0.5, &values, &mut sums), 0.5 + f64::from(sum(&values)));
            assert!((1..).zip(sums).all(|(count, total)| total == 0.5 + f64::from(count * (count + 1) / 2)));
            assert_eq!(dot(&values, &values), (length * (length + 1) * (2 * length + 1) / 6) as f32);
        }
        let ramp: Vec<f32> = (0..=SPAN).map(|value| value as f32).collect();
        assert_eq!(weighted_sums([-1.0, 1.0].into_iter().zip(ramp.windows(SPAN))), [1.0; SPAN]);
    }
}
