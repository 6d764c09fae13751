//! The last stretch of signal, kept as the bytes of the file that it may become.

use std::{collections::VecDeque, io};

use js_sys::Uint8Array;
use pagerlab_capture::{Format, Metadata, Writer};
use pagerlab_modem::{Burst, Input, Narrower};
use serde::Deserialize;
use tsify::Tsify;

use crate::{recording::viewer::Demodulated, save::Parts};

const SECONDS: usize = 30;
/// Both an 8-bit pair and a 16-bit audio sample.
const FRAME_BYTES: usize = 2;
/// Reception waits while a trace is made, so that takes no more frames than these: 5 s of the widest band.
const MOST_TRACED: usize = 12_000_000;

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
    /// How many the run has had, kept or not.
    run_bytes: u64,
}

impl History {
    /// An empty history, in the memory of `old`: WebAssembly never gives memory back.
    pub fn new(input: Input, old: Option<Self>) -> Self {
        let (format, rate, centre_hz) = match input {
            Input::Audio { rate } => (Format::S16, rate, None),
            Input::Iq { rate, centre_hz } => (Format::Cu8, rate, centre_hz),
        };
        let bytes = old.map(|old| old.bytes).unwrap_or_default();
        let mut history =
            Self { input, metadata: Metadata { format, rate, centre_hz, started_ms: None }, bytes, run_bytes: 0 };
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
        self.run_bytes += bytes.len() as u64;
        let newest = &bytes[bytes.len().saturating_sub(self.most_bytes())..];
        self.bytes.drain(..(self.bytes.len() + newest.len()).saturating_sub(self.most_bytes()));
        self.bytes.extend(newest);
    }

    pub fn forget(&mut self) {
        self.bytes.clear();
    }

    /// The signal from the start of one of this run's bursts on, if that is still kept.
    pub fn trace(&self, burst: &Burst) -> Option<Demodulated> {
        let (rate, forgotten) = (self.metadata.rate, self.run_bytes / FRAME_BYTES as u64 - self.frames());
        let first = ((burst.start * f64::from(rate)) as u64).checked_sub(forgotten)?.min(self.frames()) as usize;
        let frames = (((burst.end - burst.start + 0.01) * f64::from(rate)) as usize).min(MOST_TRACED);
        let end = (FRAME_BYTES * (first + frames)).min(self.bytes.len());
        let mut narrower = self.metadata.format.is_iq().then(|| Narrower::channel(rate, burst.signal.offset_hz.into()));
        let (mut samples, mut block) = (Vec::new(), Vec::new());
        for start in (FRAME_BYTES * first..end).step_by(super::CHUNK) {
            let bytes: Vec<u8> = self.bytes.range(start..end.min(start + super::CHUNK)).copied().collect();
            block.clear();
            self.metadata.format.decode(&bytes, &mut block);
            match &mut narrower {
                Some(narrower) => narrower.push(&block, &mut samples),
                None => samples.extend(&block),
            }
        }
        let (samples, rate) = if narrower.is_some() {
            (Narrower::frequencies(&samples, Narrower::CHANNEL_RATE), Narrower::CHANNEL_RATE)
        } else {
            (samples, rate)
        };
        Some(Demodulated { samples, rate, channels: 1 })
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
