//! Finds carriers in the averaged spectrum, by their symmetry.
//!
//! ```text
//!            |           |              Whatever the speed, the levels or the tones, a frequency-modulated
//!           |||         |||             carrier has as much power above its centre as below. So the strength
//!    .  . .|||||. . . .|||||. .  .      of a frequency is the sum, over distances from it, of the amplitude
//!   flank    -d     0     +d   flank    over the floor on one side times that on the other.
//! ```
//!
//! That peaks at the centre and not at either tone, and is blind to a lone line such as a spur. The floor is the noise,
//! or the level on the two flanks where that is higher, so that a smooth skirt is no carrier. The
//! strongest carrier is taken first, and each further one must stand above the [skirts](super::skirts) of those before it.

use std::ops::RangeInclusive;

use super::{
    skirts::Skirts,
    spectra::Grid,
    survey::{Survey, WINDOW_TICKS},
    tuner::{Span, Width},
    wide,
};
use crate::receive::{around, greatest, larger, smaller};

/// Two carriers cannot be closer than this. It leaves room for errors on a grid of 12.5 kHz.
pub const LEAST_SPACING_HZ: f32 = 10_500.0;
/// Half the width that holds nearly all of a carrier's power.
pub const HALF_WIDTH_HZ: f32 = 6000.0;

/// Closer to the centre than this, a single line or tone would pair with itself.
const NEAREST_PAIR_HZ: f32 = 900.0;
/// Where the tones of pagers lie, in Hz from the centre.
const USUAL_DEVIATION_HZ: RangeInclusive<f32> = 3700.0..=5400.0;
/// The larger amplitude of a pair counts as no more than this many times the smaller.
const MOST_IMBALANCE: f32 = 2.0;
/// The flanks run from just beyond a carrier's own power to the middle of the next 12.5 kHz channel.
const FLANK_HZ: RangeInclusive<f32> = 6500.0..=12_500.0;
/// The skirts of a preamble are lines up to twice this far apart, so flanks are measured by their peaks.
const LINE_REACH_HZ: f32 = 850.0;
/// How far the least of those peaks lies above the mean, in plain noise.
const FLANK_BIAS: f32 = 1.04;
/// The noise is the lower quartile of stretches that are over five channels wide, in Hz. The mean lies this far above it.
const NOISE_STRETCH_HZ: f32 = 64_000.0;
const QUARTILE_BIAS: f32 = 1.055;
/// The least strength of a carrier, as the width of noise floor that has as much power. POCSAG at 512 baud, the
/// weakest signal, reaches it at an Eb/N0 of about 3 dB.
const THRESHOLD_HZ: f32 = 60.0;
/// A peak is the strongest within this distance, in Hz: half the reach of one tone.
const PEAK_REACH_HZ: f32 = 900.0;
/// Half the width that holds most of one tone.
const TONE_REACH_HZ: f32 = 1800.0;
/// A skirt under one tone can pull a peak this far off its carrier, in Hz: two of a preamble's lines.
const PULL_HZ: f32 = 2400.0;
/// Beyond the next 25 kHz channel a skirt is nearly level, and its sides may differ. A faint peak on it is a ripple.
const FAR_HZ: f32 = 31_000.0;
/// Two carriers 20 kHz apart feign a third between them, at least this far from each, in Hz, and this many times as strong.
const FEIGNED_HZ: f32 = 8000.0;
const FEIGNED_RATIO: f32 = 3.0;
/// Below this share of the strongest carrier (80 dB) there are only the artefacts of the filters.
const DYNAMIC_RANGE: f32 = 1e-8;
/// A peak is faint if its highest amplitude is less than this many times that of its flanks, as with ripples on a skirt.
const CLEAR_RATIO: f32 = 1.7;
/// A keyed carrier has less than this share of its power within [`NEAREST_PAIR_HZ`] of its centre. A flat spectrum has
/// 0.15 there, narrow data 0.4 and voice more than half.
const KEYED_CENTRE_SHARE: f32 = 0.25;
/// A carrier's power reaches this far beyond its tones, in Hz: half of POCSAG's highest speed.
const SIDEBANDS_HZ: f32 = 1200.0;
/// Bounds the work of choosing among peaks: over two for each channel of a 2.4 MS/s band.
const MOST_PEAKS: usize = 512;

/// A carrier.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub offset_hz: f32,
    pub strength: f32,
    /// The distance from the centre at which most of its strength lies.
    deviation_hz: f32,
    /// Whether it hardly stands out from its flanks.
    pub is_faint: bool,
    /// Whether its power lies in tones on either side, as a pager's does, and not in its middle.
    pub is_keyed: bool,
    /// Whether it is keyed, and not suspected of being a product of overload.
    pub is_likely: bool,
    /// Within its width: all the power, and the part of it that is noise.
    pub power: f32,
    pub noise: f32,
}

