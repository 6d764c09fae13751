//! Group calls: remembers who was given which temporary address, and puts them on the page that goes to it.

use alloc::vec::Vec;

use super::{Found, Place, reading::Member};
use crate::{
    Note,
    doubt::{Doubt, either},
    flex::{address::Range, air::FRAME_SECONDS, info::FRAMES},
};

/// Allows for the place of an address in its frame, and for a recording whose clock is off.
const SLACK_SECONDS: f64 = 3.0 * FRAME_SECONDS;
/// How many frames after its own a message may still be heard, when its first fragments were missed.
const LATE_FRAMES: u8 = 32;
/// Outlasts the wait for a lost last fragment.
const KEPT_SECONDS: f64 = (2 * FRAMES) as f64 * FRAME_SECONDS;
const MAX_GROUPS: usize = 256;
/// More than one phase can tell in a cycle.
const MAX_MEMBERS: usize = 5600;
const MAX_HELD: usize = 16;
/// The probability that a vector which was not read, while a group's members were being named, named another.
const UNREAD_IS_MEMBER: f32 = 0.5;

/// The pagers of one phase that wait for one temporary address in one frame.
struct Group {
    slot: u8,
    frame: u8,
    phase: usize,
    /// When its frame starts, at the latest.
    due_at: f64,
    members: Vec<u64>,
    places: Vec<Place>,
    doubt: Doubt,
}

impl Group {
    /// Whether the frame that starts at `time` comes before its call, and so can name members.
    fn is_open_at(&self, time: f64) -> bool {
        self.due_at - time > FRAME_SECONDS / 2.0
    }

    fn waits_for(&self, found: &Found) -> bool {
        let page = &found.page;
        let late_by = page.flex.as_ref().map_or(0, |origin| frames_between(self.frame, origin.frame));
        let is_late_part = late_by <= LATE_FRAMES && page.notes.contains(&Note::LostFragment);
        let overdue = page.time - self.due_at - f64::from(late_by) * FRAME_SECONDS;
        slot_of(found) == Some(self.slot)
            && self.places[0].frame < found.places[0].frame
            && overdue < SLACK_SECONDS
            && (late_by == 0 || is_late_part && overdue > -SLACK_SECONDS)
    }

    fn join(self, found: &mut Found) {
        // Without the frame's number, the group may be one whose own frame was missed.
        found.add_doubt(self.doubt.and(Doubt { lost_word: f32::from(found.page.flex.is_none()), ..Doubt::NONE }));
        add_members(found, self.members, self.places);
    }
}

fn frames_between(from: u8, to: u8) -> u8 {
    to.wrapping_sub(from) % FRAMES as u8
}

fn slot_of(found: &Found) -> Option<u8> {
    match Range::of_capcode(found.page.capcode?) {
        Range::Temporary(slot) => Some(slot),
        _ => None,
    }
}

/// Members of one phase stay in the order in which they were told; those of several are sorted.
fn add_members(found: &mut Found, members: Vec<u64>, places: Vec<Place>) {
    found.places.extend(places);
    let had_some = !found.page.members.is_empty();
    found.page.members.extend(members);
    if had_some {
        found.page.members.sort_unstable();
        found.page.members.dedup();
    }
}

#[derive(Default)]
pub(super) struct Groups {
    groups: Vec<Group>,
    /// Pages to temporary addresses, of which other phases may yet bring copies.
    held: Vec<Found>,
    /// The probability that the present frame named a member who was not heard.
    unread: f32,
    /// The same for the last frame that ended, and when that started.
    last_unread: Option<(f32, f64)>,
}

impl Groups {
    /// `time` is the start of the frame, and `frame` its number where that is known.
    pub fn add(&mut self, member: Member, frame: Option<u8>, time: f64) {
        let Member { slot, place, .. } = member;
        let is_open = |group: &Group| {
            (group.slot, group.frame, group.phase) == (slot, member.frame, place.phase) && group.is_open_at(time)
        };
        let index = self.groups.iter().position(is_open).unwrap_or_else(|| {
            // The number of the present frame means the next cycle.
            let ahead = frame.map(|now| frames_between(now, member.frame)).filter(|&ahead| ahead > 0);
            if self.groups.len() == MAX_GROUPS {
                self.groups.remove(0);
            }
            self.groups.push(Group {
                slot,
                frame: member.frame,
                phase: place.phase,
                due_at: time + ahead.map_or(FRAMES as f64, f64::from) * FRAME_SECONDS,
                members: Vec::new(),
                places: Vec::new(),
                doubt: self.missed_before(time),
            });
            self.groups.len() - 1
        });
        let group = &mut self.groups[index];
        let has_room = group.places.len() < MAX_MEMBERS;
        group.doubt = group.doubt.and(member.doubt).and(Doubt { member: f32::from(!has_room), ..Doubt::NONE });
        if has_room {
            group.places.push(place);
            let new = member.capcode.filter(|capcode| !group.members.contains(capcode));
            group.members.extend(new);
        }
    }

