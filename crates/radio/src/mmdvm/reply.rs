//! The frames that come from the modem.

use serde::{Deserialize, Serialize};

use super::{ACCEPTED, BATCH, CONFIGURE, REFUSED, SET_FREQUENCY, SET_MODE, START, STATUS, VERSION};

/// Words in the names of hotspots' firmware. The ADF7021 is their radio chip.
const HOTSPOT_MARKS: [&str; 3] = ["ADF7021", "_HS", "ZUMspot"];

/// What a modem says of itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Firmware {
    /// The version of the serial protocol: 1 or 2.
    pub protocol: u8,
    /// Its name, version and date.
    pub name: String,
    /// Whether it is known to be a hotspot, with a radio of its own. Other modems accept a frequency and ignore it.
    pub tunes: bool,
}

/// What kind of remedy a refusal needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum ModemFault {
    /// The firmware was built without POCSAG, or before it.
    NoPocsag,
    /// It does not send on this frequency.
    FrequencyRefused,
    /// Anything else.
    Refused,
}

/// A frame from the modem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "reply", rename_all = "lowercase")]
pub enum ModemReply {
    /// The answer to a request for the version.
    Version {
        /// What it is.
        firmware: Firmware,
    },
    /// The answer to a request for the status.
    Status {
        /// Only this tells the end of a keying: room in the queue comes back before the bits have left.
        transmitting: bool,
        /// The batches that its queue has room for.
        room: u8,
    },
    /// A request was carried out.
    Accepted {
        /// The request's type, which is the third byte of its frame.
        request: u8,
    },
    /// A request was refused, or the answer shows that this firmware cannot page.
    Refused {
        /// The kind of remedy.
        fault: ModemFault,
        /// What happened, in plain words.
        reason: String,
    },
}

/// Finds replies in the bytes from the serial port, however they are cut up.
#[derive(Debug, Default)]
pub struct Replies {
    /// The start of a frame whose end is still to come.
    held: Vec<u8>,
    /// Known once the version has been read. A status cannot be read without it.
    protocol: Option<u8>,
}

impl Replies {
    /// The replies that `bytes` complete. Noise and frames of other types, such as debug text, are passed over.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<ModemReply> {
        self.held.extend_from_slice(bytes);
        let (mut replies, mut at) = (Vec::new(), 0);
        loop {
            let length = match self.held[at..] {
                [] | [START] | [START, 0] => break,
                [START, 0, more, ..] => 255 + usize::from(more),
                [START, length @ 3..=u8::MAX, ..] => length.into(),
                _ => {
                    at += 1;
                    continue;
                }
            };
            let Some(frame) = self.held.get(at..at + length) else { break };
            // No reply that matters here is of the long form.
            let reply = if frame[1] == 0 { None } else { read(frame, self.protocol) };
            if let Some(ModemReply::Version { firmware }) = &reply {
                self.protocol = Some(firmware.protocol);
            }
            replies.extend(reply);
            at += length;
        }
        self.held.drain(..at);
        replies
    }
}

fn read(frame: &[u8], protocol: Option<u8>) -> Option<ModemReply> {
    match frame[2..] {
        [VERSION, 1, ref name @ ..] => Some(version(1, name)),
        [VERSION, 2, _, capabilities, ..] if capabilities & 1 == 0 => Some(no_pocsag("it was built without POCSAG")),
        [VERSION, 2, ..] => Some(version(2, frame.get(23..)?)),
        [VERSION, protocol, ..] => Some(ModemReply::Refused {
            fault: ModemFault::Refused,
            reason: format!("it speaks version {protocol} of the protocol, and PagerLab knows 1 and 2"),
        }),
        [STATUS, _, _, _, ..] => {
            let (flags, room) = if protocol? == 1 { (5, 12) } else { (4, 14) };
            Some(match frame.get(room) {
                Some(&room) => ModemReply::Status { transmitting: frame[flags] & 1 == 1, room },
                None => no_pocsag("it has no queue for POCSAG"),
            })
        }
        [ACCEPTED, request, ..] => Some(ModemReply::Accepted { request }),
        [REFUSED, request, code, ..] => Some(refusal(request, code)),
        _ => None,
    }
}

fn version(protocol: u8, text: &[u8]) -> ModemReply {
    let name: String = text.iter().map(|&byte| if byte.is_ascii_graphic() { char::from(byte) } else { ' ' }).collect();
    let tunes = HOTSPOT_MARKS.iter().any(|mark| name.contains(mark));
    ModemReply::Version { firmware: Firmware { protocol, name: name.trim().into(), tunes } }
}

fn no_pocsag(reason: &str) -> ModemReply {
    ModemReply::Refused { fault: ModemFault::NoPocsag, reason: reason.into() }
}

fn refusal(request: u8, code: u8) -> ModemReply {
    let what = match request {
        SET_FREQUENCY => "the frequency",
        CONFIGURE => "the settings",
        SET_MODE => "the POCSAG mode",
        BATCH => "a batch of the transmission",
        _ => "a request",
    };
    let why = match code {
        1 => "it does not know the request".into(),
        2 => "it is in another mode, or POCSAG is not enabled".into(),
        4 => "it does not accept the value".into(),
        5 => "its queue is full".into(),
        6 => "it cannot work in duplex".into(),
        _ => format!("it gave reason {code}"),
    };
    let fault = match (request, code) {
        (SET_FREQUENCY, 4) => ModemFault::FrequencyRefused,
        (SET_MODE, 4) | (BATCH, 1) => ModemFault::NoPocsag,
        _ => ModemFault::Refused,
    };
    ModemReply::Refused { fault, reason: format!("it refused {what}: {why}") }
}
