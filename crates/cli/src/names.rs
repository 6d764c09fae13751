//! The list of capcodes and their names that `decode --names` is given.

use std::{error::Error, fs::File, io::Read, path::Path};

use pagerlab_toolkit::names::{Action, NameList, Names, Rule};

use crate::remark;

/// How many bad rows, and how many silenced alerts, are told one by one.
const MOST_TOLD: usize = 10;

/// A row that cannot be used is named and passed over: a missing name is no reason to miss a page.
pub fn read(path: &Path, needs_alerts: bool) -> Result<Names, String> {
    let read = || -> Result<NameList, Box<dyn Error>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(NameList::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(NameList::read(&bytes)?)
    };
    let NameList { rules, bad_rows, mut remarks, .. } =
        read().map_err(|error| format!("{}: {error}", path.display()))?;
    let names: Names = rules.iter().cloned().collect();
    remarks.extend(first_few(bad_rows.iter().map(ToString::to_string), "rows cannot be used"));
    let overrulings = names.overrulings().into_iter().map(|pair| {
        let [entry, alert] = [pair.entry, pair.alert].map(|id| described(&rules[id as usize]));
        format!("the entry for {entry} overrules the alert on {alert}")
    });
    remarks.extend(first_few(overrulings, "alerts are overruled"));
    if needs_alerts && rules.iter().all(|rule| rule.action != Action::Alert) {
        remarks.push("no entry alerts: give the list a column \"action\", and write alert in it".into());
    }
    for line in remarks {
        remark(&format!("{}: {line}", path.display()));
    }
    Ok(names)
}

fn first_few(lines: impl ExactSizeIterator<Item = String>, what: &str) -> impl Iterator<Item = String> {
    let rest = (lines.len() > MOST_TOLD).then(|| format!("and so on: in all, {} {what}", lines.len()));
    lines.take(MOST_TOLD).chain(rest)
}

/// As in `0200??? function 3 "fire"`.
fn described(rule: &Rule) -> String {
    let capcode = (!rule.capcode.is_empty()).then(|| rule.capcode.clone());
    let function = rule.function.map(|function| format!("function {function}"));
    let text = (!rule.text.is_empty()).then(|| format!("\"{}\"", rule.text));
    [capcode, function, text].into_iter().flatten().collect::<Vec<_>>().join(" ")
}
