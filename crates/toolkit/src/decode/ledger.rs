//! Accounts for every transmission in a recording: those that were read, and those that only look like one.

use std::collections::VecDeque;

use pagerlab_codec::{Mode, Transmission};
use pagerlab_modem::{Event, Fault, Suspect};
use serde::Serialize;

/// A transmission is settled so many seconds after its end. By then no page or other reading of it is still to come.
const SETTLING_SECONDS: f64 = 30.0;
/// Stretches that are this near, in seconds and in Hz, belong together.
const NEAR: (f64, f32) = (0.12, 10_000.0);
/// The rates that sound cards and SDR programs record at.
const USUAL_RATES: [u32; 18] = [
    8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000, 192_000, 240_000, 250_000, 1_000_000,
    1_024_000, 2_000_000, 2_048_000, 2_400_000,
];

/// One transmission, and what came of it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Account {
    /// Seconds from the start of the recording.
    pub start: f64,
    /// The same to its end.
    pub end: f64,
    /// Where no word was read, the first mode that has its speed.
    pub mode: Option<Mode>,
    /// How many pages ended in it.
    pub pages: u32,
    /// Why it gave none. A transmission that only held none has no fault.
    pub fault: Option<Fault>,
    /// In IQ, its distance from the middle of the band.
    pub offset_hz: Option<f32>,
    /// The [`Burst::id`](pagerlab_modem::Burst::id), if it was read.
    pub burst: Option<u32>,
}

impl Account {
    /// For one at another speed in a recording of this `rate`: the nearest usual rate at which it would have a right one.
    pub fn likely_rate(&self, rate: u32) -> Option<u32> {
        let Some(Fault::OtherSpeed { baud }) = self.fault else { return None };
        let times = |usual: u32| f64::from(usual) / f64::from(rate);
        let fits = |&usual: &u32| {
            Mode::ALL.iter().any(|mode| (times(usual) * f64::from(baud) / f64::from(mode.baud()) - 1.0).abs() < 0.01)
        };
        USUAL_RATES.into_iter().filter(fits).min_by(|&a, &b| times(a).ln().abs().total_cmp(&times(b).ln().abs()))
    }

    /// Whether the two are one signal: on one carrier at one time, or a receiver's copy of it elsewhere in the band.
    fn meets(&self, other: &Self) -> bool {
        let is_on_carrier = self.offset_hz.zip(other.offset_hz).is_none_or(|(own, other)| (own - other).abs() < NEAR.1);
        let is_copy = self.burst.is_none() && (self.start - other.start).abs() < NEAR.0;
        is_copy || is_on_carrier && self.start < other.end + NEAR.0 && other.start < self.end + NEAR.0
    }

    /// Whether `other` says all that there is to say of this one.
    fn is_covered_by(&self, other: &Self) -> bool {
        match (self.burst, other.burst) {
            (None, Some(_)) => self.meets(other),
            (None, None) => self.meets(other) && (other.start, other.end) < (self.start, self.end),
            // Two channels of a file may hold the same transmission, whose pages are given once.
            (Some(_), Some(_)) => {
                self.pages == 0 && other.pages > 0 && self.meets(other) && (self.end - other.end).abs() < NEAR.0
            }
            (Some(_), None) => false,
        }
    }
}

#[derive(Default)]
pub struct Ledger {
    /// Each with whether it is settled. Those stay for a while, to cover others.
    accounts: VecDeque<(Account, bool)>,
    /// The bursts of the pages that have no account yet.
    pages: Vec<u32>,
}

impl Ledger {
    pub fn note(&mut self, event: &Event, is_iq: bool) {
        match event {
            Event::Page(reception) => {
                let own = self.accounts.iter_mut().rev().find(|(account, _)| account.burst == Some(reception.burst));
                match own {
                    Some((account, _)) => (account.pages, account.fault) = (account.pages + 1, None),
                    None => self.pages.push(reception.burst),
                }
            }
            Event::Burst(burst) => {
                let pages = self.pages.extract_if(.., |id| *id == burst.id).count() as u32;
                let fault = (pages == 0 && may_have_lost_a_page(&burst.transmission)).then_some(Fault::TooWeak);
                let (mode, offset_hz) = (Some(burst.transmission.mode()), is_iq.then_some(burst.signal.offset_hz));
                let account = Account {
                    start: burst.start,
                    end: burst.end,
                    mode,
                    pages,
                    fault,
                    offset_hz,
                    burst: Some(burst.id),
                };
                self.accounts.push_back((account, false));
            }
        }
    }

    pub fn suspect(&mut self, suspect: Suspect, lane_start: f64, is_iq: bool) {
        let (start, end) = (suspect.start + lane_start, suspect.end + lane_start);
        let (fault, offset_hz) = (Some(suspect.fault), is_iq.then_some(suspect.offset_hz));
        self.accounts
            .push_back((Account { start, end, mode: suspect.mode, pages: 0, fault, offset_hz, burst: None }, false));
    }

    /// The accounts that are settled by `now`, the earliest first. Reading IQ as audio, or audio as IQ, raises suspicions
    /// that mean nothing.
    pub fn take(&mut self, now: f64, is_iq: bool) -> Vec<Account> {
        self.accounts.retain(|(account, _)| account.burst.is_some() || account.offset_hz.is_some() == is_iq);
        let is_due = |account: &Account| account.end + SETTLING_SECONDS <= now;
        let is_covered = |account: &Account| self.accounts.iter().any(|(other, _)| account.is_covered_by(other));
        let unsettled = self.accounts.iter().filter(|(_, is_settled)| !is_settled).map(|(account, _)| *account);
        let mut settled: Vec<Account> = unsettled.filter(|account| is_due(account) && !is_covered(account)).collect();
        self.accounts.iter_mut().for_each(|(account, is_settled)| *is_settled = is_due(account));
        self.accounts.retain(|(account, _)| account.end + 2.0 * SETTLING_SECONDS > now);
        settled.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
        settled
    }
}

/// A lost word of POCSAG may have been a call. In FLEX the first word of each phase says whether there is any.
fn may_have_lost_a_page(transmission: &Transmission) -> bool {
    match transmission {
        Transmission::Pocsag { words, .. } => words.len() < 2 || words.iter().any(|word| word.corrected.is_none()),
        Transmission::Flex { frames, .. } => frames
            .iter()
            .flat_map(|frame| &frame.phases)
            .any(|phase| phase.first().is_none_or(|word| word.corrected.is_none())),
    }
}
