//! What a run of the prover answers.

use super::outcome::{StageTime, Status, TwistOutcome};
use crate::curve::Point;
use g2cert_check::certificate::v2::ObstacleKind;
use g2cert_check::certificate::{Assumption, Stored};
use g2cert_check::{Criterion, Rank};

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    pub status: Status,
    /// The points found, on the user's model. They are all of C(Q) if the status is `Proved`.
    pub points: Vec<Point>,
    pub assumptions: Vec<Assumption>,
    pub obstacles: Vec<Obstacle>,
    /// What is proved of the rank of J(Q), if there was a descent.
    pub jacobian: Option<Rank>,
    /// The twists that survive the local conditions, in the certificate's order.
    pub twists: Vec<TwistOutcome>,
    /// A complete or partial certificate that the checker accepted.
    pub certificate: Option<Stored>,
    /// The time spent in each stage, in the order of first use.
    pub stages: Vec<StageTime>,
}

impl Solution {
    /// One of which the checker has said nothing yet.
    pub(super) fn unchecked(points: Vec<Point>, obstacles: Vec<Obstacle>) -> Self {
        Self {
            status: Status::Incomplete,
            points,
            assumptions: Vec::new(),
            obstacles,
            jacobian: None,
            twists: Vec::new(),
            certificate: None,
            stages: Vec::new(),
        }
    }

    /// The criteria in its certificate that are new and not refereed.
    pub(crate) fn unrefereed(&self) -> Vec<&'static Criterion> {
        let certificate = self.certificate.as_ref();
        certificate.map(Stored::unrefereed).unwrap_or_default()
    }
}

/// Why the proof is not complete.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    pub kind: ObstacleKind,
    /// An index into the twists.
    pub twist: Option<usize>,
    /// A sentence for a person.
    pub detail: String,
}
