//! Measures a transmitter by a page that it sent. The receiver gives the symbols and their times, and the recording's
//! own frequency at each of them gives the rest.

use pagerlab_codec::{Charset, Description, Dump, Mode, Note, Page, Protocol};
use pagerlab_modem::{Burst, Event, Input, Receiver, ReceiverOptions};
use serde::Serialize;

use super::{Heard, RATE, pager};

/// Pagers are built for a deviation within this share of the nominal one.
const DEVIATION_TOLERANCE: f32 = 0.15;
/// They bear this much mistuning, in Hz.
const FREQUENCY_TOLERANCE_HZ: f32 = 1000.0;
/// A bit rate that is off by more than this share loses bits in a long run.
const RATE_TOLERANCE: f64 = 0.003;
/// The preamble's mean is the carrier, whatever a capacitor does to the rest. It takes this many of its symbols.
const LEAST_PREAMBLE: usize = 64;

/// What left a transmitter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TransmitterReport {
    /// Protocol and speed.
    pub mode: Mode,
    /// The pages as PagerLab's receiver read them.
    pub pages: Vec<Page>,
    /// How far the carrier lies above the channel, the receiver's own error included. None where that is not known.
    pub frequency_error_hz: Option<f32>,
    /// The outer levels' distance from the carrier. None in audio, and for two tones.
    pub deviation_hz: Option<f32>,
    /// Whether the levels were the other way up.
    pub inverted: bool,
    /// Bits a second.
    pub bit_rate: f64,
    /// Whether a plain slicer with two-bit correction reads the same pages.
    pub plain_pager_reads: bool,
    /// The factor on the level that would give the right deviation, if that is off.
    pub level_factor: Option<f32>,
    /// Whether the carrier is further off than pagers bear.
    pub is_mistuned: bool,
    /// Each figure's name, its value in words, and whether it is good.
    pub lines: Vec<(String, String, bool)>,
}

impl TransmitterReport {
    /// None if the receiver finds no page.
    pub fn of(heard: &Heard) -> Option<Self> {
        let (burst, pages) = first_transmission(heard)?;
        let (mode, description) = (burst.transmission.mode(), burst.transmission.describe(Charset::Ascii));
        let speed = description.seconds / (burst.end - burst.start);
        let sign = if burst.signal.inverted { -1.0 } else { 1.0 };
        let values = at_symbols(heard, &description, burst.start, speed);
        let mean_at = |level: i8| {
            mean(values.iter().zip(&description.levels).filter(|(_, own)| **own == level).map(|(value, _)| *value))
        };
        let preamble = description.sections.first().filter(|first| {
            mode.protocol() == Protocol::Pocsag
                && first.length as usize >= 2 * LEAST_PREAMBLE
                && description.words[0].air_start > 0
        });
        let carrier = match preamble {
            Some(preamble) => {
                mean(values[preamble.length as usize - LEAST_PREAMBLE..][..LEAST_PREAMBLE].iter().copied())
            }
            None => (mean_at(3) + mean_at(-3)) / 2.0,
        };
        let deviation = sign * (mean_at(3) - mean_at(-3)) / 2.0;

        let read = match mode.protocol() {
            Protocol::Pocsag => {
                let sample = |seconds: f64| ((seconds * f64::from(RATE)) as usize).min(heard.frequency.len());
                pager::pocsag(&heard.frequency[sample(burst.start)..sample(burst.end + 0.01)], RATE, mode)
            }
            Protocol::Flex => flex_pages(
                &values,
                &description,
                if heard.is_in_hertz { mode.deviation_hz() as f32 } else { deviation },
            ),
        };
        let own: Vec<Page> = burst.transmission.pages(Charset::Ascii);
        let deviation_hz = (heard.is_in_hertz && !burst.signal.tones).then_some(deviation.round());
        let frequency_error_hz = heard.has_channel.then_some(carrier.round());
        let factor = deviation_hz.map(|hz| mode.deviation_hz() as f32 / hz.max(1.0));
        let report = Self {
            mode,
            pages,
            frequency_error_hz,
            deviation_hz,
            inverted: burst.signal.inverted,
            bit_rate: (speed * f64::from(mode.bit_rate()) * 10.0).round() / 10.0,
            plain_pager_reads: pager::reads(&read, &own),
            level_factor: factor.filter(|factor| (1.0 / factor - 1.0).abs() > DEVIATION_TOLERANCE),
            is_mistuned: frequency_error_hz.is_some_and(|hz| hz.abs() > FREQUENCY_TOLERANCE_HZ),
            lines: Vec::new(),
        };
        Some(Self { lines: report.in_words(burst.signal.tones, heard.is_in_hertz), ..report })
    }

