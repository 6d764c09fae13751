//! The channeliser: finds every carrier in a band of IQ, and gives each a narrow channel of its own.
//!
//! ```text
//! spectra -+-> survey -> finder -> image -> stations      which frequencies, 25 times a second
//!          +-> tuner -> station's channel -> echoes       for each of them, block by block
//! ```
//!
//! One transform of the input serves all of it, so another carrier costs little more than its decoding. A carrier is
//! found only after it has begun, so its channel is first played the spectra of the last half second.

mod echoes;
mod finder;
mod image;
mod listener;
mod spectra;
mod station;
mod stations;
mod survey;
#[cfg(test)]
mod tests;
mod tuner;

use echoes::{Echoes, Report};
use finder::{Finder, HALF_WIDTH_HZ, Peak};
use listener::Listener;
use pagerlab_codec::Mode;
use serde::{Deserialize, Serialize};
use spectra::{Grid, Spectra};
use stations::Stations;
use survey::Survey;
use tuner::{Tuner, Width};

use crate::{Diagnosis, Event, ReceiverOptions};

/// A band narrower than this may be all signal, with no floor to find it against. It always has a channel running.
const NARROW_RATE: f64 = 32_000.0;
/// Two channels with the same signal give a page within this time of each other.
const ECHO_SECONDS: f64 = 0.025;

/// A carrier in an IQ band that is on air, or on which a transmission was read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Carrier {
    /// Its distance from the middle of the band.
    pub offset_hz: f32,
    /// Its frequency, where the band's centre is known.
    pub frequency_hz: Option<f64>,
    /// The power in its 12 kHz over that of the noise, when it was last on air.
    pub level_db: f32,
    /// Whether it is on air now.
    pub active: bool,
    /// The mode of its last transmission; none if none has been read, as when it is not a pager's.
    pub mode: Option<Mode>,
}

pub(crate) struct Channeliser {
    grid: Grid,
    centre_hz: Option<f64>,
    gives_bursts: bool,
    spectra: Spectra,
    survey: Survey,
    finder: Finder,
    tuner: Tuner,
    stations: Stations,
    echoes: Echoes,
    listener: Option<Listener>,
}

impl Channeliser {
    pub fn new(rate: u32, centre_hz: Option<f64>, options: ReceiverOptions) -> Self {
        let grid = Grid::new(rate);
        let (spectra, tuner) = (Spectra::new(grid), Tuner::new(grid));
        // Bursts tell the mode of a carrier that sends no page.
        let mut stations = Stations::new(grid, tuner.rate(), ReceiverOptions { bursts: true, ..options });
        if grid.rate < NARROW_RATE {
            let index = stations.add();
            stations.all[index].start(0.0, &spectra, &mut Vec::new());
        }
        let (survey, finder) = (Survey::new(grid), Finder::new(grid));
        Self {
            grid,
            centre_hz,
            gives_bursts: options.bursts,
            spectra,
            survey,
            finder,
            tuner,
            stations,
            echoes: Echoes::default(),
            listener: None,
        }
    }

    pub fn push(&mut self, samples: &[f32], events: &mut Vec<Event>) {
        self.take(samples, events);
        self.complete(events);
    }

    pub fn finish(&mut self, events: &mut Vec<Event>) {
        self.take(&self.spectra.padding(), events);
        let mut reports = Vec::new();
        self.stations.all.iter_mut().for_each(|station| station.finish(&mut reports));
        self.pass_on(reports, events);
        self.echoes.release(u64::MAX, events);
        self.complete(events);
    }

    pub fn diagnosis(&self) -> Diagnosis {
        if !self.spectra.has_varied {
            return Diagnosis::Silence;
        }
        self.stations.all.iter().map(|station| station.diagnosis()).fold(Diagnosis::Noise, Diagnosis::max)
    }

    pub fn carriers(&self) -> Vec<Carrier> {
        let now = self.spectra.kept().end;
        let mut carriers: Vec<_> = self.stations.all.iter().filter_map(|at| at.carrier(now, self.centre_hz)).collect();
        carriers.sort_by(|a, b| a.offset_hz.total_cmp(&b.offset_hz));
        carriers
    }

    pub fn spectrum(&mut self, row: &mut [f32]) -> bool {
        self.survey.take_row(row)
    }

    pub fn listen(&mut self, offset_hz: Option<f32>) {
        let is_in_band = |offset_hz: &f32| f64::from(offset_hz.abs()) <= self.grid.rate / 2.0;
        self.listener = offset_hz.filter(is_in_band).map(|offset_hz| Listener::new(offset_hz, self.tuner.rate()));
    }

    pub fn take_audio(&mut self) -> Vec<f32> {
        self.listener.as_mut().map(Listener::take).unwrap_or_default()
    }

    pub fn audio_rate(&self) -> f64 {
        self.tuner.rate()
    }

    fn take(&mut self, mut samples: &[f32], events: &mut Vec<Event>) {
        while self.spectra.take(&mut samples) {
            self.work(events);
        }
    }

    /// Works the latest block.
    fn work(&mut self, events: &mut Vec<Event>) {
        let block = self.spectra.kept().end - 1;
        let mut reports = Vec::new();
        if self.survey.add(self.spectra.get(block)) {
            self.look(&mut reports);
        }
        self.stations.all.iter_mut().for_each(|station| station.play(&self.spectra, &mut self.tuner, &mut reports));
        self.pass_on(reports, events);
        self.echoes.release(block, events);
        if let Some(listener) = &mut self.listener {
            let centre = self.grid.bin(listener.offset_hz);
            listener.push(self.tuner.tune(self.spectra.get(block), block, centre, Width::Full));
        }
    }

    fn pass_on(&mut self, reports: Vec<Report>, events: &mut Vec<Event>) {
        let running = self.stations.all.iter().filter(|at| at.is_reading() || at.is_running() && at.has_heard());
        let strongest = running.map(|station| station.power).fold(0.0, f32::max);
        let until = self.spectra.kept().end + self.grid.blocks_in(ECHO_SECONDS);
        reports.into_iter().for_each(|report| self.echoes.add(report, strongest, until, events));
    }

    fn look(&mut self, reports: &mut Vec<Report>) {
        let found = self.finder.find(&self.survey);
        let blocks = self.survey.averaged_ticks() as u64 * self.survey.tick_blocks;
        let is_real = |peak: &Peak| !image::is_image(peak, &found, self.grid, &self.spectra, blocks);
        let peaks: Vec<Peak> = found.iter().copied().filter(is_real).collect();
        self.stations.serve(&peaks, &self.finder, &self.spectra, reports);

        let always_running = usize::from(self.grid.rate < NARROW_RATE);
        for station in &mut self.stations.all[always_running..] {
            station.rest_if_quiet(self.spectra.kept().end, reports);
        }
        self.spectra.holds_dc = peaks.iter().any(|peak| peak.offset_hz.abs() < HALF_WIDTH_HZ);
    }

    /// Adds what the channels do not know, and drops what was not asked for.
    fn complete(&self, events: &mut Vec<Event>) {
        events.retain(|event| self.gives_bursts || !matches!(event, Event::Burst(_)));
        for event in events {
            let signal = match event {
                Event::Page(reception) => &mut reception.signal,
                Event::Burst(burst) => &mut burst.signal,
            };
            signal.frequency_hz = self.centre_hz.map(|centre| centre + f64::from(signal.offset_hz));
        }
    }
}
