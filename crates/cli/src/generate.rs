//! `pagerlab completions` and `pagerlab man`: help for shells and for `man`, made from the options themselves.

use std::{error::Error, fs, path::PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, receive::print};

/// Prints the script with which a shell completes pagerlab's commands and options
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pagerlab completions bash > ~/.local/share/bash-completion/completions/pagerlab")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Prints the manual page, or writes one for each command into a folder
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pagerlab man | man -l -\n  pagerlab man ~/.local/share/man/man1")]
pub struct Man {
    /// Where to write pagerlab.1, pagerlab-decode.1 and the others
    folder: Option<PathBuf>,
}

pub fn completions(args: &Completions) -> Result<(), Box<dyn Error>> {
    // The generator would panic if it wrote to a closed pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "pagerlab", &mut script);
    Ok(print(&String::from_utf8(script)?)?)
}

pub fn man(args: &Man) -> Result<(), Box<dyn Error>> {
    let command = Cli::command().disable_help_subcommand(true);
    let Some(folder) = &args.folder else {
        let mut page = Vec::new();
        clap_mangen::Man::new(command).render(&mut page)?;
        return Ok(print(&String::from_utf8(page)?)?);
    };
    let written = fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
    Ok(written.map_err(|error| format!("{}: {error}", folder.display()))?)
}
