//! Finding the rules for a page, in a time that does not grow with the number of capcodes.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashMap},
    iter::successors,
};

use pagerlab_codec::{Mode, Page, Protocol};
use serde::{Deserialize, Serialize};

use super::{
    Action, Rule,
    pattern::{self, Pattern},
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

/// An entry that silences an alert for some of its pages, each by its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Overruling {
    /// The narrower entry, which shows or hides.
    pub entry: u64,
    /// The alert.
    pub alert: u64,
}

#[derive(Clone, Debug)]
struct Compiled {
    rule: Rule,
    words: Words,
}

impl Compiled {
    fn new(rule: Rule) -> Self {
        Self { words: Words::new(&rule.text), rule }
    }

    fn pattern(&self, protocol: Protocol) -> Pattern<'_> {
        Pattern { marks: &self.rule.capcode, protocol, either_width: self.rule.action == Action::Alert }
    }

    /// The narrowest rule sorts first.
    fn breadth(&self, protocol: Protocol) -> (usize, Reverse<usize>, bool) {
        let open_digits = pattern::open_digits(&self.rule.capcode, protocol);
        (open_digits, Reverse(self.words.letters()), self.rule.function.is_none())
    }

    /// Whether this is a special case of `other`, given that both apply to one page. A protocol does not count: every
    /// entry from PDW has one, and must not silence an alert that the user adds for its capcode.
    fn narrows(&self, other: &Self, protocol: Protocol) -> bool {
        self.breadth(protocol) < other.breadth(protocol) && self.words.include(&other.words)
    }

    /// Whether there can be a page to which both apply, and for which this [`narrows`](Self::narrows) `other`.
    fn ever_narrows(&self, other: &Self) -> bool {
        let functions_agree = self.rule.function.zip(other.rule.function).is_none_or(|(ours, theirs)| ours == theirs);
        let in_protocol = |protocol| {
            let is_for_it = |rule: &Rule| {
                rule.protocol.is_none_or(|own| own == protocol)
                    && (rule.function.is_none() || protocol == Protocol::Pocsag)
            };
            is_for_it(&self.rule)
                && is_for_it(&other.rule)
                && self.narrows(other, protocol)
                && self.pattern(protocol).overlaps(other.pattern(protocol))
        };
        functions_agree && [Protocol::Pocsag, Protocol::Flex].into_iter().any(in_protocol)
    }

    fn applies(&self, call: &Call, capcode: Option<u64>, text: &[char]) -> bool {
        let Rule { function, protocol, action, .. } = self.rule;
        self.pattern(call.mode.protocol()).matches(capcode)
            && function.is_none_or(|function| call.function == Some(function))
            && protocol.is_none_or(|protocol| call.mode.protocol() == protocol)
            // A gap must not cost an alert, and must not hide or name a page by a guess.
            && self.words.occur_in(text, action == Action::Alert)
    }
}

/// A rule can match a capcode only if its stem is one of these: the capcode with some last digits left off.
fn stems_of(capcode: u64) -> impl Iterator<Item = u64> {
    successors(Some(capcode), |&stem| (stem > 0).then_some(stem / 10))
}

/// Rules, ready to be matched against pages.
///
/// The most specific rule wins: the one that leaves the fewest digits of the capcode open, then the one with the
/// longest text, then one with a function, then one with a protocol, then the one with the lowest id. The name and the
/// colour come from the most specific rule that has one. An alert yields only to a narrower rule that
/// [overrules](Rule::overrules) it.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// By the [`pattern::stem`] of the capcode, and then by id.
    rules: BTreeMap<(u64, u64), Compiled>,
    stems_by_id: HashMap<u64, u64>,
    /// The keys of the rules that alert, in order.
    alerts: BTreeSet<(u64, u64)>,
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
        self.stems_by_id.insert(id, stem);
        self.alerts.extend((rule.action == Action::Alert).then_some((stem, id)));
        self.rules.insert((stem, id), Compiled::new(rule));
    }

    /// Removes the rule that has this id, if there is one.
    pub fn remove(&mut self, id: u64) {
        if let Some(stem) = self.stems_by_id.remove(&id) {
            self.rules.remove(&(stem, id));
            self.alerts.remove(&(stem, id));
        }
    }

    /// The ids of the alerts that `rule` would silence for some pages if it were to [overrule](Rule::overrules).
    pub fn alerts_over(&self, rule: &Rule) -> Vec<u64> {
        let (stem, rule) = (pattern::stem(&rule.capcode), Compiled::new(rule.clone()));
        let shorter = stems_of(stem).map(|stem| (stem, stem));
        // `2?0208` is narrower than `200???` and has the shorter stem. Every stem is longer than that of `*08`.
        let longer = successors(Some((stem, stem)), |&(first, last)| {
            Some((first.checked_mul(10)?, last.checked_mul(10)?.checked_add(9)?))
        });
        let is_open = pattern::open_digits(&rule.rule.capcode, Protocol::Pocsag) > 0;
        let ranges: Vec<_> = match stem {
            0 if is_open => vec![(0, u64::MAX)],
            _ => shorter.chain(longer.skip(1).take_while(|_| is_open)).collect(),
        };
        let candidates = ranges.into_iter().flat_map(|(first, last)| self.alerts.range((first, 0)..=(last, u64::MAX)));
        let found = candidates.filter(|key| rule.ever_narrows(&self.rules[key])).map(|&(_, id)| id);
        found.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Every entry that silences an alert for some pages, by the entry's id and then the alert's.
    pub fn overrulings(&self) -> Vec<Overruling> {
        let mut found = Vec::new();
        for (&(_, entry), Compiled { rule, .. }) in self.rules.iter().filter(|(_, entry)| entry.rule.may_silence()) {
            found.extend(self.alerts_over(rule).into_iter().map(|alert| Overruling { entry, alert }));
        }
        found.sort_unstable();
        found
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
        let protocol = call.mode.protocol();
        let candidates = stems_of(capcode.unwrap_or(0)).flat_map(|stem| self.rules.range((stem, 0)..=(stem, u64::MAX)));
        let mut found: Vec<_> = candidates.filter(|(_, rule)| rule.applies(call, capcode, text)).collect();
        found.sort_by_key(|&(&(_, id), rule)| (rule.breadth(protocol), rule.rule.protocol.is_none(), id));
        let found: Vec<&Compiled> = found.into_iter().map(|(_, rule)| rule).collect();
        Verdict {
            name: found.iter().map(|found| found.rule.label()).find(|label| !label.is_empty()),
            colour: found.iter().map(|found| &found.rule.colour).find(|colour| !colour.is_empty()).cloned(),
            action: action(&found, protocol),
        }
    }
}

/// The action of the most specific of `found`, which has that one first.
///
/// A rule for words on any capcode and a rule for one capcode are each more specific in one way. There the words
/// decide, or they would do nothing beside a long list of names. But an alert yields only to a rule that narrows it,
/// and that was meant to silence it.
fn action(found: &[&Compiled], protocol: Protocol) -> Action {
    let acting = found.iter().filter(|found| !found.rule.only_names());
    let (alerts, others): (Vec<&Compiled>, Vec<_>) = acting.partition(|found| found.rule.action == Action::Alert);
    let is_silenced = |alert| others.iter().any(|other| other.rule.may_silence() && other.narrows(alert, protocol));
    if !alerts.into_iter().all(is_silenced) {
        return Action::Alert;
    }
    let worded = others.iter().find(|other| !other.words.is_empty());
    worded.or(others.first()).map_or(Action::Show, |other| other.rule.action)
}
