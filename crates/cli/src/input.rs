//! Opens a named file or standard input as a recording.

use std::{
    fs::File,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    time::Duration,
};

use pagerlab_capture::{Error, Hints, OtherHalf, Reader, Source};

/// A pipe that delivers nothing for this long has paused, as a squelched receiver does after each transmission.
const PAUSE: Duration = Duration::from_millis(500);

/// A recording that the user named.
#[derive(PartialEq)]
pub struct Input {
    /// None for `-`, which is standard input.
    path: Option<PathBuf>,
}

impl Input {
    /// The recordings that `paths` name. Standard input, and a recording whose two files are both named, as by a shell's
    /// `*`, count once.
    pub fn all(paths: &[PathBuf]) -> Vec<Self> {
        let mut inputs = Vec::new();
        for path in paths {
            let (path, is_half) = match other_half(path) {
                Some(OtherHalf::Samples(names)) => (beside(path, &names).unwrap_or(path.clone()), true),
                half => (path.clone(), half.is_some()),
            };
            let input = Self { path: (path != Path::new("-")).then_some(path) };
            let is_read = input.is_standard_input() && inputs.iter().any(Self::is_standard_input);
            if !(is_read || is_half && inputs.contains(&input)) {
                inputs.push(input);
            }
        }
        inputs
    }

    fn is_standard_input(&self) -> bool {
        self.path.as_ref().is_none_or(|path| path == Path::new("/dev/stdin"))
    }

    /// The file's path; none for `-`.
    pub fn file(&self) -> Option<String> {
        self.path.as_ref().map(|path| path.display().to_string())
    }

    /// What messages call it.
    pub fn label(&self) -> String {
        self.file().unwrap_or("standard input".into())
    }

    /// Whether it can only be read as it comes, and may never end.
    pub fn is_pipe(&self) -> bool {
        self.path.as_ref().is_none_or(|path| path.metadata().is_ok_and(|kind| !kind.is_file() && !kind.is_dir()))
    }

    /// Opens it with what the user said in `hints`, and what its name and its other half add.
    pub fn open(&self, hints: &Hints) -> Result<Reader, Error> {
        let Some(path) = &self.path else {
            if io::stdin().is_terminal() {
                return Err(Error::Unsuitable("it is the keyboard: pipe samples in, or name a file".into()));
            }
            return Reader::open(Source::pipe(io::stdin()), hints)?.telling_pauses(PAUSE);
        };
        let samples = source(path)?;
        let mut hints = Hints { name: file_name(path), ..hints.clone() };
        if let Some(OtherHalf::Description(names)) = other_half(path)
            && let Some(description) = beside(path, &names)
        {
            hints = hints.described_by(source(&description)?)?;
        }
        let reader = Reader::open(samples, &hints)?;
        if self.is_pipe() { reader.telling_pauses(PAUSE) } else { Ok(reader) }
    }

    /// Whether it is a PortaPack's samples by its name, which a `.TXT` file should describe.
    pub fn wants_txt(&self) -> bool {
        let half = self.path.as_deref().and_then(other_half);
        matches!(half, Some(OtherHalf::Description(names)) if names.iter().any(|name| name.ends_with(".TXT")))
    }
}

fn source(path: &Path) -> Result<Source, Error> {
    let file = File::open(path)?;
    match file.metadata()? {
        kind if kind.is_dir() => Err(Error::NotARecording("a folder")),
        kind if kind.is_file() => Ok(Source::seekable(file)?),
        _ => Ok(Source::pipe(file)),
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn other_half(path: &Path) -> Option<OtherHalf> {
    OtherHalf::of(&file_name(path))
}

/// The first of `names` that exists in the folder of `path`.
fn beside(path: &Path, names: &[String]) -> Option<PathBuf> {
    names.iter().map(|name| path.with_file_name(name)).find(|other| other.exists())
}
