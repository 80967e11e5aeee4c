//! What an accepted certificate proves.

use crate::certificate::{Assumption, Rat};
use crate::prelude::*;
use std::fmt::{self, Display, Formatter};

/// What is meant by GRH for a field.
const GRH: &str = "That is GRH for the Hecke L-functions of the characters of the field's class \
                   group: none has a zero with real part above 1/2.";

/// The statement that the checker vouches for, under `assumptions`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theorem {
    /// Whether `points` is the whole of C(Q). If not, they are merely points of the curve.
    pub complete: bool,
    /// f and h in y² + h(x)y = f(x).
    pub curve: [Vec<Rat>; 2],
    /// (x, y, z) with weights (1, 3, 1).
    pub points: Vec<[Rat; 3]>,
    pub assumptions: Vec<Assumption>,
    /// Whether a settled twist's `x` covers Z_δ(Q), and not only the points of C.
    pub twist_points: bool,
    /// The rank of J(Q). Absent if the certificate has no descent, as when C has no point at some
    /// place, or covers an elliptic curve of rank 0.
    pub jacobian: Option<Rank>,
    /// One for each twist of the certificate, in its order.
    pub twists: Vec<TwistResult>,
}

/// What is proved of one twist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TwistResult {
    /// The first listed place (0 is the real one) at which the twist has no point of C.
    pub obstructed_at: Option<Integer>,
    /// How `x` is shown complete. Absent if the certificate gives no settlement.
    pub route: Option<Route>,
    /// The x-coordinates of the twist's listed points, on the user's model.
    pub x: Vec<Abscissa>,
    /// The rank of E(K) for each of the twist's quotients.
    pub quotients: Vec<Rank>,
}

/// How a twist is settled. A `quotient` is an index into the twist's quotients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// By the sieve and Chabauty's method on E(K).
    Elliptic { quotient: usize },
    /// By the sieve and Chabauty's method on J(Q).
    Jacobian,
    /// By the sieve on J(Q), and Chabauty's method at 2 on E(K). If its discs use several
    /// quotients, this is the first that it lists.
    TwoAdic { quotient: usize },
}

/// A point of P¹(Q).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Abscissa {
    Finite(Rational),
    Infinity,
}

/// What is proved of the rank of a Mordell–Weil group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank {
    /// The dimension of the rational 2-torsion.
    pub two_torsion: usize,
    /// The bound on the rank from the 2-descent alone.
    pub selmer_bound: usize,
    /// The bound after the Cassels–Tate pairing, or for J after the ranks of its elliptic factors.
    pub bound: usize,
    /// The rank, if the generators reach the bound.
    pub rank: Option<usize>,
}

impl Display for Abscissa {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Finite(x) => x.fmt(out),
            Self::Infinity => out.write_str("∞"),
        }
    }
}

/// The statement, for a person to read.
impl Display for Theorem {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let spelled = |list: &Vec<Rat>| polynomial(list.iter().map(|c| c.0.clone()));
        let [f, h] = self.curve.each_ref().map(spelled);
        let left = format!("y^2 + ({h})*y").replace(" + (0)*y", "");
        let equation = format!("{left} = {f}");
        let extent = if self.complete { "exactly" } else { "at least" };
        let plural = if self.points.len() == 1 { "" } else { "s" };
        let count = format!("{extent} {} rational point{plural}", self.points.len());
        match (self.points.is_empty(), self.complete) {
            (true, true) => writeln!(out, "{equation} has no rational points.")?,
            (true, false) => writeln!(out, "No rational point of {equation} is listed.")?,
            (false, _) => writeln!(out, "{equation} has {count}, with weights (1, 3, 1):")?,
        }
        for [x, y, z] in &self.points {
            writeln!(out, "  ({} : {} : {})", x.0, y.0, z.0)?;
        }
        if self.jacobian.is_none() {
            let reason = match (self.complete, self.points.is_empty()) {
                (true, true) => "It lacks a local point, or covers an elliptic curve of rank 0.",
                (true, false) => "It covers an elliptic curve of rank 0.",
                (false, true) => "There is no descent, so there may be some.",
                (false, false) => "There is no descent, so there may be others.",
            };
            writeln!(out, "{reason}")?;
        }
        for (index, twist) in self.twists.iter().enumerate() {
            let x = twist.x.mapped(Abscissa::to_string).join(", ");
            if !twist.is_settled(self.twist_points) {
                writeln!(out, "Twist {index} is open.")?;
            } else if self.twist_points && twist.x.is_empty() {
                writeln!(out, "Twist {index} has no points.")?;
            } else if self.twist_points {
                writeln!(out, "Twist {index} has its points over x in {{{x}}}.")?;
            }
        }
        for Assumption::Grh { field } in &self.assumptions {
            let field = polynomial(field.iter().map(|c| (&c.0).into()));
            writeln!(out, "This assumes GRH for the field of {field}.")?;
        }
        if self.assumptions.is_empty() {
            return writeln!(out, "This assumes nothing.");
        }
        writeln!(out, "{GRH}")
    }
}

impl TwistResult {
    /// Whether the twist has no points but those over `x`: of C, or with `twist_points` of Z_δ.
    pub fn is_settled(&self, twist_points: bool) -> bool {
        self.route.is_some() || (self.obstructed_at.is_some() && !twist_points)
    }
}

fn polynomial(ascending: impl Iterator<Item = Rational>) -> String {
    let term = |(power, coefficient): (usize, Rational)| {
        let exponent = (power > 1).then(|| format!("^{power}"));
        let monomial = format!("x{}", exponent.unwrap_or_default());
        match coefficient.to_string().as_str() {
            "0" => None,
            constant if power == 0 => Some(constant.into()),
            unit @ ("1" | "-1") => Some(unit.replace('1', &monomial)),
            factor => Some(format!("{factor}*{monomial}")),
        }
    };
    let terms = ascending.enumerate().filter_map(term);
    let sum = terms.reduce(|lower, term| format!("{term} + {lower}"));
    sum.unwrap_or("0".into()).replace("+ -", "- ")
}
