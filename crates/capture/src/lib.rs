//! Reads and writes audio and IQ recordings.
