//! Turns the 7-bit codes of a text into the letters of a character set.

use alloc::vec::Vec;

use super::Character;
use crate::{
    Alphabet, Charset,
    charset::{glyph, reverse_numbers},
};

/// `coded` has one character for each code, with no text yet. Those that make one letter are joined, and the padding
/// is marked as fill. `from_start` is false for a later fragment, in which nothing says how the text before it ended.
pub(crate) fn lettered(coded: Vec<Character>, alphabet: &Alphabet, from_start: bool) -> Vec<Character> {
    let unknown_past = usize::from(!from_start);
    let mut codes = alloc::vec![None; unknown_past];
    codes.extend(coded.iter().map(|character| character.code.map(|code| code as u8)));
    let sent_as_content = coded.iter().filter(|character| !character.fill).count();
    let mut letters = alphabet.letters_of(alphabet.without_padding(&codes[..unknown_past + sent_as_content]));
    if let Some(first) = letters.first_mut() {
        first.codes -= unknown_past;
    }

    let (mut letters, mut coded) = (letters.into_iter().filter(|letter| letter.codes > 0), coded.into_iter());
    let mut characters = Vec::new();
    while let Some(mut character) = coded.next() {
        let letter = letters.next();
        if let Some(second) = letter.filter(|letter| letter.codes == 2).and_then(|_| coded.next()) {
            character.code = character.code.zip(second.code).map(|(first, second)| first | second << 7);
            for span in second.spans {
                match character.spans.last_mut() {
                    Some(last) if last.word == span.word => last.length += span.length,
                    _ => character.spans.push(span),
                }
            }
        }
        let padding = character.code.map_or(char::REPLACEMENT_CHARACTER, |code| char::from(code as u8));
        character.text = glyph(letter.map_or(padding, |letter| letter.shown()));
        character.fill = letter.is_none();
        characters.push(character);
    }
    if alphabet.charset() == Charset::HeReversed {
        reverse_numbers(&mut characters, |character| character.text.parse().unwrap_or(' '));
    }
    characters
}

#[cfg(test)]
mod tests {
    use crate::{Content, EncodeOptions, Message, Mode, encode};

    use super::*;

    #[test]
    fn numbers_that_were_sent_reversed_stand_as_they_are_read() {
        let (text, charset) = ("חייג 050-1234567", Charset::HeReversed);
        let options = EncodeOptions { charset, ..Default::default() };
        for mode in [Mode::Pocsag1200, Mode::Flex1600x2] {
            let sent = encode(mode, &[Message::new(8, Content::Alpha(text.into()))], &options).unwrap();
            let characters =
                sent.describe(charset).pages.remove(0).characters.into_iter().filter(|character| !character.fill);
            assert_eq!(characters.map(|character| character.text).collect::<alloc::string::String>(), text);
        }
    }
}
