//! The de-interleaved words of one FLEX phase, written as FLEX writes them: the first bit on air lowest.

use alloc::{format, string::String, vec, vec::Vec};

use super::framing::{Framing, score, words};
use crate::{
    Charset, Content, EncodeOptions, Message, Mode, Transmission, Word, encode,
    flex::{self, Frame, air::PHASE_WORDS},
};

const MODE: Mode = Mode::Flex1600x2;

pub(super) fn frame(bits: &[bool]) -> Option<Framing> {
    let found: Vec<Word> = words(bits).map(|word| Word::from_bits(word.reverse_bits())).collect();
    let framing = match found[..] {
        [] => return None,
        [word] => lone_word(word)?,
        _ => phase(&found),
    };
    Some(Framing { score: score(&found), ..framing })
}

fn phase(found: &[Word]) -> Framing {
    let frame = |info: Word, words: &[Word]| {
        let phases = vec![words.iter().copied().take(PHASE_WORDS).collect()];
        Transmission::Flex { mode: MODE, resync: false, frames: vec![Frame { info, phases }] }
    };
    let (with_info, without) = (frame(found[0], &found[1..]), frame(Word::LOST, found));
    let whole_pages = |frame: &Transmission| frame.pages(Charset::Ascii).iter().filter(|page| !page.damaged).count();
    let has_info = whole_pages(&with_info) > whole_pages(&without);

    let mut remarks = vec![if has_info {
        "These are FLEX words. They are read as the frame information word and one phase.".into()
    } else {
        "These are FLEX words. They are read as one phase, from its first word, with no frame information word.".into()
    }];
    let surplus = (found.len() - usize::from(has_info)).saturating_sub(PHASE_WORDS);
    remarks.extend((surplus > 0).then(|| format!("The last {surplus} words do not fit in a phase, and are left out.")));
    Framing { transmissions: vec![if has_info { with_info } else { without }], remarks, ..Framing::default() }
}

/// Tries the word in the places of an ordinary frame. Information words and vectors have a checksum; the rest do not.
fn lone_word(word: Word) -> Option<Framing> {
    let ordinary =
        encode(MODE, &[Message::new(1, Content::Alpha("An ordinary page".into()))], &EncodeOptions::default());
    let Ok(Transmission::Flex { frames, .. }) = ordinary else { return None };
    let put_at = |place: usize| {
        let mut frames = frames.clone();
        let Frame { info, phases } = &mut frames[0];
        *place.checked_sub(1).map_or(info, |index| &mut phases[0][index]) = word;
        Transmission::Flex { mode: MODE, resync: false, frames }
    };
    let checked = word.corrected.map(flex::unpack).is_some_and(flex::checksum_fits);
    let places: &[_] = if checked {
        &[(1, "block information"), (0, "frame information"), (3, "a vector"), (2, "an address"), (6, "text")]
    } else {
        &[(2, "an address"), (6, "text")]
    };

    let (shown, name) = places[0];
    let elsewhere = places[1..].iter().map(|&(place, name)| {
        format!(" As {name} it would be ‘{}’.", put_at(place).describe(Charset::Ascii).words[place].label)
    });
    let remarks = vec![format!(
        "This is a FLEX word, written with its first bit lowest. It has no flag, so only its place in a frame gives its \
         meaning. It is explained as {name}.{}",
        elsewhere.collect::<String>()
    )];
    Some(Framing { transmissions: vec![put_at(shown)], lone_word: Some(shown as u32), remarks, ..Framing::default() })
}
