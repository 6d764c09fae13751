use std::f32::consts::TAU;

use pagerlab_codec::{Content, EncodeOptions, Message, Mode, Transmission, encode};

use super::*;

const RATE: u32 = 48_000;

fn power(samples: &[f32]) -> f32 {
    (samples.iter().map(|&sample| f64::from(sample * sample)).sum::<f64>() / samples.len() as f64) as f32
}

fn mean(samples: &[f32]) -> f32 {
    samples.iter().sum::<f32>() / samples.len() as f32
}

fn sine(hz: f32) -> Vec<f32> {
    (0..RATE).map(|index| (TAU * hz * index as f32 / RATE as f32).sin()).collect()
}

fn through(stage: Stage, mut audio: Vec<f32>) -> Vec<f32> {
    stage.apply(&mut audio, RATE, 1);
    audio
}

fn transmission() -> Transmission {
    encode(Mode::Pocsag2400, &[Message::new(8, Content::Tone)], &EncodeOptions::default()).unwrap()
}

#[test]
fn filters_have_their_textbook_gains() {
    let voice = Stage::VoiceFilter { low_hz: 300.0, high_hz: 3000.0 };
    for (stage, hz, expected_db) in [
        (Stage::Coupling { corner_hz: 40.0 }, 40.0, -3.0),
        (Stage::Coupling { corner_hz: 40.0 }, 4.0, -20.0),
        (Stage::DeEmphasis { microseconds: 750.0 }, 212.0, -3.0),
        (Stage::PreEmphasis { microseconds: 750.0 }, 1000.0, 13.65),
        (voice, 30.0, -40.0),
        (voice, 1000.0, 0.0),
        (voice, 3000.0, -3.0),
        (Stage::Loudspeaker { resonance_hz: 400.0 }, 400.0, 2.9),
    ] {
        let db = 10.0 * (2.0 * power(&through(stage, sine(hz))[RATE as usize / 2..])).log10();
        assert!((db - expected_db).abs() < 0.15, "{stage:?} at {hz} Hz: {db} dB");
    }
}

#[test]
fn added_sounds_have_their_stated_levels() {
    // The hum's harmonics add 0.9 dB.
    for (stage, expected_db) in [(Stage::Hiss { db: -20.0 }, -20.0), (Stage::Hum { hz: 50.0, db: -10.0 }, -9.1)] {
        let added: Vec<f32> = through(stage, sine(1000.0)).iter().zip(sine(1000.0)).map(|(a, b)| a - b).collect();
        assert!((10.0 * (2.0 * power(&added)).log10() - expected_db).abs() < 0.1, "{stage:?}");
    }
}

#[test]
fn a_room_adds_echoes_of_the_stated_energy_that_die_away() {
    let click = [&[1.0][..], &[0.0; RATE as usize]].concat();
    let response = through(Stage::Room { decay_seconds: 0.4, echo_db: -10.0 }, click);
    let energy = |samples: &[f32]| power(samples) * samples.len() as f32;
    assert!((response[0] - 1.0).abs() < 1e-3 && (energy(&response[1..]) - 0.1).abs() < 1e-3);
    assert!((-36.0..-24.0).contains(&(10.0 * (energy(&response[RATE as usize / 5..]) / 0.1).log10())));
}

#[test]
fn gain_stages_change_the_level_as_stated() {
    let pumped = through(Stage::Pumping { hz: 2.0, depth_db: 12.0 }, vec![1.0; RATE as usize]);
    assert!((pumped[RATE as usize / 8] / pumped[3 * RATE as usize / 8] - 3.98).abs() < 0.01);
    let clipped = through(Stage::Overdrive { db: 20.0 }, sine(100.0));
    assert!((clipped.iter().copied().fold(0.0, f32::max) - 0.0707).abs() < 1e-3);
    let loud_then_soft = [sine(500.0), sine(500.0).iter().map(|sample| sample / 5.0).collect()].concat();
    let levelled = through(Stage::GainControl { release_seconds: 0.1 }, loud_then_soft);
    assert!((power(&levelled[40_000..48_000]) / power(&levelled[88_000..]) - 1.0).abs() < 0.05);
}

