//! The doctor's findings that come from the signal: each is raised by its fault, and none by a noisy channel.

use pagerlab_codec::{Mode, Note};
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
fn a_correct_transmission_gets_no_note_however_noisy() {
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
fn a_missing_sync_word_is_noted() {
    for place in [0, 17] {
        let text = TEXT.repeat(2);
        let sent = altered(&text, |_, words| _ = words.remove(place));
        assert_eq!(the_page(pages_over(&flat(), &[sent]), &text, place).notes, [Note::MissingSync]);
    }
}

#[test]
fn wrong_parity_is_noted() {
    let sent = altered(TEXT, |_, words| words.iter_mut().for_each(|word| word.received ^= word.received >> 31));
    assert_eq!(notes(&flat(), sent), [Note::WrongParity]);
}
