//! The experiment of the error curve.

use pagerlab_teach::{Curve, CurvePoint};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// Bit errors against Eb/N0, measured a little at a time.
#[wasm_bindgen]
pub struct ErrorCurve(Curve);

#[wasm_bindgen]
impl ErrorCurve {
    /// The same seed gives the same noise.
    #[wasm_bindgen(constructor)]
    pub fn new(seed: u32) -> Self {
        Self(Curve::new(seed))
    }

    /// Sends one more transmission. False once every point is done.
    pub fn step(&mut self) -> bool {
        self.0.step()
    }

    /// The points so far.
    pub fn points(&self) -> Result<Vec<Ts<CurvePoint>>, JsError> {
        self.0.points().into_iter().map(|point| Ok(point.into_ts()?)).collect()
    }
}

/// The textbook's share of wrong bits for uncoded, non-coherent FSK.
#[wasm_bindgen(js_name = errorsInTheory)]
pub fn errors_in_theory(ebn0_db: f64) -> f64 {
    Curve::theory(ebn0_db)
}
