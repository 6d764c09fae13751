//! A stretch of a recording, cut out to be drawn, heard, saved or read with no sync word.

use std::io::{self, Write};

use pagerlab_capture::{Error, Format, Metadata, Reader, Writer};
use pagerlab_codec::{Charset, Mode};
use pagerlab_modem::{Event, Narrower, read_anyway};
use serde::{Deserialize, Serialize};

/// 11 minutes of stereo at 48 kHz, 23 of one carrier, or 14 s of a band at 2.4 MS/s.
const MOST_SAMPLES: usize = 1 << 26;
/// The longest stretch that is read with no sync word, in seconds.
const LONGEST_GUESS: f64 = 120.0;

/// Which part of a recording is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Cut {
    /// Seconds from the start of the recording.
    pub start: f64,
    /// The same to its end, which may lie beyond the recording's.
    pub end: f64,
    /// Whether the two channels are I and Q.
    pub iq: bool,
    /// In IQ, how far from the middle of the band the one carrier lies that is wanted. With none, the whole band is.
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub carrier_hz: Option<f64>,
}

/// The samples of a [`Cut`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The channels are interleaved.
    pub samples: Vec<f32>,
    /// Frames a second.
    pub rate: u32,
    /// How many there are.
    pub channels: usize,
    cut: Cut,
    centre_hz: Option<f64>,
    started_ms: Option<f64>,
}

impl Excerpt {
    /// Reads it from `reader`, which must be able to seek unless it has not passed the start.
    pub fn read(reader: &mut Reader, cut: Cut) -> Result<Self, Error> {
        let info = reader.info().clone();
        let cut = Cut { start: cut.start.max(0.0), iq: cut.iq && info.channels == 2, ..cut };
        let [first, end] = [cut.start, cut.end].map(|seconds| (seconds * f64::from(info.rate)).round() as u64);
        reader.go_to(first)?;
        let carrier_hz = cut.carrier_hz.filter(|_| cut.iq);
        let mut narrower = carrier_hz.map(|hz| Narrower::channel(info.rate, hz));
        let mut samples = Vec::new();
        while reader.position() < end
            && let Some(block) = reader.read_up_to(end - reader.position())?
        {
            match &mut narrower {
                Some(narrower) => narrower.push(block, &mut samples),
                None => samples.extend_from_slice(block),
            }
            if samples.len() > MOST_SAMPLES {
                let seconds = (reader.position() - first) / u64::from(info.rate);
                return Err(Error::Unsuitable(format!("the selection is too long: {seconds} s of it is the most")));
            }
        }
        Ok(Self {
            samples,
            rate: if narrower.is_some() { Narrower::CHANNEL_RATE } else { info.rate },
            channels: info.channels,
            cut,
            centre_hz: info.centre_hz.map(|hz| hz + carrier_hz.unwrap_or(0.0)),
            started_ms: info.started_ms.map(|ms| ms + 1000.0 * cut.start),
        })
    }

    /// What an FM receiver would give: audio as it is, and of IQ the frequency in Hz.
    #[must_use]
    pub fn demodulated(self) -> Self {
        match self.cut.iq {
            true => Self {
                samples: Narrower::frequencies(&self.samples, self.rate),
                channels: 1,
                cut: Cut { iq: false, ..self.cut },
                ..self
            },
            false => self,
        }
    }

    /// Writes it as 16-bit WAV, or with a `sigmf_name` as a SigMF archive. It is scaled to nine tenths of full scale.
    pub fn save<W: Write>(mut self, out: W, sigmf_name: Option<&str>) -> io::Result<W> {
        let peak = self.samples.iter().fold(f32::MIN_POSITIVE, |peak, sample| peak.max(sample.abs()));
        self.samples.iter_mut().for_each(|sample| *sample = 0.9 * (*sample / peak));
        let (format, frames) =
            (if self.cut.iq { Format::Cs16 } else { Format::S16 }, (self.samples.len() / self.channels) as u64);
        let started_ms = self.started_ms.map(|ms| ms as u64);
        let metadata = Metadata { format, rate: self.rate, centre_hz: self.centre_hz, started_ms };
        let mut writer = match sigmf_name {
            Some(_) if !self.cut.iq && self.channels > 1 => {
                Err(io::Error::other("SigMF takes one channel of audio: save it as WAV"))
            }
            Some(name) => Writer::sigmf(out, name, &metadata, frames),
            None if self.cut.iq => Writer::iq_wav(out, &metadata, Some(frames)),
            None => Writer::wav(out, self.rate, self.channels as u16, Some(frames)),
        }?;
        self.samples.chunks(1 << 16).try_for_each(|block| writer.write(block))?;
        writer.finish()
    }

    /// Reads it in `mode`, as [`read_anyway`] does, in the channel that gives most. Times count from the start of the
    /// recording. IQ must have been cut to one carrier.
    pub fn read_anyway(self, mode: Mode, charset: Charset) -> Result<Vec<Event>, Error> {
        if (self.samples.len() / self.channels) as f64 > LONGEST_GUESS * f64::from(self.rate) {
            return Err(Error::Unsuitable(format!(
                "at most {LONGEST_GUESS} s can be read with no sync word: choose a shorter stretch"
            )));
        }
        let (Cut { start, iq, carrier_hz, .. }, audio) = (self.cut, self.demodulated());
        let read = |channel: usize| {
            let samples: Vec<f32> = audio.samples.iter().copied().skip(channel).step_by(audio.channels).collect();
            read_anyway(&samples, audio.rate, mode, charset)
        };
        let mut events = (0..audio.channels).map(read).max_by_key(Vec::len).unwrap_or_default();
        for event in &mut events {
            let signal = match event {
                Event::Page(reception) => {
                    reception.page.time += start;
                    &mut reception.signal
                }
                Event::Burst(burst) => {
                    (burst.start, burst.end) = (burst.start + start, burst.end + start);
                    &mut burst.signal
                }
            };
            if iq {
                (signal.offset_hz, signal.frequency_hz) = (carrier_hz.unwrap_or(0.0) as f32, audio.centre_hz);
            }
        }
        Ok(events)
    }
}
