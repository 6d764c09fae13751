//! The verdict on an encoder: its words beside those that the page should have.

mod causes;
mod difference;
#[cfg(test)]
mod tests;

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

pub use difference::Difference;
use serde::Serialize;

use crate::{Alphabet, Content, Dump, EncodeError, Message, Note, Page, Reading, Transmission, encode_as, printable};

/// A mistake, named and explained.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Finding {
    /// A few words for a heading.
    pub title: &'static str,
    /// What is wrong, and what to do.
    pub text: String,
    /// The lesson that explains it, as in [`Note::lesson`].
    pub lesson: &'static str,
}

impl From<Note> for Finding {
    fn from(note: Note) -> Self {
        Self { title: note.title(), text: note.to_string(), lesson: note.lesson() }
    }
}

/// What is wrong with some words, if anything is.
///
/// ```
/// use pagerlab_codec::{Content, Dump, Message};
///
/// let dump: Dump = "7CD215D8 00003B49 89A668A5 CDFB0189 7A89C197".parse()?;
/// let check = dump.check(Some(&Message::new(13, Content::Alpha("Hello".into()))), &Default::default())?;
/// assert_eq!((check.is_right, check.findings[0].title), (false, "Wrong frame"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Check {
    /// The mistakes, each named once.
    pub findings: Vec<Finding>,
    /// Where the words first differ from those of the page that was meant.
    pub difference: Option<Difference>,
    /// Whether nothing is wrong.
    pub is_right: bool,
    /// The outcome, in a sentence or two.
    pub verdict: String,
}

impl Dump {
    /// Looks for mistakes, and with the page that was `meant` for any difference from it.
    ///
    /// # Errors
    ///
    /// Why `meant` cannot be sent.
    pub fn check(&self, meant: Option<&Message>, alphabet: &Alphabet) -> Result<Check, EncodeError> {
        Check::with_slips(&self.transmissions, &self.notes, self.slips, meant, alphabet)
    }
}

impl Check {
    /// The same as [`Dump::check`], for what a receiver heard. `notes` are those of its pages.
    ///
    /// # Errors
    ///
    /// Why `meant` cannot be sent.
    pub fn of_received(
        heard: &[Transmission],
        notes: &[Note],
        meant: Option<&Message>,
        alphabet: &Alphabet,
    ) -> Result<Self, EncodeError> {
        Self::with_slips(heard, notes, 0, meant, alphabet)
    }

    fn with_slips(
        found: &[Transmission],
        notes: &[Note],
        slips: usize,
        meant: Option<&Message>,
        alphabet: &Alphabet,
    ) -> Result<Self, EncodeError> {
        let pages: Vec<Page> = found.iter().flat_map(|found| found.pages(alphabet.charset())).collect();
        // These only wonder what was meant.
        let is_settled = |note: &Note| meant.is_some() && matches!(note, Note::ZeroPadding | Note::IntactButUnreadable);
        let is_mistake = |note: &&Note| !matches!(note, Note::CloseReading | Note::PerhapsData) && !is_settled(note);
        let is_senders = |note: &&Note| !note.is_damage() || **note == Note::LostFragment;
        let mut findings: Vec<Finding> =
            notes.iter().filter(is_mistake).filter(is_senders).map(|&note| note.into()).collect();

        let (mut difference, mut holds_meant) = (None, true);
        let mut mistakes = causes::of_batches(found);
        if let Some(meant) = meant {
            let due = found
                .first()
                .map(|first| encode_as(first.mode(), core::slice::from_ref(meant), &Default::default(), alphabet));
            let due = due.transpose()?;
            let wanted = due.iter().flat_map(|due| due.pages(alphabet.charset())).collect::<Vec<_>>();
            holds_meant = !wanted.is_empty()
                && wanted.iter().all(|wanted| pages.iter().any(|page| is_same(page, wanted, meant, alphabet)));
            difference = due.and_then(|due| Difference::first(found, &due, meant, holds_meant, alphabet));
            mistakes.extend(causes::given(found, meant, alphabet));
        }
        let mut causes: Vec<Finding> = mistakes.into_iter().map(|mistake| mistake.finding()).collect();
        if let Some((guess, mistakes)) = meant.is_none().then(|| causes::guessed(found)).flatten() {
            let (Content::Alpha(text) | Content::Numeric(text)) = &guess.content else {
                unreachable!("guesses have a message")
            };
            causes.extend(mistakes.into_iter().map(|mistake| {
                let Finding { title, text: cause, lesson } = mistake.finding();
                Finding { title, text: format!("If “{}” was meant: {cause}", printable(text)), lesson }
            }));
        }
        if !causes.is_empty() {
            findings.retain(|finding| finding.title != Note::IntactButUnreadable.title());
        }
        findings.extend(causes);
        let mut titles = Vec::new();
        findings.retain(|finding| {
            !titles.contains(&finding.title) && {
                titles.push(finding.title);
                true
            }
        });

        let is_faultless = findings.is_empty() && slips == 0 && difference.is_none();
        let damaged = pages.iter().any(|page| page.damaged);
        let is_right = is_faultless && holds_meant && !damaged && !pages.is_empty();
        let verdict = match meant {
            Some(_) if is_right => "No mistake found. This is the page that you meant.",
            None if is_right => {
                "No mistake found. Make sure that the capcode and the message are those that you meant."
            }
            Some(_) if holds_meant => "The page that you meant is here, but not all is right.",
            Some(_) => "This is not the page that you meant.",
            None if is_faultless && pages.is_empty() => "There is no page here.",
            None if is_faultless => "A page is damaged, and no known mistake explains that. Say which page you meant.",
            None => "Not all is right. Say which page you meant, to be shown the first word that differs.",
        };
        Ok(Self { findings, difference, is_right, verdict: verdict.into() })
    }
}

/// Whether a pager that expects the kind of page that was `meant` would show the same of both.
fn is_same(page: &Page, wanted: &Page, meant: &Message, alphabet: &Alphabet) -> bool {
    let reading = if matches!(meant.content, Content::Numeric(_)) { Reading::Digits } else { Reading::Text };
    let [page, wanted] = [page, wanted].map(|page| page.clone().read_as(alphabet, reading));
    let gist = |page: &Page| {
        (page.capcode.filter(|_| page.members.is_empty()), page.members.clone(), page.kind, page.text.clone())
    };
    !page.damaged
        && gist(&page) == gist(&wanted)
        && meant.function.is_none_or(|function| page.function.is_none_or(|own| own == function))
}
