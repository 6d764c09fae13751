//! Soft symbols to words, by whichever detector deserves belief.

use pagerlab_codec::{ExpectedWord, SoftWord};

use super::{Demodulator, EQUALISER, Known, MATCHED, STEP, Settled, symbol::MARGIN};
use crate::receive::tape::Tape;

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
    pub fn decode_next(&mut self, tape: &Tape, expected: Option<ExpectedWord>) -> SoftWord {
        let settle = |level: &f32| Settled { is_high: Some(*level > 0.0), is_inner: None };
        let lead: Vec<Settled> = self.history[self.history.len().saturating_sub(MARGIN)..].iter().map(settle).collect();
        let known = Known::new(&lead).moved(lead.len() as isize);
        let readings = self.read_at(tape, &self.clock, &self.history, known, STEP);
        let bits_of = |detector: usize| readings[detector].map(|symbol| -symbol.high);
        let (leader, trust) = (self.leader(), self.records[self.leader()].trust);
        let apart = self.decode(bits_of, expected);

        let bits = bits_of(leader).map(|bit| bit * trust);
        let is_leaders = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit > 0.0)) == apart.word.received;
        if apart.word.confidence > SURE_ENOUGH || apart.evidence < MERE_NOISE || !is_leaders {
            return apart;
        }
        let (cost_of_highs, weight) = match (leader, &self.equaliser, &self.matched) {
            (EQUALISER, Some(equaliser), _) => {
                (equaliser.word_costs(tape, &self.clock, &self.history), EQUALISER_WEIGHT)
            }
            (MATCHED, _, Some(matched)) => (matched.word_costs(tape, &self.clock, known), MATCHED_WEIGHT),
            _ => return apart,
        };
        let as_received = cost_of_highs(!apart.word.received);
        let cost_of = |word: u32| (cost_of_highs(!word) - as_received) * trust * weight;
        // The evidence stands as it was, since its bound on noise was worked out for bits taken one by one.
        SoftWord { word: SoftWord::decode_jointly(&bits, expected, &cost_of).word, ..apart }
    }

    /// Decodes one word from the bits that `bits_of` gives for a detector, and keeps the detectors' records.
    pub fn decode(&mut self, bits_of: impl Fn(usize) -> [f32; 32], expected: Option<ExpectedWord>) -> SoftWord {
        let (leader, records) = (self.leader(), self.records);
        let bits_of = |detector: usize| bits_of(detector).map(|bit| bit * records[detector].trust);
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
                self.records[detector].add(&bits_of(detector), word);
            }
            // In filtered audio there are no tones to match.
            if self.records[MATCHED].surprise > HOPELESS && self.records[EQUALISER].surprise < 1.0 {
                self.matched = None;
            }
        }
        best
    }
}
