//! What `decode` and `multimon-ng` share: inputs go through the receiver, and each page is printed as soon as it ends.

use std::{
    io::{self, Write},
    mem::discriminant,
    process::ExitCode,
    time::SystemTime,
};

use pagerlab_capture::{Error, Info, Reader};
use pagerlab_codec::printable;
use pagerlab_modem::{Diagnosis, Event, ReceiverOptions, Reception};
use pagerlab_toolkit::{Account, Decoding};

use crate::{input::Input, progress::Progress, remark};

/// Every transmission starts as a preamble with no sync word. After this many seconds of signal, none is coming.
const LONGEST_PREAMBLE: f64 = 15.0;

/// What a command makes of its inputs and their pages.
pub trait Command {
    fn open(&self, input: &Input) -> Result<Reader, Error>;

    fn options(&self) -> ReceiverOptions;

    fn decoding(&self, reader: Reader) -> Result<Decoding, Error> {
        Decoding::new(reader, self.options())
    }

    /// The line for a transmission, where the decoding accounts for them.
    fn account_line(&self, _account: &Account, _input: &Input) -> String {
        String::new()
    }

    /// The pages that a second look finds, once `decoding` has given all of its own.
    fn further_pages(&mut self, _decoding: &Decoding, _input: &Input) -> Result<Vec<Reception>, Error> {
        Ok(Vec::new())
    }

    /// Starts on an input, and gives what goes before its pages.
    fn begin(&mut self, _input: &Input) -> String {
        String::new()
    }

    fn shows_progress(&self) -> bool {
        true
    }

    /// The lines for a page, which may be none.
    fn lines(&mut self, reception: Reception, input: &Input, info: &Info) -> String;

    /// What to do about an input that cannot be read, starting with the full stop that ends the error's own words.
    fn advice(&self, error: &Error, input: &Input) -> &'static str;
}

/// A failure of one input leaves the others to be read. A failure of the output ends the run.
enum Failure {
    Input(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

pub fn run(command: &mut impl Command, inputs: &[Input]) -> io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for input in inputs {
        match receive(command, input) {
            Ok(()) => {}
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => {
                remark(&format!("{}: {error}{}", input.label(), command.advice(&error, input)));
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

fn receive(command: &mut impl Command, input: &Input) -> Result<(), Failure> {
    let mut decoding = command.decoding(command.open(input)?)?;
    let info = decoding.info().clone();
    if let Some(shortfall) = info.shortfall() {
        remark(&format!("{}: {shortfall}", input.label()));
    }
    let length = info.frames.map(|frames| frames as f64 / f64::from(info.rate));
    let mut progress = Progress::new(printable(&input.label()), length, command.shows_progress());
    let mut watch = Watch::default();
    let (is_pipe, mut pages) = (input.is_pipe(), 0);
    print(&command.begin(input)).map_err(Failure::Output)?;
    while let Some(events) = decoding.next() {
        let mut lines = String::new();
        for event in events? {
            if let Event::Page(reception) = event {
                lines += &command.lines(reception, input, &info);
                pages += 1;
            }
        }
        lines.extend(decoding.take_accounts().iter().map(|account| command.account_line(account, input)));
        if !lines.is_empty() {
            progress.suspend(|| print(&lines)).map_err(Failure::Output)?;
        }
        if is_pipe && let Some(diagnosis) = watch.telling(decoding.diagnosis(), decoding.seconds()) {
            progress.suspend(|| report(diagnosis, &decoding, input));
        }
        progress.update(decoding.seconds(), pages);
    }
    drop(progress);
    for reception in command.further_pages(&decoding, input)? {
        print(&command.lines(reception, input, &info)).map_err(Failure::Output)?;
        pages += 1;
    }
    if let Some(diagnosis) = decoding.diagnosis().filter(|&diagnosis| pages == 0 && watch.is_news(diagnosis)) {
        report(diagnosis, &decoding, input);
    }
    Ok(())
}

fn report(diagnosis: Diagnosis, decoding: &Decoding, input: &Input) {
    let (label, seconds, Info { format, rate, .. }) = (input.label(), decoding.seconds(), decoding.info());
    let kind = if decoding.is_iq() { "IQ" } else { "audio" };
    remark(&format!("{label}: no pages in {seconds:.1} s of {format} {kind} at {rate} Hz. {diagnosis}"));
}

/// Picks the diagnoses that are worth telling while a pipe is still open: those that waiting will not mend.
#[derive(Default)]
struct Watch {
    told: Vec<Diagnosis>,
    /// When a preamble without a sync word was first seen, in seconds of signal.
    preamble_since: Option<f64>,
}

impl Watch {
    fn telling(&mut self, diagnosis: Option<Diagnosis>, seconds: f64) -> Option<Diagnosis> {
        let diagnosis = diagnosis?;
        let is_telling = match diagnosis {
            Diagnosis::Silence | Diagnosis::Noise | Diagnosis::IdleOnly => false,
            Diagnosis::PreambleWithoutSync { .. } | Diagnosis::DataWithoutSync { .. } => {
                seconds - *self.preamble_since.get_or_insert(seconds) > LONGEST_PREAMBLE
            }
            _ => true,
        };
        (is_telling && self.is_news(diagnosis)).then(|| {
            self.told.push(diagnosis);
            diagnosis
        })
    }

    /// A figure that has shifted, such as the measured speed, is no news.
    fn is_news(&self, diagnosis: Diagnosis) -> bool {
        self.told.iter().all(|told| discriminant(told) != discriminant(&diagnosis))
    }
}

/// The computer's clock, in milliseconds of Unix time.
pub fn now_ms() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_pipe_is_told_only_what_waiting_will_not_mend_and_only_once() {
        let (mut watch, preamble) = (Watch::default(), Diagnosis::PreambleWithoutSync { baud: 512 });
        let seen = [
            (Diagnosis::Silence, 1.0),
            (Diagnosis::Noise, 60.0),
            (Diagnosis::UnsupportedSpeed { baud: 551 }, 61.0),
            (Diagnosis::UnsupportedSpeed { baud: 552 }, 62.0),
            (preamble, 70.0),
            (preamble, 72.0),
            (preamble, 90.0),
            (preamble, 91.0),
            (Diagnosis::IdleOnly, 200.0),
        ];
        let told = seen.into_iter().filter(|&(diagnosis, seconds)| watch.telling(Some(diagnosis), seconds).is_some());
        assert_eq!(told.map(|(_, seconds)| seconds).collect::<Vec<_>>(), [61.0, 90.0]);
    }
}
