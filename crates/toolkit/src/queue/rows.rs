//! Text to rows of cells, by the separator under which the most rows make sense.

use super::{columns::names_in, parse_capcodes};

/// In the order in which a tie is settled: a comma is the likeliest to be part of a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

/// A row that is not empty.
#[derive(Debug)]
pub(super) struct Row<'a> {
    /// The line on which it starts, from 1.
    pub(super) line: u32,
    pub(super) text: &'a str,
    /// Untrimmed.
    pub(super) cells: Vec<String>,
    pub(super) separator: char,
}

impl Row<'_> {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| trimmed(cell))
    }

    /// The columns that hold something.
    pub(super) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cell(column).is_empty())
    }

    fn starts_with_capcode(&self) -> bool {
        self.filled().next().is_some_and(|column| parse_capcodes(self.cell(column)).is_ok())
    }
}

/// Without the space around it, and without the quotation marks that such space hid from the CSV reader.
pub(super) fn trimmed(cell: &str) -> &str {
    let inner = cell.trim();
    let unquoted = inner.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(inner)
}

pub(super) fn split(text: &str) -> Vec<Row<'_>> {
    // Excel's way of stating the separator.
    if let [b's', b'e', b'p', b'=', separator @ 1..128, b'\n', ..] = text.as_bytes() {
        return separated(text, *separator).into_iter().skip(1).collect();
    }
    let readings = SEPARATORS.into_iter().map(|separator| separated(text, separator)).chain([typed(text)]);
    readings.rev().max_by_key(|rows| sense(rows)).unwrap_or_default()
}

/// A title row counts for more than any number of rows that start with a capcode.
fn sense(rows: &[Row]) -> (usize, usize) {
    let names = rows.iter().take_while(|row| !row.starts_with_capcode()).map(names_in).max().unwrap_or(0);
    let pages = rows.iter().filter(|row| row.starts_with_capcode()).map(|row| row.cells.len().min(2));
    (names, pages.sum())
}

fn separated(text: &str, separator: u8) -> Vec<Row<'_>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let (mut rows, mut record, mut start, mut line) = (Vec::new(), csv::StringRecord::new(), 0, 1);
    // Valid text in memory, in rows of any length, gives the reader nothing to fail on.
    while let Ok(true) = reader.read_record(&mut record) {
        let end = reader.position().byte() as usize;
        let source = &text[start..end];
        let blank_lines = source.len() - source.trim_start_matches('\n').len();
        rows.push(Row {
            line: (line + blank_lines) as u32,
            text: source.trim_matches('\n'),
            cells: record.iter().map(String::from).collect(),
            separator: separator.into(),
        });
        line += source.matches('\n').count();
        start = end;
    }
    rows.retain(|row| row.filled().next().is_some());
    rows
}

/// Lines such as `1234567 Hello` and `1234567:Hello`.
fn typed(text: &str) -> Vec<Row<'_>> {
    let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
    let cells = |text: &str| text.trim().splitn(2, [' ', ':']).map(String::from).collect();
    lines.map(|(text, line)| Row { line, text, cells: cells(text), separator: ' ' }).collect()
}
