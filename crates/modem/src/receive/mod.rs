//! Samples to pages.

mod event;
mod input;

pub use event::{Burst, Diagnosis, Event, Eye, Reception, Signal};
pub use input::{Input, ReceiverOptions, UnsupportedRate};
