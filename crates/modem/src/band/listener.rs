//! The sound of one frequency, as a narrow-FM receiver would give it: a tuner and a discriminator.
//!
//! The sound runs from -1 to 1, and is positive above the frequency.

use std::collections::VecDeque;

use super::{
    spectra::{Grid, Spectra},
    tuner::{Span, Tuner, Width},
};
use crate::receive::Discriminator;

/// Older sound that was not taken is dropped, in seconds.
const KEPT_SECONDS: f64 = 2.0;

pub struct Listener {
    grid: Grid,
    pub tuner: Tuner,
    /// The bin that is listened to.
    centre: Option<i64>,
    discriminator: Discriminator,
    pub audio: VecDeque<f32>,
}

impl Listener {
    pub fn new(grid: Grid) -> Self {
        let (centre, discriminator, audio) = Default::default();
        Self { grid, tuner: Tuner::new(grid, Span::Usual), centre, discriminator, audio }
    }

    /// Starts afresh at a distance from the middle of the band. Without one, or outside the band, it stops.
    pub fn listen(&mut self, offset_hz: Option<f32>) {
        self.centre = offset_hz.filter(|hz| f64::from(hz.abs()) <= self.grid.rate / 2.0).map(|hz| self.grid.bin(hz));
        self.audio.clear();
    }

    /// Adds the sound of the latest block. Full scale is the edge of the channel's filter.
    pub fn play(&mut self, spectra: &Spectra) {
        let Some(centre) = self.centre else { return };
        let (block, rate) = (spectra.kept().end - 1, self.tuner.rate());
        let turns = self.discriminator.run(self.tuner.tune(spectra.get(block), block, centre, Width::Full));
        let gain = (rate / Span::Usual.cutoff_hz(Width::Full)) as f32;
        self.audio.extend(turns.iter().map(|turns| (turns * gain).clamp(-1.0, 1.0)));
        self.audio.drain(..self.audio.len().saturating_sub((KEPT_SECONDS * rate) as usize));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_gives_its_distance_from_the_frequency() {
        let (grid, spectra, _) = crate::band::tests::survey_of(&[(32e3, 1.0)]);
        let mut listener = Listener::new(grid);
        listener.listen(Some(30e3));
        listener.play(&spectra);
        assert!(listener.audio.len() > 100 && listener.audio.iter().skip(1).all(|level| (level - 0.25).abs() < 0.08));
    }
}
