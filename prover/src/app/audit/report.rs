//! The judgement of one claim, as JSON and as text.

use crate::app::output::summary::hypothesis;
use crate::arith::notation::joined;
use crate::curve::{Curve, Point};
use crate::planner::solution::Solution;
use g2cert_check::certificate::v2::{Assumption, Obstacle, ObstacleKind};
use g2cert_check::text::escaped;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Display, Formatter};

/// In ascending order of concern, so the verdict on several statements is their maximum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Confirmed,
    #[default]
    Undecided,
    Refuted,
}

/// Numbers are decimal strings, and a point has weights (1, 3, 1) on the claim's model.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub verdict: Verdict,
    pub label: Option<String>,
    /// f and h. `None` for a row that could not be read.
    pub curve: Option<[Vec<String>; 2]>,
    /// Rational points that the claim leaves out.
    pub missing: Vec<[String; 3]>,
    pub not_on_curve: Vec<[String; 3]>,
    pub mistake: Option<Mistake>,
    /// A sentence for a person.
    pub reason: String,
    /// One for each inner claim of a result file.
    pub findings: Vec<Finding>,
    pub assumptions: Vec<Assumption>,
    pub obstacles: Vec<Obstacle>,
    pub digest: Option<String>,
    /// The path of the certificate, if it was kept.
    pub certificate: Option<String>,
    pub seconds: f64,
}

/// A misreading that accounts for every false point of a claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mistake {
    /// `weight` or `model`.
    pub kind: String,
    pub detail: String,
    /// The points that were meant.
    pub corrected: Vec<[String; 3]>,
    /// The verdict on the claim that they are all.
    pub corrected_verdict: Verdict,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    /// The claim's place in its file, as in `twists[1].g1[0].rank`.
    pub claim: String,
    pub verdict: Verdict,
    pub detail: String,
}

impl Report {
    /// Adds what a run of the prover assumed, and what stopped it.
    pub(super) fn record(&mut self, solution: &Solution) {
        for assumption in &solution.assumptions {
            if !self.assumptions.contains(assumption) {
                self.assumptions.push(assumption.clone());
            }
        }
        let obstacles = solution.obstacles.iter();
        self.obstacles.extend(obstacles.map(|o| Obstacle {
            kind: o.kind,
            twist: o.twist,
        }));
    }

    pub(super) fn about(curve: &Curve) -> Self {
        let spelled =
            [&curve.f, &curve.h].map(|part| part.iter().map(ToString::to_string).collect());
        Self {
            curve: Some(spelled),
            ..Self::default()
        }
    }
}

pub(super) fn spelled<'a>(points: impl IntoIterator<Item = &'a Point>) -> Vec<[String; 3]> {
    points
        .into_iter()
        .map(|point| point.coordinates().map(|c| c.to_string()))
        .collect()
}

impl Display for Verdict {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Confirmed => "confirmed",
            Self::Undecided => "undecided",
            Self::Refuted => "refuted",
        })
    }
}

/// A line for the verdict, and one for each thing that differs or is open.
impl Display for Report {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        if let Some(label) = &self.label {
            write!(formatter, "{label}: ")?;
        }
        write!(formatter, "{}", self.verdict)?;
        if self.verdict == Verdict::Confirmed {
            write!(formatter, ", {}", hypothesis(&self.assumptions))?;
        }
        write!(formatter, ": {}", self.reason)?;
        let mut list = |title: &str, points: &[[String; 3]]| match points {
            [] => Ok(()),
            _ => {
                let points = points
                    .iter()
                    .map(|point| format!("({})", point.join(" : ")));
                write!(formatter, "\n  {title}: {}", joined(points, ", "))
            }
        };
        list("not on the curve", &self.not_on_curve)?;
        list("missing", &self.missing)?;
        if let Some(Mistake {
            detail,
            corrected_verdict,
            ..
        }) = &self.mistake
        {
            write!(formatter, "\n  likely mistake: {detail}")?;
            write!(
                formatter,
                "\n  with that corrected, the claim is {corrected_verdict}"
            )?;
        }
        for finding in self
            .findings
            .iter()
            .filter(|finding| finding.verdict != Verdict::Confirmed)
        {
            write!(
                formatter,
                "\n  {} is {}: {}",
                finding.claim, finding.verdict, finding.detail
            )?;
        }
        let ran_out = self
            .obstacles
            .iter()
            .any(|obstacle| obstacle.kind == ObstacleKind::Time);
        if ran_out && self.verdict == Verdict::Undecided {
            write!(formatter, "\n  a longer --time-limit may decide more")?;
        }
        match &self.certificate {
            Some(path) => write!(formatter, "\n  certificate: {}", escaped(path)),
            None => Ok(()),
        }
    }
}
