//! A log of received pages has capcodes beside words too, but its words are messages and must not become names.

use super::columns::{HEADING_ROWS, is_capcode_title};
use crate::sheet::title_key;

const MESSAGE_TITLES: [&str; 8] = ["text", "message", "msg", "body", "content", "bericht", "melding", "nachricht"];
const TIME_TITLES: [&str; 8] = ["time", "timestamp", "datetime", "date", "received", "tijd", "datum", "zeit"];

/// A table is judged by its titles, and anything else by most of its first lines.
pub(super) fn recognises(text: &str) -> bool {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(HEADING_ROWS).collect();
    let mut rows = lines.iter().map(|line| line.split([',', ';', '\t', '|']).map(title_key).collect::<Vec<_>>());
    let is_title_row = |keys: &Vec<String>| keys.iter().any(|key| is_capcode_title(key));
    if 2 * lines.iter().filter(|line| is_decoders_line(line)).count() >= lines.len().max(1) {
        return true;
    }
    match rows.find(is_title_row) {
        Some(titles) => {
            let has = |known: &[&str]| titles.iter().any(|title| known.contains(&title.as_str()));
            // A list's text is what to look for, and comes with an action. So does that of `decode --names --csv`.
            has(&MESSAGE_TITLES) && has(&TIME_TITLES) && (has(&["damaged"]) || !has(&["action"]))
        }
        None => 2 * lines.iter().filter(|line| has_time_before_words(line)).count() > lines.len(),
    }
}

/// A line of multimon-ng, or JSON with a page in it.
fn is_decoders_line(line: &str) -> bool {
    let has_any = |parts: &[&str]| parts.iter().any(|part| line.contains(part));
    line.contains("POCSAG") && line.contains(": Address: ")
        || has_any(&["FLEX|", "FLEX: ", "FLEX_NEXT|"]) && has_any(&["|1600/", "|3200/", " 1600/", " 3200/"])
        || line.starts_with('{') && has_any(&["\"protocol\":", "\"demod_name\":"])
}

/// PDW's logs and PagerLab's plain lines have a time such as `0:01:02` before any word. A list's dates follow its names.
fn has_time_before_words(line: &str) -> bool {
    let start = line.split(|mark: char| mark.is_alphabetic() && mark != 'T').next().unwrap_or_default();
    let is_time = |marks: &[u8]| matches!(marks, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5']);
    start.as_bytes().windows(6).any(is_time)
}
