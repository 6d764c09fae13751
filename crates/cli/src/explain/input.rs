//! The words to explain: from the arguments, a file or standard input.

use std::{
    error::Error,
    fs::File,
    io::{self, Cursor, IsTerminal, Read},
    path::Path,
};

use pagerlab_capture::{Hints, Reader, Source};
use pagerlab_codec::Dump;

const FOR_RECORDINGS: &str = "pagerlab decode gives the pages of a recording, and the sender's mistakes";

pub(super) fn read(input: &[String]) -> Result<Dump, Box<dyn Error>> {
    let is_file = |name: &String| Path::new(name).exists() || looks_like_a_file(name);
    match input {
        [] if io::stdin().is_terminal() => {
            Err("give a word such as 00003B49, a file, or a dump on standard input".into())
        }
        [] => read_file(io::stdin()),
        [dash] if dash == "-" => read_file(io::stdin()),
        [name] if is_file(name) => {
            File::open(name).map_err(Into::into).and_then(read_file).map_err(|error| format!("{name}: {error}").into())
        }
        names if names.iter().any(|name| Path::new(name).is_file()) => Err("give one file at a time".into()),
        words => Ok(words.join(" ").parse()?),
    }
}

/// A mistyped file name must not be read as the few hex digits that it holds.
fn looks_like_a_file(name: &str) -> bool {
    !name.contains(char::is_whitespace) && name.contains(['/', '.'])
}

fn read_file(source: impl Read) -> Result<Dump, Box<dyn Error>> {
    let mut bytes = Vec::new();
    source.take(4 * Dump::MAX_BYTES as u64 + 8).read_to_end(&mut bytes)?;
    if let Ok(recording) = Reader::open(Source::seekable(Cursor::new(bytes.clone()))?, &Hints::default()) {
        return Err(format!("it is a recording ({}), not words: {FOR_RECORDINGS}", recording.info().format).into());
    }
    let Some(digits) = spelled(&bytes) else {
        // Only ASCII counts in a dump, so dropping zero bytes reads UTF-16 too.
        bytes.retain(|&byte| byte != 0);
        return Ok(String::from_utf8_lossy(&bytes).parse()?);
    };
    // Samples with no header look like bits too.
    let doubt = format!("The bytes were read as bits. If they are samples, {FOR_RECORDINGS}.");
    let mut dump: Dump = digits.parse().map_err(|error| format!("{error} {doubt}"))?;
    let mut pages = dump.transmissions.iter().flat_map(|transmission| transmission.pages(Default::default()));
    if pages.all(|page| page.damaged) {
        dump.remarks.push(doubt);
    }
    Ok(dump)
}

/// The digits of a file that is not text: bits that have a byte each, as GNU Radio writes them, or packed bits.
fn spelled(bytes: &[u8]) -> Option<String> {
    if bytes.contains(&1) && bytes.iter().all(|&byte| byte <= 1) {
        return Some(bytes.iter().map(|&bit| char::from(b'0' + bit)).collect());
    }
    let high_bytes = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let is_packed = str::from_utf8(bytes).is_err() && 5 * high_bytes > bytes.len();
    is_packed.then(|| bytes.iter().map(|byte| format!("{byte:02X}")).collect())
}
