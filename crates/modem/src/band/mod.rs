//! The channeliser: finds every carrier in a band of IQ, and gives each a narrow channel of its own.
//!
//! ```text
//! blanker -> spectra -+-> survey -> birdies -> finder -> sightings -> allocator    which frequencies, 25 times a second
//!                     +-> station: tuner -> afc -> notch -> channel -> dedup       for each of them, block by block
//! ```
//!
//! One transform of the input serves all of it, so another carrier costs little more than its decoding. A carrier is
//! found only after it has begun, so its channel is first played the spectra of the last half second.

mod afc;
mod allocator;
mod birdies;
mod blanker;
mod carrier;
mod envelope;
mod finder;
mod image;
mod listener;
mod notch;
mod sightings;
mod skirts;
mod spectra;
mod station;
mod survey;
#[cfg(test)]
mod tests;
mod tuner;
mod wide;

use allocator::Allocator;
use birdies::Birdies;
pub use carrier::Carrier;
use finder::{Finder, LEAST_SPACING_HZ, Peak};
use listener::Listener;
use sightings::Sightings;
use spectra::{Grid, Spectra};
use station::Station;
use survey::Survey;

use crate::{
    Diagnosis, Event, Suspect,
    receive::{Channel, Deduplicator, Path, Report, Settings},
};

/// Two channels with the same signal give a page within this time of each other: two of their blocks.
const COPY_SECONDS: f64 = 0.05;
/// A neighbour this near, in Hz, is on the next 12.5 kHz channel, and calls for the narrow filter.
const CROWDED_HZ: f32 = 15_000.0;

pub(crate) struct Channeliser {
    grid: Grid,
    centre_hz: Option<f64>,
    gives_bursts: bool,
    spectra: Spectra,
    pub survey: Survey,
    birdies: Birdies,
    sightings: Sightings,
    allocator: Allocator,
    deduplicator: Deduplicator,
    pub listener: Listener,
}

impl Channeliser {
    pub fn new(rate: u32, centre_hz: Option<f64>, mut settings: Settings) -> Self {
        let grid = Grid::new(rate);
        // Bursts tell the mode of a carrier that sends no page.
        let gives_bursts = std::mem::replace(&mut settings.options.bursts, true);
        let allocator = Allocator::new(grid, settings);
        Self {
            grid,
            centre_hz,
            gives_bursts,
            spectra: Spectra::new(grid),
            survey: Survey::new(grid),
            birdies: Birdies::new(grid),
            sightings: Sightings::new(grid),
            allocator,
            deduplicator: Deduplicator::default(),
            listener: Listener::new(grid),
        }
    }

    pub fn push(&mut self, mut samples: &[f32], events: &mut Vec<Event>) {
        while self.spectra.take(&mut samples) {
            self.work(events);
        }
        self.complete(events);
    }

    pub fn pause(&mut self, events: &mut Vec<Event>) {
        self.flush(Channel::pause, events);
    }

    pub fn finish(&mut self, events: &mut Vec<Event>) {
        self.push(&self.spectra.padding(), events);
        self.flush(Channel::finish, events);
    }

    pub fn diagnosis(&self) -> Diagnosis {
        if !self.spectra.has_varied {
            return Diagnosis::Silence;
        }
        self.allocator.stations.iter().map(Station::diagnosis).fold(Diagnosis::Noise, Diagnosis::max)
    }

    pub fn take_suspects(&mut self) -> Vec<Suspect> {
        self.allocator.stations.iter_mut().flat_map(|station| station.suspects.drain(..)).collect()
    }

    pub fn carriers(&self) -> Vec<Carrier> {
        let mut carriers = self.allocator.carriers(self.sightings.last(), self.spectra.kept().end);
        carriers.iter_mut().for_each(|carrier| carrier.frequency_hz = self.frequency_hz(carrier.offset_hz));
        carriers.sort_by(|a, b| a.offset_hz.total_cmp(&b.offset_hz));
        carriers
    }

    /// Works the latest block.
    fn work(&mut self, events: &mut Vec<Event>) {
        let block = self.spectra.kept().end - 1;
        let mut reports = Vec::new();
        // A band full of false carriers is costly to look over, and every other time is enough for the replay.
        let may_skip = self.sightings.is_overloaded() && (block / self.survey.tick_blocks) % 2 == 1;
        if self.survey.add(self.spectra.get(block)) && !may_skip {
            self.look(&mut reports);
        }
        self.allocator.stations.iter_mut().for_each(|station| station.play(&self.spectra, &mut reports));
        self.pass_on(reports, events);
        self.deduplicator.release(block, events);
        self.listener.play(&self.spectra);
    }

    fn flush(&mut self, call: fn(&mut Channel, &mut Vec<Event>), events: &mut Vec<Event>) {
        let mut reports = Vec::new();
        self.allocator.stations.iter_mut().for_each(|station| station.work(&mut reports, call));
        self.pass_on(reports, events);
        self.deduplicator.release(u64::MAX, events);
        self.complete(events);
    }

    fn pass_on(&mut self, reports: Vec<Report>, events: &mut Vec<Event>) {
        let paging = self.allocator.stations.iter().filter(|station| station.is_running() && station.is_paging());
        let on_air: Vec<Path> = paging.map(Station::path).collect();
        let until = self.spectra.kept().end + self.grid.blocks_in(COPY_SECONDS);
        reports.into_iter().for_each(|report| self.deduplicator.offer(report, &on_air, until, events));
    }

    fn look(&mut self, reports: &mut Vec<Report>) {
        let reading = || self.allocator.stations.iter().filter(|station| station.is_reading());
        let is_busy = |hz: f32| reading().any(|station| (station.offset_hz() - hz).abs() < station.reach_hz());
        let powers = self.birdies.remove(self.survey.mean(), is_busy);
        let finder = Finder::new(self.grid, &powers);
        let found = finder.carriers(&self.survey);
        let blocks = self.survey.averaged_ticks() as u64 * self.survey.tick_blocks;
        let is_image = |peak: &Peak| image::is_image(peak, &found, self.grid, &self.spectra, blocks);
        let sightings = self.sightings.next(&found, &self.spectra, is_image);
        self.allocator.serve(sightings, &finder, &self.spectra, reports);

        for station in &mut self.allocator.stations {
            if station.is_proven() && !station.is_source {
                station.is_source = self.deduplicator.has_given_by(station.path());
            }
            station.rest_if_quiet(self.spectra.kept().end, reports);
            if station.is_running() {
                let offset_hz = station.offset_hz();
                let is_neighbour =
                    |peak: &Peak| (LEAST_SPACING_HZ..CROWDED_HZ).contains(&(peak.offset_hz - offset_hz).abs());
                let birdies = self.birdies.near(offset_hz, station.reach_hz(), &self.spectra);
                station.set_surroundings(sightings.iter().any(|sighting| is_neighbour(&sighting.peak)), birdies);
            }
        }
    }

    fn frequency_hz(&self, offset_hz: f32) -> Option<f64> {
        self.centre_hz.map(|centre| centre + f64::from(offset_hz))
    }

    /// Adds what the channels do not know, and drops what was not asked for.
    fn complete(&self, events: &mut Vec<Event>) {
        events.retain(|event| self.gives_bursts || !matches!(event, Event::Burst(_)));
        for event in events {
            let signal = match event {
                Event::Page(reception) => &mut reception.signal,
                Event::Burst(burst) => &mut burst.signal,
            };
            signal.frequency_hz = self.frequency_hz(signal.offset_hz);
        }
    }
}
