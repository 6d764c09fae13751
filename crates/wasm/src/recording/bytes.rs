//! A recording's bytes, which stay in the browser's hands and are fetched a slice at a time.
//!
//! The readers cannot wait for a promise, so slices come through `FileReaderSync`. But each of those is a new buffer,
//! and the browser lets hundreds of megabytes pile up before it collects any. So the caller may read ahead into a buffer
//! that it uses again and again, and lend that.

use std::{
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

/// Each slice is a round trip to the browser. So slices double up to this size while reading goes on in order, and start
/// small again after a seek, when little may be wanted.
const MAX_SLICE_BYTES: u64 = 1 << 21;

/// Reading through a gap this short is quicker than a round trip, and a picture skips a thousand of them.
const SHORT_SKIP_BYTES: u64 = 1 << 15;

#[wasm_bindgen]
extern "C" {
    /// A file, or its contents. A `Blob` can only be read in a Worker.
    #[wasm_bindgen(typescript_type = "Blob | Uint8Array")]
    #[derive(Clone)]
    pub type FileBytes;
}

/// A place in a file. Its clones are the same place.
#[derive(Clone)]
pub struct Slices(Arc<Mutex<Window>>);

struct Window {
    blob: Option<Blob>,
    length: u64,
    position: u64,
    slice: Uint8Array,
    /// The place of `slice` in the file.
    held: Range<u64>,
}

impl Slices {
    pub fn new(bytes: &FileBytes) -> io::Result<Self> {
        let (blob, length, slice) = match (bytes.dyn_ref::<Blob>(), bytes.dyn_ref::<Uint8Array>()) {
            (Some(blob), _) => (Some(blob.clone()), blob.size() as u64, Uint8Array::new_with_length(0)),
            (_, Some(all)) => (None, all.length().into(), all.clone()),
            _ => return Err(io::Error::other("give a Blob or a Uint8Array")),
        };
        let held = 0..slice.length().into();
        Ok(Self(Arc::new(Mutex::new(Window { blob, length, position: 0, slice, held }))))
    }

    pub fn position(&self) -> u64 {
        self.window().position
    }

    /// Takes `ahead` as the bytes from the present place on, until the next call.
    pub fn lend(&self, ahead: Uint8Array) {
        let mut window = self.window();
        if window.blob.is_some() {
            window.held = window.position..window.position + u64::from(ahead.length());
            window.slice = ahead;
        }
    }

    /// Whether the next `count` bytes, or all that are left, need no fetching.
    pub fn has_ahead(&self, count: u64) -> bool {
        let window = self.window();
        window.held.start <= window.position && (window.position + count).min(window.length) <= window.held.end
    }

    fn window(&self) -> MutexGuard<'_, Window> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Window {
    fn fetch(&mut self, wanted: u64) -> io::Result<()> {
        let Some(blob) = &self.blob else { return Ok(()) };
        let reader = FileReaderSync::new().map_err(|_| io::Error::other("a Blob can only be read in a Worker"))?;
        let in_order = self.position.checked_sub(self.held.end).is_some_and(|skipped| skipped <= SHORT_SKIP_BYTES);
        let size = if in_order { 2 * (self.held.end - self.held.start) } else { 0 }.max(wanted).min(MAX_SLICE_BYTES);
        let buffer = blob
            .slice_with_f64_and_f64(self.position as f64, (self.position + size) as f64)
            .and_then(|slice| reader.read_as_array_buffer(&slice))
            .map_err(|_| io::Error::other("it is a folder, or it was moved or changed after it was chosen"))?;
        self.slice = Uint8Array::new(&buffer);
        self.held = self.position..self.position + u64::from(self.slice.length());
        Ok(())
    }
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut window = self.window();
        if window.position >= window.length {
            return Ok(0);
        }
        if !window.held.contains(&window.position) {
            window.fetch(buffer.len() as u64)?;
        }
        let count = (window.held.end - window.position).min(buffer.len() as u64);
        let start = (window.position - window.held.start) as u32;
        window.slice.subarray(start, start + count as u32).copy_to(&mut buffer[..count as usize]);
        window.position += count;
        Ok(count as usize)
    }
}

impl Seek for Slices {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let mut window = self.window();
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => window.position.checked_add_signed(step),
            SeekFrom::End(step) => window.length.checked_add_signed(step),
        };
        window.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(window.position)
    }
}
