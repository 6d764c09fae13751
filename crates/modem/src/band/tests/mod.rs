//! The channeliser behind a whole receiver, on simulated bands.

mod hard_cases;

use std::f32::consts::TAU;

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, Transmission, encode};

use super::{
    allocator::MOST_RUNNING,
    spectra::{Grid, Spectra},
    survey::Survey,
    tuner::{Span, Tuner, Width},
};
use crate::{
    Diagnosis, Event, Input, Receiver, ReceiverOptions, Reception,
    receive::Channel,
    simulate::{self, Band, BusyBand, Link, Preset},
};

const RATE: u32 = 240_000;
const TEXT: &str = "Forty characters of text, or near enough";

fn page(mode: Mode, capcode: u64, text: &str) -> Transmission {
    encode(mode, &[Message::new(capcode, Content::Alpha(text.into()))], &EncodeOptions::default()).unwrap()
}

/// A mode, an offset in Hz, a level in dB and a start in seconds.
type Keying = (Mode, f64, f32, f64);

/// Each sender pages the capcode that is 8 times its place in the list, from 1.
fn on_air(rate: u32, noise_db: Option<f32>, senders: &[Keying]) -> Vec<f32> {
    let mut band = Band::new(rate, noise_db, 1);
    let mut end: f64 = 0.0;
    for (place, &(mode, offset_hz, level_db, start)) in (1..).zip(senders) {
        let carrier = simulate::Placement { offset_hz, level_db, start };
        end = end.max(band.add(&page(mode, 8 * place, TEXT), carrier).unwrap());
    }
    let mut iq = vec![0.0; 2 * (end * f64::from(rate)) as usize];
    band.fill(&mut iq);
    iq
}

/// What the first stages make of a fifth of a second of steady tones, each an offset in Hz and an amplitude.
pub fn survey_of(tones: &[(f64, f32)]) -> (Grid, Spectra, Survey) {
    let grid = Grid::new(RATE);
    let (mut spectra, mut survey) = (Spectra::new(grid), Survey::new(grid));
    let mut iq = vec![0.0; 2 * RATE as usize / 5];
    Band::new(RATE, Some(-20.0), 1).fill(&mut iq);
    for (index, [i, q]) in iq.as_chunks_mut().0.iter_mut().enumerate() {
        let values = tones.iter().map(|&(hz, height)| crate::receive::phasor(hz * index as f64 / grid.rate) * height);
        values.for_each(|value| (*i, *q) = (*i + value.re, *q + value.im));
    }
    let mut rest = &iq[..];
    while spectra.take(&mut rest) {
        survey.add(spectra.get(spectra.kept().end - 1));
    }
    (grid, spectra, survey)
}

fn receiver(rate: u32) -> Receiver {
    Receiver::new(Input::Iq { rate, centre_hz: Some(150e6) }, ReceiverOptions::default()).unwrap()
}

fn pages(events: impl IntoIterator<Item = Event>) -> Vec<Reception> {
    events.into_iter().filter_map(|event| if let Event::Page(page) = event { Some(page) } else { None }).collect()
}

fn receive(receiver: &mut Receiver, iq: &[f32]) -> Vec<Reception> {
    pages([receiver.push(iq), receiver.finish()].concat())
}

