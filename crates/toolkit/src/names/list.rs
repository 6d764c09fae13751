//! A file of names: reading any kind by its content, and writing one that reads back the same.

use std::collections::HashMap;

use pagerlab_codec::printable;
use serde::Serialize;

use super::{Rule, cells, log, pdw, table};
use crate::{
    BadRow,
    export::{csv_row, inert},
    sheet,
};

/// Lines for titles and comments, beyond the rows.
const SPARE_LINES: usize = 1000;
/// Each cell takes some memory however little it holds, so a file of nothing but separators is refused too.
const MOST_CELLS: usize = 25 * NameList::MAX_ROWS;
/// How much of a bad row is reported.
const REPORTED_LETTERS: usize = 200;

/// The rules in a file, and an account of every row that is not one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct NameList {
    /// The rows that can be used, in the file's order.
    pub rules: Vec<Rule>,
    /// The rows that cannot.
    pub bad_rows: Vec<BadRow>,
    /// What was assumed or passed over, such as a title or an encoding.
    pub remarks: Vec<String>,
}

/// Why a file cannot be a list of names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameListError {
    /// It has more than [`NameList::MAX_BYTES`] or [`NameList::MAX_ROWS`].
    #[error("the list is too long: it may have 200,000 rows and 32 MB")]
    TooLong,
    /// It is a workbook or other binary file.
    #[error("this is not a text file: save the sheet as CSV")]
    NotText,
    /// No row holds a capcode.
    #[error("the list holds no capcode: each row needs a capcode and a name, such as 1234567,Station 4")]
    Empty,
    /// Every row is bad. This is the first.
    #[error("no row can be used; {0}")]
    NoSoundRow(BadRow),
    /// It is open which column holds what.
    #[error("{0}")]
    UnclearColumns(String),
    /// It holds received pages, whose texts would be taken for names.
    #[error(
        "this is a log of received pages, not a list of names: each row needs a capcode and a name, such as 1234567,Station 4"
    )]
    Log,
}

impl NameList {
    /// The size of the largest list.
    pub const MAX_BYTES: usize = 32 << 20;
    /// The rows of the longest list, not counting titles and empty ones.
    pub const MAX_ROWS: usize = 200_000;

    /// Reads PDW's `filters.ini`, PagerMon's CSV, the Dutch P2000 lists or a plain table of capcodes and names, in any
    /// usual encoding and with any usual separator. The content tells which it is.
    pub fn read(bytes: &[u8]) -> Result<Self, NameListError> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(NameListError::TooLong);
        }
        let mut list = Self::default();
        let code_page = || {
            let guess = sheet::guess_code_page(bytes);
            sheet::read_code_page(bytes, guess, |_, _| has_dos_letters(bytes), &mut list.remarks)
        };
        let text = sheet::decode(bytes, code_page).ok_or(NameListError::NotText)?;
        let lines = text.lines().filter(|line| !line.is_empty()).count();
        if lines > Self::MAX_ROWS + SPARE_LINES || text.matches([',', ';', '\t', '|']).count() > MOST_CELLS {
            return Err(NameListError::TooLong);
        }
        if pdw::recognises(&text) {
            pdw::read(&text, &mut list);
        } else if log::recognises(&text) {
            return Err(NameListError::Log);
        } else {
            table::read(&text, &mut list)?;
        }
        match (list.rules.len(), list.bad_rows.first()) {
            (0, None) => Err(NameListError::Empty),
            (0, Some(first)) => Err(NameListError::NoSoundRow(first.clone())),
            (count, _) if count > Self::MAX_ROWS => Err(NameListError::TooLong),
            _ => Ok(list),
        }
    }

    /// The rules as CSV that [`read`](Self::read) gives back whole, and in which nothing runs as a formula.
    pub fn write(rules: &[Rule]) -> String {
        let (mut titles, mut places) = (Vec::new(), HashMap::new());
        for (title, _) in rules.iter().flat_map(|rule| &rule.extra) {
            places.entry(title).or_insert_with(|| {
                titles.push(title.as_str());
                titles.len() - 1
            });
        }
        // An empty action says that a rule only names. What else a rule may say of overruling takes a column.
        let overrules = |rule: &Rule| rule.overrules.filter(|_| !rule.only_names());
        let has_overrules = rules.iter().any(|rule| overrules(rule).is_some());
        let line = |own: [&str; 8], extra: &[&str], last: &str| {
            csv_row(own.iter().chain(extra).chain(has_overrules.then_some(&last)).map(|cell| inert(cell)))
        };
        let mut file = String::from('\u{FEFF}');
        file += &line(
            ["capcode", "name", "agency", "colour", "action", "function", "protocol", "text"],
            &titles,
            "overrules",
        );
        for rule in rules {
            let mut extra = vec![""; titles.len()];
            rule.extra.iter().for_each(|(title, value)| extra[places[title]] = value);
            let function = rule.function.map(|function| function.to_string()).unwrap_or_default();
            let protocol = cells::PROTOCOLS.iter().find(|(_, protocol)| rule.protocol == Some(*protocol));
            let action = if rule.only_names() { "" } else { rule.action.name() };
            let overrules = overrules(rule).map_or("", |overrules| if overrules { "yes" } else { "no" });
            let Rule { capcode, name, agency, colour, text, .. } = rule;
            let protocol = protocol.map_or("", |(name, _)| name);
            file += &line([capcode, name, agency, colour, action, &function, protocol, text], &extra, overrules);
        }
        file
    }

    /// Adds a row's rules, or the reason why it has none.
    pub(super) fn take(&mut self, line: u32, row: &str, rules: Result<Vec<Rule>, String>) {
        // Past the limit the list is refused, so there is no need to hold more.
        if self.rules.len() > Self::MAX_ROWS {
            return;
        }
        match rules.and_then(|rules| rules.into_iter().map(Rule::checked).collect::<Result<Vec<_>, _>>()) {
            Ok(rules) => self.rules.extend(rules),
            Err(reason) => {
                let text = printable(&row.chars().take(REPORTED_LETTERS).collect::<String>());
                self.bad_rows.push(BadRow { line, text, reason });
            }
        }
    }
}

/// DOS 850 has its small accented letters where Windows has signs, such as an opening quotation mark, that never
/// touch a word on that side. Windows has its letters from C0 up, where DOS has little but ß, at E1.
fn has_dos_letters(bytes: &[u8]) -> bool {
    let misplaced_signs = bytes.windows(2).filter(|pair| match **pair {
        [letter, 0x81..=0x84 | 0x86..=0x89 | 0x8B | 0xA4] => letter.is_ascii_alphabetic(),
        [0x81 | 0x90 | 0x94 | 0x99 | 0x9B, letter] => letter.is_ascii_alphabetic(),
        _ => false,
    });
    misplaced_signs.count() > bytes.iter().filter(|&&byte| byte >= 0xC0 && byte != 0xE1).count()
}
