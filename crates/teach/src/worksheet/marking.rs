//! Marks a learner's answer, and says what went wrong with one that is not right.

use serde::{Deserialize, Serialize};

/// One value that a learner works out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Question {
    /// What is asked.
    pub label: String,
    /// How the answer is written.
    pub notation: Notation,
    /// The right answer.
    pub answer: String,
    /// What the usual mistakes lead to, the likeliest first.
    pub slips: Vec<Slip>,
    /// What to say of any other wrong answer.
    pub advice: String,
}

/// The result of a known mistake.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Slip {
    /// The wrong answer.
    pub answer: String,
    /// The mistake behind it.
    pub says: String,
}

/// How an answer is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Notation {
    /// A whole number.
    Decimal,
    /// Bits, leading zeros included.
    Binary,
    /// Hex digits, leading zeros included.
    Hex,
    /// `H` for each high level and `L` for each low one.
    Levels,
    /// Letters and digits, in either case.
    Text,
}

/// The verdict on an answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Marking {
    /// Whether it is the right one.
    pub right: bool,
    /// What is wrong with it; empty if nothing is.
    pub says: String,
}

impl Notation {
    /// The signs that it uses, how to name them, and what one of them is called.
    fn signs(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Decimal => ("0123456789", "a whole number", "digit"),
            Self::Binary => ("01", "only 0 and 1", "bit"),
            Self::Hex => ("0123456789ABCDEF", "only 0 to 9 and A to F", "hex digit"),
            Self::Levels => ("HL", "only H and L", "level"),
            Self::Text => ("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", "only letters and digits", "character"),
        }
    }

    /// The answer without the grouping, prefix and case in which people write it.
    fn tidy(self, given: &str) -> String {
        let signs: String = given.chars().filter(|&sign| !sign.is_whitespace() && !"_,'’|".contains(sign)).collect();
        let signs = signs.to_uppercase();
        match self {
            Self::Decimal => signs.parse::<u64>().map_or(signs, |number| number.to_string()),
            Self::Binary => signs.strip_prefix("0B").unwrap_or(&signs).into(),
            Self::Hex => signs.strip_prefix("0X").unwrap_or(&signs).into(),
            Self::Levels | Self::Text => signs,
        }
    }
}

impl Question {
    pub(crate) fn new(label: impl Into<String>, notation: Notation, answer: impl ToString, advice: &str) -> Self {
        Self { label: label.into(), notation, answer: answer.to_string(), slips: Vec::new(), advice: advice.into() }
    }

    /// Adds a known mistake, unless it happens to give the right answer here.
    pub(crate) fn slip(mut self, answer: impl ToString, says: &str) -> Self {
        let answer = answer.to_string();
        if answer != self.answer {
            self.slips.push(Slip { answer, says: says.into() });
        }
        self
    }

    /// Marks `given`. A wrong answer is told where or why it is wrong, but never what the right one is.
    pub fn mark(&self, given: &str) -> Marking {
        let given = self.notation.tidy(given);
        let right = given == self.answer;
        Marking { right, says: if right { String::new() } else { self.diagnose(&given) } }
    }

    fn diagnose(&self, given: &str) -> String {
        let (signs, allowed, unit) = self.notation.signs();
        if given.is_empty() {
            return "There is no answer here yet.".into();
        }
        if let Some(slip) = self.slips.iter().find(|slip| slip.answer == given) {
            return slip.says.clone();
        }
        if let Some(stray) = given.chars().find(|&sign| !signs.contains(sign)) {
            return format!("Write {allowed} here, not “{stray}”.");
        }
        if self.notation == Notation::Decimal {
            return self.advice.clone();
        }
        let (due, written) = (self.answer.len(), given.len());
        if written != due {
            let same_value = given.trim_start_matches('0') == self.answer.trim_start_matches('0');
            let remedy = if same_value { "The value is right: mind the zeros on its left." } else { &self.advice };
            return format!("That is {}, and it takes {due}. {remedy}", counted(written, unit));
        }
        let mut wrong = given.bytes().zip(self.answer.bytes()).enumerate().filter(|(_, (a, b))| a != b);
        let first = wrong.next().map_or(0, |(place, _)| place + 1);
        match wrong.count() {
            0 => format!("Only {unit} {first} from the left is wrong. {}", self.advice),
            more => format!("{} are wrong, the first at place {first}. {}", counted(more + 1, unit), self.advice),
        }
    }
}

fn counted(number: usize, unit: &str) -> String {
    format!("{number} {unit}{}", if number == 1 { "" } else { "s" })
}
