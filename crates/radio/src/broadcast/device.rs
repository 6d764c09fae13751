//! Files for handheld transmitters: a Flipper Zero, which keys between two frequencies, and a PortaPack, which plays IQ.

use std::{io::Write, ops::RangeInclusive};

use pagerlab_capture::{FlipperPreset, write_flipper_sub};
use pagerlab_modem::TransmitOptions;

use super::{Broadcast, Container, Cue, FileType, SendError};
use crate::{Allocation, Channel};

/// What the Flipper's CC1101 radio can tune to, in MHz.
const FLIPPER_BANDS: [RangeInclusive<f64>; 3] = [300.0..=348.0, 387.0..=464.0, 779.0..=928.0];
/// The same for the HackRF inside a PortaPack.
const PORTAPACK_BAND: RangeInclusive<f64> = 1.0..=6000.0;
/// A Flipper keeps its carrier on through a whole file, so a pause is filled with levels of about this many seconds.
const PAUSE_LEVEL_SECONDS: f64 = 0.1;

impl FileType {
    /// Why the device that this file is for may not send it, or should not, in a sentence or two. The file can be saved all the same.
    pub fn warning(&self, options: &TransmitOptions) -> Option<String> {
        let megahertz = (self.centre_hz? + options.offset_hz).round() / 1e6;
        let (device, bands) = match self.container {
            Container::Flipper | Container::FlipperStock => ("Flipper Zero", &FLIPPER_BANDS[..]),
            Container::Portapack => ("PortaPack", &[PORTAPACK_BAND][..]),
            _ => return None,
        };
        let covered: Vec<_> = bands.iter().map(|band| format!("{} to {}", band.start(), band.end())).collect();
        let reaches = bands.iter().any(|band| band.contains(&megahertz));
        let beyond = (!reaches)
            .then(|| format!("A {device} cannot reach {megahertz} MHz: it covers {} MHz.", covered.join(", ")));
        let whose = match Channel::new(megahertz * 1e6) {
            Ok(Channel { allocation: Allocation::Amateur, .. }) => None,
            Ok(Channel { place, .. }) => Some(format!(
                "{megahertz} MHz is {place}. A page there can raise a false alarm or block a real one, so send it only if \
                 your licence covers it."
            )),
            Err(refusal) => Some(format!("Do not send this file: {refusal}.")),
        };
        beyond.into_iter().chain(whose).reduce(|first, second| format!("{first} {second}"))
    }
}

impl Broadcast {
    /// Why the signal cannot be saved for the device that `file` is for, if it is for one.
    pub(super) fn device_problem(&self, file: &FileType) -> Option<&'static str> {
        let is_flipper = file.container.is_flipper();
        let most_bits = self.cues.iter().map(|cue| Some(cue.transmission.as_ref()?.mode().bits_per_symbol())).max();
        Some(match most_bits.flatten() {
            _ if !is_flipper && file.container != Container::Portapack => return None,
            _ if self.parts.iter().any(|part| part.samples.is_held()) && self.iq => {
                "a test signal is what a receiver records, and is not for sending: save it as another type of file"
            }
            _ if !self.iq => "a file for a Flipper Zero or a PortaPack holds a radio signal: choose the signal iq",
            _ if file.centre_hz.is_none() => "a file for a Flipper Zero or a PortaPack needs the frequency to send on",
            None if is_flipper => "a Flipper Zero's deviation is set by the file, so it needs no calibration signal",
            Some(2..) if is_flipper => "a Flipper Zero sends only two levels: choose POCSAG, flex1600/2 or flex3200/2",
            _ if is_flipper && self.flipper_hz(file).is_none() => "a .sub file cannot hold so high a frequency",
            _ => return None,
        })
    }

    /// A Flipper tunes to the carrier itself.
    fn flipper_hz(&self, file: &FileType) -> Option<u32> {
        u32::try_from((file.centre_hz? + self.offset_hz).round() as i64).ok()
    }

    pub(super) fn save_for_flipper<W: Write>(&self, file: &FileType, mut out: W) -> Result<W, SendError> {
        let mut levels = Vec::new();
        let (mut preset, mut previous_end) = (FlipperPreset::Stock, 0.0);
        for (part, Cue { start, end, transmission, .. }) in self.parts.iter().zip(&self.cues) {
            let Some(transmission) = transmission else { continue };
            if file.container == Container::Flipper {
                preset = FlipperPreset::Deviation(transmission.mode().deviation_hz());
            }
            let symbols: Vec<(bool, f64)> = (transmission.symbols().iter())
                .flat_map(|run| {
                    run.levels.iter().map(|&level| ((level > 0) != part.inverted, 1.0 / f64::from(run.baud)))
                })
                .collect();
            let (Some(&first), Some(&(last_is_high, last_seconds))) = (symbols.first(), symbols.last()) else {
                continue;
            };
            let lead_in = part.samples.start;
            let tail = end - start - symbols.iter().map(|&(_, seconds)| seconds).sum::<f64>();
            levels.extend(reversals((true, PAUSE_LEVEL_SECONDS), start - lead_in - previous_end));
            levels.extend(reversals(first, lead_in));
            levels.extend(symbols);
            levels.extend(reversals((!last_is_high, last_seconds), tail));
            previous_end = *end;
        }
        write_flipper_sub(&mut out, self.flipper_hz(file).unwrap_or_default(), preset, levels)?;
        Ok(out)
    }
}

/// About `seconds` of alternating levels, of which the first is like `symbol`.
fn reversals((is_high, length): (bool, f64), seconds: f64) -> impl Iterator<Item = (bool, f64)> {
    [(is_high, length), (!is_high, length)].into_iter().cycle().take((seconds / length).round() as usize)
}
