//! The lines that multimon-ng prints with `-a POCSAG512 -a POCSAG1200 -a POCSAG2400 -a FLEX`.

use pagerlab_codec::{Kind, Page, Protocol, printable};

use super::{Entry, timestamp};

pub fn line(entry: &Entry) -> String {
    let page = &entry.page;
    // A line with no address ends PagerMon's reader.
    let Some(capcode) = page.capcode else { return String::new() };
    // These lines have no field for doubt, and a doubtful page must not pass for a sound one.
    let text = printable(&page.text) + if page.damaged { "<DAMAGED>" } else { "" };
    match page.mode.protocol() {
        Protocol::Pocsag => pocsag(page, capcode, &text),
        Protocol::Flex => flex(page, capcode, &text, entry.received_ms.unwrap_or(1000.0 * page.time)),
    }
}

fn pocsag(page: &Page, capcode: u64, text: &str) -> String {
    let function = page.function.map_or("-".into(), |function| function.to_string());
    let content = match page.kind {
        Kind::Tone if text.is_empty() => String::new(),
        Kind::Numeric => format!(" Numeric: {text}"),
        _ => format!(" Alpha:   {text}"),
    };
    format!("POCSAG{}: Address: {capcode:>7}  Function: {function} {content}\n", page.mode.bit_rate())
}

fn flex(page: &Page, capcode: u64, text: &str, received_ms: f64) -> String {
    let clock = timestamp(received_ms)[..19].replace('T', " ");
    let speed = format!("{}/{}", page.mode.baud(), 1 << page.mode.bits_per_symbol());
    let (cycle, frame, phase) = page.flex.as_ref().map_or((0, 0, 'A'), |at| (at.cycle, at.frame, at.phase));
    let kind = match page.kind {
        Kind::Alpha | Kind::Secure => {
            let members: String = page.members.iter().map(|member| format!(" {member:09}")).collect();
            return format!("FLEX|{clock}|{speed}/K/{phase}|{cycle:02}.{frame:03}|{capcode:09}{members}|ALN|{text}\n");
        }
        Kind::Numeric => "NUM",
        Kind::Tone => "TON",
        Kind::Binary => "UNK",
    };
    format!("FLEX: {clock} {speed}/{phase} {cycle:02}.{frame:03} [{capcode:09}] {kind} {text}\n")
}
