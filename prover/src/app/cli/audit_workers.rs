//! Many claims at once. Each gets a `g2cert audit` of its own, whose exit ends any computation
//! that was abandoned at the time limit.

use super::terminal;
use crate::app::audit::{BadRow, Claim, Report};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{env, thread};

pub struct Workers {
    pub count: usize,
    /// The options of each worker.
    pub arguments: Vec<OsString>,
}

impl Workers {
    /// Shows a report for each row, in the order of the rows.
    pub fn judge(
        &self,
        rows: &[Result<Claim, BadRow>],
        mut show: impl FnMut(&Report) -> miette::Result<()>,
    ) -> miette::Result<()> {
        let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
        let work = |sender: mpsc::Sender<_>| loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(row) = rows.get(index) else { break };
            if sender.send((index, self.report(row))).is_err() {
                break;
            }
        };
        thread::scope(|scope| {
            for sender in vec![sender; self.count.min(rows.len())] {
                scope.spawn(move || work(sender));
            }
            let (spinner, mut waiting, mut shown) = (terminal::spinner(), BTreeMap::new(), 0);
            for (done, (index, report)) in (1..).zip(finished) {
                spinner.set_message(format!("{done} of {} claims judged", rows.len()));
                waiting.insert(index, report);
                while let Some(report) = waiting.remove(&shown) {
                    spinner.suspend(|| {
                        if let Err(BadRow { error, .. }) = &rows[shown] {
                            terminal::diagnose(&miette::Report::new(error.clone()));
                        }
                        show(&report)
                    })?;
                    shown += 1;
                }
            }
            Ok(())
        })
    }

    fn report(&self, row: &Result<Claim, BadRow>) -> Report {
        let undecided = |label: Option<&str>, reason| Report {
            label: label.map(String::from),
            reason,
            ..Report::default()
        };
        match row {
            Err(BadRow { label, error }) => undecided(label.as_deref(), error.to_string()),
            Ok(claim) => self
                .run(claim)
                .unwrap_or_else(|why| undecided(claim.label(), why.to_string())),
        }
    }

    fn run(&self, claim: &Claim) -> io::Result<Report> {
        let mut child = Command::new(env::current_exe()?)
            .args(["audit", "-", "--json"])
            .args(&self.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        if let Some(mut input) = child.stdin.take() {
            // If the worker has died already, its status says more than this write would.
            input.write_all(claim.to_json().as_bytes()).ok();
        }
        let output = child.wait_with_output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        complaint.trim_end().lines().for_each(terminal::note);
        serde_json::from_slice(&output.stdout).map_err(|_| {
            io::Error::other(format!(
                "the worker ended without a verdict ({})",
                output.status
            ))
        })
    }
}
