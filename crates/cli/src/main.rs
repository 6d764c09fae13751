//! The `pagerlab` command.

mod alerts;
mod decode;
mod encode;
mod explain;
mod generate;
mod input;
mod letters;
mod measure;
mod multimon;
mod names;
mod progress;
mod receive;
mod stretch;

use std::{
    error::Error,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use pagerlab_capture::parse_hertz;
use pagerlab_codec::printable;

/// Encodes, decodes and explains POCSAG and FLEX pages.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Encode(Box<encode::Args>),
    Decode(decode::Args),
    Explain(explain::Args),
    Measure(measure::Args),
    #[command(name = multimon::NAME)]
    Multimon(multimon::Args),
    Completions(generate::Completions),
    Man(generate::Man),
}

fn main() -> ExitCode {
    let matches = parse_arguments();
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let outcome: Result<ExitCode, Box<dyn Error>> = match command {
        Command::Decode(args) => decode::run(&args),
        Command::Encode(args) => encode::run(&args).map(|()| ExitCode::SUCCESS),
        Command::Explain(args) => explain::run(&args).map(|()| ExitCode::SUCCESS),
        Command::Measure(args) => measure::run(&args).map(|()| ExitCode::SUCCESS),
        Command::Multimon(args) => multimon::run(&args, matches.subcommand_matches(multimon::NAME).unwrap_or(&matches)),
        Command::Completions(args) => generate::completions(&args).map(|()| ExitCode::SUCCESS),
        Command::Man(args) => generate::man(&args).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        // Whoever reads the output has all they want, as with `| head`.
        if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        remark(&error.to_string());
        ExitCode::FAILURE
    })
}

/// Started through a link named `multimon-ng`, the program is that command.
fn parse_arguments() -> ArgMatches {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if arguments.first().and_then(|program| Path::new(program).file_stem()).is_some_and(|name| name == multimon::NAME) {
        arguments.splice(..1, ["pagerlab".into(), multimon::NAME.into()]);
    }
    Cli::command().get_matches_from(arguments)
}

/// Writes a line to standard error. File names and headers may hold control codes, which are made visible.
fn remark(message: &str) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "pagerlab: {}", printable(message));
}

/// Reads a sample rate as people write it.
fn parse_rate(text: &str) -> Result<u32, String> {
    let hertz = parse_hertz(text).ok_or("give a number of samples a second, such as 48000, 250k or 2.4M")?;
    u32::try_from(hertz.round() as u64).map_err(|_| "no recording has so high a rate".into())
}

/// Reads a radio frequency as people write it.
fn parse_frequency(text: &str) -> Result<f64, String> {
    let hertz = pagerlab_capture::parse_frequency(text).filter(|&hertz| hertz >= 1e5);
    hertz.ok_or("give a radio frequency, such as 439.9875M".into())
}
