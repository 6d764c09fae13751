//! Frequency demodulation by a polar discriminator: the angle from each sample to the next.
//!
//! The result is in turns a sample, from -0.5 to 0.5, and positive above the middle of the channel.

use std::f32::consts::TAU;

use rustfft::num_complex::Complex32;
use wide::f32x4;

#[derive(Default)]
pub struct Discriminator {
    last: Complex32,
}

impl Discriminator {
    /// The frequency of each sample of `iq`.
    pub fn run(&mut self, iq: &[Complex32]) -> Vec<f32> {
        let mut audio = Vec::with_capacity(iq.len());
        for four in iq.chunks(4) {
            let (mut re, mut im) = ([1.0; 4], [0.0; 4]);
            for (lane, &sample) in four.iter().enumerate() {
                let turn = sample * self.last.conj();
                (re[lane], im[lane], self.last) = (turn.re, turn.im, sample);
            }
            audio.extend_from_slice(&(f32x4::from(im).atan2(re.into()) * TAU.recip()).to_array()[..four.len()]);
        }
        audio
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::buffer::phasor;

    #[test]
    fn a_tone_gives_its_frequency() {
        for frequency in (-49..50).map(|hundredths| f64::from(hundredths) / 100.0) {
            let iq: Vec<_> = (0..7).map(|sample| phasor(frequency * f64::from(sample)) * 0.01).collect();
            let audio = Discriminator::default().run(&iq);
            assert!(audio[1..].iter().all(|&got| (f64::from(got) - frequency).abs() < 3e-5), "{frequency}: {audio:?}");
        }
    }
}
