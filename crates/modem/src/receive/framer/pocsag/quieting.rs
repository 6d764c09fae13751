//! Tells whether some transmitter is still keyed after the last word, whatever its speed.
//!
//! Nothing marks the end of a POCSAG message that fills its batch. It has ended if the carrier drops, which leaves noise
//! or silence. A stronger transmitter that cuts in leaves levels instead: they are as loud as before, and they hold still
//! between their changes, as noise never does.

use crate::receive::{buffer::SampleBuffer, detect::mean};

/// So long a stretch is looked at: 20 bits at the slowest speed.
const SECONDS: f64 = 0.04;
/// Its means over this time are compared, five of which fit in the shortest bit.
const STEP_SECONDS: f64 = 1.0 / 12_000.0;
/// Levels move by less than this share of their size in the median step. A discriminator's noise moves by all of it, and
/// by more than a third behind a voice filter.
const STILL: f32 = 0.25;
/// Another transmitter has at least this share of the last one's deviation. A capacitor's or a room's tail has less.
const LEAST_SIZE: f32 = 0.4;
/// Data crosses its middle at least so many times in the stretch, where a step or a tail does so once.
const LEAST_CROSSINGS: usize = 4;

/// `end` is in samples.
pub fn is_keyed_after(buffer: &SampleBuffer, end: f64) -> bool {
    let (length, step) = (SECONDS * buffer.rate(), (STEP_SECONDS * buffer.rate()).max(1.0));
    let centred = |from: f64, length: f64| {
        let mut values = vec![0.0; (length / step) as usize];
        buffer.means(from, step, &mut values);
        let middle = mean(&values);
        values.iter().map(|value| value - middle).collect::<Vec<f32>>()
    };
    let size = |values: &[f32]| (values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32).sqrt();
    let (before, after) = (centred(end - length, length), centred(end, length.min(buffer.end() - end)));
    let crossings = after.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
    let size_after = size(&after);
    let still_steps = after.windows(2).filter(|pair| (pair[1] - pair[0]).abs() < STILL * size_after).count();
    crossings >= LEAST_CROSSINGS && size_after > LEAST_SIZE * size(&before) && 2 * still_steps > after.len()
}
