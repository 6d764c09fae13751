//! Reads audio in a mode that it is told, with no sync word. The timing comes from the edges alone, by the method of
//! Oerder and Meyr, and the codec [guesses](Guess) where the words begin.

use std::f64::consts::TAU;

use pagerlab_codec::{Charset, Guess, Mode};
use rustfft::num_complex::Complex64;

use super::{Burst, Event, Eye, Reception, Signal, finite_or_zero};

/// The edges' phase is measured in pieces of so many symbols, in which a clock 2 % off turns it by a third of a turn.
const PIECE: usize = 16;
/// It is averaged over so many pieces on either side.
const SMOOTHING: usize = 4;
/// Level and noise are measured over so many symbols on either side.
const NEAR: usize = 24;
/// The carrier's offset is measured over so many.
const FAR: usize = 200;
/// The bass cuts that are tried, in Hz, from a discriminator's to an earphone socket's.
const CORNERS_HZ: [f64; 6] = [0.0, 15.0, 40.0, 90.0, 170.0, 300.0];
/// A steeper one must do so many times better. Chance alone makes a word more or less valid.
const CLEARLY_BETTER: f32 = 1.1;

/// Every transmission that can be made out in `audio`, each after its pages. All of those are damaged.
///
/// It needs a far clearer signal than a [`Receiver`](super::Receiver), and holds several copies of the audio.
pub fn read_anyway(audio: &[f32], rate: u32, mode: Mode, charset: Charset) -> Vec<Event> {
    let signal = Integral::of(audio);
    let edges = signal.edges(f64::from(rate) / f64::from(mode.baud()));
    let symbols: Vec<f64> = edges.windows(2).map(|edge| signal.mean(edge[0], edge[1])).collect();
    let centred = centred(&symbols);
    let tries = CORNERS_HZ.map(|hz| {
        let levels = if hz == 0.0 { centred.clone() } else { restored(&symbols, TAU * hz / f64::from(mode.baud())) };
        let (bits, ratios) = soft_bits(&levels, mode);
        (Guess::all(mode, &bits), ratios)
    });
    let evidence = |guesses: &[Guess]| guesses.iter().map(|guess| guess.evidence).sum::<f32>();
    let best = tries
        .into_iter()
        .reduce(|best, next| if evidence(&next.0) > CLEARLY_BETTER * evidence(&best.0) { next } else { best });
    let (guesses, ratios) = best.unwrap_or_default();

    let mut events = Vec::new();
    for (guess, id) in guesses.into_iter().zip(0..) {
        let [first, last] = [guess.bits.start, guess.bits.end].map(|bit| bit / mode.bits_per_symbol() as usize);
        let (start, end) = (edges[first] / f64::from(rate) - guess.lead, edges[last] / f64::from(rate));
        let quality_db = (10.0 * ratios[(first + last) / 2].max(1.0).log10()) as f32;
        let signal = Signal { quality_db, inverted: guess.inverted, ..Signal::default() };
        for mut page in guess.pages(charset) {
            page.time += start;
            events.push(Event::Page(Reception { page, signal, burst: id }));
        }
        events.push(Event::Burst(Burst {
            id,
            start,
            end,
            signal,
            transmission: guess.transmission,
            eye: Eye::default(),
        }));
    }
    events
}

/// The sums of the samples before each one, from which any stretch's mean follows at once.
struct Integral(Vec<f64>);

impl Integral {
    fn of(samples: &[f32]) -> Self {
        Self::of_values(samples.iter().map(|&sample| finite_or_zero(sample).into()))
    }

    fn of_values(values: impl Iterator<Item = f64>) -> Self {
        let mut sums = vec![0.0];
        values.for_each(|value| sums.push(sums[sums.len() - 1] + value));
        Self(sums)
    }

    /// Over as much of the stretch as there is.
    fn mean(&self, from: f64, to: f64) -> f64 {
        let last = self.0.len() - 1;
        let [from, to] = [from, to].map(|time| time.clamp(0.0, last as f64));
        let at = |time: f64| {
            self.0[time as usize] + time.fract() * (self.0[(time as usize + 1).min(last)] - self.0[time as usize])
        };
        if to > from { (at(to) - at(from)) / (to - from) } else { 0.0 }
    }

    fn around(&self, index: usize, reach: usize) -> f64 {
        self.mean(index as f64 - reach as f64, (index + reach + 1) as f64)
    }

