//! The one judgement of whether a page is damaged, for both protocols.
//!
//! A decoder gathers the probability of each way in which a page can differ from what was sent. The page is shown as
//! intact only if that is the cheaper mistake to risk. Nothing here knows what the codes of a text stand for.

use crate::{Note, Page};

/// A wrong page that is shown as intact does as much harm as this many right ones that are marked as damaged.
const WRONG_PAGE_COST: f32 = 200.0;

impl Page {
    /// The most that the probability of being wrong can be, for a page that is not `damaged`.
    pub const MOST_DOUBT: f32 = 1.0 / (1.0 + WRONG_PAGE_COST);

    /// Marks the page as one whose end was not heard, for a caller who knows that its input broke off.
    pub fn mark_cut_off(&mut self) {
        if !self.damaged {
            Doubt { end: 1.0, ..Doubt::NONE }.judge(self);
        }
    }
}

/// The probabilities that a page is not what was sent, by cause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Doubt {
    /// A fragment is missing, or belongs to another message.
    pub fragment: f32,
    /// Its words were read out of step.
    pub step: f32,
    /// A word of it is lost.
    pub lost_word: f32,
    /// It went on after the last word that was heard.
    pub end: f32,
    /// A pager of its group is missing or wrong.
    pub member: f32,
    /// Noise turned a word into another valid one.
    pub noise: f32,
}

impl Doubt {
    pub const NONE: Self = Self { fragment: 0.0, step: 0.0, lost_word: 0.0, end: 0.0, member: 0.0, noise: 0.0 };

    /// The doubt of a page that is right only if two independent parts are.
    pub fn and(self, other: Self) -> Self {
        Self {
            fragment: either(self.fragment, other.fragment),
            step: either(self.step, other.step),
            lost_word: either(self.lost_word, other.lost_word),
            end: either(self.end, other.end),
            member: either(self.member, other.member),
            noise: either(self.noise, other.noise),
        }
    }

    /// A cause comes before those that it brings about: lost samples also lose words.
    fn reasons(self) -> [(f32, Note); 6] {
        [
            (self.fragment, Note::LostFragment),
            (self.step, Note::SamplesLost),
            (self.lost_word, Note::WordLost),
            (self.end, Note::EndNotHeard),
            (self.member, Note::MemberMissed),
            (self.noise, Note::TooWeak),
        ]
    }

    /// The probability that the page is wrong for any cause.
    pub fn total(self) -> f32 {
        self.reasons().into_iter().map(|(probability, _)| probability).fold(0.0, either)
    }

    pub fn is_negligible(self) -> bool {
        self.total() <= Page::MOST_DOUBT
    }

    /// Says whether the page is damaged. If it is, its first note gives the first cause that is likelier than not, or
    /// else the likeliest. A page can be judged again when more is known.
    pub fn judge(self, page: &mut Page) {
        page.damaged = !self.is_negligible();
        page.notes.retain(|note| !note.is_damage());
        if page.damaged {
            let likelier = |best: (f32, Note), next: (f32, Note)| if best.0 < next.0.min(0.5) { next } else { best };
            page.notes.insert(0, self.reasons().into_iter().fold((0.0, Note::TooWeak), likelier).1);
        }
    }
}

/// The probability of at least one of two independent events.
pub(crate) fn either(one: f32, other: f32) -> f32 {
    one + other * (1.0 - one)
}

/// Bayes' rule: the confidence in words after a finding that is `ratio` times as likely if they are wrong as if they are
/// right. For a check that they passed, that is the share of wrong words that pass it too.
pub(crate) fn updated(confidence: f32, ratio: f32) -> f32 {
    confidence / (confidence + (1.0 - confidence) * ratio)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Charset, Content, Message, Mode, encode};

    fn judged(doubts: &[Doubt]) -> (bool, alloc::vec::Vec<Note>) {
        let sent = encode(Mode::Pocsag1200, &[Message::new(8, Content::Tone)], &Default::default()).unwrap();
        let mut page = sent.pages(Charset::Ascii).remove(0);
        doubts.iter().for_each(|doubt| doubt.judge(&mut page));
        (page.damaged, page.notes)
    }

    #[test]
    fn causes_add_up_and_the_likeliest_is_named() {
        let noise = Doubt { noise: 0.7 * Page::MOST_DOUBT, ..Doubt::NONE };
        let end = Doubt { end: 0.6 * Page::MOST_DOUBT, ..Doubt::NONE };
        assert_eq!([judged(&[noise]), judged(&[end])], [(false, [].into()), (false, [].into())]);
        assert_eq!(judged(&[noise.and(end)]), (true, [Note::TooWeak].into()));
    }

    #[test]
    fn a_probable_cause_is_named_before_its_effects_and_only_the_last_judgement_stands() {
        let (lost, slipped) = (Doubt { lost_word: 1.0, ..Doubt::NONE }, Doubt { step: 0.8, ..Doubt::NONE });
        assert_eq!(judged(&[lost, lost.and(slipped)]), (true, [Note::SamplesLost].into()));
        assert_eq!(judged(&[lost.and(Doubt { step: 0.1, ..slipped })]), (true, [Note::WordLost].into()));
    }
}
