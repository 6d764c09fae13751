//! Words from other encoders, and from the Dutch P2000 network's own control words.

use alloc::{format, vec};

use super::*;
use crate::{
    Kind,
    flex::{Announcement, address::Address, air, home, info::FrameNumber},
};

fn hex(words: &[Word]) -> String {
    words.iter().map(|word| format!("{:08X}", word.received.reverse_bits())).collect::<Vec<_>>().join(" ")
}

#[test]
fn frame_information_words() {
    let info = |cycle, frame| hex(&[word(FrameNumber { cycle, frame }.write())]);
    assert_eq!([info(0, 0), info(3, 10)], ["C140000F", "BD400A32"]);
    let off_air = 0x1CC2_74E4u32.reverse_bits();
    assert_eq!(FrameNumber::read(field::unpack(off_air)), Some(FrameNumber { cycle: 14, frame: 116 }));

    assert_eq!(FrameNumber::read(0x00_0A33), None, "the checksum is one out");
    assert_eq!(FrameNumber::read(0x00_00F0), None, "there is no cycle 15");
}

#[test]
fn block_information_words() {
    assert_eq!(hex(&frames(&[])[0].phases[0][..1]), "6D40040B");
    let announcements = vec![
        Announcement::Date { year: 2024, month: 9, day: 4 },
        Announcement::Time { hour: 7, minute: 59, second: 30 },
    ];
    let frames = frames_with(MODE, &[], FrameOptions { announcements: announcements.clone(), ..Default::default() });
    let words = &frames[0].phases[0];
    assert_eq!(hex(&words[..3]), "23400E01 FE724F18 1CF3B3A3");
    assert_eq!(
        [1, 2].map(|index| Announcement::read(field::unpack(words[index].received)).unwrap()),
        announcements[..]
    );
}

#[test]
fn addresses() {
    let first_word = |capcode| hex(&[word(Address::of(capcode).unwrap().first)]);
    assert_eq!([first_word(1_234_567), first_word(2_029_572)], ["90335687", "5E3F7804"]);
    assert_eq!(home(1_234_567, Mode::Flex6400x4), (104, 'B'));
    for (capcode, first, second) in [
        (2_101_249, 0x00_0001, 0x1F_FFFE),
        (1_075_843_073, 0x00_0001, 0x1E_0001),
        (3_223_326_721, 0x1F_8001, 0x1E_0001),
        (4_297_068_542, 0x1F_FFFE, 0x1E_8000),
    ] {
        let address = Address { first, second: Some(second) };
        assert_eq!((Address::of(capcode), address.capcode()), (Some(address), Some(capcode)));
    }
}

#[test]
fn whole_phases_in_both_directions() {
    let (short, long) = (1_234_567, 123_456_789);
    for (message, kind, shown, expected) in [
        (
            text(short, "Hello!"),
            Kind::Alpha,
            "Hello!",
            "19400807 90335687 910101D0 9B401821 36D9646A 91FBF66C AF00C1A1",
        ),
        (digits(short, "555-1234"), Kind::Numeric, "555-1234", "19400807 90335687 B9B041BE 55A75554 43598864"),
        (Message::new(short, Content::Tone), Kind::Tone, "", "19400807 90335687 198000A5"),
        (
            Message::new(short, Content::Binary("12 34 ab".into())),
            Kind::Binary,
            "1234AB",
            "19400807 90335687 82E101EF 67406E08 1D01C080 366B3412 4D600005",
        ),
        (text(long, "Hi"), Kind::Alpha, "Hi", "B5400C03 24A03D15 1BDFF187 61E082D8 E3E01B1B 049A644E"),
        (
            digits(long, "987654321"),
            Kind::Numeric,
            "987654321",
            "B5400C03 24A03D15 1BDFF187 C50642B8 91559E24 1CD82468",
        ),
    ] {
        let capcode = message.capcodes[0];
        let frames = frames(&[message]);
        let (used, fill) = frames[0].phases[0].split_at(expected.split(' ').count());
        assert_eq!(hex(used), expected);
        for (index, word) in (used.len()..).zip(fill) {
            assert_eq!(word.received, if index % 2 == 0 { u32::MAX } else { 0 });
        }
        let pages = pages(&frames);
        assert_eq!(rows(&pages), [(Some(capcode), shown, false)]);
        assert_eq!((pages[0].kind, &pages[0].notes[..], pages[0].corrected_bits), (kind, &[][..], 0));
    }
}

