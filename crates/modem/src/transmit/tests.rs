use std::f64::consts::TAU;

use pagerlab_codec::{Mode, SymbolRun};
use rustfft::{FftPlanner, num_complex::Complex32};

use super::*;
use crate::simulate::Stage;

const SIGNALS: [SignalKind; 4] = [SignalKind::Cable, SignalKind::Tones, SignalKind::Mic, SignalKind::Iq];

fn random_levels(mode: Mode, count: usize) -> Vec<i8> {
    let mut random = fastrand::Rng::with_seed(1);
    let choices: &[i8] = if mode.bits_per_symbol() == 2 { &[-3, -1, 1, 3] } else { &[-3, 3] };
    (0..count).map(|_| choices[random.u8(..choices.len() as u8) as usize]).collect()
}

fn send(mode: Mode, levels: &[i8], options: &TransmitOptions) -> Modulator {
    Modulator::new(mode, vec![SymbolRun { baud: mode.baud(), levels: levels.into() }], options, 1.0).unwrap()
}

fn at_rate(signal: SignalKind, rate: u32) -> TransmitOptions {
    TransmitOptions { rate: Some(rate), ..TransmitOptions::new(signal) }
}

/// The worst distance of `waveform` from `scale` times the levels, in the middle of each symbol.
fn worst_error(waveform: &[f32], sent: &Modulator, mode: Mode, levels: &[i8], scale: f32) -> f32 {
    let errors = levels.iter().enumerate().map(|(index, &level)| {
        let time = sent.start() + (index as f64 + 0.5) / f64::from(mode.baud());
        (waveform[(time * f64::from(sent.rate())) as usize] / scale - f32::from(level) / 3.0).abs()
    });
    errors.fold(0.0, f32::max)
}

fn complex(modulator: Modulator) -> Vec<Complex32> {
    modulator.collect::<Vec<_>>().as_chunks().0.iter().map(|&[i, q]| Complex32::new(i, q)).collect()
}

/// The power between two frequencies, as a part of the whole, in dB.
fn power_db(spectrum: &[Complex32], rate: u32, from_hz: f64, to_hz: f64) -> f64 {
    let size = spectrum.len() as f64;
    let power = |bin: &Complex32| f64::from(bin.norm_sqr());
    let bins = (from_hz / f64::from(rate) * size) as i64..(to_hz / f64::from(rate) * size) as i64;
    let inside: f64 = bins.map(|bin| power(&spectrum[bin.rem_euclid(size as i64) as usize])).sum();
    10.0 * (inside / spectrum.iter().map(power).sum::<f64>()).log10()
}

fn spectrum(mut samples: Vec<Complex32>) -> Vec<Complex32> {
    samples.resize(samples.len().next_power_of_two(), Complex32::ZERO);
    FftPlanner::new().plan_fft_forward(samples.len()).process(&mut samples);
    samples
}

#[test]
fn every_edge_of_a_long_transmission_is_on_time() {
    for (mode, rate) in Mode::ALL.into_iter().flat_map(|mode| [(mode, 44_100), (mode, 48_000)]) {
        let levels = [3, -3].repeat(2 * mode.baud() as usize);
        let modulator = send(mode, &levels, &at_rate(SignalKind::Cable, rate));
        let start = modulator.start();
        let audio: Vec<f32> = modulator.collect();
        let crossings = audio.windows(2).enumerate().filter(|(_, pair)| (pair[0] < 0.0) != (pair[1] < 0.0));
        let symbols: Vec<f64> = crossings
            .map(|(index, pair)| (index as f64 + 0.5 + f64::from(pair[0] / (pair[0] - pair[1]))) / f64::from(rate))
            .map(|time| (time - start) * f64::from(mode.baud()))
            .filter(|&symbol| symbol > 0.5 && symbol < levels.len() as f64 - 0.5)
            .collect();
        assert_eq!(symbols.len(), levels.len() - 1);
        for (symbol, expected) in symbols.iter().zip(1..) {
            assert!((symbol - f64::from(expected)).abs() < 0.001, "{mode} at {rate}: edge {expected} is at {symbol}");
        }
    }
}

