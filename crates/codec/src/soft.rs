//! Soft-decision decoding of one word, by Chase's method with a posterior probability.
//!
//! Every pattern of flips among the least sure bits is tried, each with up to two more flips elsewhere. That lists the
//! likely valid words. The patterns left out are counted too, since one in 2048 of them is valid, so that the best
//! word's share of the total is the probability that it was sent.

use libm::{expf, logf};

use crate::{Word, bch};

/// No bit is taken to be surer than this log-likelihood ratio, since noise has longer tails than any model of it.
const SUREST: f32 = 14.0;
/// How many of the least sure bits are flipped in every combination.
const DOUBTED_BITS: usize = 8;
/// A word's bits are clear when all but three of them are at least this sure.
const CLEAR: f32 = 5.0;
/// The odds that a word in a transmission is mere noise or interference.
const NOISE_ODDS: f32 = 0.002;
/// The same for a word whose bits are all beyond doubt, as those of noise never are.
const INTERFERENCE_ODDS: f32 = 0.0001;
const COSETS: f32 = 2048.0;
const VALID_WORDS: f32 = 2_097_152.0;

const BIT_COSETS: [usize; 32] = {
    let mut cosets = [0; 32];
    let mut bit = 0;
    while bit < 32 {
        cosets[bit] = bch::coset(1 << (31 - bit));
        bit += 1;
    }
    cosets
};

/// The size of the log-likelihood ratio that a bit's [certainty](Word::certainty) stands for.
pub(crate) fn ratio_of_certainty(certainty: u8) -> f32 {
    f32::from(certainty) * (SUREST / 255.0)
}

/// A word that the protocol makes far likelier than the others, such as POCSAG's idle word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExpectedWord {
    /// The word, in air order.
    pub word: u32,
    /// The probability that it is the one sent, below 1.
    pub probability: f32,
}

impl ExpectedWord {
    /// How many times likelier it is than any one other word.
    fn weight(self) -> f32 {
        VALID_WORDS * self.probability / (1.0 - self.probability)
    }
}

/// The outcome of soft decoding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SoftWord {
    /// The likeliest word, with its confidence.
    pub word: Word,
    /// The natural logarithm of how much likelier the bits are from a transmitter than from noise. It adds up over
    /// words, and noise reaches a total of `x` no more than once in `e^x` tries.
    pub evidence: f32,
}

impl SoftWord {
    /// Decodes 32 log-likelihood ratios in air order: the natural logarithm of the odds that the bit is a 1.
    ///
    /// ```
    /// use pagerlab_codec::SoftWord;
    ///
    /// let sent = 0x4B5A_1A25_u32;
    /// let mut bits: [f32; 32] = core::array::from_fn(|bit| if sent << bit >> 31 == 1 { 8.0 } else { -8.0 });
    /// for wrong in [3, 9, 10, 27] {
    ///     bits[wrong] *= -0.1;
    /// }
    /// assert_eq!(SoftWord::decode(&bits, None).word.corrected, Some(sent));
    /// ```
    pub fn decode(bits: &[f32; 32], expected: Option<ExpectedWord>) -> Self {
        Self::decode_with(bits, expected, None)
    }

    /// The same for a detector whose errors come in runs, so that its bits are not independent. `cost_of` gives the
    /// negative log-likelihood of a whole word, less that of the word that the bits' signs spell.
    pub fn decode_jointly(bits: &[f32; 32], expected: Option<ExpectedWord>, cost_of: &dyn Fn(u32) -> f32) -> Self {
        Self::decode_with(bits, expected, Some(cost_of))
    }

