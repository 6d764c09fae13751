//! Paths to try where none can be measured.

use std::f32::consts::{PI, TAU};

use pagerlab_codec::{Alphabet, Content, Message, Mode, pocsag::encode_with_short_runs};

use super::{AudioPath, POINTS, STEP_HZ};
use crate::{Programme, SendError, Unsendable, spectrum::Complex32};

/// Each has Butterworth bass cuts, as their orders and corners in Hz.
const TYPICAL: [(&str, &[(u32, f32)]); 4] = [
    ("Typical 1: a gentle microphone input", &[(1, 20.0), (1, 300.0)]),
    ("Typical 2: a middling microphone input", &[(1, 20.0), (2, 300.0)]),
    ("Typical 3: a steep microphone input", &[(1, 20.0), (4, 300.0)]),
    ("Typical 4: a loudspeaker beside the microphone", &[(2, 300.0), (2, 300.0)]),
];
const LIMIT_HZ: f32 = 5000.0;
/// A tone of 1 kHz at full scale is taken to pass the limiter by this factor, which is 26 dB.
const HEADROOM: f32 = 20.0;
const PRE_EMPHASIS_SECONDS: f32 = 750e-6;
/// A real radio's corners are off by about this factor.
const SPREAD: f32 = 1.1;

/// A Butterworth low-pass of this order, at `s` times its corner.
fn butterworth(order: u32, s: Complex32) -> Complex32 {
    let pole = |index: u32| Complex32::cis(PI * (2 * index + order + 1) as f32 / (2 * order) as f32);
    (0..order).map(|index| s - pole(index)).product::<Complex32>().inv()
}

impl AudioPath {
    /// A few paths that are worked out from the filters that radios commonly have, with the volume high.
    pub fn typical() -> Vec<Self> {
        let path = |(name, cuts): (&str, &[(u32, f32)])| {
            let unscaled = |hz: f32, spread: f32| {
                let s = Complex32::new(0.0, hz.max(0.01));
                let bass: Complex32 =
                    cuts.iter().map(|&(order, corner)| butterworth(order, spread * corner / s)).product();
                bass * (s * TAU * PRE_EMPHASIS_SECONDS + 1.0) * butterworth(4, s / 3000.0)
            };
            let scale = HEADROOM * LIMIT_HZ / unscaled(1000.0, 1.0).norm();
            let taper = |point: usize| ((POINTS - 1 - point) as f32 / 100.0).min(1.0);
            let at = |point: usize, spread| unscaled(point as f32 * STEP_HZ, spread) * scale * taper(point);
            Self {
                name: name.into(),
                limit_hz: LIMIT_HZ,
                response: (0..POINTS).map(|point| (at(point, 1.0).re, at(point, 1.0).im)).collect(),
                uncertainty: (0..POINTS).map(|point| (at(point, SPREAD) - at(point, 1.0)).norm()).collect(),
            }
        };
        TYPICAL.map(path).into()
    }
}

/// A page to `capcode` through each typical path, both ways up. Each names its path and its polarity.
pub fn typical_sequence(mode: Mode, capcode: u64, numeric: bool) -> Result<Programme, Unsendable> {
    let mut sounds = Vec::new();
    for (number, path) in (1..).zip(AudioPath::typical()) {
        for (inverted, polarity) in [(0, "normal"), (1, "inverted")] {
            let label = if numeric { format!("{number}-{inverted}") } else { format!("Typical {number} {polarity}") };
            let content = if numeric { Content::Numeric(label.clone()) } else { Content::Alpha(label.clone()) };
            let page = encode_with_short_runs(mode, &[Message::new(capcode, content)], &Alphabet::default());
            let mut sound = path.shape(page.map_err(SendError::from)?)?.sound;
            sound.samples.iter_mut().for_each(|sample| *sample *= (1 - 2 * inverted) as f32);
            sound.label = label;
            sounds.push(sound);
        }
    }
    Ok(Programme::Sounds { sounds })
}
