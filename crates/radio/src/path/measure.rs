//! A path's response from what a receiver heard of the probe.
//!
//! Each level of each band gives a response. They agree until the limiter is reached, and the loudest that agrees with
//! the one below it is taken.

use pagerlab_modem::resample::{Resampler, resampled};
use serde::Serialize;

use super::{
    AudioPath, EARLY, PERIOD, POINTS, RATE, STEP_HZ,
    probe::{self, BANDS, FIRST_LEVEL, LAST_MARKER, LEVELS, REPEATS},
};
use crate::{
    listen::{self, Heard},
    spectrum::{Complex32, Transform},
};

/// The limit of a radio for 25 kHz channels. It gives audio its scale, and stands in for one that was not reached.
const USUAL_LIMIT_HZ: f32 = 5000.0;
/// A marker's normalised correlation must reach this. That of noise stays under 0.2.
const LEAST_LIKENESS: f32 = 0.3;
/// The two clocks may differ by 500 ppm, which is this many samples between the markers.
const MOST_DRIFT: usize = LAST_MARKER / 2000;
/// Two levels agree if their gains differ by less than this share, which is a quarter of a decibel.
const AGREEMENT: f32 = 0.03;
/// A level is well heard if its signal has this many times the power of its noise.
const WELL_HEARD: f32 = 10.0;
/// A limiter leaves alone a level whose peaks reach this share of it. Levels are 6 dB apart.
const LINEAR_REACH: f32 = 0.4;
/// The headroom at 1 kHz, in dB, that shaping needs, and beyond which even the probe's quiet levels are limited.
const GOOD_HEADROOM_DB: (f32, f32) = (22.0, 36.0);
/// Echoes stronger than this, in dB, change with every move in the room.
const MOST_ECHO_DB: f32 = -18.0;

/// Why a recording gives no path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathFault {
    /// It does not hold the whole probe.
    #[error("the probe was not heard. Key the radio for the whole of it, check the frequency, and turn the volume up")]
    NotHeard,
    /// Even the loudest level is lost in noise.
    #[error("the probe was too faint to measure. Turn the volume up, or move the microphone closer")]
    TooQuiet,
    /// Even the quietest level reaches the limiter.
    #[error("the probe was far too loud: even its quietest part reached the radio's limiter. Turn the volume down")]
    TooLoud,
    /// The gain changes with the level, well below the limiter.
    #[error(
        "the path is not linear: its gain changes with the level. Turn off the radio's compander, automatic gain and \
         noise reduction, and the computer's sound effects"
    )]
    NotLinear,
    /// Audio has no scale but the limiter's.
    #[error(
        "the probe never reached the radio's limiter, which is all that gives audio a scale. Turn the volume up, or record IQ"
    )]
    NoScale,
}

/// A path, and what its user might change.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PathReport {
    /// The path.
    pub path: AudioPath,
    /// What was found, in a sentence.
    pub summary: String,
    /// What would make it better. After any change it must be measured again.
    pub advice: Vec<String>,
}

/// One level of one band.
struct Level {
    response: Vec<Complex32>,
    /// Half the difference between its two periods, which is noise.
    scatter: Vec<f32>,
    /// The size of each sample, from the smallest up.
    sizes: Vec<f32>,
    is_well_heard: bool,
    /// Its gain over that of the loudest level.
    gain: f32,
}

impl AudioPath {
    /// Measures the path through which the [probe](super::probe()) was heard.
    pub fn measure(heard: &Heard) -> Result<PathReport, PathFault> {
        let samples = aligned(heard).ok_or(PathFault::NotHeard)?;
        let bands = [0, 1].map(|band| levels(&samples, band));
        let chosen = [choose(&bands[0]), choose(&bands[1])];
        let treble = chosen[1]?;
        // A path may pass no bass to speak of, or limit it at once.
        let bass =
            chosen[0].unwrap_or(if bands[0].iter().any(|level| level.is_well_heard) { treble } else { LEVELS - 1 });
        let reached = limit(&bands[0], bass, 0.8).or(limit(&bands[1], treble, 0.9));
        let peak = bands[1][treble].sizes.last().copied().unwrap_or_default();
        if reached.is_some_and(|limit| peak < LINEAR_REACH * limit) {
            return Err(PathFault::NotLinear);
        }
        let (limit_hz, scale) = match reached {
            Some(limit) if heard.is_in_hertz => (limit, 1.0),
            Some(limit) => (USUAL_LIMIT_HZ, USUAL_LIMIT_HZ / limit),
            None if heard.is_in_hertz => (USUAL_LIMIT_HZ.max(peak), 1.0),
            None => return Err(PathFault::NoScale),
        };
        let (bass, treble) = (&bands[0][bass], &bands[1][treble]);
        // The carrier's own offset hides the point at 0 Hz, which is like the next.
        let mut response = [&[bass.response[0].re.into()], &bass.response[..], &treble.response].concat();
        // A sharp end would ring through the impulse response.
        response.iter_mut().rev().take(100).enumerate().for_each(|(index, point)| *point *= index as f32 / 100.0);
        let scatter = [&bass.scatter[..1], &bass.scatter, &treble.scatter].concat();
        let smoothed = |point: usize| rms(&scatter[point.saturating_sub(4)..(point + 5).min(POINTS)]);
        let path = Self {
            name: String::new(),
            limit_hz: limit_hz.round(),
            response: response.iter().map(|point| ((scale * point.re).round(), (scale * point.im).round())).collect(),
            uncertainty: (0..POINTS).map(|point| (scale * smoothed(point)).ceil()).collect(),
        };
        if path.is_valid() { Ok(path.report(heard.is_in_hertz)) } else { Err(PathFault::NotHeard) }
    }