    fn decode_with(bits: &[f32; 32], expected: Option<ExpectedWord>, cost_of: Option<&dyn Fn(u32) -> f32>) -> Self {
        let received = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit > 0.0));
        let sureness = bits.map(|bit| if bit.is_nan() { 0.0 } else { bit.abs().min(SUREST) });
        let certainty = sureness.map(|sure| (sure * (255.0 / SUREST) + 0.5) as u8);
        let unclear_bits = sureness.iter().filter(|&&sure| sure < CLEAR).count();
        let coset = bch::coset(received);
        let prior = |word: u32| match expected {
            Some(expected) if expected.word == word => VALID_WORDS * expected.probability,
            Some(expected) => 1.0 - expected.probability,
            None => 1.0,
        };
        if coset == 0 && unclear_bits == 0 {
            let word = Word { received, corrected: Some(received), confidence: 1.0, certainty };
            return Self { word, evidence: logf(COSETS * prior(received)) };
        }

        let odds = sureness.map(|sure| expf(-sure));
        let likelihood_of = |error: u32, apart: f32| match cost_of {
            Some(cost_of) => expf(-cost_of(received ^ error).clamp(-SUREST, SUREST * error.count_ones() as f32)),
            None => apart,
        };
        let mut list = List::of(coset, &odds, likelihood_of);
        let mut mass = list.mass;
        if let Some(expected) = expected {
            let error = expected.word ^ received;
            let likelihood = likelihood_of(error, odds_of(error, &odds)) * expected.weight();
            list.add(error, likelihood);
            mass = list.mass * (1.0 - expected.probability);
        }
        let best = received ^ list.best_error;
        let all_patterns: f32 = odds.iter().map(|odds| 1.0 + odds).product();
        let mut against_noise = (mass * COSETS / all_patterns).max(f32::MIN_POSITIVE);
        if unclear_bits <= 3 && list.best_error.count_ones() <= 2 {
            // Clear bits are no noise, so these errors are the sender's or a spike's: judge as a hard decoder would.
            let patterns = [1.0, 33.0, 529.0][list.best_error.count_ones() as usize];
            against_noise = against_noise.max(COSETS / patterns * prior(best));
        }
        let noise_odds = if certainty == [u8::MAX; 32] { INTERFERENCE_ODDS } else { NOISE_ODDS };
        let confidence = list.best_likelihood / list.mass.max(f32::MIN_POSITIVE) / (1.0 + noise_odds / against_noise);
        let word = if confidence > 0.5 {
            Word { received, corrected: Some(best), confidence, certainty }
        } else {
            Word { received, certainty, ..Word::LOST }
        };
        Self { word, evidence: logf(against_noise) }
    }
}

/// The likelihood of an error pattern, relative to that of no error.
fn odds_of(mut error: u32, odds: &[f32; 32]) -> f32 {
    let mut product = 1.0;
    while error != 0 {
        product *= odds[31 - error.trailing_zeros() as usize];
        error &= error - 1;
    }
    product
}

/// The error patterns that would make the word valid: the best one, and the total likelihood of all.
struct List {
    best_error: u32,
    best_likelihood: f32,
    mass: f32,
}

impl List {
    fn of(coset: usize, odds: &[f32; 32], likelihood_of: impl Fn(u32, f32) -> f32) -> Self {
        let mut order: [usize; 32] = core::array::from_fn(|bit| bit);
        order.select_nth_unstable_by(DOUBTED_BITS, |&a, &b| odds[b].total_cmp(&odds[a]));
        let (doubted, trusted) = order.split_at(DOUBTED_BITS);

        let mut trials = [(0u32, coset, 1.0f32); 1 << DOUBTED_BITS];
        for (rank, &bit) in doubted.iter().enumerate() {
            for earlier in 0..1 << rank {
                let (flips, coset, likelihood) = trials[earlier];
                trials[earlier | 1 << rank] =
                    (flips | 1 << (31 - bit), coset ^ BIT_COSETS[bit], likelihood * odds[bit]);
            }
        }
        let doubted_mask = trials[trials.len() - 1].0;

        let mut by_flip_count = [1.0, 0.0, 0.0, 0.0];
        for &bit in trusted {
            let [none, one, two, more] = by_flip_count;
            by_flip_count = [none, one + none * odds[bit], two + one * odds[bit], more + (two + more) * odds[bit]];
        }
        let unlisted = by_flip_count[3] * doubted.iter().map(|&bit| 1.0 + odds[bit]).product::<f32>() / COSETS;

        let mut list = Self { best_error: 0, best_likelihood: 0.0, mass: unlisted };
        for (flips, coset, likelihood) in trials {
            // Further flips among the doubted bits would repeat another trial.
            if let Some(further) = bch::lightest_error(coset).filter(|further| further & doubted_mask == 0) {
                list.add(flips | further, likelihood_of(flips | further, likelihood * odds_of(further, odds)));
            }
        }
        list
    }

