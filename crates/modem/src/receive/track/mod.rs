//! Follows one transmission from its sync pattern to its end.

mod block;
mod flex;
mod pocsag;
mod proof;
mod report;

pub use flex::FlexTrack;
pub use pocsag::PocsagTrack;
pub use report::{BurstIds, Reporter};

/// Where a track stands after reading all that it can.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// It needs more samples to know whether there is a transmission.
    Unsure,
    /// It is reading one, and needs more samples.
    Reading,
    /// The candidate was noise.
    Nothing,
    /// The transmission's last sound word ended at this time, in samples.
    Ended(f64),
}

/// Whether a word arrived so well that a better detector could add nothing.
fn is_plain(word: &pagerlab_codec::Word) -> bool {
    word.confidence > 0.9999 && word.corrected_bits() == 0 || word.corrected.is_some() && word.is_certain()
}
