use pagerlab_codec::{Charset, Content, Message, Mode, Reading, Transmission, Word, encode};
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;

const EXTENSION: &str = "204B2390093130BDF2C9BDCFDF202011720927939053465000";

fn text(capcode: u64, function: u8, text: &str) -> Message {
    Message { function: Some(function), ..Message::new(capcode, Content::Alpha(text.into())) }
}

fn digits(capcode: u64, function: u8, digits: &str) -> Message {
    Message { function: Some(function), ..Message::new(capcode, Content::Numeric(digits.into())) }
}

fn nibbles(hex: &str) -> String {
    hex.chars().map(|digit| char::from(b"0123456789.U -]["[digit.to_digit(16).unwrap() as usize])).collect()
}

fn heard(mode: Mode, message: Message) -> Page {
    encode(mode, &[message], &Default::default()).unwrap().pages(Charset::Ascii).remove(0)
}

fn meaning(message: Message) -> Option<String> {
    Meaning::of(&heard(Mode::Pocsag1200, message), None).map(|meaning| meaning.text)
}

/// The meaning where the page's message word of this number, from 0, is lost. Its capcode must be in frame 0.
fn meaning_without_word(message: Message, word: usize) -> Option<String> {
    let mut sent = encode(Mode::Pocsag1200, &[message], &Default::default()).unwrap();
    let Transmission::Pocsag { words, .. } = &mut sent else { unreachable!() };
    words[2 + word] = Word::LOST;
    Meaning::of(&sent.pages(Charset::Ascii)[0], None).map(|meaning| meaning.text)
}

#[test]
fn dapnet_and_railway_pages_are_explained() {
    for (message, expected) in [
        (digits(2504, 0, "134559   201226"), "Time for Skyper pagers: 2026-12-20 13:45 UTC"),
        (text(208, 3, &"XTIME=0059030119".repeat(2)), "Time for Swissphone pagers: 2019-01-03 00:59 local time"),
        (text(216, 3, "YYYYMMDDHHMMSS240229235900"), "Time for AlphaPoc pagers: 2024-02-29 23:59 UTC"),
        (text(4512, 3, "1$*Ofxt"), "Rubric 5 is named News"),
        (text(4520, 3, "~*Tdi}ofo!Hsv\x7F"), "News in rubric 95, slot 10: Schönen Gruß"),
        (text(4520, 3, "$#"), "News in rubric 5, slot 3: (empty)"),
        (text(1_234_567, 2, "9)<::;;?"), "Activation of the Skyper pager 1234567"),
        (digits(1_234_000, 1, "69012  19    33"), "Train 69012, down direction, 19 km/h, at km 3.3"),
        (digits(1_234_000, 3, "  412 --- -----"), "Train 412, up direction"),
        (digits(1_234_008, 0, "-1345"), "Railway time 13:45"),
        (digits(1_234_000, 0, ".0700"), "Railway time 07:00"),
        (
            digits(1_234_002, 1, &nibbles(EXTENSION)),
            "Class K, locomotive 239-00931, line 津山线, 39°05.3465′ N 117°20.9279′ E",
        ),
        (
            digits(1_234_002, 3, &nibbles("20202390093132BDF2C9BDCFDF2020FFFFFFFFFFFFFFFFF000")),
            "Locomotive 239-00931 cab B, line 津山线",
        ),
        (
            digits(1_234_002, 1, &nibbles("30472390000130BDF2C9BDCFDF2020FFFFFFFFFFFFFFFFF000")),
            "Class 0G, locomotive 239-00001, line 津山线",
        ),
    ] {
        assert_eq!(meaning(message).as_deref(), Some(expected));
    }
}

#[test]
fn a_page_that_only_resembles_one_gets_no_meaning() {
    for message in [
        digits(2504, 0, "134500   310226"),
        digits(2504, 0, "244500   201226"),
        digits(2504, 3, "134500   201226"),
        digits(2505, 0, "134500   201226"),
        text(208, 3, "XTIME=0059030119"),
        text(208, 3, "XTIME=0059030119XTIME=0100030119"),
        text(224, 3, "YYYYMMDDHHMMSS191303005900"),
        text(4512, 3, "1$*Ofxt!uibu!jt!upp!mpoh"),
        text(4520, 3, "Hello"),
        text(4520, 3, "A plain page"),
        text(4521, 3, "$#Ifmmp"),
        digits(4520, 0, "5550100"),
        text(1_234_566, 2, "9)<::;;?"),
        digits(1_234_000, 1, "690121191234533"),
        digits(1_234_000, 2, "69012  19    33"),
        digits(1_234_008, 0, "12345"),
        digits(1_234_002, 1, &"1234567890".repeat(5)),
        text(1_234_002, 3, "Twenty-eight characters here"),
        text(120_901, 3, "A1 Dorpsstraat Voorbeeld"),
    ] {
        assert_eq!(meaning(message.clone()), None, "{message:?}");
    }
}

