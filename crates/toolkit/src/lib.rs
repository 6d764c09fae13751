//! Whole jobs that the page and the command line share.

mod decode;
mod export;
mod picture;

pub use decode::Decoding;
pub use export::{Entry, Export};
pub use picture::{Passband, Stretch};
