//! Follows the finder's peaks from look to look, and notices when most of them are the products of overload.

use std::cmp::Reverse;

use super::{
    envelope::{Envelope, EnvelopeMeter},
    finder::{LEAST_SPACING_HZ, Peak},
    spectra::{Grid, Spectra},
};

/// A peak is the one of the last look if it lies within this distance, in Hz: three of the survey's cells.
const STEADY_HZ: f32 = 700.0;
/// The most envelopes that are measured in one look, which bounds their cost to a part of an empty band's.
const MOST_TRIALS: usize = 8;
/// An envelope is measured again whenever its carrier's age has doubled, and after this many looks at the latest.
const TRIAL_LOOKS: u32 = 25;
/// The strongest newcomer is tried first, but each look of waiting counts as so many dB. The strongest products are
/// some 25 dB above a weak carrier, which is then tried before its start has left the spectra.
const WAITING_DB: f32 = 8.0;
/// A peak with this many times the power that it had in its last trial is another carrier, or one that has just begun.
const RISE: f32 = 2.0;
/// A band with more carriers than this whose envelope varies is overloaded. Even one clipped carrier gives more.
const MOST_VARYING: usize = 6;
/// So is one with more keyed ones than this whose envelope is hidden. Their channels would cost three empty bands.
const MOST_HIDDEN: usize = 16;
/// It counts as such for this many looks after that, since the products come and go with the data: about 2 s.
const OVERLOAD_LOOKS: u32 = 25;

/// A carrier as it is followed from look to look.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub peak: Peak,
    /// The looks before this one in which it was there too, and those of them since it last had a station.
    pub age: u32,
    pub waited: u32,
    pub is_steady: bool,
    /// Whether the band is overloaded, and it has shown nothing of a transmitter's envelope.
    pub is_product: bool,
    envelope: Envelope,
    /// The looks since it came up or its envelope was measured, and its power in that trial.
    since_trial: u32,
    tried_power: f32,
}

impl Sighting {
    fn new(peak: Peak) -> Self {
        let (age, waited, is_steady, is_product, since_trial, tried_power) = Default::default();
        Self { peak, age, waited, is_steady, is_product, envelope: Envelope::Untried, since_trial, tried_power }
    }

    fn is_due(&self) -> bool {
        let is_stale =
            self.since_trial >= TRIAL_LOOKS || self.envelope != Envelope::Constant && self.since_trial >= self.age / 2;
        self.is_steady && (self.envelope == Envelope::Untried || is_stale)
    }
}

pub struct Sightings {
    /// Those of the last look.
    last: Vec<Sighting>,
    meter: EnvelopeMeter,
    /// For how many more looks the band counts as overloaded.
    overload_looks: u32,
}

impl Sightings {
    pub fn new(grid: Grid) -> Self {
        Self { last: Vec::new(), meter: EnvelopeMeter::new(grid), overload_looks: 0 }
    }

    pub fn last(&self) -> &[Sighting] {
        &self.last
    }

    pub fn is_overloaded(&self) -> bool {
        self.overload_looks > 0
    }

    /// The peaks of the next look, each with its past, and without the mirror images.
    pub fn next(&mut self, peaks: &[Peak], spectra: &Spectra, is_image: impl Fn(&Peak) -> bool) -> &mut [Sighting] {
        let mut sightings: Vec<Sighting> = peaks.iter().map(|&peak| self.sight(peak)).collect();
        self.measure_envelopes(&mut sightings, spectra);
        let having = |envelope| sightings.iter().filter(move |sighting| sighting.envelope == envelope);
        let has_products = having(Envelope::Varying).count() > MOST_VARYING
            || having(Envelope::Hidden).filter(|sighting| sighting.peak.is_keyed).count() > MOST_HIDDEN;
        self.overload_looks = if has_products { OVERLOAD_LOOKS } else { self.overload_looks.saturating_sub(1) };
        for sighting in &mut sightings {
            let is_suspect = self.is_overloaded() && sighting.envelope != Envelope::Constant;
            sighting.peak.is_likely &= !is_suspect;
            sighting.is_product = is_suspect && sighting.envelope != Envelope::Noisy;
        }
        // The test is costly, and products get no channel anyway.
        sightings.retain(|sighting| sighting.is_product || !is_image(&sighting.peak));
        self.last = sightings;
        &mut self.last
    }

    /// The same for made-up peaks, which have no envelope to measure.
    #[cfg(test)]
    pub fn of_transmitters(&mut self, peaks: &[Peak]) -> &mut [Sighting] {
        self.last = peaks.iter().map(|&peak| self.sight(peak)).collect();
        &mut self.last
    }

    fn sight(&self, peak: Peak) -> Sighting {
        let distance = |earlier: &Sighting| (earlier.peak.offset_hz - peak.offset_hz).abs();
        let Some(earlier) = self.last.iter().find(|earlier| distance(earlier) < LEAST_SPACING_HZ / 2.0) else {
            return Sighting::new(peak);
        };
        let has_risen = earlier.envelope != Envelope::Untried && peak.power > RISE * earlier.tried_power;
        Sighting {
            peak,
            age: if peak.is_keyed && !earlier.peak.is_keyed { 0 } else { earlier.age.saturating_add(1) },
            waited: earlier.waited.saturating_add(1),
            is_steady: distance(earlier) < STEADY_HZ,
            envelope: if has_risen { Envelope::Untried } else { earlier.envelope },
            since_trial: if has_risen { 1 } else { earlier.since_trial.saturating_add(1) },
            ..*earlier
        }
    }

    /// New carriers go first, and then the others in turn.
    fn measure_envelopes(&mut self, sightings: &mut [Sighting], spectra: &Spectra) {
        let mut due: Vec<&mut Sighting> = sightings.iter_mut().filter(|sighting| sighting.is_due()).collect();
        due.sort_by_cached_key(|Sighting { peak, envelope, since_trial, .. }| {
            (*envelope != Envelope::Untried, Reverse((peak.level_db() + WAITING_DB * *since_trial as f32) as i32))
        });
        let mut trials = 0;
        for sighting in due {
            let envelope = self.meter.measure(&sighting.peak, spectra);
            sighting.envelope = envelope.unwrap_or(Envelope::Hidden);
            (sighting.since_trial, sighting.tried_power) = (0, sighting.peak.power);
            trials += usize::from(envelope.is_some());
            if trials == MOST_TRIALS {
                break;
            }
        }
    }
}
