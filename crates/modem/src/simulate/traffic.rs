//! Pages as networks carry them. Long texts hide a receiver's worst faults, since their content checks itself.

use pagerlab_codec::{Content, Message, Mode, Protocol};

const WORDS: [&str; 16] = [
    "Fire", "alarm", "at", "Mill", "Lane", "ward", "7", "bed", "12,", "call", "ext.", "4410", "URGENT", "(east)",
    "gate", "#3",
];
/// A FLEX text of this many characters does not fit one frame.
const FRAGMENTED: usize = 300;

/// A kind of page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traffic {
    /// No message.
    Tones,
    /// Three to ten digits.
    Numbers,
    /// Sentences of 8 to 80 characters.
    Texts,
    /// All of those in equal parts. In FLEX, one page in 12 is instead a group call, and one in 24 comes in fragments.
    Mixed,
}

impl Traffic {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Tones, Self::Numbers, Self::Texts, Self::Mixed];

    /// So many messages, to random capcodes. In FLEX, three addresses in ten are long, and some tones and numbers go in
    /// their short forms.
    ///
    /// ```
    /// use pagerlab_codec::{Mode, encode};
    /// use pagerlab_modem::simulate::Traffic;
    ///
    /// let sent = encode(Mode::Flex3200x4, &Traffic::Mixed.messages(Mode::Flex3200x4, 30, 1), &Default::default())?;
    /// assert_eq!(sent.pages(Default::default()).len(), 30);
    /// # Ok::<(), pagerlab_codec::EncodeError>(())
    /// ```
    pub fn messages(self, mode: Mode, count: usize, seed: u64) -> Vec<Message> {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..count).map(|_| self.message(mode.protocol() == Protocol::Flex, &mut random)).collect()
    }

    fn message(self, is_flex: bool, random: &mut fastrand::Rng) -> Message {
        let is_long = is_flex && random.u8(..10) < 3;
        let capcode = random.u64(if is_long { 2_101_249..1_000_000_000 } else { 8..1_900_000 });
        let mut message = Message::new(capcode, Content::Tone);
        let is_short = is_flex && random.u8(..8) == 0;
        match self {
            Self::Tones => message.flex.short = is_short && !is_long,
            Self::Numbers => {
                let length = if is_short { 3 } else { random.usize(3..=10) };
                message.content = Content::Numeric((0..length).map(|_| random.char('1'..='9')).collect());
                message.flex.short = is_short;
            }
            Self::Texts => message.content = sentence(random.usize(8..=80), random),
            Self::Mixed => match random.usize(if is_flex { 0..24 } else { 3..24 }) {
                0 => message.content = sentence(FRAGMENTED, random),
                1 | 2 => {
                    message.capcodes.extend((0..random.usize(1..6)).map(|_| random.u64(8..1_900_000)));
                    message.content = sentence(30, random);
                }
                other => return Self::ALL[other % 3].message(is_flex, random),
            },
        }
        message
    }
}

fn sentence(length: usize, random: &mut fastrand::Rng) -> Content {
    let words = std::iter::repeat_with(|| WORDS[random.usize(..WORDS.len())]);
    Content::Alpha(words.flat_map(|word| word.chars().chain([' '])).take(length - 1).chain(['.']).collect())
}
