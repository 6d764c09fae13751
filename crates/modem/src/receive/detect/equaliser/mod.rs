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
    known::Known,
    symbol::{Levels, SoftSymbol},
};
use crate::receive::{
    clock::{Clock, Lateness},
    tape::Tape,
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
    pub fn fit(tape: &Tape, clock: &Clock, known: &[f32]) -> Self {
        let linear = Self::fit_behind(None, tape, clock, known);
        Self::rival_for_overdrive(tape, clock, known, linear.snr()).unwrap_or(linear)
    }

    fn fit_behind(overdrive: Option<Overdrive>, tape: &Tape, clock: &Clock, known: &[f32]) -> Self {
        match tape.rate() / clock.period {
            ..800.0 if !tape.has_iq() => Self::Slow(Adaptive::fit(tape, clock, known, overdrive)),
            ..1400.0 if !tape.has_iq() => Self::Medium(Adaptive::fit(tape, clock, known, overdrive)),
            _ => Self::Fast(Adaptive::fit(tape, clock, known, overdrive)),
        }
    }

    /// A fresh one that takes overdrive to be as this one does.
    pub fn fit_alike(&self, tape: &Tape, clock: &Clock, known: &[f32]) -> Self {
        Self::fit_behind(either!(self, overdrive()), tape, clock, known)
    }

    /// A fresh one that undoes more overdrive or less, if the `known` symbols show that to be clearly better. A preamble
    /// is one tone, on which overdrive hardly shows.
    pub fn reconsidered(&self, tape: &Tape, clock: &Clock, known: &[f32]) -> Option<Self> {
        let own = self.fit_alike(tape, clock, known).snr();
        Self::rival_for_overdrive(tape, clock, known, own.max(0.5 * self.snr()))
    }

    fn rival_for_overdrive(tape: &Tape, clock: &Clock, known: &[f32], snr: f32) -> Option<Self> {
        let curves = Overdrive::candidates(tape, clock, known.len());
        let rivals = curves.into_iter().map(|curve| Self::fit_behind(Some(curve), tape, clock, known));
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
        tape: &Tape,
        clock: &Clock,
        past: &[f32],
        levels: Levels,
        known: Known,
        symbols: &mut [SoftSymbol],
    ) {
        either!(self, read(tape, clock, past, levels, known, symbols));
    }

    /// The negative log-likelihood of each word that the next 32 symbols may be, but for a constant.
    pub fn word_costs(&self, tape: &Tape, clock: &Clock, past: &[f32]) -> Box<dyn Fn(u32) -> f32> {
        either!(self, word_costs(tape, clock, past))
    }

    /// `history` ends with the `count` symbols from the clock's time.
    pub fn learn(
        &mut self,
        tape: &Tape,
        clock: &Clock,
        history: &[f32],
        count: usize,
        confirmed: bool,
    ) -> Option<Lateness> {
        either!(self, learn(tape, clock, history, count, confirmed))
    }
}
