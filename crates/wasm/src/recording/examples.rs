//! Recordings to try, made on the spot by the encoder and the channel models.

use std::error::Error;

use pagerlab_capture::{Format, Writer};
use pagerlab_codec::{
    Charset, Content, EncodeError, Message, Mode, Transmission, encode,
    pocsag::{Mistake, encode_wrongly},
};
use pagerlab_modem::simulate::{Band, Link, Placement, Preset};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

type Bytes = Result<Vec<u8>, Box<dyn Error>>;

const AUDIO_RATE: u32 = 22_050;

/// A simulated recording.
#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Example {
    /// POCSAG text, digits and a tone through a voice filter.
    Scanner,
    /// A FLEX group call beside ordinary pages.
    Group,
    /// IQ with four carriers.
    Band,
    /// POCSAG with bits to correct.
    Weak,
    /// One transmission for each of the classic mistakes.
    Mistakes,
}

/// Makes an example, as a file whose name tells all that is needed to read it.
#[wasm_bindgen(js_name = makeExample)]
pub fn make_example(example: Ts<Example>) -> Result<web_sys::File, JsValue> {
    let (name, bytes) = match example.to_rust().map_err(JsError::from)? {
        Example::Scanner => ("simulated-scanner.wav", scanner()),
        Example::Group => ("simulated-group-call.wav", group()),
        Example::Band => ("simulated-band_439.95M_240k.cu8", band()),
        Example::Weak => ("simulated-weak-signal.wav", weak()),
        Example::Mistakes => ("simulated-mistakes.wav", mistakes()),
    };
    let bytes = js_sys::Uint8Array::from(&bytes.map_err(|error| JsError::new(&error.to_string()))?[..]);
    web_sys::File::new_with_u8_array_sequence(&js_sys::Array::of1(&bytes), name)
}

fn text(capcode: u64, text: &str) -> Message {
    Message::new(capcode, Content::Alpha(text.into()))
}

fn digits(capcode: u64, digits: &str) -> Message {
    Message::new(capcode, Content::Numeric(digits.into()))
}

fn send(mode: Mode, messages: &[Message]) -> Result<Transmission, EncodeError> {
    encode(mode, messages, &Default::default())
}

fn link(preset: Preset, ebn0_db: f32) -> Link {
    Link { rate: AUDIO_RATE, ebn0_db: Some(ebn0_db), offset_hz: 200.0, pause: 0.6, ..Link::new(preset) }
}

fn wav(samples: &[f32]) -> Bytes {
    let mut writer = Writer::wav(Vec::new(), AUDIO_RATE, 1, Some(samples.len() as u64))?;
    writer.write(samples)?;
    Ok(writer.finish()?)
}

fn scanner() -> Bytes {
    let transmissions = [
        send(Mode::Pocsag1200, &[text(1_234_567, "Lift 2 is stuck between floors 3 and 4")])?,
        send(Mode::Pocsag1200, &[digits(200_008, "555-0142"), Message::new(31_337, Content::Tone)])?,
        send(Mode::Pocsag512, &[text(480_016, "Table 12 is ready")])?,
    ];
    wav(&link(Preset::Earphone, 28.0).carry(&transmissions)?)
}

fn group() -> Bytes {
    let call =
        Message { capcodes: vec![120_901, 120_902, 120_999], ..text(0, "Exercise: all crews to the north gate") };
    let others = [text(1_400_521, "Weekly pager test, no action needed"), digits(123_456_789, "555-0199")];
    wav(&link(Preset::Flat, 26.0).carry(&[send(Mode::Flex1600x2, &[call])?, send(Mode::Flex6400x4, &others)?])?)
}

fn band() -> Bytes {
    const RATE: u32 = 240_000;
    let mut band = Band::new(RATE, Some(-32.0), 1);
    let mut end: f64 = 0.0;
    for (mode, offset_hz, level_db, start, message) in [
        (Mode::Pocsag1200, 37_500.0, -22.0, 0.3, text(2504, "Club net tonight at eight on the usual repeater")),
        (Mode::Flex3200x4, -75_000.0, -12.0, 0.7, text(1_180_000, "A strong FLEX carrier, in four levels")),
        (Mode::Pocsag512, -50_000.0, -38.0, 1.0, text(8, "And a faint one right beside it")),
        (Mode::Pocsag2400, 87_500.0, -26.0, 1.9, digits(900_016, "555-0117")),
        (Mode::Pocsag1200, 37_500.0, -22.0, 2.6, text(1040, "Wind north-west 4, dry")),
    ] {
        end = end.max(band.add(&send(mode, &[message])?, Placement { offset_hz, level_db, start })?);
    }
    let mut writer = Writer::raw(Vec::new(), Format::Cu8);
    let mut iq = [0.0; 8192];
    while band.time() < end + 0.3 {
        band.fill(&mut iq);
        writer.write(&iq)?;
    }
    Ok(writer.finish()?)
}

fn weak() -> Bytes {
    let pages = [
        text(700_000, "This one came through a lot of noise, which turned some of its bits over on the way"),
        text(700_008, "Open a page to see which bits were corrected: they are underlined in red in its words"),
        text(700_016, "The receiver knows which bits it is unsure of, and suspects those first when it corrects"),
    ];
    let transmissions: Result<Vec<_>, _> = pages.into_iter().map(|page| send(Mode::Pocsag2400, &[page])).collect();
    wav(&link(Preset::Flat, 7.75).carry(&transmissions?)?)
}

fn mistakes() -> Bytes {
    let transmissions: Result<Vec<_>, _> = [
        (Mistake::HighBitFirst, text(1000, "Sent with the high bit first")),
        (Mistake::WrongParity, text(2000, "Sent with the wrong parity")),
        (Mistake::ZeroPadding, digits(3000, "5550142")),
        (Mistake::ShortPreamble, text(4000, "Sent after too short a preamble")),
    ]
    .into_iter()
    .map(|(mistake, page)| encode_wrongly(Mode::Pocsag1200, &[page], Charset::Ascii, mistake))
    .collect();
    let clean = link(Preset::Flat, 30.0);
    let hurried = send(Mode::Pocsag1200, &[text(5000, "Sent by a clock that runs fast")])?;
    wav(&[clean.carry(&transmissions?)?, Link { clock_percent: 1.5, ..clean }.carry(&[hurried])?].concat())
}
