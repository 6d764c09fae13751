//! Reads on a thread of its own, so that the reader of a pipe can stop waiting for it.
//!
//! The whole reader moves there, not only its bytes: a decoder of compressed audio cannot be interrupted in a packet.

use std::{
    io,
    sync::{
        Mutex, PoisonError,
        mpsc::{Receiver, RecvTimeoutError, sync_channel},
    },
    thread,
    time::Duration,
};

use crate::Error;

/// How many blocks the thread may read ahead.
const QUEUED_BLOCKS: usize = 4;

pub struct Relay {
    /// The lock only keeps the reader `Sync`.
    blocks: Mutex<Receiver<Result<Vec<f32>, Error>>>,
    patience: Duration,
    paused: bool,
}

impl Relay {
    /// The thread calls `read` for each block. It ends with the input, or at the first block that nobody is left to take.
    pub fn start(
        mut read: impl FnMut() -> Result<Option<Vec<f32>>, Error> + Send + 'static,
        patience: Duration,
    ) -> io::Result<Self> {
        let (sender, blocks) = sync_channel(QUEUED_BLOCKS);
        thread::Builder::new().spawn(move || {
            while let Some(block) = read().transpose() {
                let failed = block.is_err();
                if sender.send(block).is_err() || failed {
                    break;
                }
            }
        })?;
        Ok(Self { blocks: Mutex::new(blocks), patience, paused: false })
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Gives the next block, or no samples at the start of a pause. False at the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let blocks = self.blocks.get_mut().unwrap_or_else(PoisonError::into_inner);
        let next = if self.paused { blocks.recv().map_err(Into::into) } else { blocks.recv_timeout(self.patience) };
        self.paused = matches!(next, Err(RecvTimeoutError::Timeout));
        match next {
            Ok(block) => *samples = block?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(false),
        }
        Ok(true)
    }
}