    fn report(self, is_in_hertz: bool) -> PathReport {
        let gains: Vec<f32> = self.gains().map(Complex32::norm).collect();
        let near = |hz: f32| rms(&gains[(0.9 * hz / STEP_HZ) as usize..=(1.1 * hz / STEP_HZ) as usize]);
        let headroom_db = 20.0 * near(1000.0).log10();
        let lowest_hz = (10..200).map(|step| 5.0 * step as f32).find(|&hz| near(hz) > 0.3).unwrap_or(1000.0);
        let power = |taps: &[f32]| taps.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f32>();
        // The slope leaves out the bass cut's own long ringing. The radio's other filters are over within 2 ms.
        let taps = self.impulse();
        let (direct, echoes) = taps.split_at(EARLY + RATE as usize / 500);
        let echo_db = 10.0 * (power(echoes) / power(direct)).log10();

        let mut advice = Vec::new();
        // A flat input carries its bass with no headroom at all.
        if headroom_db < GOOD_HEADROOM_DB.0 && near(50.0) < 1.0 {
            advice.push(format!(
                "Louder: turn the volume up by {:.0} dB or more.",
                GOOD_HEADROOM_DB.0 + 6.0 - headroom_db
            ));
        } else if headroom_db > GOOD_HEADROOM_DB.1 {
            advice.push(format!(
                "Quieter: turn the volume down by about {:.0} dB.",
                headroom_db - GOOD_HEADROOM_DB.1 + 6.0
            ));
        }
        if echo_db > MOST_ECHO_DB {
            advice.push(format!(
                "Closer: echoes and noise are only {:.0} dB down. Put the microphone against the loudspeaker.",
                -echo_db
            ));
        }
        if !is_in_hertz {
            advice.push("Audio does not show whether the receiver turns the signal over. If the pager stays silent, try Invert.".into());
        }
        let summary = format!(
            "The limiter is near ±{:.1} kHz, and a tone of 1 kHz has {headroom_db:.0} dB of headroom. Bass is usable from {lowest_hz} Hz.",
            self.limit_hz / 1000.0
        );
        PathReport { path: self, summary, advice }
    }
}

fn rms(values: &[f32]) -> f32 {
    (values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32).sqrt()
}

/// The probe from its first marker to its last, by the sender's clock, without the carrier's offset.
fn aligned(heard: &Heard) -> Option<Vec<f32>> {
    let mut samples = resampled(&heard.frequency, listen::RATE.into(), RATE.into());
    let starts = samples.len().checked_sub(LAST_MARKER + PERIOD + MOST_DRIFT)?;
    let likeness = likeness(&samples);
    let last_after =
        |first: usize| best(first + LAST_MARKER - MOST_DRIFT..first + LAST_MARKER + MOST_DRIFT, |at| likeness[at]);
    let candidates = (0..starts).filter(|&first| likeness[first] > LEAST_LIKENESS);
    let first = candidates
        .max_by(|&a, &b| (likeness[a] + likeness[last_after(a)]).total_cmp(&(likeness[b] + likeness[last_after(b)])))?;
    let last = Some(last_after(first)).filter(|&last| likeness[last] > LEAST_LIKENESS)?;

    // Both markers took the same path, so one against the other gives their distance to a small part of a sample.
    let (resampler, opening) = (Resampler::new(1.0, 1.0), &samples[first..first + PERIOD]);
    let fit = |lag: f64| {
        opening
            .iter()
            .zip(0..)
            .map(|(sample, at)| sample * resampler.at(&samples, last as f64 + lag + f64::from(at)))
            .sum()
    };
    let lag = [0.5, 0.05, 0.005].into_iter().fold(0.0, |lag, step| {
        let tried = |index: usize| lag + step * (index as f64 - 10.0);
        tried(best(0..21, |index| fit(tried(index))))
    });
    let speed = ((last - first) as f64 + lag) / LAST_MARKER as f64;
    samples = (0..LAST_MARKER).map(|at| resampler.at(&samples, first as f64 + speed * at as f64)).collect();
    let offset = samples[2 * PERIOD..FIRST_LEVEL].iter().sum::<f32>() / PERIOD as f32;
    Some(samples.into_iter().map(|sample| sample - offset).collect())
}