impl Peak {
    pub fn span(&self) -> Span {
        if self.deviation_hz < wide::DEVIATIONS_HZ.start { Span::Usual } else { Span::Wide }
    }

    pub fn half_width_hz(&self) -> f32 {
        HALF_WIDTH_HZ.max(self.deviation_hz + SIDEBANDS_HZ)
    }

    pub fn fits(&self, width: Width) -> bool {
        f64::from(self.half_width_hz()) <= self.span().cutoff_hz(width)
    }

    pub fn level_db(&self) -> f32 {
        10.0 * (self.power / self.noise.max(self.power * DYNAMIC_RANGE)).log10()
    }

    /// Whether `other` could be no more than a part of this carrier's spectrum.
    fn hides(&self, other: &Self, band_hz: f32) -> bool {
        // What spills over one edge of the band comes back at the other.
        let distance = (self.offset_hz - other.offset_hz).abs();
        let distance = distance.min(band_hz - distance);
        distance < LEAST_SPACING_HZ.max(self.half_width_hz() + other.deviation_hz)
            || other.strength < self.strength * DYNAMIC_RANGE
    }

    /// Whether its two tones may be the inner ones of two carriers, as where those are 20 kHz apart. The `others`
    /// come the strongest first.
    fn is_between(&self, others: &[Self]) -> bool {
        let has_rival = |side: f32| {
            let is_beside =
                |other: &Self| (FEIGNED_HZ..LEAST_SPACING_HZ).contains(&((other.offset_hz - self.offset_hz) * side));
            others.iter().take_while(|other| other.strength > self.strength / FEIGNED_RATIO).any(is_beside)
        };
        has_rival(-1.0) && has_rival(1.0)
    }
}

/// One look at the band. All its lists have one number for each cell of the survey, in amplitudes but for `strength`.
pub struct Finder<'a> {
    grid: Grid,
    powers: &'a [f32],
    amplitude: Vec<f32>,
    /// The highest amplitude nearby, with room for the flanks beyond both ends.
    envelope: Vec<f32>,
    noise: Vec<f32>,
    floor: Vec<f32>,
    strength: Vec<f32>,
}

impl<'a> Finder<'a> {
    pub fn new(grid: Grid, powers: &'a [f32]) -> Self {
        let amplitude: Vec<f32> = powers.iter().map(|power| power.sqrt()).collect();
        let noise = noise_of(&amplitude, grid);
        let (floor, envelope) = floor_and_envelope(&amplitude, &noise, grid);
        let mut strength = vec![0.0; powers.len()];
        for distance in distances(grid, powers.len() / 2) {
            let pairs = amplitude.iter().zip(&amplitude[2 * distance..]);
            for ((strength, &floor), (&below, &above)) in
                strength[distance..].iter_mut().zip(&floor[distance..]).zip(pairs)
            {
                *strength += pair(below, above, floor);
            }
        }
        Self { grid, powers, amplitude, envelope, noise, floor, strength }
    }

    /// The carriers, the strongest first. The finder's powers are those of the `survey`, less any birdies.
    pub fn carriers(&self, survey: &Survey) -> Vec<Peak> {
        let threshold = THRESHOLD_HZ / self.grid.cell_hz() * (WINDOW_TICKS as f32 / survey.averaged_ticks() as f32);
        let is_peak = |&cell: &usize| {
            self.strength[cell] > threshold * self.floor[cell] * self.floor[cell]
                && self.strength[cell] >= greatest(around(&self.strength, cell, self.grid.cells(PEAK_REACH_HZ)))
        };
        let mut peaks: Vec<Peak> =
            (0..self.strength.len()).filter(is_peak).map(|cell| self.peak_at(cell, |_| self.floor[cell])).collect();
        let pairs = wide::find(self.powers, &self.noise, self.grid).into_iter();
        peaks.extend(pairs.map(|pair| self.peak(pair.centre, pair.deviation_hz, pair.strength)));
        peaks.sort_by(|a, b| b.strength.total_cmp(&a.strength));
        peaks.truncate(MOST_PEAKS);
        let (mut carriers, mut skirts) = (Vec::new(), Skirts::new(self.grid, survey.mean(), &self.noise));
        let hides = |carrier: &Peak, peak: &Peak| carrier.hides(peak, self.grid.rate as f32);
        while let Some(next) = peaks.iter().position(|peak| !peak.is_between(&peaks)) {
            let clear = self.above(&skirts.cover, &carriers, peaks.remove(next), threshold);
            if let Some(carrier) = clear.filter(|peak| !carriers.iter().any(|carrier| hides(carrier, peak))) {
                peaks.retain(|peak| !hides(&carrier, peak));
                carriers.push(carrier);
                if !peaks.is_empty() {
                    skirts.add(self.cell(carrier.offset_hz), carrier.deviation_hz);
                }
            }
        }
        carriers
    }