#[test]
fn p2000_has_its_priority_first() {
    let priority = |mode, capcode, call: &str, frequency_hz| {
        let page = heard(mode, Message::new(capcode, Content::Alpha(call.into())));
        Meaning::of(&page, frequency_hz).map(|meaning| meaning.text.split(':').next().unwrap().to_owned())
    };
    for (call, expected) in [
        ("A1 Dorpsstraat", Some("Ambulance, priority 1")),
        ("a2 rit 123", Some("Ambulance, priority 2")),
        ("B2 Voorbeeld", Some("Ambulance, priority 3")),
        ("P 1 BNN-01 BR woning", Some("Fire and rescue, priority 1")),
        ("Prio4 Test", Some("Priority 4")),
        ("Ongeval A1 Re 12,3", None),
        ("A12 file", None),
        ("A4 dicht", None),
        ("P 10 parkeren", None),
        ("Please call", None),
    ] {
        assert_eq!(priority(Mode::Flex1600x2, 120_901, call, None).as_deref(), expected, "{call}");
    }
    assert!(priority(Mode::Flex1600x2, 120_901, "A1 Dorp", Some(169_653_000.0)).is_some());
    assert_eq!(priority(Mode::Flex1600x2, 120_901, "A1 Dorp", Some(929_612_500.0)), None);
    assert_eq!(priority(Mode::Flex3200x4, 120_901, "A1 Dorp", None), None);
    assert_eq!(priority(Mode::Flex1600x2, 123_456_789, "A1 Dorp", None), None);
}

#[test]
fn a_damaged_page_says_what_it_can_and_that_it_is_in_doubt() {
    let joined = format!("69012  19    3300000{}", nibbles(EXTENSION));
    for (message, word, expected) in [
        (text(4520, 3, "$#Ofu!upojhiu"), 2, "News in rubric 5, slot 3: Net\u{FFFD}\u{FFFD}\u{FFFD}\u{FFFD}ight"),
        (text(200, 3, &"XTIME=0059030119".repeat(2)), 3, "Time for Swissphone pagers: 2019-01-03 00:59 UTC"),
        (digits(1_234_000, 1, "69012  19    33"), 1, "Train 69012, down direction, at km 3.3"),
        (digits(1_234_000, 1, &joined), 3, "Train 69012, down direction, 19 km/h, at km 3.3, class K, locomotive"),
    ] {
        let meaning = meaning_without_word(message, word).unwrap();
        assert!(meaning.starts_with(&format!("In doubt, as the page is damaged. {expected}")), "{meaning}");
    }
}

#[test]
fn the_meaning_does_not_depend_on_how_the_page_is_shown() {
    for message in [text(4520, 3, "$#Hsv\x7F"), digits(2504, 0, "134559   201226")] {
        let page = heard(Mode::Pocsag1200, message);
        let due = Meaning::of(&page, None).unwrap();
        for (&charset, reading) in Charset::KNOWN.iter().flat_map(|set| [(set, Reading::Text), (set, Reading::Digits)])
        {
            assert_eq!(Meaning::of(&page.clone().read_as(&charset.into(), reading), None).as_ref(), Some(&due));
        }
    }
}

#[test]
fn the_forms_make_the_pages_that_dapnet_sends() {
    let sent = |form: DapnetPage| {
        let gist = |message: Message| match message.content {
            Content::Alpha(text) | Content::Numeric(text) => format!("{} {text}", message.capcodes[0]),
            other => panic!("{other:?}"),
        };
        form.messages(&Charset::Ascii.into()).map(|messages| Vec::from_iter(messages.into_iter().map(gist)))
    };
    let time = |utc: &str| DapnetPage::Time { utc: utc.into(), local: "2019-01-03 00:59".into() };
    let news = |rubric, slot, text: &str| DapnetPage::News { rubric, slot, text: text.into() };
    let clocks = [
        "2504 235907   020119",
        "200 XTIME=2359020119XTIME=2359020119",
        "208 XTIME=0059030119XTIME=0059030119",
        "216 YYYYMMDDHHMMSS190102235900",
        "224 YYYYMMDDHHMMSS190103005900",
    ];
    assert_eq!(sent(time("2019-01-02T23:59:07")).unwrap(), clocks);
    assert_eq!(sent(news(5, 3, "Gruß")).unwrap(), ["4520 $#Hsv\x7F", "1005 Gru~"]);
    assert_eq!(news(5, 3, "Gruß").messages(&Charset::De.into()).unwrap()[1].content, Content::Alpha("Gruß".into()));
    assert!(news(5, 3, "Gruß").messages(&Charset::Zh.into()).unwrap_err().contains("choose German"));
    assert!(news(5, 3, "Café").messages(&Charset::Fr.into()).unwrap_err().ends_with("is chosen here. Replace 'é'."));
    for (form, fault) in [
        (time("2019-02-30 10:00"), "is not a time"),
        (time("20"), "is not a time"),
        (news(96, 0, ""), "no rubric 96"),
        (news(1, 256, ""), "no slot 256"),
        (news(1, 1, "Café"), "German character set"),
        (news(1, 1, "\x7F"), "control codes"),
        (news(1, 1, &"x".repeat(81)), "81 characters"),
    ] {
        assert!(sent(form).unwrap_err().contains(fault), "{fault}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..Default::default() })]

    #[test]
    fn random_content_with_a_lost_word_causes_no_panic(
        capcode in prop::sample::select(&[200u64, 216, 2504, 4512, 4520, 1_234_000, 1_234_008][..]),
        function in 0..4u8,
        content in "(XTIME=|YYYYMMDDHHMMSS)?[0-9 -]{5,70}",
        word in 0..8usize,
    ) {
        let as_digits = content.trim_start_matches(|letter: char| letter.is_ascii_uppercase() || letter == '=');
        for message in [text(capcode, function, &content), digits(capcode, function, as_digits)] {
            let meaning = meaning_without_word(message, 1 + word);
            prop_assert!(meaning.is_none_or(|text| !text.is_empty()));
        }
    }
}
