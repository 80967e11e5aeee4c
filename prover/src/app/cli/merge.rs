//! `g2cert merge`.

use super::Exit;
use super::batch::note_lost;
use super::totals::Summary;
use crate::app::batch::{Folder, Results, merge_folders};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  g2cert merge shards/* --out run
  g2cert merge run --out run     # mends the index of a run that was killed";

/// Join the folders of several batches, keeping the best result for each curve
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Merge {
    /// Folders that batch wrote
    #[arg(required = true, value_name = "DIR")]
    sources: Vec<PathBuf>,
    /// The folder to add their results to
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    summary: Summary,
}

impl Merge {
    pub fn run(self) -> miette::Result<Exit> {
        self.sources
            .iter()
            .try_for_each(|path| Results::probe(path))?;
        let mut folder = Folder::open(&self.out)?;
        merge_folders(&self.sources, &mut folder, note_lost)?;
        self.summary.print(folder.results())
    }
}
