//! The table of GB2312. A character is named by its row and its cell, each from 21 to 7E.

use core::ops::RangeInclusive;

const PLACES: RangeInclusive<u8> = 0x21..=0x7E;
/// What GBK, the superset that libraries have, gives for the places that GB2312 leaves empty.
const PRIVATE_USE: RangeInclusive<char> = '\u{E000}'..='\u{F8FF}';

/// The character of GB2312 with these two bytes, whose top bits do not count.
///
/// ```
/// assert_eq!(pagerlab_codec::gb2312_character([0xC4, 0xE3]), Some('你'));
/// ```
pub fn gb2312_character(bytes: [u8; 2]) -> Option<char> {
    let codes = bytes.map(|byte| byte & 0x7F);
    let character = codes.iter().all(|code| PLACES.contains(code)).then(|| gbk::character(codes))??;
    (character != char::REPLACEMENT_CHARACTER && !PRIVATE_USE.contains(&character)).then_some(character)
}

pub(super) fn codes(character: char) -> Option<[u8; 2]> {
    gbk::codes(character).filter(|&codes| gb2312_character(codes) == Some(character))
}

#[cfg(feature = "lent-gbk")]
pub use gbk::lend_gbk;

#[cfg(not(feature = "lent-gbk"))]
mod gbk {
    use encoding_rs::GBK;

    pub fn character(codes: [u8; 2]) -> Option<char> {
        GBK.decode_without_bom_handling(&codes.map(|code| code | 0x80)).0.chars().next()
    }

    pub fn codes(character: char) -> Option<[u8; 2]> {
        let bytes: [u8; 2] = (*GBK.encode(character.encode_utf8(&mut [0; 4])).0).try_into().ok()?;
        Some(bytes.map(|byte| byte & 0x7F))
    }
}

#[cfg(feature = "lent-gbk")]
mod gbk {
    use alloc::vec::Vec;
    use std::sync::OnceLock;

    use super::PLACES;

    const FIRST: u8 = *PLACES.start();
    const ROW: usize = (*PLACES.end() - FIRST + 1) as usize;

    type Decode = fn([u8; 2]) -> Option<char>;

    static DECODE: OnceLock<Decode> = OnceLock::new();

    /// Hands over the table that the feature `lent-gbk` leaves out: `decode` gives the character of two bytes of GBK.
    /// It is asked for the whole table when Chinese is first needed. Only the first call counts, and until then no
    /// Chinese character is known.
    pub fn lend_gbk(decode: Decode) {
        DECODE.get_or_init(|| decode);
    }

    /// Row after row.
    fn table() -> &'static [char] {
        static TABLE: OnceLock<Vec<char>> = OnceLock::new();
        let Some(decode) = DECODE.get() else { return &[] };
        let character = |index| decode(place(index).map(|code| code | 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER);
        TABLE.get_or_init(|| (0..ROW * ROW).map(character).collect())
    }

    fn place(index: usize) -> [u8; 2] {
        [FIRST + (index / ROW) as u8, FIRST + (index % ROW) as u8]
    }

    pub fn character([row, cell]: [u8; 2]) -> Option<char> {
        table().get(usize::from(row - FIRST) * ROW + usize::from(cell - FIRST)).copied()
    }

    pub fn codes(character: char) -> Option<[u8; 2]> {
        table().iter().position(|&known| known == character).map(place)
    }
}
