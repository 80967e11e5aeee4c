//! Runs the prover on a file of curves, each in a process of its own, and keeps the results in a
//! folder. docs/batch.md describes the folder and what it survives.

mod folder;
mod merge;
mod record;
mod results;
mod retry;
mod rows;
mod supervisor;
pub mod worker;

pub use folder::Folder;
pub use merge::merge;
pub(crate) use merge::merge_folders;
pub use record::{Obstacle, Record, Settings, Status, Tally};
pub use results::Results;
pub(crate) use results::{Fingerprint, ShortDigest};
pub use rows::{Job, Rows, Shard};
pub use supervisor::Workers;

use super::output::WriteError;
use crate::arith::unable::Cancel;
use crate::planner::Scope;
use retry::Rerun;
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

/// What is left to do.
#[derive(Default)]
pub(crate) struct Plan {
    pub jobs: Vec<Job>,
    /// How many open curves are not run again although a limit is higher.
    pub spared: usize,
}

/// Records the bad rows, and finds the curves without a result, and the open ones that may now get
/// further. With `retry`, those are all the open ones.
pub(crate) fn plan(
    folder: &mut Folder,
    rows: Rows,
    settings: &Settings,
    retry: bool,
) -> Result<Plan, BatchError> {
    folder.require_statement(settings)?;
    folder.replace_bad_rows(rows.bad, &rows.bad_elsewhere)?;
    let mut plan = Plan::default();
    for job in rows.jobs {
        let rerun = match folder.results().get(&job.key())? {
            None => Rerun::Runs,
            Some(old) if retry && old.status == Status::Incomplete => Rerun::Runs,
            Some(old) => retry::rerun(&old, settings, &retry::PROGRAM),
        };
        match rerun {
            Rerun::Runs => plan.jobs.push(job),
            Rerun::Spares => plan.spared += 1,
            Rerun::Keeps => {}
        }
    }
    Ok(plan)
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
    // An upgrade may replace the executable during the run.
    std::sync::LazyLock::force(&retry::PROGRAM);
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
            let mut attempt = attempt?;
            let program = retry::PROGRAM.as_str().into();
            (attempt.record.rest).insert(retry::PROGRAM_FIELD.into(), program);
            folder.add(&attempt.record, &attempt.certificate)?;
            recorded(&attempt.record);
            Ok::<_, BatchError>(())
        });
        stop.cancel();
        outcome
    })?;
    folder.settle()
}
