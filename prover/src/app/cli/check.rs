//! `g2cert check`, which hands over to the checker's own program.

use super::Exit;
use miette::miette;
use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::process::Command;

const CHECKER: &str = "g2cert-check";

const EXAMPLES: &str = "\
The checker is a program of its own, so that trusting it needs no trust in the prover.
`g2cert-check --help` lists its options.

Examples:
  g2cert check c.cert
  g2cert check run --json";

/// Verify certificates, by running g2cert-check
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Certificates, folders of them, and options of g2cert-check
    #[arg(
        value_name = "FILE",
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    arguments: Vec<OsString>,
}

impl Check {
    /// Prefers the checker that was installed with this program to one on the PATH.
    pub fn run(self) -> miette::Result<Exit> {
        let beside = env::current_exe().map(|program| program.with_file_name(CHECKER));
        let program = beside.ok().filter(|path| path.is_file());
        let mut command = Command::new(program.unwrap_or_else(|| CHECKER.into()));
        let error = command.args(self.arguments).exec();
        Err(miette!(
            help = "it is a separate program; install it with `cargo install --path checker`",
            "cannot run {CHECKER}: {error}"
        ))
    }
}
