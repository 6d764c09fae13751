//! Whatever is sent comes back: every vector type, address set, mode and length.

use alloc::{format, vec};

use proptest::{collection::vec as list, option, prelude::*, sample::select};

use super::*;
use crate::{
    Kind,
    flex::{Announcement, address::Address, air, read_bits},
};

/// The first and last capcodes of the short addresses and of the long sets 1-2, 1-3, 1-4 and 2-3.
const SETS: [(u64, u64); 5] = [
    (1, 1_933_312),
    (2_101_249, 1_075_843_072),
    (1_075_843_073, 2_149_584_896),
    (2_149_584_897, 3_223_326_720),
    (3_223_326_721, 4_297_068_542),
];

fn capcode() -> impl Strategy<Value = u64> {
    select(&SETS[..]).prop_flat_map(|(first, last)| prop_oneof![first..=first + 1, last - 1..=last, first..=last])
}

fn content_and_options() -> impl Strategy<Value = (Content, MessageOptions)> {
    let number = || option::of(0..64u8);
    let plain = MessageOptions::default;
    let words = || prop_oneof![4 => "[ -~\n]{0,40}", 1 => "[ -~]{240,260}", 1 => "[ -~]{260,1200}"];
    let byte = prop_oneof![Just(0u8), Just(255), any::<u8>()];
    let bytes = prop_oneof![list(byte.clone(), 1..30), list(byte, 200..700)];
    let hex = bytes.prop_map(|bytes| bytes.iter().map(|byte| format!("{byte:02X}")).collect());
    prop_oneof![
        (prop_oneof![words().prop_map(Content::Alpha), hex.prop_map(Content::Binary)], number(), any::<bool>())
            .prop_map(move |(content, number, mail_drop)| (content, MessageOptions { number, mail_drop, ..plain() })),
        words().prop_map(move |text| (Content::Secure(text), plain())),
        (r"([0-9.U \-\[\]]{0,38}[0-9])?", number(), any::<bool>()).prop_map(move |(text, number, special_format)| {
            (Content::Numeric(text), MessageOptions { number, special_format, ..plain() })
        }),
        "[0-9]{1,3}".prop_map(move |text| (Content::Numeric(text), MessageOptions { short: true, ..plain() })),
        (0..8u8, number())
            .prop_map(move |(source, number)| (Content::Tone, MessageOptions { source, number, ..plain() })),
    ]
}

fn message() -> impl Strategy<Value = Message> {
    let members = proptest::collection::btree_set(capcode(), 2..12).prop_map(Vec::from_iter);
    let capcodes = prop_oneof![4 => capcode().prop_map(|capcode| vec![capcode]), 1 => members];
    let any_page =
        (capcodes, content_and_options(), any::<bool>()).prop_map(|(capcodes, (content, flex), priority)| Message {
            capcodes,
            function: None,
            content,
            flex: MessageOptions { priority, ..flex },
        });
    let tone_only = (SETS[0].0..=SETS[0].1).prop_map(|capcode| {
        with(Message::new(capcode, Content::Tone), MessageOptions { short: true, ..Default::default() })
    });
    prop_oneof![8 => any_page, 1 => tone_only]
}

pub(super) fn transmission(most: usize) -> impl Strategy<Value = (Vec<Message>, Transmission)> {
    let announcements = [
        Announcement::Date { year: 2026, month: 12, day: 31 },
        Announcement::Time { hour: 23, minute: 59, second: 59 },
        Announcement::Zone { offset_minutes: -210, summer: true },
        Announcement::LocalId { id: 511, coverage_zone: 31 },
        Announcement::Country { code: 204, traffic_flags: 15 },
    ];
    let options = (0..15u8, option::of(0..128u8), 0..3u8, any::<bool>(), 0..=5usize).prop_map(
        move |(cycle, frame, collapse, resync, count)| {
            let flex = FrameOptions { cycle, frame, collapse, resync, announcements: announcements[..count].to_vec() };
            EncodeOptions { flex, ..Default::default() }
        },
    );
    (select(&air::MODES[..]), list(message(), 1..most), options).prop_map(|(mode, messages, options)| {
        let transmission = encode(mode, &messages, &options).unwrap();
        (messages, transmission)
    })
}

/// All that a page and the message that it came from have in common.
fn summary(capcodes: &[u64], kind: Kind, text: &str, vector: Option<u8>, options: (bool, Option<u8>, u8)) -> String {
    format!("{capcodes:?} {kind:?} {text:?} {vector:?} {options:?}")
}

fn sent(message: &Message) -> String {
    let options = &message.flex;
    let (kind, text, vector) = match &message.content {
        Content::Secure(text) => (Kind::Secure, &text[..], Some(0)),
        Content::Tone => (Kind::Tone, "", (!options.short).then_some(2)),
        Content::Numeric(text) if options.short => (Kind::Numeric, &text[..], Some(2)),
        Content::Numeric(text) if options.number.is_some() => (Kind::Numeric, &text[..], Some(7)),
        Content::Numeric(text) => (Kind::Numeric, &text[..], Some(3 + u8::from(options.special_format))),
        Content::Alpha(text) => (Kind::Alpha, &text[..], Some(5)),
        Content::Binary(text) => (Kind::Binary, &text[..], Some(6)),
    };
    summary(&message.capcodes, kind, text, vector, (options.priority, options.number, options.source))
}

