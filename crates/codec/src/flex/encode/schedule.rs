//! Finds each page the earliest frame in which its pager is awake and its phase has room.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format, vec,
    vec::Vec,
};

use super::{
    Refusal,
    payload::{Load, MAX_FRAGMENT_WORDS, Payload},
    phase::{Entry, Phase},
};
use crate::{
    MessageField, Mode, Word,
    flex::{
        Frame,
        address::{Address, SLOTS},
        air,
        body::{FIRST_FRAGMENT, next_fragment},
        field::pack,
        info::{CYCLES, FRAMES, FrameNumber, block},
        vector::Vector,
    },
};

/// An hour, after which the frame numbers repeat.
const MAX_FRAMES: usize = CYCLES * FRAMES;
/// A first fragment shorter than this would spend most of its words on address, vector and header.
const MIN_FRAGMENT_WORDS: usize = 8;
/// How far from the end of the schedule a group's instructions may start, so that its message is never a cycle away.
const GROUP_REACH: usize = 32;

pub(super) struct Recipient {
    pub capcode: u64,
    pub address: Address,
    pub home_frame: u8,
    /// An index into the mode's phases.
    pub phase: usize,
}

pub(super) struct Job {
    pub recipients: Vec<Recipient>,
    pub payload: Payload,
    pub priority: bool,
}

/// Frames are counted from the first of the transmission.
pub(super) struct Schedule {
    mode: Mode,
    first: FrameNumber,
    collapse: u8,
    frames: Vec<Vec<Phase>>,
    /// For each capcode, the first frame in which another page would not overtake the last.
    free_from: BTreeMap<u64, usize>,
    /// For each temporary address that may be used, the first frame in which it can be assigned again.
    slots: BTreeMap<u8, usize>,
}

impl Schedule {
    pub fn new(mode: Mode, first: FrameNumber, collapse: u8, announcements: &[u32]) -> Self {
        let announcing = |words: &[u32]| vec![Phase::announcing(words); air::phases(mode).len()];
        let mut frames: Vec<_> = announcements.chunks(block::EXTRA.max() as usize).map(announcing).collect();
        if frames.is_empty() {
            frames.push(announcing(&[]));
        }
        let slots = (0..SLOTS).map(|slot| (slot, 0)).collect();
        Self { mode, first, collapse, frames, free_from: BTreeMap::new(), slots }
    }

    /// Keeps group calls away from a temporary address that is paged directly.
    pub fn reserve(&mut self, slot: u8) {
        self.slots.remove(&slot);
    }

    pub fn add(&mut self, job: &Job) -> Result<(), Refusal> {
        match &job.recipients[..] {
            [recipient] => self.add_page(job, recipient),
            _ => self.add_group(job)?,
        }
        self.check_length()
    }

    pub fn frames(&self) -> Vec<Frame> {
        let word = |data: u32| Word::from_bits(pack(data));
        let words = |(index, phase): (usize, &Phase)| {
            let second_bit = self.mode.bits_per_symbol() == 2 && index % 2 == 1;
            phase.write(self.collapse, second_bit).into_iter().map(word).collect()
        };
        let frame = |(index, phases): (usize, &Vec<Phase>)| Frame {
            info: word(self.first.after(index).write()),
            phases: phases.iter().enumerate().map(words).collect(),
        };
        self.frames.iter().enumerate().map(frame).collect()
    }

    fn check_length(&self) -> Result<(), Refusal> {
        match self.frames.len() {
            ..=MAX_FRAMES => Ok(()),
            _ => Err((MessageField::Content, "With this page the transmission would take more than an hour.".into())),
        }
    }

    fn add_page(&mut self, job: &Job, recipient: &Recipient) {
        let Recipient { capcode, address, phase, .. } = *recipient;
        let mut frame = self.waking(recipient, self.free_from.get(&capcode).copied().unwrap_or(0));
        while !self.can_start(job, address, frame, phase) {
            frame = self.waking(recipient, frame + 1);
        }
        let last = self.send(job, address, frame, phase);
        self.free_from.insert(capcode, if last == frame { frame } else { last + 1 });
    }

