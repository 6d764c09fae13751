//! What the cells of a table of names may hold.

use pagerlab_codec::Protocol;

use super::Action;
use crate::sheet::{quoted, without_zero_decimals};

pub(super) const PROTOCOLS: [(&str, Protocol); 2] = [("pocsag", Protocol::Pocsag), ("flex", Protocol::Flex)];

/// Splits `1234567B` into the capcode and the function.
pub(super) fn without_function(cell: &str) -> (&str, Option<u8>) {
    match cell.as_bytes() {
        [_, _, _, .., b'0'..=b'9', letter @ (b'A'..=b'D' | b'a'..=b'd')] => {
            (&cell[..cell.len() - 1], Some(letter.to_ascii_uppercase() - b'A'))
        }
        _ => (cell, None),
    }
}

/// Without the apostrophes that keep a spreadsheet from running the cell as a formula.
pub(super) fn unguarded(cell: &str) -> String {
    if !cell.contains('\'') {
        return cell.into();
    }
    let is_formula = |text: &&str| text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    let parts = cell.split(';').map(|part| part.strip_prefix('\'').filter(is_formula).unwrap_or(part));
    parts.collect::<Vec<_>>().join(";")
}

pub(super) fn protocol(cell: &str) -> Result<Option<Protocol>, String> {
    match PROTOCOLS.iter().find(|(name, _)| name.eq_ignore_ascii_case(cell)) {
        None if !cell.is_empty() => Err(format!("{} is not a protocol: use pocsag or flex", quoted(cell))),
        known => Ok(known.map(|&(_, protocol)| protocol)),
    }
}

pub(super) fn action(cell: &str) -> Result<Action, String> {
    match cell.to_lowercase().as_str() {
        "" | "show" => Ok(Action::Show),
        "alert" => Ok(Action::Alert),
        "hide" => Ok(Action::Hide),
        _ => Err(format!("{} is not an action: use show, alert or hide", quoted(cell))),
    }
}

/// None for an empty cell. `question` completes "whether to".
pub(super) fn yes_or_no(cell: &str, question: &str) -> Result<Option<bool>, String> {
    match without_zero_decimals(cell).to_lowercase().as_str() {
        "" | "null" => Ok(None),
        "0" | "false" | "no" => Ok(Some(false)),
        "1" | "true" | "yes" => Ok(Some(true)),
        _ => Err(format!("{} does not say whether to {question}: use 0 or 1", quoted(cell))),
    }
}