fn best(places: std::ops::Range<usize>, score: impl Fn(usize) -> f32) -> usize {
    places.map(|place| (score(place), place)).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, place)| place)
}

/// For each sample, the normalised correlation of what follows it with the marker, at any phase.
fn likeness(samples: &[f32]) -> Vec<f32> {
    // The slope has no offset, and undoes the marker's tilt.
    let slope = |samples: &[f32]| samples.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<f32>>();
    let (heard, marker, length) =
        (slope(samples), slope(&probe::marker()), (samples.len() + PERIOD).next_power_of_two());
    let transform = Transform::new(length);
    let products = transform
        .of_real(&heard)
        .into_iter()
        .zip(transform.of_real(&marker))
        .map(|(heard, marker)| heard * marker.conj());
    let correlation = transform.inverse(products.take(length / 2).collect());
    let mut energy = vec![0.0];
    heard.iter().for_each(|sample| energy.push(energy[energy.len() - 1] + f64::from(sample * sample)));
    let (floor, own) = (1e-9 * energy[heard.len()] + 1e-20, rms(&marker) * (marker.len() as f32).sqrt());
    let size = |at: usize| (energy[(at + marker.len()).min(heard.len())] - energy[at] + floor).sqrt() as f32;
    (0..samples.len()).map(|at| 2.0 * correlation[at].norm() / length as f32 / (own * size(at))).collect()
}

fn levels(samples: &[f32], band: usize) -> Vec<Level> {
    let (transform, points) = (Transform::new(PERIOD), BANDS[band].clone());
    let played = &transform.of_real(&probe::period(band))[points.clone()];
    let level = |step: usize| {
        // The next level's response begins a little before its time.
        let start = FIRST_LEVEL + ((band * LEVELS + step) * REPEATS + 1) * PERIOD - EARLY;
        let [one, other] = [0, PERIOD].map(|later| {
            let mut period = samples[start + later..][..PERIOD].to_vec();
            period.rotate_left(EARLY);
            transform.of_real(&period)[points.clone()].to_vec()
        });
        let [sums, differences] = [1.0, -1.0]
            .map(|sign| one.iter().zip(&other).map(|(one, other)| (one + other * sign) / 2.0).collect::<Vec<_>>());
        let power = |bins: &[Complex32]| bins.iter().map(Complex32::norm_sqr).sum::<f32>();
        let over_played = |bins: &[Complex32]| {
            bins.iter().zip(played).map(|(bin, played)| bin / played / probe::level(step)).collect::<Vec<_>>()
        };
        let mut sizes: Vec<f32> = samples[start..][..2 * PERIOD].iter().map(|sample| sample.abs()).collect();
        sizes.sort_by(f32::total_cmp);
        Level {
            response: over_played(&sums),
            scatter: over_played(&differences).iter().map(|bin| bin.norm()).collect(),
            sizes,
            is_well_heard: power(&sums) > WELL_HEARD * power(&differences),
            gain: 0.0,
        }
    };
    let mut levels: Vec<Level> = (0..LEVELS).map(level).collect();
    let loudest = levels[LEVELS - 1].response.clone();
    let along = |response: &[Complex32]| {
        response
            .iter()
            .zip(&loudest)
            .zip(played)
            .map(|((own, loudest), played)| (own * loudest.conj()).re * played.norm_sqr())
            .sum::<f32>()
    };
    levels.iter_mut().for_each(|level| level.gain = along(&level.response) / along(&loudest));
    levels
}

/// The loudest level that the limiter has left alone.
fn choose(levels: &[Level]) -> Result<usize, PathFault> {
    let agrees = |&step: &usize| {
        let (below, level) = (&levels[step - 1], &levels[step]);
        below.is_well_heard && level.is_well_heard && (level.gain / below.gain - 1.0).abs() < AGREEMENT
    };
    let peak = |level: &Level| level.sizes[level.sizes.len() * 99 / 100];
    (1..LEVELS).rfind(agrees).ok_or(match levels {
        [.., next, _] if !next.is_well_heard => PathFault::TooQuiet,
        [quietest, .., loudest] if quietest.is_well_heard && peak(quietest) > LINEAR_REACH * peak(loudest) => {
            PathFault::TooLoud
        }
        _ => PathFault::NotLinear,
    })
}

/// Where the loudest level was clipped, if that left it less than `most` of its gain. By Bussgang's theorem the share of
/// its gain that is left is the share of its samples that passed.
fn limit(levels: &[Level], chosen: usize, most: f32) -> Option<f32> {
    let (passed, sizes) = (1.0 / levels[chosen].gain, &levels[LEVELS - 1].sizes);
    (0.0..most).contains(&passed).then(|| sizes[((1.0 + passed) / 2.0 * sizes.len() as f32) as usize])
}
