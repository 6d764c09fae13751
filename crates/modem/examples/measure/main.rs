//! What `scripts/bench` needs of the simulated channels.
//!
//! `sensitivity PART MULTIMON PLOT.svg` prints a Markdown table of the receiver's sensitivity beside that of the program
//! `MULTIMON`, and plots it. `PART` is `all`, one decoder's rows (`pagerlab` or `peer`), or the modes of the `plot`.
//! `inputs FOLDER` writes the recordings that speed is measured on.

mod inputs;
mod peer;
mod plot;
mod trial;

use std::error::Error;

use pagerlab_codec::Mode;
use pagerlab_modem::simulate::Preset;
use peer::Peer;
use trial::{Decoder, PAGES, Trial};

/// The share of pages that must arrive exactly.
const GOAL: f32 = 0.9;
const HIGHEST_DB: u8 = 36;

/// The share of pages received at each Eb/N0 in dB, rising.
type Curve = Vec<(f32, f32)>;

struct Sweep {
    curve: Curve,
    /// At each level that was tried, the pages that came out wrong and unmarked.
    wrong: Vec<usize>,
}

/// Steps up from a level at which nothing is heard until next to nothing is lost.
fn sweep(mode: Mode, preset: Preset, decoder: Decoder) -> Result<Sweep, Box<dyn Error>> {
    // Where even the strongest signal fails there is nothing to step up to.
    let strongest = Trial::new(mode, preset, HIGHEST_DB.into())?.score(decoder)?;
    let mut wrong = vec![strongest.wrong];
    if (strongest.exact as f32) < GOAL * PAGES as f32 {
        return Ok(Sweep { curve: vec![(HIGHEST_DB.into(), strongest.exact as f32 / PAGES as f32)], wrong });
    }
    let (mut curve, mut db) = (Curve::new(), 2);
    while db <= HIGHEST_DB && curve.last().is_none_or(|&(_, share)| share < 0.97) {
        let score = Trial::new(mode, preset, db.into())?.score(decoder)?;
        curve.push((db.into(), score.exact as f32 / PAGES as f32));
        wrong.push(score.wrong);
        db += if score.exact == 0 { 2 } else { 1 };
    }
    Ok(Sweep { curve, wrong })
}

/// Where the curve first crosses the goal, between its points.
fn threshold(curve: &Curve) -> String {
    match curve.windows(2).find(|pair| pair[1].1 >= GOAL) {
        Some(&[(low_db, low), (high_db, high)]) => {
            format!("{:.1}", low_db + (high_db - low_db) * (GOAL - low) / (high - low))
        }
        _ => "never".into(),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["inputs", folder] => inputs::write(folder.as_ref()),
        ["sensitivity", part, program, plot_path] => {
            let peer = Peer::new(program)?;
            let both = [Decoder::PagerLab, Decoder::Multimon(&peer)];
            let lines = match part {
                "all" => sensitivity(&both, &Mode::ALL)?,
                "plot" => sensitivity(&both, &plot::PANELS)?,
                "pagerlab" => return sensitivity(&both[..1], &Mode::ALL).map(drop),
                "peer" => return sensitivity(&both[1..], &Mode::ALL).map(drop),
                _ => return Err(format!("unknown part {part}: use pagerlab, peer or plot").into()),
            };
            Ok(std::fs::write(plot_path, plot::svg(&lines, &peer.name))?)
        }
        _ => Err("use: sensitivity all|pagerlab|peer|plot MULTIMON PLOT.svg, or inputs FOLDER".into()),
    }
}

/// Prints the table, and gives its curves.
fn sensitivity<'a>(decoders: &[Decoder<'a>], modes: &[Mode]) -> Result<Vec<plot::Line<'a>>, Box<dyn Error>> {
    let names: Vec<_> = modes.iter().map(|mode| mode.name()).collect();
    println!("| Channel | Decoder | {} | Most wrong | All wrong |", names.join(" | "));
    println!("|---|---|{}", "---:|".repeat(modes.len() + 2));
    let mut lines = Vec::new();
    for preset in Preset::ALL {
        // multimon-ng reads no IQ.
        for &decoder in decoders.iter().filter(|&&decoder| preset != Preset::Iq || decoder == Decoder::PagerLab) {
            let sweeps = std::thread::scope(|scope| {
                let start =
                    |&mode| scope.spawn(move || sweep(mode, preset, decoder).map_err(|error| error.to_string()));
                let threads: Vec<_> = modes.iter().map(start).collect();
                let outcomes = threads.into_iter().map(|thread| thread.join().map_err(|_| "a sweep panicked")?);
                outcomes.collect::<Result<Vec<_>, String>>()
            })?;
            let cells: Vec<String> = sweeps.iter().map(|sweep| threshold(&sweep.curve)).collect();
            let wrong = || sweeps.iter().flat_map(|sweep| &sweep.wrong);
            let (most, all, sent) = (wrong().max().unwrap_or(&0), wrong().sum::<usize>(), wrong().count() * PAGES);
            println!(
                "| {} | {} | {} | {most} | {all} of {sent} |",
                trial::name(preset),
                decoder.name(),
                cells.join(" | ")
            );
            lines.extend(modes.iter().zip(sweeps).map(|(&mode, Sweep { curve, .. })| plot::Line {
                mode,
                preset,
                decoder,
                curve,
            }));
        }
    }
    Ok(lines)
}
