//! One frequency that is being decoded, or was: its channel, and when that runs, rests and moves.
//!
//! ```text
//!            it is given a carrier; the last half second is replayed
//!   Resting ---------------------------------------------------------> Running --.  the carrier turns out to lie
//!      ^-----------------------------------------------------------------' ^-----'  elsewhere: replayed again
//!        the carrier has gone and nothing is being read, or the allocator takes the channel
//! ```

use pagerlab_codec::Mode;

use super::{
    afc::Afc,
    carrier::Carrier,
    finder::Peak,
    notch::Notch,
    spectra::{Grid, Spectra},
    tuner::{Span, Tuner, Width},
};
use crate::{
    Diagnosis, Event, Suspect,
    receive::{Channel, Path, Report, Settings},
};

/// A channel runs on for this long after its carrier was last seen, which carries it through fades.
const HANG_SECONDS: f64 = 0.5;
/// A carrier that was last seen no longer ago than this is shown as on air.
const ACTIVE_SECONDS: f64 = 0.2;
/// A channel moves to a carrier that is more than so far off, if its own centre has less than such a share of the
/// carrier's strength. One that is reading goes by its [`Afc`] instead, since data with mostly one level looks like a
/// carrier elsewhere.
const MOVE_HZ: f32 = 1000.0;
const MOVE_SHARE: f32 = 0.7;
/// Below this level only the slow modes can be read, which the narrow filter passes whole, and with less noise.
const WEAK_DB: f32 = 2.0;

enum StationState {
    Resting,
    Running(Run),
}

/// Times are block numbers.
#[derive(Default)]
struct Run {
    /// The next block to be played.
    next: u64,
    seen_at: u64,
    /// When it started, or last read a transmission.
    useful_at: u64,
    /// The carrier as it was last seen, and its highest power since the start.
    peak: Option<Peak>,
    power: f32,
    is_crowded: bool,
    /// The birdies in the channel, by their offsets from the middle of the band.
    notches: Vec<(f64, Notch)>,
}

impl Run {
    fn width(&self) -> Width {
        let is_weak = self.peak.is_some_and(|peak| peak.level_db() < WEAK_DB && peak.fits(Width::Narrow));
        if self.is_crowded || is_weak { Width::Narrow } else { Width::Full }
    }
}

/// The last transmission on a frequency.
#[derive(Clone, Copy)]
struct LastHeard {
    mode: Mode,
    offset_hz: f32,
    /// Whether this or an earlier one gave an undamaged page.
    is_proven: bool,
}

pub struct Station {
    grid: Grid,
    tuner: Tuner,
    channel: Channel,
    settings: Settings,
    afc: Afc,
    state: StationState,
    /// The block in which its last transmission ended. Those before it are not played again.
    decoded_until: u64,
    level_db: f32,
    heard: Option<LastHeard>,
    /// Whether it has given an undamaged page that was no copy of another carrier's.
    pub is_source: bool,
    pub suspects: Vec<Suspect>,
}

impl Station {
    pub fn new(grid: Grid, settings: Settings) -> Self {
        let tuner = Tuner::new(grid, Span::Usual);
        let channel = Channel::iq(tuner.rate(), settings.clone());
        let state = StationState::Resting;
        Self {
            grid,
            tuner,
            channel,
            settings,
            afc: Afc::default(),
            state,
            decoded_until: 0,
            level_db: 0.0,
            heard: None,
            is_source: false,
            suspects: Vec::new(),
        }
    }

    pub fn offset_hz(&self) -> f32 {
        self.afc.offset_hz(self.grid) as f32
    }

    /// How far its filter reaches on either side.
    pub fn reach_hz(&self) -> f32 {
        self.tuner.span.cutoff_hz(Width::Full) as f32
    }

    fn run(&self) -> Option<&Run> {
        if let StationState::Running(run) = &self.state { Some(run) } else { None }
    }

    pub fn is_running(&self) -> bool {
        self.run().is_some()
    }

    pub fn is_reading(&self) -> bool {
        self.channel.is_reading()
    }

    /// Whether a transmission has been read here, or is being read.
    pub fn is_paging(&self) -> bool {
        self.heard.is_some() || self.is_reading()
    }

    /// Whether an undamaged page has been read here, if only a copy.
    pub fn is_proven(&self) -> bool {
        self.heard.is_some_and(|heard| heard.is_proven)
    }

