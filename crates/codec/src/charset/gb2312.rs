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

#[cfg(not(all(target_arch = "wasm32", feature = "typescript")))]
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

/// JavaScript engines have the table, so the module need not carry it. It is fetched from them at its first use.
#[cfg(all(target_arch = "wasm32", feature = "typescript"))]
mod gbk {
    use alloc::{string::String, vec::Vec};
    use std::sync::OnceLock;

    use wasm_bindgen::prelude::*;

    use super::PLACES;

    const FIRST: u8 = *PLACES.start();
    const ROW: usize = (*PLACES.end() - FIRST + 1) as usize;

    #[wasm_bindgen]
    extern "C" {
        type TextDecoder;
        #[wasm_bindgen(constructor, catch)]
        fn new(encoding: &str) -> Result<TextDecoder, JsValue>;
        #[wasm_bindgen(method)]
        fn decode(this: &TextDecoder, bytes: &[u8]) -> String;
    }

    /// Row after row. It is empty where the engine was built without GBK.
    fn table() -> &'static [char] {
        static TABLE: OnceLock<Vec<char>> = OnceLock::new();
        TABLE.get_or_init(|| {
            let Ok(decoder) = TextDecoder::new("gbk") else { return Vec::new() };
            let character = |index| decoder.decode(&place(index).map(|code| code | 0x80)).chars().next();
            (0..ROW * ROW).map(|index| character(index).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        })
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
