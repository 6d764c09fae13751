//! One radio channel, as audio or as narrow IQ, of any scale and either sign. It is read as levels and as audible tones.
//!
//! Samples are worked in blocks of a fixed length, so the result cannot depend on how they were handed in.

use rustfft::num_complex::Complex32;

use super::{
    Diagnosis, Event, Settings, Suspect, buffer::SampleBuffer, diagnosis::Diagnoser, discriminator::Discriminator,
    lookout::Lookout, pipeline::Pipeline, tones::ToneReceiver,
};

/// About 46 and 23 ms, by which a page can be delayed. Audio is searched all day, which longer blocks make cheaper.
const AUDIO_BLOCK: usize = 1024;
const IQ_BLOCK: usize = 512;
/// Faster audio is summed down to no less than this rate. The detectors only ever sum samples, so nothing is lost.
const LEAST_AUDIO_RATE: u32 = 22_000;
/// Millions of squares of this size can be summed in single precision.
const LARGEST_SAMPLE: f32 = 1e12;

pub struct Channel {
    levels: Pipeline,
    tones: ToneReceiver,
    diagnoser: Diagnoser,
    lookout: Option<Lookout>,
    /// Samples in for each sample worked on.
    stride: usize,
    discriminator: Discriminator,
    audio: Vec<f32>,
    iq: Vec<Complex32>,
}

impl Channel {
    pub fn audio(rate: u32, settings: Settings) -> Self {
        let stride = (rate / LEAST_AUDIO_RATE).max(1);
        Self::new(SampleBuffer::new(f64::from(rate) / f64::from(stride), false), stride as usize, settings)
    }

    /// For IQ at 12 to 40 kS/s, filtered to about 8 kHz either side of a carrier that lies within 2.5 kHz of 0.
    pub fn iq(rate: f64, settings: Settings) -> Self {
        Self::new(SampleBuffer::new(rate, true), 1, settings)
    }

    fn new(buffer: SampleBuffer, stride: usize, settings: Settings) -> Self {
        let lookout = settings.suspects.then(|| Lookout::new(buffer.rate()));
        let (tones, levels) =
            (ToneReceiver::new(buffer.rate(), settings.clone()), Pipeline::new(buffer, false, settings));
        let (discriminator, audio, iq) = Default::default();
        Self { levels, tones, diagnoser: Diagnoser::new(), lookout, stride, discriminator, audio, iq }
    }

    pub fn push_audio(&mut self, mut samples: &[f32], events: &mut Vec<Event>) {
        while fill(&mut self.audio, AUDIO_BLOCK * self.stride, &mut samples, finite_or_zero) {
            self.work(events);
        }
    }

    pub fn push_iq(&mut self, mut samples: &[Complex32], events: &mut Vec<Event>) {
        while fill(&mut self.iq, IQ_BLOCK, &mut samples, std::convert::identity) {
            self.work(events);
        }
    }

    /// Whether a transmission is being read.
    pub fn is_reading(&self) -> bool {
        self.levels.is_reading() || self.tones.pipeline.is_reading()
    }

    /// How far above the middle of the channel the carrier lies, while its levels are being read.
    pub fn offset_hz(&self) -> Option<f32> {
        self.levels.is_reading().then(|| self.levels.offset_hz())
    }

    /// Reads what is left, and goes on at `seconds` from the start of the input. FLEX's fragments and groups are kept.
    pub fn restart(&mut self, seconds: f64, events: &mut Vec<Event>) {
        self.work(events);
        self.lookout.iter_mut().for_each(Lookout::rest);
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
        self.lookout.iter_mut().for_each(Lookout::rest);
        self.levels.finish(events);
        self.tones.restart(self.levels.seconds(), events);
    }

    pub fn diagnosis(&self) -> Diagnosis {
        if self.has_heard() { Diagnosis::IdleOnly } else { self.diagnoser.diagnosis() }
    }

    pub fn take_suspects(&mut self) -> Vec<Suspect> {
        self.lookout.as_mut().map(|lookout| std::mem::take(&mut lookout.suspects)).unwrap_or_default()
    }

    fn has_heard(&self) -> bool {
        self.levels.has_heard() || self.tones.pipeline.has_heard()
    }

    fn work(&mut self, events: &mut Vec<Event>) {
        let short_of_a_sum = self.audio.split_off(self.audio.len() / self.stride * self.stride);
        if self.levels.buffer.has_iq() {
            self.audio = self.discriminator.run(&self.iq);
        } else if self.stride > 1 {
            self.audio = self.audio.chunks(self.stride).map(|samples| samples.iter().sum()).collect();
        }
        self.levels.push(&self.audio, &self.iq, events);
        // Tones are not looked for while levels are being read.
        match self.levels.is_reading() {
            true => self.tones.restart(self.levels.seconds(), events),
            false => self.tones.push(&self.audio, events),
        }
        match (self.is_reading(), &mut self.lookout) {
            (true, Some(lookout)) => lookout.rest(),
            (false, Some(lookout)) => lookout.look(&self.audio, self.levels.seconds()),
            (_, None) => {}
        }
        if !self.has_heard() {
            self.diagnoser.look(&self.audio, self.levels.buffer.rate());
        }
        short_of_a_sum.clone_into(&mut self.audio);
        self.iq.clear();
    }
}

/// Moves samples off the front of `samples` until the `block` has this `length`, and says whether it has.
pub fn fill<T: Copy>(block: &mut Vec<T>, length: usize, samples: &mut &[T], clean: impl Fn(T) -> T) -> bool {
    let now;
    (now, *samples) = samples.split_at((length - block.len()).min(samples.len()));
    block.extend(now.iter().copied().map(clean));
    block.len() == length
}

/// Files of floating-point samples can hold anything. What is not a number, or too large to square and sum, is silence.
pub fn finite_or_zero(sample: f32) -> f32 {
    if sample.abs() < LARGEST_SAMPLE { sample } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::fixture::{hello, square_wave};

    #[test]
    fn fast_audio_is_summed_down_and_keeps_its_time_through_pauses() {
        let sent = hello(pagerlab_codec::Mode::Pocsag1200);
        let audio: Vec<f32> = square_wave(&sent).into_iter().flat_map(|level| [level; 5]).collect();
        let (mut channel, mut events) = (Channel::audio(96_000, Default::default()), Vec::new());
        assert_eq!(channel.levels.buffer.rate(), 24_000.0);
        for chunk in audio.chunks(999) {
            channel.push_audio(chunk, &mut events);
            channel.pause(&mut events);
        }
        channel.finish(&mut events);
        let [Event::Page(heard)] = &events[..] else { panic!("{events:?}") };
        assert!((heard.page.time - sent.pages(Default::default())[0].time).abs() < 1e-4, "{heard:?}");
    }
}
