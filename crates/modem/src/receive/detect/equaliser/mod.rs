//! The detector for audio that has been through filters, loudspeakers and rooms.
//!
//! It keeps fitting a linear [`model`] to the decided symbols, whitens the audio by it, and searches a trellis for the
//! symbols whose pulses explain the rest. It assumes nothing of the filters but that they change slowly. What is not
//! linear is taken out first, where it shows: a swinging [`gain`], and [`overdrive`].

mod adaptive;
mod comparison;
mod gain;
mod model;
mod overdrive;
mod reading;

use adaptive::Adaptive;
pub use adaptive::evidence;
use overdrive::Overdrive;

use super::{
    prior::Priors,
    symbol::{Levels, SoftSymbol},
};
use crate::receive::{
    buffer::SampleBuffer,
    timing::{Clock, TimingError},
};

/// Undoing overdrive must raise the ratio of signal to noise by this factor.
const WORTH_UNDOING: f32 = 1.15;

/// A voice filter leaves little of a slow symbol but its edges, which it takes some 3000 samples a second to see.
#[derive(Clone)]
pub enum Equaliser {
    Fast(Adaptive<2>),
    Medium(Adaptive<4>),
    Slow(Adaptive<6>),
}

macro_rules! either {
    ($equaliser:expr, $method:ident($($argument:expr),*)) => {
        match $equaliser {
            Equaliser::Fast(adaptive) => adaptive.$method($($argument),*),
            Equaliser::Medium(adaptive) => adaptive.$method($($argument),*),
            Equaliser::Slow(adaptive) => adaptive.$method($($argument),*),
        }
    };
}

impl Equaliser {
    /// Trained on `known` symbols that start at the clock's time.
    pub fn fit(buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> Self {
        let linear = Self::fit_behind(None, buffer, clock, known);
        Self::rival_for_overdrive(buffer, clock, known, linear.snr()).unwrap_or(linear)
    }

    fn fit_behind(overdrive: Option<Overdrive>, buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> Self {
        match buffer.rate() / clock.period {
            ..800.0 if !buffer.has_iq() => Self::Slow(Adaptive::fit(buffer, clock, known, overdrive)),
            ..1400.0 if !buffer.has_iq() => Self::Medium(Adaptive::fit(buffer, clock, known, overdrive)),
            _ => Self::Fast(Adaptive::fit(buffer, clock, known, overdrive)),
        }
    }

    /// A fresh one that takes overdrive to be as this one does.
    pub fn fit_alike(&self, buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> Self {
        Self::fit_behind(either!(self, overdrive()), buffer, clock, known)
    }

    /// A fresh one that undoes more overdrive or less, if the `known` symbols show that to be clearly better. A preamble
    /// is one tone, on which overdrive hardly shows.
    pub fn reconsidered(&self, buffer: &SampleBuffer, clock: &Clock, known: &[f32]) -> Option<Self> {
        let own = self.fit_alike(buffer, clock, known).snr();
        Self::rival_for_overdrive(buffer, clock, known, own.max(0.5 * self.snr()))
    }

    fn rival_for_overdrive(buffer: &SampleBuffer, clock: &Clock, known: &[f32], snr: f32) -> Option<Self> {
        let curves = Overdrive::candidates(buffer, clock, known.len());
        let rivals = curves.into_iter().map(|curve| Self::fit_behind(Some(curve), buffer, clock, known));
        rivals.max_by(|a, b| a.snr().total_cmp(&b.snr())).filter(|best| best.snr() > WORTH_UNDOING * snr)
    }

    pub fn snr(&self) -> f32 {
        either!(self, snr())
    }

    /// The part of that ratio which lies early enough in the pulse for the trellis to use it.
    pub fn usable_snr(&self) -> f32 {
        either!(self, usable_snr())
    }

    pub fn is_inverted(&self) -> bool {
        either!(self, is_inverted())
    }

    /// `past` holds the symbols before the clock's time, or none where they are not known.
    pub fn read(
        &self,
        buffer: &SampleBuffer,
        clock: &Clock,
        past: &[f32],
        levels: Levels,
        known: Priors,
        symbols: &mut [SoftSymbol],
    ) {
        either!(self, read(buffer, clock, past, levels, known, symbols));
    }

    /// The negative log-likelihood of each word that the next 32 symbols may be, but for a constant.
    pub fn word_costs(&self, buffer: &SampleBuffer, clock: &Clock, past: &[f32]) -> Box<dyn Fn(u32) -> f32> {
        either!(self, word_costs(buffer, clock, past))
    }

    /// `history` ends with the `count` symbols from the clock's time.
    pub fn learn(
        &mut self,
        buffer: &SampleBuffer,
        clock: &Clock,
        history: &[f32],
        count: usize,
        confirmed: bool,
    ) -> Option<TimingError> {
        either!(self, learn(buffer, clock, history, count, confirmed))
    }
}
