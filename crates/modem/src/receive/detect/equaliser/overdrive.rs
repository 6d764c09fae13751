//! Undoes an amplifier that was driven into clipping, as far as the inverse of a tanh curve can.

use crate::receive::{buffer::SampleBuffer, detect::View};

/// Where on the tanh curve the audio's peaks may lie: from slight overdrive to heavy.
const DRIVES: [f32; 4] = [0.8, 0.95, 0.99, 0.998];
/// Audio may be clipped where this share of its samples lies beyond that share of its peak. Filtered audio has 2 %.
const CROWDED: (f32, f32) = (0.1, 0.8);

#[derive(Clone, Copy, Debug)]
pub struct Overdrive {
    /// Halfway between the two clipping levels, and half their distance.
    middle: f32,
    peak: f32,
    drive: f32,
}

impl Overdrive {
    /// The curves that are worth trying on the past symbols.
    pub fn candidates(view: View) -> Vec<Self> {
        let buffer = view.buffer;
        let samples = whole_samples(buffer, view.past_start().time, view.clock.period * view.past.len() as f64);
        let (low, high) = samples.iter().fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let (middle, peak) = ((high + low) / 2.0, (high - low) / 2.0);
        let crowd = samples.iter().filter(|&sample| (sample - middle).abs() > CROWDED.1 * peak).count();
        let may_be_clipped = !buffer.has_iq() && peak.is_normal() && crowd as f32 > CROWDED.0 * samples.len() as f32;
        DRIVES.into_iter().filter(|_| may_be_clipped).map(|drive| Self { middle, peak, drive }).collect()
    }

    /// As [`SampleBuffer::means`], of the audio as it was before the amplifier.
    pub fn means(&self, buffer: &SampleBuffer, from: f64, width: f64, means: &mut [f32]) {
        let restore = |sample: f32| (((sample - self.middle) / self.peak).clamp(-1.0, 1.0) * self.drive).atanh();
        let restored: Vec<f32> =
            whole_samples(buffer, from, width * means.len() as f64).into_iter().map(restore).collect();
        SampleBuffer::of(&restored).means(from - from.floor(), width, means);
    }
}

fn whole_samples(buffer: &SampleBuffer, from: f64, length: f64) -> Vec<f32> {
    let mut samples = vec![0.0; length as usize + 2];
    buffer.means(from.floor(), 1.0, &mut samples);
    samples
}
