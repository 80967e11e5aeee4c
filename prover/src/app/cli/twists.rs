//! `g2cert twists`.

use super::arguments::{CurveArgument, not_a_flag, seconds};
use super::export::Format;
use super::{Exit, terminal};
use crate::app::input::{self, InputError};
use crate::app::output::json;
use crate::app::output::paste::Language;
use crate::app::output::twist_listing::{Entry, Group, Listing};
use crate::app::sextic_twists::SexticTwists;
use crate::arith::notation::{Notation, joined};
use crate::arith::unable::Unable;
use crate::arith::{Poly, Rationals};
use crate::curve::explicit_covers::{Correspondence, Degenerate, Family, LocalSolubility};
use crate::curve::model::{QuinticModel, weierstrass_points};
use crate::curve::{Abscissa, Curve};
use crate::jacobian::SelmerClasses;
use crate::planner::deadline::Deadline;
use miette::miette;
use rug::Rational;
use std::time::{Duration, Instant};

const EXAMPLES: &str = "\
Examples:
  g2cert twists \"[[0,1,1,-2,-1,1],[1]]\" --all
  g2cert twists \"x^6 + 4x^5 + 4x^4 - 8x^3 - 4x^2 + 4x\" --delta \"X^2 + X - 1\" --json
  g2cert twists \"x^6 - 4x^4 + 10x^3 - 8x^2 + 1\" --root 1 --format gp";

/// Print the two-covers of a curve, their elliptic quotients and their local solubility
///
/// The equations are those of Hast's "Explicit two-cover descent for genus 2 curves", on a sextic
/// y^2 = f(x) with a rational root. A sextic keeps its coordinates; a quintic is inverted first.
/// Without --delta or --all, the twists are those whose cover W has points everywhere locally.
///
/// For a curve without a rational Weierstrass point, it prints the covers of genus 17 that survive
/// the descent of `prove`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Twists {
    #[command(flatten)]
    curve: CurveArgument,
    /// The x of the rational Weierstrass point on the given model, or oo [default: the simplest]
    #[arg(long, value_name = "A", allow_hyphen_values = true, value_parser = not_a_flag)]
    root: Option<String>,
    /// Only the twist by this polynomial, in the sextic's variable
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, value_parser = not_a_flag)]
    delta: Option<String>,
    /// The whole 2-Selmer group of the Jacobian
    #[arg(long, conflicts_with = "delta")]
    all: bool,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    time_limit: Duration,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print each Z and E as code for magma, sage or gp
    #[arg(long, value_enum, ignore_case = true, hide_possible_values = true)]
    #[arg(conflicts_with = "json")]
    format: Option<Format>,
}

/// Why there is no listing.
enum Failure {
    Input(InputError),
    Unable(Unable),
}

impl From<Unable> for Failure {
    fn from(unable: Unable) -> Self {
        Self::Unable(unable)
    }
}