    /// What is left of a peak above the `cover` of the `stronger` carriers, if that is still a carrier.
    fn above(&self, cover: &[f32], stronger: &[Peak], peak: Peak, threshold: f32) -> Option<Peak> {
        let (cell, last) = (self.cell(peak.offset_hz), cover.len() - 1);
        if greatest(around(cover, cell, self.grid.cells(peak.half_width_hz()))) <= self.floor[cell] {
            return Some(peak);
        }
        if peak.is_faint && stronger.iter().all(|other| (other.offset_hz - peak.offset_hz).abs() > FAR_HZ) {
            return None;
        }
        let floor = |at: usize| larger(cover[at], self.floor[cell]);
        let under_tones = |peak: &Peak| [-1.0, 1.0].map(|side| self.cell(peak.offset_hz + side * peak.deviation_hz));
        if peak.span() == Span::Wide {
            let tone = |values: &[f32], at: usize| greatest(around(values, at, self.grid.cells(PEAK_REACH_HZ)));
            return under_tones(&peak).iter().all(|&at| tone(&self.amplitude, at) > tone(cover, at)).then_some(peak);
        }
        let reach = self.grid.cells(PULL_HZ);
        let places = cell.saturating_sub(reach)..=last.min(cell + reach);
        let strengths = places.map(|cell| (cell, self.pairs(cell, floor).map(|(_, pair)| pair).sum::<f32>()));
        let (best, strength) = strengths.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > 0.0)?;
        let peak = self.peak_at(best, floor);
        (strength > threshold * under_tones(&peak).map(floor).iter().product::<f32>()).then_some(peak)
    }

    fn cell(&self, offset_hz: f32) -> usize {
        ((offset_hz / self.grid.cell_hz() + self.strength.len() as f32 / 2.0) as usize).min(self.strength.len() - 1)
    }

    /// Each distance from a cell, and what it adds to the strength there over a `floor` that may differ by cell.
    fn pairs(&self, cell: usize, floor: impl Fn(usize) -> f32) -> impl Iterator<Item = (usize, f32)> {
        let excess = move |at: usize| self.amplitude[at] - floor(at);
        let distances = distances(self.grid, cell.min(self.strength.len() - 1 - cell));
        distances.map(move |distance| (distance, pair(excess(cell - distance), excess(cell + distance), 0.0)))
    }

    /// The greatest strength within a cell of a frequency.
    pub fn strength_at(&self, offset_hz: f32) -> f32 {
        greatest(around(&self.strength, self.cell(offset_hz), 1))
    }

    fn is_faint(&self, cell: usize) -> bool {
        // The envelope starts a flank's width before the band.
        let (near, far) = (self.grid.cells(*FLANK_HZ.start()), self.grid.cells(*FLANK_HZ.end()));
        let flanks = [cell, cell + far + near].map(|start| greatest(&self.envelope[start..=start + far - near]));
        greatest(around(&self.amplitude, cell, self.grid.cells(HALF_WIDTH_HZ)))
            < CLEAR_RATIO * (flanks[0] * flanks[1]).sqrt()
    }

    fn peak_at(&self, cell: usize, floor: impl Fn(usize) -> f32 + Copy) -> Peak {
        let add =
            |(moments, sum): (f32, f32), (distance, pair): (usize, f32)| (moments + distance as f32 * pair, sum + pair);
        let (moments, sum) = self.pairs(cell, floor).fold((0.0, 0.0), add);
        let deviation = moments / sum;
        self.peak(self.centre(cell, deviation, floor), deviation * self.grid.cell_hz(), self.strength[cell])
    }

    /// `centre` is in cells.
    fn peak(&self, centre: f32, deviation_hz: f32, strength: f32) -> Peak {
        let cell = (centre.round() as usize).min(self.powers.len() - 1);
        let power_and_noise = |reach_hz: f32| {
            let near = around(self.powers, cell, self.grid.cells(reach_hz));
            (near.iter().sum::<f32>(), self.noise[cell].powi(2) * near.len() as f32)
        };
        let (power, noise) = power_and_noise(HALF_WIDTH_HZ.max(deviation_hz + SIDEBANDS_HZ));
        let (centre_power, centre_noise) = power_and_noise(NEAREST_PAIR_HZ);
        let is_keyed = centre_power - centre_noise < KEYED_CENTRE_SHARE * (power - noise);
        let (offset_hz, is_faint) = (self.grid.offset_hz(centre), self.is_faint(cell));
        Peak { offset_hz, strength, deviation_hz, is_faint, is_keyed, is_likely: is_keyed, power, noise }
    }

    /// The point midway between the two tones' centres of power, in cells. A preamble's lines are symmetric about
    /// other points too, so the peak itself may lie half their spacing off.
    fn centre(&self, cell: usize, deviation: f32, floor: impl Fn(usize) -> f32) -> f32 {
        let tone = |place: f32| {
            let (middle, reach) = (place.round() as usize, self.grid.cells(TONE_REACH_HZ));
            let cells = middle.saturating_sub(reach)..self.amplitude.len().min(middle + reach + 1);
            let power = |at: usize| larger(self.amplitude[at] - floor(at), 0.0).powi(2);
            cells.clone().map(|at| (at as f32 - place) * power(at)).sum::<f32>() / cells.map(power).sum::<f32>()
        };
        let shift = (tone(cell as f32 - deviation) + tone(cell as f32 + deviation)) / 2.0;
        let has_tones = USUAL_DEVIATION_HZ.contains(&(deviation * self.grid.cell_hz())) && shift.is_finite();
        cell as f32 + if has_tones { shift } else { 0.0 }
    }
}

