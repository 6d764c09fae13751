//! Takes a birdie out of a channel.
//!
//! A one-pole resonator follows the line's amplitude and phase, and its output is subtracted. The line may be the
//! signal's own, such as the carrier of a voice radio. A frequency-modulated signal has a constant envelope, which a
//! foreign line disturbs and its own lines keep. So the notch applies only to blocks whose envelope it steadies.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

use crate::receive::phasor;

/// Half the notch's width: a small part of the slowest signal's, yet it settles in 5 ms.
const HALF_WIDTH_HZ: f64 = 30.0;

#[derive(Default)]
pub struct Notch {
    /// The line, as it will be at the next sample.
    line: Complex32,
}

impl Notch {
    /// The line lies `hz` from the middle of the channel, which has `rate` samples a second.
    pub fn apply(&mut self, samples: &mut [Complex32], hz: f64, rate: f64) {
        let (turn, gain) = (phasor(hz / rate), (TAU * HALF_WIDTH_HZ / rate) as f32);
        let cancel = |&sample: &Complex32| {
            let rest = sample - self.line;
            self.line = (self.line + rest * gain) * turn;
            rest
        };
        let notched: Vec<Complex32> = samples.iter().map(cancel).collect();
        if power_deviation(&notched) < power_deviation(samples) {
            samples.copy_from_slice(&notched);
        }
    }
}

fn power_deviation(samples: &[Complex32]) -> f32 {
    let powers = || samples.iter().map(|sample| f64::from(sample.norm_sqr()));
    let mean = powers().sum::<f64>() / samples.len() as f64;
    (powers().map(|power| (power - mean).powi(2)).sum::<f64>() / samples.len() as f64).sqrt() as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_foreign_line_goes_and_a_signals_own_carrier_stays() {
        const RATE: f64 = 24_000.0;
        let signal = |index: usize| phasor(0.15 * (TAU * 1200.0 * index as f64 / RATE).sin());
        for (hz, height) in [(2700.0, 2.0), (0.0, 0.0)] {
            let mut samples: Vec<_> =
                (0..4800).map(|index| signal(index) + phasor(hz * index as f64 / RATE) * height).collect();
            let mut notch = Notch::default();
            samples.chunks_mut(150).for_each(|block| notch.apply(block, hz, RATE));
            let error = (2400..4800).map(|index| (samples[index] - signal(index)).norm()).fold(0.0, f32::max);
            assert!(error < 0.1, "{hz}: {error}");
        }
    }
}
