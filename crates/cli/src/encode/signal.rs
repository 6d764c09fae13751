//! The options that shape the signal.

use clap::ValueEnum;
use pagerlab_capture::parse_hertz;
use pagerlab_modem::{SignalKind, TransmitOptions};

use super::output::Target;
use crate::parse_rate;

#[derive(clap::Args)]
#[command(next_help_heading = "Signal")]
pub(super) struct SignalArgs {
    /// How the radio is connected [default: cable, or iq for an IQ file]
    #[arg(long)]
    signal: Option<SignalName>,
    /// Samples a second [default: 48000; 22050 for audio with no header; 240k for IQ, or 2M in 8 bits]
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    rate: Option<u32>,
    /// Sends the levels the other way up
    #[arg(long)]
    invert: bool,
    /// The outer levels as a part of full scale [default: 0.5; 0.125 with --coupling; 0.02 for mic; 0.9 for iq]
    #[arg(long, value_name = "0-1")]
    level: Option<f32>,
    /// The rise time of an edge, in microseconds [default: 135]
    #[arg(long, value_name = "US")]
    edge: Option<f32>,
    /// Seconds of reversals before the transmission, while the transmitter keys up
    #[arg(long, value_name = "SECONDS")]
    lead_in: Option<f32>,
    /// Puts a steady tone on the right channel, to key a VOX interface
    #[arg(long)]
    keying_tone: bool,
    /// cable, mic: compensates for a coupling capacitor with this corner
    #[arg(long, value_name = "HZ")]
    coupling: Option<f32>,
    /// mic: the corner of the input's bass cut [default: 300]
    #[arg(long, value_name = "HZ")]
    bass_cut: Option<f32>,
    /// mic: the time constant of the input's pre-emphasis, in microseconds [default: 750]
    #[arg(long, value_name = "US")]
    pre_emphasis: Option<f32>,
    /// iq: the carrier's distance from the middle of the band, such as 250k or -25k
    #[arg(long, value_name = "HZ", value_parser = parse_offset, allow_hyphen_values = true)]
    offset: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SignalName {
    /// Levels for a radio's flat data input: what real pagers receive
    Cable,
    /// Two audible tones for a loudspeaker, which real pagers do not decode
    Tones,
    /// Levels shaped for a microphone input (experimental)
    Mic,
    /// Complex samples for an SDR transmitter (an RTL-SDR cannot transmit)
    Iq,
}

impl SignalArgs {
    pub(super) fn options(&self, target: &Target) -> Result<TransmitOptions, String> {
        use SignalKind::{Cable, Iq, Mic, Tones};
        let signal = match self.signal {
            None if target.is_for_iq() => Iq,
            None | Some(SignalName::Cable) => Cable,
            Some(SignalName::Tones) => Tones,
            Some(SignalName::Mic) => Mic,
            Some(SignalName::Iq) => Iq,
        };
        for (misplaced, option, signals) in [
            (self.coupling.is_some() && !matches!(signal, Cable | Mic), "--coupling", "cable or mic"),
            (self.bass_cut.is_some() && signal != Mic, "--bass-cut", "mic"),
            (self.pre_emphasis.is_some() && signal != Mic, "--pre-emphasis", "mic"),
            (self.offset.is_some() && signal != Iq, "--offset", "iq"),
            (target.has_centre() && signal != Iq, "--centre", "iq"),
        ] {
            if misplaced {
                return Err(format!("{option} needs --signal {signals}"));
            }
        }
        let usual = TransmitOptions::new(signal);
        Ok(TransmitOptions {
            signal,
            rate: self.rate.or(target.usual_rate(signal == Iq)),
            level: self.level,
            invert: self.invert,
            edge_us: self.edge.unwrap_or(usual.edge_us),
            coupling_hz: self.coupling.unwrap_or(usual.coupling_hz),
            bass_cut_hz: self.bass_cut.unwrap_or(usual.bass_cut_hz),
            pre_emphasis_us: self.pre_emphasis.unwrap_or(usual.pre_emphasis_us),
            offset_hz: self.offset.unwrap_or(usual.offset_hz),
            lead_in: self.lead_in.unwrap_or(usual.lead_in),
            keying_tone: self.keying_tone,
        })
    }
}

fn parse_offset(text: &str) -> Result<f64, &'static str> {
    let hertz = match text.strip_prefix('-') {
        _ if text.parse() == Ok(0.0) => Some(0.0),
        Some(distance) => parse_hertz(distance).map(|hertz| -hertz),
        None => parse_hertz(text.trim_start_matches('+')),
    };
    hertz.ok_or("give a number of Hz, such as 250k or -12500")
}
