//! Transmissions that give no page: noticing them, reading them with no sync word, and mending them with a repeat.

use pagerlab_codec::{Charset, Content, Message, Mode, Note, Transmission, Word, encode};
use pagerlab_modem::{
    Event, Fault, Input, Receiver, read_anyway,
    simulate::{Link, Preset},
};

use crate::{events, receptions};

const TEXT: &str = "Engine 7 to 12 Alder Lane, smoke from the roof";
const RATE: u32 = 22_050;

fn page(mode: Mode) -> Transmission {
    encode(mode, &[Message::new(800, Content::Alpha(TEXT.into()))], &Default::default()).unwrap()
}

fn link(preset: Preset, ebn0_db: f32, seed: u64) -> Link {
    Link { rate: RATE, ebn0_db: Some(ebn0_db), seed, pause: 0.5, clock_percent: 0.1, ..Link::new(preset) }
}

fn without_sync(mode: Mode) -> Transmission {
    let mut sent = page(mode);
    let Transmission::Pocsag { words, .. } = &mut sent else { unreachable!() };
    words.iter_mut().step_by(17).for_each(|word| *word = Word::from_bits(0x1BAD_5EED));
    sent
}

fn faults(audio: &[f32], rate: u32) -> Vec<Fault> {
    let mut receiver = Receiver::suspecting(Input::Audio { rate }, Default::default()).unwrap();
    receiver.push(audio);
    receiver.finish();
    receiver.take_suspects().into_iter().map(|suspect| suspect.fault).collect()
}

#[test]
fn each_kind_of_failure_is_named() {
    for (mode, seed) in [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400].into_iter().zip(1..) {
        for preset in [Preset::Flat, Preset::Earphone] {
            let audio = link(preset, 30.0, seed).carry(&[without_sync(mode)]).unwrap();
            let at = |bits: f64| ((0.5 + bits / f64::from(mode.baud())) * f64::from(RATE)) as usize;
            assert_eq!(faults(&audio, RATE), [Fault::NoSync], "{mode:?} {preset:?}");
            assert_eq!(faults(&audio[..at(560.0)], RATE), [Fault::EndMissing], "{mode:?} {preset:?}");
            assert_eq!(faults(&audio[at(700.0)..], RATE), [Fault::StartMissing], "{mode:?} {preset:?}");
            let [Fault::OtherSpeed { baud }] = faults(&audio, 24_000)[..] else { panic!("{mode:?} {preset:?}") };
            assert!((f64::from(baud * RATE) / 24_000.0 / f64::from(mode.baud()) - 1.0).abs() < 0.01, "{baud}");
        }
        // Behind an earphone socket, words need 11 to 13 dB.
        let weak =
            link(Preset::Earphone, [8.0, 7.0, 6.5][seed as usize - 1], seed).carry(&[without_sync(mode)]).unwrap();
        assert_eq!(faults(&weak, RATE), [Fault::TooWeak], "{mode:?}");
    }
}

#[test]
fn noise_is_no_suspect() {
    for preset in [Preset::Flat, Preset::Earphone] {
        let noise = Link { pause: 60.0, ..link(preset, -30.0, 1) }.carry(&[page(Mode::Pocsag2400)]).unwrap();
        assert_eq!(faults(&noise, RATE), []);
    }
}

#[test]
fn every_mode_is_read_with_no_sync_word_as_damaged() {
    for (mode, seed) in Mode::ALL.into_iter().zip(1..) {
        for (preset, sign) in [(Preset::Flat, 1.0), (Preset::Flat, -1.0), (Preset::SoundCard, 1.0)] {
            if preset == Preset::SoundCard && mode.bits_per_symbol() == 2 {
                continue;
            }
            let is_flex = matches!(page(mode), Transmission::Flex { .. });
            let mut audio =
                link(preset, 25.0, seed).carry(&[if is_flex { page(mode) } else { without_sync(mode) }]).unwrap();
            audio.iter_mut().for_each(|sample| *sample *= sign);
            let from = if is_flex { (0.6 * f64::from(RATE)) as usize } else { 0 };
            let heard = receptions(read_anyway(&audio[from..], RATE, mode, Charset::Ascii));
            let is_right =
                |page: &pagerlab_codec::Page| page.capcode == Some(800) && page.text.starts_with(&TEXT[..40]);
            assert!(heard.iter().any(|heard| is_right(&heard.page)), "{mode:?} {preset:?} {sign}: {heard:?}");
            assert!(heard.iter().all(|heard| heard.page.damaged && heard.page.notes[0] == Note::Guessed));
        }
    }
}

#[test]
fn noise_and_nothing_are_read_as_nothing() {
    let noise = Link { pause: 5.0, ..link(Preset::Flat, -30.0, 1) }.carry(&[page(Mode::Pocsag2400)]).unwrap();
    for (mode, audio) in
        Mode::ALL.into_iter().flat_map(|mode| [(mode, &noise[..]), (mode, &[]), (mode, &[f32::NAN; 900])])
    {
        let is_page = |event: &Event| matches!(event, Event::Page(_));
        assert!(!read_anyway(audio, RATE, mode, Charset::Ascii).iter().any(is_page), "{mode:?}");
    }
}

/// Of so many pairs of copies, how often the first has the right text, and how often the second.
fn right_texts(ebn0_db: f32, pairs: u64) -> [usize; 2] {
    let mut right = [0; 2];
    for seed in 0..pairs {
        let link = link(Preset::Flat, ebn0_db, seed);
        let audio = link.carry(&[page(Mode::Pocsag1200), page(Mode::Pocsag1200)]).unwrap();
        for heard in receptions(events(link.input(), &audio, 4096)).into_iter().filter(|heard| heard.page.text == TEXT)
        {
            right[usize::from(2.0 * heard.page.time * f64::from(RATE) > audio.len() as f64)] += 1;
        }
    }
    right
}

#[test]
fn a_weak_repeat_is_read_more_often_than_its_original() {
    let [first, second] = right_texts(4.5, 40);
    assert!(second >= first + 10, "{first}, then {second}");
}

#[test]
#[ignore = "it prints a table"]
fn table_of_repeats() {
    for ebn0_db in (5..14).map(|halves| halves as f32 / 2.0) {
        println!("{ebn0_db} dB: {:?} of 100", right_texts(ebn0_db, 100));
    }
}
