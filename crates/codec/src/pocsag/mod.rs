//! POCSAG: a preamble, then batches of a sync word and eight frames of two words.

/// The word that starts every batch.
pub const SYNC: u32 = 0x7CD2_15D8;
/// The word that fills unused places.
pub const IDLE: u32 = 0x7A89_C197;
/// The least length of the preamble, which alternates and starts with 1.
pub const PREAMBLE_BITS: u32 = 576;
/// The words of a batch, its sync word included.
pub const BATCH_WORDS: usize = 17;
