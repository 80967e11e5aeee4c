//! `g2cert completions`.

use super::{CommandLine, Exit, terminal};
use clap::CommandFactory;
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  mkdir -p ~/.local/share/bash-completion/completions ~/.config/fish/completions
  g2cert completions bash > ~/.local/share/bash-completion/completions/g2cert
  g2cert completions fish > ~/.config/fish/completions/g2cert.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> miette::Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut CommandLine::command(),
            "g2cert",
            &mut script,
        );
        terminal::print(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Exit::Success)
    }
}
