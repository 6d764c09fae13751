//! The first word and field in which what was found differs from the page that was meant.

use alloc::{format, string::String, vec::Vec};

use serde::Serialize;

use super::causes::{self, Place, Written};
use crate::{
    Alphabet, Description, Message, Protocol, Reading, Transmission,
    description::{FieldKind, hex},
    pocsag::IDLE,
};

/// A word that is not the one that is due.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Difference {
    /// Which of the transmissions holds it, from 0.
    pub transmission: u32,
    /// Its number there, as in [`Description::words`].
    pub word: u32,
    /// The word, its first field that differs, and what that should be.
    pub text: String,
}

impl Difference {
    /// `due` carries `meant`. FLEX leaves a sender many choices, so its words are compared only where the page differs.
    pub(super) fn first(
        found: &[Transmission],
        due: &Transmission,
        meant: &Message,
        holds_meant: bool,
        alphabet: &Alphabet,
    ) -> Option<Self> {
        match due.mode().protocol() {
            Protocol::Pocsag => in_pocsag(found, meant, alphabet),
            Protocol::Flex if holds_meant => None,
            Protocol::Flex => in_flex(found, &due.describe_as(alphabet, Reading::Auto), alphabet),
        }
    }
}

/// Compares the call and the right way of sending `meant` that are most alike.
fn in_pocsag(found: &[Transmission], meant: &Message, alphabet: &Alphabet) -> Option<Difference> {
    let found: Vec<_> = found.iter().map(Written::of).collect();
    let variants = causes::variants(meant);
    let dues: Vec<_> = variants.iter().filter_map(|variant| Some((variant, variant.written(alphabet, &[])?))).collect();
    let calls = || {
        found
            .iter()
            .zip(0..)
            .flat_map(|(written, number)| written.iter().flat_map(Written::calls).map(move |call| (number, call)))
    };
    let pairs = dues.iter().filter_map(|(variant, due)| Some((variant, due.calls().next()?)));
    let pairs = pairs.flat_map(|(variant, due)| calls().map(move |(number, call)| (variant, due, number, call)));
    let (variant, due, transmission, call) = pairs.min_by_key(|&(_, due, _, call)| distance(call, due))?;

    let at = |place: &Place, text| Some(Difference { transmission, word: place.index as u32, text });
    let Some(place) = (0..due.len()).find(|&place| call.get(place).is_none_or(|found| found.bits != due[place].bits))
    else {
        if let Some((found, due)) = call[0].frame.zip(due[0].frame).filter(|(found, due)| found != due) {
            return at(
                &call[0],
                format!("The address word is right, but stands in frame {found}. It belongs in frame {due}."),
            );
        }
        let surplus = call.get(due.len()).filter(|next| next.bits >> 31 == 1)?;
        return at(
            surplus,
            format!("The message goes on with {:08X}, where the idle word, {IDLE:08X}, is due.", surplus.bits),
        );
    };
    let Some(found) = call.get(place) else {
        return at(
            call.last()?,
            format!("The message ends too soon. {:08X} is due after {:08X}.", due[place].bits, call.last()?.bits),
        );
    };
    let sent = variant.encode(alphabet, &[])?;
    let name = if place == 0 { "The address word".into() } else { format!("Message word {place}") };
    at(found, compare(&name, found.bits, &sent.describe_as(alphabet, Reading::Auto), due[place].index, |_| true)?)
}

/// The bits that differ, where a missing word counts as a random one.
fn distance(call: &[Place], due: &[Place]) -> u32 {
    let unlike =
        |(place, due): (usize, &Place)| call.get(place).map_or(16, |found| (found.bits ^ due.bits).count_ones());
    let goes_on = call.get(due.len()).is_some_and(|next| next.bits >> 31 == 1);
    due.iter().enumerate().map(unlike).sum::<u32>() + u32::from(call[0].frame != due[0].frame) + u32::from(goes_on)
}

fn in_flex(found: &[Transmission], due: &Description, alphabet: &Alphabet) -> Option<Difference> {
    let wanted = due.pages.first()?;
    let described: Vec<Description> = found.iter().map(|found| found.describe_as(alphabet, Reading::Auto)).collect();
    let pages =
        described.iter().zip(0..).flat_map(|(found, number)| found.pages.iter().map(move |page| (number, found, page)));
    let (transmission, found, page) = pages
        .min_by_key(|(.., found)| (found.page.capcode != wanted.page.capcode, found.page.text != wanted.page.text))?;
    page.words.iter().zip(&wanted.words).enumerate().find_map(|(place, (&word, &wanted))| {
        let summary = found.words.get(word as usize)?;
        let name = format!("Word {} of the page", place + 1);
        let is_the_pages = |kind| matches!(kind, FieldKind::Address | FieldKind::Text);
        let text = compare(&name, summary.corrected.unwrap_or(summary.received), due, wanted as usize, is_the_pages)?;
        Some(Difference { transmission, word, text })
    })
}

/// Says how `bits` differ from a word of `due`, in the first field that `counts`.
fn compare(name: &str, bits: u32, due: &Description, word: usize, counts: fn(FieldKind) -> bool) -> Option<String> {
    let summary = due.words.get(word)?;
    due.layouts[summary.layout as usize].iter().filter(|field| counts(field.kind)).find_map(|field| {
        let place = usize::from(field.start)..usize::from(field.start + field.length);
        let [found, wanted] = [bits, summary.received].map(|bits| String::from(&format!("{bits:032b}")[place.clone()]));
        (found != wanted).then(|| {
            format!(
                "{name} is {}, and should be {}. The first field that differs is “{}”, from bit {}: it is {found}, and should be {wanted}.",
                hex(bits, due.mode.protocol()),
                summary.hex,
                crate::printable(&field.label),
                field.start + 1
            )
        })
    })
}
