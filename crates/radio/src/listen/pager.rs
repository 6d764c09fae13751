//! A plain pager: a low-pass, a slicer at the channel's frequency, a clock that follows the edges, and two corrected bits
//! a word. It knows none of the receiver's arts, and so shows whether a signal is good enough for real pagers.

use std::f32::consts::TAU;

use pagerlab_codec::{Charset, Mode, Page, Transmission, Word, pocsag::SYNC};

/// The low-pass has two equal poles at this share of the symbol rate, and is 3 dB down at three quarters of it.
const POLE: f32 = 1.17;
/// Each edge moves the clock by this share of its error.
const CLOCK_GAIN: f32 = 0.1;

/// The pages that it reads in `frequency`, which has `rate` samples a second.
pub(crate) fn pocsag(frequency: &[f32], rate: u32, mode: Mode) -> Vec<Page> {
    let step = mode.baud() as f32 / rate as f32;
    let follow = 1.0 - (-TAU * POLE * step).exp();
    let (mut first, mut second, mut phase, mut bits) = (0.0, 0.0f32, 0.0, Vec::new());
    for &hz in frequency {
        let before = second;
        first += follow * (hz - first);
        second += follow * (first - second);
        // The share of a sample since the level crossed 0, or since the bit was due, places them between samples.
        phase += step;
        if (before < 0.0) != (second < 0.0) {
            phase += CLOCK_GAIN * (0.5 - (phase - step * second / (second - before)));
        }
        if phase >= 1.0 {
            phase -= 1.0;
            bits.push(second + (before - second) * (phase / step).min(1.0) < 0.0);
        }
    }
    let word = |bits: &[bool]| Word::from_bits(bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit)));
    let Some(start) = bits.windows(32).position(|bits| (word(bits).received ^ SYNC).count_ones() <= 2) else {
        return Vec::new();
    };
    let words: Vec<Word> = bits[start..].chunks_exact(32).map(word).collect();
    let batches =
        words.chunks(pagerlab_codec::pocsag::BATCH_WORDS).take_while(|batch| batch[0].corrected == Some(SYNC));
    Transmission::Pocsag { mode, preamble_bits: 0, first_slot: 0, words: batches.flatten().copied().collect() }
        .pages(Charset::Ascii)
}

/// Whether every page that was `sent` is among those that were `read`.
pub(crate) fn reads(read: &[Page], sent: &[Page]) -> bool {
    let gist = |page: &Page| (page.capcode, page.function, page.text.clone());
    !sent.is_empty() && sent.iter().all(|sent| read.iter().any(|read| !read.damaged && gist(read) == gist(sent)))
}
