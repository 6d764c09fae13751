use pagerlab_codec::{Content, Message, Mode, Protocol, encode};
use pagerlab_modem::Calibration;

use super::{
    hackrf::{HackrfTuning, Samples},
    *,
};

const ALL: [Radio; 3] = [Radio::Mmdvm, Radio::Hackrf, Radio::Ptt];

pub(super) fn hello(mode: Mode) -> Programme {
    let message = Message::new(1_234_567, Content::Alpha("Hello".into()));
    Programme::Pages { transmission: encode(mode, &[message], &Default::default()).unwrap() }
}

fn plan(radio: Radio, programme: Programme) -> Result<Vec<Keying>, String> {
    radio.plan(programme, &TransmitOptions::default()).map_err(|error| error.to_string())
}

fn calibration(kind: Calibration, seconds: f32) -> Programme {
    Programme::Calibration { kind, mode: Mode::Pocsag1200, seconds }
}

fn channel(mhz: f64) -> Channel {
    Channel::new(mhz * 1e6).unwrap()
}

#[test]
fn an_mmdvm_refuses_what_it_cannot_send() {
    for mode in Mode::ALL {
        assert_eq!(plan(Radio::Mmdvm, hello(mode)).is_ok(), mode == Mode::Pocsag1200, "{mode}");
        assert!(plan(Radio::Hackrf, hello(mode)).is_ok() && plan(Radio::Ptt, hello(mode)).is_ok(), "{mode}");
    }
    assert!(plan(Radio::Mmdvm, calibration(Calibration::CarrierNull, 1.0)).unwrap_err().contains("only bits"));
    let slow = TransmitOptions { lead_in: 0.6, ..TransmitOptions::default() };
    assert!(Radio::Mmdvm.plan(hello(Mode::Pocsag1200), &slow).unwrap_err().to_string().contains("at most 0.5 s"));
}

#[test]
fn a_search_is_a_keying_for_each_step_that_the_radio_can_send() {
    let search = |protocol| Programme::Search { protocol, capcode: 8, numeric: false };
    assert_eq!(ALL.map(|radio| plan(radio, search(Protocol::Pocsag)).unwrap().len()), [8, 24, 24]);
    for keying in ALL.into_iter().flat_map(|radio| plan(radio, search(Protocol::Pocsag)).unwrap()) {
        assert_eq!(keying.options.invert, keying.label.contains("inverted"));
    }
    assert!(plan(Radio::Mmdvm, search(Protocol::Flex)).unwrap_err().contains("only POCSAG 1200"));
}

#[test]
fn no_radio_is_keyed_beyond_the_limit() {
    for radio in ALL {
        assert!(plan(radio, calibration(Calibration::Reversals, 118.0)).is_ok());
        assert!(plan(radio, calibration(Calibration::Reversals, 121.0)).unwrap_err().contains("the limit is 120 s"));
    }
}

#[test]
fn a_channel_is_amateur_only_if_all_of_the_signal_is_in_every_region() {
    use Allocation::*;
    for (mhz, allocation) in [
        (439.9875, Amateur),
        (144.8625, Amateur),
        (439.999, Regional),
        (446.1, Regional),
        (147.0, Regional),
        (144.0, Other),
        (169.65, Other),
        (466.075, Other),
        (929.5125, Other),
    ] {
        assert_eq!(channel(mhz).allocation, allocation, "{mhz}");
    }
    assert_eq!(channel(436.0).place, "in the satellites' part of the 70 cm amateur band");
    for mhz in [121.5, 156.8, 243.0, 406.025, 1090.0, 1575.42, 4.399875, 4399.875, -439.0, f64::NAN, f64::INFINITY] {
        assert!(Channel::new(mhz * 1e6).is_err(), "{mhz}");
    }
}

#[test]
fn a_hackrf_is_tuned_beside_the_channel_and_inside_the_band() {
    let centre = |mhz, ppm| HackrfTuning::new(&channel(mhz), ppm).map(|tuning| tuning.centre_hz);
    assert_eq!(centre(439.9875, 0.0), Ok(439_737_500));
    assert_eq!(centre(430.1, 0.0), Ok(430_350_000));
    // A crystal that is 20 ppm fast would put the page 8.8 kHz high.
    assert_eq!(centre(439.9875, 20.0), Ok(439_728_700));
    assert!(centre(439.9875, 101.0).is_err() && centre(439.9875, f64::NAN).is_err());
}

#[test]
fn no_option_moves_a_hackrfs_carrier() {
    let moved = TransmitOptions { offset_hz: 7e4, rate: Some(250_000), ..TransmitOptions::new(SignalKind::Iq) };
    let keying = Radio::Hackrf.plan(calibration(Calibration::Reversals, 0.1), &moved).unwrap().remove(0);
    let seconds = keying.seconds;
    let tuning = HackrfTuning::new(&channel(439.9875), 0.0).unwrap();
    let bytes = Samples::new(keying, &tuning).unwrap().read(1 << 20).unwrap();
    assert_eq!(bytes.len(), (seconds * 4e6).round() as usize);
    // Q rises through zero once in each turn of the carrier. The fades are left out.
    let q: Vec<i8> = bytes[40_001..440_001].iter().step_by(2).map(|&byte| byte as i8).collect();
    let turns = q.windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count();
    assert!(turns.abs_diff(25_000) <= 5, "{turns} turns in 0.1 s");
}