/// Each sender's page came once, whole and with its frequency, and no other carrier was seen.
#[track_caller]
fn assert_heard(rate: u32, iq: &[f32], senders: &[Keying]) {
    let mut receiver = receiver(rate);
    let mut heard = Vec::new();
    for chunk in iq.chunks(rate as usize / 10) {
        heard.extend(pages(receiver.push(chunk)));
        for carrier in receiver.carriers() {
            let is_near = |&(_, offset_hz, ..): &Keying| (f64::from(carrier.offset_hz) - offset_hz).abs() < 6000.0;
            assert!(senders.iter().any(is_near), "{carrier:?} among {senders:?}");
        }
    }
    heard.extend(pages(receiver.finish()));
    heard.sort_by_key(|heard| heard.page.capcode);
    let found: Vec<_> = heard.iter().map(|Reception { page, .. }| (page.capcode, page.mode, page.damaged)).collect();
    let due: Vec<_> = (1..).zip(senders).map(|(place, sender)| (Some(8 * place), sender.0, false)).collect();
    assert_eq!(found, due, "{rate} S/s, {senders:?}");
    for (Reception { page, signal, .. }, (_, offset_hz, ..)) in heard.iter().zip(senders) {
        assert_eq!((page.text.as_str(), &page.notes[..]), (TEXT, &[][..]), "{senders:?}");
        assert!((signal.frequency_hz.unwrap() - 150e6 - offset_hz).abs() < 250.0, "{signal:?} for {offset_hz}");
    }
}

#[track_caller]
fn assert_all_heard(rate: u32, noise_db: Option<f32>, senders: &[Keying]) {
    assert_heard(rate, &on_air(rate, noise_db, senders), senders);
}

#[test]
fn eight_busy_carriers_give_every_page_once() {
    let (mut band, mut receiver) = (BusyBand::new(1), Receiver::new(BusyBand::INPUT, Default::default()).unwrap());
    let (mut sent, mut heard) = (Vec::new(), Vec::new());
    let mut iq = vec![0.0; BusyBand::RATE as usize / 5];
    for _ in 0..43 {
        sent.extend(band.fill(&mut iq));
        heard.extend(pages(receiver.push(&iq)));
    }
    for sent in &sent {
        let copies: Vec<_> = heard.iter().filter(|heard| heard.page.capcode == Some(sent.capcode)).collect();
        assert!(copies.len() == 1 || copies.is_empty() && sent.end > 4.2, "{sent:?}: {copies:?}");
        for Reception { page, signal, .. } in copies {
            assert_eq!((page.mode, &page.text, page.damaged), (sent.mode, &sent.text, false));
            assert!((f64::from(signal.offset_hz) - sent.offset_hz).abs() < 250.0, "{signal:?} for {sent:?}");
        }
    }
    assert!(heard.len() >= 30 && heard.iter().all(|heard| sent.iter().any(|sent| sent.text == heard.page.text)));
    let modes: Vec<_> = receiver.carriers().iter().map(|carrier| carrier.mode.unwrap()).collect();
    assert_eq!(modes, sent[..16].iter().step_by(2).map(|sent| sent.mode).collect::<Vec<_>>());
}

#[test]
fn any_sample_rate_will_do_even_cut_tight_and_free_of_noise() {
    for (rate, offset_hz) in [(16_000, 0.0), (24_000, 3000.0), (32_000, -7000.0), (44_100, 12_345.0), (250_000, -117e3)]
    {
        for mode in [Mode::Pocsag1200, Mode::Flex6400x4] {
            assert_all_heard(rate, None, &[(mode, offset_hz, -6.0, 0.0)]);
        }
    }
    assert_all_heard(10_000_000, Some(-30.0), &[(Mode::Pocsag2400, 4.321e6, -6.0, 0.0)]);
}

#[test]
fn a_band_that_the_signal_fills_is_decoded() {
    for mode in [Mode::Pocsag1200, Mode::Flex1600x2, Mode::Flex3200x4] {
        let senders = [(mode, 0.0, -6.0, 0.1)];
        let iq = on_air(48_000, Some(-40.0), &senders);
        let quarter: Vec<f32> = iq.chunks_exact(8).flat_map(|four| [four[0], four[1]]).collect();
        assert_heard(12_000, &quarter, &senders);
    }
}

