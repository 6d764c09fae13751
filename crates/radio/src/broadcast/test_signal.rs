//! Test signals for decoders: pages as a receiver would record them over a simulated channel.

use std::ops::RangeInclusive;

use pagerlab_codec::Transmission;
use pagerlab_modem::{
    Setting, SignalKind, TransmitError, TransmitOptions, modulate,
    simulate::{Link, Preset},
};
use serde::{Deserialize, Serialize};

use super::{Broadcast, SendError, samples::Samples};

/// The simulation holds the whole signal several times over. This is 7 minutes of audio, or 10 s at 2 MS/s.
const MOST_FRAMES: u64 = 20_000_000;
/// The least rate at which the air is simulated, whatever the audio's.
const AIR_RATE: u64 = 48_000;

/// What the channel does to a signal. The same values give the same samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct TestSignal {
    /// The energy of a bit over the noise density on air, in dB; none for no noise.
    pub ebn0_db: Option<f32>,
    /// How far the carrier lies above the receiver's frequency.
    pub mistune_hz: f64,
    /// How fast the sender's clock runs, in parts per million.
    pub clock_ppm: f64,
    /// What follows the receiver's discriminator; none for nothing. Not for IQ.
    pub filters: Option<Preset>,
    /// Picks the noise and the room.
    pub seed: u32,
}

impl Broadcast {
    /// What a receiver records of `transmission`: IQ where that is the signal, and otherwise an FM receiver's audio.
    /// Of the `options`, only the signal, rate, polarity and offset count.
    pub fn test_signal(
        transmission: Transmission,
        options: &TransmitOptions,
        test: &TestSignal,
    ) -> Result<Self, SendError> {
        let (iq, rate) = (options.signal == SignalKind::Iq, options.rate_or_default());
        let plain =
            TransmitOptions { rate: Some(rate), offset_hz: options.offset_hz, ..TransmitOptions::new(options.signal) };
        let clean = modulate(&transmission, &plain)?;
        within("Eb/N0", test.ebn0_db.unwrap_or_default().into(), -20.0..=100.0, "dB")?;
        within("the mistuning", test.mistune_hz, -10_000.0..=10_000.0, "Hz")?;
        within("the clock's error", test.clock_ppm, -100_000.0..=100_000.0, "ppm")?;
        let problem = match options.signal {
            SignalKind::Mic => "a test signal is what a receiver records: choose the signal cable, tones or iq",
            _ if iq && test.filters.is_some_and(|filters| filters != Preset::Iq) => {
                "a radio's filters act on audio, not on IQ"
            }
            _ if clean.frames() * AIR_RATE.div_ceil(rate.into()) > MOST_FRAMES => {
                "this is too long for a test signal: send fewer pages, or choose a lower sample rate"
            }
            _ => "",
        };
        if !problem.is_empty() {
            return Err(refusal(problem.into()));
        }
        let link = Link {
            rate,
            ebn0_db: test.ebn0_db,
            offset_hz: test.mistune_hz + if iq { options.offset_hz } else { 0.0 },
            clock_percent: test.clock_ppm / 1e4,
            invert: options.invert,
            tones: options.signal == SignalKind::Tones,
            audio: (!iq).then(|| test.filters.and_then(Preset::stages).unwrap_or_default()),
            seed: test.seed.into(),
            ..Link::default()
        };
        let recorded = link.carry(std::slice::from_ref(&transmission))?;
        let samples = Samples::held(recorded, rate, clean.channels(), link.pause + clean.start());
        let mut broadcast = Self::empty(options);
        broadcast.add(samples, options.invert, Some(transmission), String::new());
        Ok(broadcast)
    }
}

fn refusal(reason: String) -> SendError {
    TransmitError { setting: Setting::Signal, reason }.into()
}

fn within(name: &str, value: f64, limits: RangeInclusive<f64>, unit: &str) -> Result<(), SendError> {
    let outside = || refusal(format!("{name} must be {} to {} {unit}, not {value}", limits.start(), limits.end()));
    limits.contains(&value).then_some(()).ok_or_else(outside)
}

#[cfg(test)]
mod tests {
    use pagerlab_codec::{Content, Message, Mode, Note, encode};
    use pagerlab_modem::{Event, Input, Receiver};

    use super::*;

    fn samples(signal: SignalKind, test: TestSignal) -> Result<Vec<f32>, SendError> {
        let page = encode(Mode::Pocsag1200, &[Message::new(8, Content::Alpha("Hello".into()))], &Default::default())?;
        let options = TransmitOptions { rate: Some(48_000), ..TransmitOptions::new(signal) };
        let mut broadcast = Broadcast::test_signal(page, &options, &test)?;
        let mut samples = vec![0.0; broadcast.frames() as usize * broadcast.channels()];
        broadcast.read(&mut samples);
        Ok(samples)
    }

    #[test]
    fn a_receiver_finds_the_mistuning_and_the_clocks_error() {
        let test = TestSignal { ebn0_db: Some(25.0), mistune_hz: 1500.0, clock_ppm: 10_000.0, ..TestSignal::default() };
        let mut receiver = Receiver::new(Input::Iq { rate: 48_000, centre_hz: None }, Default::default()).unwrap();
        let events = [receiver.push(&samples(SignalKind::Iq, test).unwrap()), receiver.finish()].concat();
        let [Event::Page(heard)] = &events[..] else { panic!("{events:?}") };
        assert!((heard.signal.offset_hz - 1500.0).abs() < 100.0, "{heard:?}");
        assert!(
            matches!(heard.page.notes[..], [Note::ClockOff { percent }] if (percent - 1.0).abs() < 0.1),
            "{heard:?}"
        );
    }

    #[test]
    fn the_seed_alone_picks_the_noise() {
        let noisy = |seed| {
            samples(SignalKind::Cable, TestSignal { ebn0_db: Some(10.0), seed, ..TestSignal::default() }).unwrap()
        };
        assert!(noisy(1) == noisy(1) && noisy(1) != noisy(2));
    }

    #[test]
    fn what_cannot_be_simulated_is_refused() {
        let none = TestSignal::default();
        for (signal, test) in [
            (SignalKind::Mic, none),
            (SignalKind::Iq, TestSignal { filters: Some(Preset::Room), ..none }),
            (SignalKind::Cable, TestSignal { ebn0_db: Some(f32::NAN), ..none }),
            (SignalKind::Cable, TestSignal { mistune_hz: 1e6, ..none }),
        ] {
            assert!(samples(signal, test).is_err(), "{test:?}");
        }
    }
}
