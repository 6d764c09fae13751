//! `pagerlab measure`: a radio's path from a recording of the probe, or a transmitter's faults from one of a page.

use std::{error::Error, fs, path::PathBuf};

use pagerlab_capture::{Format, Hints};
use pagerlab_codec::printable;
use pagerlab_toolkit::radio::{
    listen::{Measurement, TransmitterReport, measure},
    path::PathReport,
};

use crate::{input::Input, parse_frequency, parse_rate, receive::print};

const EXAMPLES: &str = "\
Examples:
  pagerlab encode --calibrate probe -o probe.wav      # play it into the radio, and record what that sends
  pagerlab measure heard.cu8 --rate 240k -o path.json
  pagerlab encode --capcode 1234567 --alpha Hello --signal mic --path path.json -o page.wav
  pagerlab measure page-as-heard.wav

This was tried only in simulation.";

/// Measures a voice radio's path by the probe, or checks a transmitter by a page
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What a receiver beside the radio recorded: IQ or a discriminator's flat audio, of up to two minutes
    recording: PathBuf,
    /// Saves the path, or the report on a page, as JSON
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How headerless samples are stored [default: by the file's name, or s16]
    #[arg(long)]
    format: Option<Format>,
    /// The sample rate of headerless samples [default: by the file's name, or 22050 for audio]
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    rate: Option<u32>,
    /// The frequency in the middle of an IQ band [default: by the file or its name]
    #[arg(long, alias = "center", value_name = "HZ", value_parser = parse_frequency)]
    centre: Option<f64>,
    /// The frequency that the radio should be on [default: the middle of the band]
    #[arg(long, value_name = "HZ", value_parser = parse_frequency)]
    frequency: Option<f64>,
}

pub fn run(args: &Args) -> Result<(), Box<dyn Error>> {
    let input = Input::all(std::slice::from_ref(&args.recording)).remove(0);
    let measurement = measured(args, &input).map_err(|error| format!("{}: {error}", input.label()))?;
    let (text, json) = match measurement {
        Measurement::Path(PathReport { mut path, summary, advice, .. }) => {
            path.name =
                args.output.as_ref().and_then(|file| file.file_stem()).unwrap_or_default().to_string_lossy().into();
            let unsaved = args.output.is_none().then(|| "Give -o path.json to save it for encode --path.".into());
            ([summary].into_iter().chain(advice).chain(unsaved).collect(), serde_json::to_string(&path)?)
        }
        Measurement::Transmitter(report) => (lines(&report), serde_json::to_string(&report)?),
        _ => return Err("this measurement has no words yet".into()),
    };
    if let Some(file) = &args.output {
        fs::write(file, json + "\n").map_err(|error| format!("{}: {error}", file.display()))?;
    }
    Ok(print(&(text.join("\n") + "\n"))?)
}

fn measured(args: &Args, input: &Input) -> Result<Measurement, Box<dyn Error>> {
    if input.is_pipe() {
        return Err("a recording is read more than once, so save it as a file first".into());
    }
    let reader =
        input.open(&Hints { format: args.format, rate: args.rate, centre_hz: args.centre, ..Hints::default() })?;
    let channel_hz = match (args.frequency, reader.info().centre_hz) {
        (Some(_), None) => return Err("it does not say where the middle of its band is: give --centre too".into()),
        (frequency, centre) => frequency.zip(centre).map(|(frequency, centre)| frequency - centre),
    };
    Ok(measure(reader, channel_hz)?)
}

fn lines(report: &TransmitterReport) -> Vec<String> {
    let pages = report.pages.iter().map(|page| {
        let capcode = page.capcode.map_or("?".into(), |capcode| capcode.to_string());
        format!(
            "{} page to {capcode}{}: {}",
            report.mode,
            if page.damaged { ", damaged" } else { "" },
            printable(&page.text)
        )
    });
    let figures = report
        .lines
        .iter()
        .map(|(name, value, is_good)| format!("{} {name}: {value}", if *is_good { " " } else { "!" }));
    let remedies = [
        report
            .level_factor
            .map(|factor| format!("Unless the page was shaped for a path, multiply the level by {factor:.2}.")),
        report.inverted.then(|| "Add --invert, or take it away.".into()),
        report.is_mistuned.then(|| "Correct the transmitter's frequency, if the receiver's own is right.".into()),
    ];
    pages.chain(figures).chain(remedies.into_iter().flatten()).collect()
}
