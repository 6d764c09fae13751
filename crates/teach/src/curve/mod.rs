//! Bit errors against Eb/N0, measured by running the modem and the codec over a simulated channel.
//!
//! Eb is the energy of a bit of data. A coded series spends it on 32 bits for every 21, so its bits on air are 1.8 dB
//! weaker, and what it gains over the uncoded series is the textbook's coding gain.

mod trial;

use serde::{Deserialize, Serialize};

/// The places on the axis, in dB.
const EBN0_DB: std::ops::RangeInclusive<u8> = 4..=15;
/// A point has at least this many trials, so that their scatter can be told.
const LEAST_TRIALS: u32 = 8;
/// It is done when it has seen this many independent errors, which puts it within about 20 %.
const ENOUGH_ERRORS: f64 = 100.0;
/// The normal deviate of a 95 % interval.
const Z: f64 = 1.96;

/// One way of sending and receiving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Series {
    /// Each bit is data, and is decided by the stronger of its two tones.
    Uncoded,
    /// The same decisions, and then the BCH code's correction of two bits.
    Hard,
    /// The correction that knows how sure each bit is.
    Soft,
    /// PagerLab's whole receiver, which must also find the signal and its timing, and which follows its phase.
    Receiver,
    /// As `Hard`, with the signal gone for 12 bits of every 256.
    Bursts,
    /// The same bursts in FLEX's interleaved words.
    Interleaved,
}

impl Series {
    const ALL: [Self; 6] = [Self::Uncoded, Self::Hard, Self::Soft, Self::Receiver, Self::Bursts, Self::Interleaved];

    /// The receiver takes some ten times as long for a trial.
    fn most_trials(self) -> u32 {
        if self == Self::Receiver { 40 } else { 150 }
    }
}

/// What has been measured of one series at one Eb/N0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CurvePoint {
    /// Its series.
    pub series: Series,
    /// The energy of a bit of data over the noise density.
    pub ebn0_db: u8,
    /// The bits of data that were sent.
    pub bits: u32,
    /// Those that came out wrong.
    pub errors: u32,
    /// The lower end of the 95 % interval of the share of wrong bits.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
}

/// An experiment that gets more exact with every step.
pub struct Curve {
    tallies: Vec<Tally>,
    random: fastrand::Rng,
}

struct Tally {
    series: Series,
    ebn0_db: u8,
    trials: u32,
    bits: u32,
    errors: u32,
    /// The sum of each trial's errors, squared.
    squares: f64,
}

impl Curve {
    /// The same seed gives the same noise.
    pub fn new(seed: u32) -> Self {
        let tally = |series, ebn0_db| Tally { series, ebn0_db, trials: 0, bits: 0, errors: 0, squares: 0.0 };
        let tallies = Series::ALL.into_iter().flat_map(|series| EBN0_DB.map(move |ebn0_db| tally(series, ebn0_db)));
        Self { tallies: tallies.collect(), random: fastrand::Rng::with_seed(seed.into()) }
    }

    /// The textbook's share of wrong bits for uncoded, orthogonal, non-coherent FSK: ½ exp(−Eb / 2 N0).
    pub fn theory(ebn0_db: f64) -> f64 {
        0.5 * (-0.5 * 10f64.powf(ebn0_db / 10.0)).exp()
    }

    /// Sends one more transmission, for the point that has had the fewest. False once every point is done.
    pub fn step(&mut self) -> bool {
        let open = self.tallies.iter_mut().filter(|tally| !tally.is_done());
        open.min_by_key(|tally| tally.trials).map(|tally| tally.add_trial(&mut self.random)).is_some()
    }

    /// The points that have been tried.
    pub fn points(&self) -> Vec<CurvePoint> {
        self.tallies.iter().filter(|tally| tally.trials > 0).map(Tally::point).collect()
    }
}

impl Tally {
    fn add_trial(&mut self, random: &mut fastrand::Rng) {
        let (bits, errors) = trial::run(self.series, self.ebn0_db.into(), random);
        (self.trials, self.bits, self.errors) = (self.trials + 1, self.bits + bits, self.errors + errors);
        self.squares += f64::from(errors).powi(2);
    }

    /// How many errors come together, as the trials' variance shows: a word that fails has several.
    fn clustering(&self) -> f64 {
        let errors = f64::from(self.errors);
        ((self.squares - errors * errors / f64::from(self.trials)) / errors.max(1.0)).max(1.0)
    }

    fn is_done(&self) -> bool {
        let is_exact = self.trials >= LEAST_TRIALS && f64::from(self.errors) / self.clustering() >= ENOUGH_ERRORS;
        is_exact || self.trials >= self.series.most_trials()
    }

    /// Wilson's interval, with each cluster of errors counted once.
    fn point(&self) -> CurvePoint {
        let Self { series, ebn0_db, bits, errors, .. } = *self;
        let (share, count) = (f64::from(errors) / f64::from(bits), f64::from(bits) / self.clustering());
        let reach = Z * (share * (1.0 - share) / count + (Z / count / 2.0).powi(2)).sqrt();
        let end = |reach: f64| (share + Z * Z / count / 2.0 + reach) / (1.0 + Z * Z / count);
        CurvePoint { series, ebn0_db, bits, errors, low: if errors == 0 { 0.0 } else { end(-reach) }, high: end(reach) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measured(series: Series, ebn0_db: u8, trials: u32) -> CurvePoint {
        let mut tally = Tally { series, ebn0_db, trials: 0, bits: 0, errors: 0, squares: 0.0 };
        let random = &mut fastrand::Rng::with_seed(ebn0_db.into());
        (0..trials).for_each(|_| tally.add_trial(random));
        tally.point()
    }

    #[test]
    fn the_uncoded_curve_is_the_textbooks() {
        for ebn0_db in [4, 6, 8, 10, 11] {
            let CurvePoint { bits, errors, .. } = measured(Series::Uncoded, ebn0_db, 100);
            // The modem rounds its edges, which may cost a fifth of a decibel.
            let [least, most] = [0.0, 0.2].map(|loss| f64::from(bits) * Curve::theory(f64::from(ebn0_db) - loss));
            let due = least - 3.0 * least.sqrt()..most + 3.0 * most.sqrt();
            assert!(due.contains(&errors.into()), "{ebn0_db} dB: {errors} for {due:?}");
        }
    }

    #[test]
    fn the_code_soft_decisions_the_receiver_and_interleaving_each_gain() {
        use Series::*;
        for (worse, better, ebn0_db) in
            [(Uncoded, Hard, 11), (Hard, Soft, 9), (Soft, Receiver, 8), (Bursts, Interleaved, 14)]
        {
            let [worse, better] = [worse, better].map(|series| measured(series, ebn0_db, 60));
            assert!(better.high < worse.low, "{worse:?} {better:?}");
        }
    }

    #[test]
    fn most_error_bars_hold_the_true_value() {
        let holds = |&seed: &u64| {
            let mut tally = Tally { series: Series::Uncoded, ebn0_db: 9, trials: 0, bits: 0, errors: 0, squares: 0.0 };
            let random = &mut fastrand::Rng::with_seed(seed);
            (0..LEAST_TRIALS).for_each(|_| tally.add_trial(random));
            (tally.point().low..tally.point().high).contains(&Curve::theory(9.0))
        };
        assert!((0..40).filter(holds).count() >= 34);
    }
}
