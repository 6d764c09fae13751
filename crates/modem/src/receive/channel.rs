//! One radio channel, as audio or as narrow IQ.
//!
//! Samples are worked in blocks of a fixed length, so the result cannot depend on how they were handed in.

use pagerlab_codec::Mode;
use rustfft::num_complex::Complex32;

use super::{
    Diagnosis, Event, ReceiverOptions, buffer::SampleBuffer, diagnosis::Diagnoser, discriminator::Discriminator,
    framer::BurstIds, pipeline::Pipeline, tones::ToneReceiver,
};

/// About 46 and 23 ms, by which a page can be delayed. Audio is searched all day, which longer blocks make cheaper.
const AUDIO_BLOCK: usize = 1024;
const IQ_BLOCK: usize = 512;
/// Faster audio is summed down to no less than this rate. The detectors only ever sum samples, so nothing is lost.
const LEAST_AUDIO_RATE: u32 = 22_000;
const LARGEST_SAMPLE: f32 = 1e12;

pub struct Channel {
    levels: Pipeline,
    tones: ToneReceiver,
    /// Tones are not looked for while levels are being read.
    tones_are_paused: bool,
    diagnoser: Diagnoser,
    /// Samples in for each sample worked on, and the sum and count of those still short of one.
    stride: usize,
    partial: (f32, usize),
    discriminator: Discriminator,
    audio: Vec<f32>,
    iq: Vec<Complex32>,
}

impl Channel {
    pub fn audio(rate: u32, options: ReceiverOptions) -> Self {
        let stride = (rate / LEAST_AUDIO_RATE).max(1);
        let buffer = SampleBuffer::new(f64::from(rate) / f64::from(stride), false);
        Self { stride: stride as usize, ..Self::new(buffer, options, BurstIds::default()) }
    }

    /// For IQ at 12 to 40 kS/s, filtered to about 8 kHz either side of a carrier that lies within 2.5 kHz of 0.
    pub fn iq(rate: f64, options: ReceiverOptions, ids: BurstIds) -> Self {
        Self::new(SampleBuffer::new(rate, true), options, ids)
    }

    fn new(buffer: SampleBuffer, options: ReceiverOptions, ids: BurstIds) -> Self {
        Self {
            tones: ToneReceiver::new(buffer.rate(), options, ids.clone()),
            levels: Pipeline::new(buffer, &Mode::ALL, None, options, ids),
            tones_are_paused: false,
            diagnoser: Diagnoser::new(),
            stride: 1,
            partial: (0.0, 0),
            discriminator: Discriminator::default(),
            audio: Vec::with_capacity(AUDIO_BLOCK),
            iq: Vec::new(),
        }
    }

    pub fn push_audio(&mut self, mut samples: &[f32], events: &mut Vec<Event>) {
        while !samples.is_empty() {
            let wanted = (AUDIO_BLOCK - self.audio.len()) * self.stride - self.partial.1;
            let now;
            (now, samples) = samples.split_at(wanted.min(samples.len()));
            if self.stride == 1 {
                self.audio.extend(now.iter().map(|&sample| finite_or_zero(sample)));
            } else {
                for &sample in now {
                    self.partial = (self.partial.0 + finite_or_zero(sample), self.partial.1 + 1);
                    if self.partial.1 == self.stride {
                        self.audio.push(std::mem::take(&mut self.partial).0);
                    }
                }
            }
            if self.audio.len() == AUDIO_BLOCK {
                self.work(events);
            }
        }
    }

    pub fn push_iq(&mut self, mut samples: &[Complex32], events: &mut Vec<Event>) {
        while !samples.is_empty() {
            let now;
            (now, samples) = samples.split_at((IQ_BLOCK - self.iq.len()).min(samples.len()));
            self.iq
                .extend(now.iter().map(|sample| Complex32::new(finite_or_zero(sample.re), finite_or_zero(sample.im))));
            if self.iq.len() == IQ_BLOCK {
                self.work(events);
            }
        }
    }

    /// Whether a transmission is being read.
    pub fn is_reading(&self) -> bool {
        self.levels.is_reading() || self.tones.pipeline.is_reading()
    }

    /// Reads what is left, and goes on at `seconds` from the start of the input. FLEX's fragments and groups are kept.
    pub fn restart(&mut self, seconds: f64, events: &mut Vec<Event>) {
        self.work(events);
        self.levels.restart(seconds, events);
        self.tones.restart(seconds, events);
    }

    /// Gives what the samples so far hold, where the input has stalled.
    pub fn pause(&mut self, events: &mut Vec<Event>) {
        self.work(events);
        self.levels.pause(events);
        self.tones.pipeline.pause(events);
    }

    pub fn finish(&mut self, events: &mut Vec<Event>) {
        self.work(events);
        self.levels.finish(events);
        self.tones.restart(self.seconds(), events);
    }

    pub fn diagnosis(&self) -> Diagnosis {
        if self.has_heard() { Diagnosis::IdleOnly } else { self.diagnoser.diagnosis() }
    }

    fn has_heard(&self) -> bool {
        self.levels.has_heard() || self.tones.pipeline.has_heard()
    }

    fn seconds(&self) -> f64 {
        self.levels.buffer().seconds(self.levels.buffer().end())
    }

    fn work(&mut self, events: &mut Vec<Event>) {
        if self.levels.buffer().has_iq() {
            self.discriminator.run(&self.iq, &mut self.audio);
        }
        let start = self.seconds();
        self.levels.push(&self.audio, &self.iq, events);
        if self.levels.is_reading() != self.tones_are_paused {
            self.tones_are_paused = self.levels.is_reading();
            self.tones.restart(start, events);
        }
        if !self.tones_are_paused {
            self.tones.push(&self.audio, events);
        }
        if !self.has_heard() {
            self.diagnoser.look(&self.audio, self.levels.buffer().rate());
        }
        self.audio.clear();
        self.iq.clear();
    }
}

/// Files of floating-point samples can hold anything. What is not a number, or too large to square and sum, is silence.
pub fn finite_or_zero(sample: f32) -> f32 {
    if sample.abs() < LARGEST_SAMPLE { sample } else { 0.0 }
}
