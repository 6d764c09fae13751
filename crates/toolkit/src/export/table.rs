//! JSON Lines and CSV: the same named values for each page.

use pagerlab_codec::printable;
use serde::Serializer;
use serde_json::{Value, json};

use super::{Entry, timestamp};
use crate::{Meaning, names::Action};

type Column = (&'static str, fn(&Entry) -> Value);

const COLUMNS: [Column; 25] = [
    ("time", |entry| rounded(entry.page.time, 3)),
    ("protocol", |entry| json!(entry.page.mode.protocol())),
    ("bit_rate", |entry| json!(entry.page.mode.bit_rate())),
    ("mode", |entry| json!(entry.page.mode)),
    ("capcode", |entry| json!(entry.page.capcode)),
    ("members", |entry| json!(entry.page.members)),
    ("function", |entry| json!(entry.page.function)),
    ("kind", |entry| json!(entry.page.kind)),
    ("text", |entry| json!(entry.page.text)),
    ("other_reading", |entry| json!(entry.page.other_reading)),
    ("damaged", |entry| json!(entry.page.damaged)),
    ("corrected_bits", |entry| json!(entry.page.corrected_bits)),
    ("notes", |entry| entry.page.notes.iter().map(ToString::to_string).collect()),
    ("frequency_hz", |entry| json!(entry.signal.frequency_hz.map(|hertz| hertz.round() as i64))),
    ("offset_hz", |entry| json!(entry.signal.offset_hz.round() as i64)),
    ("quality_db", |entry| rounded(entry.signal.quality_db.into(), 1)),
    ("inverted", |entry| json!(entry.signal.inverted)),
    ("tones", |entry| json!(entry.signal.tones)),
    ("cycle", |entry| json!(entry.page.flex.as_ref().map(|origin| origin.cycle))),
    ("frame", |entry| json!(entry.page.flex.as_ref().map(|origin| origin.frame))),
    ("phase", |entry| json!(entry.page.flex.as_ref().map(|origin| origin.phase))),
    ("file", |entry| json!(entry.file)),
    ("received", |entry| json!(entry.received_ms.map(timestamp))),
    ("name", |entry| json!(entry.name)),
    ("meaning", |entry| json!(Meaning::of(&entry.page, entry.signal.frequency_hz))),
];

/// The last column, where a list of names is in force.
const ACTION: &str = "action";

fn rounded(number: f64, decimals: i32) -> Value {
    let scale = 10_f64.powi(decimals);
    json!((number * scale).round() / scale + 0.0)
}

fn fields(entry: &Entry, action: Option<Action>) -> impl Iterator<Item = (&'static str, Value)> {
    COLUMNS.iter().map(|(key, value)| (*key, value(entry))).chain(action.map(|action| (ACTION, json!(action))))
}

pub fn json_line(entry: &Entry, action: Option<Action>) -> String {
    json_object(fields(entry, action))
}

/// A line of JSON with these keys in this order.
pub fn json_object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> String {
    let mut bytes = Vec::new();
    serde_json::Serializer::new(&mut bytes)
        .collect_map(fields)
        .expect("values with string keys can be written to memory");
    // JSON lets DEL and the C1 codes stand bare, and terminals obey some of those.
    let mut line = String::with_capacity(bytes.len() + 1);
    for letter in String::from_utf8_lossy(&bytes).chars() {
        if letter.is_control() { line += &format!("\\u{:04x}", u32::from(letter)) } else { line.push(letter) }
    }
    line + "\n"
}

/// It starts with a byte-order mark, without which Excel does not read UTF-8.
pub fn csv_header(has_action: bool) -> String {
    let keys = COLUMNS.iter().map(|(key, _)| *key).chain(has_action.then_some(ACTION));
    format!("\u{FEFF}{}", csv_row(keys.map(String::from)))
}

pub fn csv_line(entry: &Entry, action: Option<Action>) -> String {
    csv_row(fields(entry, action).map(|(_, value)| cell(&value)))
}

pub(crate) fn csv_row(cells: impl Iterator<Item = String>) -> String {
    const IN_MEMORY: &str = "one row of text can be written to memory";
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(cells).expect(IN_MEMORY);
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => inert(text),
        Value::Array(values) => values.iter().map(cell).collect::<Vec<_>>().join(" "),
        Value::Object(fields) => fields.values().map(cell).collect::<Vec<_>>().join(": "),
        other => other.to_string(),
    }
}

/// Puts an apostrophe before whatever would start a formula. A spreadsheet set up for semicolons starts a new cell
/// after each one, even inside these quotes, so those places count too.
pub(crate) fn inert(text: &str) -> String {
    let guarded = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.into() }
    };
    printable(text).split(';').map(guarded).collect::<Vec<_>>().join(";")
}
