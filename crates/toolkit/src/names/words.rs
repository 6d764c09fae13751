//! The text that a rule looks for in a page.

/// Phrases that must all occur.
#[derive(Clone, Debug)]
pub(super) struct Words(Vec<Phrase>);

#[derive(Clone, Debug)]
struct Phrase {
    letters: Vec<char>,
    at_start: bool,
    at_end: bool,
}

/// In lower case, with one space between words.
pub(super) fn folded(text: &str) -> Vec<char> {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").chars().flat_map(char::to_lowercase).collect()
}

impl Words {
    pub(super) fn new(text: &str) -> Self {
        let phrases = text.split('&').map(str::trim).map(|phrase| Phrase {
            letters: folded(phrase.trim_start_matches('^').trim_end_matches('$')),
            at_start: phrase.starts_with('^'),
            at_end: phrase.ends_with('$'),
        });
        Self(phrases.filter(|phrase| !phrase.letters.is_empty()).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many letters are asked for: the more, the more specific.
    pub(super) fn letters(&self) -> usize {
        self.0.iter().map(|phrase| phrase.letters.len()).sum()
    }

    /// Whether each phrase of `other` is part of one of these.
    pub(super) fn include(&self, other: &Self) -> bool {
        let has = |part: &[char]| self.0.iter().any(|own| own.letters.windows(part.len()).any(|window| window == part));
        other.0.iter().all(|phrase| has(&phrase.letters))
    }

    /// `text` must be [`folded`]. With `across_gaps`, lost characters may stand for under half of each phrase.
    pub(super) fn occur_in(&self, text: &[char], across_gaps: bool) -> bool {
        self.0.iter().all(|Phrase { letters, at_start, at_end }| {
            let most_lost = if across_gaps { (letters.len() - 1) / 2 } else { 0 };
            text.windows(letters.len()).enumerate().any(|(place, window)| {
                let mut unlike = window.iter().zip(letters).filter(|(got, wanted)| got != wanted).enumerate();
                (!at_start || place == 0)
                    && (!at_end || place + letters.len() == text.len())
                    && unlike.all(|(lost, (&got, _))| got == char::REPLACEMENT_CHARACTER && lost < most_lost)
            })
        })
    }
}
