//! Drops the faint copies that a strong carrier leaves elsewhere in the band, through spurs, aliasing and rounding.
//!
//! A copy is known by its page: the same address at the same moment as on a far stronger carrier. Either channel may
//! be the first to finish, so the events of a channel that could be a copy wait a little. A copy may also be
//! garbled, so beside such a carrier damaged pages count only on a frequency that has given a sound one.

use std::collections::VecDeque;

use pagerlab_codec::Mode;

use crate::Event;

/// An original is at least 35 dB stronger than its copy.
const LEAST_RATIO: f32 = 3000.0;
const SAME_TIME_SECONDS: f64 = 0.002;
const REMEMBERED: usize = 128;

/// An event of one station, with the power of its carrier.
pub struct Report {
    pub event: Event,
    pub power: f32,
    /// Whether the station has given an undamaged page, this one included.
    pub is_proven: bool,
}

struct Heard {
    mode: Mode,
    time: f64,
    capcode: Option<u64>,
    power: f32,
}

#[derive(Default)]
pub struct Echoes {
    /// With the block at which each is let go.
    waiting: VecDeque<(u64, Report)>,
    heard: VecDeque<Heard>,
    /// The bursts whose pages were dropped.
    dropped: VecDeque<u32>,
}

impl Echoes {
    /// `strongest` is the greatest power of a pager transmitter that is on air. A report that may be a copy waits until block `until`.
    pub fn add(&mut self, report: Report, strongest: f32, until: u64, events: &mut Vec<Event>) {
        let may_be_copy = strongest > LEAST_RATIO * report.power;
        if let Event::Page(reception) = &report.event {
            if may_be_copy && !report.is_proven {
                return remember(&mut self.dropped, reception.burst);
            }
            self.dropped.retain(|&burst| burst != reception.burst);
            let page = &reception.page;
            remember(
                &mut self.heard,
                Heard { mode: page.mode, time: page.time, capcode: page.capcode, power: report.power },
            );
        }
        // A burst must not overtake its own pages.
        let follows = self.waiting.iter().any(|(_, waiting)| burst_of(&waiting.event) == burst_of(&report.event));
        if follows || may_be_copy {
            self.waiting.push_back((until, report));
        } else {
            self.judge(report, events);
        }
    }

    pub fn release(&mut self, now: u64, events: &mut Vec<Event>) {
        let due = self.waiting.iter().take_while(|(until, _)| *until <= now).count();
        let reports: Vec<_> = self.waiting.drain(..due).collect();
        reports.into_iter().for_each(|(_, report)| self.judge(report, events));
    }

    fn judge(&mut self, Report { event, power, .. }: Report, events: &mut Vec<Event>) {
        let is_copy = match &event {
            Event::Page(reception) => self.heard.iter().any(|original| {
                let page = &reception.page;
                original.power > LEAST_RATIO * power
                    && original.mode == page.mode
                    && (original.time - page.time).abs() < SAME_TIME_SECONDS
                    && (original.capcode == page.capcode || page.capcode.is_none())
            }),
            Event::Burst(burst) => self.dropped.contains(&burst.id),
        };
        if is_copy { remember(&mut self.dropped, burst_of(&event)) } else { events.push(event) }
    }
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
