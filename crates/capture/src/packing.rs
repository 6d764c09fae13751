//! How a header says that its samples are stored.

use std::fmt;

use crate::encoding::Encoding;

#[derive(Clone, Copy, Debug)]
pub enum Packing {
    Plain(Encoding),
    Adpcm { kind: Adpcm, block_bytes: usize },
}

#[derive(Clone, Copy, Debug)]
pub enum Adpcm {
    Ima,
    Microsoft,
}

impl fmt::Display for Packing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(encoding) => encoding.fmt(formatter),
            Self::Adpcm { .. } => formatter.write_str("ADPCM"),
        }
    }
}
