//! A page saved for a Flipper Zero, and decoded from that file.

use std::io::Cursor;

use pagerlab_capture::{Hints, Reader, Source};
use pagerlab_codec::{Content, Message, Mode, encode};
use pagerlab_modem::{Event, SignalKind, TransmitOptions};
use pagerlab_toolkit::{Broadcast, Container, Decoding, FileType, Programme};

#[test]
fn a_flippers_file_carries_the_page_at_its_frequency_in_either_polarity() {
    for (mode, invert, container, preset) in [
        (Mode::Pocsag512, false, Container::Flipper, " 15 13 "),
        (Mode::Pocsag2400, true, Container::FlipperStock, "2FSKDev238Async"),
        (Mode::Flex3200x2, false, Container::Flipper, " 15 14 "),
    ] {
        let options = TransmitOptions { invert, offset_hz: 20e3, lead_in: 0.2, ..TransmitOptions::new(SignalKind::Iq) };
        let message = Message::new(8, Content::Alpha("Hello".into()));
        let transmission = encode(mode, &[message], &Default::default()).unwrap();
        let broadcast = Broadcast::new(Programme::Pages { transmission }, &options).unwrap();
        let seconds = broadcast.cues()[0].end;
        let file_type = FileType { container, format: None, centre_hz: Some(433.9e6) };
        let file = String::from_utf8(broadcast.save(&file_type, "", Vec::new()).unwrap()).unwrap();
        assert!(file.contains("Frequency: 433920000\n") && file.contains(preset), "{file}");

        let reader = Reader::open(Source::seekable(Cursor::new(file)).unwrap(), &Hints::default()).unwrap();
        let mut decoding = Decoding::new(reader, Default::default()).unwrap();
        let events: Vec<_> = decoding.by_ref().flat_map(Result::unwrap).collect();
        let [Event::Page(heard)] = &events[..] else { panic!("{mode}: {events:?}") };
        assert_eq!((heard.page.text.as_str(), heard.page.damaged, heard.signal.inverted), ("Hello", false, invert));
        assert!((decoding.seconds() - seconds).abs() < 0.003, "{mode}");
    }
}