#[test]
fn a_neighbour_30_db_stronger_25_khz_away_hides_nothing() {
    for (index, weak) in Mode::ALL.into_iter().enumerate() {
        let strong = [Mode::Flex6400x4, Mode::Flex3200x2, Mode::Pocsag2400][index % 3];
        let side = if index % 2 == 0 { 25e3 } else { -25e3 };
        assert_all_heard(RATE, Some(-42.0), &[(strong, 40e3, -10.0, 0.05), (weak, 40e3 + side, -40.0, 0.2)]);
    }
}

#[test]
fn carriers_may_lie_side_by_side_on_any_grid() {
    for spacing in [12_500.0, 20_000.0, 25_000.0] {
        for levels in [[-20.0; 4], [-20.0, -26.0, -17.0, -23.0]] {
            let modes = [Mode::Pocsag1200, Mode::Flex1600x2, Mode::Pocsag1200, Mode::Pocsag2400];
            let senders = [0, 1, 2, 3].map(|place| (modes[place], spacing * place as f64 + 9e3, levels[place], 0.1));
            assert_all_heard(RATE, Some(-35.0), &senders);
        }
    }
}

#[test]
fn a_dc_spike_and_spurs_are_no_carriers_and_hide_none() {
    for offset_hz in [0.0, 4800.0, -2000.0, 60e3] {
        let senders = [(Mode::Flex1600x2, offset_hz, -30.0, 0.3)];
        let mut iq = on_air(RATE, Some(-32.0), &senders);
        for (index, [i, q]) in iq.as_chunks_mut().0.iter_mut().enumerate() {
            let spur = TAU * (index * 37 % 211) as f32 / 211.0;
            (*i, *q) = (*i + 0.3 + 0.1 * spur.cos(), *q - 0.2 + 0.1 * spur.sin());
        }
        assert_heard(RATE, &iq, &senders);
    }
}

fn unbalance(iq: &mut [f32]) {
    iq.as_chunks_mut().0.iter_mut().for_each(|[i, q]| *q = 1.05 * *q + 0.04 * *i);
}

#[test]
fn the_image_of_a_carrier_is_not_decoded_but_a_carrier_in_its_place_is() {
    for mode in [Mode::Pocsag1200, Mode::Flex6400x4] {
        let mut senders = vec![(mode, 50e3, -6.0, 0.1)];
        let mut iq = on_air(RATE, Some(-45.0), &senders);
        unbalance(&mut iq);
        assert_heard(RATE, &iq, &senders);

        senders.push((Mode::Pocsag1200, -50e3, -22.0, 0.1));
        let mut iq = on_air(RATE, Some(-45.0), &senders);
        unbalance(&mut iq);
        assert_heard(RATE, &iq, &senders);
    }
}

#[test]
fn the_skirts_of_a_very_strong_hard_keyed_carrier_are_no_carriers() {
    for mode in [Mode::Pocsag2400, Mode::Flex3200x2] {
        let mut turns = 0.0;
        let mut iq = on_air(RATE, Some(-70.0), &[(mode, 0.0, -200.0, 0.1)]);
        let runs = page(mode, 8, TEXT).symbols();
        let levels =
            runs.iter().flat_map(|run| run.levels.iter().flat_map(|&level| vec![level; (RATE / run.baud) as usize]));
        for ([i, q], level) in iq.as_chunks_mut().0.iter_mut().skip(10_000).zip(levels) {
            turns = (turns + (30e3 + f32::from(level) * mode.deviation_hz() as f32 / 3.0) / RATE as f32).fract();
            (*i, *q) = (*i + (TAU * turns).cos(), *q + (TAU * turns).sin());
        }
        assert_heard(RATE, &iq, &[(mode, 30e3, 0.0, 0.0)]);
    }
}

