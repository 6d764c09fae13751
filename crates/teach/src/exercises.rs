//! A sheet of four exercises for each student of a class, drawn from a seed.

use pagerlab_codec::{Charset, Content, Message, Mode, Transmission, bch, encode};
use serde::Serialize;

use crate::{
    Notation::{Binary, Decimal, Hex, Text},
    Question, WORD_BITS, Worksheet,
    word::CHECK_BITS,
};

/// No letter is like a digit or another letter when it is written by hand.
const LETTERS: &[u8] = b"ACDEFGHJKLMNPRTVWXY";
/// Capcodes below this keep the divisions short.
const SMALL_CAPCODES: u32 = 4096;
/// They start above those whose address is 0 or 1.
const LEAST_CAPCODE: u32 = 16;

/// One student's exercises, with their answers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ExerciseSheet {
    /// The pager to encode a page for.
    pub capcode: u32,
    /// That page's digits.
    pub digits: String,
    /// What is asked of it.
    pub encode: Vec<Question>,
    /// A page to read from its waveform.
    pub excerpt: Excerpt,
    /// What is asked of it.
    pub decode: Vec<Question>,
    /// A word with one wrong bit.
    pub spoiled: String,
    /// The syndrome that each bit but the parity bit leaves when it alone is wrong.
    pub syndromes: Vec<String>,
    /// What is asked of it.
    pub repair: Vec<Question>,
    /// The pages of a recording.
    pub recorded: Transmission,
    /// Picks that recording's noise.
    pub noise_seed: u32,
    /// The recording's Eb/N0 in dB: nothing shows in its waveform, yet the receiver has several decibels to spare.
    pub ebn0_db: f32,
    /// The pager whose page is to be found there.
    pub sought: u32,
    /// What is asked of it.
    pub find: Vec<Question>,
}

/// An address word and the message word after it, as they go on air.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Excerpt {
    /// The frame that they stand in.
    pub frame: u32,
    /// Each word's levels, positive for the upper frequency.
    pub words: Vec<Vec<i8>>,
}

/// SplitMix64. It is spelt out because a printed sheet must match its link in every later release.
struct Draw(u64);

impl Draw {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % u64::from(limit)) as u32
    }

    fn capcode(&mut self) -> u32 {
        LEAST_CAPCODE + self.below(SMALL_CAPCODES)
    }

    fn letters(&mut self, count: usize) -> String {
        (0..count).map(|_| char::from(LETTERS[self.below(LETTERS.len() as u32) as usize])).collect()
    }
}

impl ExerciseSheet {
    /// The sheet of one student of the class that has this `seed`. No two of the first 4,096 encode the same page.
    pub fn new(seed: u32, student: u32) -> Self {
        let mut class = Draw(u64::from(seed) << 32);
        let draw = &mut Draw(u64::from(seed) << 32 | u64::from(student) << 8 | 1);
        // An odd stride visits every capcode once.
        let (first, stride) = (class.below(SMALL_CAPCODES), class.below(SMALL_CAPCODES) | 1);
        let capcode = LEAST_CAPCODE + first.wrapping_add(student.wrapping_mul(stride)) % SMALL_CAPCODES;
        let digits = (1000 + draw.below(9000)).to_string();
        let asked = worked(capcode, Content::Numeric(digits.clone())).questions;
        let (excerpt, decode) = decoding(draw);
        let (spoiled, repair) = repairing(draw);
        let (recorded, sought, find) = finding(draw);
        Self {
            capcode,
            digits,
            encode: [&asked.frame[1..], &asked.hex].concat(),
            excerpt,
            decode,
            spoiled,
            syndromes: (1..WORD_BITS).map(|bit| syndrome(1 << (WORD_BITS - bit))).collect(),
            repair,
            recorded,
            noise_seed: draw.below(u32::MAX),
            ebn0_db: 12.0,
            sought,
            find,
        }
    }
}

fn worked(capcode: u32, content: Content) -> Worksheet {
    Worksheet::new(capcode, &content).expect("small capcodes and plain characters can be sent")
}

fn syndrome(word: u32) -> String {
    format!("{:0CHECK_BITS$b}", bch::syndrome(word))
}

fn decoding(draw: &mut Draw) -> (Excerpt, Vec<Question>) {
    let (capcode, letters) = (draw.capcode(), draw.letters(2));
    let sheet = worked(capcode, Content::Alpha(letters.clone()));
    let description = sheet.transmission.describe(Charset::Ascii);
    let levels =
        |&word: &u32| description.levels[description.words[word as usize].air_start as usize..][..WORD_BITS].to_vec();
    let questions = vec![
        Question::new("The pager’s capcode", Decimal, capcode, "Multiply the address field by 8, and add the frame.")
            .slip(sheet.address, "That is the address field alone. The frame gives the capcode’s last three bits.")
            .slip(capcode - sheet.frame, "Add the frame."),
        Question::new(
            "The two letters",
            Text,
            &letters,
            "After the flag, each letter has seven bits, the lowest first.",
        )
        .slip(
            letters.chars().rev().collect::<String>(),
            "Only the bits within a letter are reversed, not the letters.",
        ),
    ];
    (Excerpt { frame: sheet.frame, words: description.pages[0].words.iter().map(levels).collect() }, questions)
}