    /// Whether it runs for a carrier that does not look like a pager's, and has not shown itself to be one.
    pub fn is_long_shot(&self) -> bool {
        !self.is_source && self.peak().is_some_and(|peak| !peak.is_likely)
    }

    /// The carrier that it runs for, as it was last seen.
    pub fn peak(&self) -> Option<Peak> {
        self.run()?.peak
    }

    /// How long it has run without reading anything, in seconds.
    pub fn fruitless_seconds(&self, now: u64) -> f64 {
        self.grid.seconds(now) - self.grid.seconds(self.run().map_or(self.decoded_until, |run| run.useful_at))
    }

    pub fn path(&self) -> Path {
        let (power, width) = self.run().map_or((0.0, Width::Full), |run| (run.power, run.width()));
        Path { offset_hz: self.offset_hz(), reach_hz: self.tuner.span.cutoff_hz(width) as f32, power }
    }

    pub fn diagnosis(&self) -> Diagnosis {
        self.channel.diagnosis()
    }

    pub fn carrier(&self, now: u64) -> Option<Carrier> {
        let is_seen = self.run().is_some_and(|run| now <= run.seen_at + self.grid.blocks_in(ACTIVE_SECONDS));
        let active = is_seen && self.level_db > 0.0 || self.is_reading();
        let on_air = Carrier::on_air(self.heard.map_or(self.offset_hz(), |heard| heard.offset_hz), self.level_db);
        (active || self.heard.is_some()).then(|| Carrier { active, mode: self.heard.map(|heard| heard.mode), ..on_air })
    }

    /// Starts afresh at a frequency, from as far back as there are spectra.
    fn start(&mut self, offset_hz: f32, span: Span, spectra: &Spectra, reports: &mut Vec<Report>) {
        if span != self.tuner.span {
            self.work(reports, Channel::finish);
            self.tuner = Tuner::new(self.grid, span);
            self.channel = Channel::iq(self.tuner.rate(), self.settings.clone());
        }
        let (next, now) = (spectra.kept().start.max(self.decoded_until), spectra.kept().end);
        let seconds = self.grid.seconds(next);
        self.work(reports, |channel, events| channel.restart(seconds, events));
        self.afc = Afc::new(self.grid, offset_hz);
        self.state = StationState::Running(Run { next, seen_at: now, useful_at: now, ..Run::default() });
    }

    /// Notes that its carrier is on air. `own_strength` is the finder's strength at the channel's present centre.
    pub fn follow(
        &mut self,
        peak: Peak,
        is_steady: bool,
        own_strength: f32,
        spectra: &Spectra,
        reports: &mut Vec<Report>,
    ) {
        let now = spectra.kept().end;
        let is_off_centre =
            (peak.offset_hz - self.offset_hz()).abs() > MOVE_HZ && own_strength < MOVE_SHARE * peak.strength;
        let is_elsewhere = is_off_centre || peak.span() != self.tuner.span;
        if !self.is_running() || is_elsewhere && is_steady && !self.is_reading() {
            self.start(peak.offset_hz, peak.span(), spectra, reports);
        }
        if let StationState::Running(run) = &mut self.state {
            (run.seen_at, run.peak, run.power) = (now, Some(peak), run.power.max(peak.power));
        }
        self.level_db = peak.level_db();
    }

    /// Tells it whether another carrier is on the next 12.5 kHz channel, and the offsets of the birdies in its own.
    pub fn set_surroundings(&mut self, is_crowded: bool, birdies: Vec<f64>) {
        if let StationState::Running(run) = &mut self.state {
            let mut kept =
                |hz: f64| run.notches.extract_if(.., |(was, _)| (*was - hz).abs() < self.grid.bin_hz()).next();
            run.notches = birdies.into_iter().map(|hz| (hz, kept(hz).unwrap_or_default().1)).collect();
            run.is_crowded = is_crowded;
        }
    }

    /// Stops the channel. A resting one gives up on its overdue FLEX fragments.
    pub fn rest(&mut self, now: u64, reports: &mut Vec<Report>) {
        let seconds = self.grid.seconds(now);
        self.work(reports, |channel, events| channel.restart(seconds, events));
        self.state = StationState::Resting;
    }

