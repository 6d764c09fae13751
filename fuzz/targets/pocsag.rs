//! POCSAG's decoder and description, on any words, on damaged transmissions and on pasted dumps.

#![no_main]

use libfuzzer_sys::{
    arbitrary::{Result, Unstructured},
    fuzz_target,
};
use pagerlab_codec::{Charset, Content, EncodeOptions, Mode, Transmission, Word, encode, pocsag};
use pagerlab_fuzz::{examine, examine_dump, message, word};

fuzz_target!(|bytes: &[u8]| match bytes {
    [0x80..=0xFF, rest @ ..] => drop(run(&mut Unstructured::new(rest))),
    text => examine_dump(text),
});

fn run(input: &mut Unstructured) -> Result<()> {
    let (mode, charset) = (*input.choose(&Mode::ALL[..3])?, *input.choose(&Charset::ALL)?);
    let (first_slot, picked_word) = (input.arbitrary()?, input.int_in_range(0..=40)?);
    let contents: [fn(String) -> Content; 3] = [Content::Alpha, Content::Numeric, |_| Content::Tone];
    let messages = (0..input.int_in_range(0..=3)?).map(|_| message(input, &contents)).collect::<Result<Vec<_>>>()?;
    let mut words = match encode(mode, &messages, &EncodeOptions { charset, ..Default::default() }) {
        Ok(Transmission::Pocsag { words, .. }) => words,
        _ => Vec::new(),
    };
    while !input.is_empty() {
        let place = input.int_in_range(0..=words.len())?;
        match input.int_in_range(0..=5)? {
            0 => words.insert(place, Word::from_bits(*input.choose(&[pocsag::SYNC, pocsag::IDLE])?)),
            1 if place < words.len() => drop(words.remove(place)),
            2 if place < words.len() => words[place] = word(input)?,
            3 => words.insert(place, word(input)?),
            _ => words.push(word(input)?),
        }
    }
    examine(Transmission::Pocsag { mode, preamble_bits: 32, first_slot, words }, charset, picked_word);
    Ok(())
}
