//! Slips in words that were written by hand or by a new encoder. Error correction would hide them, or turn them into
//! pages that nobody sent.

use alloc::{format, string::String, vec::Vec};

use crate::{
    Transmission, Word, bch,
    description::hex,
    pocsag::{BATCH_WORDS, IDLE, SYNC},
};

/// Takes an invalid word that is at most a hex digit from the idle or the sync word for that word, and says so.
/// Error correction might make a call to a stranger's pager of it.
pub(super) fn replace_mistyped(words: &mut [Word]) -> Option<String> {
    let (mut first, mut count) = (None, 0);
    // A lone word is explained, and not judged.
    let judged = if words.len() > 1 { words } else { &mut [] };
    for word in judged.iter_mut().filter(|word| word.corrected != Some(word.received)) {
        if let Some((name, due)) = resembled(word.received) {
            *word = Word { corrected: Some(due), confidence: 1.0, ..*word };
            first.get_or_insert((word.received, name, due));
            count += 1;
        }
    }
    let (typed, name, due) = first?;
    Some(format!("{} mistyped: {typed:08X} is nearly the {name} word, and should be {due:08X}.", subject(count)))
}

fn resembled(word: u32) -> Option<(&'static str, u32)> {
    [("idle", IDLE), ("sync", SYNC)].into_iter().find(|(_, due)| (word ^ due).count_ones() <= 4)
}

/// Takes zeros that stand for "nothing here" as idle words, and says so.
///
/// Zero is a valid address word, for capcodes 0 to 7. It is taken for a true call where a message follows it, or where
/// it is the only one and the sender knows the idle word.
pub(super) fn replace_zero_fill(words: &mut [Word]) -> Option<String> {
    let holds = |wanted| words.iter().any(|word| word.corrected == Some(wanted));
    let opens_message = |index: usize| {
        let next = words[index + 1..].iter().find(|word| word.corrected != Some(SYNC));
        next.is_some_and(|word| word.corrected.unwrap_or(word.received) >> 31 == 1)
    };
    let zeros: Vec<_> = (0..words.len()).filter(|&index| words[index].received == 0 && !opens_message(index)).collect();
    if zeros.is_empty() || words.len() == 1 || zeros.len() == 1 && holds(IDLE) {
        return None;
    }
    zeros.iter().for_each(|&index| words[index].corrected = Some(IDLE));
    Some(format!(
        "{} all zeros where the idle word {IDLE:08X} is due, and taken as idle here. On air, zero is an address word: \
         it would call the pagers with capcodes 0 to 7.",
        subject(zeros.len())
    ))
}

/// A remark on a last batch that stops short.
pub(super) fn unfinished_batch(words: &[Word]) -> Option<String> {
    const PLACES: usize = BATCH_WORDS - 1;
    let after_sync = words.iter().rev().position(|word| word.corrected == Some(SYNC))?;
    let ended = words.last().is_some_and(|word| word.corrected == Some(IDLE));
    if after_sync > 0 && after_sync.is_multiple_of(PLACES) {
        let open_message = words.last().is_some_and(|word| word.received >> 31 == 1);
        return open_message.then(|| {
            format!("No idle word ends the last message. Add a batch: the sync word, then {PLACES} times {IDLE:08X}.")
        });
    }
    let present = after_sync % PLACES;
    let risk = if ended { "" } else { " Until one follows, a pager cannot tell that the page has ended." };
    (words.len() > 1).then(|| {
        format!(
            "The last batch is unfinished: it has {present} of the {PLACES} words that follow a sync word. \
             Fill it with the idle word, {IDLE:08X}.{risk}"
        )
    })
}

/// A dump seldom has noise, so words that are not valid most likely have their check bits worked out wrongly.
pub(super) fn wrong_check_bits(transmissions: &[Transmission]) -> impl Iterator<Item = String> {
    let remark = |is_wrong: fn(&Word) -> bool, fate: &str| {
        let mut wrong = transmissions.iter().flat_map(|found| {
            let words = found.words().filter(|word| word.is_certain() && is_wrong(word));
            let words = words.filter(|word| !matches!(word.corrected, Some(IDLE | SYNC)));
            words.map(|word| (word.received, found.mode().protocol()))
        });
        let (first, protocol) = wrong.next()?;
        Some(format!(
            "{} {fate}. In words straight from an encoder, that means wrong check bits: with the same 21 data bits, \
             {} should be {}.",
            subject(1 + wrong.count()),
            hex(first, protocol),
            hex(bch::encode(first >> 11), protocol)
        ))
    };
    let lost = remark(|word| word.corrected.is_none(), "beyond correction");
    let repaired = remark(
        |word| word.corrected.is_some() && bch::syndrome(word.received) != 0,
        "not valid as written, and shown as error correction reads it, which may not be what was meant",
    );
    let parity = remark(
        |word| word.corrected == Some(word.received ^ 1),
        "right but for the parity bit, which must make the number of ones even",
    );
    lost.into_iter().chain(repaired).chain(parity)
}

fn subject(words: usize) -> String {
    if words == 1 { "One word is".into() } else { format!("{words} words are") }
}
