//! What a demodulator can tell of its signal.

use super::{Demodulator, EQUALISER, MATCHED, symbol};
use crate::receive::{Eye, Signal, buffer::SampleBuffer};

const EYE_TRACES: usize = 64;
const EYE_POINTS_PER_SYMBOL: usize = 12;

impl Demodulator {
    /// The signal as the leader sees it.
    pub fn signal(&self, buffer: &SampleBuffer) -> Signal {
        let (snr, inverted) = match (self.leader(), &self.equaliser, &self.matched) {
            (EQUALISER, Some(equaliser), _) => (equaliser.snr(), equaliser.is_inverted()),
            (MATCHED, _, Some(matched)) => (matched.snr(), matched.tuning().deviation < 0.0),
            _ => (self.slicer.snr(), self.slicer.gain < 0.0),
        };
        let offset = match &self.matched {
            Some(matched) if buffer.has_iq() => matched.tuning().centre,
            _ if buffer.has_iq() => self.slicer.middle.into(),
            _ => f64::from(self.slicer.middle / self.slicer.gain.abs().max(f32::MIN_POSITIVE)) * self.deviation,
        };
        let quality_db = (10.0 * snr.max(0.01).log10()).min(40.0);
        Signal { quality_db, offset_hz: (offset * buffer.rate()) as f32, inverted, ..Signal::default() }
    }

    /// The waveform of the last symbols, smoothed over half a symbol.
    pub fn eye(&self, buffer: &SampleBuffer) -> Eye {
        let (points, smoothing) = (2 * EYE_POINTS_PER_SYMBOL + 1, EYE_POINTS_PER_SYMBOL / 2);
        let mut samples = vec![0.0; EYE_TRACES * EYE_POINTS_PER_SYMBOL + points + smoothing];
        let width = self.clock.period / EYE_POINTS_PER_SYMBOL as f64;
        buffer.means(self.clock.at(-(EYE_TRACES as f64) - 1.75), width, &mut samples);
        let scale = 64.0 / self.slicer.gain.abs();
        let smooth: Vec<i8> = samples
            .windows(smoothing)
            .map(|window| ((symbol::mean(window) - self.slicer.middle) * scale) as i8)
            .collect();
        let traces =
            smooth.windows(points).step_by(EYE_POINTS_PER_SYMBOL).take(EYE_TRACES).flatten().copied().collect();
        Eye { points: points as u32, traces }
    }
}
