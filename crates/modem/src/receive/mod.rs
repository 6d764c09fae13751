//! Samples to pages. docs/receiver.md walks through the stages.
//!
//! ```text
//! receiver -> channel -+--------> pipeline -+-> dedup -> events
//!                      +-> tones -> pipeline -+
//!
//! pipeline:   buffer -> sync -> acquire -> demodulator (timing, detect) -> framer -> the codec's decoders
//! ```

mod acquire;
mod anyway;
mod buffer;
mod channel;
mod dedup;
mod demodulator;
mod detect;
mod diagnosis;
mod discriminator;
mod event;
#[cfg(test)]
mod fixture;
mod framer;
mod input;
mod lookout;
mod pipeline;
mod receiver;
mod sync;
mod timing;
mod tones;
mod vector;

pub use anyway::read_anyway;
pub(crate) use buffer::phasor;
pub(crate) use channel::{Channel, fill, finite_or_zero};
pub(crate) use dedup::{Deduplicator, Path, Report};
pub(crate) use detect::around;
pub(crate) use discriminator::Discriminator;
pub use event::{Burst, Diagnosis, Event, Eye, Reception, Signal};
pub(crate) use framer::Settings;
pub use input::{Input, ReceiverOptions, UnsupportedRate};
pub use lookout::{Fault, Suspect};
pub use receiver::Receiver;
pub(crate) use vector::{greatest, larger, smaller};