#[test]
fn group_instructions() {
    // Paging the first four temporary addresses directly leaves the fifth for the group.
    let mut messages = vec![group(&[1_420_033, 1_420_999], "Go")];
    messages.extend((0..4).map(|slot| text(2_029_568 + slot, &"x".repeat(245))));
    let frames = frames_with(MODE, &messages, FrameOptions { frame: Some(39), ..Default::default() });
    assert_eq!(hex(&frames[0].phases[0][..5]), "B5400C03 B9562B01 C2362EC7 5488A01C 5488A01C");
    assert_eq!(hex(&frames[1].phases[0][1..2]), "5E3F7804");
}

/// Packs symbols into hex digits.
fn air_hex(levels: &[i8], bits_per_symbol: usize) -> String {
    let bits = |level: &i8| [*level > 0, level.abs() == 1].into_iter().take(bits_per_symbol);
    let digit = |levels: &[i8]| levels.iter().flat_map(bits).fold(0, |digit, bit| digit << 1 | u8::from(bit));
    levels.chunks(4 / bits_per_symbol).map(|levels| format!("{:X}", digit(levels))).collect()
}

#[test]
fn a_frame_on_air() {
    let options = FrameOptions { cycle: 3, frame: Some(10), ..Default::default() };
    let runs = air::symbols(MODE, false, &frames_with(MODE, &[text(1_234_567, "Hello!")], options));
    assert_eq!((runs.len(), runs[0].baud, runs[0].levels.len()), (1, 1600, 3000));
    let expected = "AAAAAAAA 78F35939 5555 870CA6C6 4C5002BD AED845127B \
                    D2C8C40C201E2C6222444C90540C4E066C44000C4C449C0CB61A0A92FC0A0076";
    assert_eq!(air_hex(&runs[0].levels[..440], 1), expected.replace(' ', ""));
}

#[test]
fn sync_patterns() {
    for (mode, code, sync2) in [
        (Mode::Flex1600x2, "78F359395555870CA6C6", "AED845127B"),
        (Mode::Flex3200x2, "84E7593955557B18A6C6", "AAAAAAED84555555127B"),
        (Mode::Flex3200x4, "4F9759395555B068A6C6", "888888ED84222222127B"),
        (Mode::Flex6400x4, "215F59395555DEA0A6C6", "8888888888888888ED842222222222222222127B"),
    ] {
        assert_eq!(format!("{:X}", air::sync1(mode)), format!("AAAAAAAA{code}"));
        assert_eq!(air_hex(&air::sync2(mode), mode.bits_per_symbol() as usize), sync2);
    }
    assert_eq!(air_hex(&air::resync_levels(), 1), "AAAACB205939555534DFA6C6".repeat(35));
}

#[test]
fn every_mode_keeps_to_the_frame_grid_and_idles_on_the_outer_levels() {
    for mode in air::MODES {
        let runs = air::symbols(mode, false, &frames_with(mode, &[], FrameOptions::default()));
        let seconds: f64 = runs.iter().map(|run| run.levels.len() as f64 / f64::from(run.baud)).sum();
        assert!((seconds - air::FRAME_SECONDS).abs() < 1e-9, "{mode}");
        let idle = runs.last().unwrap().levels.iter().rev().take(2000);
        assert!(idle.clone().all(|level| level.abs() == 3) && idle.map(|&level| i32::from(level)).sum::<i32>() == 0);
    }
}