fn noise_of(amplitude: &[f32], grid: Grid) -> Vec<f32> {
    let stretches = (amplitude.len() / grid.cells(NOISE_STRETCH_HZ)).max(1);
    let mut noise = amplitude.to_vec();
    for stretch in noise.chunks_mut(amplitude.len().div_ceil(stretches)) {
        let quartile = *stretch.select_nth_unstable_by(stretch.len() / 4, f32::total_cmp).1;
        stretch.fill(quartile * QUARTILE_BIAS);
    }
    noise
}

fn floor_and_envelope(amplitude: &[f32], noise: &[f32], grid: Grid) -> (Vec<f32>, Vec<f32>) {
    let [reach, near, far] = [LINE_REACH_HZ, *FLANK_HZ.start(), *FLANK_HZ.end()].map(|hz| grid.cells(hz));
    let (cells, margin) = (amplitude.len(), far + reach);
    let wrapped: Vec<f32> = (0..2 * margin).map(|cell| amplitude[(cell + 2 * cells - margin) % cells]).collect();
    let envelope = slide(&[&wrapped[..margin], amplitude, &wrapped[margin..]].concat(), 2 * reach + 1, larger);
    let valleys = slide(&envelope, far - near + 1, smaller);
    let (middles, flanks) = (noise.iter().zip(&envelope[far..]), valleys.iter().zip(&valleys[far + near..]));
    // Between close neighbours, the dip between its own tones may be all that shows of the floor.
    let floor = middles
        .zip(flanks)
        .map(|((&noise, &middle), (below, above))| larger(noise, smaller(middle, (below * above).sqrt()) / FLANK_BIAS));
    (floor.collect(), envelope)
}

/// The distances of the pairs from their centre, in cells, up to `most`.
fn distances(grid: Grid, most: usize) -> RangeInclusive<usize> {
    (NEAREST_PAIR_HZ / grid.cell_hz()).ceil() as usize..=grid.cells(HALF_WIDTH_HZ).min(most)
}

/// What the amplitudes at one distance below and above a frequency add to its strength.
fn pair(below: f32, above: f32, floor: f32) -> f32 {
    let less = larger(smaller(below, above) - floor, 0.0);
    less * smaller(larger(below, above) - floor, MOST_IMBALANCE * less)
}

/// Combines each run of `width` values.
fn slide(values: &[f32], width: usize, combine: impl Fn(f32, f32) -> f32) -> Vec<f32> {
    let mut results = values[..=values.len() - width].to_vec();
    for shift in 1..width {
        results.iter_mut().zip(&values[shift..]).for_each(|(result, &value)| *result = combine(*result, value));
    }
    results
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::tests::survey_of;

    #[test]
    fn two_tones_are_one_keyed_carrier_midway_between_them_and_a_lone_line_is_none() {
        let (grid, _, survey) = survey_of(&[(25_500.0, 0.1), (34_500.0, 0.1), (-60e3, 0.1)]);
        let peaks = Finder::new(grid, survey.mean()).carriers(&survey);
        assert!(matches!(peaks[..], [peak] if (peak.offset_hz - 30e3).abs() < 100.0 && peak.is_keyed), "{peaks:?}");
    }

    #[test]
    fn two_carriers_20_khz_apart_feign_none_between_them() {
        let (grid, _, survey) = survey_of(&[(15.5e3, 0.62), (24.5e3, 1.0), (35.5e3, 1.0), (44.5e3, 0.62)]);
        let peaks = Finder::new(grid, survey.mean()).carriers(&survey);
        assert!(peaks.len() == 2 && peaks.iter().all(|peak| (peak.offset_hz - 30e3).abs() > 9e3), "{peaks:?}");
    }
}
