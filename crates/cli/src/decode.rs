//! `pagerlab decode`: recordings and pipes to lines of pages.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, IsTerminal, Read, Write},
    path::{Path, PathBuf},
    process::ExitCode,
    time::SystemTime,
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pagerlab_capture::{Error, Format, Hints, Reader, Source};
use pagerlab_codec::{Charset, printable};
use pagerlab_modem::{Event, ReceiverOptions};
use pagerlab_toolkit::{Decoding, Entry, Export};

use crate::{parse_frequency, parse_rate, progress::Progress, remark};

const EXAMPLES: &str = "\
Examples:
  pagerlab decode scanner.wav voicemail.m4a
  pagerlab decode --json --rate 2.4M --centre 439.5M capture.cu8
  rtl_fm -f 439.9875M -s 22050 | pagerlab decode -";

/// Finds the pages in audio or IQ recordings
///
/// Protocol, speed, polarity and every carrier in an IQ band are found without being told. It reads WAV, FLAC, AIFF,
/// MP3, Ogg Vorbis, M4A, SigMF and headerless samples, and exits 0 when it has read all its input, pages or none.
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
    /// Takes the input as IQ; headerless bytes are then cu8 unless told otherwise
    #[arg(long)]
    iq: bool,
    /// How headerless samples are stored [default: by the file's name, or s16]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::ALL.map(Format::name)).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// The sample rate of headerless samples [default: by the file's name, or 22050 for audio]
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    rate: Option<u32>,
    /// The frequency in the middle of an IQ band, such as 439.5M [default: by the file or its name]
    #[arg(long, alias = "center", value_name = "HZ", value_parser = parse_frequency)]
    centre: Option<f64>,
    /// The pagers' character set: ascii, de, dk, se, fr, si or skyper
    #[arg(long, value_name = "NAME", default_value_t)]
    charset: Charset,
    /// The recordings; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Args {
    fn export(&self) -> Export {
        let flags = [(self.json, Export::JsonLines), (self.multimon, Export::Multimon), (self.csv, Export::Csv)];
        flags.into_iter().find(|(given, _)| *given).map_or(Export::Text, |(_, export)| export)
    }
}

/// A failure of one input leaves the others to be read. A failure of the output ends the run.
enum Failure {
    Input(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

pub fn run(args: &Args) -> io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    let mut sigmf_done = HashSet::new();
    print(&args.export().header())?;
    for path in &args.files {
        // A shell's `*` names both halves of a SigMF recording.
        let sigmf_data = sigmf_half(path, "sigmf-data");
        if sigmf_data.clone().is_some_and(|data| !sigmf_done.insert(data)) {
            continue;
        }
        let label = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        match decode(sigmf_data.as_ref().filter(|data| data.exists()).unwrap_or(path), &label, args) {
            Ok(()) => {}
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => {
                remark(&format!("{label}: {error}{}", advice(&error)));
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

fn decode(path: &Path, label: &str, args: &Args) -> Result<(), Failure> {
    let hints = Hints {
        name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        format: args.format,
        rate: args.rate,
        centre_hz: args.centre,
        iq: args.iq,
        sigmf_meta: sigmf_meta(path)?,
    };
    let options = ReceiverOptions { charset: args.charset, bursts: false };
    let mut decoding = Decoding::new(Reader::open(source(path)?, &hints)?, options)?;
    let info = decoding.info().clone();
    let mut progress = Progress::new(printable(label), info.frames.map(|frames| frames as f64 / f64::from(info.rate)));
    let export = args.export();
    if export == Export::Text && args.files.len() > 1 {
        print(&format!("==> {} <==\n", printable(label))).map_err(Failure::Output)?;
    }
    let mut pages = 0;
    while let Some(events) = decoding.next() {
        let mut lines = String::new();
        for event in events? {
            if let Event::Page(reception) = event {
                let file = (path != Path::new("-")).then(|| label.into());
                // multimon-ng stamps its lines with the computer's clock.
                let received_ms = SystemTime::UNIX_EPOCH.elapsed().ok().filter(|_| export == Export::Multimon);
                let received_ms = received_ms.map(|time| time.as_millis() as f64);
                lines += &export.line(&Entry { file, received_ms, ..reception.into() });
                pages += 1;
            }
        }
        if !lines.is_empty() {
            progress.suspend(|| print(&lines)).map_err(Failure::Output)?;
        }
        progress.update(decoding.seconds(), pages);
    }
    drop(progress);
    if let Some(diagnosis) = decoding.diagnosis() {
        let (seconds, kind) = (decoding.seconds(), if decoding.is_iq() { "IQ" } else { "audio" });
        remark(&format!(
            "{label}: no pages in {seconds:.1} s of {} {kind} at {} Hz. {diagnosis}",
            info.format, info.rate
        ));
    }
    Ok(())
}

fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

fn source(path: &Path) -> Result<Source, Error> {
    if path == Path::new("-") {
        if io::stdin().is_terminal() {
            return Err(Error::Unsuitable("it is the keyboard: pipe samples in, or name a file".into()));
        }
        return Ok(Source::pipe(io::stdin()));
    }
    let file = File::open(path)?;
    match file.metadata()? {
        kind if kind.is_dir() => Err(Error::NotARecording("a folder")),
        kind if kind.is_file() => Ok(Source::seekable(file)?),
        _ => Ok(Source::pipe(file)),
    }
}

/// The half with `extension` of the SigMF recording that `path` is either half of.
fn sigmf_half(path: &Path, extension: &str) -> Option<PathBuf> {
    matches!(path.extension()?.to_str()?, "sigmf-data" | "sigmf-meta").then(|| path.with_extension(extension))
}

fn sigmf_meta(path: &Path) -> Result<Option<String>, Error> {
    let Some(meta) = sigmf_half(path, "sigmf-meta").filter(|meta| meta != path && meta.exists()) else {
        return Ok(None);
    };
    let mut bytes = Vec::new();
    File::open(meta)?.take(Hints::MAX_SIGMF_META_BYTES).read_to_end(&mut bytes)?;
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

fn advice(error: &Error) -> &'static str {
    match error {
        Error::UnknownRate(_) => ". Give it with --rate, such as --rate 2.4M",
        Error::UnknownFormat => ". If it is headerless samples, give --format and --rate",
        Error::NotARecording("text") => ". If it holds words in hex or binary, use pagerlab explain",
        Error::Unsupported(_) => ". Convert it on the way: ffmpeg -i FILE -f wav - | pagerlab decode -",
        _ => "",
    }
}
