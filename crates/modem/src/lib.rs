//! POCSAG and FLEX between bits and samples. Streaming, with no I/O.

mod receive;
mod simulate;
mod transmit;

pub use receive::{Burst, Diagnosis, Event, Eye, Input, ReceiverOptions, Reception, Signal, UnsupportedRate};
