//! What a receiver tells of the carriers in its band.

use pagerlab_codec::Mode;
use serde::{Deserialize, Serialize};

/// A carrier in an IQ band that is on air, or on which a transmission was read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Carrier {
    /// Its distance from the middle of the band.
    pub offset_hz: f32,
    /// Its frequency, where the band's centre is known.
    pub frequency_hz: Option<f64>,
    /// The power in its 12 kHz over that of the noise, when it was last on air.
    pub level_db: f32,
    /// Whether it is on air now.
    pub active: bool,
    /// The mode of its last transmission; none if none has been read, as when it is not a pager's.
    pub mode: Option<Mode>,
}

impl Carrier {
    pub(super) fn on_air(offset_hz: f32, level_db: f32) -> Self {
        Self { offset_hz, frequency_hz: None, level_db, active: true, mode: None }
    }
}
