//! What a transmitter really sent, from a recording that was made beside it.

mod heard;
pub(crate) mod pager;
mod report;

pub use heard::Heard;
use pagerlab_capture::Reader;
pub use report::TransmitterReport;
use serde::Serialize;

use crate::path::{AudioPath, PathFault, PathReport};

/// The sample rate of [`Heard`], which holds the fastest mode's edges.
pub const RATE: u32 = 24_000;

/// What a recording shows.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measurement {
    /// It holds the probe.
    Path(PathReport),
    /// It holds a page.
    Transmitter(TransmitterReport),
}

/// Why a recording shows nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MeasureError {
    /// It cannot be read.
    #[error(transparent)]
    Recording(#[from] pagerlab_capture::Error),
    /// It holds the probe, but gives no path.
    #[error(transparent)]
    Path(PathFault),
    /// It holds neither the probe nor a page.
    #[error(
        "neither the probe nor a page was heard. Check the frequency, and that the radio was keyed and the receiver \
         recording from before the sound until after it"
    )]
    NothingHeard,
}

/// Measures the path if the recording holds the probe, and otherwise the transmitter by its first transmission.
///
/// The recording is IQ or a discriminator's flat audio, of up to two minutes. In IQ the strongest carrier is taken.
/// `channel_hz` is how far above the middle of the band that should lie.
pub fn measure(reader: Reader, channel_hz: Option<f64>) -> Result<Measurement, MeasureError> {
    let heard = Heard::read(reader, channel_hz)?;
    match AudioPath::measure(&heard) {
        Ok(report) => Ok(Measurement::Path(report)),
        Err(PathFault::NotHeard) => {
            TransmitterReport::of(&heard).map(Measurement::Transmitter).ok_or(MeasureError::NothingHeard)
        }
        Err(fault) => Err(MeasureError::Path(fault)),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use pagerlab_capture::{Hints, Source};
    use pagerlab_codec::{Content, Message, Mode, encode};
    use pagerlab_modem::{SignalKind, TransmitOptions};

    use super::*;
    use crate::{Broadcast, FileType, TestSignal};

    fn report(mode: Mode, options: TransmitOptions, test: TestSignal, channel_hz: Option<f64>) -> TransmitterReport {
        let page =
            encode(mode, &[Message::new(1_234_567, Content::Alpha("Testing".into()))], &Default::default()).unwrap();
        let broadcast = Broadcast::test_signal(page, &options, &TestSignal { ebn0_db: Some(40.0), ..test }).unwrap();
        let wav = broadcast.save(&FileType::default(), "", Vec::new()).unwrap();
        let reader = Reader::open(Source::seekable(Cursor::new(wav)).unwrap(), &Hints::default()).unwrap();
        let Ok(Measurement::Transmitter(report)) = measure(reader, channel_hz) else { panic!("{mode}") };
        report
    }

    #[test]
    fn a_good_transmitter_gets_a_clean_report_in_every_mode() {
        for mode in Mode::ALL {
            let options = TransmitOptions { offset_hz: 62_500.0, ..TransmitOptions::new(SignalKind::Iq) };
            let report = report(mode, options, TestSignal::default(), Some(62_500.0));
            assert!(report.lines.iter().all(|(.., is_good)| *is_good), "{report:?}");
            assert!(report.frequency_error_hz.unwrap().abs() < 100.0, "{report:?}");
            assert!((report.deviation_hz.unwrap() / mode.deviation_hz() as f32 - 1.0).abs() < 0.05, "{report:?}");
        }
    }

    #[test]
    fn what_a_plain_pager_cannot_bear_is_found() {
        let (iq, none) = (TransmitOptions::new(SignalKind::Iq), TestSignal::default());
        for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
            let inverted = report(mode, TransmitOptions { invert: true, ..iq }, none, None);
            assert!(
                inverted.inverted && !inverted.plain_pager_reads && inverted.pages[0].text == "Testing",
                "{inverted:?}"
            );
            let mistuned = report(mode, iq, TestSignal { mistune_hz: -6000.0, clock_ppm: 5000.0, ..none }, None);
            assert!(
                (mistuned.frequency_error_hz.unwrap() + 6000.0).abs() < 100.0 && !mistuned.plain_pager_reads,
                "{mistuned:?}"
            );
            assert!((mistuned.bit_rate / f64::from(mode.bit_rate()) - 1.005).abs() < 0.001, "{mistuned:?}");
        }
        let tones = report(Mode::Pocsag1200, TransmitOptions::new(SignalKind::Tones), none, None);
        assert!(!tones.plain_pager_reads && tones.deviation_hz.is_none(), "{tones:?}");
    }
}
