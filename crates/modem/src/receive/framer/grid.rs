//! A FLEX network's clock, from the time between its frames. That is far longer than any one frame's sync.

use pagerlab_codec::flex::air::FRAME_SECONDS;

/// A frame is on a network's grid if it starts within this share of the time since the last frame, which allows for
/// the error of that frame's clock.
const GRID_TOLERANCE: f64 = 5e-4;

/// A network's timing, as its last frame showed it.
#[derive(Clone, Copy, Debug)]
pub struct FrameGrid {
    /// When that frame started, in seconds.
    pub start: f64,
    /// Its symbols' length over the nominal one.
    pub ratio: f64,
}

impl FrameGrid {
    /// The ratio of the clocks that the time between the frames gives, if a frame at `start` is on this grid.
    pub fn ratio_at(self, start: f64) -> Option<f64> {
        let frames = (start - self.start) / FRAME_SECONDS;
        Some(frames / (frames / self.ratio).round()).filter(|ratio| (ratio - self.ratio).abs() < GRID_TOLERANCE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_on_the_grid_takes_its_clock_from_the_time_between_frames() {
        let grid = FrameGrid { start: 10.0, ratio: 1.01 };
        assert!((grid.ratio_at(10.0 + 3.0 * FRAME_SECONDS * 1.0102).unwrap() - 1.0102).abs() < 1e-9);
        assert_eq!([grid.ratio_at(10.0 + 3.0 * FRAME_SECONDS), grid.ratio_at(10.0)], [None, None]);
    }
}
