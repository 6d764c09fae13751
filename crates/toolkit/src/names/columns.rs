//! Which column of a table of names holds what: by the titles where there are some, and otherwise by the content.

use std::collections::{BTreeMap, HashSet};

use super::{NameListError, cells, pattern, rule::one_line};
use crate::sheet::{Row, function, quoted, title_key};

/// How many rows the columns are judged by.
const SAMPLED_ROWS: usize = 1000;
/// How far down the titles may stand.
pub(super) const HEADING_ROWS: usize = 30;
/// Row numbers and region numbers are shorter than this, and most capcodes are not.
const CAPCODE_DIGITS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Capcode,
    Name,
    Agency,
    Colour,
    Action,
    /// PagerMon's switch that hides a page.
    Ignore,
    Function,
    Protocol,
    Text,
    /// The town or station, without which a description such as "Officers" says little.
    Place,
    Overrules,
}

/// The titles of each column, as [`title_key`] gives them. Of two columns, the one with the earlier title is taken.
const TITLES: [(Role, &str); 11] = [
    (Role::Capcode, "capcode capcodes ric rics riccode cap pagerid address adres adresse pager code"),
    (
        Role::Name,
        "name alias label naam nom nombre nome navn namn bezeichnung description omschrijving beschrijving beschreibung",
    ),
    (Role::Agency, "agency discipline dienst service organisation organization organisatie"),
    (Role::Colour, "colour color kleur farbe couleur"),
    (Role::Action, "action"),
    (Role::Ignore, "ignore"),
    (Role::Function, "function func subric functie funktion fonction"),
    (Role::Protocol, "protocol"),
    (Role::Text, "text match words"),
    (Role::Place, "location locatie plaats"),
    (Role::Overrules, "overrules"),
];
const DESCRIPTIONS: [&str; 3] = ["description", "omschrijving", "beschrijving"];

/// The Dutch lists come without titles, and are known by these services in their discipline column.
const DUTCH_SERVICES: [&str; 7] = ["brandweer", "brw", "ambulance", "ambu", "politie", "pol", "knrm"];
const DUTCH_LAYOUTS: [[&str; 6]; 2] = [
    ["capcode", "discipline", "region", "location", "description", "remark"],
    ["region", "location", "discipline", "capcode", "description", "remark"],
];

/// A title's role, and how far down that role's titles it stands.
fn role_of(title: &str) -> Option<(Role, usize)> {
    let key = title_key(title);
    TITLES.iter().find_map(|&(role, titles)| Some((role, titles.split(' ').position(|known| known == key)?)))
}

pub(super) fn is_capcode_title(title: &str) -> bool {
    matches!(role_of(title), Some((Role::Capcode, _)))
}

/// One that a spreadsheet has turned into `1.23E+06` counts too, so that its row is refused for that cause.
fn is_capcode(cell: &str) -> bool {
    let is_rounded = cell.starts_with(char::is_numeric) && (cell.contains("E+") || cell.contains("e+"));
    is_rounded || pattern::parse(cells::without_function(cell).0).is_ok()
}

fn has_capcode(row: &Row) -> bool {
    row.filled().any(|column| is_capcode(row.cell(column)))
}

/// How many of a row's cells are known titles; 0 unless the capcode's is among them.
fn titles_in(row: &Row) -> usize {
    let roles: Vec<Role> = row.cells.iter().filter_map(|cell| Some(role_of(cell)?.0)).collect();
    if roles.contains(&Role::Capcode) && !has_capcode(row) { roles.len() } else { 0 }
}

/// A remark starts with `#`. So may the title of a column of row numbers, those numbers, and a spreadsheet's `#REF!`.
pub(super) fn is_remark(row: &Row) -> bool {
    let first = row.cell(0);
    let is_error = matches!(first, "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#NUM!" | "#DIV/0!")
        || first.len() > 1 && first.bytes().all(|mark| mark == b'#');
    let is_entry = row.filled().count() > 1 && (is_error || has_capcode(row) || titles_in(row) > 1);
    row.text.trim_start().starts_with('#') && (row.separator == ' ' || !is_entry)
}

/// Rates a separator: known titles count for more than any number of rows with a capcode and something beside it.
pub(super) fn sense(rows: &[Row]) -> (usize, usize) {
    let titles = rows.iter().take(HEADING_ROWS).filter(|row| row.cells.len() > 1).map(titles_in).max().unwrap_or(0);
    (titles, rows.iter().filter(|row| has_capcode(row)).map(|row| row.cells.len().min(2)).sum())
}

