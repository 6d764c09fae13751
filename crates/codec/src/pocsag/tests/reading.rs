use alloc::format;
use std::println;

use fastrand::Rng;
use proptest::{collection, prelude::*};

use super::{mix::Family, *};
use crate::{
    Alphabet, Kind, Note, Reading, bch,
    pocsag::{IDLE, SYNC},
};

/// A page to capcode 8 with these message words.
fn words_of(function: u8, data: &[u32]) -> Vec<u32> {
    let message = data.iter().map(|data| bch::encode(1 << 20 | data));
    [SYNC, bch::encode(4 | u32::from(function))].into_iter().chain(message).chain([IDLE]).collect()
}

/// The percentages of pages that are read rightly, that get the note, and that are read wrongly without it.
fn shares(families: &[Family], function: u8, message: impl Fn(&str, &mut Rng) -> Message) -> [f32; 3] {
    const PAGES: usize = 1000;
    let mut rng = Rng::with_seed(function.into());
    let mut shares = [0.0; 3];
    for family in families {
        let mut counts = [0; 3];
        for _ in 0..PAGES {
            let content = family.draw(&mut rng);
            let page = round_trip(on_function(function, message(&content, &mut rng)));
            let (right, noted) = (page.text == content, page.notes.contains(&Note::CloseReading));
            for (count, holds) in counts.iter_mut().zip([right, noted, !right && !noted]) {
                *count += usize::from(holds);
            }
        }
        println!("  {}: {counts:?} of {PAGES}", family.name);
        for (share, count) in shares.iter_mut().zip(counts) {
            *share += 100.0 * count as f32 / (PAGES * families.len()) as f32;
        }
    }
    shares
}

