//! The order of numbers in Hebrew.
//!
//! Letters are sent in reading order. A pager that simply draws from right to left needs its numbers sent last digit
//! first, from a Hebrew letter up to the next Latin one.

/// Turns round each number that stands among Hebrew words, with the signs inside it. Twice restores the text.
pub(crate) fn reverse_numbers<T>(text: &mut [T], letter: impl Fn(&T) -> char) {
    let is_digit = |character: &T| matches!(letter(character), '0'..='9' | char::REPLACEMENT_CHARACTER);
    let mut among_hebrew = false;
    for run in text.split_inclusive_mut(|character| !is_digit(character) && !".,:/-".contains(letter(character))) {
        if let (true, Some(first), Some(last)) =
            (among_hebrew, run.iter().position(is_digit), run.iter().rposition(is_digit))
        {
            run[first..=last].reverse();
        }
        match run.last().map(&letter) {
            Some('א'..='ת') => among_hebrew = true,
            Some('A'..='Z') => among_hebrew = false,
            _ => {}
        }
    }
}