fn received(page: &Page) -> String {
    assert!(!page.damaged && page.notes.is_empty(), "{page:?}");
    let mut capcodes = if page.members.is_empty() { vec![page.capcode.unwrap()] } else { page.members.clone() };
    capcodes.sort_unstable();
    let origin = page.flex.as_ref().unwrap();
    summary(
        &capcodes,
        page.kind,
        &page.text,
        origin.vector,
        (origin.priority, origin.number, origin.source.unwrap_or(0)),
    )
}

fn sorted(summaries: impl Iterator<Item = String>) -> Vec<String> {
    let mut summaries: Vec<_> = summaries.collect();
    summaries.sort();
    summaries
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_mix_of_pages_comes_back((messages, transmission) in transmission(40)) {
        let pages = transmission.pages(Charset::Ascii);
        prop_assert_eq!(sorted(pages.iter().map(received)), sorted(messages.iter().map(sent)));
    }

    #[test]
    fn capcodes_come_back_from_their_words(capcode in capcode()) {
        prop_assert_eq!(Address::of(capcode).and_then(Address::capcode), Some(capcode));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn bits_are_read_at_any_offset_and_either_way_up(
        (_, transmission) in transmission(4),
        lead in list(any::<bool>(), 0..50),
        inverted: bool,
    ) {
        let description = transmission.describe(Charset::Ascii);
        let mut bits = lead;
        for section in &description.sections {
            let sent = description.bits[section.start as usize..][..section.length as usize].bytes();
            let is_sign = (0..section.bits_per_symbol).map(|bit| bit == 0).cycle();
            bits.extend(sent.zip(is_sign).map(|(bit, is_sign)| (bit == b'1') != (inverted && is_sign)));
        }
        prop_assert_eq!(read_bits(&bits), [transmission]);
    }
}

#[test]
fn every_boundary_capcode_takes_every_kind_of_page() {
    for capcode in SETS.into_iter().flat_map(<[u64; 2]>::from).chain([2_009_088, 2_029_599]) {
        let messages = [text(capcode, "Edge"), digits(capcode, "1"), Message::new(capcode, Content::Tone)];
        let pages = pages(&frames(&messages));
        assert_eq!(sorted(pages.iter().map(received)), sorted(messages.iter().map(sent)));
    }
}

#[test]
fn every_length_comes_back_across_the_ends_of_words_and_fragments() {
    for capcode in [1000, 123_456_789] {
        for length in (0..12).chain(205..260).chain(425..505) {
            let text = counting(length);
            let mut contents = vec![Content::Alpha(text.clone()), Content::Secure(text)];
            contents.extend(["00", "FF", "5A"].map(|byte| Content::Binary(byte.repeat(length + 1))));
            for message in contents.into_iter().map(|content| Message::new(capcode, content)) {
                let pages = pages(&frames(core::slice::from_ref(&message)));
                assert_eq!(pages.iter().map(received).collect::<Vec<_>>(), [sent(&message)]);
            }
        }
    }
}

#[test]
fn the_longest_pages_of_each_form_come_back() {
    let short = MessageOptions { short: true, ..Default::default() };
    let numbered = MessageOptions { number: Some(63), ..Default::default() };
    for (message, frame_count) in [
        (text(8, &counting(248)), 1),
        (text(8, &counting(249)), 2),
        (text(8, &counting(8000)), 33),
        (digits(8, &"7".repeat(41)), 1),
        (with(digits(8, &"7".repeat(39)), numbered), 1),
        (with(digits(123_456_789, "1234 678"), short), 1),
    ] {
        let frames = frames(core::slice::from_ref(&message));
        assert_eq!((frames.len(), received(&pages(&frames)[0])), (frame_count, sent(&message)));
    }
}

#[test]
fn national_letters_come_back() {
    let options = EncodeOptions { charset: Charset::De, ..Default::default() };
    let transmission = encode(MODE, &[text(8, "Grüße")], &options).unwrap();
    assert_eq!(transmission.pages(Charset::De)[0].text, "Grüße");
    assert_eq!(transmission.pages(Charset::Ascii)[0].text, "Gr}~e");
}

#[test]
fn announcements_come_back() {
    let zones = (-11..=12).map(|hours| 60 * hours).chain([-210, 210, 270, 330, 345, 390, 570]);
    let others = [
        Announcement::Date { year: 2025, month: 12, day: 31 },
        Announcement::Time { hour: 23, minute: 59, second: 53 },
        Announcement::LocalId { id: 300, coverage_zone: 17 },
        Announcement::Country { code: 204, traffic_flags: 9 },
    ];
    for announcement in zones.map(|offset_minutes| Announcement::Zone { offset_minutes, summer: true }).chain(others) {
        assert_eq!(Announcement::read(announcement.write().unwrap()), Some(announcement));
    }
    let date = |year| Announcement::Date { year, month: 1, day: 1 }.write();
    assert_eq!(date(2026), date(1994));
}
