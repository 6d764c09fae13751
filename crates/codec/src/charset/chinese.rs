//! Chinese in 7-bit codes.
//!
//! A character is its two GB2312 bytes without their top bits. A message starts in Chinese; SI shifts to ASCII, and SO
//! back. Spaces and control codes stand alone in either.

use alloc::vec::Vec;

use super::{Letter, gb2312};

/// Where Unicode's blocks of Chinese signs and characters begin.
pub(super) const FIRST_CHARACTER: char = '\u{3000}';

const SO: u8 = 0x0E;
const SI: u8 = 0x0F;

pub(super) fn is_shift(code: u8) -> bool {
    code == SO || code == SI
}

/// How the next code is to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Ascii,
    FirstHalf,
    SecondHalf,
}

/// The codes of a text whose characters the set has. Like the one known sender, it ends in Chinese.
pub(super) fn codes(text: &[char]) -> Vec<u8> {
    let mut codes = Vec::new();
    for run in text.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        if run[0].is_ascii() {
            codes.push(SI);
            run.iter().for_each(|&character| codes.push(character as u8));
            codes.push(SO);
        } else {
            run.iter().filter_map(|&character| gb2312::codes(character)).for_each(|pair| codes.extend(pair));
        }
    }
    codes
}

pub(super) fn letters(codes: &[Option<u8>]) -> Vec<Letter> {
    let mut letters: Vec<Letter> = Vec::new();
    let (mut state, mut previous) = (State::FirstHalf, Some(SO));
    for (index, &code) in codes.iter().enumerate() {
        let counted = state;
        if previous.is_none() && code.is_some() {
            state = state_after_gap(counted, &codes[index..]);
        }
        let alone = Letter::single(code.map(char::from));
        state = match (code, state, letters.last_mut()) {
            (Some(shift @ (SI | SO)), ..) => {
                letters.push(Letter { is_shift: true, ..alone });
                if shift == SI { State::Ascii } else { State::FirstHalf }
            }
            (_, State::Ascii, _) => {
                letters.push(alone);
                State::Ascii
            }
            (Some(code), ..) if !code.is_ascii_graphic() => {
                letters.push(alone);
                State::FirstHalf
            }
            (_, State::SecondHalf, Some(first_half)) if first_half.codes == 1 => {
                first_half.character = previous.zip(code).and_then(|(row, cell)| gb2312::gb2312_character([row, cell]));
                first_half.codes = 2;
                State::FirstHalf
            }
            _ => {
                letters.push(Letter::single(None));
                if state == State::FirstHalf { State::SecondHalf } else { State::FirstHalf }
            }
        };
        previous = code;
    }
    letters
}

/// Lost codes are counted as if they were characters, which gives the state `counted`. But they may have held a shift,
/// so the state is the one that leaves the least to be explained in the codes up to the next shift or gap.
fn state_after_gap(counted: State, rest: &[Option<u8>]) -> State {
    let length = rest.iter().position(|code| code.is_none_or(is_shift)).unwrap_or(rest.len());
    let (stretch, next) = (&rest[..length], rest.get(length));
    let pairs_length = stretch.iter().flatten().take_while(|code| code.is_ascii_graphic()).count();
    let ends_in_gap = pairs_length == length && next == Some(&None);
    // Rows 21 and 23 hold the punctuation, and 30 to 57 the everyday characters.
    let is_rare_row = |code: &&u8| !matches!(code, 0x21 | 0x23 | 0x30..=0x57);
    let is_rare_sign = |code: &&u8| !code.is_ascii_alphanumeric() && !b" .,-:/".contains(code);
    let misfit = |state: &State| {
        let evidence = if *state == State::Ascii {
            let unshifted_end = usize::from(next.is_none());
            stretch.iter().flatten().filter(is_rare_sign).count()
                + 4 * unshifted_end
                + 99 * usize::from(next == Some(&Some(SI)))
        } else {
            let skipped = usize::from(*state == State::SecondHalf);
            let half_left_over = !ends_in_gap && pairs_length % 2 != skipped;
            stretch.iter().flatten().skip(skipped).step_by(2).filter(is_rare_row).count()
                + 8 * usize::from(half_left_over)
                + 99 * usize::from(next == Some(&Some(SO)))
        };
        evidence + 3 * usize::from(*state != counted)
    };
    [counted, State::Ascii, State::FirstHalf, State::SecondHalf].into_iter().min_by_key(misfit).unwrap_or(counted)
}
