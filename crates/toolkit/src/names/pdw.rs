//! PDW's `filters.ini`: one filter a line, as in `2,"0200208-1","Agency - Station","text",0,0,0,3,0,""`.
//!
//! It looks like CSV, but quotation marks inside a field are not escaped.

use pagerlab_codec::Protocol;

use super::{Action, NameList, Rule};
use crate::sheet::{quoted, title_key};

/// How far down the file its first filter may stand.
const OPENING_LINES: usize = 30;
/// The places of the numbers after the text.
const TREATMENT: usize = 0;
const SOUND: usize = 1;
const FLAGS: usize = 4;
const REJECT: i32 = 1;
const ORDINARY: i32 = 0;
const EXACT_MATCH_FLAG: i32 = 16;

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(OPENING_LINES);
    lines.any(|line| line.eq_ignore_ascii_case("[filter]") || fields(line).is_some_and(|filter| filter.is_typical()))
}

pub(super) fn read(text: &str, list: &mut NameList) {
    let (mut promised, mut filters) = (None, 0);
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let count = line.split_once('=').filter(|(key, _)| title_key(key) == "filtercount");
        if line.is_empty() || line.starts_with(['[', ';', '#']) {
            continue;
        } else if let Some((_, count)) = count {
            promised = count.trim().parse::<usize>().ok();
            continue;
        }
        filters += 1;
        let expected = || r#"a PDW filter has the form 2,"0200208","Name","",0,0,0,0,0"#.to_owned();
        list.take(number, line, fields(line).ok_or_else(expected).and_then(|filter| Ok(vec![filter.rule()?])));
    }
    if let Some(promised) = promised.filter(|&promised| promised > filters) {
        list.remarks.push(format!("The file counts {promised} filters but holds {filters}, so it may be cut short."));
    }
    if list.rules.iter().any(|rule| rule.action == Action::Alert) {
        list.remarks.push("Filters that play a sound in PDW alert here.".into());
    }
}

struct Filter<'a> {
    kind: &'a str,
    capcode: &'a str,
    label: &'a str,
    text: &'a str,
    /// All that follows the text.
    settings: &'a str,
}

fn fields(line: &str) -> Option<Filter<'_>> {
    let (kind, rest) = line.split_once(",\"")?;
    let (capcode, rest) = rest.split_once("\",\"")?;
    // The text ends at the first quotation mark that the settings' numbers follow.
    let starts_settings = |tail: &str| tail.split(',').take(3).all(|cell| cell.trim().parse::<i32>().is_ok());
    let end = rest.match_indices("\",").map(|(end, _)| end).find(|&end| starts_settings(&rest[end + 2..]))?;
    let (label, text) = rest[..end].rsplit_once("\",\"")?;
    Some(Filter { kind: kind.trim(), capcode, label, text, settings: &rest[end + 2..] })
}

impl Filter<'_> {
    fn number(&self, place: usize) -> Option<i32> {
        self.settings.split(',').nth(place)?.trim().parse().ok()
    }

    /// Whether no other kind of table would have this row.
    fn is_typical(&self) -> bool {
        self.kind.len() == 1 && (0..=FLAGS).all(|place| self.number(place).is_some())
    }

    fn rule(&self) -> Result<Rule, String> {
        let protocol = match self.kind {
            "1" => Some(Protocol::Flex),
            "2" => Some(Protocol::Pocsag),
            "3" => None,
            "4" | "5" | "6" => return Err("it is for ERMES, ACARS or Mobitex, which PagerLab does not receive".into()),
            other => return Err(format!("{} is not a type of PDW filter", quoted(other))),
        };
        // PDW counts functions from 1.
        let (capcode, function) = match self.capcode.split_once('-').map(|(capcode, after)| (capcode, after.as_bytes()))
        {
            _ if protocol.is_none() => ("", None),
            None => (self.capcode, None),
            Some((capcode, [digit @ b'1'..=b'4'])) => (capcode, Some(digit - b'1')),
            Some(_) => return Err(format!("{} must end in -1 to -4, or in no function", quoted(self.capcode))),
        };
        let action = match (self.number(TREATMENT), self.number(SOUND)) {
            (Some(REJECT), _) => Action::Hide,
            (Some(ORDINARY), Some(1..)) => Action::Alert,
            _ => Action::Show,
        };
        let is_exact = !self.text.is_empty() && self.number(FLAGS).is_some_and(|flags| flags & EXACT_MATCH_FLAG != 0);
        let (agency, name) = self.label.split_once(" - ").unwrap_or(("", self.label));
        Ok(Rule {
            capcode: capcode.into(),
            text: if is_exact { format!("^{}$", self.text) } else { self.text.into() },
            name: name.into(),
            agency: agency.into(),
            colour: String::new(),
            extra: vec![("pdw settings".into(), self.settings.into())],
            function,
            protocol,
            action,
            overrules: None,
        })
    }
}
