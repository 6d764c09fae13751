//! `pagerlab decode`: recordings and pipes to lines of pages.

use std::{path::PathBuf, process::ExitCode};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pagerlab_capture::{Error, Format, Hints, Info, Reader};
use pagerlab_codec::{Page, printable};
use pagerlab_modem::{ReceiverOptions, Reception};
use pagerlab_toolkit::{
    Account, Decoding, Entry, Export,
    names::{Action, Names},
};

use crate::{
    alerts::Alerts,
    input::Input,
    letters::ReadingArgs,
    names, parse_frequency, parse_rate,
    receive::{self, now_ms, print},
    stretch::{self, StretchArgs},
};

const EXAMPLES: &str = "\
Examples:
  pagerlab decode scanner.wav voicemail.m4a
  pagerlab decode --json --rate 2.4M --centre 439.5M capture.cu8
  rtl_fm -f 439.9875M -s 22050 | pagerlab decode -
  rtl_fm -f 439.9875M -s 22050 | pagerlab decode --names names.csv --on-alert 'cat >> alerts.jsonl' -";

/// Finds the pages in audio or IQ recordings
///
/// Protocol, speed, polarity and every carrier in an IQ band are found without being told. It reads WAV, FLAC, AIFF,
/// MP3, Ogg Vorbis, M4A, SigMF, headerless samples and the captures of a Flipper Zero, a PortaPack and SDRangel, gzipped
/// or not. It exits 0 when it has read all its input, pages or none.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Prints one JSON object for each page
    #[arg(long, group = "output")]
    json: bool,
    /// Prints the lines that multimon-ng would
    #[arg(long, group = "output")]
    multimon: bool,
    /// Prints a table for spreadsheets
    #[arg(long, group = "output")]
    csv: bool,
    /// Prints one JSON object for each transmission, with the reason if it gave no page
    #[arg(long, group = "output", conflicts_with = "names")]
    transmissions: bool,
    /// Notes when each page arrived, in UTC: by the recording's own start time if it has one, or else by the clock
    #[arg(long)]
    timestamp: bool,
    /// Names the capcodes from a list: PDW's filters.ini, PagerMon's CSV, or any table of capcodes and names
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,
    /// Prints only the pages that the list does not hide, or only those that it alerts on
    #[arg(long, value_name = "PAGES", requires = "names")]
    only: Option<Only>,
    /// Has the shell run this for each alert, with the page as a line of JSON on its input
    #[arg(long, value_name = "COMMAND", requires = "names")]
    on_alert: Option<String>,
    /// Leaves out damaged pages, for programs that would take them for whole ones
    #[arg(long)]
    skip_damaged: bool,
    /// Takes the input as IQ; headerless bytes are then cu8 unless told otherwise
    #[arg(long)]
    iq: bool,
    /// How headerless samples are stored [default: by the file's name, or s16]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::EVERY.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// The sample rate of headerless samples [default: by the file's name, or 22050 for audio]
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    rate: Option<u32>,
    /// The sample rate at which a recording was really made, where its header is wrong
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    true_rate: Option<u32>,
    /// The frequency in the middle of an IQ band, such as 439.5M [default: by the file or its name]
    #[arg(long, alias = "center", value_name = "HZ", value_parser = parse_frequency)]
    centre: Option<f64>,
    #[command(flatten)]
    stretch: StretchArgs,
    #[command(flatten)]
    letters: ReadingArgs,
    /// The recordings; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Only {
    Shown,
    Alerts,
}

impl Only {
    fn admits(self, action: Action) -> bool {
        match self {
            Self::Shown => action != Action::Hide,
            Self::Alerts => action == Action::Alert,
        }
    }
}

impl Args {
    fn export(&self) -> Export {
        let flags = [
            (self.json || self.transmissions, Export::JsonLines),
            (self.multimon, Export::Multimon),
            (self.csv, Export::Csv),
        ];
        flags.into_iter().find(|(given, _)| *given).map_or(Export::Text, |(_, export)| export)
    }
}

