//! The frames that go to the modem.

use pagerlab_codec::{Transmission, pocsag::BATCH_WORDS};
use pagerlab_modem::{Calibration, TransmitOptions};
use serde::{Deserialize, Serialize};

use super::{BATCH, CONFIGURE, Firmware, MODE, SET_FREQUENCY, SET_MODE, START, STATUS, VERSION, wrong_mode};
use crate::{Channel, Keying, Programme, Unsendable};

const BATCH_BYTES: usize = 4 * BATCH_WORDS;
const REVERSALS: u8 = 0xAA;
const MODE_IDLE: u8 = 0;
const MODE_POCSAG: u8 = 6;
const FLAG_INVERT: u8 = 0x02;
const FLAG_SIMPLEX: u8 = 0x80;
/// The middle of a level's range, and a DC offset of nothing.
const MIDDLE: u8 = 128;
/// A hotspot has about 10 mW at most.
const FULL_POWER: u8 = 255;
/// The preamble has this many bytes, and more for the delay.
const LEAST_PREAMBLE_BYTES: usize = 72;
/// The delay is counted in hundredths of a second. The firmware refuses a longer one.
const DELAYS: (u8, u8) = (10, 50);

/// The requests that are the same for all firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ModemRequest {
    /// Asks for the firmware's name.
    Version,
    /// Asks whether it is transmitting, and for the room in its queue.
    Status,
    /// Leaves the POCSAG mode. What is queued still goes out.
    Idle,
}

impl ModemRequest {
    /// The bytes to write.
    pub fn frame(self) -> Vec<u8> {
        match self {
            Self::Version => frame(VERSION, &[]),
            Self::Status => frame(STATUS, &[]),
            Self::Idle => frame(SET_MODE, &[MODE_IDLE]),
        }
    }
}

/// The frames of one keying.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ModemScript {
    /// Frequency, configuration and mode. Each must be accepted before the next is written. None keys the transmitter.
    pub set_up: Vec<Vec<u8>>,
    /// The first of these keys it. They get no reply unless they are refused.
    pub batches: Vec<Vec<u8>>,
    /// The air time before the first batch.
    pub preamble_seconds: f64,
    /// The air time of each batch.
    pub batch_seconds: f64,
}

impl ModemScript {
    /// The frames that send `keying` on `channel`.
    pub fn new(firmware: &Firmware, keying: &Keying, channel: &Channel) -> Result<Self, Unsendable> {
        let delay = delay(&keying.options)?;
        let hz = channel.hz.to_le_bytes();
        let frequencies = [&[0][..], &hz, &hz, &[FULL_POWER], &hz].concat();
        let mut bytes = payload(&keying.programme)?;
        // A hotspot ignores the flag that inverts, so the bits themselves are turned over.
        if keying.options.invert {
            bytes.iter_mut().for_each(|byte| *byte = !*byte);
        }
        Ok(Self {
            set_up: vec![
                frame(SET_FREQUENCY, &frequencies),
                configuration(firmware, delay, keying.options.level_or_default()),
                frame(SET_MODE, &[MODE_POCSAG]),
            ],
            batches: bytes.chunks(BATCH_BYTES).map(|batch| frame(BATCH, batch)).collect(),
            preamble_seconds: air_seconds(preamble_bytes(delay)),
            batch_seconds: air_seconds(BATCH_BYTES),
        })
    }
}

/// The seconds from keying to the place where the transmission's own preamble would start, and to the end.
pub(crate) fn timing(programme: &Programme, options: &TransmitOptions) -> Result<(f64, f64), Unsendable> {
    let (bytes, preamble) = (payload(programme)?.len(), preamble_bytes(delay(options)?));
    Ok((air_seconds(preamble - LEAST_PREAMBLE_BYTES), air_seconds(preamble + bytes)))
}

fn frame(kind: u8, data: &[u8]) -> Vec<u8> {
    [&[START, 3 + data.len() as u8, kind], data].concat()
}

fn air_seconds(bytes: usize) -> f64 {
    8.0 * bytes as f64 / f64::from(MODE.baud())
}

fn preamble_bytes(delay: u8) -> usize {
    LEAST_PREAMBLE_BYTES + 3 * usize::from(delay) / 2
}

fn delay(options: &TransmitOptions) -> Result<u8, Unsendable> {
    match (options.lead_in * 100.0).round() as u8 {
        delay if delay <= DELAYS.1 => Ok(delay.max(DELAYS.0)),
        _ => Err(Unsendable(format!("an MMDVM's lead-in is at most 0.5 s, not {}", options.lead_in))),
    }
}

/// Whole batches, high byte first.
fn payload(programme: &Programme) -> Result<Vec<u8>, Unsendable> {
    match programme {
        Programme::Pages { transmission: Transmission::Pocsag { mode: MODE, first_slot, words, .. } } => {
            if *first_slot != 0 || words.is_empty() || words.len() % BATCH_WORDS != 0 {
                return Err(Unsendable("an MMDVM sends only whole batches".into()));
            }
            Ok(words.iter().flat_map(|word| word.received.to_be_bytes()).collect())
        }
        Programme::Calibration { kind: Calibration::Reversals, mode: MODE, seconds } => {
            let batches = (f64::from(seconds.min(600.0)) / air_seconds(BATCH_BYTES)).round().max(1.0);
            Ok(vec![REVERSALS; BATCH_BYTES * batches as usize])
        }
        Programme::Calibration { mode: MODE, .. } => {
            Err(Unsendable("an MMDVM sends only bits, so it has no carrier-null tone".into()))
        }
        _ => Err(wrong_mode()),
    }
}

/// Simplex, with POCSAG alone enabled. At a `level` of 0.5 a hotspot's deviation is 4.5 kHz.
fn configuration(firmware: &Firmware, delay: u8, level: f32) -> Vec<u8> {
    let level = (level * 255.0).round() as u8;
    // A modem gives a 1 the positive voltage unless it is told to invert, and a 1 must be the lower frequency.
    let flags = if firmware.tunes { FLAG_SIMPLEX } else { FLAG_SIMPLEX | FLAG_INVERT };
    // The firmware checks the other modes' levels and DMR's colour code even while those modes are off.
    let (length, middles, fields): (_, &[_], _) = match firmware.protocol {
        1 => (26, &[7..=8, 11..=18, 21..=21], [(4, 0x20), (5, delay), (9, 1), (20, level)]),
        _ => (40, &[8..=17, 19..=20, 31..=31], [(5, 0x01), (6, delay), (29, 1), (18, level)]),
    };
    let mut frame = frame(CONFIGURE, &vec![0; length - 3]);
    frame[3] = flags;
    for place in middles.iter().cloned().flatten() {
        frame[place] = MIDDLE;
    }
    for (place, value) in fields {
        frame[place] = value;
    }
    frame
}
