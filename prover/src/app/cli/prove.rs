//! `g2cert prove`.

use super::arguments::{CurveArgument, ProverArguments};
use super::export::Format;
use super::{Exit, certificate_file, interrupt, terminal};
use crate::app::input::NamedCurve;
use crate::app::output::paste::PointList;
use crate::app::output::{AtomicFile, WriteError, json, summary, write_atomically};
use crate::planner::outcome::Status;
use crate::planner::solution::Solution;
use crate::planner::solve_within;
use g2cert_check::certificate::Stored;
use g2cert_check::text::escaped;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const EXAMPLES: &str = "\
Examples:
  g2cert prove \"[[0,1,1,-2,-1,1],[1]]\" -o c.cert
  g2cert prove \"y^2 = x(x-1)(x-2)(x-5)(x-6)\" --json
  g2cert prove \"x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 1\"
  g2cert prove 7211.a.7211.1 --database curves.csv --time-limit 60
  g2cert prove \"x^5 + 1\" --format magma";

/// Find all rational points of a curve, and write a certificate of the proof
///
/// The checker accepts the certificate before the curve is called proved. A run that cannot finish
/// writes a partial certificate, which proves what was settled and lists the twists left open. So
/// does one that Ctrl-C ends.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    #[command(flatten)]
    curve: CurveArgument,
    /// Where to write the certificate [default: the start of its digest, with .cert]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the points for another system
    #[arg(long, value_enum, ignore_case = true, conflicts_with = "json")]
    format: Option<Format>,
    #[command(flatten)]
    prover: ProverArguments,
}

impl Prove {
    pub fn run(self) -> miette::Result<Exit> {
        let started = Instant::now();
        let named = self.curve.read()?;
        if let Some(output) = &self.output {
            let inputs = [
                Some(Path::new(&self.curve.curve)),
                self.curve.database.path.as_deref(),
            ];
            for input in inputs.into_iter().flatten() {
                certificate_file::ensure_distinct(input, output)?;
            }
            AtomicFile::prepare(output)?;
        }
        interrupt::end_search_on_signal();
        let solution = self
            .prover
            .with_progress(|options| solve_within(self.prover.scope(), &named.curve, options));
        let saved = solution
            .certificate
            .as_ref()
            .map(|certificate| self.save(certificate))
            .transpose();
        // The result is shown even if the disk is full.
        let path = saved.as_ref().ok().and_then(Option::as_deref);
        terminal::print(self.render(&named, &solution, path, started.elapsed()))?;
        saved?;
        Ok(match solution.status {
            Status::Proved => Exit::Success,
            Status::Incomplete | Status::Unsupported => Exit::Incomplete,
        })
    }

    fn save(&self, certificate: &Stored) -> Result<PathBuf, WriteError> {
        let path = self
            .output
            .clone()
            .unwrap_or_else(|| certificate_file::default_name(certificate));
        write_atomically(&path, &certificate.encode())?;
        Ok(path)
    }

    fn render(
        &self,
        named: &NamedCurve,
        solution: &Solution,
        path: Option<&Path>,
        time: Duration,
    ) -> String {
        let NamedCurve { label, curve } = named;
        let is_proved = solution.status == Status::Proved;
        let path = path.map(|path| path.display().to_string());
        if self.json {
            let mut fields = json::solution(curve, solution);
            fields.insert("label".into(), label.as_deref().into());
            fields.insert("certificate".into(), path.into());
            fields.insert("seconds".into(), json::seconds(time).into());
            return serde_json::Value::from(fields).to_string();
        }
        let kind = if is_proved {
            "Certificate"
        } else {
            "Partial certificate"
        };
        let footer = match path {
            Some(path) => format!("{kind}: {} ({:.2} s)", escaped(&path), time.as_secs_f64()),
            None => "No certificate was written.".to_owned(),
        };
        match self.format {
            Some(format) => {
                terminal::note(footer);
                let proof = is_proved.then_some(&solution.assumptions[..]);
                format.points(
                    &PointList {
                        curve,
                        points: &solution.points,
                        proof,
                    },
                    label.as_deref(),
                    solution.certificate.as_ref(),
                )
            }
            None => format!("{}\n\n{footer}", summary::solution(curve, solution)),
        }
    }
}
