//! How many pages arrive where the signal is barely good enough.
//!
//! Each test sends some hundreds of pages at levels that lose about a quarter of them, where a tenth of a decibel moves
//! the count by some 3 %. It names the share that the receiver reaches, and allows for the scatter of so few pages.

use pagerlab_codec::Mode::{self, *};
use pagerlab_modem::simulate::{Damage, Preset, Stage};

use crate::*;

const PAGES_PER_BURST: usize = 4;
/// Each recording has a room, fades and noise of its own.
const BURSTS_PER_RECORDING: usize = 3;

/// A mode, and the Eb/N0 that it is sent at, in dB.
type Level = (Mode, f32);

fn bursts(mode: Mode, seed: u64) -> Vec<Transmission> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut message = || {
        let text = (0..40).map(|_| random.alphanumeric()).collect();
        Message::new(random.u64(8..1_900_000), Content::Alpha(text))
    };
    let burst = |_| encode(mode, &[(); PAGES_PER_BURST].map(|()| message()), &Default::default()).unwrap();
    (0..BURSTS_PER_RECORDING).map(burst).collect()
}

/// So many `recordings` at each level: what was sent, and what was heard after `damage` to the samples.
fn trials(
    link: &Link,
    levels: &[Level],
    recordings: u64,
    damage: impl Fn(&mut Vec<f32>, u64),
) -> Vec<(Vec<Transmission>, Vec<Event>)> {
    let trial = |(mode, ebn0_db): Level, number: u64| {
        let seed = 1000 * u64::from(mode.baud() + mode.bit_rate()) + number;
        let sign = if number.is_multiple_of(2) { 1.0 } else { -1.0 };
        let link = Link { ebn0_db: Some(ebn0_db), clock_percent: sign * link.clock_percent, seed, ..link.clone() };
        let sent = bursts(mode, seed);
        let mut samples = link.carry(&sent).unwrap();
        damage(&mut samples, seed);
        (sent, events(link.input(), &samples, 4096))
    };
    levels
        .iter()
        .flat_map(|&level| (0..recordings).map(move |number| (level, number)))
        .map(|at| trial(at.0, at.1))
        .collect()
}

/// The pages that came whole fall short of `share` by no more than three standard errors, and those that came wrong and
/// unmarked exceed what the judgement claims by no more.
#[track_caller]
fn assert_share(share: f64, trials: Vec<(Vec<Transmission>, Vec<Event>)>) {
    let (mut sent, mut whole, mut wrong) = (0, 0, 0);
    for (bursts, events) in trials {
        let mut due: Vec<_> =
            bursts.iter().flat_map(|burst| burst.pages(Default::default())).map(|page| page.identity()).collect();
        sent += due.len();
        for heard in receptions(events).into_iter().filter(|heard| !heard.page.damaged) {
            match due.extract_if(.., |due| *due == heard.page.identity()).next() {
                Some(_) => whole += 1,
                None => wrong += 1,
            }
        }
    }
    println!("{whole} whole and {wrong} wrong of {sent}");
    let (due, claimed) = (share * sent as f64, f64::from(Page::MOST_DOUBT) * sent as f64);
    assert!(f64::from(whole) >= due - 3.0 * (due * (1.0 - share)).sqrt(), "{due} are due");
    assert!(f64::from(wrong) <= claimed + 3.0 * claimed.sqrt());
}

#[track_caller]
fn assert_arrive(share: f64, link: Link, levels: &[Level], recordings: u64) {
    assert_share(share, trials(&link, levels, recordings, |_, _| {}));
}

fn link(preset: Preset) -> Link {
    let rate = if preset == Preset::Iq { 48_000 } else { 22_050 };
    Link { rate, offset_hz: 300.0, clock_percent: 0.005, pause: 0.2, ..Link::new(preset) }
}

fn behind(preset: Preset, more: &[Stage]) -> Link {
    Link { audio: Some([&preset.stages().unwrap(), more].concat()), ..link(preset) }
}

#[test]
fn pocsag_in_iq() {
    assert_arrive(0.67, link(Preset::Iq), &[(Pocsag512, 4.6), (Pocsag1200, 4.7), (Pocsag2400, 5.2)], 6);
}

