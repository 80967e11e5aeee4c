//! `g2cert batch`.

use super::arguments::{DatabaseArgument, ProverArguments};
use super::totals::Summary;
use super::{Exit, terminal};
use crate::app::batch::{
    self, Folder, Plan, Record, Results, Rows, Settings, Shard, Status, Tally, Workers,
};
use crate::app::input::{Table, printable};
use crate::arith::notation::{counted, joined};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use miette::{IntoDiagnostic, Result};
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, thread};

const EXAMPLES: &str = "\
Without --time-limit, each curve gets 60 seconds.

Examples:
  g2cert batch curves.txt --dry-run
  g2cert batch curves.txt --out run --time-limit 5
  g2cert batch curves.txt --out run --time-limit 120     # retries those that ran out of time
  g2cert batch curves.txt --out shards/3 --shard 3/8";

const DEFAULT_TIME_LIMIT: f64 = 60.;

/// So many bad rows are shown with their text. The others get one line each.
const FULL_DIAGNOSTICS: usize = 5;

/// Prove every curve of a file, into a folder from which the run can resume
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_override_self = true)]
pub struct Batch {
    /// A file of curves, such as an LMFDB download, or - for standard input
    file: PathBuf,
    /// The folder for results.jsonl, the certificates and their index
    #[arg(short, long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// How many curves to run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    prover: ProverArguments,
    /// Stop a curve whose worker has more resident memory than this
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory_limit: u64,
    /// Take only every Nth row, from the Ith on
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run the open curves again even if no higher limit may help them
    #[arg(long)]
    retry: bool,
    /// Only print the curves as read, each as label<TAB>[[f],[h]]
    #[arg(long, conflicts_with = "csv")]
    dry_run: bool,
    #[command(flatten)]
    database: DatabaseArgument,
    #[command(flatten)]
    summary: Summary,
}

impl Batch {
    pub fn run(self) -> Result<Exit> {
        let table = Table::read(&self.file, self.database.read()?.as_ref())?;
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let bad_rows = name_bad_rows(&table, shard);
        let Some(out) = self.out.as_ref().filter(|_| !self.dry_run) else {
            self.print_curves(&table, shard)?;
            return Ok(if bad_rows == 0 {
                Exit::Success
            } else {
                Exit::BadInput
            });
        };
        let settings = self.settings();
        let rows = Rows::select(table.rows, shard, settings);
        if let Some(first) = rows.repeats.first() {
            let repeats = counted(rows.repeats.len(), "repeated row");
            terminal::note(format_args!(
                "skipping {repeats}, the first on line {first}"
            ));
        }
        let curves = rows.jobs.len();
        let mut folder = Folder::open(out)?;
        note_lost(folder.results());
        if self.prover.avoid_unrefereed {
            ensure_refereed(folder.results())?;
        }
        let Plan { jobs, spared } = batch::plan(&mut folder, rows, &settings, self.retry)?;
        terminal::note(format_args!(
            "{} to run, {} already recorded",
            counted(jobs.len(), "curve"),
            curves - jobs.len()
        ));
        if spared > 0 {
            terminal::note(format_args!(
                "skipping {} that the higher limit would not help; --retry runs every open curve",
                counted(spared, "open curve")
            ));
        }
        let count = self
            .jobs
            .or(thread::available_parallelism().ok())
            .map_or(1, usize::from);
        let workers = Workers {
            program: env::current_exe().into_diagnostic()?,
            count: count.min(jobs.len()).max(1),
            settings,
        };
        let mut progress = Progress::new(jobs.len());
        let scope = Some(self.prover.scope());
        batch::run_within(scope, &mut folder, &jobs, &workers, |record| {
            progress.show(record)
        })?;
        drop(progress);
        self.summary.print(folder.results())
    }

    fn settings(&self) -> Settings {
        let options = self.prover.options();
        Settings {
            time_limit: options
                .time_limit
                .map_or(DEFAULT_TIME_LIMIT, |limit| limit.as_secs_f64()),
            memory_limit: self.memory_limit,
            search_height: options.search_height,
            unconditional: options.unconditional,
            twist_points: options.twist_points,
        }
    }

