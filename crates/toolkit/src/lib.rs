//! Whole jobs that the page and the command line share.

mod export;
mod picture;

pub use export::{Entry, Export};
pub use picture::{Passband, Stretch};
