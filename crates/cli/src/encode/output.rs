//! Where the signal goes, and the type of file that the name asks for.

use std::{
    error::Error,
    fs::{self, File},
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use pagerlab_capture::{Format, Hints};
use pagerlab_toolkit::{Broadcast, Container, FileType, SendError};

use crate::{parse_frequency, remark};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// The file, whose ending picks its type: .wav .raw .f32 .cs8 .cs16 .cf32 .cu8 .sigmf .sigmf-meta. With -, samples
    /// with no header go to standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// How samples are stored, where the name does not say: s16, f32, cu8, cs8, cs16 or cf32 [default: s16 or cs16]
    #[arg(long)]
    format: Option<Format>,
    /// iq: the frequency to tune the SDR to, which is noted in WAV and SigMF files
    #[arg(long, alias = "center", value_name = "HZ", value_parser = parse_frequency)]
    centre: Option<f64>,
}

pub(super) struct Target<'a> {
    path: &'a Path,
    file: FileType,
    /// Whether it is a SigMF recording in two files.
    pair: bool,
}

impl OutputArgs {
    pub(super) fn target(&self) -> Result<Target<'_>, String> {
        let ending = self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let pair = matches!(ending.as_str(), "sigmf-meta" | "sigmf-data");
        let named = ending.parse::<Format>().ok();
        if let Some((named, format)) = named.zip(self.format).filter(|(named, format)| named != format) {
            return Err(format!("the file's name says {named} and --format says {format}: change one"));
        }
        let container = match ending.as_str() {
            "wav" => Container::Wav,
            "sigmf" => Container::Sigmf,
            "" | "raw" | "pcm" | "iq" | "bin" => Container::Raw,
            _ if pair || named.or(self.format).is_some() => Container::Raw,
            _ => {
                return Err(format!(
                    "cannot write .{ending} files: end the name in .wav, .raw, .cs8, .cs16, .cf32 or .sigmf"
                ));
            }
        };
        let file = FileType { container, format: named.or(self.format), centre_hz: self.centre };
        Ok(Target { path: &self.output, file, pair })
    }
}

impl Target<'_> {
    pub(super) fn is_for_iq(&self) -> bool {
        self.file.format.map_or(self.pair || self.file.container == Container::Sigmf, Format::is_iq)
    }

    /// The sample rate that suits the file, where that is not the modulator's default.
    pub(super) fn usual_rate(&self, iq: bool) -> Option<u32> {
        let headerless = self.file.container == Container::Raw && !self.pair;
        if headerless && !iq { Some(Hints::USUAL_AUDIO_RATE) } else { self.file.usual_rate() }
    }

    pub(super) fn has_centre(&self) -> bool {
        self.file.centre_hz.is_some()
    }

    pub(super) fn write(&self, broadcast: Broadcast) -> Result<(), Box<dyn Error>> {
        let metadata = broadcast.metadata(&self.file)?;
        let seconds = broadcast.frames() as f64 / f64::from(metadata.rate);
        if self.path == Path::new("-") {
            if io::stdout().is_terminal() {
                return Err("samples are not for a terminal: name a file with -o, or pipe them to a program".into());
            }
            return match broadcast.save(&self.file, "", io::stdout().lock()) {
                Ok(_) => Ok(()),
                // Unwrapped, so that a closed pipe is known for what it is.
                Err(SendError::Io(error)) => Err(error.into()),
                Err(error) => Err(error.into()),
            };
        }
        let save = || -> Result<(), SendError> {
            let data = if self.pair { self.path.with_extension("sigmf-data") } else { self.path.into() };
            let name = self.path.file_stem().unwrap_or_default().to_string_lossy();
            broadcast.save(&self.file, &name, File::create(data)?)?;
            if self.pair {
                fs::write(self.path.with_extension("sigmf-meta"), metadata.to_sigmf())?;
            }
            Ok(())
        };
        save().map_err(|error| format!("{}: {error}", self.path.display()))?;
        if io::stderr().is_terminal() {
            remark(&format!(
                "wrote {}: {seconds:.2} s of {} at {} Hz",
                self.path.display(),
                metadata.format,
                metadata.rate
            ));
        }
        Ok(())
    }
}
