//! The options of multimon-ng 1.5.0. All are accepted, so that no program that starts it needs a change.

use std::path::PathBuf;

use clap::{
    ArgAction, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use pagerlab_codec::Charset;
use pagerlab_toolkit::StandInReading;

use super::decoders;

const EXAMPLES: &str = "\
Examples:
  rtl_fm -f 439.9875M -s 22050 | pagerlab multimon-ng -a POCSAG1200 -f alpha -t raw -
  ln -s \"$(command -v pagerlab)\" /usr/local/bin/multimon-ng

Accepted with no effect: -b, -i and -P, since PagerLab weighs each correction and finds the polarity by itself; -n and
-v; and the options of sox and of other decoders, -m -r -A -j -x -y -o -d -g.";

/// The values of `-t`. Content tells every type but raw.
const TYPES: [&str; 17] = [
    "raw", "wav", "flac", "mp3", "mp4", "ogg", "aiff", "au", "hcom", "sf", "voc", "cdr", "dat", "smp", "maud", "vwe",
    "hw",
];

/// Stands in for multimon-ng's POCSAG and FLEX decoders: takes its options, and prints its lines
///
/// PagerLab does the same when it is started through a link named multimon-ng.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_override_self = true, infer_long_args = true, disable_help_flag = true)]
pub struct Args {
    /// Adds a decoder: POCSAG512, POCSAG1200, POCSAG2400, FLEX or FLEX_NEXT [default: the first four]
    #[arg(short = 'a', value_name = "DECODER", value_parser = decoders::parse)]
    add: Vec<&'static str>,
    /// Takes a decoder away
    #[arg(short = 's', value_name = "DECODER", value_parser = decoders::parse)]
    subtract: Vec<&'static str>,
    /// Takes all decoders away
    // It is given a value because clap notes the place of every value, but only of the last use of a flag.
    #[arg(short = 'c', action = ArgAction::Append, num_args = 0, default_missing_value = "FLEX", value_parser = decoders::parse)]
    clear: Vec<&'static str>,
    /// The type of input. raw is s16 mono at 22050 Hz; any other, such as wav or flac, is known by its content
    #[arg(short = 't', value_name = "TYPE", value_parser = TYPES, hide_possible_values = true)]
    pub input_type: Option<String>,
    /// How POCSAG is read [default: digits on function 0, and otherwise text]
    #[arg(short = 'f', value_name = "READING")]
    reading: Option<ReadingName>,
    /// POCSAG's character set
    #[arg(short = 'C', long, value_name = "SET", default_value = "US", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(["US", "DE", "DK", "SE", "FR", "SI"]).map(|name| name.parse().unwrap_or(Charset::Ascii)))]
    pub charset: Charset,
    /// Hides POCSAG pages that have no message
    #[arg(short = 'e')]
    pub hide_empty: bool,
    /// Hides POCSAG pages that are neither text nor digits
    #[arg(short = 'u')]
    pub hide_unlikely: bool,
    /// Shows damaged pages too, with <DAMAGED> after their text
    #[arg(short = 'p')]
    pub partial: bool,
    /// Prints no banner
    #[arg(short = 'q')]
    pub quiet: bool,
    /// Prints one JSON object for each page
    #[arg(long)]
    pub json: bool,
    /// Puts this before each line
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub label: Option<String>,
    /// Puts the local time before each line
    #[arg(long)]
    pub timestamp: bool,
    /// Makes that time UTC, with microseconds
    #[arg(long)]
    pub iso8601: bool,
    /// Leaves the time out of FLEX's lines
    #[arg(long)]
    pub flex_no_ts: bool,
    /// Prints the version and the options on standard error, as multimon-ng does
    #[arg(short = 'h')]
    pub short_help: bool,
    /// Prints help
    #[arg(long = "help", action = ArgAction::Help)]
    _help: Option<bool>,
    /// The recordings; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    #[arg(short = 'b', hide = true, value_name = "BITS", value_parser = clap::value_parser!(u8).range(0..=2))]
    _correctable_bits: Option<u8>,
    #[arg(short = 'P', long = "pocsag-polarity", hide = true, value_name = "POLARITY", value_parser = ["auto", "normal", "inverted", "0", "1", "2"])]
    _polarity: Option<String>,
    #[arg(short = 'v', short_aliases = ['o', 'd', 'g'], hide = true, value_name = "N", allow_hyphen_values = true)]
    _other_numbers: Option<String>,
    #[arg(short = 'n', short_aliases = ['i', 'm', 'r', 'A', 'j', 'x', 'y'], hide = true)]
    _other_flags: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReadingName {
    Alpha,
    Numeric,
    Skyper,
    Auto,
}

impl Args {
    pub fn reading(&self) -> StandInReading {
        match self.reading {
            None => StandInReading::ByFunction,
            Some(ReadingName::Alpha) => StandInReading::Alpha,
            Some(ReadingName::Numeric) => StandInReading::Numeric,
            Some(ReadingName::Skyper) => StandInReading::Skyper,
            Some(ReadingName::Auto) => StandInReading::Auto,
        }
    }
}
