//! A sender's mistakes are named from a simulated recording, and a poor channel is not taken for one.

use pagerlab_codec::{
    Charset, Content, EncodeOptions, Message, Mode, Note, Transmission, encode,
    pocsag::{Mistake, encode_wrongly},
};
use pagerlab_modem::{
    Event, Receiver, ReceiverOptions,
    simulate::{Link, Preset},
};

const MODE: Mode = Mode::Pocsag1200;

fn text() -> Message {
    Message::new(1_234_565, Content::Alpha("Long enough to run over a sync word".into()))
}

fn correct(mode: Mode) -> Transmission {
    encode(mode, &[text()], &EncodeOptions::default()).unwrap()
}

fn link(ebn0_db: f32) -> Link {
    Link { rate: 22_050, ebn0_db: Some(ebn0_db), ..Link::new(Preset::Flat) }
}

/// The notes of each page that arrives.
fn notes(sent: Transmission, link: &Link) -> Vec<Vec<Note>> {
    let mut receiver = Receiver::new(link.input(), ReceiverOptions::default()).unwrap();
    let events = receiver.push(&link.carry(&[sent]).unwrap()).into_iter().chain(receiver.finish());
    events.filter_map(|event| if let Event::Page(heard) = event { Some(heard.page.notes) } else { None }).collect()
}

#[test]
fn each_mistake_of_an_encoder_is_named() {
    for (mistake, message, title) in [
        (Mistake::HighBitFirst, text(), "High bit first"),
        (Mistake::WrongParity, text(), "Wrong parity"),
        (Mistake::MissingSync, text(), "Missing sync word"),
        (Mistake::ShortPreamble, text(), "Short preamble"),
        (Mistake::ZeroPadding, Message::new(8, Content::Numeric("5550157".into())), "Filled with zeros"),
    ] {
        let sent = encode_wrongly(MODE, &[message], Charset::Ascii, mistake).unwrap();
        assert_eq!(notes(sent, &link(25.0)).concat().into_iter().map(Note::title).collect::<Vec<_>>(), [title]);
    }
}

#[test]
fn inverted_polarity_is_named() {
    for mode in [MODE, Mode::Flex1600x2] {
        assert_eq!(notes(correct(mode), &Link { invert: true, ..link(25.0) }), [[Note::InvertedPolarity]]);
    }
}

#[test]
fn a_clock_that_is_off_is_measured() {
    for clock_percent in [-1.5, 2.0] {
        let found = notes(correct(MODE), &Link { clock_percent, ..link(25.0) }).concat();
        let is_near = |percent: f32| (f64::from(percent) - clock_percent).abs() < 0.2;
        assert!(matches!(found[..], [Note::ClockOff { percent }] if is_near(percent)), "{found:?}");
    }
}

#[test]
fn nothing_is_said_of_a_correct_sender_however_weak() {
    let mut pages = 0;
    for mode in [MODE, Mode::Flex1600x2] {
        for (seed, ebn0_db) in (0..).zip([6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 16.0, 30.0].repeat(2)) {
            let found = notes(correct(mode), &Link { seed, ..link(ebn0_db) });
            assert_eq!(found.concat(), [], "{mode} at {ebn0_db} dB, seed {seed}");
            pages += found.len();
        }
    }
    assert!(pages >= 16, "only {pages} pages arrived");
}
