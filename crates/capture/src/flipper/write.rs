//! Writes a `.sub` file that a Flipper Zero can send.

use std::io::{self, Write};

/// The most durations that a Flipper puts on one line.
const LINE_DURATIONS: usize = 512;
/// The CC1101's registers as the stock 2-FSK preset sets them, before and after the deviation (register 15). The
/// second half ends with the table of power levels, whose first entry is about 10 dBm.
const REGISTERS: [&str; 2] = [
    "02 0D 0B 06 08 32 07 04 14 00 13 02 12 04 11 83 10 67",
    "18 18 19 16 1D 91 1C 00 1B 07 20 FB 22 10 21 56 00 00 C0 00 00 00 00 00 00 00",
];

/// How a Flipper Zero sets up its radio to send a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlipperPreset {
    /// The 2-FSK preset that every firmware has. Its deviation, ±2.38 kHz, is half of what pagers expect.
    Stock,
    /// The same with another deviation: the nearest that the radio has to this many hertz.
    Deviation(u32),
}

/// Writes a RAW `.sub` file of two-level FSK. Each of `levels` says whether the frequency is the higher one, and for how
/// many seconds.
///
/// The Flipper's player wants the higher frequency first, so whatever comes before that is left out.
pub fn write_flipper_sub(
    mut out: impl Write,
    frequency_hz: u32,
    preset: FlipperPreset,
    levels: impl IntoIterator<Item = (bool, f64)>,
) -> io::Result<()> {
    let preset = match preset {
        FlipperPreset::Stock => "FuriHalSubGhzPreset2FSKDev238Async".into(),
        FlipperPreset::Deviation(hertz) => format!(
            "FuriHalSubGhzPresetCustom\nCustom_preset_module: CC1101\nCustom_preset_data: {} 15 {:02X} {}",
            REGISTERS[0],
            deviation_register(hertz),
            REGISTERS[1]
        ),
    };
    let mut text = format!(
        "Filetype: Flipper SubGhz RAW File\nVersion: 1\nFrequency: {frequency_hz}\nPreset: {preset}\nProtocol: RAW\n"
    );
    for line in durations(levels).chunks(LINE_DURATIONS) {
        text += "RAW_Data:";
        text.extend(line.iter().map(|duration| format!(" {duration}")));
        text += "\n";
    }
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// Joins equal levels. Each edge is rounded by itself, so that rounding does not add up.
fn durations(levels: impl IntoIterator<Item = (bool, f64)>) -> Vec<i64> {
    let mut durations: Vec<i64> = Vec::new();
    let (mut seconds, mut edge_us) = (0.0, 0);
    for (is_high, length) in levels.into_iter().skip_while(|&(is_high, _)| !is_high) {
        seconds += length;
        let start_us = std::mem::replace(&mut edge_us, (seconds * 1e6).round() as i64);
        let duration = (edge_us - start_us) * if is_high { 1 } else { -1 };
        match durations.last_mut() {
            Some(last) if last.signum() != -duration.signum() => *last += duration,
            _ => durations.push(duration),
        }
    }
    durations
}

/// The deviation is 26 MHz / 2^17 × (8 + the register's low digit) × 2^(its high digit), each digit from 0 to 7.
fn deviation_register(hertz: u32) -> u8 {
    let deviation_hz = |register: u8| (26_000_000 * (8 + u64::from(register & 7))) << (register >> 4) >> 17;
    let registers = (0..=0x77).filter(|register| register & 8 == 0);
    registers.min_by_key(|&register| deviation_hz(register).abs_diff(hertz.into())).unwrap_or_default()
}