impl From<Degenerate> for Failure {
    fn from(why: Degenerate) -> Self {
        Self::Unable(Unable::failed(why.to_string()))
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

/// What is printed, and whether it leaves nothing undecided.
struct Answer {
    text: String,
    is_complete: bool,
}

impl Twists {
    pub fn run(self) -> miette::Result<Exit> {
        let not_code = || miette!("twists are written as code only for magma, sage and gp");
        let language = self.format.map(|f| f.language().ok_or_else(not_code));
        let language = language.transpose()?;
        let curve = self.curve.read()?.curve;
        let root = self.root.as_deref().map(parse_root).transpose()?;
        let delta = self.delta.as_deref();
        let delta = delta.map(|text| input::parse_polynomial("delta", text));
        let delta = delta.transpose()?.map(|c| Poly::new(c, &Rationals));
        let (as_json, deadline) = (
            self.json,
            Deadline::new(Instant::now(), Some(self.time_limit)),
        );
        let spinner = terminal::spinner().with_message("computing the twists");
        let answer = deadline.wait_for(move || self.answer(&curve, root, delta, language));
        drop(spinner);
        match answer.unwrap_or_else(|unable| Err(unable.into())) {
            Ok(Answer { text, is_complete }) => {
                terminal::print(text)?;
                Ok(if is_complete {
                    Exit::Success
                } else {
                    Exit::Incomplete
                })
            }
            Err(Failure::Input(error)) => Err(error.into()),
            Err(Failure::Unable(unable)) => give_up(&unable, as_json),
        }
    }

    fn answer(
        &self,
        curve: &Curve,
        root: Option<Abscissa>,
        delta: Option<Poly<Rational>>,
        language: Option<Language>,
    ) -> Result<Answer, Failure> {
        let roots = weierstrass_points(curve)?;
        if roots.is_empty() {
            return self.without_root(curve, language);
        }
        let listing = self.listing(curve, &choose_root(&roots, root)?, delta)?;
        Ok(Answer {
            text: match language {
                Some(language) => listing.code(language),
                None if self.json => listing.json().to_string(),
                None => listing.text(),
            },
            is_complete: listing.is_complete(),
        })
    }

    fn without_root(&self, curve: &Curve, language: Option<Language>) -> Result<Answer, Failure> {
        let flags = [
            ("--root", self.root.is_some()),
            ("--delta", self.delta.is_some()),
            ("--all", self.all),
        ];
        if let Some((flag, _)) = flags.into_iter().find(|(_, is_given)| *is_given) {
            let message =
                format!("{flag} needs a rational Weierstrass point, and the curve has none");
            let help = format!("without {flag}, the twists that survive the descent are listed");
            return Err(InputError::new(message).with_help(help).into());
        }
        let twists = SexticTwists::new(curve)?;
        Ok(Answer {
            text: match language {
                Some(language) => twists.code(language),
                None if self.json => twists.json().to_string(),
                None => twists.text(),
            },
            is_complete: true,
        })
    }

    fn listing(
        &self,
        curve: &Curve,
        root: &Abscissa,
        delta: Option<Poly<Rational>>,
    ) -> Result<Listing, Failure> {
        let model = QuinticModel::new(curve, root)?;
        let correspondence = Correspondence::new(model)?;
        let family = Family::new(correspondence.sextic.clone())?;
        let (mut group, mut entries) = (None, Vec::new());
        if let Some(delta) = delta {
            let twist = family.twist(&delta).map_err(|why| {
                let help = format!(
                    "f is {}",
                    Notation::Plain.polynomial(family.sextic.f(), "X")
                );
                Failure::Input(InputError::new(why.to_string()).with_help(help))
            })?;
            let delta = correspondence.quintic_delta(&delta)?;
            let local = LocalSolubility::new(&correspondence.model);
            entries.push(Entry {
                obstructions: local.and_then(|local| local.obstructions(&delta)),
                x: Vec::new(),
                twist,
            });
        } else {
            let selmer = match self.all {
                true => SelmerClasses::all(&correspondence)?,
                false => SelmerClasses::surviving(&correspondence)?,
            };
            group = Some(Group {
                dimension: selmer.dimension,
                needs_grh: selmer.needs_grh,
                is_whole: self.all,
            });
            for class in selmer.classes {
                entries.push(Entry {
                    twist: family.twist(&class.delta)?,
                    obstructions: Ok(class.obstructions),
                    x: class.x,
                });
            }
        }
        Ok(Listing {
            correspondence,
            family,
            group,
            entries,
        })
    }
}

fn give_up(unable: &Unable, as_json: bool) -> miette::Result<Exit> {
    let (status, reason) = ("incomplete", unable.to_string());
    let help = match unable {
        Unable::Time => "; raise it with --time-limit",
        _ => "",
    };
    terminal::note(format_args!("g2cert: {status}: {reason}{help}"));
    if as_json {
        terminal::print(serde_json::json!({"status": status, "reason": reason}))?;
    }
    Ok(Exit::Incomplete)
}

fn parse_root(text: &str) -> Result<Abscissa, InputError> {
    if ["oo", "inf", "infinity", "∞"].contains(&text.trim().to_lowercase().as_str()) {
        return Ok(Abscissa::Infinity);
    }
    match Poly::new(input::parse_polynomial("root", text)?, &Rationals) {
        root if root.degree() == 0 => Ok(Abscissa::Finite(root.coefficient(0, &Rationals))),
        _ => Err(InputError::new("--root must be a rational number, or oo")),
    }
}

/// `roots` has the simplest first.
fn choose_root(roots: &[Abscissa], wanted: Option<Abscissa>) -> Result<Abscissa, InputError> {
    let root = wanted.unwrap_or_else(|| roots[0].clone());
    if roots.contains(&root) {
        return Ok(root);
    }
    let message = format!(
        "there is no Weierstrass point over x = {}",
        json::abscissa(&root)
    );
    let choices = joined(roots.iter().map(json::abscissa), ", ");
    let help = format!("on the given model, --root may be {choices}");
    Err(InputError::new(message).with_help(help))
}
