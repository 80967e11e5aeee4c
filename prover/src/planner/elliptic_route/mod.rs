//! Settling a twist on one elliptic curve: the rank, the generators, then the sieve.

mod at_two;

use super::context::Context;
use super::draft::{Quotient, Settled, Step};
use super::elliptic_curves::UntwistedCurve;
use super::pass::Pass;
use crate::arith::unable::Unable;
use crate::curve::algebra::Factor;
use crate::curve::quotient::CoveringMap;
use crate::curve::selmer::{Jacobian, Selmer, Subgroup};
use crate::curve::twists::Twist;
use crate::elliptic::coverings::{self, Coverings};
use crate::sieve::{self, Group, ROUNDS};
use at_two::AtTwo;
use g2cert_check::certificate::v2::ObstacleKind;
use std::sync::Arc;

/// The work on one twist for one pair of roots, over its field K.
pub struct EllipticRoute {
    /// What is proved so far.
    pub quotient: Quotient,
    /// Counted from 1, for the lines of progress.
    twist_number: usize,
    curve: Jacobian,
    subgroup: Subgroup,
    coverings: Option<Coverings>,
    /// Whether the step of the pairing has had a turn, and whether it then went to work.
    is_bounded: bool,
    is_paired: bool,
    /// Once the known points reach the bound.
    group: Option<Group>,
    /// How many rounds of the sieve have failed.
    rounds: usize,
    at_two: Option<AtTwo>,
}

type Method = fn(&mut EllipticRoute, &Context, &mut Twist, Pass) -> Step;

/// In a large field, no more classes than this are paired.
const MAX_LARGE_PAIRED: usize = 8;

pub(super) const SIEVE: &str = "sieve on E";

/// The steps of a pass, in order.
pub(super) const STEPS: [(&str, Method); 3] = [
    ("pairing", EllipticRoute::bound_rank),
    ("generators of E", EllipticRoute::find_generators),
    (SIEVE, EllipticRoute::sieve),
];

impl EllipticRoute {
    /// Finds the Selmer group, and the points that the twist's own points give.
    pub(super) fn new(
        context: &Context,
        twist: &Twist,
        twist_number: usize,
        index: usize,
        untwisted: UntwistedCurve,
    ) -> Result<Self, Unable> {
        let (run, factor) = (context.run, &*untwisted.factor);
        let twisting_element = factor.twisting_element(&twist.delta)?;
        let (k, curve) = (&*factor.field, untwisted.curve.twist(&twisting_element));
        let selmer = run.stage(
            "Selmer groups",
            format_args!("for twist {twist_number}"),
            || Selmer::new(&curve, &run.cancel),
        )?;
        let subgroup = run.stage(
            "generators of E",
            format_args!("for twist {twist_number}"),
            || {
                let (map, mut subgroup) = (
                    CoveringMap::of(factor, &curve),
                    Subgroup::new(&curve, &selmer)?,
                );
                let lifts = twist
                    .points
                    .iter()
                    .map(|point| map.lift(&point.x, k))
                    .collect::<Result<Vec<_>, _>>()?;
                for point in map.free_points(&lifts, &curve.polynomial, k)? {
                    subgroup.insert(&curve, &selmer, point)?;
                }
                Ok::<_, Unable>(subgroup)
            },
        )?;
        Ok(Self {
            quotient: Quotient::new(index, untwisted, selmer, subgroup.points.clone()),
            twist_number,
            coverings: None,
            is_bounded: false,
            is_paired: false,
            group: None,
            rounds: 0,
            at_two: None,
            curve,
            subgroup,
        })
    }

    fn factor(&self) -> Arc<Factor> {
        self.quotient.untwisted.factor.clone()
    }

    /// Whether the pair leaves ∞ out.
    pub fn has_finite_pair(&self) -> bool {
        self.quotient.untwisted.with_infinity.is_none()
    }

    /// Whether K is small enough for the search on coverings.
    fn has_coverings(&self) -> bool {
        self.curve.base.degree() <= coverings::MAX_DEGREE
    }

    fn missing(&self) -> usize {
        (self.quotient.rank_bound() + self.quotient.selmer.two_torsion)
            .saturating_sub(self.subgroup.dimension())
    }

    /// Chabauty's method needs a rank below the degree. An empty twist needs only the sieve.
    fn is_usable(&self, twist: &Twist) -> bool {
        twist.points.is_empty() || self.quotient.rank_bound() < self.curve.base.degree()
    }

    pub fn has_hope(&self, twist: &Twist) -> bool {
        let can_sieve = self.has_coverings() || self.missing() == 0;
        self.is_usable(twist) && can_sieve && self.rounds < ROUNDS.len()
    }

