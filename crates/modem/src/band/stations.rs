//! Shares a bounded number of channels out among the carriers that are found.

use super::{
    echoes::Report,
    finder::{Finder, LEAST_SPACING_HZ, Peak},
    spectra::{Grid, Spectra},
    station::Station,
};
use crate::{
    ReceiverOptions,
    receive::{BurstIds, Channel},
};

/// Each takes about 2.5 MB.
pub const MOST_STATIONS: usize = 32;
/// A peak is the one of the last look if it lies within this distance.
const STEADY_HZ: f32 = 700.0;
/// A resting station this near is taken to be on the same channel, and keeps its unfinished FLEX messages.
const SAME_CHANNEL_HZ: f32 = 6000.0;
/// A neighbour this near calls for the narrow filter.
const CROWDED_HZ: f32 = 15_000.0;
/// When all are busy, a carrier that has just come up may take a station that has read nothing for the first time, in
/// seconds, and any other carrier for the second. So carriers that are not pagers take turns, and block none that is.
const PATIENCE: (f64, f64) = (2.5, 6.0);
/// For so many looks a carrier counts as having just come up.
const YOUTH: u32 = 8;

/// A carrier as it is followed from look to look.
#[derive(Clone, Copy)]
struct Sighting {
    peak: Peak,
    /// The looks before this one in which it was there too, and those of them since it last had a station.
    age: u32,
    waited: u32,
    is_steady: bool,
}

pub struct Stations {
    grid: Grid,
    channel_rate: f64,
    options: ReceiverOptions,
    ids: BurstIds,
    pub all: Vec<Station>,
    sightings: Vec<Sighting>,
}

impl Stations {
    pub fn new(grid: Grid, channel_rate: f64, options: ReceiverOptions) -> Self {
        Self { grid, channel_rate, options, ids: BurstIds::default(), all: Vec::new(), sightings: Vec::new() }
    }

    /// Adds a resting station, and gives its index.
    pub fn add(&mut self) -> usize {
        self.all.push(Station::new(self.grid, Channel::iq(self.channel_rate, self.options, self.ids.clone())));
        self.all.len() - 1
    }

    /// Takes the carriers of one look, the strongest first.
    pub fn serve(&mut self, peaks: &[Peak], finder: &Finder, spectra: &Spectra, reports: &mut Vec<Report>) {
        let mut sightings: Vec<Sighting> = peaks.iter().map(|&peak| self.sight(peak)).collect();
        let mut is_taken = [false; MOST_STATIONS];
        let follow = |station: &mut Station, sighting: &mut Sighting, reports: &mut Vec<Report>| {
            let own_strength = finder.strength_at(station.offset_hz());
            station.follow(&sighting.peak, sighting.is_steady, own_strength, spectra, reports);
            sighting.waited = 0;
        };

        let mut unserved = Vec::new();
        for sighting in &mut sightings {
            match self.nearest(sighting.peak.offset_hz, LEAST_SPACING_HZ, Station::is_running) {
                Some(index) if std::mem::replace(&mut is_taken[index], true) => {}
                Some(index) => follow(&mut self.all[index], sighting, reports),
                // One look may be noise, or the click of a transmitter that is keying up.
                None if sighting.is_steady => unserved.push(sighting),
                None => {}
            }
        }
        unserved.sort_by_key(|sighting| (sighting.age >= YOUTH, std::cmp::Reverse(sighting.waited)));
        for sighting in unserved {
            if let Some(index) = self.free_station(sighting, spectra.kept().end, reports) {
                follow(&mut self.all[index], sighting, reports);
            }
        }
        for station in &mut self.all {
            let is_neighbour =
                |peak: &Peak| (LEAST_SPACING_HZ..CROWDED_HZ).contains(&(peak.offset_hz - station.offset_hz()).abs());
            station.is_crowded = peaks.iter().any(is_neighbour);
        }
        self.sightings = sightings;
    }

    fn sight(&self, peak: Peak) -> Sighting {
        let distance = |earlier: &Sighting| (earlier.peak.offset_hz - peak.offset_hz).abs();
        match self.sightings.iter().find(|earlier| distance(earlier) < LEAST_SPACING_HZ / 2.0) {
            Some(earlier) => Sighting {
                peak,
                age: earlier.age.saturating_add(1),
                waited: earlier.waited.saturating_add(1),
                is_steady: distance(earlier) < STEADY_HZ,
            },
            None => Sighting { peak, age: 0, waited: 0, is_steady: false },
        }
    }

    fn nearest(&self, offset_hz: f32, within_hz: f32, is_fit: impl Fn(&Station) -> bool) -> Option<usize> {
        let distance = |index: &usize| (self.all[*index].offset_hz() - offset_hz).abs();
        let near = (0..self.all.len()).filter(|index| is_fit(&self.all[*index]) && distance(index) < within_hz);
        near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// A resting station for a carrier: its own if it has had one, or else the one that is missed least.
    fn free_station(&mut self, sighting: &Sighting, now: u64, reports: &mut Vec<Report>) -> Option<usize> {
        let own = self.nearest(sighting.peak.offset_hz, SAME_CHANNEL_HZ, |station| !station.is_running());
        if own.is_some() {
            return own;
        }
        let unused = self.all.iter().position(|station| !station.is_running() && !station.has_heard());
        if unused.is_none() && self.all.len() < MOST_STATIONS {
            return Some(self.add());
        }
        let patience = if sighting.age < YOUTH { PATIENCE.0 } else { PATIENCE.1 };
        let worth = |station: &Station| (!station.is_running(), station.fruitless_seconds(now));
        let spare = self.all.iter().map(worth).enumerate().filter(|&(_, (rests, seconds))| rests || seconds > patience);
        let index =
            unused.or_else(|| Some(spare.max_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?.0))?;
        self.all[index].vacate(reports);
        Some(index)
    }
}
