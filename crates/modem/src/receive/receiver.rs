//! The streaming receiver that files, microphones and dongles all go through.

use rustfft::num_complex::Complex32;

use super::{Diagnosis, Event, Input, ReceiverOptions, UnsupportedRate, channel::Channel, track::BurstIds};

/// Finds and decodes POCSAG and FLEX in a stream of samples, with nothing to set.
///
/// The events do not depend on how the stream is cut into chunks, and memory does not grow with its length.
pub struct Receiver {
    source: Source,
}

enum Source {
    Audio(Channel),
    Iq(CentreChannel),
}

impl Receiver {
    /// Fails only for a sample rate outside the limits of [`Input`].
    pub fn new(input: Input, options: ReceiverOptions) -> Result<Self, UnsupportedRate> {
        input.check()?;
        let source = match input {
            Input::Audio { rate } => Source::Audio(Channel::audio(rate, options)),
            Input::Iq { rate, .. } => Source::Iq(CentreChannel::new(rate, options)),
        };
        Ok(Self { source })
    }

    /// Takes the next samples, any number of them, and gives what they completed.
    pub fn push(&mut self, samples: &[f32]) -> Vec<Event> {
        let mut events = Vec::new();
        match &mut self.source {
            Source::Audio(channel) => channel.push_audio(samples, &mut events),
            Source::Iq(centre) => centre.push(samples, &mut events),
        }
        events
    }

    /// Gives what is still held at the end of the input.
    pub fn finish(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        match &mut self.source {
            Source::Audio(channel) | Source::Iq(CentreChannel { channel, .. }) => channel.finish(&mut events),
        }
        events
    }

    /// What the input held so far, for when it gave no page.
    pub fn diagnosis(&self) -> Diagnosis {
        match &self.source {
            Source::Audio(channel) | Source::Iq(CentreChannel { channel, .. }) => channel.diagnosis(),
        }
    }
}

/// The one channel in the middle of an IQ band.
struct CentreChannel {
    channel: Channel,
    taps: Vec<f32>,
    stride: usize,
    pending: Vec<f32>,
}

impl CentreChannel {
    fn new(rate: u32, options: ReceiverOptions) -> Self {
        let (stride, half) = ((rate / 22_000).max(1) as usize, (rate / 2000) as i32);
        let tap = |index: i32| {
            let (x, cutoff) = (std::f32::consts::PI * (index as f32 + 0.5), 16_000.0 / rate as f32);
            (x * cutoff.min(1.0)).sin() / x * (x / (2 * half) as f32).cos().powi(2)
        };
        let channel = Channel::iq(f64::from(rate) / stride as f64, options, BurstIds::default());
        Self { channel, taps: (-half..half).map(tap).collect(), stride, pending: Vec::new() }
    }

    fn push(&mut self, samples: &[f32], events: &mut Vec<Event>) {
        self.pending.extend_from_slice(samples);
        let filter = |window: &[f32]| {
            window.chunks_exact(2).zip(&self.taps).map(|(iq, tap)| Complex32::new(iq[0], iq[1]) * tap).sum()
        };
        let narrow: Vec<Complex32> =
            self.pending.windows(2 * self.taps.len()).step_by(2 * self.stride).map(filter).collect();
        self.pending.drain(..2 * self.stride * narrow.len());
        self.channel.push_iq(&narrow, events);
    }
}
