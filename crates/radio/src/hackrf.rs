//! Where to tune a HackRF, and the samples to give it.
//!
//! ```text
//!   mirror image      leak       the page
//! -------'-------------|------------#------->  frequency
//!                    centre    centre + offset
//! ```
//!
//! Its mixer leaks a carrier at the centre, which would spoil the page, so the page is sent to one side.

use pagerlab_capture::{Format, Writer};
use pagerlab_modem::{SignalKind, TransmitOptions};
use serde::{Deserialize, Serialize};

use crate::{Allocation, Broadcast, Channel, Keying, SendError, Unsendable, broadcast::Dither};

/// The least rate that a HackRF takes. At this rate the writes that are queued ahead last longest.
const RATE: u32 = 2_000_000;
/// Its narrowest baseband filter.
const FILTER_HZ: u32 = 1_750_000;
const OFFSET_HZ: f64 = 250_000.0;
/// Its crystal is good to about 20 ppm, so a far larger correction is a slip.
const MOST_PPM: f64 = 100.0;
/// Reversals while its synthesisers settle.
const LEAST_LEAD_IN_SECONDS: f32 = 0.05;

/// The user's choices that apply. Rate, offset and level are not among them, so no link can move the carrier.
pub(crate) fn options(chosen: &TransmitOptions) -> TransmitOptions {
    TransmitOptions {
        rate: Some(RATE),
        invert: chosen.invert,
        edge_us: chosen.edge_us,
        lead_in: chosen.lead_in.max(LEAST_LEAD_IN_SECONDS),
        ..TransmitOptions::new(SignalKind::Iq)
    }
}

/// What a HackRF is set to. All is by its own crystal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct HackrfTuning {
    /// The frequency to ask for.
    pub centre_hz: u32,
    /// The page's distance above that.
    pub offset_hz: f64,
    /// Samples a second.
    pub rate: u32,
    /// The width of the baseband filter.
    pub filter_hz: u32,
}

impl HackrfTuning {
    /// Puts the page on `channel`, with a crystal that runs fast by `ppm`.
    pub fn new(channel: &Channel, ppm: f64) -> Result<Self, Unsendable> {
        if !(-MOST_PPM..=MOST_PPM).contains(&ppm) {
            return Err(Unsendable(format!("the correction must be -{MOST_PPM} to {MOST_PPM} ppm, not {ppm}")));
        }
        let hz = f64::from(channel.hz);
        // At the foot of an amateur band the leak and the image go above the page, so that they stay in the band.
        let image_stays = Channel::new(hz - 2.0 * OFFSET_HZ).is_ok_and(|image| image.allocation == channel.allocation);
        let offset_hz = if image_stays || channel.allocation == Allocation::Other { OFFSET_HZ } else { -OFFSET_HZ };
        let centre_hz = (hz / (1.0 + ppm * 1e-6) - offset_hz).round() as u32;
        Ok(Self { centre_hz, offset_hz, rate: RATE, filter_hz: FILTER_HZ })
    }
}

/// One keying as signed bytes, I then Q, made as they are read.
#[derive(Debug)]
pub struct Samples {
    broadcast: Broadcast,
    dither: Dither,
}

impl Samples {
    /// The samples that suit `tuning`.
    pub fn new(keying: Keying, tuning: &HackrfTuning) -> Result<Self, SendError> {
        let options = TransmitOptions { offset_hz: tuning.offset_hz, ..options(&keying.options) };
        Ok(Self { broadcast: Broadcast::new(keying.programme, &options)?, dither: Dither::new() })
    }

    /// The next `most` bytes: fewer only at the end.
    pub fn read(&mut self, most: usize) -> Result<Vec<u8>, SendError> {
        let mut samples = vec![0.0; most];
        let count = self.broadcast.read(&mut samples);
        self.dither.add_to(&mut samples[..count]);
        let mut writer = Writer::raw(Vec::with_capacity(count), Format::Cs8);
        writer.write(&samples[..count])?;
        Ok(writer.finish()?)
    }
}
