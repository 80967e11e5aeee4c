//! `g2cert report`.

use super::batch::{bar, note_lost};
use super::{Exit, terminal};
use crate::app::batch::Results;
use crate::app::input::printable;
use crate::app::report::{self, Row};
use miette::ensure;
use serde_json::json;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  g2cert report run                 # then open run/site/index.html
  g2cert report run --out public";

/// Verify a batch's certificates again, and write it as a static web site
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Report {
    /// A folder that batch or merge wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The folder for the site [default: DIR/site]
    #[arg(short, long, value_name = "SITE")]
    out: Option<PathBuf>,
    /// Print the path of the first page, and the labels whose certificate is refused, as JSON
    #[arg(long)]
    json: bool,
}

impl Report {
    pub fn run(self) -> miette::Result<Exit> {
        let results = Results::read(&self.folder)?;
        note_lost(&results);
        ensure!(
            results.count() > 0,
            "{} holds no result yet",
            self.folder.display()
        );
        let site = self.out.unwrap_or_else(|| self.folder.join("site"));
        let bar = bar(results.count());
        let mut invalid = Vec::new();
        let note_invalid = |row: Row| {
            if row.is_invalid() {
                bar.suspend(|| {
                    terminal::note(printable(&format!("{}: {}", row.label, row.detail)))
                });
                invalid.push(row.label);
            }
        };
        report::stream(&results, &site, || bar.inc(1), note_invalid)?;
        drop(bar);
        let index = site.join("index.html").display().to_string();
        match self.json {
            true => terminal::print(json!({"index": index, "invalid": invalid}))?,
            false => terminal::print(g2cert_check::text::escaped(&index))?,
        }
        Ok(if invalid.is_empty() {
            Exit::Success
        } else {
            Exit::Refuted
        })
    }
}
