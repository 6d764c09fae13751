//! Pages as lines of text, for programs, spreadsheets and people. No form lets a control code through.

mod multimon;
mod stand_in;
mod table;
mod text;

use std::time::{Duration, UNIX_EPOCH};

use pagerlab_codec::Page;
use pagerlab_modem::{Reception, Signal};
use serde::{Deserialize, Serialize};
pub use stand_in::{StandIn, StandInReading};

pub(crate) use self::table::{csv_row, inert};
use crate::names::Action;

/// The last millisecond of the year 9999.
const LATEST_MS: f64 = 253_402_300_799_999.0;

/// A page, with what is known of its arrival.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Entry {
    /// The page.
    pub page: Page,
    /// The signal that carried it.
    pub signal: Signal,
    /// The recording that held it.
    #[serde(default)]
    pub file: Option<String>,
    /// When it arrived, in milliseconds of Unix time.
    #[serde(default)]
    pub received_ms: Option<f64>,
    /// The user's name for its capcode.
    #[serde(default)]
    pub name: Option<String>,
}

impl From<Reception> for Entry {
    fn from(Reception { page, signal, .. }: Reception) -> Self {
        Self { page, signal, file: None, received_ms: None, name: None }
    }
}

/// A way to write pages, one a line.
///
/// ```
/// use pagerlab_codec::{Charset, Content, Message, Mode, encode};
/// use pagerlab_toolkit::{Entry, Export};
///
/// let message = Message::new(1234567, Content::Alpha("Hello".into()));
/// let page = encode(Mode::Pocsag1200, &[message], &Default::default())?.pages(Charset::Ascii).remove(0);
/// let entry = Entry { page, signal: Default::default(), file: None, received_ms: None, name: None };
/// assert_eq!(Export::Multimon.line(&entry), "POCSAG1200: Address: 1234567  Function: 3  Alpha:   Hello\n");
/// # Ok::<(), pagerlab_codec::EncodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Export {
    /// One JSON object a line.
    JsonLines,
    /// Comma-separated UTF-8, in which nothing runs as a formula.
    Csv,
    /// The lines of multimon-ng's POCSAG and FLEX decoders. A page whose address was lost has none.
    Multimon,
    /// For people.
    Text,
}

impl Export {
    /// What goes before the first line: CSV's column names, and otherwise nothing.
    pub fn header(self) -> String {
        if self == Self::Csv { table::csv_header(false) } else { String::new() }
    }

    /// The [`header`](Self::header) for lines that have their action.
    pub fn header_with_action(self) -> String {
        if self == Self::Csv { table::csv_header(true) } else { String::new() }
    }

    /// One page, with its line ending.
    pub fn line(self, entry: &Entry) -> String {
        self.write(entry, None)
    }

    /// One page, and last of all what a list of names does with it. multimon-ng's lines have no place for that.
    pub fn line_with_action(self, entry: &Entry, action: Action) -> String {
        self.write(entry, Some(action))
    }

    fn write(self, entry: &Entry, action: Option<Action>) -> String {
        match self {
            Self::JsonLines => table::json_line(entry, action),
            Self::Csv => table::csv_line(entry, action),
            Self::Multimon => multimon::line(entry),
            Self::Text => text::line(entry, action),
        }
    }
}

/// Unix time as `2026-01-01T12:00:00.000Z`.
fn timestamp(ms: f64) -> String {
    humantime::format_rfc3339_millis(UNIX_EPOCH + Duration::from_millis(ms.clamp(0.0, LATEST_MS) as u64)).to_string()
}

#[cfg(test)]
mod tests;
