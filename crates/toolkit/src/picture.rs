//! Pictures of any stretch of a recording.
//!
//! Each column is made from a short excerpt, found by seeking. So a picture costs about the same for a second as for a
//! day, and nothing is kept while decoding.

use std::f32::consts::PI;

use pagerlab_capture::{Error, Reader};
use rustfft::num_complex::Complex32;
use serde::{Deserialize, Serialize};

/// The most frames that are read for one column, and so the longest transform.
const EXCERPT_FRAMES: usize = 4096;
/// The most transforms that are averaged into one column.
const AVERAGED: usize = 6;
/// The most columns and rows.
const MAX_SIDE: usize = 4096;
/// The levels of a spectrogram span at least and at most this many dB.
const RANGE_DB: (f32, f32) = (30.0, 60.0);

/// A stretch of a recording, and the width of its picture.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Stretch {
    /// Seconds from the start of the recording to the left edge.
    pub start: f64,
    /// The same to the right edge.
    pub end: f64,
    /// The number of columns, up to 4096.
    pub columns: usize,
}

/// The frequencies that a spectrogram shows, and its height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Passband {
    /// Whether the channels are I and Q, so that frequencies count from the middle of the band and can be negative.
    pub iq: bool,
    /// The bottom edge.
    pub low_hz: f64,
    /// The top edge.
    pub high_hz: f64,
    /// The number of rows, up to 4096.
    pub rows: usize,
}

impl Stretch {
    /// For each channel in turn, each column's lowest and highest sample; NaN past the end of the recording.
    pub fn waveform(self, reader: &mut Reader) -> Result<Vec<f32>, Error> {
        let (channels, columns) = (reader.info().channels, self.columns.min(MAX_SIDE));
        let mut extremes = vec![f32::NAN; 2 * channels * columns];
        // One frame more than its own, so that each column joins the next.
        let frames = (self.column_frames(reader).ceil() as usize).clamp(1, EXCERPT_FRAMES) + 1;
        self.each_excerpt(reader, 0, frames, |column, excerpt| {
            for channel in 0..channels {
                let samples = excerpt.iter().skip(channel).step_by(channels).copied();
                let range = [samples.clone().fold(f32::NAN, f32::min), samples.fold(f32::NAN, f32::max)];
                extremes[2 * (channel * columns + column)..][..2].copy_from_slice(&range);
            }
        })?;
        Ok(extremes)
    }

    /// Rows of levels, the highest frequency first: 0 is the noise floor or below, and 255 the strongest signal.
    pub fn spectrogram(self, reader: &mut Reader, band: Passband) -> Result<Vec<u8>, Error> {
        let (channels, rate) = (reader.info().channels, f64::from(reader.info().rate));
        let (columns, rows) = (self.columns.min(MAX_SIDE), band.rows.min(MAX_SIDE));
        let row_hz = (band.high_hz - band.low_hz) / rows as f64;
        // As fine in frequency as the rows, unless that smears time: close up, single symbols should show.
        let column_frames = self.column_frames(reader);
        let size = (rate / row_hz).min((8.0 * column_frames).max(rate / 2000.0));
        let size = (size as usize).clamp(16, EXCERPT_FRAMES).next_power_of_two();
        let frames = (column_frames as usize).clamp(size, EXCERPT_FRAMES.min(AVERAGED * size));

        let mut spectrum = Spectrum::new(size);
        let mut decibels = vec![f32::NEG_INFINITY; rows * columns];
        let bin_at = |row: usize| (band.high_hz - row as f64 * row_hz) / rate * size as f64;
        self.each_excerpt(reader, size / 2, frames, |column, excerpt| {
            spectrum.measure(excerpt, channels, band.iq && channels == 2);
            for row in 0..rows {
                decibels[row * columns + column] = 10.0 * spectrum.between(bin_at(row + 1), bin_at(row)).log10();
            }
        })?;
        Ok(levels(&decibels))
    }

    fn column_frames(self, reader: &Reader) -> f64 {
        (self.end - self.start).max(0.0) * f64::from(reader.info().rate) / self.columns.clamp(1, MAX_SIDE) as f64
    }

    /// Visits `frames` frames for each column, from `lead` before its start. It only ever seeks forwards after the
    /// first, since going back in compressed audio can mean reading it again from the start.
    fn each_excerpt(
        self,
        reader: &mut Reader,
        lead: usize,
        frames: usize,
        mut visit: impl FnMut(usize, &[f32]),
    ) -> Result<(), Error> {
        let (channels, step) = (reader.info().channels, self.column_frames(reader));
        let first = self.start * f64::from(reader.info().rate) - lead as f64;
        let (mut excerpt, mut excerpt_start) = (Vec::new(), 0);
        for column in 0..self.columns.min(MAX_SIDE) {
            let start = (first + column as f64 * step) as u64;
            let passed = start.saturating_sub(excerpt_start).saturating_mul(channels as u64);
            if passed < excerpt.len() as u64 {
                excerpt.drain(..passed as usize);
            } else {
                excerpt.clear();
                reader.seek(start)?;
            }
            excerpt_start = start;
            while excerpt.len() < frames * channels
                && let Some(samples) = reader.read_up_to((frames - excerpt.len() / channels) as u64)?
            {
                excerpt.extend_from_slice(samples);
            }
            visit(column, &excerpt);
        }
        Ok(())
    }
}

