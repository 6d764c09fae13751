//! Characters as the fields of the words that carry them.

use alloc::{
    format,
    string::{String, ToString},
};

use super::{BitSpan, Character, FieldKind, WordBuilder};

/// The part of a character that lies in one word.
#[derive(Clone)]
pub(crate) struct Piece {
    pub span: BitSpan,
    character: Character,
    /// How many of the character's bits came in the word before.
    bits_before: u8,
}

impl Piece {
    pub fn of(character: &Character) -> impl Iterator<Item = Self> {
        character.spans.iter().scan(0, |bits, &span| {
            let bits_before = core::mem::replace(bits, *bits + span.length);
            Some(Self { span, character: character.clone(), bits_before })
        })
    }

    fn explain(&self) -> String {
        let Self { span, character, bits_before } = self;
        let Some(code) = character.code else {
            return "The rest of this character is in a word that was lost.".into();
        };
        let width = character.spans.iter().map(|span| usize::from(span.length)).sum();
        let sent = code.reverse_bits() >> (16 - width);
        let coding = if width > 8 {
            let (row, cell) = (code & 0x7F, code >> 7);
            format!(
                "Codes {row} and {cell} name its row and cell in GB2312. Each sent low bit first, that is {sent:0width$b}."
            )
        } else {
            format!("Code {code} is {code:0width$b} in binary. Sent low bit first, that is {sent:0width$b}.")
        };
        let split = match (character.spans.len(), bits_before) {
            (1, _) => String::new(),
            (_, 0) => {
                format!(" The first {} of its bits fit here, and the rest open the next message word.", span.length)
            }
            _ => format!(" The first {bits_before} of its bits came in the message word before."),
        };
        let purpose = if character.fill { "It fills the last word and is not shown. " } else { "" };
        format!("{purpose}{coding}{split}")
    }
}

/// The characters that start in a word, without fill. Names of control codes and bytes in hex get brackets.
pub(crate) fn running_text(pieces: &[Piece]) -> String {
    let starting = pieces.iter().filter(|piece| piece.bits_before == 0 && !piece.character.fill);
    let bracketed = |Piece { character: Character { text, .. }, .. }: &Piece| match text.chars().count() {
        ..=1 => text.clone(),
        _ => format!("<{text}>"),
    };
    starting.map(bracketed).collect()
}

impl WordBuilder {
    /// Adds a field for each piece.
    pub fn pieces(&mut self, pieces: &[Piece]) {
        for piece in pieces {
            let Piece { span, character, .. } = piece;
            let (kind, label) = if character.fill { (FieldKind::Fill, "Fill") } else { (FieldKind::Text, "Character") };
            self.field(kind, label, span.start, span.length, || {
                (if character.text == " " { "space".to_string() } else { character.text.clone() }, piece.explain())
            });
        }
    }
}