#[test]
fn cable_holds_each_level_at_any_rate_and_either_way_up() {
    for mode in Mode::ALL {
        let levels = random_levels(mode, 500);
        for (rate, invert, tolerance) in [(8_000, false, 0.3), (22_050, true, 0.03), (192_000, false, 0.01)] {
            let modulator = send(mode, &levels, &TransmitOptions { invert, ..at_rate(SignalKind::Cable, rate) });
            let audio: Vec<f32> = modulator.clone().collect();
            let error = worst_error(&audio, &modulator, mode, &levels, if invert { -0.5 } else { 0.5 });
            assert!(error < tolerance, "{mode} at {rate}: {error}");
        }
    }
}

#[test]
fn every_signal_fades_in_and_out() {
    for (signal, rate) in SIGNALS.into_iter().flat_map(|signal| [(signal, 44_100), (signal, 48_000)]) {
        let options =
            TransmitOptions { coupling_hz: 20.0, keying_tone: signal != SignalKind::Iq, ..at_rate(signal, rate) };
        let samples: Vec<f32> = send(Mode::Pocsag512, &[3; 100], &options).collect();
        for (index, (first, last)) in samples.iter().zip(samples.iter().rev()).take(40).enumerate() {
            let limit = 6e-5 * ((index / 2 + 1) as f32).powi(2);
            assert!(first.abs() < limit && last.abs() < limit, "{signal:?}: {first} and {last} at {index}");
        }
    }
}

#[test]
fn reading_in_any_chunks_gives_the_promised_samples() {
    for options in [at_rate(SignalKind::Mic, 8_000), at_rate(SignalKind::Iq, 1_024_000)] {
        let modulator = send(Mode::Pocsag2400, &random_levels(Mode::Pocsag2400, 50), &options);
        let whole: Vec<f32> = modulator.clone().collect();
        assert_eq!(whole.len() as u64, modulator.frames() * modulator.channels() as u64);
        assert_eq!(modulator.size_hint(), (whole.len(), Some(whole.len())));
        for size in [1, 7, 4096] {
            let (mut modulator, mut chunk, mut joined) = (modulator.clone(), vec![0.0; size], Vec::new());
            while let count @ 1.. = modulator.read(&mut chunk) {
                joined.extend_from_slice(&chunk[..count]);
            }
            assert_eq!(joined, whole);
        }
    }
}

#[test]
fn iq_has_the_right_deviation_and_keeps_out_of_the_next_channels() {
    for (mode, rate) in Mode::ALL.into_iter().map(|mode| (mode, 240_000)).chain([(Mode::Flex6400x4, 2_000_000)]) {
        let levels = [random_levels(mode, mode.baud() as usize / 4), [3, -3].repeat(200)].concat();
        let modulator = send(mode, &levels, &TransmitOptions { offset_hz: 30e3, ..at_rate(SignalKind::Iq, rate) });
        let iq = complex(modulator.clone());
        let hz: Vec<f32> =
            iq.windows(2).map(|pair| (pair[1] * pair[0].conj()).arg() * rate as f32 / TAU as f32 - 30e3).collect();
        let error = worst_error(&hz, &modulator, mode, &levels, mode.deviation_hz() as f32);
        let spectrum = spectrum(iq);
        let leaks = [-7.5e3, 42.5e3].map(|from| power_db(&spectrum, rate, from, from + 25e3));
        println!("{mode} at {rate}: deviation within {error:.5}, next channels at {leaks:.1?} dB");
        assert!(error < 0.01 && leaks.iter().all(|&db| db < -60.0));
        if rate > 240_000 {
            assert!(power_db(&spectrum, rate, 100e3, 1_960e3) < -70.0);
        }
    }
}

#[test]
fn tones_are_1200_hz_for_the_lower_level_and_2200_hz_for_the_upper() {
    for (level, hz) in [(-3, 1200.0), (3, 2200.0)] {
        let audio = send(Mode::Pocsag1200, &[level; 1200], &TransmitOptions::new(SignalKind::Tones));
        let spectrum = spectrum(audio.map(Complex32::from).collect());
        // A real signal has half of its power at the negative frequency.
        assert!(power_db(&spectrum, 48_000, hz - 5.0, hz + 5.0) > -3.3);
    }
}

