//! The last few seconds of one signal, readable at any fractional time.
//!
//! Audio is kept as its running sum, so the mean over any stretch costs two look-ups. Since discriminator audio is a
//! frequency, that sum is also the carrier's phase, up to a scale. Times are in samples: audio sample `n` covers
//! `n..n + 1`, and the phase at time `n` belongs to IQ sample `n`.

use rustfft::num_complex::Complex32;

use super::vector::running_sums;

/// Enough for two POCSAG batches at the slowest speed.
const LEAST_SECONDS: f64 = 2.6;
/// Silence is this long under this share of the recent peak. No filtered signal stays so low for two slow symbols.
const SILENCE_SECONDS: f64 = 0.004;
const SILENCE_SHARE: f32 = 0.005;
/// One sample in fixed point, whose whole part is far cheaper to take than a float's.
const ONE: f64 = (1u64 << 32) as f64;

pub struct SampleBuffer {
    rate: f64,
    /// Seconds from the start of the input to time 0.
    origin: f64,
    /// A ring whose length is a power of two.
    sums: Vec<f64>,
    /// A ring like `sums`, or empty for audio.
    iq: Vec<Complex32>,
    written: i64,
    /// While the buffer is closed, its readers wait for no more samples.
    pub closed: bool,
}

impl SampleBuffer {
    pub fn new(rate: f64, with_iq: bool) -> Self {
        let length = ((rate * LEAST_SECONDS) as usize).next_power_of_two();
        let iq = vec![Complex32::ZERO; if with_iq { length } else { 0 }];
        Self { rate, origin: 0.0, sums: vec![0.0; length], iq, written: 0, closed: false }
    }

    /// A buffer that holds just `audio`, and has no rate.
    pub fn of(audio: &[f32]) -> Self {
        let mut buffer = Self::new((audio.len() + 2) as f64 / LEAST_SECONDS, false);
        buffer.push(audio, &[]);
        buffer
    }

    /// Forgets everything; the next sample is the one at `seconds`.
    pub fn restart(&mut self, seconds: f64) {
        (self.origin, self.written, self.closed) = (seconds, 0, false);
        self.sums[0] = 0.0;
    }

    /// `iq` is as long as `audio` on a buffer with IQ, where `audio` is in turns a sample, and otherwise empty.
    pub fn push(&mut self, audio: &[f32], iq: &[Complex32]) {
        let (mask, at) = (self.sums.len() - 1, self.written as usize);
        let (mut sum, next) = (self.sums[at & mask], at.wrapping_add(1) & mask);
        let (before_wrap, after_wrap) = audio.split_at(audio.len().min(mask + 1 - next));
        for (first, audio) in
            [(next, before_wrap)].into_iter().chain(after_wrap.chunks(mask + 1).map(|audio| (0, audio)))
        {
            sum = running_sums(sum, audio, &mut self.sums[first..][..audio.len()]);
        }
        for (offset, &sample) in iq.iter().enumerate() {
            self.iq[at.wrapping_add(offset + 1) & mask] = sample;
        }
        self.written += audio.len() as i64;
    }

