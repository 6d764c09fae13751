//! DAPNET, the radio amateurs' POCSAG network, and the service pages of its pagers.
//!
//! Skyper pagers keep news in numbered channels, called rubrics. The names and items of those are *shifted*: in the
//! German set, with each code raised by one. The codes before them, and all other pages, are not.

mod compose;

use std::ops::RangeInclusive;

pub use compose::DapnetPage;
use pagerlab_codec::{Charset, Page, Protocol, Reading};

use super::{decimal, time_of_day};

const SKYPER_TIME: u64 = 2504;
const SWISSPHONE_UTC: u64 = 200;
const SWISSPHONE_LOCAL: u64 = 208;
const ALPHAPOC_UTC: u64 = 216;
const ALPHAPOC_LOCAL: u64 = 224;
const RUBRIC_NAME: u64 = 4512;
const NEWS: u64 = 4520;

const RUBRICS: RangeInclusive<u8> = 1..=95;
const SLOTS: RangeInclusive<u8> = 0..=10;
/// The codes of rubric 0 and of slot 0.
const RUBRIC_CODE: u8 = 0x1F;
const SLOT_CODE: u8 = 0x20;
const LONGEST_NAME: usize = 11;
const LONGEST_ITEM: usize = 80;
/// Each is raised by the low three bits of the pager's capcode.
const ACTIVATION: [u8; 8] = [50, 34, 53, 51, 51, 52, 52, 56];
const ALPHAPOC_MARK: &str = "YYYYMMDDHHMMSS";

pub fn interpret(page: &Page, _: Option<f64>) -> Option<String> {
    let plain = |reading| page.clone().read_as(&Charset::Ascii.into(), reading).text;
    let capcode = page.capcode.filter(|_| page.mode.protocol() == Protocol::Pocsag)?;
    let zone = if matches!(capcode, SWISSPHONE_LOCAL | ALPHAPOC_LOCAL) { "local time" } else { "UTC" };
    match (capcode, page.function?) {
        (SKYPER_TIME, 0) => {
            let digits = plain(Reading::Digits);
            let (time, date) = digits.split_once("   ")?;
            let (hhmm, seconds) = time.split_at_checked(4)?;
            decimal(seconds).filter(|&value| value <= 60 && seconds.len() == 2)?;
            Some(format!("Time for Skyper pagers: {} UTC", moment(hhmm, pairs(date)?)?))
        }
        (SWISSPHONE_UTC | SWISSPHONE_LOCAL, 3) => {
            let text = plain(Reading::Text);
            // It is sent twice, so that either copy can stand in for the other's lost characters.
            let (first, second) = text.split_at(text.char_indices().nth(16)?.0);
            let whole = [first, second].into_iter().find(|copy| copy.is_ascii())?;
            let agrees = |copy: &str| copy.chars().zip(whole.chars()).all(|(a, b)| a == b || !a.is_ascii());
            let stamp = whole.strip_prefix("XTIME=").filter(|_| agrees(first) && agrees(second))?;
            let (hhmm, date) = stamp.split_at_checked(4).filter(|_| page.damaged || first == second)?;
            Some(format!("Time for Swissphone pagers: {} {zone}", moment(hhmm, pairs(date)?)?))
        }
        (ALPHAPOC_UTC | ALPHAPOC_LOCAL, 3) => {
            let text = plain(Reading::Text);
            let (date, time) = text.strip_prefix(ALPHAPOC_MARK)?.split_at_checked(6)?;
            let ([year, month, day], [.., 0..=60]) = (pairs(date)?, pairs(time)?) else { return None };
            Some(format!("Time for AlphaPoc pagers: {} {zone}", moment(&time[..4], [day, month, year])?))
        }
        (RUBRIC_NAME, 3) => match codes(page)?[..] {
            [Some(b'1'), Some(rubric), Some(b'*'), ref name @ ..] => {
                Some(format!("Rubric {} is named {}", rubric_of(rubric)?, unshifted(name, LONGEST_NAME)?))
            }
            _ => None,
        },
        (NEWS, 3) => match codes(page)?[..] {
            [Some(rubric), Some(slot), ref item @ ..] => {
                let slot = slot.checked_sub(SLOT_CODE).filter(|slot| SLOTS.contains(slot))?;
                Some(format!("News in rubric {}, slot {slot}: {}", rubric_of(rubric)?, unshifted(item, LONGEST_ITEM)?))
            }
            _ => None,
        },
        (_, 2) => {
            let due = ACTIVATION.map(|code| Some(code + (capcode % 8) as u8));
            (codes(page)? == due).then(|| format!("Activation of the Skyper pager {capcode}"))
        }
        _ => None,
    }
}

/// The page's 7-bit codes without their padding. DEL stays, since it is the shifted ß.
fn codes(page: &Page) -> Option<Vec<Option<u8>>> {
    let mut codes = page.text_codes()?;
    while codes.pop_if(|code| code.is_some_and(|code| code < b' ')).is_some() {}
    Some(codes)
}

fn rubric_of(code: u8) -> Option<u8> {
    code.checked_sub(RUBRIC_CODE).filter(|rubric| RUBRICS.contains(rubric))
}

/// None if it is too long, or was not shifted: a plain space would be a control code.
fn unshifted(codes: &[Option<u8>], longest: usize) -> Option<String> {
    let letter = |code: &Option<u8>| code.map_or('\u{FFFD}', |code| Charset::De.decode(code.wrapping_sub(1)));
    let text: String = codes.iter().map(letter).collect();
    // A lost word at the end may have held padding.
    let length = codes.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let is_text = !text.contains(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\r'));
    (is_text && length <= longest).then(|| if text.is_empty() { "(empty)".into() } else { text })
}

/// Three numbers of two digits each.
fn pairs(digits: &str) -> Option<[u32; 3]> {
    let number = decimal(digits).filter(|_| digits.len() == 6)?;
    Some([number / 10_000, number / 100 % 100, number % 100])
}

/// As `2026-12-20 13:45`, if there is such a moment.
fn moment(hhmm: &str, [day, month, year]: [u32; 3]) -> Option<String> {
    let date = format!("20{year:02}-{month:02}-{day:02}");
    humantime::parse_rfc3339(&format!("{date}T00:00:00Z")).ok()?;
    Some(format!("{date} {}", time_of_day(hhmm)?))
}