    fn print_curves(&self, table: &Table, shard: Shard) -> Result<()> {
        for (_, row) in table
            .rows
            .iter()
            .enumerate()
            .filter(|&(position, _)| shard.holds(position))
        {
            match &row.curve {
                Ok(curve) if self.summary.json => terminal::print(
                    json!({"label": row.name(), "curve": crate::app::output::json::curve(curve)}),
                )?,
                Ok(curve) => terminal::print(format_args!(
                    "{}\t{}",
                    row.name(),
                    curve.coefficient_lists()
                ))?,
                Err(_) => {}
            }
        }
        Ok(())
    }
}

/// A run that avoids the unrefereed criteria must not count an earlier result that uses one.
fn ensure_refereed(results: &Results) -> Result<()> {
    let is_refereed = |record: &Record| record.unrefereed().is_empty();
    let mut others = results
        .read_records()
        .filter(|r| !r.as_ref().is_ok_and(is_refereed));
    if let Some(record) = others.next().transpose()? {
        miette::bail!(
            help = "with --avoid-unrefereed, use another folder",
            "the result for {} in {} rests on a criterion that is not refereed",
            record.label,
            results.folder.display()
        );
    }
    Ok(())
}

/// Returns how many there are in the shard.
fn name_bad_rows(table: &Table, shard: Shard) -> usize {
    let name = &table.name;
    for line in &table.title_lines {
        terminal::note(format_args!(
            "{name}, line {line}: taken for a title, and skipped"
        ));
    }
    let mut count = 0;
    for (position, row) in table.rows.iter().enumerate() {
        let (Err(error), true) = (&row.curve, shard.holds(position)) else {
            continue;
        };
        count += 1;
        let place = format!("{name}, line {}", row.line);
        if count <= FULL_DIAGNOSTICS {
            terminal::note(format_args!("{place}:"));
            terminal::diagnose(&miette::Report::new(error.clone()));
        } else {
            terminal::note(format_args!("{place}: {error}"));
        }
    }
    count
}

pub fn note_lost(results: &Results) {
    for label in &results.lost {
        let folder = results.folder.display();
        terminal::note(printable(&format!(
            "{folder}: the certificate of {label} is gone, so its result is left out"
        )));
    }
}

/// Drawn only if standard error is a terminal.
pub fn bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len} {msg}");
    let bar = ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    bar
}

/// A bar on a terminal, and a line for each curve in a log.
struct Progress {
    bar: ProgressBar,
    start: Instant,
    total: usize,
    done: Tally,
}

impl Progress {
    fn new(total: usize) -> Self {
        Self {
            bar: bar(total),
            start: Instant::now(),
            total,
            done: Tally::default(),
        }
    }

    fn show(&mut self, record: &Record) {
        self.done.add(record);
        let (done, total) = (self.done.rows(), self.total);
        // Curves take from milliseconds to the limit, so only the mean of all predicts well.
        let left = self
            .start
            .elapsed()
            .mul_f64((total - done) as f64 / done as f64);
        let standing = format!(
            "{} proved, about {:#} left",
            self.done.count(Status::Proved),
            indicatif::HumanDuration(left)
        );
        if self.bar.is_hidden() {
            let kinds = joined(
                record
                    .obstacle_kinds()
                    .iter()
                    .map(|kind| format!(" {kind}")),
                ",",
            );
            let Record {
                label,
                seconds,
                status,
                ..
            } = record;
            terminal::note(format_args!(
                "{done}/{total} {label}: {}{kinds}, {seconds:.1} s ({standing})",
                status.name()
            ));
        }
        self.bar.set_message(standing);
        self.bar.inc(1);
    }
}

/// Bytes, with K, M, G or T for powers of 1024, as Slurm has them.
fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let parse = || {
        let unit = text[digits.len()..]
            .trim_end_matches('B')
            .trim_end_matches('I');
        let power = ["", "K", "M", "G", "T"]
            .iter()
            .position(|&name| name == unit)?;
        let bytes = digits.trim().parse::<f64>().ok()? * 1024f64.powi(power as i32);
        (bytes >= f64::from(1 << 20)).then_some(bytes as u64)
    };
    parse().ok_or("expected a size of at least 1M, such as 500M or 2G")
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_are_read_in_binary_units() {
        for text in ["1536M", "1.5G", "1.5 GiB", "1.5gb", "1610612736"] {
            assert_eq!(size(text), Ok(3 << 29), "{text}");
        }
        for text in ["", "G", "2000", "-2G", "2X", "nan", "2é"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
