//! Finds the timing of known symbols: by the slicer's timing error, or behind a filter by the equaliser's evidence.

use crate::receive::{
    detect::{View, equaliser, slicer::Slicer},
    timing::TimingLoop,
};

/// The search's timing is known to about a seventh of a symbol. This is that variance, in symbols squared.
const SEARCH_VARIANCE: f32 = 0.02;
/// The search's timings lie this far apart, in symbols, so one measurement moves a clock no further.
const LONGEST_STEP: f32 = 0.25;
/// Filters delay the correlation's peak, so the timing is tried at these shifts, in half symbols.
const SHIFTS: std::ops::RangeInclusive<i32> = -5..=2;

/// The clock at which the slicer fits the past symbols best, and its ratio of signal to noise there.
pub fn by_slicer(mut view: View) -> (TimingLoop, f32) {
    for _ in 0..2 {
        if let (_, Some(late)) = Slicer::fit(view) {
            let gain = SEARCH_VARIANCE / (SEARCH_VARIANCE + late.variance);
            view = view.shifted(-f64::from(gain * late.symbols.clamp(-LONGEST_STEP, LONGEST_STEP)));
        }
    }
    (view.clock, Slicer::fit(view).0.snr())
}

/// The clock, to a quarter of a symbol, at which a filtered pulse explains the past symbols best, and the evidence.
pub fn through_filter(view: View) -> (TimingLoop, f32) {
    let better = |best: (TimingLoop, f32), clock: TimingLoop| match equaliser::evidence(View { clock, ..view }) {
        evidence if evidence > best.1 => (clock, evidence),
        _ => best,
    };
    let coarse = SHIFTS.map(|halves| view.clock.shifted(f64::from(halves) / 2.0)).fold((view.clock, f32::MIN), better);
    [-LONGEST_STEP, LONGEST_STEP].map(|shift| coarse.0.shifted(shift.into())).into_iter().fold(coarse, better)
}
