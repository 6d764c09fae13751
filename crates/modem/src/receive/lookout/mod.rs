//! Notes each stretch of audio that looks like paging while no transmission is being read.
//!
//! Overlapping [windows](Window) of about 0.1 s are searched for the signs of a preamble and of data. Clear signs make a
//! [`Run`]. A preamble far below the level at which words can be read shows only over many windows: see [`Faint`].

mod faint;
mod run;
mod window;

use std::{ops::Range, sync::Arc};

use pagerlab_codec::{Mode, pocsag::PREAMBLE_BITS};
use rustfft::Fft;
use serde::{Deserialize, Serialize};

use self::{faint::Faint, run::Run, window::Window};
use crate::forward_fft;

const LEAST_WINDOW_SECONDS: f64 = 0.07;
/// A line that lasts for more than three preambles, or for less than half of one, is some other tone.
const PREAMBLE_SYMBOLS: Range<f64> = 0.5 * PREAMBLE_BITS as f64..3.0 * PREAMBLE_BITS as f64;

/// Why something that looks like a transmission gave no page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "why", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fault {
    /// Clear data, in which no sync word was found.
    #[error("no sync word: there is clear data, but nothing marks where its words begin")]
    NoSync,
    /// A preamble or a sync word was heard, but not the words after it.
    #[error("too weak: a transmitter was heard, but its words are lost in noise")]
    TooWeak,
    /// Clear data at a speed that neither protocol has.
    #[error("another speed: about {baud} baud, which neither POCSAG nor FLEX has. The sample rate may be wrong")]
    OtherSpeed {
        /// Its symbols a second.
        baud: u32,
    },
    /// A clear preamble, and nothing after it.
    #[error("cut off: the signal or the recording ends after the preamble")]
    EndMissing,
    /// Clear data from the first sample on.
    #[error("cut off: it began before the recording did, so its sync word is missing")]
    StartMissing,
}

/// A stretch that looks like paging. The start of each transmission that is read is one too.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// Seconds from the start of the input.
    pub start: f64,
    /// The same to its end.
    pub end: f64,
    /// The first mode that has its speed.
    pub mode: Option<Mode>,
    /// In IQ, its distance from the middle of the band.
    pub offset_hz: f32,
    /// What is wrong with it, unless it was read after all.
    pub fault: Fault,
}

pub struct Lookout {
    rate: f64,
    fft: Arc<dyn Fft<f32>>,
    taper: Vec<f32>,
    samples: Vec<f32>,
    run: Option<Run>,
    faint: [Faint; 3],
    /// Those that have ended.
    pub suspects: Vec<Suspect>,
}

impl Lookout {
    pub fn new(rate: f64) -> Self {
        let length = ((rate * LEAST_WINDOW_SECONDS) as usize).next_power_of_two();
        let taper =
            (0..length).map(|at| (std::f32::consts::PI * (at as f32 + 0.5) / length as f32).sin().powi(2)).collect();
        let faint = [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400].map(Faint::new);
        Self { rate, fft: forward_fft(length), taper, samples: Vec::new(), run: None, faint, suspects: Vec::new() }
    }

    /// Takes the next `block`, which ends at `seconds`.
    pub fn look(&mut self, block: &[f32], seconds: f64) {
        self.samples.extend_from_slice(block);
        let length = self.taper.len();
        while self.samples.len() > length {
            let start = seconds - (self.samples.len() - length / 4) as f64 / self.rate;
            let time = start..start + length as f64 / 2.0 / self.rate;
            let window = Window::of(&self.samples[..=length], &self.taper, &*self.fft, self.rate);
            let seen = window.as_ref().and_then(Window::sign).map(|sign| Run::of(sign, time.clone()));
            if !self.run.as_mut().is_some_and(|run| run.goes_on(seen, time.start)) {
                self.suspects.extend(std::mem::replace(&mut self.run, seen).and_then(Run::suspect));
            }
            let is_clear = self.run.is_some_and(Run::is_suspect);
            for faint in &mut self.faint {
                let line = window.as_ref().map(|window| window.lone_line(faint.hz())).unwrap_or_default();
                self.suspects.extend(faint.add(line, time.clone(), is_clear));
            }
            self.samples.drain(..length / 2);
        }
    }

    /// The samples break off here.
    pub fn rest(&mut self) {
        self.suspects.extend(self.run.take().and_then(Run::suspect));
        self.suspects.extend(self.faint.iter_mut().filter_map(Faint::end));
        self.samples.clear();
    }
}
