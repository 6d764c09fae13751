//! Other people's decoders read what `pagerlab encode` writes, so that a mistake cannot hide in a round trip.

mod mic;
mod minimodem;
mod multimon;

use std::{
    io::{Seek, Write},
    process::Command,
};

/// multimon-ng's only sample rate.
const RATE: u32 = 22_050;

/// Runs a program over `input`, and gives its output.
fn run(program: &str, args: &[&str], input: &[u8]) -> Vec<u8> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let output = (Command::new(program).args(args).stdin(file).output())
        .unwrap_or_else(|error| panic!("{program} does not run ({error}): scripts/test installs it"));
    // multimon-ng 1.2.0 crashes on some garbled FLEX frames, and then it has simply not read them.
    let crashed = program == "multimon-ng" && output.status.code().is_none();
    assert!(output.status.success() || crashed, "{program} {args:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The samples that `pagerlab encode` writes for `options`, with `list` as standard input.
fn encode(options: &str, list: &str) -> Vec<f32> {
    let format = if options.contains("--signal iq") { "cf32" } else { "f32" };
    let command = format!("encode {options} --format {format} -o -");
    let bytes = run(env!("CARGO_BIN_EXE_pagerlab"), &command.split_whitespace().collect::<Vec<_>>(), list.as_bytes());
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}
