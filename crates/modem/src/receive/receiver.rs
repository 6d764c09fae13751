//! The streaming receiver that files, microphones and dongles all go through.

use super::{
    Deduplicator, Diagnosis, Event, Input, ReceiverOptions, Settings, Suspect, UnsupportedRate, channel::Channel,
};
use crate::band::{Carrier, Channeliser};

/// Finds and decodes POCSAG and FLEX in a stream of samples, with nothing to set. In IQ it decodes every carrier in the
/// band, up to 32 at once.
///
/// The events do not depend on how the stream is cut into chunks, and memory does not grow with its length.
///
/// ```
/// use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
/// use pagerlab_modem::{Event, Input, Receiver, ReceiverOptions, SignalKind, TransmitOptions, modulate};
///
/// let sent = encode(Mode::Flex1600x2, &[Message::new(8, Content::Alpha("Hi".into()))], &EncodeOptions::default())?;
/// let options = TransmitOptions { rate: Some(96_000), offset_hz: 25e3, ..TransmitOptions::new(SignalKind::Iq) };
/// let iq: Vec<f32> = modulate(&sent, &options)?.collect();
///
/// let input = Input::Iq { rate: 96_000, centre_hz: Some(169.625e6) };
/// let mut receiver = Receiver::new(input, ReceiverOptions::default())?;
/// let mut events = receiver.push(&iq);
/// events.extend(receiver.finish());
/// let [Event::Page(heard)] = &events[..] else { panic!("{events:?}") };
/// assert_eq!(heard.page.text, "Hi");
/// assert!((heard.signal.frequency_hz.unwrap() - 169.65e6).abs() < 200.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Receiver {
    front_end: FrontEnd,
}

enum FrontEnd {
    Audio(Box<Channel>, Deduplicator),
    Iq(Box<Channeliser>),
}

impl Receiver {
    /// Fails only for a sample rate outside the limits of [`Input`].
    pub fn new(input: Input, options: ReceiverOptions) -> Result<Self, UnsupportedRate> {
        Self::with(input, Settings::new(options))
    }

    /// One that also looks out for what it cannot read, at some cost in time. See [`take_suspects`](Self::take_suspects).
    pub fn suspecting(input: Input, options: ReceiverOptions) -> Result<Self, UnsupportedRate> {
        let mut settings = Settings::new(options);
        settings.suspects = true;
        Self::with(input, settings)
    }

    /// One that is switched on at any moment. It does not blame a sender for a preamble whose start it missed.
    pub fn live(input: Input, options: ReceiverOptions) -> Result<Self, UnsupportedRate> {
        let mut settings = Settings::new(options);
        settings.is_live = true;
        Self::with(input, settings)
    }

    fn with(input: Input, settings: Settings) -> Result<Self, UnsupportedRate> {
        input.check()?;
        let front_end = match input {
            Input::Audio { rate } => FrontEnd::Audio(Channel::audio(rate, settings).into(), Deduplicator::default()),
            Input::Iq { rate, centre_hz } => FrontEnd::Iq(Channeliser::new(rate, centre_hz, settings).into()),
        };
        Ok(Self { front_end })
    }

    /// Takes the next samples, any number of them, and gives what they completed.
    pub fn push(&mut self, samples: &[f32]) -> Vec<Event> {
        self.work(|channel, events| channel.push_audio(samples, events), |band, events| band.push(samples, events))
    }

    /// Gives what is held back for want of more samples, where the input has stalled, as behind a closed squelch.
    ///
    /// Call it after about half a second without samples. Reception can go on afterwards: a transmission that was still
    /// on air when the samples stopped is not disturbed.
    pub fn pause(&mut self) -> Vec<Event> {
        self.work(Channel::pause, Channeliser::pause)
    }

    /// Gives what is still held at the end of the input.
    pub fn finish(&mut self) -> Vec<Event> {
        self.work(Channel::finish, Channeliser::finish)
    }

    /// What the input held so far, for when it gave no page.
    pub fn diagnosis(&self) -> Diagnosis {
        match &self.front_end {
            FrontEnd::Audio(channel, _) => channel.diagnosis(),
            FrontEnd::Iq(band) => band.diagnosis(),
        }
    }

    /// The stretches that looked like paging and have ended since the last call, if it is [`suspecting`](Self::suspecting).
    /// Those that no [`Burst`](super::Burst) touches were not read.
    pub fn take_suspects(&mut self) -> Vec<Suspect> {
        match &mut self.front_end {
            FrontEnd::Audio(channel, _) => channel.take_suspects(),
            FrontEnd::Iq(band) => band.take_suspects(),
        }
    }

    /// The carriers in an IQ band, the lowest first. Audio has none.
    pub fn carriers(&self) -> Vec<Carrier> {
        self.band().map(Channeliser::carriers).unwrap_or_default()
    }

    /// Fills `row`, which may have any length, with the spectrum of the whole IQ band, the lowest frequency first.
    ///
    /// Each number is the mean power in its share of the band since the last call (or over the last 2 s at most), in dB
    /// relative to a carrier of amplitude 1. The DC offset is left out. New data comes 25 times a second of input;
    /// where there is none, as for audio, `row` is left alone and the result is false.
    pub fn spectrum(&mut self, row: &mut [f32]) -> bool {
        self.band_mut().is_some_and(|band| band.survey.take_row(row))
    }

    /// Starts to demodulate the FM sound at a distance from the middle of the IQ band, or stops. Decoding goes on as before.
    pub fn listen(&mut self, offset_hz: Option<f32>) {
        if let Some(band) = self.band_mut() {
            band.listener.listen(offset_hz);
        }
    }

    /// The sound that was [listened](Self::listen) to since the last call, up to the last 2 s, from -1 to 1.
    pub fn take_audio(&mut self) -> Vec<f32> {
        self.band_mut().map(|band| band.listener.audio.drain(..).collect()).unwrap_or_default()
    }

    /// The sample rate of [`take_audio`](Self::take_audio), between 22 and 27 kHz; 0 for audio input.
    pub fn audio_rate(&self) -> f64 {
        self.band().map_or(0.0, |band| band.listener.tuner.rate())
    }

    fn work(
        &mut self,
        on_audio: impl FnOnce(&mut Channel, &mut Vec<Event>),
        on_iq: impl FnOnce(&mut Channeliser, &mut Vec<Event>),
    ) -> Vec<Event> {
        let mut events = Vec::new();
        match &mut self.front_end {
            FrontEnd::Audio(channel, deduplicator) => {
                on_audio(channel, &mut events);
                events.retain(|event| deduplicator.is_new(event, Default::default()));
            }
            FrontEnd::Iq(band) => on_iq(band, &mut events),
        }
        events
    }

    fn band(&self) -> Option<&Channeliser> {
        if let FrontEnd::Iq(band) = &self.front_end { Some(band) } else { None }
    }

    fn band_mut(&mut self) -> Option<&mut Channeliser> {
        if let FrontEnd::Iq(band) = &mut self.front_end { Some(band) } else { None }
    }
}
