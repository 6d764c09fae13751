//! The words of a recording's transmissions, for the inspector. The first few hundred are kept, since they open at
//! once. The rest are decoded again from the file when they are asked for, so memory does not grow with its length.

use std::{
    collections::HashMap,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use pagerlab_capture::{Error, Reader};
use pagerlab_codec::{Mode, Transmission, Word};
use pagerlab_modem::{Burst, Event, ReceiverOptions};
use pagerlab_toolkit::Decoding;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// For all open recordings together.
const BUDGET_BYTES: usize = 4 << 20;
static SPENT_BYTES: AtomicUsize = AtomicUsize::new(0);

/// The seconds that a receiver is given before and after a burst, to find it again.
const MARGIN: f64 = 1.5;
/// A burst this far off is on another channel.
const OTHER_CHANNEL_HZ: f32 = 5000.0;

/// Where a transmission lies in a recording.
#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
pub struct Mark {
    /// The burst's id, which its pages carry too.
    pub id: u32,
    /// Seconds from the start of the recording to its first symbol.
    pub start: f64,
    /// The same to its end.
    pub end: f64,
    /// In IQ, its distance from the middle of the band.
    pub offset_hz: f32,
    /// Protocol and speed.
    pub mode: Mode,
}

#[derive(Default)]
pub struct Bursts {
    kept: HashMap<u32, Burst>,
    bytes: usize,
}

impl Bursts {
    pub fn keep(&mut self, burst: Burst) -> Mark {
        let Burst { id, start, end, signal, ref transmission, ref eye } = burst;
        let mark = Mark { id, start, end, offset_hz: signal.offset_hz, mode: transmission.mode() };
        let words = match transmission {
            Transmission::Pocsag { words, .. } => words.capacity(),
            Transmission::Flex { frames, .. } => frames.iter().flat_map(|frame| &frame.phases).map(Vec::capacity).sum(),
        };
        let bytes = size_of::<Burst>() + words * size_of::<Word>() + eye.traces.capacity();
        if SPENT_BYTES.load(Relaxed) + bytes <= BUDGET_BYTES {
            SPENT_BYTES.fetch_add(bytes, Relaxed);
            self.bytes += bytes;
            self.kept.insert(id, burst);
        }
        mark
    }

    pub fn get(&self, mark: Mark) -> Option<&Burst> {
        self.kept.get(&mark.id).filter(|burst| burst.start == mark.start)
    }
}

impl Drop for Bursts {
    fn drop(&mut self) {
        SPENT_BYTES.fetch_sub(self.bytes, Relaxed);
    }
}

/// Decodes the stretch around `mark` again, and gives the burst that fits it best.
pub fn hear_again(mut reader: Reader, mark: Mark) -> Result<Option<Burst>, Error> {
    reader.seek(((mark.start - MARGIN) * f64::from(reader.info().rate)) as u64)?;
    let mut decoding = Decoding::new(reader, ReceiverOptions { bursts: true, ..Default::default() })?;
    let mut events = Vec::new();
    while decoding.seconds() < mark.end + MARGIN
        && let Some(more) = decoding.next()
    {
        events.extend(more?);
    }
    events.extend(decoding.finish());
    let bursts = events.into_iter().filter_map(|event| match event {
        Event::Burst(burst) => Some(burst),
        Event::Page(_) => None,
    });
    let on_channel =
        |burst: &Burst| !decoding.is_iq() || (burst.signal.offset_hz - mark.offset_hz).abs() < OTHER_CHANNEL_HZ;
    let misfit = |burst: &Burst| (burst.start - mark.start).abs() + (burst.end - mark.end).abs();
    Ok(bursts
        .filter(|burst| burst.transmission.mode() == mark.mode && burst.start < mark.end && mark.start < burst.end)
        .filter(on_channel)
        .min_by(|a, b| misfit(a).total_cmp(&misfit(b))))
}