#[test]
fn the_calibration_tone_makes_the_carrier_vanish() {
    assert_eq!(Calibration::CarrierNull.hz(Mode::Pocsag1200).round(), 1871.0);
    for mode in [Mode::Pocsag512, Mode::Flex1600x2] {
        let tone = Modulator::calibration(Calibration::CarrierNull, mode, 0.5, &TransmitOptions::new(SignalKind::Iq));
        assert!(power_db(&spectrum(complex(tone.unwrap())), 240_000, -300.0, 300.0) < -50.0);
    }
    let tone = Modulator::calibration(Calibration::CarrierNull, Mode::Pocsag512, 0.5, &TransmitOptions::default());
    assert!((tone.unwrap().fold(0.0, f32::max) - 0.5).abs() < 1e-3);
}

#[test]
fn the_lead_in_runs_on_into_the_preamble_under_the_keying_tone() {
    let options = TransmitOptions { lead_in: 0.25, keying_tone: true, ..TransmitOptions::default() };
    let modulator = send(Mode::Pocsag1200, &[-3, 3].repeat(50), &options);
    assert!((0.25..0.26).contains(&modulator.start()));
    let samples: Vec<f32> = modulator.collect();
    let frames = samples.as_chunks::<2>().0;
    let middles: Vec<f32> = frames.iter().skip(20).step_by(40).map(|frame| frame[0]).collect();
    assert!(middles.windows(2).all(|pair| pair[0] * pair[1] < 0.0));
    let keying = spectrum(frames.iter().map(|frame| frame[1].into()).collect());
    assert!(power_db(&keying, 48_000, 980.0, 1020.0) > -3.2);
}

#[test]
fn compensation_restores_the_levels_after_a_capacitor() {
    let (mode, levels) = (Mode::Pocsag512, [[3; 12], [-3; 12]].concat().repeat(10));
    let error = |coupling_hz| {
        let options = TransmitOptions { coupling_hz, ..TransmitOptions::default() };
        let modulator = send(mode, &levels, &options);
        let mut audio: Vec<f32> = modulator.clone().collect();
        Stage::Coupling { corner_hz: 30.0 }.apply(&mut audio, 48_000, 0);
        worst_error(&audio, &modulator, mode, &levels, options.level_or_default())
    };
    assert!(error(0.0) > 0.9);
    assert!(error(30.0) < 0.1, "{}", error(30.0));
}

#[test]
fn compensation_never_runs_out_of_headroom() {
    for signal in [SignalKind::Cable, SignalKind::Mic] {
        for levels in [vec![3; 2000], random_levels(Mode::Pocsag512, 2000)] {
            let options = TransmitOptions { coupling_hz: 100.0, ..at_rate(signal, 8_000) };
            let peak = send(Mode::Pocsag512, &levels, &options).map(f32::abs).fold(0.0, f32::max);
            assert!((0.8..1.0).contains(&peak), "{signal:?}: {peak}");
        }
    }
}

#[test]
fn impossible_choices_are_refused_by_name() {
    let (cable, iq) = (TransmitOptions::default(), TransmitOptions::new(SignalKind::Iq));
    for (options, setting) in [
        (TransmitOptions::new(SignalKind::Tones), Setting::Signal),
        (TransmitOptions { rate: Some(0), ..cable }, Setting::Rate),
        (TransmitOptions { rate: Some(8_000), ..iq }, Setting::Rate),
        (TransmitOptions { level: Some(f32::NAN), ..cable }, Setting::Level),
        (TransmitOptions { edge_us: 400.0, ..cable }, Setting::EdgeUs),
        (TransmitOptions { coupling_hz: -1.0, ..cable }, Setting::CouplingHz),
        (TransmitOptions { lead_in: f32::INFINITY, ..cable }, Setting::LeadIn),
        (TransmitOptions { offset_hz: 115e3, ..iq }, Setting::OffsetHz),
        (TransmitOptions { keying_tone: true, ..iq }, Setting::KeyingTone),
    ] {
        assert_eq!(options.check(Mode::Pocsag2400).unwrap_err().setting, setting);
    }
}
