//! The serial protocol of MMDVM modems and hotspots, versions 1 and 2, as far as POCSAG needs it.
//!
//! ```text
//! | E0 | the whole frame's length | type | data |
//! ```
//!
//! There is no checksum and no escaping. Places in a frame count from the E0. The modem makes the preamble itself, and
//! sends each batch as it is given, without looking inside.

mod reply;
mod request;
#[cfg(test)]
mod tests;

use pagerlab_codec::Mode;
pub use reply::{Firmware, ModemFault, ModemReply, Replies};
pub(crate) use request::timing;
pub use request::{ModemRequest, ModemScript};

use super::Unsendable;

/// The only mode that the firmware sends.
pub(crate) const MODE: Mode = Mode::Pocsag1200;

const START: u8 = 0xE0;

// The types of frame.
const VERSION: u8 = 0x00;
const STATUS: u8 = 0x01;
const CONFIGURE: u8 = 0x02;
const SET_MODE: u8 = 0x03;
const SET_FREQUENCY: u8 = 0x04;
const BATCH: u8 = 0x50;
const ACCEPTED: u8 = 0x70;
const REFUSED: u8 = 0x7F;

pub(crate) fn wrong_mode() -> Unsendable {
    Unsendable("an MMDVM sends only POCSAG 1200: choose that mode".into())
}
