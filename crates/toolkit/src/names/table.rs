//! A table of names: PagerMon's, the Dutch lists, PagerLab's own, or anyone's.

use std::iter::repeat_n;

use super::{
    Action, NameList, NameListError, Rule,
    cells::{action, protocol, unguarded, without_function, yes_or_no},
    columns::{self, Columns, Role},
    pattern,
    rule::one_line,
};
use crate::sheet::{self, Row, function, quoted};

/// The most cells in a row, and the most capcodes in a cell.
const MOST_IN_ROW: usize = 200;

pub(super) fn read(text: &str, list: &mut NameList) -> Result<(), NameListError> {
    let mut rows = sheet::split(text, columns::sense);
    rows.retain(|row| !columns::is_remark(row));
    if let Some(row) = rows.iter().find(|row| row.filled().last().is_some_and(|last| last >= MOST_IN_ROW)) {
        return Err(NameListError::UnclearColumns(format!("line {} has over {MOST_IN_ROW} columns", row.line)));
    }
    let (columns, entries) = Columns::find(&rows, &mut list.remarks)?;
    let table = Table { function_digit: columns.are_pagermons() && end_in_functions(&columns, entries), columns };
    if table.function_digit {
        list.remarks.push("Every address has eight digits, so the last was taken as the function.".into());
    }
    // Lists that were joined have their titles again at each seam.
    let header = rows[..rows.len() - entries.len()].last().map(|header| header.text);
    for row in entries.iter().filter(|row| Some(row.text) != header) {
        list.take(row.line, row.text, table.rules(row));
    }
    Ok(())
}

/// Some PagerMon sites append the function to each seven-digit capcode.
fn end_in_functions(columns: &Columns, rows: &[Row]) -> bool {
    let addresses = rows.iter().map(|row| row.cell(columns.places[&Role::Capcode]));
    let mut fixed = addresses.filter(|address| !address.contains('%') && pattern::parse(address).is_ok()).peekable();
    fixed.peek().is_some() && fixed.all(|address| address.len() == 8 && address.ends_with(['0', '1', '2', '3', '_']))
}

struct Table {
    columns: Columns,
    function_digit: bool,
}

impl Table {
    fn rules(&self, row: &Row) -> Result<Vec<Rule>, String> {
        row.check_quotes()?;
        let cells = self.cells(row)?;
        let cell = |role: Role| self.columns.places.get(&role).map_or("", |&column| cells[column].as_str());
        let (capcodes, suffix) = self.capcodes(cell(Role::Capcode))?;
        let is_extra =
            |column: usize| self.columns.places.iter().all(|(&role, &at)| at != column || role == Role::Place);
        let title = |column: usize| {
            self.columns.titles.get(column).cloned().unwrap_or_else(|| format!("column {}", column + 1))
        };
        let extra = (0..cells.len()).filter(|&column| !cells[column].is_empty() && is_extra(column));
        let is_ignored = yes_or_no(cell(Role::Ignore), "ignore the capcode")?;
        let rule = Rule {
            capcode: String::new(),
            function: function(cell(Role::Function))?.or(suffix),
            protocol: protocol(cell(Role::Protocol))?,
            text: cell(Role::Text).into(),
            name: match (cell(Role::Name), cell(Role::Place)) {
                (name, place) if name.contains(place) => name.into(),
                ("", place) => place.into(),
                (name, place) => format!("{name} ({place})"),
            },
            agency: cell(Role::Agency).into(),
            colour: cell(Role::Colour).into(),
            action: if is_ignored == Some(true) { Action::Hide } else { action(cell(Role::Action))? },
            extra: extra.map(|column| (title(column), cells[column].clone())).collect(),
            overrules: yes_or_no(cell(Role::Overrules), "overrule wider entries")?,
        };
        if rule == Rule::default() && cell(Role::Action).is_empty() {
            return Err("the name is missing".into());
        }
        // A row that says nothing of an action is only a name.
        let has_action = is_ignored.is_some() || !cell(Role::Action).is_empty();
        let rule = Rule { overrules: rule.overrules.or((!has_action).then_some(false)), ..rule };
        Ok(repeat_n(rule, capcodes.len()).zip(capcodes).map(|(rule, capcode)| Rule { capcode, ..rule }).collect())
    }

    /// The row's cells, at least one for each column.
    fn cells(&self, row: &Row) -> Result<Vec<String>, String> {
        let width = self.columns.titles.len();
        let filled = row.filled().last().map_or(0, |last| last + 1);
        let mut cells: Vec<String> = (0..width.max(filled)).map(|at| one_line(unguarded(row.cell(at)))).collect();
        if filled <= width {
            return Ok(cells);
        }
        // People type a name with a comma and forget the quotation marks. As the last column, it is still clear.
        if self.columns.places.get(&Role::Name) == Some(&(width - 1)) && row.cells[width].starts_with(' ') {
            cells.truncate(width - 1);
            cells.push(row.cells[width - 1..filled].join(&row.separator.to_string()));
        } else if self.columns.titled {
            let stray = quoted(row.cell(filled - 1));
            return Err(format!("{stray} is in a column with no title: put a name with commas in quotation marks"));
        }
        Ok(cells)
    }

    /// The cell's capcodes, and the function that is written after them.
    fn capcodes(&self, cell: &str) -> Result<(Vec<String>, Option<u8>), String> {
        let (cell, function) = match cell.as_bytes() {
            [] => return Ok((vec![String::new()], None)),
            [_, _, _, _, _, _, _, last @ (b'0'..=b'3' | b'_')] if self.function_digit && !cell.contains('%') => {
                (&cell[..7], last.is_ascii_digit().then(|| last - b'0'))
            }
            _ => without_function(cell),
        };
        match pattern::parse(cell)? {
            capcodes if capcodes.len() > MOST_IN_ROW => Err(format!("a row may have up to {MOST_IN_ROW} capcodes")),
            capcodes => Ok((capcodes, function)),
        }
    }
}