#[test]
fn one_page_on_two_frequencies_is_two_pages_unless_one_is_weaker_and_at_the_same_moment() {
    for (level_db, capcode, start, count) in
        [(-9.0, 8, 0.1, 2), (-26.0, 8, 0.102, 2), (-20.0, 8, 0.1, 1), (-50.0, 8, 0.1, 1), (-50.0, 16, 0.1, 2)]
    {
        let mut band = Band::new(RATE, Some(-60.0), 1);
        for (offset_hz, level_db, capcode, start) in [(-50e3, level_db, capcode, start), (70e3, -6.0, 8, 0.1)] {
            band.add(&page(Mode::Pocsag2400, capcode, TEXT), simulate::Placement { offset_hz, level_db, start })
                .unwrap();
        }
        let mut iq = vec![0.0; 2 * RATE as usize];
        band.fill(&mut iq);
        let heard = receive(&mut receiver(RATE), &iq);
        assert!(heard.len() == count && heard.iter().any(|heard| heard.signal.offset_hz > 0.0), "{heard:?}");
    }
}

#[test]
fn rounding_to_8_bits_without_noise_adds_no_row() {
    for (mode, offset_hz) in [(Mode::Pocsag2400, 50e3), (Mode::Pocsag1200, -12.5e3), (Mode::Flex1600x2, 25e3)] {
        let rounded: Vec<f32> =
            on_air(RATE, None, &[(mode, offset_hz, -1.0, 0.0)]).iter().map(|x| (127.0 * x).round()).collect();
        let heard = receive(&mut receiver(RATE), &rounded);
        assert_eq!(heard.len(), 1, "{heard:?}");
    }
}

#[test]
fn transmitters_that_share_a_channel_may_be_kilohertz_apart() {
    for (mode, length) in [(Mode::Pocsag1200, 1.45), (Mode::Pocsag512, 3.3), (Mode::Flex3200x4, 1.95)] {
        let offsets = [20e3, 26e3, 22.5e3, 21e3];
        let senders =
            [0, 1, 2, 3].map(|turn| (mode, offsets[turn], -20.0 - 5.0 * (turn % 2) as f32, length * turn as f64));
        assert_all_heard(96_000, Some(-40.0), &senders);
    }
}

#[test]
fn every_mode_is_found_and_centred_at_an_eb_n0_of_5_db() {
    for mode in Mode::ALL {
        let level_db = 5.0 - 20.0 - 10.0 * (96_000.0 / mode.bit_rate() as f32).log10();
        let iq = on_air(96_000, Some(-20.0), &[(mode, -23_456.0, level_db, 0.5)]);
        let mut receiver = receiver(96_000);
        receiver.push(&iq[..2 * 96_000 / 2]);
        assert_eq!(receiver.carriers(), []);
        receiver.push(&iq[96_000..][..2 * 96_000 * 3 / 10]);
        let carriers = receiver.carriers();
        assert!(matches!(carriers[..], [found] if (found.offset_hz + 23_456.0).abs() < 1000.0), "{mode}: {carriers:?}");
    }
}

/// The pages of a channel that is given the frequency, and never stops.
fn pre_tuned(rate: u32, offset_hz: f32, mut iq: &[f32]) -> Vec<Reception> {
    let grid = Grid::new(rate);
    let (mut spectra, mut tuner, mut events) = (Spectra::new(grid), Tuner::new(grid, Span::Usual), Vec::new());
    let mut channel = Channel::iq(tuner.rate(), Default::default());
    while spectra.take(&mut iq) {
        let block = spectra.kept().end - 1;
        channel.push_iq(tuner.tune(spectra.get(block), block, grid.bin(offset_hz), Width::Full), &mut events);
    }
    channel.finish(&mut events);
    pages(events)
}

