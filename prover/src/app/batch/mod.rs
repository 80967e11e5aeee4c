//! Runs the prover on a file of curves, each in a process of its own, and keeps the results in a
//! folder. docs/batch.md describes the folder and what it survives.

mod folder;
mod merge;
mod record;
mod rows;
mod supervisor;
pub mod worker;

pub use folder::{Folder, Results};
pub use merge::merge;
pub use record::{Obstacle, Record, Settings, Status, Tally};
pub use rows::{Job, Rows, Shard};
pub use supervisor::Workers;

use super::output::WriteError;
use crate::arith::unable::Cancel;
use crate::planner::Scope;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Why a batch cannot go on. What happens to one curve is never such an error.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
pub enum BatchError {
    #[error(transparent)]
    #[diagnostic(help("what was recorded is kept, and the same command resumes"))]
    Write(#[from] WriteError),
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("another g2cert is writing to {}", folder.display())]
    #[diagnostic(help("wait for it, or give each run a folder of its own and merge them"))]
    Busy { folder: PathBuf },
    #[error("line {line} of {} is not a result: {reason}", path.display())]
    #[diagnostic(help("remove that line, and its curve will be run again"))]
    Damaged {
        path: PathBuf,
        line: usize,
        reason: String,
    },
    #[error("{} does not hold the certificate that its name says", path.display())]
    #[diagnostic(help("remove the file, and batch will run its curve again"))]
    WrongCertificate { path: PathBuf },
    #[error("{} holds results with another setting of {flag}", folder.display())]
    #[diagnostic(help("they prove different statements, so use another folder"))]
    OtherStatement { folder: PathBuf, flag: &'static str },
    #[error("cannot start a worker from {}: {cause}", program.display())]
    Spawn { program: PathBuf, cause: io::Error },
}

/// Records the bad rows, and returns the jobs that are left to do: those without a result or with
/// an unsupported one, and the open ones if a limit is now higher or `retry` is set.
pub fn plan(
    folder: &mut Folder,
    rows: Rows,
    settings: &Settings,
    retry: bool,
) -> Result<Vec<Job>, BatchError> {
    folder.require_statement(settings)?;
    folder.replace_bad_rows(rows.bad, &rows.bad_elsewhere)?;
    let is_due = |job: &Job| match folder.results().get(&job.key()) {
        None => true,
        Some(old) if old.status == Status::Unsupported => true,
        Some(old) => old.status == Status::Incomplete && (retry || settings.exceeds(&old.settings)),
    };
    Ok(rows.jobs.into_iter().filter(is_due).collect())
}

/// Runs the jobs, and shows each result to `recorded` once it is in the folder.
pub fn run(
    folder: &mut Folder,
    jobs: &[Job],
    workers: &Workers,
    recorded: impl FnMut(&Record),
) -> Result<(), BatchError> {
    run_within(None, folder, jobs, workers, recorded)
}

/// As [`run`], with other proofs than the workers' own.
pub(crate) fn run_within(
    proofs: Option<Scope>,
    folder: &mut Folder,
    jobs: &[Job],
    workers: &Workers,
    mut recorded: impl FnMut(&Record),
) -> Result<(), BatchError> {
    let (next, stop) = (AtomicUsize::new(0), Cancel::default());
    thread::scope(|scope| {
        let (sender, finished) = mpsc::sync_channel(workers.count);
        for _ in 0..workers.count.min(jobs.len()) {
            let (sender, next, stop) = (sender.clone(), &next, &stop);
            scope.spawn(move || {
                while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
                    if sender.send(workers.run(job, proofs, stop)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let outcome = finished.into_iter().try_for_each(|attempt| {
            let attempt = attempt?;
            folder.add(&attempt.record, &attempt.certificate)?;
            recorded(&attempt.record);
            Ok::<_, BatchError>(())
        });
        stop.cancel();
        outcome
    })?;
    folder.settle()
}
