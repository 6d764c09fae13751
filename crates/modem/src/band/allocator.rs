//! Shares a bounded number of channels out among the carriers that are found.
//!
//! | A carrier that | Gets |
//! |---|---|
//! | has sent a page | its own station back, which no carrier without one can take |
//! | is keyed between tones, as a pager's is | a free channel, or that of the carrier that has been fruitless longest |
//! | is not: voice, narrow data | a turn on one of a few channels for long shots, since a voice radio can send pages as audible tones |
//! | in an overloaded band, is keyed but noisy | a turn on one of those, before any that is weaker or not keyed |
//! | in an overloaded band, has no steady envelope at all | nothing |
//!
//! A carrier that has just come up, or has just started to key, goes before those that have been tried.

use std::cmp::Reverse;

use super::{
    carrier::Carrier,
    finder::{Finder, LEAST_SPACING_HZ, Peak},
    sightings::Sighting,
    spectra::{Grid, Spectra},
    station::Station,
};
use crate::receive::{Report, Settings};

/// The most channels that run at once. Each takes about 1 MB, and as many more may rest.
pub const MOST_RUNNING: usize = 32;
/// The most of them that run for carriers that do not look like a pager's. They cost about as much as an empty band.
const MOST_LONG_SHOTS: usize = 4;
/// A keyed long shot takes the channel of one that is this much weaker at once, in dB. That is more than a level wavers.
const BETTER_DB: f32 = 3.0;
/// A resting station this near, in Hz, is on the same channel, and keeps its unfinished FLEX messages.
const SAME_CHANNEL_HZ: f32 = 6000.0;
/// For so many looks a carrier counts as having just come up: until its start is about to leave the spectra.
const YOUTH: u32 = 8;
/// How long a channel may be fruitless, in seconds, before a young carrier may take it, and before any other may. The
/// first outlasts the longest preamble, and the second three FLEX frames.
const SHORT_TURN: f64 = 1.5;
const FULL_TURN: f64 = 6.0;
/// A young keyed carrier that stands out clearly waits only until the channel's replay is done.
const LEAST_TURN: f64 = 0.5;

pub struct Allocator {
    grid: Grid,
    settings: Settings,
    pub stations: Vec<Station>,
}

impl Allocator {
    pub fn new(grid: Grid, settings: Settings) -> Self {
        Self { grid, settings, stations: Vec::new() }
    }

    /// The stations' carriers, and the strongest of those without one, up to [`MOST_RUNNING`] in all.
    pub fn carriers(&self, sightings: &[Sighting], now: u64) -> Vec<Carrier> {
        let mut carriers: Vec<Carrier> = self.stations.iter().filter_map(|station| station.carrier(now)).collect();
        for Sighting { peak, .. } in sightings.iter().filter(|sighting| sighting.age >= YOUTH && !sighting.is_product) {
            let is_listed = carriers.iter().any(|listed| (listed.offset_hz - peak.offset_hz).abs() < LEAST_SPACING_HZ);
            if !is_listed && carriers.len() < MOST_RUNNING {
                carriers.push(Carrier::on_air(peak.offset_hz, peak.level_db()));
            }
        }
        carriers
    }

    /// Takes the carriers of one look, the strongest first.
    pub fn serve(&mut self, sightings: &mut [Sighting], finder: &Finder, spectra: &Spectra, reports: &mut Vec<Report>) {
        let follow = |station: &mut Station, sighting: &mut Sighting, reports: &mut Vec<Report>| {
            let own_strength = finder.strength_at(station.offset_hz());
            station.follow(sighting.peak, sighting.is_steady && !sighting.is_product, own_strength, spectra, reports);
            sighting.waited = 0;
        };
        let (mut is_taken, mut unserved) = (vec![false; self.stations.len()], Vec::new());
        for sighting in sightings {
            match self.nearest(sighting.peak.offset_hz, LEAST_SPACING_HZ, Station::is_running) {
                Some(index) if std::mem::replace(&mut is_taken[index], true) => {}
                Some(index) => follow(&mut self.stations[index], sighting, reports),
                // One look may be noise, or the click of a transmitter that is keying up.
                None if sighting.is_steady => unserved.push(sighting),
                None => {}
            }
        }
        unserved.sort_by_key(|sighting| {
            (
                !sighting.peak.is_likely,
                !sighting.peak.is_keyed,
                (sighting.age >= YOUTH).then_some(Reverse(sighting.waited)),
            )
        });
        let now = spectra.kept().end;
        for sighting in unserved {
            if let Some(index) = self.station_for(sighting, now, reports) {
                follow(&mut self.stations[index], sighting, reports);
            }
        }
        // A carrier may have looked keyed only for a moment.
        self.make_room(MOST_LONG_SHOTS + 1, Station::is_long_shot, |_| LEAST_TURN, now, reports);
    }

