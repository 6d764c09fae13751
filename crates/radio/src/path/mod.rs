//! Pages through a voice radio: the path from the sound card to its modulator is measured, and the sound is shaped for it.
//!
//! ```text
//! sound -> loudspeaker or cable -> room -> bass cut -> treble lift -> limiter -> low-pass -> deviation
//! ```
//!
//! No bass gets through, so the path cannot be inverted. But a pager needs only the right sign in each bit. Send the
//! [`probe`] through the radio, [`measure`](AudioPath::measure) what a receiver heard of it, and then
//! [`shape`](AudioPath::shape) each transmission. All this was tried only in simulation.

mod measure;
mod optimise;
mod probe;
mod shape;
#[cfg(test)]
mod tests;
mod typical;

pub use measure::{PathFault, PathReport};
pub use probe::probe;
use serde::{Deserialize, Serialize};
pub use shape::Shaped;
pub use typical::typical_sequence;

use crate::spectrum::{Complex32, Transform};

/// The sample rate of a [`Sound`](crate::Sound). A voice radio passes nothing near half of it.
pub const RATE: u32 = 12_000;
/// The probe repeats after so many samples, by which time a room's echoes have died away.
const PERIOD: usize = 3000;
/// The distance between the points of a response.
const STEP_HZ: f32 = RATE as f32 / PERIOD as f32;
/// A response has so many points, from 0 Hz to 3.6 kHz.
const POINTS: usize = 900;
/// A response may begin this many samples before its peak.
const EARLY: usize = 240;

/// How a radio's deviation follows the sound that is played. It is what a path's file holds, as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AudioPath {
    /// What its user calls it.
    pub name: String,
    /// The deviation that the radio's limiter allows.
    pub limit_hz: f32,
    /// The deviation that a tone of full scale would give without the limiter, as a complex number in Hz: a point for
    /// every 4 Hz from 0, to 3.6 kHz.
    pub response: Vec<(f32, f32)>,
    /// How far each point may be off, in Hz.
    pub uncertainty: Vec<f32>,
}

impl AudioPath {
    /// Whether it is whole, as one that was read from a file need not be.
    pub fn is_valid(&self) -> bool {
        let is_sane = |hz: &f32| hz.abs() < 1e8;
        (self.response.len(), self.uncertainty.len()) == (POINTS, POINTS)
            && (100.0..=100_000.0).contains(&self.limit_hz)
            && self.response.iter().all(|(re, im)| is_sane(re) && is_sane(im))
            && self.uncertainty.iter().all(is_sane)
    }

    /// For each point, the frequency, and by how many dB a tone of full scale would pass the limiter.
    pub fn headroom_db(&self) -> Vec<(f32, f32)> {
        let point = |(index, gain): (usize, Complex32)| (index as f32 * STEP_HZ, 20.0 * gain.norm().max(1e-6).log10());
        self.gains().enumerate().map(point).collect()
    }

    /// The response as a share of the limit.
    fn gains(&self) -> impl Iterator<Item = Complex32> {
        self.response.iter().map(|&(re, im)| Complex32::new(re, im) / self.limit_hz)
    }

    /// The impulse response as a share of the limit, from [`EARLY`] samples before its peak.
    fn impulse(&self) -> Vec<f32> {
        let mut taps = Transform::new(PERIOD).to_real(&self.gains().collect::<Vec<_>>());
        taps.rotate_right(EARLY);
        taps
    }
}
