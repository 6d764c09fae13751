//! Gives one page for one transmission, by however many paths it arrives.
//!
//! A page can come twice on one carrier: in two FLEX phases, as levels and as tones, or from a channel that is played
//! its past again. And a receiver's faults copy a carrier to other frequencies: unequal I and Q mirror it, overload
//! makes harmonics of it, and the spurs of its oscillator move it anywhere. A channel beside it may hear one of its tones.
//!
//! The codec says [which pages are the same](Page::may_be). This stage adds time and strength: a copy comes at the very
//! moment of its original, and is weaker. A second transmitter with the same text seldom is both.

use std::collections::VecDeque;

use pagerlab_codec::{Mode, Page, Protocol};

use super::Event;

/// Paths this near, in Hz, are one carrier.
const SAME_CARRIER_HZ: f32 = 5000.0;
/// On one carrier, copies are less than half a word apart. Elsewhere they share the very samples, and only the timing
/// loops differ. Both are in symbols.
const SAME_WORD_SYMBOLS: f64 = 16.0;
const SAME_MOMENT_SYMBOLS: f64 = 2.0;
/// A copy that is no mirror image has less than this share of its original's power (9 dB), as a limiter's third
/// harmonic does.
const COPY_SHARE: f32 = 1.0 / 8.0;
/// With less than this share (35 dB), it may be too garbled to be known by its content.
const FAINT_SHARE: f32 = 1.0 / 3000.0;
/// More pages than the channels of a busy band give while one of them is played its past.
const REMEMBERED: usize = 256;

/// The carrier by which an event came. In audio there is only the default one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    /// From the middle of the band.
    pub offset_hz: f32,
    /// How far its filter passes on either side.
    pub reach_hz: f32,
    pub power: f32,
}

pub struct Report {
    pub event: Event,
    pub path: Path,
    /// Whether the carrier has given an undamaged page, this one included.
    pub is_proven: bool,
}

#[derive(Default)]
pub struct Deduplicator {
    given: VecDeque<(Page, Path)>,
    /// The ids of the latest bursts that had pages, and whether any of those was given.
    bursts: VecDeque<(u32, bool)>,
    /// Reports that wait for a stronger carrier's, each with the time at which it is let go.
    waiting: VecDeque<(u64, Report)>,
}

impl Deduplicator {
    /// Whether the event is to be given. A whole page is given even after a damaged copy of it.
    pub fn is_new(&mut self, event: &Event, path: Path) -> bool {
        let Event::Page(reception) = event else { return !self.bursts.contains(&(burst_of(event), false)) };
        let page = &reception.page;
        let covers = |(given, by): &(Page, Path)| (page.damaged || !given.damaged) && is_copy(given, *by, page, path);
        let is_new = !self.given.iter().any(covers);
        if is_new {
            remember(&mut self.given, (page.clone(), path));
        }
        self.count(reception.burst, is_new);
        is_new
    }

    /// Takes an event of a band in which the paging carriers `on_air` are being read. Either of two channels may be the
    /// first to finish a page, so one that may be a copy waits `until` then, for the original to go first.
    pub fn offer(&mut self, report: Report, on_air: &[Path], until: u64, events: &mut Vec<Event>) {
        let may_be_copy =
            on_air.iter().any(|&other| !is_same_carrier(other, report.path) && may_cause(other, report.path));
        let is_faint = on_air.iter().any(|other| report.path.power < FAINT_SHARE * other.power);
        // A burst must not overtake its own pages.
        let follows = self.waiting.iter().any(|(_, waiting)| burst_of(&waiting.event) == burst_of(&report.event));
        if is_faint && !report.is_proven && matches!(report.event, Event::Page(_)) {
            self.count(burst_of(&report.event), false);
        } else if may_be_copy || follows {
            self.waiting.push_back((until, report));
        } else if self.is_new(&report.event, report.path) {
            events.push(report.event);
        }
    }

    pub fn release(&mut self, now: u64, events: &mut Vec<Event>) {
        let due = self.waiting.iter().take_while(|(until, _)| *until <= now).count();
        let mut reports: Vec<Report> = self.waiting.drain(..due).map(|(_, report)| report).collect();
        reports.sort_by(|a, b| b.path.power.total_cmp(&a.path.power));
        events.extend(reports.into_iter().filter(|at| self.is_new(&at.event, at.path)).map(|report| report.event));
    }

    /// Whether an undamaged page has lately been given by this carrier.
    pub fn has_given_by(&self, path: Path) -> bool {
        self.given.iter().any(|(page, by)| !page.damaged && is_same_carrier(*by, path))
    }