    fn add(&mut self, error: u32, likelihood: f32) {
        self.mass += likelihood;
        if error == self.best_error {
            self.best_likelihood += likelihood;
        } else if likelihood > self.best_likelihood {
            (self.best_error, self.best_likelihood) = (error, likelihood);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pocsag::IDLE;

    const SENT: u32 = 0x4B5A_1A25;

    fn bits(word: u32, sureness: f32) -> [f32; 32] {
        core::array::from_fn(|bit| if word << bit >> 31 == 1 { sureness } else { -sureness })
    }

    /// Seeded, and Gaussian as nearly as a sum of twelve uniform numbers is.
    fn gaussian(state: &mut u64) -> f32 {
        let mut uniform = || {
            *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (*state >> 40) as f32 / (1 << 24) as f32
        };
        (0..12).map(|_| uniform()).sum::<f32>() - 6.0
    }

    #[test]
    fn sure_bits_behave_as_in_the_hard_decoder() {
        for error in [0, 1, 0x8000_0000, 0x0010_0100] {
            let word = SoftWord::decode(&bits(SENT ^ error, 30.0), None).word;
            assert_eq!(word.corrected, Some(SENT));
            assert_eq!(word.certainty, [u8::MAX; 32]);
            assert!(word.confidence > 0.999, "{error:x}: {}", word.confidence);
        }
        for error in [0x7, 0x8001_0001, 0x0111_0000] {
            assert_eq!(SoftWord::decode(&bits(SENT ^ error, 30.0), None).word.corrected, None);
        }
    }

    #[test]
    fn a_fade_of_eight_bits_is_filled_in() {
        let mut faded = bits(SENT, 12.0);
        faded[10..18].fill(0.01);
        assert_eq!(SoftWord::decode(&faded, None).word.corrected, Some(SENT));
    }

    #[test]
    fn an_expected_word_is_known_through_more_errors() {
        let noisy = bits(IDLE ^ 0x1010_4101, 2.0);
        assert_eq!(SoftWord::decode(&noisy, None).word.corrected, None);
        let expected = ExpectedWord { word: IDLE, probability: 0.3 };
        assert_eq!(SoftWord::decode(&noisy, Some(expected)).word.corrected, Some(IDLE));
    }

    #[test]
    fn a_run_of_errors_that_costs_little_as_a_whole_is_corrected() {
        const RUN: u32 = 0x000F_8000;
        let mut noisy = bits(SENT ^ RUN, 9.0);
        noisy[12..17].iter_mut().for_each(|bit| *bit *= 0.9);
        assert!(SoftWord::decode(&noisy, None).word.confidence < 0.9);
        let cost_of = |word: u32| if word == SENT { 8.1 } else { 9.0 * (word ^ SENT ^ RUN).count_ones() as f32 };
        let word = SoftWord::decode_jointly(&noisy, None, &cost_of).word;
        assert!(word.corrected == Some(SENT) && word.confidence > 0.5, "{word:?}");
    }

    #[test]
    fn numbers_that_say_nothing_give_a_lost_word() {
        for nothing in [0.0, f32::NAN] {
            assert_eq!(SoftWord::decode(&[nothing; 32], None).word.corrected, None);
        }
    }

    #[test]
    fn confidence_is_the_share_of_words_that_are_right() {
        let (mut state, sigma) = (1, 0.6);
        let (mut promised_wrong, mut wrong, mut soft_right, mut hard_right) = (0.0, 0.0, 0, 0);
        for _ in 0..10_000 {
            let noisy = bits(SENT, 1.0).map(|bit| (bit + sigma * gaussian(&mut state)) * 2.0 / (sigma * sigma));
            let word = SoftWord::decode(&noisy, None).word;
            hard_right += u32::from(bch::correct(word.received) == Some(SENT));
            soft_right += u32::from(word.corrected == Some(SENT));
            if word.corrected.is_some() {
                promised_wrong += 1.0 - word.confidence;
                wrong += f32::from(word.corrected != Some(SENT));
            }
        }
        assert!((0.8..1.2).contains(&(wrong / promised_wrong)), "{wrong} wrong, {promised_wrong} promised");
        assert!(10_000 - soft_right < (10_000 - hard_right) / 2, "soft {soft_right}, hard {hard_right}");
    }
}
