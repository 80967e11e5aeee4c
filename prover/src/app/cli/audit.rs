//! `g2cert audit`.

use super::arguments::{DatabaseArgument, ProverArguments, not_a_flag};
use super::audit_workers::Workers;
use super::{Exit, certificate_file, terminal};
use crate::app::audit::{self, BadRow, Claim, Report, Verdict};
use crate::app::input::{self, Database, InputError, NamedCurve, Source};
use crate::app::output::{AtomicFile, json, write_atomically};
use crate::arith::notation::counted;
use miette::{IntoDiagnostic, WrapErr, bail, ensure};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, thread};

const EXAMPLES: &str = "\
Examples:
  g2cert audit \"x^5 + 1\" --points \"oo, (-1, 0), (0, 1), (0, -1)\" -o c.cert
  g2cert audit claims.tsv --time-limit 20 --json > verdicts.jsonl
  g2cert audit g2c_ratpts.json --database curves.csv --out certificates
  g2cert audit curve-6443.a.6443.1.json";

/// Judge a claimed list of rational points, or every claim in some files
///
/// A claim is confirmed with a certificate, refuted with its missing and false points, or undecided
/// with the reason. A result file of the paper's code has its inner claims judged too.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(
    override_usage = "g2cert audit [OPTIONS] <CURVE> --points <LIST>\n       g2cert audit [OPTIONS] <FILE>..."
)]
pub struct Audit {
    /// A curve, as for `prove`; or tables of curves and points, or result files
    #[arg(value_name = "CURVE|FILE", required = true)]
    subjects: Vec<String>,
    /// The claimed points of CURVE, or a file that lists them
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = not_a_flag)]
    points: Option<String>,
    /// Print one line of JSON for each claim
    #[arg(long)]
    json: bool,
    /// Keep the certificate of a single claim in this file
    #[arg(short, long, value_name = "FILE", conflicts_with = "out")]
    output: Option<PathBuf>,
    /// Keep the certificates in this folder, named by digest
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Claims to judge at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    database: DatabaseArgument,
    #[command(flatten)]
    prover: ProverArguments,
}

impl Audit {
    pub fn run(self) -> miette::Result<Exit> {
        let rows = self.read()?;
        self.prepare_output(rows.len())?;
        let mut tally = BTreeMap::new();
        let mut show = |report: &Report| {
            *tally.entry(report.verdict).or_insert(0) += 1;
            match self.json {
                true => terminal::print(serde_json::to_string(report).into_diagnostic()?),
                false => terminal::print(report),
            }
        };
        match &rows[..] {
            [Ok(claim)] => self.judge_here(claim, &mut show)?,
            _ => self.workers().judge(&rows, &mut show)?,
        }
        let count = |verdict| tally.get(&verdict).copied().unwrap_or(0);
        let unreadable = rows.iter().filter(|row| row.is_err()).count();
        if rows.len() > 1 {
            terminal::note(format_args!(
                "{}: {} confirmed, {} refuted, {} undecided, {unreadable} unreadable",
                counted(rows.len(), "claim"),
                count(Verdict::Confirmed),
                count(Verdict::Refuted),
                count(Verdict::Undecided) - unreadable,
            ));
        }
        Ok(match tally.keys().max() {
            Some(Verdict::Refuted) => Exit::Refuted,
            _ if unreadable > 0 => Exit::BadInput,
            Some(Verdict::Confirmed) => Exit::Success,
            _ => Exit::Incomplete,
        })
    }

    fn files(&self) -> impl Iterator<Item = &Path> {
        self.subjects.iter().map(Path::new)
    }

    fn read(&self) -> miette::Result<Vec<Result<Claim, BadRow>>> {
        let database = self.database.read()?;
        let is_curve = |subject: &str| {
            !input::is_file(subject) && input::read_curve(subject, database.as_ref()).is_ok()
        };
        match (&self.subjects[..], &self.points) {
            ([curve], Some(points)) => {
                return Ok(vec![Ok(read_claim(curve, points, database.as_ref())?)]);
            }
            (_, Some(_)) => {
                bail!("--points takes one curve; put an equation with spaces in quotes")
            }
            ([subject], None) if is_curve(subject) => {
                bail!("a curve needs the claimed points, as --points LIST")
            }
            (_, None) => {}
        }
        let mut rows = Vec::new();
        for file in self.files() {
            match Claim::read(file, database.as_ref()) {
                Ok(claims) => rows.extend(claims),
                Err(error) if self.subjects.len() == 1 => return Err(error.into()),
                Err(error) => rows.push(Err(BadRow { label: None, error })),
            }
        }
        Ok(rows)
    }

    fn prepare_output(&self, claims: usize) -> miette::Result<()> {
        if let Some(output) = &self.output {
            ensure!(
                claims == 1,
                "-o keeps one certificate; for {claims} claims use --out DIR"
            );
            let others = [
                self.points.as_deref().map(Path::new),
                self.database.path.as_deref(),
            ];
            for input in self.files().chain(others.into_iter().flatten()) {
                certificate_file::ensure_distinct(input, output)?;
            }
            AtomicFile::prepare(output)?;
        }
        if let Some(folder) = &self.out {
            let created = fs::create_dir_all(folder).into_diagnostic();
            created.wrap_err_with(|| format!("cannot make the folder {}", folder.display()))?;
            AtomicFile::prepare(&folder.join("certificate"))?;
        }
        Ok(())
    }

    fn workers(&self) -> Workers {
        let mut arguments = self.prover.to_arguments();
        if let Some(folder) = &self.out {
            let mut option = OsString::from("--out=");
            option.push(folder);
            arguments.push(option);
        }
        let jobs = self.jobs.or(thread::available_parallelism().ok());
        Workers {
            count: jobs.map_or(1, NonZeroUsize::get),
            arguments,
        }
    }

    fn judge_here(
        &self,
        claim: &Claim,
        show: impl FnOnce(&Report) -> miette::Result<()>,
    ) -> miette::Result<()> {
        let started = Instant::now();
        super::interrupt::end_search_on_signal();
        let audit::Audit {
            mut report,
            certificate,
        } = self
            .prover
            .with_progress(|options| audit::audit(claim, self.prover.scope(), options));
        report.seconds = json::seconds(started.elapsed());
        let in_folder = || {
            Some(
                self.out
                    .as_ref()?
                    .join(format!("{}.cert", report.digest.as_ref()?)),
            )
        };
        let mut saved = Ok(());
        if let (Some(certificate), Some(path)) =
            (certificate, self.output.clone().or_else(in_folder))
        {
            saved = write_atomically(&path, &certificate.encode());
            report.certificate = saved.is_ok().then(|| path.display().to_string());
        }
        show(&report)?;
        Ok(saved?)
    }
}

fn read_claim(curve: &str, points: &str, database: Option<&Database>) -> Result<Claim, InputError> {
    let NamedCurve { label, curve } = input::read_curve(curve, database)?;
    let source = match input::is_file(points) {
        true => Source::read(Path::new(points))?,
        false => Source::argument("points", points),
    };
    Ok(Claim::Points {
        label,
        curve,
        points: input::parse_points(&source)?,
    })
}
