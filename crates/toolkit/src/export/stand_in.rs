//! Pages as multimon-ng 1.5.0 prints them under its own options: in the reading that it was told, padding and all.

use pagerlab_codec::{Alphabet, Charset, Kind, Page, Protocol, Reading, printable};
use serde_json::{Value, json};

use super::{
    Entry,
    multimon::{flex, flex_clock, flex_next, flex_place, marked, pocsag},
    table::json_object,
};

/// FLEX's vector type for a tone or a few digits, both of which multimon-ng calls a tone.
const SHORT_MESSAGE: u8 = 2;
/// How many of those digits are in the vector itself. A long address has five more.
const SHORT_DIGITS: usize = 3;

/// How a POCSAG message is read: the values of multimon-ng's `-f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandInReading {
    /// Digits on function 0, and otherwise text.
    ByFunction,
    /// Always text.
    Alpha,
    /// Always digits.
    Numeric,
    /// Always text with each code lowered by one.
    Skyper,
    /// Text or digits, whichever is likelier.
    Auto,
}

/// The options of multimon-ng that shape a line.
#[derive(Clone, Debug)]
pub struct StandIn {
    /// `--json`.
    pub json: bool,
    /// `-f`.
    pub reading: StandInReading,
    /// `-C`, which holds for POCSAG alone.
    pub charset: Charset,
    /// `--label`, which JSON does not have.
    pub label: Option<String>,
    /// False for `--flex-no-ts`, which JSON ignores.
    pub flex_clock: bool,
}

impl StandIn {
    /// One page, which must have been read as ASCII, with its line ending. `stamp` is the time for `--timestamp`.
    pub fn line(&self, entry: &Entry, stamp: Option<&str>) -> String {
        let page = &entry.page;
        let is_flex = page.mode.protocol() == Protocol::Flex;
        if self.json {
            let mut fields = if is_flex { flex_fields(entry) } else { self.pocsag_fields(page) };
            fields.extend(stamp.map(|stamp| ("timestamp", json!(stamp))));
            return json_object(fields);
        }
        let line = if is_flex {
            let clock = self.flex_clock.then(|| flex_clock(entry));
            flex(page, flex_kind(page), &marked(&printable(&page.text), page), clock.as_deref())
        } else {
            pocsag(page, self.pocsag_content(page).as_ref().map(|(reading, text)| (reading.0, text.as_str())))
        };
        self.prefixed(line, stamp)
    }

    /// A FLEX page as the decoder FLEX_NEXT prints it. That has no JSON of its own, and so gets that of FLEX.
    pub fn flex_next_line(&self, entry: &Entry, stamp: Option<&str>) -> String {
        if self.json {
            return self.line(entry, stamp);
        }
        let page = &entry.page;
        self.prefixed(flex_next(page, flex_kind(page), &marked(&printable(&page.text), page)), stamp)
    }

    fn prefixed(&self, line: String, stamp: Option<&str>) -> String {
        let prefixes = [self.label.as_deref(), stamp].into_iter().flatten();
        prefixes.map(|prefix| printable(prefix) + ": ").chain([line]).collect()
    }

    /// The reading's name in a line and in JSON, and the text. None for a tone.
    fn pocsag_content(&self, page: &Page) -> Option<((&'static str, &'static str), String)> {
        const ALPHA: (&str, &str) = ("Alpha", "alpha");
        let Some(codes) = page.text_codes() else { return page.damaged.then(|| (ALPHA, marked("", page))) };
        let spelt = |charset: Charset| -> String {
            let letters =
                codes.iter().map(|code| code.map_or(char::REPLACEMENT_CHARACTER, |code| charset.decode(code)));
            printable(&letters.collect::<String>())
        };
        let is_numeric = match (self.reading, page.function) {
            (StandInReading::ByFunction, Some(function)) => function == 0,
            (StandInReading::ByFunction | StandInReading::Auto, _) => page.kind == Kind::Numeric,
            (reading, _) => reading == StandInReading::Numeric,
        };
        let (names, text) = match self.reading {
            _ if is_numeric => (("Numeric", "numeric"), padded_digits(page)),
            StandInReading::Skyper => (("Skyper", "skyper"), spelt(Charset::Skyper)),
            _ => (ALPHA, spelt(self.charset)),
        };
        Some((names, marked(&text, page)))
    }

    fn pocsag_fields(&self, page: &Page) -> Vec<(&'static str, Value)> {
        let mut fields = vec![
            ("demod_name", json!(format!("POCSAG{}", page.mode.bit_rate()))),
            ("address", json!(page.capcode)),
            ("function", json!(page.function)),
        ];
        fields.extend(self.pocsag_content(page).map(|((_, key), text)| (key, json!(text))));
        fields
    }
}

fn padded_digits(page: &Page) -> String {
    let digits = page.clone().read_as(&Alphabet::from(Charset::Ascii), Reading::Digits).text;
    let width = page.digit_codes().map_or(0, |codes| codes.len());
    format!("{digits:width$}")
}

fn flex_kind(page: &Page) -> Kind {
    if page.flex.as_ref().is_some_and(|origin| origin.vector == Some(SHORT_MESSAGE)) { Kind::Tone } else { page.kind }
}

fn flex_fields(entry: &Entry) -> Vec<(&'static str, Value)> {
    let page = &entry.page;
    let (cycle, frame, phase) = flex_place(page);
    let mut fields = vec![
        ("timestamp", json!(flex_clock(entry))),
        ("sync_baud", json!(page.mode.baud())),
        ("sync_level", json!(1 << page.mode.bits_per_symbol())),
        ("phase_number", json!(phase)),
        ("cycle_number", json!(cycle)),
        ("frame_number", json!(frame)),
        ("capcode", json!(page.capcode)),
    ];
    let text = marked(&page.text, page);
    let named = |name: &str| ("demod_name", json!(name));
    match flex_kind(page) {
        Kind::Alpha | Kind::Secure => fields.extend([named("flex_alphanumeric"), ("message", json!(text))]),
        Kind::Numeric => fields.extend([named("flex_numeric"), ("message", json!(text))]),
        Kind::Binary => fields.extend([named("flex_unknown"), ("message", json!(text))]),
        Kind::Tone => {
            let (short, long) = text.split_at_checked(SHORT_DIGITS).filter(|_| !page.damaged).unwrap_or((&text, ""));
            let digits = [("tone", short), ("tone_long", long)].into_iter().filter(|(_, digits)| !digits.is_empty());
            fields.extend(digits.map(|(key, digits)| (key, json!(digits))).chain([named("flex_tone_only")]));
        }
    }
    // multimon-ng's JSON names only a group's temporary address, which would lose the page to all of its members.
    fields.extend((!page.members.is_empty()).then(|| ("members", json!(page.members))));
    fields
}
