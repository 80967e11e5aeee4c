//! `g2cert export`.

use super::{Exit, certificate_file, terminal};
use crate::app::output::paste::{Language, PointList};
use crate::app::output::{certified_twists, csv, twist_code};
use g2cert_check::certificate::Stored;
use miette::miette;
use serde_json::json;
use std::collections::BTreeSet;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  g2cert export c.cert --format magma
  g2cert export c.cert --format affine
  g2cert export c.cert --format lmfdb --label 6443.a.6443.1
  g2cert export c.cert --format gp --twists -o twists.gp && gp twists.gp";

/// Check a certificate, and print its points or its twists for another system
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The certificate, or - for standard input
    file: PathBuf,
    /// The system to paste into
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// Also define each Z_δ and E, with their points (Magma, Sage and GP)
    #[arg(long)]
    twists: bool,
    /// The curve's label, for the LMFDB's row and for CSV
    #[arg(long)]
    label: Option<String>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Magma,
    Sage,
    #[value(alias = "pari")]
    Gp,
    #[value(alias = "tex")]
    Latex,
    Lmfdb,
    /// The equation, and pairs (x, y)
    Affine,
    Csv,
}

impl Format {
    pub fn language(self) -> Option<Language> {
        match self {
            Self::Magma => Some(Language::Magma),
            Self::Sage => Some(Language::Sage),
            Self::Gp => Some(Language::Gp),
            Self::Latex | Self::Lmfdb | Self::Affine | Self::Csv => None,
        }
    }

    /// The LMFDB's row has no room for the assumptions, so they go to standard error.
    pub fn points(self, list: &PointList, label: Option<&str>, proof: Option<&Stored>) -> String {
        match (self, self.language()) {
            (_, Some(language)) => list.code(language),
            (Self::Latex, None) => list.latex(),
            (Self::Affine, None) => list.affine(),
            (Self::Csv, None) => format!("{}\n{}", csv::HEADER, csv_line(list, label, proof)),
            (_, None) => {
                terminal::note(list.standing());
                list.lmfdb_row(label)
            }
        }
    }
}

fn csv_line(list: &PointList, label: Option<&str>, proof: Option<&Stored>) -> String {
    let certificate = proof.and_then(|stored| stored.upgraded().ok());
    let obstacles = certificate.iter().flat_map(|c| &c.obstacles);
    let kinds: BTreeSet<String> = obstacles
        .filter_map(|obstacle| Some(json!(obstacle.kind).as_str()?.to_owned()))
        .collect();
    let criteria = proof.into_iter().flat_map(Stored::unrefereed);
    let line = csv::Line {
        label: label.unwrap_or_default(),
        curve: Some(list.curve),
        status: list.proof.map_or("incomplete", |_| "proved"),
        points: Some(list.points),
        assumes_grh: certificate.as_ref().map(|c| !c.assumptions.is_empty()),
        unrefereed: criteria.map(|criterion| criterion.name).collect(),
        obstacles: kinds.iter().map(String::as_str).collect(),
        seconds: None,
    };
    line.to_string()
}

impl Export {
    pub fn run(self) -> miette::Result<Exit> {
        let not_code = || miette!("--twists needs --format magma, sage or gp");
        let language = self
            .twists
            .then(|| self.format.language().ok_or_else(not_code))
            .transpose()?;
        let verified = certificate_file::verify(&self.file)?;
        let theorem = verified.theorem();
        let list = PointList {
            curve: &verified.curve(),
            points: &verified.points(),
            proof: theorem.complete.then_some(&theorem.assumptions),
        };
        let mut text = self
            .format
            .points(&list, self.label.as_deref(), Some(verified.stored()));
        if let Some(language) = language {
            let twists = certified_twists(&verified)
                .map_err(|unable| miette!("cannot write the twists: {unable}"))?;
            let code = match twists.is_empty() && theorem.complete {
                true => language.comment("No twist survives the local conditions."),
                false => twist_code::twists(&twists, language),
            };
            text += &format!("\n\n{code}");
        }
        match &self.output {
            Some(output) => certificate_file::write_derived(&self.file, output, &text)?,
            None => terminal::print(text)?,
        }
        Ok(Exit::of_theorem(theorem))
    }
}
