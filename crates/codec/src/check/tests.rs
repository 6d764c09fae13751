use alloc::{string::String, vec, vec::Vec};

use crate::{
    Alphabet, Check, Content, Dump, Message, Mode, WordsForm, encode,
    pocsag::{self, Mistake},
};

fn text(capcode: u64, text: &str) -> Message {
    Message::new(capcode, Content::Alpha(text.into()))
}

fn digits(digits: &str) -> Message {
    Message::new(1_234_567, Content::Numeric(digits.into()))
}

fn dump_of(page: &Message, mistakes: &[Mistake]) -> String {
    let sent = pocsag::encode(Mode::Pocsag1200, core::slice::from_ref(page), &Alphabet::default(), mistakes).unwrap();
    sent.write_words(WordsForm::Hex)
}

fn checked(dump: &str, meant: Option<&Message>) -> Check {
    dump.parse::<Dump>().unwrap().check(meant, &Alphabet::default()).unwrap()
}

fn titles(check: &Check) -> Vec<&'static str> {
    check.findings.iter().map(|finding| finding.title).collect()
}

#[test]
fn every_known_mistake_is_named_when_the_page_is_given() {
    for mistake in Mistake::OF_WORDS {
        let is_of_digits = matches!(mistake, Mistake::ZeroPadding | Mistake::UnreversedFill);
        let page = if is_of_digits { digits("555-0157") } else { text(1_234_567, "Hello, is this thing on?") };
        let check = checked(&dump_of(&page, &[mistake]), Some(&page));
        assert!(!check.is_right && titles(&check).contains(&mistake.finding().title), "{mistake:?}: {check:?}");
    }
}

#[test]
fn two_mistakes_at_once_are_both_named() {
    let page = text(1_234_567, "Hello");
    let check = checked(&dump_of(&page, &[Mistake::EightBits, Mistake::FirstFrame]), Some(&page));
    assert_eq!(titles(&check), ["Eight bits a character", "Wrong frame"]);
}

#[test]
fn mistakes_in_a_plain_message_are_named_without_the_page() {
    for (page, mistake) in [
        (text(8, "Hello"), Mistake::MissingFlag),
        (text(8, "Hello"), Mistake::EightBits),
        (text(15, "Hello, is this thing on?"), Mistake::ShortBatch),
        (digits("1234567315"), Mistake::HighBitFirst),
        (digits("5550157"), Mistake::UnreversedFill),
    ] {
        let check = checked(&dump_of(&page, &[mistake]), None);
        assert!(!check.is_right && titles(&check).contains(&mistake.finding().title), "{mistake:?}: {check:?}");
    }
}

#[test]
fn what_a_sender_may_choose_is_no_mistake() {
    let meant = text(8, "Hello!");
    let idle = |count| "7A89C197 ".repeat(count);
    let in_second_place =
        dump_of(&meant, &[]).replacen('\n', " 7A89C197 ", 1).trim_end().strip_suffix("7A89C197").unwrap().into();
    for dump in [
        dump_of(&meant, &[]),
        dump_of(&text(8, "Hello!\x04"), &[]),
        dump_of(&Message { function: Some(1), ..meant.clone() }, &[]),
        dump_of(&meant, &[]) + "7CD215D8 " + &idle(16),
        dump_of(&text(77, "Another page"), &[]) + &dump_of(&meant, &[]),
        in_second_place,
        pocsag::encode_with_short_runs(Mode::Pocsag512, core::slice::from_ref(&meant), &Alphabet::default())
            .unwrap()
            .write_words(WordsForm::C),
    ] {
        for meant in [Some(&meant), None] {
            let check = checked(&dump, meant);
            assert!(check.is_right && check.verdict.starts_with("No mistake found"), "{dump}: {check:?}");
        }
    }
}

#[test]
fn right_pages_of_every_kind_get_no_finding() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut wrongly_blamed = 0;
    for _ in 0..300 {
        let number: String = (0..random.usize(1..14)).map(|_| random.digit(10)).collect();
        let tones: Vec<_> = (0..5).map(|_| Message::new(random.u64(8..2_000_000), Content::Tone)).collect();
        for pages in [vec![digits(&number)], vec![text(8, &alloc::format!("Call {number} now"))], tones] {
            let sent = encode(Mode::Pocsag1200, &pages, &Default::default()).unwrap().write_words(WordsForm::Hex);
            assert!(checked(&sent, pages.first()).is_right, "{pages:?}");
            wrongly_blamed += usize::from(!checked(&sent, None).is_right);
        }
    }
    // Without the page, a number that ends in zeros is like one with wrong fill, and tones may happen to spell words.
    assert!(wrongly_blamed <= 2, "{wrongly_blamed}");
}

#[test]
fn the_first_word_and_field_that_differ_are_shown() {
    let hello = dump_of(&text(8, "Hello"), &[]);
    for (dump, meant, word, says) in [
        (hello.clone(), text(16, "Hello"), 1, "The address word is 00003B49, and should be 0000430B"),
        (hello.clone(), text(9, "Hello"), 1, "stands in frame 0. It belongs in frame 1."),
        (hello.clone(), text(8, "Hellp"), 3, "Message word 2 is CDFB0189"),
        (hello.clone(), text(8, "He"), 2, "Message word 1 is 89A668A5"),
        (
            hello.replace("00003B49", "00003B48"),
            text(8, "Hello"),
            1,
            "“Parity”, from bit 32: it is 0, and should be 1.",
        ),
    ] {
        let check = checked(&dump, Some(&meant));
        let difference = check.difference.as_ref().unwrap();
        assert!(!check.is_right && difference.word == word && difference.text.contains(says), "{check:?}");
    }
}

#[test]
fn a_flex_page_is_compared_too() {
    let sent = encode(Mode::Flex3200x4, &[text(1_234_567, "Meet at six")], &Default::default()).unwrap();
    let dump = sent.write_words(WordsForm::C);
    assert!(checked(&dump, Some(&text(1_234_567, "Meet at six"))).is_right);
    for (meant, says) in [(text(1_234_568, "Meet at six"), "Word 1 of"), (text(1_234_567, "Meet at ten"), "Word 7 of")]
    {
        let check = checked(&dump, Some(&meant));
        assert!(!check.is_right && check.difference.as_ref().unwrap().text.starts_with(says), "{check:?}");
    }
}
