//! The words of one page, and the judgement on them: what it says, whether it is whole, what the sender got wrong.

use alloc::vec::Vec;

use super::{
    MAX_CHARACTERS,
    codeword::{Address, MESSAGE_BITS},
    fit::{self, Fit},
    payload::{DIGIT_BITS, Payload, TEXT_BITS},
    reading::{self, Circumstances},
    trust,
};
use crate::{
    Alphabet, Charset, Kind, Mode, Note, Page, Word,
    doubt::{Doubt, either},
};

/// Bounds the memory that an endless message can take.
const MAX_WORDS: usize = 2 * MAX_CHARACTERS * TEXT_BITS / MESSAGE_BITS;
/// How much better, in bits, text must read when started afresh after a lost word to be taken for another page.
const FRESH_START_MARGIN: f32 = 12.0;

/// A word of a page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// Its place among all the words pushed.
    pub index: usize,
    pub time: f64,
    pub word: Word,
    /// The probability that it was read in step.
    pub in_step: f32,
}

impl Member {
    /// The probability that the word was sent, and in this place.
    pub fn confidence(&self) -> f32 {
        self.word.confidence * self.in_step
    }
}

/// What came after a page's last word.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// An address or idle word, of this confidence.
    Word(f32),
    /// The end of the transmission.
    Silence,
}

/// A page whose end has not come yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    address: Option<(Member, Address)>,
    frame: Option<u8>,
    members: Vec<Member>,
    /// The content of each of `members`; none where it is lost.
    data: Vec<Option<u32>>,
    pub sync_missing: bool,
    /// Whether a sync word came out of turn, so that words may have been dropped.
    pub slipped: bool,
}

/// A page and what it was made of.
pub(super) struct Finished {
    pub page: Page,
    pub address: Option<usize>,
    pub members: Vec<Member>,
    pub data: Vec<Option<u32>>,
    pub text_offset: usize,
}

impl Finished {
    pub fn is_filled_with_spaces(&self) -> bool {
        let Page { kind, damaged, text, .. } = &self.page;
        *kind == Kind::Numeric && !damaged && text.len() < self.data.len() * MESSAGE_BITS / DIGIT_BITS
    }
}

impl Draft {
    pub fn addressed(member: Member, address: Address, frame: Option<u8>) -> Self {
        Self { address: Some((member, address)), frame, ..Self::default() }
    }

    pub fn add(&mut self, member: Member, data: Option<u32>) {
        self.members.push(member);
        self.data.push(data);
    }

    pub fn has_message(&self) -> bool {
        !self.data.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.data.len() >= MAX_WORDS
    }

    pub fn finish(mut self, ending: Ending, mode: Mode, charset: Charset, out: &mut dyn FnMut(Finished)) {
        while let Some(next) = self.split_at_lost_address() {
            core::mem::replace(&mut self, next).judge(Ending::Word(0.0), mode, charset).into_iter().for_each(&mut *out);
        }
        self.judge(ending, mode, charset).into_iter().for_each(out);
    }

    /// A lost word inside a message may have been the next page's address. If the text after it reads far better
    /// from a fresh start than as a continuation, this takes it away as a page of its own.
    fn split_at_lost_address(&mut self) -> Option<Self> {
        self.address?;
        let start = (1..self.data.len()).find(|&start| {
            self.data[start - 1].is_none() && self.data[start].is_some() && {
                let words = self.data[start..].split(Option::is_none).next().unwrap_or_default();
                let cost = |text_offset| Fit::of_text(Payload { words, text_offset }).cost;
                let continued = (TEXT_BITS - start * MESSAGE_BITS % TEXT_BITS) % TEXT_BITS;
                cost(0) < 0.0 && cost(0) + FRESH_START_MARGIN < cost(continued)
            }
        })?;
        Some(Self { members: self.members.split_off(start), data: self.data.split_off(start), ..Self::default() })
    }

    fn judge(mut self, ending: Ending, mode: Mode, charset: Charset) -> Option<Finished> {
        let function = self.address.map(|(_, address)| address.function);
        let text_offset = if self.address.is_some() { 0 } else { fit::likeliest_text_offset(&self.data) };
        let end = self.settle_end(ending, text_offset);
        let capcode = self.address.zip(self.frame).map(|((_, address), frame)| address.capcode(frame));
        if !self.is_credible(capcode.is_some(), ending) {
            return None;
        }

        let payload = Payload { words: &self.data, text_offset };
        let doubt = Doubt { end, ..self.doubt_words(payload) };
        let sound = doubt.is_negligible();
        let (alphabet, ends_in_silence) = (Alphabet::from(charset), matches!(ending, Ending::Silence));
        let known = Circumstances { function, sound, may_be_cut: ends_in_silence || !sound };
        let verdict = reading::likeliest(payload, &alphabet, known);
        let (kind, (text, other_reading)) = (verdict.kind, verdict.texts(payload, &alphabet));
        let (lost_word, end) = (f32::from(capcode.is_none()), f32::from(is_cut_text(payload, ends_in_silence, known)));
        let doubt = doubt.and(Doubt { lost_word, end, ..Doubt::NONE });

        let findings = [
            (self.sync_missing, Note::MissingSync),
            (self.has_wrong_parity(), Note::WrongParity),
            (sound && kind == Kind::Numeric && function != Some(3) && looks_zero_padded(payload), Note::ZeroPadding),
        ];
        let mut page = Page {
            mode,
            capcode,
            members: Vec::new(),
            function,
            kind,
            text,
            other_reading,
            charset,
            damaged: true,
            corrected_bits: self.words().map(Word::corrected_bits).sum(),
            time: self.address.map(|(member, _)| member).or(self.members.first().copied())?.time,
            notes: findings.into_iter().filter_map(|(found, note)| found.then_some(note)).chain(verdict.note).collect(),
            flex: None,
        };
        doubt.judge(&mut page);
        let address = self.address.map(|(member, _)| member.index);
        Some(Finished { page, address, members: self.members, data: self.data, text_offset })
    }

