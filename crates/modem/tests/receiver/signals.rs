//! Whatever happened to the signal on its way, it decodes with nothing set.

use pagerlab_codec::Mode;
use pagerlab_modem::{
    Burst, Input, SignalKind, TransmitOptions, modulate,
    simulate::{Link, Preset, Stage},
};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::*;

fn noisy(preset: Preset) -> Link {
    Link { rate: 24_000, ebn0_db: Some(22.0), seed: 3, ..Link::new(preset) }
}

#[test]
fn every_mode_is_found_in_either_polarity_and_off_tune() {
    for mode in Mode::ALL {
        for (preset, invert, offset_hz) in
            [(Preset::Flat, false, -1800.0), (Preset::Flat, true, 1200.0), (Preset::Iq, true, 3000.0)]
        {
            let link = Link { invert, offset_hz, ..noisy(preset) };
            let heard = receptions(events(link.input(), &link.carry(&[transmission(mode, TEXT)]).unwrap(), 4096));
            let signal = heard[0].signal;
            let page = the_page(heard.into_iter().map(|heard| heard.page).collect(), TEXT, (mode, &link));
            assert_eq!((page.mode, signal.inverted), (mode, invert));
            // Audio has no scale but the levels themselves, which soft edges shrink.
            let tolerance = if preset == Preset::Iq { 100.0 } else { 0.25 * offset_hz.abs() };
            assert!((f64::from(signal.offset_hz) - offset_hz).abs() < tolerance, "{mode}: {signal:?}");
        }
    }
}

#[test]
fn idle_fill_does_not_flatter_the_quality_of_a_flex_burst() {
    let link = noisy(Preset::Flat);
    let heard = events(link.input(), &link.carry(&[transmission(Mode::Flex3200x2, TEXT)]).unwrap(), 4096);
    let [Event::Page(page), Event::Burst(burst)] = &heard[..] else { panic!("{heard:?}") };
    assert_eq!(burst.signal.quality_db, page.signal.quality_db);
}

#[test]
fn neither_level_nor_a_dc_larger_than_the_signal_matters() {
    for mode in [Mode::Pocsag512, Mode::Flex6400x4] {
        let link = noisy(Preset::Flat);
        let audio = link.carry(&[transmission(mode, TEXT)]).unwrap();
        for (gain, dc) in [(0.01, 0.9), (1e-6, 0.0), (30_000.0, -40_000.0)] {
            let changed: Vec<f32> = audio.iter().map(|sample| gain * sample + dc).collect();
            the_page(pages_in(link.input(), &changed), TEXT, (mode, gain, dc));
        }
    }
}

#[test]
fn filtered_and_distorted_audio_decodes() {
    let coupling = |corner_hz| Stage::Coupling { corner_hz };
    let chains = [
        vec![coupling(150.0), coupling(60.0)],
        vec![Stage::DeEmphasis { microseconds: 750.0 }],
        vec![Stage::PreEmphasis { microseconds: 300.0 }],
        vec![Stage::VoiceFilter { low_hz: 300.0, high_hz: 3000.0 }],
        vec![coupling(40.0), Stage::Overdrive { db: 20.0 }],
        vec![coupling(40.0), Stage::GainControl { release_seconds: 0.02 }],
        vec![Stage::Pumping { hz: 3.0, depth_db: 8.0 }],
        vec![coupling(20.0), Stage::Hum { hz: 50.0, db: 0.0 }],
        Preset::Earphone.stages().unwrap(),
        Preset::Room.stages().unwrap(),
    ];
    for stages in chains {
        for mode in [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400, Mode::Flex1600x2] {
            let link = Link { audio: Some(stages.clone()), ..noisy(Preset::Flat) };
            the_page(pages_over(&link, &[transmission(mode, TEXT)]), TEXT, (mode, &stages));
        }
    }
}

