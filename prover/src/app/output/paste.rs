//! A curve and its points, ready to paste into another system.

use super::summary::hypothesis;
use crate::arith::notation::{Notation, joined};
use crate::curve::{Curve, Point};
use g2cert_check::certificate::Assumption;
use rug::Rational;
use std::cmp::Ordering;

/// A computer algebra system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    Magma,
    Sage,
    Gp,
}

impl Language {
    /// The text must be ours and on one line.
    pub fn comment(self, text: &str) -> String {
        match self {
            Self::Magma => format!("// {text}"),
            Self::Sage => format!("# {text}"),
            Self::Gp => format!("\\\\ {text}"),
        }
    }

    pub fn assign(self, name: &str, value: &str) -> String {
        match self {
            Self::Magma => format!("{name} := {value};"),
            Self::Sage => format!("{name} = {value}"),
            Self::Gp => format!("{name} = {value};"),
        }
    }
}

/// `(x, y)`, or `oo`. Two points at infinity are `oo+` and `oo-`, by the sign of 2y + h.
pub(crate) fn affine(curve: &Curve, Point { x, y, z }: &Point) -> String {
    if *z != 0 {
        let cube = z.clone().square() * z;
        return format!("({}, {})", Rational::from((x, z)), y.clone() / cube);
    }
    let sign = match (curve.h_at(x, z) + y + y).cmp0() {
        Ordering::Less => "-",
        Ordering::Equal => "",
        Ordering::Greater => "+",
    };
    format!("oo{sign}")
}

/// Points of a curve, and what is known of them.
pub struct PointList<'a> {
    pub curve: &'a Curve,
    pub points: &'a [Point],
    /// The assumptions under which the list is proved complete, if it is.
    pub proof: Option<&'a [Assumption]>,
}

impl PointList<'_> {
    /// Statements that define `C` and `points`.
    pub fn code(&self, language: Language) -> String {
        let [f, h] = [&self.curve.f, &self.curve.h].map(|p| Notation::Code.polynomial(p, "x"));
        let triples = |open: &str, close: &str| {
            let triple = |p: &Point| format!("{open}{}{close}", joined(p.coordinates(), ", "));
            language.assign(
                "points",
                &format!("[{}]", joined(self.points.iter().map(triple), ", ")),
            )
        };
        let statements = match language {
            Language::Magma => vec![
                "R<x> := PolynomialRing(Rationals());".to_owned(),
                format!("C := HyperellipticCurve(R!({f}), R!({h}));"),
                triples("C![", "]"),
            ],
            // Sage's own coordinates at infinity depend on its version.
            Language::Sage => vec![
                "R.<x> = PolynomialRing(QQ)".to_owned(),
                format!("C = HyperellipticCurve(R({f}), R({h}))"),
                triples("(", ")"),
                "affine_points = [C(a/c, b/c^3) for (a, b, c) in points if c != 0]".to_owned(),
            ],
            Language::Gp => vec![format!("C = [{f}, {h}];"), triples("[", "]")],
        };
        let comment = language.comment(&format!("{} Weights (1, 3, 1).", self.standing()));
        joined([comment].into_iter().chain(statements), "\n")
    }

    /// An unnumbered `gather` of amsmath.
    pub fn latex(&self) -> String {
        let point = |p: &Point| {
            format!(
                "({})",
                joined(p.coordinates().map(|c| Notation::Latex.number(&c)), " : ")
            )
        };
        let rows = self
            .points
            .chunks(4)
            .map(|row| joined(row.iter().map(point), ", "));
        let relation = if self.proof.is_some() {
            "="
        } else {
            r"\supseteq"
        };
        format!(
            "% {}\n\\begin{{gather*}}\nC\\colon {} \\\\\nC(\\mathbb{{Q}}) {relation} \\{{{}\\}}\n\\end{{gather*}}",
            self.standing(),
            Notation::Latex.equation(&self.curve.f, &self.curve.h),
            joined(rows, ", \\\\\n"),
        )
    }

    /// The equation, and the set of points as pairs (x, y).
    pub(crate) fn affine(&self) -> String {
        let relation = if self.proof.is_some() { '=' } else { '⊇' };
        let points = joined(self.points.iter().map(|p| affine(self.curve, p)), ", ");
        format!(
            "# {}\nC: {}\nC(Q) {relation} {{{points}}}",
            self.standing(),
            self.curve
        )
    }

    /// A row of the LMFDB's table `g2c_ratpts`, as its API writes one, with the `eqn` that the points
    /// lie on. The table has no column for an assumption, so the caller must tell the user of any.
    pub fn lmfdb_row(&self, label: Option<&str>) -> String {
        let number = |c: Rational| {
            if c.is_integer() {
                c.to_string()
            } else {
                format!("\"{c}\"")
            }
        };
        let triple = |p: &Point| format!("[{}]", joined(p.coordinates().map(number), ","));
        format!(
            "{{\"label\":{},\"eqn\":\"{}\",\"rat_pts\":[{}],\"rat_pts_v\":{}}}",
            serde_json::Value::from(label),
            self.curve.coefficient_lists(),
            joined(self.points.iter().map(triple), ","),
            self.proof.is_some()
        )
    }

    /// One sentence on whether the list is complete.
    pub fn standing(&self) -> String {
        match self.proof {
            Some(assumptions) => {
                format!("All rational points, proved {}.", hypothesis(assumptions))
            }
            None => "The rational points found. The list is not proved complete.".to_owned(),
        }
    }
}
