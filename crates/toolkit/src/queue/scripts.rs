//! The legacy encodings in which lists for each character set are saved.

use pagerlab_codec::{Charset, gb2312_character};
use yore::code_pages::{CP866, CP1251, CP1253, CP1254, CP1255};

use crate::sheet::{CodePage, LATIN_PAGES};

const CYRILLIC: [CodePage; 2] =
    [("Windows-1251", |bytes| CP1251.decode(bytes)), ("DOS code page 866", |bytes| CP866.decode(bytes))];
const HEBREW: CodePage = ("Windows-1255", |bytes| CP1255.decode_lossy(bytes));
const GREEK: CodePage = ("Windows-1253", |bytes| CP1253.decode_lossy(bytes));
const TURKISH: CodePage = ("Windows-1254", |bytes| CP1254.decode(bytes));
const CHINESE: CodePage = ("GB2312", |bytes| gb2312(bytes).into());

/// The likeliest first.
pub(super) fn code_pages(charset: Charset) -> Vec<CodePage> {
    match charset {
        Charset::RuLinguist | Charset::RuKoi7 | Charset::RuPhilips => CYRILLIC.into(),
        Charset::He | Charset::HeReversed => vec![HEBREW],
        Charset::Zh => vec![CHINESE],
        Charset::Custom => [&LATIN_PAGES[..], &CYRILLIC, &[HEBREW, GREEK, TURKISH]].concat(),
        _ => LATIN_PAGES.into(),
    }
}

/// What only the larger GBK has becomes U+FFFD, which no set can send.
fn gb2312(bytes: &[u8]) -> String {
    let mut bytes = bytes.iter().copied().peekable();
    let next = || {
        let first = bytes.next()?;
        if first.is_ascii() {
            return Some(char::from(first));
        }
        let second = bytes.next_if(|&second| second >= b'@').filter(|second| !second.is_ascii());
        Some(second.and_then(|second| gb2312_character([first, second])).unwrap_or(char::REPLACEMENT_CHARACTER))
    };
    std::iter::from_fn(next).collect()
}
