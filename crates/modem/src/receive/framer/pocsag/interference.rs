//! Doubts the words that met a burst of interference, such as speech.
//!
//! A detector weighs each bit by the noise that it has lately seen. Steady noise leaves all words about equally clear,
//! and their confidence is true. A word that is far less clear than those before it met something that the detector had
//! no time to learn, and is likelier to be garbled than its bits say.

use super::proof::PlacedWord;

/// The mean certainty of a word's bits, as a share of the highest. Steady noise gives no word above the first figure
/// beside one below the second.
const CLEAR: f32 = 0.9;
const UNCLEAR: f32 = 0.65;
/// A clear word is remembered for two batches.
const REMEMBERED_WORDS: usize = 34;
/// The odds that such a word is garbled, before its evidence is weighed.
const GARBLED_ODDS: f32 = 0.03;

#[derive(Default)]
pub struct Interference {
    /// For how many more words the last clear one is remembered.
    memory: usize,
}

impl Interference {
    pub fn weigh(&mut self, placed: &mut PlacedWord) {
        let clarity = placed.word.certainty.iter().copied().map(f32::from).sum::<f32>() / (32.0 * 255.0);
        self.memory = if clarity > CLEAR { REMEMBERED_WORDS } else { self.memory.saturating_sub(1) };
        if clarity < UNCLEAR && self.memory > 0 {
            placed.word.confidence /= 1.0 + GARBLED_ODDS * (-placed.evidence).exp();
        }
    }
}

#[cfg(test)]
mod tests {
    use pagerlab_codec::Word;

    use super::*;

    /// The confidence left to the last of some words that each have little evidence for them, and bits of this certainty.
    fn last_confidence(certainties: &[u8]) -> f32 {
        let mut interference = Interference::default();
        let weighed = certainties.iter().map(|&certainty| {
            let word = Word { certainty: [certainty; 32], ..Word::from_bits(0x3B49) };
            let mut placed =
                PlacedWord { word, evidence: -1.0, slot: 1, has_jitter: false, in_step: 1.0, start: 0.0, end: 0.0 };
            interference.weigh(&mut placed);
            placed.word.confidence
        });
        weighed.fold(1.0, |_, confidence| confidence)
    }

    #[test]
    fn an_unclear_word_is_doubted_among_clear_ones_but_not_in_steady_noise() {
        assert!(last_confidence(&[255, 255, 100]) < Word::SURE);
        assert_eq!(last_confidence(&[180, 90, 100]), 1.0);
    }
}
