//! Strong neighbours, carriers that move, and receivers that clip.

use super::*;
use crate::{SignalKind, TransmitOptions, modulate, receive::phasor};

const NARROW_RATE: u32 = 96_000;

/// One transmission with `count` pages, to the capcodes from `first` on.
fn pages_from(mode: Mode, first: u64, count: u64) -> Transmission {
    let messages = Vec::from_iter((first..first + count).map(|to| Message::new(to, Content::Alpha(TEXT.into()))));
    encode(mode, &messages, &EncodeOptions::default()).unwrap()
}

/// The capcodes of the rows, in order, with none for a row that is damaged or wrong.
fn capcodes(heard: &[Reception]) -> Vec<Option<u64>> {
    let capcode = |Reception { page, .. }: &Reception| page.capcode.filter(|_| !page.damaged && page.text == TEXT);
    let mut capcodes = Vec::from_iter(heard.iter().map(capcode));
    capcodes.sort();
    capcodes
}

/// A transmission at an Eb/N0 of 25 dB whose offset, in Hz, depends on the share of it that has passed.
fn moving(sent: &Transmission, offset_hz: impl Fn(f64) -> f64) -> Vec<f32> {
    let options = TransmitOptions { rate: Some(NARROW_RATE), level: Some(1.0), ..TransmitOptions::new(SignalKind::Iq) };
    let mut iq: Vec<f32> = modulate(sent, &options).unwrap().collect();
    let (length, mut turns) = (iq.len() / 2, 0.0);
    for (index, [i, q]) in iq.as_chunks_mut().0.iter_mut().enumerate() {
        turns += offset_hz(index as f64 / length as f64) / f64::from(NARROW_RATE);
        let value = phasor(turns) * rustfft::num_complex::Complex32::new(*i, *q);
        (*i, *q) = (value.re, value.im);
    }
    iq.resize(iq.len() + NARROW_RATE as usize, 0.0);
    simulate::radio::add_noise(&mut iq, NARROW_RATE, sent.mode().bit_rate(), 25.0, 1);
    iq
}

/// A channel that is given the frequency loses no page at these levels, so the finder may lose none either.
#[test]
fn a_carrier_is_read_beside_far_stronger_ones() {
    for (mode, neighbours) in [
        (Mode::Pocsag1200, &[(12_500.0, 20.0)][..]),
        (Mode::Pocsag512, &[(-15_000.0, 28.0)]),
        (Mode::Pocsag2400, &[(20_000.0, 38.0)]),
        (Mode::Flex1600x2, &[(-25_000.0, 50.0)]),
        (Mode::Pocsag1200, &[(-12_500.0, 17.0), (12_500.0, 17.0)]),
    ] {
        let mut band = Band::new(NARROW_RATE, Some(-63.0), 1);
        let weak = simulate::Placement { offset_hz: 3000.0, level_db: -60.0, start: 1.0 };
        let end = band.add(&pages_from(mode, 8, 2), weak).unwrap();
        for (first, (apart_hz, over_db)) in (1000..).step_by(1000).zip(neighbours) {
            let strong = simulate::Placement { offset_hz: 3000.0 + apart_hz, level_db: over_db - 60.0, start: 0.0 };
            assert!(band.add(&pages_from(Mode::Pocsag1200, first, 16), strong).unwrap() > end);
        }
        let mut iq = vec![0.0; 2 * ((end + 0.2) * f64::from(NARROW_RATE)) as usize];
        band.fill(&mut iq);
        let mut receiver = receiver(NARROW_RATE);
        let mut heard = receive(&mut receiver, &iq);
        heard.retain(|heard| (heard.signal.offset_hz - 3000.0).abs() < 1000.0);
        assert_eq!(capcodes(&heard), [Some(8), Some(9)], "{mode} beside {neighbours:?}");
        assert_eq!(receiver.carriers().len(), 1 + neighbours.len(), "{:?}", receiver.carriers());
    }
}

/// Each hand-over may spoil the page that it falls in, and no other.
#[test]
fn a_hand_over_to_another_transmitter_repeats_no_page() {
    let sent = pages_from(Mode::Pocsag1200, 8, 8);
    for (step_hz, at) in [(1200.0, 0.35), (-1500.0, 0.5), (1500.0, 0.65), (-2200.0, 0.4), (2200.0, 0.8)] {
        let iq = moving(&sent, |share| if share < at { 0.0 } else { step_hz });
        let heard = capcodes(&receive(&mut receiver(NARROW_RATE), &iq));
        assert!(heard.len() == 8 && heard.iter().flatten().count() >= 7, "{step_hz} Hz at {at}: {heard:?}");
    }
}

#[test]
fn a_carrier_that_drifts_out_of_its_channel_is_followed() {
    for (mode, count, drift_hz) in [(Mode::Pocsag1200, 32, 9000.0), (Mode::Pocsag512, 16, -8000.0)] {
        let heard = receive(&mut receiver(NARROW_RATE), &moving(&pages_from(mode, 8, count), |share| share * drift_hz));
        assert_eq!(capcodes(&heard), Vec::from_iter((8..8 + count).map(Some)), "{mode}");
        let last_hz = f64::from(heard[heard.len() - 1].signal.offset_hz);
        assert!((0.85..1.0).contains(&(last_hz / drift_hz)), "{last_hz}");
    }
}

#[test]
fn the_products_of_clipping_get_few_channels_and_take_none_from_a_weaker_pager() {
    const WIDE: u32 = 1_024_000;
    let mut band = Band::new(WIDE, Some(-50.0), 1);
    let senders = [(-303e3, 6.0, 0.0, 6), (47e3, 3.0, 0.1137, 6), (172e3, 0.0, 0.2711, 6), (410e3, -11.0, 0.8, 2)];
    for (first, (offset_hz, level_db, start, count)) in (1000..).step_by(1000).zip(senders) {
        band.add(&pages_from(Mode::Pocsag1200, first, count), simulate::Placement { offset_hz, level_db, start })
            .unwrap();
    }
    let (mut channeliser, mut events) = (super::super::Channeliser::new(WIDE, None, Default::default()), Vec::new());
    let (mut iq, mut running, mut peaks) = (vec![0.0; WIDE as usize / 5], Vec::new(), 0);
    while band.time() < 4.4 {
        band.fill(&mut iq);
        iq.iter_mut().for_each(|value| *value = value.clamp(-1.0, 1.0));
        channeliser.push(&iq, &mut events);
        running.push(channeliser.allocator.stations.iter().filter(|station| station.is_running()).count());
        peaks = peaks.max(channeliser.sightings.last().len());
    }
    channeliser.finish(&mut events);
    let heard = capcodes(&pages(events));
    assert_eq!(heard.iter().flatten().count(), 20, "{heard:?}");
    // The four transmitters and the four long shots, and half as many again that are about to lose their channels.
    assert!(peaks > MOST_RUNNING && running.iter().sum::<usize>() <= 12 * running.len(), "{peaks}: {running:?}");
}
