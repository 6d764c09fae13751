//! Text to rows of cells, by the separator under which the most rows make sense.

use super::parse_capcodes;

/// In the order in which a tie is settled: a comma is the likeliest to be part of a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];
/// How many lines the separator is judged by.
const SAMPLED_LINES: usize = 1000;

/// A row that is not empty.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    /// The line on which it starts, from 1.
    pub(crate) line: u32,
    pub(crate) text: &'a str,
    /// Untrimmed.
    pub(crate) cells: Vec<String>,
    pub(crate) separator: char,
}

impl Row<'_> {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| trimmed(cell))
    }

    /// The columns that hold something.
    pub(crate) fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cell(column).is_empty())
    }

    /// Refuses a row into which an open quotation mark has drawn the rows below it.
    pub(crate) fn check_quotes(&self) -> Result<(), String> {
        let starts_like_row =
            |line: &str| line.split_once(self.separator).is_some_and(|(first, _)| parse_capcodes(first).is_ok());
        if self.text.lines().skip(1).any(starts_like_row) {
            return Err("a quotation mark is not closed, so the rows below run into this one".into());
        }
        Ok(())
    }
}

/// Without the space around it, and without the quotation marks that such space hid from the CSV reader.
pub(crate) fn trimmed(cell: &str) -> &str {
    let inner = cell.trim();
    let unquoted = inner.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(inner)
}

/// `sense` rates a way of splitting the start of the text; the highest rating wins.
pub(crate) fn split(text: &str, sense: fn(&[Row]) -> (usize, usize)) -> Vec<Row<'_>> {
    // Excel's way of stating the separator.
    if let [b's', b'e', b'p', b'=', separator @ 1..128, b'\n', ..] = text.as_bytes() {
        return separated(text, *separator).into_iter().skip(1).collect();
    }
    let by = |text, separator: Option<u8>| separator.map_or_else(|| typed(text), |mark| separated(text, mark));
    let sample = &text[..text.match_indices('\n').nth(SAMPLED_LINES).map_or(text.len(), |(end, _)| end)];
    let separators = SEPARATORS.into_iter().map(Some).chain([None]);
    by(text, separators.rev().max_by_key(|&separator| sense(&by(sample, separator))).flatten())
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

/// Lines such as `1234567 Hello`, `1234567:Hello` and `1234567 = Hello`.
fn typed(text: &str) -> Vec<Row<'_>> {
    let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
    let cells = |text: &str| match text.split_once('=') {
        Some((key, value)) if is_assignment(key, value) => vec![key.trim().into(), value.trim().into()],
        _ => text.trim().splitn(2, [' ', ':']).map(String::from).collect(),
    };
    lines.map(|(text, line)| Row { line, text, cells: cells(text), separator: ' ' }).collect()
}

/// Whether the `=` between the two follows a line's first word, and does not start its text, as in `8 =)`.
fn is_assignment(key: &str, value: &str) -> bool {
    !key.trim().is_empty() && !key.trim().contains([' ', ':']) && (!key.ends_with(' ') || value.starts_with(' '))
}
