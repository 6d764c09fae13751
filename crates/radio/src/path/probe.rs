//! The sound that measures a path.
//!
//! ```text
//! | marker | pause | bass at 8 levels | treble at 8 levels | marker |
//! ```
//!
//! Each level repeats one multisine three times: once for the echoes to settle, and twice to be measured. Bass and
//! treble go apart, since a path may favour either by 50 dB. The markers give the start and the two clocks' drift.

use std::{f64::consts::TAU, ops::Range};

use super::{PERIOD, POINTS, RATE, STEP_HZ};
use crate::{
    Sound,
    spectrum::{Complex32, Transform},
};

/// The points of the response that each band measures.
pub(super) const BANDS: [Range<usize>; 2] = [1..100, 100..POINTS];
pub(super) const LEVELS: usize = 8;
pub(super) const REPEATS: usize = 3;
/// From the start of the first marker to that of the first level, and to that of the last marker.
pub(super) const FIRST_LEVEL: usize = 3 * PERIOD;
pub(super) const LAST_MARKER: usize = FIRST_LEVEL + (BANDS.len() * LEVELS * REPEATS + 2) * PERIOD;
/// 600 to 2400 Hz, where every radio's phase is nearly straight.
const MARKER_BAND: Range<usize> = 150..600;
const MARKER_PEAK: f32 = 0.2;
/// Resampling raises the peaks a little.
const LOUDEST_PEAK: f32 = 0.95;
/// Time for the radio to key up, and for the last marker to get through.
const MARGIN: usize = PERIOD;

/// One period with a sine at each point of `band`, and a peak of 1. The phases are scattered by a fixed rule.
fn multisine(band: Range<usize>, amplitude: impl Fn(f32) -> f32) -> Vec<f32> {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let bin = |point: usize| {
        let turns = ((point * point * point) as f64 * GOLDEN_RATIO).fract();
        let size = if band.contains(&point) { amplitude(point as f32 * STEP_HZ) } else { 0.0 };
        Complex32::from_polar(size, (TAU * turns) as f32)
    };
    let samples = Transform::new(PERIOD).to_real(&(0..band.end).map(bin).collect::<Vec<_>>());
    let peak = samples.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    samples.into_iter().map(|sample| sample / peak).collect()
}

pub(super) fn marker() -> Vec<f32> {
    multisine(MARKER_BAND, |hz| 1.0 / hz)
}

/// One period of a band at its loudest. It leans against the radio's bass cut and treble lift.
pub(super) fn period(band: usize) -> Vec<f32> {
    let amplitude = |hz: f32| if band == 0 { hz.max(120.0).powi(-2) } else { 1.0 / hz };
    multisine(BANDS[band].clone(), amplitude).into_iter().map(|sample| LOUDEST_PEAK * sample).collect()
}

/// Each level is 6 dB above the one before, and the last is 1.
pub(super) fn level(step: usize) -> f32 {
    0.5f32.powi((LEVELS - 1 - step) as i32)
}

/// The probe, which lasts 14 s. Pages must later be played at the same volume.
pub fn probe() -> Sound {
    let marker: Vec<f32> = marker().into_iter().map(|sample| MARKER_PEAK * sample).collect();
    let mut samples = [vec![0.0; MARGIN], marker.clone()].concat();
    samples.resize(MARGIN + FIRST_LEVEL, 0.0);
    for period in (0..BANDS.len()).map(period) {
        for step in 0..LEVELS {
            samples.extend(period.iter().cycle().take(REPEATS * PERIOD).map(|sample| level(step) * sample));
        }
    }
    samples.resize(MARGIN + LAST_MARKER, 0.0);
    samples.extend(marker);
    samples.resize(samples.len() + MARGIN, 0.0);
    Sound { samples, transmission: None, start: MARGIN as f64 / f64::from(RATE), label: String::new() }
}
