//! One transmission of random words: through the modulator and the noise to a detector and a decoder.

use std::f32::consts::TAU;

use pagerlab_codec::{
    Charset, Mode, SoftWord, Transmission, Word, bch,
    flex::{Frame, air},
    pocsag::{BATCH_WORDS, IDLE, PREAMBLE_BITS, SYNC},
};
use pagerlab_modem::{Event, Input, Receiver, ReceiverOptions, SignalKind, TransmitOptions, modulate, simulate::radio};

use super::Series;
use crate::{WORD_BITS, word::DATA_BITS};

/// A whole number of samples a bit, at 1200 and at 1600 bits a second.
const RATE: u32 = 24_000;
const BATCHES: usize = 5;
/// A burst lasts for the first so many bits of every so many.
const BURST_BITS: (usize, usize) = (12, 256);

/// How many bits of data were sent, and how many came out wrong.
pub(super) fn run(series: Series, ebn0_db: f32, random: &mut fastrand::Rng) -> (u32, u32) {
    let sent = random_words(series, random);
    let (mode, description) = (sent.mode(), sent.describe(Charset::Ascii));
    // The textbook's tones change at once.
    let options =
        TransmitOptions { rate: Some(RATE), level: Some(1.0), edge_us: 10.0, ..TransmitOptions::new(SignalKind::Iq) };
    let modulator = modulate(&sent, &options).expect("these options suit both modes");
    let (start, bit_samples) = (modulator.start(), (RATE / mode.baud()) as usize);
    let first = 2 * (start * f64::from(RATE)).round() as usize;
    let mut iq: Vec<f32> = modulator.collect();

    if matches!(series, Series::Bursts | Series::Interleaved) {
        let shift = random.usize(..BURST_BITS.1);
        let bits = iq[first..].chunks_mut(2 * bit_samples).enumerate();
        bits.filter(|(bit, _)| (bit + shift) % BURST_BITS.1 < BURST_BITS.0).for_each(|(_, samples)| samples.fill(0.0));
    }
    let data_bits = if series == Series::Uncoded { WORD_BITS } else { DATA_BITS };
    let on_air_db = ebn0_db + 10.0 * (data_bits as f32 / WORD_BITS as f32).log10();
    radio::add_noise(&mut iq, RATE, mode.bit_rate(), on_air_db, random.u64(..));

    let decoded: Vec<u32> = if series == Series::Receiver {
        by_receiver(&iq, start, description.words.len(), random)
    } else {
        let ratios = by_tones(&iq[first..], mode, bit_samples, 10f32.powf(on_air_db / 10.0));
        let bits_of =
            |start: u32, stride: u32| std::array::from_fn(|bit| ratios[start as usize + bit * stride as usize]);
        description.words.iter().map(|word| decode(series, &bits_of(word.air_start, word.air_stride))).collect()
    };
    // Sync and idle words are known beforehand, and FLEX's first word is not interleaved.
    let data = description.words.iter().zip(decoded).skip(1).filter(|(word, _)| ![SYNC, IDLE].contains(&word.received));
    data.fold((0, 0), |(bits, errors), (word, decoded)| {
        (bits + data_bits as u32, errors + ((word.received ^ decoded) >> (WORD_BITS - data_bits)).count_ones())
    })
}

fn random_words(series: Series, random: &mut fastrand::Rng) -> Transmission {
    let mut word = || Word::from_bits(bch::encode(random.u32(..)));
    if series == Series::Interleaved {
        let frame = Frame { info: word(), phases: vec![(0..air::BLOCKS * air::BLOCK_WORDS).map(|_| word()).collect()] };
        return Transmission::Flex { mode: Mode::Flex1600x2, resync: false, frames: vec![frame] };
    }
    // A sender ends with an idle word, without which a receiver would not trust a last address.
    let words = (0..BATCHES * BATCH_WORDS).map(|slot| match slot {
        _ if slot % BATCH_WORDS == 0 => Word::from_bits(SYNC),
        _ if slot + 1 == BATCHES * BATCH_WORDS => Word::from_bits(IDLE),
        _ => word(),
    });
    let preamble_bits = if series == Series::Receiver { PREAMBLE_BITS } else { 0 };
    Transmission::Pocsag { mode: Mode::Pocsag1200, preamble_bits, first_slot: 0, words: words.collect() }
}

/// The textbook's non-coherent detector, which is told the timing and the noise. For each bit it correlates with both
/// tones, and gives the logarithm of the odds of a 1. `ebn0` is that of the bits on air, as a plain ratio.
fn by_tones(iq: &[f32], mode: Mode, bit_samples: usize, ebn0: f32) -> Vec<f32> {
    let step = TAU * mode.deviation_hz() as f32 / RATE as f32;
    let upper: Vec<(f32, f32)> = (0..bit_samples).map(|sample| (step * sample as f32).sin_cos()).collect();
    let likelihood = |samples: &[f32], sign: f32| {
        let (re, im) = samples.as_chunks().0.iter().zip(&upper).fold((0.0, 0.0), |(re, im), (&[i, q], &(sin, cos))| {
            (re + i * cos + sign * q * sin, im + q * cos - sign * i * sin)
        });
        log_bessel(2.0 * ebn0 * f32::hypot(re, im) / bit_samples as f32)
    };
    let one = if mode == Mode::Pocsag1200 { -1.0 } else { 1.0 };
    iq.chunks_exact(2 * bit_samples).map(|samples| likelihood(samples, one) - likelihood(samples, -one)).collect()
}

/// ln I₀(x), to within 0.1, by a form that is right for both small and large x and that always rises.
fn log_bessel(x: f32) -> f32 {
    x + (-2.0 * x).exp().ln_1p() - 2f32.ln() - 0.25 * (x * x / 4.0).ln_1p()
        + ((1.0 + 0.24273 * x * x) / (1.0 + 0.43023 * x * x)).ln()
}

/// A word that cannot be corrected is taken as it arrived.
fn decode(series: Series, ratios: &[f32; WORD_BITS]) -> u32 {
    let received = ratios.iter().fold(0, |word, &ratio| word << 1 | u32::from(ratio > 0.0));
    match series {
        Series::Uncoded => received,
        Series::Soft => SoftWord::decode(ratios, None).word.corrected.unwrap_or(received),
        _ => bch::correct(received).unwrap_or(received),
    }
}

/// The `count` words after a preamble that begins `start` seconds in. One that the receiver does not give is guessed.
fn by_receiver(iq: &[f32], start: f64, count: usize, random: &mut fastrand::Rng) -> Vec<u32> {
    let options = ReceiverOptions { bursts: true, ..ReceiverOptions::default() };
    let mut receiver =
        Receiver::new(Input::Iq { rate: RATE, centre_hz: None }, options).expect("the rate is supported");
    let mut decoded: Vec<u32> = (0..count).map(|_| random.u32(..)).collect();
    for event in [receiver.push(iq), receiver.finish()].concat() {
        let Event::Burst(burst) = event else { continue };
        let Transmission::Pocsag { mode, preamble_bits, words, .. } = burst.transmission else { continue };
        let bits_before =
            (burst.start - start) * f64::from(mode.baud()) + f64::from(preamble_bits) - f64::from(PREAMBLE_BITS);
        for (place, word) in ((bits_before / WORD_BITS as f64).round() as isize..).zip(words) {
            if let Some(slot) = usize::try_from(place).ok().and_then(|place| decoded.get_mut(place)) {
                *slot = word.corrected.unwrap_or(word.received);
            }
        }
    }
    decoded
}
