//! Writes a simulated 2.4 MS/s cu8 capture with eight busy carriers, for benchmarks, and prints how many pages it holds.
//!
//! Usage: `busy_band FILE MEGABYTES`. The pages of the bursts that the end of the file cuts off are counted apart.

use std::{error::Error, fs::File};

use pagerlab_capture::{Format, Writer};
use pagerlab_modem::simulate::BusyBand;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, megabytes] = &arguments[..] else { return Err("usage: busy_band FILE MEGABYTES".into()) };
    let megabytes: u32 = megabytes.parse()?;
    let mut writer = Writer::raw(File::create(path)?, Format::Cu8);
    let (mut band, mut iq, mut sent) = (BusyBand::new(1), vec![0.0; 1_000_000], Vec::new());
    for _ in 0..megabytes {
        sent.extend(band.fill(&mut iq));
        writer.write(&iq)?;
    }
    writer.finish()?;
    let seconds = f64::from(megabytes) * 5e5 / f64::from(BusyBand::RATE);
    let whole = sent.iter().filter(|page| page.end <= seconds).count();
    println!("{whole} pages, and {} more in bursts that its end cuts off", sent.len() - whole);
    Ok(())
}
