//! `pagerlab encode`: pages to an audio or IQ file.

mod flex;
mod output;
mod path;
mod signal;
mod test_signal;

use std::{
    error::Error,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use clap::{ArgGroup, ValueEnum};
use pagerlab_codec::{
    Alphabet, Content, EncodeOptions, Message, Mode, Protocol, WordsForm, encode_as, pocsag::encode_with_short_runs,
};
use pagerlab_modem::Calibration;
use pagerlab_toolkit::{Broadcast, PageList, Programme, parse_capcodes, radio::path::probe};

use crate::{letters::AlphabetArgs, remark};

const EXAMPLES: &str = "\
Examples:
  pagerlab encode --mode pocsag1200 --capcode 1234567 --alpha Hello -o page.wav
  pagerlab encode --mode flex1600/2 --capcode 1420001+1420002 --alpha 'To both' -o group.wav
  pagerlab encode --capcode 8 --alpha Hello --words c
  pagerlab encode --capcode 8 --alpha Hello --ebn0 12 --filters earphone -o weak.wav
  pagerlab encode --mode pocsag512 --list pages.csv --signal iq --rate 2M --offset 250k -o pages.cs8

Transmitting needs a licence and a frequency that you may use.";

/// Writes pages as audio for a radio, or as IQ for an SDR transmitter
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("what").required(true))]
pub struct Args {
    /// pocsag512, pocsag1200, pocsag2400, flex1600/2, flex3200/2, flex3200/4 or flex6400/4
    #[arg(long, default_value = "pocsag1200")]
    mode: Mode,
    /// The pager. Several (8+9, or repeated) make a group call in FLEX and a page each in POCSAG
    #[arg(long, value_name = "N", value_parser = parse_capcodes, allow_negative_numbers = true)]
    #[arg(required_unless_present_any = ["list", "calibrate"], conflicts_with_all = ["list", "calibrate"])]
    capcode: Vec<std::vec::Vec<u64>>,
    /// POCSAG's function [default: 3 for text, otherwise 0]
    #[arg(long, value_name = "0-3", conflicts_with_all = ["calibrate", "search"])]
    function: Option<u8>,
    /// A page of text
    #[arg(long, group = "what", value_name = "TEXT", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// A page of digits, spaces and the signs . U - [ ]
    #[arg(long, group = "what", value_name = "DIGITS", allow_hyphen_values = true)]
    numeric: Option<String>,
    /// A page with no message
    #[arg(long, group = "what")]
    tone: bool,
    /// A FLEX page of bytes
    #[arg(long, group = "what", value_name = "HEX")]
    binary: Option<String>,
    /// A FLEX operator's control text, which is not encrypted
    #[arg(long, group = "what", value_name = "TEXT", allow_hyphen_values = true)]
    secure: Option<String>,
    /// The pages of a CSV file, or of standard input (-), packed into one transmission
    #[arg(long, group = "what", value_name = "FILE")]
    list: Option<PathBuf>,
    /// For a pager that stays silent: a page at every speed, polarity and function, each naming its settings
    #[arg(long, group = "what", value_name = "SHOWS", num_args = 0..=1, default_missing_value = "text")]
    #[arg(conflicts_with = "invert")]
    search: Option<PagerShows>,
    /// A signal for setting the deviation, or the probe for pagerlab measure
    #[arg(long, group = "what", value_name = "SIGNAL")]
    calibrate: Option<CalibrationName>,
    /// The length of the calibration signal [default: 10]
    #[arg(long, conflicts_with_all = ["capcode", "list"])]
    seconds: Option<f32>,
    /// Writes the words as text in place of a signal, to standard output if there is no -o
    #[arg(long, value_name = "FORM", conflicts_with_all = ["calibrate", "search", "SignalArgs", "TestArgs"])]
    words: Option<FormName>,
    /// mic: shapes the sound for a path that pagerlab measure has saved, or for typical1 to typical4
    #[arg(long, value_name = "FILE", conflicts_with_all = ["calibrate", "search", "TestArgs", "level", "edge", "coupling", "bass_cut", "pre_emphasis"])]
    path: Option<PathBuf>,
    #[command(flatten)]
    alphabet: AlphabetArgs,
    #[command(flatten)]
    output: output::OutputArgs,
    #[command(flatten)]
    signal: signal::SignalArgs,
    #[command(flatten)]
    test: test_signal::TestArgs,
    #[command(flatten)]
    flex: flex::FlexArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum PagerShows {
    Text,
    Digits,
}

#[derive(Clone, Copy, ValueEnum)]
enum CalibrationName {
    Reversals,
    CarrierNull,
    Probe,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormName {
    /// Eight hex digits a word
    Hex,
    /// An array in C
    C,
    /// All that goes on air, the preamble too
    Bits,
    /// The mode, and the words in hex
    Json,
}

/// Every refusal comes before the file is opened, so a mistake leaves an existing file alone.
pub fn run(args: &Args) -> Result<(), Box<dyn Error>> {
    if let Some(name) = args.words {
        let form = match name {
            FormName::Hex => WordsForm::Hex,
            FormName::C => WordsForm::C,
            FormName::Bits => WordsForm::Bits,
            FormName::Json => WordsForm::Json,
        };
        let Programme::Pages { transmission } = args.programme()? else { return Err("only pages have words".into()) };
        return args.output.write_text(&transmission.write_words(form));
    }
    let target = args.output.target()?;
    let options = args.signal.options(&target)?;
    let programme = match (args.programme()?, &args.path) {
        (Programme::Pages { transmission }, Some(file)) => path::shaped(transmission, file, &options)?,
        (programme, _) => programme,
    };
    let broadcast = match (programme, args.test.get()) {
        (Programme::Pages { transmission }, Some(test)) => Broadcast::test_signal(transmission, &options, &test)?,
        (programme, _) => Broadcast::new(programme, &options)?,
    };
    target.write(broadcast, &options)
}

impl Args {
    fn programme(&self) -> Result<Programme, Box<dyn Error>> {
        let mode = self.mode;
        let capcodes = self.capcode.concat();
        let flex = self.flex.options(mode)?;
        if (self.calibrate.is_some() || self.search.is_some()) && flex != Default::default() {
            return Err("FLEX's options apply only to pages, not to --calibrate or --search".into());
        }
        let (message_options, frame_options) = flex;
        if let Some(name) = self.calibrate {
            let kind = match name {
                CalibrationName::Reversals => Calibration::Reversals,
                CalibrationName::CarrierNull => Calibration::CarrierNull,
                CalibrationName::Probe if self.seconds.is_some() => return Err("the probe has its own length".into()),
                CalibrationName::Probe => return Ok(Programme::Sounds { sounds: vec![probe()] }),
            };
            return Ok(Programme::Calibration { kind, mode, seconds: self.seconds.unwrap_or(10.0) });
        }
        if let Some(shows) = self.search {
            let [capcode] = capcodes[..] else { return Err("--search takes one capcode".into()) };
            return Ok(Programme::Search { protocol: mode.protocol(), capcode, numeric: shows == PagerShows::Digits });
        }
        let alphabet = self.alphabet.get();
        let options = EncodeOptions { charset: alphabet.charset(), flex: frame_options };
        let mut messages = match &self.list {
            Some(path) => {
                read_list(path, mode, &options, &alphabet).map_err(|error| format!("{}: {error}", path.display()))?
            }
            None => vec![Message { capcodes, ..Message::new(0, self.content()) }],
        };
        for message in &mut messages {
            message.function = message.function.or(self.function);
            message.flex = message_options.clone();
        }
        let encoded = match self.path.is_some() && mode.protocol() == Protocol::Pocsag {
            true => encode_with_short_runs(mode, &messages, &alphabet),
            false => encode_as(mode, &messages, &options, &alphabet),
        };
        let transmission = encoded.map_err(|error| match error.message {
            Some(index) if self.list.is_some() => format!("page {} of the list: {error}", index + 1),
            _ => error.reason,
        })?;
        Ok(Programme::Pages { transmission })
    }

    fn content(&self) -> Content {
        (self.alpha.clone().map(Content::Alpha))
            .or(self.numeric.clone().map(Content::Numeric))
            .or(self.binary.clone().map(Content::Binary))
            .or(self.secure.clone().map(Content::Secure))
            .unwrap_or(Content::Tone)
    }
}

fn read_list(
    path: &Path,
    mode: Mode,
    options: &EncodeOptions,
    alphabet: &Alphabet,
) -> Result<Vec<Message>, Box<dyn Error>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(PageList::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let list = PageList::read_as(&bytes, mode, options, alphabet)?;
    for line in list.remarks.into_iter().chain(list.bad_rows.iter().map(ToString::to_string)) {
        remark(&format!("{}: {line}", path.display()));
    }
    match list.bad_rows.len() {
        0 => Ok(list.messages),
        bad => {
            Err(format!("nothing was written, as {bad} of {} rows cannot be sent", bad + list.messages.len()).into())
        }
    }
}
