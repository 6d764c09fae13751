//! `pagerlab multimon-ng`: the receiver behind that program's options and lines, for the programs that start it.
//!
//! BOSWatch gives up when standard error holds "error" or "invalid", so only a real failure may use those words.

mod decoders;
mod options;

use std::{
    error::Error,
    io::{self, Write},
    process::ExitCode,
};

use clap::{ArgMatches, Args as _};
use jiff::{Timestamp, Zoned};
pub use options::Args;
use pagerlab_capture::{Error as InputError, Format, Hints, Info, Reader};
use pagerlab_codec::{Kind, Page, Protocol};
use pagerlab_modem::{ReceiverOptions, Reception};
use pagerlab_toolkit::{Entry, StandIn};

use self::decoders::Decoders;
use crate::{
    input::Input,
    receive::{self, now_ms, print},
    remark,
};

/// The name of the command, and of a link through which PagerLab runs it.
pub const NAME: &str = "multimon-ng";
const ORIGINAL: &str = "multimon-ng 1.5.0";

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode, Box<dyn Error>> {
    if args.short_help {
        return Ok(print_usage().map(|()| ExitCode::SUCCESS)?);
    }
    let decoders = Decoders::chosen(matches);
    let (served, lacking) = (decoders.served().join(" "), decoders.lacking().join(" "));
    let only = "It stands in for multimon-ng's POCSAG512, POCSAG1200, POCSAG2400, FLEX and FLEX_NEXT alone";
    if served.is_empty() {
        let cause = if lacking.is_empty() { "no decoder is on".into() } else { format!("PagerLab lacks {lacking}") };
        return Err(format!("error: {cause}. {only}").into());
    }
    if args.files.is_empty() || args.input_type.as_deref() == Some("hw") {
        return Err("error: PagerLab opens no sound card. Name a file, or pipe one in: \
                    arecord -t raw -f S16_LE -r 22050 | multimon-ng -t raw -"
            .into());
    }
    if !lacking.is_empty() {
        remark(&format!("PagerLab lacks {lacking}, and goes on with {served}. {only}"));
    }
    if !args.quiet {
        remark(&format!("version {}, standing in for {ORIGINAL}", env!("CARGO_PKG_VERSION")));
        if !args.json {
            print(&format!("Enabled demodulators: {served}\n"))?;
        }
    }
    let (json, charset, label) = (args.json, args.charset, args.label.clone());
    let style = StandIn { json, reading: args.reading(), charset, label, flex_clock: !args.flex_no_ts };
    Ok(receive::run(&mut Multimon { args, decoders, style }, &Input::all(&args.files))?)
}

/// mmng-ui takes the version from the first line of standard error, and looks below it for `--json`.
fn print_usage() -> io::Result<()> {
    let usage = Args::augment_args(clap::Command::new(NAME)).render_help();
    write!(io::stderr(), "{ORIGINAL}\n  as PagerLab {} stands in for it\n\n{usage}", env!("CARGO_PKG_VERSION"))
}

struct Multimon<'a> {
    args: &'a Args,
    decoders: Decoders,
    style: StandIn,
}

impl Multimon<'_> {
    fn shows(&self, page: &Page) -> bool {
        let is_hidden = match (page.mode.protocol(), page.kind) {
            (Protocol::Pocsag, Kind::Tone) => self.args.hide_empty,
            (Protocol::Pocsag, Kind::Binary) => self.args.hide_unlikely,
            _ => false,
        };
        !is_hidden && (self.args.partial || !page.damaged)
    }

    fn stamp(&self) -> Option<String> {
        self.args.timestamp.then(|| match self.args.iso8601 {
            true => Timestamp::now().strftime("%Y-%m-%dT%H:%M:%S%.6f").to_string(),
            false => Zoned::now().strftime("%Y-%m-%d %H:%M:%S").to_string(),
        })
    }
}

impl receive::Command for Multimon<'_> {
    fn open(&self, input: &Input) -> Result<Reader, InputError> {
        let raw = Hints { format: Some(Format::S16), rate: Some(Hints::USUAL_AUDIO_RATE), ..Hints::default() };
        match self.args.input_type.as_deref() {
            Some("raw") => input.open(&raw),
            Some(_) => input.open(&Hints::default()),
            None => match input.open(&Hints::default()) {
                Err(InputError::UnknownFormat) if !input.is_pipe() => input.open(&raw),
                opened => opened,
            },
        }
    }

    fn options(&self) -> ReceiverOptions {
        ReceiverOptions::default()
    }

    /// Intercept joins standard error to the output on one terminal, and matches each line from its start.
    fn shows_progress(&self) -> bool {
        false
    }

    fn lines(&mut self, reception: Reception, _: &Input, _: &Info) -> String {
        if !self.shows(&reception.page) {
            return String::new();
        }
        let (entry, stamp) = (Entry { received_ms: Some(now_ms()), ..reception.into() }, self.stamp());
        let mut lines = String::new();
        if self.decoders.include(entry.page.mode) {
            lines += &self.style.line(&entry, stamp.as_deref());
        }
        // In JSON the two decoders would give the same object twice.
        if self.decoders.include_flex_next(entry.page.mode) && (lines.is_empty() || !self.style.json) {
            lines += &self.style.flex_next_line(&entry, stamp.as_deref());
        }
        lines
    }

    fn advice(&self, error: &InputError, _: &Input) -> &'static str {
        match error {
            InputError::Unsupported(_) | InputError::UnknownFormat => {
                ". Convert it on the way: sox FILE -t wav - | multimon-ng -t wav -"
            }
            _ => "",
        }
    }
}