#[test]
fn flex_in_iq() {
    assert_arrive(0.79, link(Preset::Iq), &[(Flex1600x2, 5.7), (Flex3200x4, 3.4), (Flex6400x4, 3.3)], 6);
}

#[test]
fn pocsag_from_a_discriminator() {
    assert_arrive(0.65, link(Preset::Flat), &[(Pocsag512, 5.5), (Pocsag1200, 5.9), (Pocsag2400, 6.4)], 8);
}

#[test]
fn flex_from_a_discriminator() {
    let levels = [(Flex1600x2, 6.8), (Flex3200x2, 6.8), (Flex3200x4, 4.1), (Flex6400x4, 4.0)];
    assert_arrive(0.81, link(Preset::Flat), &levels, 6);
}

#[test]
fn through_a_sound_card() {
    let levels = [(Pocsag512, 12.3), (Pocsag2400, 9.8), (Flex1600x2, 10.2), (Flex3200x4, 10.5), (Flex6400x4, 7.0)];
    assert_arrive(0.7, link(Preset::SoundCard), &levels, 5);
}

#[test]
fn pocsag_from_an_earphone() {
    assert_arrive(0.62, link(Preset::Earphone), &[(Pocsag512, 13.0), (Pocsag1200, 11.3), (Pocsag2400, 10.7)], 7);
}

#[test]
fn flex_from_an_earphone() {
    let levels = [(Flex1600x2, 10.6), (Flex3200x2, 9.8), (Flex3200x4, 11.0), (Flex6400x4, 9.2)];
    assert_arrive(0.76, link(Preset::Earphone), &levels, 6);
}

#[test]
fn pocsag_in_a_room() {
    assert_arrive(0.56, link(Preset::Room), &[(Pocsag512, 15.0), (Pocsag1200, 12.2), (Pocsag2400, 11.0)], 6);
}

#[test]
fn flex_in_a_room() {
    let levels = [(Flex1600x2, 11.2), (Flex3200x2, 10.2), (Flex3200x4, 12.3), (Flex6400x4, 11.0)];
    assert_arrive(0.72, link(Preset::Room), &levels, 7);
}

#[test]
fn fading_iq() {
    let levels = [(Pocsag512, 16.0), (Pocsag2400, 19.0), (Flex1600x2, 14.0), (Flex3200x4, 11.0)];
    assert_arrive(0.73, Link { fading_hz: 10.0, ..link(Preset::Iq) }, &levels, 5);
}

#[test]
fn fading_audio() {
    let levels = [(Pocsag1200, 22.0), (Flex1600x2, 18.0), (Flex6400x4, 15.0)];
    assert_arrive(0.85, Link { fading_hz: 8.0, ..link(Preset::Flat) }, &levels, 6);
}

#[test]
fn a_clock_that_is_off() {
    let levels = [(Pocsag1200, 7.0), (Flex1600x2, 8.0), (Flex6400x4, 5.5)];
    let off = |clock_percent| trials(&Link { clock_percent, ..link(Preset::Flat) }, &levels, 6, |_, _| {});
    assert_share(0.84, [0.15, 0.4, 1.8].into_iter().flat_map(off).collect());
}

#[test]
fn a_clock_that_is_off_behind_filters() {
    let levels = [(Pocsag1200, 11.8), (Flex1600x2, 11.0), (Flex6400x4, 11.0)];
    let off = |clock_percent| trials(&Link { clock_percent, ..link(Preset::Earphone) }, &levels, 2, |_, _| {});
    assert_share(0.9, [0.15, 0.4, 1.8].into_iter().flat_map(off).collect());
}

#[test]
fn a_swinging_gain() {
    let levels = [(Pocsag512, 14.0), (Pocsag1200, 12.0), (Flex1600x2, 11.3), (Flex3200x4, 12.8)];
    assert_arrive(0.83, behind(Preset::Earphone, &[Stage::Pumping { hz: 3.0, depth_db: 9.0 }]), &levels, 3);
}

