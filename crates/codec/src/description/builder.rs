//! Assembles a [`Description`]. Each protocol walks its words once and says what they are; prose is passed as
//! closures, which run only for the words whose [`WordDetail`] was asked for.

use core::ops::Range;

use alloc::{
    borrow::Cow,
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::{
    Character, Description, Field, FieldDetail, FieldKind, Group, GroupRow, PageDescription, Section, WordDetail,
    WordRole, WordStatus, WordSummary,
};
use crate::{Mode, Page, Protocol, Word, bch};

const DATA_BITS: u8 = 21;
const CHECK_BITS: u8 = 10;

pub(crate) struct Builder {
    description: Description,
    explained_words: Range<usize>,
    details: Vec<WordDetail>,
}

impl Builder {
    pub fn new(mode: Mode, explained_words: Range<usize>) -> Self {
        let bit_weights = core::array::from_fn(|bit| match mode.protocol() {
            Protocol::Pocsag => 31 - bit as u8,
            Protocol::Flex => bit as u8,
        });
        let description = Description {
            mode,
            seconds: 0.0,
            bits: String::new(),
            levels: Vec::new(),
            sections: Vec::new(),
            groups: Vec::new(),
            words: Vec::new(),
            layouts: Vec::new(),
            bit_weights,
            pages: Vec::new(),
        };
        Self { description, explained_words, details: Vec::new() }
    }

    /// The air position at which the next section will start.
    pub fn air_position(&self) -> u32 {
        self.description.bits.len() as u32
    }

    /// The index that the next word will get.
    pub fn next_word(&self) -> u32 {
        self.description.words.len() as u32
    }

    /// Appends symbols to the air. Their bits follow from the levels.
    pub fn section(
        &mut self,
        kind: FieldKind,
        label: impl Into<String>,
        explanation: impl Into<String>,
        baud: u32,
        bits_per_symbol: u32,
        levels: &[i8],
    ) {
        let start = self.air_position();
        let description = &mut self.description;
        let one_is_high = description.mode.protocol() == Protocol::Flex;
        let digit = |bit: bool| if bit { '1' } else { '0' };
        for &level in levels {
            description.bits.push(digit((level > 0) == one_is_high));
            if bits_per_symbol == 2 {
                description.bits.push(digit(level.abs() == 1));
            }
        }
        description.sections.push(Section {
            kind,
            label: label.into(),
            explanation: explanation.into(),
            start,
            length: levels.len() as u32 * bits_per_symbol,
            first_symbol: description.levels.len() as u32,
            bits_per_symbol,
            baud,
            time: description.seconds,
        });
        description.levels.extend_from_slice(levels);
        description.seconds += levels.len() as f64 / f64::from(baud);
    }

    /// Starts a group, for the rows that follow.
    pub fn group(&mut self, label: impl Into<String>) {
        self.description.groups.push(Group { label: label.into(), rows: Vec::new() });
    }

    /// Starts a row of the latest group, for the words that follow.
    pub fn row(&mut self, label: impl Into<String>) {
        let row = GroupRow { label: label.into(), first: self.next_word(), count: 0 };
        if let Some(group) = self.description.groups.last_mut() {
            group.rows.push(row);
        }
    }

    /// Appends a word to the latest row. `describe` names it and its fields among the 21 data bits, in air order;
    /// bits that it skips are shown as unused, and the check bits and parity are added here.
    pub fn word(&mut self, word: &Word, air_start: u32, air_stride: u32, describe: impl FnOnce(&mut WordBuilder)) {
        let protocol = self.description.mode.protocol();
        let mut builder =
            WordBuilder::new(word, protocol, self.explained_words.contains(&self.description.words.len()));
        describe(&mut builder);
        builder.add_protection(word);

        let WordBuilder { role, label, links, fields, detail, .. } = builder;
        self.details.extend(detail);
        let layouts = &mut self.description.layouts;
        let layout = layouts.iter().position(|known| *known == fields).unwrap_or_else(|| {
            layouts.push(fields);
            layouts.len() - 1
        });
        self.description.words.push(WordSummary {
            role,
            label,
            hex: hex(word.received, protocol),
            received: word.received,
            corrected: word.corrected,
            status: status(word),
            certainty: (!word.is_certain()).then(|| word.certainty.to_vec()),
            layout: layout as u32,
            air_start,
            air_stride,
            links,
            page: None,
        });
        if let Some(row) = self.description.groups.last_mut().and_then(|group| group.rows.last_mut()) {
            row.count += 1;
        }
    }

    /// Adds a page. Its words may be appended before or after.
    pub fn page(&mut self, page: Page, words: Vec<u32>, characters: Vec<Character>) {
        self.description.pages.push(PageDescription { page, words, characters });
    }

    pub fn finish(mut self) -> (Description, Vec<WordDetail>) {
        let Description { pages, words, .. } = &mut self.description;
        for (index, page) in pages.iter().enumerate() {
            for &word in &page.words {
                if let Some(word) = words.get_mut(word as usize) {
                    word.page.get_or_insert(index as u32);
                }
            }
        }
        (self.description, self.details)
    }
}

/// Collects what a protocol says of one word. Left alone, it describes a word that is beyond repair.
pub(crate) struct WordBuilder {
    bits: u32,
    role: WordRole,
    label: String,
    links: Vec<u32>,
    fields: Vec<Field>,
    detail: Option<WordDetail>,
}

impl WordBuilder {
    fn new(word: &Word, protocol: Protocol, explained: bool) -> Self {
        let detail = explained.then(|| WordDetail {
            title: "Unreadable word".into(),
            explanation: "Too many of its bits are wrong to tell what it was.".into(),
            syndrome: format!("{:010b}", bch::syndrome(word.received)),
            verdict: verdict(word),
            corrected_hex: word.corrected.map(|corrected| hex(corrected, protocol)),
            fields: Vec::new(),
        });
        let bits = word.corrected.unwrap_or(word.received);
        Self { bits, role: WordRole::Unknown, label: "Lost".into(), links: Vec::new(), fields: Vec::new(), detail }
    }

    /// Says what the word is: its role, a short label for lists, and the title and prose of its detail.
    pub fn name(&mut self, role: WordRole, label: impl Into<String>, title: &str, explain: impl FnOnce() -> String) {
        self.role = role;
        self.label = label.into();
        if let Some(detail) = &mut self.detail {
            detail.title = title.into();
            detail.explanation = explain();
        }
    }

    /// Points at another word, such as an address's vector.
    pub fn link(&mut self, word: u32) {
        self.links.push(word);
    }

    /// Adds the next field. `explain` gives its value in short, and its explanation.
    pub fn field<Value: ToString, Prose: Into<String>>(
        &mut self,
        kind: FieldKind,
        label: impl Into<Cow<'static, str>>,
        start: u8,
        length: u8,
        explain: impl FnOnce() -> (Value, Prose),
    ) {
        self.skip_to(start);
        let (value, explanation) = match self.detail.is_some().then(explain) {
            Some((value, explanation)) => (value.to_string(), explanation.into()),
            None => Default::default(),
        };
        self.push(Field { kind, label: label.into(), start, length }, value, explanation);
    }

    fn push(&mut self, field: Field, value: String, explanation: String) {
        if let Some(detail) = &mut self.detail {
            let bits =
                format!("{:032b}", self.bits).chars().skip(field.start.into()).take(field.length.into()).collect();
            detail.fields.push(FieldDetail { field: field.clone(), bits, value, explanation });
        }
        self.fields.push(field);
    }

    fn skip_to(&mut self, bit: u8) {
        let start = self.fields.last().map_or(0, |field| field.start + field.length);
        if start < bit {
            let (kind, label, explanation) = match self.role {
                WordRole::Unknown => (FieldKind::Unknown, "Unknown", "The meaning of these bits cannot be told."),
                _ => (FieldKind::Fill, "Unused", "These bits carry nothing."),
            };
            let field = Field { kind, label: label.into(), start, length: bit - start };
            self.push(field, String::new(), explanation.into());
        }
    }

    fn add_protection(&mut self, word: &Word) {
        let bits = self.bits;
        let lost = word.corrected.is_none();
        self.field(FieldKind::Check, "BCH", DATA_BITS, CHECK_BITS, || {
            let method = format!(
                "The remainder when the {DATA_BITS} data bits, followed by {CHECK_BITS} zeros, are divided by {:b}.",
                bch::GENERATOR
            );
            let due = bch::encode(bits >> 11) >> 1 & 0x3FF;
            if lost {
                ("does not fit", format!("{method} The data bits that arrived would give {due:010b}."))
            } else {
                ("fits", format!("{method} With it a receiver can find and correct any two wrong bits in the word."))
            }
        });
        self.field(FieldKind::Parity, "Parity", DATA_BITS + CHECK_BITS, 1, || {
            let ones = (bits >> 1).count_ones();
            let explanation = format!(
                "It makes the number of ones in the word even. The other 31 bits hold {ones}, so it must be {}.",
                ones % 2
            );
            (if bits.count_ones().is_multiple_of(2) { "even" } else { "odd" }, explanation)
        });
    }
}

/// A word as its protocol writes it.
pub(crate) fn hex(word: u32, protocol: Protocol) -> String {
    format!("{:08X}", if protocol == Protocol::Flex { word.reverse_bits() } else { word })
}

fn status(word: &Word) -> WordStatus {
    match word.corrected {
        None => WordStatus::Lost,
        Some(_) if word.confidence < Word::SURE => WordStatus::Doubtful,
        Some(corrected) if corrected == word.received => WordStatus::Clean,
        Some(_) => WordStatus::Corrected,
    }
}

fn verdict(word: &Word) -> String {
    let repair = match (word.corrected, word.corrected_bits()) {
        (None, _) if bch::correct(word.received).is_some() => {
            return "The bits were too unsure to trust any correction, so the word is lost.".into();
        }
        (None, _) => {
            return "No valid word lies within two bits of this one: three or more are wrong, and the word is lost."
                .into();
        }
        (_, 0) => "The check bits and the parity fit: the word is valid as it stands.".into(),
        (_, 1) if bch::syndrome(word.received) == 0 => "The check bits fit, so only the parity bit is wrong.".into(),
        (_, 1) => "One wrong bit gives exactly this syndrome. It was found and corrected.".into(),
        (_, 2) => "Two wrong bits give exactly this syndrome and parity. Both were corrected.".into(),
        (_, count) => format!(
            "{count} bits were corrected. The check bits alone can correct two; the receiver also knew which bits were unsure, or what word was due."
        ),
    };
    if word.confidence < Word::SURE {
        format!("{repair} The signal was weak, so this is only {:.0} % sure.", word.confidence * 100.0)
    } else {
        repair
    }
}
