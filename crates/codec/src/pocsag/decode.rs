//! Follows the batches word by word, and gathers each page's words.

use alloc::vec::Vec;

use super::{
    BATCH_WORDS, SYNC,
    codeword::Codeword,
    draft::{Draft, Ending, Finished, Member},
};
use crate::{Charset, Mode, Note, Page, Word};

/// A word in the sync word's slot that is this close to it is a damaged sync word, whatever it decodes to.
const SYNC_RESEMBLANCE_BITS: u32 = 7;

/// Turns a stream of words into pages. A page comes out with the word that ends it, or at the edge of a batch with
/// the word after that.
///
/// ```
/// use pagerlab_codec::{Charset, Mode, Word, pocsag};
///
/// let mut decoder = pocsag::Decoder::new(Mode::Pocsag1200, Charset::Ascii).starting_at(15);
/// let mut pages = Vec::new();
/// for bits in [0x4B5A_1A25, 0x89A6_68A5, pocsag::SYNC, 0xCDFB_0189, pocsag::IDLE] {
///     decoder.push(&Word::from_bits(bits), 0.0, &mut pages);
/// }
/// assert_eq!((pages[0].capcode, pages[0].text.as_str()), (Some(1_234_567), "Hello"));
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    mode: Mode,
    charset: Charset,
    slot: u8,
    /// How many words were pushed.
    count: usize,
    /// Whether the slot is known, from a sync word or from the caller.
    aligned: bool,
    /// Whether the present batch began without its sync word.
    sync_missing: bool,
    /// Set while an idle word at the edge of a batch may or may not have ended the message: its confidence.
    held_idle: Option<f32>,
    previous: Option<u32>,
    /// The probability that the next word was read in step.
    in_step: f32,
    /// Whether a page of this transmission has shown that the sender fills digits rightly, so that its zeros are meant.
    fills_with_spaces: bool,
    draft: Option<Draft>,
}

/// Where a word stood, and what it was taken for.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub slot: u8,
    /// None in the sync word's slot, and where no sync word has been seen.
    pub frame: Option<u8>,
    pub meaning: Option<Codeword>,
}

impl Decoder {
    /// A decoder that expects a sync word first.
    pub fn new(mode: Mode, charset: Charset) -> Self {
        Self {
            mode,
            charset,
            slot: 0,
            count: 0,
            aligned: false,
            sync_missing: false,
            held_idle: None,
            previous: None,
            in_step: 1.0,
            fills_with_spaces: false,
            draft: None,
        }
    }

    /// Joins a batch at `slot`: 0 is the sync word, 1 to 16 follow it.
    #[must_use]
    pub fn starting_at(self, slot: u8) -> Self {
        let slot = slot % BATCH_WORDS as u8;
        Self { slot, aligned: slot != 0, ..self }
    }

    /// The slot in which the next word is expected.
    pub fn slot(&self) -> u8 {
        self.slot
    }

    /// Gives the probability that the next word was read in step. Otherwise it is taken to have been. The code is cyclic,
    /// so a word that is read a bit early or late is mostly valid, and its own confidence cannot show that.
    pub fn weigh_step(&mut self, in_step: f32) {
        self.in_step = in_step.max(0.0).min(self.in_step);
    }

    /// Takes the next word on air, which began at `time`. Sync words and lost words must be pushed too.
    pub fn push(&mut self, word: &Word, time: f64, pages: &mut Vec<Page>) {
        self.place(word, time, &mut |finished| pages.push(finished.page));
    }

    /// Ends the transmission, and gives the page that no word ended. The decoder is then as new.
    ///
    /// Push [`Word::LOST`] first if the signal broke off, so that the page is marked as damaged.
    pub fn finish(&mut self, pages: &mut Vec<Page>) {
        self.flush(&mut |finished| pages.push(finished.page));
    }

    pub(super) fn flush(&mut self, out: &mut dyn FnMut(Finished)) {
        self.close(self.held_idle.map_or(Ending::Silence, Ending::Word), out);
        *self = Self::new(self.mode, self.charset);
    }

