//! A noise blanker: removes impulses, such as ignition sparks, before the channel filters smear them over many symbols.
//!
//! The input is cut into pieces of about 0.1 ms, or of 8 samples where that is longer. A sample is an impulse if its power is far above that of the pieces
//! both before and after it, so the start and the end of a strong carrier are left alone.

use rustfft::num_complex::Complex32;
use wide::{bytemuck::cast, f32x8};

use crate::receive::greatest;

/// An impulse has this many times the power around it (12 dB). Gaussian noise does that in one sample of nine million.
const IMPULSE_RATIO: f32 = 16.0;
/// It also has this many times the highest power around it, since many carriers together can make regular peaks.
const PEAK_RATIO: f32 = 2.0;
/// A block has this many pieces, each about as long as a spark, but none has fewer samples than it takes to measure one.
const PIECES: usize = 64;
const LEAST_PIECE: usize = 8;
/// An impulse may reach into the next piece, so the power around it is measured in the next two, to within a quarter.
const GUARD: usize = 1;
const REFERENCE: usize = 2;

/// Sets the impulses in a block of I and Q to the DC offset. Its first and last three pieces are left to the
/// overlapping blocks, which cover them all above 19.2 kS/s.
pub fn blank(block: &mut [[f32; 2]], dc: Complex32) {
    let power = |&[i, q]: &[f32; 2]| (i - dc.re).powi(2) + (q - dc.im).powi(2);
    let length = (block.len() / PIECES).max(LEAST_PIECE);
    let offset = f32x8::from(std::array::from_fn(|lane| [dc.re, dc.im][lane % 2]));
    // A piece's energy, and a bound on its highest power.
    let measure = |piece: &[[f32; 2]]| {
        let (fours, rest) = piece.as_chunks::<4>();
        let squares = fours.iter().map(|&four| cast::<_, f32x8>(four) - offset).map(|parts| parts * parts);
        let (sums, most) = squares.fold((f32x8::ZERO, f32x8::ZERO), |(sums, most), at| (sums + at, most.fast_max(at)));
        let rest: f32 = rest.iter().map(power).sum();
        (sums.reduce_add() + rest, rest.max(2.0 * greatest(most.as_array())))
    };
    let (energies, bounds): (Vec<f32>, Vec<f32>) = block.chunks_exact(length).map(measure).unzip();
    let reach = GUARD + REFERENCE;
    for (first, around) in energies.windows(2 * reach + 1).enumerate() {
        let sides = [0, reach + 1 + GUARD].map(|side| side..side + REFERENCE);
        let usual = sides.clone().map(|side| around[side].iter().sum::<f32>()).into_iter().fold(0.0, f32::max)
            / REFERENCE as f32;
        let limit = IMPULSE_RATIO * usual / length as f32;
        if around[reach] > usual + limit / 2.0 && bounds[first + reach] > limit {
            let samples =
                sides.into_iter().flat_map(|side| &block[(first + side.start) * length..(first + side.end) * length]);
            let limit = limit.max(PEAK_RATIO * samples.map(power).fold(0.0, f32::max));
            let piece = &mut block[(first + reach) * length..][..length];
            piece.iter_mut().filter(|sample| power(sample) > limit).for_each(|sample| *sample = [dc.re, dc.im]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impulse_goes_and_the_start_of_a_strong_carrier_stays() {
        let level = |index: usize| if index < 700 { 0.01 } else { 1.0 };
        let clean: Vec<[f32; 2]> = (0..1024)
            .map(|index| [0.5 + level(index) * (index as f32).cos(), level(index) * (index as f32).sin()])
            .collect();
        let (mut block, mut due) = (clean.clone(), clean);
        block[300..304].fill([0.0, 0.3]);
        due[300..304].fill([0.5, 0.0]);
        blank(&mut block, Complex32::new(0.5, 0.0));
        assert_eq!(block, due);
    }
}