pub(super) struct Columns {
    /// One for each column, all different. An untitled column is called by its number.
    pub(super) titles: Vec<String>,
    pub(super) places: BTreeMap<Role, usize>,
    /// Whether the file's own titles fix the number of columns.
    pub(super) titled: bool,
}

impl Columns {
    /// The columns, and the rows below the titles.
    pub(super) fn find<'a>(
        rows: &'a [Row<'a>],
        remarks: &mut Vec<String>,
    ) -> Result<(Self, &'a [Row<'a>]), NameListError> {
        let heading = &rows[..rows.len().min(HEADING_ROWS)];
        let known = (0..heading.len()).rev().filter(|&row| titles_in(&rows[row]) > 0);
        let first_entry = heading.iter().position(has_capcode);
        // Titles that are not known here still stand just above the first capcode, one over each column.
        let unknown = first_entry.and_then(|first| first.checked_sub(1)).filter(|&row| {
            let is_word = |column| !rows[row].cell(column).contains(|mark: char| mark.is_numeric() || mark == '#');
            rows[row + 1].filled().all(|column| !rows[row].cell(column).is_empty() && is_word(column))
        });
        let header = known.max_by_key(|&row| titles_in(&rows[row])).or(unknown);
        let captions = header.unwrap_or_else(|| heading.iter().take_while(|row| is_caption(row)).count());
        for row in &rows[..captions] {
            remarks.push(format!("Line {} was taken as a title: {}.", row.line, quoted(row.text)));
        }
        let entries = &rows[header.map_or(captions, |header| header + 1)..];
        let sample = &entries[..entries.len().min(SAMPLED_ROWS)];

        let own_titles = header.map(|header| &rows[header]).map(|header| {
            (0..header.filled().last().map_or(0, |last| last + 1)).map(|column| header.cell(column)).collect::<Vec<_>>()
        });
        let has_name = own_titles.iter().flatten().any(|title| matches!(role_of(title), Some((Role::Name, _))));
        let dutch = dutch_titles(sample).filter(|_| !has_name);
        let titles = dutch.or(own_titles).unwrap_or_else(|| vec![""; usual_width(sample)]);
        let mut columns = Self { titles: distinct(&titles), places: BTreeMap::new(), titled: header.is_some() };
        columns.place_by_titles(sample)?;
        columns.place_by_content(sample, remarks)?;
        if let Some(header) = header.map(|header| &rows[header]).filter(|header| titles_in(header) == 0) {
            remarks.push(format!("Line {} was taken as the columns' titles: {}.", header.line, quoted(header.text)));
        }
        Ok((columns, entries))
    }

    /// Whether the columns are those that PagerMon exports.
    pub(super) fn are_pagermons(&self) -> bool {
        self.title_of(Role::Capcode) == "address" && self.title_of(Role::Name) == "alias"
    }

    fn title_of(&self, role: Role) -> String {
        self.places.get(&role).map(|&column| title_key(&self.titles[column])).unwrap_or_default()
    }

    fn place_by_titles(&mut self, sample: &[Row]) -> Result<(), NameListError> {
        let mut claims: Vec<_> =
            self.titles.iter().zip(0..).filter_map(|(title, at)| Some((role_of(title)?, at))).collect();
        // A title can mislead: an address may be a street, and a function a job.
        claims.retain(|&((role, _), column)| match role {
            Role::Capcode => share(sample, column, is_capcode) > 0.0,
            Role::Function => share(sample, column, |cell| function(cell).is_ok()) >= 0.5,
            Role::Protocol => share(sample, column, |cell| cells::protocol(cell).is_ok()) >= 0.5,
            _ => true,
        });
        claims.sort();
        for (index, &(claim, column)) in claims.iter().enumerate() {
            let twin = claims.get(index + 1).filter(|(other, _)| *other == claim && claim.0 == Role::Capcode);
            if let Some(&(_, other)) = twin.filter(|_| self.places.is_empty()) {
                return Err(self.unclear(column, other));
            }
            self.places.entry(claim.0).or_insert(column);
        }
        if !DESCRIPTIONS.contains(&self.title_of(Role::Name).as_str()) {
            self.places.remove(&Role::Place);
        }
        // With no other column for the name, that is what "text" means.
        if !self.places.contains_key(&Role::Name) && !self.places.contains_key(&Role::Action) {
            self.places.retain(|&role, &mut column| role != Role::Text || title_key(&self.titles[column]) != "text");
        }
        Ok(())
    }

    fn place_by_content(&mut self, sample: &[Row], remarks: &mut Vec<String>) -> Result<(), NameListError> {
        let used = |column: &usize| sample.iter().any(|row| !row.cell(*column).is_empty());
        let free = (0..self.titles.len()).filter(|column| !self.places.values().any(|place| place == column));
        let (numbers, words): (Vec<usize>, Vec<usize>) =
            free.filter(used).partition(|&column| share(sample, column, is_capcode) >= 0.5);

        if !self.places.contains_key(&Role::Capcode) {
            let is_long = |&column: &usize| share(sample, column, |cell| cell.len() >= CAPCODE_DIGITS) >= 0.5;
            let long: Vec<usize> = numbers.iter().copied().filter(is_long).collect();
            // Lists begin with the capcode, so a number that comes after the name is something else.
            let before_name = |column: usize| words.first().is_none_or(|&name| column < name);
            let column = match (if long.is_empty() { &numbers } else { &long }).as_slice() {
                [] => return Err(NameListError::Empty),
                &[first, second, ..] if before_name(first) == before_name(second) => {
                    return Err(self.unclear(first, second));
                }
                &[first, ..] => first,
            };
            self.places.insert(Role::Capcode, column);
        }
        if !self.places.contains_key(&Role::Name) && !self.places.contains_key(&Role::Action) {
            let is_sparse = |at: usize| 2 * sample.iter().filter(|row| row.cell(at).is_empty()).count() > sample.len();
            let leads = |at: usize| !self.titled && at < self.places[&Role::Capcode];
            if let Some(&first) = words.iter().min_by_key(|&&column| (is_sparse(column), leads(column))) {
                // Many stations share one agency, so a column that repeats itself before one that does not is that.
                let variety = |at: usize| sample.iter().map(|row| row.cell(at)).collect::<HashSet<_>>().len();
                let is_shared = 2 * variety(first) <= sample.len() && !self.places.contains_key(&Role::Agency);
                let is_station =
                    |next: &usize| words.contains(next) && !is_sparse(*next) && variety(*next) > variety(first);
                let station = Some(first + 1).filter(|next| is_shared && is_station(next));
                self.places.extend(station.map(|_| (Role::Agency, first)));
                let column = station.unwrap_or(first);
                self.places.insert(Role::Name, column);
                if words.len() > 1 {
                    let taken = quoted(&self.titles[column]);
                    remarks.push(format!(
                        "The names were taken from {taken}. To use another, give it the title \"name\"."
                    ));
                }
            }
        }
        Ok(())
    }

    fn unclear(&self, first: usize, second: usize) -> NameListError {
        let (first, second) = (quoted(&self.titles[first]), quoted(&self.titles[second]));
        NameListError::UnclearColumns(format!(
            "{first} and {second} could both hold the capcodes: give only the right one the title \"capcode\""
        ))
    }
}

