//! Networks send a page several times, and its reader is to be called once.

use pagerlab_codec::Page;

/// For how long after an alert a repeat of its page does not call again.
pub const REPEAT_SECONDS: f64 = 120.0;

/// Whether `later` tells nothing that `first` did not.
///
/// This is stricter than [`Page::may_be`], since a second call costs less than a lost one. A damaged copy is a repeat
/// if most of it came through and all of that agrees. An intact copy of a damaged page is news.
pub fn is_repeat(later: &Page, first: &Page) -> bool {
    if !later.damaged {
        return !first.damaged && later.identity() == first.identity();
    }
    let mut known = first.text.chars();
    let legible = later.text.chars().map(|letter| (letter, known.next()));
    let agreement: Vec<bool> = legible
        .filter(|&(letter, _)| letter != char::REPLACEMENT_CHARACTER)
        .map(|(letter, known)| known == Some(letter))
        .collect();
    let mostly_agrees = !agreement.contains(&false) && 2 * agreement.len() > first.text.chars().count();
    Page { text: first.text.clone(), ..later.clone() }.identity() == first.identity()
        && (later.text == first.text || mostly_agrees)
}
