//! The sound that gives a transmission through a path, and whether a plain pager would read it.

use pagerlab_codec::{Charset, Protocol, Transmission};
use pagerlab_modem::{SignalKind, TransmitOptions, modulate};
use serde::Serialize;

use super::{
    AudioPath, EARLY, PERIOD, RATE, STEP_HZ,
    optimise::{Bounds, sound_within},
};
use crate::{
    Sound, Unsendable,
    listen::pager,
    spectrum::{Complex32, Transform},
};

/// In the middle of a bit, the deviation should lie on the bit's own side between these shares of the limit.
const DEVIATION: (f32, f32) = (0.3, 0.85);
/// The sound aims to stay under this. It may pass that a little, and is then clipped.
const LOUDEST: f32 = 0.9;
/// The sound stops short of the radio's low-pass, which would hide from the probe what reaches the limiter.
const HIGHEST_HZ: f32 = 2900.0;
/// An edge may take this share of a bit.
const EDGE_BITS: f32 = 0.5;
/// The sound has so many samples to swell before the first bit, and to fade after the last.
const SWELL: usize = 360;
const LONGEST_SECONDS: f64 = 60.0;
/// Between the probe and a page, each point of the response may change by this share.
const UNSTEADINESS: f32 = 0.02;
/// A page is predicted to arrive if it does with each of these: a factor on the gain, and the pager's mistuning in Hz.
const MISHAPS: [(f32, f32); 4] = [(0.9, 200.0), (0.9, -200.0), (1.1, 200.0), (1.1, -200.0)];

/// A transmission as a sound for one path.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Shaped {
    /// What to play, at the volume of the probe.
    pub sound: Sound,
    /// The deviation that each of its samples should give, in Hz.
    pub deviation: Vec<f32>,
    /// Whether a plain pager would read every page, even if the path or its tuning is a little off.
    pub arrives: bool,
}

impl AudioPath {
    /// Shapes POCSAG, which [`encode_with_short_runs`](pagerlab_codec::pocsag::encode_with_short_runs) suits best.
    pub fn shape(&self, transmission: Transmission) -> Result<Shaped, Unsendable> {
        let mode = transmission.mode();
        if mode.protocol() != Protocol::Pocsag {
            return Err(Unsendable("only POCSAG can be shaped for a voice radio's path".into()));
        }
        if !self.is_valid() {
            return Err(Unsendable("this path is incomplete: measure it again".into()));
        }
        let edge_us = EDGE_BITS * 1e6 / mode.baud() as f32;
        let options =
            TransmitOptions { rate: Some(RATE), level: Some(1.0), edge_us, ..TransmitOptions::new(SignalKind::Cable) };
        let levels = modulate(&transmission, &options).map_err(crate::SendError::from)?;
        if levels.frames() as f64 > LONGEST_SECONDS * f64::from(RATE) {
            return Err(Unsendable(format!("at most {LONGEST_SECONDS} s can be shaped at once: send fewer pages")));
        }
        let start = levels.start() + SWELL as f64 / f64::from(RATE);
        let levels: Vec<f32> = [vec![0.0; SWELL], levels.collect(), vec![0.0; SWELL]].concat();
        let length = smooth_length(levels.len() + PERIOD);
        let transform = Transform::new(length);
        let gains = self.gains_at(length, &transform);

        let swell = |at: usize| (at.min(levels.len().saturating_sub(at + 1)) as f32 / SWELL as f32).min(1.0);
        let bounds: Vec<Bounds> = (0..length).map(|at| bounds(levels.get(at).copied(), swell(at))).collect();
        let usable = &gains[..(HIGHEST_HZ / RATE as f32 * length as f32) as usize];
        let found = sound_within(&bounds, usable, &transform);
        let samples: Vec<f32> = (0..levels.len()).map(|at| found[at].clamp(-swell(at), swell(at))).collect();

        let bins = transform.of_real(&samples);
        let mut random = fastrand::Rng::with_seed(0);
        let mut deviation_with = |(factor, offset_hz): (f32, f32), doubt: f32| {
            let mut astray = |size: f32| Complex32::from_polar(doubt * size, std::f32::consts::TAU * random.f32());
            let passed: Vec<Complex32> =
                bins.iter().zip(&gains).map(|(bin, &(gain, size))| bin * (gain + astray(size)) * factor).collect();
            transform
                .to_real(&passed)
                .iter()
                .map(|share| share.clamp(-1.0, 1.0) * self.limit_hz + offset_hz)
                .collect::<Vec<f32>>()
        };
        let sent = transmission.pages(Charset::Ascii);
        let arrives = MISHAPS
            .into_iter()
            .all(|mishap| pager::reads(&pager::pocsag(&deviation_with(mishap, 1.0), RATE, mode), &sent));
        let deviation = deviation_with((1.0, 0.0), 0.0)[..samples.len()].to_vec();
        Ok(Shaped {
            sound: Sound { samples, transmission: Some(transmission), start, label: String::new() },
            deviation,
            arrives,
        })
    }

    /// The gain and its uncertainty at each bin of a longer transform, as far as the response reaches.
    fn gains_at(&self, length: usize, transform: &Transform) -> Vec<(Complex32, f32)> {
        let mut taps = self.impulse();
        taps.resize(length, 0.0);
        taps.rotate_left(EARLY);
        let gain = |(bin, gain): (usize, Complex32)| {
            let uncertainty =
                self.uncertainty.get((bin as f32 * RATE as f32 / length as f32 / STEP_HZ).round() as usize)?;
            Some((gain, f32::hypot(uncertainty / self.limit_hz, UNSTEADINESS * gain.norm())))
        };
        transform.of_real(&taps).into_iter().enumerate().map_while(gain).collect()
    }
}

/// `level` is from -1 to 1, and none after the transmission. On an edge the deviation's bounds glide from side to side.
fn bounds(level: Option<f32>, swell: f32) -> Bounds {
    let ((least, most), level) = (DEVIATION, level.unwrap_or_default());
    let (middle, reach) = (level * (least + most) / 2.0, if swell < 1.0 { most } else { (most - least) / 2.0 });
    Bounds {
        least: Complex32::new(-LOUDEST * swell, middle - reach),
        most: Complex32::new(LOUDEST * swell, middle + reach),
    }
}

/// The first length from `least` on that has no prime factor but 2 and 3, and so a quick transform.
fn smooth_length(least: usize) -> usize {
    [1, 3, 9, 27].into_iter().map(|odd| odd * least.div_ceil(odd).next_power_of_two()).min().unwrap_or(least)
}
