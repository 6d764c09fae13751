//! What `scripts/bench` needs of the simulated channels.
//!
//! `sensitivity PLOT.svg` prints a Markdown table of the receiver's sensitivity beside multimon-ng's, and plots it.
//! `traffic FILE.raw` writes 400 POCSAG and 400 FLEX pages as discriminator audio, to measure speed on.

mod plot;
mod trial;

use std::error::Error;

use pagerlab_codec::Mode;
use pagerlab_modem::simulate::Preset;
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
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [job, path] if job == "sensitivity" => sensitivity(path),
        [job, path] if job == "traffic" => traffic(path),
        _ => Err("use: sensitivity PLOT.svg, or traffic FILE.raw".into()),
    }
}

fn traffic(path: &str) -> Result<(), Box<dyn Error>> {
    let mut bytes = Vec::new();
    for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
        bytes.extend(Trial::new(mode, Preset::Flat, 25.0)?.bytes().repeat(400 / PAGES));
    }
    Ok(std::fs::write(path, bytes)?)
}

fn sensitivity(plot_path: &str) -> Result<(), Box<dyn Error>> {
    println!("| Channel | Decoder | {} | Most wrong | All wrong |", Mode::ALL.map(Mode::name).join(" | "));
    println!("|---|---|{}", "---:|".repeat(Mode::ALL.len() + 2));
    let mut lines = Vec::new();
    for preset in Preset::ALL {
        // multimon-ng reads no IQ.
        for decoder in [Decoder::PagerLab, Decoder::Multimon].into_iter().take(if preset == Preset::Iq { 1 } else { 2 })
        {
            let sweeps = std::thread::scope(|scope| {
                let start = |mode| scope.spawn(move || sweep(mode, preset, decoder).map_err(|error| error.to_string()));
                let outcomes = Mode::ALL.map(start).map(|thread| thread.join().map_err(|_| "a sweep panicked")?);
                outcomes.into_iter().collect::<Result<Vec<_>, String>>()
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
            lines.extend(Mode::ALL.into_iter().zip(sweeps).map(|(mode, Sweep { curve, .. })| plot::Line {
                mode,
                preset,
                decoder,
                curve,
            }));
        }
    }
    Ok(std::fs::write(plot_path, plot::svg(&lines))?)
}
