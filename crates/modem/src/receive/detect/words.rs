//! Soft symbols to words, by whichever detector deserves belief.

use pagerlab_codec::{ExpectedWord, SoftWord};

use super::{Demodulator, EQUALISER, MATCHED, Prior, Priors, STEP, symbol::MARGIN};
use crate::receive::buffer::SampleBuffer;

/// A detector as surprised as this is little better than guessing.
const HOPELESS: f32 = 15.0;
/// A word of this confidence is not worth a closer look.
const SURE_ENOUGH: f32 = 0.999_95;
/// Nor is one with less evidence than this, in nats.
const MERE_NOISE: f32 = -3.0;
/// Each detector's costs of whole words count this much, which makes the confidences true on simulated channels. The
/// equaliser's are the bolder, since it takes clicks for Gaussian noise.
const EQUALISER_WEIGHT: f32 = 0.65;
const MATCHED_WEIGHT: f32 = 0.9;

impl Demodulator {
    /// Decodes the word that the next 32 symbols spell, with a 1 for the low level as in POCSAG.
    ///
    /// Neighbouring symbols share their echoes and their carrier phase, so they tend to go wrong together. Where
    /// the bits taken one by one leave doubt, each likely word is therefore weighed against the signal as a whole.
    pub fn decode_next(&mut self, buffer: &SampleBuffer, expected: Option<ExpectedWord>) -> SoftWord {
        let settle = |level: &f32| Prior { is_high: Some(*level > 0.0), is_inner: None };
        let lead: Vec<Prior> = self.history[self.history.len().saturating_sub(MARGIN)..].iter().map(settle).collect();
        let known = Priors::new(&lead).moved(lead.len() as isize);
        let readings = self.read_at(buffer, &self.clock, &self.history, known, STEP);
        let bits_of = |detector: usize| readings[detector].map(|symbol| -symbol.high);
        let (leader, trust) = (self.leader(), self.scores[self.leader()].trust);
        let apart = self.decode(bits_of, expected);

        let bits = bits_of(leader).map(|bit| bit * trust);
        let is_leaders = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit > 0.0)) == apart.word.received;
        if apart.word.confidence > SURE_ENOUGH || apart.evidence < MERE_NOISE || !is_leaders {
            return apart;
        }
        let (cost_of_highs, weight) = match (leader, &self.equaliser, &self.matched) {
            (EQUALISER, Some(equaliser), _) => {
                (equaliser.word_costs(buffer, &self.clock, &self.history), EQUALISER_WEIGHT)
            }
            (MATCHED, _, Some(matched)) => (matched.word_costs(buffer, &self.clock, known), MATCHED_WEIGHT),
            _ => return apart,
        };
        let as_received = cost_of_highs(!apart.word.received);
        let cost_of = |word: u32| (cost_of_highs(!word) - as_received) * trust * weight;
        // The evidence stands as it was, since its bound on noise was worked out for bits taken one by one.
        SoftWord { word: SoftWord::decode_jointly(&bits, expected, &cost_of).word, ..apart }
    }

    /// Decodes one word from the bits that `bits_of` gives for a detector, and keeps the detectors' scores.
    pub fn decode(&mut self, bits_of: impl Fn(usize) -> [f32; 32], expected: Option<ExpectedWord>) -> SoftWord {
        let (leader, scores) = (self.leader(), self.scores);
        let bits_of = |detector: usize| bits_of(detector).map(|bit| bit * scores[detector].trust);
        let mut best = SoftWord::decode(&bits_of(leader), expected);
        if !self.is_trying_hard() {
            return best;
        }
        if best.evidence < 2.0 {
            // Asking again gives noise more chances, which the others must make up for.
            for other in self.running().filter(|&other| other != leader) {
                let second_opinion = SoftWord::decode(&bits_of(other), expected);
                if second_opinion.evidence > best.evidence.max(2.0) + 3.0 {
                    best = second_opinion;
                }
            }
        }
        if let Some(word) = best.word.corrected.filter(|_| best.evidence > 0.0 && !best.word.is_certain()) {
            for detector in self.running() {
                self.scores[detector].add(&bits_of(detector), word);
            }
            // In filtered audio there are no tones to match.
            if self.scores[MATCHED].cross_entropy > HOPELESS && self.scores[EQUALISER].cross_entropy < 1.0 {
                self.matched = None;
            }
        }
        best
    }
}
