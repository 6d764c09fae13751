//! A progress line on standard error, shown only on a terminal and only when the work takes a while.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const FIRST_AFTER: Duration = Duration::from_millis(300);
const EVERY: Duration = Duration::from_millis(100);

pub struct Progress {
    label: String,
    /// The recording's length in seconds, where it is known.
    length: Option<f64>,
    /// When to draw next; none where nothing is shown.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(label: String, length: Option<f64>, is_wanted: bool) -> Self {
        let is_shown = is_wanted && io::stderr().is_terminal();
        Self { label, length, due: is_shown.then(|| Instant::now() + FIRST_AFTER), bar: None }
    }

    pub fn update(&mut self, seconds: f64, pages: u64) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        self.due = Some(Instant::now() + EVERY);
        let bar = self.bar.get_or_insert_with(|| {
            let (bar, template) = match self.length {
                Some(length) => {
                    (ProgressBar::new((length * 1e3) as u64), "{prefix} {wide_bar} {percent}%, {msg}, {eta} left")
                }
                None => (ProgressBar::no_length(), "{spinner} {prefix}: {msg}"),
            };
            let style = ProgressStyle::with_template(template).expect("the template is well formed");
            bar.with_style(style).with_prefix(self.label.clone()).with_finish(ProgressFinish::AndClear)
        });
        let count = format!("{pages} page{}", if pages == 1 { "" } else { "s" });
        bar.set_position((seconds * 1e3) as u64);
        bar.set_message(if self.length.is_some() { count } else { format!("{count} in {seconds:.0} s") });
    }

    /// Takes the line away while `write` writes to the same terminal.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}