    fn nearest(&self, offset_hz: f32, within_hz: f32, is_fit: impl Fn(&Station) -> bool) -> Option<usize> {
        let distance = |index: &usize| (self.stations[*index].offset_hz() - offset_hz).abs();
        let near =
            (0..self.stations.len()).filter(|index| is_fit(&self.stations[*index]) && distance(index) < within_hz);
        near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// A resting station for a carrier, if it is to have one now.
    fn station_for(&mut self, sighting: &Sighting, now: u64, reports: &mut Vec<Report>) -> Option<usize> {
        let peak = sighting.peak;
        let own = self.nearest(peak.offset_hz, SAME_CHANNEL_HZ, |station| !station.is_running() && station.is_paging());
        let is_known = own.is_some_and(|index| self.stations[index].is_source || peak.is_likely);
        let turn = match sighting.age {
            _ if is_known => 0.0,
            _ if sighting.is_product => return None,
            YOUTH.. => FULL_TURN,
            _ if peak.is_keyed && !peak.is_faint => LEAST_TURN,
            _ => SHORT_TURN,
        };
        let is_better =
            |other: Peak| peak.is_keyed && (!other.is_keyed || peak.level_db() > other.level_db() + BETTER_DB);
        let long_shots_turn = |station: &Station| if station.peak().is_some_and(is_better) { 0.0 } else { turn };
        let has_room = (is_known
            || peak.is_likely
            || self.make_room(MOST_LONG_SHOTS, Station::is_long_shot, long_shots_turn, now, reports))
            && self.make_room(MOST_RUNNING, Station::is_running, |_| turn, now, reports);
        if !has_room || own.is_some() {
            return own.filter(|_| has_room);
        }
        let resting = (0..self.stations.len()).filter(|&index| !self.stations[index].is_running());
        let cost =
            |&index: &usize| (self.stations[index].is_paging(), -self.stations[index].fruitless_seconds(now) as i64);
        match resting.min_by_key(cost) {
            Some(index) if !self.stations[index].is_paging() || self.stations.len() == 2 * MOST_RUNNING => {
                self.stations[index].vacate(reports);
                Some(index)
            }
            _ => {
                self.stations.push(Station::new(self.grid, self.settings.clone()));
                Some(self.stations.len() - 1)
            }
        }
    }

    /// Whether fewer than `most` stations are of a kind. To that end it rests the one that has been fruitless longest,
    /// if that has had its `turn`, in seconds, and is no pager's. A long shot counts as none until it gives a page.
    fn make_room(
        &mut self,
        most: usize,
        is_of_kind: fn(&Station) -> bool,
        turn: impl Fn(&Station) -> f64,
        now: u64,
        reports: &mut Vec<Report>,
    ) -> bool {
        if self.stations.iter().filter(|station| is_of_kind(station)).count() < most {
            return true;
        }
        let is_spare = |station: &&mut Station| {
            is_of_kind(station)
                && !station.is_reading()
                && (station.is_long_shot() || !station.is_paging())
                && station.fruitless_seconds(now) >= turn(station)
        };
        let spare = self
            .stations
            .iter_mut()
            .filter(is_spare)
            .max_by(|a, b| a.fruitless_seconds(now).total_cmp(&b.fruitless_seconds(now)));
        spare.map(|station| station.rest(now, reports)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::{sightings::Sightings, tests::survey_of};

    #[test]
    fn every_keyed_carrier_gets_a_channel_and_the_others_share_a_few() {
        let carrier = |place: i32| {
            let (side_hz, middle) = if place < -2 { (4500.0, 0.0) } else { (1100.0, 0.3) };
            [(-side_hz, 0.1), (0.0, middle), (side_hz, 0.1)].map(|(hz, height)| (f64::from(place) * 25e3 + hz, height))
        };
        let (grid, spectra, survey) = survey_of(&(-4..=4).flat_map(carrier).collect::<Vec<_>>());
        let (finder, mut allocator) = (Finder::new(grid, survey.mean()), Allocator::new(grid, Default::default()));
        let peaks = finder.carriers(&survey);
        let mut sightings = Sightings::new(grid);
        (0..3).for_each(|_| allocator.serve(sightings.of_transmitters(&peaks), &finder, &spectra, &mut Vec::new()));
        let count =
            |is_of_kind: fn(&Station) -> bool| allocator.stations.iter().filter(|station| is_of_kind(station)).count();
        assert!(peaks.len() >= 9, "{peaks:?}");
        assert_eq!((count(Station::is_running), count(Station::is_long_shot)), (2 + MOST_LONG_SHOTS, MOST_LONG_SHOTS));
    }

    /// After 32 keyed carriers have had their channels for `seconds`, how many channels run once `change` has altered
    /// the carriers in each of some `looks`, and whether one runs at 0 Hz.
    fn served(seconds: f64, looks: u32, change: impl Fn(&mut Vec<Peak>, u32)) -> (usize, bool) {
        let (grid, mut spectra, survey) = survey_of(&[(25.5e3, 1.0), (34.5e3, 1.0)]);
        let (finder, mut allocator) = (Finder::new(grid, survey.mean()), Allocator::new(grid, Default::default()));
        let mut peaks = vec![finder.carriers(&survey)[0]; MOST_RUNNING];
        (1..).zip(&mut peaks).for_each(|(place, peak)| peak.offset_hz = 25e3 * place as f32);
        let mut sightings = Sightings::new(grid);
        (0..2).for_each(|_| allocator.serve(sightings.of_transmitters(&peaks), &finder, &spectra, &mut Vec::new()));
        let mut silence = &vec![0.0; 2 * (seconds * grid.rate) as usize][..];
        while spectra.take(&mut silence) {}
        for look in 0..looks {
            let mut peaks = peaks.clone();
            change(&mut peaks, look);
            allocator.serve(sightings.of_transmitters(&peaks), &finder, &spectra, &mut Vec::new());
        }
        let running = allocator.stations.iter().filter(|station| station.is_running()).count();
        (running, allocator.nearest(0.0, LEAST_SPACING_HZ, Station::is_running).is_some())
    }

    #[test]
    fn a_newcomer_takes_a_fruitless_channel_once_that_has_had_its_turn() {
        for (seconds, is_faint, wander_hz, is_served) in [
            (0.3, false, 0.0, false),
            (0.7, false, 0.0, true),
            (0.7, true, 0.0, false),
            (1.7, true, 0.0, true),
            (1.7, false, 1e3, false),
        ] {
            let add = |peaks: &mut Vec<Peak>, look: u32| {
                peaks.push(peaks[0]);
                (peaks[MOST_RUNNING].offset_hz, peaks[MOST_RUNNING].is_faint) = (wander_hz * look as f32, is_faint);
            };
            assert_eq!(served(seconds, 2, add), (MOST_RUNNING, is_served), "{seconds} s, {is_faint}, {wander_hz} Hz");
        }
    }

    #[test]
    fn carriers_that_only_seemed_keyed_lose_their_channels() {
        let unkeyed = |peaks: &mut Vec<Peak>, _| {
            peaks.iter_mut().for_each(|peak| (peak.is_keyed, peak.is_likely) = (false, false))
        };
        assert!(served(1.7, 6, unkeyed).0 <= MOST_RUNNING - 6);
    }
}
