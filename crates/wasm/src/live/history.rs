//! The last stretch of signal, kept as the bytes of the file that it may become.

use std::{collections::VecDeque, io};

use js_sys::Uint8Array;
use pagerlab_capture::{Format, Metadata, Writer};
use pagerlab_modem::Input;
use serde::Deserialize;
use tsify::Tsify;

use crate::save::Parts;

const SECONDS: usize = 30;
/// Both an 8-bit pair and a 16-bit audio sample.
const FRAME_BYTES: usize = 2;

/// A kind of file for the signal.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum SignalFile {
    /// A SigMF archive.
    Sigmf,
    /// WAV: two channels for IQ, one for audio.
    Wav,
}

pub(super) struct History {
    input: Input,
    metadata: Metadata,
    bytes: VecDeque<u8>,
}

impl History {
    /// An empty history, in the memory of `old`: WebAssembly never gives memory back.
    pub fn new(input: Input, old: Option<Self>) -> Self {
        let (format, rate, centre_hz) = match input {
            Input::Audio { rate } => (Format::S16, rate, None),
            Input::Iq { rate, centre_hz } => (Format::Cu8, rate, centre_hz),
        };
        let bytes = old.map(|old| old.bytes).unwrap_or_default();
        let mut history = Self { input, metadata: Metadata { format, rate, centre_hz, started_ms: None }, bytes };
        history.bytes.clear();
        history.bytes.reserve_exact(history.most_bytes());
        history
    }

    pub fn input(&self) -> Input {
        self.input
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.metadata.rate)
    }

    pub fn keep(&mut self, bytes: &[u8]) {
        let newest = &bytes[bytes.len().saturating_sub(self.most_bytes())..];
        self.bytes.drain(..(self.bytes.len() + newest.len()).saturating_sub(self.most_bytes()));
        self.bytes.extend(newest);
    }

    pub fn keep_audio(&mut self, samples: &[f32]) -> io::Result<()> {
        let mut writer = Writer::raw(Vec::new(), self.metadata.format);
        writer.write(samples)?;
        self.keep(&writer.finish()?);
        Ok(())
    }

    pub fn write(&self, form: SignalFile, name: &str, ended_ms: f64) -> io::Result<Vec<Uint8Array>> {
        let metadata = Metadata { started_ms: Some((ended_ms - 1e3 * self.seconds()) as u64), ..self.metadata };
        let (out, frames) = (Parts(Vec::new()), self.frames());
        let mut writer = match form {
            SignalFile::Sigmf => Writer::sigmf(out, name, &metadata, frames),
            SignalFile::Wav if metadata.format.is_iq() => Writer::iq_wav(out, &metadata, Some(frames)),
            SignalFile::Wav => Writer::wav(out, metadata.rate, 1, Some(frames)),
        }?;
        let (older, newer) = self.bytes.as_slices();
        writer.write_bytes(older)?;
        writer.write_bytes(newer)?;
        Ok(writer.finish()?.0)
    }

    fn frames(&self) -> u64 {
        (self.bytes.len() / FRAME_BYTES) as u64
    }

    fn most_bytes(&self) -> usize {
        SECONDS * FRAME_BYTES * self.metadata.rate as usize
    }
}
