//! POCSAG and FLEX between bits and samples. Streaming, with no I/O.

mod band;
mod receive;
pub mod simulate;
mod transmit;

pub use band::Carrier;
pub use receive::{Burst, Diagnosis, Event, Eye, Input, Receiver, ReceiverOptions, Reception, Signal, UnsupportedRate};
pub use transmit::{Calibration, Modulator, Setting, SignalKind, TransmitError, TransmitOptions, modulate};
