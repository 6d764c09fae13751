//! What the Cyrillic sets send for the letters that have no code of their own.

use super::Letter;

pub(super) const TWINS: [(char, char); 11] = [
    ('A', 'А'),
    ('B', 'В'),
    ('C', 'С'),
    ('E', 'Е'),
    ('H', 'Н'),
    ('K', 'К'),
    ('M', 'М'),
    ('O', 'О'),
    ('P', 'Р'),
    ('T', 'Т'),
    ('X', 'Х'),
];

/// The Latin letter that looks like `character`, or else `character`.
pub(super) fn latin_twin(character: char) -> char {
    TWINS.iter().find(|twins| twins.1 == character).map_or(character, |twins| twins.0)
}

fn cyrillic_twin(character: char) -> Option<char> {
    TWINS.iter().find(|twins| twins.0 == character).map(|twins| twins.1)
}

/// In a text that has Cyrillic letters, takes the twins for Cyrillic too, except in words that can only be Latin.
pub(super) fn restore_twins(letters: &mut [Letter]) {
    let is_cyrillic = |letter: &Letter| matches!(letter.character, Some('Ѐ'..='џ'));
    let is_latin = |letter: &Letter| letter.shown().is_ascii_alphabetic();
    if !letters.iter().any(is_cyrillic) {
        return;
    }
    for word in letters.split_mut(|letter| !is_cyrillic(letter) && !is_latin(letter)) {
        if word.iter().all(|letter| is_cyrillic(letter) || cyrillic_twin(letter.shown()).is_some()) {
            word.iter_mut().for_each(|letter| letter.character = cyrillic_twin(letter.shown()).or(letter.character));
        }
    }
}

/// What senders write for a letter that some sets lack.
pub(super) fn stand_in(lacking: char) -> Option<char> {
    match lacking {
        'Ё' => Some('Е'),
        'ё' => Some('е'),
        'Ъ' => Some('Ь'),
        _ => None,
    }
}
