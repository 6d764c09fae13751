//! A recording to pages.

mod lanes;
mod ledger;
mod merge;

use pagerlab_capture::{Error, Info, Reader};
use pagerlab_modem::{Diagnosis, Event, Receiver, ReceiverOptions};

use self::lanes::Lanes;
pub use self::ledger::Account;

/// A recording on its way through the receiver. Each item is what one block of samples gave, often nothing, so the
/// caller can show progress or stop between any two. If reading fails, the pages up to there come before the error.
///
/// ```
/// use std::io::Cursor;
///
/// use pagerlab_capture::{Hints, Reader, Source};
/// use pagerlab_modem::{Diagnosis, Event};
/// use pagerlab_toolkit::Decoding;
///
/// let silence = Source::pipe(Cursor::new(vec![0; 44_100]));
/// let mut decoding = Decoding::new(Reader::open(silence, &Hints::default())?, Default::default())?;
/// for events in &mut decoding {
///     for event in events? {
///         if let Event::Page(reception) = event {
///             println!("{}", reception.page.text);
///         }
///     }
/// }
/// assert_eq!((decoding.seconds(), decoding.diagnosis()), (1.0, Some(Diagnosis::Silence)));
/// # Ok::<(), pagerlab_capture::Error>(())
/// ```
pub struct Decoding {
    reader: Reader,
    lanes: Lanes,
    /// The frame before which it ends.
    end: u64,
    found_page: bool,
    ended: bool,
    failure: Option<Error>,
}

impl Decoding {
    /// Starts where the reader stands; times count from the start of the recording all the same.
    /// It fails if the receiver cannot work at the recording's rate.
    pub fn new(reader: Reader, options: ReceiverOptions) -> Result<Self, Error> {
        Self::with(reader, options, false)
    }

    /// One that also keeps an account of every transmission, read or not. Its events include bursts.
    pub fn accounting(reader: Reader, options: ReceiverOptions) -> Result<Self, Error> {
        Self::with(reader, ReceiverOptions { bursts: true, ..options }, true)
    }

    fn with(reader: Reader, options: ReceiverOptions, is_accounting: bool) -> Result<Self, Error> {
        let lanes = Lanes::new(reader.info(), reader.position(), options, is_accounting)
            .map_err(|unsupported| Error::Unsuitable(unsupported.to_string()))?;
        Ok(Self { reader, lanes, end: u64::MAX, found_page: false, ended: false, failure: None })
    }

    /// Ends so many seconds from the start of the recording, at the latest.
    #[must_use]
    pub fn until(self, seconds: f64) -> Self {
        Self { end: (seconds * f64::from(self.info().rate)) as u64, ..self }
    }

    /// If it is [`accounting`](Self::accounting), the transmissions that have been settled since the last call, the
    /// earliest first. That takes 30 s of the recording, or its end.
    pub fn take_accounts(&mut self) -> Vec<Account> {
        let (now, is_iq) = (if self.ended { f64::INFINITY } else { self.seconds() }, self.is_iq());
        self.lanes.ledger.as_mut().map(|ledger| ledger.take(now, is_iq)).unwrap_or_default()
    }

    /// The recording's shape.
    pub fn info(&self) -> &Info {
        self.reader.info()
    }

    /// Whether the recording is IQ. Where its header does not say, the pages found so far do.
    pub fn is_iq(&self) -> bool {
        self.lanes.is_iq()
    }

    /// How far into the recording it has come.
    pub fn seconds(&self) -> f64 {
        self.reader.position() as f64 / f64::from(self.info().rate)
    }

    /// What was seen, as long as no page has been found.
    pub fn diagnosis(&self) -> Option<Diagnosis> {
        (!self.found_page).then(|| self.lanes.diagnosis())
    }

    /// Gives what is held back for want of more samples, as [`Receiver::pause`] does. Decoding can go on afterwards.
    pub fn pause(&mut self) -> Vec<Event> {
        let events = self.lanes.flush(Receiver::pause);
        self.note(events)
    }

    /// Ends here as if the recording did, and gives what the receiver still held.
    pub fn finish(&mut self) -> Vec<Event> {
        let events =
            if std::mem::replace(&mut self.ended, true) { Vec::new() } else { self.lanes.flush(Receiver::finish) };
        self.note(events)
    }

    fn note(&mut self, events: Vec<Event>) -> Vec<Event> {
        let is_iq = self.is_iq();
        self.lanes.ledger.iter_mut().for_each(|ledger| events.iter().for_each(|event| ledger.note(event, is_iq)));
        self.found_page |= events.iter().any(|event| matches!(event, Event::Page(_)));
        events
    }
}

impl Iterator for Decoding {
    type Item = Result<Vec<Event>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return self.failure.take().map(Err);
        }
        let left = self.end.saturating_sub(self.reader.position());
        Some(Ok(match if left > 0 { self.reader.read_up_to(left) } else { Ok(None) } {
            Ok(Some(samples)) => {
                let events = self.lanes.push(samples);
                let mut events = self.note(events);
                if self.reader.is_paused() {
                    events.extend(self.pause());
                }
                events
            }
            end => {
                self.failure = end.err();
                self.finish()
            }
        }))
    }
}
