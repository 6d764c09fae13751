//! A recording's bytes, which stay in the browser's hands and are fetched a slice at a time.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::{ArrayBuffer, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

/// Each slice is a round trip to the browser. So slices double while reading goes on in order, and start small again
/// after a seek, when little may be wanted.
const SLICE_BYTES: (u64, u64) = (1 << 15, 1 << 22);

#[wasm_bindgen]
extern "C" {
    /// A file, or its contents. A `Blob` can only be read in a Worker.
    #[wasm_bindgen(typescript_type = "Blob | Uint8Array")]
    #[derive(Clone)]
    pub type FileBytes;

    #[wasm_bindgen(extends = ArrayBuffer)]
    type Transferable;
    #[wasm_bindgen(method, catch)]
    fn transfer(this: &Transferable, length: u32) -> Result<(), JsValue>;
}

pub struct Slices {
    blob: Option<Blob>,
    length: u64,
    position: u64,
    slice: Uint8Array,
    /// The place of `slice` in the file.
    held: std::ops::Range<u64>,
}

impl Slices {
    pub fn new(bytes: &FileBytes) -> io::Result<Self> {
        if let Some(all) = bytes.dyn_ref::<Uint8Array>() {
            let length = all.length().into();
            return Ok(Self { blob: None, length, position: 0, slice: all.clone(), held: 0..length });
        }
        let blob = bytes.dyn_ref::<Blob>().ok_or_else(|| io::Error::other("give a Blob or a Uint8Array"))?;
        let slice = Uint8Array::new_with_length(0);
        Ok(Self { blob: Some(blob.clone()), length: blob.size() as u64, position: 0, slice, held: 0..0 })
    }

    fn fetch(&mut self) -> io::Result<()> {
        let Some(blob) = &self.blob else { return Ok(()) };
        let reader = FileReaderSync::new().map_err(|_| io::Error::other("a Blob can only be read in a Worker"))?;
        let in_order = self.position == self.held.end;
        let size = (u64::from(in_order) * 2 * (self.held.end - self.held.start)).clamp(SLICE_BYTES.0, SLICE_BYTES.1);
        self.held = 0..0;
        // Frees the old slice now; the garbage collector would let many pile up first. Older browsers cannot.
        let _ = self.slice.buffer().unchecked_into::<Transferable>().transfer(0);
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
        if self.position >= self.length {
            return Ok(0);
        }
        if !self.held.contains(&self.position) {
            self.fetch()?;
        }
        let count = (self.held.end - self.position).min(buffer.len() as u64);
        let start = (self.position - self.held.start) as u32;
        self.slice.subarray(start, start + count as u32).copy_to(&mut buffer[..count as usize]);
        self.position += count;
        Ok(count as usize)
    }
}

impl Seek for Slices {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
