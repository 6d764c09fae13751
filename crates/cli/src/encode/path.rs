//! `encode --path`: pages as a sound for one voice radio.

use std::{error::Error, fs::File, io::Read, path::Path};

use pagerlab_codec::{Mode, Transmission};
use pagerlab_modem::{SignalKind, TransmitOptions};
use pagerlab_toolkit::{Programme, radio::path::AudioPath};

use crate::remark;

/// A path's file has about 20 kB.
const MOST_BYTES: u64 = 1_000_000;

pub(super) fn shaped(
    transmission: Transmission,
    file: &Path,
    options: &TransmitOptions,
) -> Result<Programme, Box<dyn Error>> {
    if options.signal != SignalKind::Mic {
        return Err("--path needs --signal mic".into());
    }
    let mode = transmission.mode();
    let shaped = read(file).map_err(|error| format!("{}: {error}", file.display()))?.shape(transmission)?;
    if !shaped.arrives {
        let faster = if mode == Mode::Pocsag2400 { "" } else { "a higher speed if the pager has one, or " };
        remark(&format!(
            "warning: a plain pager will probably not read this through that path. Try {faster}more volume and a new measurement"
        ));
    }
    Ok(Programme::Sounds { sounds: vec![shaped.sound] })
}

fn read(file: &Path) -> Result<AudioPath, Box<dyn Error>> {
    let mut typical = (1..).zip(AudioPath::typical());
    if let Some((_, path)) = typical.find(|(number, _)| file.as_os_str() == format!("typical{number}").as_str()) {
        return Ok(path);
    }
    let mut bytes = Vec::new();
    File::open(file)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(serde_json::from_slice(&bytes).map_err(|_| "it is not a path that pagerlab measure has saved")?)
}
