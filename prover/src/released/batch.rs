//! Runs the prover on a file of curves, each in a process of its own, and keeps the results in a
//! folder. docs/batch.md describes the folder and what it survives.

pub use crate::app::batch::{
    BatchError, Folder, Job, Obstacle, Record, Results, Rows, Settings, Shard, Status, Tally,
    Workers, merge, run,
};

/// Records the bad rows, and returns the jobs that are left to do: those without a result, and
/// the incomplete ones if a higher limit may help them or `retry` is set.
pub fn plan(
    folder: &mut Folder,
    rows: Rows,
    settings: &Settings,
    retry: bool,
) -> Result<Vec<Job>, BatchError> {
    let mut jobs = Vec::new();
    for job in crate::app::batch::plan(folder, rows, settings, retry)?.jobs {
        // The worker below would only find an unsupported curve unsupported again.
        let old = folder.results().get(&job.key())?;
        if old.is_none_or(|old| old.status != Status::Unsupported) {
            jobs.push(job);
        }
    }
    Ok(jobs)
}

pub mod worker {
    pub use crate::app::batch::worker::COMMAND;

    /// Answers the request on standard input, with the proofs of [`prove`](crate::prove).
    pub fn serve() -> miette::Result<()> {
        crate::app::batch::worker::serve(crate::planner::Scope::FormatOne)
    }
}
