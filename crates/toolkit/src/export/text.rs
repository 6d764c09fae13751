//! A line for people: when, where, to whom, and what.

use pagerlab_codec::{Note, printable};

use super::{Entry, timestamp};
use crate::{Meaning, names::Action};

pub fn line(Entry { page, signal, received_ms, name, .. }: &Entry, action: Option<Action>) -> String {
    let mut columns = vec![received_ms.map_or_else(|| elapsed(page.time), timestamp), format!("{:10}", page.mode)];
    columns.extend(signal.frequency_hz.map(|hertz| format!("{:8.4} MHz", hertz / 1e6)));
    let capcode = page.capcode.map_or("?".into(), |capcode| capcode.to_string());
    let function = page.function.map_or("  ".into(), |function| format!("/{function}"));
    columns.push(format!("{capcode:>7}{function}"));
    columns.extend(name.as_deref().map(printable));
    columns.push(format!("{:7}", page.kind.name()));
    columns.extend(page.damaged.then(|| "DAMAGED".into()));
    columns.extend((!page.text.is_empty()).then(|| printable(&page.text)));
    if !page.members.is_empty() {
        let members: Vec<_> = page.members.iter().map(u64::to_string).collect();
        columns.push(format!("[group: {}]", members.join(" ")));
    }
    columns.extend(page.notes.iter().map(|note| format!("[{}]", note.title())));
    let is_close = page.notes.contains(&Note::CloseReading);
    columns.extend(page.other_reading.iter().filter(|_| is_close).map(|other| format!("[or: {}]", printable(other))));
    let meaning = Meaning::of(page, signal.frequency_hz);
    columns.extend(meaning.map(|meaning| format!("[{}: {}]", meaning.network.label(), printable(&meaning.text))));
    columns.extend(action.filter(|&action| action != Action::Show).map(|action| format!("[{}]", action.name())));
    columns.join("  ").trim_end().to_owned() + "\n"
}

/// As `0:01:02.3`.
fn elapsed(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}:{:02}.{}", tenths / 36_000, tenths / 600 % 60, tenths / 10 % 60, tenths % 10)
}
