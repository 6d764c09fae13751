//! Models of what lies between a transmitter and a recording. The same seed gives the same samples.
//!
//! - [`Link`] carries transmissions over one radio channel, to IQ or to audio.
//! - [`Band`] streams many carriers at once, as a dongle would hear them. [`BusyBand`] fills one with traffic.
//! - [`Traffic`] gives pages to send, of the kinds that networks carry.
//! - [`Damage`] is what interference, a recorder or an editor does to the samples afterwards.
//! - [`Stage`] and the functions in [`radio`] are their parts, for chains of your own.
//!
//! ```
//! use pagerlab_codec::{Content, EncodeOptions, Message, Mode, encode};
//! use pagerlab_modem::simulate::{Link, Preset};
//!
//! let page = Message::new(1234567, Content::Alpha("Hello".into()));
//! let transmission = encode(Mode::Pocsag1200, &[page], &EncodeOptions::default())?;
//! let link = Link { ebn0_db: Some(15.0), offset_hz: 700.0, seed: 7, ..Link::new(Preset::Earphone) };
//! let audio = link.carry(&[transmission])?;
//! assert!(audio.len() > link.rate as usize);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod band;
mod busy;
mod damage;
mod filter;
mod link;
mod noise;
pub mod radio;
mod stage;
#[cfg(test)]
mod tests;
mod traffic;

pub use band::{Band, Placement};
pub use busy::{BusyBand, SentPage};
pub use damage::Damage;
pub use link::{Link, Preset};
pub use stage::Stage;
pub use traffic::Traffic;

/// The former name of [`Placement`].
#[deprecated(note = "renamed to `Placement`")]
pub type Carrier = Placement;
