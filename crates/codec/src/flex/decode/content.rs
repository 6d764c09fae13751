//! The characters or bytes of a message, gathered over its fragments.

use alloc::vec::Vec;

use crate::{
    Kind, Page, Reading,
    charset::{DIGIT_SPACE, ETX, NUL},
    flex::{
        body::{self, binary},
        field::WIDTH,
        text,
        vector::Format,
    },
};

pub(in crate::flex) struct Content {
    format: Format,
    /// The codes of a text, or the single bits of binary data; none where lost.
    units: Vec<Option<u8>>,
    /// The size of a binary message's characters. Fragments end on a whole one.
    binary_width: usize,
    signature: Option<u32>,
    /// How many ETX codes were dropped as fill. Some senders count them in the signature.
    fill: usize,
}

/// The stretch of a fragment's bits that holds its content, without header and fill.
pub(in crate::flex) fn extent(
    format: Format,
    words: &[Option<u32>],
    first: bool,
    last: bool,
    binary_width: usize,
) -> core::ops::Range<usize> {
    let (start, all) = (format.header_bits(first), words.len() * WIDTH);
    let width = if format == Format::Binary { binary_width } else { format.character_bits() };
    let mut count = all.saturating_sub(start) / width;
    if format != Format::Binary {
        let is_fill = |code| if format.is_numeric() { code == DIGIT_SPACE } else { code == ETX || code == NUL };
        while count > 0 && body::read(words, start + (count - 1) * width, width).is_some_and(is_fill) {
            count -= 1;
        }
    } else if let Some(fill) = all.checked_sub(1).and_then(|bit| body::read(words, bit, 1)).filter(|_| last) {
        let last_data_bit = (start..all).rfind(|&bit| body::read(words, bit, 1) != Some(fill));
        count = count.min(last_data_bit.map_or(0, |bit| (bit + 1 - start).div_ceil(width)));
    }
    start..start + count * width
}

/// The size of a binary message's characters, from its first fragment.
pub(in crate::flex) fn binary_width(words: &[Option<u32>]) -> usize {
    match words.get(1).copied().flatten().map(|word| binary::CHARACTER_BITS.get(word)) {
        Some(0) => 16,
        Some(bits) => bits as usize,
        None => 8,
    }
}

impl Content {
    pub fn new(format: Format) -> Self {
        Self { format, units: Vec::new(), binary_width: 8, signature: None, fill: 0 }
    }

    fn unit_bits(&self) -> usize {
        if self.format == Format::Binary { 1 } else { self.format.character_bits() }
    }

    pub fn bits(&self) -> usize {
        self.units.len() * self.unit_bits()
    }

    pub fn append(&mut self, words: &[Option<u32>], first: bool, last: bool) {
        if first {
            self.signature = self.format.signature_field().zip(words.get(1).copied().flatten()).map(|(f, w)| f.get(w));
            self.binary_width = binary_width(words);
        }
        let width = self.unit_bits();
        let extent = extent(self.format, words, first, last, self.binary_width);
        self.fill += (words.len() * WIDTH).saturating_sub(extent.end) / width;
        self.units.extend(extent.step_by(width).map(|bit| body::read(words, bit, width)));
    }

    /// Marks the place of one or more lost fragments.
    pub fn append_gap(&mut self) {
        let per_character = self.format.character_bits() / self.unit_bits();
        self.units.resize(self.units.len().next_multiple_of(per_character) + per_character, None);
    }

    fn codes(&self) -> impl Iterator<Item = Option<u8>> + Clone {
        let width = self.unit_bits();
        let join =
            move |units: &[Option<u8>]| units.iter().rev().try_fold(0, |code, &unit| Some(code << width | unit?));
        self.units.chunks(self.format.character_bits() / width).map(join)
    }

    /// None where the format has no signature, or words are lost.
    pub fn signature_fits(&self) -> Option<bool> {
        Some(self.due_signature()? == self.signature?)
    }

    /// The signature that was sent, if it is right with or without the fill; or else the one without.
    pub fn due_signature(&self) -> Option<u32> {
        let field = self.format.signature_field()?;
        let codes: Vec<u8> = self.codes().collect::<Option<_>>()?;
        let with_fill = |fill| body::signature(field, codes.iter().copied().chain(core::iter::repeat_n(ETX, fill)));
        let most_fill = if self.format == Format::Alpha { self.fill.min(3) } else { 0 };
        Some((1..=most_fill).map(with_fill).find(|&due| Some(due) == self.signature).unwrap_or_else(|| with_fill(0)))
    }

    /// Fills in the kind and text of a page whose `damaged` is settled.
    pub fn show(&self, page: &mut Page) {
        if self.format == Format::Binary {
            (page.kind, page.text) = (Kind::Binary, text::hex(self.codes()));
            return;
        }
        page.kind = if self.format == Format::Secure { Kind::Secure } else { Kind::Alpha };
        text::show(page, &self.units, &page.charset.into(), Reading::Auto);
    }
}
