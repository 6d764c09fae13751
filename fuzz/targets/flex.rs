//! FLEX's encoder, decoder and description, on damaged and shuffled frames and on pasted dumps.

#![no_main]

use libfuzzer_sys::{
    arbitrary::{Result, Unstructured},
    fuzz_target,
};
use pagerlab_codec::{
    Charset, Content, EncodeOptions, Message, Mode, Transmission, Word, encode,
    flex::{Decoder, Frame, FrameOptions, MessageOptions, air},
};
use pagerlab_fuzz::{check_pages, examine, examine_dump, message, word};

/// Keeps each run short.
const MOST_FRAMES: usize = 4;

fuzz_target!(|bytes: &[u8]| match bytes {
    [0x80..=0xFF, rest @ ..] => drop(run(&mut Unstructured::new(rest))),
    text => examine_dump(text),
});

fn run(input: &mut Unstructured) -> Result<()> {
    let (mode, charset) = (*input.choose(&Mode::ALL[3..])?, *input.choose(&Charset::ALL)?);
    let picked_word = input.int_in_range(0..=999)?;
    let messages = (0..input.int_in_range(0..=4)?).map(|_| flex_message(input)).collect::<Result<Vec<_>>>()?;
    let flex = FrameOptions { frame: input.arbitrary()?, collapse: input.int_in_range(0..=1)?, ..Default::default() };
    let Ok(Transmission::Flex { mut frames, .. }) = encode(mode, &messages, &EncodeOptions { charset, flex }) else {
        return Ok(());
    };
    frames.truncate(MOST_FRAMES);
    let times = input.arbitrary::<[i16; MOST_FRAMES]>()?;
    while !input.is_empty() {
        damage(&mut frames, input)?;
    }

    let (mut decoder, mut pages) = (Decoder::new(charset), Vec::new());
    for (frame, time) in frames.iter().zip(times) {
        decoder.push_frame(mode, frame, f64::from(time) * air::FRAME_SECONDS / 4.0, &mut pages);
    }
    decoder.finish(&mut pages);
    check_pages(&pages);
    // A description takes many times as long as the decoding.
    if picked_word % 8 == 0 {
        examine(Transmission::Flex { mode, resync: false, frames }, charset, picked_word / 8);
    }
    Ok(())
}

fn flex_message(input: &mut Unstructured) -> Result<Message> {
    let contents: [fn(String) -> Content; 5] =
        [Content::Alpha, Content::Numeric, Content::Binary, Content::Secure, |_| Content::Tone];
    let flags: u8 = input.arbitrary()?;
    let flex = MessageOptions {
        priority: flags & 1 != 0,
        short: flags & 2 != 0,
        special_format: flags & 4 != 0,
        number: (flags & 8 != 0).then_some(flags >> 4),
        ..Default::default()
    };
    Ok(Message { flex, ..message(input, &contents)? })
}

fn damage(frames: &mut Vec<Frame>, input: &mut Unstructured) -> Result<()> {
    let (frame, count) = (input.choose_index(frames.len())?, frames.len());
    let phase = input.choose_index(frames[frame].phases.len())?;
    let words = &mut frames[frame].phases[phase];
    let place = input.int_in_range(0..=words.len())?;
    match input.int_in_range(0..=9)? {
        0 => words.truncate(place),
        1 => words.iter_mut().for_each(|word| *word = Word::from_bits(word.received & !1)),
        2 => frames[frame].info = word(input)?,
        3 if count > 1 => drop(frames.remove(frame)),
        4 if count < MOST_FRAMES => frames.push(frames[frame].clone()),
        5 | 6 if place < words.len() => words[place] = with_checksum(input.arbitrary()?),
        _ if place < words.len() => words[place] = word(input)?,
        _ => {}
    }
    Ok(())
}

/// A word whose 4-bit checksum fits, as those of vectors and information words must.
fn with_checksum(bits: u32) -> Word {
    let data = bits & 0x1F_FFF0;
    let sum: u32 = (1..6).map(|group| data >> (4 * group) & 15).sum();
    Word::from_bits(pagerlab_codec::bch::encode((data | !sum & 15).reverse_bits() >> 11))
}
