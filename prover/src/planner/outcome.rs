//! The options of a run, and the parts of its `Solution`.

use crate::arith::Poly;
use crate::curve::Abscissa;
use crate::curve::model::QuinticModel;
use rug::Rational;
use std::sync::Arc;
use std::time::Duration;

/// Receives one line whenever the prover starts something new.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// The settings of one run.
#[derive(Clone)]
pub struct Options {
    /// After this time the run stops with what is settled.
    pub time_limit: Option<Duration>,
    /// The bound of the first point search, on a reduced model of the curve.
    pub search_height: u32,
    /// Assume nothing, not even GRH.
    pub unconditional: bool,
    /// Also prove the whole of Z_δ(Q) for each twist.
    pub twist_points: bool,
    pub survey: Option<Survey>,
    pub progress: Option<Progress>,
}

/// Asks for more than a proof needs, to compare with another program's descent: the certificate
/// lists the given twists too, and bounds the rank of E(K) for every twist and every factor.
#[derive(Clone)]
pub struct Survey {
    /// The model to use. Z_δ depends on which Weierstrass point is at ∞.
    pub model: QuinticModel,
    /// Polynomials in θ. One outside the Selmer group of J is not listed.
    pub deltas: Vec<Poly<Rational>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: None,
            search_height: 1000,
            unconditional: false,
            twist_points: false,
            survey: None,
            progress: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The checker accepted a complete proof.
    Proved,
    Incomplete,
    /// Only from the released `prove`, for a curve without a rational Weierstrass point.
    Unsupported,
}

/// How a twist was settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Elliptic,
    Jacobian,
    TwoAdic,
}

/// What is known of one twist. The ranks are those of its elliptic curve E(K).
#[derive(Clone, Debug)]
pub struct TwistOutcome {
    /// `None` if the twist is open.
    pub route: Option<Route>,
    /// The bound on the rank from the 2-Selmer group alone.
    pub selmer_rank: Option<usize>,
    /// The bound after the Cassels–Tate pairing.
    pub rank_bound: Option<usize>,
    /// The rank, if the generators reach the bound.
    pub rank: Option<usize>,
    pub x: Vec<Abscissa>,
}

#[derive(Clone, Debug)]
pub struct StageTime {
    pub stage: &'static str,
    pub time: Duration,
}
