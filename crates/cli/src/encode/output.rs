//! Where the signal goes, and the type of file that the name asks for.

use std::{
    error::Error,
    fs::{self, File},
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use pagerlab_capture::{Format, Hints};
use pagerlab_modem::TransmitOptions;
use pagerlab_toolkit::{Broadcast, Container, FileType, SendError};

use crate::{parse_frequency, remark};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// The file, whose ending picks its type: .wav .raw .f32 .cs8 .cs16 .cf32 .cu8 .sigmf .sigmf-meta, .sub for a
    /// Flipper Zero, or .C16 or .C8 for a PortaPack. With -, samples with no header go to standard output
    #[arg(short, long, value_name = "FILE", required_unless_present = "words")]
    output: Option<PathBuf>,
    /// How samples are stored, where the name does not say: s16, f32, cu8, cs8, cu16, cs16 or cf32 [default: s16 or cs16]
    #[arg(long)]
    format: Option<Format>,
    /// iq: the frequency to tune the SDR to, which is noted in WAV and SigMF files. A .sub, .C16 or .C8 needs it
    #[arg(long, alias = "center", value_name = "HZ", value_parser = parse_frequency)]
    centre: Option<f64>,
    /// .sub: uses the Flipper's stock preset, with half the deviation, for firmware that refuses a custom one
    #[arg(long)]
    stock_preset: bool,
}

pub(super) struct Target<'a> {
    path: &'a Path,
    file: FileType,
    /// Whether it is a SigMF recording in two files.
    pair: bool,
}

impl OutputArgs {
    fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub(super) fn write_text(&self, text: &str) -> Result<(), Box<dyn Error>> {
        if self.path() == Path::new("-") {
            return Ok(io::stdout().write_all(text.as_bytes())?);
        }
        Ok(fs::write(self.path(), text).map_err(|error| format!("{}: {error}", self.path().display()))?)
    }

    pub(super) fn target(&self) -> Result<Target<'_>, String> {
        let ending = self.path().extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let pair = matches!(ending.as_str(), "sigmf-meta" | "sigmf-data");
        let named = ending.parse::<Format>().ok();
        if let Some((named, format)) = named.zip(self.format).filter(|(named, format)| named != format) {
            return Err(format!("the file's name says {named} and --format says {format}: change one"));
        }
        // A format says that the name does not, so the samples then go out bare.
        let for_device = self.format.is_none();
        let format = if ending == "c8" && for_device { Some(Format::Cs8) } else { named.or(self.format) };
        let container = match ending.as_str() {
            "sub" if for_device && self.stock_preset => Container::FlipperStock,
            _ if self.stock_preset => return Err("--stock-preset needs a file whose name ends in .sub".into()),
            "sub" if for_device => Container::Flipper,
            "c16" | "c8" if for_device => Container::Portapack,
            "wav" => Container::Wav,
            "sigmf" => Container::Sigmf,
            "" | "raw" | "pcm" | "iq" | "bin" => Container::Raw,
            _ if pair || format.is_some() => Container::Raw,
            _ => {
                return Err(format!(
                    "cannot write .{ending} files: end the name in .wav, .raw, .cs8, .cs16, .cf32, .sigmf, .sub or .C16, \
                     or give --words for text"
                ));
            }
        };
        let file = FileType { container, format, centre_hz: self.centre };
        let target = Target { path: self.path(), file, pair };
        if target.is_for_device() && self.centre.is_none() {
            return Err(format!("a .{ending} file needs the frequency to send on: give it as in --centre 433.92M"));
        }
        Ok(target)
    }
}

impl Target<'_> {
    pub(super) fn is_for_iq(&self) -> bool {
        let usually_iq = self.pair || self.file.container == Container::Sigmf || self.is_for_device();
        self.file.format.map_or(usually_iq, Format::is_iq)
    }

    fn is_for_device(&self) -> bool {
        matches!(self.file.container, Container::Flipper | Container::FlipperStock | Container::Portapack)
    }

    /// The sample rate that suits the file, where that is not the modulator's default.
    pub(super) fn usual_rate(&self, iq: bool) -> Option<u32> {
        let headerless = self.file.container == Container::Raw && !self.pair;
        if headerless && !iq { Some(Hints::USUAL_AUDIO_RATE) } else { self.file.usual_rate() }
    }

    pub(super) fn has_centre(&self) -> bool {
        self.file.centre_hz.is_some()
    }

    pub(super) fn write(&self, broadcast: Broadcast, options: &TransmitOptions) -> Result<(), Box<dyn Error>> {
        let metadata = broadcast.metadata(&self.file)?;
        if let Some(warning) = self.file.warning(options) {
            remark(&format!("warning: {warning}"));
        }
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
            if let Some(text) = metadata.to_portapack().filter(|_| self.file.container == Container::Portapack) {
                fs::write(self.path.with_extension("TXT"), text)?;
            }
            Ok(())
        };
        save().map_err(|error| format!("{}: {error}", self.path.display()))?;
        if self.path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("bin")) {
            let contents = if metadata.format.is_iq() { "IQ" } else { "audio" };
            remark(&format!("{} holds {contents} samples, not words. For those, give --words", self.path.display()));
        }
        if io::stderr().is_terminal() {
            let contents = match self.file.container {
                Container::Flipper | Container::FlipperStock => "levels".into(),
                _ => format!("{} at {} Hz", metadata.format, metadata.rate),
            };
            remark(&format!("wrote {}: {seconds:.2} s of {contents}", self.path.display()));
        }
        Ok(())
    }
}
