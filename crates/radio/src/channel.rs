//! Whose a frequency is. This catches slips of the hand; only the user's licence says where they may send.

use serde::Serialize;

use super::Unsendable;

/// The lowest and the highest frequency, in MHz.
type Span = (f64, f64);

/// Pagers exist nowhere near either end, so a frequency beyond them is a slip.
const REACH: Span = (25.0, 3000.0);
/// Half the width of the widest paging signal. All of it must lie in a band.
const HALF_WIDTH_MHZ: f64 = 0.008;

/// Each amateur band: its name, the part that all three ITU regions have, and the most that any country has.
const AMATEUR: [(&str, Option<Span>, Span); 9] = [
    ("10 m", Some((28.0, 29.7)), (28.0, 29.7)),
    ("6 m", Some((50.0, 52.0)), (50.0, 54.0)),
    ("4 m", None, (70.0, 70.5)),
    ("2 m", Some((144.0, 146.0)), (144.0, 148.0)),
    ("1.25 m", None, (219.0, 225.0)),
    ("70 cm", Some((430.0, 440.0)), (420.0, 450.0)),
    ("33 cm", None, (902.0, 928.0)),
    ("23 cm", Some((1240.0, 1300.0)), (1240.0, 1300.0)),
    ("13 cm", Some((2400.0, 2450.0)), (2300.0, 2450.0)),
];
const SATELLITES: [Span; 2] = [(145.8, 146.0), (435.0, 438.0)];
/// Lives depend on these in every country, and no licence allows paging in them.
const SAFETY_OF_LIFE: [(&str, Span); 6] = [
    ("aircraft", (108.0, 137.0)),
    ("distress calls at sea", (156.7625, 156.8375)),
    ("distress calls from aircraft", (242.95, 243.05)),
    ("distress beacons", (406.0, 406.1)),
    ("aircraft", (960.0, 1215.0)),
    ("satellite navigation", (1559.0, 1610.0)),
];

/// Who may use a frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Allocation {
    /// Radio amateurs, in all three ITU regions.
    Amateur,
    /// Radio amateurs in some countries, and other services elsewhere.
    Regional,
    /// Other services.
    Other,
}

/// A frequency to send on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Channel {
    /// The carrier, to the nearest hertz.
    pub hz: u32,
    /// Who may use it.
    pub allocation: Allocation,
    /// Where it lies, such as `in the 70 cm amateur band`.
    pub place: String,
}

impl Channel {
    /// Refuses a frequency on which nobody may page.
    pub fn new(hz: f64) -> Result<Self, Unsendable> {
        let mhz = hz.round() / 1e6;
        if !(REACH.0..=REACH.1).contains(&mhz) {
            return Err(Unsendable(format!("the frequency must be {} to {} MHz, not {mhz}", REACH.0, REACH.1)));
        }
        let (bottom, top) = (mhz - HALF_WIDTH_MHZ, mhz + HALF_WIDTH_MHZ);
        let within = |(low, high): Span| low <= bottom && top <= high;
        let touches = |(low, high): Span| low < top && bottom < high;
        if let Some((user, _)) = SAFETY_OF_LIFE.into_iter().find(|&(_, span)| touches(span)) {
            return Err(Unsendable(format!("{mhz} MHz is kept for {user}, and PagerLab does not send there")));
        }
        let (allocation, place) = match AMATEUR.into_iter().find(|&(.., widest)| within(widest)) {
            Some((band, Some(everywhere), _)) if within(everywhere) => {
                let part = if SATELLITES.into_iter().any(touches) { "the satellites' part of " } else { "" };
                (Allocation::Amateur, format!("in {part}the {band} amateur band"))
            }
            Some(_) => (Allocation::Regional, "outside the amateur bands of many countries".into()),
            None => (Allocation::Other, "outside the amateur bands".into()),
        };
        Ok(Self { hz: hz.round() as u32, allocation, place })
    }
}
