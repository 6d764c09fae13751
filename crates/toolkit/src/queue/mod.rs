//! A list of pages, as spreadsheets save it or people paste it.
//!
//! ```text
//! bytes -> text -> rows of cells -> which column is which -> messages
//! ```

mod columns;
mod scripts;
#[cfg(test)]
mod tests;

use pagerlab_codec::{Alphabet, EncodeOptions, Message, Mode, encode_as};
use serde::Serialize;

use self::columns::Columns;
use crate::sheet;

/// The pages of a list, and an account of every row that is not one.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PageList {
    /// The rows that can be sent, in the list's order.
    pub messages: Vec<Message>,
    /// The rows that cannot.
    pub bad_rows: Vec<BadRow>,
    /// What was assumed or passed over, such as a title or an unknown column.
    pub remarks: Vec<String>,
}

/// A row of a list that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[error("line {line}: {reason}")]
#[non_exhaustive]
pub struct BadRow {
    /// The line on which it starts, from 1.
    pub line: u32,
    /// The row as it was written.
    pub text: String,
    /// What is wrong with it.
    pub reason: String,
}

/// Why a file cannot be a list of pages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ListError {
    /// It has more than [`PageList::MAX_BYTES`] or [`PageList::MAX_ROWS`].
    #[error("the list is too long: it may have {} rows and 1 MB, so split it", PageList::MAX_ROWS)]
    TooLong,
    /// It is a workbook or other binary file.
    #[error("this is not a text file: save the sheet as CSV, or copy its cells and paste them")]
    NotText,
    /// No row holds a page.
    #[error("the list holds no page: each row needs a capcode and then the text, such as 1234567,Hello")]
    Empty,
    /// The title row leaves open which column holds what.
    #[error("{0}")]
    UnclearColumns(String),
}

impl PageList {
    /// The size of the largest list.
    pub const MAX_BYTES: usize = 1 << 20;
    /// The rows of the longest list, not counting titles and empty ones.
    pub const MAX_ROWS: usize = 1000;

    /// Reads a list in any usual encoding and with any usual separator, and checks each row against `mode`.
    ///
    /// A row is a capcode and a text. A title row can name the columns `capcode`, `text`, `function` and `kind`, in
    /// any order.
    ///
    /// ```
    /// use pagerlab_codec::{EncodeOptions, Mode};
    /// use pagerlab_toolkit::PageList;
    ///
    /// let list = PageList::read(b"RIC;Message\n8;Hello\n\nnine;Oops\n", Mode::Pocsag1200, &EncodeOptions::default())?;
    /// assert_eq!(list.messages[0].capcodes, [8]);
    /// assert_eq!(list.bad_rows[0].line, 4);
    /// # Ok::<(), pagerlab_toolkit::ListError>(())
    /// ```
    pub fn read(bytes: &[u8], mode: Mode, options: &EncodeOptions) -> Result<Self, ListError> {
        Self::read_as(bytes, mode, options, &options.charset.into())
    }

    /// The text that [`read_as`](Self::read_as) takes the bytes for, so that a user can correct it.
    pub fn text(bytes: &[u8], alphabet: &Alphabet) -> Result<String, ListError> {
        text_of(bytes, alphabet, &mut Vec::new())
    }

    /// Like [`read`](Self::read), with `alphabet` in the place of the options' character set.
    pub fn read_as(bytes: &[u8], mode: Mode, options: &EncodeOptions, alphabet: &Alphabet) -> Result<Self, ListError> {
        let mut list = Self::default();
        let text = text_of(bytes, alphabet, &mut list.remarks)?;
        let rows = sheet::split(&text, columns::sense);
        let (columns, rows) = Columns::find(&rows, &mut list.remarks)?;
        match rows.len() {
            0 => return Err(ListError::Empty),
            count if count > Self::MAX_ROWS => return Err(ListError::TooLong),
            _ => {}
        }
        for row in rows {
            let sendable = columns.message(row).and_then(|message| {
                encode_as(mode, std::slice::from_ref(&message), options, alphabet).map_err(|error| error.reason)?;
                Ok(message)
            });
            match sendable {
                Ok(message) => list.messages.push(message),
                Err(reason) => list.bad_rows.push(BadRow { line: row.line, text: row.text.into(), reason }),
            }
        }
        Ok(list)
    }
}

fn text_of(bytes: &[u8], alphabet: &Alphabet, remarks: &mut Vec<String>) -> Result<String, ListError> {
    if bytes.len() > PageList::MAX_BYTES {
        return Err(ListError::TooLong);
    }
    sheet::decode(bytes, || scripts::read(bytes, alphabet, remarks)).ok_or(ListError::NotText)
}
