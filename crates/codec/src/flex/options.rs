//! The choices that a FLEX sender has.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::Announcement;

/// Choices for one FLEX message. One that does not apply to the message's content is refused.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct MessageOptions {
    /// Puts the address among the first of its frame.
    pub priority: bool,
    /// The phase, `A` to `D`, for a pager whose phase does not follow from its capcode.
    pub phase: Option<char>,
    /// Numbers the page, 0 to 63, so that the pager can tell when it has missed one.
    pub number: Option<u8>,
    /// Text or bytes replace the last such message, in a slot of their own.
    pub mail_drop: bool,
    /// Digits are shown in the format that is stored in the pager.
    pub special_format: bool,
    /// The shortest form: up to 3 digits (8 to a long capcode) inside the vector, or a tone with no vector at all.
    pub short: bool,
    /// Which of 8 callers a tone is from, 0 to 7.
    pub source: u8,
}

/// Choices for a FLEX transmission.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(default)]
pub struct FrameOptions {
    /// The first frame's cycle, 0 to 14.
    pub cycle: u8,
    /// The first frame's number, 0 to 127. By default the home frame of the first capcode.
    pub frame: Option<u8>,
    /// Pagers wake in one frame of every 2 to this power, 0 to 7. Each page waits for its pager's frame.
    pub collapse: u8,
    /// Sends the resync burst first, which makes pagers drop the timing of any other transmitter.
    pub resync: bool,
    /// What to tell all pagers, such as the date and time. Three fit in a frame.
    pub announcements: Vec<Announcement>,
}