    pub fn rest_if_quiet(&mut self, now: u64, reports: &mut Vec<Report>) {
        if !self.is_reading() && self.run().is_none_or(|run| now >= run.seen_at + self.grid.blocks_in(HANG_SECONDS)) {
            self.rest(now, reports);
        }
    }

    /// Ends what it was doing, so that it can serve another frequency.
    pub fn vacate(&mut self, reports: &mut Vec<Report>) {
        self.work(reports, Channel::finish);
        (self.state, self.heard, self.is_source, self.decoded_until) = (StationState::Resting, None, false, 0);
    }

    /// Gives the channel the blocks that it has not had yet.
    pub fn play(&mut self, spectra: &Spectra, reports: &mut Vec<Report>) {
        let StationState::Running(run) = &mut self.state else { return };
        let (rate, mut events) = (self.tuner.rate(), Vec::new());
        for block in run.next..spectra.kept().end {
            if let Some(error_hz) = self.channel.offset_hz() {
                self.afc.steer(self.grid, block, error_hz.into());
            }
            let samples = self.tuner.tune(spectra.get(block), block, self.afc.bin, run.width());
            self.afc.apply(samples, rate);
            let centre_hz = self.afc.offset_hz(self.grid);
            run.notches.iter_mut().for_each(|(hz, notch)| notch.apply(samples, *hz - centre_hz, rate));
            self.channel.push_iq(samples, &mut events);
        }
        run.next = spectra.kept().end;
        if self.channel.is_reading() {
            run.useful_at = run.next;
        }
        self.report(events, reports);
    }

    /// Calls on the channel, and reports its events.
    pub fn work(&mut self, reports: &mut Vec<Report>, call: impl FnOnce(&mut Channel, &mut Vec<Event>)) {
        let mut events = Vec::new();
        call(&mut self.channel, &mut events);
        self.report(events, reports);
    }

    fn report(&mut self, events: Vec<Event>, reports: &mut Vec<Report>) {
        let offset_hz = self.offset_hz();
        self.suspects.extend(self.channel.take_suspects().into_iter().map(|suspect| Suspect { offset_hz, ..suspect }));
        for mut event in events {
            let (mode, signal, is_whole) = match &mut event {
                Event::Page(reception) => (reception.page.mode, &mut reception.signal, !reception.page.damaged),
                Event::Burst(burst) => {
                    self.decoded_until = self.decoded_until.max(self.grid.block_at(burst.end));
                    (burst.transmission.mode(), &mut burst.signal, false)
                }
            };
            signal.offset_hz += self.offset_hz();
            let (offset_hz, is_proven) = (signal.offset_hz, is_whole || self.is_proven());
            self.heard = Some(LastHeard { mode, offset_hz, is_proven });
            reports.push(Report { event, path: self.path(), is_proven });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::band::{finder::Finder, tests::survey_of};

    #[test]
    fn it_starts_on_a_carrier_moves_only_with_a_steady_one_and_rests_after_it() {
        let (grid, spectra, survey) = survey_of(&[(25.5e3, 1.0), (34.5e3, 1.0)]);
        let mut peak = Finder::new(grid, survey.mean()).carriers(&survey)[0];
        let (mut station, now) = (Station::new(grid, Default::default()), spectra.kept().end);
        // How far off the carrier is seen, whether steadily, the share of its strength at the centre, and the centre.
        for (off_hz, is_steady, share, due_hz) in [
            (0.0, false, 0.0, 30e3),
            (500.0, true, 0.0, 30e3),
            (3000.0, false, 0.0, 30e3),
            (3000.0, true, 0.9, 30e3),
            (3000.0, true, 0.0, 33e3),
        ] {
            peak.offset_hz = 30e3 + off_hz;
            station.follow(peak, is_steady, share * peak.strength, &spectra, &mut Vec::new());
            assert!(station.is_running() && (station.offset_hz() - due_hz).abs() < 100.0, "{off_hz}, {share}");
        }
        for (seconds, is_active, is_running) in [(0.1, true, true), (0.4, false, true), (0.6, false, false)] {
            station.rest_if_quiet(now + grid.blocks_in(seconds), &mut Vec::new());
            let carrier = station.carrier(now + grid.blocks_in(seconds));
            assert_eq!((carrier.is_some(), station.is_running()), (is_active, is_running), "{seconds} s");
        }
    }
}