#[test]
fn an_overdriven_amplifier() {
    let levels = [(Pocsag512, 16.0), (Pocsag1200, 12.8), (Flex1600x2, 12.0), (Flex3200x4, 13.5)];
    assert_arrive(0.9, behind(Preset::Earphone, &[Stage::Overdrive { db: 5.0 }]), &levels, 3);
}

#[test]
fn a_steep_bass_cut() {
    let cut = Stage::VoiceFilter { low_hz: 350.0, high_hz: 3400.0 };
    assert_arrive(
        0.72,
        behind(Preset::Flat, &[cut; 3]),
        &[(Pocsag512, 18.0), (Pocsag1200, 13.0), (Flex1600x2, 13.0)],
        4,
    );
}

#[test]
fn dropped_samples() {
    let drop = |samples: &mut Vec<f32>, seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        for second in (0..samples.len() / 22_050).step_by(2) {
            let (at, seconds) = (second as f64 + 2.0 * random.f64(), 0.012 * random.f64());
            Damage::Drop { at, seconds }.apply(samples, link(Preset::Flat).input());
        }
    };
    let levels = [(Pocsag1200, 25.0), (Pocsag2400, 12.0), (Flex1600x2, 25.0), (Flex3200x2, 12.0)];
    assert_share(0.75, trials(&link(Preset::Flat), &levels, 6, drop));
}

#[test]
fn a_mistuned_receiver() {
    let off = |preset, offset_hz| Link { offset_hz, ..link(preset) };
    let audio = trials(&off(Preset::Flat, 2000.0), &[(Pocsag1200, 7.0), (Flex1600x2, 8.0)], 4, |_, _| {});
    let iq = trials(&off(Preset::Iq, -6100.0), &[(Pocsag2400, 5.5), (Flex3200x2, 6.0)], 4, |_, _| {});
    assert_share(0.81, [audio, iq].concat());
}

#[test]
fn a_band_no_wider_than_the_signal() {
    assert_arrive(
        0.83,
        Link { rate: 16_000, ..link(Preset::Iq) },
        &[(Pocsag2400, 5.5), (Flex3200x2, 6.5), (Flex6400x4, 4.0)],
        3,
    );
}

#[test]
fn audible_tones() {
    assert_arrive(0.83, Link { tones: true, ..link(Preset::Flat) }, &[(Pocsag512, 17.2), (Pocsag1200, 14.7)], 4);
}

/// The words that were sent or heard; of FLEX, those before the idle fill.
fn words_of(transmission: &Transmission) -> Vec<Word> {
    match transmission {
        Transmission::Pocsag { words, .. } => words.clone(),
        Transmission::Flex { frames, .. } => {
            frames[0].phases.iter().flat_map(|words| words.iter().take(32)).copied().collect()
        }
    }
}

/// Whether a page is marked rests on its words' confidences, so they may be wrong no more often than they say.
#[track_caller]
fn assert_confidences_are_true(preset: Preset, level: Level) {
    let (mut wrong, mut foretold) = (0.0, 0.0);
    for (sent, events) in trials(&link(preset), &[level], 20, |_, _| {}) {
        let sent: Vec<_> = sent.iter().flat_map(words_of).collect();
        let heard = events.iter().filter_map(|event| if let Event::Burst(burst) = event { Some(burst) } else { None });
        let heard = heard.flat_map(|burst| words_of(&burst.transmission)).filter(|word| word.confidence > 0.9);
        for word in heard {
            wrong += f32::from(sent.iter().all(|sent| sent.corrected != word.corrected));
            foretold += 1.0 - word.confidence;
        }
    }
    println!("{wrong} words wrong, and {foretold} foretold");
    assert!(foretold > 2.0 && wrong < foretold + 2.0 * foretold.sqrt());
}

#[test]
fn pocsag_confidences_are_true() {
    assert_confidences_are_true(Preset::Earphone, (Pocsag2400, 9.8));
    assert_confidences_are_true(Preset::Iq, (Pocsag2400, 4.0));
}

#[test]
fn flex_confidences_are_true() {
    assert_confidences_are_true(Preset::Earphone, (Flex3200x2, 9.0));
    assert_confidences_are_true(Preset::Flat, (Flex3200x2, 5.8));
}
