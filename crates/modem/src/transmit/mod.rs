//! Symbols to samples.