    pub(super) fn place(&mut self, word: &Word, time: f64, out: &mut dyn FnMut(Finished)) -> Placed {
        let member =
            Member { index: self.count, time, word: *word, in_step: core::mem::replace(&mut self.in_step, 1.0) };
        let (word, meaning) = (&Word { confidence: member.confidence(), ..*word }, word.corrected.map(Codeword::read));
        self.settle_held_idle(word, meaning, out);
        let placed = if self.takes_sync_slot(word, meaning) {
            self.slot = 0;
            Placed { slot: 0, frame: None, meaning }
        } else {
            let meaning = meaning.filter(|&meaning| meaning != Codeword::Sync);
            let placed = Placed { slot: self.slot, frame: self.aligned.then_some((self.slot - 1) / 2), meaning };
            self.gather(member, placed, out);
            placed
        };
        self.slot = (self.slot + 1) % BATCH_WORDS as u8;
        self.count += 1;
        self.previous = word.corrected;
        placed
    }

    /// Whether the word is the sync word or stands in for it. Moves on to slot 1 where the sender left it out.
    fn takes_sync_slot(&mut self, word: &Word, meaning: Option<Codeword>) -> bool {
        if self.slot == 0 && self.count > 0 && !self.aligned {
            self.slot = 1;
        }
        if self.slot != 0 {
            let realigns = word.confidence >= Word::SURE && meaning == Some(Codeword::Sync);
            if realigns {
                if let Some(draft) = self.draft.as_mut().filter(|_| self.aligned && !self.sync_missing) {
                    draft.slipped = true;
                }
                (self.aligned, self.sync_missing) = (true, false);
            }
            return realigns;
        }

        self.sync_missing = self.is_plainly_not_sync(word);
        if !self.sync_missing {
            self.aligned = true;
            return true;
        }
        if meaning == Some(Codeword::Idle) && self.draft.is_some() {
            self.held_idle = Some(word.confidence);
            return true;
        }
        self.slot = 1;
        false
    }

    /// At the edge of a batch some senders put an idle word for the sync word, or just before its slot, and then
    /// carry on with the message. So there an idle word ends a message only if no sound message word comes next.
    fn settle_held_idle(&mut self, next: &Word, meaning: Option<Codeword>, out: &mut dyn FnMut(Finished)) {
        let Some(confidence) = self.held_idle.take() else { return };
        if !matches!(meaning, Some(Codeword::Message(_))) || !self.is_plainly_not_sync(next) {
            self.close(Ending::Word(confidence), out);
            if self.slot == 1 {
                // The idle word was the first of a batch that has no sync word.
                self.slot = 2;
            }
        }
    }

    fn is_plainly_not_sync(&self, word: &Word) -> bool {
        let resembles_sync = (word.received ^ SYNC).count_ones() <= SYNC_RESEMBLANCE_BITS;
        let bare_carrier = self.count > 0 && matches!(word.corrected, Some(0 | u32::MAX));
        // A dump, whose bits are beyond doubt, may start with any word.
        let starts_dump = self.count == 0 && word.is_certain();
        let sound = starts_dump || word.confidence >= Word::SURE && word.corrected_bits() <= 1;
        sound && !resembles_sync && !bare_carrier
    }

    fn gather(&mut self, member: Member, placed: Placed, out: &mut dyn FnMut(Finished)) {
        let confidence = member.confidence();
        let ends_batch = placed.frame.is_some() && usize::from(placed.slot) == BATCH_WORDS - 1;
        match placed.meaning {
            Some(Codeword::Idle) if ends_batch && self.draft.as_ref().is_some_and(Draft::has_message) => {
                self.held_idle = Some(confidence);
            }
            Some(Codeword::Idle | Codeword::Sync) => self.close(Ending::Word(confidence), out),
            // A bare carrier reads as one all-zero address word after another.
            Some(Codeword::Address(_)) if member.word.corrected == Some(0) && self.previous == Some(0) => {
                self.draft = None
            }
            Some(Codeword::Address(address)) => {
                self.close(Ending::Word(confidence), out);
                self.draft = Some(Draft::addressed(member, address, placed.frame));
            }
            Some(Codeword::Message(data)) => self.draft.get_or_insert_default().add(member, Some(data)),
            None => self.draft.iter_mut().for_each(|draft| draft.add(member, None)),
        }
        if let Some(draft) = &mut self.draft {
            draft.sync_missing |= self.sync_missing && self.aligned && placed.meaning.is_some();
            if draft.is_full() {
                self.close(Ending::Word(0.0), out);
            }
        }
    }

    fn close(&mut self, ending: Ending, out: &mut dyn FnMut(Finished)) {
        if let Some(draft) = self.draft.take() {
            draft.finish(ending, self.mode, self.charset, &mut |mut finished| {
                self.fills_with_spaces |= finished.is_filled_with_spaces();
                finished.page.notes.retain(|&note| note != Note::ZeroPadding || !self.fills_with_spaces);
                out(finished);
            });
        }
    }
}
