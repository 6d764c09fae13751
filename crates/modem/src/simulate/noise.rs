//! Seeded random numbers.

use rustfft::num_complex::Complex32;

/// What a stream of numbers is for, so that two uses of one seed are independent.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Thermal = 1,
    Fading,
    Audio,
}

#[derive(Clone, Debug)]
pub(super) struct Noise(fastrand::Rng);

impl Noise {
    pub(super) fn new(seed: u64, purpose: Purpose) -> Self {
        // The generator is a hashed counter: start it far from where nearby seeds do.
        Self(fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed ^ (purpose as u64) << 56).u64(..)))
    }

    /// From 0 to 1.
    pub(super) fn uniform(&mut self) -> f64 {
        self.0.f64()
    }

    /// Two independent Gaussian values of variance 1, by Marsaglia's polar method.
    pub(super) fn gaussian(&mut self) -> Complex32 {
        loop {
            let bits = self.0.u64(..);
            let point = Complex32::new(bits as i32 as f32, (bits >> 32) as i32 as f32) / i32::MAX as f32;
            let square = point.norm_sqr();
            if square > 0.0 && square < 1.0 {
                return point * (-2.0 * square.ln() / square).sqrt();
            }
        }
    }

    /// Adds complex white noise of total power `power` to interleaved IQ.
    pub(super) fn add_to(&mut self, iq: &mut [f32], power: f32) {
        let sigma = (power / 2.0).sqrt();
        for [i, q] in iq.as_chunks_mut().0 {
            let noise = self.gaussian();
            *i += sigma * noise.re;
            *q += sigma * noise.im;
        }
    }
}
