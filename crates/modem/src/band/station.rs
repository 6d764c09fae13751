//! One frequency that is being decoded, or was: its channel, and when that runs, rests and moves.

use pagerlab_codec::Mode;

use super::{
    Carrier,
    echoes::Report,
    finder::Peak,
    spectra::{Grid, Spectra},
    tuner::{Tuner, Width},
};
use crate::{Diagnosis, Event, receive::Channel};

/// A channel runs on for this long after its carrier was last seen, which carries it through fades.
const HANG_SECONDS: f64 = 0.5;
/// A carrier that was last seen no longer ago than this is shown as on air.
const ACTIVE_SECONDS: f64 = 0.2;
/// The averaged spectrum shows a carrier for about this long after it has gone.
const AFTERGLOW_SECONDS: f64 = 0.12;
/// A channel moves to a carrier that is more than so far off, if its own centre has less than such a share of the
/// carrier's strength. One that is reading stays, since data with mostly one level looks like a carrier elsewhere.
const MOVE_HZ: f32 = 1000.0;
const MOVE_SHARE: f32 = 0.7;
/// Below this level only the slow modes can be read, which the narrow filter passes whole, and with less noise.
const WEAK_DB: f32 = 2.0;
/// A page that comes again within this time of itself was played twice.
const SAME_TIME_SECONDS: f64 = 0.004;
const REMEMBERED_PAGES: usize = 16;

/// Times are block numbers.
pub struct Station {
    grid: Grid,
    channel: Channel,
    centre: i64,
    /// Whether another carrier is on the next 12.5 kHz channel.
    pub is_crowded: bool,
    /// The next block to be played; none while it rests.
    next: Option<u64>,
    /// What came before this has been decoded, and is not played again.
    settled: u64,
    seen_at: u64,
    /// When it last started, or last read a transmission.
    useful_at: u64,
    level_db: f32,
    /// The highest power of its carrier since it last started.
    pub power: f32,
    /// The mode and the offset of the last transmission.
    heard: Option<(Mode, f32)>,
    is_proven: bool,
    /// The times and capcodes of the latest pages; and of those before the last start, which may be played again.
    given: Vec<(f64, Option<u64>)>,
    replayed: Vec<(f64, Option<u64>)>,
}

impl Station {
    pub fn new(grid: Grid, channel: Channel) -> Self {
        Self {
            grid,
            channel,
            centre: 0,
            is_crowded: false,
            next: None,
            settled: 0,
            seen_at: 0,
            useful_at: 0,
            level_db: 0.0,
            power: 0.0,
            heard: None,
            is_proven: false,
            given: Vec::new(),
            replayed: Vec::new(),
        }
    }

    pub fn offset_hz(&self) -> f32 {
        (self.centre as f64 * self.grid.bin_hz()) as f32
    }

    pub fn is_running(&self) -> bool {
        self.next.is_some()
    }

    pub fn is_reading(&self) -> bool {
        self.channel.is_reading()
    }

    pub fn has_heard(&self) -> bool {
        self.heard.is_some()
    }

    pub fn diagnosis(&self) -> Diagnosis {
        self.channel.diagnosis()
    }

    /// How long it has gone without reading anything, in seconds.
    pub fn fruitless_seconds(&self, now: u64) -> f64 {
        self.grid.seconds(now) - self.grid.seconds(self.useful_at)
    }

    pub fn carrier(&self, now: u64, centre_hz: Option<f64>) -> Option<Carrier> {
        let is_seen =
            self.is_running() && self.level_db > 0.0 && now <= self.seen_at + self.grid.blocks_in(ACTIVE_SECONDS);
        let active = is_seen || self.is_reading();
        let offset_hz = self.heard.map_or(self.offset_hz(), |(_, offset_hz)| offset_hz);
        (active || self.has_heard()).then(|| Carrier {
            offset_hz,
            frequency_hz: centre_hz.map(|centre| centre + f64::from(offset_hz)),
            level_db: self.level_db,
            active,
            mode: self.heard.map(|(mode, _)| mode),
        })
    }

    pub fn finish(&mut self, reports: &mut Vec<Report>) {
        self.reporting(reports, Channel::finish);
    }

