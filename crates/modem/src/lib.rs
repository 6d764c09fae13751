//! POCSAG and FLEX between bits and samples. Streaming, with no I/O.
//!
//! [`modulate`] makes the audio or IQ of a transmission. A [`Receiver`] finds the pages in either, and is told only the
//! sample rate. [`simulate`] models what lies between the two.
//!
//! ```
//! use pagerlab_codec::{Content, Message, Mode, encode};
//! use pagerlab_modem::{Event, Input, Receiver, TransmitOptions, modulate};
//!
//! let sent = encode(Mode::Pocsag512, &[Message::new(8, Content::Numeric("555-0100".into()))], &Default::default())?;
//! let audio: Vec<f32> = modulate(&sent, &TransmitOptions::default())?.collect();
//!
//! let mut receiver = Receiver::new(Input::Audio { rate: 48_000 }, Default::default())?;
//! let mut events = receiver.push(&audio);
//! events.extend(receiver.finish());
//! let [Event::Page(heard)] = &events[..] else { panic!("{events:?}") };
//! assert_eq!((heard.page.mode, heard.page.text.as_str()), (Mode::Pocsag512, "555-0100"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod band;
mod fft;
mod narrower;
mod receive;
pub mod resample;
pub mod simulate;
mod transmit;

pub use band::Carrier;
pub use fft::forward_fft;
pub use narrower::Narrower;
pub use receive::{
    Burst, Diagnosis, Event, Eye, Fault, Input, Receiver, ReceiverOptions, Reception, Signal, Suspect, UnsupportedRate,
    read_anyway,
};
pub use transmit::{Calibration, Modulator, Setting, SignalKind, TransmitError, TransmitOptions, modulate};
