//! What a learner is asked at each step of a worksheet, with the mistakes that are usual there.

use pagerlab_codec::{
    bch,
    pocsag::{IDLE, PREAMBLE_BITS, SYNC},
};
use serde::Serialize;

use super::{
    CHECK_BITS, CONTENT_BITS, CodedCharacter, DATA_BITS, FUNCTION_BITS, MODE,
    Notation::{Binary, Decimal, Hex, Levels},
    PLACES, PlaceRole, Question, WorkedWord, Worksheet, long_division, reversed, value_of,
};
use crate::WORD_BITS;

/// How many bits of the preamble and of the waveform are asked for.
const SAMPLE_BITS: usize = 8;

/// The questions of each step, in the order of the work.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Questions {
    /// The capcode's two parts.
    pub frame: Vec<Question>,
    /// The address word's data bits.
    pub address: Vec<Question>,
    /// Each character's code.
    pub codes: Vec<Question>,
    /// Each code in the order sent.
    pub reversal: Vec<Question>,
    /// Each message word's share of the characters.
    pub packing: Vec<Question>,
    /// The completion of the last word.
    pub fill: Vec<Question>,
    /// Each word's check bits.
    pub check: Vec<Question>,
    /// Each word's parity bit.
    pub parity: Vec<Question>,
    /// Each word in hex.
    pub hex: Vec<Question>,
    /// Where the words stand.
    pub batch: Vec<Question>,
    /// What follows the page.
    pub end: Vec<Question>,
    /// What goes before it.
    pub preamble: Vec<Question>,
    /// Its levels and its time.
    pub waveform: Vec<Question>,
}

impl Questions {
    pub(super) fn about(sheet: &Worksheet) -> Self {
        let each_word = |ask: fn(&WorkedWord) -> Question| sheet.words.iter().map(ask).collect();
        // A character that comes again teaches nothing new.
        let mut distinct: Vec<&CodedCharacter> = Vec::new();
        for character in &sheet.characters {
            if !distinct.contains(&character) {
                distinct.push(character);
            }
        }
        Self {
            frame: frame(sheet),
            address: address(sheet),
            codes: distinct.iter().map(|character| code(character, &sheet.table)).collect(),
            reversal: distinct.iter().map(|character| reversal(character)).collect(),
            packing: packing(sheet),
            fill: fill(sheet),
            check: each_word(check),
            parity: each_word(parity),
            hex: each_word(hex),
            batch: batch(sheet),
            end: end(sheet),
            preamble: preamble(sheet),
            waveform: waveform(sheet),
        }
    }
}

fn inverted(bits: &str) -> String {
    bits.chars().map(|bit| if bit == '1' { '0' } else { '1' }).collect()
}

fn name_of(character: &CodedCharacter) -> String {
    if character.text == " " { "the space".into() } else { format!("“{}”", character.text) }
}

fn frame(&Worksheet { capcode, address, frame, .. }: &Worksheet) -> Vec<Question> {
    let frames = PLACES / 2;
    vec![
        Question::new(format!("The address: {capcode} ÷ {frames}, rounded down"), Decimal, address, "Divide again.")
            .slip(address + 1, "Round down, however large the remainder is.")
            .slip(capcode, "That is the whole capcode. Divide it first.")
            .slip(frame, "That is the remainder, which is the frame."),
        Question::new(
            "The frame: the remainder",
            Decimal,
            frame,
            &format!("Take {frames} × the address from the capcode."),
        )
        .slip(frame + 1, "The frames are counted from 0, so the remainder is the frame as it stands.")
        .slip(capcode % 10, "That is the capcode’s last decimal digit. The frame is its last three bits."),
    ]
}

fn address(sheet: &Worksheet) -> Vec<Question> {
    const WIDTH: usize = CONTENT_BITS - FUNCTION_BITS;
    let data = sheet.words[0].data();
    let (address, function) = data[1..].split_at(WIDTH);
    let halving = "Halve the address again and again: the remainders are its bits, from the right.";
    vec![
        Question::new(format!("The address in {WIDTH} bits"), Binary, address, halving)
            .slip(reversed(address), "That is backwards. The address goes high bit first, as numbers are written.")
            .slip(format!("{:0WIDTH$b}", sheet.capcode), "That is the whole capcode. Leave off its last three bits."),
        Question::new(
            format!("The address word’s {DATA_BITS} data bits"),
            Binary,
            data,
            "Join flag, address and function.",
        )
        .slip(&data[1..], "The flag is missing: an address word starts with 0.")
        .slip(format!("1{}", &data[1..]), "The flag of an address word is 0.")
        .slip(format!("0{address}"), "The function’s two bits are missing at the end.")
        .slip(format!("0{address}{}", inverted(function)), "That is the function for the other kind of page.")
        .slip(format!("0{function}{address}"), "The function comes after the address."),
    ]
}

