//! The figures that the lessons quote, taken from the codec so that the two cannot drift apart.

use pagerlab_codec::{
    Mode, bch,
    flex::{self, air},
    pocsag,
};
use serde::Serialize;

use super::{
    WORD_BITS,
    word::{CHECK_BITS, DATA_BITS},
};

/// Figures of the codeword and of POCSAG.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Facts {
    /// The length of a word.
    pub word_bits: usize,
    /// The bits of a word that the check bits protect.
    pub data_bits: usize,
    /// The BCH check bits of a word.
    pub check_bits: usize,
    /// The BCH generator in binary.
    pub generator: String,
    /// The sync word in binary.
    pub sync: String,
    /// The least length of the preamble.
    pub preamble_bits: u32,
    /// The frames of a batch.
    pub frames: usize,
    /// The bits of a capcode that choose its frame.
    pub frame_bits: u32,
    /// The largest capcode.
    pub max_capcode: u64,
    /// Figures of FLEX.
    pub flex: FlexFacts,
}

/// What it takes, besides the [`Facts`], to put a POCSAG page together.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PageFacts {
    /// The bits of a capcode that are sent.
    pub address_bits: u32,
    /// The sync word in hex.
    pub sync_hex: String,
    /// The idle word in binary.
    pub idle: String,
    /// The idle word in hex.
    pub idle_hex: String,
}

/// Figures of FLEX.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlexFacts {
    /// The length of a frame.
    pub frame_seconds: f64,
    /// The frames of a cycle.
    pub frames: u64,
    /// The blocks of a frame.
    pub blocks: usize,
    /// The words that a phase has in a block.
    pub block_words: usize,
    /// How many neighbouring capcodes share a home frame.
    pub capcodes_per_frame: u64,
    /// How many neighbouring capcodes share a phase.
    pub capcodes_per_phase: u64,
}

impl Facts {
    /// Asks the codec.
    pub fn gather() -> Self {
        let frames = pocsag::BATCH_WORDS / 2;
        Self {
            word_bits: WORD_BITS,
            data_bits: DATA_BITS,
            check_bits: CHECK_BITS,
            generator: format!("{:b}", bch::GENERATOR),
            sync: format!("{:032b}", pocsag::SYNC),
            preamble_bits: pocsag::PREAMBLE_BITS,
            frames,
            frame_bits: frames.ilog2(),
            max_capcode: pocsag::MAX_CAPCODE,
            flex: FlexFacts::gather(),
        }
    }
}

impl PageFacts {
    /// Asks the codec.
    pub fn gather() -> Self {
        Self {
            address_bits: pocsag::MAX_CAPCODE.count_ones() - Facts::gather().frame_bits,
            sync_hex: format!("{:08X}", pocsag::SYNC),
            idle: format!("{:032b}", pocsag::IDLE),
            idle_hex: format!("{:08X}", pocsag::IDLE),
        }
    }
}

impl FlexFacts {
    fn gather() -> Self {
        let home = |capcode| flex::home(capcode, Mode::Flex6400x4);
        let first = |wanted: &dyn Fn(u64) -> bool| (1..).find(|&number| wanted(number)).unwrap_or(1);
        let capcodes_per_frame = first(&|capcode| home(capcode).0 != home(0).0);
        Self {
            frame_seconds: air::FRAME_SECONDS,
            frames: first(&|frame| home(frame * capcodes_per_frame).0 == home(0).0),
            blocks: air::BLOCKS,
            block_words: air::BLOCK_WORDS,
            capcodes_per_frame,
            capcodes_per_phase: first(&|capcode| home(capcode).1 != home(0).1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_derived_figures_are_the_standards() {
        let Facts { data_bits, check_bits, frames, frame_bits, flex, .. } = Facts::gather();
        assert_eq!((data_bits, check_bits, frames, frame_bits), (21, 10, 8, 3));
        assert_eq!(PageFacts::gather().address_bits, 18);
        assert_eq!((flex.frames, flex.capcodes_per_frame, flex.capcodes_per_phase), (128, 16, 4));
    }
}
