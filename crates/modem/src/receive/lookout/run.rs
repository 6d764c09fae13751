//! Windows in a row that clearly hold one signal.

use std::ops::Range;

use pagerlab_codec::{Mode, Protocol};

use super::{Fault, PREAMBLE_SYMBOLS, Suspect, window::Sign};

/// A sender's speed stays within so many baud from window to window, where a voice's pitch wanders.
const STEADY_BAUD: f64 = 10.0;
/// The share by which a speed may differ from a standard one: twice the worst sender's.
const BAUD_TOLERANCE: f64 = 0.04;
/// A run bridges a pause of so many seconds or symbols, such as words of zeros.
const LONGEST_PAUSE: (f64, f64) = (0.15, 128.0);
/// A run needs so many windows and symbols.
const LEAST_RUN: (usize, f64) = (3, 150.0);

#[derive(Clone, Copy)]
pub struct Run {
    start: f64,
    end: f64,
    baud: f64,
    windows: usize,
    /// How many of them hold data, and not just reversals.
    data_windows: usize,
}

impl Run {
    pub fn of(Sign { baud, is_data }: Sign, Range { start, end }: Range<f64>) -> Self {
        Self { start, end, baud, windows: 1, data_windows: is_data.into() }
    }

    /// Takes in the window that starts `now` if that is the same signal. False once the run is over.
    pub fn goes_on(&mut self, seen: Option<Self>, now: f64) -> bool {
        let Some((next, times)) = seen.and_then(|next| Some((next, self.harmonic(next)?))) else {
            return self.windows > 1 && now < self.end + self.longest_pause();
        };
        (self.end, self.windows, self.data_windows) =
            (next.end, self.windows + 1, self.data_windows + next.data_windows);
        self.baud *= times.min(1.0);
        self.baud += (next.baud / times.max(1.0) - self.baud) / self.windows as f64;
        true
    }

    fn longest_pause(self) -> f64 {
        LONGEST_PAUSE.0.max(LONGEST_PAUSE.1 / self.baud)
    }

    /// How many times the run's speed that of `next` is, if they can be one signal. In a window of data with few edges,
    /// a harmonic may be all that shows.
    fn harmonic(self, next: Self) -> Option<f64> {
        let (lower, higher) = if next.baud < self.baud { (next, self) } else { (self, next) };
        let times = (higher.baud / lower.baud).round();
        let fits = (higher.baud / times - lower.baud).abs() < STEADY_BAUD
            && (times == 1.0 || higher.data_windows == higher.windows);
        fits.then_some(if next.baud < self.baud { times.recip() } else { times })
    }

    pub fn is_suspect(self) -> bool {
        self.suspect().is_some()
    }

    pub fn suspect(self) -> Option<Suspect> {
        let has_speed =
            |mode: Mode, times: f64| (self.baud / times / f64::from(mode.baud()) - 1.0).abs() < BAUD_TOLERANCE;
        // A voice filter rings for half of the slowest symbol, and so doubles the rate at which the slope beats.
        let is_doubled = self.data_windows == self.windows && has_speed(Mode::Pocsag512, 2.0);
        let mode = Mode::ALL.into_iter().find(|&mode| has_speed(mode, 1.0)).or(is_doubled.then_some(Mode::Pocsag512));
        let (symbols, has_reversals) = ((self.end - self.start) * self.baud, self.data_windows < self.windows);
        // The window in which a preamble ends can look like data. At another speed, the two come only together.
        let has_data = self.data_windows > usize::from(mode.is_some() || !has_reversals);
        let is_preamble =
            mode.is_some_and(|mode| mode.protocol() == Protocol::Pocsag) && PREAMBLE_SYMBOLS.contains(&symbols);
        let fault = match mode {
            None => Fault::OtherSpeed { baud: self.baud.round() as u32 },
            Some(_) if !has_data => Fault::EndMissing,
            Some(_) if self.start < 2.0 * LONGEST_PAUSE.0 && !has_reversals => Fault::StartMissing,
            Some(_) => Fault::NoSync,
        };
        let is_long = self.windows >= LEAST_RUN.0 && symbols >= LEAST_RUN.1;
        (is_long && (has_data || is_preamble)).then_some(Suspect {
            start: self.start,
            end: self.end,
            mode,
            offset_hz: 0.0,
            fault,
        })
    }
}
