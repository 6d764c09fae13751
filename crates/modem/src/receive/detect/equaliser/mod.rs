//! The detector for audio that has been through filters, loudspeakers and rooms.
//!
//! It keeps fitting a linear [`model`] to the decided symbols, whitens the audio by it, and searches a trellis for the
//! symbols whose pulses explain the rest. It assumes nothing of the filters but that they change slowly. What is not
//! linear is taken out first, where it shows: a swinging [`gain`], and [`overdrive`].

mod adaptive;
mod gain;
mod model;
mod overdrive;
mod reading;

use adaptive::Equaliser;
pub use adaptive::evidence;
use overdrive::Overdrive;

use super::{Detector, Measurement, Prior, Reading, View};
use crate::receive::timing::TimingError;

/// A voice filter leaves little of a slow symbol but its edges, which it takes this many samples a second to see.
const LEAST_RATE: f64 = 2900.0;
/// Another curve or other boundaries must raise the ratio of signal to noise by this factor, since any fresh fit gains a
/// little by chance.
const CLEAR_GAIN: f32 = 1.15;
/// A preamble's one tone hardly shows overdrive or boundaries, so they are reviewed after so many more symbols: once
/// data has shown, and once it has filled the history.
const REVIEW_AFTER: [usize; 2] = [96, 320];
/// The delays that are tried for the boundaries, in symbols. Filters mostly make them late.
const DELAYS: [f64; 7] = [-1.0, -0.5, -0.25, 0.25, 0.5, 1.0, 1.5];

pub fn train(view: View) -> Option<Box<dyn Detector>> {
    let wanted = if view.buffer.has_iq() { 0.0 } else { LEAST_RATE * view.clock.period / view.buffer.rate() };
    Some(match wanted {
        ..2.0 => Box::new(Equaliser::<2>::trained(view)),
        ..4.0 => Box::new(Equaliser::<4>::trained(view)),
        _ => Box::new(Equaliser::<6>::trained(view)),
    })
}

/// Whether the `latest` of the symbols `learnt` since training have made a review due.
pub fn is_review_due(learnt: usize, latest: usize) -> bool {
    REVIEW_AFTER.iter().any(|&due| learnt - latest < due && due <= learnt)
}

impl<const N: usize> Equaliser<N> {
    fn trained(view: View) -> Self {
        let linear = Self::fit(view, None);
        Self::behind_best_curve(view, || linear.model.snr()).unwrap_or(linear)
    }

    /// One that undoes overdrive, if that does clearly better than `snr`.
    fn behind_best_curve(view: View, snr: impl FnOnce() -> f32) -> Option<Self> {
        let rivals = Overdrive::candidates(view).into_iter().map(|curve| Self::fit(view, Some(curve)));
        rivals
            .max_by(|a, b| a.model.snr().total_cmp(&b.model.snr()))
            .filter(|best| best.model.snr() > CLEAR_GAIN * snr())
    }
}

impl<const N: usize> Detector for Equaliser<N> {
    fn read(&self, view: View, priors: &[Prior], count: usize) -> Reading {
        reading::read(self, view, priors, count)
    }

    fn learn(&mut self, view: View, count: usize, confirmed: bool) -> Option<TimingError> {
        let (timing_error, learnt) = (self.adapt(view, count, confirmed), self.learnt.saturating_add(count));
        let is_due = is_review_due(learnt, count);
        if is_due && let Some(better) = Self::behind_best_curve(view, || Self::fit(view, self.overdrive).model.snr()) {
            *self = better;
        }
        self.learnt = learnt;
        timing_error
    }

    fn retrain(&mut self, view: View) {
        *self = Self::trained(view);
    }

    /// Behind a filter a symbol has no plain boundaries, and the sync pattern was too short to find the best ones.
    fn realign(&mut self, view: View) -> Option<f64> {
        let fit = |delay: f64| (Self::fit(view.shifted(delay), self.overdrive), delay);
        let to_beat = CLEAR_GAIN * fit(0.0).0.early_snr();
        let (best, delay) = DELAYS.into_iter().map(fit).max_by(|a, b| a.0.early_snr().total_cmp(&b.0.early_snr()))?;
        (best.early_snr() > to_beat).then(|| *self = best).map(|()| delay)
    }

    fn can_overfit(&self) -> bool {
        true
    }

    fn measure(&self, _view: View) -> Measurement {
        Measurement { snr: self.model.snr(), is_inverted: self.model.is_inverted(), offset: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        receive::{
            detect::slicer::Slicer,
            fixture::{RATE, Sample},
        },
        simulate::Stage,
    };

    fn behind(stages: &[Stage]) -> Sample {
        Sample::new(|audio| stages.iter().for_each(|stage| stage.apply(audio, RATE as u32, 1)))
    }

    #[test]
    fn it_inverts_a_voice_filter_that_defeats_the_slicer() {
        let sample = behind(&[Stage::VoiceFilter { low_hz: 400.0, high_hz: 3000.0 }, Stage::Hiss { db: -30.0 }]);
        assert_eq!(sample.errors(&*train(sample.view()).unwrap()), 0);
        assert!(sample.errors(&Slicer::fit(sample.view()).0) > 2);
    }

    #[test]
    fn it_undoes_overdrive_only_where_there_is_some() {
        let filter = Stage::VoiceFilter { low_hz: 300.0, high_hz: 3000.0 };
        for (db, is_clipped) in [(-20.0, false), (4.0, true)] {
            let sample = behind(&[filter, Stage::Hiss { db: -40.0 }, Stage::Overdrive { db }]);
            assert_eq!(Equaliser::<4>::trained(sample.view()).overdrive.is_some(), is_clipped);
        }
    }
}
