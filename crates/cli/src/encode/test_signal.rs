//! The options that make a test signal for a decoder.

use clap::ValueEnum;
use pagerlab_modem::simulate::Preset;
use pagerlab_toolkit::radio::TestSignal;

#[derive(clap::Args)]
#[command(next_help_heading = "Test signal: what a receiver would record over a simulated channel")]
#[group(conflicts_with_all = ["calibrate", "search", "level", "edge", "lead_in", "keying_tone", "coupling"])]
pub(super) struct TestArgs {
    /// Adds noise: the energy of a bit over the noise density on air
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    ebn0: Option<f32>,
    /// Puts the carrier this far above the receiver's frequency
    #[arg(long, value_name = "HZ", allow_negative_numbers = true)]
    mistune: Option<f64>,
    /// Makes the sender's clock run this fast
    #[arg(long, value_name = "PPM", allow_negative_numbers = true)]
    clock: Option<f64>,
    /// Passes the audio through a radio's filters
    #[arg(long)]
    filters: Option<FiltersName>,
    /// Picks the noise [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FiltersName {
    /// A discriminator's output as it is
    Flat,
    /// A sound card's coupling capacitor
    SoundCard,
    /// De-emphasis and a voice filter too
    Earphone,
    /// A loudspeaker and a room too
    Room,
}

impl TestArgs {
    /// None if no option asks for one.
    pub(super) fn get(&self) -> Option<TestSignal> {
        let mut test = TestSignal::default();
        test.ebn0_db = self.ebn0;
        test.mistune_hz = self.mistune.unwrap_or_default();
        test.clock_ppm = self.clock.unwrap_or_default();
        test.filters = self.filters.map(|name| match name {
            FiltersName::Flat => Preset::Flat,
            FiltersName::SoundCard => Preset::SoundCard,
            FiltersName::Earphone => Preset::Earphone,
            FiltersName::Room => Preset::Room,
        });
        test.seed = self.seed.unwrap_or_default();
        (test.ebn0_db.is_some()
            || self.mistune.or(self.clock).is_some()
            || test.filters.is_some()
            || self.seed.is_some())
        .then_some(test)
    }
}
