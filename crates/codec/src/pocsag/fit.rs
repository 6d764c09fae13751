//! How much a message looks like plain text. This is evidence that its words are right, where it starts and that it
//! has ended, so it is stricter than the choice of a reading: it knows only the commonest fill, and no pairs of codes.
//! It takes the codes as ASCII, so that the user's character set has no say in whether a page is damaged.

use super::payload::{Payload, TEXT_BITS};
use crate::charset::{TEXT_FILL, without_fill};

/// Text that saves this many bits is no accident.
const CONVINCING_SAVING: f32 = 12.0;

#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// The bits that a simple model of text needs to describe the message, less those on air. Random data costs 0.
    pub cost: f32,
    /// Characters that real pages hardly hold.
    pub oddities: usize,
    /// Whether it ends in at least one whole fill character.
    pub filled: bool,
}

impl Fit {
    pub fn of_text(payload: Payload) -> Self {
        let codes = payload.text_codes();
        let content = without_fill(&codes, &TEXT_FILL);
        let fill_count = codes.len() - content.len();
        let cost = fill_count as f32 * (1.0 - TEXT_BITS as f32);
        let mut fit = Self { cost, oddities: 0, filled: fill_count > 0 };
        for &code in content.iter().flatten() {
            let (cost, odd) = match char::from(code) {
                ' ' => (3.3, false),
                'a' | 'e' | 'i' | 'n' | 'o' | 'r' | 's' | 't' => (5.0, false),
                '0'..='9' => (6.0, false),
                _ if is_common(code) => (6.8, false),
                '\n' | '\r' | '\t' => (9.5, false),
                control if control.is_control() => (13.0, true),
                _ => (9.0, false),
            };
            fit.cost += cost - TEXT_BITS as f32;
            fit.oddities += usize::from(odd);
        }
        match payload.spare_bits() {
            (count, true) => fit.cost -= (count as f32 - 1.0).max(0.0),
            (_, false) => (fit.cost, fit.oddities) = (fit.cost + 4.0, fit.oddities + 1),
        }
        fit
    }
}

/// Whether a code is of the kinds that make up nearly all of real pages.
pub(super) fn is_common(code: u8) -> bool {
    code.is_ascii_alphanumeric() || b" .,-:/".contains(&code)
}

/// Whether `words` are plainly text whose beginning is missing, as when noise turns a message word into an address.
pub(super) fn is_tail_of_a_text(words: &[Option<u32>]) -> bool {
    let fit = |text_offset| Fit::of_text(Payload { words, text_offset });
    let from_start = fit(0);
    let convincing =
        |shifted: Fit| shifted.oddities == 0 && shifted.cost + CONVINCING_SAVING < from_start.cost.min(0.0);
    from_start.oddities > 0 && (1..TEXT_BITS).map(fit).any(convincing)
}

/// Where the first whole character of `words` most likely starts, for a message whose beginning was missed.
pub(super) fn likeliest_text_offset(words: &[Option<u32>]) -> usize {
    let costs = (0..TEXT_BITS).map(|text_offset| (Fit::of_text(Payload { words, text_offset }).cost, text_offset));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, offset)| offset)
}
