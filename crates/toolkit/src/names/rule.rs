//! One entry of a list of capcodes.

use pagerlab_codec::Protocol;
use serde::{Deserialize, Serialize};

use super::{pattern, words::Words};
use crate::sheet::quoted;

/// What is done with a page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Action {
    /// It is listed.
    #[default]
    Show,
    /// It is listed, and the user is called.
    Alert,
    /// It is logged, but not listed.
    Hide,
}

impl Action {
    /// The name used in lists and exports, such as `alert`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Show => "show",
            Self::Alert => "alert",
            Self::Hide => "hide",
        }
    }
}

/// Which pages an entry is for, what they are called, and what is done with them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Rule {
    /// A capcode, a pattern, or nothing for any capcode. `?` is one digit and `*` any number of digits. `%` is as `*`,
    /// but sees the capcode only padded to seven digits, as PagerMon does for POCSAG; for FLEX, to nine.
    pub capcode: String,
    /// The POCSAG function that the page must have, 0 to 3.
    #[serde(default)]
    pub function: Option<u8>,
    /// The protocol that the page must have.
    #[serde(default)]
    pub protocol: Option<Protocol>,
    /// What must occur in the page's text, in either case. `&` joins phrases that must all occur; `^` ties one to the
    /// start of the text and `$` to its end.
    pub text: String,
    /// Who is called.
    pub name: String,
    /// Whom they belong to.
    pub agency: String,
    /// A CSS colour, or nothing.
    pub colour: String,
    /// What is done with the page.
    pub action: Action,
    /// The titles and values of a list's other columns, which are kept so that they can be written out again.
    pub extra: Vec<(String, String)>,
    /// Whether the action holds against that of a wider entry.
    ///
    /// | | Show | Hide |
    /// |---|---|---|
    /// | `Some(false)` | Only names, and changes no action | Hides, but silences no alert |
    /// | `None` | Lifts a wider Hide, but silences no alert | Silences a wider alert |
    /// | `Some(true)` | Lifts a wider Hide, and silences a wider alert | The same as `None` |
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overrules: Option<bool>,
}

impl Rule {
    /// The most characters in a text, a name, an agency or a colour.
    pub const LONGEST: usize = 300;

    /// The rule with its capcode in the usual form and its words trimmed. The error says why it cannot be used.
    pub fn checked(mut self) -> Result<Self, String> {
        for field in [&mut self.text, &mut self.name, &mut self.agency, &mut self.colour] {
            *field = one_line(std::mem::take(field));
            if field.chars().count() > Self::LONGEST {
                return Err(format!("{} is longer than {} characters", quoted(field), Self::LONGEST));
            }
        }
        self.capcode = pattern::canonical(&self.capcode)?;
        if self.function.is_some_and(|function| function > 3) {
            return Err("a function is 0, 1, 2 or 3".into());
        }
        if !self.text.is_empty() && Words::new(&self.text).is_empty() {
            return Err(format!("{} holds no word to look for", quoted(&self.text)));
        }
        if self.capcode.is_empty() && self.text.is_empty() {
            return Err("the capcode is missing".into());
        }
        Ok(self)
    }

    /// The agency and the name, as in `Fire - Station 4`; empty if it has neither.
    pub fn label(&self) -> String {
        let dash = if self.agency.is_empty() || self.name.is_empty() { "" } else { " - " };
        [&self.agency, dash, &self.name].concat()
    }

    pub(super) fn only_names(&self) -> bool {
        self.action == Action::Show && self.overrules == Some(false)
    }

    /// Show is what an entry gets when nobody chose, so by itself it is no wish for silence.
    pub(super) fn may_silence(&self) -> bool {
        self.action != Action::Alert && self.overrules.unwrap_or(self.action == Action::Hide)
    }
}

/// Trimmed, with a space for each line break or other control code.
pub(super) fn one_line(text: String) -> String {
    if text.trim().len() == text.len() && !text.contains(char::is_control) {
        return text;
    }
    text.replace(char::is_control, " ").trim().into()
}
