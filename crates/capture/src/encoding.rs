//! Uncompressed samples, from bytes to floats with full scale at ±1.

use std::fmt;

/// What the bits of a sample mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Signed,
    /// Zero lies in the middle of the range.
    Unsigned,
    /// Signed, with full scale at 2^23 whatever its size.
    Signed24,
    Float,
    MuLaw,
    ALaw,
}

/// How one sample is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    number: Number,
    bytes: usize,
    big_endian: bool,
}

impl Encoding {
    pub const U8: Self = Self { number: Number::Unsigned, bytes: 1, big_endian: false };
    pub const S8: Self = Self { number: Number::Signed, bytes: 1, big_endian: false };
    pub const S16: Self = Self { number: Number::Signed, bytes: 2, big_endian: false };
    pub const U16: Self = Self { number: Number::Unsigned, bytes: 2, big_endian: false };
    pub const S24_IN_32: Self = Self { number: Number::Signed24, bytes: 4, big_endian: false };
    pub const F32: Self = Self { number: Number::Float, bytes: 4, big_endian: false };

    /// None where there is no such number of that size.
    pub fn new(number: Number, bytes: usize, big_endian: bool) -> Option<Self> {
        let exists = match number {
            Number::Signed | Number::Unsigned => (1..=8).contains(&bytes),
            Number::Signed24 => bytes == 4,
            Number::Float => bytes == 4 || bytes == 8,
            Number::MuLaw | Number::ALaw => bytes == 1,
        };
        exists.then_some(Self { number, bytes, big_endian: big_endian && bytes > 1 })
    }

    pub fn bytes(self) -> usize {
        self.bytes
    }

    /// Appends the whole samples in `bytes`. The common encodings have loops of their own, which vectorise.
    pub fn decode(self, bytes: &[u8], samples: &mut Vec<f32>) {
        match self {
            Self::U8 => samples.extend(bytes.iter().map(|&byte| (f32::from(byte) - 127.5) / 128.0)),
            Self::S8 => samples.extend(bytes.iter().map(|&byte| f32::from(byte as i8) / 128.0)),
            Self::S16 => {
                samples.extend(bytes.as_chunks().0.iter().map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0));
            }
            Self::F32 => samples.extend(bytes.as_chunks().0.iter().map(|&four| tame(f32::from_le_bytes(four)))),
            _ => samples.extend(bytes.chunks_exact(self.bytes).map(|sample| self.decode_one(sample))),
        }
    }

    fn decode_one(self, sample: &[u8]) -> f32 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian { sample.iter().fold(0, append) } else { sample.iter().rev().fold(0, append) };
        let top_aligned = bits << (64 - 8 * self.bytes);
        match self.number {
            Number::Signed => top_aligned as i64 as f32 / -(i64::MIN as f32),
            Number::Unsigned => (top_aligned ^ 1 << 63) as i64 as f32 / -(i64::MIN as f32),
            Number::Signed24 => bits as i32 as f32 / 8_388_608.0,
            Number::Float if self.bytes == 4 => tame(f32::from_bits(bits as u32)),
            Number::Float => tame(f64::from_bits(bits) as f32),
            Number::MuLaw => mu_law(bits as u8),
            Number::ALaw => a_law(bits as u8),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            Number::Signed | Number::Unsigned => write!(formatter, "{}-bit", 8 * self.bytes),
            Number::Signed24 => formatter.write_str("24-bit"),
            Number::Float => write!(formatter, "{}-bit float", 8 * self.bytes),
            Number::MuLaw => formatter.write_str("µ-law"),
            Number::ALaw => formatter.write_str("A-law"),
        }
    }
}

/// Zero for what no recording holds: one NaN or enormous value would poison every filter after it. Floats at the scale
/// of 32-bit integers, which some programs write, pass.
pub fn tame(sample: f32) -> f32 {
    if (1e-20..=4.3e9).contains(&sample.abs()) { sample } else { 0.0 }
}

/// ITU-T G.711.
fn mu_law(code: u8) -> f32 {
    let code = !code;
    let size = (((i32::from(code & 15) << 3) + 0x84) << (code >> 4 & 7)) - 0x84;
    (if code & 0x80 == 0 { size } else { -size }) as f32 / 32768.0
}

/// ITU-T G.711.
fn a_law(code: u8) -> f32 {
    let code = code ^ 0x55;
    let step = (i32::from(code & 15) << 4) + 8;
    let size = match code >> 4 & 7 {
        0 => step,
        segment => (step + 0x100) << (segment - 1),
    };
    (if code & 0x80 == 0 { -size } else { size }) as f32 / 32768.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(number: Number, size: usize, big_endian: bool, bytes: &[u8]) -> Vec<f32> {
        let mut samples = Vec::new();
        Encoding::new(number, size, big_endian).unwrap().decode(bytes, &mut samples);
        samples
    }

    #[test]
    fn integers_of_any_size_and_order_share_one_scale() {
        assert_eq!(decode(Number::Signed, 3, false, &[0, 0, 0xC0]), [-0.5]);
        assert_eq!(decode(Number::Signed, 2, true, &[0x40, 0]), [0.5]);
        assert_eq!(decode(Number::Signed, 8, true, &[0x80, 0, 0, 0, 0, 0, 0, 0]), [-1.0]);
        assert_eq!(decode(Number::Unsigned, 2, false, &[0, 0x40, 0, 0x80]), [-0.5, 0.0]);
    }

    #[test]
    fn floats_that_are_no_samples_become_silence() {
        let bytes = [f32::NAN, f32::INFINITY, -1e30, 1e-40, -20_000.0].map(f32::to_le_bytes);
        assert_eq!(decode(Number::Float, 4, false, bytes.as_flattened()), [0.0, 0.0, 0.0, 0.0, -20_000.0]);
        assert_eq!(decode(Number::Float, 8, true, &1e300_f64.to_be_bytes()), [0.0]);
    }
}
