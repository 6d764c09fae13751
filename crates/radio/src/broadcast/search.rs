//! The pages that find a silent pager's speed, polarity and function.

use pagerlab_codec::{Content, EncodeError, EncodeOptions, Message, Mode, Protocol, Transmission, encode};
use pagerlab_modem::SignalKind;

pub(crate) struct Step {
    pub(crate) transmission: Transmission,
    pub(crate) invert: bool,
    pub(crate) label: String,
}

/// Each page has a transmission to itself, since a pager may ignore a second page while it alerts for the first.
pub(crate) fn steps(
    protocol: Protocol,
    capcode: u64,
    numeric: bool,
    signal: SignalKind,
) -> Result<Vec<Step>, EncodeError> {
    let functions: &[Option<u8>] = match protocol {
        Protocol::Pocsag => &[Some(0), Some(1), Some(2), Some(3)],
        Protocol::Flex => &[None],
    };
    let too_fast = |mode| signal == SignalKind::Tones && mode == Mode::Pocsag2400;
    let (mut steps, mut refusal) = (Vec::new(), None);
    for mode in Mode::ALL.into_iter().filter(|&mode| mode.protocol() == protocol && !too_fast(mode)) {
        for (invert, &function) in
            [false, true].into_iter().flat_map(|invert| functions.iter().map(move |f| (invert, f)))
        {
            let (label, digits) = names(mode, invert, function);
            let content = if numeric { Content::Numeric(digits) } else { Content::Alpha(label.clone()) };
            match encode(mode, &[Message { function, ..Message::new(capcode, content) }], &EncodeOptions::default()) {
                Ok(transmission) => steps.push(Step { transmission, invert, label }),
                // A few capcodes spell the idle or sync word on one function, and can be called on the others.
                Err(error) => refusal = Some(error),
            }
        }
    }
    refusal.filter(|_| steps.is_empty()).map_or(Ok(steps), Err)
}

/// The settings in words, `1200 inverted function 3`, and in digits, `1200-1-3`.
fn names(mode: Mode, invert: bool, function: Option<u8>) -> (String, String) {
    let (speed, levels) = (mode.bit_rate(), 1 << mode.bits_per_symbol());
    let (polarity, flag) = if invert { ("inverted", 1) } else { ("normal", 0) };
    match function {
        Some(function) => (format!("{speed} {polarity} function {function}"), format!("{speed}-{flag}-{function}")),
        None => (format!("{speed}/{levels} {polarity}"), format!("{speed}-{flag}-{levels}")),
    }
}
