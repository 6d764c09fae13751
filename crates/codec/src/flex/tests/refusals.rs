//! What the encoder will not send.

use alloc::vec;

use super::*;
use crate::{EncodeError, MessageField, flex::Announcement};

fn refusal(messages: &[Message], flex: FrameOptions) -> EncodeError {
    encode(MODE, messages, &EncodeOptions { flex, ..Default::default() }).unwrap_err()
}

fn assert_refused(message: Message, field: MessageField, words: &str) {
    let error = refusal(&[text(8, "Fine"), message], FrameOptions::default());
    assert_eq!((error.message, error.field), (Some(1), field), "{error}");
    assert!(error.reason.contains(words), "{error}");
}

#[test]
fn capcodes_that_do_not_exist() {
    for capcode in [0, 1_933_313, 1_998_848, 2_031_615, 2_101_248, 4_297_068_543, u64::MAX] {
        assert_refused(text(capcode, "x"), MessageField::Capcode, "use 1 to 1933312 (short) or 2101249 to 4297068542");
    }
    assert_refused(group(&[], "x"), MessageField::Capcode, "at least one");
    assert_refused(group(&[5, 6, 5], "x"), MessageField::Capcode, "5 is in the list twice");
    assert_refused(group(&[5, 2_029_570], "x"), MessageField::Capcode, "temporary");
    assert_refused(group(&Vec::from_iter(1..6000), "x"), MessageField::Capcode, "one cycle");
}

#[test]
fn content_that_does_not_fit() {
    let binary = |hex: &str| Message::new(8, Content::Binary(hex.into()));
    let short = MessageOptions { short: true, ..Default::default() };
    for (message, words) in [
        (text(8, "Grüße"), "\"ü\""),
        (text(8, "a\x03b"), "ETX"),
        (text(8, &counting(8001)), "at most 8000"),
        (digits(8, "12a"), "\"a\""),
        (digits(8, &"1".repeat(42)), "at most 41"),
        (with(digits(8, "1234"), short.clone()), "at most 3"),
        (with(digits(123_456_789, "123456789"), short), "at most 8"),
        (binary(" "), "at least one byte"),
        (binary("12 3"), "two hex digits"),
        (binary("1G"), "'G'"),
    ] {
        assert_refused(message, MessageField::Content, words);
    }
    assert_refused(Message { function: Some(3), ..text(8, "x") }, MessageField::Function, "no function");
}

#[test]
fn options_that_do_not_apply() {
    let plain = MessageOptions::default;
    let tone = |capcode| Message::new(capcode, Content::Tone);
    for (message, options, words) in [
        (text(8, "x"), MessageOptions { number: Some(64), ..plain() }, "0 to 63"),
        (text(8, "x"), MessageOptions { phase: Some('E'), ..plain() }, "A, B, C or D"),
        (text(8, "x"), MessageOptions { special_format: true, ..plain() }, "numeric"),
        (text(8, "x"), MessageOptions { short: true, ..plain() }, "short form"),
        (text(8, "x"), MessageOptions { source: 1, ..plain() }, "tone"),
        (tone(8), MessageOptions { source: 8, ..plain() }, "0 to 7"),
        (tone(8), MessageOptions { mail_drop: true, ..plain() }, "mail drop"),
        (tone(8), MessageOptions { short: true, priority: true, ..plain() }, "priority"),
        (tone(8), MessageOptions { short: true, source: 1, ..plain() }, "no room"),
        (tone(123_456_789), MessageOptions { short: true, ..plain() }, "short capcode"),
    ] {
        assert_refused(with(message, options), MessageField::Options, words);
    }
}

#[test]
fn frames_that_do_not_exist() {
    let plain = FrameOptions::default;
    let announcing = |announcement| FrameOptions { announcements: vec![announcement], ..plain() };
    for (options, words) in [
        (FrameOptions { cycle: 15, ..plain() }, "0 to 14"),
        (FrameOptions { frame: Some(128), ..plain() }, "0 to 127"),
        (FrameOptions { collapse: 8, ..plain() }, "0 to 7"),
        (announcing(Announcement::Date { year: 1993, month: 1, day: 1 }), "year"),
        (announcing(Announcement::Date { year: 2026, month: 13, day: 1 }), "month"),
        (announcing(Announcement::Time { hour: 0, minute: 0, second: 200 }), "second"),
        (announcing(Announcement::Zone { offset_minutes: 45, summer: false }), "no time zone"),
    ] {
        let error = refusal(&[], options);
        assert!(error.message.is_none() && error.reason.contains(words), "{error}");
    }
}

#[test]
fn a_transmission_of_more_than_an_hour() {
    let error = refusal(&vec![text(8, &counting(248)); 20], FrameOptions { collapse: 7, ..Default::default() });
    assert!(error.message == Some(15) && error.reason.contains("an hour"), "{error:?}");
}
