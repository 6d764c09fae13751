//! Recordings that are two files: samples with no header, and a description of them under the same name.
//!
//! | Made by | Samples | Description |
//! |---|---|---|
//! | SigMF | `.sigmf-data` | `.sigmf-meta`, in JSON |
//! | A PortaPack | `.C16` or `.C8` | `.TXT`, with the lines `center_frequency=HZ` and `sample_rate=HZ` |

use std::io::Read;

use crate::{
    Error, Hints, Metadata, Source, ascii,
    gzip::is_gzip,
    name::{Name, without_gz},
};

const ENDINGS: [(&str, &str); 3] = [("sigmf-data", "sigmf-meta"), ("c16", "txt"), ("c8", "txt")];
/// A PortaPack writes a few short lines.
const MAX_TXT_BYTES: u64 = 1 << 16;

/// The names that the other half of a recording may have, by the name of one file. Either may be gzipped.
///
/// ```
/// use pagerlab_capture::OtherHalf;
///
/// let Some(OtherHalf::Description(names)) = OtherHalf::of("BBD_0001.C16") else { panic!() };
/// assert!(names.contains(&"BBD_0001.TXT".into()));
/// assert_eq!(OtherHalf::of("a.wav"), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OtherHalf {
    /// The file holds samples, and one of these would describe them. Give it to [`Hints::described_by`].
    Description(Vec<String>),
    /// The file may be a description, of the samples in one of these.
    Samples(Vec<String>),
}

impl OtherHalf {
    /// None where the name is that of a whole recording.
    pub fn of(name: &str) -> Option<Self> {
        let (stem, ending) = without_gz(name).rsplit_once('.')?;
        let partners = |own: &str, other: &str| {
            let cases =
                ending.eq_ignore_ascii_case(own).then(|| [other.to_ascii_lowercase(), other.to_ascii_uppercase()]);
            cases.into_iter().flatten().flat_map(|other| [format!("{stem}.{other}"), format!("{stem}.{other}.gz")])
        };
        let descriptions: Vec<_> = ENDINGS.iter().flat_map(|(samples, text)| partners(samples, text)).collect();
        let samples: Vec<_> = ENDINGS.iter().flat_map(|(samples, text)| partners(text, samples)).collect();
        match (descriptions.is_empty(), samples.is_empty()) {
            (false, _) => Some(Self::Description(descriptions)),
            (_, false) => Some(Self::Samples(samples)),
            _ => None,
        }
    }
}

impl Hints {
    /// Adds what a `.sigmf-meta` file or a PortaPack's `.TXT` says of the samples in the file [`name`](Self::name).
    /// A rate or a frequency that is given already wins over a `.TXT`.
    pub fn described_by(self, Source(mut cursor): Source) -> Result<Self, Error> {
        if is_gzip(cursor.peek(4)?) {
            cursor = cursor.gunzipped();
        }
        let name = Name::parse(&self.name);
        let is_sigmf = name.extension == "sigmf-data";
        let mut bytes = Vec::new();
        cursor.take(if is_sigmf { Self::MAX_SIGMF_META_BYTES } else { MAX_TXT_BYTES }).read_to_end(&mut bytes)?;
        if is_sigmf {
            return Ok(Self { sigmf_meta: Some(String::from_utf8_lossy(&bytes).into_owned()), ..self });
        }
        let text = ascii::lower_case(&bytes);
        let rate = if self.rate.is_some() { self.rate } else { number(&text, "sample_rate")? };
        if rate.or(name.rate).is_none() {
            return Err(Error::malformed(
                "its .TXT file lacks the line that gives the rate, such as sample_rate=500000",
            ));
        }
        let centre_hz = match self.centre_hz {
            None => number::<u64>(&text, "center_frequency")?.filter(|&hertz| hertz > 0).map(|hertz| hertz as f64),
            given => given,
        };
        Ok(Self { rate, centre_hz, ..self })
    }
}

impl Metadata {
    /// The text of the `.TXT` file that a PortaPack wants beside a `.C16` or `.C8` file. It needs the centre frequency.
    pub fn to_portapack(&self) -> Option<String> {
        Some(format!("center_frequency={:.0}\r\nsample_rate={}\r\n", self.centre_hz?, self.rate))
    }
}

pub fn is_portapack_txt(head: &[u8]) -> bool {
    ascii::fields(&ascii::lower_case(head), '=').any(|(_, name, _)| name == "sample_rate")
}

fn number<T: std::str::FromStr>(text: &str, wanted: &str) -> Result<Option<T>, Error> {
    let Some((line, _, value)) = ascii::fields(text, '=').find(|(_, name, _)| *name == wanted) else { return Ok(None) };
    value.parse().map(Some).map_err(|_| {
        let value: String = value.chars().take(32).collect();
        Error::malformed(format!(
            "line {line} of its .TXT file gives {wanted} as {value:?}, not as a whole number of Hz"
        ))
    })
}
