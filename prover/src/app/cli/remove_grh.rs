//! `g2cert remove-grh`.

use super::arguments::seconds;
use super::certificate_file::{self, InvalidCertificate};
use super::{Exit, terminal};
use crate::app::archive_copy::ArchiveCopy;
use crate::app::input::printable;
use crate::app::output::{AtomicFile, write_atomically};
use crate::arith::threads::map_in_order;
use crate::arith::unable::Unable;
use crate::planner::Scope;
use crate::planner::outcome::Progress;
use crate::planner::unconditional::Removal;
use g2cert_check::archive::{Member, check_all};
use g2cert_check::certificate::Stored;
use g2cert_check::{Error, Theorem};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  g2cert remove-grh c.cert -o free.cert && g2cert-check --deny-grh free.cert
  g2cert remove-grh run -o free-run --time-limit 60";

/// Remove GRH from a certificate or an archive, without proving anew
///
/// The input is checked first, and never changed. Where GRH is out of reach, an archive's copy keeps
/// the certificate as it was, and for a single certificate nothing is written.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct RemoveGrh {
    /// A certificate, - for standard input, or a folder of certificates such as batch writes
    #[arg(value_name = "FILE")]
    input: PathBuf,
    /// The file to write, or for a folder a new folder
    #[arg(short, long, visible_alias = "out", value_name = "FILE")]
    output: PathBuf,
    /// Give up on a certificate after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Add no criterion that is new and not refereed; GRH then stays in most quintics' proofs
    #[arg(long)]
    avoid_unrefereed: bool,
    /// Print one line of JSON for each certificate
    #[arg(long)]
    json: bool,
}

/// What became of one certificate.
struct Outcome {
    certificate: Stored,
    theorem: Theorem,
    /// Whether it was free of GRH already, or else why it stays.
    result: Result<Change, Unable>,
}

enum Change {
    Removed,
    NotAssumed,
}

impl RemoveGrh {
    pub fn run(self) -> miette::Result<Exit> {
        match self.input.is_dir() {
            true => self.folder(),
            false => self.file(),
        }
    }

    fn file(&self) -> miette::Result<Exit> {
        certificate_file::ensure_distinct(&self.input, &self.output)?;
        AtomicFile::prepare(&self.output)?;
        let verified = certificate_file::verify(&self.input)?;
        let spinner = terminal::spinner();
        let shown = spinner.clone();
        let progress = Arc::new(move |step: &str| shown.set_message(step.to_owned()));
        let outcome = self.remove(
            verified.stored().clone(),
            verified.theorem().clone(),
            Some(progress),
        );
        spinner.finish_and_clear();
        let written = outcome.result.is_ok().then_some(&*self.output);
        if let Some(path) = written {
            write_atomically(path, &outcome.certificate.encode())?;
        }
        self.report(&self.input, written, &outcome)
    }

    fn folder(&self) -> miette::Result<Exit> {
        let copy = ArchiveCopy::new(&self.input, &self.output)?;
        let mut members = Vec::new();
        for (path, verdict) in check_all(std::slice::from_ref(&self.input), check) {
            match verdict {
                Ok(theorem) => members.push((path, theorem)),
                Err(error) if error.rule == "unreadable" => {
                    miette::bail!(
                        "cannot read {}: {}",
                        path.display(),
                        printable(&error.message)
                    )
                }
                Err(error) => return Err(InvalidCertificate { path, error }.into()),
            }
        }
        // Threads of their own, since each waits for work that needs those of rayon.
        let exits = map_in_order(&members, rayon::current_num_threads(), |(path, theorem)| {
            let outcome = self.remove(certificate_file::read(path)?, theorem.clone(), None);
            let written = copy.put(path, &outcome.certificate, &outcome.theorem)?;
            self.report(path, Some(&written), &outcome)
        });
        let exits = exits.into_iter().collect::<miette::Result<Vec<_>>>()?;
        copy.finish()?;
        let worst = exits.into_iter().find(|&exit| exit != Exit::Success);
        Ok(worst.unwrap_or(Exit::Success))
    }

    fn remove(&self, certificate: Stored, theorem: Theorem, progress: Option<Progress>) -> Outcome {
        let kept = |result| Outcome {
            certificate: certificate.clone(),
            theorem: theorem.clone(),
            result,
        };
        if theorem.assumptions.is_empty() {
            return kept(Ok(Change::NotAssumed));
        }
        let scope = if self.avoid_unrefereed {
            Scope::Refereed
        } else {
            Scope::Everything
        };
        match Removal::new(scope, self.time_limit, progress).apply(&certificate) {
            Ok((certificate, theorem)) => Outcome {
                certificate,
                theorem,
                result: Ok(Change::Removed),
            },
            Err(unable) => kept(Err(unable)),
        }
    }

    fn report(
        &self,
        input: &Path,
        written: Option<&Path>,
        outcome: &Outcome,
    ) -> miette::Result<Exit> {
        let unrefereed = outcome.certificate.unrefereed();
        let (status, mut text) = match &outcome.result {
            Ok(Change::Removed) => ("removed", "GRH is removed".to_owned()),
            Ok(Change::NotAssumed) => ("not-assumed", "GRH was not assumed".to_owned()),
            Err(unable) => ("kept", format!("GRH stays: {unable}")),
        };
        text.extend(unrefereed.iter().map(|criterion| format!(". {criterion}")));
        let [input, written] = [Some(input), written].map(|path| path.map(Path::to_string_lossy));
        terminal::print(match self.json {
            true => json!({
                "file": input,
                "status": status,
                "certificate": written,
                "assumptions": outcome.theorem.assumptions,
                "unrefereed": Vec::from_iter(unrefereed.iter().map(|criterion| criterion.name)),
                "detail": outcome.result.as_ref().err().map(Unable::to_string),
            })
            .to_string(),
            false => format!("{}: {text}", printable(&input.unwrap_or_default())),
        })?;
        Ok(match outcome.result {
            Ok(_) => Exit::of_theorem(&outcome.theorem),
            Err(_) => Exit::Incomplete,
        })
    }
}

/// The checker's verdict on one file of an archive, and on the lines of the index that name it.
fn check(member: &Member) -> Result<Theorem, Error> {
    let bytes = crate::app::input::read_bytes(&member.path);
    let certificate = Stored::decode(&bytes.map_err(|why| Error::new("unreadable", why))?)?;
    let theorem = certificate.verify()?;
    member.compare_stored(&certificate, &theorem)?;
    Ok(theorem)
}