    /// Ends what it was doing elsewhere, so that it can serve another frequency.
    pub fn vacate(&mut self, reports: &mut Vec<Report>) {
        self.finish(reports);
        (self.next, self.heard, self.is_proven, self.settled) = (None, None, false, 0);
        self.given.clear();
    }

    /// Starts afresh at a frequency, from as far back as there are spectra.
    pub fn start(&mut self, offset_hz: f32, spectra: &Spectra, reports: &mut Vec<Report>) {
        let first = spectra.kept().start.max(self.settled);
        let seconds = self.grid.seconds(first);
        self.reporting(reports, |channel, events| channel.restart(seconds, events));
        self.replayed.clone_from(&self.given);
        self.power = 0.0;
        (self.centre, self.next, self.useful_at) = (self.grid.bin(offset_hz), Some(first), spectra.kept().end);
    }

    /// Notes that its carrier is on air. `own_strength` is the strength at the channel's present centre.
    pub fn follow(
        &mut self,
        peak: &Peak,
        is_steady: bool,
        own_strength: f32,
        spectra: &Spectra,
        reports: &mut Vec<Report>,
    ) {
        let now = spectra.kept().end;
        let is_elsewhere =
            (peak.offset_hz - self.offset_hz()).abs() > MOVE_HZ && own_strength < MOVE_SHARE * peak.strength;
        if !self.is_running() || is_elsewhere && is_steady && !self.is_reading() {
            self.start(peak.offset_hz, spectra, reports);
        } else if self.is_reading() && !is_elsewhere {
            self.settled = now.saturating_sub(self.grid.blocks_in(AFTERGLOW_SECONDS));
        }
        (self.seen_at, self.power) = (now, self.power.max(peak.power));
        self.level_db = 10.0 * (peak.power / peak.noise.max(peak.power * 1e-12)).log10();
    }

    /// Stops the channel if its carrier has gone, and lets a resting one give up on overdue fragments.
    pub fn rest_if_quiet(&mut self, now: u64, reports: &mut Vec<Report>) {
        if !self.is_reading() && now >= self.seen_at + self.grid.blocks_in(HANG_SECONDS) {
            let seconds = self.grid.seconds(now);
            self.reporting(reports, |channel, events| channel.restart(seconds, events));
            (self.next, self.seen_at) = (None, now);
        }
    }

    /// Gives the channel the blocks that it has not had yet.
    pub fn play(&mut self, spectra: &Spectra, tuner: &mut Tuner, reports: &mut Vec<Report>) {
        let Some(next) = self.next else { return };
        let is_weak = self.power > 0.0 && self.level_db < WEAK_DB;
        let width = if self.is_crowded || is_weak { Width::Narrow } else { Width::Full };
        let (now, centre) = (spectra.kept().end, self.centre);
        self.reporting(reports, |channel, events| {
            (next..now).for_each(|block| channel.push_iq(tuner.tune(spectra.get(block), block, centre, width), events));
        });
        self.next = Some(now);
        if self.is_reading() {
            self.useful_at = now;
        }
    }

    /// Works the channel, and makes its events the band's.
    fn reporting(&mut self, reports: &mut Vec<Report>, work: impl FnOnce(&mut Channel, &mut Vec<Event>)) {
        let mut fresh = Vec::new();
        work(&mut self.channel, &mut fresh);
        for mut event in fresh {
            let (mode, signal) = match &mut event {
                Event::Page(reception) if self.is_repeat(reception.page.time, reception.page.capcode) => continue,
                Event::Page(reception) => {
                    self.is_proven |= !reception.page.damaged;
                    (reception.page.mode, &mut reception.signal)
                }
                Event::Burst(burst) => (burst.transmission.mode(), &mut burst.signal),
            };
            signal.offset_hz += self.offset_hz();
            self.heard = Some((mode, signal.offset_hz));
            reports.push(Report { event, power: self.power, is_proven: self.is_proven });
        }
    }

    fn is_repeat(&mut self, time: f64, capcode: Option<u64>) -> bool {
        let is_same = |&(then, whose): &(f64, Option<u64>)| (time - then).abs() < SAME_TIME_SECONDS && whose == capcode;
        if self.replayed.iter().any(is_same) {
            return true;
        }
        if self.given.len() == REMEMBERED_PAGES {
            self.given.remove(0);
        }
        self.given.push((time, capcode));
        false
    }
}
