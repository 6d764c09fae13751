//! When two pages are the same page. Whatever drops copies or counts repeats asks here, and adds only time and place.

use alloc::{format, string::String, vec::Vec};

use crate::Page;

/// Texts are compared in runs of this many characters, which seldom agree by chance.
const RUN: usize = 3;

impl Page {
    /// A key that two pages share if they say the same to the same pagers in the same mode, whenever and however they
    /// arrived. Its form may change, so do not store it.
    ///
    /// A group call goes by its members, since its temporary address changes from one sending to the next.
    pub fn identity(&self) -> String {
        let recipients = if self.members.is_empty() { self.capcode.as_slice() } else { &self.members };
        format!("{}|{recipients:?}|{:?}|{}", self.mode.name(), self.function, self.text)
    }

    /// Whether the two may be one page, as far as their damage lets that be seen. Whole pages must have one
    /// [`identity`](Self::identity). Otherwise the addresses must not differ, and most of what can be read of the
    /// damaged text must stand in the other.
    pub fn may_be(&self, other: &Self) -> bool {
        if !self.damaged && !other.damaged {
            return self.identity() == other.identity();
        }
        // Damage can turn a text's likelier reading into digits.
        let is_alike = |one: &Self, other: &Self| {
            let mut readings = [Some(&other.text), other.other_reading.as_ref()].into_iter().flatten();
            readings.any(|reading| is_mostly_in(&one.text, reading))
        };
        self.mode == other.mode
            && self.capcode.zip(other.capcode).is_none_or(|(ours, theirs)| ours == theirs)
            && (self.damaged && is_alike(self, other) || other.damaged && is_alike(other, self))
    }
}

fn is_mostly_in(part: &str, whole: &str) -> bool {
    let [part, whole] = [part, whole].map(|text| text.chars().collect::<Vec<char>>());
    let readable = || part.windows(RUN).filter(|run| !run.contains(&char::REPLACEMENT_CHARACTER));
    2 * readable().filter(|run| whole.windows(RUN).any(|other| other == *run)).count() >= readable().count()
}

#[cfg(test)]
mod tests {
    use crate::{Charset, Content, Message, Mode, Page, encode};

    fn page(capcode: u64, text: &str) -> Page {
        let sent = encode(Mode::Pocsag1200, &[Message::new(capcode, Content::Alpha(text.into()))], &Default::default());
        sent.unwrap().pages(Charset::Ascii).remove(0)
    }

    #[test]
    fn a_damaged_page_may_be_the_one_whose_text_it_shares_and_no_other() {
        let whole = page(8, "Smoke in the cellar");
        let damaged = |capcode, text: &str| Page { capcode, damaged: true, ..page(8, text) };
        for (other, is_same) in [
            (Page { time: 9.0, corrected_bits: 3, ..whole.clone() }, true),
            (page(8, "Smoke in the cellar!"), false),
            (page(9, "Smoke in the cellar"), false),
            (damaged(None, "in the cel"), true),
            (Page { text: "Smoke \u{FFFD}\u{FFFD}\u{FFFD}the cellar".into(), ..damaged(Some(8), "") }, true),
            (damaged(Some(9), "Smoke in the cellar"), false),
            (damaged(None, "Water on the stairs"), false),
            (damaged(Some(8), "Water on the stairs"), false),
        ] {
            assert_eq!((whole.may_be(&other), other.may_be(&whole)), (is_same, is_same), "{other:?}");
        }
    }

    #[test]
    fn a_group_call_goes_by_its_members() {
        let call = |capcode, members: &[u64]| Page { members: members.to_vec(), ..page(capcode, "All") }.identity();
        assert_eq!(call(8, &[1, 2]), call(9, &[1, 2]));
        assert_ne!(call(8, &[1, 2]), call(8, &[1, 3]));
    }
}
