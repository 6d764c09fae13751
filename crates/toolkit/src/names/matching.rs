//! Finding the rules for a page, in a time that does not grow with the number of capcodes.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
    iter::successors,
};

use pagerlab_codec::{Mode, Page};
use serde::{Deserialize, Serialize};

use super::{
    Action, Rule, pattern,
    words::{Words, folded},
};

/// As much of a page as rules look at.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Call {
    /// A group call's members, or the one capcode, or none where the address was lost.
    recipients: Vec<u64>,
    mode: Mode,
    #[serde(default)]
    function: Option<u8>,
    text: String,
}

impl From<&Page> for Call {
    fn from(page: &Page) -> Self {
        let recipients = if page.members.is_empty() { Vec::from_iter(page.capcode) } else { page.members.clone() };
        Self { recipients, mode: page.mode, function: page.function, text: page.text.clone() }
    }
}

/// What the rules make of a page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Verdict {
    /// The [`Rule::label`] of each recipient that has one, with commas between. Those that alert come first.
    pub name: Option<String>,
    /// The colour of the first recipient that has one.
    pub colour: Option<String>,
    /// A group call alerts if any member does, and is hidden only if all are.
    pub action: Action,
}

#[derive(Clone, Debug)]
struct Compiled {
    rule: Rule,
    words: Words,
    open_digits: usize,
}

impl Compiled {
    /// The most specific rule sorts first.
    fn rank(&self) -> (usize, Reverse<usize>, bool, bool) {
        (self.open_digits, Reverse(self.words.letters()), self.rule.function.is_none(), self.rule.protocol.is_none())
    }

    /// Whether this is a special case of `other`, given that both apply to one page. A protocol does not count: every
    /// entry from PDW has one, and must not silence an alert that the user adds for its capcode.
    fn narrows(&self, other: &Self) -> bool {
        let breadth = |rule: &Self| (rule.open_digits, Reverse(rule.words.letters()), rule.rule.function.is_none());
        breadth(self) < breadth(other) && self.words.include(&other.words)
    }

    fn applies(&self, call: &Call, capcode: Option<u64>, text: &[char]) -> bool {
        let Rule { function, protocol, action, .. } = self.rule;
        pattern::matches(&self.rule.capcode, capcode)
            && function.is_none_or(|function| call.function == Some(function))
            && protocol.is_none_or(|protocol| call.mode.protocol() == protocol)
            // A gap must not cost an alert, and must not hide or name a page by a guess.
            && self.words.occur_in(text, action == Action::Alert)
    }
}

/// Rules, ready to be matched against pages.
///
/// The most specific rule wins: the one that leaves the fewest digits of the capcode open, then the one with the
/// longest text, then one with a function, then one with a protocol, then the one with the lowest id. The name and the
/// colour come from the most specific rule that has one.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// By the [`pattern::stem`] of the capcode, and then by id.
    rules: BTreeMap<(u64, u64), Compiled>,
    stems_by_id: HashMap<u64, u64>,
}

impl FromIterator<Rule> for Names {
    fn from_iter<Rules: IntoIterator<Item = Rule>>(rules: Rules) -> Self {
        let mut names = Self::default();
        (0..).zip(rules).for_each(|(id, rule)| names.insert(id, rule));
        names
    }
}

impl Names {
    /// Adds a rule, in place of any that has this id.
    pub fn insert(&mut self, id: u64, rule: Rule) {
        self.remove(id);
        let stem = pattern::stem(&rule.capcode);
        let (words, open_digits) = (Words::new(&rule.text), pattern::open_digits(&rule.capcode));
        self.stems_by_id.insert(id, stem);
        self.rules.insert((stem, id), Compiled { rule, words, open_digits });
    }

    /// Removes the rule that has this id, if there is one.
    pub fn remove(&mut self, id: u64) {
        if let Some(stem) = self.stems_by_id.remove(&id) {
            self.rules.remove(&(stem, id));
        }
    }

    /// What the rules make of a page, or of a [`Call`]. A group call matches by each of its members.
    pub fn verdict(&self, page: impl Into<Call>) -> Verdict {
        let call = page.into();
        let text = folded(&call.text);
        let capcodes = call.recipients.iter().copied().map(Some).chain(call.recipients.is_empty().then_some(None));
        let mut each: Vec<Verdict> = capcodes.map(|capcode| self.verdict_for(&call, capcode, &text)).collect();
        each.sort_by_key(|verdict| (verdict.action != Action::Alert, verdict.action == Action::Hide));

        let mut labels = Vec::new();
        for label in each.iter().filter_map(|verdict| verdict.name.as_deref()) {
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        Verdict {
            name: (!labels.is_empty()).then(|| labels.join(", ")),
            colour: each.iter().find_map(|verdict| verdict.colour.clone()),
            action: each.first().map_or(Action::Show, |verdict| verdict.action),
        }
    }

    fn verdict_for(&self, call: &Call, capcode: Option<u64>, text: &[char]) -> Verdict {
        // A rule can match only if its stem is the capcode with some last digits left off.
        let stems = successors(Some(capcode.unwrap_or(0)), |&stem| (stem > 0).then_some(stem / 10));
        let candidates = stems.flat_map(|stem| self.rules.range((stem, 0)..=(stem, u64::MAX)));
        let mut found: Vec<_> = candidates.filter(|(_, rule)| rule.applies(call, capcode, text)).collect();
        found.sort_by_key(|&(&(_, id), rule)| (rule.rank(), id));
        let found: Vec<&Compiled> = found.into_iter().map(|(_, rule)| rule).collect();
        Verdict {
            name: found.iter().map(|found| found.rule.label()).find(|label| !label.is_empty()),
            colour: found.iter().map(|found| &found.rule.colour).find(|colour| !colour.is_empty()).cloned(),
            action: action(&found),
        }
    }
}

/// The action of the most specific of `found`, which is sorted by rank.
///
/// A rule for words on any capcode and a rule for one capcode are each more specific in one way. There the words
/// decide, or they would do nothing beside a long list of names. But an alert yields only to a rule that narrows it.
fn action(found: &[&Compiled]) -> Action {
    let (alerts, others): (Vec<&Compiled>, Vec<_>) = found.iter().partition(|found| found.rule.action == Action::Alert);
    if alerts.iter().any(|alert| !others.iter().any(|other| other.narrows(alert))) {
        return Action::Alert;
    }
    let worded = others.iter().find(|other| !other.words.is_empty());
    worded.or(others.first()).map_or(Action::Show, |other| other.rule.action)
}