fn code(character: &CodedCharacter, table: &[CodedCharacter]) -> Question {
    let question =
        Question::new(format!("The code of {}", name_of(character)), Binary, &character.bits, "See the table.")
            .slip(&character.sent, "That is already reversed. Here write it as the table does.")
            .slip(character.code, "That is the right code in decimal. Write it in binary.");
    let other_case =
        table.iter().find(|other| other.text != character.text && other.text.eq_ignore_ascii_case(&character.text));
    match other_case {
        Some(other) => {
            question.slip(&other.bits, &format!("That is {}. Capitals have codes of their own.", name_of(other)))
        }
        None => question,
    }
}

fn reversal(character: &CodedCharacter) -> Question {
    let CodedCharacter { bits, sent, .. } = character;
    Question::new(
        format!("The bits of {} as sent", name_of(character)),
        Binary,
        sent,
        "Copy the code from right to left.",
    )
    .slip(bits, "That is the code as it was. Its last bit must come first.")
    .slip(inverted(bits), "Reverse the order of the bits. Do not swap 0 and 1.")
}

fn packing(sheet: &Worksheet) -> Vec<Question> {
    let stream: String = sheet.characters.iter().map(|character| character.sent.as_str()).collect();
    let unreversed: String = sheet.characters.iter().map(|character| character.bits.as_str()).collect();
    let ask = |(word, start): (&WorkedWord, usize)| {
        let share = start..stream.len().min(start + CONTENT_BITS);
        let bits = &stream[share.clone()];
        let advice = format!("Count {CONTENT_BITS} bits of the row to each word, even in the middle of a character.");
        Question::new(format!("{}: its flag and its share of the row", word.name), Binary, format!("1{bits}"), &advice)
            .slip(bits, "The flag is missing: a message word starts with 1.")
            .slip(format!("0{bits}"), "The flag of a message word is 1.")
            .slip(format!("1{}", &unreversed[share]), "These are the codes before they were reversed.")
            .slip(format!("1{}", reversed(bits)), "Reverse each character by itself, not the whole word.")
            .slip(word.data(), "That has the fill already, which is the next step. Stop where the characters end.")
    };
    sheet.words[1..].iter().zip((0..).step_by(CONTENT_BITS)).map(ask).collect()
}

fn fill(sheet: &Worksheet) -> Vec<Question> {
    let missing = sheet.fill.len();
    let advice = format!("It needs {CONTENT_BITS} bits after its flag. If it has them, answer 0.");
    let count = Question::new("How many bits does the last word lack?", Decimal, missing, &advice)
        .slip(CONTENT_BITS - missing, "That is how many it has.")
        .slip(missing + 1, "One too many: the flag is there already.");
    let completed = sheet.words.last().filter(|_| missing > 0).map(|word| {
        let kept = &word.data()[..DATA_BITS - missing];
        let label = format!("{}: all {DATA_BITS} data bits", word.name);
        Question::new(label, Binary, word.data(), "Keep what the word had, and add the fill on its right.")
            .slip(kept, "The fill is still missing.")
            .slip(format!("1{}{}", sheet.fill, &kept[1..]), "The fill goes after the characters.")
            .slip(format!("{kept}{}", "0".repeat(missing)), "After digits, zeros would be shown. Fill with spaces.")
            .slip(format!("{kept}{}", reversed(&sheet.fill)), "A space is a character, so it is reversed too.")
    });
    [count].into_iter().chain(completed).collect()
}

fn check(word: &WorkedWord) -> Question {
    let data = value_of(word.data().as_bytes());
    let remainder = &word.division.remainder;
    let bits = |value: u32| format!("{value:0CHECK_BITS$b}");
    let remainder_of = |data: u32| long_division(data << (CHECK_BITS + 1)).remainder;
    let advice = "One slip spoils every later row, so go over the division from its top.";
    let question = Question::new(format!("{}: its {CHECK_BITS} check bits", word.name), Binary, remainder, advice)
        .slip(reversed(remainder), "That is backwards. Copy the remainder from left to right.")
        .slip(&word.bits[DATA_BITS..], "That has the parity bit too. Leave it for later.")
        .slip(bits(bch::syndrome(data << 1)), "Add the ten zeros to the data bits before you divide.")
        .slip(
            bits((data << CHECK_BITS) % bch::GENERATOR),
            "That is ordinary division. Here nothing is borrowed: use XOR.",
        )
        .slip(remainder_of(data & !(1 << CONTENT_BITS)), "The flag is one of the data bits, and is divided with them.");
    // The rows that are left when the division is stopped early, the latest first.
    let rows = [&word.division.dividend].into_iter().chain(word.division.steps.iter().map(|step| &step.rest));
    let early = rows.rev().skip(1).take(2);
    early.fold(question, |question, row| {
        question.slip(&row[DATA_BITS..], "You stopped too soon. Go on until no 1 is left among the data bits.")
    })
}

