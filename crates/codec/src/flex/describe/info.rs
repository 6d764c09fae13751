//! The frame information word and the block information words.

use alloc::{format, string::String};

use super::{View, choice, flag, number, word_checksum};
use crate::{
    description::{
        FieldKind::{Control, Pointer},
        WordBuilder, WordRole,
    },
    flex::{
        Announcement,
        air::FRAME_SECONDS,
        field::Field,
        info::{FIRST_YEAR, FRAMES, Outline, block, extra, frame, system_message_audience},
    },
};

pub(super) fn frame(word: &mut WordBuilder, data: u32) {
    let (cycle, number_in_cycle) = (frame::CYCLE.get(data), frame::FRAME.get(data));
    let label = format!("Cycle {cycle}, frame {number_in_cycle}");
    word.name(WordRole::Info, label, "Frame information word", || {
        let seconds = f64::from(cycle * FRAMES as u32 + number_in_cycle) * FRAME_SECONDS;
        format!(
            "This is frame {number_in_cycle} of cycle {cycle}, which is due {} min {} s after the hour. From it a \
             pager knows how long it may sleep until its own frame.",
            (seconds / 60.0) as u32,
            seconds % 60.0
        )
    });
    word_checksum(word, data);
    number(word, Control, "Cycle", frame::CYCLE, data, "An hour has 15 cycles of 4 minutes, 0 to 14.");
    number(word, Control, "Frame", frame::FRAME, data, "A cycle has 128 frames of 1.875 s, 0 to 127.");
    flag(word, "Roaming", frame::ROAMING, data, "Whether the channel serves pagers that roam between networks.");
    flag(word, "Repeated", frame::REPEATED, data, "Whether the network sends each page several times, in subframes.");
    let (label, explanation) = match frame::REPEATED.is_set(data) {
        true => ("Repeats", "Two bits for the number of transmissions less one, and two that override the collapse."),
        false => (
            "Low traffic",
            "One flag for each of phases A to D: 1 says that all its addresses are in block 0, so that pagers can go \
             back to sleep sooner.",
        ),
    };
    number(word, Control, label, frame::TRAFFIC, data, explanation);
}

pub(super) fn outline(word: &mut WordBuilder, data: u32, view: &View) {
    let outline = Outline::read(data);
    let label = match outline {
        Some(Outline { addresses, vectors, .. }) if addresses == vectors => "No addresses".into(),
        Some(Outline { addresses, vectors, .. }) => format!("Addresses from {addresses}, vectors from {vectors}"),
        None => String::from("Block information"),
    };
    word.name(WordRole::Info, label, "Block information word", || {
        let contents = match outline {
            Some(Outline { addresses, vectors, .. }) if addresses == vectors => "This phase calls no pager.".into(),
            Some(Outline { addresses, vectors, .. }) => format!(
                "The addresses start at word {addresses}, and their vectors at word {vectors}. The messages follow."
            ),
            None => String::from("This one makes no sense: its vectors would start before its addresses."),
        };
        format!("The first word of a phase is its table of contents. {contents}")
    });
    if let Some(outline) = outline.filter(|outline| outline.addresses < outline.vectors) {
        [outline.addresses, outline.vectors].into_iter().filter_map(|at| view.global(at)).for_each(|at| word.link(at));
    }
    word_checksum(word, data);
    number(
        word,
        Control,
        "Priority",
        block::PRIORITY,
        data,
        "How many of the address words, the first, have priority.",
    );
    let explanation = "How many more information words follow, 0 to 3. The addresses start after them.";
    number(word, Pointer, "Extra words", block::EXTRA, data, explanation);
    let explanation = "The word at which the addresses end and the vectors start.";
    number(word, Pointer, "First vector", block::VECTORS, data, explanation);
    let explanation = "How many more frames this frame's pagers must read, because their pages did not all fit.";
    number(word, Control, "Carry on", block::CARRY_ON, data, explanation);
    word.field(Control, "Collapse", block::COLLAPSE.start, block::COLLAPSE.length, || {
        let collapse = block::COLLAPSE.get(data);
        let frames = 1 << collapse;
        let explanation = format!(
            "Pagers must wake at least once in 2^{collapse} = {frames} frames, which is every {} s. A higher value \
             saves their batteries, and makes pages wait.",
            f64::from(frames) * FRAME_SECONDS
        );
        (collapse, explanation)
    });
}

