//! The options that say how codes become letters, which several commands share.

use std::{fs::File, io::Read};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pagerlab_codec::{Alphabet, Charset, Page, Reading};
use pagerlab_toolkit::CodeTable;

#[derive(clap::Args)]
pub struct AlphabetArgs {
    #[arg(long, value_name = "NAME", default_value_t, help = charset_help())]
    charset: Charset,
    /// A character table of your own: on each line a code in hex and its letter, as in "5B Ä"
    #[arg(long, value_name = "FILE", value_parser = read_table, conflicts_with = "charset")]
    charset_file: Option<Alphabet>,
}

impl AlphabetArgs {
    pub fn get(&self) -> Alphabet {
        self.charset_file.clone().unwrap_or_else(|| self.charset.into())
    }
}

#[derive(clap::Args)]
pub struct ReadingArgs {
    #[command(flatten)]
    pub alphabet: AlphabetArgs,
    /// How to read POCSAG messages, which do not say what they hold; auto takes the likelier for each
    #[arg(long, default_value = "auto", value_parser = PossibleValuesParser::new(["auto", "text", "digits"]).map(reading_named))]
    pub reading: Reading,
}

impl ReadingArgs {
    /// The set that the receiver is to read in. It knows no custom table and forces no reading: `apply` does.
    pub fn charset(&self) -> Charset {
        self.alphabet.charset
    }

    pub fn apply(&self, page: Page) -> Page {
        let is_as_received = self.reading == Reading::Auto && self.alphabet.charset_file.is_none();
        if is_as_received { page } else { page.read_as(&self.alphabet.get(), self.reading) }
    }
}

fn reading_named(name: String) -> Reading {
    match name.as_str() {
        "text" => Reading::Text,
        "digits" => Reading::Digits,
        _ => Reading::Auto,
    }
}

fn charset_help() -> String {
    let names = |one_source| {
        let sets = Charset::KNOWN.iter().filter(|set| set.has_one_source() == one_source);
        sets.map(|set| set.name()).collect::<Vec<_>>().join(", ")
    };
    format!("The pagers' character set: {}; or, known from one source only, {}", names(false), names(true))
}

fn read_table(path: &str) -> Result<Alphabet, Box<dyn std::error::Error + Send + Sync>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(CodeTable::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Alphabet::custom(CodeTable::read(&bytes)?.letters))
}