    /// Counts the `doubt` that a vector of the present frame was not read rightly.
    pub fn add_unread(&mut self, doubt: f32) {
        self.unread = either(self.unread, doubt * UNREAD_IS_MEMBER);
    }

    /// Ends the frame that started at `time`. A group's members can be named over several frames, so what was not read
    /// counts against every group whose call is still to come.
    pub fn end_frame(&mut self, time: f64) {
        let unread = core::mem::take(&mut self.unread);
        for group in self.groups.iter_mut().filter(|group| group.is_open_at(time)) {
            group.doubt = group.doubt.and(Doubt { member: unread, ..Doubt::NONE });
        }
        self.last_unread = Some((unread, time));
    }

    /// The doubt that the naming of a group, first heard in the frame at `time`, began unheard in the frame before.
    fn missed_before(&self, time: f64) -> Doubt {
        let adjacent = self.last_unread.filter(|&(_, then)| time - then < 1.5 * FRAME_SECONDS);
        Doubt { member: adjacent.map_or(0.0, |(unread, _)| unread), ..Doubt::NONE }
    }

    /// Holds on to a page for a temporary address, and passes any other on.
    pub fn sort(&mut self, found: Found, ready: &mut Vec<Found>) {
        if slot_of(&found).is_some() { self.held.push(found) } else { ready.push(found) }
    }

    /// Lets go of the pages of which no more copies can come, with their members. `is_arriving` tells whether a
    /// message to a capcode is still being joined, or may yet come in another phase.
    pub fn release(&mut self, is_arriving: impl Fn(Option<u64>) -> bool, ready: &mut Vec<Found>) {
        while let Some(capcode) = self.next_released(&is_arriving) {
            let mut copies: Vec<Found> = self.held.extract_if(.., |found| found.page.capcode == capcode).collect();
            // The copies differ in nothing until they are given their members.
            let calls: Vec<_> = copies.iter().map(|copy| (copy.places[0].frame, copy.page.identity())).collect();
            for same_phase_only in [true, false] {
                for found in &mut copies {
                    let is_its = |group: &Group| {
                        group.waits_for(found) && (!same_phase_only || group.phase == found.places[0].phase)
                    };
                    let groups: Vec<Group> = self.groups.extract_if(.., |group| is_its(group)).collect();
                    groups.into_iter().for_each(|group| group.join(found));
                }
            }
            // A damaged copy stays apart, and takes with it members who were most likely sent the same.
            let is_split = |one: &Found, other: &Found| {
                one.places[0].frame == other.places[0].frame
                    && one.page.text != other.page.text
                    && one.page.may_be(&other.page)
            };
            let split: Vec<bool> = copies.iter().map(|one| copies.iter().any(|other| is_split(one, other))).collect();
            for (copy, _) in copies.iter_mut().zip(split).filter(|(copy, is_split)| *is_split && !copy.page.damaged) {
                copy.add_doubt(Doubt { member: 1.0, ..Doubt::NONE });
            }
            let first = ready.len();
            let mut given = Vec::new();
            for (copy, call) in copies.into_iter().zip(calls) {
                match given.iter().position(|earlier| *earlier == call) {
                    Some(index) => {
                        // A phase carries a copy only for members of its own.
                        let earlier = &mut ready[first + index];
                        let member = f32::from(earlier.page.members.is_empty() != copy.page.members.is_empty());
                        earlier.add_doubt(copy.doubt.and(Doubt { member, ..Doubt::NONE }));
                        add_members(earlier, copy.page.members, copy.places);
                    }
                    None => {
                        given.push(call);
                        ready.push(copy);
                    }
                }
            }
            let unheard = ready[first..].iter_mut().filter(|found| found.page.members.is_empty());
            unheard.for_each(|found| found.note(Note::MembersNotHeard));
        }
    }

    fn next_released(&self, is_arriving: impl Fn(Option<u64>) -> bool) -> Option<Option<u64>> {
        let is_free = |found: &&Found| self.held.len() > MAX_HELD || !is_arriving(found.page.capcode);
        self.held.iter().find(is_free).map(|found| found.page.capcode)
    }

    pub fn expire(&mut self, time: f64) {
        self.groups.retain(|group| time - group.due_at < KEPT_SECONDS);
    }
}
