//! DAPNET's service pages, for people who run their own transmitter.

use std::ops::RangeInclusive;

use pagerlab_codec::{Alphabet, Charset, Content, Message};
use serde::{Deserialize, Serialize};

use super::{
    ALPHAPOC_LOCAL, ALPHAPOC_MARK, ALPHAPOC_UTC, LONGEST_ITEM, LONGEST_NAME, NEWS, RUBRIC_CODE, RUBRIC_NAME, RUBRICS,
    SKYPER_TIME, SLOT_CODE, SLOTS, SWISSPHONE_LOCAL, SWISSPHONE_UTC,
};

/// Pagers other than Skypers take a rubric's items at this capcode plus its number.
const PLAIN_NEWS: u64 = 1000;

/// A service page, as DAPNET sends it.
///
/// ```
/// use pagerlab_codec::{Charset, Content};
/// use pagerlab_toolkit::DapnetPage;
///
/// let messages = DapnetPage::RubricName { rubric: 5, name: "News".into() }.messages(&Charset::De.into())?;
/// assert_eq!((&messages[0].capcodes[..], &messages[0].content), (&[4512][..], &Content::Alpha("1$*Ofxt".into())));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "form", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DapnetPage {
    /// Sets the clocks of Skyper, Swissphone and AlphaPoc pagers.
    Time {
        /// As `2026-12-20 13:45`, with or without seconds.
        utc: String,
        /// The same moment in local time.
        local: String,
    },
    /// Names a rubric.
    RubricName {
        /// 1 to 95.
        rubric: u32,
        /// Up to 11 characters.
        name: String,
    },
    /// A news item: shifted for Skyper pagers, and plain for others.
    News {
        /// 1 to 95.
        rubric: u32,
        /// 0 to 10.
        slot: u32,
        /// Up to 80 characters.
        text: String,
    },
}

impl DapnetPage {
    /// The pages to send in POCSAG 1200. Their codes are fixed, and are spelt here for sending in `alphabet`.
    ///
    /// # Errors
    ///
    /// Says which value does not fit, and what would.
    pub fn messages(&self, alphabet: &Alphabet) -> Result<Vec<Message>, String> {
        let mut messages = self.in_ascii()?;
        for message in &mut messages {
            if let Content::Alpha(text) = &mut message.content {
                let spelt: String = text.bytes().map(|code| alphabet.letter(code)).collect();
                if alphabet.encode(&spelt).as_deref() != Ok(text.as_bytes()) {
                    return Err("This page cannot be written in the chosen character set: choose German.".into());
                }
                *text = spelt;
            }
        }
        Ok(messages)
    }

    fn in_ascii(&self) -> Result<Vec<Message>, String> {
        let text = |capcode, text: String| Message::new(capcode, Content::Alpha(text));
        let rubric_code = |rubric| code("rubric", rubric, RUBRICS, RUBRIC_CODE);
        Ok(match self {
            Self::Time { utc, local } => {
                let (utc, local) = (Clock::read(utc)?, Clock::read(local)?);
                vec![
                    Message::new(SKYPER_TIME, Content::Numeric(utc.skyper())),
                    text(SWISSPHONE_UTC, utc.swissphone()),
                    text(SWISSPHONE_LOCAL, local.swissphone()),
                    text(ALPHAPOC_UTC, utc.alphapoc()),
                    text(ALPHAPOC_LOCAL, local.alphapoc()),
                ]
            }
            Self::RubricName { rubric, name } => {
                let name = shifted(&in_german("name", name, LONGEST_NAME)?);
                vec![text(RUBRIC_NAME, format!("1{}*{name}", rubric_code(*rubric)?))]
            }
            Self::News { rubric, slot, text: item } => {
                let head = format!("{}{}", rubric_code(*rubric)?, code("slot", *slot, SLOTS, SLOT_CODE)?);
                let item = in_german("item", item, LONGEST_ITEM)?;
                vec![text(NEWS, head + &shifted(&item)), text(PLAIN_NEWS + u64::from(*rubric), item)]
            }
        })
    }
}

fn code(what: &str, number: u32, range: RangeInclusive<u8>, code_of_zero: u8) -> Result<char, String> {
    let known = u8::try_from(number).ok().filter(|number| range.contains(number));
    known
        .map(|number| char::from(code_of_zero + number))
        .ok_or_else(|| format!("There is no {what} {number}: use {} to {}.", range.start(), range.end()))
}

fn in_german(what: &str, text: &str, longest: usize) -> Result<String, String> {
    let german = Alphabet::from(Charset::De);
    if let Some(lacking) = text.chars().find(|&letter| !german.has(letter)) {
        return Err(format!(
            "A Skyper has only the German character set, whichever is chosen here. Replace {lacking:?}."
        ));
    }
    match german.encode(text)? {
        _ if text.contains(char::is_control) => Err(format!("The {what} must be one line, with no control codes.")),
        codes if codes.len() > longest => {
            Err(format!("The {what} has {} characters, and a Skyper takes {longest}.", codes.len()))
        }
        codes => Ok(codes.into_iter().map(char::from).collect()),
    }
}

fn shifted(codes: &str) -> String {
    codes.bytes().map(|code| char::from(code + 1)).collect()
}

/// Year, month, day, hour, minute and second, in two digits each.
struct Clock([String; 6]);

impl Clock {
    fn read(typed: &str) -> Result<Self, String> {
        let mut full = typed.trim().to_owned();
        if full.matches(':').count() == 1 {
            full += ":00";
        }
        if !full.starts_with("20") || humantime::parse_rfc3339_weak(&full).is_err() || !full.is_ascii() {
            return Err(format!("{typed:?} is not a time from 2000 to 2099: write it as 2026-12-20 13:45."));
        }
        Ok(Self([2, 5, 8, 11, 14, 17].map(|at| full[at..at + 2].to_owned())))
    }

    fn skyper(&self) -> String {
        let [year, month, day, hour, minute, second] = &self.0;
        format!("{hour}{minute}{second}   {day}{month}{year}")
    }

    fn swissphone(&self) -> String {
        let [year, month, day, hour, minute, _] = &self.0;
        format!("XTIME={hour}{minute}{day}{month}{year}").repeat(2)
    }

    fn alphapoc(&self) -> String {
        format!("{ALPHAPOC_MARK}{}00", self.0[..5].concat())
    }
}
