//! What a demodulator can tell of its signal.

use super::Demodulator;
use crate::receive::{
    Eye, Signal,
    buffer::SampleBuffer,
    detect::{mean, slicer::Slicer},
};

/// The quality is given within this range, in dB.
const QUALITY_DB: (f32, f32) = (-20.0, 40.0);
const EYE_TRACES: usize = 64;
const EYE_POINTS_PER_SYMBOL: usize = 12;
/// Where the outer levels lie in an eye's traces.
const EYE_LEVEL: f32 = 64.0;

impl Demodulator {
    /// The signal as the leader sees it, and its offset as the last detector in the list does that can tell it.
    pub fn signal(&self, buffer: &SampleBuffer) -> Signal {
        let measure = |index: usize| self.members[index].detector.measure(self.view(buffer));
        let offset = (0..self.members.len()).rev().find_map(|index| measure(index).offset).unwrap_or(0.0);
        let (leader, offset_hz) = (measure(self.leader()), (offset * buffer.rate()) as f32);
        let quality_db = (10.0 * leader.snr.log10()).max(QUALITY_DB.0).min(QUALITY_DB.1);
        Signal { quality_db, offset_hz, inverted: leader.is_inverted, ..Signal::default() }
    }

    /// The waveform of the last symbols, smoothed over half a symbol.
    pub fn eye(&self, buffer: &SampleBuffer) -> Eye {
        let (points, smoothing) = (2 * EYE_POINTS_PER_SYMBOL + 1, EYE_POINTS_PER_SYMBOL / 2);
        let mut samples = vec![0.0; EYE_TRACES * EYE_POINTS_PER_SYMBOL + points + smoothing];
        // A trace starts half a symbol before the symbol that it shows, and the smoothing a quarter before that.
        let start = self.clock.at(-((EYE_TRACES + 1) as f64) - 0.5 - 0.25);
        buffer.means(start, self.clock.period / EYE_POINTS_PER_SYMBOL as f64, &mut samples);
        let Slicer { middle, gain, .. } = Slicer::fit(self.view(buffer).recent(EYE_TRACES)).0;
        let smooth: Vec<i8> =
            samples.windows(smoothing).map(|near| ((mean(near) - middle) * EYE_LEVEL / gain.abs()) as i8).collect();
        let traces = smooth.windows(points).step_by(EYE_POINTS_PER_SYMBOL).take(EYE_TRACES);
        Eye { points: points as u32, traces: traces.flatten().copied().collect() }
    }
}
