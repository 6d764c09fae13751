//! Tells the mirror image of a carrier from a second carrier.
//!
//! Where a receiver's I and Q differ in gain or phase, each signal has a weaker image at the opposite
//! frequency, which would decode to the same pages. The image is the original's complex conjugate times a constant, so
//! the product of opposite bins keeps its phase. For two transmitters it averages out.

use rustfft::num_complex::{Complex32, Complex64};

use super::{
    finder::Peak,
    spectra::{Grid, Spectra, windowed},
};

/// How closely their centres mirror each other.
const TOLERANCE_HZ: f32 = 4000.0;
/// With this share of its power explained, whatever else is there could not be decoded.
const EXPLAINED_SHARE: f64 = 0.3;

/// Looks at the last `blocks` spectra, which the peaks were found in.
pub fn is_image(peak: &Peak, all: &[Peak], grid: Grid, spectra: &Spectra, blocks: u64) -> bool {
    let is_original =
        |other: &Peak| (other.offset_hz + peak.offset_hz).abs() < TOLERANCE_HZ && other.power > peak.power;
    if !all.iter().any(is_original) {
        return false;
    }
    let inside = |hz: f32| (grid.bin(hz) + grid.bins as i64 / 2).clamp(2, grid.bins as i64 - 2) as usize;
    let widen = |bin: Complex32| Complex64::new(bin.re.into(), bin.im.into());
    let (mut product, mut own_power, mut opposite_power) = (Complex64::ZERO, 0.0, 0.0);
    for spectrum in spectra.kept().rev().take(blocks as usize).map(|block| spectra.get(block)) {
        for bin in inside(peak.offset_hz - peak.half_width_hz())..=inside(peak.offset_hz + peak.half_width_hz()) {
            let [own, opposite] = [bin, grid.bins - bin].map(|bin| widen(windowed(&spectrum[bin - 1..])));
            product += own * opposite;
            own_power += own.norm_sqr();
            opposite_power += opposite.norm_sqr();
        }
    }
    let signal_power = own_power * f64::from(1.0 - peak.noise / peak.power);
    product.norm_sqr() / opposite_power > EXPLAINED_SHARE * signal_power
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::{finder::Finder, tests::survey_of};

    #[test]
    fn a_mirror_image_is_told_from_a_carrier_beside_its_place() {
        for (apart_hz, is_mirrored) in [(0.0, true), (70.0, false)] {
            let (grid, spectra, survey) =
                survey_of(&[(25.5e3, 1.0), (34.5e3, 1.0), (apart_hz - 25.5e3, 0.4), (apart_hz - 34.5e3, 0.4)]);
            let peaks = Finder::new(grid, survey.mean()).carriers(&survey);
            let images: Vec<bool> = peaks.iter().map(|peak| is_image(peak, &peaks, grid, &spectra, 20)).collect();
            assert_eq!(images, [false, is_mirrored]);
        }
    }
}
