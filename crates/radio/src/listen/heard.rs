//! A recording to one carrier's frequency over time.

use pagerlab_capture::{Error, Layout, Reader};
use pagerlab_modem::{Input, Narrower, resample::resampled};

use super::RATE;
use crate::spectrum::{Complex32, Transform};

const LONGEST_SECONDS: u64 = 120;
/// A transmitter is looked for this far from its channel: 50 ppm at 440 MHz.
const REACH_HZ: f64 = 22_000.0;
/// The width of a paging signal.
const WIDTH_HZ: f64 = 14_000.0;
/// The discriminator's rate, and so the width of the channel.
const DISCRIMINATOR_RATE: u32 = 48_000;

/// What an FM receiver with no filter after its discriminator hears.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heard {
    /// The carrier's distance above its channel, at [`RATE`].
    pub frequency: Vec<f32>,
    /// Whether that is in Hz. Audio has no scale, and its polarity is the receiver's affair.
    pub is_in_hertz: bool,
    /// Whether the channel was known. If not, it is taken to be where the carrier was found.
    pub has_channel: bool,
}

impl Heard {
    /// What a receiver that is tuned to the channel heard, in Hz.
    pub fn in_hertz(frequency: &[f32], rate: u32) -> Self {
        Self { frequency: resampled(frequency, rate.into(), RATE.into()), is_in_hertz: true, has_channel: true }
    }

    pub(super) fn read(mut reader: Reader, channel_hz: Option<f64>) -> Result<Self, Error> {
        let (rate, channels) = (reader.info().rate, reader.info().channels);
        let is_iq = is_iq(&mut reader)?;
        let input = if is_iq { Input::Iq { rate, centre_hz: None } } else { Input::Audio { rate } };
        input.check().map_err(|unsupported| Error::Unsuitable(unsupported.to_string()))?;
        if !is_iq {
            let mut lanes = vec![Vec::new(); channels];
            each_block(&mut reader, |block| {
                lanes
                    .iter_mut()
                    .enumerate()
                    .for_each(|(lane, samples)| samples.extend(block[lane..].iter().step_by(channels)))
            })?;
            let power = |samples: &Vec<f32>| samples.iter().map(|sample| sample * sample).sum::<f32>();
            let audio = lanes.into_iter().max_by(|a, b| power(a).total_cmp(&power(b))).unwrap_or_default();
            return Ok(Self { is_in_hertz: false, has_channel: false, ..Self::in_hertz(&audio, rate) });
        }
        let carrier_hz = strongest_carrier(&mut reader, channel_hz)?;
        let channel_hz = channel_hz.or((carrier_hz.abs() < REACH_HZ).then_some(0.0));
        let narrow_rate = rate.min(DISCRIMINATOR_RATE);
        let (mut narrower, mut narrow) = (Narrower::new(rate, carrier_hz, narrow_rate, narrow_rate.into()), Vec::new());
        each_block(&mut reader, |block| narrower.push(block, &mut narrow))?;
        let offset = (carrier_hz - channel_hz.unwrap_or(carrier_hz)) as f32;
        let frequency: Vec<f32> = Narrower::frequencies(&narrow, narrow_rate).iter().map(|hz| hz + offset).collect();
        Ok(Self {
            frequency: resampled(&frequency, narrow_rate.into(), RATE.into()),
            is_in_hertz: true,
            has_channel: channel_hz.is_some(),
        })
    }
}

/// Reads the whole recording from its start.
fn each_block(reader: &mut Reader, mut take: impl FnMut(&[f32])) -> Result<(), Error> {
    reader.seek(0)?;
    let most = LONGEST_SECONDS * u64::from(reader.info().rate);
    while let Some(block) = reader.read()? {
        take(block);
        if reader.position() > most {
            return Err(Error::Unsuitable(format!(
                "it lasts over {LONGEST_SECONDS} s: cut it down to the probe or the page"
            )));
        }
    }
    Ok(())
}

/// Two channels of which nothing is said are I and Q if they are about as strong as each other, and unrelated.
fn is_iq(reader: &mut Reader) -> Result<bool, Error> {
    if reader.info().layout != Layout::LikelyAudio || reader.info().channels != 2 {
        return Ok(matches!(reader.info().layout, Layout::Iq | Layout::LikelyIq));
    }
    let (mut squares, mut power) = (rustfft::num_complex::Complex64::ZERO, 0.0);
    each_block(reader, |block| {
        for &[i, q] in block.as_chunks().0 {
            let value = rustfft::num_complex::Complex64::new(i.into(), q.into());
            (squares, power) = (squares + value * value, power + value.norm_sqr());
        }
    })?;
    Ok(squares.norm() < 0.7 * power)
}

/// The centre of the power in the strongest stretch of the spectrum, near `channel_hz` if that is given.
fn strongest_carrier(reader: &mut Reader, channel_hz: Option<f64>) -> Result<f64, Error> {
    let rate = f64::from(reader.info().rate);
    let length = ((rate / 1000.0) as usize).next_power_of_two();
    let (transform, mut powers, mut pending) = (Transform::new(length), vec![0.0; length], Vec::new());
    each_block(reader, |block| {
        pending.extend(block.as_chunks().0.iter().map(|&[i, q]| Complex32::new(i, q)));
        let whole = pending.len() / length * length;
        // A fraction of the signal tells its spectrum.
        for piece in pending[..whole].chunks(length).step_by(4) {
            powers
                .iter_mut()
                .zip(transform.forward(piece.into()))
                .for_each(|(power, bin)| *power += f64::from(bin.norm_sqr()));
        }
        pending.drain(..whole);
    })?;
    let (bin_hz, half) = (rate / length as f64, length as i64 / 2);
    let reach = (WIDTH_HZ / 2.0 / bin_hz) as i64;
    let around = |bin: i64| {
        (bin - reach..=bin + reach).map(|bin| (bin as f64 * bin_hz, powers[bin.rem_euclid(length as i64) as usize]))
    };
    let power = |bin: i64| around(bin).map(|(_, power)| power).sum::<f64>();
    let allowed = (-half..half).filter(|&bin| channel_hz.is_none_or(|hz| (bin as f64 * bin_hz - hz).abs() < REACH_HZ));
    let outside = || Error::Unsuitable("the channel lies outside its band".into());
    let strongest = allowed.max_by(|&a, &b| power(a).total_cmp(&power(b))).ok_or_else(outside)?;
    Ok(around(strongest).map(|(hz, power)| hz * power).sum::<f64>() / power(strongest).max(f64::MIN_POSITIVE))
}
