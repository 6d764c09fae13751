//! The options of `decode` that choose a part of a recording, and read it with no sync word.

use pagerlab_capture::{Error, Reader};
use pagerlab_codec::{Charset, Mode, Page};
use pagerlab_modem::{Event, Reception};
use pagerlab_toolkit::{Account, Cut, Decoding, Excerpt};
use serde_json::json;

/// Two readings of one page put its start within so many seconds of each other.
const SAME_PAGE_SECONDS: f64 = 0.2;

#[derive(clap::Args)]
pub struct StretchArgs {
    /// Starts so far into each recording
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, default_value = "0")]
    from: f64,
    /// Ends so far into each recording
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    to: Option<f64>,
    /// Also reads up to 120 s of a file in this mode with no sync word. The pages that only this finds are damaged
    #[arg(long, conflicts_with = "transmissions")]
    pub mode: Option<Mode>,
    /// With --mode in IQ, how far above the middle of the band the carrier lies
    #[arg(long, value_name = "HZ", requires = "mode", default_value = "0", allow_negative_numbers = true)]
    offset: f64,
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0).ok_or("give the seconds from the start, such as 12.5")
}

impl StretchArgs {
    fn end(&self) -> f64 {
        self.to.unwrap_or(f64::INFINITY)
    }

    /// Has `start` decode the stretch.
    pub fn decoding(
        &self,
        mut reader: Reader,
        start: impl FnOnce(Reader) -> Result<Decoding, Error>,
    ) -> Result<Decoding, Error> {
        let (rate, frames) = (f64::from(reader.info().rate), reader.info().frames);
        if self.end() <= self.from {
            return Err(Error::Unsuitable("--to must come after --from".into()));
        }
        if let Some(length) = frames.map(|frames| frames as f64 / rate).filter(|&length| self.from > length) {
            return Err(Error::Unsuitable(format!("it lasts only {length:.1} s, and so ends before --from")));
        }
        reader.go_to((self.from * rate) as u64)?;
        Ok(start(reader)?.until(self.end()))
    }

    /// The pages that are found with no sync word, but for those that are `known`.
    pub fn guessed(
        &self,
        mut reader: Reader,
        mode: Mode,
        iq: bool,
        charset: Charset,
        known: &[Page],
    ) -> Result<Vec<Reception>, Error> {
        let cut = Cut { start: self.from, end: self.end(), iq, carrier_hz: Some(self.offset) };
        let is_known = |page: &Page| {
            known.iter().any(|known| (known.time - page.time).abs() < SAME_PAGE_SECONDS && known.may_be(page))
        };
        let new = |event| match event {
            Event::Page(reception) if !is_known(&reception.page) => Some(reception),
            _ => None,
        };
        Ok(Excerpt::read(&mut reader, cut)?.read_anyway(mode, charset)?.into_iter().filter_map(new).collect())
    }
}

/// A line of `--transmissions`.
pub fn account_line(account: &Account, file: Option<String>) -> String {
    let [start, end] = [account.start, account.end].map(|seconds| (1000.0 * seconds).round() / 1000.0);
    let line = json!({
        "start": start,
        "end": end,
        "mode": account.mode,
        "pages": account.pages,
        "fault": account.fault.map(|fault| fault.to_string()),
        "offset_hz": account.offset_hz.map(|hz| hz.round() as i32),
        "file": file,
    });
    format!("{line}\n")
}
