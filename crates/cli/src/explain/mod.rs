//! `pagerlab explain`: words and dumps, field by field.

mod input;

use pagerlab_toolkit::Meaning;
use std::{
    error::Error,
    io::{self, BufWriter, Write},
};

use crate::letters::ReadingArgs;

use pagerlab_codec::{
    Note, Page, Protocol, Transmission, WordDetail,
    description::{Description, Group, WordRole, WordStatus, WordSummary},
    printable,
};

const LINE_WIDTH: usize = 100;

/// Explains POCSAG or FLEX words given in hex or binary, and names the sender's mistakes.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pagerlab explain 00003B49\n  pagerlab explain dump.txt\n  xxd frame.bin | pagerlab explain"
)]
pub struct Args {
    /// The words themselves, or a file that holds them as text or as bits. Standard input if none, or "-"
    #[arg(value_name = "WORDS|FILE")]
    input: Vec<String>,
    /// Explains every field of every word, as is done for a single word
    #[arg(long)]
    fields: bool,
    #[command(flatten)]
    letters: ReadingArgs,
}

impl Args {
    fn explain(&self, transmission: &Transmission, word: usize) -> Option<WordDetail> {
        transmission.explain_word_as(word, &self.letters.alphabet.get(), self.letters.reading)
    }
}

pub fn run(args: &Args) -> Result<(), Box<dyn Error>> {
    let dump = input::read(&args.input)?;
    let out = &mut BufWriter::new(io::stdout().lock());
    for transmission in &dump.transmissions {
        match dump.lone_word.and_then(|word| args.explain(transmission, word as usize)) {
            Some(detail) => write_detail(out, &detail, "")?,
            None => write_transmission(out, transmission, args)?,
        }
    }
    let findings = dump.notes.iter().map(|note| format!("Doctor: {note}"));
    for paragraph in findings.chain(dump.remarks.iter().cloned()) {
        writeln!(out)?;
        write_wrapped(out, "", &paragraph)?;
    }
    Ok(out.flush()?)
}

fn write_transmission(out: &mut impl Write, transmission: &Transmission, args: &Args) -> io::Result<()> {
    let description = transmission.describe_as(&args.letters.alphabet.get(), args.letters.reading);
    match transmission {
        Transmission::Pocsag { preamble_bits: 0, .. } => writeln!(out, "POCSAG")?,
        Transmission::Pocsag { preamble_bits, .. } => {
            writeln!(out, "POCSAG, after a preamble of {preamble_bits} bits")?
        }
        Transmission::Flex { mode, .. } => writeln!(out, "{}", mode.name().replace("flex", "FLEX "))?,
    }
    // A list of FLEX words may have no frame information word.
    let was_given =
        |group: &&Group| group.rows.iter().any(|row| description.words[row.first as usize].certainty.is_none());
    for group in description.groups.iter().filter(was_given) {
        writeln!(out, "\n{}", group.label)?;
        let words = group
            .rows
            .iter()
            .flat_map(|row| (row.first..row.first + row.count).map(|word| (&row.label, word as usize)));
        let words: Vec<_> = words.collect();
        let is_plain_idle = |word: usize| {
            matches!(description.words[word], WordSummary { role: WordRole::Idle, status: WordStatus::Clean, .. })
        };
        for run in words.chunk_by(|a, b| is_plain_idle(a.1) && is_plain_idle(b.1)) {
            let (place, word) = run[0];
            let repeats = if run.len() > 1 { format!(", {} words", run.len()) } else { String::new() };
            writeln!(out, "  {place:<9} {}{repeats}", printable(&summary(&description, word)))?;
            if args.fields
                && let Some(detail) = args.explain(transmission, word)
            {
                write_detail(out, &detail, "      ")?;
                writeln!(out)?;
            }
        }
    }
    writeln!(out)?;
    if description.pages.is_empty() {
        writeln!(out, "No page.")?;
    }
    description.pages.iter().try_for_each(|described| write_page(out, &described.page))
}

fn summary(description: &Description, word: usize) -> String {
    let WordSummary { hex, label, received, corrected, .. } = &description.words[word];
    match corrected.map_or(0, |corrected| (corrected ^ received).count_ones()) {
        0 => format!("{hex}  {label}"),
        1 => format!("{hex}  {label} (1 bit corrected)"),
        count => format!("{hex}  {label} ({count} bits corrected)"),
    }
}

fn write_page(out: &mut impl Write, page: &Page) -> io::Result<()> {
    let capcode = page.capcode.map_or("an unknown capcode".into(), |capcode| capcode.to_string());
    let details = match (page.mode.protocol(), page.function) {
        (Protocol::Pocsag, Some(function)) => format!(", function {function}"),
        _ => page.members.iter().map(|member| format!(", for {member}")).collect(),
    };
    let damage = if page.damaged { ", damaged" } else { "" };
    let kind = page.kind.name();
    let text = if page.text.is_empty() { String::new() } else { format!(": {}", printable(&page.text)) };
    writeln!(out, "Page to {capcode}{details}, {kind}{damage}{text}")?;
    if let Some(other) = page.other_reading.as_ref().filter(|_| page.notes.contains(&Note::CloseReading)) {
        writeln!(out, "  or: {}", printable(other))?;
    }
    let Some(meaning) = Meaning::of(page, None) else { return Ok(()) };
    writeln!(out, "  {}: {}", meaning.network.label(), printable(&meaning.text))
}

fn write_detail(out: &mut impl Write, detail: &WordDetail, indent: &str) -> io::Result<()> {
    writeln!(out, "{indent}{} {}", detail.title, detail.corrected_hex.as_deref().unwrap_or_default())?;
    write_wrapped(out, indent, &detail.explanation)?;
    writeln!(out)?;
    for field in &detail.fields {
        let (first, last) = (field.field.start + 1, field.field.start + field.field.length);
        let place = if first == last { format!("bit {first}") } else { format!("bits {first}-{last}") };
        let value = if field.value.is_empty() { String::new() } else { format!(": {}", printable(&field.value)) };
        writeln!(out, "{indent}{place:<11} {:<21}  {}{value}", field.bits, field.field.label)?;
        write_wrapped(out, &format!("{indent}{:12}", ""), &field.explanation)?;
    }
    writeln!(out)?;
    write_wrapped(out, indent, &format!("Syndrome {}. {}", detail.syndrome, detail.verdict))
}

fn write_wrapped(out: &mut impl Write, indent: &str, text: &str) -> io::Result<()> {
    let mut line = String::new();
    for word in printable(text).split(' ') {
        if !line.is_empty() && indent.len() + line.chars().count() + word.chars().count() > LINE_WIDTH {
            writeln!(out, "{indent}{}", line.trim_end())?;
            line.clear();
        }
        line.extend([word, " "]);
    }
    writeln!(out, "{indent}{}", line.trim_end())
}
