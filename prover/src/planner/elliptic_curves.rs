//! The quotients of one model, the cheapest first. Their fields are the dear part, so each is built
//! only when a pass can afford it, and all twists share it.

use super::context::Context;
use super::pass::Pass;
use crate::arith::unable::Unable;
use crate::curve::algebra::Factor;
use crate::curve::root_pairs::{PairOrbit, RootPair, pair_orbits};
use crate::curve::selmer::Jacobian;
use crate::elliptic::coverings;
use crate::fields::units::estimated_seconds;
use g2cert_check::limits;
use std::sync::Arc;

const CUBIC_ALGEBRA: &str = "cubic algebra";

/// A pair of roots, and the untwisted elliptic curve with the fields of its cubic algebra.
#[derive(Clone)]
pub struct UntwistedCurve {
    pub factor: Arc<Factor>,
    pub curve: Arc<Jacobian>,
    /// The index of the factor of A, if the pair is its root and ∞.
    pub with_infinity: Option<usize>,
}

/// How far a quotient has got.
enum State {
    /// The root of a factor of A with ∞. These are always built, in the first pass.
    WithInfinity(usize),
    Orbit(Box<PairOrbit>),
    /// K is known, and with it the cost of F.
    Priced {
        pair: Box<RootPair>,
        seconds: f64,
    },
    Built(UntwistedCurve),
    /// Its fields are beyond any effort, for this reason.
    OutOfReach(String),
    Failed(Unable),
}

struct Entry {
    /// [K : Q].
    degree: usize,
    state: State,
}

pub struct Curves(Vec<Entry>);