/// With `--nocapture` this prints the figures that docs/measurements.md states.
#[test]
fn a_wide_mix_of_pages_is_read_rightly_on_every_function() {
    let marked_text = |content: &str, rng: &mut Rng| {
        let end = ["", "", "", "", "", "\0", "\x03", "\x04", "\x04", "\x17"][rng.usize(..10)];
        text(8, &format!("{content}{end}"))
    };
    let mut faults = Vec::new();
    for (function, least_texts, least_numbers) in [(0, 93.0, 99.9), (1, 97.0, 99.5), (2, 97.0, 99.5), (3, 99.5, 99.0)] {
        let texts = shares(&mix::TEXTS, function, marked_text);
        let numbers = shares(&mix::NUMBERS, function, |content, _| digits(8, content));
        for (kind, [right, noted, silent], least) in
            [("texts", texts, least_texts), ("numbers", numbers, least_numbers)]
        {
            let line = format!(
                "function {function}, {kind}: {right:.1} % right, {noted:.1} % noted, {silent:.2} % wrong unnoted"
            );
            println!("{line}");
            faults.extend((right < least || silent > (100.0 - least) / 2.0 || noted > 15.0).then_some(line));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_short_code_is_never_an_empty_text() {
    for (function, code) in (0..4).flat_map(|function| (0..1000).map(move |code| (function, format!("{code:03}")))) {
        assert_eq!(round_trip(on_function(function, digits(8, &code))).text, code, "function {function}");
    }
}

#[test]
fn five_digits_on_the_function_for_text_are_the_hardest_numbers() {
    let is_right = |number: &String| round_trip(on_function(3, digits(8, number))).text == *number;
    let right = (0..100_000).step_by(7).map(|number| format!("{number:05}")).filter(is_right).count();
    println!("five digits on function 3: {:.1} % right", 7.0 * right as f32 / 1000.0);
    assert!(7 * right >= 98_000, "{right}");
}

#[test]
fn a_close_call_is_noted_and_either_reading_can_be_forced() {
    let page = round_trip(on_function(0, text(8, "Hi")));
    assert_eq!(page.notes, [Note::CloseReading]);
    for (reading, kind, shown, other) in
        [(Reading::Text, Kind::Alpha, "Hi", "8 430"), (Reading::Digits, Kind::Numeric, "8 430", "Hi")]
    {
        let forced = page.clone().read_as(&Charset::Ascii.into(), reading);
        assert_eq!((forced.kind, &*forced.text, forced.other_reading.as_deref()), (kind, shown, Some(other)));
        assert_eq!(forced.notes, []);
    }
}

#[test]
fn bytes_packed_among_digits_keep_their_digits_and_random_data_is_hex() {
    let mut rng = Rng::with_seed(1);
    for function in 0..4 {
        let (mut kept, mut hex) = (0, 0);
        for _ in 0..200 {
            let mut run =
                |length, codes| String::from_iter((0..length).map(|_| crate::charset::digit(rng.u8(..codes))));
            let report = run(4, 16) + &run(10, 10) + &run(16, 16) + &run(20, 10);
            kept += usize::from(round_trip(on_function(function, digits(8, &report))).text == report);
            let data = Vec::from_iter((0..12).map(|_| rng.u32(..1 << 20)));
            hex += usize::from(only(receive(&words_of(function, &data))).kind == Kind::Binary);
        }
        assert!(kept == 200 && (hex >= 170 || function == 0), "function {function}: {kept} kept, {hex} hex");
    }
}

#[test]
fn random_data_hardly_ever_passes_for_plain_digits() {
    const PAGES: usize = 1000;
    let mut rng = Rng::with_seed(1);
    // Each limit is three standard deviations above the count at a rate of 4 %, 1 % and 0.1 %.
    for (words, most) in [(4, 59), (12, 19), (49, 4)] {
        let is_plain = |_: &usize| {
            let data = Vec::from_iter((0..words).map(|_| rng.u32(..1 << 20)));
            let mut sent = words_of(0, &data);
            (17..).step_by(17).take((sent.len() - 2) / 16).for_each(|slot| sent.insert(slot, SYNC));
            let page = only(receive(&sent));
            page.kind == Kind::Numeric && page.notes.is_empty()
        };
        let plain = (0..PAGES).filter(is_plain).count();
        println!("{words} random words on function 0: {plain} of {PAGES} are plain digits");
        assert!(plain <= most, "{plain} of {words} words");
    }
}

#[test]
fn zeros_are_digits_and_a_page_that_shows_nothing_says_so() {
    for function in 0..4 {
        for zeros in [10, 15, 40].map(|count| "0".repeat(count)) {
            assert_eq!(round_trip(on_function(function, digits(8, &zeros))).text, zeros, "function {function}");
        }
        for message in [text(8, ""), text(8, "\x04"), text(8, "   "), text(8, "\r\n"), digits(8, "")] {
            let page = round_trip(on_function(function, message));
            assert!(page.text.contains(char::is_alphanumeric) || !page.notes.is_empty(), "{page:?}");
        }
    }
}

#[test]
fn the_last_zeros_of_a_long_record_are_no_mistake() {
    assert_eq!(round_trip(on_function(1, digits(8, "30472390000130 U.9UU.6 [-[202011719123439054321000"))).notes, []);
}

#[test]
fn a_text_that_is_cut_off_does_not_pass_for_whole_digits() {
    for (content, words) in [("Hello", 1), ("CALL HOME", 1), ("CALL HOME", 2), ("Fire in a mill", 3)] {
        let page = only(receive(&send(&[text(8, content)])[..2 + words]));
        assert!(page.damaged && content.starts_with(&page.text), "{page:?}");
    }
}

#[test]
fn del_is_padding_but_a_bare_carrier_is_damage() {
    let padded = round_trip(text(8, "Bay 500\x7F\x7F"));
    assert_eq!((padded.text.as_str(), padded.damaged), ("Bay 500", false));
    let words = [&send(&[text(8, &prose(40))])[..9], &[u32::MAX, IDLE]].concat();
    assert!(only(receive(&words)).damaged);
}

#[test]
fn a_chinese_character_is_linked_to_its_fourteen_bits() {
    let options = EncodeOptions { charset: Charset::Zh, ..Default::default() };
    let sent = encode(MODE, &[text(8, "A1你好B")], &options).unwrap();
    // These are the words of an independent encoder.
    assert_eq!(bits_of(&sent)[2..6], [0xF883_1C52, 0x9C11_C5DD, 0xEBB0_FBBD, 0x842E_0467]);
    let characters = &sent.describe(Charset::Zh).pages[0].characters;
    let texts = Vec::from_iter(characters.iter().map(|character| character.text.as_str()));
    assert_eq!(texts, ["SI", "A", "1", "SO", "你", "好", "SI", "B", "SO"]);
    let spans = Vec::from_iter(characters[4].spans.iter().map(|span| (span.word, span.start, span.length)));
    assert_eq!(spans, [(3, 9, 12), (4, 1, 2)]);
}

#[test]
fn a_page_from_an_earlier_release_or_with_no_other_reading_can_change_its_set() {
    let page = round_trip(text(8, "@ 5 Stra~e\x17"));
    let earlier = Page { text: "@ 5 Straße\x17".into(), charset: Charset::De, ..page.clone() };
    assert_eq!(earlier.clone().in_charset(Charset::Ascii), page);
    for other_reading in [None, Some("123".into())] {
        assert_eq!(Page { other_reading, ..earlier.clone() }.in_charset(Charset::Dk).text, "@ 5 Stra~e");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_way_of_reading_loses_anything(
        function in 0..4u8,
        data in collection::vec(prop_oneof![4 => 0..1u32 << 20, 1 => Just(0x33333), 1 => Just(0)], 1..9),
        lost in proptest::option::of(3..9usize),
        detours in collection::vec((0..=Charset::KNOWN.len(), 0..3usize), 1..4),
    ) {
        let mut words = words_of(function, &data);
        if let Some(word) = lost.and_then(|lost| words.get_mut(lost)) {
            *word ^= THREE_ERRORS;
        }
        let first = receive(&words).remove(0);
        let mut page = first.clone();
        for (set, reading) in detours {
            let one_letter = || Alphabet::custom((0..128).map(|code| (code, 'x')));
            let alphabet = Charset::KNOWN.get(set).map_or_else(one_letter, |&charset| charset.into());
            page = page.read_as(&alphabet, [Reading::Auto, Reading::Text, Reading::Digits][reading]);
            prop_assert_eq!(page.digit_codes(), first.digit_codes(), "{:?}", page);
        }
        let back = page.in_charset(Charset::Ascii);
        prop_assert_eq!((back.kind, back.text, back.other_reading), (first.kind, first.text, first.other_reading));
    }

    #[test]
    fn flex_loses_nothing_either(content in "[\x04-\x7F]{1,30}", set in 0..Charset::KNOWN.len()) {
        let sent = encode(Mode::Flex1600x2, &[text(8, &content)], &Default::default()).unwrap();
        let (plain, other) = (only(sent.pages(Charset::Ascii)), only(sent.pages(Charset::KNOWN[set])));
        prop_assert_eq!(&plain.clone().in_charset(Charset::KNOWN[set]), &other);
        prop_assert_eq!(other.in_charset(Charset::Ascii), plain);
    }
}