    /// Why this curve has not settled the twist. A later kind is closer to success. `None` while
    /// the pairing may yet lower the bound.
    pub fn obstacle(&self) -> Option<(ObstacleKind, String)> {
        let (bound, degree) = (self.quotient.rank_bound(), self.curve.base.degree());
        let found = bound.saturating_sub(self.missing());
        let rank = if found < bound {
            format!("E has rank between {found} and {bound}")
        } else {
            format!("E has rank {bound}")
        };
        let (kind, rest) = if bound >= degree {
            (ObstacleKind::Rank, "")
        } else if found < bound && self.has_coverings() {
            (ObstacleKind::Generators, ", and no further point was found")
        } else if found < bound {
            (
                ObstacleKind::Generators,
                ", where no points are searched for",
            )
        } else {
            (ObstacleKind::Chabauty, ", but the sieve has not finished")
        };
        let mut detail = format!("{rank} over a field of degree {degree}{rest}");
        detail.extend(self.at_two.as_ref().and_then(AtTwo::remark));
        self.is_bounded.then_some((kind, detail))
    }

    fn coverings(&mut self) -> Result<(&mut Coverings, &Subgroup), Unable> {
        let coverings = self
            .coverings
            .take()
            .map_or_else(|| Coverings::new(&self.curve, &self.quotient.selmer), Ok)?;
        Ok((self.coverings.insert(coverings), &self.subgroup))
    }

    /// The pairing is alternating and vanishes on points, so it needs two classes without any. In a
    /// large field it is dear, and Chabauty at 2 has its own. So there it serves only to bring the
    /// bound below the degree, or down to the known points of an empty twist.
    fn wants_pairing(&self, twist: &Twist, pass: Pass) -> bool {
        let missing = self.missing();
        let may_help =
            !self.is_usable(twist) || (twist.points.is_empty() && missing.is_multiple_of(2));
        let is_affordable = pass.two_adic && missing <= MAX_LARGE_PAIRED;
        !self.is_paired && missing >= 2 && (self.has_coverings() || (may_help && is_affordable))
    }

    /// Computes the Cassels–Tate pairing.
    fn bound_rank(&mut self, context: &Context, twist: &mut Twist, pass: Pass) -> Step {
        self.is_bounded = true;
        if !self.wants_pairing(twist, pass) {
            return Ok(None);
        }
        self.is_paired = true;
        let (run, factor) = (context.run, self.factor());
        let number = self.twist_number;
        run.stage("pairing", format_args!("for twist {number}"), || {
            let (coverings, known) = self.coverings()?;
            let rank = coverings.pair(&known.classes, &run.cancel)?;
            if let Some(proof) = coverings.prove_rank(&factor, &run.cancel)? {
                self.quotient.set_pairing(proof, rank)?;
            }
            Ok(None)
        })
    }

    fn find_generators(&mut self, context: &Context, twist: &mut Twist, pass: Pass) -> Step {
        let run = context.run;
        // Where the rank is too high, one short search still tells the user how high.
        let effort = if self.is_usable(twist) {
            pass.candidates
        } else {
            coverings::FIRST_EFFORT
        };
        while self.missing() > 0 && self.has_coverings() {
            let (number, missing) = (self.twist_number, self.missing());
            let found = run.stage(
                "generators of E",
                format_args!(
                    "for twist {number}: {missing} missing, {effort:.0e} candidates a covering"
                ),
                || {
                    let (coverings, known) = self.coverings()?;
                    coverings.search(&known.classes, effort, &run.cancel)
                },
            )?;
            let Some(point) = found else { break };
            if !self
                .subgroup
                .insert(&self.curve, &self.quotient.selmer, point)?
            {
                return Err(Unable::failed("a covering gave a point of a known class"));
            }
            self.quotient.generators.clone_from(&self.subgroup.points);
        }
        Ok(None)
    }

    fn sieve(&mut self, context: &Context, twist: &mut Twist, pass: Pass) -> Step {
        // Among many quotients, another is likelier to succeed than a longer sieve on this one.
        let is_one_of_many = self.has_finite_pair() && !pass.two_adic;
        let last = pass.sieve_rounds - usize::from(is_one_of_many);
        if self.missing() > 0 || !self.is_usable(twist) || self.rounds >= last {
            return Ok(None);
        }
        let (run, factor) = (context.run, self.factor());
        let number = self.twist_number;
        run.stage(SIEVE, format_args!("for twist {number}"), || {
            let rounds = &ROUNDS[std::mem::replace(&mut self.rounds, last)..last];
            let group = match &self.group {
                Some(group) => group,
                None => {
                    let group = crate::elliptic::group(
                        &context.descent.algebra,
                        factor.clone(),
                        &self.curve,
                        self.subgroup.points.clone(),
                        self.quotient.rank_bound(),
                    );
                    self.group
                        .insert(group.enlarged(&self.subgroup.spares, &run.cancel)?)
                }
            };
            self.quotient.generators.clone_from(&group.generators);
            let Some(proof) = sieve::settle(
                group,
                twist,
                context.wants_whole_cover(),
                rounds,
                &run.cancel,
            )?
            else {
                return Ok(None);
            };
            let map = CoveringMap::of(&factor, &self.curve);
            let ordinates = twist
                .points
                .iter()
                .map(|point| Ok(factor.algebraic(&map.lift(&point.x, &factor.field)?.y)));
            Ok(Some(Settled::Elliptic {
                index: self.quotient.index,
                ordinates: ordinates.collect::<Result<_, Unable>>()?,
                proof,
            }))
        })
    }
}