    fn in_words(&self, tones: bool, is_in_hertz: bool) -> Vec<(String, String, bool)> {
        let unknown =
            || if is_in_hertz { "Not known: the channel was not given" } else { "Not known from audio" }.to_string();
        let (due_hz, due_rate) = (self.mode.deviation_hz(), self.mode.bit_rate());
        let deviation = match self.deviation_hz {
            Some(hz) => format!("±{:.1} kHz, where ±{} is due", hz / 1000.0, due_hz as f32 / 1000.0),
            None if tones => "Two audible tones, which no pager reads".into(),
            None => unknown(),
        };
        let polarity = match (self.inverted, is_in_hertz) {
            (false, _) => "Normal",
            (true, true) => "Inverted",
            (true, false) => "Inverted, by the transmitter or the receiver",
        };
        let is_on_time = (self.bit_rate / f64::from(due_rate) - 1.0).abs() < RATE_TOLERANCE;
        let lines = [
            (
                "Frequency error",
                self.frequency_error_hz.map_or_else(unknown, |hz| format!("{hz:+} Hz")),
                !self.is_mistuned,
            ),
            ("Deviation", deviation, self.level_factor.is_none() && !tones),
            ("Polarity", polarity.into(), !self.inverted),
            ("Bit rate", format!("{:.1} bit/s, where {due_rate} is due", self.bit_rate), is_on_time),
            (
                "A plain pager",
                if self.plain_pager_reads { "Reads it" } else { "Does not read it" }.into(),
                self.plain_pager_reads,
            ),
        ];
        lines.map(|(name, value, is_good)| (name.into(), value, is_good)).into()
    }
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    sum / count.max(1) as f32
}

/// The first transmission in which a page ends, and its pages.
fn first_transmission(heard: &Heard) -> Option<(Burst, Vec<Page>)> {
    let peak = heard.frequency.iter().fold(f32::MIN_POSITIVE, |peak, hz| peak.max(hz.abs()));
    let audio: Vec<f32> = heard.frequency.iter().map(|hz| hz / peak).collect();
    let mut receiver =
        Receiver::new(Input::Audio { rate: RATE }, ReceiverOptions { bursts: true, ..Default::default() }).ok()?;
    let events = [receiver.push(&audio), receiver.finish()].concat();
    let receptions =
        || events.iter().filter_map(|event| if let Event::Page(reception) = event { Some(reception) } else { None });
    let id = receptions().next()?.burst;
    let burst = events.iter().find_map(|event| {
        if let Event::Burst(burst) = event { (burst.id == id).then(|| burst.clone()) } else { None }
    })?;
    Some((
        burst,
        receptions().filter(|reception| reception.burst == id).map(|reception| reception.page.clone()).collect(),
    ))
}

/// The mean frequency over the middle half of each symbol. `speed` is the sender's clock over the true one.
fn at_symbols(heard: &Heard, description: &Description, start: f64, speed: f64) -> Vec<f32> {
    let symbols = description
        .sections
        .iter()
        .flat_map(|section| (0..section.length / section.bits_per_symbol).map(move |symbol| (section, symbol)));
    let value = |(section, symbol): (&pagerlab_codec::description::Section, u32)| {
        let sample = |part: f64| {
            ((start + (section.time + (f64::from(symbol) + part) / f64::from(section.baud)) / speed) * f64::from(RATE))
                .round() as usize
        };
        mean(heard.frequency.get(sample(0.25)..sample(0.75)).unwrap_or_default().iter().copied())
    };
    symbols.map(value).collect()
}

/// What a slicer with fixed thresholds makes of FLEX's symbols. It is given their times, as it would take them from Sync 1.
fn flex_pages(values: &[f32], description: &Description, deviation: f32) -> Vec<Page> {
    let bits_of = |section: &pagerlab_codec::description::Section| {
        let own = &values[section.first_symbol as usize..][..(section.length / section.bits_per_symbol) as usize];
        let width = section.bits_per_symbol as usize;
        own.iter().flat_map(move |value| [*value > 0.0, value.abs() < deviation * 2.0 / 3.0].into_iter().take(width))
    };
    let bits: String = description.sections.iter().flat_map(bits_of).map(|bit| if bit { '1' } else { '0' }).collect();
    let upright = bits.parse::<Dump>().ok().filter(|dump| !dump.notes.contains(&Note::InvertedPolarity));
    upright.iter().flat_map(|dump| &dump.transmissions).flat_map(|found| found.pages(Charset::Ascii)).collect()
}
