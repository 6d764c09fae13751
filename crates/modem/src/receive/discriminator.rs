//! Frequency demodulation.

use rustfft::num_complex::Complex32;
use wide::f32x4;

#[derive(Default)]
pub struct Discriminator {
    last: Complex32,
}

impl Discriminator {
    /// Replaces `audio` by the frequency of each sample of `iq`, in turns a sample.
    pub fn run(&mut self, iq: &[Complex32], audio: &mut Vec<f32>) {
        audio.clear();
        for four in iq.chunks(4) {
            let (mut re, mut im) = ([1.0; 4], [0.0; 4]);
            for (lane, &sample) in four.iter().enumerate() {
                let turn = sample * self.last.conj();
                (re[lane], im[lane], self.last) = (turn.re, turn.im, sample);
            }
            audio.extend_from_slice(&turns(re.into(), im.into()).to_array()[..four.len()]);
        }
    }
}

/// The angle of each point in turns, to about a hundred-thousandth of one; 0 for the origin.
fn turns(re: f32x4, im: f32x4) -> f32x4 {
    // The angle's distance from the diagonal of its quadrant is the arc tangent of a ratio within -1 to 1.
    let size = re.abs() + im.abs();
    let ratio = (im.abs() - re.abs() - f32::MIN_POSITIVE) / (size + f32::MIN_POSITIVE);
    let square = ratio * ratio;
    let series = ((square * -0.038_986_5 + 0.146_264_5) * square - 0.321_175) * square + 0.999_213_8;
    let from_imaginary_axis = f32x4::splat(0.125) - ratio * series * (1.0 / std::f32::consts::TAU);
    (f32x4::splat(0.25) - from_imaginary_axis.flip_signs(re)).flip_signs(im)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::receive::buffer::phasor;

    #[test]
    fn a_tone_gives_its_frequency() {
        for frequency in (-49..50).map(|hundredths| f64::from(hundredths) / 100.0) {
            let iq: Vec<_> = (0..7).map(|sample| phasor(frequency * f64::from(sample)) * 0.01).collect();
            let mut audio = Vec::new();
            Discriminator::default().run(&iq, &mut audio);
            assert!(audio[1..].iter().all(|&got| (f64::from(got) - frequency).abs() < 3e-5), "{frequency}: {audio:?}");
        }
    }
}
