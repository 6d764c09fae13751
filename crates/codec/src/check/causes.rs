//! Finds why POCSAG words are wrong: the page is encoded with each known mistake, and each pair of them, until the
//! words are the same.

use alloc::{format, vec, vec::Vec};

use crate::{
    Alphabet, Content, Message, Mode, Transmission,
    pocsag::{self, BATCH_WORDS, IDLE, Mistake, SYNC},
};

/// So many calls of a dump are guessed at. An encoder makes its mistakes in all of them.
const GUESSED_CALLS: usize = 16;
/// Encoders may end a text with ETX or EOT, and fill with that or with NUL. Pagers take them all.
const ENDINGS: [(&str, u8); 7] = [("", 0), ("\x03", 0), ("\x04", 0), ("", 3), ("", 4), ("\x03", 3), ("\x04", 4)];

/// One right way to send a page.
pub(super) struct Variant {
    page: Message,
    text_fill: u8,
}

impl Variant {
    pub fn encode(&self, alphabet: &Alphabet, mistakes: &[Mistake]) -> Option<Transmission> {
        let pages = core::slice::from_ref(&self.page);
        pocsag::encode_filled(Mode::Pocsag1200, pages, alphabet, mistakes, self.text_fill).ok()
    }

    pub fn written(&self, alphabet: &Alphabet, mistakes: &[Mistake]) -> Option<Written> {
        Written::of(&self.encode(alphabet, mistakes)?)
    }
}

/// A POCSAG transmission as its sender wrote it.
pub(super) struct Written {
    /// Every word but the sync words.
    pub places: Vec<Place>,
    /// How many words the first batch has, its sync word included. None if no word follows it.
    batch_words: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Its number in the transmission.
    pub index: usize,
    pub frame: Option<u8>,
    pub bits: u32,
}

impl Written {
    pub fn of(transmission: &Transmission) -> Option<Self> {
        let Transmission::Pocsag { words, first_slot, .. } = transmission else { return None };
        let (mut places, mut syncs) = (Vec::new(), Vec::new());
        let mut slot = Some(usize::from(*first_slot)).filter(|&slot| slot != 0);
        for (index, word) in words.iter().enumerate() {
            // Where noise had a say, the correction is the better guess at what was written.
            let is_corrected = |&bits: &u32| !word.is_certain() || bits == IDLE || bits == SYNC;
            match word.corrected.filter(is_corrected).unwrap_or(word.received) {
                SYNC => {
                    syncs.push(index);
                    slot = Some(0);
                }
                bits => places.push(Place { index, frame: slot.map(|slot| ((slot - 1) / 2 % 8) as u8), bits }),
            }
            slot = slot.map(|slot| slot + 1);
        }
        let batch_words = match syncs[..] {
            [first, second, ..] => Some(second - first),
            [first] if words.len() - first > BATCH_WORDS => Some(usize::MAX),
            _ => None,
        };
        Some(Self { places, batch_words })
    }

    /// The words from each possible start of a call to the next idle word.
    pub fn calls(&self) -> impl Iterator<Item = &[Place]> {
        self.places.split(|place| place.bits == IDLE).flat_map(|run| {
            (0..run.len()).filter(|&start| start == 0 || run[start].bits >> 31 == 0).map(move |start| &run[start..])
        })
    }

    fn holds(&self, due: &[Place]) -> bool {
        self.calls().any(|call| {
            let has_ended = call.get(due.len()).is_none_or(|next| next.bits >> 31 == 0);
            let is_in_frame = call[0].frame.is_none_or(|frame| Some(frame) == due[0].frame);
            call.len() >= due.len()
                && is_in_frame
                && has_ended
                && call.iter().zip(due).all(|(found, due)| found.bits == due.bits)
        })
    }
}

/// The mistakes in where the sync words stand, which are the same whatever page was meant.
pub(super) fn of_batches(found: &[Transmission]) -> Vec<Mistake> {
    let lengths: Vec<usize> = found.iter().filter_map(|found| Written::of(found)?.batch_words).collect();
    let page = Message::new(7, Content::Alpha("A page that runs into its second batch".into()));
    let long = Variant { page, text_fill: 0 };
    let gives_such_batches = |&mistake: &Mistake| {
        let length = long.written(&Alphabet::default(), &[mistake]).and_then(|written| written.batch_words);
        length.is_some_and(|length| length != BATCH_WORDS && length != usize::MAX && lengths.contains(&length))
    };
    Mistake::OF_WORDS.into_iter().filter(gives_such_batches).collect()
}