impl Curves {
    pub fn new(context: &Context) -> Result<Self, Unable> {
        let algebra = &context.descent.algebra;
        let with_infinity = algebra
            .factors
            .iter()
            .enumerate()
            .map(|(index, factor)| Entry {
                degree: factor.field.degree(),
                state: State::WithInfinity(index),
            });
        let mut entries: Vec<Entry> = with_infinity.filter(|_| !algebra.is_sextic()).collect();
        if context.run.uses_all_pairs(&context.model) {
            entries.extend(
                pair_orbits(&algebra.polynomial)?
                    .into_iter()
                    .map(|orbit| Entry {
                        degree: orbit.degree(),
                        state: State::Orbit(Box::new(orbit)),
                    }),
            );
        }
        entries.sort_by_key(|entry| entry.degree);
        Ok(Self(entries))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether the curve is yet to be built, over a field too large for coverings.
    pub fn is_dear(&self, index: usize) -> bool {
        let Entry { degree, state } = &self.0[index];
        *degree > coverings::MAX_DEGREE && matches!(state, State::Orbit(_) | State::Priced { .. })
    }

    /// Whether a later pass may build another curve.
    pub fn has_more(&self) -> bool {
        use State::{Built, Failed, OutOfReach};
        let is_done = |entry: &Entry| matches!(entry.state, Built(_) | OutOfReach(_) | Failed(_));
        !self.0.iter().all(is_done)
    }

    /// Why a curve that is within reach could not be built, if there is one.
    pub fn failure(&self) -> Option<Unable> {
        self.0.iter().find_map(|entry| match &entry.state {
            State::Failed(unable) => Some(unable.clone()),
            _ => None,
        })
    }

    /// Why the curves that are not built give nothing, one remark each.
    pub fn remarks(&self) -> Vec<String> {
        let remark = |Entry { degree, state }: &Entry| match state {
            State::Failed(unable) => Some(format!("over a field of degree {degree}, {unable}")),
            State::OutOfReach(why) => Some(format!("over a field of degree {degree}, {why}")),
            State::Priced { seconds, .. } => Some(format!(
                "the quotient over a field of degree {degree} would take about {seconds:.0} s more"
            )),
            _ => None,
        };
        self.0.iter().filter_map(remark).collect()
    }

    /// The curve, if it is built or the pass can afford it. Only the time limit is an error.
    pub fn get(
        &mut self,
        context: &Context,
        index: usize,
        pass: Pass,
    ) -> Result<Option<UntwistedCurve>, Unable> {
        let Entry { degree, state } = &mut self.0[index];
        loop {
            let next = match &*state {
                State::Built(curve) => return Ok(Some(curve.clone())),
                State::OutOfReach(_) | State::Failed(_) => return Ok(None),
                // Even K is left alone if the smallest F over it would be too dear.
                State::Orbit(_) if least_seconds(*degree) > pass.field_seconds => return Ok(None),
                State::Priced { seconds, .. } if *seconds > pass.field_seconds => return Ok(None),
                State::Orbit(orbit) => price(context, orbit),
                State::Priced { pair, seconds } => build_pair(context, pair, *seconds),
                &State::WithInfinity(index) => {
                    let factor = context.descent.algebra.factors[index].clone();
                    build(context, factor, Some(index), 0.0)
                }
            };
            *state = match next {
                Err(Unable::Time) => return Err(Unable::Time),
                next => next.unwrap_or_else(State::Failed),
            };
        }
    }
}

/// The estimate for the least field F over a K of this degree that occurs in practice.
fn least_seconds(degree: usize) -> f64 {
    estimated_seconds(2 * degree, 2.0 * degree as f64)
}

/// Builds K, and estimates the cost of the fields of F from it.
fn price(context: &Context, orbit: &PairOrbit) -> Result<State, Unable> {
    let algebra = &context.descent.algebra;
    let detail = format_args!("of degree {}", orbit.degree());
    context.run.stage("pairs of roots", detail, || {
        let pair = orbit.pair(&algebra.bad_primes)?;
        let degrees = algebra.cubic_degrees(&pair)?;
        if let Some(degree) = degrees.iter().find(|&&degree| degree > limits::DEGREE) {
            return Ok(State::OutOfReach(format!(
                "the cubic algebra has a field of degree {degree}, which is out of reach"
            )));
        }
        // A prime of a node enters F's discriminant with about 0.4 of its degree. It enters K's with
        // about 0.3, and with 4/15 in degree 15. The prime 2 does not follow that rule.
        let k = &pair.field;
        let growth = if k.degree() == 15 { 1.46 } else { 1.4 };
        let per_degree = growth * k.discriminant.to_f64().abs().log10() / k.degree() as f64;
        let estimate = |&degree: &usize| estimated_seconds(degree, per_degree * degree as f64);
        let seconds: f64 = degrees.iter().map(estimate).sum();
        if seconds.is_infinite() {
            return Ok(State::OutOfReach(
                "the cubic algebra's discriminant is out of reach".into(),
            ));
        }
        if let Some(limit) = context
            .run
            .options
            .time_limit
            .filter(|limit| seconds > limit.as_secs_f64())
        {
            let (degree, limit) = (3 * k.degree(), limit.as_secs_f64());
            let detail = format_args!(
                "of degree {degree} needs about {seconds:.0} s, beyond the limit of {limit} s"
            );
            context.run.announce(CUBIC_ALGEBRA, detail);
        }
        Ok(State::Priced {
            pair: Box::new(pair),
            seconds,
        })
    })
}

fn build_pair(context: &Context, pair: &RootPair, seconds: f64) -> Result<State, Unable> {
    let factor = context
        .descent
        .algebra
        .factor_of(pair, &context.run.cancel)?;
    build(context, factor, None, seconds)
}

/// `seconds` is the estimate, which the lines of progress give if it is long.
fn build(
    context: &Context,
    factor: Factor,
    with_infinity: Option<usize>,
    seconds: f64,
) -> Result<State, Unable> {
    let (run, bad_primes) = (context.run, &context.descent.algebra.bad_primes);
    let mut detail = format!("of degree {}", 3 * factor.field.degree());
    if seconds >= 1.0 {
        detail += &format!(", about {seconds:.0} s");
    }
    let mut last_tenth = 0;
    let mut report = |share: f64| {
        let tenth = (10.0 * share) as u32;
        if seconds >= 1.0 && std::mem::replace(&mut last_tenth, tenth) != tenth {
            run.announce(
                CUBIC_ALGEBRA,
                format_args!("{detail}: {}% of the units", 10 * tenth),
            );
        }
    };
    let curve = run.stage(CUBIC_ALGEBRA, format_args!("{detail}"), || {
        factor.elliptic_curve_with_progress(bad_primes, &run.cancel, &mut report)
    })?;
    Ok(State::Built(UntwistedCurve {
        factor: Arc::new(factor),
        curve: Arc::new(curve),
        with_infinity,
    }))
}