fn parity(word: &WorkedWord) -> Question {
    let says = format!("The other bits hold {} ones, and the whole word must have an even number.", word.ones);
    Question::new(format!("{}: its parity bit", word.name), Binary, word.parity(), "Give one bit.")
        .slip(inverted(word.parity()), &says)
}

fn hex(word: &WorkedWord) -> Question {
    let value = value_of(word.bits.as_bytes());
    let digits = |value: u32| format!("{value:08X}");
    Question::new(format!("{} in hex", word.name), Hex, &word.hex, "Cut the word into fours from the left.")
        .slip(digits(value >> 1), "The parity bit is missing, so every group of four has slipped.")
        .slip(
            reversed(&digits(value.reverse_bits())),
            "In a group of four the leftmost bit counts 8. Nothing is reversed.",
        )
        .slip(&word.bits, "Those are the right bits. Now write one hex digit for every four.")
}

fn batch(sheet: &Worksheet) -> Vec<Question> {
    let waiting = sheet.count(PlaceRole::Waiting);
    let messages = sheet.count(PlaceRole::Message);
    let first = sheet.batches[0].iter().filter(|place| place.role == PlaceRole::Message).count();
    let two_each = "Each frame before the pager’s own holds two idle words.";
    let mut questions = vec![
        Question::new("How many idle words stand before the address word?", Decimal, waiting, two_each)
            .slip(waiting / 2, two_each)
            .slip(waiting + 1, "The sync word is not an idle word, and the address takes its frame’s first place."),
        Question::new(
            "How many message words are in the first batch?",
            Decimal,
            first,
            "Count the places after the address.",
        )
        .slip(messages, &format!("They do not all fit: a batch has {PLACES} places after its sync word."))
        .slip(first + 1, "The address word takes a place too."),
    ];
    if let Some(next) = sheet.batches.get(1).and_then(|batch| batch.get(1)) {
        let always = "Every batch starts with the sync word, even in the middle of a message.";
        questions.push(
            Question::new("Which word comes straight after the first batch?", Hex, format!("{SYNC:08X}"), always)
                .slip(&next.hex, always)
                .slip(format!("{IDLE:08X}"), always)
                .slip(&sheet.words[0].hex, "The address word is sent only once."),
        );
    }
    questions
}

fn end(sheet: &Worksheet) -> Vec<Question> {
    let closing = sheet.count(PlaceRole::Closing);
    let batches = sheet.batches.len();
    let words = batches * (PLACES + 1);
    vec![
        Question::new("How many idle words follow the message?", Decimal, closing, "Count the places that are left.")
            .slip(0, "An idle word must end the message. If the batch is full, that takes another batch.")
            .slip(1, "One ends the message, but the batch must be filled too.")
            .slip(closing - 1, &format!("A batch has {PLACES} places besides its sync word.")),
        Question::new(
            "How many words are there in all?",
            Decimal,
            words,
            "Count whole batches, with their sync words.",
        )
        .slip(batches * PLACES, "Count the sync words too.")
        .slip(words - closing, "Count the idle words at the end too."),
    ]
}

fn preamble(sheet: &Worksheet) -> Vec<Question> {
    let bits = sheet.air_bits();
    let (opening, preamble) = (&bits[..SAMPLE_BITS], PREAMBLE_BITS as usize);
    let advice = format!("Add the preamble to {WORD_BITS} bits for each word.");
    vec![
        Question::new(format!("The first {SAMPLE_BITS} bits on air"), Binary, opening, "They are the preamble’s.")
            .slip(inverted(opening), "The preamble starts with 1.")
            .slip(&bits[preamble..][..SAMPLE_BITS], "That is the sync word. The preamble comes before it."),
        Question::new("How many bits are sent in all?", Decimal, bits.len(), &advice)
            .slip(bits.len() - preamble, "Add the preamble.")
            .slip(
                bits.len() + preamble * (sheet.batches.len() - 1),
                "There is one preamble, however many batches follow.",
            ),
    ]
}

fn waveform(sheet: &Worksheet) -> Vec<Question> {
    let description = sheet.transmission.describe(pagerlab_codec::Charset::Ascii);
    let start = PREAMBLE_BITS as usize;
    let (bits, levels) = (&description.bits[start..][..SAMPLE_BITS], &description.levels[start..][..SAMPLE_BITS]);
    let written = |sign: i8| levels.iter().map(|level| if level * sign > 0 { 'H' } else { 'L' }).collect::<String>();
    let label = format!("The levels of the sync word’s first bits, {bits}, as H and L");
    let time = format!("The time on air at {} bits a second, in milliseconds, rounded down", MODE.bit_rate());
    let milliseconds = 1000 * description.bits.len() / MODE.bit_rate() as usize;
    vec![
        Question::new(label, Levels, written(1), "Write one letter for each bit.")
            .slip(written(-1), "That is upside down. A 1 is the low level, and a 0 the high one."),
        Question::new(time, Decimal, milliseconds, "Divide the bits by the speed, and multiply by 1000.")
            .slip(milliseconds + 1, "Round down."),
    ]
}
