//! The band's recent past as a picture: frequency across, time downwards, strength as colour.

use std::{collections::VecDeque, sync::LazyLock};

use wasm_bindgen::{Clamped, JsValue};
use web_sys::{ImageData, OffscreenCanvasRenderingContext2d};

const BINS: usize = 2048;
const ROWS: usize = 256;
/// Levels 0 to 255 span this range about the noise floor, so that the picture suits any gain.
const BELOW_FLOOR_DB: f32 = 5.0;
const RANGE_DB: f32 = 60.0;
/// The share of the way that the floor moves to each new row's median.
const FLOOR_PACE: f32 = 0.1;

/// Brightness rises all the way, so the picture also reads without its colours.
const COLOURS: [(usize, [u8; 3]); 6] = [
    (0, [10, 13, 15]),
    (24, [16, 26, 33]),
    (64, [21, 78, 98]),
    (116, [46, 168, 140]),
    (170, [190, 235, 140]),
    (255, [255, 250, 225]),
];

static PALETTE: LazyLock<[[u8; 4]; 256]> = LazyLock::new(|| {
    let mut palette = [[u8::MAX; 4]; 256];
    for (&(from, low), &(to, high)) in COLOURS.iter().zip(&COLOURS[1..]) {
        for (step, colour) in palette[from..=to].iter_mut().enumerate() {
            let share = step as f32 / (to - from) as f32;
            for ((value, low), high) in colour.iter_mut().zip(low).zip(high) {
                *value = (f32::from(low) + share * (f32::from(high) - f32::from(low))) as u8;
            }
        }
    }
    palette
});

#[derive(Default)]
pub(super) struct Waterfall {
    /// Newest first.
    rows: VecDeque<[u8; BINS]>,
    /// How many rows the canvas lacks.
    unpainted: usize,
    floor_db: Option<f32>,
}

impl Waterfall {
    pub fn clear(&mut self) {
        *self = Self { unpainted: ROWS, ..Self::default() };
    }

    /// Adds a row, if `measure` has one: powers in dB, lowest frequency first.
    pub fn advance(&mut self, measure: impl FnOnce(&mut [f32]) -> bool) {
        let mut powers = [0.0; BINS];
        if !measure(&mut powers) {
            return;
        }
        let median = *{ powers }.select_nth_unstable_by(BINS / 2, f32::total_cmp).1;
        let floor_db = match self.floor_db {
            Some(floor_db) if floor_db.is_finite() => floor_db + FLOOR_PACE * (median - floor_db),
            _ => median,
        };
        self.floor_db = Some(floor_db);
        self.rows.truncate(ROWS - 1);
        self.rows.push_front(powers.map(|db| ((db - floor_db + BELOW_FLOOR_DB) * (255.0 / RANGE_DB)) as u8));
        self.unpainted = ROWS.min(self.unpainted + 1);
    }

    pub fn newest(&self, points: usize) -> Vec<u8> {
        self.rows.front().map(|row| resample(row, points).collect()).unwrap_or_default()
    }

    pub fn paint(&mut self, context: &OffscreenCanvasRenderingContext2d, afresh: bool) -> Result<(), JsValue> {
        let canvas = context.canvas();
        let unpainted = std::mem::take(&mut self.unpainted);
        let (width, count) = (canvas.width() as usize, if afresh { ROWS } else { unpainted });
        let count = count.min(canvas.height() as usize);
        if width == 0 || count == 0 {
            return Ok(());
        }
        let mut pixels = vec![PALETTE[0]; width * count];
        for (line, row) in pixels.chunks_mut(width).zip(&self.rows) {
            line.iter_mut().zip(resample(row, width)).for_each(|(pixel, level)| *pixel = PALETTE[usize::from(level)]);
        }
        context.draw_image_with_offscreen_canvas(&canvas, 0.0, count as f64)?;
        let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32)?;
        context.put_image_data(&image, 0.0, 0.0)
    }
}

/// Each point takes the strongest of its bins, so that a narrow carrier shows on a narrow screen.
fn resample(row: &[u8; BINS], points: usize) -> impl Iterator<Item = u8> {
    (0..points).map(move |point| {
        let first = point * BINS / points;
        let end = ((point + 1) * BINS / points).max(first + 1);
        row[first..end].iter().copied().max().unwrap_or(0)
    })
}