#[test]
fn a_wandering_level_costs_no_address() {
    let page = Message::new(8, Content::Alpha(TEXT.into()));
    let sent = encode(Mode::Pocsag1200, &[page], &EncodeOptions::default()).unwrap();
    let options = TransmitOptions { rate: Some(24_000), coupling_hz: 20.0, ..TransmitOptions::new(SignalKind::Cable) };
    let pages = pages_in(Input::Audio { rate: 24_000 }, &modulate(&sent, &options).unwrap().collect::<Vec<_>>());
    assert!(matches!(&pages[..], [page] if page.capcode == Some(8) && page.text == TEXT && !page.damaged), "{pages:?}");
}

#[test]
fn a_page_that_stands_in_two_phases_of_a_frame_comes_once() {
    let in_phase = |phase| {
        let mut message = Message::new(CAPCODE, Content::Alpha(TEXT.into()));
        message.flex.phase = Some(phase);
        message
    };
    let sent = encode(Mode::Flex6400x4, &['A', 'B'].map(in_phase), &EncodeOptions::default()).unwrap();
    assert_eq!(sent.pages(Default::default()).len(), 2);
    the_page(pages_over(&noisy(Preset::Flat), &[sent]), TEXT, ());
}

#[test]
fn four_level_flex_that_keeps_to_its_outer_levels_decodes_behind_filters() {
    for (mode, seed) in
        [Mode::Flex3200x4, Mode::Flex6400x4].into_iter().flat_map(|mode| (0..6).map(move |seed| (mode, seed)))
    {
        let link = Link { seed, ebn0_db: Some(14.0 + 4.0 * seed as f32), ..noisy(Preset::Earphone) };
        the_page(pages_over(&link, &[transmission(mode, TEXT)]), TEXT, (mode, seed));
    }
}

#[test]
fn a_swinging_gain_copies_no_flex_phase_into_an_idle_one() {
    let mut message = Message::new(CAPCODE, Content::Alpha(TEXT.repeat(3)));
    message.flex.phase = Some('A');
    let sent = [encode(Mode::Flex3200x4, &[message], &EncodeOptions::default()).unwrap()];
    let audio = Some([Preset::Earphone.stages().unwrap(), vec![Stage::Pumping { hz: 2.0, depth_db: 10.0 }]].concat());
    let has_copies = |&seed: &u64| {
        let link = Link { audio: audio.clone(), seed, pause: 0.1 + 0.025 * seed as f64, ..noisy(Preset::Flat) };
        events(link.input(), &link.carry(&sent).unwrap(), 4096).iter().any(|event| {
            let Event::Burst(Burst { transmission: Transmission::Flex { frames, .. }, .. }) = event else {
                return false;
            };
            let pairs = frames[0].phases[0].iter().zip(&frames[0].phases[1]).take(64);
            pairs.filter(|(a, c)| [a.received, !a.received].contains(&c.received)).count() > 8
        })
    };
    // The frames start all round the swing.
    let locked: Vec<u64> = (0..20).filter(has_copies).collect();
    assert!(locked.len() <= 2, "{locked:?}");
}

#[test]
fn one_text_in_two_phases_reaches_both_pagers_behind_filters() {
    // The signal then keeps to one inner and one outer level, and must not be taken for the outer two.
    let to = |(capcode, phase)| {
        let mut message = Message::new(capcode, Content::Alpha(TEXT.repeat(2)));
        message.flex.phase = Some(phase);
        message
    };
    let sent = [encode(Mode::Flex3200x4, &[(1000, 'A'), (2000, 'C')].map(to), &EncodeOptions::default()).unwrap()];
    let audio = Some([Preset::Earphone.stages().unwrap(), vec![Stage::GainControl { release_seconds: 0.1 }]].concat());
    let pages = (0..20).flat_map(|seed| pages_over(&Link { audio: audio.clone(), seed, ..noisy(Preset::Flat) }, &sent));
    let whole = pages.filter(|page| !page.damaged && page.text == TEXT.repeat(2)).count();
    assert!(whole >= 36, "{whole} of 40");
}

#[test]
fn fast_flex_decodes_across_a_room() {
    for (mode, seed) in
        [Mode::Flex3200x2, Mode::Flex6400x4].into_iter().flat_map(|mode| (0..3).map(move |seed| (mode, seed)))
    {
        the_page(pages_over(&Link { seed, ..noisy(Preset::Room) }, &[transmission(mode, TEXT)]), TEXT, (mode, seed));
    }
}

