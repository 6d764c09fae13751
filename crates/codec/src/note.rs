//! Remarks on a page: why it is damaged, what its sender got wrong, and how else it may be read.

use core::fmt;

use serde::{Deserialize, Serialize};

/// A remark on a received page.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "finding", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Note {
    /// The levels arrived the other way up.
    InvertedPolarity,
    /// POCSAG's preamble was shorter than 576 bits, or the recording starts inside it.
    ShortPreamble {
        /// How many bits of it were heard.
        bits: u32,
    },
    /// The sender's bit rate is off.
    ClockOff {
        /// Positive when it runs fast.
        percent: f32,
    },
    /// A POCSAG batch did not start with the sync word.
    MissingSync,
    /// The parity bit of the message words is wrong.
    WrongParity,
    /// Characters were sent high bit first.
    HighBitFirst,
    /// A numeric page may be filled with zeros, not spaces. Zeros that were meant are the same on air.
    ZeroPadding,
    /// A FLEX checksum or signature is wrong in words that arrived clean.
    WrongChecksum,
    /// The words are sound but hold no readable text, so the content is shown as hex.
    IntactButUnreadable,
    /// A fragment of a FLEX message was missed.
    LostFragment,
    /// A POCSAG message reads about as well as text as it does as digits.
    CloseReading,
    /// The frame that named the members of a FLEX group call was not heard.
    MembersNotHeard,
    /// A POCSAG message is shown as digits, but they are no more like a number than random bits are.
    PerhapsData,
    /// A word of the page could not be corrected, or was not heard.
    WordLost,
    /// The message may go on after the last word that was heard.
    EndNotHeard,
    /// The page's words may have been read out of step.
    SamplesLost,
    /// A pager of a FLEX group call may be missing from its members, or wrong.
    MemberMissed,
    /// Every word was read, but too unsurely.
    TooWeak,
    /// The page was read with no sync word, in a mode that the user gave.
    Guessed,
    /// The text is that of this copy and an earlier one together.
    Mended,
    /// The user flipped some of its bits.
    Edited,
}

impl Note {
    /// Whether it says why a page is damaged. That is a fault of the reception, where most others are the sender's.
    pub const fn is_damage(self) -> bool {
        matches!(
            self,
            Self::LostFragment
                | Self::WordLost
                | Self::EndNotHeard
                | Self::SamplesLost
                | Self::MemberMissed
                | Self::TooWeak
                | Self::Guessed
                | Self::Mended
                | Self::Edited
        )
    }

    /// The finding in a few words, for a badge or a heading. [`Display`](fmt::Display) gives it in full.
    pub const fn title(self) -> &'static str {
        match self {
            Self::InvertedPolarity => "Inverted polarity",
            Self::ShortPreamble { .. } => "Short preamble",
            Self::ClockOff { .. } => "Clock is off",
            Self::MissingSync => "Missing sync word",
            Self::WrongParity => "Wrong parity",
            Self::HighBitFirst => "High bit first",
            Self::ZeroPadding => "Perhaps filled with zeros",
            Self::WrongChecksum => "Wrong checksum",
            Self::IntactButUnreadable => "Intact, but not text",
            Self::LostFragment => "Lost fragment",
            Self::CloseReading => "Text or digits?",
            Self::PerhapsData => "Digits or data?",
            Self::MembersNotHeard => "Members not heard",
            Self::WordLost => "Word lost",
            Self::EndNotHeard => "End not heard",
            Self::SamplesLost => "Samples lost",
            Self::MemberMissed => "Member missed",
            Self::TooWeak => "Too weak to be sure",
            Self::Guessed => "Guessed",
            Self::Mended => "Joined with a repeat",
            Self::Edited => "Edited",
        }
    }

    /// The lesson that explains the finding: the page shows it at `#/learn/<lesson>`.
    pub const fn lesson(self) -> &'static str {
        match self {
            Self::InvertedPolarity | Self::ShortPreamble { .. } | Self::ClockOff { .. } | Self::MissingSync => "radio",
            Self::WrongParity => "codeword",
            Self::HighBitFirst | Self::ZeroPadding | Self::IntactButUnreadable | Self::CloseReading => "text",
            Self::PerhapsData => "text",
            Self::WrongChecksum | Self::LostFragment => "flex",
            Self::MembersNotHeard | Self::MemberMissed => "groups",
            Self::WordLost | Self::Mended | Self::Edited => "codeword",
            Self::EndNotHeard | Self::SamplesLost | Self::TooWeak | Self::Guessed => "radio",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match *self {
            Self::ShortPreamble { bits } => {
                let due = crate::pocsag::PREAMBLE_BITS;
                return write!(
                    formatter,
                    "The preamble is short: {bits} bits were heard, and a sleeping pager needs {due} to wake."
                );
            }
            Self::ClockOff { percent } => {
                let (size, way) = if percent < 0.0 { (-percent, "slow") } else { (percent, "fast") };
                return write!(
                    formatter,
                    "The clock runs {size:.1} % {way}. Check the sender's bit timing and the sample rate."
                );
            }
            Self::InvertedPolarity => {
                "The polarity is inverted. Receivers and sound cards often do that; if the sender does, pagers stay silent."
            }
            Self::MissingSync => {
                "A sync word is missing. One must start every batch of 16 words, even in the middle of a message."
            }
            Self::WrongParity => "The sender's parity bit is wrong. It must make the number of ones in each word even.",
            Self::HighBitFirst => {
                "The characters were sent high bit first, so a pager shows nonsense. Each must go in low bit first."
            }
            Self::ZeroPadding => {
                "The last word ends in zeros. If they are part of the number, all is well. If they are fill, use the \
                 space, code C: a pager shows zeros as digits."
            }
            Self::WrongChecksum => {
                "A FLEX checksum is wrong in words that arrived valid, so the sender computes it wrongly."
            }
            Self::IntactButUnreadable => {
                "The page arrived intact, but is neither text nor digits. It may be encrypted or binary, and is shown as hex."
            }
            Self::LostFragment => {
                "A fragment of this message was missed. Part of it is absent, or may belong to another message."
            }
            Self::WordLost => "A word of this page was lost, so its capcode or some characters are missing.",
            Self::EndNotHeard => "The end of this page was not heard. There may have been more.",
            Self::SamplesLost => {
                "Samples were lost, or the signal jumped, so the words may have been read out of step. The capcode \
                 and the message may both be wrong."
            }
            Self::MemberMissed => "A word that may have named a member of this group was lost. The list may be short.",
            Self::TooWeak => "The signal was too weak or disturbed to be sure of every word. Some of it may be wrong.",
            Self::Guessed => {
                "This was read with no sync word. Where its words begin, its polarity and its place in the batch or \
                 frame were guessed, and with no address so was where its characters begin."
            }
            Self::Mended => {
                "This text joins two damaged copies. If they were two calls that differ just where one is unreadable, \
                 it is a mixture of both."
            }
            Self::Edited => "Bits of this page were flipped by hand. It is not what was received.",
            Self::MembersNotHeard => {
                "This is a group call, but the frame that named its members was not heard. Its capcode is a temporary \
                 address, not a pager's."
            }
            Self::PerhapsData => "These digits do not look like a number. The page may be encrypted or binary.",
            Self::CloseReading => {
                "POCSAG does not say whether a message is text or digits, and this one could be either. See both readings."
            }
        })
    }
}
