//! `--signal mic` through a modelled voice transmitter and a plain FM receiver, into multimon-ng's slicer.

use pagerlab_codec::Mode;
use pagerlab_modem::simulate::{Stage, radio};

use crate::{RATE, encode, multimon::received};

const MODEL_RATE: u32 = 2 * RATE;
const RECEIVER_BANDWIDTH_HZ: u32 = 15_000;
const CARRIER_TO_NOISE_DB: f32 = 25.0;
const LIMITER_HZ: f32 = 5000.0;
const SPLATTER_FILTER: Stage = Stage::VoiceFilter { low_hz: 0.0, high_hz: 3000.0 };
const PRE_EMPHASIS: Stage = Stage::PreEmphasis { microseconds: 750.0 };

const fn bass_cut(corner_hz: f32) -> Stage {
    Stage::Coupling { corner_hz }
}

/// The pages received when `input` stands before the transmitter's limiter, its gain set by the calibration tone.
fn through_radio(count: usize, mode: Mode, options: &str, input: &[Stage]) -> usize {
    let filter = |mut audio: Vec<f32>, stages: &[Stage]| {
        stages.iter().for_each(|stage| stage.apply(&mut audio, MODEL_RATE, 0));
        audio
    };
    let options = format!("{options} --rate {MODEL_RATE}");
    let tone = filter(encode(&format!("--mode {mode} {options} --calibrate carrier-null --seconds 0.2"), ""), input);
    let gain = mode.deviation_hz() as f32 / tone[4000..8000].iter().copied().fold(0.0, f32::max);
    received(count, mode, &options, |audio| {
        let limited =
            filter(audio, input).iter().map(|sample| (gain * sample).clamp(-LIMITER_HZ, LIMITER_HZ)).collect();
        let mut iq = radio::frequency_modulate(&filter(limited, &[SPLATTER_FILTER]), MODEL_RATE, 1.0);
        radio::add_noise(&mut iq, MODEL_RATE, RECEIVER_BANDWIDTH_HZ, CARRIER_TO_NOISE_DB, 0);
        radio::demodulate(&iq, MODEL_RATE, RECEIVER_BANDWIDTH_HZ.into()).iter().step_by(2).map(|hz| hz / 10e3).collect()
    })
}

#[test]
fn shaping_gets_pages_through_a_microphone_input() {
    let input = [bass_cut(300.0), PRE_EMPHASIS];
    for mode in [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400] {
        assert_eq!(through_radio(4, mode, "--signal cable", &input), 0, "{mode}");
        assert_eq!(through_radio(4, mode, "--signal mic", &input), 4, "{mode}");
    }
}

#[test]
#[ignore = "measures the table in docs/measurements.md"]
fn measure_microphone_inputs() {
    let steep = Stage::VoiceFilter { low_hz: 300.0, high_hz: 20e3 };
    let rows: [(&str, &str, &[Stage]); 11] = [
        ("300 Hz, unshaped", "--signal cable", &[bass_cut(300.0), PRE_EMPHASIS]),
        ("100 Hz, known", "--signal mic --bass-cut 100", &[bass_cut(100.0), PRE_EMPHASIS]),
        ("300 Hz, known", "--signal mic", &[bass_cut(300.0), PRE_EMPHASIS]),
        ("500 Hz, known", "--signal mic --bass-cut 500", &[bass_cut(500.0), PRE_EMPHASIS]),
        ("200 Hz, taken for 300", "--signal mic", &[bass_cut(200.0), PRE_EMPHASIS]),
        ("450 Hz, taken for 300", "--signal mic", &[bass_cut(450.0), PRE_EMPHASIS]),
        (
            "300 Hz, 530 µs taken for 750",
            "--signal mic",
            &[bass_cut(300.0), Stage::PreEmphasis { microseconds: 530.0 }],
        ),
        ("300 Hz and a 20 Hz capacitor, not known", "--signal mic", &[bass_cut(20.0), bass_cut(300.0), PRE_EMPHASIS]),
        (
            "300 Hz and a 20 Hz capacitor, known",
            "--signal mic --coupling 20",
            &[bass_cut(20.0), bass_cut(300.0), PRE_EMPHASIS],
        ),
        ("Two of 300 Hz, known", "--signal mic --coupling 300", &[bass_cut(300.0), bass_cut(300.0), PRE_EMPHASIS]),
        ("Second-order 300 Hz, taken for first-order", "--signal mic", &[steep, PRE_EMPHASIS]),
    ];
    for (name, options, input) in rows {
        let cells = Mode::ALL.map(|mode| through_radio(20, mode, options, input).to_string());
        println!("| {name} | {} |", cells.join(" | "));
    }
}