#[test]
fn finding_a_fading_carrier_or_a_voice_radio_with_tones_costs_no_page() {
    let bursts: Vec<_> = (1..=8).map(|place| page(Mode::Pocsag1200, 8 * place, TEXT)).collect();
    let plain = Link { rate: 96_000, offset_hz: 17e3, ebn0_db: Some(33.0), seed: 3, ..Link::new(Preset::Iq) };
    for link in [Link { fading_hz: 8.0, ..plain.clone() }, Link { tones: true, ..plain }] {
        let iq = link.carry(&bursts).unwrap();
        let is_whole = |heard: &&Reception| heard.page.text == TEXT && !heard.page.damaged;
        let [found, given] = [receive(&mut receiver(link.rate), &iq), pre_tuned(link.rate, 17e3, &iq)];
        let [found_whole, given_whole] = [&found, &given].map(|heard| heard.iter().filter(is_whole).count());
        assert!(found_whole >= given_whole && given_whole >= 6, "{found_whole} and {given_whole} for {link:?}");
        assert!(found.len() <= 8 && found.iter().all(|heard| heard.signal.tones == link.tones), "{found:?}");
    }
}

#[test]
fn flex_fragments_are_joined_across_a_silence() {
    let text = TEXT.repeat(8);
    let Transmission::Flex { mode, frames, .. } = page(Mode::Flex1600x2, 8, &text) else { unreachable!() };
    let mut band = Band::new(48_000, Some(-40.0), 1);
    for (frame, (offset_hz, start)) in frames.into_iter().zip([(9000.0, 0.0), (10_500.0, 5.625)]) {
        let alone = Transmission::Flex { mode, resync: false, frames: vec![frame] };
        band.add(&alone, simulate::Placement { offset_hz, level_db: -20.0, start }).unwrap();
    }
    let mut iq = vec![0.0; 2 * 48_000 * 8];
    band.fill(&mut iq);
    let heard = receive(&mut receiver(48_000), &iq);
    assert!(matches!(&heard[..], [whole] if whole.page.text == text && !whole.page.damaged), "{heard:?}");
}

#[test]
fn the_events_do_not_depend_on_the_size_of_the_chunks() {
    let iq =
        on_air(48_000, Some(-20.0), &[(Mode::Pocsag2400, -12e3, -15.0, 0.1), (Mode::Flex3200x4, 11e3, -15.0, 0.0)]);
    let events = |size: usize| {
        let options = ReceiverOptions { bursts: true, ..Default::default() };
        let mut receiver = Receiver::new(Input::Iq { rate: 48_000, centre_hz: None }, options).unwrap();
        let events: Vec<Event> = iq.chunks(size).flat_map(|chunk| receiver.push(chunk)).collect();
        [events, receiver.finish()].concat()
    };
    let whole = events(iq.len());
    assert_eq!(whole.len(), 4);
    assert!([1, 7, 4096].into_iter().all(|size| events(size) == whole));
}

#[test]
fn a_page_has_its_true_time_and_comes_soon_after_its_last_bit() {
    // A FLEX page waits for the evidence that its frame is in step.
    for (mode, delay) in [(Mode::Pocsag1200, 0.15), (Mode::Flex1600x2, 0.5)] {
        let description = page(mode, 8, TEXT).describe(Default::default());
        let sent = &description.pages[0];
        let last = &description.words[*sent.words.last().unwrap() as usize];
        let last_bit = f64::from(last.air_start + 31 * last.air_stride + 1) / f64::from(mode.baud());
        let options = crate::TransmitOptions { rate: Some(RATE), ..crate::TransmitOptions::new(crate::SignalKind::Iq) };
        let start = 0.3 + crate::modulate(&page(mode, 8, TEXT), &options).unwrap().start();

        let mut band = Band::new(RATE, Some(-40.0), 1);
        band.add(&page(mode, 8, TEXT), simulate::Placement { offset_hz: 70e3, level_db: -20.0, start: 0.3 }).unwrap();
        let mut iq = vec![0.0; 2 * ((start + last_bit + delay) * f64::from(RATE)) as usize];
        band.fill(&mut iq);
        let heard = pages(receiver(RATE).push(&iq));
        assert_eq!(heard.len(), 1, "{mode}");
        assert!((heard[0].page.time - start - sent.page.time).abs() < 0.001, "{mode}: {}", heard[0].page.time);
    }
}

