//! Draws a capture's durations as two-level audio, like that of a discriminator.
//!
//! Each sample is the mean level over its own stretch of time. Times are summed as whole microseconds, so an edge keeps
//! its place between two samples, and rounding does not add up.

use super::durations::Durations;
use crate::{Error, source::Cursor};

const SAMPLE_US: u64 = 20;
const LEVEL: f32 = 0.5;
const READ_FRAMES: u64 = 1 << 14;

pub struct Levels {
    durations: Durations,
    /// The level that lasts until the durations' elapsed time.
    level: f32,
    /// The next frame to be drawn.
    frame: u64,
    frames: Option<u64>,
}

impl Levels {
    pub const RATE: u32 = (1_000_000 / SAMPLE_US) as u32;

    /// A file is read through once, so that a fault in it is named before any time is spent on decoding.
    pub fn open(cursor: Cursor) -> Result<Self, Error> {
        let is_pipe = cursor.is_pipe();
        let (mut durations, mut frames) = (Durations::new(cursor), None);
        if !is_pipe {
            while durations.next()?.is_some() {}
            frames = Some(durations.elapsed_us() / SAMPLE_US);
            durations.rewind()?;
        }
        Ok(Self { durations, level: 0.0, frame: 0, frames })
    }

    pub fn frames(&self) -> Option<u64> {
        self.frames
    }

    /// Appends a block of samples; from a pipe, which is never waited on for more, those up to the next edge. False at
    /// the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        while self.draw_to_edge(samples)? && self.frames.is_some() && samples.len() < READ_FRAMES as usize {}
        Ok(!samples.is_empty())
    }

    fn draw_to_edge(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let (start_us, end_us) = (self.frame * SAMPLE_US, (self.frame + 1) * SAMPLE_US);
        let mut area = self.level * (self.durations.elapsed_us().clamp(start_us, end_us) - start_us) as f32;
        while self.durations.elapsed_us() < end_us {
            let from_us = self.durations.elapsed_us();
            if !self.next_level()? {
                return Ok(false);
            }
            area += self.level * (self.durations.elapsed_us().min(end_us) - from_us) as f32;
        }
        samples.push(area / SAMPLE_US as f32);
        let steady = ((self.durations.elapsed_us() - end_us) / SAMPLE_US).min(READ_FRAMES);
        samples.resize(samples.len() + steady as usize, self.level);
        self.frame += 1 + steady;
        Ok(true)
    }

    /// Moves to `frame`, or to the end if that comes first, and says where that is.
    pub fn seek(&mut self, frame: u64) -> Result<u64, Error> {
        if frame < self.frame {
            self.durations.rewind()?;
        }
        while self.durations.elapsed_us() / SAMPLE_US < frame && self.next_level()? {}
        self.frame = frame.min(self.durations.elapsed_us() / SAMPLE_US);
        Ok(self.frame)
    }

    fn next_level(&mut self) -> Result<bool, Error> {
        let Some(duration) = self.durations.next()? else { return Ok(false) };
        self.level = LEVEL * duration.signum() as f32;
        Ok(true)
    }
}
