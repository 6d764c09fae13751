//! Samples to pages.
//!
//! ```text
//! receiver -> channel -+-> lane: tape -> search -> detect -> track -> the codec's decoders
//!                      +-> tones -> lane
//! ```

mod channel;
mod clock;
mod correlator;
mod detect;
mod discriminator;
mod event;
mod input;
mod lane;
mod preamble;
mod receiver;
mod search;
mod tape;
mod tones;
mod track;
mod watch;

pub(crate) use channel::{Channel, tame};
pub(crate) use discriminator::Discriminator;
pub use event::{Burst, Diagnosis, Event, Eye, Reception, Signal};
pub use input::{Input, ReceiverOptions, UnsupportedRate};
pub use receiver::Receiver;
pub(crate) use track::BurstIds;