    /// Whether the audio has dropped to nothing, as when a squelch closes.
    pub fn ends_in_silence(&self) -> bool {
        let peak = |seconds: f64| {
            let mut samples = vec![0.0; (seconds * self.rate) as usize];
            self.means(self.end() - samples.len() as f64, 1.0, &mut samples);
            samples.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()))
        };
        peak(SILENCE_SECONDS) <= SILENCE_SHARE * peak(LEAST_SECONDS)
    }

    pub fn rate(&self) -> f64 {
        self.rate
    }

    pub fn has_iq(&self) -> bool {
        !self.iq.is_empty()
    }

    /// The earliest time that is still kept.
    pub fn start(&self) -> f64 {
        (self.written + 1 - self.sums.len() as i64).max(0) as f64
    }

    pub fn end(&self) -> f64 {
        self.written as f64
    }

    /// Whether waiting would bring nothing more of the signal before `time`.
    pub fn reaches(&self, time: f64) -> bool {
        self.closed || time <= self.end()
    }

    /// Seconds from the start of the input.
    pub fn seconds(&self, time: f64) -> f64 {
        (self.origin + time / self.rate).max(0.0)
    }

    /// The audio's means over stretches of `width` that follow each other from `from`. Off the buffer lies silence.
    pub fn means(&self, from: f64, width: f64, means: &mut [f32]) {
        let (base, mask) = (from as i64, self.sums.len() - 1);
        let [first, last, mut time] = [self.start(), self.end(), from].map(|time| ((time - base as f64) * ONE) as i64);
        let (sums, step) = (&self.sums[..=mask], (width * ONE) as i64);
        let sum_to = |time: i64| {
            let time = time.max(first).min(last);
            let whole = base.wrapping_add(time >> 32) as usize;
            let (before, after) = (sums[whole & mask], sums[whole.wrapping_add(1) & mask]);
            before + (after - before) * (f64::from(time as u32) / ONE)
        };
        let (mut sum, per_width) = (sum_to(time), width.recip());
        for mean in means {
            time = time.wrapping_add(step);
            let next = sum_to(time);
            (*mean, sum) = (((next - sum) * per_width) as f32, next);
        }
    }

    /// The audio's sums over `length` whole samples, from those nearest to times that lie `step` apart. This is rougher
    /// than [`means`](Self::means), and three times as fast. The times must be on the buffer.
    pub fn rough_sums(&self, from: f64, step: f64, length: usize, rough: &mut [f32]) {
        let (base, mask) = (from as i64, self.sums.len() - 1);
        let (sums, mut time, step) =
            (&self.sums[..=mask], ((from + 0.5 - base as f64) * ONE) as i64, (step * ONE) as i64);
        for sum in rough {
            let first = (base + (time >> 32)) as usize;
            (*sum, time) = ((sums[first.wrapping_add(length) & mask] - sums[first & mask]) as f32, time + step);
        }
    }

    /// The carrier at `count` whole times from `first`: the IQ itself, or one of unit amplitude rebuilt from the audio,
    /// of which one unit turns the phase by `turns_per_unit` a sample.
    pub fn carrier(&self, first: i64, count: usize, turns_per_unit: f64) -> Vec<Complex32> {
        // Added to a float, this leaves the nearest whole number in its lowest bits.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let (mask, steps_per_unit, circle) = (self.sums.len() - 1, turns_per_unit * CIRCLE_STEPS as f64, &*CIRCLE);
        let [from, to] = [self.start() as i64, self.written].map(|time| (time + 1 - first).clamp(0, count as i64));
        let kept = (0..count).map(|offset| ((first + from) as usize).wrapping_add(offset) & mask);
        let sums = &self.sums[..=mask];
        let rebuilt = |at: usize| circle[(sums[at] * steps_per_unit + ROUNDER).to_bits() as usize % CIRCLE_STEPS];
        let mut carrier = vec![Complex32::ZERO; count];
        let places = carrier[from as usize..to as usize].iter_mut().zip(kept);
        match self.has_iq() {
            true => places.for_each(|(sample, at)| *sample = self.iq[at]),
            false => places.for_each(|(sample, at)| *sample = rebuilt(at)),
        }
        carrier
    }
}

/// A rebuilt phase is rounded to so many steps of a turn, which adds noise 49 dB down.
const CIRCLE_STEPS: usize = 512;

static CIRCLE: std::sync::LazyLock<[Complex32; CIRCLE_STEPS]> =
    std::sync::LazyLock::new(|| std::array::from_fn(|step| phasor(step as f64 / CIRCLE_STEPS as f64)));

/// The point on the unit circle after so many turns.
pub fn phasor(turns: f64) -> Complex32 {
    Complex32::cis(((turns - turns.floor()) * std::f64::consts::TAU) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn means_weigh_samples_by_their_share_of_the_stretch() {
        let mut buffer = SampleBuffer::new(100.0, false);
        buffer.push(&[1.0, 3.0, 5.0], &[]);
        let mut means = [0.0; 3];
        buffer.means(0.5, 1.0, &mut means);
        assert_eq!(means, [2.0, 4.0, 2.5]);
    }

    #[test]
    fn old_samples_read_as_silence() {
        let mut buffer = SampleBuffer::new(100.0, false);
        buffer.push(&[1.0; 2000], &[]);
        let mut means = [9.0; 2];
        buffer.means(buffer.start() - 10.0, 10.0, &mut means);
        assert_eq!(means, [0.0, 1.0]);
    }
}
