//! How well a detector has lately foretold the corrected bits.

/// The share of the record that each word replaces.
const AGILITY: f32 = 0.12;
/// A detector's claims are never cut to less than this share.
const LEAST_TRUST: f32 = 0.25;
/// How much one word can change the trust.
const TRUST_AGILITY: f32 = 0.01;
/// A sync pattern may have been sent with a wrong bit or two, which must not count for more than this each.
const WORST_FIRST_CLAIM: f32 = -3.5;
/// Beyond this log-likelihood ratio, a right bit is no cross_entropy at all and a wrong one no greater a cross_entropy.
const SUREST: f32 = 14.0;

#[derive(Clone, Copy, Debug)]
pub struct Score {
    /// The cross-entropy of its claims with the bits as they turned out, in nats for 32 bits. Guessing scores 22.
    pub cross_entropy: f32,
    /// What its log-likelihood ratios are multiplied by. Below 1 for a detector whose model does not fit the signal,
    /// and which is therefore wrong more often than it claims.
    pub trust: f32,
}

impl Score {
    pub const NONE: Self = Self { cross_entropy: f32::INFINITY, trust: 1.0 };

    /// From log-likelihood ratios that are positive where they were right.
    pub fn of(claims: &[f32]) -> Self {
        Self {
            cross_entropy: score(claims.iter().map(|claim| claim.max(WORST_FIRST_CLAIM))).0 * 32.0
                / claims.len() as f32,
            trust: 1.0,
        }
    }

    /// Adds a word: the detector's log-likelihood ratios, trust included, and the word as corrected.
    pub fn add(&mut self, bits: &[f32; 32], word: u32) {
        let (cross_entropy, boldness) =
            score((0..32).map(|bit| if word << bit >> 31 == 1 { bits[bit] } else { -bits[bit] }));
        self.cross_entropy += AGILITY * (cross_entropy - self.cross_entropy);
        // A little is given back with each word, so that a bad stretch is forgiven.
        self.trust = (self.trust * (1.005 - TRUST_AGILITY * boldness.min(20.0))).clamp(LEAST_TRUST, 1.0);
    }
}

/// The cross-entropy, and how fast it would grow if all the claims were made bolder.
fn score(claims: impl Iterator<Item = f32>) -> (f32, f32) {
    claims.filter(|&claim| claim < SUREST).fold((0.0, 0.0), |(cross_entropy, slope), claim| {
        let against = (-claim).min(SUREST);
        let odds = against.exp();
        (cross_entropy + odds.ln_1p(), slope + against * odds / (1.0 + odds))
    })
}
