//! P2000, the FLEX network of the Dutch emergency services. A call starts with its priority.

use pagerlab_codec::{Charset, Kind, Mode, Page};

const FREQUENCY_HZ: f64 = 169_650_000.0;
/// A badly tuned receiver is no further off than this.
const TOLERANCE_HZ: f64 = 25_000.0;
/// Its pagers have short addresses, and the temporary addresses of group calls end here.
const LAST_CAPCODE: u64 = 2_029_583;

const URGENT: &str = "life may be at risk; lights and siren";
const PROMPT: &str = "prompt, normally without siren";

pub fn interpret(page: &Page, frequency_hz: Option<f64>) -> Option<String> {
    let is_elsewhere = frequency_hz.is_some_and(|hertz| (hertz - FREQUENCY_HZ).abs() > TOLERANCE_HZ);
    if page.mode != Mode::Flex1600x2 || page.kind != Kind::Alpha || page.capcode? > LAST_CAPCODE || is_elsewhere {
        return None;
    }
    let codes = page.text_codes()?;
    let text: String = codes.iter().map(|code| code.map_or('\u{FFFD}', |code| Charset::Ascii.decode(code))).collect();
    let text = text.to_ascii_uppercase();
    let (prefix, rest) =
        ["PRIO", "P", "A", "B"].iter().find_map(|&prefix| Some((prefix, text.strip_prefix(prefix)?)))?;
    // "A 1" is more often the start of an English sentence.
    let rest = if prefix.starts_with('P') { rest.strip_prefix(' ').unwrap_or(rest) } else { rest };
    let (level, call) = rest.split_at_checked(1)?;
    // A12 is a motorway, and a call says more than its priority.
    if !call.trim_start_matches([':', ',']).starts_with(' ') || call.trim().is_empty() {
        return None;
    }
    let heading = match prefix {
        // The police and the road services use this one too.
        "PRIO" => "Priority",
        "P" => "Fire and rescue, priority",
        _ => "Ambulance, priority",
    };
    let (priority, meaning) = match (prefix, level) {
        ("A", "0") => (0, "resuscitation, the highest"),
        ("B", "1" | "2" | "3") => (3, "planned transport, not urgent"),
        ("B", _) => return None,
        (_, "1") => (1, URGENT),
        (_, "2") => (2, PROMPT),
        ("P" | "PRIO", "3") => (3, "not urgent"),
        ("P" | "PRIO", "4") => (4, "the lowest"),
        _ => return None,
    };
    Some(format!("{heading} {priority}: {meaning}"))
}
