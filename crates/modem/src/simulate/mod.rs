//! Models of what lies between a transmitter and a recording.
