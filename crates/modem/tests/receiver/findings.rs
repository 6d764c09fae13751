//! The findings that come from the signal: each is raised by its fault, and none by a noisy channel.

use pagerlab_codec::{
    Charset, Mode, Note,
    pocsag::{Mistake, encode_wrongly},
};
use pagerlab_modem::simulate::{Link, Preset};

use crate::*;

fn notes(link: &Link, sent: Transmission) -> Vec<Note> {
    let mode = sent.mode();
    the_page(pages_over(link, &[sent]), TEXT, (mode, link)).notes
}

fn flat() -> Link {
    Link { rate: 24_000, ebn0_db: Some(25.0), ..Link::new(Preset::Flat) }
}

#[test]
fn no_channel_brings_a_correct_sender_a_note() {
    for mode in Mode::ALL {
        for (preset, ebn0_db, fading_hz) in
            [(Preset::Flat, 11.0, 0.0), (Preset::Earphone, 24.0, 0.0), (Preset::Iq, 32.0, 10.0)]
        {
            let link =
                Link { ebn0_db: Some(ebn0_db), fading_hz, clock_percent: 0.01, audio: preset.stages(), ..flat() };
            assert_eq!(notes(&link, transmission(mode, TEXT)), [], "{mode} over {preset:?}");
        }
    }
}

#[test]
fn inverted_polarity_is_noted() {
    for mode in [Mode::Pocsag1200, Mode::Flex3200x4] {
        assert_eq!(notes(&Link { invert: true, ..flat() }, transmission(mode, TEXT)), [Note::InvertedPolarity]);
    }
}

#[test]
fn a_short_preamble_is_noted_with_its_length() {
    for length in [0, 32, 200, 500] {
        let found = notes(&flat(), altered(TEXT, |preamble_bits, _| *preamble_bits = length));
        assert!(
            matches!(found[..], [Note::ShortPreamble { bits }] if bits.abs_diff(length) <= 16),
            "{length}: {found:?}"
        );
    }
}

#[test]
fn a_clock_that_is_off_is_noted_with_its_error() {
    for mode in [Mode::Pocsag512, Mode::Pocsag2400, Mode::Flex1600x2, Mode::Flex6400x4] {
        for sent in [-2.0, 0.6, 2.0] {
            let found = notes(&Link { clock_percent: sent.into(), ..flat() }, transmission(mode, TEXT));
            assert!(
                matches!(found[..], [Note::ClockOff { percent }] if (percent - sent).abs() < 0.1),
                "{mode}: {found:?}"
            );
        }
    }
}

#[test]
fn a_sender_that_is_nearly_right_is_not_remarked_on() {
    assert_eq!(notes(&flat(), altered(TEXT, |preamble_bits, _| *preamble_bits = 560)), []);
    assert_eq!(notes(&Link { clock_percent: 0.2, ..flat() }, transmission(Mode::Pocsag1200, TEXT)), []);
}

#[test]
fn a_missing_sync_word_is_noted() {
    for place in [0, 17] {
        let text = TEXT.repeat(2);
        let sent = altered(&text, |_, words| _ = words.remove(place));
        assert_eq!(the_page(pages_over(&flat(), &[sent]), &text, place).notes, [Note::MissingSync]);
    }
}

#[test]
fn each_mistake_of_an_encoder_is_named() {
    let text = || Content::Alpha(TEXT.into());
    for (mistake, content, title) in [
        (Mistake::HighBitFirst, text(), "High bit first"),
        (Mistake::WrongParity, text(), "Wrong parity"),
        (Mistake::MissingSync, text(), "Missing sync word"),
        (Mistake::ShortPreamble, text(), "Short preamble"),
        (Mistake::ZeroPadding, Content::Numeric("5550157".into()), "Perhaps filled with zeros"),
    ] {
        let sent =
            encode_wrongly(Mode::Pocsag1200, &[Message::new(CAPCODE, content)], Charset::Ascii, mistake).unwrap();
        let titles: Vec<_> =
            pages_over(&flat(), &[sent]).into_iter().flat_map(|page| page.notes).map(Note::title).collect();
        assert_eq!(titles, [title]);
    }
}

#[test]
fn nothing_is_said_of_a_correct_sender_however_weak() {
    let mut heard = 0;
    for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
        for (seed, ebn0_db) in (0..).zip([6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 16.0, 30.0].repeat(2)) {
            let pages = pages_over(&Link { seed, ebn0_db: Some(ebn0_db), ..flat() }, &[transmission(mode, TEXT)]);
            assert!(
                pages.iter().all(|page| page.notes.iter().all(|note| note.is_damage())),
                "{ebn0_db} dB, seed {seed}: {pages:?}"
            );
            heard += pages.len();
        }
    }
    assert!(heard >= 16, "only {heard} pages arrived");
}

#[test]
fn live_blames_a_short_preamble_only_if_it_heard_its_start() {
    let link = Link { rate: 24_000, pause: 0.5, ..Link::new(Preset::Flat) };
    let is_blamed = |audio: &[f32]| {
        let mut receiver = pagerlab_modem::Receiver::live(link.input(), Default::default()).unwrap();
        let events = [receiver.push(audio), receiver.finish()].concat();
        receptions(events)[0].page.notes.iter().any(|note| matches!(note, Note::ShortPreamble { .. }))
    };
    assert!(is_blamed(&link.carry(&[altered(TEXT, |preamble_bits, _| *preamble_bits = 200)]).unwrap()));
    assert!(!is_blamed(&link.carry(&[transmission(Mode::Pocsag1200, TEXT)]).unwrap()[18_000..]));
}
