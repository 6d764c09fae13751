//! How well a detector has lately foretold the corrected bits: their cross-entropy, as a fading average.
//!
//! A bit's margin is its log-likelihood ratio, signed so that it is positive where the detector was right.

/// The share of the score that each word replaces.
const AGILITY: f32 = 0.12;
/// A detector's ratios are never cut to less than this share, from which they could hardly recover.
const LEAST_SCALE: f32 = 0.25;
/// The scale follows the cross-entropy's gradient with this step.
const SCALE_STEP: f32 = 0.01;
/// This share is given back with each word, so that a bad stretch is forgiven.
const FORGIVENESS: f32 = 0.005;
/// A sync pattern may have been sent with a wrong bit or two, whose margins count as no worse than this, in nats.
const WORST_FIRST_MARGIN: f32 = -3.5;
/// Beyond this margin, in nats, which is odds of a million to one, a right bit costs nothing and a wrong one no more.
const SUREST: f32 = 14.0;
/// A detector is far ahead of one whose cross-entropy is this many times its own plus this much, which chance gives.
const FAR_AHEAD: (f32, f32) = (3.0, 0.25);

#[derive(Clone, Copy, Debug)]
pub struct Score {
    /// In nats for 32 bits. Guessing scores 22.
    pub cross_entropy: f32,
    /// What the detector's ratios are multiplied by: below 1 where it is wrong more often than it claims.
    pub scale: f32,
}

impl Score {
    pub const NONE: Self = Self { cross_entropy: f32::INFINITY, scale: 1.0 };

    /// From log-likelihood ratios of being high, and the levels that were sent.
    pub fn of(highs: &[f32], sent: &[f32]) -> Self {
        let margins = highs.iter().zip(sent).map(|(high, level)| (high * level.signum()).max(WORST_FIRST_MARGIN));
        Self { cross_entropy: cross_entropy(margins).0 * 32.0 / highs.len() as f32, scale: 1.0 }
    }

    /// Adds a word: the detector's scaled log-likelihood ratios, and the word as corrected.
    pub fn add(&mut self, bits: &[f32; 32], word: u32) {
        let margins = (0..32).map(|bit| if word << bit >> 31 == 1 { bits[bit] } else { -bits[bit] });
        let (latest, gradient) = cross_entropy(margins);
        self.cross_entropy += AGILITY * (latest - self.cross_entropy);
        self.scale = (self.scale * (FORGIVENESS - SCALE_STEP * gradient).exp()).clamp(LEAST_SCALE, 1.0);
    }

    pub fn is_far_ahead_of(self, other: Self) -> bool {
        other.cross_entropy > FAR_AHEAD.0 * (self.cross_entropy + FAR_AHEAD.1)
    }
}

/// Also gives how fast it would grow if all the margins were scaled up.
fn cross_entropy(margins: impl Iterator<Item = f32>) -> (f32, f32) {
    margins.filter(|&margin| margin < SUREST).fold((0.0, 0.0), |(sum, gradient), margin| {
        let against = (-margin).min(SUREST);
        let odds = against.exp();
        (sum + odds.ln_1p(), gradient + against * odds / (1.0 + odds))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guessing_scores_32_ln_2_and_a_bold_detector_is_scaled_down() {
        let mut score = Score::of(&[0.0; 32], &[1.0; 32]);
        assert!((score.cross_entropy - 22.18).abs() < 0.01);
        score.add(&[10.0; 32], !1);
        assert!((score.scale - 0.909).abs() < 0.001, "{score:?}");
        score.add(&[10.0; 32], 0);
        assert!(score.scale > 0.2, "{score:?}");
    }
}