pub(super) fn announcement(word: &mut WordBuilder, data: u32) {
    let label = match (Announcement::read(data), system_message_audience(data)) {
        (Some(announcement), _) => summary(announcement),
        (None, Some(_)) => "System message".into(),
        (None, None) => "System information".into(),
    };
    word.name(WordRole::Info, label, "Extra block information word", || {
        "It is for every pager that reads this phase, and calls none of them.".into()
    });
    word_checksum(word, data);
    let names = ["local id", "date", "time", "reserved", "reserved", "system information", "reserved", "country"];
    choice(word, "Type", extra::TYPE, data, &names, "What the rest of the word holds.");
    let mut plain = |fields: &[(&'static str, Field, &str)]| {
        fields.iter().for_each(|&(label, field, explanation)| number(word, Control, label, field, data, explanation));
    };
    match extra::TYPE.get(data) {
        extra::LOCAL_ID => plain(&[
            ("Coverage zone", extra::COVERAGE_ZONE, "Which area of the network this transmitter serves."),
            ("Local id", extra::ID, "The network's number, by which roaming pagers know it."),
        ]),
        extra::DATE => plain(&[
            ("Year", extra::YEAR, &format!("Years since {FIRST_YEAR}, modulo 32: the count starts again in 2026.")),
            ("Day", extra::DAY, "The day of the month, in local time."),
            ("Month", extra::MONTH, "1 is January."),
        ]),
        extra::TIME => plain(&[
            ("Hour", extra::HOUR, "Local time, 0 to 23. Pagers set their clocks by it."),
            ("Minute", extra::MINUTE, "0 to 59."),
            ("Second", extra::EIGHTHS, "In steps of 7.5 s, which is four frames."),
        ]),
        extra::COUNTRY => plain(&[
            ("Traffic flags", extra::TRAFFIC_FLAGS, "One for each of four groups of roaming pagers: 1 serves it here."),
            ("Country", extra::COUNTRY_CODE, "The mobile country code, as cellular networks use it."),
        ]),
        extra::SYSTEM => system_information(word, data),
        _ => {}
    }
}

fn system_information(word: &mut WordBuilder, data: u32) {
    let names = [
        "message for all pagers",
        "message for home pagers",
        "message for roaming pagers",
        "message for pagers with this system id",
        "time zone",
        "time zone",
        "channel set-up",
        "reserved",
    ];
    let explanation = "The kind of information. A system message has no address, and its vector follows all others.";
    choice(word, "Kind", extra::KIND, data, &names, explanation);
    if extra::ZONE_KINDS.contains(&extra::KIND.get(data)) {
        let explanation = "0 to 12 are hours ahead of UTC, 21 to 31 are 11 to 1 hours behind, and the rest odd zones.";
        number(word, Control, "Zone", extra::ZONE, data, explanation);
        choice(word, "Season", extra::STANDARD_TIME, data, &["summer", "standard"], "0 while summer time is in force.");
        number(word, Control, "Extra seconds", extra::FINE_SECONDS, data, "Added to the time, in steps of 0.9375 s.");
    } else {
        number(word, Control, "Data", extra::SYSTEM_DATA, data, "Its meaning depends on the kind.");
    }
}

fn summary(announcement: Announcement) -> String {
    match announcement {
        Announcement::Date { year, month, day } => format!("Date {year}-{month:02}-{day:02} (or {})", year + 32),
        Announcement::Time { hour, minute, second } => format!("Time {hour:02}:{minute:02}:{second:02}"),
        Announcement::Zone { offset_minutes, summer } => {
            let (sign, minutes) = (if offset_minutes < 0 { '-' } else { '+' }, offset_minutes.abs());
            format!("Zone UTC{sign}{}:{:02}{}", minutes / 60, minutes % 60, if summer { ", summer time" } else { "" })
        }
        Announcement::LocalId { id, coverage_zone } => format!("Local id {id}, coverage zone {coverage_zone}"),
        Announcement::Country { code, .. } => format!("Country {code}"),
    }
}