    /// Tells each member the temporary address, in its own frame and phase. The message then goes out once on each of
    /// these phases, since a pager may hear no other.
    fn add_group(&mut self, job: &Job) -> Result<(), Refusal> {
        let refuse = |reason| Err((MessageField::Capcode, reason));
        let Some((&slot, &free_from)) = self.slots.iter().min_by_key(|&(_, from)| from) else {
            return refuse(format!("All {SLOTS} temporary addresses are paged directly, so none is left for a group."));
        };
        let from = free_from.max(self.frames.len().saturating_sub(GROUP_REACH));
        let assign = |frame: u8| Load::Inline(Vector::Assign { frame, slot }, 0);
        let mut instructions = Vec::new();
        for member in &job.recipients {
            let entry = Entry { address: member.address, priority: job.priority, load: assign(0) };
            let mut frame = self.waking(member, from);
            while !self.phase(frame, member.phase).fits(&entry) {
                frame = self.waking(member, frame + 1);
            }
            instructions.push((frame, member.phase, self.frames[frame][member.phase].entries.len()));
            self.frames[frame][member.phase].add(entry);
            self.check_length()?;
        }

        let address = Address::temporary(slot);
        let phases: BTreeSet<usize> = job.recipients.iter().map(|member| member.phase).collect();
        let told = instructions.iter().map(|&(frame, ..)| frame);
        let (earliest, mut frame) = (told.clone().min().unwrap_or(from), told.max().unwrap_or(from) + 1);
        while !phases.iter().all(|&phase| self.can_start(job, address, frame, phase)) {
            frame += 1;
        }
        if frame - earliest > FRAMES {
            return refuse(format!("{} members cannot all be told within one cycle.", job.recipients.len()));
        }
        for (told_in, phase, index) in instructions {
            self.frames[told_in][phase].entries[index].load = assign(self.first.after(frame).frame);
        }
        let last = phases.into_iter().map(|phase| self.send(job, address, frame, phase)).max().unwrap_or(frame);
        self.slots.insert(slot, last + 1);
        Ok(())
    }

    /// The first frame from `frame` on in which the recipient listens.
    fn waking(&self, recipient: &Recipient, frame: usize) -> usize {
        let wait = usize::from(recipient.home_frame) + FRAMES - usize::from(self.first.after(frame).frame);
        frame + wait % (1 << self.collapse)
    }

    fn phase(&mut self, frame: usize, phase: usize) -> &mut Phase {
        if self.frames.len() <= frame {
            self.frames.resize(frame + 1, vec![Phase::default(); air::phases(self.mode).len()]);
        }
        &mut self.frames[frame][phase]
    }

    /// The message words that a phase has room for, after the address and the first vector word.
    fn message_room(&mut self, job: &Job, address: Address, frame: usize, phase: usize) -> usize {
        self.phase(frame, phase).room(address, job.priority).saturating_sub(address.width() + 1).min(MAX_FRAGMENT_WORDS)
    }

    /// Fragments start only where the frames after are free, so that they follow each other without a gap.
    fn can_start(&mut self, job: &Job, address: Address, frame: usize, phase: usize) -> bool {
        match &job.payload {
            Payload::Whole(load) => {
                self.phase(frame, phase).fits(&Entry { address, priority: job.priority, load: load.clone() })
            }
            Payload::Fragments(_) => {
                self.message_room(job, address, frame, phase) >= MIN_FRAGMENT_WORDS
                    && self.frames[frame + 1..].iter().all(|phases| phases[phase].entries.is_empty())
            }
        }
    }

    /// Gives the frame of the last fragment.
    fn send(&mut self, job: &Job, address: Address, mut frame: usize, phase: usize) -> usize {
        let (mut start, mut fragment) = (0, FIRST_FRAGMENT);
        loop {
            let (load, next) = match &job.payload {
                Payload::Whole(load) => (load.clone(), None),
                Payload::Fragments(stream) => {
                    stream.fragment(start, fragment, self.message_room(job, address, frame, phase))
                }
            };
            self.phase(frame, phase).add(Entry { address, priority: job.priority, load });
            let Some(next) = next else { return frame };
            (frame, start, fragment) = (frame + 1, next, next_fragment(fragment));
        }
    }
}