#[test]
fn a_swinging_gain_and_overdrive_are_undone_behind_filters() {
    let faults = [
        Stage::Pumping { hz: 2.0, depth_db: 10.0 },
        Stage::Pumping { hz: 4.0, depth_db: 6.0 },
        Stage::Overdrive { db: 4.0 },
    ];
    for fault in faults {
        for mode in [Mode::Pocsag512, Mode::Pocsag1200, Mode::Flex1600x2, Mode::Flex3200x4] {
            let audio = Some([Preset::Earphone.stages().unwrap(), vec![fault]].concat());
            let link = Link { audio, ..noisy(Preset::Flat) };
            the_page(pages_over(&link, &[transmission(mode, TEXT)]), TEXT, (mode, fault));
        }
    }
}

#[test]
fn the_slowest_speed_survives_a_steep_bass_cut() {
    let cut = Stage::VoiceFilter { low_hz: 350.0, high_hz: 3000.0 };
    let link = Link { audio: Some(vec![cut; 3]), ..noisy(Preset::Flat) };
    the_page(pages_over(&link, &[transmission(Mode::Pocsag512, TEXT)]), TEXT, ());
}

#[test]
fn a_flex_sender_whose_clock_is_a_little_off_is_followed() {
    for clock_percent in [-2.0, -0.6, 0.1, 0.25, 0.5, 1.0] {
        for (mode, preset) in
            [(Mode::Flex1600x2, Preset::Flat), (Mode::Flex6400x4, Preset::Flat), (Mode::Flex1600x2, Preset::Earphone)]
        {
            let link = Link { clock_percent, ..noisy(preset) };
            the_page(pages_over(&link, &[transmission(mode, TEXT)]), TEXT, (mode, preset, clock_percent));
        }
    }
}

#[test]
fn a_false_four_level_sync_does_not_hide_the_frame_behind_it() {
    let real = square_wave(&transmission(Mode::Flex1600x2, TEXT), 19_200);
    let mut false_sync = square_wave(&transmission(Mode::Flex3200x4, TEXT), 19_200)[..12 * 112].to_vec();
    for wrong_symbol in (50..80).step_by(4) {
        false_sync[12 * wrong_symbol..][..12].iter_mut().for_each(|sample| *sample = -*sample);
    }
    the_page(pages_in(Input::Audio { rate: 19_200 }, &[false_sync, real].concat()), TEXT, ());
}

#[test]
fn a_flex_sender_with_a_sync_2_of_its_own_is_read() {
    let mut audio = square_wave(&transmission(Mode::Flex1600x2, TEXT), 19_200);
    audio[12 * 144..][..12 * 40].iter_mut().for_each(|sample| *sample = -*sample);
    the_page(pages_in(Input::Audio { rate: 19_200 }, &audio), TEXT, ());

    // An equaliser that took Sync 2 for granted would learn a wrong channel from it.
    let mut audio = square_wave(&transmission(Mode::Flex3200x4, TEXT), 19_200);
    audio[12 * 144..][..12 * 40].iter_mut().for_each(|sample| *sample = -*sample);
    Preset::Earphone.stages().unwrap().iter().for_each(|stage| stage.apply(&mut audio, 19_200, 1));
    Stage::Hiss { db: -25.0 }.apply(&mut audio, 19_200, 1);
    the_page(pages_in(Input::Audio { rate: 19_200 }, &audio), TEXT, "behind filters");
}

#[test]
fn any_sample_rate_will_do() {
    for rate in [8000, 11_025, 16_000, 32_000, 44_100, 192_000] {
        for mode in [Mode::Pocsag2400, Mode::Flex1600x2, Mode::Flex6400x4] {
            let link = Link { rate, ..noisy(Preset::Flat) };
            the_page(pages_over(&link, &[transmission(mode, TEXT)]), TEXT, (mode, rate));
        }
    }
}

