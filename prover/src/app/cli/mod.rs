//! The command line: one file a command, and what they share.

mod arguments;
mod audit;
mod audit_workers;
mod batch;
mod certificate_file;
mod check;
mod completions;
mod dump;
mod explain;
mod export;
mod interrupt;
mod man;
mod merge;
mod pack;
mod prove;
mod remove_grh;
mod report;
mod terminal;
mod totals;
mod twists;

use crate::app::batch::worker;
use crate::planner::Scope;
use certificate_file::InvalidCertificate;
use clap::{Parser, Subcommand};
use g2cert_check::text::escaped;
use std::process::ExitCode;

const OVERVIEW: &str = "\
Examples:
  g2cert prove \"y^2 + y = x^5 - x^4 - 2x^3 + x^2 + x\" -o c.cert
  g2cert-check c.cert
  g2cert explain c.cert
  g2cert audit \"x^5 + 1\" --points \"oo, (-1, 0), (0, 1)\"

Exit status:
  0  proved, valid or confirmed
  1  the certificate is invalid, or the claim is refuted
  2  bad input or usage
  3  incomplete or undecided";

/// Find all rational points of a genus 2 curve, and prove it
#[derive(Parser)]
#[command(name = "g2cert", version, after_help = OVERVIEW, max_term_width = 100)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Prove),
    #[command(visible_alias = "verify")]
    Check(check::Check),
    Twists(twists::Twists),
    Audit(audit::Audit),
    Explain(explain::Explain),
    Export(export::Export),
    Batch(batch::Batch),
    Merge(merge::Merge),
    Report(report::Report),
    RemoveGrh(remove_grh::RemoveGrh),
    Dump(dump::Dump),
    Pack(pack::Pack),
    Completions(completions::Completions),
    Man(man::Man),
    #[command(name = worker::COMMAND, hide = true)]
    BatchWorker,
}

impl Command {
    fn run(self) -> miette::Result<Exit> {
        match self {
            Self::Prove(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Twists(command) => command.run(),
            Self::Audit(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Batch(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::BatchWorker => worker::serve(Scope::Everything).map(|()| Exit::Success),
            Self::RemoveGrh(command) => command.run(),
            Self::Dump(command) => command.run(),
            Self::Pack(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}

/// The exit status. A command that returns an error exits with `BadInput`, or with `Refuted` if
/// the error is an [`InvalidCertificate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    Refuted = 1,
    BadInput = 2,
    Incomplete = 3,
}

impl Exit {
    fn of_theorem(theorem: &g2cert_check::Theorem) -> Self {
        if theorem.complete {
            Self::Success
        } else {
            Self::Incomplete
        }
    }
}

fn parse() -> CommandLine {
    let given = || std::env::args_os().map(arguments::shielded);
    CommandLine::try_parse_from(given()).unwrap_or_else(|error| {
        // The message quotes an argument, which may be the name of a stranger's file.
        let safe = given().map(|argument| escaped(&argument.to_string_lossy()));
        let safe_error = CommandLine::try_parse_from(safe).err();
        safe_error.unwrap_or(error).exit()
    })
}

pub fn main() -> ExitCode {
    terminal::install_hooks();
    let command = parse().command;
    if let Some(cache) = super::cache::folder() {
        crate::fields::units::keep_searches_in(cache.join("fields"));
    }
    let exit = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| command.run())) {
        Ok(Ok(exit)) => exit,
        Ok(Err(report)) => {
            terminal::diagnose(&report);
            match report.downcast_ref::<InvalidCertificate>() {
                Some(invalid) if !invalid.error.is_limit() => Exit::Refuted,
                _ => Exit::BadInput,
            }
        }
        // A bug of ours decides nothing about the user's curve or claim.
        Err(_) => Exit::Incomplete,
    };
    ExitCode::from(exit as u8)
}