/// Whether a row above the first capcode is a title, and not an entry whose capcode has gone wrong.
fn is_caption(row: &Row) -> bool {
    let first = row.filled().next().map_or("", |column| row.cell(column));
    !has_capcode(row) && (row.filled().count() == 1 || row.separator == ' ') && !first.starts_with(char::is_numeric)
}

/// The share of a column's filled cells that pass `test`; 1 if none is filled.
fn share(rows: &[Row], column: usize, test: impl Fn(&str) -> bool) -> f32 {
    let filled = || rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    match filled().count() {
        0 => 1.0,
        count => filled().filter(|cell| test(cell)).count() as f32 / count as f32,
    }
}

/// The number of cells that more than half of the rows have. Rows with more may hold a name with commas.
fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> = rows.iter().filter(|row| has_capcode(row)).map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths.get(widths.len().saturating_sub(1) / 2).map_or(0, |&width| width.max(2))
}

fn dutch_titles(sample: &[Row]) -> Option<Vec<&'static str>> {
    let fits = |layout: &&[&str; 6]| {
        layout.iter().zip(0..).all(|(&title, column)| match title {
            "capcode" => share(sample, column, is_capcode) >= 0.5,
            "discipline" => sample.iter().any(|row| DUTCH_SERVICES.contains(&title_key(row.cell(column)).as_str())),
            _ => true,
        })
    };
    DUTCH_LAYOUTS.iter().find(fits).filter(|_| usual_width(sample) >= 5).map(|layout| layout.to_vec())
}

/// Gives an untitled column its number, and adds the number to a title that came before.
fn distinct(titles: &[&str]) -> Vec<String> {
    let mut seen = HashSet::new();
    let name = |(title, number): (&&str, usize)| match one_line(cells::unguarded(title)) {
        title if title.is_empty() => format!("column {number}"),
        title if !seen.insert(title.clone()) => format!("{title} {number}"),
        title => title,
    };
    titles.iter().zip(1..).map(name).collect()
}
