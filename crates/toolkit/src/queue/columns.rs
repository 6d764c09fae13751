//! Which column holds what, and a row's cells as a message.

use pagerlab_codec::{Content, Message};

use super::ListError;
use crate::sheet::{Row, function, parse_capcodes, quoted, title_key, trimmed};

const CAPCODE: usize = 0;
const TEXT: usize = 1;
const FUNCTION: usize = 2;
const KIND: usize = 3;
/// The titles of each column, in lower case and with only their letters.
const NAMES: [&[&str]; 4] = [
    &["capcode", "capcodes", "ric", "rics", "address", "adres", "adresse", "pager", "pagerid", "pagernumber"],
    &["text", "message", "msg", "messagetext", "content", "tekst", "texte", "bericht", "nachricht", "meldung"],
    &["function", "func", "functionbits", "subric", "functie", "funktion", "fonction"],
    &["kind", "type", "typ"],
];

fn role(title: &str) -> Option<usize> {
    let name = title_key(title);
    NAMES.iter().position(|names| names.contains(&name.as_str()))
}

/// How many of a row's cells are column titles; 0 unless the capcode's is among them.
fn names_in(row: &Row) -> usize {
    let roles: Vec<usize> = row.cells.iter().filter_map(|cell| role(cell)).collect();
    if roles.contains(&CAPCODE) { roles.len() } else { 0 }
}

/// A title row counts for more than any number of rows that start with a capcode.
pub(super) fn sense(rows: &[Row]) -> (usize, usize) {
    let is_page = |row: &&Row| row.filled().next().is_some_and(|column| parse_capcodes(row.cell(column)).is_ok());
    let names = rows.iter().take_while(|row| !is_page(row)).map(names_in).max().unwrap_or(0);
    (names, rows.iter().filter(is_page).map(|row| row.cells.len().min(2)).sum())
}

pub(super) struct Columns {
    /// The column of each of [`NAMES`].
    places: [Option<usize>; 4],
    /// A cell from here on belongs to no column.
    width: usize,
}

impl Columns {
    /// The columns, and the rows below the titles.
    pub(super) fn find<'a>(rows: &'a [Row<'a>], remarks: &mut Vec<String>) -> Result<(Self, &'a [Row<'a>]), ListError> {
        let margin = rows.iter().filter_map(|row| row.filled().next()).min().unwrap_or(0);
        let heading = rows.iter().take_while(|row| parse_capcodes(row.cell(margin)).is_err()).count();
        let header = (0..heading).filter(|&row| names_in(&rows[row]) > 0).rev().max_by_key(|&row| names_in(&rows[row]));
        let titles = header.unwrap_or_else(|| rows[..heading].iter().take_while(|row| is_title(row, margin)).count());
        let has_capcode =
            |row: &Row| row.text.split([',', ';', '\t', '|']).any(|cell| parse_capcodes(cell.trim()).is_ok());
        if titles == rows.len() && rows.iter().any(has_capcode) {
            let advice = "no row starts with a capcode: put that column first, or give it the title \"capcode\"";
            return Err(ListError::UnclearColumns(advice.into()));
        }
        for row in &rows[..titles] {
            remarks.push(format!("Line {} was taken as a title: {}.", row.line, quoted(row.text)));
        }
        Ok(match header {
            Some(header) => (Self::named(&rows[header], remarks)?, &rows[header + 1..]),
            None => (Self { places: [Some(margin), Some(margin + 1), None, None], width: margin + 2 }, &rows[titles..]),
        })
    }

    fn named(header: &Row, remarks: &mut Vec<String>) -> Result<Self, ListError> {
        let unclear = |problem: String| Err(ListError::UnclearColumns(format!("line {}: {problem}", header.line)));
        let (mut places, mut unknown) = ([None; 4], Vec::new());
        for column in header.filled() {
            let Some(role) = role(header.cell(column)) else {
                unknown.push(column);
                continue;
            };
            if let Some(other) = places[role].replace(column) {
                let (first, second) = (quoted(header.cell(other)), quoted(header.cell(column)));
                return unclear(format!("{first} and {second} could both be the {}: rename one", NAMES[role][0]));
            }
        }
        let titles = unknown.iter().map(|&column| quoted(header.cell(column))).collect::<Vec<_>>().join(", ");
        match (places[TEXT], &unknown[..]) {
            (_, []) => {}
            (Some(_), _) => remarks.push(format!("These columns were not used: {titles}.")),
            (None, &[only]) => {
                places[TEXT] = Some(only);
                remarks.push(format!("The column {titles} was taken as the text."));
            }
            (None, _) => return unclear(format!("which of {titles} is the text? Give that column the title \"text\"")),
        }
        Ok(Self { places, width: header.filled().last().map_or(0, |last| last + 1) })
    }

    pub(super) fn message(&self, row: &Row) -> Result<Message, String> {
        let cell = |role: usize| self.places[role].map_or("", |column| row.cell(column));
        row.check_quotes()?;
        let capcodes = parse_capcodes(cell(CAPCODE))?;
        let text = match row.filled().last().filter(|&last| last >= self.width) {
            Some(last) => self.text_with_commas(row, last)?,
            None => cell(TEXT).into(),
        };
        let content = content(cell(KIND), text)?;
        if self.places[TEXT].is_none() && content != Content::Tone {
            return Err(format!("a page of kind {} needs a column with the title \"text\"", quoted(cell(KIND))));
        }
        Ok(Message { capcodes, function: function(cell(FUNCTION))?, ..Message::new(0, content) })
    }

    /// People put a space after a comma and spreadsheets do not, which tells a sentence from further columns.
    fn text_with_commas(&self, row: &Row, last: usize) -> Result<String, String> {
        let parts = &row.cells[self.width - 1..=last];
        let is_prose = row.separator == ','
            && self.places[TEXT] == Some(self.width - 1)
            && parts[1..].iter().all(|part| part.starts_with(' '))
            && parts.iter().all(|part| part.trim().len() != 1);
        if is_prose {
            return Ok(trimmed(&parts.join(",")).into());
        }
        Err(format!(
            "{} is in a column with no title: put the text in quotation marks, or add a title row that names the \
             columns capcode, text, function and kind",
            quoted(row.cell(last))
        ))
    }
}

/// Whether a row above the first capcode is a title, and not a page whose capcode has gone wrong.
fn is_title(row: &Row, margin: usize) -> bool {
    const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "null", "inf", "infinity"];
    let first = row.cell(margin).to_lowercase();
    let failed = MISSING.contains(&first.as_str()) || first.starts_with('#') && first.ends_with(['!', '?']);
    let numbered = first.starts_with(char::is_numeric) || first.contains(char::is_numeric) && row.filled().count() > 1;
    !failed && !numbered
}

fn content(kind: &str, text: String) -> Result<Content, String> {
    match kind.to_lowercase().as_str() {
        "" | "tone" if text.is_empty() => Ok(Content::Tone),
        "tone" => Err("a tone page has no text: empty the text or change the kind".into()),
        "" | "alpha" | "alphanumeric" | "text" => Ok(Content::Alpha(text)),
        "numeric" | "digits" => Ok(Content::Numeric(text)),
        "binary" | "hex" => Ok(Content::Binary(text)),
        "secure" => Ok(Content::Secure(text)),
        _ => Err(format!("{} is not a kind of page: use alpha, numeric, tone, binary or secure", quoted(kind))),
    }
}
