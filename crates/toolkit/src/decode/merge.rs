//! Lets a page through once, however many of a recording's channels carried it, and prefers a whole copy.

use std::collections::VecDeque;

use pagerlab_codec::Page;
use pagerlab_modem::{Event, Reception};

/// Two receivers on one frequency differ in delay by less than this, in seconds.
const SAME_TIME: f64 = 0.25;
/// How long a damaged page waits for a whole copy, in seconds of the recording.
const PATIENCE: f64 = 10.0;
/// How many pages are remembered. A FLEX fragment whose end was lost can come minutes after its copy.
const MEMORY: usize = 2048;

struct Heard {
    reception: Reception,
    /// One bit for each lane that has given this page. A lane that gives it again heard a repeat.
    lanes: u32,
    /// When it is let through; none once it has been.
    due: Option<f64>,
}

#[derive(Default)]
pub struct Merger {
    heard: VecDeque<Heard>,
    waiting: usize,
}

impl Merger {
    pub fn offer(&mut self, lane: usize, reception: Reception, now: f64, events: &mut Vec<Event>) {
        let page = &reception.page;
        let copy = self
            .heard
            .iter_mut()
            .filter(|heard| heard.lanes & 1 << lane == 0 && gap(&heard.reception.page, page) < SAME_TIME)
            .filter(|heard| heard.reception.page.may_be(page))
            .min_by(|a, b| gap(&a.reception.page, page).total_cmp(&gap(&b.reception.page, page)));
        match copy {
            Some(copy) => {
                copy.lanes |= 1 << lane;
                // Even if the damaged copy is out already: a page twice is better than a page lost.
                if copy.reception.page.damaged && !page.damaged {
                    self.waiting -= usize::from(copy.due.take().is_some());
                    copy.reception = reception.clone();
                    events.push(Event::Page(reception));
                }
            }
            None => {
                let due = page.damaged.then_some(now + PATIENCE);
                self.waiting += usize::from(due.is_some());
                events.extend(due.is_none().then(|| Event::Page(reception.clone())));
                self.heard.push_back(Heard { reception, lanes: 1 << lane, due });
            }
        }
    }

    /// Lets through the damaged pages that have waited long enough, if their lane is `plausible`.
    pub fn release(&mut self, now: f64, plausible: impl Fn(usize) -> bool, events: &mut Vec<Event>) {
        let surplus = self.heard.len().saturating_sub(MEMORY);
        for (index, heard) in self.heard.iter_mut().enumerate() {
            if self.waiting == 0 {
                break;
            }
            if heard.due.take_if(|due| *due <= now || index < surplus).is_some() {
                self.waiting -= 1;
                if (0..u32::BITS as usize).any(|lane| heard.lanes & 1 << lane != 0 && plausible(lane)) {
                    events.push(Event::Page(heard.reception.clone()));
                }
            }
        }
        self.heard.drain(..surplus);
    }
}

fn gap(a: &Page, b: &Page) -> f64 {
    (a.time - b.time).abs()
}
