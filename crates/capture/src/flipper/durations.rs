//! The numbers on a `.sub` file's `RAW_Data` lines, one at a time, however long the file or its lines are.

use std::io::{BufRead, BufReader, Seek};

use crate::{Error, ascii, source::Cursor};

/// A few digits can claim days, all of which would have to be decoded.
const MAX_HOURS: u64 = 4;
/// A Flipper writes about 40 MB in an hour of noise.
const MAX_MEGABYTES: u64 = 400;
/// No name or number in the format is longer, so the rest of a word need not be kept.
const MAX_WORD_BYTES: usize = 32;

/// What the words read so far make of the present line.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    Blank,
    Durations,
    /// A comment, or a field of the header.
    Other,
}

pub struct Durations {
    bytes: BufReader<Cursor>,
    word: Vec<u8>,
    line: Line,
    line_number: u64,
    previous_byte: u8,
    /// The sum of the durations given so far, in microseconds.
    elapsed_us: u64,
}

impl Durations {
    pub fn new(cursor: Cursor) -> Self {
        let bytes = BufReader::new(cursor);
        Self { bytes, word: Vec::new(), line: Line::Blank, line_number: 1, previous_byte: 0, elapsed_us: 0 }
    }

    pub fn elapsed_us(&self) -> u64 {
        self.elapsed_us
    }

    pub fn rewind(&mut self) -> Result<(), Error> {
        self.bytes.rewind()?;
        self.word.clear();
        (self.line, self.line_number, self.previous_byte, self.elapsed_us) = (Line::Blank, 1, 0, 0);
        Ok(())
    }

    /// The next duration in microseconds, with the sign of its level; none at the end.
    pub fn next(&mut self) -> Result<Option<i64>, Error> {
        loop {
            let byte = match self.next_byte()?.map(ascii::plain) {
                Some(None) => continue,
                byte => byte.flatten(),
            };
            match byte {
                Some(byte) if !byte.is_ascii_whitespace() => {
                    if self.word.len() < MAX_WORD_BYTES {
                        self.word.push(byte);
                    }
                    self.previous_byte = byte;
                    if byte != b':' {
                        continue;
                    }
                }
                // A file that is cut short may end between a sign and its digits, or inside a line's name.
                None if self.word == b"-" || b"RAW_Data".starts_with(&self.word) => return Ok(None),
                _ => {}
            }
            let duration = self.end_word()?;
            if let Some(ending @ (b'\r' | b'\n')) = byte {
                self.line = Line::Blank;
                self.line_number += u64::from([self.previous_byte, ending] != *b"\r\n");
            }
            self.previous_byte = byte.unwrap_or_default();
            if duration.is_some() {
                return Ok(duration);
            }
        }
    }

    fn next_byte(&mut self) -> Result<Option<u8>, Error> {
        if self.bytes.buffer().is_empty() && self.bytes.get_ref().position() > MAX_MEGABYTES * 1_000_000 {
            return Err(Error::Unsuitable(format!("a Flipper capture may have up to {MAX_MEGABYTES} MB")));
        }
        let byte = self.bytes.fill_buf()?.first().copied();
        self.bytes.consume(byte.is_some().into());
        Ok(byte)
    }

    fn end_word(&mut self) -> Result<Option<i64>, Error> {
        let mut duration = None;
        match (self.line, &self.word[..]) {
            (Line::Other, _) | (_, [] | b":") => {}
            (_, [b'#', ..]) => self.line = Line::Other,
            (Line::Blank, name) if name.strip_suffix(b":").unwrap_or(name).eq_ignore_ascii_case(b"RAW_Data") => {
                self.line = Line::Durations;
            }
            // Among the durations, a line with no name can only be the rest of one that an editor has wrapped.
            (Line::Blank, name) if self.elapsed_us == 0 || name.ends_with(b":") => self.line = Line::Other,
            _ => {
                self.line = Line::Durations;
                duration = Some(self.take_duration()?);
            }
        }
        self.word.clear();
        Ok(duration)
    }

    fn take_duration(&mut self) -> Result<i64, Error> {
        let (word, line) = (String::from_utf8_lossy(&self.word), self.line_number);
        let duration: i128 = word.trim_end_matches(',').parse().map_err(|_| {
            Error::malformed(format!("line {line} has {word:?} where a whole number of microseconds should be"))
        })?;
        let total_us = u128::from(self.elapsed_us) + duration.unsigned_abs();
        if total_us > u128::from(MAX_HOURS * 3_600_000_000) {
            return Err(Error::Unsuitable(format!(
                "by line {line} its durations add up to over {MAX_HOURS} hours, the limit for a Flipper capture"
            )));
        }
        self.elapsed_us = total_us as u64;
        Ok(duration as i64)
    }
}
