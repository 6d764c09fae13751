use pagerlab_codec::{Mode, Protocol};
use pagerlab_modem::simulate::{Stage, radio};

use crate::{RATE, encode, run};

/// The lines that multimon-ng prints for `audio`, without the padding of their text.
fn lines(mode: Mode, audio: &[f32]) -> Vec<String> {
    let decoder = match mode.protocol() {
        Protocol::Pocsag => mode.name().to_uppercase(),
        Protocol::Flex => "FLEX".into(),
    };
    let bytes: Vec<u8> = audio.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_le_bytes()).collect();
    let output = run("multimon-ng", &["-q", "-c", "-a", &decoder, "-t", "raw", "-"], &bytes);
    String::from_utf8_lossy(&output).lines().map(|line| line.replace("<NUL>", "").trim_end().into()).collect()
}

/// How many of `count` random pages of 40 characters multimon-ng gives exactly, after `path` has carried them.
///
/// It starts afresh for each, since its FLEX slicer carries a wrong level over from the noise between transmissions.
pub fn received(count: usize, mode: Mode, options: &str, path: impl Fn(Vec<f32>) -> Vec<f32>) -> usize {
    let mut random = fastrand::Rng::with_seed(1);
    let arrives = |_: &usize| {
        let capcode = random.u32(8..1_900_000).to_string();
        let text: String = (1..=40).map(|place| if place % 6 == 0 { ' ' } else { random.alphanumeric() }).collect();
        let audio = path(encode(&format!("--mode {mode} {options} --list -"), &format!("{capcode},{text}")));
        lines(mode, &audio).iter().any(|line| line.contains(&capcode) && line.ends_with(&text))
    };
    (0..count).filter(arrives).count()
}

fn modes(protocol: Protocol) -> impl Iterator<Item = Mode> {
    Mode::ALL.into_iter().filter(move |mode| mode.protocol() == protocol)
}

#[test]
fn reads_a_packed_list_at_every_pocsag_speed() {
    let list = "capcode,function,kind,text\n1234567,3,,\"Hello, world\"\n8,0,numeric,555-0100 U\n21,1,,\n2097151,3,,Twenty letters fill.";
    for mode in modes(Protocol::Pocsag) {
        let mut lines = lines(mode, &encode(&format!("--mode {mode} --list -"), list));
        lines.sort();
        let expected = [
            "      8  Function: 0  Numeric: 555-0100 U",
            "     21  Function: 1",
            "1234567  Function: 3  Alpha:   Hello, world",
            "2097151  Function: 3  Alpha:   Twenty letters fill.",
        ];
        assert_eq!(lines, expected.map(|line| format!("POCSAG{}: Address: {line}", mode.baud())));
    }
}

#[test]
fn reads_only_the_polarity_that_it_expects() {
    assert_eq!(["", "--invert"].map(|options| received(2, Mode::Pocsag1200, options, |audio| audio)), [2, 0]);
}

#[test]
fn reads_text_digits_and_a_group_call_in_every_flex_mode() {
    let list = "capcode,kind,text\n1234567,,Hello from FLEX\n1004,numeric,555-0100\n1420001+1420002,,To both";
    for mode in modes(Protocol::Flex) {
        let lines = lines(mode, &encode(&format!("--mode {mode} --list -"), list));
        let speed = format!("{}/{}", mode.baud(), 1 << mode.bits_per_symbol());
        for parts in
            [&["001234567", "Hello from FLEX"][..], &["000001004", "555-0100"], &["001420001", "001420002", "To both"]]
        {
            let whole = |line: &String| line.contains(&speed) && parts.iter().all(|part| line.contains(part));
            assert!(lines.iter().any(whole), "{mode}: {parts:?} is not in {lines:#?}");
        }
    }
}

#[test]
fn reads_iq_after_plain_fm_demodulation() {
    let radio = |mut iq: Vec<f32>| {
        radio::shift(&mut iq, 4 * RATE, 12_500.0);
        radio::demodulate(&iq, 4 * RATE, 16e3).chunks(4).map(|four| four.iter().sum::<f32>() / 40e3).collect()
    };
    for mode in Mode::ALL {
        assert_eq!(received(2, mode, &format!("--signal iq --offset -12.5k --rate {}", 4 * RATE), radio), 2, "{mode}");
    }
}

/// The pages received through a capacitor with `corner_hz`, without compensation and with it.
fn through_capacitor(count: usize, mode: Mode, corner_hz: f32) -> [usize; 2] {
    let path = |mut audio: Vec<f32>| {
        Stage::Coupling { corner_hz }.apply(&mut audio, RATE, 0);
        // With no noise at all, a level that has drooped to almost nothing would still have the right sign.
        Stage::Hiss { db: -30.0 }.apply(&mut audio, RATE, 0);
        audio
    };
    [0.0, corner_hz].map(|assumed_hz| received(count, mode, &format!("--coupling {assumed_hz}"), path))
}

#[test]
fn reads_through_a_capacitor_only_when_it_is_compensated_for() {
    for (mode, corner_hz) in [(Mode::Pocsag512, 200.0), (Mode::Flex1600x2, 200.0)] {
        assert_eq!(through_capacitor(4, mode, corner_hz), [0, 4], "{mode}");
    }
}

#[test]
#[ignore = "measures the table in docs/measurements.md"]
fn measure_capacitors() {
    for corner_hz in [1.0, 5.0, 20.0, 50.0, 100.0, 200.0] {
        let cells =
            Mode::ALL.map(|mode| through_capacitor(20, mode, corner_hz).map(|count| count.to_string()).join(" → "));
        println!("| {corner_hz} Hz | {} |", cells.join(" | "));
    }
}
