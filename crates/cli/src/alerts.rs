//! The command of `decode --on-alert`. It runs beside the receiver, which never waits for it.

use std::{
    io::{self, Write},
    process::{Command, Stdio},
    sync::{Arc, Mutex, mpsc},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use pagerlab_codec::Page;
use pagerlab_toolkit::{
    Entry, Export,
    names::{Action, REPEAT_SECONDS, is_repeat},
};

use crate::remark;

/// So many commands run at once, so that one that hangs holds up no other alert.
const AT_ONCE: usize = 8;
/// After this a command is stopped, or enough of them would take every place for ever.
const PATIENCE: Duration = Duration::from_secs(60);
const MOST_WAITING: usize = 10_000;
const POLL: Duration = Duration::from_millis(10);

/// Dropping it waits for the commands of the alerts that were raised.
pub struct Alerts {
    queue: Option<mpsc::SyncSender<String>>,
    runners: Vec<JoinHandle<()>>,
    input_began: Instant,
    /// The pages that have called lately, each with its second.
    recent: Vec<(f64, Page)>,
}

impl Alerts {
    pub fn new(command: &str) -> Self {
        let (queue, lines) = mpsc::sync_channel(MOST_WAITING);
        let lines = Arc::new(Mutex::new(lines));
        let runner = |_| {
            let (command, lines) = (command.to_owned(), Arc::clone(&lines));
            thread::spawn(move || {
                while let Some(line) = lines.lock().ok().and_then(|lines| lines.recv().ok()) {
                    if let Err(error) = run(&command, line, PATIENCE) {
                        remark(&format!("--on-alert: {error}"));
                    }
                }
            })
        };
        let runners = (0..AT_ONCE).map(runner).collect();
        Self { queue: Some(queue), runners, input_began: Instant::now(), recent: Vec::new() }
    }

    /// Two recordings share no clock, so a page in one is no repeat of a page in the other.
    pub fn begin_input(&mut self) {
        self.input_began = Instant::now();
        self.recent.clear();
    }

    pub fn raise(&mut self, entry: &Entry) {
        // A file is read faster than it was recorded, and a squelched pipe leaves out its silences.
        let second = entry.page.time.max(self.input_began.elapsed().as_secs_f64());
        self.recent.retain(|(first, _)| second - first <= REPEAT_SECONDS);
        if self.recent.iter().any(|(_, first)| is_repeat(&entry.page, first)) {
            return;
        }
        let line = Export::JsonLines.line_with_action(entry, Action::Alert);
        if self.queue.as_ref().is_some_and(|queue| queue.try_send(line).is_ok()) {
            self.recent.push((second, entry.page.clone()));
        } else {
            remark(&format!("--on-alert: {MOST_WAITING} alerts are waiting for the command, so one was passed over"));
        }
    }
}

impl Drop for Alerts {
    fn drop(&mut self) {
        self.queue = None;
        for runner in self.runners.drain(..) {
            // A runner's panic has been printed already.
            let _ = runner.join();
        }
    }
}

/// Only `command` reaches the shell. What it prints goes to standard error, since standard output is for pages.
fn run(command: &str, line: String, patience: Duration) -> io::Result<()> {
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut child = Command::new(shell).args([flag, command]).stdin(Stdio::piped()).stdout(io::stderr()).spawn()?;
    // A command is free to leave its input unread, so the writing may block or fail.
    let input = child.stdin.take();
    thread::Builder::new().spawn(move || input.map(|mut input| input.write_all(line.as_bytes())))?;
    let deadline = Instant::now() + patience;
    while Instant::now() < deadline {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => return Err(io::Error::other(format!("the command failed ({status})"))),
            None => thread::sleep(POLL),
        }
    }
    child.kill()?;
    child.wait()?;
    Err(io::Error::other(format!("the command was stopped after {} s", patience.as_secs())))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_neither_reads_nor_ends_is_stopped() {
        let error = run("exec sleep 600", "x".repeat(1 << 20), Duration::from_millis(50)).unwrap_err();
        assert!(error.to_string().contains("was stopped"), "{error}");
    }
}
