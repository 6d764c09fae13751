//! What the two protocol targets share: inputs made from the fuzzer's bytes, and what must hold for any of them.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use pagerlab_codec::{Charset, Content, Dump, Message, Page, SoftWord, Transmission, Word, bch};

/// Mostly a valid word, since random bits would never get past the error correction.
pub fn word(input: &mut Unstructured) -> Result<Word> {
    let bits: u32 = input.arbitrary()?;
    let valid = bch::encode(bits >> 11);
    Ok(match bits & 7 {
        0 => Word::LOST,
        1 => Word::from_bits(input.arbitrary()?),
        2 => Word::from_bits(valid ^ 1 << (bits >> 3 & 31)),
        3 => Word { confidence: f32::from((bits >> 3) as u8) / 255.0, ..Word::from_bits(valid) },
        4 => SoftWord::decode(&input.arbitrary::<[i8; 32]>()?.map(|bit| f32::from(bit) / 8.0), None).word,
        _ => Word::from_bits(valid),
    })
}

/// A message that may or may not be one that can be sent. `contents` make its content from a text.
pub fn message(input: &mut Unstructured, contents: &[fn(String) -> Content]) -> Result<Message> {
    let capcode = |input: &mut Unstructured| {
        let limit = *input.choose(&[15, 2_200_000, 4_400_000_000])?;
        input.int_in_range(0..=limit)
    };
    let capcodes = (0..input.int_in_range(1..=3)?).map(|_| capcode(input)).collect::<Result<_>>()?;
    let text = input.arbitrary::<&str>()?.repeat(*input.choose(&[1, 1, 1, 20])?);
    Ok(Message { capcodes, ..Message::new(0, input.choose(contents)?(text)) })
}

pub fn check_pages(pages: &[Page]) {
    for page in pages {
        assert!(page.damaged || !page.text.contains(char::REPLACEMENT_CHARACTER), "an unmarked gap: {page:?}");
        assert_eq!(page.damaged, page.notes.iter().any(|note| note.is_damage()), "no reason, or no damage: {page:?}");
    }
}

/// Runs a transmission through everything that reads one.
pub fn examine(mut transmission: Transmission, charset: Charset, picked_word: usize) {
    let description = transmission.describe(charset);
    let pages = transmission.pages(charset);
    assert!(description.pages.iter().map(|described| &described.page).eq(&pages));
    assert!(transmission.symbols().iter().flat_map(|run| &run.levels).eq(&description.levels));
    check_pages(&pages);
    for word in &description.words {
        assert!(((word.air_start + 31 * word.air_stride) as usize) < description.bits.len());
        assert!(word.links.iter().all(|&link| (link as usize) < description.words.len()));
    }
    for layout in &description.layouts {
        let end = layout.iter().try_fold(0, |end, field| (field.start == end).then_some(end + field.length));
        assert_eq!(end, Some(32), "fields that do not cover their word: {layout:?}");
    }
    assert_eq!(transmission.explain_word(picked_word, charset).is_some(), picked_word < description.words.len());
    transmission.flip(picked_word, 0);
}

/// Reads bytes as something that was pasted.
pub fn examine_dump(bytes: &[u8]) {
    if let Ok(dump) = String::from_utf8_lossy(bytes).parse::<Dump>() {
        dump.transmissions.into_iter().for_each(|transmission| examine(transmission, Charset::Ascii, 1));
    }
}
