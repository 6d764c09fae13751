//! The sound of one frequency, as a narrow-FM receiver would give it.

use std::collections::VecDeque;

use rustfft::num_complex::Complex32;

use crate::receive::Discriminator;

/// The deviation that gives full scale.
const FULL_SCALE_HZ: f64 = 8000.0;
/// Older sound that was not taken is dropped.
const KEPT_SECONDS: f64 = 2.0;

pub struct Listener {
    pub offset_hz: f32,
    rate: f64,
    discriminator: Discriminator,
    block: Vec<f32>,
    audio: VecDeque<f32>,
}

impl Listener {
    pub fn new(offset_hz: f32, rate: f64) -> Self {
        Self { offset_hz, rate, discriminator: Discriminator::default(), block: Vec::new(), audio: VecDeque::new() }
    }

    pub fn push(&mut self, iq: &[Complex32]) {
        self.discriminator.run(iq, &mut self.block);
        let gain = (self.rate / FULL_SCALE_HZ) as f32;
        self.audio.extend(self.block.iter().map(|turns| (turns * gain).clamp(-1.0, 1.0)));
        self.audio.drain(..self.audio.len().saturating_sub((KEPT_SECONDS * self.rate) as usize));
    }

    pub fn take(&mut self) -> Vec<f32> {
        self.audio.drain(..).collect()
    }
}
