//! `pagerlab explain`: words and dumps, field by field.

mod input;

use pagerlab_toolkit::Meaning;
use std::{
    error::Error,
    io::{self, BufWriter, Write},
};

use crate::letters::ReadingArgs;

use pagerlab_codec::{
    Content, Message, Note, Page, Protocol, Transmission, WordDetail,
    description::{Description, Group, WordRole, WordStatus, WordSummary},
    printable,
};

const LINE_WIDTH: usize = 100;

/// Explains POCSAG or FLEX words given in hex or binary, and names the sender's mistakes.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pagerlab explain 00003B49\n  pagerlab explain dump.txt\n  xxd frame.bin | pagerlab explain\n  \
                  pagerlab explain dump.txt --capcode 1234567 --alpha Hello"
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
    #[command(flatten)]
    meant: MeantArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The page that was meant", group = clap::ArgGroup::new("content").requires("capcode"))]
struct MeantArgs {
    /// Its pager. The words are compared with those that this page should have
    #[arg(long, value_name = "N", requires = "content")]
    capcode: Option<u64>,
    /// Its function [default: any]
    #[arg(long, value_name = "0-3", requires = "capcode")]
    function: Option<u8>,
    /// Its text
    #[arg(long, group = "content", value_name = "TEXT", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// Its digits
    #[arg(long, group = "content", value_name = "DIGITS", allow_hyphen_values = true)]
    numeric: Option<String>,
    /// It has no message
    #[arg(long, group = "content")]
    tone: bool,
}

impl MeantArgs {
    fn get(&self) -> Option<Message> {
        let content = self.alpha.clone().map(Content::Alpha).or(self.numeric.clone().map(Content::Numeric));
        Some(Message { function: self.function, ..Message::new(self.capcode?, content.unwrap_or(Content::Tone)) })
    }
}

impl Args {
    fn explain(&self, transmission: &Transmission, word: usize) -> Option<WordDetail> {
        transmission.explain_word_as(word, &self.letters.alphabet.get(), self.letters.reading)
    }
}

pub fn run(args: &Args) -> Result<(), Box<dyn Error>> {
    let dump = input::read(&args.input)?;
    let meant = args.meant.get();
    let check = dump.check(meant.as_ref(), &args.letters.alphabet.get())?;
    let out = &mut BufWriter::new(io::stdout().lock());
    for transmission in &dump.transmissions {
        match dump.lone_word.and_then(|word| args.explain(transmission, word as usize)) {
            Some(detail) => write_detail(out, &detail, "")?,
            None => write_transmission(out, transmission, args)?,
        }
    }
    let mut paragraphs: Vec<String> =
        check.findings.iter().map(|finding| format!("Finding: {}", finding.text)).collect();
    paragraphs.extend(dump.remarks.iter().cloned());
    if dump.lone_word.is_none() || meant.is_some() {
        paragraphs.extend(check.difference.map(|difference| difference.text));
        paragraphs.push(format!("Verdict: {}", check.verdict));
    }
    for paragraph in paragraphs {
        writeln!(out)?;
        write_wrapped(out, "", &paragraph)?;
    }
    Ok(out.flush()?)
}

fn write_transmission(out: &mut impl Write, transmission: &Transmission, args: &Args) -> io::Result<()> {
    let description = transmission.describe_as(&args.letters.alphabet.get(), args.letters.reading);
    let details = match args.fields {
        true => transmission.explain_words_as(&args.letters.alphabet.get(), args.letters.reading),
        false => Vec::new(),
    };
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
            if let Some(detail) = details.get(word) {
                write_detail(out, detail, "      ")?;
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
