//! Many carriers over a noise floor, as an endless stream of IQ.

use pagerlab_codec::Transmission;

use super::{
    noise::{Noise, Purpose},
    stage::amplitude,
};
use crate::{Modulator, SignalKind, TransmitError, TransmitOptions, modulate};

/// Where, when and how strongly a transmission appears in a [`Band`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// The distance from the middle of the band.
    pub offset_hz: f64,
    /// The power, in dB relative to full scale.
    pub level_db: f32,
    /// Seconds from the start of the stream. A time that has passed means now.
    pub start: f64,
}

#[derive(Clone, Debug)]
struct Sender {
    modulator: Modulator,
    gain: f32,
    /// The samples still to pass before it starts.
    wait: u64,
}

/// A stretch of radio spectrum. Its memory does not grow with the stream's length.
///
/// ```
/// use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
/// use pagerlab_modem::simulate::{Band, Placement};
///
/// let transmission = encode(Mode::Pocsag2400, &[Message::new(8, Content::Tone)], &EncodeOptions::default())?;
/// let mut band = Band::new(240_000, Some(-40.0), 1);
/// let end = band.add(&transmission, Placement { offset_hz: 50e3, level_db: -20.0, start: 0.1 })?;
/// let mut iq = [0.0; 4096];
/// while band.time() < end {
///     band.fill(&mut iq);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Band {
    rate: u32,
    noise: Noise,
    noise_power: Option<f32>,
    senders: Vec<Sender>,
    frames: u64,
}

impl Band {
    /// An empty band. `noise_db` is the power of the noise in all of it, relative to full scale.
    ///
    /// A carrier's Eb/N0 is then `level_db - noise_db + 10 log10(rate / bit_rate)`.
    pub fn new(rate: u32, noise_db: Option<f32>, seed: u64) -> Self {
        let noise_power = noise_db.map(|db| amplitude(db).powi(2));
        Self { rate, noise: Noise::new(seed, Purpose::Thermal), noise_power, senders: Vec::new(), frames: 0 }
    }

    /// Schedules a transmission, and gives the time at which it ends.
    pub fn add(&mut self, transmission: &Transmission, carrier: Placement) -> Result<f64, TransmitError> {
        let options = TransmitOptions {
            rate: Some(self.rate),
            level: Some(1.0),
            offset_hz: carrier.offset_hz,
            ..TransmitOptions::new(SignalKind::Iq)
        };
        let modulator = modulate(transmission, &options)?;
        let start = ((carrier.start * f64::from(self.rate)) as u64).max(self.frames);
        let end = (start as f64 + modulator.frames() as f64) / f64::from(self.rate);
        let wait = (start - self.frames).saturating_mul(2);
        self.senders.push(Sender { modulator, gain: amplitude(carrier.level_db), wait });
        Ok(end)
    }

    /// The seconds streamed so far.
    pub fn time(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }

    /// Writes the next samples, interleaved. An odd last sample is set to 0.
    pub fn fill(&mut self, iq: &mut [f32]) {
        // Small enough to stay in the cache while every sender is added to it.
        const CHUNK: usize = 2048;
        iq.fill(0.0);
        let frames = iq.len() / 2;
        let mut signal = [0.0; CHUNK];
        for chunk in iq[..2 * frames].chunks_mut(CHUNK) {
            self.senders.retain_mut(|sender| {
                let skipped = sender.wait.min(chunk.len() as u64);
                sender.wait -= skipped;
                let rest = &mut chunk[skipped as usize..];
                let count = sender.modulator.read(&mut signal[..rest.len()]);
                rest.iter_mut().zip(&signal[..count]).for_each(|(sum, sample)| *sum += sender.gain * sample);
                count == rest.len()
            });
            if let Some(power) = self.noise_power {
                self.noise.add_to(chunk, power);
            }
        }
        self.frames += frames as u64;
    }
}
