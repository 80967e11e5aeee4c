//! What the site shows of one curve.

use crate::app::batch::{Record, Status};
use crate::app::input::lmfdb::{Label, discriminant};
use crate::app::input::parse_curve;
use crate::app::output::csv;
use crate::app::verified::Verified;
use crate::arith::notation::joined;
use crate::curve::{Curve, Point};
use rug::{Float, Integer, Rational};
use serde::Serialize;

/// A row of the table. The page's script reads the fields by these names.
#[derive(Clone, Default, Serialize)]
pub struct Row {
    pub label: String,
    pub(super) equation: String,
    pub(super) status: &'static str,
    pub(super) points: Option<usize>,
    #[serde(flatten)]
    pub(super) evidence: Evidence,
    pub(super) obstacles: Vec<String>,
    /// The obstacles in words, or why the certificate is refused.
    pub detail: String,
    /// Absolute, and of the model as given.
    pub(super) discriminant: String,
    pub(super) log_discriminant: Option<f64>,
    pub(super) seconds: f64,
    pub(super) digest: Option<String>,
    /// The address of the label's page.
    #[serde(skip_serializing_if = "Option::is_none")]
    lmfdb: Option<String>,
    #[serde(skip)]
    curve: Option<Curve>,
}

/// What an accepted certificate adds to its row.
#[derive(Clone, Default, Serialize)]
pub(super) struct Evidence {
    /// The bound on the rank of J(Q).
    rank_bound: Option<usize>,
    /// Whether generators reach that bound.
    rank_is_known: bool,
    pub(super) grh: bool,
    #[serde(skip)]
    pub(super) unrefereed: Vec<&'static str>,
    /// For each twist, how many x the points of Z_δ have. Empty unless all of that is proved.
    #[serde(skip)]
    pub(super) twist_counts: Vec<usize>,
    /// The decimal logarithm of the largest coordinate of those points.
    #[serde(skip)]
    pub(super) log_height: Option<f64>,
}

pub(super) const INVALID: &str = "invalid";

impl Row {
    /// On the record's word alone.
    pub(crate) fn new(record: &Record) -> Self {
        let curve = record.equation().and_then(|text| parse_curve(&text).ok());
        let discriminant = curve.as_ref().and_then(discriminant);
        Self {
            label: record.label.clone(),
            equation: curve.as_ref().map(Curve::to_string).unwrap_or_default(),
            status: record.status.name(),
            points: Some(record.points.len())
                .filter(|&count| count > 0 || record.certificate.is_some()),
            obstacles: record
                .obstacle_kinds()
                .into_iter()
                .map(String::from)
                .collect(),
            detail: joined(
                record.obstacles.iter().map(|obstacle| &obstacle.detail),
                "\n",
            ),
            log_discriminant: discriminant.as_ref().map(log10),
            discriminant: discriminant
                .map(|value| value.to_string())
                .unwrap_or_default(),
            seconds: record.seconds,
            lmfdb: Label::parse(&record.label).map(|label| label.page()),
            curve,
            ..Self::default()
        }
    }

    pub(super) fn invalid(record: &Record, detail: String) -> Self {
        Self {
            status: INVALID,
            points: None,
            obstacles: Vec::new(),
            detail,
            ..Self::new(record)
        }
    }

    pub(super) fn verified(record: &Record, evidence: &Evidence) -> Self {
        Self {
            evidence: evidence.clone(),
            digest: record.digest().map(String::from),
            ..Self::new(record)
        }
    }

    /// Its line of CSV.
    pub(crate) fn csv(&self, record: &Record) -> String {
        let points: Vec<Point> = record.points.iter().filter_map(Point::from_claim).collect();
        let has_certificate = record.certificate.is_some() && !self.is_invalid();
        let line = csv::Line {
            label: &self.label,
            curve: self.curve.as_ref(),
            status: self.status,
            points: self.points.map(|_| &points[..]),
            assumes_grh: has_certificate.then_some(!record.assumptions.is_empty()),
            unrefereed: match self.digest {
                Some(_) => self.evidence.unrefereed.clone(),
                None => record.unrefereed(),
            },
            obstacles: self.obstacles.iter().map(String::as_str).collect(),
            seconds: Some(self.seconds),
        };
        line.to_string()
    }

    pub fn is_invalid(&self) -> bool {
        self.status == INVALID
    }

    pub(super) fn has(&self, status: Status) -> bool {
        self.status == status.name()
    }
}

impl Evidence {
    pub fn of(verified: &Verified) -> Self {
        let theorem = verified.theorem();
        let criteria = verified.stored().unrefereed().into_iter();
        let mut evidence = Self {
            rank_bound: theorem.jacobian.map(|rank| rank.bound),
            rank_is_known: theorem.jacobian.is_some_and(|rank| rank.rank.is_some()),
            grh: !theorem.assumptions.is_empty(),
            unrefereed: criteria.map(|criterion| criterion.name).collect(),
            ..Self::default()
        };
        if theorem.complete && theorem.twist_points {
            let surviving = theorem
                .twists
                .iter()
                .filter(|twist| twist.obstructed_at.is_none());
            evidence.twist_counts = surviving.map(|twist| twist.x.len()).collect();
            let twists = verified
                .upgraded()
                .descent
                .iter()
                .flat_map(|descent| &descent.twists);
            let heights = twists.flat_map(|twist| &twist.points).filter_map(|point| {
                let content = point.iter().fold(Integer::new(), |gcd, v| gcd.gcd(&v.0));
                Some(point.iter().map(|v| v.0.clone().abs()).max()? / content)
            });
            evidence.log_height = heights.max().map(|height| log10(&height.into()));
        }
        evidence
    }
}

fn log10(value: &Rational) -> f64 {
    Float::with_val(64, value).log10().to_f64()
}
