//! Symbols to samples.
//!
//! ```text
//! symbols -> edges -> levels -+-> compensation -> cable, mic
//!                             +-> oscillator ---> tones, iq
//! ```
//!
//! A level of 1 stands for the mode's deviation above the carrier. In audio a higher frequency is positive, so a
//! POCSAG 1 is negative.

mod compensation;
mod edges;
mod modulator;
mod options;
mod oscillator;
#[cfg(test)]
mod tests;

pub use modulator::{Calibration, Modulator, modulate};
pub(crate) use modulator::{TONES_MIDDLE_HZ, TONES_SHIFT_HZ};
pub use options::{Setting, SignalKind, TransmitError, TransmitOptions};
pub(crate) use oscillator::Oscillator;
