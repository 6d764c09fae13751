//! The options that only FLEX has.

use pagerlab_codec::{
    Mode, Protocol,
    flex::{Announcement, FrameOptions, MessageOptions},
};
use pagerlab_toolkit::parse_announcement;

#[derive(clap::Args)]
#[command(next_help_heading = "FLEX")]
pub(super) struct FlexArgs {
    /// Puts the address among the first of its frame
    #[arg(long)]
    priority: bool,
    /// The pager's phase, where it does not follow from the capcode
    #[arg(long, value_name = "A-D")]
    phase: Option<char>,
    /// Numbers the page, so that the pager can tell when it has missed one
    #[arg(long, value_name = "0-63")]
    number: Option<u8>,
    /// The page replaces the last such page
    #[arg(long)]
    mail_drop: bool,
    /// Digits are shown in the format that is stored in the pager
    #[arg(long)]
    special_format: bool,
    /// The shortest form: a few digits inside the vector, or a tone with no vector
    #[arg(long)]
    short: bool,
    /// Which caller a tone is from
    #[arg(long, value_name = "0-7")]
    source: Option<u8>,
    /// The first frame's cycle [default: 0]
    #[arg(long, value_name = "0-14")]
    cycle: Option<u8>,
    /// The first frame's number [default: the first capcode's home frame]
    #[arg(long, value_name = "0-127")]
    frame: Option<u8>,
    /// Pagers wake in one frame of every 2 to this power [default: 0]
    #[arg(long, value_name = "0-7")]
    collapse: Option<u8>,
    /// Sends the resync burst first
    #[arg(long)]
    resync: bool,
    /// Tells all pagers: date=2026-03-01, time=13:05:00, zone=+01:00, summer-zone=+02:00, local-id=ID/COVERAGE_ZONE or
    /// country=CODE/TRAFFIC_FLAGS. Can be repeated
    #[arg(long, value_name = "WHAT=VALUE", value_parser = parse_announcement)]
    announce: Vec<Announcement>,
}

impl FlexArgs {
    pub(super) fn options(&self, mode: Mode) -> Result<(MessageOptions, FrameOptions), String> {
        let message = MessageOptions {
            priority: self.priority,
            phase: self.phase.map(|phase| phase.to_ascii_uppercase()),
            number: self.number,
            mail_drop: self.mail_drop,
            special_format: self.special_format,
            short: self.short,
            source: self.source.unwrap_or_default(),
        };
        let frame = FrameOptions {
            cycle: self.cycle.unwrap_or_default(),
            frame: self.frame,
            collapse: self.collapse.unwrap_or_default(),
            resync: self.resync,
            announcements: self.announce.clone(),
        };
        let options = (message, frame);
        if mode.protocol() != Protocol::Flex && options != Default::default() {
            return Err(format!("{mode} has none of FLEX's options: leave them out, or choose a FLEX mode"));
        }
        Ok(options)
    }
}
