use std::{collections::BTreeSet, io::Cursor};

use pagerlab_capture::{Format, Hints, Reader, Source};
use pagerlab_codec::{Charset, Content, Message, encode};

use super::*;

fn options(signal: SignalKind) -> TransmitOptions {
    TransmitOptions { rate: Some(16_000), ..TransmitOptions::new(signal) }
}

fn search(protocol: Protocol, capcode: u64, numeric: bool) -> Result<Broadcast, SendError> {
    Broadcast::new(Programme::Search { protocol, capcode, numeric }, &options(SignalKind::Cable))
}

fn reversals(options: &TransmitOptions) -> Broadcast {
    let programme = Programme::Calibration { kind: Calibration::Reversals, mode: Mode::Pocsag512, seconds: 0.1 };
    Broadcast::new(programme, options).unwrap()
}

fn samples(mut broadcast: Broadcast) -> Vec<f32> {
    let (mut all, mut chunk) = (Vec::new(), [0.0; 999]);
    while let count @ 1.. = broadcast.read(&mut chunk) {
        all.extend_from_slice(&chunk[..count]);
    }
    all
}

#[test]
fn each_page_of_a_search_names_the_settings_that_it_is_sent_with() {
    let broadcast = search(Protocol::Pocsag, 1234567, false).unwrap();
    let audio = samples(broadcast.clone());
    let at = |seconds: f64| audio[(seconds * 16e3) as usize];
    let mut texts = BTreeSet::new();
    for cue in broadcast.cues() {
        let page = cue.transmission.as_ref().unwrap().pages(Charset::Ascii).remove(0);
        // The preamble starts with a 1, which is negative.
        let polarity = if at(cue.start + 0.5 / f64::from(page.mode.baud())) < 0.0 { "normal" } else { "inverted" };
        assert_eq!(page.text, format!("{} {polarity} function {}", page.mode.baud(), page.function.unwrap()));
        assert!(cue.start < 1.0 || at(cue.start - 1.0) == 0.0);
        texts.insert(page.text);
    }
    assert_eq!(texts.len(), 3 * 2 * 4);
}

#[test]
fn a_search_suits_numeric_pagers_flex_and_awkward_capcodes() {
    let last_text = |broadcast: Broadcast| {
        let transmission = broadcast.cues().last().unwrap().transmission.clone().unwrap();
        (broadcast.cues().len(), transmission.pages(Charset::Ascii).remove(0).text)
    };
    assert_eq!(last_text(search(Protocol::Pocsag, 8, true).unwrap()), (24, "2400-1-3".into()));
    assert_eq!(last_text(search(Protocol::Flex, 8, false).unwrap()), (8, "6400/4 inverted".into()));
    assert_eq!(search(Protocol::Pocsag, 2007664, false).unwrap().cues().len(), 18);
    assert!(matches!(search(Protocol::Pocsag, 1 << 21, false), Err(SendError::Page(_))));
}

#[test]
fn every_type_of_file_reads_back_as_the_signal() {
    for (signal, container, format, name) in [
        (SignalKind::Cable, Container::Wav, None, "x.wav"),
        (SignalKind::Tones, Container::Raw, Some(Format::F32), "x.f32"),
        (SignalKind::Iq, Container::Raw, Some(Format::Cs8), "x.cs8"),
        (SignalKind::Iq, Container::Wav, Some(Format::Cf32), "x.wav"),
        (SignalKind::Iq, Container::Sigmf, None, "x.sigmf"),
    ] {
        let broadcast = reversals(&options(signal));
        let sent = samples(broadcast.clone());
        let file = broadcast.save(&FileType { container, format, centre_hz: None }, "x", Vec::new()).unwrap();
        let hints = Hints { name: name.into(), rate: Some(16_000), ..Hints::default() };
        let mut reader = Reader::open(Source::seekable(Cursor::new(file)).unwrap(), &hints).unwrap();
        let mut read = Vec::new();
        while let Some(chunk) = reader.read().unwrap() {
            read.extend_from_slice(chunk);
        }
        assert_eq!(read.len(), sent.len(), "{name}");
        assert!(read.iter().zip(sent).all(|(read, sent)| (read - sent).abs() < 1.0 / 128.0), "{name}");
    }
}

#[test]
fn the_error_of_eight_bits_does_not_follow_the_signal() {
    let broadcast = reversals(&TransmitOptions::new(SignalKind::Iq));
    let sent = samples(broadcast.clone());
    let file = FileType { container: Container::Raw, format: Some(Format::Cs8), centre_hz: None };
    let bytes = broadcast.save(&file, "x", Vec::new()).unwrap();
    let (mut shared, mut whole) = (0.0, 0.0);
    for (exact, byte) in sent.iter().map(|sample| sample * 128.0).zip(bytes) {
        let rounding = exact.round() - exact;
        shared += rounding * (f32::from(byte as i8) - exact);
        whole += rounding * rounding;
    }
    assert!((shared / whole).abs() < 0.05, "{shared} of {whole}");
}

#[test]
fn a_file_that_cannot_hold_the_signal_is_refused() {
    let keyed = TransmitOptions { keying_tone: true, ..TransmitOptions::default() };
    for (options, container, format) in [
        (options(SignalKind::Cable), Container::Raw, Format::Cs8),
        (options(SignalKind::Cable), Container::Wav, Format::F32),
        (options(SignalKind::Iq), Container::Raw, Format::S16),
        (options(SignalKind::Iq), Container::Wav, Format::Cs8),
        (keyed, Container::Raw, Format::S16),
    ] {
        let file = FileType { container, format: Some(format), centre_hz: None };
        assert!(matches!(reversals(&options).save(&file, "x", Vec::new()), Err(SendError::FileType(_))));
    }
}

fn for_flipper(container: Container) -> FileType {
    FileType { container, format: None, centre_hz: Some(433.9e6) }
}

fn hello(mode: Mode, options: &TransmitOptions) -> Broadcast {
    let message = Message::new(8, Content::Alpha("Hello".into()));
    let transmission = encode(mode, &[message], &Default::default()).unwrap();
    Broadcast::new(Programme::Pages { transmission }, options).unwrap()
}

#[test]
fn a_device_is_not_given_what_it_cannot_send() {
    let (iq, flipper) = (TransmitOptions::new(SignalKind::Iq), for_flipper(Container::Flipper));
    let portapack = FileType { container: Container::Portapack, ..flipper };
    for (broadcast, file, cause) in [
        (hello(Mode::Flex6400x4, &iq), flipper, "only two levels"),
        (reversals(&iq), flipper, "no calibration signal"),
        (hello(Mode::Pocsag512, &iq), FileType { centre_hz: None, ..portapack }, "needs the frequency"),
        (hello(Mode::Pocsag512, &iq), FileType { format: Some(Format::Cf32), ..portapack }, "not cf32"),
        (hello(Mode::Pocsag512, &options(SignalKind::Cable)), flipper, "choose the signal iq"),
    ] {
        let message = broadcast.save(&file, "", Vec::new()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let warning = |file, centre_hz| FileType { centre_hz: Some(centre_hz), ..file }.warning(&iq);
    assert_eq!(warning(flipper, 439.9875e6), None);
    assert!(warning(portapack, 169.65e6).unwrap().starts_with("169.65 MHz is outside the amateur bands."));
    assert!(
        warning(flipper, 466.075e6)
            .unwrap()
            .starts_with("A Flipper Zero cannot reach 466.075 MHz: it covers 300 to 348, 387 to 464, 779 to 928 MHz.")
    );
}
