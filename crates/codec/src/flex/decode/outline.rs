//! Finds where the fields of a phase start: from its first word, or without it.

use alloc::vec::Vec;

use super::{
    layout::{Layout, Slot, Words},
    trust::{Checked, PLAUSIBLE, believed, is_beyond_doubt},
};
use crate::{
    Word,
    flex::{
        field,
        info::{Outline, block},
    },
};

/// The layout that the first word gives, once enough words are there, if it can be relied on.
pub(super) fn stated(words: Words) -> Option<Layout> {
    let (first, outline) = first_word(words)?;
    if words.words.len() < Layout::words_needed(outline) {
        return None;
    }
    let layout = Layout { careless: first.careless, ..Layout::read(words, outline) };
    let seamless = layout.is_seamless(words);
    let reliable = match first.careless {
        true => seamless && layout.calls.iter().any(|call| matches!(call.slot, Slot::Vector(_))),
        false => {
            is_beyond_doubt(first.confidence) && words.at(0).corrected_bits() == 0
                || first.confidence >= PLAUSIBLE && seamless && layout.is_all_readable()
        }
    };
    reliable.then_some(layout)
}

/// For a phase that has ended with no [`stated`] layout: the one that its other words show, or else the one that its
/// first word may give.
pub(super) fn last_resort(words: Words) -> Option<Layout> {
    let given = first_word(words).filter(|(first, _)| !first.careless);
    match given.map(|(first, outline)| Layout { confidence: first.confidence, ..Layout::read(words, outline) }) {
        // Inference passes over an outline whose words are missing, so only words that arrived may overrule this one.
        Some(layout) if layout.confidence >= Word::SURE && layout.makes_sense(words) => Some(layout),
        given => inferred(words).or(given),
    }
}

fn first_word(words: Words) -> Option<(Checked, Outline)> {
    let first = Checked::read(words.at(0))?;
    Some((first, Outline::read(first.data)?))
}

/// Tries every outline. One in which each address is valid, each vector passes its checksum and no gap is left is all
/// but surely the right one; between several, the bits of the first word decide.
fn inferred(words: Words) -> Option<Layout> {
    const SURE_BIT: u32 = u8::MAX as u32;
    let passes = |index: usize| believed(words.at(index)).is_some_and(field::checksum_fits);
    if believed(words.at(0)).is_some_and(field::is_idle) {
        return None;
    }
    let mut candidates = Vec::new();
    for addresses in (1..=1 + block::EXTRA.max() as usize).take_while(|&start| start == 1 || passes(start - 1)) {
        for vectors in (addresses + 1..=block::VECTORS.max() as usize).filter(|&vectors| passes(vectors)) {
            let mut layout = Layout::read(words, Outline { priority: 0, addresses, vectors });
            let has_tone_only = layout.calls.iter().any(|call| call.slot == Slot::ToneOnly);
            let is_anchored = layout.messages_start.is_some() || !has_tone_only;
            let all_pass = layout.calls.iter().all(|call| !call.careless);
            if is_anchored && all_pass && layout.is_all_readable() && layout.is_seamless(words) {
                let distance;
                (distance, layout.outline) = nearest_first_word(words.at(0), layout.outline);
                candidates.push((distance + u32::from(has_tone_only) * SURE_BIT, layout));
            }
        }
    }
    candidates.sort_by_key(|&(cost, _)| cost);
    let mut candidates = candidates.into_iter();
    let (cost, best) = candidates.next()?;
    candidates.next().is_none_or(|(next_cost, _)| next_cost >= cost + SURE_BIT).then_some(best)
}

/// Of the first words that give these starts, the nearest to `word`: the summed certainty of the bits that differ, and
/// its outline.
fn nearest_first_word(word: &Word, outline: Outline) -> (u32, Outline) {
    let mut nearest = (u32::MAX, outline);
    for priority in 0..=(block::PRIORITY.max() as usize).min(outline.vectors - outline.addresses) {
        let outline = Outline { priority, ..outline };
        for carry_on in 0..=block::CARRY_ON.max() as u8 {
            for collapse in 0..=block::COLLAPSE.max() as u8 {
                let errors = field::pack(outline.write(carry_on, collapse)) ^ word.received;
                let distance = (0..32).map(|bit| (errors << bit >> 31) * u32::from(word.certainty[bit])).sum();
                if distance < nearest.0 {
                    nearest = (distance, outline);
                }
            }
        }
    }
    nearest
}