    /// The doubt about the words that were heard. A lost word at the end is the end's affair.
    fn doubt_words(&self, payload: Payload) -> Doubt {
        let heard = self.data.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let words: Vec<Word> = self.members[..heard].iter().map(|member| member.word).collect();
        let in_step = self.all_members().map(|member| member.in_step).fold(1.0, f32::min);
        Doubt {
            step: either(1.0 - in_step, f32::from(self.slipped)),
            lost_word: f32::from(self.data[..heard].contains(&None)),
            noise: 1.0 - self.address_confidence() * trust::of_message(&words, payload),
            ..Doubt::NONE
        }
    }

    fn address_confidence(&self) -> f32 {
        match self.address {
            None => 0.0,
            Some((Member { word, .. }, _)) if self.data.iter().all(Option::is_none) => trust::of_tone(&word),
            // Four errors can turn a message word into a valid address word with two, which the text after it gives away.
            Some((Member { word, .. }, _)) if word.corrected_bits() >= 2 && fit::is_tail_of_a_text(&self.data) => 0.0,
            Some((Member { word, .. }, _)) => word.confidence,
        }
    }

    /// Drops the lost words at the end but for one, which marks the gap, and gives the probability that the message went
    /// on. Clean text that ends in fill needs no other proof of its end.
    fn settle_end(&mut self, ending: Ending, text_offset: usize) -> f32 {
        let confidence = match ending {
            Ending::Word(confidence) => confidence,
            Ending::Silence => 1.0,
        };
        let readable = self.data.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if readable == self.data.len() && confidence >= 1.0 {
            return 0.0;
        }
        let text = Fit::of_text(Payload { words: &self.data[..readable], text_offset });
        let numeric_function = self.address.is_some_and(|(_, address)| address.function == 0);
        let proven = text.filled && text.oddities == 0 && !numeric_function;
        let kept = readable + usize::from(!proven);
        self.data.truncate(kept);
        self.members.truncate(kept);
        match proven {
            true => 0.0,
            false if readable < self.data.len() => 1.0,
            // Half of the words that the next one may really have been are message words.
            false => (1.0 - confidence) / 2.0,
        }
    }

    /// One word in four of pure noise passes error correction, so a page needs more than one doubtful word.
    fn is_credible(&self, has_capcode: bool, ending: Ending) -> bool {
        let sure = |member: &&Member| member.confidence() >= Word::SURE;
        let readable = self.data.iter().flatten().count();
        match self.address {
            Some((Member { word, in_step, .. }, _)) if readable == 0 => {
                let ended = self.data.is_empty() && matches!(ending, Ending::Word(_));
                let is_call = self.address_confidence() * in_step >= Word::SURE;
                has_capcode && is_call && (ended || word.corrected_bits() == 0 && word.received != 0)
            }
            Some(_) => readable >= 2 || self.all_members().any(|member| sure(&member)),
            None => {
                self.all_members().filter(sure).filter(|member| member.word.corrected != Some(u32::MAX)).count() >= 2
            }
        }
    }

    /// Noise strikes any bit, and unsure ones most. A sender's fault strikes the parity bit alone, again and again.
    fn has_wrong_parity(&self) -> bool {
        let (mut parity_errors, mut other_errors) = (0, 0);
        for word in self.words() {
            let error = word.corrected.map_or(0b110, |corrected| corrected ^ word.received);
            let mean_certainty = word.certainty.iter().map(|&certainty| u32::from(certainty)).sum::<u32>() / 32;
            let sent_so = error & 1 == 1 && 2 * u32::from(word.certainty[31]) >= mean_certainty;
            parity_errors += usize::from(sent_so);
            other_errors += error.count_ones() as usize - usize::from(sent_so);
        }
        // A parity bit that is never set is wrong in half of the words.
        let often = parity_errors >= self.data.len().min(3).max(self.data.len() / 4).max(2);
        often && parity_errors >= 2 + other_errors
    }

    fn all_members(&self) -> impl Iterator<Item = &Member> {
        self.address.iter().map(|(member, _)| member).chain(&self.members)
    }

    fn words(&self) -> impl Iterator<Item = &Word> {
        self.all_members().map(|member| &member.word)
    }
}

/// Whether the message is a text that stops inside a character, or runs into a bare carrier. It is read as ASCII.
fn is_cut_text(payload: Payload, ends_in_silence: bool, known: Circumstances) -> bool {
    let ascii = Alphabet::from(Charset::Ascii);
    (ends_in_silence && !payload.spare_bits().1 || payload.runs_into_bare_carrier(&ascii))
        && reading::likeliest(payload, &ascii, known).kind == Kind::Alpha
}

/// Zeros that fill look just like zeros that were meant, so this asks for a run that few real numbers have: three
/// or four that end exactly with a word other than the first. More than 40 digits are no number, but a record.
fn looks_zero_padded(payload: Payload) -> bool {
    let zeros = payload.words.last().copied().flatten().map_or(0, |data| data.trailing_zeros() as usize / DIGIT_BITS);
    (2..=8).contains(&payload.words.len()) && matches!(zeros, 3 | 4)
}
