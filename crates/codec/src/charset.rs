//! National variants of 7-bit ASCII.

use serde::{Deserialize, Serialize};

/// How 7-bit codes map to letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Charset {
    /// Plain ASCII.
    #[default]
    Ascii,
    /// German.
    De,
    /// Danish and Norwegian.
    Dk,
    /// Swedish and Finnish.
    Se,
    /// French.
    Fr,
    /// Slovenian.
    Si,
    /// Skyper rubric text: each code raised by one.
    Skyper,
}