pub fn run(args: &Args) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let needs_alerts = args.on_alert.is_some() || args.only == Some(Only::Alerts);
    let names = args.names.as_deref().map(|path| names::read(path, needs_alerts)).transpose()?;
    let export = args.export();
    print(&if names.is_some() { export.header_with_action() } else { export.header() })?;
    let mut decode =
        Decode { args, export, names, alerts: args.on_alert.as_deref().map(Alerts::new), heard: Vec::new() };
    Ok(receive::run(&mut decode, &Input::all(&args.files))?)
}

struct Decode<'a> {
    args: &'a Args,
    export: Export,
    names: Option<Names>,
    alerts: Option<Alerts>,
    /// With `--mode`, the present input's pages.
    heard: Vec<Page>,
}

impl receive::Command for Decode<'_> {
    fn open(&self, input: &Input) -> Result<Reader, Error> {
        let &Args { format, rate, true_rate, centre, iq, .. } = self.args;
        if self.args.stretch.mode.is_some() && input.is_pipe() {
            return Err(Error::Unsuitable("--mode reads a recording twice, so it takes a file and not a pipe".into()));
        }
        let reader =
            input.open(&Hints { format, rate: true_rate.or(rate), centre_hz: centre, iq, ..Hints::default() })?;
        reader.at_rate(true_rate)
    }

    fn decoding(&self, reader: Reader) -> Result<Decoding, Error> {
        let start = if self.args.transmissions { Decoding::accounting } else { Decoding::new };
        self.args.stretch.decoding(reader, |reader| start(reader, self.options()))
    }

    fn account_line(&self, account: &Account, input: &Input) -> String {
        stretch::account_line(account, input.file())
    }

    fn further_pages(&mut self, decoding: &Decoding, input: &Input) -> Result<Vec<Reception>, Error> {
        let Some(mode) = self.args.stretch.mode else { return Ok(Vec::new()) };
        self.args.stretch.guessed(self.open(input)?, mode, decoding.is_iq(), self.options().charset, &self.heard)
    }

    fn options(&self) -> ReceiverOptions {
        ReceiverOptions { charset: self.args.letters.charset(), bursts: false }
    }

    fn begin(&mut self, input: &Input) -> String {
        self.heard.clear();
        if let Some(alerts) = &mut self.alerts {
            alerts.begin_input();
        }
        let is_needed = self.export == Export::Text && self.args.files.len() > 1;
        if is_needed { format!("==> {} <==\n", printable(&input.label())) } else { String::new() }
    }

    fn lines(&mut self, reception: Reception, input: &Input, info: &Info) -> String {
        self.heard.extend(self.args.stretch.mode.map(|_| reception.page.clone()));
        if self.args.transmissions || self.args.skip_damaged && reception.page.damaged {
            return String::new();
        }
        let received_ms = if self.args.timestamp {
            Some(info.started_ms.map_or_else(now_ms, |started_ms| started_ms + 1000.0 * reception.page.time))
        } else {
            // multimon-ng stamps its FLEX lines with the computer's clock.
            (self.export == Export::Multimon).then(now_ms)
        };
        let entry = Entry::from(reception);
        let page = self.args.letters.apply(entry.page);
        let entry = Entry { page, file: input.file(), received_ms, ..entry };
        let Some(verdict) = self.names.as_ref().map(|names| names.verdict(&entry.page)) else {
            return self.export.line(&entry);
        };
        let (entry, action) = (Entry { name: verdict.name, ..entry }, verdict.action);
        if let Some(alerts) = self.alerts.as_mut().filter(|_| action == Action::Alert) {
            alerts.raise(&entry);
        }
        let is_printed = self.args.only.is_none_or(|only| only.admits(action));
        if is_printed { self.export.line_with_action(&entry, action) } else { String::new() }
    }

    fn advice(&self, error: &Error, input: &Input) -> &'static str {
        match error {
            Error::UnknownRate(_) if input.wants_txt() => {
                ". The .TXT file in which a PortaPack notes it is missing: put that beside it, or give --rate 500k or the like"
            }
            Error::UnknownRate(_) => ". Give it with --rate, such as --rate 2.4M",
            Error::UnknownFormat => ". If it is headerless samples, give --format and --rate",
            Error::NotARecording("text") => ". If it holds words in hex or binary, use pagerlab explain",
            Error::Unsupported(_) => ". Convert it on the way: ffmpeg -i FILE -f wav - | pagerlab decode -",
            _ => "",
        }
    }
}
