//! `g2cert-check`: prints the theorem that each certificate proves.

#![forbid(unsafe_code)]

use clap::Parser;
use g2cert_check::archive::{Member, check_each};
use g2cert_check::certificate::{Assumption, Stored};
use g2cert_check::text::{ascii_json, escaped};
use g2cert_check::{Criterion, Error, Result, Theorem, limits};
use serde_json::{Value, json};
use std::io::{self, Read, Write, stderr, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Exit status:
  0  every certificate proves all the rational points of its curve
  1  one is invalid, or uses what a flag denies
  2  otherwise, one cannot be read or is past a stated limit
  3  otherwise, one is valid but leaves its curve open

Example:
  g2cert-check --json --deny-grh certs/*.cert";

/// Verifies certificates of the rational points of genus 2 curves
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
struct Arguments {
    /// Certificates, as written by `g2cert prove`, or folders of them with or without an index
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Refuse a certificate that assumes the generalised Riemann hypothesis
    #[arg(long)]
    deny_grh: bool,
    /// Refuse a certificate that rests on a criterion that is new and not refereed
    #[arg(long)]
    deny_unrefereed: bool,
}

struct Accepted {
    theorem: Theorem,
    unrefereed: Vec<&'static Criterion>,
}

/// What may become of a file, with its exit status, from the best to the worst.
const OUTCOMES: [(&str, u8); 6] = [
    ("valid", 0),
    ("partial", 3),
    ("unreadable", 2),
    ("past-limit", 2),
    ("denied", 1),
    ("invalid", 1),
];

fn outcome(verdict: &Result<Accepted>) -> &'static str {
    match verdict {
        Ok(accepted) if accepted.theorem.complete => "valid",
        Ok(_) => "partial",
        Err(error) if error.rule == "unreadable" => "unreadable",
        Err(error) if error.is_limit() => "past-limit",
        Err(error) if error.rule.starts_with("deny-") => "denied",
        Err(_) => "invalid",
    }
}

fn check(member: &Member, arguments: &Arguments) -> Result<Accepted> {
    let (file, mut bytes) = (&member.path, Vec::new());
    let most = limits::FILE_BYTES as u64 + 1;
    let read = std::fs::File::open(file).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|why| Error::new("unreadable", why))?;
    let certificate = Stored::decode(&bytes)?;
    let (theorem, unrefereed) = (certificate.verify()?, certificate.unrefereed());
    member.compare_stored(&certificate, &theorem)?;
    let is_grh = |assumption: &Assumption| matches!(assumption, Assumption::Grh { .. });
    if arguments.deny_grh && theorem.assumptions.iter().any(is_grh) {
        return Err(Error::new("deny-grh", "the proof assumes GRH"));
    }
    if let Some(new) = unrefereed.first().filter(|_| arguments.deny_unrefereed) {
        return Err(Error::new("deny-unrefereed", new));
    }
    Ok(Accepted {
        theorem,
        unrefereed,
    })
}

fn to_json(file: &Path, verdict: &Result<Accepted>) -> Value {
    let theorem = verdict.as_ref().ok().map(|accepted| &accepted.theorem);
    let unrefereed = verdict.iter().flat_map(|accepted| &accepted.unrefereed);
    json!({
        "verdict": theorem.map_or("invalid", |_| outcome(verdict)),
        "outcome": outcome(verdict),
        "file": file.to_string_lossy(),
        "curve": theorem.map(|theorem| &theorem.curve),
        "points": theorem.map_or(&[][..], |theorem| &theorem.points),
        "assumptions": theorem.map_or(&[][..], |theorem| &theorem.assumptions),
        "unrefereed": Vec::from_iter(unrefereed.map(|new| new.name)),
        "error": verdict.as_ref().err(),
    })
}

fn report(file: &Path, verdict: &Result<Accepted>, json: bool) -> io::Result<()> {
    let (name, mut out) = (escaped(&file.to_string_lossy()), stdout());
    match verdict {
        _ if json => writeln!(out, "{}", ascii_json(&to_json(file, verdict))),
        Ok(accepted) => {
            write!(out, "{name}: {}\n{}", outcome(verdict), accepted.theorem)?;
            let mut unrefereed = accepted.unrefereed.iter();
            unrefereed.try_for_each(|new| writeln!(out, "{new}."))
        }
        Err(error) => writeln!(stderr(), "{name} is refused: {error}"),
    }
}

/// With `--json`, standard output holds the files' lines alone.
fn report_totals(outcomes: &[&str], json: bool) -> io::Result<()> {
    let count = |name| outcomes.iter().filter(|&&outcome| outcome == name).count();
    let counts = OUTCOMES.map(|(name, _)| format!("{} {name}", count(name)));
    let totals = format!("Total {}: {}", outcomes.len(), counts.join(", "));
    match json {
        true => writeln!(stderr(), "{totals}"),
        false => writeln!(stdout(), "{totals}"),
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        // The message quotes an argument, which may be the name of a stranger's file.
        let safe = std::env::args_os().map(|argument| escaped(&argument.to_string_lossy()));
        let safe_error = Arguments::try_parse_from(safe).err();
        safe_error.unwrap_or(error).exit()
    });
    let (mut outcomes, mut written) = (Vec::new(), Vec::new());
    for (file, verdict) in check_each(&arguments.files, |file| check(file, &arguments)) {
        outcomes.push(outcome(&verdict));
        written.push(report(&file, &verdict, arguments.json));
    }
    if arguments.files.iter().any(|path| path.is_dir()) {
        written.push(report_totals(&outcomes, arguments.json));
    }
    // A reader that has gone away changes no verdict, but a full disk must not pass unseen.
    let mut failures = written.into_iter().filter_map(io::Result::err);
    if let Some(why) = failures.find(|why| why.kind() != io::ErrorKind::BrokenPipe) {
        let _ = writeln!(stderr(), "cannot write the verdict: {why}");
        outcomes.push("unreadable");
    }
    let worst = OUTCOMES.iter().rfind(|(name, _)| outcomes.contains(name));
    worst.map_or(0, |&(_, status)| status).into()
}
