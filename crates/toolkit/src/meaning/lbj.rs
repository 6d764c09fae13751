//! LBJ, the warnings that Chinese trains send as numeric POCSAG pages.
//!
//! A report is a row of fixed fields. Here it is a string of hex digits, one for each code, with `?` for a lost one.
//! The extended report is not in the standard: listeners worked it out.

use std::ops::Range;

use pagerlab_codec::{Page, gb2312_character};

use super::{decimal, time_of_day};

const TRAIN: u64 = 1_234_000;
const EXTENSION: u64 = 1_234_002;
const CLOCK: u64 = 1_234_008;
const TRAIN_LENGTH: usize = 15;
const EXTENSION_LENGTH: usize = 50;
const SPACE: char = 'C';
const HYPHEN: char = 'D';
const LOST: char = '?';

pub fn interpret(page: &Page, _: Option<f64>) -> Option<String> {
    let capcode = page.capcode.filter(|capcode| [TRAIN, EXTENSION, CLOCK].contains(capcode))?;
    let hex_digit = |code: &Option<u8>| code.and_then(|code| char::from_digit(code.into(), 16)).unwrap_or(LOST);
    let report = page.digit_codes()?.iter().map(hex_digit).collect::<String>().to_ascii_uppercase();
    let direction = match page.function? {
        1 => Some("down"),
        3 => Some("up"),
        _ => None,
    };
    let parts = match (capcode, report.len()) {
        (CLOCK, 5) => return clock(&report),
        (TRAIN, 5) if page.function == Some(0) => return clock(&report),
        (TRAIN, TRAIN_LENGTH) => train(&report, direction?)?,
        (EXTENSION, EXTENSION_LENGTH) => extension(&report)?,
        // Where the second address word is lost, both reports arrive as one page.
        (TRAIN, length @ (65 | 70)) => {
            [train(&report[..TRAIN_LENGTH], direction?)?, extension(&report[length - EXTENSION_LENGTH..])?].concat()
        }
        _ => return None,
    };
    let text = parts.join(", ");
    Some(text[..1].to_uppercase() + &text[1..])
}

fn clock(report: &str) -> Option<String> {
    Some(format!("Railway time {}", time_of_day(report.strip_prefix(['A', HYPHEN])?)?))
}

/// A number that stands at the right of its field; none inside if it is unknown or lost.
fn number(field: &str) -> Option<Option<u32>> {
    let digits = field.trim_start_matches(SPACE);
    let is_unknown = digits.contains(LOST) || digits.chars().all(|code| code == HYPHEN);
    if is_unknown { Some(None) } else { decimal(digits).map(Some) }
}

fn train(report: &str, direction: &str) -> Option<Vec<String>> {
    if ![&report[5..6], &report[9..10]].iter().all(|gap| gap.starts_with([SPACE, LOST])) {
        return None;
    }
    let (train, speed, tenths) = (number(&report[..5])?, number(&report[6..9])?, number(&report[10..])?);
    let train = train.map_or("train of unknown number".into(), |number| format!("train {number}"));
    let speed = speed.map(|speed| format!("{speed} km/h"));
    let post = tenths.map(|tenths| format!("at km {}.{}", tenths / 10, tenths % 10));
    Some([Some(train), Some(format!("{direction} direction")), speed, post].into_iter().flatten().collect())
}

/// A report leaves out what the train does not know, so the form fits if two of its main fields can be read.
fn extension(report: &str) -> Option<Vec<String>> {
    // Empty stock has a 0 before its letter.
    let is_class = |class: &String| {
        let letters = class.strip_prefix('0').unwrap_or(class);
        !letters.is_empty() && letters.bytes().all(|letter| letter.is_ascii_uppercase())
    };
    let class = text(&report[..4]).filter(is_class);
    let has_class = class.is_some() || matches!(&report[..4], "2020" | "0000") || report[..4].contains(LOST);
    let locomotive = decimal(&report[4..12]).map(|_| {
        let cab = match &report[12..14] {
            "31" => " cab A",
            "32" => " cab B",
            _ => "",
        };
        format!("locomotive {}-{}{cab}", &report[4..7], &report[7..12])
    });
    let line = text(&report[14..30]).map(|line| format!("line {line}"));
    let angle = |field: Range<usize>, most: u32| {
        let value = decimal(&report[field])?;
        let (degrees, minutes, fraction) = (value / 1_000_000, value / 10_000 % 100, value % 10_000);
        (value > 0 && degrees < most && minutes < 60).then(|| format!("{degrees}°{minutes:02}.{fraction:04}′"))
    };
    let position = angle(39..47, 90).zip(angle(30..39, 180)).map(|(north, east)| format!("{north} N {east} E"));

    let fields: Vec<String> = [locomotive, line, position].into_iter().flatten().collect();
    let is_enough = fields.len() >= if has_class { 2 } else { 3 };
    is_enough.then(|| class.map(|class| format!("class {class}")).into_iter().chain(fields).collect())
}

/// Bytes of GB2312, filled with spaces or zeros. None if it is empty or not all text.
fn text(field: &str) -> Option<String> {
    let mut bytes = (0..field.len()).step_by(2).map(|at| u8::from_str_radix(&field[at..at + 2], 16).ok());
    let mut text = String::new();
    while let Some(byte) = bytes.next() {
        text.push(match byte? {
            0 => ' ',
            ascii @ b' '..=b'~' => ascii.into(),
            first @ 0xA1.. => gb2312_character([first, bytes.next()?.filter(|&second| second >= 0xA1)?])?,
            _ => return None,
        });
    }
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}