/// The mean power at each frequency, by Welch's method with a Hann window.
struct Spectrum {
    fft: std::sync::Arc<dyn rustfft::Fft<f32>>,
    window: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
    power: Vec<f32>,
}

impl Spectrum {
    fn new(size: usize) -> Self {
        let fft = pagerlab_modem::forward_fft(size);
        let window = (0..size).map(|at| (PI * (at as f32 + 0.5) / size as f32).sin().powi(2) / size as f32).collect();
        let scratch = vec![Complex32::ZERO; fft.get_inplace_scratch_len()];
        Self { fft, window, bins: Vec::new(), scratch, power: vec![0.0; size] }
    }

    fn measure(&mut self, samples: &[f32], channels: usize, iq: bool) {
        self.power.fill(0.0);
        for segment in samples.chunks_exact(self.window.len() * channels) {
            for channel in 0..if iq { 1 } else { channels } {
                let value = |frame: &[f32]| Complex32::new(frame[channel], if iq { frame[1] } else { 0.0 });
                self.bins.clear();
                self.bins.extend(segment.chunks_exact(channels).zip(&self.window).map(|(frame, w)| value(frame) * w));
                self.fft.process_with_scratch(&mut self.bins, &mut self.scratch);
                self.power.iter_mut().zip(&self.bins).for_each(|(power, bin)| *power += bin.norm_sqr());
            }
        }
    }

    /// The greatest power between two places, given in bins. Where no bin lies between, it is interpolated.
    fn between(&self, low: f64, high: f64) -> f32 {
        let size = self.power.len() as f64;
        let at = |bin: f64| self.power[bin.rem_euclid(size) as usize % self.power.len()];
        let middle = (low + high) / 2.0;
        let share = (middle - middle.floor()) as f32;
        let interpolated = at(middle.floor()) * (1.0 - share) + at(middle.floor() + 1.0) * share;
        let inside = (high - low).clamp(0.0, size) as usize;
        (0..inside).map(|bin| at(low.ceil() + bin as f64)).fold(interpolated, f32::max)
    }
}

fn levels(decibels: &[f32]) -> Vec<u8> {
    let mut heard: Vec<f32> = decibels.iter().copied().filter(|level| level.is_finite()).collect();
    let Some(peak) = heard.iter().copied().reduce(f32::max) else { return vec![0; decibels.len()] };
    let quarter = heard.len() / 4;
    let floor = heard.select_nth_unstable_by(quarter, f32::total_cmp).1.max(peak - RANGE_DB.1);
    let range = (peak - floor).max(RANGE_DB.0);
    decibels.iter().map(|level| ((level - floor) / range * 255.0) as u8).collect()
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use pagerlab_capture::{Hints, Source, Writer};

    use super::*;

    fn reader(channels: u16, samples: impl Iterator<Item = f32>) -> Reader {
        let mut writer = Writer::wav(Vec::new(), 48_000, channels, None).unwrap();
        writer.write(&samples.collect::<Vec<_>>()).unwrap();
        Reader::open(Source::seekable(Cursor::new(writer.finish().unwrap())).unwrap(), &Hints::default()).unwrap()
    }

    #[test]
    fn a_waveform_shows_each_channel_where_it_sounds() {
        let right = |frame: usize| if frame > 72_000 { [0.5, -0.25][frame % 2] } else { 0.0 };
        let mut reader = reader(2, (0..96_000).flat_map(|frame| [0.125, right(frame)]));
        let picture = Stretch { start: 1.0, end: 2.5, columns: 3 }.waveform(&mut reader).unwrap();
        assert_eq!(picture[..4], [0.125; 4]);
        assert_eq!(picture[6..10], [0.0, 0.0, -0.25, 0.5]);
        assert!(picture[4].is_nan() && picture[11].is_nan());
    }

    #[test]
    fn a_spectrogram_follows_a_carrier_from_above_the_centre_to_below() {
        let phase = |frame: usize| 2.0 * PI * (frame % 16) as f32 * if frame < 24_000 { 3.0 } else { -5.0 } / 16.0;
        let mut reader = reader(2, (0..48_000).flat_map(|frame| [phase(frame).cos() / 2.0, phase(frame).sin() / 2.0]));
        let band = Passband { iq: true, low_hz: -24_500.0, high_hz: 24_500.0, rows: 49 };
        let picture = Stretch { start: 0.25, end: 1.25, columns: 2 }.spectrogram(&mut reader, band).unwrap();
        let brightest_khz =
            |column: usize| (0..49).max_by_key(|row| picture[2 * row + column]).map(|row| 24 - row as i32);
        assert_eq!([0, 1].map(brightest_khz), [Some(9), Some(-15)]);
    }
}