#[test]
fn audible_tones_are_found_in_audio_and_inside_a_carrier() {
    for mode in [Mode::Pocsag512, Mode::Pocsag1200] {
        for preset in [Preset::Flat, Preset::Room, Preset::Iq] {
            let link = Link { tones: true, ebn0_db: Some(28.0), ..noisy(preset) };
            let heard = receptions(events(link.input(), &link.carry(&[transmission(mode, TEXT)]).unwrap(), 4096));
            assert!(heard.iter().all(|heard| heard.signal.tones && !heard.signal.inverted), "{heard:?}");
            the_page(heard.into_iter().map(|heard| heard.page).collect(), TEXT, (mode, preset));
        }
    }
}

#[test]
fn protocols_and_speeds_can_follow_each_other_without_a_pause() {
    let modes =
        [Mode::Pocsag2400, Mode::Flex3200x4, Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag1200, Mode::Flex1600x2];
    let link = Link { pause: 0.0, ebn0_db: Some(25.0), ..noisy(Preset::Flat) };
    let pages = pages_over(&link, &modes.map(|mode| transmission(mode, TEXT)));
    let found: Vec<_> = pages.iter().map(|page| (page.mode, page.text.as_str(), page.damaged)).collect();
    assert_eq!(found, modes.map(|mode| (mode, TEXT, false)));
}

#[test]
fn a_transmission_is_joined_without_its_preamble_or_first_sync_word() {
    let audio = square_wave(&transmission(Mode::Pocsag1200, TEXT), 19_200);
    // The address is the fourth word.
    for missed_bits in [576, 576 + 40, 576 + 90] {
        the_page(pages_in(Input::Audio { rate: 19_200 }, &audio[16 * missed_bits..]), TEXT, missed_bits);
    }
}

#[test]
fn samples_lost_inside_a_word_give_no_wrong_page() {
    let sent = transmission(Mode::Pocsag1200, &TEXT.repeat(3));
    let audio = square_wave(&sent, 19_200);
    for at_bit in (1..66).step_by(2).map(|word| 576 + 32 * word + 4 + word % 16) {
        for lost_bits in [1, 2, 13] {
            let cut = [&audio[..16 * at_bit], &audio[16 * (at_bit + lost_bits)..]].concat();
            for page in pages_in(Input::Audio { rate: 19_200 }, &cut).iter().filter(|page| !page.damaged) {
                assert_eq!((page.capcode, &page.text), (Some(CAPCODE), &TEXT.repeat(3)), "{lost_bits} at {at_bit}");
            }
        }
    }
}

#[test]
fn samples_that_are_not_numbers_cost_nothing_after_them() {
    for preset in [Preset::Flat, Preset::Iq] {
        let link = noisy(preset);
        let mut samples = link.carry(&[transmission(Mode::Pocsag1200, TEXT)]).unwrap();
        samples[100..105].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MIN, 1e-44, f32::NEG_INFINITY]);
        the_page(pages_in(link.input(), &samples), TEXT, preset);
    }
}

#[test]
fn chunks_of_1_7_and_4096_samples_give_the_same_events() {
    let link = Link { rate: 44_100, ebn0_db: Some(12.0), ..noisy(Preset::Flat) };
    let audio = link.carry(&[transmission(Mode::Pocsag1200, TEXT), transmission(Mode::Flex1600x2, TEXT)]).unwrap();
    let whole = events(link.input(), &audio, usize::MAX);
    assert_eq!(receptions(whole.clone()).len(), 2);
    for chunk in [1, 7, 4096] {
        assert_eq!(events(link.input(), &audio, chunk), whole, "{chunk}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 16, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_comes_back_at_any_rate_and_chunk_size(
        mode in prop::sample::select(&Mode::ALL[..]),
        text in "[A-Z][ -~]{5,60}[a-z]",
        rate in 16_000..50_000u32,
        chunk in 1..5000usize,
    ) {
        let link = Link { rate, ..noisy(Preset::Flat) };
        let heard = receptions(events(link.input(), &link.carry(&[transmission(mode, &text)]).unwrap(), chunk));
        the_page(heard.into_iter().map(|heard| heard.page).collect(), &text, (mode, rate, chunk));
    }
}
