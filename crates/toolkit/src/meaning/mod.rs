//! What known networks mean by their pages.
//!
//! Capcodes mean different things on different networks, so a page gets a meaning only if its address and its form
//! both fit. It is worked out from the page's codes, whatever character set or reading the page is shown in.

mod dapnet;
mod lbj;
mod p2000;
#[cfg(test)]
mod tests;

pub use dapnet::DapnetPage;
use pagerlab_codec::Page;
use serde::{Deserialize, Serialize};

/// A network whose pages have a known form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Network {
    /// The radio amateurs' network, with its Skyper pagers.
    Dapnet,
    /// The Dutch emergency services.
    P2000,
    /// Chinese railways' warnings of approaching trains.
    Lbj,
}

/// What a network means by a page heard at a frequency, where that is known; none if it is not one of its pages.
type Interpreter = fn(&Page, Option<f64>) -> Option<String>;

const INTERPRETERS: [(Network, Interpreter); 3] =
    [(Network::Dapnet, dapnet::interpret), (Network::P2000, p2000::interpret), (Network::Lbj, lbj::interpret)];

impl Network {
    /// The name for people.
    pub const fn label(self) -> &'static str {
        match self {
            Self::Dapnet => "DAPNET",
            Self::P2000 => "P2000",
            Self::Lbj => "LBJ",
        }
    }
}

/// A page's meaning in plain words.
///
/// ```
/// use pagerlab_codec::{Charset, Content, Message, Mode, encode};
/// use pagerlab_toolkit::Meaning;
///
/// let message = Message::new(4520, Content::Alpha("$#Ifmmp".into()));
/// let page = &encode(Mode::Pocsag1200, &[message], &Default::default())?.pages(Charset::Ascii)[0];
/// assert_eq!(Meaning::of(page, None).unwrap().text, "News in rubric 5, slot 3: Hello");
/// # Ok::<(), pagerlab_codec::EncodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Meaning {
    /// Whose page it is.
    pub network: Network,
    /// What it says. For a damaged page this starts with "In doubt".
    pub text: String,
}

impl Meaning {
    /// The meaning of `page`, if a known network has one for it. `frequency_hz` is its carrier's, if known.
    pub fn of(page: &Page, frequency_hz: Option<f64>) -> Option<Self> {
        INTERPRETERS.into_iter().find_map(|(network, interpret)| {
            let text = interpret(page, frequency_hz)?;
            let text = if page.damaged { format!("In doubt, as the page is damaged. {text}") } else { text };
            Some(Self { network, text })
        })
    }
}

/// A whole number written in decimal digits and nothing else.
fn decimal(digits: &str) -> Option<u32> {
    digits.parse().ok().filter(|_| digits.bytes().all(|digit| digit.is_ascii_digit()))
}

/// `hhmm` as `hh:mm`, if there is such a time.
fn time_of_day(hhmm: &str) -> Option<String> {
    let number = decimal(hhmm).filter(|_| hhmm.len() == 4)?;
    (number / 100 < 24 && number % 100 < 60).then(|| format!("{}:{}", &hhmm[..2], &hhmm[2..]))
}
