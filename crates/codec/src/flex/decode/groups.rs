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
/// The probability that a vector which was not read, in a frame that names a group's members, named another of them.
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
    /// Whether a vector has gone unread since, which may have named members in another phase.
    may_have_others: bool,
}

impl Group {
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
}

impl Groups {
    /// `time` is the start of the frame, and `frame` its number where that is known.
    pub fn add(&mut self, member: Member, frame: Option<u8>, time: f64) {
        let Member { slot, place, .. } = member;
        let is_open = |group: &Group| {
            (group.slot, group.frame, group.phase) == (slot, member.frame, place.phase)
                && group.due_at - time > FRAME_SECONDS / 2.0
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
                doubt: Doubt::NONE,
                may_have_others: false,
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

    /// Ends the frame with this index. What was not read in it counts against every group whose members it named.
    pub fn end_frame(&mut self, frame: usize) {
        let missed = Doubt { member: core::mem::take(&mut self.unread), ..Doubt::NONE };
        self.groups.iter_mut().for_each(|group| group.may_have_others |= !missed.is_negligible());
        let is_named_here = |group: &&mut Group| group.places.last().is_some_and(|place| place.frame == frame);
        self.groups.iter_mut().filter(is_named_here).for_each(|group| group.doubt = group.doubt.and(missed));
    }

    /// Holds on to a page for a temporary address, and passes any other on.
    pub fn sort(&mut self, found: Found, ready: &mut Vec<Found>) {
        if slot_of(&found).is_some() { self.held.push(found) } else { ready.push(found) }
    }

    /// Lets go of the pages of which no more copies can come, with their members. `is_arriving` tells whether a
    /// message to a capcode is still being joined.
    pub fn release(&mut self, frame_ended: bool, is_arriving: impl Fn(Option<u64>) -> bool, ready: &mut Vec<Found>) {
        while let Some(capcode) = self.next_released(frame_ended, &is_arriving) {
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

    fn next_released(&self, frame_ended: bool, is_arriving: impl Fn(Option<u64>) -> bool) -> Option<Option<u64>> {
        let is_served = |group: &Group| {
            !group.may_have_others
                && self.held.iter().any(|found| group.waits_for(found) && group.phase == found.places[0].phase)
        };
        let is_last_copy = |found: &Found| self.groups.iter().filter(|group| group.waits_for(found)).all(is_served);
        let is_free = |found: &&Found| {
            self.held.len() > MAX_HELD || !is_arriving(found.page.capcode) && (frame_ended || is_last_copy(found))
        };
        self.held.iter().find(is_free).map(|found| found.page.capcode)
    }

    pub fn expire(&mut self, time: f64) {
        self.groups.retain(|group| time - group.due_at < KEPT_SECONDS);
    }
}