    /// The times between symbols, in samples.
    fn edges(&self, period: f64) -> Vec<f64> {
        // Each piece counts alike, so that loud noise around a transmission does not drown it.
        let piece = |index: usize| {
            let (mut line, mut total) = (Complex64::ZERO, f64::MIN_POSITIVE);
            for quarter in 4 * PIECE * index..4 * PIECE * (index + 1) {
                let time = quarter as f64 * period / 4.0;
                let step = (self.mean(time, time + period / 2.0) - self.mean(time - period / 2.0, time)).powi(2);
                (line, total) = (line + Complex64::cis(TAU * (quarter % 4) as f64 / 4.0) * step, total + step);
            }
            line / total
        };
        let pieces: Vec<Complex64> =
            (0..(self.0.len() as f64 / period / PIECE as f64).ceil() as usize).map(piece).collect();
        let turn = pieces.windows(2).map(|pair| pair[1] * pair[0].conj()).sum::<Complex64>().arg();
        let (mut edges, mut phase) = (Vec::new(), 0.0);
        for index in 0..pieces.len() {
            let near = index.saturating_sub(SMOOTHING)..pieces.len().min(index + SMOOTHING + 1);
            let line: Complex64 =
                near.map(|other| pieces[other] * Complex64::cis(turn * (index as f64 - other as f64))).sum();
            phase += turn + (line * Complex64::cis(-phase - turn)).arg();
            let lateness = |symbol: usize| (phase + turn * (symbol as f64 / PIECE as f64 - 0.5)) / TAU;
            // A fast clock fits more symbols into the time than the pieces have, and a slow one fewer.
            let due = ((index + 1) * PIECE) as f64 - lateness(PIECE);
            while (edges.len() as f64) < due {
                let count = edges.len() as f64;
                let within = (count + lateness(PIECE / 2) - (index * PIECE) as f64).clamp(0.0, PIECE as f64);
                edges.push((count + lateness(within as usize)) * period);
            }
        }
        edges.retain(|&edge| (0.0..self.0.len() as f64).contains(&edge));
        edges
    }
}

/// The symbols less the midpoint between those above their mean and those below it.
fn centred(symbols: &[f64]) -> Vec<f64> {
    let all = Integral::of_values(symbols.iter().copied());
    let is_high = |index: usize| f64::from(u8::from(symbols[index] > all.around(index, FAR)));
    let shares = Integral::of_values((0..symbols.len()).map(is_high));
    let highs = Integral::of_values((0..symbols.len()).map(|index| is_high(index) * symbols[index]));
    let middle = |index: usize| {
        let (share, high) = (shares.around(index, FAR).clamp(0.01, 0.99), highs.around(index, FAR));
        (high / share + (all.around(index, FAR) - high) / (1.0 - share)) / 2.0
    };
    (0..symbols.len()).map(|index| symbols[index] - middle(index)).collect()
}

/// Puts back the bass that a coupling capacitor took, from the decisions so far. `corner` is in radians a symbol.
fn restored(symbols: &[f64], corner: f64) -> Vec<f64> {
    let steps = Integral::of_values(symbols.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)));
    let (all, kept) = (Integral::of_values(symbols.iter().copied()), (-corner).exp());
    let mut bass = 0.0;
    let level = |(index, symbol): (usize, &f64)| {
        // About half of all symbols differ from the one before, by twice the level.
        let size = (steps.around(index, 2 * NEAR) / 2.0).sqrt();
        let value = symbol - all.around(index, 4 * FAR) + bass * kept.sqrt();
        bass = kept * bass + (1.0 - kept) * size * value.signum();
        value
    };
    symbols.iter().enumerate().map(level).collect()
}

/// The log-likelihood ratios of the bits, and for each symbol the ratio of signal to noise around it.
fn soft_bits(levels: &[f64], mode: Mode) -> (Vec<f32>, Vec<f64>) {
    let [second, fourth] = [2, 4].map(|power| Integral::of_values(levels.iter().map(|level| level.powi(power))));
    let (mut bits, mut ratios) = (Vec::new(), Vec::new());
    for (index, &level) in levels.iter().enumerate() {
        let [second, fourth] = [&second, &fourth].map(|moment| moment.around(index, NEAR).max(f64::MIN_POSITIVE));
        if mode.bits_per_symbol() == 1 {
            // The second and fourth moments tell two levels from Gaussian noise, with no decision.
            let signal = ((3.0 * second * second - fourth).max(0.0) / 2.0).sqrt();
            let noise = (second - signal).max(second / 1000.0);
            bits.push((2.0 * signal.sqrt() * level / noise) as f32);
            ratios.push(signal / noise);
            continue;
        }
        let near = &levels[index.saturating_sub(2 * NEAR)..levels.len().min(index + 2 * NEAR)];
        let outer: Vec<f64> = near.iter().map(|level| level.abs()).filter(|size| size * size >= 0.9 * second).collect();
        let third = outer.iter().sum::<f64>() / outer.len().max(1) as f64 / 3.0;
        let miss = |level: &f64| ((level.abs() - 2.0 * third).abs() - third).powi(2);
        let noise = (near.iter().map(miss).sum::<f64>() / near.len() as f64).max(second / 1000.0);
        bits.extend([level, 2.0 * third - level.abs()].map(|margin| (2.0 * third * margin / noise) as f32));
        ratios.push(second / noise);
    }
    (bits, ratios)
}
