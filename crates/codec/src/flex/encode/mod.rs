//! Messages to frames: each becomes a [`Payload`], gets its places from the [`Schedule`], and is then written out.

mod payload;
mod phase;
mod schedule;

use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

use payload::Payload;
use schedule::{Job, Schedule};

use super::{
    FrameOptions,
    address::{self, Address, Range},
    air,
    info::{CYCLES, FRAMES, FrameNumber},
};
use crate::{Alphabet, EncodeError, EncodeOptions, Message, MessageField, Mode, Transmission, message::Refusal};

/// Lays messages out in as few frames as their pagers' waking times allow.
///
/// A message goes to the phase of its capcode. One that is too long for a phase is split into fragments, and one with
/// several capcodes becomes a group call. Messages to one capcode keep their order, but for those with priority.
pub(crate) fn encode(
    mode: Mode,
    messages: &[Message],
    options: &EncodeOptions,
    alphabet: &Alphabet,
) -> Result<Transmission, EncodeError> {
    let refuse = |message, (field, reason): Refusal| EncodeError { message, field, reason };
    let announcements = check_options(&options.flex).map_err(|why| refuse(None, (MessageField::Options, why)))?;
    let prepare = |(index, message)| match job(mode, message, alphabet) {
        Ok(job) => Ok((index, job)),
        Err(refusal) => Err(refuse(Some(index), refusal)),
    };
    let mut jobs = messages.iter().enumerate().map(prepare).collect::<Result<Vec<_>, _>>()?;
    jobs.sort_by_key(|(_, job)| !job.priority);

    let capcodes = || messages.iter().flat_map(|message| message.capcodes.iter().copied());
    let home_frame = capcodes().next().map_or(0, |capcode| address::home(capcode, mode).0);
    let first = FrameNumber { cycle: options.flex.cycle, frame: options.flex.frame.unwrap_or(home_frame) };
    let mut schedule = Schedule::new(mode, first, options.flex.collapse, &announcements);
    for capcode in capcodes() {
        if let Range::Temporary(slot) = Range::of_capcode(capcode) {
            schedule.reserve(slot);
        }
    }
    for (index, job) in &jobs {
        schedule.add(job).map_err(|refusal| refuse(Some(*index), refusal))?;
    }
    Ok(Transmission::Flex { mode, resync: options.flex.resync, frames: schedule.frames() })
}

/// Gives the announcements' words.
fn check_options(options: &FrameOptions) -> Result<Vec<u32>, String> {
    at_most("cycle", options.cycle.into(), CYCLES - 1)?;
    at_most("frame", options.frame.unwrap_or(0).into(), FRAMES - 1)?;
    at_most("collapse", options.collapse.into(), 7)?;
    at_most("number of announcements", options.announcements.len(), FRAMES)?;
    options.announcements.iter().map(|announcement| announcement.write()).collect()
}

fn at_most(name: &str, value: usize, limit: usize) -> Result<(), String> {
    if value <= limit { Ok(()) } else { Err(format!("The {name} must be 0 to {limit}, not {value}.")) }
}

fn job(mode: Mode, message: &Message, alphabet: &Alphabet) -> Result<Job, Refusal> {
    if message.function.is_some() {
        return Err((MessageField::Function, "FLEX has no function bits: leave the function out.".into()));
    }
    let addresses = addresses(&message.capcodes).map_err(|reason| (MessageField::Capcode, reason))?;
    let phase_of = |capcode: u64| match message.flex.phase.unwrap_or_else(|| address::home(capcode, mode).1) {
        letter @ ('A'..='D' | 'a'..='d') => {
            Ok(air::phase_index(mode, letter.to_ascii_uppercase() as usize - 'A' as usize))
        }
        letter => Err((MessageField::Options, format!("The phase must be A, B, C or D, not {letter:?}."))),
    };
    let called = if let [address] = addresses[..] { address } else { Address::temporary(0) };
    let recipient = |(&capcode, address): (&u64, Address)| {
        let home_frame = address::home(capcode, mode).0;
        Ok(schedule::Recipient { capcode, address, home_frame, phase: phase_of(capcode)? })
    };
    Ok(Job {
        payload: Payload::new(message, called, alphabet)?,
        recipients: message.capcodes.iter().zip(addresses).map(recipient).collect::<Result<_, _>>()?,
        priority: message.flex.priority,
    })
}

fn addresses(capcodes: &[u64]) -> Result<Vec<Address>, String> {
    if capcodes.is_empty() {
        return Err("A page needs at least one capcode.".into());
    }
    let mut seen = BTreeSet::new();
    let address = |&capcode: &u64| {
        if !seen.insert(capcode) {
            return Err(format!("Capcode {capcode} is in the list twice."));
        }
        if capcodes.len() > 1 && matches!(Range::of_capcode(capcode), Range::Temporary(_)) {
            return Err(format!("Capcode {capcode} is a temporary address, which cannot be a member of a group."));
        }
        Address::of(capcode).ok_or_else(|| address::refusal(capcode))
    };
    capcodes.iter().map(address).collect()
}
