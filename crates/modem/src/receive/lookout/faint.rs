//! Finds a weak preamble by Page's cumulative sum: the power of its line is added up, less what noise gives.
//!
//! Only the part counts that keeps its phase from one window to the next, as no harmonic of a voice does for long.

use std::ops::Range;

use pagerlab_codec::{Mode, pocsag::BATCH_WORDS};

use rustfft::num_complex::Complex32;

use super::{Fault, PREAMBLE_SYMBOLS, Suspect};
use crate::receive::phasor;

/// Each window must pay so many times the power of the noise.
const TOLL: f32 = 1.2;
/// No one window proves a line.
const MOST_RISE: f32 = 12.0;
/// The odds that noise reaches a sum fall by more than half with each unit of it.
const PROOF: f32 = 20.0;
/// The line has ended once the sum is so far below its peak.
const FALL: f32 = 8.0;

pub struct Faint {
    mode: Mode,
    last: Complex32,
    sum: f32,
    peak: f32,
    /// From where the sum left 0 to its peak.
    time: Range<f64>,
    /// Whether the signal has shown itself clearly meanwhile, and so is told of otherwise.
    is_clear: bool,
}

impl Faint {
    pub fn new(mode: Mode) -> Self {
        Self { mode, last: Complex32::ZERO, sum: 0.0, peak: 0.0, time: 0.0..0.0, is_clear: false }
    }

    pub fn hz(&self) -> f64 {
        f64::from(self.mode.baud()) / 2.0
    }

    pub fn add(&mut self, line: Complex32, time: Range<f64>, is_clear: bool) -> Option<Suspect> {
        let rise = (line * (self.last * phasor(self.hz() * (time.end - time.start))).conj()).re;
        if self.peak == 0.0 {
            // The line was in the window before this one too.
            self.time.start = 2.0 * time.start - time.end;
        }
        (self.sum, self.is_clear) = (self.sum + rise.clamp(-MOST_RISE, MOST_RISE) - TOLL, self.is_clear || is_clear);
        if self.sum > self.peak {
            (self.peak, self.time.end) = (self.sum, time.end);
        }
        let ended = if self.sum <= (self.peak - FALL).max(0.0) { self.end() } else { None };
        self.last = line;
        ended
    }

    pub fn end(&mut self) -> Option<Suspect> {
        let Self { mode, peak, time: Range { start, end }, is_clear, .. } =
            std::mem::replace(self, Self::new(self.mode));
        let baud = f64::from(mode.baud());
        // Only the preamble shows, and at least one batch follows that.
        let suspect = Suspect {
            start,
            end: end + (32 * BATCH_WORDS) as f64 / baud,
            mode: Some(mode),
            offset_hz: 0.0,
            fault: Fault::TooWeak,
        };
        (peak >= PROOF && !is_clear && PREAMBLE_SYMBOLS.contains(&((end - start) * baud))).then_some(suspect)
    }
}
