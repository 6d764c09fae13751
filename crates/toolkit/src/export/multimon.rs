//! The lines of multimon-ng's POCSAG and FLEX decoders, whose columns other programs count.

use pagerlab_codec::{Kind, Page, Protocol, printable};

use super::{Entry, timestamp};

/// These lines have no field for doubt, and a doubtful page must not pass for a sound one.
pub(super) fn marked(text: &str, page: &Page) -> String {
    format!("{text}{}", if page.damaged { "<DAMAGED>" } else { "" })
}

/// The page as PagerLab reads it, without its padding.
pub fn line(entry: &Entry) -> String {
    let page = &entry.page;
    let text = marked(&printable(&page.text), page);
    match (page.mode.protocol(), page.kind) {
        // A line with no address ends PagerMon's reader.
        _ if page.capcode.is_none() => String::new(),
        (Protocol::Pocsag, Kind::Tone) if text.is_empty() => pocsag(page, None),
        (Protocol::Pocsag, Kind::Numeric) => pocsag(page, Some(("Numeric", &text))),
        (Protocol::Pocsag, _) => pocsag(page, Some(("Alpha", &text))),
        (Protocol::Flex, kind) => flex(page, kind, &text, Some(&flex_clock(entry))),
    }
}

/// `content` is the name of a reading, and the text.
pub(super) fn pocsag(page: &Page, content: Option<(&str, &str)>) -> String {
    let capcode = page.capcode.map_or("-".into(), |capcode| capcode.to_string());
    let function = page.function.map_or("-".into(), |function| function.to_string());
    let content = content.map(|(reading, text)| format!(" {:9}{text}", format!("{reading}:"))).unwrap_or_default();
    format!("POCSAG{}: Address: {capcode:>7}  Function: {function} {content}\n", page.mode.bit_rate())
}

pub(super) fn flex_clock(entry: &Entry) -> String {
    timestamp(entry.received_ms.unwrap_or(1000.0 * entry.page.time))[..19].replace('T', " ")
}

/// The cycle, the frame and the phase.
pub(super) fn flex_place(page: &Page) -> (u8, u8, char) {
    page.flex.as_ref().map_or((0, 0, 'A'), |at| (at.cycle, at.frame, at.phase))
}

pub(super) fn flex(page: &Page, kind: Kind, text: &str, clock: Option<&str>) -> String {
    let speed = format!("{}/{}", page.mode.baud(), 1 << page.mode.bits_per_symbol());
    let (cycle, frame, phase) = flex_place(page);
    let (place, capcode) = (format!("{cycle:02}.{frame:03}"), page.capcode.unwrap_or(0));
    // PagerMon's reader ends on a line of text or digits that has nothing after its kind.
    let text = if text.is_empty() && kind != Kind::Tone { " " } else { text };
    let kind = match kind {
        Kind::Alpha | Kind::Secure => {
            let clock = clock.map(|clock| format!("{clock}|")).unwrap_or_default();
            let members: String = page.members.iter().map(|member| format!(" {member:09}")).collect();
            return format!("FLEX|{clock}{speed}/K/{phase}|{place}|{capcode:09}{members}|ALN|{text}\n");
        }
        Kind::Numeric => "NUM",
        Kind::Tone => "TON",
        Kind::Binary => "UNK",
    };
    match clock {
        Some(clock) => format!("FLEX: {clock} {speed}/{phase} {place} [{capcode:09}] {kind} {text}\n"),
        None => format!("FLEX|{speed}/{phase}|{place}|[{capcode:09}]|{kind} {text}\n"),
    }
}

/// The line of the decoder FLEX_NEXT.
pub(super) fn flex_next(page: &Page, kind: Kind, text: &str) -> String {
    /// The first capcode that takes two address words.
    const LONG: u64 = 2_101_249;
    let speed = format!("{}/{}", page.mode.baud(), 1 << page.mode.bits_per_symbol());
    let ((cycle, frame, phase), capcode) = (flex_place(page), page.capcode.unwrap_or(0));
    let length = if capcode < LONG { 'S' } else { 'L' };
    let group = if page.members.is_empty() { 'S' } else { 'G' };
    let members: String = page.members.iter().map(|member| format!("{member:010}|")).collect();
    let (usual_vector, content) = match kind {
        // Fragments are joined, so each text is a first one (3) with no more to come (0).
        Kind::Alpha | Kind::Secure => (5, format!("ALN|3.0.K|{members}")),
        Kind::Numeric => (3, "NUM|".into()),
        Kind::Tone => (2, "TON|".into()),
        Kind::Binary => (6, "BIN|".into()),
    };
    let vector = page.flex.as_ref().and_then(|origin| origin.vector).unwrap_or(usual_vector);
    format!("FLEX_NEXT|{speed}|{cycle:02}.{frame:03}.{phase}|{capcode:010}|{length}{group}|{vector}|{content}{text}\n")
}