/// Orthogonal FSK with non-coherent detection errs with probability exp(-Eb/2N0) / 2.
#[test]
fn noise_gives_the_error_rate_of_theory() {
    const BITS: usize = 40_000;
    let mut iq = [1.0, 0.0].repeat(2 * BITS);
    radio::add_noise(&mut iq, 2400, 1200, 6.0, 5);
    let wrong = |&&[i0, q0, i1, q1]: &&[f32; 4]| (i0 - i1).hypot(q0 - q1) > (i0 + i1).hypot(q0 + q1);
    let rate = iq.as_chunks().0.iter().filter(wrong).count() as f32 / BITS as f32;
    assert!((rate / (0.5 * (-10f32.powf(0.6) / 2.0).exp()) - 1.0).abs() < 0.06, "{rate}");
}

#[test]
fn fading_is_rayleigh() {
    let mut iq = [1.0, 0.0].repeat(200_000);
    radio::fade(&mut iq, 4000, 20.0, 3);
    let deep = iq.as_chunks().0.iter().filter(|[i, q]| i * i + q * q < 0.1).count() as f32 / 200_000.0;
    assert!((2.0 * power(&iq) - 1.0).abs() < 0.1 && (deep - 0.095).abs() < 0.02, "{deep}");
}

#[test]
fn the_fm_receiver_reads_a_carrier_beside_a_stronger_one() {
    let mut iq = radio::frequency_modulate(&[1.0; 4800], RATE, 1000.0);
    radio::shift(&mut iq, RATE, 500.0);
    let neighbour = radio::frequency_modulate(&[1.0; 4800], RATE, 20e3);
    iq.iter_mut().zip(neighbour).for_each(|(sum, sample)| *sum += 10.0 * sample);
    assert!(radio::demodulate(&iq, RATE, 15e3)[200..4600].iter().all(|hz| (hz - 1500.0).abs() < 30.0));
}

#[test]
fn a_link_depends_on_its_seed_alone() {
    for preset in Preset::ALL {
        let carry = |seed| {
            let link = Link { rate: 22_050, ebn0_db: Some(20.0), fading_hz: 3.0, seed, ..Link::new(preset) };
            link.carry(&[transmission()]).unwrap()
        };
        assert!(carry(1) == carry(1) && carry(1) != carry(2) && carry(1).iter().all(|sample| sample.abs() < 0.91));
    }
}

#[test]
fn a_link_has_the_clock_and_offset_asked_for() {
    let carry = |link: Link| Link { pause: 0.0, ..link }.carry(&[transmission()]).unwrap();
    let fast = carry(Link { clock_percent: 2.0, ..Link::default() });
    assert!((carry(Link::default()).len() as f32 / fast.len() as f32 - 1.02).abs() < 1e-4);
    let preamble = &carry(Link { offset_hz: 900.0, ..Link::default() })[1000..9000];
    let (top, middle) = (mean(&preamble[28..32]).max(mean(&preamble[8..12])), mean(preamble));
    assert!((middle / (top - middle) - 0.2).abs() < 0.02, "{middle} and {top}");
}

#[test]
fn a_band_puts_each_carrier_in_its_place_whatever_the_chunks() {
    let stream = |chunk: usize| {
        let mut band = Band::new(480_000, Some(-60.0), 1);
        band.add(&transmission(), Placement { offset_hz: 100e3, level_db: -20.0, start: 0.1 }).unwrap();
        band.add(&transmission(), Placement { offset_hz: -50e3, level_db: -10.0, start: 0.15 }).unwrap();
        let mut iq = vec![0.0; 2 * 96_000];
        iq.chunks_mut(chunk).for_each(|chunk| band.fill(chunk));
        iq
    };
    let mut iq = stream(14);
    assert!(iq == stream(10_000));
    for (range, expected) in [(0..96_000, 1e-6), (104_000..144_000, 0.01), (152_000..192_000, 0.11)] {
        assert!((2.0 * power(&iq[range]) / expected - 1.0).abs() < 0.03);
    }
    radio::shift(&mut iq, 480_000, -100e3);
    let hz = &radio::demodulate(&iq, 480_000, 20e3)[76_000..92_000];
    assert!(mean(hz).abs() < 50.0 && (3500.0..4500.0).contains(&power(hz).sqrt()));
}