/// The fewest mistakes with which `meant` gives words that were found. None also where no two explain them.
pub(super) fn given(found: &[Transmission], meant: &Message, alphabet: &Alphabet) -> Vec<Mistake> {
    let found: Vec<Written> = found.iter().filter_map(Written::of).collect();
    explain(&found, meant, alphabet).unwrap_or_default()
}

/// A page that may have been meant, and the mistakes that would make of it what was found.
pub(super) fn guessed(found: &[Transmission]) -> Option<(Message, Vec<Mistake>)> {
    let found: Vec<Written> = found.iter().filter_map(Written::of).collect();
    let runs = found.iter().flat_map(|written| written.places.split(|place| place.bits == IDLE));
    runs.filter(|run| run.len() > 1).take(GUESSED_CALLS).find_map(|run| {
        // A message word that follows an address shows that the flags are right, and so where the next page starts.
        let has_flags = run[1].bits >> 31 == 1;
        let body = run[1..].iter().take_while(|place| !has_flags || place.bits >> 31 == 1);
        let words: Vec<u32> = run[..1].iter().chain(body).map(|place| place.bits).collect();
        // Without flags the words are just as good as tone pages, unless they spell something.
        let guesses = pocsag::perhaps_meant(run[0].frame.unwrap_or(0), &words);
        let mut guesses = guesses.into_iter().filter(|guess| has_flags || is_spelt_like_words(&guess.content));
        let explained = guesses.find_map(|guess| Some((explain(&found, &guess, &Alphabet::default())?, guess)));
        explained.filter(|(mistakes, _)| !mistakes.is_empty()).map(|(mistakes, guess)| (guess, mistakes))
    })
}

fn is_spelt_like_words(content: &Content) -> bool {
    let Content::Alpha(text) = content else { return true };
    text.split([' ', '.', ',', ':', '!', '?', '-']).all(|word| {
        let (first, rest) = word.split_at_checked(1).unwrap_or_default();
        word.bytes().all(|sign| sign.is_ascii_digit())
            || word.bytes().all(|sign| sign.is_ascii_uppercase())
            || first.bytes().all(|sign| sign.is_ascii_alphabetic())
                && rest.bytes().all(|sign| sign.is_ascii_lowercase())
    })
}

fn explain(found: &[Written], meant: &Message, alphabet: &Alphabet) -> Option<Vec<Mistake>> {
    if found.is_empty() {
        return None;
    }
    let all = Mistake::OF_WORDS;
    let pairs = (0..all.len()).flat_map(|second| (0..second).map(move |first| vec![all[first], all[second]]));
    let variants = variants(meant);
    let gives_found = |mistakes: &Vec<Mistake>| {
        variants
            .iter()
            .filter_map(|variant| variant.written(alphabet, mistakes))
            .any(|due| due.calls().next().is_some_and(|due| found.iter().any(|found| found.holds(due))))
    };
    [vec![]].into_iter().chain(all.map(|mistake| vec![mistake])).chain(pairs).find(gives_found)
}

/// The ways to send `meant` to its first pager that are all right.
pub(super) fn variants(meant: &Message) -> Vec<Variant> {
    let contents = match &meant.content {
        Content::Alpha(text) => ENDINGS.map(|(ending, fill)| (Content::Alpha(format!("{text}{ending}")), fill)).into(),
        other => vec![(other.clone(), 0)],
    };
    let functions = meant.function.map_or(vec![None, Some(0), Some(1), Some(2), Some(3)], |given| vec![Some(given)]);
    let capcode = meant.capcodes.first().copied().unwrap_or_default();
    let of_content = |(content, text_fill): (Content, u8)| {
        let page = move |&function| Message { function, ..Message::new(capcode, content.clone()) };
        functions.iter().map(page).map(move |page| Variant { page, text_fill })
    };
    contents.into_iter().flat_map(of_content).collect()
}
