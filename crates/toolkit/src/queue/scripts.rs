//! A list that is not in Unicode. The character set that it is to be sent in tells much about its code page.

use encoding_rs::{GBK, IBM866, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1255};
use pagerlab_codec::{Alphabet, Charset};

use crate::sheet::{guess_code_page, read_code_page};

pub(super) fn read(bytes: &[u8], alphabet: &Alphabet, remarks: &mut Vec<String>) -> String {
    use Charset::*;
    let unsendable = |text: &str| text.chars().filter(|&letter| !alphabet.has(letter)).count();
    let code_page = match alphabet.charset() {
        De | Dk | Se | Fr | Skyper | Uk | It | Es | Pt => WINDOWS_1252,
        Si => WINDOWS_1250,
        He | HeReversed => WINDOWS_1255,
        Zh => GBK,
        RuLinguist | RuKoi7 | RuPhilips => {
            std::cmp::min_by_key(WINDOWS_1251, IBM866, |&page| unsendable(&page.decode(bytes).0))
        }
        _ => guess_code_page(bytes),
    };
    read_code_page(bytes, code_page, |usual, dos| unsendable(dos) < unsendable(usual), remarks)
}