#[test]
fn a_band_full_of_other_signals_leaves_room_for_a_pager() {
    const WIDE: u32 = 1_024_000;
    // One period of 38 FM carriers, each with a steady tone.
    let period: Vec<[f32; 2]> = (0..1024)
        .map(|index| {
            let time = index as f32 / 1024.0;
            let phases = (-19..19).map(|place| {
                TAU * (25.0 * place as f32 * time).fract() + 3.0 * (TAU * time).sin() + place as f32 * place as f32
            });
            phases.fold([0.0; 2], |[i, q], phase| [i + 0.02 * phase.cos(), q + 0.02 * phase.sin()])
        })
        .collect();
    let mut iq = on_air(WIDE, Some(-40.0), &[(Mode::Pocsag2400, 480e3, -40.0, 3.0)]);
    iq.iter_mut().zip(period.as_flattened().iter().cycle()).for_each(|(sample, other)| *sample += other);
    let mut receiver = receiver(WIDE);
    assert_eq!(receive(&mut receiver, &iq).len(), 1);
    assert_eq!(receiver.carriers().len(), MOST_RUNNING);
}

#[test]
fn noise_opens_no_channel_and_silence_is_told_from_it() {
    let mut iq = vec![0.25; 2 * 5 * RATE as usize];
    let mut silent = receiver(RATE);
    assert_eq!((receive(&mut silent, &iq), silent.diagnosis()), (vec![], Diagnosis::Silence));

    Band::new(RATE, Some(-20.0), 1).fill(&mut iq);
    let mut noisy = receiver(RATE);
    for chunk in iq.chunks(RATE as usize / 5) {
        assert_eq!((noisy.push(chunk), noisy.carriers()), (vec![], vec![]));
    }
    assert_eq!((noisy.finish(), noisy.diagnosis()), (vec![], Diagnosis::Noise));
}

#[test]
fn samples_that_are_not_numbers_cost_only_their_own_moment() {
    let senders = [(Mode::Pocsag1200, 20e3, -20.0, 0.5)];
    let mut iq = on_air(96_000, Some(-40.0), &senders);
    iq[1000..1004].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MIN, 1e30]);
    assert_heard(96_000, &iq, &senders);
}

#[test]
fn the_spectrum_shows_a_tone_at_its_place_and_level() {
    let mut receiver = receiver(RATE);
    let tone = (0..RATE)
        .flat_map(|index| [f32::cos, f32::sin].map(|part| 0.1 * part(TAU * (index * 31 % 240) as f32 / 240.0)));
    let tone: Vec<f32> = tone.collect();
    for length in [100, 7] {
        let mut row = vec![0.0; length];
        assert!(!receiver.spectrum(&mut row));
        receiver.push(&tone);
        assert!(receiver.spectrum(&mut row));
        let place = (length as f32 * (0.5 + 31.0 / 240.0)) as usize;
        assert!((row[place] + 20.0).abs() < 0.2 && row[place - 2] < -55.0, "{row:?}");
    }
}

#[test]
fn the_sound_of_a_carrier_holds_its_page() {
    let senders = [(Mode::Pocsag2400, -80e3, -20.0, 0.1), (Mode::Pocsag2400, 30e3, -20.0, 0.1)];
    let mut receiver = receiver(RATE);
    receiver.listen(Some(30e3));
    receiver.push(&on_air(RATE, Some(-50.0), &senders));
    let input = Input::Audio { rate: receiver.audio_rate().round() as u32 };
    let heard = receive(&mut Receiver::new(input, Default::default()).unwrap(), &receiver.take_audio());
    assert_eq!(heard.iter().map(|heard| heard.page.capcode).collect::<Vec<_>>(), [Some(16)]);

    receiver.push(&vec![0.0; 2 * 3 * RATE as usize]);
    assert_eq!(receiver.take_audio().len(), (2.0 * receiver.audio_rate()) as usize);
}
