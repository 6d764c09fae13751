//! The frames in hex were recorded from a hotspot's firmware, MMDVM_HS 1.6.0, unless they are of protocol 2.

use pagerlab_codec::pocsag::{IDLE, SYNC};
use pagerlab_modem::TransmitOptions;
use proptest::prelude::*;

use super::*;
use crate::{Channel, Radio, tests::hello};

const HOTSPOT: &str = "MMDVM_HS-v1.6.0 20210919 14.7456MHz ADF7021 FW by CA6JAU";

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn version(head: &[u8], name: &str) -> Vec<u8> {
    [&[0xE0, (3 + head.len() + name.len()) as u8, 0], head, name.as_bytes()].concat()
}

fn version_2(capabilities: u8) -> Vec<u8> {
    version(&[&[2, 0x3F, capabilities][..], &[0xE0; 17]].concat(), "MMDVM 20260801 12.0000 MHz\0")
}

fn firmware(version: &[u8]) -> Firmware {
    match Replies::default().push(version).as_slice() {
        [ModemReply::Version { firmware }] => firmware.clone(),
        other => panic!("{other:?}"),
    }
}

fn script(version: &[u8], options: TransmitOptions) -> ModemScript {
    let keyings = Radio::Mmdvm.plan(hello(MODE), &options).unwrap();
    ModemScript::new(&firmware(version), &keyings[0], &Channel::new(439_987_500.0).unwrap()).unwrap()
}

fn after(version: &[u8], frames: &str) -> Vec<ModemReply> {
    Replies::default().push(&[version, &hex(frames)].concat()).split_off(1)
}

#[test]
fn a_hotspot_gets_the_recorded_frames() {
    let script = script(&version(&[1], HOTSPOT), TransmitOptions::default());
    let recorded = [
        "E0 11 04 00 2C AD 39 1A 2C AD 39 1A FF 2C AD 39 1A",
        "E0 1A 02 80 20 0A 00 80 80 01 00 80 80 80 80 80 80 80 80 00 80 80 00 00 00 00",
        "E0 04 03 06",
    ];
    assert_eq!(script.set_up, recorded.map(hex));
    let batch =
        |words: Vec<u32>| [hex("E0 47 50"), words.iter().flat_map(|word| word.to_be_bytes()).collect()].concat();
    let first = [&[SYNC][..], &[IDLE; 14], &[0x4B5A_1A25, 0x89A6_68A5]].concat();
    let second = [&[SYNC, 0xCDFB_0189][..], &[IDLE; 15]].concat();
    assert_eq!(script.batches, [batch(first), batch(second)]);
    assert_eq!((script.preamble_seconds, script.batch_seconds), (696.0 / 1200.0, 544.0 / 1200.0));
    let requests = [ModemRequest::Version, ModemRequest::Status, ModemRequest::Idle];
    assert_eq!(requests.map(ModemRequest::frame), ["E0 03 00", "E0 03 01", "E0 04 03 00"].map(hex));
}

#[test]
fn protocol_2_has_its_fields_in_other_places() {
    let options = TransmitOptions { lead_in: 0.3, level: Some(0.25), ..TransmitOptions::default() };
    let configuration = &script(&version_2(1), options).set_up[1];
    assert_eq!(configuration.len(), 40);
    assert_eq!(configuration[..10], hex("E0 28 02 82 00 01 1E 00 80 80"));
    assert_eq!([18, 29, 31].map(|place| configuration[place]), [64, 1, 128]);
}

#[test]
fn inverting_turns_the_bits_over() {
    let script = script(&version(&[1], HOTSPOT), TransmitOptions { invert: true, ..TransmitOptions::default() });
    assert_eq!(script.batches[0][3..7], (!SYNC).to_be_bytes());
    assert_eq!(script.set_up[1][3], 0x80);
}

#[test]
fn only_a_hotspot_is_taken_to_tune() {
    assert_eq!(firmware(&version(&[1], HOTSPOT)), Firmware { protocol: 1, name: HOTSPOT.into(), tunes: true });
    let name = "MMDVM 20260801 12.0000 MHz".into();
    assert_eq!(firmware(&version_2(1)), Firmware { protocol: 2, name, tunes: false });
}

#[test]
fn the_status_is_read_in_both_protocols() {
    let expected = [(false, 14), (true, 13)].map(|(transmitting, room)| ModemReply::Status { transmitting, room });
    let first = "E0 0E 01 20 00 00 00 00 00 00 00 00 0E 00  E0 0E 01 20 06 01 00 00 00 00 00 00 0D 00";
    assert_eq!(after(&version(&[1], HOTSPOT), first), expected);
    let second = "E0 0F 01 00 00 00 00 00 00 00 00 00 00 00 0E  E0 0F 01 06 01 00 00 00 00 00 00 00 00 00 0D";
    assert_eq!(after(&version_2(1), second), expected);
}

#[test]
fn each_refusal_has_its_words() {
    use ModemFault::*;
    let hotspot = version(&[1], HOTSPOT);
    for (frame, fault, reason) in [
        ("E0 05 7F 04 04", FrequencyRefused, "it refused the frequency: it does not accept the value"),
        ("E0 05 7F 02 06", Refused, "it refused the settings: it cannot work in duplex"),
        ("E0 05 7F 03 04", NoPocsag, "it refused the POCSAG mode: it does not accept the value"),
        ("E0 05 7F 50 01", NoPocsag, "it refused a batch of the transmission: it does not know the request"),
        ("E0 05 7F 50 05", Refused, "it refused a batch of the transmission: its queue is full"),
        ("E0 05 7F 09 09", Refused, "it refused a request: it gave reason 9"),
        ("E0 0C 01 00 00 00 00 00 00 00 00 00", NoPocsag, "it has no queue for POCSAG"),
        ("E0 04 00 03", Refused, "it speaks version 3 of the protocol, and PagerLab knows 1 and 2"),
    ] {
        assert_eq!(after(&hotspot, frame), [ModemReply::Refused { fault, reason: reason.into() }]);
    }
    assert!(matches!(Replies::default().push(&version_2(0))[..], [ModemReply::Refused { fault: NoPocsag, .. }]));
}

#[test]
fn noise_debug_text_and_long_frames_are_passed_over() {
    let long = [hex("E0 00 01 F1"), hex("E0 04 70 50").repeat(63)].concat();
    let bytes = [hex("00 FF E0 01 E0 07 F1 E0 04 70 02"), long, hex("E0 04 70 04")].concat();
    let mut replies = Replies::default();
    let found: Vec<_> = bytes.iter().flat_map(|&byte| replies.push(&[byte])).collect();
    assert_eq!(found, [ModemReply::Accepted { request: 4 }]);
}

proptest! {
    #[test]
    fn any_bytes_give_the_same_replies_however_they_are_cut(
        bytes in prop::collection::vec(prop_oneof![Just(0xE0), Just(0x7F), 0..3u8, 0..30u8, any::<u8>()], 0..600),
        cut in 1..40usize,
    ) {
        let mut replies = Replies::default();
        let in_pieces: Vec<_> = bytes.chunks(cut).flat_map(|piece| replies.push(piece)).collect();
        prop_assert_eq!(in_pieces, Replies::default().push(&bytes));
    }
}
