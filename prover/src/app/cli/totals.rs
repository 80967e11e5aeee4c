//! What `batch` and `merge` print of their folder at the end.

use super::{Exit, terminal};
use crate::app::batch::{Results, Tally};
use crate::app::output::csv;
use crate::app::report::Row;
use crate::arith::notation::{counted, joined};
use miette::Result;
use serde_json::json;

#[derive(clap::Args)]
pub struct Summary {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Print every result of the folder as CSV, instead of the totals
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Summary {
    /// Prints what the whole folder holds, earlier runs included.
    pub fn print(&self, results: &Results) -> Result<Exit> {
        if self.csv {
            terminal::print(csv::HEADER)?;
            for record in results.read_records() {
                let record = record?;
                terminal::print(Row::new(&record).csv(&record))?;
            }
            return Ok(Exit::Success);
        }
        let tally: Tally = results.read_records().collect::<Result<_, _>>()?;
        if self.json {
            terminal::print(
                json!({"rows": tally.rows(), "statuses": tally.statuses, "obstacles": tally.obstacles}),
            )?;
            return Ok(Exit::Success);
        }
        let statuses = tally
            .statuses
            .iter()
            .map(|(status, count)| format!(", {count} {}", status.name()));
        terminal::print(format_args!(
            "{}{}",
            counted(tally.rows(), "row"),
            joined(statuses, "")
        ))?;
        if !tally.obstacles.is_empty() {
            let obstacles = tally
                .obstacles
                .iter()
                .map(|(kind, count)| format!("{kind} {count}"));
            terminal::print(format_args!(
                "open curves by obstacle: {}",
                joined(obstacles, ", ")
            ))?;
        }
        Ok(Exit::Success)
    }
}
