//! The timing loop: a Kalman filter over the time of the next symbol and the symbol period.
//!
//! Each timing measurement counts by its own variance, so the clock coasts through a fade and settles quickly on a
//! strong signal.

/// How far a sender's timing wanders in one symbol, as a variance in symbols squared.
const PHASE_WANDER: f64 = 1e-6;
/// The same for its period.
const PERIOD_WANDER: f64 = 1e-12;
/// No timing measurement is better than this variance, since distortion biases it.
const BEST_MEASUREMENT: f64 = 2e-4;
/// The variance of the timing that a sync pattern gives.
const FIRST_TIMING: f64 = 0.01;
/// The standard error of a crystal's period as a sound card records it, as a share of it.
const CRYSTAL: f64 = 7e-4;
/// No timing error detector is linear beyond this error, in symbols.
const LINEAR_RANGE: f32 = 0.4;
/// A timing error is jitter as far as its square exceeds this many times its expected variance: 3.5 standard errors.
const JITTER_MARGIN: f64 = 12.0;
/// Jitter is the transmitter's own, and comes in spells, so its sum keeps this much of itself from word to word.
const JITTER_MEMORY: f64 = 0.98;
/// With this sum, in symbols squared, the clock can slip by a whole symbol and back within a few words.
const SLIPPING_JITTER: f64 = 0.025;
/// The period stays within this share of the nominal one: three times the worst sender's error.
const PERIOD_RANGE: f64 = 0.06;

/// How late the clock ran over some symbols.
#[derive(Clone, Copy, Debug)]
pub struct TimingError {
    /// In symbols; positive when the clock's boundaries came after the signal's.
    pub symbols: f32,
    pub variance: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct TimingLoop {
    /// When the next symbol starts, in samples.
    pub time: f64,
    /// Samples a symbol.
    pub period: f64,
    nominal: f64,
    /// Of time with time, time with period and period with period, in symbols.
    covariance: [f64; 3],
    /// A fading sum of the squared timing errors that their measurement does not explain, in symbols squared.
    pub jitter: f64,
}

impl TimingLoop {
    /// `period_error` is the standard error of `period`, as a share of it.
    pub fn new(time: f64, period: f64, nominal: f64, period_error: f64) -> Self {
        Self { time, period, nominal, covariance: [FIRST_TIMING, 0.0, period_error * period_error], jitter: 0.0 }
    }

    /// The start of the symbol that lies `symbols` ahead.
    pub fn at(&self, symbols: f64) -> f64 {
        self.time + symbols * self.period
    }

    /// The same clock, that many symbols on, or back.
    pub fn moved(mut self, symbols: f64) -> Self {
        let [time, both, period] = self.covariance;
        self.time = self.at(symbols);
        self.covariance = [
            time + symbols * (2.0 * both + symbols * period) + symbols.abs() * PHASE_WANDER,
            both + symbols * period,
            period + symbols.abs() * PERIOD_WANDER,
        ];
        self
    }

    /// The same clock with its boundaries later by a part of a symbol.
    pub fn shifted(self, symbols: f64) -> Self {
        Self { time: self.at(symbols), ..self }
    }

    /// The same clock at `ratio` times the nominal period. It keeps the boundary `pivot` symbols ahead where it is.
    pub fn at_ratio(self, ratio: f64, pivot: f64) -> Self {
        Self { time: self.at(pivot) - pivot * ratio * self.nominal, period: ratio * self.nominal, ..self }
    }

    /// The same clock held to a crystal's accuracy.
    pub fn locked(self) -> Self {
        let [time, _, period] = self.covariance;
        Self { covariance: [time.min(FIRST_TIMING), 0.0, period.min(CRYSTAL * CRYSTAL)], ..self }
    }

    /// The period over the nominal one.
    pub fn ratio(&self) -> f64 {
        self.period / self.nominal
    }

    /// The clock for symbols half as long.
    pub fn doubled(self) -> Self {
        let [time, both, period] = self.covariance;
        let covariance = [4.0 * time, 2.0 * both, period];
        Self { period: self.period / 2.0, nominal: self.nominal / 2.0, covariance, ..self }
    }

    /// Steps over `symbols`, corrected by what was measured on them.
    pub fn advance(&mut self, symbols: usize, timing_error: Option<TimingError>) {
        let half = symbols as f64 / 2.0;
        *self = self.moved(half);
        if let Some(late) = timing_error.filter(|late| late.symbols.is_finite() && late.variance.is_finite()) {
            self.add_jitter(late, self.covariance[0].min(FIRST_TIMING));
            let [time, both, period] = self.covariance;
            let total = time + f64::from(late.variance) + BEST_MEASUREMENT;
            let error = f64::from(late.symbols.clamp(-LINEAR_RANGE, LINEAR_RANGE)) * self.period / total;
            self.time -= time * error;
            self.period = (self.period - both * error)
                .clamp(self.nominal * (1.0 - PERIOD_RANGE), self.nominal * (1.0 + PERIOD_RANGE));
            self.covariance = [time - time * time / total, both - time * both / total, period - both * both / total];
        }
        *self = self.moved(half);
    }

    /// Counts a timing error that was measured by a clock of this `variance`, in symbols squared.
    pub fn add_jitter(&mut self, late: TimingError, variance: f64) {
        let expected = variance + f64::from(late.variance) + BEST_MEASUREMENT;
        let excess = f64::from(late.symbols.clamp(-0.5, 0.5)).powi(2) - JITTER_MARGIN * expected;
        self.jitter = JITTER_MEMORY * self.jitter + excess.max(0.0);
    }

    pub fn may_slip(&self) -> bool {
        self.jitter > SLIPPING_JITTER
    }

    /// How fast the sender runs, and the standard error of that, in per cent.
    pub fn percent_fast(&self) -> (f32, f32) {
        ((100.0 * (self.ratio().recip() - 1.0)) as f32, (100.0 * self.covariance[2].max(0.0).sqrt()) as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_learns_the_period_of_a_fast_sender() {
        let (mut clock, period) = (TimingLoop::new(0.0, 10.0, 10.0, 0.005), 10.0 / 1.004);
        for step in 0..20 {
            let late = (clock.at(16.0) - f64::from(32 * step + 16) * period) / period;
            clock.advance(32, Some(TimingError { symbols: late as f32, variance: 1e-3 }));
        }
        assert!((clock.percent_fast().0 - 0.4).abs() < 0.01);
        assert!((clock.time - 640.0 * period).abs() < 0.1);
    }

    #[test]
    fn a_small_bias_is_no_jitter_and_a_large_swing_is() {
        for (swing, may_slip) in [(0.04, false), (0.2, true)] {
            let mut clock = TimingLoop::new(0.0, 10.0, 10.0, 0.0);
            for symbols in [swing, -swing].repeat(50) {
                clock.advance(32, Some(TimingError { symbols, variance: 0.0 }));
            }
            assert_eq!(clock.may_slip(), may_slip, "{swing}: {clock:?}");
        }
    }

    #[test]
    fn it_follows_a_period_that_drifts() {
        // An RC oscillator that warms up: 0.1 % in two minutes at 1200 baud.
        let (mut clock, mut time) = (TimingLoop::new(0.0, 10.0, 10.0, 0.005), 0.0);
        for word in 0..4500 {
            let period = 10.0 * (1.0 + 0.001 * f64::from(word) / 4500.0);
            let late = (clock.at(16.0) - time - 16.0 * period) / period;
            assert!(late.abs() < 0.1, "{late} at word {word}");
            clock.advance(32, Some(TimingError { symbols: late as f32, variance: 1e-3 }));
            time += 32.0 * period;
        }
    }
}