    fn count(&mut self, burst: u32, is_given: bool) {
        match self.bursts.iter_mut().find(|(id, _)| *id == burst) {
            Some((_, any_given)) => *any_given |= is_given,
            None => remember(&mut self.bursts, (burst, is_given)),
        }
    }
}

fn is_copy(one: &Page, one_path: Path, other: &Page, other_path: Path) -> bool {
    let symbols_apart = (one.time - other.time).abs() * f64::from(one.mode.baud());
    if !is_same_carrier(one_path, other_path) {
        let is_related = may_cause(one_path, other_path) || may_cause(other_path, one_path);
        return symbols_apart < SAME_MOMENT_SYMBOLS && is_related && one.may_be(other);
    }
    // The pages of a FLEX block share their time, so there a mere likeness could hide another page.
    symbols_apart < SAME_WORD_SYMBOLS
        && if one.mode.protocol() == Protocol::Flex { one.identity() == other.identity() } else { one.may_be(other) }
}

/// Whether a fault of the receiver could turn the `original` into the `copy`.
fn may_cause(original: Path, copy: Path) -> bool {
    let is_mirrored = (original.offset_hz + copy.offset_hz).abs() < SAME_CARRIER_HZ;
    // One tone of a carrier is enough to read it by, so any filter that reaches that far can give its pages.
    let within_hz = original.reach_hz.max(copy.reach_hz) + Mode::Flex1600x2.deviation_hz() as f32;
    let is_a_tone = (original.offset_hz - copy.offset_hz).abs() < within_hz;
    copy.power < original.power * if is_mirrored || is_a_tone { 1.0 } else { COPY_SHARE }
}

fn is_same_carrier(one: Path, other: Path) -> bool {
    (one.offset_hz - other.offset_hz).abs() < SAME_CARRIER_HZ
}

fn burst_of(event: &Event) -> u32 {
    match event {
        Event::Page(reception) => reception.burst,
        Event::Burst(burst) => burst.id,
    }
}

fn remember<T>(list: &mut VecDeque<T>, item: T) {
    if list.len() == REMEMBERED {
        list.pop_front();
    }
    list.push_back(item);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Reception, receive::fixture::hello};

    #[test]
    fn a_copy_is_weaker_or_mirrored_and_comes_at_the_same_moment() {
        let page = hello(Mode::Pocsag1200).pages(Default::default()).remove(0);
        let event = |late: f64| {
            let page = Page { time: page.time + late, ..page.clone() };
            Event::Page(Reception { page, signal: Default::default(), burst: 0 })
        };
        for (offset_hz, reach_hz, power, late, is_new) in [
            (50e3, 6200.0, 1.0, 0.01, false),
            (50e3, 6200.0, 1.0, 0.03, true),
            (-50e3, 6200.0, 0.9, 0.0, false),
            (90e3, 6200.0, 0.1, 0.0, false),
            (90e3, 6200.0, 0.5, 0.0, true),
            (90e3, 6200.0, 0.1, 0.003, true),
            // A wide filter on the next channel hears the upper tone, and a narrow one does not.
            (62.5e3, 13e3, 0.5, 0.0, false),
            (62.5e3, 6200.0, 0.5, 0.0, true),
        ] {
            let mut deduplicator = Deduplicator::default();
            assert!(deduplicator.is_new(&event(0.0), Path { offset_hz: 50e3, reach_hz: 6200.0, power: 1.0 }));
            let path = Path { offset_hz, reach_hz, power };
            assert_eq!(deduplicator.is_new(&event(late), path), is_new, "{path:?}, {late}");
        }
    }

    #[test]
    fn a_copy_waits_for_its_original_and_a_far_fainter_carrier_must_prove_itself() {
        let page = hello(Mode::Pocsag1200).pages(Default::default()).remove(0);
        let [strong, weak, faint] = [(50e3, 1.0), (90e3, 0.01), (-9e3, 1e-4)].map(|(offset_hz, power)| Path {
            offset_hz,
            reach_hz: 8e3,
            power,
        });
        let (mut deduplicator, mut events) = (Deduplicator::default(), Vec::new());
        let garbled = Page { capcode: Some(99), damaged: true, ..page.clone() };
        for (burst, (page, path)) in (0..).zip([(garbled, faint), (page.clone(), weak), (page, strong)]) {
            let (is_proven, event) =
                (!page.damaged, Event::Page(Reception { page, signal: Default::default(), burst }));
            deduplicator.offer(Report { event, path, is_proven }, &[strong], 5, &mut events);
            deduplicator.release(4, &mut events);
        }
        deduplicator.release(5, &mut events);
        assert_eq!(events.iter().map(burst_of).collect::<Vec<_>>(), [2]);
    }
}