fn repairing(draw: &mut Draw) -> (String, Vec<Question>) {
    let right = crate::value_of(worked(draw.capcode(), Content::Alpha(String::new())).words[0].bits.as_bytes());
    // An error among the zeros on the left would make the division long, and would show without one.
    let bit = right.leading_zeros() + 2 + draw.below(WORD_BITS as u32 - 2 - right.leading_zeros());
    let spoiled = right ^ 1 << (WORD_BITS as u32 - bit);
    let questions = vec![
        Question::new(
            "The syndrome",
            Binary,
            syndrome(spoiled),
            "Divide the first 31 bits as they stand, with no zeros added.",
        ),
        Question::new("The number of the wrong bit", Decimal, bit, "Look the syndrome up in the table.")
            .slip(bit - 1, "The bits are numbered from 1."),
        Question::new(
            "The corrected word in hex",
            Hex,
            format!("{right:08X}"),
            "Turn the wrong bit over, and keep all others.",
        )
        .slip(format!("{spoiled:08X}"), "That is the word as it arrived."),
    ];
    (format!("{spoiled:032b}"), questions)
}

fn finding(draw: &mut Draw) -> (Transmission, u32, Vec<Question>) {
    let mode = [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400][draw.below(3) as usize];
    let pages = [1, 4, 7].map(|lead| (lead * 100_000 + draw.below(100_000), draw.letters(6)));
    let messages =
        pages.clone().map(|(capcode, word)| Message::new(capcode.into(), Content::Alpha(format!("Password {word}"))));
    let recorded = encode(mode, &messages, &Default::default()).expect("these capcodes spell no idle or sync word");
    let (sought, password) = &pages[draw.below(3) as usize];
    let asked = Question::new("The password", Text, password, "Read it off the table in Decode.");
    let questions = vec![
        pages.iter().fold(asked, |asked, (_, other)| asked.slip(other, "That is another pager’s password.")),
        Question::new("The speed, in bits a second", Decimal, mode.bit_rate(), "The table’s column “Mode” has it."),
    ];
    (recorded, *sought, questions)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pagerlab_codec::Dump;
    use pagerlab_modem::{Event, Receiver, simulate::Link};

    use super::*;

    fn class(seed: u32, students: u32) -> impl Iterator<Item = ExerciseSheet> {
        (1..=students).map(move |student| ExerciseSheet::new(seed, student))
    }

    #[test]
    fn every_student_has_another_sheet() {
        assert_eq!(class(7, 300).map(|sheet| sheet.capcode).collect::<BTreeSet<_>>().len(), 300);
        assert_ne!(ExerciseSheet::new(7, 1), ExerciseSheet::new(8, 1));
    }

    #[test]
    fn the_key_follows_from_what_the_sheet_shows() {
        for sheet in class(1, 100) {
            let answers =
                |questions: &[Question]| questions.iter().map(|asked| asked.answer.clone()).collect::<Vec<_>>();
            let page_in = |frame: u32, words: String| {
                let dump: Dump =
                    format!("7CD215D8 {}{words} 7A89C197", "7A89C197 ".repeat(2 * frame as usize)).parse().unwrap();
                dump.transmissions[0].pages(Charset::Ascii).remove(0)
            };
            let encoded = answers(&sheet.encode);
            let page = page_in(encoded[0].parse().unwrap(), encoded[1..].join(" "));
            assert!(
                page.capcode == Some(sheet.capcode.into())
                    && [Some(page.text), page.other_reading].contains(&Some(sheet.digits))
            );

            let hex = |levels: &Vec<i8>| {
                format!("{:08X} ", levels.iter().fold(0, |word, &level| word << 1 | u32::from(level < 0)))
            };
            let page = page_in(sheet.excerpt.frame, sheet.excerpt.words.iter().map(hex).collect());
            assert_eq!(answers(&sheet.decode), [page.capcode.unwrap().to_string(), page.text]);

            let (spoiled, repaired) = (crate::value_of(sheet.spoiled.as_bytes()), answers(&sheet.repair));
            assert_eq!(repaired[2], format!("{:08X}", bch::correct(spoiled).unwrap()));
            assert_eq!(sheet.syndromes[repaired[1].parse::<usize>().unwrap() - 1], repaired[0]);
        }
    }

    #[test]
    fn the_receiver_finds_every_students_page() {
        for sheet in class(2, 30) {
            let link =
                Link { rate: 22_050, ebn0_db: Some(sheet.ebn0_db), seed: sheet.noise_seed.into(), ..Link::default() };
            let mut receiver = Receiver::new(link.input(), Default::default()).unwrap();
            let events = [receiver.push(&link.carry(&[sheet.recorded]).unwrap()), receiver.finish()].concat();
            let is_it = |event: &Event| {
                matches!(event, Event::Page(heard) if heard.page.capcode == Some(sheet.sought.into())
                    && !heard.page.damaged && heard.page.text.ends_with(&sheet.find[0].answer))
            };
            assert!(events.iter().any(is_it), "{events:?}");
        }
    }
}
